"""Spread parts over processes and take their results back in order.

`multiprocessing.Pool` would keep every finished part in memory until its turn. Here a worker that
is far enough ahead waits, so memory stays bounded however large a part's output is.
"""

import multiprocessing
import os
import pickle
import queue
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from multiprocessing.connection import Connection
from typing import Any, Generic, TypeVar

from irredls.physics.selection import Part

Item = TypeVar("Item")

_MESSAGE_BYTES = 1 << 18
_MESSAGES_AHEAD = 128


class Workers(Generic[Item]):
    def __init__(
        self,
        work: Callable[[Part], Iterable[Item]],
        parts: Sequence[Part],
        sizes: Sequence[int],
        count: int,
    ) -> None:
        loads = [0] * count
        self._owners = []
        for size in sizes:
            self._owners.append(loads.index(min(loads)))
            loads[self._owners[-1]] += size
        self._work, self._parts, self._count = work, parts, count
        self._processes: list[multiprocessing.Process] = []
        self._pipes: list[Connection[Any, Any]] = []

    def start(self) -> None:
        for worker in range(self._count):
            own = [
                part
                for part, owner in zip(self._parts, self._owners, strict=True)
                if owner == worker
            ]
            receiver, sender = multiprocessing.Pipe(duplex=False)
            process = multiprocessing.Process(
                target=_serve, args=(self._work, own, sender), daemon=True
            )
            # A child that is born ignoring Ctrl-C cannot print a traceback; we stop it ourselves.
            handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
            try:
                process.start()
                self._processes.append(process)
            finally:
                signal.signal(signal.SIGINT, handler)
            sender.close()
            self._pipes.append(receiver)

    def results(self, position: int) -> Iterator[Item]:
        """The items of one part. Parts must be asked for in order."""
        pipe, finished = self._pipes[self._owners[position]], False
        while not finished:
            try:
                items, finished = pipe.recv()
            except (EOFError, OSError):
                raise ChildProcessError(
                    "a worker process died; it may have run out of memory"
                ) from None
            if isinstance(items, Exception):
                raise items
            yield from map(pickle.loads, items)

    def stop(self) -> None:
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.join()
        self._processes.clear()


def _serve(
    work: Callable[[Part], Iterable[Item]], parts: list[Part], pipe: "Connection[Any, Any]"
) -> None:
    for stop in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        signal.signal(stop, signal.SIG_DFL)
    outbox: queue.Queue[tuple[list[bytes] | Exception, bool]] = queue.Queue(_MESSAGES_AHEAD)
    threading.Thread(target=_send, args=(outbox, pipe), daemon=True).start()
    watcher = threading.Thread(target=_exit_with_parent, daemon=True)
    watcher.start()
    try:
        for part in parts:
            batch, size = [], 0
            for item in work(part):
                batch.append(pickle.dumps(item))
                size += len(batch[-1])
                if size >= _MESSAGE_BYTES:
                    outbox.put((batch, False))
                    batch, size = [], 0
            outbox.put((batch, True))
    except Exception as error:
        outbox.put((error, True))
    watcher.join()


def _send(outbox: "queue.Queue[Any]", pipe: "Connection[Any, Any]") -> None:
    try:
        while True:
            pipe.send(outbox.get())
    finally:
        os._exit(1)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
    os._exit(0)
