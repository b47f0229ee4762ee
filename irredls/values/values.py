"""The values of a job, with what became of each."""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from math import sqrt
from typing import NamedTuple

from irredls.operators.operator import with_spin_spin
from irredls.operators.table import OPERATOR_OF
from irredls.values.assignment import (
    Assignment,
    Setting,
    has_effect,
    known,
    name_in,
    phase_of,
)
from irredls.values.entries import Entry, Given, Reader
from irredls.values.names import Name
from irredls.values.numbers import Quantity
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark

# B^k_4/B^k_0 in a cubic field about a four-fold axis.
_CUBIC_RATIOS = {4: sqrt(5 / 14), 6: -sqrt(7 / 2)}


class UsedValue(NamedTuple):
    """One row of `--show-values`."""

    name: str
    value: Quantity | bool
    unit: str
    source: str


class Values:
    """Each configuration's `settings`, and its `extras`, which multiply no operator.

    `extra_letters` name the extras that the job can use, such as "Omega".
    """

    def __init__(
        self,
        configurations: Sequence[Configuration],
        given: Given,
        extra_letters: Collection[str] = (),
        group: str | None = None,
    ) -> None:
        self.reader = Reader(given, f"; {known(configurations[-1], given.parameters)}")
        self.given, self._group = self.reader.given, group
        self.settings: dict[Configuration, list[Setting]] = {}
        self.extras: dict[Configuration, dict[Name, Entry]] = {}
        self.assignments: dict[Configuration, Assignment] = {}
        entries: dict[Name, Entry] = {}
        used: set[Name] = set()
        for configuration in configurations:
            layers = self.reader.layers(configuration)
            assignment = Assignment(configuration, given.parameters, layers)
            self.assignments[configuration] = assignment
            settings = self._in_group(assignment.settings)
            self.settings[configuration] = list(map(self.adjusted, settings))
            self.extras[configuration] = _extras(layers, extra_letters)
            used |= self.extras[configuration].keys()
            for entry in (entry for layer in layers for entry in layer):
                entries[entry.name] = entry
                setting = assignment.setting(entry)
                if setting and has_effect(configuration, setting.parameter):
                    used.add(entry.name)
        self.idle = [entry for name, entry in entries.items() if name not in used]
        self.unit = self.reader.unit

    def _in_group(self, settings: list[Setting]) -> list[Setting]:
        """With --group, B40 and B60 alone stand for a cubic field, and in Td Dq is its size."""
        field = [setting for setting in settings if setting.entry.name.letter == "Bkq"]
        if self._group == "Td":
            settings = list(map(_tetrahedral, settings))
        if not self._group or any(setting.parameter.q for setting in field):
            return settings
        if any(setting.parameter.k not in _CUBIC_RATIOS and setting.value for setting in field):
            return settings
        for leader in field:
            if ratio := _CUBIC_RATIOS.get(leader.parameter.k or 0):
                parameter = leader.parameter._replace(q=4)
                name = Name("Bkq", parameter.k, q=4)
                entry = Entry(name.short, name, ratio, source="tied", leader=leader.entry.name)
                settings = [*settings, Setting(entry, parameter, {parameter: Fraction(1)}, leader)]
        return settings

    def _scale_of(self, setting: Setting) -> Fraction:
        is_scaled = OPERATOR_OF[setting.parameter.letter].is_scaled(setting.parameter)
        return self.reader.scale if is_scaled else Fraction(1)

    def adjusted(self, setting: Setting) -> Setting:
        """With --scale and --spin-spin in its shares."""
        shares = {}
        for parameter, share in setting.shares.items():
            for part in with_spin_spin(parameter) if self.given.spin_spin else [parameter]:
                shares[part] = share * self._scale_of(setting)
        return setting._replace(shares=shares)

    def all_settings(self) -> list[Setting]:
        return [setting for settings in self.settings.values() for setting in settings]

    def notes(self) -> list[str]:
        """Warnings of what changes nothing, and remarks on the preset and the ties."""
        notes, settings = list(self.reader.notes), self.all_settings()
        if self.idle:
            notes.insert(0, f"No effect here: {', '.join(entry.shown for entry in self.idle)}.")
        effective = [
            setting
            for configuration, of_configuration in self.settings.items()
            for setting in of_configuration
            if has_effect(configuration, setting.parameter)
        ]
        if self.given.spin_spin and not any(s.parameter.letter == "M" for s in settings):
            notes.append("Spin-spin has no effect without M0, M2 or M4.")
        if self.reader.scale != 1 and all(self._scale_of(setting) == 1 for setting in effective):
            notes.append("--scale has no effect: no Coulomb integral moves a level here.")
        names = [setting.entry.name for setting in effective]
        if self.given.parameters != "slater" and not any(
            name.letter in "FG" and not name.mark for name in names
        ):
            notes.append("--parameters has no effect: each name here tells its own family.")
        ties = dict.fromkeys(
            f"{setting.entry.text} = {float(setting.entry.value.real):.4g} "
            + setting.leader.parameter.short_name
            for setting in settings
            if setting.leader and setting.entry.source == "tied" and not setting.is_field
        )
        if ties:
            notes.append(Remark(f"Tied: {', '.join(ties)}."))
        return list(dict.fromkeys(notes))

    def name_of(self, configuration: Configuration, setting: Setting) -> str:
        """A name that reads back as the same parameter, whatever --parameters is."""
        name = name_in(configuration, setting.parameter)
        short = setting.parameter.short_name
        if setting.entry.name.imaginary:
            return name.replace(short, f"{short}S", 1)
        is_slaters = setting.parameter.letter in "FG" and not setting.parameter.reduced
        if is_slaters and self.given.parameters != "slater":
            return f"{name[0]}^{name[1:]}"
        return name

    def factor_of(self, setting: Setting) -> Fraction:
        """From its value as it was given to that under `name_of`, as it is used."""
        phase = phase_of(setting.entry.name)
        return self._scale_of(setting) * int(phase.real + phase.imag) * setting.sign

    def unit_of(self, name: Name) -> str:
        return (self.unit if name.is_energy else name.own_unit) or ""

    def used(self, configuration: Configuration) -> Iterator[UsedValue]:
        for setting in self.settings[configuration]:
            yield UsedValue(
                self.name_of(configuration, setting),
                setting.value * self.factor_of(setting),
                self.unit_of(setting.entry.name),
                "tied" if setting.leader else setting.entry.source,
            )
        for name, entry in self.extras[configuration].items():
            yield UsedValue(entry.shown, entry.value, self.unit_of(name), entry.source)
        if self.given.spin_spin:
            yield UsedValue("spin-spin", True, "", "typed")


def _tetrahedral(setting: Setting) -> Setting:
    if setting.parameter.letter.endswith("Dq") and setting.value.real > 0:
        shares = {parameter: -share for parameter, share in setting.shares.items()}
        return setting._replace(shares=shares, sign=-1)
    return setting


def _extras(layers: Sequence[Sequence[Entry]], letters: Collection[str]) -> dict[Name, Entry]:
    found: dict[Name, Entry] = {}
    for layer in layers:
        of_layer: dict[Name, Entry] = {}
        for entry in layer:
            if entry.name.letter not in letters:
                continue
            if entry.leader or entry.value.imag:
                raise InputError(f"{entry.place}{entry.text} must be a real number")
            if of_layer.setdefault(entry.name._replace(mark=""), entry).value != entry.value:
                raise InputError(f"{entry.place}{entry.text} is set twice, to different values")
        found |= of_layer
    return found
