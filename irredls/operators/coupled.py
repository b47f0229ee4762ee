"""Operators of several subshells as floats, from each subshell's own reduced matrices.

No determinant of the whole configuration is built. Elements are carried up the coupling tree by 6j
symbols: Edmonds, Angular Momentum in Quantum Mechanics, equations 7.1.6 to 7.1.8.
"""

from collections.abc import Callable, Iterable
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from irredls.basis.basis import Basis
from irredls.engine.few_body import Places, join
from irredls.engine.genealogy import genealogies
from irredls.engine.wigner import Square, on_first, on_second, phase, six_j, to_float
from irredls.operators.densities import MAX_L, Densities, Floats
from irredls.operators.reduced import UnitTensor, reduced_elements
from irredls.vocabulary.configuration import Shell, Subshell
from irredls.vocabulary.term import TermSymbol
from irredls.vocabulary.tree import Node

# Between two multiplets of one subshell, each as its term and the index of its repeat.
Element = tuple[tuple[TermSymbol, int], tuple[TermSymbol, int], Square]


class Sparse(NamedTuple):
    """Elements with the same row and column add up."""

    rows: Places
    columns: Places
    values: Floats

    def times(self, factor: float) -> "Sparse":
        return self._replace(values=factor * self.values)


def identity(size: int) -> Sparse:
    places = np.arange(size)
    return Sparse(places, places, np.ones(size))


def summed(addends: Iterable[tuple[float, Sparse]]) -> Sparse:
    scaled = [matrix.times(factor) for factor, matrix in addends]
    rows, columns, values = map(np.concatenate, zip(*scaled, strict=True))
    keys, places = np.unique(rows << 32 | columns, return_inverse=True)
    return Sparse(keys >> 32, keys & (1 << 32) - 1, np.bincount(places, values).astype(float))


def _tabulated(symbol: Callable[..., Square], *arguments: Places) -> Floats:
    """A symbol at each place of the arrays, worked out once for each set of arguments."""
    keys = np.zeros(len(arguments[0]), np.intp)
    for argument in arguments:
        keys = keys * (argument.max(initial=0) + 1) + argument
    _, first, places = np.unique(keys, return_index=True, return_inverse=True)
    distinct = zip(*(given[first].tolist() for given in arguments), strict=True)
    return np.array([to_float(symbol(*combination)) for combination in distinct])[places]


