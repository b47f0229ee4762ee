"""A crystal field that is listed under the headings k, q and B, as ORCA and MOLCAS print it."""

import re
from collections.abc import Sequence

from irredls.syntax.markup import plain
from irredls.values.grid import DELIMITERS, SPACES, Row, grid_of, with_decimal_points
from irredls.values.items import NOTE_KEYS, UNIT_KEYS, key_of, name_and_unit
from irredls.vocabulary.errors import InputError

_RANK_HEADINGS = ("k", "q"), ("n", "m"), ("l", "m")
_VALUE_HEADING = re.compile("(re|im|real|imag|imaginary)?(part|value|b(kq|nm|lm)?)?")


def _rank_headings(line: str) -> tuple[str, str] | None:
    words = re.findall(r"""[^\s,;|"']+""", re.sub(r"\(.*?\)", "", line[:200].lower()))
    is_header = len(words) > 2 and not re.search("[=:]", line)
    return next((pair for pair in _RANK_HEADINGS if is_header and set(pair) <= set(words)), None)


def _assignments(header: Row, row: Row, name: str, delimiter: str) -> str:
    """A number under any other heading gets a name that is no parameter, and so a warning."""
    cells = [(heading.text, cell) for heading, cell in zip(header, row, strict=False)]
    units = "".join(cell.text for heading, cell in cells if key_of(heading) in UNIT_KEYS)
    found = []
    for heading, cell in cells:
        key = key_of(heading)
        if cell.is_empty or key in {"k", "q", "n", "l", "m"} | NOTE_KEYS | UNIT_KEYS:
            continue
        [cell] = with_decimal_points([cell], delimiter)
        if key and _VALUE_HEADING.fullmatch(key):
            part, unit = "S" if key.startswith("im") else "", units or name_and_unit(heading)[1]
            found.append(f"{name}{part} = {cell.text} {unit}")
        elif key and re.search("[0-9]$", cell.text):
            found.append(f"column_{key} = {cell.text}")
    return "; ".join(found)


def with_named_ranks(lines: Sequence[str]) -> Sequence[str]:
    """Each such row becomes a line NAME = VALUE. Any other line stays as it is."""
    headers = ((place, _rank_headings(line)) for place, line in enumerate(lines[:200]))
    top, ranks = next((found for found in headers if found[1]), (0, None))
    if ranks is None:
        return lines
    bare = re.sub(r"\(.*?\)", "", lines[top])
    delimiter = next((mark for mark in DELIMITERS if mark in bare), SPACES)
    header, *rows = grid_of([""] * top + list(lines[top:]), delimiter)
    keys, named = [key_of(cell.text) for cell in header], list(lines)
    if not set(ranks) <= set(keys):
        return lines
    named[top] = ""
    for row in rows:
        indices = " ".join(plain(row[at].text) for at in map(keys.index, ranks) if at < len(row))
        if found := re.fullmatch(r"([0-9]+)(?:[.,]0+)? \+?(-?[0-9]+)(?:[.,]0+)?", indices):
            if any(cell.text for cell in row[len(header) :]):
                raise InputError(f"line {row[0].line} has more cells than there are headings")
            named[row[0].line - 1] = _assignments(header, row, f"B{found[1]},{found[2]}", delimiter)
        elif all(cell.is_empty for cell in row):
            named[row[0].line - 1] = ""
    return named
