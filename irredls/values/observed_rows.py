"""Which rows of a table of levels belong to the configurations of a job."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise

from irredls.engine.counting import counts_of
from irredls.syntax.configuration import parse_configuration
from irredls.syntax.notes import Notes
from irredls.syntax.term import parse_term
from irredls.values.grid import Cell, Row
from irredls.values.headed_table import HeadedTable
from irredls.values.items import ion_in
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark


@lru_cache(maxsize=1 << 12)
def configuration_in(text: str) -> Configuration | None:
    with suppress(InputError):
        return parse_configuration(text.strip("? "), Notes("jK"))
    return None


def is_same(named: Configuration, wanted: Configuration) -> bool:
    """Either may leave out closed subshells, and the wanted one principal numbers and parents."""
    if named.ion and wanted.ion and named.ion != wanted.ion:
        return False
    if wanted.parents and [p.term for p in named.parents] != [p.term for p in wanted.parents]:
        return False
    is_bare = not all(subshell.principal for subshell in named.active + wanted.active)

    def fillings(configuration: Configuration) -> list[tuple[int | None, int, int]]:
        return sorted(
            (0 if is_bare else s.principal, s.l, s.electrons) for s in configuration.active
        )

    return fillings(named) == fillings(wanted)


def _can_belong(term: str, text: str) -> bool:
    """Unless the term is a plain one that the configuration does not have."""
    with suppress(InputError):
        choice, configuration = parse_term(term.strip("? "), lsj=True), configuration_in(text)
        if configuration:
            has_parity = choice.parity in (None, configuration.parity)
            return has_parity and bool(counts_of(configuration.plain).repeats(choice.term))
    return True


def fill_down(table: HeadedTable, column: str) -> bool:
    """A printed table names a configuration or a term once, for the rows right below it.

    One that repeats it in each row means nothing by a blank. This returns whether a blank may.
    """
    place, texts = table.places.get(column), [table.cell(row, column).text for row in table.rows]
    if place is None or any(text and text == below for text, below in pairwise(texts)):
        return False
    for above, row in pairwise(table.rows):
        text, line = table.cell(above, column).text, row[0].line
        follows_gap = column != "ion" and not table.gaps.isdisjoint(range(above[0].line, line))
        if table.cell(row, column).text or follows_gap or place >= len(row):
            continue
        if column == "term" and table.cell(row, "configuration").text:
            continue
        if column != "configuration" or _can_belong(table.cell(row, "term").text, text):
            row[place] = Cell(text, line)
    return True


def keep_rows_of(table: HeadedTable, wanted: Sequence[Configuration]) -> None:
    total = len(table.rows)
    for column, read in ("ion", ion_in), ("configuration", configuration_in):
        if not any(table.cell(row, column).text for row in table.rows):
            continue
        is_printed = fill_down(table, column)
        kept, unread, blank = list[Row](), list[Cell](), list[int]()
        meanings: dict[Configuration, set[object]] = {}
        for row in table.rows:
            cell = table.cell(row, column)
            if any(other.text == "Limit" for other in row):
                continue
            if not cell.text:
                blank.append(cell.line)
            elif (named := read(cell.text)) is None:
                unread.append(cell)
            elif same := [job for job in wanted if is_same(named, job)]:
                kept.append(row)
                meanings.setdefault(same[0], set()).add(frozenset(named.active))
        if not kept:
            name = wanted[0].ion if column == "ion" and wanted[0].ion else wanted[0]
            raise InputError(f"no row has the {column} {name}")
        for job, found in meanings.items():
            if len(found) > 1:
                raise InputError(f"{job} could be several of its configurations; give each n")
        if unread:
            table.notes.append(
                f"{len(unread)} rows are set aside, whose {column} cannot be read, "
                f"as {unread[0].text[:40]!a} in line {unread[0].line}."
            )
        if blank and is_printed:
            table.notes.append(f"rows with no {column}, as in line {blank[0]}, are set aside.")
        table.rows = kept
    if len(table.rows) < total:
        names = " or ".join(map(str, wanted))
        table.notes.append(Remark(f"{len(table.rows)} of {total} rows belong to {names}."))
