"""The H of `ci_matrix`, laid out to be applied to a vector, with no list of pairs of determinants.

H = Σ ⟨P|h|Q⟩ A†_P A_Q, where A_Q takes out the one or two electrons Q. P and Q must agree in M_L,
M_S and parity. For each such class, A_Q|ψ⟩ fills a table with a row for each determinant that is
left and a column for each Q, and h is one small matrix product on that table.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from irredls.basis.joint import joint_orbitals
from irredls.engine.few_body import Places, splits
from irredls.operators.ci_matrix import EmbeddedStates, HopShares
from irredls.vocabulary.configuration import Shell


class Table(NamedTuple):
    """One class of electrons that are taken out. Each way to do so is an entry of the arrays."""

    shape: tuple[int, int]
    cells: Places  # in the flattened table
    determinants: Places
    signs: Places
    hops: slice  # those of its matrix h, row by row


class DirectCI:
    def __init__(self, states: Sequence[EmbeddedStates], joint: Sequence[Shell]) -> None:
        self.states = states
        determinants = [key for states in self.states for key in states.determinants]
        self._orbitals, self._hops = joint_orbitals(joint), list[list[int]]()
        counts = range(1, min(2, determinants[0].bit_count()) + 1)
        self.tables = [table for count in counts for table in self._tables(determinants, count)]
        self.shares = HopShares(joint, self._hops)

    def _tables(self, determinants: Sequence[int], count: int) -> Iterator[Table]:
        ways, width = splits(determinants, count), self._orbitals.width
        orbitals = [self._orbitals.at[bit] for bit in range(width)]
        numbers = np.array([(orbital.m, orbital.up, orbital.l) for orbital in orbitals])
        m, ups, l = numbers[ways.taken].sum(axis=1).T
        classes = (m * 3 + ups) * 2 + l % 2
        taken = np.ravel_multi_index(tuple(ways.taken.T), (width,) * count)
        for of_class in np.unique(classes):
            entries = np.flatnonzero(classes == of_class)
            rests, rows = np.unique(ways.rest[entries], return_inverse=True)
            kinds, columns = np.unique(taken[entries], return_inverse=True)
            electrons = np.transpose(np.unravel_index(kinds, (width,) * count)).tolist()
            first = len(self._hops)
            self._hops += [bra + ket for bra, ket in product(electrons, repeat=2)]
            yield Table(
                (len(rests), len(kinds)),
                rows * len(kinds) + columns,
                ways.determinant[entries],
                ways.sign[entries],
                slice(first, len(self._hops)),
            )
