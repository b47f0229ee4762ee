"""Results go to stdout or a file, and messages to stderr."""

import errno
import sys
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext, suppress

import click

from irredls.files import chunks, descriptor_named, reporting, write_all, write_file


def write(
    pieces: Iterable[str],
    name: str | None,
    around_terminal: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> None:
    if name is not None and descriptor_named(name) != 1:
        write_file(pieces, name)
        return
    with reporting("to stdout"):
        if sys.stdout is None:
            raise OSError(errno.EBADF, "it is closed")
        around = around_terminal if sys.stdout.isatty() else nullcontext
        for chunk in chunks(pieces):
            with around():
                write_all(sys.stdout.buffer, chunk)


def say(message: str) -> None:
    """A message that cannot be delivered is no reason to fail."""
    with suppress(OSError):
        click.echo(f"irredls: {message}", err=True)
