"""The susceptibility at zero field.

J. H. Van Vleck, The Theory of Electric and Magnetic Susceptibilities (1932). With populations p,

    χ_ab = N μ_B² Σ_ij Re(m_a,ij m_b,ji) (p_i − p_j)/(E_j − E_i),

where the quotient is p_i/kT for equal energies. A powder has a third of its trace.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from irredls.engine.arrays import Array
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.eigensystem import Eigensystem, cartesian
from irredls.hamiltonian.sector import Sector
from irredls.operators.moment import G_ELECTRON, MOMENT

CURIE = 0.125049365  # N μ_B²/3k in cm³ K/mol, by CODATA 2022

# In units of the highest kT: no state above the first counts as populated, and none above the
# second as the start of a step to those. The gap between them keeps all denominators large.
_POPULATED, _SOURCES = 26, 21


def needed_levels(kts: Sequence[float]) -> Cut:
    return Cut(_POPULATED * max(kts))


def van_vleck_sums(moments: Array, of_bras: Array, of_kets: Array, kts: Iterable[float]) -> Array:
    """kT Σ_ij Re(m_a,ij m_b,ji) (p_i − p_j)/(E_j − E_i) by kT, a and b, with p = exp(−E/kT).

    `moments` goes by axis, bra and ket, and the other two arrays hold their energies.
    """
    products = np.einsum("aij,bij->abij", moments.conj(), moments).real
    lower = np.minimum.outer(of_bras, of_kets)
    gaps = np.abs(np.subtract.outer(of_bras, of_kets))
    sums = []
    for kt in kts:
        scaled = np.maximum(gaps / kt, 1e-300)
        sums.append(np.tensordot(products, np.exp(-lower / kt) * -np.expm1(-scaled) / scaled))
    return np.array(sums)


def _of_sector(levels: Eigensystem, sector: Sector, kts: Sequence[float]) -> tuple[Array, Array]:
    """At each kT, with p = exp(−E/kT): kT times Van Vleck's sum by a and b, and Σ p."""
    highest, energies = max(kts), levels.level_energies
    populated = levels.states(sector, energies <= _POPULATED * highest)
    elements, bras = levels.elements(MOMENT, populated)
    moments, of_kets = cartesian(elements), energies[populated.levels]
    is_populated, is_source = energies[bras] <= _POPULATED * highest, of_kets <= _SOURCES * highest
    among = van_vleck_sums(moments[:, is_populated], energies[bras][is_populated], of_kets, kts)
    # From each source to all higher states, whether they were solved for or not.
    upward, sources = moments[:, ~is_populated][:, :, is_source], populated.only(is_source)
    steps = np.subtract.outer(energies[bras][~is_populated], of_kets[is_source])
    beyond = np.einsum("aij,bij->abj", upward.conj(), upward / steps).real
    images = cartesian(levels.applied(MOMENT, sources, sector))
    responses = levels.responses(images, sources, (_POPULATED - _SOURCES) * highest)
    beyond += np.einsum("asj,bsj->abj", images.conj(), responses).real
    # Without spin–orbit coupling the spin is free, and adds g_e² S(S+1)/3 along each axis.
    spin, sums, partitions = (sector.two_s or 0) / 2, [], []
    for kt, among_populated in zip(kts, among, strict=True):
        total = among_populated + 2 * kt * beyond @ np.exp(-of_kets[is_source] / kt)
        partitions.append(np.exp(-of_kets / kt).sum())
        sums.append(total + partitions[-1] * G_ELECTRON**2 * spin * (spin + 1) / 3 * np.eye(3))
    return (2 * spin + 1) * np.array(sums), (2 * spin + 1) * np.array(partitions)


def chi_t_tensors(levels: Eigensystem, kts: Sequence[float]) -> Array:
    """χT in cm³ K/mol, by temperature, a and b. `levels` has at least the `needed_levels`."""
    sums, partitions = zip(
        *(_of_sector(levels, sector, kts) for sector in levels.sectors), strict=True
    )
    return np.asarray(3 * CURIE * np.sum(sums, axis=0) / np.sum(partitions, axis=0)[:, None, None])


def along(tensors: Array, direction: Sequence[float] | None) -> Array:
    """For a unit vector, or with none for a powder."""
    weights = np.eye(3) / 3 if direction is None else np.outer(direction, direction)
    return np.tensordot(tensors, weights)


def effective_moment(chi_t: float) -> float:
    """√(3kχT/N) in Bohr magnetons."""
    return float(np.sqrt(max(chi_t, 0) / CURIE))
