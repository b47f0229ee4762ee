"""What the reports of a `Problem` share."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Generic, Protocol, TypeVar

from irredls.basis.joint import distinguishing_subshells
from irredls.commands.level_names import MixedNames
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.problem import Problem
from irredls.output.names import names_of
from irredls.output.notation import Notation
from irredls.output.report import RecordReport, with_unit
from irredls.output.text_notation import UnicodeNotation
from irredls.planning.request import Request
from irredls.planning.work import Runner, serial
from irredls.values.values import UsedValue
from irredls.vocabulary.configuration import Configuration


class ProblemReport(RecordReport):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.request)
        self.problem = problem

    def input_notes(self) -> list[str]:
        return list(dict.fromkeys([*self.request.notes, *self.problem.notes()]))

    def notes(self) -> list[str]:
        return self.input_notes()

    def used_values(self) -> dict[Configuration, Iterable[UsedValue]]:
        return {key: self.problem.values.used(key) for key in self.problem.values.settings}

    def heading(self, notation: Notation, configuration: Configuration) -> str:
        """Of the rows of one job."""
        return names_of(notation, self.problem.members(configuration))

    def subject_names(self, notation: Notation) -> list[str]:
        if self.problem.is_mixed:
            return [self.heading(notation, self.request.configurations[0])]
        return super().subject_names(notation)

    def energy_heading(self, notation: Notation) -> str:
        return with_unit(notation, "energy", self.problem.unit)


class _HasEnergy(Protocol):
    @property
    def energy(self) -> float | Fraction: ...


AnyLevel = TypeVar("AnyLevel", bound=_HasEnergy)


class SpectrumReport(ProblemReport, Generic[AnyLevel]):
    """The levels of each configuration are solved for once, and then picked and cut."""

    command = json_list = "energies"
    axis: str  # what the columns of its diagram stand for

    def __init__(self, problem: Problem, picks: Request, cut: Cut) -> None:
        """`picks` is the request of the problem, with what --term asks for."""
        super().__init__(problem)
        # The lowest energy may be that of any term, so picking some saves no work.
        self.request, self.cut = picks._replace(picks=False), cut
        members = problem.values.members or picks.configurations
        parts = picks._replace(configurations=members).parts() if picks.choices else []
        self.picked = {(part.configuration, part.term): part for part in parts}
        self.names = MixedNames(problem.values.members)
        self.solution: dict[Configuration, list[AnyLevel]] = {}

    @abstractmethod
    def solve(self, run: Runner) -> Iterable[tuple[Configuration, list[AnyLevel]]]:
        """The levels of each configuration, by energy."""

    @abstractmethod
    def is_picked(self, configuration: Configuration, level: AnyLevel) -> bool:
        """Whether --term leaves it in."""

    def prepare(self, run: Runner) -> None:
        self.solution = self.solution or dict(self.solve(run))

    def levels(self, run: Runner = serial) -> Iterator[tuple[Configuration, AnyLevel]]:
        """Those that are printed."""
        self.prepare(run)
        for configuration, levels in self.solution.items():
            picked = [level for level in levels if self.is_picked(configuration, level)]
            for level in picked[: self.cut.kept(level.energy for level in picked)]:
                yield configuration, level

    def column_of(self, member: Configuration) -> tuple[int, str]:
        """A diagram of several configurations has a column for each."""
        members, text = self.problem.values.members, UnicodeNotation(self.convention)
        self.axis = "configuration"
        return members.index(member), text.subshells(distinguishing_subshells(member, members))

    def leaves_out_nothing(self) -> bool:
        """Whether --max-energy and --lowest have no effect."""
        printed = sum(1 for _ in self.levels())
        return printed == sum(
            self.is_picked(configuration, level)
            for configuration, levels in self.solution.items()
            for level in levels
        )

    def notes(self) -> list[str]:
        idle = self.cut.idle_notes()
        return self.input_notes() + (idle if idle and self.leaves_out_nothing() else [])
