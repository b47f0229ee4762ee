"""Line strengths, against sum rules, printed tables, and sums over determinants."""

from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy import constants
from sympy.physics.wigner import wigner_3j

import irredls
from irredls.observables.lines import GF_FACTOR, RATES
from tests.brute_force import gaunt

NEON = "G1(2p,3s)=2230 F2(2p,3p)=3940 G0(2p,3p)=768 G2(2p,3p)=1010 zeta(2p)=517 zeta(3p)=8"


def total(rows):
    return sum(row.coefficient.square for row in rows)


def test_a_multiplet_has_the_ratios_of_the_printed_tables():
    """H. E. White and A. Y. Eliason, Phys. Rev. 44, 753 (1933), for ³P–³D."""
    rows = irredls.lines("3s 3p", with_="3s 3d", term="3D")
    strongest = max(row.strength for row in rows)
    shares = {(row.J, row.J2): round(100 * row.strength / strongest, 1) for row in rows}
    assert shares == {
        (2, 3): 100,
        (2, 2): 17.9,
        (2, 1): 1.2,
        (1, 2): 53.6,
        (1, 1): 17.9,
        (0, 1): 23.8,
    }


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("2p5 3s", "2p5 3p", 12),  # 2 max(l, l′) for each state of the core
        ("2p2 3d", "2p2 4f", 90),
        ("3d2 4s", "3d2 4p", 90),
        ("3d3", "3d2 4p", 144),  # 2 max(l, l′) C(9, 2)
        ("2s2 2p2", "2s 2p3", 20),
        ("4f 5g", "4f 6h", 140),
    ],
)
def test_an_array_has_one_total_in_every_coupling(first, second, expected):
    for coupling in "LS", "LSJ", "jK", "LK", "J1J2":
        assert total(irredls.lines(first, with_=second, coupling=coupling)) == expected


def test_the_total_holds_in_intermediate_coupling():
    rows = irredls.lines("2p5 3s", NEON, with_="2p5 3p")
    assert sum(row.strength for row in rows) == pytest.approx(12)
    assert any(row.level[0] != row.level2[0] for row in rows)  # intercombination lines


@pytest.mark.parametrize(("first", "second"), [("3d3", "3d2 4p"), ("3d3", "3d2 4s")])
def test_the_total_of_a_level_within_a_multiplet_goes_as_its_weight(first, second):
    sums = Counter()
    for row in irredls.lines(first, with_=second, multipole="E1" if "p" in second else "E2"):
        multiplet = row.term, row["index"], row.term2, row.index2
        sums[multiplet, "from", row.J] += row.coefficient.square / (2 * row.J + 1)
        sums[multiplet, "to", row.J2] += row.coefficient.square / (2 * row.J2 + 1)
    assert len({(key[:2], value) for key, value in sums.items()}) == len({key[:2] for key in sums})


def stretched(configuration):
    """Each level's state with M = J. A determinant lists its spin-orbitals as (n, l, −m, down)."""
    states = {}
    for term in irredls.decompose(configuration, coupling="LSJ"):
        for state in term.states:
            states[term.symbol, term.index, state.J] = {
                orbitals_in(determinant): float(coefficient)
                for determinant, coefficient in state.coefficients.items()
            }
    return states


def orbitals_in(determinant):
    return tuple(
        (int(word[0]), "spdf".index(word[1]), -int(word[2:-1] or 0), word[-1] == "-")
        for word in determinant.split()
    )


def element(bra, k, q, ket, source, target):
    """⟨bra|Σ Cᵏ_q|ket⟩, with an electron moved from one subshell to another."""
    result = 0.0
    for determinant, coefficient in ket.items():
        for place, (n, l, minus_m, down) in enumerate(determinant):
            moved = (*target, minus_m - q, down)
            rest = determinant[:place] + determinant[place + 1 :]
            if (n, l) == source and abs(moved[2]) <= target[1] and moved not in rest:
                image = tuple(sorted((*rest, moved)))
                sign = (-1) ** (place + image.index(moved))
                angular = gaunt(k, target[1], q - minus_m, l, -minus_m)
                result += sign * angular * coefficient * bra.get(image, 0)
    return result


@pytest.mark.parametrize(
    ("first", "second", "multipole", "target", "source"),
    [
        ("2p3", "2p2 3d1", "E1", (2, 1), (3, 2)),
        ("2s1 2p2 3d1", "2s1 2p1 3s1 3d1", "E1", (2, 1), (3, 0)),
        ("3d2 4s1", "3d3", "E2", (4, 0), (3, 2)),
    ],
)
def test_signed_elements_are_those_of_the_printed_states(first, second, multipole, target, source):
    k, bras, kets = int(multipole[1]), stretched(first), stretched(second)
    expected = {}
    for (a, bra), (b, ket) in product(bras.items(), kets.items()):
        if abs(a[2] - b[2]) <= k <= a[2] + b[2]:
            q = int(a[2] - b[2])
            symbol = float(wigner_3j(a[2], k, b[2], -a[2], q, b[2]))
            if abs(reduced := element(bra, k, q, ket, source, target) / symbol) > 1e-10:
                expected[a + b] = reduced
    found = {
        (row.term, row["index"], row.J, row.term2, row.index2, row.J2): float(row.coefficient)
        for row in irredls.lines(first, with_=second, multipole=multipole)
    }
    assert found == pytest.approx(expected)


def test_the_order_of_typing_changes_nothing():
    assert irredls.lines("4s 3d2", with_="4p 3d2") == irredls.lines("3d2 4s", with_="3d2 4p")


def test_parents_pick_their_lines_from_the_array():
    rows = irredls.lines("2p2(3P) 3s", with_="2p2(3P) 3p")
    assert total(rows) == 2 * 9


