"""One saved state: its cells as numbers, and what can be checked of it alone."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq, fmpz

from irredls.parsing.term import parse_term
from irredls.verify.operators import (
    Amplitudes,
    Ket,
    Momentum,
    Orbital,
    doubled_projection,
    has_momentum,
    weight,
)
from irredls.verify.reading import SavedRow
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.errors import CheckError, InputError, quoted
from irredls.vocabulary.numbers import half
from irredls.vocabulary.root import nearest_root
from irredls.vocabulary.term import LETTERS, Convention, Term

_ROOT = re.compile(r"=?([-+]?)sqrt\(([0-9]+)(?:/([0-9]+))?\)")
_DECIMAL = re.compile(r"([-+]?)([0-9]{0,9})(?:[.,]([0-9]{0,400}))?(?:[eE]([-+]?[0-9]{1,3}))?")
_ORBITAL = re.compile(r"([0-9]*(?:[a-z]|\[[0-9]+\]))(-?[0-9]{1,9})([-+])")


class Key(NamedTuple):
    configuration: Configuration
    term: Term
    repeat: int
    doubled: tuple[int, int]  # (2 M_L, 2 M_S) or (2 J, 2 M_J)


def require(condition: object, failure: str) -> None:
    if not condition:
        raise CheckError(failure)


class _Decimal(NamedTuple):
    value: Fraction
    last_place: Fraction
    scale: Fraction  # the power of ten that the exponent gives


def _decimal(cell: str) -> _Decimal | None:
    """A number as a spreadsheet may show it: -0.5, -0,5, -5E-01 or (0.5)."""
    match = _DECIMAL.fullmatch(re.sub(r"^\((.*)\)$", r"-\1", cell))
    if not match or not (match[2] or match[3]):
        return None
    decimals, scale = match[3] or "", Fraction(10) ** int(match[4] or 0)
    last_place = scale / Fraction(10) ** len(decimals)
    return _Decimal(int(match[1] + match[2] + decimals) * last_place, last_place, scale)


@lru_cache(maxsize=1024)
def doubled(cell: str, column: str, whole: bool = False) -> int:
    """Twice a quantum number written as 1.5, 1,5 or 3/2."""
    if (halves := re.fullmatch(r"([-+]?[0-9]{1,9})/2", cell)) and not whole:
        return int(halves[1])
    if (number := _decimal(cell)) and abs(number.value) < 10**9:
        value = 2 * number.value
        if value % (2 if whole else 1) == 0:
            return int(value)
    raise CheckError(
        f"{column} is {quoted(cell)}, not {'an integer' if whole else 'a multiple of 1/2'}"
    )


def key_of(row: SavedRow, configuration: Configuration) -> Key:
    term = Term(doubled(row.L, "L", True) // 2, doubled(row.S, "S"))
    if row.lsj:
        projections = doubled(row.first, "J"), doubled(row.second, "MJ")
    else:
        projections = doubled(row.first, "ML", True), doubled(row.second, "MS")
    return Key(configuration, term, doubled(row.repeat, "index", True) // 2, projections)


@lru_cache(maxsize=1024)
def conventions_naming(symbol: str, term: Term) -> frozenset[Convention]:
    """The conventions in which this is the term's symbol."""
    found = set()
    for convention in LETTERS:
        try:
            if parse_term(symbol, convention) == (term, None, None, None, False):
                found.add(convention)
        except InputError:
            continue
    return frozenset(found)


