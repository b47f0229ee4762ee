"""Spread blocks over processes and take their results back in order.

`multiprocessing.Pool` would keep every finished block in memory until its turn. Here a worker that
is far enough ahead waits, so memory stays bounded however large a block's output is.
"""

import errno
import multiprocessing
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import TYPE_CHECKING, Any, Generic, cast

from irredls.cli.process import catch_aborts
from irredls.planning.work import Block, Item

if TYPE_CHECKING:
    from multiprocessing.sharedctypes import SynchronizedArray

    Pipe = Connection[Any, Any]

_MESSAGE_BYTES = 1 << 18
_MESSAGES_AHEAD = 128
_TICK_SECONDS = 0.2
_THREAD_SETTINGS = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"


class Workers(Generic[Block, Item]):
    """Each worker takes the next block when it is free, and says so before its results."""

    def __init__(self, work: Callable[[Block], Iterable[Item]], blocks: Sequence[Block]) -> None:
        self._work, self._blocks = work, blocks
        # How many blocks are taken, then for each worker the block that it is on, or −1.
        self._board: SynchronizedArray[int]
        self._processes: list[multiprocessing.Process] = []
        self._unannounced: list[Pipe] = []
        self._owners: dict[int, Pipe] = {}

    def start(self, count: int, cores: int) -> None:
        # Python 3.14's fork server would outlive us, and import everything again.
        if sys.platform == "linux" and not multiprocessing.get_start_method(allow_none=True):
            multiprocessing.set_start_method("fork")
        try:
            with _sheltered():
                self._board = multiprocessing.Array("q", [0] + [-1] * count)
                for seat in range(1, count + 1):
                    receiver, sender = multiprocessing.Pipe(duplex=False)
                    _widen(receiver)
                    arguments = self._work, self._blocks, self._board, seat, sender, cores // count
                    process = multiprocessing.Process(target=_serve, args=arguments, daemon=True)
                    process.start()
                    self._processes.append(process)
                    sender.close()
                    self._unannounced.append(receiver)
        except (OSError, EOFError) as error:
            cause = getattr(error, "strerror", None) or "it died at once"
            raise ChildProcessError(f"cannot start a worker process: {cause}") from None

    def position(self) -> tuple[int, list[int]]:
        """How many blocks are taken, and which of them are being worked on."""
        # Not under the lock, which a worker may have died holding.
        taken, *current = cast(list[int], self._board.get_obj()[:])
        return taken, [block for block in current if block >= 0]

    def results(self, position: int, tick: Callable[[], None]) -> Iterator[Item]:
        """The items of one block. Blocks must be asked for in order."""
        while position not in self._owners:
            pipe, announced = self._receive(self._unannounced, tick)
            self._unannounced.remove(pipe)
            self._owners[announced] = pipe
        pipe, finished = self._owners.pop(position), False
        while not finished:
            _, (items, finished) = self._receive([pipe], tick)
            if isinstance(items, Exception):
                raise items
            yield from map(pickle.loads, items)
        self._unannounced.append(pipe)

    def _receive(self, pipes: "list[Pipe]", tick: Callable[[], None]) -> "tuple[Pipe, Any]":
        """The next message from any of the pipes. Any worker's death ends the wait."""
        sentinels = [process.sentinel for process in self._processes]
        while True:
            tick()
            ready = wait([*pipes, *sentinels], _TICK_SECONDS)
            if any(sentinel in ready for sentinel in sentinels):
                raise self._death()
            for pipe in (pipe for pipe in pipes if pipe in ready):
                try:
                    return pipe, pipe.recv()
                except (EOFError, OSError):
                    raise self._death() from None

    def _death(self) -> Exception:
        ended = wait([process.sentinel for process in self._processes], timeout=5)
        for process in (process for process in self._processes if process.sentinel in ended):
            process.join()
            if (status := process.exitcode or 0) == errno.ENOMEM:
                return MemoryError()
            if status >= 0:
                return ChildProcessError(f"a worker process ended with status {status}")
            why = ", as when the system runs out of memory" if status == -signal.SIGKILL else ""
            return ChildProcessError(f"a worker process died: {signal.strsignal(-status)}{why}")
        return ChildProcessError("a worker process stopped answering")

    def stop(self) -> None:
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.join()
        self._processes.clear()


@contextmanager
def _sheltered() -> Iterator[None]:
    """Start processes that cannot print a traceback for Ctrl-C, or import a user's `signal.py`."""
    interrupts = []
    handler = signal.signal(signal.SIGINT, lambda *caught: interrupts.append(caught))
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    was_safe = os.environ.get("PYTHONSAFEPATH", "")
    os.environ["PYTHONSAFEPATH"] = "1"
    try:
        yield
    finally:
        os.environ["PYTHONSAFEPATH"] = was_safe
        if hasattr(signal, "pthread_sigmask"):
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
        signal.signal(signal.SIGINT, handler)
        if interrupts:
            signal.raise_signal(signal.SIGINT)


def _widen(pipe: "Pipe") -> None:
    """Linux's default of 64 kB would wake both ends many times for each message."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 4 * _MESSAGE_BYTES)


def _serve(
    work: Callable[[Block], Iterable[Item]],
    blocks: Sequence[Block],
    board: "SynchronizedArray[int]",
    seat: int,
    pipe: "Pipe",
    threads: int,
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The main process stops us.
    catch_aborts(lambda out_of_memory: os._exit(errno.ENOMEM) if out_of_memory else None)
    for stop in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        signal.signal(stop, signal.SIG_DFL)
    # The main process reports a failure, in one line.
    for stream in 1, 2:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    outbox: queue.Queue[object] = queue.Queue(_MESSAGES_AHEAD)
    threading.Thread(target=_send, args=(outbox, pipe), daemon=True).start()
    watcher = threading.Thread(target=_exit_with_parent, daemon=True)
    watcher.start()
    try:
        _limit_threads(threads)
        while (position := _take(board, seat, len(blocks))) >= 0:
            outbox.put(position)
            batch, size = [], 0
            for item in work(blocks[position]):
                batch.append(pickle.dumps(item))
                size += len(batch[-1])
                if size >= _MESSAGE_BYTES:
                    outbox.put((batch, False))
                    batch, size = [], 0
            outbox.put((batch, True))
    except MemoryError:
        os._exit(errno.ENOMEM)
    except Exception as error:
        outbox.put((error, True))
    watcher.join()


def _limit_threads(count: int) -> None:
    """If each worker's linear algebra takes every core, a job lasts up to twice as long."""
    if any(os.environ.get(name) for name in _THREAD_SETTINGS):
        return
    os.environ.update(dict.fromkeys(_THREAD_SETTINGS, str(count)))
    if "numpy" in sys.modules:  # Then it has read those already.
        from threadpoolctl import threadpool_limits

        threadpool_limits(count)


def _take(board: "SynchronizedArray[int]", seat: int, count: int) -> int:
    with board.get_lock():
        board[seat] = board[0] if board[0] < count else -1
        board[0] = min(board[0] + 1, count)
        return board[seat]


def _send(outbox: "queue.Queue[object]", pipe: "Pipe") -> None:
    try:
        while True:
            pipe.send(outbox.get())
    finally:
        os._exit(1)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
    os._exit(0)
