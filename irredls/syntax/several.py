"""The configurations of one job, with the closed subshells that were left out."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from irredls.basis.joint import distinguishing_subshells
from irredls.data.ground_states import ground_configuration
from irredls.operators.tensor import Parameter
from irredls.syntax.configuration import parse_configuration
from irredls.syntax.notes import Notes
from irredls.vocabulary.configuration import Configuration, Shell, Subshell, core_subshells
from irredls.vocabulary.elements import Ion
from irredls.vocabulary.errors import InputError


def _left_out(
    configuration: Configuration, closed: Iterable[Subshell], wanted: int
) -> list[Subshell] | None:
    """The closed subshells that it does not name, innermost first, if they come out even."""
    named = {subshell.shell for subshell in configuration.subshells + configuration.occupied}
    added, electrons = [], sum(configuration.filling.values())
    for subshell in sorted(closed, key=lambda subshell: subshell.shell):
        if not subshell.is_open and subshell.shell not in named and electrons < wanted:
            added.append(subshell)
            electrons += subshell.electrons
    return added if electrons == wanted else None


def every_electron(configuration: Configuration, ion: Ion) -> dict[Shell, int]:
    """Those that are not typed fill the closed subshells of the ion's ground configuration."""
    typed = sum(configuration.filling.values())
    if typed == ion.electrons:
        return configuration.filling
    added = _left_out(configuration, ground_configuration(ion).occupied, ion.electrons)
    if added is None:
        raise InputError(
            f"{ion} has {ion.electrons} electrons, and closed subshells cannot make up the "
            f"{typed} of {configuration} to that; type them all"
        )
    return dict(sorted((configuration.filling | Configuration(tuple(added)).filling).items()))


def _with_inner(
    configuration: Configuration, added: Sequence[Subshell], first: Configuration
) -> Configuration:
    core = configuration.core
    if first.core and not core and set(core_subshells(first.core)) <= set(added):
        core = first.core
        added = [subshell for subshell in added if subshell not in core_subshells(core)]
    parents = tuple(
        parent._replace(start=parent.start + len(added), stop=parent.stop + len(added))
        for parent in configuration.parents
    )
    outer = configuration.outer + len(added) if configuration.outer else 0
    return Configuration((*added, *configuration.subshells), core, parents, first.ion, outer=outer)


def completed(first: Configuration, others: Sequence[Configuration]) -> list[Configuration]:
    """All with as many electrons. The others take the first one's inner closed subshells; and if
    that will not do, each takes those of the ion that another one opens."""
    for other in others:
        if first.ion and other.ion and first.ion != other.ion:
            raise InputError(f"{first.ion} and {other.ion} are two ions; give one")
    wanted = sum(first.filling.values())
    inner = [_left_out(other, first.occupied, wanted) for other in others]
    if None not in inner:
        return [
            first,
            *(_with_inner(o, added or (), first) for o, added in zip(others, inner, strict=True)),
        ]
    other = others[inner.index(None)]
    with suppress(InputError):
        if first.ion and all(shell.principal for c in (first, *others) for shell in c.filling):
            fillings = [every_electron(member, first.ion) for member in (first, *others)]
            typed = set[Shell]().union(*(member.filling for member in (first, *others)))
            named = {
                s for f in fillings for s in f if s in typed or any(s not in g for g in fillings)
            }
            return [
                _with_inner(
                    member,
                    [
                        s.holding(n)
                        for s, n in filling.items()
                        if s in named - member.filling.keys()
                    ],
                    first,
                )
                for member, filling in zip((first, *others), fillings, strict=True)
            ]
    raise InputError(
        f"{other} has {sum(other.filling.values())} electrons and {first} has {wanted}; "
        "each needs the same number"
    )


def in_order(configuration: Configuration) -> Configuration:
    """As `ci` orders subshells, unless parents or the lack of an n tie them to their places."""
    subshells = configuration.subshells
    if configuration.parents or not all(subshell.principal for subshell in subshells):
        return configuration
    return configuration._replace(subshells=tuple(sorted(subshells, key=lambda s: s.shell)))


def refuse_twins(members: Sequence[Configuration]) -> None:
    for position, member in enumerate(members):
        if any(member.filling == earlier.filling for earlier in members[:position]):
            raise InputError(f"{member._replace(parents=())} is given twice")


def short_name(configuration: Configuration, members: Sequence[Configuration]) -> str:
    """As it follows an @: without the subshells that are closed in all.

    >>> members = list(map(parse_configuration, ["1s2 2s2 2p2", "1s2 2s 2p3"]))
    >>> [short_name(member, members) for member in members]
    ['2s2.2p2', '2s.2p3']
    """
    shown = distinguishing_subshells(configuration, members)
    return ".".join(s.name if s.electrons == 1 and s.principal else str(s) for s in shown)


def after_name(at: Sequence[Configuration], members: Sequence[Configuration]) -> str:
    """The @ of each configuration that a value belongs to. One that stands alone needs none."""
    return "".join(f"@{short_name(member, members)}" for member in at) if members[1:] else ""


def full_name(parameter: Parameter, members: Sequence[Configuration]) -> str:
    """Such as F2(3d,3d)@3d5.4s."""
    name = str(parameter) if parameter.shells else parameter.short_name
    return name + after_name(parameter.at, members)


def meant_by(text: str, members: Sequence[Configuration]) -> Configuration | None:
    """The one that an @ names. What it leaves out is closed, and innermost."""
    named = parse_configuration(text, Notes())

    def fits(member: Configuration) -> bool:
        opened = [subshell for subshell in member.subshells if subshell.is_open]
        if not all(s.principal for s in (*opened, *named.subshells)):
            return sorted(s[:2] for s in named.active) == sorted(s[:2] for s in member.active)
        has_its_own = all(named.filling.get(s.shell) == s.electrons for s in opened)
        # A job may have left out more closed subshells than the name has.
        known = set[Shell]().union(*(other.filling for other in members))
        return has_its_own and all(
            member.filling.get(s.shell, 0) == s.electrons or not (s.is_open or s.shell in known)
            for s in named.subshells + named.occupied
        )

    return min(filter(fits, members), key=lambda m: sorted(m.filling, reverse=True), default=None)
