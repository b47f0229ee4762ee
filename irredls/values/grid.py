"""A user's file as a grid of cells that know their lines. What the cells mean is not known here."""

import csv
import io
import re
import sys
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from os import PathLike
from typing import TYPE_CHECKING, NamedTuple

from irredls.values.numbers import UNIT
from irredls.values.text import lines_of
from irredls.vocabulary.errors import InputError, unreadable

if TYPE_CHECKING:
    from _csv import Reader

MOST_BYTES = 1_000_000
DELIMITERS = "\t;|,"
SPACES = " "  # in the place of a delimiter: columns that only spaces set apart

_SPREADSHEET_ERROR = r"#(?:N/?A|NV|DIV/0!|VALUE!|WERT!|REF!|NAME\?|NUM!|NULL!)"
_EMPTY = re.compile(rf"(?i)[-–—−:\s]*|N/?A|NaN|null|None|{_SPREADSHEET_ERROR}")
_COMMENT = re.compile(rf"(?:^|(?<=\s))(?!{_SPREADSHEET_ERROR})#.*|^(?:sep=.$|```.*|\s*//.*)")
# Among spaces, an uncertainty or a unit belongs to the word before it.
_WORD = re.compile(
    r'"[^"]*"'
    rf"|\S+(?:\s*(?:±|\+/-)\s*[0-9.,]+| \([0-9.]+\))?"
    rf"(?: (?:[(\[](?:{UNIT})[)\]]|(?:{UNIT}))(?!\S))?"
)


class Cell(NamedTuple):
    text: str = ""
    line: int = 0

    @property
    def is_empty(self) -> bool:
        """A dash, or a spreadsheet's mark of a missing value, is empty too. Na is sodium."""
        return self.text != "Na" and bool(_EMPTY.fullmatch(self.text))


Row = list[Cell]


def read_lines(file: str | PathLike[str]) -> list[str]:
    """The lines of a file, or of stdin for "-", in any encoding that people save."""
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
    text = re.sub("[\udc80-\udcff]", lambda byte: chr(ord(byte[0]) - 0xDC00), text)
    return text.replace("\u200b", "").split("\n")


def lines_of_file(file: str | PathLike[str]) -> list[str]:
    """The same, with the file's name in a refusal."""
    try:
        return read_lines(file)
    except InputError as error:
        raise error if isinstance(error, OSError) else InputError(f"{file}: {error}") from None


def without_comment(line: str) -> str:
    return _COMMENT.sub("", line)


def split_lines(lines: Iterable[str], delimiter: str) -> "Reader":
    """The cells of each row as they were saved. `verify` streams its large tables through this."""
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _tidy(text: str) -> str:
    """Without padding, or the marks with which a spreadsheet keeps a cell as text."""
    text = " ".join(text.split()).removeprefix("'")
    return text[2:-1].strip() if text.startswith('="') and text.endswith('"') else text


def grid_of(lines: Sequence[str], delimiter: str) -> list[Row]:
    """A row for each line that is not blank. Rows may differ in length."""
    if delimiter == SPACES:
        return _spaced_grid(lines)
    rows, reader = [], split_lines(lines, delimiter)
    try:
        for saved in reader:
            texts: list[str] = []
            for text in saved:
                # The comma of F2(4f,5d) may have been saved without quotes.
                if texts and texts[-1].count("(") > texts[-1].count(")") and ")" in text:
                    texts[-1] += delimiter + text
                else:
                    texts.append(text)
            if len(texts) > 1 or "".join(texts).strip():
                rows.append([Cell(_tidy(text), reader.line_num) for text in texts])
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} is not a row of a table: {error}") from None
    return rows


def _spaced_grid(lines: Sequence[str]) -> list[Row]:
    """Where columns are aligned, a row with gaps has each word under the column that it touches."""
    words = {
        number: list(_WORD.finditer(line.expandtabs()))
        for number, line in enumerate(lines, start=1)
        if line.strip()
    }
    widest = max(map(len, words.values()), default=0)
    full_rows = [row for row in words.values() if len(row) == widest][:50]
    spans = [
        range(min(word.start() for word in column), max(word.end() for word in column))
        for column in zip(*full_rows, strict=True)
    ]
    is_aligned = widest < 100 and any("  " in line.strip() for line in lines)
    rows = []
    for number, row in words.items():
        cells = [Cell(_tidy(word[0].strip('"')), number) for word in row]
        if is_aligned and len(row) < widest and (columns := _columns_under(row, spans)):
            placed = dict(zip(columns, cells, strict=True))
            cells = [placed.get(column, Cell("", number)) for column in range(widest)]
        rows.append(cells)
    return rows


def _columns_under(words: Sequence[re.Match[str]], spans: Sequence[range]) -> list[int]:
    """The column of each word, or nothing unless each touches a column of its own."""
    columns = []
    for word in words:
        touched = [
            column
            for column, span in enumerate(spans)
            if word.start() < span.stop and span.start < word.end()
        ]
        if len(touched) != 1 or touched[0] in columns:
            return []
        columns.append(touched[0])
    return columns


def with_decimal_points(cells: Sequence[Cell], delimiter: str) -> list[Cell]:
    """The numbers of one file. Together they tell whether 12,234 and 12.234 are decimals."""
    has_commas = any(re.search(r"\b0,[0-9]|,(?![0-9]{3}\b)[0-9]", cell.text) for cell in cells)
    with_points = [cell for cell in cells if "." in cell.text]
    maybe_grouped = [
        cell
        for cell in with_points
        if re.search(r"(?<![0-9.])[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9eE])", cell.text)
    ]
    if maybe_grouped and (has_commas or (delimiter == ";" and maybe_grouped == with_points)):
        text, line = maybe_grouped[0]
        sign = "decimal commas" if has_commas else "semicolons, as with decimal commas"
        raise InputError(
            f"line {line}: the file has {sign}, so {text[:30]!r} could be "
            f"{text[:30].replace('.', '')} or {text[:30].replace('.', ',')}; write one of them"
        )
    if with_points or not (has_commas or delimiter == ";"):
        return list(cells)
    return [cell._replace(text=cell.text.replace(",", ".")) for cell in cells]
