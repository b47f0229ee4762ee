"""Write results to stdout, or to a file that is replaced only once the new one is whole."""

import errno
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import BinaryIO

_CHUNK = 1 << 16


class WriteError(Exception):
    """The message is one line for the user."""


class ReaderGone(Exception):
    """The pipe was closed, as by `| head`, which is no failure."""


@contextmanager
def _reporting(target: object) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError as error:
        raise ReaderGone from error
    except ChildProcessError:
        raise
    except OSError as error:
        raise WriteError(f"cannot write {target}: {error.strerror or error}") from error


def make_directory(path: Path) -> None:
    with _reporting(f"into {path}"):
        path.mkdir(parents=True, exist_ok=True)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    with _reporting(path):
        if path.exists() and not path.is_file():
            with path.open("wb") as device:  # /dev/null or a pipe must not be replaced
                yield device
            return
        target = Path(os.path.realpath(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        if not target.parent.exists():
            raise FileNotFoundError(errno.ENOENT, f"the directory {path.parent} does not exist")
        draft = target.with_name(f".irredls-{os.urandom(6).hex()}.tmp")
        try:
            with draft.open("xb") as file:
                if target.exists():
                    draft.chmod(stat.S_IMODE(target.stat().st_mode))
                yield file
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _chunks(pieces: Iterable[str]) -> Iterator[bytes]:
    """Small pieces joined, and cut only at line ends."""
    held, size = [], 0
    for piece in pieces:
        held.append(piece)
        size += len(piece)
        if size >= _CHUNK and "\n" in piece:
            whole, newline, rest = "".join(held).rpartition("\n")
            yield (whole + newline).encode()
            held, size = [rest], len(rest)
    yield "".join(held).encode()


def write(
    pieces: Iterable[str],
    path: Path | None,
    around_terminal: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> None:
    """As bytes, so that neither the locale nor the platform changes them."""
    if path:
        with replacing(path) as file:
            file.writelines(_chunks(pieces))
        return
    with _reporting("to stdout"):
        if sys.stdout is None:
            raise OSError(errno.EBADF, "it is closed")
        around = around_terminal if sys.stdout.isatty() else nullcontext
        for chunk in _chunks(pieces):
            with around():
                sys.stdout.buffer.write(chunk)
                sys.stdout.buffer.flush()
