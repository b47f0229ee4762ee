"""What a polarised experiment measures, as a sum of the spectra in single polarisations."""

# Of the strength of a dipole line. The last two are those of T₊₁ and T₋₁, about z.
COMPONENTS = ("x", "y", "z", "plus", "minus")
SPECTRA = ("isotropic", *COMPONENTS)  # those that are worked out

_SUMS: dict[str, dict[str, float]] = {
    "isotropic": {"isotropic": 1},
    "x": {"x": 1},
    "y": {"y": 1},
    "z": {"z": 1},
    "linear": {"z": 1, "x": -0.5, "y": -0.5},
    "circular": {"plus": 1, "minus": -1},
}
POLARIZATIONS = tuple(_SUMS)


def shares_of(polarization: str) -> list[float]:
    """The factor of each of the `SPECTRA`.

    >>> shares_of("linear")
    [0, -0.5, -0.5, 1, 0, 0]
    """
    return [_SUMS[polarization].get(spectrum, 0) for spectrum in SPECTRA]
