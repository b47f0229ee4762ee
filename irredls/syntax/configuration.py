"""Configurations as people type or paste them."""

import re

from irredls.data.ground_states import HEAVIEST_ATOM, ground_configuration, keeps_s_pair
from irredls.engine.counting import counts_of
from irredls.syntax.atoms import read_ion
from irredls.syntax.fillings import read_fillings
from irredls.syntax.labels import rewritten
from irredls.syntax.markup import plain
from irredls.syntax.notes import Notes
from irredls.syntax.parents import PARENT, TypedParent, with_parents
from irredls.syntax.relativistic import joined, read_stretch, runs_of, without_groups
from irredls.syntax.remarks import refuse_other_notations, without_remarks
from irredls.syntax.subshells import (
    FORMS,
    LETTER,
    TypedSubshell,
    numbered,
)
from irredls.syntax.term import parse_term
from irredls.vocabulary.configuration import NOBLE_GASES, Configuration, Subshell, core_subshells
from irredls.vocabulary.elements import ATOMIC_NUMBERS, Ion
from irredls.vocabulary.errors import InputError, quoted

_CORE = re.compile(r"\[\s*([A-Za-z]+)\s*\]")
_NEGATIVE = re.compile(rf"(?P<name>[0-9]*{LETTER}|[0-9]+)\s+-[0-9]+")
_BRACKETED_SUBSHELL = re.compile(r"\(([0-9]*[a-z])\)(?=\^|[0-9]+(?![0-9a-z]))")
_TRAILING_TERM = re.compile(r"(?P<before>.+?)[\s.,;]+(?P<term>(?:\^\{?)?[0-9]+\}?[A-Z][^\sA-Z()]*)")
# An ion before its configuration: with a colon, as in a heading, or with a charge or a spectrum.
_NAMED = re.compile(
    r"(?P<headed>[^:]+):\s*(?=\S)"
    r"|(?P<ion>[A-Z][a-z]?\s*(?:\^?\{?[0-9]*[-+]\}?|\s[CILVX]+)|[A-Z][a-z]?)\s+(?=\[|[0-9]+[a-z])"
)


def parse_configuration(text: str, notes: Notes | None = None) -> Configuration:
    """One configuration.

    >>> str(parse_configuration("[ar]3d104s")), str(parse_configuration("Fe III"))
    ('[Ar] 3d10 4s1', '[Ar] 3d6')
    """
    first, *others = parse_configurations(text, notes)
    if others:
        raise InputError(f"{quoted(text)} names several fillings; give one, such as '{first}'")
    return first


def parse_configurations(text: str, notes: Notes | None = None) -> list[Configuration]:
    """A configuration, or each filling of a range. How it was read is added to `notes`.

    >>> [str(configuration) for configuration in parse_configurations("f 1-3")]
    ['f1', 'f2', 'f3']
    """
    notes = notes or Notes()
    typed = _BRACKETED_SUBSHELL.sub(r" \1", rewritten(plain(text), notes)).strip()
    if ion := read_ion(typed, notes):
        return [_ground(ion, notes)]
    named = _NAMED.match(typed)
    if named and (ion := read_ion((named["headed"] or named["ion"]).strip(), notes, certain=True)):
        _refuse_trailing_term(typed)
        return [_of_ion(ion, _configuration(typed[named.end() :], text, notes))]
    _refuse_trailing_term(typed)
    _warn_of_term(typed, notes)
    refuse_other_notations(typed, text)
    if negative := _NEGATIVE.fullmatch(typed.lower()):
        empty = parse_configuration(f"{negative['name']} 0").subshells[0]
        raise InputError(
            f"the number of electrons cannot be negative; {empty.name} holds 0 to {empty.capacity}"
        )
    if not typed.lower().startswith("nl") and (found := read_fillings(typed.lower())):
        return found
    return [_configuration(typed, text, notes)]


def _warn_of_term(typed: str, notes: Notes) -> None:
    """With a capital, 4F and 3D1 are also how terms and levels are written."""
    if re.fullmatch("[1-9][0-9]?[A-Z]([0-9]{1,2})?", typed):
        notes.add(
            f"'{typed}' is read as the subshell {typed.lower()}, though it could be a term; "
            "a term is picked from its configuration with --term."
        )


def _ground(ion: Ion, notes: Notes) -> Configuration:
    configuration = ground_configuration(ion)
    if ion.charge < 0:
        neutral = Ion(ion.electrons).element
        given = f"the configuration of {neutral}, which has as many electrons"
        given = "a full outer s subshell" if keeps_s_pair(ion) else given
        notes.add(f"{ion} is given {given}; for an anion that is a rule of thumb.")
    return configuration


