"""Racah's coefficients of fractional parentage, from the highest-weight states alone."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import factorial
from typing import NamedTuple

from flint import fmpz_mat

from irredls.engine.counting import multiplicities_of
from irredls.engine.solver import Solver
from irredls.physics import limits
from irredls.physics.decomposition import Decomposition, Settings
from irredls.physics.selection import Part
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import Vector, orbitals_of
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import Convention, Term, couple_to


class Parentage(NamedTuple):
    """(lⁿ⁻¹ parent; l |} lⁿ term)."""

    part: Part
    repeat: int
    parent: Part
    parent_repeat: int
    coefficient: SignedRoot


def parentage_job(
    configurations: Sequence[Configuration], convention: Convention, force: bool
) -> Decomposition:
    """The job whose parts `parentages` takes. An empty subshell in a range is passed over."""
    filled = [each for each in configurations if each.only_subshell("cfp").electrons]
    if not filled:
        raise InputError(f"{configurations[0]} has no electron, and so no parent")
    job = Decomposition(filled, Settings(convention), force=force, hint=limits.COUNT)
    # Past half filling the parents are the larger problem.
    Decomposition(
        list(map(parent_of, filled)), Settings(convention), force=force, hint=limits.COUNT
    )
    return job


def parent_of(configuration: Configuration) -> Configuration:
    [subshell] = configuration.active
    return Configuration((subshell._replace(electrons=subshell.electrons - 1),))


@lru_cache(maxsize=256)
def _parent_states(
    subshell: Subshell, term: Term, convention: Convention
) -> list[tuple[Vector, int]]:
    norm = orbitals_of([subshell]).norm
    return [(state.vector, norm(state.vector)) for state in Solver(subshell, convention)(term)]


def _stretched_square(two_a: int, two_b: int, two_total: int) -> Fraction:
    """⟨a a, b J−a|J J⟩². The coefficient itself is positive."""
    above = factorial(two_total + 1) * factorial(two_a)
    below = factorial((two_a + two_b + two_total) // 2 + 1) * factorial(
        (two_total + two_a - two_b) // 2
    )
    return Fraction(above, below)


def _without_last(vector: Vector, bit: int) -> Vector:
    """Move an electron to the end of each determinant that has it, and take it off."""
    electron = 1 << bit
    return {
        determinant ^ electron: -x if (determinant & electron - 1).bit_count() % 2 else x
        for determinant, x in vector.items()
        if determinant & electron
    }


def parentages(job: Decomposition, part: Part) -> Iterator[Parentage]:
    """The non-zero coefficients of one term.

    With the last electron in the orbital that leaves a parent's top state, the overlap is the
    coefficient times two Clebsch–Gordan coefficients and √n.
    """
    [subshell], term = part.configuration.active, part.term
    fewer = parent_of(part.configuration)
    orbitals = orbitals_of([subshell])
    states = [multiplet.top for _, _, multiplet in job.multiplets(part)]
    norms = list(map(orbitals.norm, states))
    found: list[list[Parentage]] = [[] for _ in states]
    for parent_term, repeats in multiplicities_of(fewer.active).terms.items():
        if not couple_to(parent_term, Term(subshell.l, 1), term):
            continue
        bit = orbitals.bit(0, term.L - parent_term.L, up=term.two_s > parent_term.two_s)
        parents = _parent_states(fewer.active[0], parent_term, job.settings.convention)
        remainders = [_without_last(state, bit) for state in states]
        keys = sorted({key for parent, _ in parents for key in parent})
        bras = [
            [orbitals.weight[key] * parent.get(key, 0) for key in keys] for parent, _ in parents
        ]
        kets = [[remainder.get(key, 0) for key in keys] for remainder in remainders]
        overlaps = (fmpz_mat(kets) * fmpz_mat(bras).transpose()).tolist()
        scale = orbitals.at[bit].weight / (
            subshell.electrons
            * _stretched_square(2 * parent_term.L, 2 * subshell.l, 2 * term.L)
            * _stretched_square(parent_term.two_s, 1, term.two_s)
        )
        parent_part = Part(fewer, parent_term, repeats)
        for i, row in enumerate(overlaps):
            for j, overlap in enumerate(map(int, row)):
                if overlap:
                    root = SignedRoot(
                        scale * Fraction(overlap * abs(overlap), norms[i] * parents[j][1])
                    )
                    found[i].append(Parentage(part, i + 1, parent_part, j + 1, root))
    for row_of_term in found:
        yield from row_of_term
