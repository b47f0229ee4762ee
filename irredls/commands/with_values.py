"""What the reports of a `Problem` share."""

from collections.abc import Iterable

from irredls.output.report import RecordReport
from irredls.spectra.problem import Problem
from irredls.values.values import UsedValue
from irredls.vocabulary.configuration import Configuration


class ProblemReport(RecordReport):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.request)
        self.problem = problem

    def input_notes(self) -> list[str]:
        return self.problem.notes()

    def notes(self) -> list[str]:
        return self.input_notes()

    def used_values(self) -> dict[Configuration, Iterable[UsedValue]]:
        return {key: self.problem.values.used(key) for key in self.problem.settings}
