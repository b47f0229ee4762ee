"""A user's file of values: lines of `name = value`, JSON, TOML, or a table from a spreadsheet."""

import csv
import io
import json
import re
import sys
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from functools import lru_cache
from itertools import zip_longest
from os import PathLike, fspath
from typing import Any, NamedTuple

from irredls.syntax.markup import plain
from irredls.values.names import read_name
from irredls.values.numbers import UNIT, settings_in
from irredls.values.text import lines_of
from irredls.vocabulary.errors import InputError, quoted, unreadable

MOST_BYTES = 1_000_000


class Cell(NamedTuple):
    text: str = ""
    line: int = 0  # 0 in JSON and TOML


class Column(NamedTuple):
    """One set of values. Its `labels` are the texts that could name its ion."""

    labels: list[str]
    values: list[tuple[str, Cell]]


def read_file(file: str | PathLike[str]) -> list[Column]:
    text = _text(file)
    lines = [_without_comment(line) for line in text.split("\n")]
    if not "".join(lines).strip():
        raise InputError("the file is empty")
    if re.match(r'\s*(\{|\[\s*[{\]"])', "".join(lines)):
        return _of_document(_json(re.sub(r"(?m)^(```|[ \t]*(//|#)).*", "", text)))
    is_toml = fspath(file).lower().endswith(".toml")
    if is_toml or re.search(r"""^\s*(\[.*\]\s*$|["'].*["']\s*=)""", text, re.MULTILINE):
        try:
            return _of_document(tomllib.loads(text, parse_float=str))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            if any(re.fullmatch(r"\[.*\]", line.strip()) for line in lines):
                raise InputError(f"the TOML is damaged: {error}") from None
    assigning = [line for line in lines if re.match(r"[^=:]*[=:]", line)]
    if any(is_name(re.split("[=:]", line)[0]) for line in assigning):
        return [Column([], list(_assignments(lines)))]
    return _of_table(lines)


def _text(file: str | PathLike[str]) -> str:
    try:
        if file == "-" and sys.stdin is None:
            raise InputError("it is closed")
        with nullcontext(sys.stdin.buffer) if file == "-" else open(file, "rb") as stream:
            data = stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise unreadable(error) from None
    if len(data) > MOST_BYTES:
        raise InputError("a file of values may have at most 1 MB")
    text = "\n".join(lines_of(io.BytesIO(data), force=True))
    # What is not UTF-8 is a spreadsheet's code page.
    return re.sub("[\udc80-\udcff]", lambda byte: chr(ord(byte[0]) - 0xDC00), text)


def _without_comment(line: str) -> str:
    return re.sub(r"(^|\s)#.*|^(sep=.$|```.*|\s*//.*)", "", line)


def name_and_unit(heading: str) -> tuple[str, str]:
    """
    >>> name_and_unit("F2 (cm-1)"), name_and_unit("zeta/eV")
    (('F2', 'cm-1'), ('zeta', 'eV'))
    """
    match = re.fullmatch(rf"(.+?)\s*(?:[(\[/,]|\sin\s)\s*({UNIT})[)\]]?", plain(heading[:99]))
    return (match[1], match[2]) if match else (plain(heading), "")


@lru_cache(maxsize=1 << 14)
def is_name(heading: str) -> bool:
    return bool(re.search(r"[^\W\d]", heading)) and read_name(name_and_unit(heading)[0]) is not None


def is_value(text: str) -> bool:
    return bool(re.search("[0-9]", text)) and not is_name(text)


def _assignments(lines: Sequence[str]) -> Iterator[tuple[str, Cell]]:
    for number, line in enumerate(lines, start=1):
        line = line if "=" in line else line.replace(":", "=", 1)
        if "=" in line and is_name(line.partition("=")[0]):
            try:
                yield from ((name, Cell(value, number)) for name, value in settings_in(line))
            except InputError as error:
                raise InputError(f"line {number}: {error}") from None
        elif words := line.replace(",", " ").replace(";", " ").split():
            if is_name(words[0]):
                raise InputError(f"line {number}: {quoted(line.strip())} is not NAME = VALUE")
            yield line.partition("=")[0].strip(), Cell(line, number)


class _Pairs(list[tuple[str, Any]]):
    """A JSON object, in which a key may come twice."""


