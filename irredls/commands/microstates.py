"""`microstates`: determinants by M_L and M_S."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from typing import ClassVar

from irredls.basis.microstates import microstates
from irredls.commands.multiplicities import grid_headings
from irredls.commands.options import Job
from irredls.engine.counting import counts_of
from irredls.output.coefficients import determinant_names
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report
from irredls.output.text_notation import UnicodeNotation
from irredls.output.view import Row, View, panels, view_of
from irredls.planning import limits
from irredls.planning.work import Plan, Runner
from irredls.syntax.reading import Subject
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half


class MicrostatesReport(BlockReport[Configuration]):
    command = json_list = "microstates"
    title = "Microstates"
    columns = ("configuration", "ML", "MS", "determinant")

    def __init__(self, subject: Subject) -> None:
        super().__init__(request := subject.read())
        entries = []
        for configuration in request.configurations:
            if configuration.parents:
                plain = configuration._replace(parents=())
                raise InputError(f"a determinant has no parent term; give {plain}")
            electrons = sum(subshell.electrons for subshell in configuration.active)
            entries.append(counts_of(configuration).dimension * electrons)
        hint = "count them with `irredls multiplicities`, or pass --force"
        request.check(sum(entries), limits.MAX_LISTED, "spin-orbitals to list", hint)
        self.plan = Plan(request.configurations, [1e-6 * entry for entry in entries])

    def depends_on_convention(self) -> bool:
        return False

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


@dataclass(frozen=True, kw_only=True)
class Microstates(Job):
    """The ML-MS grid with its determinants written in."""

    examples: ClassVar = ["p2", "2s1 2p2 -o microstates.tex"]

    def report(self) -> Report:
        return MicrostatesReport(self.subject)
