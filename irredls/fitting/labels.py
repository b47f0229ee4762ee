"""What a row of a table says of its level, and each calculated level's share in that."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from irredls.engine.arrays import Array
from irredls.engine.genealogy import genealogies
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.ion import IonHamiltonian
from irredls.hamiltonian.sector import Sector
from irredls.planning.selection import Repeat
from irredls.syntax.configuration import parse_configuration
from irredls.syntax.cubic import read_symmetry
from irredls.syntax.markup import plain
from irredls.syntax.notes import Notes
from irredls.syntax.pairs import implied_coupling, marks_of, parse_pair_term
from irredls.syntax.term import parse_term
from irredls.values.observed import Observation
from irredls.values.observed_rows import configuration_in, is_same
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.pairs import PairChoice
from irredls.vocabulary.term import Convention, TermSymbol

# The term of each of some runs of open subshells.
Parents = frozenset[tuple[frozenset[Subshell], TermSymbol]]


class Label(NamedTuple):
    """What is left empty is not said. The index of a repeated term is never kept."""

    configuration: Configuration | None = None
    parents: Parents = frozenset()
    term: TermSymbol | None = None
    coupling: str | None = None  # a pair coupling, in which a level must fit each of `pair`
    pair: tuple[PairChoice, ...] = ()
    two_j: int | None = None
    symmetry: str = ""

    @property
    def names_component(self) -> bool:
        return bool(self.configuration or self.parents or self.term or self.pair)

    @property
    def without_term(self) -> "Label":
        return Label(self.configuration, two_j=self.two_j, symmetry=self.symmetry)


class SeveralJ(Exception):
    """A row has no single J, as NIST's 2,3."""


def read_j(text: str) -> int | None:
    """Doubled.

    >>> read_j("3/2?"), read_j("2,5"), read_j("")
    (3, 5, None)
    """
    text = plain(text).strip("? ")
    if text != "4,5":  # That could be NIST's "4 or 5". The others have a decimal comma.
        text = re.sub(r"^([0-9]+),([05])$", r"\1.\2", text)
    if re.fullmatch(r"[0-9]{1,4}(/2|\.[05]0*)?", text):
        return int(2 * Fraction(text))
    if re.search(r"[^0-9/,?\s-]", text.replace("or", "")):
        raise InputError(f"{quoted(text)} is not a J such as 2 or 7/2")
    if text:
        raise SeveralJ
    return None


def _with_symmetry(text: str, group: str | None = None) -> tuple[str, str]:
    """The symmetry that a text begins with, if any, and the rest.

    >>> _with_symmetry("3T1g(P)"), _with_symmetry("4T1g (4F)"), _with_symmetry("2H(2)")
    (('3T1', '3P'), ('4T1', '4F'), ('', '2H(2)'))
    """
    # Chemists number the terms of one symmetry by a letter in front.
    head, _, parent = re.sub(r"^[a-d]\s*(?=[0-9^])", "", text).partition("(")
    if not (symmetry := read_symmetry(head, group)):
        return "", text
    parent = parent.removesuffix(")").strip()
    if re.fullmatch("[A-Z]", parent) and (spin := re.match("[0-9]+", symmetry)):
        parent = spin[0] + parent
    return symmetry, parent


def _parents_of(named: Configuration) -> Parents:
    return frozenset(
        (frozenset(s for s in named.subshells[start:stop] if s.is_open), term)
        for start, stop, term, _ in named.parents
    )


def _with_term(label: Label, text: str, row: Observation, convention: Convention) -> Label:
    if coupling := implied_coupling(row.configuration, [text]):
        notes = Notes(coupling)
        if row.configuration:
            parse_configuration(row.configuration.strip("? "), notes)
        choice = parse_pair_term(text, coupling, convention) or PairChoice()
        two_j = label.two_j if choice.two_j is None else choice.two_j
        choice = choice._replace(text="", two_j=None, number=None)
        pair = choice, marks_of(notes, coupling, convention)
        return label._replace(coupling=coupling, pair=pair, two_j=two_j)
    # Such as 2H2_9/2 and 4I13/2. In 3P2 the digit is J, unless another column has J.
    named = parse_term(text, convention, lsj=True)
    two_j = label.two_j if named.two_j is None else named.two_j
    if two_j is None and named.repeat_or_j and 2 * (named.repeat or 0) in named.term.two_j_values:
        two_j = 2 * (named.repeat or 0)
    return label._replace(term=named.term, two_j=two_j)


