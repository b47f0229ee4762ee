"""The result of a fit, and the checks that every kind of fit makes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from irredls.engine.arrays import Array
from irredls.fitting.least_squares import Minimum
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.units import UNITS

_OUTLIER = 4  # in units of σ
_SMALL_WEIGHT = 0.1


class Residual(NamedTuple):
    level: str
    observed: float
    calculated: float
    label: str = ""  # as the row had it
    weight: float | None = None  # the label's share in the level
    is_level: bool = True  # or else a point of a curve


class Outcome(NamedTuple):
    """The `solution` has a number for each unknown. If an offset was fitted, it comes last."""

    solution: Minimum
    residuals: list[Residual]
    notes: list[str]


def check_count(observations: int, unknowns: int, has_offset: bool = False) -> None:
    if observations < unknowns:
        offset = ", with the offset" if has_offset else ""
        raise InputError(
            f"{observations} observations cannot give {unknowns} unknowns{offset}; vary fewer"
        )


def weights_of(uncertainties: Sequence[float | None], lines: Sequence[int], file: str) -> Array:
    """An uncertainty of 0, as that of a ground level, counts as the smallest other one."""
    smallest = min((size for size in uncertainties if size and size > 1e-100), default=None)
    for line, size in zip(lines, uncertainties, strict=True):
        if size is None or size < 0 or smallest is None:
            raise InputError(f"{file}, line {line}: --weighted needs a positive uncertainty")
    return np.array([1 / max(size or 0, smallest or 1) for size in uncertainties])


def in_lines(lines: Sequence[int], is_meant: Array) -> str:
    """
    >>> in_lines([2, 3, 5], np.array([True, False, True]))
    'line 2, 5'
    """
    meant = [str(lines[place]) for place in np.flatnonzero(is_meant).tolist()]
    more = f" and {len(meant) - 12} more" if meant[12:] else ""
    return f"line {', '.join(meant[:12])}{more}" if meant else ""


def poorly_met(
    lines: Sequence[int], observed: Array, calculated: Array, weights: Array, sigma: float | None
) -> Iterator[str]:
    residuals, size = abs(weights * (observed - calculated)), np.abs(weights * observed).max()
    if sigma is None and residuals.max() > 1e-6 * size:
        yield "Residuals are left, though there are as many unknowns as observations."
    elif sigma and sigma > 1e-9 * size and (far := in_lines(lines, residuals > _OUTLIER * sigma)):
        yield f"A residual is beyond {_OUTLIER} sigma, in {far}; is it assigned rightly?"


def far_bands(lines: Sequence[int], observed: Array, calculated: Array) -> Iterator[str]:
    if far := in_lines(lines, abs(observed - calculated) > abs(observed) / 10):
        yield f"The band in {far} is more than a tenth of its energy from its level."


def unit_hint(ratio: float, unit: str | None) -> Iterator[str]:
    """For energies that are `ratio` times smaller than was expected."""
    if ratio > 0 and not 1 / 3 < ratio < 3:
        sizes = {name: float(size / UNITS[unit or "cm-1"]) for name, size in UNITS.items()}
        if near := [name for name, size in sizes.items() if 2 / 3 < size / ratio < 3 / 2]:
            yield f"The energies of the table may be in {' or '.join(near)}; head them so."


def slight_labels(lines: Sequence[int], weights: Array) -> Iterator[str]:
    """A warning of the rows whose labels have little weight in their levels."""
    if slight := in_lines(lines, weights < _SMALL_WEIGHT):
        yield f"The level for {slight} holds less than 10% of its label."
