"""`microstates` and `expand`: determinants by M_L and M_S, and one determinant in terms."""

from collections.abc import Iterator
from functools import partial
from itertools import starmap, zip_longest

from irredls.commands.counts import grid_headings
from irredls.commands.schemes.scheme import term_symbol
from irredls.engine.counting import counts_of
from irredls.output.coefficients import determinant_names, orbital_name
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record
from irredls.output.text_notation import UnicodeNotation
from irredls.output.view import Row, View, panels, view_of
from irredls.planning import limits, sizes
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.planning.work import Plan, Runner
from irredls.states.basis import Basis
from irredls.states.microstates import TypedDeterminant, microstates, projections, shares
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import TermSymbol


class MicrostatesReport(BlockReport[Configuration]):
    command = json_list = "microstates"
    title = "Microstates"
    columns = ("configuration", "ML", "MS", "determinant")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        entries = []
        for configuration in request.configurations:
            if configuration.parents:
                plain = configuration._replace(parents=())
                raise InputError(f"a determinant has no parent term; give {plain}")
            electrons = sum(subshell.electrons for subshell in configuration.active)
            entries.append(counts_of(configuration).dimension * electrons)
        hint = "count them with `irredls multiplicities`, or pass --force"
        request.check(sum(entries), limits.MAX_LISTED, "spin-orbitals to list", hint)
        self.plan = Plan(request.configurations, [1e-6 * each for each in entries])

    def records_of(self, block: Configuration) -> Iterator[Record]:
        name, names = str(block), determinant_names(block.active)
        for ml, two_ms, _ in counts_of(block).non_empty():
            for determinant in microstates(block.active, ml, two_ms):
                yield name, ml, half(two_ms), names[determinant]

    def views(self, notation: Notation, width: int, run: Runner) -> Iterator[View]:
        return run(partial(self._grid, notation, width), self.plan)

    def _grid(self, notation: Notation, width: int, configuration: Configuration) -> Iterator[View]:
        """The textbook grid, with the determinants of a cell under each other."""
        counts, subshells = counts_of(configuration), configuration.active
        name = notation.configuration(configuration)
        cells = {(ml, ms): microstates(subshells, ml, ms) for ml, ms, _ in counts.non_empty()}
        # Markup hides the width of a cell, so it is measured in plain text.
        plain = UnicodeNotation(self.convention).microstate
        widths = {
            two_ms: max(len(plain(subshells, key)) for key in cells[0, two_ms][:50]) + 1
            for two_ms in counts.two_ms_values
        }
        for panel in panels(widths, width - len("M_L \\ M_S")):
            rows = []
            for ml in counts.ml_values:
                stacks = (cells.get((ml, two_ms), []) for two_ms in panel)
                for i, line in enumerate(zip_longest(*stacks)):
                    texts = (
                        "" if key is None else notation.microstate(subshells, key) for key in line
                    )
                    side = "" if i else notation.decimal(str(ml))
                    rows.append(Row(name, [side, *texts], apart=not i))
            size = sum(len(keys) for (_, two_ms), keys in cells.items() if two_ms in panel)
            view = view_of(grid_headings(notation, panel), None, rows)
            yield view._replace(size=size, stacked=True)


class ExpansionReport(BlockReport[Part]):
    command = "expand"
    title = "Terms in a determinant"
    json_list = "states"
    columns = (
        *("configuration", "determinant", "term", "index", "ML", "MS"),
        *("coefficient", "value", "weight"),
    )
    headings = ("sym", "weight", "coefficient")

    def __init__(self, request: Request, typed: TypedDeterminant) -> None:
        super().__init__(request)
        [self._configuration] = request.configurations
        self._typed, self._determinant, self._sign = typed
        self._ml, self._two_ms = projections(self._configuration.active, self._determinant)
        lowest = TermSymbol(abs(self._ml), abs(self._two_ms))
        parts = [part for part in request.parts() if part.term.covers(lowest)]
        sizes.check_solving(request, parts)
        self.plan = sizes.timed_plan(request, parts, list(map(sizes.building_seconds, parts)))
        self._basis = Basis(parts, self.convention)

    def notes(self) -> list[str]:
        notes = super().notes()
        if self._configuration.parents or self.request.choices:
            numbers = f"ML = {self._ml} and MS = {half(self._two_ms)}"
            if not self.plan.blocks:
                notes.append(f"Nothing matches: those terms have no state with {numbers}.")
            elif not any(any(self.records_of(part)) for part in self.plan.blocks):
                notes.append("Nothing matches: the determinant is orthogonal to those states.")
            else:
                notes.append(
                    "Only the states that were asked for are listed, if they have a share."
                )
        return notes

    def records_of(self, block: Part) -> Iterator[Record]:
        head = str(block.configuration), self._name(), block.term.symbol(self.convention)
        for repeat, _, root in shares(self._basis, self._determinant, block):
            signed = root * self._sign
            yield *head, repeat, self._ml, half(self._two_ms), signed, signed, root.square

    def _name(self) -> str:
        return " ".join(starmap(orbital_name, self._typed))

    def rows_of(self, notation: Notation, block: Part) -> Iterator[Row]:
        ket = notation.enclosed(list(starmap(notation.orbital, self._typed)), block.tree.subshells)
        numbers = notation.fraction(half(2 * self._ml)), notation.fraction(half(self._two_ms))
        facts = [f"M{notation.lowered(name)} = {x}" for name, x in zip("LS", numbers, strict=True)]
        for repeat, labels, root in shares(self._basis, self._determinant, block):
            symbol = term_symbol(notation, block, repeat)
            yield Row(
                notation.configuration(block.configuration),
                [symbol, notation.fraction(root.square)],
                [notation.coefficient(root * self._sign)],
                note=notation.labels(labels) if block.repeats > 1 else "",
                lead=f",{notation.space}".join([f"D = {ket}", *facts]),
                subject=notation.element(f",{notation.space}".join([symbol, *numbers]), "", "D"),
            )
