"""Write every byte, and replace a file only once the new one is whole."""

import errno
import os
import re
import select
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, BinaryIO

_CHUNK = 1 << 16
_MOST_LINKS = 40

# The temporary files that are being written, for a handler that cannot unwind the stack.
drafts: set[Path] = set()


class WriteError(OSError):
    """The message is one line for the user."""


class WorkError(OSError):
    """The system failed the job while it made its text, and not while that was written."""


class ReaderGone(Exception):
    """The pipe was closed, as by `| head`, which is no failure."""


@contextmanager
def reporting(target: object) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError as error:
        raise ReaderGone from error
    except (WorkError, WriteError):
        raise
    except OSError as error:
        raise WriteError(f"cannot write {target}: {error.strerror or error}") from error


def make_directory(path: Path) -> None:
    with reporting(f"into {path}"):
        path.mkdir(parents=True, exist_ok=True)


def _made(pieces: Iterable[str]) -> Iterator[str]:
    try:
        yield from pieces
    except OSError as error:
        raise WorkError(f"the job failed: {error.strerror}" if error.errno else error) from error


def chunks(pieces: Iterable[str]) -> Iterator[bytes]:
    """Small pieces joined, and cut only at line ends. No locale or platform changes the bytes."""
    held, size = [], 0
    for piece in _made(pieces):
        held.append(piece)
        size += len(piece)
        if size >= _CHUNK and "\n" in piece:
            text = "".join(held)
            end = text.rindex("\n") + 1
            yield text[:end].encode()
            held, size = [text[end:]] if end < len(text) else [], len(text) - end
    yield "".join(held).encode()


def write_all(stream: IO[bytes], data: bytes, on_windows: bool = os.name == "nt") -> None:
    """One write may take only a part, or nothing at all if the stream does not block."""
    raw, rest = getattr(stream, "raw", stream), memoryview(data)
    while rest:
        try:
            written = raw.write(rest)
        except OSError as error:
            # Windows reports a closed pipe as EINVAL (CPython issue 79935).
            if on_windows and error.errno == errno.EINVAL:
                raise BrokenPipeError from error
            raise
        if written is None:
            select.select([], [raw], [])
        rest = rest[written or 0 :]


def descriptor_named(path: str | Path) -> int | None:
    """The open file that a name such as /dev/stdout or /dev/fd/3 stands for."""
    open_files = rf"(?:/dev|/proc/{os.getpid()}(?:/task/[0-9]+)?)/fd/([0-9]+)"
    name = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        directory = os.path.realpath(os.path.dirname(name))
        if match := re.fullmatch(open_files, os.path.join(directory, os.path.basename(name))):
            return int(match[1])
        if not os.path.islink(name):
            break
        name = os.path.join(directory, os.readlink(name))
    return None


@contextmanager
def replacing(name: str | Path) -> Iterator[BinaryIO]:
    with reporting(name):
        path = Path(name)
        if os.path.basename(name) in ("", ".", ".."):
            raise IsADirectoryError(errno.EISDIR, "it names a directory, not a file")
        # Opening an open file anew would empty it, and a device or a pipe must not be replaced.
        if (descriptor := descriptor_named(path)) is not None:
            with open(descriptor, "wb", closefd=False) as file:
                yield file
        elif path.exists() and not path.is_file():
            with path.open("wb") as file:
                yield file
        else:
            with _draft_of(path) as draft:
                yield draft


@contextmanager
def _draft_of(path: Path) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(path))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    if not target.parent.exists():
        raise FileNotFoundError(errno.ENOENT, f"the directory {path.parent} does not exist")
    draft = target.with_name(f".irredls-{os.urandom(6).hex()}.tmp")
    drafts.add(draft)
    try:
        with draft.open("xb") as file:
            if target.exists():
                _inherit(draft, target.stat())
            yield file
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
        drafts.discard(draft)


def _inherit(draft: Path, old: os.stat_result) -> None:
    """Take over the group, the owner and the permissions, as far as we are allowed to."""
    for owner in (-1, old.st_uid) if hasattr(os, "chown") else ():
        with suppress(OSError):
            os.chown(draft, owner, old.st_gid if owner == -1 else -1)
    draft.chmod(stat.S_IMODE(old.st_mode))


def write_file(pieces: Iterable[str], name: str | Path) -> None:
    with replacing(name) as file:
        for chunk in chunks(pieces):
            write_all(file, chunk)
