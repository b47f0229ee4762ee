"""The `irredls` program."""

import gc
import os
import sys
from typing import NoReturn

from irredls.cli.process import catch_signals, guard_streams


def main() -> NoReturn:
    # We make many objects and few cycles, so the collector's default pace only costs time.
    gc.set_threshold(200_000)
    guard_streams()
    catch_signals()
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
