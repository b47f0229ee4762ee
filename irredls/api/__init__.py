"""The Python interface. Each function calls the job of its command, and returns plain values."""

from irredls.api.counting import estimate, ground, levels, microstates, multiplicities, terms
from irredls.api.files import plot, tables, verify
from irredls.api.objects import Level, State, Term
from irredls.api.operators import cfp, energies, reduced, spectrum, transitions
from irredls.api.states import decompose, determinants, expand, recouple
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
    "expand",
    "ground",
    "levels",
    "microstates",
    "multiplicities",
    "plot",
    "recouple",
    "reduced",
    "spectrum",
    "tables",
    "terms",
    "transitions",
    "verify",
]
