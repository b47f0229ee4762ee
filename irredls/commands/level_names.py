"""How the levels of one or several configurations, and their components, are written."""

from collections.abc import Iterable, Sequence
from functools import cache

from irredls.basis.coupling import term_labels
from irredls.basis.joint import distinguishing_subshells
from irredls.couplings.scheme import term_symbol
from irredls.hamiltonian.level import FreeLevel, SolvedLevel
from irredls.hamiltonian.problem import Problem
from irredls.output.notation import Notation
from irredls.planning.selection import Part, Repeat
from irredls.syntax.several import short_name
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.labels import Genealogy, Step
from irredls.vocabulary.term import Convention


def level_symbol(notation: Notation, level: SolvedLevel[Repeat]) -> str:
    """A level goes by the name of its leading component."""
    return notation.primed(term_symbol(notation, *level.leading, level.two_j), level.primes)


def symmetry_symbol(notation: Notation, problem: Problem, level: SolvedLevel[FreeLevel]) -> str:
    """With g or u, if the site has a centre of inversion."""
    has_inversion = problem.has_inversion(problem.job_of(level.configuration))
    return notation.cubic(level.symmetry, level.configuration.parity if has_inversion else None)


@cache
def _genealogies(part: Part, convention: Convention) -> dict[int, Sequence[Step]]:
    labels = term_labels(part.tree, part.term, convention) if part.tree.branches else ()
    return {index: label.shown_steps for index, label in labels if isinstance(label, Genealogy)}


class MixedNames:
    """Among several configurations a component has its subshells and parents, as NIST's have."""

    def __init__(self, members: Sequence[Configuration]) -> None:
        self._members = members
        self.short = {member: short_name(member, members) for member in members}

    def composition(
        self, components: Iterable[tuple[Configuration, str, float]], main: Configuration
    ) -> str:
        """For CSV. A component from another configuration than the level's `main` one names it."""
        return " + ".join(
            f"{weight:.2f} {name}"
            if member == main
            else f"{weight:.2f} {self.short[member]} {name}"
            for member, name, weight in components
        )

    def component(self, notation: Notation, multiplet: Repeat, two_j: int | None = None) -> str:
        """Such as 3d⁵(⁴G) 4s ⁵G. A parent that could be no other is left out."""
        part, number = multiplet
        steps = () if part.pair else _genealogies(part, notation.convention).get(number, ())
        words = []
        for subshell in distinguishing_subshells(part.configuration, self._members):
            words.append(
                notation.subshell_name(subshell)
                if subshell.electrons == 1
                else notation.subshell(subshell)
            )
            for step in steps:
                if step.node.subshells[-1] == subshell and (
                    step.node.branches or subshell.unpaired > 1
                ):
                    words[-1] += (
                        f"({notation.term(step.term, step.node.parity)}{step.shown_repeat or ''})"
                    )
        if steps:
            symbol = notation.term(part.term, part.configuration.parity, two_j=two_j)
        else:
            symbol = term_symbol(notation, part, number, two_j)
        return notation.space.join([*words, symbol])
