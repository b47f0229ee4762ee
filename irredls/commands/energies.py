"""`energies` in LS coupling: exact Coulomb matrices, or numbers once the parameters are set."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import groupby

from irredls.commands.schemes.scheme import term_symbol
from irredls.model.spectrum import Energy, eigenvalues, in_order
from irredls.operators.coulomb import Formula, Hamiltonian, coulomb_plan, elements, interacting
from irredls.operators.integrals import (
    Parameter,
    denominator,
    is_racah,
    slater_integrals,
)
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, RecordReport, table_view
from irredls.output.view import Row, View, numeric
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.planning.work import Runner
from irredls.states.basis import Basis
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half

# The name of a matrix, its size, and the row, column and formula of each element above and on
# the diagonal.
Matrix = tuple[str | Fraction, int, list[tuple[int, int, Formula]]]

FROM_LOWEST = "Energies are measured from the lowest {}, in the unit of the parameters."


def coulomb_notes(request: Request, hamiltonian: Hamiltonian) -> list[str]:
    notes, configurations, parameters = [], request.configurations, hamiltonian.parameter_set
    if hamiltonian.from_average:
        notes.append("Energies are measured from the average of the configuration.")
    if any(interacting(each) != each.occupied for each in configurations):
        notes.append("Closed subshells shift all terms alike and are left out.")
    if any(each.parents for each in configurations):
        notes.append("Mixing with the states of other parents is left out.")
    if parameters == "slater":
        return notes
    # Books differ on these beyond the f shell and between subshells, so they are spelled out.
    reduced = dict.fromkeys(
        f"{integral._replace(reduced=True)} = {integral}/{_divisor(denominator(integral))}"
        for configuration in configurations
        for integral in slater_integrals(interacting(configuration))
        if denominator(integral) != 1 and not is_racah(integral, parameters)
    )
    return [*notes, f"Reduced integrals: {', '.join(reduced)}."] if reduced else notes


def _divisor(value: Fraction) -> str:
    return str(value) if value.denominator == 1 else f"({value})"


def formula_pieces(notation: Notation, configuration: Configuration, formula: Formula) -> list[str]:
    several = len(interacting(configuration)) > 1
    summands = (
        (root.sign < 0, notation.magnitude(root), _parameter(notation, parameter, several))
        for parameter, root in formula
    )
    return notation.summands(summands, " ") or ["0"]


def _parameter(notation: Notation, parameter: Parameter, with_subshells: bool) -> str:
    text = notation.zeta if parameter.letter == "zeta" else parameter.letter
    if parameter.k is not None:
        text += (notation.lowered if parameter.reduced else notation.raised)(str(parameter.k))
    names = [notation.upright(name) for name in parameter.subshell_names]
    return f"{text}({','.join(names)})" if with_subshells else text


class EnergiesReport(BlockReport[Part]):
    command = "energies"
    title = "Coulomb energies"
    json_list = "elements"
    columns = ("configuration", "term", "index", "index2", "integral", "coefficient", "value")
    headings = ("sym", "Coulomb energy")

    def __init__(self, request: Request, hamiltonian: Hamiltonian) -> None:
        super().__init__(request)
        self._hamiltonian = hamiltonian
        self.plan = coulomb_plan(request, hamiltonian.parameter_set)
        self._basis = Basis(self.plan.blocks, self.convention)

    def notes(self) -> list[str]:
        return super().notes() + coulomb_notes(self.request, self._hamiltonian)

    def matrices(self) -> Iterator[Matrix]:
        for part in self.plan.blocks:
            place = {repeat: i for i, repeat in enumerate(part.chosen_indices)}
            found = elements(self._basis, part, self._hamiltonian)
            entries = [(place[each.repeat], place[each.repeat2], each.formula) for each in found]
            yield part.term.symbol(self.convention), len(place), entries

    def records_of(self, block: Part) -> Iterator[Record]:
        head = str(block.configuration), block.term.symbol(self.convention)
        for element in elements(self._basis, block, self._hamiltonian):
            for parameter, root in element.formula:
                yield *head, element.repeat, element.repeat2, str(parameter), root, root

    def rows_of(self, notation: Notation, block: Part) -> Iterator[Row]:
        for repeat, repeat2, labels, formula in elements(self._basis, block, self._hamiltonian):
            bra, ket = (term_symbol(notation, block, i) for i in (repeat, repeat2))
            yield Row(
                configuration=notation.configuration(block.configuration),
                cells=[bra if repeat == repeat2 else f"{bra},{notation.space}{ket}"],
                pieces=formula_pieces(notation, block.configuration, formula),
                note=notation.labels(labels) if block.repeats > 1 and repeat == repeat2 else "",
                subject=notation.element(bra, "H", ket),
            )


class TermSpectrumReport(RecordReport):
    command = json_list = "energies"
    title = "Term energies"
    columns = ("configuration", "term", "order", "L", "S", "parity", "energy")

    def __init__(
        self, request: Request, hamiltonian: Hamiltonian, values: Mapping[Parameter, Fraction]
    ) -> None:
        super().__init__(request)
        self._hamiltonian = hamiltonian
        self._values = values
        if any(choice.repeat for choice in request.choices):
            raise InputError("with --set the repeats of a term mix; give the term without an index")
        self._chosen = (
            {(part.configuration, part.term) for part in request.parts()}
            if request.choices
            else None
        )
        # The lowest term may be any.
        needed = request if hamiltonian.from_average else request._replace(choices=())
        self._plan = coulomb_plan(needed, hamiltonian.parameter_set)

    def _energies(self, run: Runner) -> Iterator[Energy]:
        basis = Basis(self._plan.blocks, self.convention)
        energies = run(partial(eigenvalues, basis, self._hamiltonian, self._values), self._plan)
        for _, own in groupby(energies, lambda each: each.part.configuration):
            for each in in_order(own, from_lowest=not self._hamiltonian.from_average):
                if not self._chosen or (each.part.configuration, each.part.term) in self._chosen:
                    yield each

    def notes(self) -> list[str]:
        return [
            *super().notes(),
            *([] if self._hamiltonian.from_average else [FROM_LOWEST.format("term")]),
            *coulomb_notes(self.request, self._hamiltonian),
        ]

    def records(self, run: Runner) -> Iterator[Record]:
        for part, order, energy, _ in self._energies(run):
            configuration, term = part.configuration, part.term
            head = str(configuration), term.symbol(self.convention), order
            yield *head, term.L, half(term.two_s), configuration.parity, float(energy)

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        rows = (
            Row(
                notation.configuration(part.configuration),
                [
                    term_symbol(notation, part),
                    str(order) if part.repeats > 1 else "",
                    numeric(float(energy)),
                ],
            )
            for part, order, energy, _ in self._energies(run)
        )
        return [table_view(notation, ("sym", "order", "energy"), rows)]
