"""The states of a saved CSV or JSON, as text."""

import csv
import json
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import IO, Any, NamedTuple

from irredls.values.grid import DELIMITERS, split_lines
from irredls.values.text import clean, lines_of
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.pairs import PAIR_COUPLINGS
from irredls.vocabulary.term import LETTERS

KNOWN_VERSIONS = ("1",)

_TERM_KEYS = ("configuration", "term", "index", "labels", "L", "S", "parity")
# For each coupling: the JSON key of its multiplets, their keys, and the keys of a state.
LAYOUTS: dict[str, tuple[str, tuple[str, ...], tuple[str, ...]]] = {
    "LS": ("terms", _TERM_KEYS, ("ML", "MS")),
    "real": ("terms", _TERM_KEYS, ("ML", "MS", "irrep")),
    "LSJ": ("terms", _TERM_KEYS, ("J", "MJ")),
    "pair": ("levels", ("configuration", "term", "index", "labels", "parity"), ("J", "MJ")),
    "jj": ("levels", ("configuration", "subshells", "index", "labels", "parity"), ("J", "MJ")),
}
_COMPONENT_KEYS = ("determinant", "coefficient", "value")
_LINES_BEFORE_HEADER = 50

# Where it stands, then the determinant, the coefficient and the value.
SavedRow = tuple[str, str, str, str]


class Head(NamedTuple):
    """The cells that the rows of a state share."""

    coupling: str
    convention: str | None
    cells: tuple[str, ...]

    def named(self) -> dict[str, str]:
        _, keys, numbers = LAYOUTS[self.coupling]
        return dict(zip(keys + numbers, self.cells, strict=True))


def read_states(stream: IO[bytes], force: bool = False) -> Iterator[tuple[Head, list[SavedRow]]]:
    """Runs of rows with one head. A state may come in several runs."""
    lines, start = lines_of(stream, force), []
    for line in lines:
        start.append(line)
        if len("".join(start[-3:]).strip()) > 1 or len(start) > _LINES_BEFORE_HEADER * 1000:
            break
    if not "".join(start).strip():
        raise InputError("the file is empty")
    if re.match(r'\s*(?:\{|\[\s*[{\["\]0-9])', "".join(start)):
        return _json_states("\n".join(chain(start, lines)))
    return _csv_states(enumerate(chain(start, lines), start=1))


class _Header(NamedTuple):
    delimiter: str
    coupling: str
    positions: list[int]
    width: int


def _coupling_of(headings: list[str]) -> str:
    if "subshells" in headings:
        return "jj"
    if "mj" in headings:
        return "LSJ" if {"l", "s"} & set(headings) else "pair"
    return "real" if "irrep" in headings else "LS"


def _header(line: str) -> _Header | None:
    for delimiter in DELIMITERS:
        headings = [re.sub(r"[\W_]", "", cell).lower() for cell in line.split(delimiter)]
        if "configuration" not in headings or len(headings) <= 3:
            continue
        coupling = _coupling_of(headings)
        _, keys, numbers = LAYOUTS[coupling]
        keys = (*keys, *numbers, *_COMPONENT_KEYS)
        if missing := [key for key in keys if key.lower() not in headings]:
            raise InputError(f"not a `decompose` table: there is no column {', '.join(missing)}")
        if doubled := [key for key in keys if headings.count(key.lower()) > 1]:
            raise InputError(f"the column {doubled[0]} is there twice")
        return _Header(
            delimiter, coupling, [headings.index(k.lower()) for k in keys], len(headings)
        )
    return None


