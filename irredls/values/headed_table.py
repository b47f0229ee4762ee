"""A table of measurements: where its headings are, and which columns have a meaning."""

import re
from collections.abc import Sequence
from contextlib import suppress

from irredls.syntax.markup import plain
from irredls.values.grid import (
    DELIMITERS,
    SPACES,
    Cell,
    Row,
    grid_of,
    without_comment,
)
from irredls.values.numbers import unit_named
from irredls.vocabulary.errors import InputError, quoted

# The columns that have a meaning, by their headings in small letters. Any other is a label.
_COLUMNS = {
    **dict.fromkeys(("energy", "e", "energies"), "energy"),
    **dict.fromkeys(("wavelength", "λ"), "wavelength"),
    **dict.fromkeys(("configuration", "config"), "configuration"),
    **{
        name: name
        for name in ("level", "j", "symmetry", "f", "uncertainty", "unit", "ion", "suffix")
    },
}
NO_ENERGIES = "it has no column of energies; head one with energy, E, Level or wavelength"


class HeadedTable:
    """The rows under the headings, with each column that has a meaning found by its name."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.notes: list[str] = []
        self._blank_lines = [number for number, line in enumerate(lines, 1) if not line.strip()]
        kept = [line if re.search(r"[^-=+|:\s]|^\s*-\s*$", line) else "" for line in lines]
        self.delimiter, grid, top = _headed_grid(list(map(without_comment, kept)))
        self._headings, self.rows = grid[top], grid[top + 1 :]
        self.places: dict[str, int] = {}
        self.units: dict[str, str] = {}
        for place, cell in enumerate(self._headings):
            name, unit = _name_and_unit(cell.text)
            if name in self.places:
                raise InputError(f"line {cell.line}: two columns are headed {quoted(cell.text)}")
            if name:
                self.places[name], self.units[name] = place, unit
        if above := [row[0].line for row in grid[:top] if any(cell.text for cell in row)]:
            self.notes.append(f"line {above[0]} stands above the headings, and is set aside.")
        self._take_row_of_units()
        for row in self.rows:
            if extra := [cell for cell in row[len(self._headings) :] if cell.text]:
                raise InputError(f"line {extra[0].line} has more cells than there are headings")
            if len(row) < len(self._headings) and self.delimiter == SPACES:
                self._check_short(row)

    def _check_short(self, row: Row) -> None:
        """Among spaces it is clear which cell is missing only if that is the one energy."""
        if len(self._headings) > 2 or "energy" not in self.places or not self.places["energy"]:
            raise InputError(f"line {row[0].line} lacks a cell; write - for an empty one")

    def _take_row_of_units(self) -> None:
        texts = [cell.text.strip("()[]") for cell in self.rows[0]] if self.rows else []
        if any(texts) and all(not text or text == "nm" or unit_named(text) for text in texts):
            for name, place in self.places.items():
                self.units[name] = self.units[name] or "".join(texts[place : place + 1])
            del self.rows[0]

    def cell(self, row: Row, name: str) -> Cell:
        place = self.places.get(name, len(row))
        return row[place] if place < len(row) else Cell("", row[0].line)

    def settle_empty_rows(self) -> None:
        """Beside labels an empty row is a spacer. Without them it is a level not seen."""
        numeric = self.places.keys() & {"energy", "wavelength", "uncertainty", "unit"}
        if sum(bool(cell.text) for cell in self._headings) > max(len(numeric), 1):
            self.rows = [row for row in self.rows if any(cell.text for cell in row)]
        elif len(self._headings) == 1 and self.rows:
            first, last = self.rows[0][0].line, self.rows[-1][0].line
            if gaps := [line for line in self._blank_lines if first < line < last]:
                self.notes.append(f"the blank line {gaps[0]} counts as a level that was not seen.")
                self.rows += [[Cell("", line)] for line in gaps]
                self.rows.sort(key=lambda row: row[0].line)


def _name_and_unit(heading: str) -> tuple[str, str]:
    """
    >>> _name_and_unit("Level (cm-1)"), _name_and_unit("E/eV"), _name_and_unit("Term")
    (('level', 'cm-1'), ('energy', 'eV'), ('', ''))
    """
    text = plain(heading[:99].replace("λ", "wavelength")).strip("*` ")
    match = re.fullmatch(r"(\w+?)(?:\s*(?:[(\[/,_]|\sin\s|\s)\s*(.+?)[)\]]?)?", text)
    name = _COLUMNS.get(match[1].lower(), "") if match else ""
    unit = (match[2] or "") if match and name else ""
    # Such as E_calc or "Level no.", which are labels. An unknown unit in brackets is refused later.
    is_label = unit and not (unit_named(unit) or unit == "nm" or re.search(r"[(\[/]", text))
    return ("", "") if is_label else (name, unit)


def _headed_grid(lines: Sequence[str]) -> tuple[str, list[Row], int]:
    """The delimiter, the grid, and the place of its headings."""
    found = []
    for delimiter in (*DELIMITERS, SPACES):
        if delimiter != SPACES and not any(delimiter in line for line in lines):
            continue
        with suppress(InputError):
            grid = grid_of(lines, delimiter)
            for top, row in enumerate(grid[:30]):
                names = {_name_and_unit(cell.text)[0] for cell in row} - {""}
                if names & {"energy", "level", "wavelength"}:
                    found.append(((len(names), len(row) > 1), delimiter, grid, top))
                    break
    if not found:
        raise InputError(NO_ENERGIES)
    _, delimiter, grid, top = max(found, key=lambda candidate: candidate[0])
    if len(grid[top]) == 1:  # One column has no delimiter, so a comma in it belongs to a number.
        delimiter, heading = "\t", grid[top][0].line
        grid = grid_of(lines, delimiter)
        top = [row[0].line for row in grid].index(heading)
    return delimiter, grid, top
