"""Values of radial parameters as `--set` takes them."""

import re
from fractions import Fraction

from irredls.parsing.markup import plain
from irredls.vocabulary.errors import InputError, quoted

_NUMBER = re.compile(
    r"[-+]?(?:(?:\d{1,40}\.?\d{0,40}|\.\d{1,40})(?:e[-+]?\d{1,2})?|\d{1,40}/[1-9]\d{0,39})",
    re.ASCII,
)


def parse_assignment(text: str) -> tuple[str, Fraction | str]:
    """A name and a number, or the text that is no number.

    >>> parse_assignment("F² = 1.5e3")
    ('F^{2}', Fraction(1500, 1))
    """
    name, equals, value = (piece.strip() for piece in plain(text).partition("="))
    if not name or not equals:
        raise InputError(f"--set takes NAME=VALUE, such as F2=70000, not {quoted(text)}")
    return name, Fraction(value) if _NUMBER.fullmatch(value.lower()) else value
