"""The Python interface. Each function calls the job of its command, and returns plain values."""

from irredls.api.counting import estimate, ground, levels, multiplicities, terms
from irredls.api.files import plot, tables, verify
from irredls.api.objects import Level, State, Term
from irredls.api.operators import cfp, energies, spectrum
from irredls.api.states import decompose, determinants
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.root import SignedRoot

__all__ = [
    "InputError",
    "Level",
    "SignedRoot",
    "State",
    "Term",
    "cfp",
    "decompose",
    "determinants",
    "energies",
    "estimate",
    "ground",
    "levels",
    "multiplicities",
    "plot",
    "spectrum",
    "tables",
    "terms",
    "verify",
]
