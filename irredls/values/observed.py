"""A table of measured levels or bands, on the same grid as a file of values."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from irredls.syntax.configuration import parse_configuration
from irredls.syntax.notes import Notes
from irredls.values.grid import (
    Cell,
    with_decimal_points,
)
from irredls.values.headed_table import NO_ENERGIES, HeadedTable
from irredls.values.items import ion_in, is_number
from irredls.values.numbers import parse_value, unit_named
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark, quoted
from irredls.vocabulary.units import UNITS

# NIST's marks of a level that is interpolated, calculated or doubtful.
_MARKS = r"[\[\]?†]|^\((?=.*\)\??$)|(?<=[0-9])\)(?=\??$)"
_TERM = re.compile("[0-9]+[A-DF-Z]")
_UNKNOWN_SHIFT = r"\+\s*([u-z])\b"


class Observation(NamedTuple):
    line: int
    energy: float | None  # `None` for a level that was not seen
    label: str = ""  # its J, symmetry or levels, whichever it is matched by
    f: float | None = None  # the oscillator strength
    uncertainty: float | None = None


@lru_cache(maxsize=1 << 12)
def _configuration_in(text: str) -> Configuration | None:
    with suppress(InputError):
        return parse_configuration(text.strip("? "), Notes("jK"))
    return None


def _is_same(named: Configuration, wanted: Configuration) -> bool:
    """Either may leave out closed subshells, and the wanted one principal numbers and parents."""
    if named.ion and wanted.ion and named.ion != wanted.ion:
        return False
    if wanted.parents and [p.term for p in named.parents] != [p.term for p in wanted.parents]:
        return False
    is_bare = not all(subshell.principal for subshell in named.active + wanted.active)

    def fillings(configuration: Configuration) -> list[tuple[int | None, int, int]]:
        return sorted(
            (0 if is_bare else s.principal, s.l, s.electrons) for s in configuration.active
        )

    return fillings(named) == fillings(wanted)


class Observed:
    """`layout` is "energy", "j", "symmetry" or "f". Energies are in `unit`, if the file has one."""

    def __init__(
        self, name: str, lines: Sequence[str], configuration: Configuration, weighted: bool
    ) -> None:
        self.name = name
        try:
            self._table = table = HeadedTable(lines)
            self._find_layout()
            table.settle_empty_rows()
            self._keep_rows_of(configuration)
            self.rows = self._observations(weighted)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        shown = name if name.isascii() else "the observed file"
        self.notes = [
            note if isinstance(note, Remark) else f"{shown}: {note}" for note in table.notes
        ]

    def _find_layout(self) -> None:
        table = self._table
        is_bands = {"f", "level"} <= table.places.keys()
        if "f" in table.places and not is_bands:
            table.notes.append("the column f is set aside, since no column level names the bands.")
        if is_bands and table.units["f"]:
            raise InputError("f has a factor in its heading; multiply the values by it")
        filled = [
            name
            for name in table.places
            if any(not table.cell(row, name).is_empty for row in table.rows)
        ]
        self.layout = (
            "f" if is_bands else next((n for n in ("symmetry", "j") if n in filled), "energy")
        )
        sources = ["energy", "wavelength"]
        levels = [table.cell(row, "level").text for row in table.rows]
        # Under Level stand NIST's energies, or else names such as 4I9/2.
        if not is_bands and any(is_number(text) and not _TERM.match(text) for text in levels):
            is_numbering = "wavelength" in table.places and not table.units["level"]
            sources.insert(2 if is_numbering else 1, "level")
        self._source = next((name for name in sources if name in table.places), "")
        if not self._source:
            raise InputError(NO_ENERGIES)

    def _keep_rows_of(self, wanted: Configuration) -> None:
        """An empty cell has the configuration of the row above, as in a printed table."""
        table, total = self._table, len(self._table.rows)
        for column, read in ("ion", ion_in), ("configuration", _configuration_in):
            if not any(table.cell(row, column).text for row in table.rows):
                continue
            kept, text, distinct, unread = [], "", set(), []
            for row in table.rows:
                text = table.cell(row, column).text or text
                if any(cell.text == "Limit" for cell in row):
                    continue
                if (named := read(text)) is None:
                    unread.append((row[0].line, text))
                elif _is_same(named, wanted):
                    kept.append(row)
                    distinct.add(frozenset(named.active))
            if not kept:
                name = wanted.ion if column == "ion" and wanted.ion else wanted
                raise InputError(f"no row has the {column} {name}")
            if len(distinct) > 1:
                raise InputError(f"{wanted} could be several of its configurations; give each n")
            if unread:
                table.notes.append(
                    f"{len(unread)} rows are set aside, whose {column} cannot be read, "
                    f"as {unread[0][1][:40]!a} in line {unread[0][0]}."
                )
            table.rows = kept
        if len(table.rows) < total:
            table.notes.append(Remark(f"{len(table.rows)} of {total} rows belong to {wanted}."))

    def _numbers(self, column: str) -> list[tuple[float, str | None] | None]:
        """Each with its unit. NIST's marks and its groups of digits are passed over."""
        table = self._table
        cells = with_decimal_points(
            [table.cell(row, column) for row in table.rows], table.delimiter
        )
        numbers: list[tuple[float, str | None] | None] = []
        for row, cell in zip(table.rows, cells, strict=True):
            text = re.sub(_UNKNOWN_SHIFT, "", cell.text)
            text = (
                text
                if re.search(r"[0-9]\s?\([0-9.]+\)", text)
                else re.sub(_MARKS, "", text.strip())
            )
            if re.fullmatch(r"[0-9]{1,3}( [0-9]{3})+(\.[0-9 ]+)?", text.strip()):
                text = text.replace(" ", "")
            if Cell(text).is_empty:
                numbers.append(None)
                continue
            try:
                value, unit, _ = parse_value(
                    re.sub(r"(?<=[0-9])\s*nm$", "", text) if self._source == "wavelength" else text
                )
                if value.imag or abs(float(value.real)) > 1e30:
                    raise InputError("is not a real number up to 1e30")
            except InputError as error:
                raise InputError(f"line {cell.line}: {quoted(cell.text)} {error}") from None
            stated = {table.units[column], unit} | (
                {table.cell(row, "unit").text} if column != "f" else set()
            )
            numbers.append((float(value.real), self._one_unit(stated - {"", None}, cell.line)))
        return numbers

    def _one_unit(self, stated: set[str | None], line: int) -> str | None:
        units = {unit_named(text or "") or text for text in stated}
        allowed = ["nm"] if self._source == "wavelength" else list(UNITS)
        if len(units) > 1 or not units <= set(allowed):
            names = " and ".join(sorted(quoted(str(unit)) for unit in units))
            raise InputError(f"line {line} is in {names}; give one of {' '.join(allowed)}")
        return units.pop() if units else None

    def _energies(self, weighted: bool) -> list[tuple[float | None, float | None]]:
        """Each with its uncertainty, all in the first `unit` that the file states."""
        numbers = self._numbers(self._source)
        is_of_energy = weighted and self.layout != "f"
        errors = self._numbers("uncertainty") if is_of_energy else [None] * len(numbers)
        units = list(dict.fromkeys(number[1] for number in numbers if number))
        if None in units and len(units) > 1 and self._source != "wavelength":
            raise InputError("some energies have a unit and others none; put it in the heading")
        self.unit = "cm-1" if self._source == "wavelength" else next(iter(units), None)
        found: list[tuple[float | None, float | None]] = []
        for row, number, error in zip(self._table.rows, numbers, errors, strict=True):
            if number is None:
                found.append((None, None))
            elif self._source != "wavelength":
                found.append(
                    (
                        self._in_unit(*number),
                        error and self._in_unit(error[0], error[1] or number[1]),
                    )
                )
            elif number[0] > 1e-20:
                found.append((1e7 / number[0], error and 1e7 * error[0] / number[0] ** 2))
            else:
                raise InputError(f"line {row[0].line}: a wavelength must be positive")
        return found

    def _in_unit(self, value: float, unit: str | None) -> float:
        if unit and not self.unit:
            raise InputError("the uncertainties have a unit and the energies none; give both")
        return value * float(UNITS[unit] / UNITS[self.unit]) if unit and self.unit else value

    def _observations(self, weighted: bool) -> list[Observation]:
        table, label = self._table, "level" if self.layout == "f" else self.layout
        if weighted and "uncertainty" not in table.places:
            raise InputError("--weighted needs a column headed uncertainty")
        rows = [
            Observation(row[0].line, energy, table.cell(row, label).text, None, uncertainty)
            for row, (energy, uncertainty) in zip(table.rows, self._energies(weighted), strict=True)
        ]
        if self.layout == "f":
            errors = self._numbers("uncertainty") if weighted else [None] * len(rows)
            rows = [
                row._replace(f=f and f[0], uncertainty=error and error[0])
                for row, f, error in zip(rows, self._numbers("f"), errors, strict=True)
            ]
        rows = self._without_unknown_shifts(rows)
        while rows and rows[-1].energy is None and rows[-1].f is None:
            rows.pop()
        if not rows:
            raise InputError("it has no energy under its headings")
        if not weighted and any(not table.cell(row, "uncertainty").is_empty for row in table.rows):
            table.notes.append(Remark("All rows count alike; --weighted uses the uncertainties."))
        return rows

    def _without_unknown_shifts(self, rows: list[Observation]) -> list[Observation]:
        """NIST's +x is harmless only if all levels share it."""
        table = self._table
        shifts = [
            "".join(
                re.findall(
                    _UNKNOWN_SHIFT,
                    table.cell(row, self._source).text + table.cell(row, "suffix").text,
                )
            )
            for row in table.rows
        ]
        if (
            len({shift for shift, row in zip(shifts, rows, strict=True) if row.energy is not None})
            < 2
        ):
            return rows
        first = next(row.line for shift, row in zip(shifts, rows, strict=True) if shift)
        table.notes.append(f"levels with an unknown +x, as in line {first}, count as not seen.")
        return [
            row._replace(energy=None) if shift else row
            for shift, row in zip(shifts, rows, strict=True)
        ]
