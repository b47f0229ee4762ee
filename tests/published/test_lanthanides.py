"""Judd's Tⁱ, M^k and P^k, presets and rates."""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations

import numpy as np
import pytest
import sympy
from sympy.physics.wigner import clebsch_gordan, wigner_3j

import irredls
from irredls.data.judd import SHARES
from tests.brute_force import Atom, unit_tensor

ERBIUM = {"Omega2": 2.915, "Omega4": 1.464, "Omega6": 1.184, "n": 1.5}


class Electron:
    """One-electron matrices, from which the definitions are written out with numpy."""

    def __init__(self, l):
        self.l, self.ms = l, range(l, -l - 1, -1)
        self.one = np.eye(4 * l + 2)
        spins = {
            1: [[0, -(0.5**0.5)], [0, 0]],
            0: [[0.5, 0], [0, -0.5]],
            -1: [[0, 0], [0.5**0.5, 0]],
        }
        self.s = {q: np.kron(np.eye(2 * l + 1), matrix) for q, matrix in spins.items()}
        self.u = cache(self._u)
        z = sum((-1) ** abs(q) * self.s[q] @ self.u(1, -q) for q in spins)
        self.z = np.kron(z * np.sqrt(l * (l + 1) * (2 * l + 1)), self.one)

    def _u(self, k, q):
        l = self.l
        return np.kron(
            [[unit_tensor(k, l, a, l, b) * (a == b + q) for b in self.ms] for a in self.ms],
            np.eye(2),
        )

    def c(self, k):
        return (-1) ** self.l * (2 * self.l + 1) * float(wigner_3j(self.l, k, self.l, 0, 0, 0))

    def coupled(self, a, b, rank, q, of=None):
        of = of or self.u
        return sum(
            float(clebsch_gordan(a, b, rank, x, q - x, q)) * np.kron(of(a, x), of(b, q - x))
            for x in range(-a, a + 1)
            if abs(q - x) <= b
        )

    def spin_spin(self, k):
        size = np.sqrt((k + 1) * (k + 2) * (2 * k + 1) * (2 * k + 3) * (2 * k + 5) / 5)
        scalar = sum(
            (-1) ** abs(q)
            * self.coupled(1, 1, 2, q, lambda _, x: self.s[x])
            @ self.coupled(k, k + 2, 2, -q)
            for q in range(-2, 3)
        )
        return -4 * self.c(k) * self.c(k + 2) * size * scalar

    def spin_other_orbit(self, k):
        def y(a):
            return sum(
                (-1) ** abs(q)
                * (np.kron(s, self.one) + 2 * np.kron(self.one, s))
                @ self.coupled(k + 1, a, 1, -q)
                for q, s in self.s.items()
            )

        l = self.l
        first = (
            self.c(k) ** 2 * np.sqrt((k + 1) * (2 * k + 1) * (2 * l + k + 2) * (2 * l - k)) * y(k)
        )
        second = (
            self.c(k + 2) ** 2
            * np.sqrt((k + 2) * (2 * k + 5) * (2 * l + k + 3) * (2 * l - k - 1))
            * y(k + 2)
        )
        return -np.sqrt((2 * k + 3) / 3) * (first + second)

    def correlated(self, k):
        b = sum((-1) ** abs(q) * np.kron(self.u(k, q), self.u(k, -q)) for q in range(-k, k + 1))
        return -(self.c(k) ** 2) / 6 * (self.z @ b + b @ self.z)


def over_determinants(name, tensor, count):
    """Σ over ordered sets of different electrons."""
    atom = Atom(name)
    tensor = tensor.reshape((len(atom.orbitals),) * 2 * count)
    tensor = sum(
        tensor.transpose(*order, *(count + i for i in order))
        for order in permutations(range(count))
    )
    return atom.from_tensor(tensor)


def without_z(name, electron, pair):
    bare, z = (over_determinants(name[0] + "2", each, 2) for each in (pair, electron.z))
    return pair - np.trace(bare @ z) / np.trace(z @ z) * electron.z


def assert_same_matrices(name, symbol, expected, **options):
    states = defaultdict(list)
    for term in irredls.decompose(name, coupling="LSJ"):
        for state in term.states:
            states[state.J].append(state.to_numpy())
    matrices = irredls.energies(name, coupling="LSJ", operator=symbol, **options)
    for J, matrix in matrices.items():
        ours = np.array(matrix.diff(sympy.Symbol(f"{symbol}({name[0]})")), float)
        assert ours == pytest.approx(
            np.array(states[J]) @ expected @ np.array(states[J]).T, abs=1e-9
        )
    assert np.abs(expected).max() > 1e-3


