"""Textbook operators on the printed states, with real square roots. Nothing here is irredls's.

A state maps (determinant, r) to the rational that multiplies √r, where r has no square factor.
A determinant is a sorted tuple of spin-orbitals (subshell position, −m, is down, l).
"""

import re
from collections import defaultdict
from fractions import Fraction
from functools import cache
from math import gcd, isqrt, lcm

from flint import fmpq
from sympy import primerange
from sympy.physics.wigner import wigner_3j

LETTERS = "spdfghiklmnoqrtuvwxyz"
PRIMES = list(primerange(100))


def rational(value):
    return fmpq(value.numerator, value.denominator)


@cache
def surd(signed_square):
    """sign·√|x| as (a, r) with the value a√r."""
    square = abs(Fraction(signed_square))
    number, radicand = square.numerator * square.denominator, 1
    if number == 0:
        return fmpq(0), 1
    rest = number
    for prime in PRIMES:
        odd = False
        while rest % prime == 0:
            rest, odd = rest // prime, not odd
        radicand *= prime if odd else 1
    if isqrt(rest) ** 2 != rest:
        radicand *= rest
    outside = fmpq(isqrt(number // radicand), square.denominator)
    return (outside if signed_square > 0 else -outside), radicand


def from_sympy(value):
    square = value * abs(value)
    return surd(Fraction(int(square.p), int(square.q)))


def determinant(text, names):
    found = re.findall(r"(\d*[a-z])(-?\d+)([-+])", text)
    orbitals = [(names.index(n), -int(m), s == "-", LETTERS.index(n[-1])) for n, m, s in found]
    assert orbitals == sorted(set(orbitals))
    return tuple(orbitals)


def load(state, configuration, normalised=False):
    """An irredls state. Unless `normalised`, it is scaled to keep the radicands small."""
    names = re.findall(r"(\d*[a-z])\d+", configuration)
    squares = {name: root.sign * root.square for name, root in state.coefficients.items()}
    assert sum(map(abs, squares.values())) == 1
    scale = 1 if normalised else lcm(*(square.denominator for square in squares.values()))
    loaded = {}
    for name, square in squares.items():
        outside, radicand = surd(square * scale)
        loaded[determinant(name, names), radicand] = outside
    return loaded


def add(*states):
    total = defaultdict(fmpq)
    for state in states:
        for key, x in state.items():
            total[key] += x
    return {key: x for key, x in total.items() if x}


def times(factor, state, radicand=1):
    factor = rational(factor)
    return {
        (ket, r * radicand // gcd(r, radicand) ** 2): factor * x * gcd(r, radicand)
        for (ket, r), x in state.items()
        if factor
    }


def annihilate(orbital, state):
    return {
        (tuple(o for o in ket if o != orbital), r): x * (-1) ** ket.index(orbital)
        for (ket, r), x in state.items()
        if orbital in ket
    }


def create(orbital, state):
    created = {}
    for (ket, r), x in state.items():
        if orbital not in ket:
            longer = tuple(sorted((*ket, orbital)))
            created[longer, r] = x * (-1) ** longer.index(orbital)
    return created


@cache
def _moves(element, arguments, ket):
    """Each determinant that one electron's move leads to, with its factor as (a, r)."""
    found = []
    for place, orbital in enumerate(ket):
        if (image := element(*arguments, orbital)) and (image[0] == orbital or image[0] not in ket):
            new, (a, radicand) = image
            moved = tuple(sorted((*ket[:place], new, *ket[place + 1 :])))
            found.append((moved, -a if (place + moved.index(new)) % 2 else a, radicand))
    return found


def one_body(element, state, *arguments):
    """Σ over electrons, where element(*arguments, orbital) is None or (new orbital, (a, r))."""
    total = defaultdict(fmpq)
    for (ket, r), x in state.items():
        for moved, a, radicand in _moves(element, arguments, ket):
            common = gcd(r, radicand)
            total[moved, r * radicand // common**2] += x * a * common
    return {key: x for key, x in total.items() if x}


def _ladder_element(kind, step, shells, orbital):
    shell, minus_m, down, l = orbital
    m = -minus_m
    if shells is not None and shell not in shells:
        return None
    if kind == "S":
        return ((shell, minus_m, not down, l), surd(1)) if down == (step > 0) else None
    square = l * (l + 1) - m * (m + step)
    return ((shell, -m - step, down, l), surd(square)) if square else None


def ladder(kind, step, state, shells=None):
    if kind == "J":
        return add(ladder("L", step, state), ladder("S", step, state))
    return one_body(_ladder_element, state, kind, step, shells and tuple(shells))


@cache
def _projection(kind, shells, ket):
    own = [orbital for orbital in ket if shells is None or orbital[0] in shells]
    m, spin = -sum(o[1] for o in own), fmpq(sum(-1 if o[2] else 1 for o in own), 2)
    return {"L": m, "S": spin, "J": m + spin}[kind]


def z(kind, state, shells=None):
    shells = shells and tuple(shells)
    return {key: x * m for key, x in state.items() if (m := _projection(kind, shells, key[0]))}


def squared(kind, state, shells=None):
    once = z(kind, state, shells)
    return add(
        ladder(kind, -1, ladder(kind, +1, state, shells), shells), z(kind, once, shells), once
    )


def overlap(a, b):
    """⟨a|b⟩ as {r: rational}; empty if it is zero."""
    by_ket = defaultdict(list)
    for (ket, r), x in b.items():
        by_ket[ket].append((r, x))
    total = defaultdict(fmpq)
    for (ket, r), x in a.items():
        for r2, y in by_ket.get(ket, ()):
            total[r * r2 // gcd(r, r2) ** 2] += x * y * gcd(r, r2)
    return {r: x for r, x in total.items() if x}


def pairing(state, l):
    """Q₊Q₋."""
    pairs = [((-1) ** (l - m), (0, -m, False, l), (0, m, True, l)) for m in range(-l, l + 1)]
    fewer = add(*(times(s, annihilate(down, annihilate(up, state))) for s, up, down in pairs))
    return add(*(times(s, create(up, create(down, fewer))) for s, up, down in pairs))


@cache
def _unit_f_tensor(k, q, orbital):
    shell, minus_m, down, _ = orbital
    m = q - minus_m
    if abs(m) > 3:
        return None
    return (shell, -m, down, 3), from_sympy((-1) ** (3 - m) * wigner_3j(3, k, 3, -m, q, m - q))


def g2_casimir(state):
    def tensor(k, q, state):
        return one_body(_unit_f_tensor, state, k, q)

    return add(
        *(
            times(Fraction((2 * k + 1) * (-1) ** abs(q), 4), tensor(k, -q, tensor(k, q, state)))
            for k in (1, 5)
            for q in range(-k, k + 1)
        )
    )
