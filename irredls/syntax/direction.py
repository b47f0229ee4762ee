"""The direction of a magnetic field."""

import re
from collections.abc import Iterable
from contextlib import suppress
from math import hypot, isfinite

from irredls.vocabulary.errors import InputError, quoted

Direction = tuple[float, ...] | None  # a unit vector, or none for a powder


def read_direction(given: object) -> Direction:
    """
    >>> read_direction("powder"), read_direction("Z"), read_direction("[0, 3, 4]")
    (None, (0.0, 0.0, 1.0), (0.0, 0.6, 0.8))
    """
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    text = ",".join(map(str, given)) if is_list and isinstance(given, Iterable) else str(given)
    name = text.strip("[]() ").lower().replace("−", "-")
    if name == "powder":
        return None
    if name in ("x", "y", "z"):
        return tuple(float(name == axis) for axis in "xyz")
    with suppress(ValueError):
        vector = [float(word) for word in re.split(r"[\s,;]+", name)]
        if len(vector) == 3 and (length := hypot(*vector)) and isfinite(length):
            return tuple(component / length for component in vector)
    raise InputError(
        f"a direction is powder, x, y, z or a vector such as 1,1,0, not {quoted(text)}"
    )
