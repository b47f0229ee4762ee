"""A table of measured levels or bands, on the same grid as a file of values."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from irredls.syntax.markup import plain
from irredls.values.grid import Cell, Row
from irredls.values.headed_table import HeadedTable, Headings, is_numbering
from irredls.values.items import is_number
from irredls.values.numbers import parse_value, unit_named
from irredls.values.observed_rows import fill_down, keep_rows_of
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark, quoted
from irredls.vocabulary.units import UNITS

# The columns that have a meaning, by their headings in small letters.
_COLUMNS = {
    **dict.fromkeys(("energy", "e", "energies", "wavenumber", "wavenumbers", "ν"), "energy"),
    **dict.fromkeys(("wavelength", "wavelengths", "lambda"), "wavelength"),
    **dict.fromkeys(("configuration", "config", "conf"), "configuration"),
    **dict.fromkeys(("multiplet", "state", "assignment", "transition"), "label"),
    **dict.fromkeys(("symmetry", "sym", "irrep"), "symmetry"),
    **dict.fromkeys(("uncertainty", "unc", "error"), "uncertainty"),
    **dict.fromkeys(("unit", "units"), "unit"),
    **{name: name for name in ("level", "term", "j", "f", "n", "ion", "suffix")},
}
_MEASURED = r"[\s_(,]*\{?(?:obs(?:erved)?|exp(?:t|tl|erimental)?|meas(?:ured)?)\b\.?[})]?[\s_]*"
_NANOMETRES = {"nm": 1.0, "Å": 0.1, "A": 0.1, "μm": 1e3, "um": 1e3}
_NO_ENERGIES = "it has no column of energies; head one with energy, E, Level or wavelength"

# NIST's marks of a level that is interpolated, calculated or doubtful.
_MARKS = r"[\[\]?†]|^\((?=.*\)\??$)|(?<=[0-9])\)(?=\??$)"
_FOOTNOTE = r"(?<=[0-9.])\s?[a-t*‡&]$"
_UNKNOWN_SHIFT = r"\+\s*([u-z])\b"
_TERM = re.compile("[0-9]+[A-DF-Z[]|[0-9]+E([(g]|$)")


def _name_and_unit(heading: str) -> tuple[str, str]:
    """
    >>> [_name_and_unit(text) for text in ("Level (cm-1)", "Eobs/eV", "E_calc")]
    [('level', 'cm-1'), ('energy', 'eV'), ('', '')]
    """
    text = plain(heading[:99].replace("λ", "wavelength")).strip("*` ")
    text = re.sub(f"(?i){_MEASURED}", " ", text).strip()
    if heading and not re.match(r"\w", text) and re.match(f"(?i){_MEASURED}", heading):
        text = f"energy {text}".strip()
    match = re.fullmatch(r"(\w+?)(?:\s*(?:[(\[/,_]|\sin\s|\s)\s*(.+?)[)\]]?)?", text)
    name = _COLUMNS.get(match[1].lower(), "") if match and match[1] != "N" else ""
    unit = (match[2] or "") if match and name else ""
    # Such as E_calc or "Level no.", which are labels. An unknown unit in brackets is refused later.
    is_label = unit and not (_is_unit(unit) or re.search(r"[(\[/]", text))
    return ("", "") if is_label or re.search("(?i)calc|fit", unit) else (name, unit)


def _is_unit(text: str) -> bool:
    return bool(unit_named(text)) or text in _NANOMETRES


LEVELS = Headings(_name_and_unit, ("energy", "level", "wavelength"), _is_unit, _NO_ENERGIES)


class Observation(NamedTuple):
    line: int
    energy: float | None  # `None` for a level that was not seen
    uncertainty: float | None = None
    configuration: str = ""
    label: str = ""  # a term or a level, in any coupling, or a symmetry with its parent
    j: str = ""
    symmetry: str = ""
    f: float | None = None  # the oscillator strength
    n: float | None = None  # the refractive index at this band


class _Number(NamedTuple):
    value: float
    unit: str | None


class Observed:
    """Energies are in `unit`, if the file has one."""

    def __init__(
        self, name: str, lines: Sequence[str], wanted: Sequence[Configuration], weighted: bool
    ) -> None:
        self.name = name
        self.unit: str | None = None
        try:
            self._table = table = HeadedTable(lines, LEVELS)
            self._find_columns()
            table.settle_empty_rows()
            if table.has("j"):
                fill_down(table, "term")
            elif len(table.headings) > 1:
                fill_down(table, self._label)
            keep_rows_of(table, wanted)
            self.rows = self._observations(weighted)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        shown = name if name.isascii() else "the observed file"
        notes = (note if isinstance(note, Remark) else f"{shown}: {note}" for note in table.notes)
        self.notes = list(dict.fromkeys(notes))

    def _find_columns(self) -> None:
        """Under Level stand NIST's energies, or names such as 4I9/2, or the numbers of the rows."""
        table = self._table
        levels = [text for row in table.rows if (text := table.cell(row, "level").text)]
        has_numbers = any(is_number(text) and not _TERM.match(text) for text in levels)
        has_others = table.places.keys() & {"energy", "wavelength"}
        counts_rows = is_numbering(levels) and not table.units.get("level")
        is_of_energies = has_numbers and not counts_rows and "energy" not in table.places
        if is_of_energies and (table.units["level"] or not has_others) and "f" not in table.places:
            table.places["energy"] = table.places.pop("level")
            table.units["energy"] = table.units["level"]
        elif counts_rows and not has_others:
            raise InputError("Level holds the numbers of its rows; head the energies with energy")
        elif not has_others:
            raise InputError(_NO_ENERGIES)
        labels = ["label", "term"] if has_numbers else ["level", "label", "term"]
        self._label = next((name for name in labels if table.has(name)), "")
        self.has_strengths = "f" in table.places and bool(self._label)
        if "f" in table.places and not self._label:
            table.notes.append("the column f is set aside, since no column level names the bands.")
        if self.has_strengths and table.units["f"]:
            raise InputError("f has a factor in its heading; multiply the values by it")
        used = {*table.places} - {"level", "n"} | {self._label, "n" if self.has_strengths else ""}
        table.note_unused(used)

    def _number(self, row: Row, cell: Cell, column: str) -> _Number | None:
        """NIST's marks and its groups of digits are passed over."""
        table, text = self._table, re.sub(_UNKNOWN_SHIFT, "", cell.text).strip()
        if not re.search(r"[0-9]\s?\([0-9.]+\)", text):
            text = re.sub(_MARKS, "", text).strip()
        if re.search(_FOOTNOTE, text):
            table.notes.append(Remark("Letters of footnotes after a number are passed over."))
            text = re.sub(_FOOTNOTE, "", text)
        if re.fullmatch(r"[0-9]{1,3}( [0-9]{3})+(\.[0-9 ]+)?", text):
            text = text.replace(" ", "")
        if Cell(text).is_empty:
            return None
        if re.search(r"[0-9]\s*(/|\*|or\b)\s*[0-9](?!0\^)", text):
            table.notes.append(
                f"line {cell.line} has two readings, {cell.text[:30]!a}, and counts as not seen."
            )
            return None
        length_unit = re.search(rf"(?<=[0-9])\s*({'|'.join(_NANOMETRES)})$", plain(text))
        try:
            value, unit, _ = parse_value(
                plain(text)[: length_unit.start()] if length_unit else text
            )
            if value.imag or abs(float(value.real)) > 1e30:
                raise InputError("is not a real number up to 1e30")
        except InputError as error:
            raise InputError(f"line {cell.line}: {quoted(cell.text)} {error}") from None
        stated = {table.units[column], length_unit[1] if length_unit else unit}
        if column in ("energy", "uncertainty") or "energy" not in table.places:
            stated.add(table.cell(row, "unit").text)
        units = {unit_named(text) or text for text in stated if text}
        allowed = list(_NANOMETRES) if column == "wavelength" else [*UNITS, *_NANOMETRES]
        if len(units) > 1 or not units <= set(allowed):
            names = " and ".join(sorted(map(quoted, units)))
            raise InputError(f"line {cell.line} is in {names}; give one of {' '.join(allowed)}")
        return _Number(float(value.real), units.pop() if units else None)

    def _numbers(self, column: str) -> list[_Number | None]:
        cells = zip(self._table.rows, self._table.numeric_cells(column), strict=True)
        return [self._number(row, cell, column) for row, cell in cells]

    def _in_unit(self, number: _Number, line: int) -> float:
        value, unit = number
        if unit in _NANOMETRES:
            if value < 1e-20:
                raise InputError(f"line {line}: a wavelength must be positive")
            value, unit = 1e7 / (value * _NANOMETRES[unit]), "cm-1"
        return value * float(UNITS[unit] / UNITS[self.unit]) if unit and self.unit else value

    def _measured(self) -> list[_Number | None]:
        """Each row's energy, or else its wavelength. The first stated unit is the `unit`."""
        table, energies = self._table, self._numbers("energy")
        lengths = [n and _Number(n.value, n.unit or "nm") for n in self._numbers("wavelength")]
        units = list(dict.fromkeys(energy.unit for energy in energies if energy))
        if None in units and len(units) > 1:
            raise InputError("some energies have a unit and others none; put it in the heading")
        first = next(iter(units), "cm-1")
        self.unit = "cm-1" if first in _NANOMETRES else first
        for row, energy, length in zip(table.rows, energies, lengths, strict=True):
            line = row[0].line
            if length and not energy and not self.unit:
                self.unit = "cm-1"
                table.notes.append(f"line {line} has only a wavelength, so all are taken in cm-1.")
            elif length and energy and self.unit:
                ours, theirs = (self._in_unit(number, line) for number in (energy, length))
                if abs(ours - theirs) > 0.02 * theirs:
                    table.notes.append(f"the wavelength in line {line} is not that of its energy.")
        return [energy or length for energy, length in zip(energies, lengths, strict=True)]

    def _uncertainty(self, error: _Number | None, of: _Number, line: int) -> float | None:
        if error is None:
            return None
        unit = error.unit or of.unit
        if unit and not self.unit:
            raise InputError("the uncertainties have a unit and the energies none; give both")
        if unit not in _NANOMETRES:
            return self._in_unit(_Number(error.value, unit), line)
        if of.unit not in _NANOMETRES:
            raise InputError(f"line {line}: an energy needs its uncertainty as an energy")
        share = error.value * _NANOMETRES[unit] / (of.value * _NANOMETRES[of.unit])
        return share * self._in_unit(of, line)

    def _observations(self, weighted: bool) -> list[Observation]:
        table, nothing = self._table, [None] * len(self._table.rows)
        if weighted and "uncertainty" not in table.places:
            raise InputError("--weighted needs a column headed uncertainty")
        errors = self._numbers("uncertainty") if weighted else nothing
        strengths, indices = (self._numbers(c) if self.has_strengths else nothing for c in "fn")
        rows = []
        for row, measured, error, f, n in zip(
            table.rows, self._measured(), errors, strengths, indices, strict=True
        ):
            line, energy, uncertainty = row[0].line, None, error.value if error else None
            if measured:
                energy = self._in_unit(measured, line)
            if measured and not self.has_strengths:
                uncertainty = self._uncertainty(error, measured, line)
            cells = (table.cell(row, c) for c in ("configuration", self._label, "j", "symmetry"))
            configuration, label, j, symmetry = ("" if c.is_empty else c.text for c in cells)
            optics = f.value if f else None, n.value if n else None
            rows.append(
                Observation(line, energy, uncertainty, configuration, label, j, symmetry, *optics)
            )
        rows = self._without_unknown_shifts(rows)
        if all(row.energy is None and row.f is None for row in rows):
            raise InputError("it has no energy under its headings")
        if not weighted and table.has("uncertainty"):
            table.notes.append(Remark("All rows count alike; --weighted uses the uncertainties."))
        return rows

    def _without_unknown_shifts(self, rows: list[Observation]) -> list[Observation]:
        """NIST's +x is harmless only if all levels share it."""
        table = self._table
        texts = (
            table.cell(row, "energy").text + table.cell(row, "suffix").text for row in table.rows
        )
        shifts = ["".join(re.findall(_UNKNOWN_SHIFT, text)) for text in texts]
        pairs = list(zip(shifts, rows, strict=True))
        if len({shift for shift, row in pairs if row.energy is not None}) < 2:
            return rows
        first = next(row.line for shift, row in pairs if shift)
        table.notes.append(f"levels with an unknown +x, as in line {first}, count as not seen.")
        return [row._replace(energy=None) if shift else row for shift, row in pairs]
