"""What concerns the whole process: its standard streams, and the signals that end it."""

import ctypes
import io
import os
import signal
import sys
from typing import NoReturn

from irredls.files import drafts

OUT_OF_MEMORY = "out of memory; ask for less"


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
    if os.name == "posix":
        # FLINT and GMP abort when memory runs out, which no handler of Python's would outlive.
        ctypes.CDLL(None).signal(signal.SIGABRT, _on_abort)


def _unwind(signal_number: int, _frame: object) -> NoReturn:
    """Leave by an exception, so that workers and half-written files are cleaned up."""
    sys.exit(128 + signal_number)


def _give_up(_signal_number: int) -> None:
    try:
        os.write(2, f"irredls: {OUT_OF_MEMORY}\n".encode())
        for draft in drafts:
            os.unlink(draft)
    finally:
        os._exit(1)


_on_abort = ctypes.CFUNCTYPE(None, ctypes.c_int)(_give_up)
