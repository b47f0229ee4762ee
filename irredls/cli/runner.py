"""Decide where a job runs."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from irredls.planning.work import Block, Item, Plan, serial

if TYPE_CHECKING:
    from irredls.cli.progress import Bar

# Below this much work, starting processes costs more than they save.
_LONG_JOB_SECONDS = 0.2
_SECONDS_WORTH_A_BAR = 0.5


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _most_workers() -> int:
    """We wait on two handles for each, and Windows allows 63."""
    return 31 if sys.platform == "win32" else sys.maxsize


class ProcessRunner(ExitStack):
    """A `Runner` whose processes and progress bar end with its `with` block.

    A long job runs in workers even with one job, because Python cannot answer Ctrl-C while FLINT
    is computing.
    """

    def __init__(self, jobs: int | None = None) -> None:
        super().__init__()
        self._jobs = min(jobs or _cores(), _cores(), _most_workers())
        self._bar: Bar | None = None
        self.callback(self._hide_bar)

    def __call__(
        self, work: Callable[[Block], Iterable[Item]], plan: Plan[Block]
    ) -> Iterator[Item]:
        seconds = sum(plan.seconds)
        if seconds < _LONG_JOB_SECONDS:
            yield from serial(work, plan)
            return
        from irredls.cli.workers import Workers

        count = 1 if plan.in_turn else min(self._jobs, len(plan.blocks))
        workers = Workers(work, plan.blocks)
        self.callback(workers.stop)
        self._hide_bar()  # It has a thread, which a fork must not meet.
        workers.start(count, _cores())
        if seconds >= _SECONDS_WORTH_A_BAR and sys.stderr and sys.stderr.isatty():
            from irredls.cli.progress import Bar

            self._bar = Bar(plan.seconds, count)
            self._bar.display.start()
        description = ""

        def tick() -> None:
            if self._bar:
                self._bar.update(description, *workers.position())

        for position, block in enumerate(plan.blocks):
            if self._bar:
                description = str(getattr(block, "configuration", block))
            yield from workers.results(position, tick)
        workers.stop()
        if self._bar:
            self._bar.update(description, len(plan.blocks), [])
        self._hide_bar()

    def _hide_bar(self) -> None:
        if self._bar:
            self._bar.display.stop()
            self._bar = None

    @contextmanager
    def bar_hidden(self) -> Iterator[None]:
        """Make room for output on the same terminal."""
        if self._bar:
            self._bar.display.stop()
        yield
        if self._bar:
            self._bar.display.start()
