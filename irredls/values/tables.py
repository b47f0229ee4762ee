"""The values in a table. Its names run down a column, or along a row.

A table with names along a row is turned on its side, so that only one layout is read:

    title
    parameter  Pr3+   Nd3+   unit      a row of text labels the columns
    F2         68878  73018  cm-1      a column of text labels the rows, or gives their units
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, zip_longest

from irredls.values.grid import (
    DELIMITERS,
    MOST_BYTES,
    SPACES,
    Cell,
    Row,
    grid_of,
    with_decimal_points,
    without_comment,
)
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
from irredls.values.numbers import unit_named
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.units import in_tesla

_SAMPLE_LINES = 300
_ADVICE = "give each row a cell for each heading, set apart by commas or tabs"


def table_items(saved_lines: Sequence[str]) -> list[Item]:
    lines = [without_comment(line) for line in saved_lines]
    delimiter, names_run_down = (
        _layout(lines)
        or _layout(lines := _with_header(saved_lines))
        or (
            "",
            False,
        )
    )
    if not delimiter:
        raise InputError("no parameter with a value was found; write lines such as F2 = 70000")
    rows = _filled_rows(lines, delimiter)
    if max(map(len, rows)) * len(rows) > 2 * MOST_BYTES:
        raise InputError("the table has too many cells")
    grid = _names_down(rows, delimiter) if names_run_down else _names_along(rows, delimiter)
    items = [item for table in _side_by_side(grid) for item in _Table(*table).items()]
    named = [item for item in items if is_name(item.heading)]
    if any(unit_named(item.unit or item.default_unit) == "eV" for item in named):
        delimiter = ","  # No atom has thousands of eV, so a point is a decimal one.
    cells = with_decimal_points([item.cell for item in named], delimiter)
    return [item._replace(cell=cell) for item, cell in zip(named, cells, strict=True)] + [
        item for item in items if not is_name(item.heading)
    ]


def _with_header(lines: Sequence[str]) -> list[str]:
    """numpy and gnuplot write the header as the last comment above the rows."""
    bare = [without_comment(line) for line in lines]
    first_row = next(number for number, line in enumerate(bare) if line.strip())
    comments = [number for number in range(first_row) if lines[number].strip()]
    for number in comments[-1:]:
        bare[number] = lines[number].replace("#", " ", 1)
    return bare


def _filled_rows(lines: Sequence[str], delimiter: str) -> list[Row]:
    """Without empty rows, and without the second of two equal ones."""
    rows: list[Row] = []
    previous: list[str] = []
    for row in grid_of(lines, delimiter):
        texts = [cell.text for cell in row]
        if delimiter == SPACES and _is_prose(texts):
            row = [Cell(" ".join(texts), row[0].line)]
        if texts != previous and not all(cell.is_empty for cell in row):
            rows.append([Cell("", cell.line) if cell.is_empty else cell for cell in row])
        previous = texts
    return _with_names_first(rows)


def _is_prose(words: Sequence[str]) -> bool:
    """Whether it has the English "by", which is no magnetic field."""
    return any(
        word.lower() == "by"
        and not is_number(after)
        and not is_name(after)
        and not in_tesla(after.strip("()[]"))
        for word, after in pairwise(words)
    )


def _with_names_first(rows: list[Row]) -> list[Row]:
    """Where the headings say that the values stand before their names, the two change places."""
    for header in rows[:5]:
        keys = [key_of(cell.text) for cell in header]
        names = [place for place, key in enumerate(keys) if key in NAME_KEYS]
        values = [place for place, key in enumerate(keys) if key in VALUE_KEYS]
        if len(names) == len(values) == 1 and (value := values[0]) < (name := names[0]):
            for row in rows:
                if len(row) > name:
                    row[value], row[name] = row[name], row[value]
            break
    return rows


def _transposed(rows: Sequence[Row]) -> list[Row]:
    return [list(column) for column in zip_longest(*rows, fillvalue=Cell())]


def _has_number(cells: Sequence[Cell]) -> bool:
    return any(is_number(cell.text) for cell in cells)


def _name_column(rows: Sequence[Row]) -> tuple[int, int]:
    """The column with most names that have a number after them, and how many those are."""
    names: dict[int, set[str]] = {0: set()}
    for row in rows:
        last_number = max((i for i, cell in enumerate(row) if is_number(cell.text)), default=0)
        for column, cell in enumerate(row[: min(last_number, 50)]):
            if is_name(cell.text):
                names.setdefault(column, set()).add(cell.text)
    best = max(sorted(names), key=lambda column: len(names[column]))
    return best, len(names[best])


def _layout(lines: Sequence[str]) -> tuple[str, bool] | None:
    """The delimiter that shows most names with numbers, and whether those run down a column."""
    sample = list(islice(dict.fromkeys(filter(str.strip, lines)), _SAMPLE_LINES))
    best, most_names = None, 0
    for delimiter in DELIMITERS + SPACES:
        try:
            rows = _filled_rows(sample, delimiter)
        except InputError:
            continue
        for names_run_down, grid in (True, rows), (False, _transposed([r[:999] for r in rows])):
            if (count := _name_column(grid)[1]) > most_names:
                best, most_names = (delimiter, names_run_down), count
    return best


def _extent(row: Row) -> int:
    """The number of cells, up to the last that is not empty."""
    return max((column for column, cell in enumerate(row, start=1) if cell.text), default=0)


def _check_digit_groups(row: Row) -> None:
    for before, cell in pairwise(row):
        if re.fullmatch("-?[0-9]{1,3}", before.text) and re.fullmatch("0[0-9][0-9]", cell.text):
            raise InputError(
                f"line {cell.line}: {before.text} {cell.text} could be one number or two; "
                "write numbers without grouping their digits"
            )


def _names_down(rows: list[Row], delimiter: str) -> list[Row]:
    """The rows, once each cell is known to stand under its own heading."""
    column = _name_column(rows)[0]
    named = [row for row in rows if row[column:] and is_name(row[column].text)]
    start, width = rows.index(named[0]), max(map(_extent, named))
    headers = [row for row in rows[:start] if _extent(row) > 1]
    header = headers[-1] if headers else []
    ions = [cell for cell in header if ion_in(cell.text)]
    if header and header[0] in ions and _extent(header) == width - 1 and column == 0:
        header.insert(0, Cell("", header[0].line))  # It has no corner cell.
    elif header and header[0] in ions and len(ions) > 1 and column == 0:
        raise InputError(f"line {header[0].line} needs a heading above the names; {_ADVICE}")
    if delimiter == SPACES:
        is_title = len(header) != width and len(ions) < 2
        for row in rows[:start]:
            if row is not header or is_title:
                row[:] = [Cell(" ".join(cell.text for cell in row).strip(), row[0].line)]
    for row in named:
        if delimiter in (SPACES, ","):
            _check_digit_groups(row)
        if len(header) > 1 and _has_number(row[len(header) :]):
            raise InputError(f"line {row[0].line} has more cells than the header; {_ADVICE}")
        has_sets = len(ions) > 1 and _has_number(row)
        if delimiter == SPACES and has_sets and len(row) < len(header):
            raise InputError(f"line {row[0].line} has fewer cells than the header; {_ADVICE}")
    return _transposed(_transposed(rows))


def _names_along(rows: list[Row], delimiter: str) -> list[Row]:
    """The same, turned on its side. Titles stay on top."""
    start = _name_column(_transposed(rows))[0]
    header, body = rows[start], rows[start + 1 :]
    titles = []
    for row in rows[:start]:
        if _has_number(row) and any(is_name(cell.text) for cell in row):
            raise InputError(
                f"line {row[0].line} has a value above the header; give it a column of the table"
            )
        titles.append([Cell(" ".join(cell.text for cell in row).strip(), row[0].line)])
    data = [row for row in body if _has_number(row)]
    has_row_names = all(len(row) == len(header) + 1 and not is_number(row[0].text) for row in data)
    if has_row_names and is_name(header[0].text):
        header = [Cell("", header[0].line), *header]  # It has no corner cell.
    for row in data:
        if _extent(row) > len(header):
            raise InputError(f"line {row[0].line} has more cells than the header; {_ADVICE}")
        if any(is_name(cell.text) for cell in header[len(row) :]):
            raise InputError(f"line {row[0].line} has fewer cells than the header; {_ADVICE}")
        if delimiter == SPACES:
            _check_digit_groups(row)
    return _transposed(_transposed([*titles, *_transposed([header, *body])]))


def _side_by_side(grid: list[Row]) -> Iterator[tuple[list[Row], int]]:
    """A table for each column of names, with the place of that column in it."""
    first = _name_column(grid)[0]
    columns, starts = _transposed(grid), [first]
    follows_numbers = False
    for position in range(first + 1, len(columns)):
        column = columns[position]
        has_names = any(is_name(cell.text) for cell in column)
        is_label = any(key_of(cell.text) in ION_KEYS | NOTE_KEYS for cell in column[:3])
        is_label &= column[0].text != columns[first][0].text  # unless the header comes again
        if _has_number(column):
            follows_numbers = True
        elif follows_numbers and has_names and not is_label:
            starts.append(position)
            follows_numbers = False
    for start, end in zip(starts, [*starts[1:], len(columns)], strict=True):
        yield [row[:first] + row[start:end] for row in grid], first


class _Table:
    """Rows of equal length, with names in one column."""

    def __init__(self, rows: list[Row], name_column: int) -> None:
        self._rows, self._name_column = rows, name_column
        self._others = [column for column in range(len(rows[0])) if column != name_column]
        self._named = [row for row in rows if is_name(row[name_column].text)]
        # For each column, its labels by their keys. A key that comes again starts a new set.
        self._labels: dict[int, dict[str, str]] = {column: {} for column in self._others}
        for row in reversed(rows):
            if self._holds_labels(row):
                self._take_labels(row)
        self._numeric = [
            column
            for column in self._others
            if column > name_column and _has_number([row[column] for row in self._named])
        ]
        self._values = [c for c in self._numeric if not self._is_headed(c, NOTE_KEYS)]
        self._values = self._values or self._numeric
        self._units = [column for column in self._others if self._holds_units(column)]

    def _holds_labels(self, row: Row) -> bool:
        heading = row[self._name_column].text
        if is_name(heading) or key_of(heading) in OPTION_KEYS:
            return False
        values = row[self._name_column + 1 :]
        is_header = not heading and row is self._rows[0]  # pandas heads a column with 0.
        return key_of(heading) in NOTE_KEYS | UNIT_KEYS or is_header or not _has_number(values)

    def _take_labels(self, row: Row) -> None:
        key = key_of(row[self._name_column].text)
        if sum(bool(cell.text) for cell in row) > 1 or self._name_column == 0:
            for column in self._others:
                if text := row[column].text:
                    # A row of units and a row of ions may both lack a heading.
                    self._labels[column][key or ("unit" if unit_named(text) else "")] = text

    def _is_headed(self, column: int, keys: set[str]) -> bool:
        return any(key_of(text) in keys for text in self._labels[column].values())

    def _holds_units(self, column: int) -> bool:
        if self._is_headed(column, UNIT_KEYS):
            return True
        texts = [row[column].text.strip("()[]") for row in self._named if row[column].text]
        is_ion = self._is_headed(column, ION_KEYS)
        return bool(texts) and not is_ion and all(map(unit_named, texts))

    def items(self) -> Iterator[Item]:
        titles: list[Tag] = []  # the latest first
        row_ions: dict[int, Tag] = {}
        for row in self._rows:
            if self._holds_labels(row):
                self._take_labels(row)
                title = row[self._name_column].text or row[0].text
                if key_of(title) not in NOTE_KEYS and (unit_in(title) or ion_in(title)):
                    titles = [Tag("title", title), *titles[:9]]
                continue
            labels = []
            for column in self._others:
                if column not in self._numeric and column not in self._units:
                    heading = next(iter(self._labels[column].values()), "")
                    label = Tag(key_of(heading), row[column].text)
                    if column < self._name_column and ion_in(label.text):
                        row_ions[column] = label
                    # An ion in a merged cell is saved in the first of its rows alone.
                    labels.append(label if label.text else row_ions.get(column, label))
            yield from self._items_of(row, labels, titles)

    def _items_of(self, row: Row, labels: list[Tag], titles: list[Tag]) -> Iterator[Item]:
        heading = row[self._name_column].text
        unit = next((row[column].text.strip("()[]") for column in self._units), "")
        chosen = [column for column in self._values if self._is_headed(column, VALUE_KEYS)]
        for column in self._values:
            if not row[column].text:
                continue
            of_column = [Tag(*pair) for pair in reversed(self._labels[column].items())]
            stated = [text for key, text in of_column if key in UNIT_KEYS]
            around = [text for key, text in [*of_column, *titles] if key not in NOTE_KEYS]
            default_unit = next(filter(None, [*stated, *map(unit_in, around)]), "")
            name = heading
            if chosen and column not in chosen:
                name = f"{heading} under {of_column[0].text if of_column else 'no heading'}"
            all_labels = (*labels, *of_column, *titles)
            yield Item(name, row[column], all_labels, unit, default_unit, column)
