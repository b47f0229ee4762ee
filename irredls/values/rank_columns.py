"""A crystal field that is listed under the headings k, q and B, as ORCA and MOLCAS print it."""

import re
from collections.abc import Sequence

from irredls.values.grid import DELIMITERS, SPACES, Row, grid_of, with_decimal_points
from irredls.values.items import NOTE_KEYS, UNIT_KEYS, key_of, name_and_unit
from irredls.vocabulary.errors import InputError

_HEADER = re.compile(r"""(?i)^[\s|"']*(k[\s,;|"']+q|n[\s,;|"']+m|l[\s,;|"']+m)[\s,;|"']+\S""")


def _assignments(header: Row, row: Row, delimiter: str) -> str:
    k, q, *cells = row
    if len(row) != len(header):
        raise InputError(f"line {k.line} needs a cell under each of its headings")
    units = [c.text for h, c in zip(header, row, strict=True) if key_of(h.text) in UNIT_KEYS]
    found = []
    for heading, cell in zip(header[2:], with_decimal_points(cells, delimiter), strict=True):
        key = key_of(heading.text)
        if key not in NOTE_KEYS | UNIT_KEYS and not cell.is_empty:
            part = "S" if key.startswith("im") else ""
            unit = "".join(units) or name_and_unit(heading.text)[1]
            found.append(f"B{k.text},{q.text.lstrip('+')}{part} = {cell.text} {unit}")
    return "; ".join(found)


def with_named_ranks(lines: Sequence[str]) -> Sequence[str]:
    """Each such row becomes a line NAME = VALUE. Any other line stays as it is."""
    top = next((place for place, line in enumerate(lines) if _HEADER.match(line)), None)
    if top is None:
        return lines
    bare = re.sub(r"\(.*?\)", "", lines[top])
    delimiter = next((mark for mark in DELIMITERS if mark in bare), SPACES)
    grid = grid_of([""] * top + [line.strip("| ") for line in lines[top:]], delimiter)
    header, named = [cell for cell in grid[0] if cell.text], list(lines)
    named[top] = ""
    for row in grid[1:]:
        texts = [cell.text for cell in row]
        if re.fullmatch(r"[0-9]+ [-+]?[0-9]+", " ".join(texts[:2])):
            while len(row) > len(header) and not row[-1].text:
                row.pop()
            named[row[0].line - 1] = _assignments(header, row, delimiter)
        elif all(cell.is_empty for cell in row):
            named[row[0].line - 1] = ""
    return named
