"""Numbers of the form ±√(p/q), which every coefficient has."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import isfinite, isqrt
from typing import TYPE_CHECKING, Any

from irredls.vocabulary.numbers import digits
from irredls.vocabulary.radicals import nearest_root, root_text, split_square

if TYPE_CHECKING:
    import sympy

Method = Callable[["SignedRoot", Any], Any]


def _lifted(number: object) -> SignedRoot | None:
    """A signed root or a rational, as a signed root."""
    if isinstance(number, SignedRoot):
        return number
    if isinstance(number, numbers.Rational) and not hasattr(number, "free_symbols"):
        value = Fraction(int(number.numerator), int(number.denominator))
        return SignedRoot(value * abs(value))
    return None


def _arithmetic(exact: Method, general: Callable[[Any, Any], Any]) -> tuple[Method, Method]:
    """An operator and its reflection. Only a float or a complex operand makes a result inexact."""

    def forward(self: SignedRoot, other: Any) -> Any:
        if (root := _lifted(other)) is not None:
            return exact(self, root)
        return general(float(self), other) if isinstance(other, float | complex) else NotImplemented

    def reflected(self: SignedRoot, other: Any) -> Any:
        if (root := _lifted(other)) is not None:
            return exact(root, self)
        return general(other, float(self)) if isinstance(other, float | complex) else NotImplemented

    return forward, reflected


def _comparison(compare: Callable[[Any, Any], Any]) -> Method:
    def method(self: SignedRoot, other: Any) -> Any:
        if isinstance(other, complex) and not other.imag:
            other = other.real
        if isinstance(other, float):
            if not isfinite(other):
                return compare(0.0, other)
            other = Fraction(other)
        if (root := _lifted(other)) is not None:
            return compare(self.signed_square, root.signed_square)
        return compare(self.to_sympy(), other) if hasattr(other, "free_symbols") else NotImplemented

    return method


def _sum(a: SignedRoot, b: SignedRoot) -> SignedRoot | sympy.Expr:
    if not a or not b:
        return a or b
    ratio = SignedRoot(b.signed_square / a.signed_square).rational
    return a.to_sympy() + b.to_sympy() if ratio is None else a * (1 + ratio)


def _power(base: SignedRoot, exponent: SignedRoot) -> SignedRoot | sympy.Expr:
    power = exponent.rational
    if power is None or power.denominator > 1:
        return base.to_sympy() ** exponent.to_sympy()
    return SignedRoot(base.signed_square ** int(power))


def _product(a: SignedRoot, b: SignedRoot) -> SignedRoot:
    return SignedRoot(a.signed_square * b.signed_square)


def _quotient(a: SignedRoot, b: SignedRoot) -> SignedRoot:
    return SignedRoot(a.signed_square / b.signed_square)


@numbers.Real.register
@dataclass(frozen=True, slots=True, repr=False, eq=False)
class SignedRoot:
    """The exact real number x with x·|x| = `signed_square`.

    Arithmetic with its kind or with rationals gives a `SignedRoot` where the result is one, and a
    sympy expression where it is not.

    Examples:
        >>> x = SignedRoot(Fraction(-3, 11))
        >>> str(x), float(x), x.sign, x.square
        ('-sqrt(3/11)', -0.5222329678670935, -1, Fraction(3, 11))
        >>> x * x == Fraction(3, 11), x + x, x + 1
        (True, -sqrt(12/11), 1 - sqrt(33)/11)
    """

    __module__ = "irredls"

    signed_square: Fraction

    @property
    def sign(self) -> int:
        numerator = self.signed_square.numerator
        return (numerator > 0) - (numerator < 0)

    @property
    def square(self) -> Fraction:
        return abs(self.signed_square)

    @property
    def rational(self) -> Fraction | None:
        """The value as a fraction, or `None` if it is irrational."""
        p, q = self.square.as_integer_ratio()
        above, below = isqrt(p), isqrt(q)
        return Fraction(self.sign * above, below) if (above**2, below**2) == (p, q) else None

    @property
    def real(self) -> SignedRoot:
        return self

    @property
    def imag(self) -> int:
        return 0

    def conjugate(self) -> SignedRoot:
        return self

    def __mul__(self, other: SignedRoot | Fraction | int) -> SignedRoot:
        if type(other) is int:  # the commonest case inside irredls
            return SignedRoot(self.signed_square * (other * abs(other)))
        product: SignedRoot = _MULTIPLY(self, other)
        return product

    __rmul__ = __mul__
    __add__, __radd__ = _arithmetic(_sum, operator.add)
    __sub__, __rsub__ = _arithmetic(lambda a, b: _sum(a, -b), operator.sub)
    __truediv__, __rtruediv__ = _arithmetic(_quotient, operator.truediv)
    __floordiv__, __rfloordiv__ = _arithmetic(lambda a, b: (a / b).__floor__(), operator.floordiv)
    __mod__, __rmod__ = _arithmetic(lambda a, b: a - b * (a // b), operator.mod)
    __pow__, __rpow__ = _arithmetic(_power, operator.pow)
    __eq__ = _comparison(operator.eq)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __reduce__(self) -> tuple[object, ...]:
        return SignedRoot, (self.signed_square,)

    def __hash__(self) -> int:
        rational = self.rational
        return hash(self.to_sympy() if rational is None else rational)

    def __neg__(self) -> SignedRoot:
        return SignedRoot(-self.signed_square)

    def __pos__(self) -> SignedRoot:
        return self

    def __abs__(self) -> SignedRoot:
        return SignedRoot(self.square)

    def __bool__(self) -> bool:
        return bool(self.signed_square)

    def __float__(self) -> float:
        p, q = self.signed_square.as_integer_ratio()
        return -nearest_root(-p, q) if p < 0 else nearest_root(p, q)

    def __trunc__(self) -> int:
        return self.sign * isqrt(int(self.square))

    __int__ = __trunc__

    def __floor__(self) -> int:
        return int(self) - int(self < int(self))

    def __ceil__(self) -> int:
        return int(self) + int(self > int(self))

    def __round__(self, places: int | None = None) -> int | Fraction:
        if places is not None:
            scale = Fraction(10) ** places
            return round(self * scale) / scale
        rational = self.rational
        return ((2 * self).__floor__() + 1) // 2 if rational is None else round(rational)

    def __str__(self) -> str:
        p, q = self.signed_square.as_integer_ratio()
        return ("-" if p < 0 else "") + root_text(digits(abs(p)), digits(q))

    __repr__ = __str__

    def __format__(self, specification: str) -> str:
        """As a float if a precision or a type is given, else as its exact text."""
        as_text = "." not in specification and not specification.endswith(tuple("eEfFgGn%"))
        return format(str(self) if as_text else float(self), specification)

    def to_sympy(self) -> sympy.Expr:
        import sympy

        rational, radicand = simplified(self)
        return sympy.Rational(*rational.as_integer_ratio()) * sympy.sqrt(radicand)

    def _sympy_(self) -> sympy.Expr:
        return self.to_sympy()


_MULTIPLY, _ = _arithmetic(_product, operator.mul)


def simplified(root: SignedRoot) -> tuple[Fraction, int]:
    """(r, b) with root = r√b."""
    above, radicand_above = split_square(root.square.numerator)
    below, radicand_below = split_square(root.square.denominator)
    return Fraction(root.sign * above, below * radicand_below), radicand_above * radicand_below


def rational_value(root: SignedRoot) -> Fraction:
    """The value of a root that is known to be rational."""
    if (value := root.rational) is None:
        raise ArithmeticError(f"{root} is not rational")
    return value
