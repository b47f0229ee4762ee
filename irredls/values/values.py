"""The values of a job, with what became of each."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import starmap
from math import sqrt
from typing import NamedTuple

from irredls.basis.cubic import GROUPS
from irredls.operators.field import TRIGONAL, about_three_fold_axis
from irredls.operators.stevens import lambda_of, one_f_subshell
from irredls.operators.table import TENSOR_OF
from irredls.operators.tensor import Parameter, with_spin_spin
from irredls.syntax.several import after_name, full_name
from irredls.values import stevens
from irredls.values.assignment import (
    Assignment,
    Setting,
    has_effect,
    known,
    name_in,
    phase_of,
)
from irredls.values.entries import Entry, Given, Reader
from irredls.values.joint import JointValues
from irredls.values.layers import UNSCALED, Layers, computed_entries, layers_of, with_its_shell
from irredls.values.names import Name
from irredls.values.numbers import Quantity
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.units import UNITS

# B^k_4/B^k_0 in a cubic field about a four-fold axis.
_CUBIC_RATIOS = {4: sqrt(5 / 14), 6: -sqrt(7 / 2)}


# They serve some commands alone, so the others pass over those of a file without a warning.
_OFTEN_IDLE = ("Eav", "dipole", "quadrupole")


class UsedValue(NamedTuple):
    """One row of `--show-values`."""

    name: str
    value: Quantity | bool
    unit: str
    source: str


class Values:
    """Each configuration's `settings`, and its `extras`, which multiply no operator.

    `extra_letters` name the extras that the job can use, such as "Omega". The configurations are
    jobs of their own, unless they are `together` in one. Without `spin_orbit` no ζ is computed.
    """

    def __init__(
        self,
        configurations: Sequence[Configuration],
        given: Given,
        extra_letters: Collection[str] = (),
        group: str | None = None,
        together: bool = False,
        spin_orbit: bool = True,
    ) -> None:
        named = configurations[0 if together else -1]
        self.reader = Reader(given, f"; {known(named, given.parameters)}")
        self.given, self._group = self.reader.given, group if group in GROUPS else None
        self.members = list(configurations) if together else []
        self.settings: dict[Configuration, list[Setting]] = {}
        self.extras: dict[Configuration, dict[Name, Entry]] = {}
        self.assignments: dict[Configuration, Assignment] = {}
        # With Stevens's parameters alone, a configuration is cut down to its lowest level.
        self.in_hunds_level: dict[Configuration, bool] = {}
        self._entries: list[Entry] = []
        self._used: set[Entry] = set()
        self._notes: list[str] = []
        self._multipoles: list[Setting] = []
        self.between: list[Setting] = []  # each Eav, and the integrals between configurations
        for job in [configurations] if together else [[member] for member in configurations]:
            layers = self._layers(job, spin_orbit)
            for member in job:
                self._assign(member, layers_of(member, layers, self.reader), extra_letters)
        by_at = [
            [e for e in layer if bool(e.at) == has_at]
            for layer in layers
            for has_at in (False, True)
        ]
        self._joint = JointValues(by_at, self.spelled)

    @property
    def unit(self) -> str | None:
        """Energies alone need none. Judd and Ofelt's Ω ask for rates, which do."""
        has_omega = any(
            name.letter == "Omega" for extras in self.extras.values() for name in extras
        )
        return self.reader.unit or self.given.default_unit or ("cm-1" if has_omega else None)

    def _layers(self, job: Sequence[Configuration], spin_orbit: bool) -> Layers:
        computed = computed_entries(self.reader, job, self.spelled) if self.given.radial else ()
        wanted = [entry for entry in computed if spin_orbit or entry.name.letter != "zeta"]
        layers = self.reader.layers(job, wanted)
        if job[1:]:
            layers = [[with_its_shell(entry, job) for entry in layer] for layer in layers]
        stated = layers[1:] if self.given.radial else layers  # A computed value is never idle.
        self._entries += [entry for layer in stated for entry in layer]
        return layers

    def _assign(
        self, member: Configuration, layers: Layers, extra_letters: Collection[str]
    ) -> None:
        if self.given.stevens:
            stevens.check_subshell(member, self.members)
        self.assignments[member] = assignment = Assignment(member, self.given.parameters, layers)
        settings = self._in_group(_on_their_axis(assignment.settings))
        self.in_hunds_level[member] = self.given.stevens and stevens.needs_hunds_level(
            member, settings
        )
        self.settings[member] = [self.adjusted(member, setting) for setting in settings]
        self.extras[member] = _extras(layers, extra_letters)
        for entry in (entry for layer in layers for entry in layer):
            setting = assignment.setting(entry)
            if entry.name.letter in extra_letters or (
                setting and has_effect(member, setting.parameter)
            ):
                self._used.add(entry)

    @property
    def has_mean_energy(self) -> bool:
        return bool(self.given.radial) or any(e.name.letter == "Eav" for e in self._entries)

    def let_interact(self) -> None:
        """Take each Eav, and the integrals between the configurations."""
        found = self._joint.mean_energies(self.members)
        found += self._joint.interaction(self.members, self._notes)
        self.between = [
            setting._replace(shares={setting.parameter: self._scale_of(setting)})
            for setting in found
        ]

    def multipoles(self, integrals: Iterable[Parameter]) -> list[Setting]:
        """Those of these radial integrals that have a value. They are then among the `used`."""
        self._multipoles = self._joint.settings(integrals)
        return self._multipoles

    def set_aside(self, is_unwanted: Callable[[Setting], bool]) -> None:
        for settings in self.settings.values():
            settings[:] = [setting for setting in settings if not is_unwanted(setting)]

    def set_used(self, entries: Iterable[Entry]) -> None:
        self._used.update(entries)

    def set_idle(self, entries: Iterable[Entry]) -> None:
        self._used.difference_update(entries)

    @property
    def idle(self) -> list[Entry]:
        """Those that have no effect, each name once."""
        used = {(entry.name, entry.at) for entry in self._used | self._joint.used}
        return list(
            {
                (entry.name, entry.at): entry
                for entry in self._entries
                if (entry.name, entry.at) not in used
                and not (entry.name.letter in _OFTEN_IDLE and entry.source != "typed")
            }.values()
        )

    def spelled(self, parameter: Parameter) -> str:
        """Its full name, and among several configurations those that it belongs to."""
        return full_name(parameter, self.members)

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
                name = Name("Bkq", k := parameter.k or 0, q=4)
                if leader.entry.name.program == "stevens":
                    ratio = round(ratio * lambda_of(k, 4) / lambda_of(k, 0))
                    name = name._replace(program="stevens")
                entry = Entry(name.short, name, ratio, source="tied", leader=leader.entry.name)
                settings = [*settings, Setting(entry, parameter, {parameter: Fraction(1)}, leader)]
        return settings

    def _scale_of(self, setting: Setting) -> Fraction:
        is_scaled = TENSOR_OF[setting.parameter.letter].is_scaled(setting.parameter)
        return self.reader.scale if is_scaled and not self.given.radial else Fraction(1)

    def adjusted(self, configuration: Configuration, setting: Setting) -> Setting:
        """With --scale, --spin-spin, --stevens and the unit of Zeeman's energy in its shares."""
        if self.given.stevens:
            setting = stevens.converted(
                setting, configuration.active[0], self.in_hunds_level[configuration]
            )
        shares, factor = {}, self._scale_of(setting)
        at = (configuration,) if self.members[1:] else ()
        if setting.is_magnetic:
            factor /= UNITS[self.reader.unit or "cm-1"]
        for parameter, share in setting.shares.items():
            for part in with_spin_spin(parameter) if self.given.spin_spin else [parameter]:
                shares[part._replace(at=at)] = share * factor
        return setting._replace(shares=shares, at=at)

    def all_settings(self) -> list[Setting]:
        return [
            setting for settings in self.settings.values() for setting in settings
        ] + self.between

    def magnetic_names(self) -> list[str]:
        """Those of the components of a magnetic field, as they were given."""
        return [setting.entry.text for setting in self.all_settings() if setting.is_magnetic]

    def notes(self) -> list[str]:
        """Warnings of what changes nothing, and remarks on the preset and the ties."""
        notes, settings = [*self.reader.notes, *self._notes], self.all_settings()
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
        scaled = [
            setting
            for setting in effective + self.between
            if TENSOR_OF[setting.parameter.letter].is_scaled(setting.parameter)
            and self.given.radial in (None, setting.entry.source)
        ]
        if self.given.radial and scaled and self.given.scale is None:
            notes.append(UNSCALED)
        if self.reader.scale != 1 and not scaled:
            notes.append("--scale has no effect: no Coulomb integral moves a level here.")
        names = [setting.entry.name for setting in effective]
        if self.given.parameters != "slater" and not any(
            name.letter in "FG" and not name.mark for name in names
        ):
            notes.append("--parameters has no effect: each name here tells its own family.")
        notes += self._notes_on_convention()
        ties = dict.fromkeys(
            f"{setting.entry.text} = {float(setting.entry.value.real):.4g} "
            + setting.leader.parameter.short_name
            for setting in settings
            if setting.leader and setting.entry.source == "tied" and not setting.is_field
        )
        if ties:
            notes.append(Remark(f"Tied: {', '.join(ties)}."))
        return list(dict.fromkeys(notes))

    def _notes_on_convention(self) -> Iterator[str]:
        field = [s.entry.name for s in self.all_settings() if s.parameter.letter == "Bkq"]
        if any(self.in_hunds_level.values()):
            kind = "level" if any(map(one_f_subshell, self.settings)) else "term"
            yield Remark(f"Stevens's operators act within Hund's {kind} alone.")
        elif any(name.program == "stevens" for name in field):
            yield Remark("Stevens's parameters act on the whole configuration, so J mixes.")
        elif self.given.stevens:
            yield "--stevens has no effect: no parameter such as B20 is given."
        elif any(starmap(stevens.looks_like_stevens, self.settings.items())):
            yield (
                "The field is read as Wybourne's, but its higher ranks are as small as "
                "Stevens's are; for those, pass --stevens."
            )
        elif field:
            yield Remark("The crystal field is in Wybourne's normalisation, not Stevens's.")

    def shared_name_warnings(self) -> Iterator[str]:
        """A short name may set one integral in one configuration, and another in the next."""
        meanings: dict[str, dict[str, None]] = {}
        for setting in self.all_settings():
            if setting.entry.source != "tied":
                meanings.setdefault(setting.entry.shown, {})[str(setting.parameter)] = None
        for name, parameters in meanings.items():
            if len(parameters) > 1:
                yield f"{name} sets both {' and '.join(parameters)}; name them in full to differ."

    def name_of(self, configuration: Configuration, setting: Setting) -> str:
        """A name that reads back as the same parameter, whatever --parameters is."""
        if setting in self.between or setting in self._multipoles:
            return self.spelled(setting.parameter)
        return self._plain_name(
            setting.at[0] if setting.at else configuration, setting
        ) + after_name(setting.at, self.members)

    def _plain_name(self, configuration: Configuration, setting: Setting) -> str:
        name = name_in(configuration, setting.parameter)
        if (setting.at or self.given.radial) and setting.parameter.shells:
            name = str(setting.parameter)
        short = setting.parameter.short_name
        if self.given.stevens and setting.parameter.q is not None:
            letter = "B" if setting.entry.name.program == "stevens" else "C"
            name, short = letter + name[1:], letter + short[1:]
        if setting.entry.name.imaginary:
            return name.replace(short, f"{short}S", 1)
        is_slaters = setting.parameter.letter in "FG" and not setting.parameter.reduced
        if is_slaters and self.given.parameters != "slater":
            return f"{name[0]}^{name[1:]}"
        return name

    def factor_of(self, setting: Setting) -> Fraction:
        """From its value as it was given to that under `name_of`, as it is used."""
        phase = 1 if setting.entry.name.program == "stevens" else phase_of(setting.entry.name)
        return self._scale_of(setting) * int(phase.real + phase.imag) * setting.sign

    def unit_of(self, name: Name) -> str:
        return (self.unit if name.is_energy else name.fixed_unit) or ""

    def used(self, configuration: Configuration) -> Iterator[UsedValue]:
        joint = [s for s in self.between + self._multipoles if s.at[0] == configuration]
        for setting in self.settings[configuration] + joint:
            yield UsedValue(
                self.name_of(configuration, setting),
                setting.value * self.factor_of(setting),
                self.unit_of(setting.entry.name),
                "tied" if setting.leader else setting.entry.source,
            )
        if configuration not in self.members[1:]:
            yield from self.options(configuration)

    def options(self, configuration: Configuration) -> Iterator[UsedValue]:
        """The values that multiply no operator."""
        for name, entry in self.extras[configuration].items():
            yield UsedValue(entry.shown, entry.value, self.unit_of(name), entry.source)
        if self.given.spin_spin:
            yield UsedValue("spin-spin", True, "", "typed")
        if self.given.stevens:
            yield UsedValue("stevens", True, "", "typed")


def _on_their_axis(settings: list[Setting]) -> list[Setting]:
    if not any(setting.parameter.letter in TRIGONAL for setting in settings):
        return settings
    return [
        setting._replace(shares=about_three_fold_axis(setting.parameter))
        if setting.parameter.letter.endswith("Dq")
        else setting
        for setting in settings
    ]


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