def _of_ion(ion: Ion, configuration: Configuration) -> Configuration:
    """Closed subshells may be left out, unless the configuration begins with a core."""
    electrons = sum(subshell.electrons for subshell in configuration.occupied)
    left_out = ion.electrons - electrons
    if left_out < 0 or left_out % 2 or (left_out and configuration.core):
        raise InputError(
            f"{ion} has {max(ion.electrons, 0)} electrons, which {configuration} cannot hold"
        )
    return configuration._replace(ion=ion)


def _configuration(typed: str, text: str, notes: Notes) -> Configuration:
    refuse_other_notations(typed, text)
    typed = without_groups(without_remarks(typed, notes), notes)
    core, subshells = None, []
    if named := _CORE.match(typed):
        core, beyond = _core(named[1])
        subshells, typed = list(map(TypedSubshell, beyond)), typed[named.end() :]
    parents = []
    stretches = PARENT.split(typed)
    for stretch, parent in zip(stretches, [*PARENT.findall(typed), None], strict=True):
        if lower_case := re.search(r"\([0-9]+[a-z][*°]?\)", stretch):
            raise InputError(
                f"{lower_case[0]} could be a subshell or a parent term; "
                f"write {lower_case[0][1:-1]} or {lower_case[0].upper()}"
            )
        subshells += read_stretch(stretch.lower(), text, notes)
        parents += [TypedParent(len(runs_of(subshells)), parent)] if parent else []
    if not subshells and not core:
        raise InputError(f"no configuration is given; {FORMS}")
    inner = core_subshells(core) if core else ()
    subshells, lower_j = joined(subshells, bool(parents), notes)
    configuration = Configuration(tuple(numbered(subshells, inner, notes)), core, lower_j=lower_j)
    _refuse_repeats(configuration)
    return with_parents(configuration, parents, notes)


def _core(name: str) -> tuple[str | None, tuple[Subshell, ...]]:
    """A noble gas, and the closed subshells beyond it in a core such as NIST's [Cd] and [Hg]."""
    if name.title() in NOBLE_GASES:
        return name.title(), ()
    if 0 < (number := ATOMIC_NUMBERS.get(name.lower(), 0)) <= HEAVIEST_ATOM:
        atom = ground_configuration(Ion(number))
        if not any(subshell.is_open for subshell in atom.subshells):
            return atom.core, atom.subshells
    raise InputError(
        f"{name.title()[:20]} is not a closed core; the cores are {', '.join(NOBLE_GASES)}, "
        "and other closed-shell atoms such as Cd and Hg"
    )


def _refuse_repeats(configuration: Configuration) -> None:
    core = {s.name for s in core_subshells(configuration.core)} if configuration.core else set()
    seen = set()
    for subshell in configuration.subshells:
        if subshell.name in core:
            raise InputError(f"{subshell.name} is already in the core [{configuration.core}]")
        if subshell.name in seen:
            raise InputError(f"{subshell.name} is named twice; give each subshell once")
        seen.add(subshell.name)
    for subshell in configuration.subshells:
        if subshell.principal and subshell.letter in seen:
            raise InputError(
                f"{subshell.letter} and {subshell.name} may be one subshell; "
                "give both a principal number"
            )


def _refuse_trailing_term(typed: str) -> None:
    """In '3d6 5D' and 'd2 3F' the capital marks a term, though 5d is a subshell too."""
    match = _TRAILING_TERM.fullmatch(typed)
    if not match or re.search("[0-9][A-Z]", PARENT.sub("", match["before"])):
        return
    try:
        [before] = parse_configurations(match["before"])
        choice = parse_term(match["term"], lsj="/" in match["term"] or "_" in match["term"])
    except ValueError:
        return
    counts, symbol = counts_of(before), re.sub(r"[\^{}]", "", match["term"])
    spins, (L, two_s) = range(counts.max_two_s, -1, -2), choice.term
    could_be_subshell = re.fullmatch("[0-9]+[A-Z][0-9^{}]*", match["term"]) and two_s + 1 > L
    if not could_be_subshell or before.ion:
        raise InputError(f"{symbol} is a term, not a subshell; pick it with --term {symbol}")
    if two_s in spins and counts.max_L >= L and choice.repeat is None:
        raise InputError(
            f"{symbol} could be a term or a subshell; write {symbol.lower()}1 for the subshell, "
            f"or pick the term with --term {symbol}"
        )
