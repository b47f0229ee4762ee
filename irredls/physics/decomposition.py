"""A `decompose` job: what it covers, and its states one term at a time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from irredls.engine.ladder import Multiplet, descend, lowering_of
from irredls.engine.solver import Method
from irredls.physics import limits, selection
from irredls.physics.coupling import TermBuilder, level_top
from irredls.physics.selection import Part
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.determinant import Vector, orbitals_of
from irredls.vocabulary.labels import Labels
from irredls.vocabulary.term import Convention, TermChoice
from irredls.vocabulary.tree import coupling_tree


class Settings(NamedTuple):
    convention: Convention = "standard"
    method: Method = "kernel"
    all_states: bool = False
    lsj: bool = False


class State(NamedTuple):
    part: Part
    repeat: int
    labels: Labels
    doubled: tuple[int, int]  # (2 M_L, 2 M_S), or (2 J, 2 M_J) under LSJ coupling
    vector: Vector

    def squares(self) -> tuple[list[int], list[int], int]:
        """The determinants in order, and integers p and q: each coefficient is sign(p)·√(|p|/q)."""
        weight, vector = orbitals_of(self.part.configuration.active).weight, self.vector
        determinants = sorted(vector, reverse=True)
        squares = [weight[key] * (x := vector[key]) * abs(x) for key in determinants]
        return determinants, squares, sum(map(abs, squares))


class Decomposition:
    """A job that has passed the size limits. Its parts can be built in any order or process."""

    def __init__(
        self,
        configurations: Sequence[Configuration],
        settings: Settings,
        choices: Sequence[TermChoice] = (),
        force: bool = False,
        hint: str = limits.PICK_OR_COUNT,
    ) -> None:
        self.configurations = configurations
        self.settings = settings
        if not force:
            limits.check_counting(configurations)
            if not choices:
                limits.check_whole(configurations, hint)
        if choices:
            self.parts = selection.chosen(configurations, choices, settings.convention)
        else:
            self.parts = [part for each in configurations for part in selection.whole(each)]
        self.sizes = [limits.part_bytes(p, settings.all_states, settings.lsj) for p in self.parts]
        if not force:
            limits.check_parts(self.parts, sum(self.sizes), settings.method, hint)
        self._wanted = selection.terms_by_configuration(self.parts)
        self._builder: dict[Configuration, TermBuilder] = {}

    def multiplets(self, part: Part) -> Iterator[tuple[int, Labels, Multiplet]]:
        configuration = part.configuration
        if configuration not in self._builder:
            # Only one configuration's builder is kept, since it holds parent states.
            convention, method = self.settings.convention, self.settings.method
            wanted = self._wanted[configuration]
            self._builder = {
                configuration: TermBuilder(coupling_tree(configuration), wanted, convention, method)
            }
        return self._builder[configuration](part.term, part.chosen_repeats)

    def states(self, part: Part) -> Iterator[State]:
        for repeat, labels, multiplet in self.multiplets(part):
            if self.settings.lsj:
                members = _lsj_states(
                    multiplet, part.chosen_levels(repeat), self.settings.all_states
                )
            else:
                members = _ls_states(multiplet, self.settings.all_states)
            for doubled, vector in members:
                yield State(part, repeat, labels, doubled, vector)


def _ls_states(multiplet: Multiplet, all_states: bool) -> Iterator[tuple[tuple[int, int], Vector]]:
    L, two_s = multiplet.term
    lowering = lowering_of(multiplet.orbitals)
    for i, first in enumerate(descend(lowering.L, multiplet.top, 2 * L if all_states else 0)):
        for j, vector in enumerate(descend(lowering.S, first, two_s if all_states else 0)):
            yield (2 * (L - i), two_s - 2 * j), vector


def _lsj_states(
    multiplet: Multiplet, levels: list[int], all_states: bool
) -> Iterator[tuple[tuple[int, int], Vector]]:
    moves = lowering_of(multiplet.orbitals).J
    for two_j in levels:
        top = level_top(multiplet, two_j)
        for i, vector in enumerate(descend(moves, top, two_j if all_states else 0)):
            yield (two_j, two_j - 2 * i), vector
