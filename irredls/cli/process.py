"""What concerns the whole process: its standard streams, and the signals that end it."""

import ctypes
import errno
import io
import os
import signal
import sys
from collections.abc import Callable
from typing import NoReturn

from irredls.files import drafts

OUT_OF_MEMORY = "out of memory; ask for less"


class Signalled(BaseException):
    """Unwinds the stack, so that workers and half-written files are cleaned up."""


def guard_streams() -> None:
    """Keep stdout for results alone: FLINT prints its errors to descriptor 1."""
    # A closed stream's number would go to the next file that is opened.
    while (null := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    if os.name == "posix" and isinstance(old := sys.stdout, io.TextIOWrapper):
        sys.stdout = open(os.dup(1), "w", encoding=old.encoding, errors=old.errors)  # noqa: SIM115
        os.dup2(null, 1)
    os.close(null)


def catch_signals() -> None:
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), _unwind)
    catch_aborts(_give_up)


def _unwind(signal_number: int, _frame: object) -> NoReturn:
    raise Signalled(signal_number)


def leave(status: int) -> NoReturn:
    """A negative status is a signal. Only by dying of it do we stop the shell's loop too."""
    if status < 0 and os.name == "posix":
        signal.signal(-status, signal.SIG_DFL)
        signal.raise_signal(-status)
    os._exit(status if status >= 0 else 128 - status)


_handlers: list[object] = []  # C holds no reference to them.


def catch_aborts(give_up: Callable[[bool], None]) -> None:
    """FLINT and GMP abort when memory runs out, which no handler of Python's would outlive.

    `give_up` is told whether that was the cause.
    """
    if os.name == "posix":
        kind = ctypes.CFUNCTYPE(None, ctypes.c_int, use_errno=True)
        _handlers.append(kind(lambda _: give_up(ctypes.get_errno() == errno.ENOMEM)))
        ctypes.CDLL(None).signal(signal.SIGABRT, _handlers[-1])


def _give_up(out_of_memory: bool) -> None:
    try:
        cause = OUT_OF_MEMORY if out_of_memory else "the program was aborted"
        os.write(2, f"irredls: {cause}\n".encode())
        for draft in drafts:
            os.unlink(draft)
    finally:
        os._exit(1)
