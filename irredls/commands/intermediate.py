"""`energies --set zeta=…` and `transitions`: levels in intermediate coupling."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from irredls.commands.energies import FROM_LOWEST, coulomb_notes
from irredls.commands.schemes.scheme import term_symbol
from irredls.commands.spin_orbit import check_matrix_size
from irredls.engine.counting import counts_of
from irredls.model.spectrum import term_energy
from irredls.operators.coulomb import Hamiltonian, coulomb_plan
from irredls.operators.integrals import Parameter
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, aligned
from irredls.output.view import Row, View, numeric, view_of
from irredls.planning import limits
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.planning.work import Plan, Runner
from irredls.states.basis import Basis
from irredls.states.levels import level_counts
from irredls.states.splittings import check_j
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.numbers import half

if TYPE_CHECKING:
    from irredls.model.intermediate import MixedLevel, Spectrum

_MOST_MULTIPLETS = 8_000


class _MixedReport(BlockReport[Configuration]):
    def __init__(
        self, request: Request, hamiltonian: Hamiltonian, values: Mapping[Parameter, Fraction]
    ) -> None:
        super().__init__(request)
        self._hamiltonian, self._values = hamiltonian, values
        check_j(request)
        check_matrix_size(request)
        multiplets = max(counts_of(each).central for each in request.configurations)
        request.check(multiplets, _MOST_MULTIPLETS, "terms to mix")
        terms = coulomb_plan(request._replace(choices=()), hamiltonian.parameter_set)
        self._parts: dict[Configuration, list[Part]] = {each: [] for each in request.configurations}
        seconds = {each: 4e-6 * counts_of(each).central ** 2 for each in request.configurations}
        for part, own in zip(terms.blocks, terms.seconds, strict=True):
            self._parts[part.configuration].append(part)
            seconds[part.configuration] += own
        self.plan = Plan(request.configurations, list(seconds.values()))

    def notes(self) -> list[str]:
        lowest = [] if self._hamiltonian.from_average else [FROM_LOWEST.format("level")]
        return [*super().notes(), *lowest, *coulomb_notes(self.request, self._hamiltonian)]

    def spectrum(self, configuration: Configuration) -> Spectrum:
        from irredls.model.intermediate import Spectrum

        parts, from_lowest = self._parts[configuration], not self._hamiltonian.from_average
        energy = partial(
            term_energy, Basis(parts, self.convention), self._hamiltonian, self._values
        )
        return Spectrum(parts, list(map(energy, parts)), self._values, self.convention, from_lowest)


def level_symbol(notation: Notation, level: MixedLevel) -> str:
    """A level goes by the name of its leading component."""
    return term_symbol(notation, *level.components[0][0], level.two_j)


class LevelSpectrumReport(_MixedReport):
    command = json_list = "energies"
    title = "Levels in intermediate coupling"
    columns = (
        *("configuration", "J", "order", "parity", "energy", "g"),
        *("term", "index", "weight", "composition"),
    )
    headings = ("level", "energy", "g", "composition")

    def __init__(
        self, request: Request, hamiltonian: Hamiltonian, values: Mapping[Parameter, Fraction]
    ) -> None:
        super().__init__(request, hamiltonian, values)
        self._chosen = (
            {(p.configuration, p.term): p for p in request.parts()} if request.choices else {}
        )

    def notes(self) -> list[str]:
        matches = not self._chosen or any(any(self.levels_of(each)) for each in self.plan.blocks)
        nothing = "Nothing matches: no level has that term as its leading component."
        return super().notes() if matches else [nothing, *super().notes()]

    def levels_of(self, configuration: Configuration) -> Iterator[MixedLevel]:
        """Those whose leading component was asked for."""
        for level in self.spectrum(configuration).levels:
            (part, number), _ = level.components[0]
            chosen = self._chosen.get((configuration, part.term))
            if not self._chosen or (chosen and level.two_j in chosen.chosen_levels(number)):
                yield level

    def records_of(self, block: Configuration) -> Iterator[Record]:
        for level in self.levels_of(block):
            (leading, index), weight = level.components[0]
            composition = " + ".join(
                f"{share:.2f} {part.term.symbol(self.convention)}"
                f"{number if part.repeats > 1 else ''}"
                for (part, number), share in level.components
            )
            head = str(block), half(level.two_j), level.order, block.parity, level.energy, level.g
            yield *head, leading.term.symbol(self.convention), index, weight, composition

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        name = notation.configuration(block)
        for level in self.levels_of(block):
            shares = (
                (False, f"{x:.2f}", term_symbol(notation, *own)) for own, x in level.components
            )
            cells = level_symbol(notation, level), numeric(level.energy), numeric(level.g, 4)
            yield Row(name, cells, notation.summands(shares, notation.space))


class TransitionsReport(_MixedReport):
    command = json_list = "transitions"
    title = "Squared reduced matrix elements"
    columns = (
        *("configuration", "J", "order", "energy", "J2", "order2", "energy2"),
        *("U2", "U4", "U6", "M1"),
    )

    def __init__(
        self,
        request: Request,
        hamiltonian: Hamiltonian,
        values: Mapping[Parameter, Fraction],
        every: bool,
    ) -> None:
        check_j(request)
        counts = [sum(level_counts(each).values()) for each in request.configurations]
        pairs = [count * (count - 1) // 2 if every else count for count in counts]
        request.check(sum(pairs), 10 * limits.MAX_LEVELS, "pairs of levels")
        super().__init__(request, hamiltonian, values)
        seconds = [own + 8e-6 * n for own, n in zip(self.plan.seconds, pairs, strict=True)]
        self.plan = self.plan._replace(seconds=seconds)
        self._every, self._is_empty = every, max(counts) == 1

    def notes(self) -> list[str]:
        meaning = "The columns are squared reduced matrix elements; M1 is that of L + 2S."
        return [*super().notes(), "There is only one level." if self._is_empty else meaning]

    def _pairs(self, block: Configuration) -> Iterator[tuple[MixedLevel, MixedLevel, list[float]]]:
        from irredls.model.transitions import Strengths

        return Strengths(self.spectrum(block), self.convention).pairs(self._every)

    def records_of(self, block: Configuration) -> Iterator[Record]:
        name, halves = str(block), Memo(half)
        for a, b, strengths in self._pairs(block):
            yield (
                name,
                halves[a.two_j],
                a.order,
                a.energy,
                halves[b.two_j],
                b.order,
                b.energy,
                *strengths,
            )

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        name, previous = notation.configuration(block), None
        for lower, upper, strengths in self._pairs(block):
            squares = (numeric(x, places=4) for x in strengths)
            ends = (
                y for x in (lower, upper) for y in (level_symbol(notation, x), numeric(x.energy))
            )
            yield Row(name, [*ends, *squares], apart=lower is not previous)
            previous = lower

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        headings = [
            *map(notation.words, ("from", "energy", "to", "energy")),
            *("U" + notation.raised(k) for k in (2, 4, 6)),
            notation.words("M1"),
        ]
        rows = list(run(partial(self.rows_of, notation), self.plan))
        return [view_of(headings, None, aligned(notation, rows))]
