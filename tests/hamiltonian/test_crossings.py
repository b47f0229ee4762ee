"""Levels at crossings and at zeros of the parameters."""

import numpy as np
import pytest

import irredls
from irredls.data.presets import preset_values
from irredls.syntax.configuration import parse_configuration

RACAH = {"B": 900, "C": 3900}


def test_a_field_that_goes_to_zero_leaves_the_free_ions_levels():
    hamiltonian = irredls.Hamiltonian("d1", {"zeta": 100, "B43": 100})
    assert hamiltonian.energies({"B43": 0}) == pytest.approx([0, 0, 250, 250, 250], abs=1e-9)


def test_kramers_pairs_stay_pairs_without_spin_orbit_coupling():
    trigonal = RACAH | {"B20": 500, "B40": -9000, "B43": 12000}
    pairs = irredls.Hamiltonian("d3", trigonal | {"zeta": 200}).energies({"zeta": 0})
    rows = irredls.spectrum("d3", trigonal)
    expected = [row.energy for row in rows for _ in range(row.degeneracy // 2)]
    assert pairs == pytest.approx(expected, abs=1e-6)


def test_a_picked_level_is_followed_through_a_crossing():
    """³T₁ of d⁸ lies at 15/2 B + 15 Dq ∓ √(225 B² − 180 B Dq + 100 Dq²)/2."""
    hamiltonian = irredls.Hamiltonian("Ni2+", RACAH | {"Dq": 850}, term=["3T2", "3T1"])
    root = np.sqrt(225 * 900**2 - 180 * 900 * 1150 + 100 * 1150**2) / 2
    assert hamiltonian.energies({"Dq": 1150}) == pytest.approx([11500, 24000 - root, 24000 + root])
    assert hamiltonian.gradient({"Dq": 1150})[0] == pytest.approx([0, 0, 10], abs=1e-9)


@pytest.mark.parametrize(
    ("name", "values", "degeneracies"),
    [
        ("d1", {"Dq": 1000, "Dt": 1000}, [2, 2, 2, 4]),
        ("f1", {"B66": 100}, [2, 2, 2, 4, 4]),
        ("d1", {"B20": 0}, [2, 4, 4]),
        # A three-fold axis along x, which the blocks of the z axis do not show.
        ("p1", {"B20": -50, "B22": 50 * 1.5**0.5}, [2, 4]),
    ],
)
def test_a_row_is_what_symmetry_joins(name, values, degeneracies):
    rows = irredls.spectrum(name, values)
    assert sorted(row.degeneracy for row in rows) == degeneracies
    assert not any(row.symmetry for row in rows)


@pytest.mark.parametrize("noise", [{"B41": 1e-13}, {"B20": 4e-14}, {"B22": 3e-14j}])
def test_rounding_noise_leaves_a_field_cubic(noise):
    cubic = {"B40": 21000, "B44": 21000 * (5 / 14) ** 0.5}
    assert [row.symmetry for row in irredls.spectrum("d1", cubic | noise)] == ["2T2", "2E"]


def test_ballhausens_signs():
    """z² is at 6Dq − 2Ds − 6Dt, x²−y² at 6Dq + 2Ds − Dt, xy at −4Dq + 2Ds − Dt, and xz and yz at
    −4Dq − Ds + 4Dt: Ballhausen (1962)."""
    rows = irredls.spectrum("d1", {"Dq": 1000, "Ds": 100, "Dt": 10}, zero="average")
    assert [row.energy for row in rows] == pytest.approx([-4060, -3810, 5740, 6190])


def test_the_basis_names_the_rows_of_the_matrix():
    """⟨m+q|C^k_q|m⟩ multiplies B^k_q, so the imaginary part tells M from −M."""
    hamiltonian = irredls.Hamiltonian("p1", {"B22": 5j})
    up, down = (hamiltonian.basis.index(f"2P ML={m}") for m in (1, -1))
    assert hamiltonian.matrix()[up, down] == pytest.approx(-(6**0.5) * 1j)


def test_the_presets_are_the_published_sets():
    """Carnall, Goodman, Rajnak and Rana (1989): ζ, and the sum of each ion's other values."""
    zetas = [647.3, 751.7, 885.3, 1025, 1176, 1338, 1508, 1707, 1913, 2145, 2376, 2636, 2928]
    sums = [139.0, 152929.11, 163214.45, 170835.9, 179234.86, 186861.36, 193624.14, 201165.89, 208465.01, 215687.79, 222039.55, 227958.57, -75.0]  # fmt: skip
    for n, (zeta, total) in enumerate(zip(zetas, sums, strict=True), start=1):
        values = preset_values("carnall-1989-laf3", parse_configuration(f"4f{n}"))
        assert float(values.pop("zeta")) == zeta
        assert sum(map(float, values.values())) == pytest.approx(total, abs=1e-6)
