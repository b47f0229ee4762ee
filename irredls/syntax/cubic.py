"""The labels of point groups, and strong-field configurations such as t2g3 eg1."""

import re

from irredls.basis.cubic import GROUPS
from irredls.basis.point_groups import group_named
from irredls.syntax.markup import plain
from irredls.vocabulary.errors import InputError

_ORBITALS = re.compile(r"(t2g|eg|t2|e)([0-9]{0,3})")


def read_symmetry(text: str, group: str | None = None) -> str | None:
    """
    >>> read_symmetry("⁴T₂g"), read_symmetry("Γ₈"), read_symmetry("4F")
    ('4T2', 'G8', None)
    >>> read_symmetry("³B₁g", "D4h"), read_symmetry("E_{3/2}", "S4"), read_symmetry("A2″", "D3h")
    ('3B1', 'E3/2', "A2''")
    """
    if group and group_named(group) not in GROUPS:
        text = plain(text.replace("″", "''").replace("′", "'"), keep_primes=True)
        bare = re.sub(r"[\s^_{}\\]", "", text.replace(r"\prime", "'")).upper()
        match = re.fullmatch(
            r"([0-9]{0,4}(?:[AB][123]?|E[0-9]{0,3}(?:/2)?))(?:[GU]|('{0,2}))", bare
        )
        return match[1] + (match[2] or "") if match else None
    bare = re.sub(r"[\s^_{}\\]", "", plain(text)).upper()
    match = re.fullmatch(r"([0-9]{1,4}(?:[AT][12]|E))[GU]?|(?:G|Γ|GAMMA)([1-8])[-+GU]?", bare)
    return match[1] or f"G{match[2]}" if match else None


def read_strong_field(text: str, tetrahedral: bool) -> tuple[int, int, str] | None:
    """The numbers of t₂ and e electrons, and the group whose names they have.

    >>> read_strong_field("(t₂g)³(eg)¹", False), read_strong_field("e2 t2^3", False)
    ((3, 1, 'Oh'), (3, 2, 'Td'))
    """
    bare = re.sub(r"[\s^_{}().,]", "", plain(text).lower())
    found = _ORBITALS.findall(bare)
    names = {name for name, _ in found}
    # Alone, t2 is two electrons with l = 14.
    if not found or _ORBITALS.sub("", bare) or (names == {"t2"} and not tetrahedral):
        return None
    counts = {"t": 0, "e": 0}
    for name, count in found:
        counts[name[0]] += int(count or 1)
        if counts[name[0]] > (most := 6 if name[0] == "t" else 4):
            raise InputError(f"{name} holds at most {most} electrons, not {counts[name[0]]}")
    return counts["t"], counts["e"], "Oh" if names & {"t2g", "eg"} else "Td"
