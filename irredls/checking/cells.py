"""The cells of a saved state, as numbers."""

import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from math import gcd, isqrt, lcm, sqrt
from string import ascii_letters
from typing import NamedTuple

from flint import fmpz

from irredls.checking.operators import Amplitudes, FockSpace
from irredls.checking.reading import SavedRow
from irredls.syntax.term import parse_term
from irredls.values.text import clean
from irredls.vocabulary.errors import CheckError, InputError, quoted
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.radicals import nearest_root
from irredls.vocabulary.term import LETTERS, Convention, TermChoice, TermSymbol

_ROOT = re.compile(r"=?([-+]?)sqrt\(([0-9]+)(?:/([0-9]+))?\)")
_DECIMAL = re.compile(r"([-+]?)([0-9]{0,9})(?:[.,]([0-9]{0,400}))?(?:[eE]([-+]?[0-9]{1,3}))?")
_NAME = r"(?P<name>[0-9]*(?:[a-z]|\[[0-9]+\])"
_ORBITAL = re.compile(_NAME + r")(?P<m>-?[0-9]{1,9})(?P<spin>[-+])")
_RELATIVISTIC_ORBITAL = re.compile(_NAME + r"[-+]?)\((?P<m>-?[0-9]{1,9})/2\)")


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


@lru_cache(maxsize=1024)
def conventions_naming(symbol: str, term: TermSymbol) -> frozenset[Convention]:
    """The conventions in which this is the term's symbol."""
    found = set()
    for convention in LETTERS:
        try:
            if (
                parse_term(symbol, convention) == TermChoice(term, None, None, None)
                and symbol[0] not in ascii_letters
            ):
                found.add(convention)
        except InputError:
            continue
    return frozenset(found)


@lru_cache(maxsize=1)
def named_kets(fock: FockSpace) -> Memo[str, int]:
    shells = {subshell.name: shell for shell, subshell in enumerate(fock.subshells)}

    def bit(word: str) -> int:
        match = (_RELATIVISTIC_ORBITAL if fock.relativistic else _ORBITAL).fullmatch(word)
        if match and match["name"] in shells:
            two_l = fock.subshells[shells[match["name"]]].two_l
            two_m = int(match["m"]) * (1 if fock.relativistic else 2)
            if abs(two_m) <= two_l and (two_l + two_m) % 2 == 0:
                two_ms = 0 if fock.relativistic else 1 if match["spin"] == "+" else -1
                return fock.bit(shells[match["name"]], (two_l + two_m) // 2, two_ms)
        raise CheckError(f"{quoted(word)} is not one of the configuration's spin-orbitals")

    known = Memo(bit)

    def ket(text: str) -> int:
        bits = [known[word] for word in clean(text).lower().split()]
        if bits != sorted(set(bits), reverse=True):
            raise CheckError(f"{quoted(text)} does not list distinct spin-orbitals in order")
        found = sum(1 << bit for bit in bits)
        for shell, subshell in enumerate(fock.subshells):
            if (found & fock.mask(shell)).bit_count() != subshell.electrons:
                raise CheckError(f"{quoted(text)} has the wrong number of electrons")
        return found

    return Memo(ket)


def _integer(text: str) -> int:
    """Python refuses long numbers, at a limit that may be as low as 640 digits."""
    return int(text) if len(text) < 600 else int(fmpz(text))


def _coefficient(cell: str, value: str, denominators: Memo[str, int]) -> tuple[int, int]:
    """(±p, q) for ±√(p/q). The cell is matched, never evaluated."""
    match = _ROOT.fullmatch(cell) or _ROOT.fullmatch(clean(cell).lower().replace(" ", ""))
    p, q = (_integer(match[2]), denominators[match[3] or "1"]) if match else (0, 0)
    if not match or not p or not q:
        raise CheckError(
            f"the coefficient {quoted(cell)} is not sqrt(p/q) or -sqrt(p/q) with p, q > 0"
        )
    if p > q:
        raise CheckError(f"the coefficient {quoted(cell)} is larger than 1")
    sign = -1 if match[1] == "-" else 1
    if not _value_agrees(value, sign, p, q):
        raise CheckError(f"the value {quoted(value)} is not {quoted(cell)}")
    return sign * p, q


def _value_agrees(cell: str, sign: int, p: int, q: int) -> bool:
    """Whether the cell is the coefficient rounded to the digits that it shows."""
    try:
        if abs(sign * float(cell) / sqrt(p / q) - 1) < 5e-16:
            return True
    except (ValueError, ZeroDivisionError):
        pass
    if not (shown := _decimal(clean(cell))):
        return False
    # Spreadsheets keep 15 digits, and pandas can change the 16th.
    tolerance = min(shown.last_place, Fraction(1)) / 2 + min(shown.scale, Fraction(1)) / 10**15
    return abs(shown.value - sign * Fraction(nearest_root(p, q))) <= tolerance


def amplitudes(
    rows: list[SavedRow], kets: Mapping[str, int], weight: Mapping[int, int]
) -> Amplitudes:
    """Check the norm and the values, and take the common irrational factor out."""
    denominators = Memo(_integer)
    coefficients: dict[int, tuple[int, int]] = {}
    for where, determinant, coefficient, value in rows:
        try:
            if (ket := kets[determinant]) in coefficients:
                raise CheckError(f"{quoted(determinant)} is listed twice")
            coefficients[ket] = _coefficient(coefficient, value, denominators)
        except CheckError as error:
            raise CheckError(f"{where}: {error}") from None
    norm = lcm(*denominators.values())
    cofactors = {q: norm // q for q in denominators.values()}
    squares = [abs(p) * cofactors[q] for p, q in coefficients.values()]
    excess = sum(squares) - norm
    require(
        not excess, f"it is not normalised: its norm is {'more' if excess > 0 else 'less'} than 1"
    )
    weights = [weight[ket] for ket in coefficients]
    scale = lcm(*set(weights))
    squares = [square * (scale // w) for square, w in zip(squares, weights, strict=True)]
    common, state = gcd(*squares), {}
    for row, (ket, (p, _)), square in zip(rows, coefficients.items(), squares, strict=True):
        root = isqrt(reduced := square // common)
        if root * root != reduced:
            raise CheckError(
                f"{row[0]}: the coefficient's radical cannot cancel against the others"
            )
        state[ket] = root if p > 0 else -root
    return state
