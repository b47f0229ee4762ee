"""Exact LS terms and states of atomic configurations (C. B. Mendl, arXiv:1409.6860).

The public API is what `__all__` names. The modules below are private.
"""

from irredls.api import Level, State, Term, cfp, decompose, energies, levels, multiplicities, terms
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.root import SignedRoot

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "Level",
    "SignedRoot",
    "State",
    "Term",
    "__version__",
    "cfp",
    "decompose",
    "energies",
    "levels",
    "multiplicities",
    "terms",
]
