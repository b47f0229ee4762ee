# ruff: noqa: F405
"""Exact LS terms and states of atomic configurations (C. B. Mendl, arXiv:1409.6860).

The public API is what `__all__` names. The modules below are private.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

__version__ = "0.1.0"

__all__ = [
    "FitResult",
    "Hamiltonian",
    "InputError",
    "JJLevel",
    "Level",
    "PairLevel",
    "ResultDict",
    "ResultList",
    "ResultRow",
    "SignedRoot",
    "State",
    "Term",
    "__version__",
    "cfp",
    "ci",
    "decompose",
    "determinants",
    "energies",
    "estimate",
    "expand",
    "fit",
    "ground",
    "levels",
    "lines",
    "magnetization",
    "microstates",
    "multiplicities",
    "plot",
    "radial",
    "recouple",
    "reduced",
    "spectrum",
    "susceptibility",
    "tables",
    "tanabe_sugano",
    "terms",
    "transitions",
    "verify",
]

if TYPE_CHECKING:
    from irredls.api.counting import *  # noqa: F403
    from irredls.api.files import *  # noqa: F403
    from irredls.api.fitting import FitResult, fit
    from irredls.api.functions import radial
    from irredls.api.hamiltonian import Hamiltonian
    from irredls.api.interaction import ci
    from irredls.api.magnetism import magnetization, susceptibility
    from irredls.api.objects import JJLevel, Level, PairLevel, State, Term
    from irredls.api.operators import *  # noqa: F403
    from irredls.api.results import ResultDict, ResultList, ResultRow
    from irredls.api.states import *  # noqa: F403
    from irredls.vocabulary.errors import InputError
    from irredls.vocabulary.root import SignedRoot
else:
    _MODULES = (
        "objects",
        "states",
        "counting",
        "operators",
        "files",
        "hamiltonian",
        "interaction",
        "fitting",
        "magnetism",
        "functions",
    )

    # Loaded on first use, since the command line needs only part of it and must start quickly.
    def __getattr__(name: str) -> object:
        if name == "SignedRoot":  # Workers unpickle it, and need none of the rest.
            return import_module("irredls.vocabulary.root").SignedRoot
        for module in _MODULES if name in __all__ else ():
            if found := getattr(import_module(f"irredls.api.{module}"), name, None):
                return found
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__

    class _Package(ModuleType):
        def __setattr__(self, name: str, value: object) -> None:
            """Importing the package `radial` must not hide the function of that name."""
            if not (name == "radial" and isinstance(value, ModuleType)):
                super().__setattr__(name, value)

    sys.modules[__name__].__class__ = _Package
