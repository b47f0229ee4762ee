"""`energies` with values: the energies of terms, or levels in intermediate coupling."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple, get_args

from irredls.commands.schemes.scheme import term_symbol
from irredls.engine.counting import counts_of
from irredls.model.assignment import Values, assign, names_spin_orbit
from irredls.model.spectrum import Energy, eigenvalues, in_order
from irredls.operators.coulomb import coulomb_plan, interacting
from irredls.operators.integrals import denominator, in_family
from irredls.operators.operator import ParameterSet
from irredls.output.notation import Notation
from irredls.output.report import Record, RecordReport, table_view
from irredls.output.view import Row, View, numeric
from irredls.parsing.parameters import parse_assignment
from irredls.parsing.reading import Subject, Texts, check_choice
from irredls.planning import limits
from irredls.planning.request import Request
from irredls.planning.selection import Part, whole
from irredls.planning.work import Plan, Runner, serial
from irredls.states.basis import Basis
from irredls.states.levels import level_counts
from irredls.states.splittings import check_j
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import TermSymbol

if TYPE_CHECKING:
    from irredls.model.intermediate import MixedLevel, Spectrum

_MOST_MULTIPLETS = 8_000


def check_options(parameters: str, coupling: str | None, zero: str | None) -> None:
    check_choice("parameters", parameters, get_args(ParameterSet))
    check_choice("coupling", "LS" if coupling is None else coupling, ("LS", "LSJ"))
    check_choice("zero", "lowest" if zero is None else zero, ("lowest", "average"))


def check_matrix_size(request: Request) -> None:
    largest = max(max(level_counts(each).values()) for each in request.configurations)
    request.check(largest, limits.MAX_MATRIX, "levels of one J")


def coulomb_notes(request: Request, family: ParameterSet, from_average: bool) -> list[str]:
    notes, configurations = [], request.configurations
    if from_average:
        notes.append("Energies are measured from the average of the configuration.")
    if any(interacting(each) != each.occupied for each in configurations):
        notes.append("Closed subshells shift all terms alike and are left out.")
    if any(each.parents for each in configurations):
        notes.append("Mixing with the states of other parents is left out.")
    # Books differ on these beyond the f shell and between subshells, so they are spelled out.
    reduced = dict.fromkeys(
        f"{each} = {integral}/{divisor if divisor.denominator == 1 else f'({divisor})'}"
        for configuration in configurations
        for each in in_family(interacting(configuration), family)
        if each.reduced and (divisor := denominator(integral := each._replace(reduced=False))) != 1
    )
    return [*notes, f"Reduced integrals: {', '.join(reduced)}."] if reduced else notes


class Problem(NamedTuple):
    """Configurations with their values."""

    request: Request
    values: Values
    family: ParameterSet
    from_average: bool = False

    def notes(self, lowest: str) -> list[str]:
        zero = f"Energies are measured from the lowest {lowest}, in the unit of the parameters."
        others = coulomb_notes(self.request, self.family, self.from_average)
        return [*self.request.notes, *([] if self.from_average else [zero]), *others]

    def level_plan(self) -> Plan[Configuration]:
        request = self.request._replace(choices=())
        check_j(request)
        check_matrix_size(request)
        multiplets = {each: counts_of(each).central for each in request.configurations}
        request.check(max(multiplets.values()), _MOST_MULTIPLETS, "terms to mix")
        seconds = {each: 4e-6 * count**2 for each, count in multiplets.items()}
        for part, own in zip(*coulomb_plan(request)[:2], strict=True):
            seconds[part.configuration] += own
        return Plan(request.configurations, list(seconds.values()))

    def spectrum(self, configuration: Configuration) -> Spectrum:
        from irredls.model.intermediate import Spectrum
        from irredls.model.model import Model

        values = {each: float(value) for each, value in self.values[configuration].items()}
        basis = Basis(whole(configuration), self.request.convention)
        return Spectrum(Model(basis, values, self.from_average), values)


def spectrum_report(
    subject: Subject,
    values: Sequence[str],
    parameters: ParameterSet = "slater",
    term: Texts = (),
    coupling: str | None = None,
    zero: str | None = None,
) -> RecordReport:
    check_options(parameters, coupling, zero)
    given = list(map(parse_assignment, values))
    has_zeta = any(names_spin_orbit(name) for name, _ in given)
    if has_zeta and coupling == "LS":
        raise InputError("zeta mixes the terms; use --coupling LSJ, or leave zeta out")
    mixes = has_zeta or coupling == "LSJ"
    # The lowest energy may be that of any term, so picking some saves no work.
    request = subject.read(term, with_j=mixes)._replace(picks=False)
    assigned = assign(request, parameters, given, spin_orbit=mixes)
    problem = Problem(request, assigned, parameters, zero == "average")
    return LevelSpectrumReport(problem) if mixes else TermSpectrumReport(problem)


def _chosen(request: Request) -> dict[tuple[Configuration, TermSymbol], Part]:
    return {(x.configuration, x.term): x for x in request.parts()} if request.choices else {}


class TermSpectrumReport(RecordReport):
    command = json_list = "energies"
    title = "Term energies"
    columns = ("configuration", "term", "order", "L", "S", "parity", "energy")

    def __init__(self, problem: Problem) -> None:
        super().__init__(request := problem.request)
        if any(choice.repeat for choice in request.choices):
            raise InputError("with --set the repeats of a term mix; give the term without an index")
        self._problem, self._chosen = problem, _chosen(request)
        self._plan = coulomb_plan(request if problem.from_average else request._replace(choices=()))

    def _energies(self, run: Runner) -> Iterator[Energy]:
        basis, problem = Basis(self._plan.blocks, self.convention), self._problem
        energies = run(
            partial(eigenvalues, basis, problem.from_average, problem.values), self._plan
        )
        for configuration, own in groupby(energies, lambda each: each.part.configuration):
            for each in in_order(own, from_lowest=not problem.from_average):
                if not self._chosen or (configuration, each.part.term) in self._chosen:
                    yield each

    def notes(self) -> list[str]:
        return self._problem.notes("term")

    def records(self, run: Runner) -> Iterator[Record]:
        for (configuration, term, *_), order, energy, _ in self._energies(run):
            head = str(configuration), term.symbol(self.convention), order
            yield *head, term.L, half(term.two_s), configuration.parity, float(energy)

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        rows = (
            Row(
                notation.configuration(part.configuration),
                [term_symbol(notation, part), str(order) * (part.repeats > 1), numeric(float(x))],
            )
            for part, order, x, _ in self._energies(run)
        )
        return [table_view(notation, ("sym", "order", "energy"), rows)]


def level_symbol(notation: Notation, level: MixedLevel) -> str:
    """A level goes by the name of its leading component."""
    return term_symbol(notation, *level.components[0][0], level.two_j)


class LevelSpectrumReport(RecordReport):
    command = json_list = "energies"
    title = "Levels in intermediate coupling"
    columns = (
        *("configuration", "J", "order", "parity", "energy", "g"),
        *("term", "index", "weight", "composition"),
    )

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.request)
        self._problem, self._plan = problem, problem.level_plan()
        self._chosen = _chosen(problem.request)
        self._levels: list[list[MixedLevel]] = []

    def _solved(self, configuration: Configuration) -> Iterator[list[MixedLevel]]:
        yield self._problem.spectrum(configuration).levels

    def prepare(self, run: Runner) -> None:
        self._levels = self._levels or list(run(self._solved, self._plan))

    def levels(self, run: Runner = serial) -> Iterator[tuple[Configuration, MixedLevel]]:
        """Those whose leading component was asked for."""
        self.prepare(run)
        for configuration, levels in zip(self._plan.blocks, self._levels, strict=True):
            for level in levels:
                (part, number), _ = level.components[0]
                chosen = self._chosen.get((configuration, part.term))
                if not self._chosen or (chosen and level.two_j in chosen.chosen_levels(number)):
                    yield configuration, level

    def notes(self) -> list[str]:
        nothing = "Nothing matches: no level has that term as its leading component."
        return [nothing] * (not any(self.levels())) + self._problem.notes("level")

    def records(self, run: Runner) -> Iterator[Record]:
        for own, level in self.levels(run):
            (leading, index), weight = level.components[0]
            composition = " + ".join(
                f"{share:.2f} {part.term.symbol(self.convention)}{str(number) * (part.repeats > 1)}"
                for (part, number), share in level.components
            )
            head = str(own), half(level.two_j), level.order, own.parity, level.energy, level.g
            yield *head, leading.term.symbol(self.convention), index, weight, composition

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        rows = []
        for own, level in self.levels(run):
            shares = ((False, f"{x:.2f}", term_symbol(notation, *of)) for of, x in level.components)
            cells = level_symbol(notation, level), numeric(level.energy), numeric(level.g, 4)
            pieces = notation.summands(shares, notation.space)
            rows.append(Row(notation.configuration(own), cells, pieces))
        return [table_view(notation, ("level", "energy", "g", "composition"), rows)]