@pytest.mark.parametrize(
    ("name", "k"),
    [("p2", 0), ("p3", 0), ("d3", 0), ("d4", 2), ("d8", 2), ("f3", 0), ("f3", 4), ("f12", 2)],
)
@pytest.mark.slow
def test_magnetic_operators_are_those_of_brute_force(name, k):
    electron = Electron("spdf".index(name[0]))
    orbit = over_determinants(name, without_z(name, electron, electron.spin_other_orbit(k)), 2)
    assert_same_matrices(name, f"M{k}", orbit)
    assert_same_matrices(
        name, f"M{k}", orbit + over_determinants(name, electron.spin_spin(k), 2), spin_spin=True
    )
    assert_same_matrices(
        name,
        f"P{k + 2}",
        over_determinants(name, without_z(name, electron, electron.correlated(k + 2)), 2),
    )


@pytest.mark.parametrize(("name", "index"), [("f3", 2), ("f3", 7), ("f4", 4)])
@pytest.mark.slow
def test_three_body_operators_are_those_of_brute_force(name, index):
    electron, spatial = Electron(3), 0
    for digits, *shares in map(str.split, SHARES.strip().splitlines()):
        share, ranks = Fraction(shares[(2, 3, 4, 6, 7, 8).index(index)]), tuple(map(int, digits))
        factor = (
            np.sign(share)
            * np.sqrt(float(abs(share) * np.prod([2 * k + 1 for k in ranks])))
            * len(set(permutations(ranks)))
        )
        symbols = np.array(
            [
                [
                    [
                        (-1) ** abs(ranks[0] + x) * unit_tensor(ranks[1], ranks[0], -x, ranks[2], z)
                        if x + y + z == 0
                        else 0
                        for z in range(-ranks[2], ranks[2] + 1)
                    ]
                    for y in range(-ranks[1], ranks[1] + 1)
                ]
                for x in range(-ranks[0], ranks[0] + 1)
            ]
        )
        tensors = [np.array([electron.u(k, q)[::2, ::2] for q in range(-k, k + 1)]) for k in ranks]
        spatial += factor * np.einsum("xyz,xad,ybe,zcf->abcdef", symbols, *tensors, optimize=True)
    spins = np.eye(8).reshape((2,) * 6)
    assert_same_matrices(name, f"T{index}", over_determinants(name, np.kron(spatial, spins), 3))


@pytest.mark.parametrize(
    ("name", "level", "expected"),
    [
        ("f3", "4I_9/2", "-sqrt(1/2) -sqrt(35/429) 217/6 -2555/726 -77/540 -1225/169884"),
        ("f7", "6P_7/2", "-sqrt(1089/392) 0 -21/2 105/22 1/180 175/5148"),
        ("f12", "3P_2", "sqrt(1089/98) 0 -61/12 -1805/132 -43/1080 875/30888"),
    ],
)
def test_diagonal_elements(name, level, expected):
    """Those of f³ and f¹² are in the published tables, as AMELI transcribes them."""
    names = ["T2", "T4", "M0", "M4", "P2", "P6"]
    [[element]] = irredls.energies(name, coupling="LSJ", term=level, operator=names).values()
    found = [element.diff(sympy.Symbol(f"{each}(f)")) for each in names]
    assert found == list(map(sympy.sympify, expected.split()))


def test_t2_of_two_holes_is_racahs_e3():
    """Judd (1966): the other t_i vanish there."""
    matrices = irredls.energies("f12", operator=["T2", "T3", "T8"])
    found = {
        term: m[0].diff(sympy.Symbol("T2(f)")) * 7 * sympy.sqrt(2) for term, m in matrices.items()
    }
    assert found == {"3P": 33, "3F": 0, "3H": -9, "1S": 0, "1D": -11, "1G": -4, "1I": 7}
    assert not any("T3" in str(m) or "T8" in str(m) for m in matrices.values())


def test_an_operator_that_the_configuration_lacks_gets_a_note(cli):
    result = cli(
        "energies",
        "f2",
        "--coupling",
        "LSJ",
        "--operator",
        "T2",
        "--operator",
        "M0",
        "--format",
        "csv",
    )
    first = next(row for row in result.rows if row["integral"] == "M0(f)")
    assert "No effect here: T2" in result.err and first["coefficient"] == "sqrt(3721/36)"


def test_term_energies_with_t_agree_with_the_levels():
    values = {"F2": 73018, "F4": 52789, "F6": 35757, "T2": 298, "T6": -285}
    for zero in "lowest", "average":
        terms, levels = (
            irredls.spectrum("f4", values | more, zero=zero) for more in ({}, {"zeta": 0})
        )
        assert {round(x.energy, 3) for x in terms} == {round(x.energy, 3) for x in levels}