def _csv_states(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[Head, list[SavedRow]]]:
    csv.field_size_limit(2**31 - 1)
    header = next(
        filter(None, (_header(text) for _, text in islice(lines, _LINES_BEFORE_HEADER))), None
    )
    if header is None:
        raise InputError(
            "no header line found; verify reads the CSV or JSON of `irredls decompose`"
        )
    head: Head | None = None
    rows: list[SavedRow] = []
    same_start = None  # of a line that differs from the last one in its component alone
    for number, line in lines:
        where = f"line {number}"
        if same_start and line.startswith(same_start) and '"' not in line:
            tail = line[len(same_start) :].split(header.delimiter)
            if len(tail) == 3:
                rows.append((where, tail[0], tail[1], tail[2]))
                continue
        same_start = None
        # Tables that were joined with `cat` each bring their own header.
        if "configuration" in line.lower() and line.lstrip()[:1] != "#" and (new := _header(line)):
            header = new
            continue
        more = chain([line], (line for _, line in lines))
        try:
            raw = next(split_lines(more, header.delimiter))
        except csv.Error as error:
            raise InputError(f"{where} is not CSV: {error}") from None
        cells = list(map(clean, raw))
        if not any(cells) or cells[0].startswith("#"):
            continue
        if len(cells) <= max(header.positions) or any(cells[header.width :]):
            raise InputError(f"{where} has {len(cells)} cells, and the header has {header.width}")
        *shared, determinant, coefficient, value = (cells[i] for i in header.positions)
        if (shared_head := Head(header.coupling, None, tuple(shared))) != head:
            yield from [(head, rows)] if head else []
            head, rows = shared_head, []
        rows.append((where, determinant, coefficient, value))
        if header.positions[-3:] == list(range(len(raw) - 3, len(raw))) and '"' not in line:
            same_start = line.rsplit(header.delimiter, 3)[0] + header.delimiter
    yield from [(head, rows)] if head else []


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
    return clean(value) if isinstance(value, str) else value


def _one_of(document: Any, key: str, known: tuple[str, ...]) -> str:
    value = _field(document, key, str)
    for known_name in known:
        if known_name.lower() == value.lower():
            return known_name
    raise InputError(f'"{key}" is {quoted(value)}, and not {" or ".join(known)}')


def _json_states(text: str) -> Iterator[tuple[Head, list[SavedRow]]]:
    """Of one document, or of several that were joined."""
    # Numbers stay text, so that their digits are known.
    decoder = json.JSONDecoder(object_pairs_hook=_object, parse_float=str, parse_int=str)
    position = 0
    while start := re.compile(r"\S").search(text, position):
        try:
            document, position = decoder.raw_decode(text, start.start())
        except json.JSONDecodeError as error:
            raise InputError(f"the JSON is damaged at line {error.lineno}: {error.msg}") from None
        except RecursionError:
            raise InputError("the JSON is nested too deeply") from None
        yield from _document_states(document)


def _document_states(document: Any) -> Iterator[tuple[Head, list[SavedRow]]]:
    version = _field(document, "format_version", str).removesuffix(".0")
    if version not in KNOWN_VERSIONS:
        raise InputError(f"format_version {version[:20]} is unknown; a newer irredls may read it")
    if (command := _field(document, "command", str)) != "decompose":
        raise InputError(f"verify reads the output of `decompose`, not of `{command[:20]}`")
    coupling = _one_of(document, "coupling", ("LS", "LSJ", "jj", *PAIR_COUPLINGS))
    coupling = "pair" if coupling in PAIR_COUPLINGS else coupling
    if "orbitals" in document and coupling == "LS":
        coupling = _one_of(document, "orbitals", ("real",))
    convention = _one_of(document, "convention", tuple(LETTERS))
    _one_of(document, "states", ("highest", "all"))
    multiplets, keys, numbers = LAYOUTS[coupling]
    for configuration in _field(document, "configurations", list):
        name = _field(configuration, "configuration", str)
        for multiplet in _field(configuration, multiplets, list):
            shared = [name, *(_field(multiplet, key, str) for key in keys[1:])]
            for state in _field(multiplet, "states", list):
                cells = (*shared, *(_field(state, key, str) for key in numbers))
                # A state with no determinant is passed on, to fail as one.
                components = _field(state, "determinants", list) or [
                    dict.fromkeys(_COMPONENT_KEYS, "")
                ]
                rows = [
                    _json_row(f"entry {i}", component)
                    for i, component in enumerate(components, start=1)
                ]
                yield Head(coupling, convention, cells), rows


def _json_row(where: str, component: Any) -> SavedRow:
    determinant, coefficient, value = (_field(component, key, str) for key in _COMPONENT_KEYS)
    return where, determinant, coefficient, value