def _json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_Pairs, parse_float=str, parse_int=str)
    except json.JSONDecodeError as error:
        raise InputError(f"the JSON is damaged at line {error.lineno}: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


def _of_document(node: Any, labels: Sequence[str] = (), shared: Sequence[Any] = ()) -> list[Column]:
    """Values beside the tables of several ions belong to each."""
    if isinstance(node, list) and not isinstance(node, _Pairs):
        return [each for item in node for each in _of_document(item, labels, shared)]
    if not isinstance(node, dict | _Pairs):
        return []
    pairs = list(node.items()) if isinstance(node, dict) else node
    tables = [(key, x) for key, x in pairs if isinstance(x, dict | list) and not is_name(key)]
    own = [(key, Cell(str(x))) for key, x in pairs if x is not None and (key, x) not in tables]
    inner = [each for key, x in tables for each in _of_document(x, [key], [*shared, *own])]
    labels = [*labels, *(cell.text for key, cell in own if not is_name(key))]
    return inner or [Column(list(labels), [*shared, *own])]


def _rows(lines: Sequence[str], delimiter: str) -> list[list[Cell]]:
    rows = []
    reader = csv.reader(
        map(str.strip, lines) if delimiter == " " else lines,
        delimiter=delimiter,
        skipinitialspace=True,
    )
    with suppress(csv.Error):
        for raw in reader:
            cells: list[str] = []
            for text in raw:  # The comma of F2(4f,5d) may have been saved without quotes.
                is_open = bool(cells) and cells[-1].count("(") > cells[-1].count(")")
                cells.append(cells.pop() + delimiter + text if is_open else text)
            texts = [" ".join(x.replace("\u200b", "").split()).removeprefix("'") for x in cells]
            rows.append([Cell(text, reader.line_num) for text in texts])
        return [row for row in rows if any(cell.text.strip("-:") for cell in row)]
    return []


def _count_names(cells: Sequence[Cell]) -> int:
    return sum(is_name(cell.text) for cell in cells)


def _of_table(lines: Sequence[str]) -> list[Column]:
    """The names run along the row or the column that has most of them, by any delimiter."""
    best: tuple[tuple[bool, int], str, list[list[Cell]], int] = (False, 0), "", [], 0
    for delimiter in "\t;|, ":
        rows = _rows(lines, delimiter)
        if max(map(len, rows), default=0) * len(rows) > 2 * MOST_BYTES:
            continue
        columns = [list(each) for each in zip_longest(*rows, fillvalue=Cell())]
        for grid in (each for each in (columns, rows) if len(each) > 1):
            for edge, cells in enumerate(grid[:50]):
                if count := _count_names(cells):
                    beside = (x for own in grid[edge + 1 :] for x in zip(cells, own, strict=False))
                    filled = any(is_name(a.text) and is_value(b.text) for a, b in beside)
                    if (filled, count) > best[0]:
                        best = (filled, count), delimiter, grid, edge
    (filled, _), delimiter, grid, edge = best
    if not filled:
        raise InputError("no parameter with a value was found; write lines such as F2 = 70000")
    found = [_column(grid[edge], cells) for cells in grid[edge + 1 :] if cells != grid[edge]]
    return _with_decimal_points(_with_units(found), delimiter)


def _column(names: Sequence[Cell], cells: Sequence[Cell]) -> Column:
    if extra := [cell for cell in cells[len(names) :] if cell.text]:
        raise InputError(f"line {extra[0].line} has more cells than the header")
    if len(cells) < len(names) and _count_names(names[len(cells) :]):
        raise InputError(f"line {cells[0].line} has fewer cells than the header")
    pairs = [(name.text, cell) for name, cell in zip(names, cells, strict=False)]
    return Column([cell.text for name, cell in pairs if cell.text and not is_name(name)], pairs)


def _with_units(columns: list[Column]) -> list[Column]:
    """A column of units belongs to the others."""
    for units in columns:
        if {"unit", "units"} & set(map(str.lower, units.labels)):
            return [
                own._replace(
                    values=[
                        (
                            name,
                            cell._replace(text=f"{cell.text} {unit.text}") if cell.text else cell,
                        )
                        for (name, cell), (_, unit) in zip(own.values, units.values, strict=False)
                    ]
                )
                for own in columns
                if own is not units
            ]
    return columns


def _with_decimal_points(columns: list[Column], delimiter: str) -> list[Column]:
    """The file as a whole tells whether the comma of 12,234 is a decimal one."""
    cells = [cell for each in columns for name, cell in each.values if is_name(name)]
    has_commas = any(re.search(r"\b0,[0-9]|,(?![0-9]{3}\b)[0-9]", cell.text) for cell in cells)
    points = [cell for cell in cells if "." in cell.text]
    if has_commas and (unsure := [x for x in points if re.search(r"[1-9].*\.[0-9]{3}\b", x.text)]):
        raise InputError(
            f"line {unsure[0].line}: the file has decimal commas, so is the point of "
            f"{quoted(unsure[0].text)} a decimal one?"
        )
    if points or not (has_commas or delimiter == ";"):
        return columns
    return [
        own._replace(values=[(n, x._replace(text=x.text.replace(",", "."))) for n, x in own.values])
        for own in columns
    ]
