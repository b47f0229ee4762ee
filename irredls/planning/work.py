"""A job as blocks that can be worked on in any order or process."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

Block = TypeVar("Block")
Item = TypeVar("Item")


class Plan(NamedTuple, Generic[Block]):
    blocks: Sequence[Block]
    seconds: Sequence[float]  # a rough estimate for each block, on one core
    in_turn: bool = False  # each block needs those before it


class Runner(Protocol):
    """Chains `work(block)` over a plan's blocks in order, wherever it has the work done."""

    def __call__(
        self, work: Callable[[Block], Iterable[Item]], plan: Plan[Block]
    ) -> Iterator[Item]: ...


def serial(work: Callable[[Block], Iterable[Item]], plan: Plan[Block]) -> Iterator[Item]:
    for block in plan.blocks:
        yield from work(block)
