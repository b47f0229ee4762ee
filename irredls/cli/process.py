"""What concerns the whole process: its standard streams, and the signals that end it."""

import ctypes
import errno
import io
import mmap
import os
import signal
import sys
from collections.abc import Callable
from typing import NoReturn

from irredls.files import drafts

OUT_OF_MEMORY = "out of memory; ask for less"
_BLAS_BYTES = 220 << 20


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


class _RoomForBlas:
    """OpenBLAS tries for ever to get its buffers, and hears no signal meanwhile.

    So under a limit on memory, as from `ulimit -v`, the room is tried before it loads.
    """

    def find_spec(self, name: str, *_: object) -> None:
        if name in ("numpy", "scipy.linalg"):
            try:
                mmap.mmap(-1, _BLAS_BYTES).close()
            except OSError:
                raise MemoryError from None


def guard_memory() -> None:
    if os.name == "posix":
        import resource

        if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
            os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Each thread has buffers of its own.
            sys.meta_path.insert(0, _RoomForBlas())


# A library may turn our exception into its own, as numpy does while it is imported.
signals_caught: list[int] = []


def _unwind(signal_number: int, _frame: object) -> NoReturn:
    signals_caught.append(signal_number)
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
