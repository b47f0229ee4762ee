"""A bar that follows the work done, also within one long block, and shows the time left."""

import time
from collections.abc import Sequence
from datetime import timedelta
from itertools import accumulate

from rich.console import Console
from rich.progress import (
    BarColumn,
    Progress,
    ProgressColumn,
    TaskProgressColumn,
    TextColumn,
    TimeElapsedColumn,
)


def share_done(elapsed: float, expected: float) -> float:
    """How far a running block is. Past its estimate it slows down, and never reaches the end.

    >>> share_done(1, 10), share_done(16, 10)
    (0.1, 0.9)
    """
    share = elapsed / expected
    return share if share <= 0.8 else 1 - 0.16 / share


def _display(*columns: ProgressColumn) -> Progress:
    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        *columns,
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )


def pulsing(description: str) -> Progress:
    """For work that cannot tell how far it is. It shows within its `with` block."""
    display = _display(TimeElapsedColumn())
    display.add_task(description, total=None)
    return display


class Bar:
    def __init__(self, seconds: Sequence[float], processes: int) -> None:
        self._seconds = [max(estimate, 1e-6) for estimate in seconds]
        self._before = [0.0, *accumulate(self._seconds)]
        self._processes = processes
        self._begun = time.monotonic()
        self._started: dict[int, float] = {}
        self._share = 0.0
        self.display = _display(TaskProgressColumn(), TextColumn("{task.fields[left]} left"))
        self._task = self.display.add_task("", total=1, left="?")

    def update(self, description: str, taken: int, running: Sequence[int]) -> None:
        now = time.monotonic()
        self._started = {block: self._started.get(block, now) for block in running}
        finished = self._before[taken] - sum(self._seconds[block] for block in running)
        spent = (now - self._begun) * self._processes - sum(now - t for t in self._started.values())
        # The finished blocks tell how this machine compares with the estimates.
        pace = (max(spent, 0) + 1) / (finished + 1)
        done = finished + sum(
            self._seconds[block] * share_done(now - started, pace * self._seconds[block])
            for block, started in self._started.items()
        )
        self._share = max(self._share, done / self._before[-1])
        left = (now - self._begun) * (1 - self._share) / self._share if self._share else None
        shown = "?" if left is None else str(timedelta(seconds=round(min(left, 1e9))))
        self.display.update(self._task, description=description, completed=self._share, left=shown)
