"""Fit the crystal field of Nd³⁺ to some levels, with scipy.

The "observed" levels here are those of the published set for LaF₃, rounded to 1 cm⁻¹, so the fit
should come back to that set. Put your own in their place.
"""

import numpy as np
from scipy.optimize import least_squares

import irredls

hamiltonian = irredls.Hamiltonian("Nd3+", preset="carnall-1989-laf3")

rows = np.arange(26)  # the Kramers pairs of ⁴I, by their places among all levels
observed = hamiltonian.energies()[rows].round()

start = {"zeta": 870, "B20": -200, "B40": 400, "B60": 550}
columns = [hamiltonian.parameters.index(name) for name in start]


def residuals(x):
    return hamiltonian.energies(dict(zip(start, x, strict=True)))[rows] - observed


def jacobian(x):
    return hamiltonian.gradient(dict(zip(start, x, strict=True)))[np.ix_(rows, columns)]


fit = least_squares(residuals, list(start.values()), jacobian)
for name, value in zip(start, fit.x, strict=True):
    print(f"{name} = {value:.1f}")
print(f"rms = {np.sqrt(np.mean(fit.fun**2)):.2f}")
