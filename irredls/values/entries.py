"""Values as they were given: by a preset, in a file and typed, all in one unit."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple, get_args

from irredls.data.presets import CREDIT, preset_values
from irredls.operators.tensor import ParameterSet
from irredls.syntax.reading import check_choice
from irredls.syntax.several import meant_by, short_name
from irredls.values.names import Name, read_name
from irredls.values.numbers import Quantity, parse_value, settings_in, unit_named
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark, quoted
from irredls.vocabulary.units import UNITS, in_tesla

if TYPE_CHECKING:
    from irredls.values.files import ValueFile
    from irredls.values.items import Item

_HUBBARD = (
    "conventions for {} differ, so give F^k: often U = F0, and J = (F2 + F4)/14 for d "
    "or (286 F2 + 195 F4 + 250 F6)/6435 for f"
)
FileName = str | PathLike[str]


class Given(NamedTuple):
    """The options that give values, as they were typed."""

    values: Sequence[str] = ()
    file: FileName | Sequence[FileName] | None = None  # one, or several in their order
    parameters: ParameterSet = "slater"
    unit: str | None = None
    scale: object = None
    preset: str | None = None
    spin_spin: bool = False
    stevens: bool = False
    radial: str | None = None  # a method of Hartree and Fock's
    file_lines: Sequence[Any] | None = None  # the content of each, if that has been read already
    default_unit: str | None = None  # of a job that needs one, if nothing else tells it

    @property
    def files(self) -> list[tuple[FileName, Sequence[str] | None]]:
        if isinstance(self.file, str | PathLike):
            return [(self.file, self.file_lines)]
        names = self.file or ()
        return list(zip(names, self.file_lines or [None] * len(names), strict=True))

    @property
    def has_values(self) -> bool:
        return bool(self.values) or bool(self.files) or self.preset is not None or bool(self.radial)


class Entry(NamedTuple):
    """One value as it was given."""

    text: str  # its name
    name: Name
    value: Quantity  # or its ratio to the `leader`
    unit: str | None = None
    rounding: float = 0.0  # half its last digit
    source: str = "typed"  # or the preset, or the file and line
    leader: Name | None = None  # the B of C = 4.7*B
    at: tuple[Configuration, ...] = ()  # the one that it holds in, or the two that it joins

    @property
    def place(self) -> str:
        """What begins a message about it."""
        return f"{self.source}: " if ", line " in self.source else ""

    @property
    def shown(self) -> str:
        """Its name in a note, which is ASCII."""
        return self.text if self.text.isascii() else self.name.short


class Reader:
    """Reads the entries of each configuration, and collects the `notes` on them."""

    unit: str | None

    def __init__(self, given: Given, advice: str = "") -> None:
        check_choice("parameters", given.parameters, get_args(ParameterSet))
        self._advice = advice
        self.notes: list[str] = []
        self.unit = None if given.unit is None else _checked_unit(str(given.unit))
        if given.radial and given.preset is not None:
            raise InputError("--radial and --preset each give all values; choose one")
        self.unit = self.unit or ("cm-1" if given.radial else None)
        if given.preset is not None:
            self.unit = self.unit or "cm-1"
            self.notes.append(Remark(CREDIT))
        self.scale = _scale(given.scale)
        self._files: list[ValueFile] = []
        for name, lines in given.files:
            from irredls.values import files

            self._files.append(file := files.ValueFile(name, lines))
            given = given._replace(
                spin_spin=given.spin_spin or "spinspin" in file.options,
                stevens=given.stevens or "stevens" in file.options,
            )
        self.given = given
        self._typed = [self._entry(*pair) for text in given.values for pair in settings_in(text)]

    def name(self, text: str, place: str = "", is_wybournes: bool = False) -> Name:
        """A preset's field `is_wybournes`, even beside --stevens."""
        if (name := read_name(text)) is None:
            if re.fullmatch(r"[UJ](_?\{?([spdf]{2}|H|eff)\}?)?", text):
                raise InputError(place + _HUBBARD.format(text))
            raise InputError(f"{place}unknown parameter {quoted(text)}{self._advice}")
        if name.q is None or name.k is None:
            return name
        if self.given.stevens and text.lstrip("\\{ ")[:1] in "BbIi" and not is_wybournes:
            is_sine = name.imaginary != (name.q < 0)
            if is_sine or name.q >= 0:
                name = name._replace(q=abs(name.q), imaginary=is_sine, program="stevens")
        k, q, cause = name.k or 0, name.q or 0, ""
        if -k <= q < 0 and not name.imaginary:
            cause = "q runs from 0 to k, and the raised index is k; a negative q needs --stevens"
        elif not 0 <= q <= k:
            cause = "q runs from 0 to k, and the raised index is k"
        elif k % 2:
            cause = "an odd k has no effect within a subshell"
        elif name.imaginary and not q:
            cause = "that with q = 0 is real"
        if cause:
            raise InputError(f"{place}{text} is no crystal-field parameter: {cause}")
        return name

    def _entry(self, text: str, value: str, source: str = "typed") -> Entry:
        place = f"{source}: " if ", line " in source else ""
        text, _, leader = (part.strip() for part in text.partition("/"))
        factor, _, last = value.rpartition("*")
        if not leader and read_name(last.strip()):
            value, leader = factor or "1", last.strip()
        elif not leader and read_name(factor.strip()):
            value, leader = last, factor.strip()
        name = self.name(text, place, is_wybournes=source == self.given.preset)
        suffix = re.search(r"(?<=[0-9.)])\s*([A-Za-z][A-Za-z.]*)$", value)
        size = suffix and _in_fixed_unit(name, suffix[1])
        value = value[: suffix.start()] if suffix and size else value
        try:
            number, unit, rounding = parse_value(value)
        except InputError as error:
            raise InputError(f"{place}{text} = {quoted(value)} {error}") from None
        if unit and (leader or not name.is_energy):
            raise InputError(f"{place}{text} {_not_an_energy(name)}")
        tie = self.name(leader, place) if leader else None
        return Entry(text, name, number * (size or 1), unit, rounding, source, tie)

    def layers(
        self, members: Sequence[Configuration], computed: Iterable[Entry] = ()
    ) -> list[list[Entry]]:
        """What was computed or the preset, the files, and what was typed. Each overrides those
        before it. Only the configurations of one job are among the `members`."""
        of_files = [self._located(self._from_file(file, members), members) for file in self._files]
        self.notes += _overridden(of_files)
        first = [
            *computed,
            *(entry for member in members for entry in self._preset(member, members)),
        ]
        layers = [first, *of_files, self._located(self._typed, members)]
        self._settle_unit(layers)
        return [list(map(self._converted, layer)) for layer in layers]

    def _located(self, entries: Iterable[Entry], members: Sequence[Configuration]) -> list[Entry]:
        """Each with the configurations of its @. A file's values for others are passed over."""
        located = []
        for entry in entries:
            try:
                meant = [meant_by(text, members) for text in entry.text.split("@")[1:]]
            except InputError as error:
                raise InputError(f"{entry.place}{quoted(entry.text)}: {error}") from None
            at = tuple(dict.fromkeys(filter(None, meant)))
            if len(at) > 2 or (None in meant and entry.source == "typed"):
                names = ", ".join(short_name(member, members) for member in members)
                raise InputError(
                    f"{entry.place}{quoted(entry.text)} must name one or two of these: {names}"
                )
            if None not in meant:
                located.append(entry._replace(at=at))
        return located

    def _settle_unit(self, layers: Sequence[Sequence[Entry]]) -> None:
        def units_in(entries: Iterable[Entry]) -> set[str | None]:
            return {entry.unit for entry in entries if entry.name.is_energy and not entry.leader}

        entries = [entry for layer in layers for entry in layer]
        units, of_files = units_in(entries), units_in(chain(*layers[:-1]))
        if "K" in (*units, self.unit):
            self.notes.append(Remark("K is read as kelvin, not as the cm-1 of old papers."))
        if self.unit is None and len(units) == 2 and units - of_files == {None}:
            [self.unit] = of_files
            note = f"Typed values are taken to be in {self.unit}, as the file's are."
            self.notes.append(Remark(note) if self.unit == "cm-1" else note)
        if self.unit is None and len(units) > 1:
            names = " and ".join(sorted(unit or "no unit" for unit in units))
            raise InputError(f"the values have {names}; give --unit for bare values and the result")
        self.unit = self.unit or next(iter(units), None)
        if any(entry.name.fixed_unit == "T" for entry in entries):
            self.unit = self.unit or "cm-1"

    def _converted(self, entry: Entry) -> Entry:
        if not entry.unit or not self.unit:
            return entry
        factor = UNITS[entry.unit] / UNITS[self.unit]
        return entry._replace(value=entry.value * factor, rounding=entry.rounding * factor)

    def _preset(
        self, configuration: Configuration, members: Sequence[Configuration]
    ) -> Iterator[Entry]:
        if self.given.preset is not None:
            preset = str(self.given.preset)
            for name, value in preset_values(preset, configuration).items():
                entry = self._entry(name, f"{value} cm-1", preset)
                at = (configuration,) if members[1:] else ()
                yield entry._replace(name=entry.name._replace(mark="^"), at=at)

    def _from_file(self, file: ValueFile, members: Sequence[Configuration]) -> list[Entry]:
        items = file.values_for(members, self.notes)
        distinct: dict[tuple[str, ...], Item] = {}
        for item in items:
            distinct.setdefault((item.heading, item.cell.text, item.unit, item.default_unit), item)
        return [self._of_item(item, file.name) for item in distinct.values()]

    def _of_item(self, item: Item, file: str) -> Entry:
        """Units that stand beside a value must agree. That of its section is only a default."""
        from irredls.values.items import name_and_unit

        heading, at, where = item.heading.partition("@")
        name, unit_of_name = name_and_unit(heading if name_and_unit(heading)[1] else item.heading)
        name += at + where if "@" not in name else ""
        entry = self._entry(name, item.cell.text, f"{file}, line {item.cell.line}")
        stated = [unit for unit in (entry.unit, unit_of_name, item.unit) if unit]
        if entry.leader or not entry.name.is_energy:
            if entry.leader or not stated:
                return entry
            sizes = {_in_fixed_unit(entry.name, text) for text in stated}
            has_fixed_unit = entry.name.fixed_unit in ("T", "a.u.")
            if (
                any(map(unit_named, stated))
                if not has_fixed_unit
                else len(sizes) > 1 or None in sizes
            ):
                raise InputError(f"{entry.place}{name} {_not_an_energy(entry.name)}")
            is_converted = item.cell.text[-1].isalpha()  # by the unit in its own cell
            return entry._replace(value=entry.value * (1 if is_converted else sizes.pop() or 1))
        texts = stated or filter(None, [item.default_unit])
        units = sorted({_checked_unit(text, entry.place) for text in texts})
        if len(units) > 1:
            raise InputError(f"{entry.place}{name} has two units, {' and '.join(units)}")
        return entry._replace(unit=units[0] if units else None)


