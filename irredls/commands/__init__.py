"""One module for each command: its options, and its report. Both interfaces use them."""

from importlib import import_module
from typing import Any

# Each job by its module and class. A module is loaded on its first use, since a run needs only one
# and must start quickly.
SECTIONS = {
    "Which terms and levels are there?": {
        "ground": "ground.Ground",
        "terms": "terms.Terms",
        "levels": "levels.Levels",
        "microstates": "microstates.Microstates",
        "multiplicities": "multiplicities.MultiplicityTable",
    },
    "What are the states?": {
        "decompose": "decompose.Decompose",
        "expand": "expand.Expand",
        "recouple": "recouple.Recouple",
    },
    "Where do they lie, and how strong are the lines?": {
        "radial": "radial.Radial",
        "energies": "energies.Energies",
        "susceptibility": "susceptibility.Susceptibility",
        "magnetization": "magnetization.Magnetization",
        "lines": "lines.Lines",
        "transitions": "transitions.Transitions",
        "fit": "fit.Fit",
        "ci": "ci.CI",
    },
    "Which coefficients does my code need?": {"cfp": "cfp.CFP", "reduced": "reduced.Reduced"},
    "Files, figures and sizes": {"estimate": "estimate.Estimate"},
}
COMMANDS = {name: job for section in SECTIONS.values() for name, job in section.items()}
FIGURES = {
    "levels": "plot.LevelDiagram",
    "tanabe-sugano": "plot.TanabeSuganoDiagram",
    "susceptibility": "plot_magnetism.SusceptibilityCurve",
    "magnetization": "plot_magnetism.MagnetizationCurves",
    "spectrum": "plot_spectrum.DrawnSpectrum",
    "radial": "plot.RadialFunctions",
    "rectangles": "plot.Rectangles",
    "histogram": "plot.Histogram",
    "scaling": "plot.Scaling",
}
# Python has two functions for `energies`. Pickled results hold these names.
FUNCTIONS = COMMANDS | {
    "energies": "energies.ExactEnergies",
    "spectrum": "spectrum.Spectrum",
    "tanabe_sugano": "tanabe_sugano.TanabeSugano",
}


def job_class(path: str) -> Any:
    module, name = path.split(".")
    return getattr(import_module(f"{__name__}.{module}"), name)
