"""The parameters that `--vary` names."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from irredls.operators.field import CrystalField
from irredls.operators.table import TENSOR_OF
from irredls.operators.tensor import Parameter
from irredls.syntax.markup import plain
from irredls.syntax.several import meant_by, short_name
from irredls.values.assignment import Setting, has_effect, known
from irredls.values.entries import Entry
from irredls.values.joint import means
from irredls.values.values import Values
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted


class Moved(NamedTuple):
    """One real value that a fit moves."""

    setting: Setting
    part: complex = 1  # or 1j, for the imaginary part of a complex value

    @property
    def start(self) -> float:
        return (complex(self.setting.value) / self.part).real

    @property
    def is_imaginary(self) -> bool:
        return self.part == 1j or self.setting.entry.name.imaginary


class Unknown(NamedTuple):
    """One number of a fit. It is the first of some values, which keep their ratios to it; or if all
    start from zero, which stay equal."""

    values: tuple[Moved, ...]

    @property
    def start(self) -> float:
        return next((moved.start for moved in self.values if moved.start), 0.0)

    def ratios(self) -> list[tuple[Moved, float]]:
        return [(moved, moved.start / self.start if self.start else 1.0) for moved in self.values]


def names_in(texts: Sequence[str]) -> list[str]:
    """
    >>> names_in(["F2(3p, 4p), G0 B4,3", "zeta"])
    ['F2(3p, 4p)', 'G0', 'B4,3', 'zeta']
    """
    word = r"(?:[^\s,;()]|\([^()]*\)|(?<=[0-9]),(?=-?[0-9](?![0-9]*D)))+"
    return [name for text in texts for name in re.findall(word, plain(text, keep_primes=True))]


def usual_names(values: Values) -> list[str]:
    """Eav, and the short name of each Coulomb integral and ζ that has a value."""
    names = [
        setting.parameter.short_name
        for member, settings in values.settings.items()
        for setting in settings
        if setting.parameter.letter in ("F", "G", "B", "C", "E", "zeta", "lambda")
        and has_effect(member, setting.parameter)
        and not setting.leader
    ]
    if values.members:  # Only several configurations have mean energies to fit.
        names.insert(0, "Eav")
    return list(dict.fromkeys(names))


class _Named:
    """A name of --vary, with the configurations after its @."""

    def __init__(self, values: Values, text: str) -> None:
        self.text, self._values = text, values
        self.bare, *places = text.split("@")
        self.is_each, members = places == ["each"], list(values.settings)
        self.at = [] if self.is_each else [self._member(place, members) for place in places]
        self.members = self.at or members

    def _member(self, text: str, members: Sequence[Configuration]) -> Configuration:
        if member := meant_by(text, members):
            return member
        raise InputError(f"--vary: {quoted(self.text)} names none of the configurations")

    @cached_property
    def _entry(self) -> Entry:
        name = self._values.reader.name(self.bare, "--vary: ")
        return Entry(self.bare, name, Fraction(0), at=tuple(self.at))

    @property
    def is_joint(self) -> bool:
        """Whether it names what only several configurations have."""
        if self.bare in ("field", "interaction"):
            return self.bare == "interaction"
        return self._entry.name.letter in ("Eav", "R") or len(self.at) > 1

    def parameters(self) -> list[tuple[Configuration, Parameter]]:
        """Those within configurations that it could set."""
        values = self._values
        found = [
            (member, parameter)
            for member in self.members
            for parameter in values.assignments[member].meant(self._entry.name)
        ]
        if not found:
            advice = known(self.members[0], values.given.parameters)
            raise InputError(f"--vary: {self.members[0]} has no {quoted(self.bare)}; {advice}")
        return [pair for pair in found if has_effect(*pair)] or found[:1]

    def given(self) -> list[Moved]:
        """Of its `parameters`, those that have a value."""
        found, is_imaginary = [], self._entry.name.imaginary
        for member, parameter in self.parameters():
            settings = [s for s in self._values.settings[member] if s.parameter == parameter]
            found += [Moved(s) for s in settings if s.entry.name.imaginary == is_imaginary] or [
                Moved(setting, 1j) for setting in settings if setting.value.imag
            ]
        return found

    def _joint(self) -> list[list[Moved]]:
        between = self._values.between
        if self.bare == "interaction":
            integrals = [s for s in between if s.at[1:] and set(self.at) <= set(s.at)]
        else:
            integrals = [s for s in between if means(self._entry, s.parameter)]
        if self.bare != "interaction" and self._entry.name.letter == "Eav":
            first = next(iter(self._values.settings))  # The offset stands for its Eav.
            return [[Moved(setting)] for setting in integrals if setting.at != (first,)]
        if not integrals:
            raise InputError(f"--vary: {self.text} needs integrals between configurations")
        return [list(map(Moved, integrals))]

    def groups(self) -> list[list[Moved]]:
        """Those of one group move together."""
        if self.bare == "field":
            groups = _of_field([s for m in self.members for s in self._values.settings[m]])
        else:
            groups = self._joint() if self.is_joint else [self.given()]
        return [[moved] for group in groups for moved in group] if self.is_each else groups


def missing_starts(values: Values, names: Sequence[str]) -> Iterator[str]:
    """A value of zero for each that was not given, since it is zero unless it is."""
    for named in (_Named(values, text) for text in names):
        if named.bare == "field" or named.is_joint or named.given():
            continue
        at = "".join(f"@{short_name(member, list(values.settings))}" for member in named.at)
        parameters = list(dict.fromkeys(parameter for _, parameter in named.parameters()))
        if not TENSOR_OF[parameters[0].letter].is_optional:
            raise InputError(
                f"--vary: {named.text} has no value to start from; "
                "give it, and not others in its place"
            )
        is_plain = not parameters[1:] or parameters[0].letter in CrystalField.letters
        yield from (f"{name}{at}=0" for name in ([named.bare] if is_plain else parameters))


def unknowns_of(
    values: Values, names: Sequence[str], held: Parameter | None = None
) -> list[Unknown]:
    """In the order of the names. A value that two of them move belongs to the narrower.

    `field` leaves out the imaginary part of the parameter that is `held`.
    """
    groups: list[list[Moved]] = []
    for text in names:
        for group in _Named(values, text).groups():
            if text == "field" and group[0].is_imaginary and group[0].setting.parameter == held:
                continue
            for leader in filter(None, (moved.setting.leader for moved in group)):
                raise InputError(
                    f"--vary: {text} is tied to {leader.entry.text}; "
                    f"vary that, or give {text} a value"
                )
            groups.append(group)
    taken: list[Moved] = []
    for group in sorted(groups, key=len):
        group[:] = [moved for moved in group if moved not in taken]
        taken += group
    return [Unknown(tuple(group)) for group in groups if group]


def _of_field(settings: Sequence[Setting]) -> list[list[Moved]]:
    """A parameter that several configurations have is one unknown."""
    groups: dict[object, list[Moved]] = {}
    for setting in settings:
        if setting.is_field and not setting.is_magnetic and not setting.leader:
            for part in (1, 1j) if setting.value.imag else (1,):
                key = setting.parameter, setting.entry.name.imaginary, part
                groups.setdefault(key, []).append(Moved(setting, part))
    if not groups:
        raise InputError("--vary field needs a crystal field to start from, such as B20=100")
    return list(groups.values())