def test_ties_hold_until_a_value_is_set():
    tied = irredls.spectrum("Pr3+", preset="carnall-1989")
    same = irredls.spectrum("4f2", {"M4": "0.38*2.08", "P4": -44.3}, preset="carnall-1989")
    other = irredls.spectrum("4f2", {"M4": "0.31*2.08"}, preset="carnall-1989")
    assert [x.energy for x in tied] == pytest.approx([x.energy for x in same], abs=1e-6)
    assert tied[1].energy == pytest.approx(2085.75, abs=0.02) != other[1].energy
    assert "M2 = 0.56 M0" in " ".join(tied.notes)
    assert irredls.spectrum("Pr3+", preset="carnall-1989", spin_spin=True)[
        1
    ].energy == pytest.approx(2091.97, abs=0.02)


def test_a_preset_in_another_unit():
    assert irredls.spectrum("Ce3+", preset="carnall-1989", unit="eV")[1].energy == pytest.approx(
        3.5 * 647.3 / 8065.543937
    )


def test_the_rates_of_erbium():
    """Worked from the formulas. Caspary (2002) has 83 + 34 s⁻¹ and 0.73 ms with his own set."""
    [line] = irredls.transitions("Er3+", ERBIUM, preset="carnall-1989", from_="4I13/2", to=0)
    found = line.energy2, line.U6, line.A_ED, line.A_MD, line.lifetime, line.f, line.wavelength
    assert found == pytest.approx(
        (6490.57, 1.43246, 81.878, 33.652, 8.6557e-3, 1.5987e-6, 1540.7), rel=3e-4
    )
    lines = irredls.transitions("Er3+", ERBIUM, preset="carnall-1989", from_="4S_3/2")
    assert len(lines) == 40 and lines[0].lifetime == pytest.approx(0.74385e-3, rel=1e-4)
    assert [x.A_ED for x in lines[:5]] == pytest.approx(
        [896.02, 369.41, 30.39, 48.07, 0.48], abs=0.006
    )


def test_the_magnetic_dipole_line_of_europium():
    values = {"Omega2": 0, "Ω₄": 0, "Omega_6": 0, "n": 2}
    [line] = irredls.transitions(
        "Eu3+", values, preset="carnall-1989", from_="5D0", to="7F1", unit="eV"
    )
    assert pytest.approx(14.468 * 8, rel=1e-4) == line.A_MD


def test_branching_ratios_add_up_to_one(cli):
    totals, words = defaultdict(float), [f"{k}={v}" for k, v in ERBIUM.items()]
    for row in cli(
        "transitions", "Er3+", "--preset", "carnall-1989", "--all", *words, "--format", "csv"
    ).rows:
        totals[row["level2"]] += float(row["branching"])
    assert list(totals.values()) == pytest.approx([1] * 40)


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        ("Er3+ --preset carnall", "they are carnall-1989"),
        ("U3+ --preset carnall-1989", "not U3+"),
        ("Eu2+ --preset carnall-1989", "not Eu2+"),
        ("Er3+ --preset carnall-1989 Omega2=1 n=1.5", "Omega4 Omega6"),
        ("Er3+ --preset carnall-1989 Omega2=1 Omega4=1 Omega6=1", "need n"),
        ("Er3+ --preset carnall-1989 Omega2=-1 Omega4=1 Omega6=1 n=1", "Omega2 must"),
        ("Er3+ --preset carnall-1989 Omega2=2e-20 Omega4=1 Omega6=1 n=1", "1e-20"),
        ("Er3+ --preset carnall-1989 --from 5D0", "no level is named"),
        ("Er3+ --preset carnall-1989 --from green", "not a level"),
    ],
)
def test_what_is_refused(cli, job, cause):
    assert cause in cli("transitions", *job.split()).failure()


def test_diekes_diagram_has_a_column_for_each_ion_and_no_collision():
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    figure = irredls.plot("levels", "4f 1-6", preset="carnall-1989", max_energy=40000)
    [axes], renderer = figure.axes, FigureCanvasAgg(figure).get_renderer()
    assert [x.get_text() for x in axes.get_xticklabels()] == [
        "Ce³⁺",
        "Pr³⁺",
        "Nd³⁺",
        "Pm³⁺",
        "Sm³⁺",
        "Eu³⁺",
    ]
    boxes = [text.get_window_extent(renderer) for text in axes.texts]
    assert len(boxes) > 200 and not any(a.overlaps(b) for a, b in combinations(boxes, 2))
