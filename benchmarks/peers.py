"""Write the 327 levels of Gd³⁺ as another program finds them: `peers.py dieke|edrixs FILE`."""

import sys
from pathlib import Path

GADOLINIUM = {"F2": 85_669, "F4": 60_825, "F6": 44_776, "zeta": 1_508}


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


PEERS = {"dieke": dieke_levels, "edrixs": edrixs_levels}

if __name__ == "__main__":
    levels = PEERS[sys.argv[1]]()
    Path(sys.argv[2]).write_text("".join(f"{each - levels[0]}\n" for each in levels))
