"""Write energies as another program finds them: `peers.py NAME FILE`."""

import sys
from pathlib import Path
from typing import Any

GADOLINIUM = {"F2": 85_669, "F4": 60_825, "F6": 44_776, "zeta": 1_508}
# In LaF₃: Carnall, Goodman, Rajnak and Rana, J. Chem. Phys. 90, 3443 (1989), with M and P tied.
NEODYMIUM = {
    **{"F2": 73_018, "F4": 52_789, "F6": 35_757, "ZETA": 885.3},
    **{"ALPHA": 21.34, "BETA": -593, "GAMMA": 1_445},
    **{"T2": 298, "T3": 35, "T4": 59, "T6": -285, "T7": 332, "T8": 305},
    **{"M0": 2.11, "M2": 0.56 * 2.11, "M4": 0.38 * 2.11, "P2": 192, "P4": 96, "P6": 19.2},
}
NEODYMIUM_FIELD = {2: (-256, -48), 4: (496, 521, 563), 6: (641, -839, -408, -831)}  # q = 0, 2, …

# Er³⁺ in Y₂SiO₅, site 1, in cm⁻¹, by (k, q): from an example of M. F. Reid's pycf.
LOW_SYMMETRY = {
    (2, 0): -232.75,
    (2, 1): 531.76 + 355.5j,
    (2, 2): 85.53 - 139.07j,
    (4, 0): 1298.25,
    (4, 1): 1065.63 - 315.04j,
    (4, 2): 347.82 + 180.31j,
    (4, 3): -33.55 - 420.02j,
    (4, 4): -764.48 + 789.71j,
    (6, 0): -108.12,
    (6, 1): 81.11 + 166.69j,
    (6, 2): 210.67 - 9.48j,
    (6, 3): 147.32 + 108.22j,
    (6, 4): 270.51 - 198.38j,
    (6, 5): 18.44 - 98.82j,
    (6, 6): 10.67 - 22.05j,
}


# The L edge of Fe³⁺ in an octahedron, in eV: 3d⁵, and 2p⁵ 3d⁶.
IRON_LOWER = {"F2(3d,3d)": 9.634, "F4(3d,3d)": 6.028, "zeta(3d)": 0.059}
IRON_UPPER = {
    **{"F2(3d,3d)": 10.254, "F4(3d,3d)": 6.418, "zeta(3d)": 0.074},
    **{"F2(2p,3d)": 5.957, "G1": 4.453, "G3": 2.533, "zeta(2p)": 8.199},
}
TEN_DQ, SEPARATION, WIDTH = 1.5, 705, 0.4
EDGE_GRID = [700 + step / 25 for step in range(1000)]


def dieke_levels() -> list[float]:
    """From its stored tables, in the basis of levels, which is its quickest way."""
    import dieke
    import numpy

    operators = dieke.IsotropicRareEarthIon(7).FreeIonMatrix
    matrix = sum(x * operators[name.upper()].toarray() for name, x in GADOLINIUM.items())
    return list(numpy.linalg.eigvalsh(matrix))


def edrixs_levels() -> list[float]:
    """Over all 3,432 determinants, so that each level comes 2J + 1 times."""
    import edrixs
    import numpy

    *slater, zeta = GADOLINIUM.values()
    basis = edrixs.get_fock_bin_by_N(14, 7)
    matrix = edrixs.four_fermion(edrixs.get_umat_slater("f", 0, *slater), basis)
    matrix += edrixs.two_fermion(edrixs.atom_hsoc("f", zeta), basis)
    states = numpy.linalg.eigvalsh(matrix)
    return list(states[numpy.diff(states, prepend=-numpy.inf) > 1e-5])


def edrixs_edge() -> list[float]:
    """The isotropic curve at 300 K, by its solver in Python over all determinants."""
    import edrixs
    import numpy

    F2, F4, zeta = IRON_LOWER.values()
    F2_upper, F4_upper, zeta_upper, *with_core, zeta_core = IRON_UPPER.values()
    lower, upper, dipoles = edrixs.ed_1v1c_py(
        ("d", "p"),
        v_soc=(zeta, zeta_upper),
        c_soc=zeta_core,
        v_noccu=5,
        slater=([0, F2, F4], [0, F2_upper, F4_upper, 0, *with_core, 0, 0]),
        v_cfmat=edrixs.cf_cubic_d(TEN_DQ),
    )
    curve = edrixs.xas_1v1c_py(
        lower - lower[0],
        upper - upper[0] + SEPARATION,
        dipoles,
        numpy.array(EDGE_GRID),
        gamma_c=WIDTH / 2,
        pol_type=[("isotropic", 0)],
        gs_list=list(range(6)),
        temperature=300,
    )
    return list(curve[:, 0])


def dieke_stark_levels() -> list[float]:
    """Over all 364 states, of which each second one is a Kramers partner."""
    import dieke
    import numpy

    ion = dieke.RareEarthIon(3)
    matrix: Any = sum(x * ion.FreeIonMatrix[name] for name, x in NEODYMIUM.items())
    for k, values in NEODYMIUM_FIELD.items():
        matrix += sum(values[abs(q) // 2] * ion.Cmatrix(k, q) for q in range(-k, k + 1, 2))
    return list(numpy.linalg.eigvalsh(matrix.toarray())[::2])


def pyscf_lowest() -> list[float]:
    """Carbon's cc-pVDZ basis has three s subshells, two p and one d, as our job has."""
    from pyscf import fci, gto, scf

    atom = gto.M(atom="C", basis="cc-pvdz", spin=2, symmetry="D2h", verbose=0)
    return [fci.FCI(scf.ROHF(atom).run()).kernel()[0]]


def pyscf_larger() -> list[float]:
    """aug-cc-pVDZ without its second d has four s subshells, three p and one d."""
    from pyscf import fci, gto, scf

    shells = gto.basis.load("aug-cc-pvdz", "C")[:-1]
    atom = gto.M(atom="C", basis={"C": shells}, spin=2, symmetry="D2h", verbose=0)
    return [fci.FCI(scf.ROHF(atom).run()).kernel()[0]]


def mcphase_levels() -> list[float]:
    """Dy³⁺ with its own free-ion values. Its L_kq are (−1)^q Re B^k_q and −(−1)^q Im B^k_q."""
    import libmcphase

    field = {}
    for (k, q), value in LOW_SYMMETRY.items():
        field[f"B{k}{q}"] = (-1) ** q * value.real
        if q:
            field[f"B{k}{q}S"] = -((-1) ** q) * value.imag
    return list(libmcphase.ic1ion("Dy3+", type="Llm", unit="cm", **field).eigensystem()[1])


PEERS = {
    "dieke": dieke_levels,
    "edrixs": edrixs_levels,
    "edrixs-edge": edrixs_edge,
    "dieke-laf3": dieke_stark_levels,
    "PySCF": pyscf_lowest,
    "PySCF-larger": pyscf_larger,
    "libmcphase": mcphase_levels,
}

if __name__ == "__main__":
    levels = PEERS[sys.argv[1]]()
    zero = 0 if sys.argv[1] == "edrixs-edge" else levels[0]
    Path(sys.argv[2]).write_text("".join(f"{each - zero}\n" for each in levels))