def _scalar_product(k: int, a: int, b: int, a2: int, b2: int, total: int) -> Square:
    """⟨a b J|Tᵏ(1)·Uᵏ(2)|a′ b′ J⟩ over the reduced elements: (−1)^(a′+b+J) {J b a; k a′ b′}."""
    p, q = six_j(total, b, a, k, a2, b2)
    return phase((a2 + b + total) // 2) * p, q


class _Run(NamedTuple):
    """The multiplets of one run of subshells."""

    places: dict[tuple[object, ...], int]
    momenta: Places  # 2L and 2S, in rows
    branches: Places  # the place of each in the left and in the right run, in rows


class Coupled:
    """The multiplets of every run of one configuration's `basis`."""

    def __init__(self, basis: Basis) -> None:
        self.basis, tree = basis, basis.parts[0].tree
        self._tree, nodes = tree, list(tree.postorder())
        ways = [way.steps for part in basis.parts for way in genealogies(tree, part.term)]
        self.size, self._runs, members = len(ways), dict[Node, _Run](), dict[Node, list[int]]()
        for position, node in enumerate(nodes):
            steps, places = [way[position] for way in ways], dict[tuple[object, ...], int]()
            inner = [members[branch] for branch in node.branches] or [
                [step.repeat for step in steps]
            ]
            keys = zip((step.term for step in steps), *inner, strict=True)
            members[node] = [places.setdefault(key, len(places)) for key in keys]
            terms, *branches = zip(*places, strict=True)
            momenta = np.array([(2 * L, two_s) for L, two_s in terms]).T
            self._runs[node] = _Run(places, momenta, np.array(branches))
        self._leaves = {node.subshells[0].shell: node for node in nodes if not node.branches}
        self.tensor, self._densities = cache(self._tensor), cache(self._densities_of)

    def subshell(self, shell: Shell) -> Subshell:
        return self._leaves[shell].subshells[0]

    def terms(self, shell: Shell) -> list[TermSymbol]:
        """Those of its own that occur."""
        momenta = zip(*self._runs[self._leaves[shell]].momenta.tolist(), strict=True)
        return [TermSymbol(two_l // 2, two_s) for two_l, two_s in dict.fromkeys(momenta)]

    def _of_subshell(self, leaf: Node, elements: Iterable[Element]) -> Sparse:
        places = self._runs[leaf].places
        found = [
            (places[bra], places[ket], to_float(square))
            for bra, ket, square in elements
            if bra in places and ket in places
        ]
        rows, columns, values = np.array(found).reshape(-1, 3).T
        return Sparse(rows.astype(np.intp), columns.astype(np.intp), values)

    def scalar(self, shell: Shell, elements: Iterable[Element]) -> Sparse:
        """One that acts within a subshell."""
        leaf = self._leaves[shell]
        return self._to_the_top(leaf, self._of_subshell(leaf, elements))

    def _tensor(self, shell: Shell, tensor: UnitTensor, node: Node | None = None) -> Sparse:
        """One subshell's reduced matrix, among the multiplets of a run that holds it."""
        node = node or self._tree
        for side, branch in enumerate(node.branches):
            if self.subshell(shell) in branch.subshells:
                return self._carried(node, side, self.tensor(shell, tensor, branch), tensor)
        if shell.l <= MAX_L:
            densities, kept = self._densities(shell)
            matrix = densities.reduced(tensor)[np.ix_(kept, kept)]
            rows, columns = np.nonzero(matrix)
            return Sparse(rows, columns, matrix[rows, columns])
        convention, pairs = self.basis.convention, product(self.terms(shell), repeat=2)
        elements = (
            ((bra, i), (ket, j), square)
            for bra, ket in pairs
            if tensor.connects(bra, ket)
            for i, j, square in reduced_elements(self.subshell(shell), convention, tensor, bra, ket)
        )
        return self._of_subshell(node, elements)

    def _densities_of(self, shell: Shell) -> tuple[Densities, list[int]]:
        """With the places in them of the subshell's multiplets that occur."""
        densities = Densities(self.subshell(shell), self.basis.convention, self.terms(shell))
        keys = self._runs[self._leaves[shell]].places
        return densities, [densities.places[key] for key in keys]

    def product(self, a: Shell, b: Shell, tensor: UnitTensor) -> Sparse:
        """The scalar product of the tensors of two subshells, the earlier one first."""
        node = next(
            run for run in self._runs if {a, b} <= {subshell.shell for subshell in run.subshells}
        )
        run, (left, right) = self._runs[node], node.branches
        first, second = self.tensor(a, tensor, left), self.tensor(b, tensor, right)
        e, i = join(first.rows, run.branches[0])
        kept, f = join(run.branches[1][i], second.rows)
        e, i, width = e[kept], i[kept], len(self._runs[right].places)
        terms = np.unique(run.momenta[0] << 32 | run.momenta[1], return_inverse=True)[1]
        kept, j = join(
            (first.columns[e] * width + second.columns[f]) * len(terms) + terms[i],
            (run.branches[0] * width + run.branches[1]) * len(terms) + terms,
        )
        i, values = i[kept], (first.values[e] * second.values[f])[kept]
        for space, rank in enumerate((tensor.k, 1)[: 1 + tensor.spin_rank]):
            inner = (self._inner(node, side, space)[place] for place in (i, j) for side in (0, 1))
            values *= _tabulated(partial(_scalar_product, 2 * rank), *inner, run.momenta[space][i])
        return self._to_the_top(node, Sparse(i, j, values))

    def _inner(self, node: Node, side: int, space: int) -> Places:
        """For each multiplet of a run, the 2L or 2S of one of its branches."""
        places: Places = self._runs[node].branches[side]
        return np.asarray(self._runs[node.branches[side]].momenta[space, places])

    def _to_the_top(self, node: Node, scalar: Sparse) -> Sparse:
        for above in self._runs:
            if node in above.branches:
                node, scalar = above, self._carried(above, above.branches.index(node), scalar, None)
        return scalar

    def _carried(self, node: Node, side: int, within: Sparse, tensor: UnitTensor | None) -> Sparse:
        """From a branch to its run. What is not reduced in L or in S keeps that unchanged."""
        run, ranks = (
            self._runs[node],
            (tensor.k, tensor.spin_rank or None) if tensor else (None,) * 2,
        )
        branch, other = run.branches[side], run.branches[1 - side]
        e, i = join(within.rows, branch)
        kept, j = join(within.columns[e] << 32 | other[i], branch << 32 | other)
        e, i = e[kept], i[kept]
        for totals, rank in zip(run.momenta, ranks, strict=True):
            near = np.abs(totals[i] - totals[j]) <= 2 * (rank or 0)
            e, i, j = e[near], i[near], j[near]
        values = within.values[e]
        for space, rank in enumerate(ranks):
            if rank is not None:
                inner, totals = (
                    [self._inner(node, side, space) for side in (0, 1)],
                    run.momenta[space],
                )
                arguments = inner[0][i], inner[1][i], totals[i], inner[side][j], totals[j]
                values *= _tabulated(
                    partial(on_second if side else on_first, k=2 * rank), *arguments
                )
        return Sparse(i, j, values)
