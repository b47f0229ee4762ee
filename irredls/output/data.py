"""CSV and JSON, written as streams."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

from irredls.vocabulary.numbers import digits
from irredls.vocabulary.root import SignedRoot

FORMAT_VERSION = 1

Cell = str | int | float | bool | None
Value = Cell | Fraction | SignedRoot


class Encoded(str):
    """JSON text that is written as it is. Its lines are indented to fit."""


def number(doubled: int) -> int | float:
    """A spin or a projection as a cell. Halves are exact as doubles."""
    return doubled / 2 if doubled % 2 else doubled // 2


def as_text(cell: str) -> str:
    """Users' text, which a spreadsheet must not take for a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell


def _half_integer(value: Fraction | None) -> int | float | None:
    if value is None:
        return None
    return value.numerator if value.denominator == 1 else value.numerator / 2


def _double(value: Fraction | SignedRoot | float | None) -> float | None:
    return None if value is None else float(value)


# How the exact value of a column is written. Counts are text, since they may pass 2⁵³.
_WRITTEN_AS: dict[str, Callable[[Any], Cell]] = {
    **dict.fromkeys(("S", "MS", "J", "J2", "MJ"), _half_integer),
    **dict.fromkeys(("value", "g", "moment", "weight", "spin_only"), _double),
    **dict.fromkeys(("theta2", "theta4", "theta6"), _double),
    **dict.fromkeys(
        ("count", "dimension", "irreps", "configurations", "states", "determinants"), digits
    ),
    "coefficient": str,
}


def cells_of(columns: Sequence[str], records: Iterable[Sequence[Value]]) -> Iterator[list[Cell]]:
    writers = [(i, _WRITTEN_AS[name]) for i, name in enumerate(columns) if name in _WRITTEN_AS]
    for record in records:
        cells: list[Any] = list(record)
        for i, written in writers:
            cells[i] = written(cells[i])
        yield cells


def csv_lines(rows: Iterable[Sequence[Cell]]) -> Iterator[str]:
    remaining = iter(rows)
    while batch := list(islice(remaining, 1000)):
        buffer = io.StringIO()
        csv.writer(buffer, lineterminator="\n").writerows(
            [str(cell).lower() if isinstance(cell, bool) else cell for cell in row] for row in batch
        )
        yield buffer.getvalue()


def json_document(command: str, content: Mapping[str, object]) -> Iterator[str]:
    yield from _encode({"format_version": FORMAT_VERSION, "command": command, **content}, "\n")
    yield "\n"


def _encode(value: object, newline: str) -> Iterator[str]:
    """Unlike `json.dump`, this takes an iterator as a list and never holds it whole."""
    inner = newline + "  "
    if isinstance(value, Encoded):
        yield value.replace("\n", newline)
    elif isinstance(value, Iterator):
        separator = "["
        for item in value:
            yield separator + inner
            yield from _encode(item, inner)
            separator = ","
        yield "[]" if separator == "[" else newline + "]"
    elif isinstance(value, dict) and any(isinstance(v, Iterator | Encoded) for v in value.values()):
        separator = "{"
        for key, item in value.items():
            yield f'{separator}{inner}"{key}": '
            yield from _encode(item, inner)
            separator = ","
        yield newline + "}"
    else:
        yield json.dumps(value)
