"""What the reports of `ci` share: the configurations, their core, and the limits."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from math import comb
from typing import TYPE_CHECKING, Any, NamedTuple

from irredls.basis.ci_space import Occupation, Symmetry
from irredls.engine.counting import multiplicities_of
from irredls.output.data import json_document
from irredls.output.notation import Notation
from irredls.output.report import RecordReport
from irredls.output.view import Row
from irredls.planning import limits
from irredls.planning.work import Plan, Runner
from irredls.syntax.notes import Notes
from irredls.syntax.reading import Subject, Texts, texts
from irredls.syntax.spaces import read_space
from irredls.vocabulary.configuration import Configuration, Subshell, core_subshells
from irredls.vocabulary.errors import InputError, Remark

if TYPE_CHECKING:
    from irredls.operators.ci_matrix import CIMatrix

_HINT = "narrow it with --term or --excitations, size it with --count, or pass --force"


class Mixture:
    """The configurations that are mixed, and the terms that are asked for."""

    def __init__(
        self, subject: Subject, with_: Texts, active: Texts, excitations: int | None, term: Texts
    ) -> None:
        [text], notes = texts("configuration", subject.text or ""), Notes()
        others, shared = texts("with_", with_), texts("active", active)
        self.reference, self.space = read_space(text, others, shared, excitations, notes)
        highest = max(self.space.subshells)._replace(electrons=1)
        request = subject._replace(text=str(highest)).read(term)
        self.request = request = request._replace(
            configurations=[self.reference],
            notes=[*notes.printed, *request.notes],
            asides=notes.asides,
        )
        cells = (2 * highest.l * (n := sum(self.space.reference)) + 2) * n
        request.check(
            cells * len(self.space.subshells), limits.MAX_CELLS, "cells in the ML-MS tables"
        )
        self.sizes, chosen = self.space.sizes(), set[Symmetry]()
        for choice in request.choices:
            symbol = choice.term.symbol(request.convention)
            own = {
                x for x in self.sizes if x.term == choice.term and choice.parity in (None, x.parity)
            }
            if choice.repeat is not None:
                raise InputError(f"ci mixes the repeats of a term; give {symbol} without an index")
            if not own:
                name = " ".join(filter(None, (choice.parity, symbol)))
                raise InputError(f"no configuration here has {name}; --count lists the terms")
            chosen |= own
        self.sizes = {key: size for key, size in self.sizes.items() if key in chosen or not chosen}

    def plan(self, seconds: Callable[[int, int], float]) -> Plan[Symmetry]:
        """`seconds` are those for so many states, and so many pairs of determinants."""
        check, space = partial(self.request.check, hint=_HINT), self.space
        check(max(x.states for x in self.sizes.values()), limits.MAX_MATRIX, "states of one term")
        check(space.configuration_count(), limits.MAX_CONFIGURATIONS, "configurations")
        pairs = comb(sum(self.outer(space.reference)), 2) + 1
        width = sum(each.capacity for each in self.subshells)
        targets = 1 + width**2 // (16 * (2 * max(each.l for each in space.subshells) + 1))
        entries = [
            x.determinants * pairs * min(targets, x.determinants) for x in self.sizes.values()
        ]
        check(max(entries), limits.MAX_HOPS, "pairs of determinants in one term, by estimate")
        times = [
            0.01 + seconds(x.states, n) for x, n in zip(self.sizes.values(), entries, strict=True)
        ]
        check(int(sum(times)), limits.MAX_SECONDS, limits.SECONDS)
        return Plan(list(self.sizes), times)

    @cached_property
    def occupations(self) -> list[Occupation]:
        return self.space.occupations()

    @cached_property
    def _ranges(self) -> list[tuple[int, int]]:
        return [(min(own), max(own)) for own in zip(*self.occupations, strict=True)]

    @cached_property
    def _outer(self) -> list[int]:
        pairs = enumerate(zip(self.space.subshells, self._ranges, strict=True))
        return [i for i, (own, (least, most)) in pairs if most and least < own.capacity]

    @property
    def subshells(self) -> tuple[Subshell, ...]:
        """Those outside the core that some configuration has."""
        return tuple(self.space.subshells[i] for i in self._outer)

    @property
    def core(self) -> list[Subshell]:
        pairs = zip(self.space.subshells, self._ranges, strict=True)
        return [own for own, (least, _) in pairs if least == own.capacity]

    def outer(self, occupation: Occupation) -> Occupation:
        return tuple(occupation[i] for i in self._outer)

    def configuration(self, occupation: Occupation) -> Configuration:
        """With the reference's noble gas, if that is core."""
        filled, gas = self.space.filled(occupation), self.reference.core
        inner = core_subshells(gas) if gas else ()
        if all(each._replace(electrons=0) in self.core for each in inner):
            return Configuration(tuple(each for each in filled if each not in inner), gas)
        return Configuration(filled)

    def members(self, symmetry: Symmetry) -> dict[Occupation, int]:
        """The configurations that have a term, each with its number of repeats."""
        found = {}
        for each in self.occupations:
            shape = sorted(Subshell(x.l, x.electrons) for x in self.space.filled(each) if x.is_open)
            counts = multiplicities_of(tuple(shape) or (Subshell(0, 0),))
            if self.space.parity(each) == symmetry.parity and (n := counts.repeats(symmetry.term)):
                found[each] = n
        return found

    def basis(self, symmetry: Symmetry) -> list[State]:
        return [
            State(configuration, index, count)
            for each, count in self.members(symmetry).items()
            for configuration in [self.configuration(each)]
            for index in range(1, count + 1)
        ]

    def matrix_of(self, symmetry: Symmetry) -> CIMatrix:
        from irredls.operators.ci_matrix import CIMatrix

        fillings = list(map(self.outer, self.members(symmetry)))
        subshells = self.subshells or self.space.subshells[:1]
        return CIMatrix(
            subshells, [x or (0,) for x in fillings], symmetry.term, self.request.convention
        )

    def name(self, notation: Notation, state: State) -> str:
        """Without the core."""
        own = [x for x in state.configuration.occupied if x._replace(electrons=0) not in self.core]
        index = f"{notation.space}({state.number})" * (state.repeats > 1)
        return notation.subshells(own or state.configuration.occupied[-1:]) + index


class State(NamedTuple):
    configuration: Configuration
    number: int
    repeats: int


class MixtureReport(RecordReport):
    command = "ci"

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture.request)
        self.mixture = mixture

    def json(self, run: Runner) -> Iterator[str]:
        rows = (dict(zip(self.columns, row, strict=True)) for row in self.cells(run))
        own = {"configuration": str(self.mixture.reference), self.json_list: rows}
        content = {
            "convention": self.convention,
            "notes": self.notes(),
            "configurations": iter([own]),
        }
        return json_document(self.command, content)

    def row(self, notation: Notation, symmetry: Symmetry, cells: Sequence[str], **more: Any) -> Row:
        heading = notation.configuration(self.mixture.reference)
        return Row(heading, [notation.term(*symmetry), *cells], lead=self._lead(notation), **more)

    def _lead(self, notation: Notation) -> str:
        return notation.words("Configurations: ") + notation.integer(self._count)

    @cached_property
    def _count(self) -> int:
        return self.mixture.space.configuration_count()

    def core_notes(self) -> list[str]:
        names = " ".join(each.name for each in self.mixture.core)
        return [Remark(f"The core, {names}, is left out: its field is part of I.")] * bool(names)
