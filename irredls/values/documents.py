"""The values in lines of `name = value`, in JSON and in TOML. All three are read as one tree."""

import json
import re
import tomllib
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from irredls.values.grid import Cell
from irredls.values.items import (
    ION_KEYS,
    NAME_KEYS,
    NOTE_KEYS,
    OPTION_KEYS,
    UNIT_KEYS,
    VALUE_KEYS,
    Item,
    Tag,
    ion_in,
    is_name,
    is_number,
    key_of,
    unit_in,
)
from irredls.values.numbers import settings_in
from irredls.vocabulary.errors import InputError, quoted

_DEEPEST = 30
_ABOUT_OUR_TABLES = ("format_version", "sigma", "observations")  # in the JSON that irredls writes
_KEY_AND_VALUE = re.compile(
    r"""(?:"([^"]{1,99})"|(?<![^\s{,])([\w+]{1,99}))\s*[:=]\s*"?([^\s,}"]*)"""
)


class Section(list[tuple[str, Any]]):
    """Keys with their cells, sections or lists. Unlike in a dict, a key may come twice."""


def json_items(lines: Sequence[str]) -> list[Item]:
    text = re.sub(r"(?m)^(```|[ \t]*(//|#)).*", "", "\n".join(lines))
    try:
        # Numbers stay text, so that their digits are known.
        tree = json.loads(text, object_pairs_hook=Section, parse_float=str, parse_int=str)
    except json.JSONDecodeError as error:
        raise InputError(f"the JSON is damaged at line {error.lineno}: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    if isinstance(tree, Section) and dict(tree).keys() >= {"format_version", "command"}:
        tree = Section((key, node) for key, node in tree if key not in _ABOUT_OUR_TABLES)
    return list(_items(_with_cells(tree, "", _lines_of_keys(lines))))


def toml_items(lines: Sequence[str]) -> list[Item]:
    try:
        tree = tomllib.loads("\n".join(lines), parse_float=lambda text: text.replace("_", ""))
        return list(_items(_with_cells(tree, "", _lines_of_keys(lines))))
    except InputError:
        raise
    except (ValueError, RecursionError):
        # Sections whose values have units, as in an INI file, are no TOML.
        return assigned_items([re.sub(r"(^|\s)#.*", "", line) for line in lines])


def _lines_of_keys(lines: Sequence[str]) -> dict[tuple[str, str | None], int]:
    """The first line with each key, and with each key and value: the parsers do not tell."""
    found: dict[tuple[str, str | None], int] = {}
    for number, line in enumerate(lines, start=1):
        for in_quotes, bare, value in _KEY_AND_VALUE.findall(line):
            found.setdefault((in_quotes or bare, value), number)
            found.setdefault((in_quotes or bare, None), number)
    return found


def _with_cells(
    node: Any, key: str, lines: dict[tuple[str, str | None], int], depth: int = 0
) -> Any:
    if depth > _DEEPEST:
        raise InputError("the file is nested too deeply")
    if isinstance(node, dict | Section):
        pairs = node.items() if isinstance(node, dict) else node
        return Section((name, _with_cells(child, name, lines, depth + 1)) for name, child in pairs)
    if isinstance(node, list):
        return [_with_cells(child, key, lines, depth + 1) for child in node]
    text = str(node).strip()
    return Cell(text, lines.get((key, text), lines.get((key, None), 1)))


@lru_cache(maxsize=1 << 12)
def _pairs_in(line: str) -> list[tuple[str, str]]:
    """The keys and values of one line. A heading has the value "", and loose text the key ""."""
    if heading := re.fullmatch(r"\[+(.*?)\]+|([^=]*):", line):
        return [((heading[1] or heading[2] or "-").strip("\"' "), "")]
    if "=" not in line and ":" in line and not ion_in(line.partition(":")[0]):
        line = line.replace(":", "=", 1)
    key, equals, value = (part.strip() for part in line.partition("="))
    if equals and (is_name(key) or line.count("=") > 1):
        try:
            return [(name, text or "-") for name, text in settings_in(line)]
        except InputError:
            if is_name(key):
                raise
    if equals:
        return [(key, value.strip("\"',; ") or "-")]
    words = line.replace(",", " ").replace(";", " ").split()
    if words and is_name(words[0]) and any(map(is_number, words[1:2] or ["0"])):
        raise InputError(f"{quoted(line)} is not NAME = VALUE")
    return [(line, "")] if ion_in(line) or unit_in(line) else [("", line)] if words else []


def assigned_items(lines: Sequence[str]) -> list[Item]:
    """A heading holds for the lines that are indented under it, or else up to the next heading."""
    root = Section()
    headings: list[tuple[int, bool, Section]] = []  # its indent, whether it names an ion, its lines
    is_indented = False
    for number, saved in enumerate(lines, start=1):
        line = re.sub(r"(^|\s)--.*", "", saved)  # a comment in Lua, as Quanty has them
        indent = len(line) - len(line.lstrip())
        try:
            pairs = _pairs_in(line.strip())
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
        for key, text in pairs:
            names_ion = not text and bool(ion_in(key))
            while headings and indent <= headings[-1][0]:
                # A section such as [field] stays within the ion above it.
                goes_on = text or (headings[-1][1] and not names_ion)
                if indent == headings[-1][0] and goes_on and not is_indented:
                    break
                headings.pop()
            is_indented = bool(text and headings and indent > headings[-1][0])
            section = headings[-1][2] if headings else root
            section.append((key, Cell(text, number) if text else Section()))
            if not text:
                headings.append((indent, names_ion, section[-1][1]))
            if len(headings) > _DEEPEST:
                raise InputError("the file is nested too deeply")
    return list(_items(root))


def _split_at(section: Section, keys: set[str]) -> list[Section]:
    """Where `ion = …` or `unit = …` comes again with another text, each begins a section."""
    marks = [
        (position, node)
        for position, (key, node) in enumerate(section)
        if key_of(key) in keys and isinstance(node, Cell)
    ]
    spellings = {key_of(section[position][0]) for position, _ in marks}
    if len({cell.text for _, cell in marks}) <= len(spellings):
        return []
    starts = [position for position, _ in marks]
    if any(is_name(key) for key, _ in section[: starts[0]]):
        raise InputError(
            f"line {marks[0][1].line}: {section[starts[0]][0]} comes several times, "
            "so each must stand above its values"
        )
    ends = [*starts[1:], len(section)]
    common = section[: starts[0]]
    return [Section(common + section[start:end]) for start, end in zip(starts, ends, strict=True)]


def _by_row(section: Section) -> Section:
    """pandas writes {name: {row: value}}, which is turned into {row: {name: value}}."""
    columns = {
        key: node
        if isinstance(node, Section)
        else [(str(i), child) for i, child in enumerate(node)]
        for key, node in section
        if not isinstance(node, Cell)
    }
    row_names = {
        row
        for key, column in columns.items()
        if is_name(key) or key_of(key) in VALUE_KEYS
        for row, cell in column
        if isinstance(cell, Cell) and not is_name(row)
        if is_name(key) or row.isdigit()
    }
    if not row_names or any(key_of(row) in VALUE_KEYS for row in row_names):
        return section
    rows: dict[str, Section] = {}
    rest = Section()
    for key, node in section:
        if key in columns and {row for row, _ in columns[key]} & row_names:
            for row, cell in columns[key]:
                rows.setdefault(row, Section()).append((key, cell))
        else:
            rest.append((key, node))
    return Section([*rest, *rows.items()])


def _items(node: Any, around: Item = Item("", Cell())) -> Iterator[Item]:  # noqa: B008
    """`around` holds what the enclosing sections say: labels, a unit, and perhaps a name."""
    if isinstance(node, Cell):
        if is_number(node.text):
            yield around._replace(heading=around.labels[0].text if around.labels else "", cell=node)
    elif not isinstance(node, Section):
        for position, child in enumerate(node):
            is_one_value = isinstance(child, Section) and _record_name(child)
            yield from _items(child, around if is_one_value else around._replace(position=position))
    elif parts := _split_at(node, ION_KEYS) or _split_at(node, UNIT_KEYS):
        for part in parts:
            yield from _items(part, around)
    else:
        yield from _section_items(_by_row(node), around)


def _is_named(text: str) -> bool:
    return is_name(text) or key_of(text) in OPTION_KEYS


def _record_name(section: Section) -> str:
    """The F2 of {"name": "F2", "value": 1}."""
    cells = [(key_of(key), node.text) for key, node in section if isinstance(node, Cell)]
    return next((text for key, text in cells if key in NAME_KEYS and _is_named(text)), "")


def _section_items(section: Section, around: Item) -> Iterator[Item]:
    name = _record_name(section) or around.heading
    values: dict[tuple[str, str], tuple[str, Cell]] = {}  # A line that comes again adds nothing.
    labels: dict[Tag, None] = {}
    unit = around.default_unit
    for heading, cell in section:
        if not isinstance(cell, Cell) or cell.is_empty:
            continue
        key = key_of(heading)
        if key in UNIT_KEYS:
            unit = cell.text
        elif name and key in VALUE_KEYS:
            values.setdefault((name, cell.text), (name, cell))
        elif key in NOTE_KEYS | ION_KEYS or (name and key in NAME_KEYS):
            labels[Tag(key, cell.text)] = None
        elif is_name(heading) or key in OPTION_KEYS or is_number(cell.text):
            values.setdefault((heading, cell.text), (heading, cell))
        elif not heading and re.search(r"(?<![\w+])[0-9]", cell.text):
            values.setdefault((heading, cell.text), (cell.text, cell))
        else:
            labels[Tag(key, cell.text)] = None
    around = around._replace(labels=(*list(labels)[:50], *around.labels), default_unit=unit)
    for heading, cell in values.values():
        yield around._replace(heading=heading, cell=cell)
    for heading, child in section:
        if isinstance(child, Cell) or key_of(heading) in NOTE_KEYS - {"crystal", "site"}:
            continue
        yield from _items(
            child,
            around._replace(
                heading=heading if is_name(heading) else "",
                labels=(Tag("section", heading), *around.labels),
                default_unit=unit_in(heading) or unit,
            ),
        )
