"""From every way of giving values to the settings of each configuration."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from os import PathLike, fspath
from typing import TYPE_CHECKING, NamedTuple, get_args

from irredls.data.presets import CREDIT, preset_values
from irredls.operators.operator import ParameterSet, with_spin_spin
from irredls.operators.table import OPERATOR_OF
from irredls.syntax.reading import check_choice
from irredls.values.assignment import Entry, Setting, assign, known, matching
from irredls.values.names import Name, read_name
from irredls.values.numbers import parse_value, settings_in, unit_named
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark, quoted
from irredls.vocabulary.units import UNITS

if TYPE_CHECKING:
    from irredls.values.files import Column

_HUBBARD = (
    "conventions for {} differ, so give F^k: often U = F0, and J = (F2 + F4)/14 for d "
    "or (286 F2 + 195 F4 + 250 F6)/6435 for f"
)


class Given(NamedTuple):
    """The options that give values, as they were typed."""

    values: Sequence[str] = ()
    file: str | PathLike[str] | None = None
    parameters: ParameterSet = "slater"
    unit: str | None = None
    scale: object = None
    preset: str | None = None
    spin_spin: bool = False

    @property
    def has_values(self) -> bool:
        return bool(self.values) or self.file is not None or self.preset is not None


class Reader:
    """Reads the entries for each configuration, all in one `unit`, and collects `notes`."""

    def __init__(self, given: Given, advice: str = "") -> None:
        check_choice("parameters", given.parameters, get_args(ParameterSet))
        self._given, self._advice = given, advice
        self.notes: list[str] = []
        self.unit = None if given.unit is None else unit_named(str(given.unit))
        if given.unit is not None and self.unit is None:
            raise InputError(f"{quoted(str(given.unit))} is not a unit; they are {' '.join(UNITS)}")
        if given.preset is not None:
            self.unit = self.unit or "cm-1"
            self.notes.append(Remark(CREDIT))
        self.scale = _scale(given.scale)
        self._typed = [self._entry(*pair) for text in given.values for pair in settings_in(text)]
        self._file = "stdin" if given.file == "-" else fspath(given.file or "")
        self._columns: list[Column] = []
        if given.file is not None:
            from irredls.values.files import read_file

            try:
                self._columns = read_file(given.file)
            except InputError as error:
                raise error if isinstance(error, OSError) else self._in_file(error) from None

    def _in_file(self, cause: object) -> InputError:
        return InputError(f"{self._file}: {cause}")

    def _entry(self, text: str, value: str, place: str = "") -> Entry:
        if (name := read_name(text)) is None:
            if re.fullmatch(r"[UJ](_?\{?([spdf]{2}|H|eff)\}?)?", text):
                raise InputError(place + _HUBBARD.format(text))
            raise InputError(f"{place}unknown parameter {quoted(text)}{self._advice}")
        if name.q is not None and ((k := name.k or 0) % 2 or not 0 <= name.q <= k):
            cause = "an odd k has no effect within a subshell" if k % 2 else "q runs from 0 to k"
            raise InputError(f"{place}{text} is no crystal-field parameter: {cause}")
        try:
            return Entry(text, name, *parse_value(value), place)
        except InputError as error:
            raise InputError(f"{place}{text} = {quoted(value)} {error}") from None

    def layers(self, configuration: Configuration) -> list[list[Entry]]:
        """Each overrides those before it."""
        layers = [
            list(self._preset(configuration)),
            list(self._from_file(configuration)),
            self._typed,
        ]
        units = {entry.unit for layer in layers for entry in layer if entry.name.is_energy}
        if "K" in (*units, self.unit):
            self.notes.append("K is read as kelvin; where old papers mean cm-1 by it, write cm-1.")
        if self.unit is None and len(units) > 1:
            names = " and ".join(sorted(unit or "no unit" for unit in units))
            raise InputError(f"the values have {names}; give --unit for bare values and the result")
        self.unit = self.unit or next(iter(units), None)
        return [list(map(self._converted, layer)) for layer in layers]

    def _converted(self, entry: Entry) -> Entry:
        if entry.unit and not entry.name.is_energy:
            raise InputError(f"{entry.place}{entry.text} is no energy, and takes no unit")
        factor = UNITS[entry.unit] / UNITS[self.unit] if entry.unit and self.unit else Fraction(1)
        return entry._replace(value=entry.value * factor, rounding=entry.rounding * factor)

    def _preset(self, configuration: Configuration) -> Iterator[Entry]:
        if self._given.preset is not None:
            for name, value in preset_values(str(self._given.preset), configuration).items():
                entry = self._entry(name, f"{value} cm-1")
                yield entry._replace(name=entry.name._replace(mark="^"))

    def _from_file(self, configuration: Configuration) -> Iterator[Entry]:
        if not self._columns:
            return
        from irredls.values.files import is_name, name_and_unit

        column, others = self._column_of(configuration), []
        for heading, cell in column.values:
            if not cell.text.strip("-–— "):
                continue
            if is_name(heading):
                name, unit = name_and_unit(heading)
                place = f"{self._file}, line {cell.line}: " if cell.line else f"{self._file}: "
                yield self._entry(name, f"{cell.text} {unit}".strip(), place)
            elif re.match(r"[-+\[]?[0-9.]", cell.text) or not column.labels:
                others.append(ascii(heading[:30] or cell.text[:30]))
        if others:
            self.notes.append(f"Set aside, as no parameters: {', '.join(others[:20])}.")

    def _column_of(self, configuration: Configuration) -> "Column":
        from irredls.values.files import is_name, is_value

        columns = [
            each
            for each in self._columns
            if any(is_name(name) and is_value(cell.text) for name, cell in each.values)
        ]
        labels = [next(filter(None, map(_labelled, each.labels)), None) for each in columns]
        if any(labels):
            fits = [_fit(label, configuration) if label else 0 for label in labels]
            subject = configuration.ion or configuration
            if not max(fits):
                names = " ".join(str(each.ion or each) for each in labels[:20] if each)
                raise self._in_file(f"it has no values for {subject}, only for {names}")
            if max(fits) == 1 and configuration.ion:
                symbol = configuration.ion.symbol
                self.notes.append(
                    f"The file's {symbol} names no charge, and is taken for {subject}."
                )
            columns = [each for each, fit in zip(columns, fits, strict=True) if fit == max(fits)]
        columns = [x for x in columns if "value" in map(str.lower, x.labels)] or columns
        if not columns:
            raise self._in_file("no parameter with a value was found")
        texts = [[cell.text for _, cell in each.values] for each in columns]
        if other := next(
            (x for x, own in zip(columns, texts, strict=True) if own != texts[0]), None
        ):
            line = max(cell.line for _, cell in other.values if cell.text)
            where = f"line {line} has" if line else "it has"
            raise self._in_file(f"{where} a second set of values; keep one, or name their ions")
        return columns[0]


def _scale(given: object) -> Fraction:
    with suppress(InputError):
        scale, unit, _ = parse_value("1" if given is None else str(given))
        if isinstance(scale, Fraction) and scale >= 0 and not unit:
            return scale
    raise InputError(f"--scale takes a factor such as 0.8, not {quoted(str(given))}")


def _labelled(text: str) -> Configuration | None:
    """The ion or the configuration that a cell names."""
    from irredls.syntax.atoms import read_ion
    from irredls.syntax.configuration import parse_configuration
    from irredls.syntax.markup import plain
    from irredls.syntax.notes import Notes

    with suppress(InputError):
        if ion := read_ion(plain(text[:40]), Notes(), certain=True):
            return parse_configuration(str(ion) if ion.charge else ion.element)
        if re.fullmatch(r"([0-9]*[spdfg][0-9]+ ?)+", text.lower()):
            return parse_configuration(text)
    return None


def _fit(label: Configuration, configuration: Configuration) -> int:
    """3 for the same ion, 2 for the same open subshells, 1 for the bare element, else 0."""
    if label.ion and (ion := configuration.ion):
        return 3 if label.ion == ion else int(label.ion == (ion.atomic_number, 0))
    shapes = [[subshell[:2] for subshell in each.active] for each in (label, configuration)]
    numbers = (
        {a.principal, b.principal} - {None}
        for a, b in zip(label.active, configuration.active, strict=False)
    )
    is_bare = label.ion and not label.ion.charge
    return 2 * (shapes[0] == shapes[1] and not is_bare and all(len(x) < 2 for x in numbers))


class Values(NamedTuple):
    settings: dict[Configuration, list[Setting]]
    idle: list[Entry]  # those that are no parameter of any of the configurations
    optics: dict[Configuration, dict[str, complex]]  # the values that are no energies
    unit: str | None
    notes: list[str]


def read_values(configurations: Sequence[Configuration], given: Given) -> Values:
    reader = Reader(given, f"; {known(configurations[-1], given.parameters)}")
    settings, optics, entries, used = {}, {}, dict[Name, Entry](), set()
    for configuration in configurations:
        layers = reader.layers(configuration)
        own = assign(configuration, given.parameters, layers)
        entries |= {entry.name: entry for layer in layers for entry in layer}
        used |= {x for x in entries if matching(configuration, given.parameters, x)}
        settings[configuration] = [_adjusted(each, reader.scale, given.spin_spin) for each in own]
        optics[configuration] = {name: x for layer in layers for name, x in _optics(layer).items()}
    idle = [entry for name, entry in entries.items() if name not in used]
    return Values(settings, idle, optics, reader.unit, list(dict.fromkeys(reader.notes)))


def _optics(layer: Sequence[Entry]) -> dict[str, complex]:
    found: dict[str, complex] = {}
    for entry in (each for each in layer if not each.name.is_energy):
        if found.setdefault(entry.name.short, complex(entry.value)) != complex(entry.value):
            raise InputError(f"{entry.place}{entry.name.short} is set twice, to different values")
    return found


def _adjusted(setting: Setting, scale: Fraction, spin_spin: bool) -> Setting:
    factor = scale if OPERATOR_OF[setting.parameter.letter].is_scaled(setting.parameter) else 1
    shares = {
        each: share * factor
        for parameter, share in setting.shares.items()
        for each in (with_spin_spin(parameter) if spin_spin else [parameter])
    }
    return setting._replace(shares=shares)
