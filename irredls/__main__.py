"""The `irredls` program."""

import atexit
import gc
import sys
from contextlib import suppress
from typing import NoReturn

from irredls.cli.process import (
    Signalled,
    catch_signals,
    guard_memory,
    guard_streams,
    leave,
    signals_caught,
)


def _leave(statuses: list[int]) -> None:
    """Spare a finished run Python's dismantling of every module."""
    for status in statuses:
        leave(status)


def main() -> NoReturn:
    # We make many objects and few cycles, so the collector's default pace only costs time.
    gc.set_threshold(200_000)
    finished: list[int] = []
    atexit.register(_leave, finished)  # First, so that every other clean-up runs before it.
    guard_streams()
    try:
        catch_signals()
        guard_memory()
        from irredls.cli.main import run

        status = run(sys.argv[1:])
    except (Signalled, Exception):
        if not signals_caught:
            raise
        status = -signals_caught[0]
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError):  # It is reported already.
            stream.flush()
    finished.append(status)
    sys.exit(status)


if __name__ == "__main__":
    main()