def read_label(
    row: Observation,
    among: Sequence[Configuration],
    convention: Convention,
    has_field: bool,
    group: str | None = None,
) -> tuple[Label, bool]:
    """With whether all of it was understood."""
    label = Label(two_j=read_j(row.j))
    if named := configuration_in(row.configuration) if row.configuration else None:
        [configuration, *_] = (job for job in among if is_same(named, job))
        parents = frozenset() if configuration.parents else _parents_of(named)
        label = label._replace(configuration=configuration if among[1:] else None, parents=parents)
    # Of a transition, the upper level.
    texts = [
        re.split("→|->", plain(text, bool(group)))[-1].strip("? " if group else "?' ")
        for text in (row.symmetry, row.label)
    ]
    is_understood = True
    for position, text in enumerate(texts):
        if has_field or not position:
            symmetry, rest = _with_symmetry(text, group)
            if text and not position and not symmetry:
                raise InputError(f"{quoted(text)} is not a label of symmetry such as 3T1 or G8")
            label, text = label._replace(symmetry=symmetry or label.symmetry), rest
        try:
            label = _with_term(label, text.strip("'"), row, convention) if text else label
        except InputError:
            is_understood = False
    return label, is_understood


class Shares:
    """The weight of some labels in the levels of one Hamiltonian."""

    def __init__(self, hamiltonian: IonHamiltonian) -> None:
        self._hamiltonian = hamiltonian
        self._members = cache(self._members_of)
        self._ancestry = cache(self._ancestry_of)

    def _ancestry_of(self, sector: Sector) -> list[dict[frozenset[Subshell], TermSymbol]]:
        """For each multiplet, the term of each run of its subshells."""
        return [
            {frozenset(step.node.subshells): step.term for step in genealogy.steps}
            for part in sector.model.basis.parts
            for genealogy in genealogies(part.tree, part.term)
        ]

    def _states(self, sector: Sector, coupling: str | None) -> Iterator[tuple[int, int, Repeat]]:
        """The 2J, the number of the LS multiplet, and the name of each level of a coupling."""
        model = sector.model
        if coupling is None:
            yield from ((two_j, i, model.repeats[i]) for two_j, i in sector.levels)
            return
        for two_j, multiplets in sector.multiplets.items():
            names, overlaps = sector.recoupled(coupling, two_j)
            leading = multiplets[np.abs(overlaps).argmax(axis=0)].tolist()  # It has their parents.
            yield from ((two_j, i, name) for i, name in zip(leading, names, strict=True))

    def _members_of(self, sector: Sector, label: Label) -> Array:
        """Whether each of the sector's levels, in the label's coupling, has that label."""
        members, has_j = np.zeros(len(sector.levels), bool), sector.two_s is None
        with suppress(InputError):  # of a pair coupling that the configuration cannot have
            states = self._states(sector, label.coupling) if has_j or not label.pair else ()
            for place, (two_j, multiplet, (part, _)) in enumerate(states):
                members[place] = (
                    label.configuration in (None, part.configuration)
                    and label.two_j in (None, two_j)
                    and label.term in (None, part.term)
                    and all(part.pair and choice.fits(part.pair) for choice in label.pair)
                    and all(
                        self._ancestry(sector)[multiplet].get(run, term) == term
                        for run, term in label.parents
                    )
                )
        return members

    def exists(self, label: Label) -> bool:
        return any(self._members(sector, label).any() for sector in self._hamiltonian.sectors)

    def in_levels(self, labels: Sequence[Label], system: Eigensystem) -> Array:
        """By label, and by level, block by block."""
        columns = []
        for block, vectors in zip(self._hamiltonian.blocks, system.vectors, strict=True):
            sector, shares = block.sector, np.zeros((len(labels), vectors.shape[1]))
            for coupling in {label.coupling for label in labels}:
                squares = np.zeros((len(sector.levels), vectors.shape[1]))
                for group in block.groups:
                    amplitudes = vectors[group.states].reshape(*group.shape, vectors.shape[1])
                    if coupling:
                        amplitudes = sector.recoupled(coupling, group.two_j).overlaps.T @ amplitudes
                    squares[sector.levels_of[group.two_j]] = np.sum(abs(amplitudes) ** 2, axis=0)
                rows = [i for i, label in enumerate(labels) if label.coupling == coupling]
                shares[rows] = np.array([self._members(sector, labels[i]) for i in rows]) @ squares
            columns.append(shares)
        return np.hstack(columns)
