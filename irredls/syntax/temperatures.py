"""A list of temperatures, as it is typed."""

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
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    text = " ".join(map(str, given)) if is_list and isinstance(given, Iterable) else str(given)
    words = re.findall(r"[^\s,;]+", re.sub(r"(?<=[0-9.])\s*K\b", "", text))
    if not words:
        raise InputError("--temperatures needs at least one, such as 300")
    return [temperature for word in words for temperature in _of_word(word)]


def _of_word(word: str) -> Iterator[float]:
    if not re.fullmatch(f"{_NUMBER}(?::{_NUMBER}:{_NUMBER})?", word):
        raise InputError(
            f"{quoted(word)} is no temperature; give kelvin, as 2,10,300 or as the range 2:300:2"
        )
    first, *rest = map(Fraction, word.split(":"))
    last, step = rest or (first, 1)
    if first <= 0:
        raise InputError(f"a temperature must be positive, which {word} is not")
    if step <= 0 or not 0 <= (last - first) / step < _MOST:
        raise InputError(f"the range {word} must rise, by at most {_MOST:,} steps")
    return (float(first + count * step) for count in range((last - first) // step + 1))
