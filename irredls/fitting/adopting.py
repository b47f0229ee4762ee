"""Put observed energies in the place of calculated ones."""

import numpy as np

from irredls.fitting.outcome import slight_labels, unit_hint
from irredls.fitting.pairing import ByLabel, pairing_of
from irredls.observables.line_list import LineList
from irredls.values.observed import Observed
from irredls.vocabulary.errors import Remark
from irredls.vocabulary.units import UNITS

_MOST_ROUNDS = 4


def adopt_observed(listed: LineList, observed: Observed, unit: str) -> list[str]:
    """Rows are paired with levels as in a fit. The other levels move by the mean residual.

    It returns the notes.
    """
    hamiltonian, system, energies = listed.hamiltonian, listed.system, listed.energies
    factor = float(UNITS[observed.unit or unit] / UNITS[unit])
    pairing = pairing_of(observed, hamiltonian, factor)
    if isinstance(pairing, ByLabel):
        shifts, width = pairing.first_shifts(system), pairing.first_width
        for _ in range(_MOST_ROUNDS):
            pairing.take(system, places := pairing.assigned(system, shifts, width))
            residuals = pairing.energies - shifts - system.unrounded()[places]
            width = max(3 * float(np.sqrt(np.mean(residuals**2))), 1e-6 * width)
    found = pairing.places(system)
    assert found is not None  # Every level was solved for.
    residuals = pairing.energies - energies[found]
    adopted, is_observed = energies + residuals.mean(), np.zeros(len(energies), bool)
    adopted[found], is_observed[found] = pairing.energies, True
    notes = [*observed.notes, *pairing.notes]
    notes.append(
        Remark(
            f"{len(found)} of {len(energies)} levels take observed energies, which differ from "
            f"the calculated ones by {np.sqrt(np.mean(residuals**2)):.3g} {unit} (rms)."
        )
    )
    weights = pairing.weights(system)[np.arange(len(found)), found]
    notes += slight_labels([row.observation.line for row in pairing.seen], weights)
    if not observed.unit and pairing.energies.max() > 0:
        notes += unit_hint(float(energies[found].max() / pairing.energies.max()), unit)
    listed.adopt(adopted, is_observed)
    return notes