@lru_cache(maxsize=1 << 16)
def _ket(text: str, subshells: tuple[Subshell, ...]) -> Ket:
    shells = {subshell.name: shell for shell, subshell in enumerate(subshells)}
    ket = []
    for word in text.lower().split():
        match = _ORBITAL.fullmatch(word)
        if (
            not match
            or match[1] not in shells
            or abs(int(match[2])) > subshells[shells[match[1]]].l
        ):
            raise CheckError(f"{quoted(word)} is not one of the configuration's spin-orbitals")
        shell = shells[match[1]]
        ket.append(Orbital(shell, -int(match[2]), match[3] == "-", subshells[shell].l))
    require(
        ket == sorted(set(ket)), f"{quoted(text)} does not list distinct spin-orbitals in order"
    )
    occupation = [sum(orbital.shell == shell for orbital in ket) for shell in shells.values()]
    require(
        occupation == [s.electrons for s in subshells],
        f"{quoted(text)} has the wrong number of electrons",
    )
    return tuple(ket)


def _coefficient(cell: str) -> tuple[int, fmpq]:
    """The sign and the square. The cell is matched, never evaluated."""
    match = _ROOT.fullmatch(cell.lower().replace(" ", ""))
    if not match or not match[2].strip("0") or not (match[3] or "1").strip("0"):
        raise CheckError(
            f"the coefficient {quoted(cell)} is not sqrt(p/q) or -sqrt(p/q) with p, q > 0"
        )
    return -1 if match[1] == "-" else 1, fmpq(fmpz(match[2]), fmpz(match[3] or "1"))


def _value_agrees(cell: str, sign: int, square: fmpq) -> bool:
    """Whether the cell is the coefficient rounded to the digits that it shows."""
    nearest = sign * nearest_root(int(square.p), int(square.q))
    if cell == repr(nearest):
        return True
    if not (shown := _decimal(cell)):
        return False
    # Spreadsheets keep 15 digits, and pandas can change the 16th.
    tolerance = min(shown.last_place, Fraction(1)) / 2 + min(shown.scale, Fraction(1)) / 10**15
    return abs(shown.value - Fraction(nearest)) <= tolerance


def amplitudes(rows: list[SavedRow], subshells: tuple[Subshell, ...]) -> Amplitudes:
    """Check the norm and the values, and take the common irrational factor out."""
    coefficients: dict[Ket, tuple[int, fmpq]] = {}
    for row in rows:
        try:
            ket = _ket(row.determinant, subshells)
            require(ket not in coefficients, f"{quoted(row.determinant)} is listed twice")
            sign, square = coefficients[ket] = _coefficient(row.coefficient)
            if square > 1:
                raise CheckError(f"the coefficient {quoted(row.coefficient)} is larger than 1")
            if not _value_agrees(row.value, sign, square):
                raise CheckError(f"the value {quoted(row.value)} is not {quoted(row.coefficient)}")
        except CheckError as error:
            raise CheckError(f"{row.where}: {error}") from None
    norm = sum((square for _, square in coefficients.values()), fmpq(0))
    require(
        norm == 1,
        f"it is not normalised: its norm is {'more' if norm > 1 else 'less'} than 1",
    )
    first, (_, first_square) = next(iter(coefficients.items()))
    unit = first_square / weight(first)
    state = {}
    for row, (ket, (sign, square)) in zip(rows, coefficients.items(), strict=True):
        ratio = square / weight(ket) / unit
        root = fmpq(ratio.p.isqrt(), ratio.q.isqrt())
        require(
            root * root == ratio,
            f"{row.where}: the coefficient's radical cannot cancel against the first one's",
        )
        state[ket] = sign * root
    return state


def check_eigenvalues(key: Key, state: Amplitudes, lsj: bool) -> None:
    first, second = key.doubled
    projections: dict[Momentum, int] = {"J": second} if lsj else {"L": first, "S": second}
    for momentum, projection in projections.items():
        agree = all(doubled_projection(momentum, ket) == projection for ket in state)
        require(agree, f"not every determinant has M{momentum} = {half(projection)}")
    totals: dict[Momentum, int] = {"L": 2 * key.term.L, "S": key.term.two_s}
    if lsj:
        totals["J"] = first
    for momentum, total in totals.items():
        require(
            has_momentum(state, momentum, total),
            f"it is not an eigenstate of {momentum}^2 with {momentum} = {half(total)}",
        )
