"""CSV and JSON, written as streams."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

FORMAT_VERSION = 1

Cell = str | int | float | bool | None


class Encoded(str):
    """JSON text that is written as it is. Its lines are indented to fit."""


def number(doubled: int) -> int | float:
    """A spin or a projection as a cell. Halves are exact as doubles."""
    return doubled / 2 if doubled % 2 else doubled // 2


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
