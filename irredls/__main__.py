"""The `irredls` program: what concerns the whole process, before and after the command."""

import gc
import os
import signal
import sys
from typing import NoReturn


def _unwind(signal_number: int, _frame: object) -> NoReturn:
    """Leave by an exception, so that workers and half-written files are cleaned up."""
    sys.exit(128 + signal_number)


def main() -> NoReturn:
    # We make many objects and few cycles, so the collector's default pace only costs time.
    gc.set_threshold(200_000)
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), _unwind)
    from irredls.cli.main import run

    status = run(sys.argv[1:])
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        # It is reported already, and Python would report it again as it shuts down.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    gc.freeze()
    sys.exit(status)


if __name__ == "__main__":
    main()
