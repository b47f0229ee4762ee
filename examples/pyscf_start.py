"""Start a CASCI of the carbon atom from exact LS states, with PySCF.

An atom's degenerate states confuse an FCI solver, which may return any mixture of them. Started
from a state of definite L and S, it stays with that state.
"""

from pyscf import gto, mcscf, scf

import irredls

# The fractional occupation keeps the atom spherical, and the symmetry keeps px, py and pz apart.
carbon = gto.M(atom="C", basis="cc-pvdz", symmetry="D2h", verbose=0)
mean_field = scf.addons.frac_occ(scf.RHF(carbon)).run()

# The active orbitals must be ours: px, py and pz, in that order and with one sign.
orbitals = mean_field.mo_coeff.copy()
p_shell = orbitals[:, 2:5]
rows = [carbon.search_ao_label(f"2p{axis}")[0] for axis in "xyz"]
p_shell = p_shell[:, abs(p_shell[rows]).argmax(axis=1)]
orbitals[:, 2:5] = p_shell * (p_shell[rows].diagonal() / abs(p_shell[rows].diagonal()))

for term in irredls.decompose("C", orbitals="real"):
    [state] = term.states
    casci = mcscf.CASCI(mean_field, ncas=3, nelecas=state.nelec)
    casci.fcisolver.wfnsym = state.irrep
    casci.fcisolver.davidson_only = True  # Else so small a problem ignores its start.
    casci.fcisolver.pspace_size = 0
    energy = casci.kernel(orbitals, ci0=state.to_pyscf())[0]
    overlap = abs((casci.ci * state.to_pyscf()).sum())
    print(f"{term.symbol} {state.irrep:4} E = {energy:.6f}  overlap with the start = {overlap:.6f}")