def test_the_constants_follow_from_codata():
    bohr = 100 * constants.value("Bohr radius")  # in cm
    light = 100 * constants.c
    alpha, turn = constants.fine_structure, 2 * np.pi
    dipole = 4 / 3 * alpha * light * turn**3 * bohr**2
    assert RATES["E1"] == (pytest.approx(dipole, rel=1e-6), 3)
    assert RATES["M1"] == (pytest.approx(dipole * alpha**2 / 4, rel=1e-6), 3)
    assert RATES["E2"] == (pytest.approx(alpha * light * turn**5 * bohr**4 / 15, rel=3e-6), 5)
    radius = 100 * constants.value("classical electron radius")
    assert pytest.approx(8 * np.pi**2 * radius * light, rel=1e-6) == 1 / GF_FACTOR


def test_lyman_alpha_in_both_directions():
    up = irredls.lines("1s", "separation=82303 dipole=1.29027", with_="2p")
    down = irredls.lines("2p", "separation=-10.20425eV dipole=1.29027", with_="1s")
    for rows in up, down:
        assert [row.A for row in rows] == pytest.approx([6.268e8] * 2, rel=2e-4)
        assert sum(row.gf for row in rows) == pytest.approx(2 * 0.4162, rel=2e-4)


def test_quadrupoles_interfere():
    """With Coulomb integrals alone the levels are those of LS coupling."""
    values = "F2=1000 G0=700 G2=300 quadrupole(2p,2p)=2"
    assert {row.strength for row in irredls.lines("2p 3p", values, multipole="E2")} == {None}
    radial, sums = {"quadrupole(2p,2p)": 2, "quadrupole(3p,3p)": -5}, Counter()
    for row in irredls.lines("2p 3p", multipole="E2"):
        ends = frozenset([f"{row.term}_{row.J}", f"{row.term2}_{row.J2}"])
        sums[ends] += radial[row.integral] * float(row.coefficient)
    rows = irredls.lines("2p 3p", values + " quadrupole(3p,3p)=-5", multipole="E2")
    found = {frozenset([row.level, row.level2]): row.strength for row in rows}
    assert found == pytest.approx({ends: value**2 for ends, value in sums.items()})


def test_magnetic_lines_within_a_term():
    rows = irredls.lines("2p2", multipole="M1")
    assert [row.coefficient.square for row in rows] == [2, Fraction(5, 2)]


def test_weak_lines_keep_three_digits(cli):
    for command in "lines", "transitions --all":
        assert "3.95×10⁻⁴" in cli(*command.split(), "2p2", "F2=83600", "zeta=205").out


@pytest.mark.parametrize(
    ("job", "rule"),
    [
        ("2s --with 3d --multipole E1", "change of parity"),
        ("2s --with 4f", "l changes by 1"),
        ("2s2 --with 2p.3d", "2 would have to move"),
        ("2p --with 3p --multipole M1", "no electron to another subshell"),
    ],
)
def test_an_empty_array_names_its_selection_rule(cli, job, rule):
    assert rule in cli("lines", *job.split()).err


def test_a_short_name_for_two_integrals_gets_a_warning():
    with pytest.warns(UserWarning, match="F2 sets both"):
        irredls.lines("2p2", "F2=9 G1=1 G3=1", with_="2p 3d")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"with_": "3s"}, "same number"),
        ({"values": "F2=1 G0=1 G2=1 quadrupole=1"}, "could be any of"),
        ({"multipole": "E3"}, "multipole must be"),
        ({"values": "F2=1 G0=1 G2=1", "coupling": "LS"}, "join levels"),
        ({"unit": "eV"}, "needs values"),
    ],
)
def test_what_is_refused(options, cause):
    with pytest.raises(irredls.InputError, match=cause):
        irredls.lines("2p 3p", **options)


def test_a_side_that_was_typed_out_of_order_has_the_sign_of_that_order():
    """A parent keeps the order. Exchanging two electrons gives (−1)^(1 + l + l′ − L + 1 − S)."""
    in_order, exchanged = (
        irredls.lines(first, with_="3s 4s", coupling="LS") for first in ("3s(2S) 3p", "3p(2P) 3s")
    )
    for a, b in zip(in_order, exchanged, strict=True):
        assert b.coefficient == a.coefficient * (1 if a.term[0] == "1" else -1)


def test_a_whole_multiplet_has_the_sign_of_its_reduced_element():
    """⟨l‖C¹‖l + 1⟩ = −√(l + 1), and ⟨l + 1‖C¹‖l⟩ is the opposite. The spin doubles the square."""
    [up], [down] = (
        irredls.lines(a, with_=b, coupling="LS") for a, b in (("2p", "3d"), ("3d", "2p"))
    )
    assert (up.value, down.value) == (-2, 2)


def test_wavelengths_count_the_fine_structure_of_both_sides():
    rows = irredls.lines("2p", "zeta(2p)=20 zeta(3d)=4 separation=10000", with_="3d")
    wavenumbers = {(str(row.J), str(row.J2)): 1e7 / row.wavelength for row in rows}
    expected = {("1/2", "3/2"): 10000, ("3/2", "3/2"): 9970, ("3/2", "5/2"): 9980}
    assert wavenumbers == pytest.approx(expected)


def test_the_sodium_doublet_as_it_is_printed(cli):
    rows = [line.split()[-2:] for line in cli("lines", "Na", "--with", "3p").out.splitlines()[3:5]]
    assert rows == [["2/3", "50.0"], ["4/3", "100"]]


def test_a_side_with_closed_subshells_takes_no_short_name():
    rows = irredls.lines("Ca", "G1=5000 zeta=100", with_="4s 4p")
    assert [row.level2 for row in rows] == ["3P_1", "1P_1"]
    assert sum(row.strength for row in rows) == pytest.approx(2)
