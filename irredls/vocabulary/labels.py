"""What tells the repeats of a term apart."""

from typing import NamedTuple

from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention, TermSymbol
from irredls.vocabulary.tree import Node


class Seniority(NamedTuple):
    """The seniority v and, in the f shell, Racah's W and U."""

    v: int
    W: tuple[int, ...] = ()
    U: tuple[int, ...] = ()

    def named(self) -> list[tuple[str, str]]:
        groups = [("W", self.W), ("U", self.U)]
        return [("v", str(self.v))] + [
            (name, f"({''.join(map(str, group))})") for name, group in groups if group
        ]


class Step(NamedTuple):
    """The term of one run of subshells. Only a single subshell's term has an index."""

    node: Node
    term: TermSymbol
    repeat: int = 1
    repeats: int = 1
    seniority: int | None = None  # of a relativistic subshell
    tied: bool = False  # whether v and J leave its index open

    def jj_named(self) -> list[tuple[str, str]]:
        facts = {
            "v": self.seniority,
            "J": half(self.term.two_s),
            "index": self.repeat if self.tied else None,
        }
        return [(name, str(value)) for name, value in facts.items() if value is not None]

    @property
    def shown_repeat(self) -> int | None:
        return self.repeat if self.repeats > 1 else None


class Genealogy(NamedTuple):
    """The term of each run, after those of its branches. The last is the total."""

    steps: tuple[Step, ...]

    @property
    def shown_steps(self) -> tuple[Step, ...]:
        """All but the total, which the symbol gives, unless it is the only one."""
        return self.steps[:-1] or self.steps


Labels = Seniority | Genealogy | None


def labels_text(labels: Labels, convention: Convention) -> str:
    """The `labels` column.

    >>> labels_text(Seniority(3, (2, 1, 0), (2, 1)), "standard")
    'v=3 W=(210) U=(21)'
    """
    if labels is None:
        return ""
    if isinstance(labels, Seniority):
        return " ".join(f"{name}={value}" for name, value in labels.named())
    return " ".join(step_text(step, convention) for step in labels.shown_steps)


def step_text(step: Step, convention: Convention, two_j: int | None = None) -> str:
    """Such as 3d3(2D2), or for a run of several subshells (4P)."""
    subshell = "" if step.node.branches else step.node.subshells[0]
    if step.node.relativistic:
        return f"{subshell}({' '.join(f'{name}={value}' for name, value in step.jj_named())})"
    level = "" if two_j is None else f"_{half(two_j)}"
    return f"{subshell}({step.term.symbol(convention)}{step.shown_repeat or ''}{level})"
