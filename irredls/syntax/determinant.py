"""A determinant as people type it: "d2+ d-1-", "2↑ -1↓" or (2⁺, −1⁻)."""

import re
from itertools import combinations

from irredls.basis.microstates import TypedDeterminant
from irredls.syntax.markup import plain
from irredls.syntax.subshells import LETTER
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import orbitals_of
from irredls.vocabulary.errors import InputError, quoted

_ORBITAL = re.compile(rf"(?P<name>[0-9]{{0,9}}{LETTER})?(?P<m>[-+]?[0-9]{{1,9}})?(?P<spin>[-+])")
_SPINS = str.maketrans({"↑": "+ ", "↓": "- ", "α": "+ ", "β": "- "})


def parse_determinant(text: str, configuration: Configuration) -> TypedDeterminant:
    """Closed subshells may be listed too, but only whole."""
    bare = re.sub(r"[\^_{}]", "", plain(text).lower()).translate(_SPINS)
    words = re.sub(r"[|⟩>(),;]", " ", bare).split()
    active = configuration.active
    subshells = (*(each for each in configuration.occupied if each not in active), *active)
    listed = [_spin_orbital(word, subshells, active) for word in words]
    if len(set(listed)) < len(listed):
        twice = next(word for word, own in zip(words, listed, strict=True) if listed.count(own) > 1)
        raise InputError(f"{quoted(twice)} is there twice, which the Pauli principle forbids")
    for shell, subshell in enumerate(subshells):
        count = sum(own[0] == shell for own in listed)
        if count != subshell.electrons and (count or subshell in active):
            raise InputError(
                f"the determinant has {subshell.name}{count}, but {configuration} has {subshell}"
            )
    orbitals, closed = orbitals_of(subshells), len(subshells) - len(active)
    places = [orbitals.bit(*own) for own in listed]
    swaps = sum(a < b for a, b in combinations(places, 2))
    kept = sum(1 << bit for bit, own in zip(places, listed, strict=True) if own[0] >= closed)
    typed = [(subshells[orbitals.at[bit].shell], orbitals.at[bit]) for bit in places]
    return TypedDeterminant(typed, kept, -1 if swaps % 2 else 1)


def _spin_orbital(
    word: str, subshells: tuple[Subshell, ...], active: tuple[Subshell, ...]
) -> tuple[int, int, bool]:
    example = f"{active[0].name}{active[0].l}+"
    match = _ORBITAL.fullmatch(word)
    if not match:
        raise InputError(
            f"{quoted(word)} is not a spin-orbital; write m and then the spin, as in {example}"
        )
    name = match["name"]
    named = [each for each in subshells if each.name == name]
    named = named or [each for each in active if name in (None, each.letter)]
    if len(named) != 1:
        names = " or ".join(each.name for each in named or active)
        raise InputError(f"{quoted(word)} must name its subshell, {names}, as in {example}")
    [subshell] = named
    if (subshell.l and not match["m"]) or abs(int(match["m"] or 0)) > subshell.l:
        raise InputError(f"{quoted(word)} needs an m from {-subshell.l} to {subshell.l}")
    return subshells.index(subshell), int(match["m"] or 0), match["spin"] == "+"
