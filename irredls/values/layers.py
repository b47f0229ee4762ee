"""The entries of a job in their layers: computed or preset, each file, and what was typed."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from irredls.operators.field import CrystalField
from irredls.operators.table import TENSOR_OF
from irredls.operators.tensor import Parameter
from irredls.values.assignment import matching
from irredls.values.computed import computed_values
from irredls.values.entries import Entry, Reader
from irredls.values.names import Name
from irredls.vocabulary.configuration import Configuration, Shell
from irredls.vocabulary.errors import InputError, Remark, quoted

Layers = list[list[Entry]]
UNSCALED = Remark("Measured Coulomb integrals are about 0.7 to 0.9 of these; see --scale.")


def _name_of(parameter: Parameter) -> Name:
    shells = tuple((str(shell.principal or ""), shell.letter) for shell in parameter.shells)
    return Name(parameter.letter, parameter.k, "^" if parameter.letter in "FG" else "", shells)


def computed_entries(
    reader: Reader, members: Sequence[Configuration], spelled: Callable[[Parameter], str]
) -> Iterator[Entry]:
    """--scale multiplies these, and then no value that was given."""
    method = reader.given.radial or ""
    for parameter, value in computed_values(members, method).items():
        name, number = _name_of(parameter), Fraction(repr(value))
        if TENSOR_OF[parameter.letter].is_scaled(parameter):
            number *= reader.scale
        unit = "cm-1" if name.is_energy else None
        yield Entry(spelled(parameter), name, number, unit, source=method, at=parameter.at)


def _is_replaced(computed: Entry, member: Configuration, given: Sequence[Parameter]) -> bool:
    """By a given parameter of another family, as Fᵏ by Racah's B and C."""
    for parameter in matching(member, "slater", computed.name):
        for other in given:
            is_other_family = other.letter in "ABCE" or other.reduced
            is_alike = other[:2] == parameter[:2] or len(set(other.shells)) == 1
            if (
                parameter.letter in "FG"
                and is_other_family
                and is_alike
                and other.shells == parameter.shells
            ):
                return True
    return False


def layers_of(member: Configuration, layers: Layers, reader: Reader) -> Layers:
    """What holds in one configuration. Within a layer, a value with an @ overrides one without."""
    holding = [
        [entry for entry in layer if entry.at == at] for layer in layers for at in ((), (member,))
    ]
    if reader.given.radial:
        names = [entry.name for layer in holding[2:] for entry in layer]
        given = [p for name in names for p in matching(member, reader.given.parameters, name)]
        holding[1] = [entry for entry in holding[1] if not _is_replaced(entry, member, given)]
    return holding


def with_its_shell(entry: Entry, members: Sequence[Configuration]) -> Entry:
    """A crystal field that names no subshell acts on the first configuration's open one, if there
    is just one and it fits; or else on the only open one of any configuration that it fits."""
    if entry.name.letter not in CrystalField.letters or entry.name.subshells or entry.at:
        return entry

    def fitting(among: Sequence[Configuration]) -> list[Shell]:
        found = (p.shells[0] for member in among for p in matching(member, "slater", entry.name))
        return sorted(set(found))

    shells = fitting(members[:1]) if len(members[0].active) == 1 else []
    shells = shells or fitting(members)
    if len(shells) != 1:
        names = " or ".join(f"{entry.text}({shell.name})" for shell in shells)
        cause = (
            f"could be {names}; name its subshell" if shells else "has no open subshell to act on"
        )
        raise InputError(f"{entry.place}{quoted(entry.text)} {cause}")
    where = ((str(shells[0].principal or ""), shells[0].letter),)
    leader = entry.leader and entry.leader._replace(subshells=entry.leader.subshells or where)
    return entry._replace(name=entry.name._replace(subshells=where), leader=leader)
