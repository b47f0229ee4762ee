"""Read a saved table back, also after a spreadsheet or an editor has had it."""

import codecs
import csv
import json
import os
import re
import unicodedata
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any, NamedTuple

from irredls.vocabulary.errors import InputError, TooLargeError

MAX_FILE_MEGABYTES = 300
KNOWN_VERSIONS = ("1",)

_TERM_KEYS = ("configuration", "term", "index", "labels", "L", "S", "parity")
_COMPONENT_KEYS = ("determinant", "coefficient", "value")
PROJECTIONS = {False: ("ML", "MS"), True: ("J", "MJ")}
_LINES_BEFORE_HEADER = 50


class SavedRow(NamedTuple):
    """One coefficient, as text. `first` and `second` are ML and MS, or J and MJ if `lsj`."""

    where: str
    lsj: bool
    configuration: str
    term: str
    repeat: str
    labels: str
    L: str
    S: str
    parity: str
    first: str
    second: str
    determinant: str
    coefficient: str
    value: str


def read_rows(stream: IO[bytes], force: bool = False) -> Iterator[SavedRow]:
    text = _decode(_read(stream, force))
    if not text.strip():
        raise InputError("the file is empty")
    return _json_rows(text) if re.match(r'\s*(?:\{|\[\s*[{\["\]0-9])', text) else _csv_rows(text)


def _read(stream: IO[bytes], force: bool) -> bytes:
    if force:
        return stream.read()
    limit = MAX_FILE_MEGABYTES * 10**6
    if os.fstat(stream.fileno()).st_size <= limit and len(data := stream.read(limit + 1)) <= limit:
        return data
    raise TooLargeError(
        f"the file is larger than {MAX_FILE_MEGABYTES} MB; save and verify it in parts "
        "with --term, or pass --force"
    )


def _decode(data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise InputError("this is a workbook or an archive; save the table as CSV")
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 4 * data[:200].count(0) > len(data[:200]):
        little_endian = data[1:200:2].count(0) > data[0:200:2].count(0)
        encoding = "utf-16-le" if little_endian else "utf-16-be"
    else:
        encoding = "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"the file is not text, or is damaged {encoding.upper()}") from None
        # Cells are ASCII, so the code page can only matter in a title.
        text = data.decode("latin-1")
    return text.replace("\ufeff", "").rstrip("\x1a\0")


def _clean(cell: str) -> str:
    """Without padding, or the apostrophe and the minus sign that spreadsheets bring in."""
    if not cell.isascii():
        cell = re.sub("[−–]", "-", unicodedata.normalize("NFKC", cell)).replace("\u200b", "")
    return " ".join(cell.split()).removeprefix("'")


def _heading(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell).lower()


def _find_header(lines: Iterator[str]) -> tuple[int, str, list[str]]:
    """Its line number, the delimiter and the headings."""
    for number, line in enumerate(islice(lines, _LINES_BEFORE_HEADER), start=1):
        for delimiter in ",;\t|":
            headings = [_heading(cell) for cell in line.split(delimiter)]
            if "configuration" in headings and len(headings) > 3:
                return number, delimiter, headings
    raise InputError("no header line found; verify reads the CSV or JSON of `irredls decompose`")


def _csv_rows(text: str) -> Iterator[SavedRow]:
    csv.field_size_limit(2**31 - 1)
    lines = (match[1] for match in re.finditer(r"([^\r\n]*)(?:\r*\n|\r|$)", text))
    header_line, delimiter, headings = _find_header(lines)
    lsj = "mj" in headings
    keys = (*_TERM_KEYS, *PROJECTIONS[lsj], *_COMPONENT_KEYS)
    if missing := [key for key in keys if key.lower() not in headings]:
        raise InputError(f"not a `decompose` table: there is no column {', '.join(missing)}")
    if doubled := [key for key in keys if headings.count(key.lower()) > 1]:
        raise InputError(f"the column {doubled[0]} is there twice")
    positions = [headings.index(key.lower()) for key in keys]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    for raw in reader:
        cells, where = list(map(_clean, raw)), f"line {header_line + reader.line_num}"
        if not any(cells) or cells[0].startswith("#"):
            continue
        if len(cells) <= max(positions) or any(cells[len(headings) :]):
            raise InputError(f"{where} has {len(cells)} cells, and the header has {len(headings)}")
        # Tables that were joined with `cat` repeat their header.
        if cells[positions[0]].lower() != "configuration":
            yield SavedRow(where, lsj, *[cells[position] for position in positions])


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = {key.lower(): value for key, value in pairs}
    if len(found) < len(pairs):
        raise InputError("a JSON object has the same key twice")
    return found


def _field(owner: Any, key: str, kind: type) -> Any:
    value = owner.get(key.lower()) if isinstance(owner, dict) else None
    if not isinstance(value, kind):
        raise InputError(
            f'not the JSON of `irredls decompose`: "{key}" is missing or of the wrong type'
        )
    return _clean(value) if isinstance(value, str) else value


def _json_rows(text: str) -> Iterator[SavedRow]:
    try:
        # Numbers stay text, so that their digits are known.
        document = json.loads(text, object_pairs_hook=_object, parse_float=str, parse_int=str)
    except json.JSONDecodeError as error:
        raise InputError(f"the JSON is damaged at line {error.lineno}: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    if (
        version := _field(document, "format_version", str).removesuffix(".0")
    ) not in KNOWN_VERSIONS:
        raise InputError(f"format_version {version[:20]} is unknown; a newer irredls may read it")
    if (command := _field(document, "command", str)) != "decompose":
        raise InputError(f"verify reads the output of `decompose`, not of `{command[:20]}`")
    lsj = _field(document, "coupling", str).upper() == "LSJ"
    for configuration in _field(document, "configurations", list):
        name = _field(configuration, "configuration", str)
        for term in _field(configuration, "terms", list):
            about_term = [_field(term, key, str) for key in _TERM_KEYS[1:]]
            for state in _field(term, "states", list):
                head = [name, *about_term, *[_field(state, key, str) for key in PROJECTIONS[lsj]]]
                # A state with no determinant is passed on, to fail as one.
                empty = dict.fromkeys(_COMPONENT_KEYS, "")
                for i, component in enumerate(
                    _field(state, "determinants", list) or [empty], start=1
                ):
                    cells = [_field(component, key, str) for key in _COMPONENT_KEYS]
                    yield SavedRow(f"entry {i}", lsj, *head, *cells)
