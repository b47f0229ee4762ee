"""What tells the repeats of a term apart."""

from typing import NamedTuple

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.term import Convention, Term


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


class Parent(NamedTuple):
    """One step of a genealogy: a subshell's term, and the total once it is coupled on."""

    subshell: Subshell
    term: Term
    repeat: int
    repeats: int
    total: Term


class Genealogy(NamedTuple):
    parents: tuple[Parent, ...]

    def steps(self) -> list[tuple[Parent, Term | None]]:
        """Each parent with its intermediate term. The first and the last total say nothing new."""
        last = len(self.parents) - 1
        return [(p, p.total if 0 < i < last else None) for i, p in enumerate(self.parents)]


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
    words = []
    for parent, intermediate in labels.steps():
        repeat = parent.repeat if parent.repeats > 1 else ""
        words.append(f"{parent.subshell}({parent.term.symbol(convention)}{repeat})")
        if intermediate is not None:
            words.append(f"({intermediate.symbol(convention)})")
    return " ".join(words)
