"""Parent terms, as in 3d6.(5D).4s, and the runs of subshells that they belong to."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from irredls.engine.counting import counts_of
from irredls.planning import limits
from irredls.syntax.notes import Notes
from irredls.syntax.term import term_letter
from irredls.vocabulary.configuration import Configuration, Parent
from irredls.vocabulary.errors import InputError, quoted, shortened
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import TermSymbol

# Loose on purpose: whatever looks like a parent is then read by `_INSIDE`, or refused.
PARENT = re.compile(
    r"\(\s*(?:[a-z]\s*)?(?:\^\{?)?[0-9]+\}?\s*(?:<[0-9]+>|_\{?[0-9]\}?)?"
    r"(?:[A-Z]|\[[0-9]+\])(?:[^()]|\([0-9]+\))*\)"
)
_INSIDE = re.compile(
    r"(?P<prefix>[a-z])?(?P<multiplicity>[1-9][0-9]*)(?P<seniority><[0-9]+>|_[0-9])?"
    r"(?P<letter>[A-Z]|\[[0-9]+\])(?P<parity>[oe°*])?"
    r"(?:\((?P<bracketed>[0-9]+)\)|(?P<index>[0-9]+?)(?![0-9/]))?(?P<late_parity>[oe°*])?"
    r"(?P<j><[0-9]+(?:/2)?>|_[0-9]+(?:/2)?|[0-9]+/2)?(?P<last_parity>[oe°*])?"
)


class TypedParent(NamedTuple):
    stop: int  # the number of subshells before it
    text: str


def with_parents(
    configuration: Configuration, typed: Sequence[TypedParent], notes: Notes
) -> Configuration:
    """Give each parent its run: since the last parent, else all so far, else the longest."""
    for stop, text in typed:
        match = _INSIDE.fullmatch(re.sub(r"[\s^{}]", "", text[1:-1]))
        if not match:
            raise InputError(f"{quoted(text)} is not a parent term; write it like (5D) or (2D1)")
        if stop == 0:
            raise InputError(f"the parent {quoted(text)} must follow the subshells that have it")
        parent, j = _resolved(configuration, stop, match, notes)
        configuration = configuration._replace(parents=(*configuration.parents, parent))
        if j:
            configuration = _with_j(configuration, stop, j, notes)
    return configuration


def _with_j(configuration: Configuration, stop: int, j: str, notes: Notes) -> Configuration:
    """In pair coupling a parent with a J ends the core, or at the end is the outer part's."""
    if not notes.pair_coupling:
        notes.set_aside(j, "the J of a parent", "--coupling jK or J1J2 keeps it")
        return configuration
    two_j = int(2 * Fraction(j.strip("<>_")))
    if not any(subshell.is_open for subshell in configuration.subshells[stop:]):
        notes.outer_j = two_j
        return configuration
    if notes.core_j is not None:
        notes.set_aside(str(half(notes.core_j)), "the J of a part of the core")
    notes.core_j = two_j
    return configuration if notes.pair_coupling == "LK" else configuration._replace(outer=stop)


def _runs(configuration: Configuration, stop: int) -> Iterator[tuple[int, Configuration]]:
    """The runs that end at `stop` and cut no earlier parent's run, the likeliest first."""
    earlier = configuration.parents
    for start in dict.fromkeys(
        [earlier[-1].stop if earlier else 0, configuration.outer, *range(stop)]
    ):
        if start < stop and not any(p.start < start < p.stop for p in earlier):
            inside = tuple(
                p._replace(start=p.start - start, stop=p.stop - start)
                for p in earlier
                if p.start >= start
            )
            yield start, Configuration(configuration.subshells[start:stop], parents=inside)


def _resolved(
    configuration: Configuration, stop: int, match: re.Match[str], notes: Notes
) -> tuple[Parent, str]:
    """With its J as it was typed, if it has one."""
    term = TermSymbol(term_letter(match["letter"], "standard"), int(match["multiplicity"]) - 1)
    marks = match.group("parity", "late_parity", "last_parity")
    parities = {"even" if mark == "e" else "odd" for mark in marks if mark}
    for group, what in (
        ("prefix", "the letter that ranks a parent by energy"),
        ("seniority", "the seniority of a parent"),
    ):
        if match[group]:
            notes.set_aside(match[group], what)
    for start, run in _runs(configuration, stop):
        limits.check_counting([run._replace(parents=())])
        if parities <= {run.parity} and (repeats := counts_of(run).repeats(term)):
            repeat, j = _repeat(match, run, term, repeats, notes)
            return Parent(start, stop, term, repeat), match["j"] or j
    before = next(run for start, run in _runs(configuration, stop) if start == 0)
    symbol = " ".join([*sorted(parities), term.symbol()])
    ending = "" if stop == 1 else ", nor has any run of subshells that ends it"
    raise InputError(f"{shortened(str(before))} has no {symbol} term{ending}")


def _repeat(
    match: re.Match[str], run: Configuration, term: TermSymbol, repeats: int, notes: Notes
) -> tuple[int | None, str]:
    """A digit after the letter is the index, unless it can only be J."""
    if not (digits := match["bracketed"] or match["index"]):
        return None, ""
    index, symbol = int(digits), term.symbol()
    could_be_j = match["index"] and not match["j"] and 2 * index in term.two_j_values
    if could_be_j and (repeats == 1 or not 1 <= index <= repeats):
        return None, digits
    if not 1 <= index <= repeats:
        allowed = "1" if repeats == 1 else f"1 to {repeats}"
        raise InputError(f"{run} has no {symbol}{index}; the index of {symbol} is {allowed}")
    if could_be_j:
        notes.add(f"({symbol}{index}) is read as repeat {index}; for J, write ({symbol}_{index}).")
    return index if repeats > 1 else None, ""
