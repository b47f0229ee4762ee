"""Decide where a job runs, and show its progress."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from irredls.physics.decomposition import Decomposition
from irredls.physics.selection import Part

if TYPE_CHECKING:
    from rich.progress import Progress

Item = TypeVar("Item")

# About half a second of work. Below it, starting processes costs more than they save.
_LONG_JOB_BYTES = 8_000_000


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class ProcessRunner(ExitStack):
    """A `Runner` whose processes and progress bar end with its `with` block.

    A long job runs in workers even with one job, because Python cannot answer Ctrl-C while FLINT
    is computing.
    """

    def __init__(self, jobs: int | None = None) -> None:
        super().__init__()
        self._jobs = min(jobs or _cores(), _cores())
        self._bar: Progress | None = None

    def __call__(
        self, work: Callable[[Decomposition, Part], Iterable[Item]], job: Decomposition
    ) -> Iterator[Item]:
        parts, sizes = job.parts, job.sizes
        if sum(sizes) < _LONG_JOB_BYTES:
            for part in parts:
                yield from work(job, part)
            return
        from irredls.cli.workers import Workers

        workers = Workers(partial(work, job), parts, sizes, min(self._jobs, len(parts)))
        self.callback(workers.stop)
        workers.start()
        advance = self._show_bar(sum(sizes))
        for position, (part, size) in enumerate(zip(parts, sizes, strict=True)):
            advance(str(part.configuration), 0)
            yield from workers.results(position)
            advance(str(part.configuration), size)
        workers.stop()
        self._hide_bar()

    def _show_bar(self, total: int) -> Callable[[str, int], None]:
        if not sys.stderr.isatty():
            return lambda description, size: None
        from rich.console import Console
        from rich.progress import (
            BarColumn,
            Progress,
            TaskProgressColumn,
            TextColumn,
            TimeElapsedColumn,
        )

        self._hide_bar()
        bar = self._bar = Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            TaskProgressColumn(),
            TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        task = bar.add_task("", total=total)
        self.callback(self._hide_bar)
        bar.start()
        return lambda description, size: bar.update(task, description=description, advance=size)

    def _hide_bar(self) -> None:
        if self._bar:
            self._bar.stop()
            self._bar = None

    @contextmanager
    def bar_hidden(self) -> Iterator[None]:
        """Make room for output on the same terminal."""
        if self._bar:
            self._bar.stop()
        yield
        if self._bar:
            self._bar.start()
