"""The two configurations of a transition array."""

from irredls.vocabulary.configuration import Configuration, core_subshells
from irredls.vocabulary.errors import InputError


def completed(other: Configuration, first: Configuration) -> Configuration:
    """With those of the first one's innermost closed subshells that it leaves out."""
    if first.ion and other.ion and first.ion != other.ion:
        raise InputError(f"{first.ion} and {other.ion} are two ions; a line stays within one")
    named = {subshell._replace(electrons=0) for subshell in other.subshells + other.occupied}
    wanted, typed = (sum(side.filling.values()) for side in (first, other))
    added, electrons = [], typed
    for subshell in sorted(first.occupied, key=lambda subshell: subshell.shell):
        is_left_out = not subshell.is_open and subshell._replace(electrons=0) not in named
        if is_left_out and electrons < wanted:
            added.append(subshell)
            electrons += subshell.electrons
    if electrons != wanted:
        raise InputError(
            f"{other} has {typed} electrons and {first} has {wanted}; "
            "a line needs the same number in each"
        )
    core = other.core
    if first.core and not core and set(core_subshells(first.core)) <= set(added):
        core = first.core
        added = [subshell for subshell in added if subshell not in core_subshells(core)]
    parents = tuple(
        parent._replace(start=parent.start + len(added), stop=parent.stop + len(added))
        for parent in other.parents
    )
    outer = other.outer + len(added) if other.outer else 0
    return Configuration((*added, *other.subshells), core, parents, first.ion, outer=outer)


def in_order(configuration: Configuration) -> Configuration:
    """As `ci` orders subshells, unless parents or the lack of an n tie them to their places."""
    subshells = configuration.subshells
    if configuration.parents or not all(subshell.principal for subshell in subshells):
        return configuration
    return configuration._replace(
        subshells=tuple(sorted(subshells, key=lambda subshell: subshell.shell))
    )
