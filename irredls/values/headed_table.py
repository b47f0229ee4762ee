"""A table of measurements: where its headings are, and which columns have a meaning."""

import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import NamedTuple

from irredls.values.grid import (
    DELIMITERS,
    SPACES,
    Cell,
    Row,
    grid_of,
    with_decimal_points,
    without_comment,
)
from irredls.values.items import is_number, key_of
from irredls.vocabulary.errors import InputError, Remark, quoted

# Columns of numbers that tables often carry beside the measurement.
_BY_PRODUCTS = re.compile(
    r"calc|fit|theo|resid|diff|delta|δ|lande|leading|percent|weight|degen|ref|source|note|comment"
    r"|^(no|nr|n|g|g?j|id|#|index|number|order|row|parity|prefix|suffix|oc|unnamed\d*|)$"
)


class Headings(NamedTuple):
    """The columns of one kind of table."""

    read: Callable[[str], tuple[str, str]]  # from a heading to the name and unit of its column
    needed: Collection[str]  # the row of headings has one of these
    is_unit: Callable[[str], object]
    refusal: str  # if there is no such row


class HeadedTable:
    """The rows under the headings, with each column that has a meaning found by its name."""

    def __init__(self, lines: Sequence[str], kind: Headings) -> None:
        self.notes: list[str] = []
        kept = [line if re.search(r"[^-=+|:\s]|^\s*-\s*$", line) else "" for line in lines]
        # Blank lines and rules, which set the groups of a table apart.
        self.gaps = {number for number, line in enumerate(kept, 1) if not line.strip(' \t,;|"')}
        self._blank_lines = [number for number, line in enumerate(lines, 1) if not line.strip()]
        self.delimiter, grid, top = _headed_grid(list(map(without_comment, kept)), kind)
        self.headings, self.rows = grid[top], grid[top + 1 :]
        self.places: dict[str, int] = {}
        self.units: dict[str, str] = {}
        for place, cell in enumerate(self.headings):
            name, unit = kind.read(cell.text)
            if name in self.places:
                other = self.headings[self.places[name]].text
                headed = quoted(cell.text) + ("" if other == cell.text else f" and {quoted(other)}")
                raise InputError(f"line {cell.line}: two columns are headed {headed}; keep one")
            if name:
                self.places[name], self.units[name] = place, unit
        if above := [row[0].line for row in grid[:top] if any(cell.text for cell in row)]:
            self.notes.append(f"line {above[0]} stands above the headings, and is set aside.")
        self._take_row_of_units(kind)
        for row in self.rows:
            if extra := [cell for cell in row[len(self.headings) :] if cell.text]:
                raise InputError(f"line {extra[0].line} has more cells than there are headings")
            if len(row) < len(self.headings) and self.delimiter == SPACES:
                self._check_short(row)

    def _check_short(self, row: Row) -> None:
        """Among spaces it is clear which cell is missing only if that is the one energy."""
        if len(self.headings) > 2 or "energy" not in self.places or not self.places["energy"]:
            raise InputError(f"line {row[0].line} lacks a cell; write - for an empty one")

    def _take_row_of_units(self, kind: Headings) -> None:
        texts = [cell.text.strip("()[]") for cell in self.rows[0]] if self.rows else []
        if any(texts) and all(not text or kind.is_unit(text) for text in texts):
            for name, place in self.places.items():
                self.units[name] = self.units[name] or "".join(texts[place : place + 1])
            del self.rows[0]

    def cell(self, row: Row, name: str) -> Cell:
        place = self.places.get(name, len(row))
        return row[place] if place < len(row) else Cell("", row[0].line)

    def has(self, name: str) -> bool:
        """Whether that column holds anything."""
        return any(not self.cell(row, name).is_empty for row in self.rows)

    def numeric_cells(self, name: str) -> list[Cell]:
        """The column, with points for its decimal commas."""
        return with_decimal_points([self.cell(row, name) for row in self.rows], self.delimiter)

    def settle_empty_rows(self) -> None:
        """Beside labels an empty row is a spacer. Without them it is a level not seen."""
        numeric = self.places.keys() & {"energy", "wavelength", "uncertainty", "unit"}
        if sum(bool(cell.text) for cell in self.headings) > max(len(numeric), 1):
            self.rows = [row for row in self.rows if any(cell.text for cell in row)]
        elif len(self.headings) == 1 and self.rows:
            first, last = self.rows[0][0].line, self.rows[-1][0].line
            if gaps := [line for line in self._blank_lines if first < line < last]:
                self.notes.append(f"the blank line {gaps[0]} counts as a level that was not seen.")
                self.rows += [[Cell("", line)] for line in gaps]
                self.rows.sort(key=lambda row: row[0].line)

    def note_unused(self, used: Collection[str]) -> None:
        """A column of text is a label for the reader. One of numbers may have been meant."""
        places = {self.places[name] for name in used if name in self.places}
        for place, heading in enumerate(self.headings):
            texts = [row[place].text for row in self.rows if place < len(row) and row[place].text]
            numbers = [text for text in texts if is_number(text) and re.search("[0-9]$", text)]
            if place in places or 2 * len(numbers) <= len(texts) or is_numbering(texts):
                continue
            note = f"the column {heading.text[:40]!a} is set aside."
            is_usual = _BY_PRODUCTS.search(key_of(heading.text)) and heading.text not in ("", "n")
            self.notes.append(Remark(note[0].upper() + note[1:]) if is_usual else note)


def is_numbering(texts: Sequence[str]) -> bool:
    """Whether they count rows or levels, perhaps with gaps."""
    numbers = [int(text) for text in texts if re.fullmatch("[0-9]{1,4}", text)]
    if not numbers or len(numbers) < len(texts) or numbers != sorted(set(numbers)):
        return False
    return numbers[-1] <= 3 * len(numbers)


def _headed_grid(lines: Sequence[str], kind: Headings) -> tuple[str, list[Row], int]:
    """The delimiter, the grid, and the place of its headings."""
    found = []
    for delimiter in (*DELIMITERS, SPACES):
        if delimiter != SPACES and not any(delimiter in line for line in lines):
            continue
        with suppress(InputError):
            grid = grid_of(lines, delimiter)
            for top, row in enumerate(grid[:30]):
                read = [name for cell in row if (name := kind.read(cell.text)[0])]
                names = set(read)
                if not names.isdisjoint(kind.needed):
                    # A title may hold a word of the headings too, but no numbers follow it.
                    below = [cell.text for other in grid[top + 1 : top + 3] for cell in other]
                    is_full = len(row) > 1 and any(map(is_number, below))
                    # Spaces that cut headings apart give more names, but twice, or over no column.
                    count = len(names)
                    if delimiter == SPACES:
                        count -= len(read) - len(names)
                        has_tabs = "\t" in lines[row[0].line - 1].strip()
                        if has_tabs and len(row) > max(map(len, grid[top + 1 :]), default=0):
                            count -= 1
                    found.append(((count, is_full, delimiter != SPACES), delimiter, grid, top))
    if not found:
        raise InputError(kind.refusal)
    _, delimiter, grid, top = max(found, key=lambda candidate: candidate[0])
    if len(grid[top]) == 1:  # One column has no delimiter, so a comma in it belongs to a number.
        delimiter, heading = "\t", grid[top][0].line
        grid = grid_of(lines, delimiter)
        top = [row[0].line for row in grid].index(heading)
    return delimiter, grid, top
