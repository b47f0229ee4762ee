"""What the three reports of `ci` share."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from irredls.basis.ci_space import TermParity
from irredls.hamiltonian.ci_problem import CIProblem
from irredls.output.data import json_document
from irredls.output.notation import Notation
from irredls.output.report import RecordReport
from irredls.output.view import Row
from irredls.planning.selection import Repeat
from irredls.planning.work import Runner
from irredls.vocabulary.errors import Remark


class CIReport(RecordReport):
    command = "ci"

    def __init__(self, problem: CIProblem) -> None:
        super().__init__(problem.request)
        self.problem = problem

    def json(self, run: Runner) -> Iterator[str]:
        rows = (dict(zip(self.columns, row, strict=True)) for row in self.cells(run))
        reference = {"configuration": str(self.problem.reference), self.json_list: rows}
        content = {
            "convention": self.convention,
            "notes": self.notes(),
            "configurations": iter([reference]),
        }
        return json_document(self.command, content)

    def row(
        self, notation: Notation, symmetry: TermParity, cells: Sequence[str], **more: Any
    ) -> Row:
        heading = notation.configuration(self.problem.reference)
        lead = notation.words("Configurations: ") + notation.integer(self._configuration_count)
        return Row(heading, [notation.term(*symmetry), *cells], lead=lead, **more)

    @cached_property
    def _configuration_count(self) -> int:
        return self.problem.space.configuration_count()

    def state_name(self, notation: Notation, state: Repeat) -> str:
        """Without the core."""
        occupied, core = state.part.configuration.occupied, self.problem.core
        outer = [subshell for subshell in occupied if subshell.shell not in core]
        name = notation.subshells(outer or occupied[-1:])
        return f"{name}{notation.space}({state.number})" if state.part.repeats > 1 else name

    def core_notes(self) -> list[str]:
        names = " ".join(subshell.name for subshell in self.problem.core)
        return [Remark(f"The core, {names}, is left out: its field is part of I.")] if names else []
