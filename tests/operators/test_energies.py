"""Coulomb energies."""

from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, product

import numpy
import pytest
import sympy
from sympy.physics.wigner import gaunt, wigner_3j

import irredls
from tests import oracle
from tests.helpers import fillings

# Gaigalas and Froese Fischer (1996), ATSP, libmcphase and qlanth: the signed square of each
# coefficient after that of F⁰. The phases are Nielson and Koster's.
PUBLISHED = """
p2 3P 1 1: -1/25
p2 1D 1 1: 1/625
p3 2D 1 1: -36/625
d2 1G 1 1: 16/2401 1/194481
d3 2D 1 1: 1/49 1/49
d3 2D 1 2: 27/343 -25/1029
d3 2D 2 2: 9/2401 -361/21609
f2 3H 1 1: -1/81 -289/131769 -625/200420649
f2 1S 1 1: 16/225 4/121 10000/184041
f3 4I 1 1: -169/2025 -2209/131769 -180625/200420649
f3 2H 1 1: -1/18225 -256/1185921 -15625/10673289
f3 2H 1 2: 1456/91125 -7280/1185921 17150000/23449215933
f3 2H 2 2: -17689/455625 -49/9801 14250625/2519337249
f3 2G 1 2: 1144/18375 -2080/1760913 -25000/8772621
2s1 2p1 1P 1 1: 1/9
2p1 3p1 3D 1 1: 1/625 -1 -1/625
2p1 3d1 1D 1 1: -1/25 -1/25 9/1225
2p1 3d1 3F 1 1: 4/1225 -4/25 -9/60025
"""


@pytest.mark.parametrize("line", PUBLISHED.strip().splitlines())
def test_published_energies(cli, line):
    head, squares = line.split(": ")
    *name, term, i, j = head.split()
    found = [
        Fraction(row["coefficient"].replace("sqrt(", "").rstrip(")"))
        for row in cli("energies", *name, "--convention", "nielson-koster", "--format", "csv").rows
        if (row["term"], row["index"], row["index2"]) == (term, i, j)
        and row["integral"][:2] != "F0"
    ]
    expected = list(map(Fraction, squares.split()))
    assert found == expected


def subshells(name):
    """(name, l, electrons) of each."""
    pieces = [(word.rstrip("0123456789"), word) for word in name.split()]
    return [(own, oracle.LETTERS.index(own[-1]), int(word[len(own) :])) for own, word in pieces]


