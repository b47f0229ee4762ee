"""`energies`: exact Coulomb matrices, or numbers once the parameters are set."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby

from irredls.physics.coulomb import Element, elements, interacting
from irredls.physics.decomposition import Decomposition
from irredls.physics.integrals import Parameter, Scheme, denominator, is_racah, slater_integrals
from irredls.physics.spectrum import Energy, eigenvalues, from_lowest
from irredls.render.data import Cell, number
from irredls.render.notation import Notation
from irredls.render.view import Row, View, view_of
from irredls.reports.report import RecordReport, Runner, root_cells, term_symbol


class CoulombReport(RecordReport):
    command = "energies"

    def __init__(self, job: Decomposition, scheme: Scheme, run: Runner) -> None:
        super().__init__(job.settings.convention)
        self.job = job
        self.scheme = scheme
        self.run = run

    def notes(self) -> list[str]:
        notes = []
        if any(interacting(each) != each.occupied for each in self.job.configurations):
            notes.append("Closed subshells shift all terms alike and are left out.")
        if any(each.parents for each in self.job.configurations):
            notes.append("Mixing with the states of other parents is left out.")
        if self.scheme == "slater":
            return notes
        # Books differ on these beyond the f shell and between subshells, so they are spelled out.
        reduced = dict.fromkeys(
            f"{integral._replace(reduced=True)} = {integral}/{_divisor(denominator(integral))}"
            for configuration in self.job.configurations
            for integral in slater_integrals(interacting(configuration))
            if denominator(integral) != 1 and not is_racah(integral, self.scheme)
        )
        return [*notes, f"Reduced integrals: {', '.join(reduced)}."] if reduced else notes


def _divisor(value: Fraction) -> str:
    return str(value) if value.denominator == 1 else f"({value})"


class EnergiesReport(CoulombReport):
    json_list = "elements"
    columns = ("configuration", "term", "index", "index2", "integral", "coefficient", "value")

    def _elements(self) -> Iterator[Element]:
        return self.run(partial(elements, scheme=self.scheme), self.job)

    def records(self) -> Iterator[Sequence[Cell]]:
        for part, repeat, repeat2, _, formula in self._elements():
            head = str(part.configuration), part.term.symbol(self.convention), repeat, repeat2
            for parameter, coefficient in formula:
                yield *head, str(parameter), *root_cells(coefficient)

    def views(self, notation: Notation, width: int) -> list[View]:
        rows = []
        for part, repeat, repeat2, labels, formula in self._elements():
            several = len(interacting(part.configuration)) > 1
            summands = (
                (root.sign < 0, notation.magnitude(root), _parameter(notation, parameter, several))
                for parameter, root in formula
            )
            symbols = [term_symbol(notation, part, i) for i in sorted({repeat, repeat2})]
            rows.append(
                Row(
                    configuration=notation.configuration(part.configuration),
                    cells=[f",{notation.space}".join(symbols)],
                    pieces=notation.summands(summands, " ") or ["0"],
                    note=notation.labels(labels) if part.repeats > 1 and repeat == repeat2 else "",
                )
            )
        return [view_of([notation.words("sym")], notation.words("Coulomb energy"), rows)]


def _parameter(notation: Notation, parameter: Parameter, with_subshells: bool) -> str:
    text = parameter.letter
    if parameter.k is not None:
        text += (
            notation.lowered(str(parameter.k))
            if parameter.reduced
            else notation.raised(parameter.k)
        )
    names = notation.upright(parameter.first.name), notation.upright(parameter.second.name)
    return f"{text}({','.join(names)})" if with_subshells else text


class SpectrumReport(CoulombReport):
    json_list = "energies"
    columns = ("configuration", "term", "order", "L", "S", "parity", "energy")

    def __init__(
        self, job: Decomposition, scheme: Scheme, run: Runner, values: Mapping[Parameter, Fraction]
    ) -> None:
        super().__init__(job, scheme, run)
        self._values = values

    def _energies(self) -> Iterator[Energy]:
        work = partial(eigenvalues, scheme=self.scheme, values=self._values)
        energies = self.run(work, self.job)
        for _, own in groupby(energies, lambda each: each.part.configuration):
            yield from from_lowest(own)

    def notes(self) -> list[str]:
        return [
            "Energies are measured from the lowest term, in the unit of the parameters.",
            *super().notes(),
        ]

    def records(self) -> Iterator[Sequence[Cell]]:
        for (configuration, term, *_), order, energy in self._energies():
            head = str(configuration), term.symbol(self.convention), order
            yield *head, term.L, number(term.two_s), configuration.parity, float(energy)

    def views(self, notation: Notation, width: int) -> list[View]:
        rows = [
            Row(
                notation.configuration(part.configuration),
                [
                    notation.term(part.term, part.configuration.parity),
                    str(order) if part.repeats > 1 else "",
                ],
                [notation.decimal(f"{float(energy):.8g}")],
            )
            for part, order, energy in self._energies()
        ]
        return [
            view_of(
                [notation.words("sym"), notation.words("order")], notation.words("energy"), rows
            )
        ]
