"""Subshells with a j: 2p-2 2p+1, GRASP's 2p-2 2p1, NIST's 2p2<1/2>.2p<3/2>, and (2p_{1/2})^{2}."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from irredls.syntax.notes import Notes
from irredls.syntax.parents import PARENT
from irredls.syntax.subshells import (
    LETTER,
    TypedSubshell,
    checked_subshell,
    momentum,
    read_subshells,
)
from irredls.vocabulary.errors import InputError, quoted

# In a run such as 2s22p-2, a principal number has one digit.
_NAME = rf"(?P<principal>(?<![0-9a-z])[0-9]*|[0-9])(?P<letter>{LETTER})"
_COUNT = (
    r"(?:\s*\^?\{(?P<braced>[0-9]+)\}|\s*\(\s*(?P<bracketed>[0-9]+)\s*(?:,\s*[ic*]\s*)?\)"
    rf"|(?:\^|\s+(?=[0-9]+(?![0-9a-z])))?(?P<count>[0-9]*?)(?=[0-9]{LETTER}|(?![0-9])))"
)
_FORMS = [
    re.compile(_NAME + r"(?P<count>[0-9]*)\.?<(?P<j>[0-9]+(?:/2)?)>"),
    re.compile(r"(?P<open>\()?" + _NAME + r"_?\{?(?P<j>[0-9]+/2)\}?(?(open)\))" + _COUNT),
    re.compile(r"(?<!\((?=n[-+]))" + _NAME + r"(?P<sign>[-+*])" + _COUNT),
]
_LOOSE_J = re.compile(r"<[0-9]+(?:/2)?>")
_GROUP = re.compile(r"\(([0-9]+[a-z][^()]*)\)")


def without_groups(typed: str, notes: Notes) -> str:
    """NIST brackets the relativistic subshells that couple first."""

    def opened(group: re.Match[str]) -> str:
        if PARENT.fullmatch(group[0]) or not ("<" in typed and re.search("[.<]", group[1])):
            return group[0]
        notes.add("Set aside: the brackets around subshells, which couple from left to right here.")
        return f" {group[1]} "

    return _GROUP.sub(opened, typed)


def read_stretch(lowered: str, text: str, notes: Notes) -> Iterator[TypedSubshell]:
    """The subshells of a stretch of `text`, with or without a j."""
    while found := [match for form in _FORMS if (match := form.search(lowered))]:
        first = min(found, key=re.Match.start)
        yield from _unmarked(lowered[: first.start()], text, notes)
        yield _marked(first, text, notes)
        lowered = lowered[first.end() :]
    yield from _unmarked(lowered, text, notes)


def _unmarked(lowered: str, text: str, notes: Notes) -> Iterator[TypedSubshell]:
    for j in _LOOSE_J.findall(lowered):
        notes.set_aside(j, "the J of the subshells before it")
    return read_subshells(_LOOSE_J.sub(" ", lowered), text, notes)


def _marked(match: re.Match[str], text: str, notes: Notes) -> TypedSubshell:
    groups = match.groupdict()
    count = groups["count"] or groups.get("braced") or groups.get("bracketed")
    l, sign, j = momentum(match["letter"]), groups.get("sign"), groups.get("j")
    if sign == "-" and not count and match.string[match.end() :][:1].isdigit():
        raise InputError(
            f"the dash in {quoted(text)} could mean j = l - 1/2 or only separate subshells; "
            f"write {match[0]}1 or {match[0][:-1]}1, and then a space"
        )
    subshell = checked_subshell(match["principal"], l, int(count or 1))
    two_j = 2 * l + (1 if sign == "+" else -1)
    if j:
        two_j = int(j[:-2]) if j.endswith("/2") else 2 * int(j)
    fits = abs(two_j - 2 * l) == 1 and subshell.electrons <= two_j + 1
    if not fits and match[0].endswith(">"):
        notes.set_aside(f"<{j}>", "the J of a subshell")
        return TypedSubshell(subshell, j_mark="J")
    if two_j < 0 or abs(two_j - 2 * l) != 1:
        allowed = f"{2 * l - 1}/2 or {2 * l + 1}/2" if l else "1/2, and no sign"
        raise InputError(
            f"{quoted(match[0])} is not a subshell: {subshell.letter} has j = {allowed}"
        )
    split = subshell._replace(two_j=two_j)
    if not fits:
        raise InputError(
            f"{split.name} holds at most {split.capacity} electrons, not {split.electrons}"
        )
    return TypedSubshell(split, j_mark="-" if sign == "*" else sign or "j")


def runs_of(typed: Sequence[TypedSubshell]) -> list[list[TypedSubshell]]:
    """Each subshell nl: alone, or as its two j side by side."""
    runs = []
    for _, alike in groupby(typed, lambda item: (item.subshell.principal, item.subshell.l)):
        run = list(alike)
        runs += (
            [run]
            if len(run) == 2 and any(item.j_mark for item in run)
            else [[member] for member in run]
        )
    return runs


def joined(
    typed: Sequence[TypedSubshell], has_parents: bool, notes: Notes
) -> tuple[list[TypedSubshell], tuple[int, ...]]:
    """The subshells nl, and if all have their j, the electrons of each with j = l − ½."""
    marks = {item.j_mark for item in typed} - {""}
    if not marks:
        return list(typed), ()
    runs = runs_of(typed)
    lower = [_lower_j(run, marks, notes) for run in runs]
    subshells = []
    for first, *others in runs:
        electrons = sum(item.subshell.electrons for item in (first, *others))
        checked_subshell(None, first.subshell.l, electrons)
        subshells.append(
            TypedSubshell(first.subshell._replace(electrons=electrons, two_j=None), first.any_n)
        )
    known = [count for count in lower if count is not None]
    is_split = any(item.subshell.j_sign for item in typed)
    if marks == {"-"} and all(len(run) == 1 for run in runs):
        marked = next(item.subshell for item in typed if item.j_mark)
        hole = f"{marked._replace(two_j=None).name}^-{marked.electrons}"
        notes.aside(f"{marked} is read as relativistic, with j = l - 1/2; for holes, write {hole}.")
    if is_split and len(known) == len(lower) and not has_parents:
        return subshells, tuple(known)
    if marks & set("+-") and not has_parents and len(known) < len(lower):
        name = subshells[lower.index(None)].subshell.name
        raise InputError(
            f"{name} has no j, though other subshells have; "
            f"write {name}- and {name}+, or leave all signs out"
        )
    if marks != {"J"}:
        notes.add("The j of single subshells is set aside, and the label is read in LS coupling.")
    return subshells, ()


def _lower_j(run: Sequence[TypedSubshell], marks: set[str], notes: Notes) -> int | None:
    counts: dict[str, int] = {}
    for subshell, _, mark in run:
        sign = subshell.j_sign
        if not subshell.two_j:
            if not subshell.l or not subshell.is_open:
                return 2 * subshell.l if subshell.electrons else 0
            # GRASP writes no sign for j = l + ½.
            if mark or "-" not in marks or "+" in marks or subshell.electrons > 2 * subshell.l + 2:
                return None
            sign = "+"
            if len(run) == 1:
                notes.add(
                    f"{subshell} is read as {subshell.name}+{subshell.electrons}, as in GRASP."
                )
        if sign in counts:
            raise InputError(f"{subshell.name} is named twice; give each subshell once")
        counts[sign] = subshell.electrons
    return counts.get("-", 0)
