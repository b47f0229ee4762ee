"""One module for each command, from text to a report. The command line and Python call them."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from irredls.commands import (
        cfp,
        ci,
        decompose,
        energies,
        estimate,
        expand,
        fit,
        ground,
        levels,
        lines,
        microstates,
        multiplicities,
        recouple,
        reduced,
        susceptibility,
        terms,
        transitions,
    )

    __all__ = [
        "cfp",
        "ci",
        "decompose",
        "energies",
        "estimate",
        "expand",
        "fit",
        "ground",
        "levels",
        "lines",
        "microstates",
        "multiplicities",
        "recouple",
        "reduced",
        "susceptibility",
        "terms",
        "transitions",
    ]
else:
    # A module is loaded on its first use, since a run needs only one and must start quickly.
    def __getattr__(name: str) -> object:
        if not find_spec(f"{__name__}.{name}"):
            raise AttributeError(name)
        return import_module(f"{__name__}.{name}")
