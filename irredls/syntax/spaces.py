"""What `ci` mixes: a configuration or FAC's 1*2 2*2, with --with, --active and --excitations."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from irredls.basis.ci_space import CISpace
from irredls.syntax.configuration import parse_configuration
from irredls.syntax.notes import Notes
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.errors import InputError, quoted

_SHELL = re.compile(r"(?<![^\s.,])([0-9]{1,2})\*([0-9]{1,4})(?![^\s.,])")

_MOST_ADDED = 2_000

_Filling = dict[Subshell, int]  # by the empty subshell


class _Typed(NamedTuple):
    configuration: Configuration  # each shell is filled in order
    shells: list[list[Subshell]]  # those whose electrons may be anywhere in them

    @property
    def filling(self) -> _Filling:
        return {shell.holding(0): count for shell, count in self.configuration.filling.items()}


def _empty(subshell: Subshell) -> Subshell:
    return subshell._replace(electrons=0)


def _in_order(subshells: Iterable[Subshell]) -> list[Subshell]:
    return sorted(set(subshells), key=lambda subshell: subshell.shell)


def _typed(text: str, notes: Notes) -> _Typed:
    shells = []

    def filled(match: re.Match[str]) -> str:
        n, left = int(match[1]), int(match[2])
        if not n or left > 2 * n * n:
            raise InputError(f"the shell n = {n} holds at most {2 * n * n} electrons, not {left}")
        shells.append([Subshell(l, 0, n) for l in range(n)])
        counts = (min(4 * l + 2, max(0, left - 2 * l * l)) for l in range(n))
        return " ".join(
            str(Subshell(l, count, n)) for l, count in enumerate(counts) if count or not l
        )

    text = text.strip()  # Here a subshell has a principal number, so a capital alone is an atom.
    configuration = parse_configuration(
        f"{text} I" if re.fullmatch("[FHIKNOPSUVWY]", text) else _SHELL.sub(filled, text), notes
    )
    if configuration.parents or configuration.lower_j:
        raise InputError(
            f"ci mixes whole configurations; give {configuration._replace(parents=()).plain}"
        )
    if bare := [subshell.name for subshell in configuration.subshells if not subshell.principal]:
        raise InputError(f"{bare[0]} has no principal number, which ci needs; write it like 3d")
    return _Typed(configuration, shells)


def _completed(other: _Typed, reference: _Typed) -> _Filling:
    """It may leave out the reference's innermost closed subshells."""
    filling, full = other.filling, reference.filling
    named = {*map(_empty, other.configuration.subshells), *filling, *chain(*other.shells)}
    for subshell in _in_order(full.keys() - named):
        if sum(filling.values()) < sum(full.values()) and full[subshell] == subshell.capacity:
            filling[subshell] = subshell.capacity
    if sum(filling.values()) != sum(full.values()):
        raise InputError(
            f"{other.configuration} has {sum(other.filling.values())} electrons and "
            f"{reference.configuration} has {sum(full.values())}; ci needs the same number in each"
        )
    return filling


def _active(texts: Sequence[str]) -> list[Subshell]:
    found: list[Subshell] = []
    for word in re.findall(r"[^\s,;]+", " ".join(texts)):
        if not re.fullmatch(r"([0-9]+(?:[a-z]|\[[0-9]+\]))+", word.lower()):
            raise InputError(f"--active takes subshells such as 2s 2p, not {quoted(word)}")
        found += map(_empty, parse_configuration(word.lower()).subshells)
    return found


def _space(subshells: list[Subshell], filling: _Filling, shared: list[list[Subshell]]) -> CISpace:
    """Sets of subshells that share electrons are joined where they meet."""
    sets = [{subshell} for subshell in subshells]
    for joined in filter(None, map(set, shared)):
        sets = [group for group in sets if not group & joined] + [
            joined.union(*(group for group in sets if group & joined))
        ]
    groups = sorted(
        (
            tuple(sorted(map(subshells.index, group))),
            sum(filling.get(subshell, 0) for subshell in group),
        )
        for group in sets
    )
    return CISpace(
        tuple(subshells), tuple(filling.get(subshell, 0) for subshell in subshells), groups
    )


def read_space(
    text: str, others: Sequence[str], active: Sequence[str], excitations: int | None, notes: Notes
) -> tuple[Configuration, CISpace]:
    if excitations is not None and (not isinstance(excitations, int) or excitations < 0):
        raise InputError("--excitations must be a whole number from 0 up")
    reference, added = _typed(text, notes), [_typed(other, notes) for other in others]
    if not reference.filling:
        raise InputError(f"{reference.configuration} has no electron to mix")
    fillings, shared = (
        [_completed(other, reference) for other in added],
        [*reference.shells, _active(active)],
    )
    subshells = _in_order(
        chain(reference.filling, *fillings, *shared, *(shell for y in added for shell in y.shells))
    )
    listed = []
    for filling, typed in zip(fillings, added, strict=True):
        if (
            of_other := _space(subshells, filling, typed.shells)
        ).configuration_count() > _MOST_ADDED:
            raise InputError(f"--with adds at most {_MOST_ADDED:,} configurations; use --active")
        listed += of_other.occupations()
    space = _space(subshells, reference.filling, shared)
    return reference.configuration, space._replace(others=listed, excitations=excitations)
