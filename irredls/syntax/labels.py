"""The labels of other programs, rewritten as configurations with parents."""

import re

from irredls.engine.counting import seniority_counts
from irredls.syntax.notes import Notes
from irredls.syntax.subshells import checked_subshell, momentum
from irredls.syntax.term import term_letter
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import TermSymbol

_GRASP = re.compile(
    r"(?P<n>[0-9]{1,9})(?P<letter>[a-z])(?:\( ?(?P<count>[0-9]{1,9})\))?"
    r"(?:(?P<term>[1-9][0-9]?[A-Z])(?P<v>[0-9]{1,2})?)?(?:_(?P<total>[1-9][0-9]?[A-Z]))?"
)
_FAC = re.compile(
    r"(?P<subshell>[0-9]{1,9}[a-z][-+](?P<count>[0-9]{1,9}))\((?P<inner>[0-9]{1,9})\)(?P<j>[0-9]{1,9})"
)
_HOLES = re.compile(r"(?<![A-Za-z])([0-9]{0,9})([spdfgh])\s*\^\{?-([0-9]{1,9})\}?")


def rewritten(typed: str, notes: Notes) -> str:
    """
    >>> rewritten("2s(2).2p(4)3P2_3P", Notes()), rewritten("3d9_2p^{-1}", Notes())
    ('2s2 2p4(3P(1))', '3d9 2p5 ')
    """
    words = typed.split(".")
    fac = [match for word in words if (match := _FAC.fullmatch(word))]
    if len(fac) == len(words):
        return _from_fac(fac, notes)
    grasp = [match for word in words if (match := _GRASP.fullmatch(word))]
    if len(grasp) == len(words) and any(
        match["total"] or (match["count"] and match["term"]) for match in grasp
    ):
        return _from_grasp(grasp, notes)
    if lone := re.fullmatch(r"([spfh])\^\{?-[0-9]{1,9}\}?", typed):
        notes.aside(
            f"'{typed}' is read as holes in a subshell; an anion begins with {lone[1].upper()}."
        )
    return _HOLES.sub(_filled, re.sub(r"(?<=[a-z0-9])_(?=[0-9]{1,9}[a-z])", " ", typed))


def _filled(holes: re.Match[str]) -> str:
    full = checked_subshell(holes[1], momentum(holes[2]), int(holes[3]))
    return f"{full.name}{full.capacity - full.electrons} "


def _from_fac(subshells: list[re.Match[str]], notes: Notes) -> str:
    """Each subshell has its doubled J in brackets, and after them that of all so far."""
    notes.two_j = int(subshells[-1]["j"])
    notes.add(f"As in FAC, the last number is twice the level's J, {half(notes.two_j)}.")
    if len(subshells) > 2 or (
        len(subshells) > 1 and any(subshell["count"] != "1" for subshell in subshells)
    ):
        notes.add("Set aside: the J of single subshells, and of the first few together.")
    return " ".join(word["subshell"] for word in subshells)


def _from_grasp(subshells: list[re.Match[str]], notes: Notes) -> str:
    """Each subshell has its own term and seniority, and after `_` the term of all so far."""
    words, open_ones = [], 0
    for word in subshells:
        subshell = checked_subshell(word["n"], momentum(word["letter"]), int(word["count"] or 1))
        symbol = word["term"] or (f"2{subshell.letter.upper()}" if subshell.unpaired == 1 else "")
        index = ""
        if word["v"]:
            term = TermSymbol(term_letter(symbol[-1], "standard"), int(symbol[:-1]) - 1)
            counts, v = seniority_counts(subshell, term), int(word["v"])
            if subshell.l > 2 and sum(counts.values()) > 1:
                notes.set_aside(word["v"], f"GRASP's number for the {symbol} of {subshell}")
            elif v in counts:
                index = f"({list(counts).index(v) + 1})"
            elif counts and subshell.l <= 2:
                raise InputError(f"{subshell} has no {symbol} of seniority {v}")
        open_ones += subshell.is_open
        parents = [symbol + index] if symbol and subshell.is_open else []
        if word["total"] and (word["total"] != symbol or open_ones > 1):
            parents.append(word["total"])
        words.append(str(subshell) + "".join(f"({parent})" for parent in parents))
    return " ".join(words)