def average_energy(name):
    """Slater's average over all determinants."""
    total = 0
    for (a, l, n), (b, l2, n2) in combinations_with_replacement(subshells(name), 2):
        pair = sympy.Symbol(f"F0({a},{b})")
        for k in range(l + l2 + 1):
            strength = wigner_3j(l, k, l2, 0, 0, 0) ** 2
            if a != b:
                pair -= strength / 2 * sympy.Symbol(f"G{k}({a},{b})")
            elif k:
                pair -= strength * (2 * l + 1) / (4 * l + 1) * sympy.Symbol(f"F{k}({a},{a})")
        total += pair * (n * n2 if a != b else n * (n - 1) // 2)
    return sympy.expand(total)


@pytest.mark.parametrize(
    "name",
    [
        *fillings("p"),
        *fillings("d"),
        *fillings("f"),
        "s2",
        "g3",
        "h2",
        "4f2 5d1",
        "2s1 2p2 3d1",
        "3d8 4p5",
        "1s2 2s2 2p6",
    ],
)
def test_the_mean_over_all_states_is_the_configuration_average(name):
    total = dimension = 0
    for symbol, matrix in irredls.energies(name).items():
        size = int(symbol[:-1]) * (2 * oracle.LETTERS.index(symbol[-1].lower()) + 1)
        total, dimension = total + size * matrix.trace(), dimension + size * matrix.rows
    assert sympy.expand(total / dimension) == average_energy(name)


@cache
def c_k(k, l, m, l2, m2):
    value = gaunt(l, k, l2, -m, m - m2, m2) * sympy.sqrt(4 * sympy.pi / (2 * k + 1))
    return (-1) ** abs(m) * float(value)


def brute_force(name, values):
    """The determinants, and the Hamiltonian between them in floating point."""
    shells = subshells(name)
    own = [
        [(i, -m, down, l) for m in range(l, -l - 1, -1) for down in (False, True)]
        for i, (_, l, _) in enumerate(shells)
    ]
    choices = (combinations(orbitals, n) for orbitals, (*_, n) in zip(own, shells, strict=True))
    kets = {sum(parts, ()): i for i, parts in enumerate(product(*choices))}

    def element(a, b, c, d):
        if (a[2], b[2], a[1] + b[1]) != (c[2], d[2], c[1] + d[1]):
            return 0
        pair = ",".join(shells[i][0] for i in sorted((a[0], b[0])))
        return sum(
            values.get(f"{'F' if a[0] == c[0] else 'G'}{k}({pair})", 0)
            * c_k(k, a[3], -a[1], c[3], -c[1])
            * c_k(k, d[3], -d[1], b[3], -b[1])
            for k in range(a[3] + c[3] + 1)
        )

    matrix = numpy.zeros((len(kets), len(kets)))
    for ket, column in kets.items():
        for c, d in combinations(ket, 2):
            rest = oracle.annihilate(d, oracle.annihilate(c, {(ket, 1): 1}))
            for a, b in product(own[c[0]], own[d[0]]):
                if a < b and a[1] + b[1] == c[1] + d[1]:
                    for (bra, _), sign in oracle.create(a, oracle.create(b, rest)).items():
                        matrix[kets[bra], column] += sign * (
                            element(a, b, c, d) - element(a, b, d, c)
                        )
    return kets, matrix


@pytest.mark.parametrize(
    "name", ["p3", "d3", "d4", "f3", "g2", "2p1 3p1", "2p2 3d1", "3d2 4s1", "2s1 2p2 3p1"]
)
def test_against_a_brute_force_hamiltonian(cli, name):
    matrices = irredls.energies(name)
    symbols = sorted({s for matrix in matrices.values() for s in matrix.free_symbols}, key=str)
    values = {str(symbol): 11 + 7 * i * i % 23 for i, symbol in enumerate(symbols)}
    kets, hamiltonian = brute_force(name, values)
    # Every element, with its sign, between our own states.
    vectors = {}
    for term in irredls.decompose(name):
        vector = numpy.zeros(len(kets))
        for ket, root in term.states[0].coefficients.items():
            vector[kets[oracle.determinant(ket, [s[0] for s in subshells(name)])]] = float(root)
        vectors.setdefault(term.symbol, []).append(vector)
    for symbol, matrix in matrices.items():
        basis = numpy.array(vectors[symbol])
        ours = numpy.array(matrix.subs({s: values[str(s)] for s in symbols}), dtype=float)
        assert ours == pytest.approx(basis @ hamiltonian @ basis.T, abs=1e-9)
    rows = cli(
        "energies", name, "--format", "csv", *(f"--set={k}={v}" for k, v in values.items())
    ).rows
    spectrum = [
        float(row["energy"])
        for row in rows
        for _ in range((2 * int(row["L"]) + 1) * int(2 * float(row["S"]) + 1))
    ]
    expected = numpy.linalg.eigvalsh(hamiltonian)
    assert spectrum == pytest.approx(expected - expected[0], abs=1e-9)


@pytest.mark.parametrize(
    ("name", "parameters", "term", "formula"),
    [
        ("p2", "condon-shortley", "1S", "F₀ + 10 F₂"),
        ("d2", "condon-shortley", "3F", "F₀ − 8 F₂ − 9 F₄"),
        ("f2", "condon-shortley", "3H", "F₀ − 25 F₂ − 51 F₄ − 13 F₆"),
        ("f2", "slater", "1S", "F⁰ + 4/15 F² + 2/11 F⁴ + 100/429 F⁶"),
        ("d2", "racah", "1S", "A + 14 B + 7 C"),
        ("f2", "racah", "3H", "E⁰ − 9 E³"),
        ("f2", "racah", "1S", "E⁰ + 9 E¹"),
        ("2p 3d", "condon-shortley", "1F", "F₀(2p,3d) + 2 F₂(2p,3d) + 6 G₁(2p,3d) + 3 G₃(2p,3d)"),
    ],
)
def test_textbook_formulas(cli, name, parameters, term, formula):
    lines = cli("energies", name, "--parameters", parameters).text.splitlines()
    symbol = "⁰¹²³"[int(term[0])] + term[1]
    assert [line.split(None, 1)[1] for line in lines if line.lstrip().startswith(symbol)] == [
        formula
    ]


def test_parameters_that_shift_all_terms_alike_may_be_left_out(cli):
    command = [
        "energies",
        "d2",
        "--parameters",
        "racah",
        "--set",
        "B=1000",
        "--set",
        "C=4e3",
        "--format",
        "csv",
    ]
    rows = cli(*command).rows
    assert [(row["term"], float(row["energy"])) for row in rows] == [
        ("3F", 0),
        ("1D", 13000),
        ("3P", 15000),
        ("1G", 20000),
        ("1S", 50000),
    ]
    assert cli(*command, "--set", "A=-7").rows == rows


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("d2 --set F2=1", "needs a value for F4"),
        ("d2 --set F2=1 --set F4=1 --set F5=1", "unknown parameter 'F5'"),
        ("d2 --set F_2=1 --set F4=1", "two families"),
        ("2p2 3d1 --set F2=1", "F2(2p,2p) F2(2p,3d)"),
        ("p2 --set F2=1 --set f^2=2", "F2 is set twice"),
        ("p2 --set F2=nan", "not a number"),
        ("p2 --set F2", "NAME=VALUE"),
        ("p2 --parameters racah", "d and f"),
    ],
)
def test_bad_parameters_are_named(cli, arguments, cause):
    assert cause in cli("energies", *arguments.split()).failure()


def test_closed_subshells_are_left_out_and_it_is_said(cli):
    assert irredls.energies("[He] 2s2 2p2") == irredls.energies("2p2")
    for format in "table", "latex", "json", "csv":
        result = cli("energies", "[He] 2s2 2p2", "--format", format)
        assert "Closed subshells" in result.text + result.err
    assert "Closed" not in cli("energies", "2p2").text
