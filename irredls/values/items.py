"""What one cell of a file of values can be: a name, a number, a unit or a label."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from irredls.syntax.atoms import read_ion
from irredls.syntax.configuration import parse_configuration
from irredls.syntax.markup import plain
from irredls.syntax.notes import Notes
from irredls.values.grid import Cell
from irredls.values.names import OMEGA_UNIT, read_name
from irredls.values.numbers import UNIT
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted

# The keys and headings that have a meaning, as `key_of` spells them.
ION_KEYS = {"ion", "iontype", "element", "atom", "configuration", "config", "dopant"}
NAME_KEYS = {"name", "parameter", "param", "symbol"}
VALUE_KEYS = {"value", "values"}
UNIT_KEYS = {"unit", "units"}
OPTION_KEYS = {"stevens", "spinspin"}
# What stands under these describes a value or its origin. It is never a value, nor its ion.
NOTE_KEYS = {
    *("error", "errors", "err", "uncertainty", "start", "offset"),
    *("source", "reference", "ref", "comment", "note", "notes", "description", "author"),
    *("ligand", "ligands", "host", "matrix", "crystal", "anion", "solvent", "site", "codopant"),
}

_UNIT_IN_TEXT = re.compile(
    rf"(?:^|[(\[/,:]\s*|\bin\s+|(?P<factor>10\^\{{?-?[0-9]\}}?|\b10+)\s*|(?<![0-9])\s(?!K))"
    rf"(?P<unit>{UNIT}|nm|k(?:J|cal)/mol)(?![A-Za-z0-9(])"
)
_ION_IN_TEXT = re.compile(
    r"(?<![A-Za-z])[A-Z][a-z]?(?:\s?\^?\{?(?:[0-9]\+|\+[0-9]?(?![A-Za-z]))\}?|\s?\([IVX]+\))"
)


class Tag(NamedTuple):
    key: str  # the heading or the key that it stands under, as `key_of` spells it
    text: str


class Item(NamedTuple):
    """A value, with all that its file says of it."""

    heading: str  # a parameter's name, unless the value is a stray one
    cell: Cell
    labels: tuple[Tag, ...] = ()  # the nearest first
    unit: str = ""  # in a cell of its own beside the value
    default_unit: str = ""  # of its column, its section or the file
    position: int | None = None  # of its set, where a table or a list has several


def key_of(text: str) -> str:
    """
    >>> key_of("Value (eV)"), key_of("spin-spin")
    ('value', 'spinspin')
    """
    return re.sub(r"[\W_]", "", name_and_unit(text)[0]).lower()


@lru_cache(maxsize=1 << 14)
def name_and_unit(heading: str) -> tuple[str, str]:
    """
    >>> name_and_unit("F2 (cm-1)"), name_and_unit("zeta/eV")
    (('F2', 'cm-1'), ('zeta', 'eV'))
    """
    text = plain(heading[:99], keep_primes=True)
    match = re.fullmatch(rf"(.+?)\s*(?:[(\[/,]|\sin\s)\s*({UNIT}|m?T|k?G|k?Oe)[)\]]?", text)
    return (match[1], match[2]) if match else (text, "")


@lru_cache(maxsize=1 << 14)
def is_name(heading: str) -> bool:
    """Whether it names a parameter, or the ratio of two."""
    if not re.search(r"[^\W\d]", heading):
        return False
    return all(
        read_name(name) for name in name_and_unit(heading.partition("@")[0])[0].split("/", 1)
    )


def is_number(text: str) -> bool:
    """Whether it begins as a number does. 10Dq is a name, and 4f3 a label."""
    if not re.match(r"[-+−–\[(~≈<>\s]*[.,]?[0-9]", text) or text == OMEGA_UNIT:
        return False
    return not is_name(text) and not re.match("[1-9][spdfg][0-9]{1,2}(?![0-9])", text)


@lru_cache(maxsize=1 << 14)
def unit_in(label: str) -> str:
    """The unit that a heading or a title states.

    >>> unit_in("value (eV)"), unit_in("Parameters in cm-1"), unit_in("Measured at 77 K")
    ('eV', 'cm-1', '')
    """
    match = _UNIT_IN_TEXT.search(plain(label[:200]))
    if match and match["factor"]:
        raise InputError(
            f"{quoted(label)} puts a factor before the unit; multiply the values by it"
        )
    return match["unit"] if match else ""


@lru_cache(maxsize=1 << 14)
def ion_in(label: str) -> Configuration | None:
    """The ion or the configuration that a label names, whatever else it holds.

    >>> str(ion_in("Nd3+:LaF3").ion), str(ion_in("4f3")), ion_in("ruby")
    ('Nd3+', '4f3', None)
    """
    text = plain(label[:200])
    if re.fullmatch("[a-z]{1,2}", text):
        return None  # Such as p or no, which are headings more often than elements.
    candidates = [text, re.split(r"\s*[:@]|\s+in\s|\s+\(", text)[0]]
    mentioned = set(_ION_IN_TEXT.findall(text))
    if len(mentioned) == 1:
        candidates = [text, *mentioned]
    elif first := _ION_IN_TEXT.match(text):
        candidates = [] if re.search(r"\+\S*\s*(to|and|,|-)\s", text) else [first[0]]
    for candidate in candidates:
        with suppress(InputError):
            if ion := read_ion(candidate[:40], Notes(), certain=True):
                return parse_configuration(str(ion) if ion.charge else ion.element)
    with suppress(InputError):
        if re.match(r"(\[\w\w\] ?)?[0-9]*[spdfgh]\^?\{?[0-9]", text.lower()) and not is_name(text):
            return parse_configuration(text)
    return None
