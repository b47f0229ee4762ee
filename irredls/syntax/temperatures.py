"""A list of temperatures or of magnetic fields, as it is typed."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction

from irredls.vocabulary.errors import InputError, quoted

USUAL = "2:6:1,8,10,12,15:30:5,40:100:10,120:300:20"
_MOST = 100_000
_NUMBER = r"[-+]?(?:[0-9]{1,20}\.?[0-9]{0,20}|\.[0-9]{1,20})(?:[eE][-+]?[0-9]{1,2})?"


def read_temperatures(given: object) -> list[float]:
    """In kelvin. FIRST:LAST:STEP is a range.

    >>> read_temperatures("1.8, 4K 10:30:10")
    [1.8, 4.0, 10.0, 20.0, 30.0]
    """
    temperatures = _read(given, "K", "temperature", "kelvin, as 2,10,300 or as the range 2:300:2")
    if min(temperatures) <= 0:
        raise InputError(f"a temperature must be positive, which {min(temperatures):g} is not")
    return temperatures


def read_fields(given: object) -> list[float]:
    """In tesla."""
    fields = _read(given, "T", "field", "tesla, as 0.1,1,5 or as the range 0:7:0.5")
    if min(fields) < 0:
        raise InputError(f"a field cannot be negative, as {min(fields):g} is; use --direction")
    if wrong := [field for field in fields if field and not 1e-6 <= field <= 1e6]:
        raise InputError(f"a field must be 0, or from 1e-6 to 1e6 T, which {wrong[0]:g} is not")
    return fields


def _read(given: object, unit: str, what: str, advice: str) -> list[float]:
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    text = " ".join(map(str, given)) if is_list and isinstance(given, Iterable) else str(given)
    words = re.findall(r"[^\s,;]+", re.sub(rf"(?<=[0-9.])\s*{unit}\b", "", text))
    if not words:
        raise InputError(f"--{what}s needs at least one; give {advice}")
    for word in words:
        if not re.fullmatch(f"{_NUMBER}(?::{_NUMBER}:{_NUMBER})?", word):
            raise InputError(f"{quoted(word)} is no {what}; give {advice}")
    return [number for word in words for number in _of_word(word)]


def _of_word(word: str) -> Iterator[float]:
    first, *rest = map(Fraction, word.split(":"))
    last, step = rest or (first, 1)
    if step <= 0 or not 0 <= (last - first) / step < _MOST:
        raise InputError(f"the range {word} must rise, by at most {_MOST:,} steps")
    return (float(first + count * step) for count in range((last - first) // step + 1))
