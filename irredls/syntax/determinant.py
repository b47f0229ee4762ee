"""A determinant as people type it: "d2+ d-1-", "2↑ -1↓" or (2⁺, −1⁻)."""

import re
from itertools import combinations

from irredls.basis.microstates import TypedDeterminant
from irredls.syntax.markup import plain
from irredls.syntax.subshells import LETTER
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import orbitals_of
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.frames import as_real, orbital_name, real_label, real_ms

_ORBITAL = re.compile(rf"(?P<name>[0-9]{{0,9}}{LETTER})?(?P<m>[-+]?[0-9]{{1,9}})?(?P<spin>[-+])")
_REAL_ORBITAL = re.compile(
    r"(?P<name>[0-9]{0,9}[a-w])?(?P<m>[xyz][xyz2]*|[0-9]{1,9}[cs]?)?(?P<spin>[-+])"
)
_SPINS = str.maketrans({"↑": "+ ", "↓": "- ", "α": "+ ", "β": "- "})


def parse_determinant(text: str, configuration: Configuration) -> TypedDeterminant:
    """Closed subshells may be listed too, but only whole."""
    bare = re.sub(r"[\^_{}]", "", plain(text).lower()).translate(_SPINS).replace("x2-y2", "x2y2")
    words = re.sub(r"[|⟩>(),;]", " ", bare).split()
    active = configuration.active
    subshells = (*(inner for inner in configuration.occupied if inner not in active), *active)
    if any(_REAL_ORBITAL.fullmatch(word) and not _ORBITAL.fullmatch(word) for word in words):
        subshells, active = as_real(subshells), as_real(active)
    listed = [_spin_orbital(word, subshells, active) for word in words]
    if len(set(listed)) < len(listed):
        twice = next(
            word for word, electron in zip(words, listed, strict=True) if listed.count(electron) > 1
        )
        raise InputError(f"{quoted(twice)} is there twice, which the Pauli principle forbids")
    for shell, subshell in enumerate(subshells):
        count = sum(electron[0] == shell for electron in listed)
        if count != subshell.electrons and (count or subshell in active):
            raise InputError(
                f"the determinant has {subshell.name}{count}, but {configuration} has {subshell}"
            )
    orbitals, closed = orbitals_of(subshells), len(subshells) - len(active)
    places = [orbitals.bit(*electron) for electron in listed]
    swaps = sum(a < b for a, b in combinations(places, 2))
    open_orbitals = orbitals_of(active)
    kept = sum(
        1 << open_orbitals.bit(shell - closed, m, up) for shell, m, up in listed if shell >= closed
    )
    if active[0].real:  # There the closed spin-down orbitals stand behind the open spin-up ones.
        closed_down = sum(shell < closed and not up for shell, _, up in listed)
        swaps += closed_down * sum(shell >= closed and up for shell, _, up in listed)
    typed = [(subshells[orbitals.at[bit].shell], orbitals.at[bit]) for bit in places]
    return TypedDeterminant(typed, kept, -1 if swaps % 2 else 1)


def _spin_orbital(
    word: str, subshells: tuple[Subshell, ...], active: tuple[Subshell, ...]
) -> tuple[int, int, bool]:
    example = orbital_name(active[0], active[0].l, up=True)
    match = (_REAL_ORBITAL if active[0].real else _ORBITAL).fullmatch(word)
    if not match:
        raise InputError(
            f"{quoted(word)} is not a spin-orbital; "
            f"write the orbital and then the spin, as in {example}"
        )
    name = match["name"]
    named = [subshell for subshell in subshells if subshell.name == name]
    named = named or [subshell for subshell in active if name in (None, subshell.letter)]
    if len(named) != 1:
        names = " or ".join(subshell.name for subshell in named or active)
        raise InputError(f"{quoted(word)} must name its subshell, {names}, as in {example}")
    [subshell] = named
    if subshell.real:
        labels = {real_label(subshell.l, m): m for m in real_ms(subshell.l)}
        label = match["m"] or ""
        if label not in labels:
            raise InputError(f"{quoted(word)} is none of {subshell.name}'s {' '.join(labels)}")
        return subshells.index(subshell), labels[label], match["spin"] == "+"
    if (subshell.l and not match["m"]) or abs(int(match["m"] or 0)) > subshell.l:
        raise InputError(f"{quoted(word)} needs an m from {-subshell.l} to {subshell.l}")
    return subshells.index(subshell), int(match["m"] or 0), match["spin"] == "+"
