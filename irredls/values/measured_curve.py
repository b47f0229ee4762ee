"""A measured spectrum: two columns of numbers, with headings or without."""

import re
from collections.abc import Sequence
from contextlib import suppress

from irredls.values.grid import (
    DELIMITERS,
    SPACES,
    Row,
    grid_of,
    with_decimal_points,
    without_comment,
)
from irredls.values.items import is_number
from irredls.values.numbers import parse_value, unit_named
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.units import UNITS

_ENERGY = r"(?i)(photon|energy|wave|e\b)"


def _is_point(row: Row) -> bool:
    return len(row) > 1 and all(is_number(cell.text) for cell in row[:2])


def _grid(lines: Sequence[str]) -> tuple[str, list[Row]]:
    """By the delimiter that gives the most points."""
    found, lines = list[tuple[str, list[Row]]](), list(map(without_comment, lines))
    for delimiter in (*sorted(DELIMITERS, key=lambda mark: mark == ","), SPACES):
        with suppress(InputError):
            grid = (
                grid_of(lines, delimiter)
                if delimiter != SPACES
                else grid_of(["\t".join(line.split()) for line in lines], "\t")
            )
            found.append((delimiter, [row for row in grid if any(cell.text for cell in row)]))
    return max(found, key=lambda pair: sum(map(_is_point, pair[1])), default=(",", []))


def _column(rows: Sequence[Row], place: int, delimiter: str) -> list[float]:
    numbers = []
    for cell in with_decimal_points([row[place] for row in rows], delimiter):
        try:
            value, unit, _ = parse_value(cell.text)
            if unit or value.imag or abs(float(value.real)) > 1e100:
                raise InputError("is not a plain number")
        except InputError as error:
            raise InputError(f"line {cell.line}: {quoted(cell.text)} {error}") from None
        numbers.append(float(value.real))
    return numbers


def measured_curve(
    name: str, lines: Sequence[str], unit: str
) -> tuple[list[float], list[float], list[str]]:
    """The energies in that unit and ascending, the intensities, and warnings."""
    (delimiter, grid), notes = _grid(lines), []
    points = list(filter(_is_point, grid))
    if len(points) < 2:
        raise InputError(f"{name}: a measured curve needs two columns, of energies and intensities")
    first = points[0][0].line
    if others := [
        row[0].line
        for row in grid
        if not _is_point(row) and (row[0].line > first or any(is_number(c.text) for c in row))
    ]:
        notes.append(f"Line {others[0]} of the measured curve is no point, and is set aside.")
    if any(cell.text for row in points for cell in row[2:]):
        notes.append("The measured curve has more than two columns; the first two are drawn.")
    try:
        energies, intensities = (_column(points, place, delimiter) for place in (0, 1))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    head = [cell.text for row in grid if row[0].line < first for cell in row[:2]][-2:]
    if [bool(re.match(_ENERGY, text)) for text in head] == [False, True]:
        energies, intensities = intensities, energies
    heading = next((line for line in reversed(lines[: first - 1]) if line.strip(" \t-=|:,;")), "")
    words = re.findall(r"[^\s,;|/()\[\]\"_]+", heading)
    if stated := next((word for word in words if unit_named(word) or word == "nm"), None):
        if stated == "nm" and min(energies) <= 0:
            raise InputError(f"{name}: a wavelength must be positive")
        energies = [1e7 / length for length in energies] if stated == "nm" else energies
        unit_of_file = unit_named(stated) or "cm-1"
        if unit_of_file != "Eh" or stated == "Eh":  # Over an intensity, a.u. means arbitrary units.
            energies = [energy * float(UNITS[unit_of_file] / UNITS[unit]) for energy in energies]
    ascending = sorted(zip(energies, intensities, strict=True))
    return [x for x, _ in ascending], [y for _, y in ascending], notes