def _in_fixed_unit(name: Name, unit: str) -> Fraction | None:
    """The size of a unit of a magnetic field or of a radial integral, if it is one."""
    if name.fixed_unit == "a.u." and unit.lower() in ("a.u.", "au"):
        return Fraction(1)
    return in_tesla(unit) if name.fixed_unit == "T" else None


def _overridden(of_files: Sequence[Sequence[Entry]]) -> Iterator[Remark]:
    earlier: set[object] = set()
    for entries in of_files:
        names = {(entry.name._replace(mark=""), entry.at): entry.shown for entry in entries}
        if again := [shown for name, shown in names.items() if name in earlier]:
            yield Remark(f"A later file of values overrides {', '.join(again)}.")
        earlier |= names.keys()


def _not_an_energy(name: Name) -> str:
    if name.fixed_unit == "T":
        return "is a magnetic field, which is given in tesla, mT, G or Oe"
    return (
        "is given in atomic units"
        if name.fixed_unit == "a.u."
        else "is no energy, and takes no unit"
    )


def _checked_unit(text: str, place: str = "") -> str:
    if unit := unit_named(text):
        return unit
    raise InputError(f"{place}{quoted(text)} is not a unit; they are {' '.join(UNITS)}")


def _scale(given: object) -> Fraction:
    with suppress(InputError):
        scale, unit, _ = parse_value("1" if given is None else str(given))
        if isinstance(scale, Fraction) and scale >= 0 and not unit:
            return scale
    raise InputError(f"--scale takes a factor such as 0.8, not {quoted(str(given))}")
