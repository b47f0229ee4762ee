"""The order in which the open subshells of a configuration couple."""

from collections.abc import Iterator
from functools import lru_cache, reduce
from typing import NamedTuple

from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.term import TermSymbol


class Node(NamedTuple):
    """A run of subshells: one alone, or two `branches` coupled. A parent fixes its `term`."""

    subshells: tuple[Subshell, ...]
    start: int  # the position of its first subshell in the kets
    branches: "tuple[Node, ...]" = ()
    term: TermSymbol | None = None
    repeat: int | None = None

    @property
    def shells(self) -> range:
        return range(self.start, self.start + len(self.subshells))

    @property
    def parity(self) -> str:
        return Configuration(self.subshells).parity

    @property
    def relativistic(self) -> bool:
        return self.subshells[0].two_j is not None

    @property
    def free(self) -> "Node":
        """The same run with any term. Its branches keep theirs."""
        return self._replace(term=None, repeat=None)

    def postorder(self) -> "Iterator[Node]":
        """Each run after its branches, which is the order of a genealogy's terms."""
        for branch in self.branches:
            yield from branch.postorder()
        yield self


@lru_cache(maxsize=64)
def coupling_tree(configuration: Configuration) -> Node:
    """Left to right, except that a parent's run couples first within itself."""
    active = configuration.coupled

    def open_before(position: int) -> int:
        return sum(subshell.is_open for subshell in configuration.subshells[:position])

    fixed: dict[tuple[int, int], tuple[TermSymbol | None, int | None]] = {}
    for parent in configuration.parents:
        run = open_before(parent.start), open_before(parent.stop)
        fixed[run] = parent.term, parent.repeat or fixed.get(run, (None, None))[1]

    if configuration.outer:
        fixed.setdefault((open_before(configuration.outer), len(active)), (None, None))

    def join(left: Node, right: Node) -> Node:
        return Node(left.subshells + right.subshells, left.start, (left, right))

    def build(start: int, stop: int) -> Node:
        nodes = [Node(active[start:stop], start)] if stop - start == 1 else []
        position = start + len(nodes)
        while position < stop:
            ends = [b for a, b in fixed if a == position and b <= stop and b - a < stop - start]
            nodes.append(build(position, max([*ends, position + 1])))
            position = nodes[-1].shells.stop
        term, repeat = fixed.get((start, stop), (None, None))
        return reduce(join, nodes)._replace(term=term, repeat=repeat)

    return build(0, len(active))
