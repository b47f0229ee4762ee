"""The levels of one term with configuration interaction, for given or modelled integrals."""

from itertools import compress
from typing import NamedTuple

import numpy as np

from irredls.basis.ci_space import TermParity
from irredls.engine.arrays import Array
from irredls.hamiltonian.ci import CITerm, DenseTerm, screened
from irredls.hamiltonian.ci_lowest import LowestOfTerm
from irredls.hamiltonian.ci_problem import CIProblem
from irredls.hamiltonian.labelling import components_of
from irredls.hamiltonian.level import SolvedLevel
from irredls.operators.ci_direct import DirectCI
from irredls.operators.ci_matrix import CIMatrix
from irredls.operators.tensor import Parameter
from irredls.planning.selection import Repeat
from irredls.radial.hydrogenic import Hydrogenic
from irredls.values.integrals import CIValues
from irredls.vocabulary.configuration import Shell


class TermLevels(NamedTuple):
    symmetry: TermParity
    levels: list[SolvedLevel[Repeat]]  # none if a given integral is missing
    integrals: list[Parameter]  # those that its matrix holds
    charges: dict[Shell, float]  # of the model's orbitals


def _term(problem: CIProblem, symmetry: TermParity) -> CITerm:
    if problem.lowest and problem.is_direct(symmetry):
        return LowestOfTerm(DirectCI(*problem.states(symmetry)), problem.lowest)
    return DenseTerm(CIMatrix(*problem.states(symmetry)))


def _levels(
    problem: CIProblem, symmetry: TermParity, term: CITerm, integrals: Array, core_energy: float
) -> list[SolvedLevel[Repeat]]:
    system = term.checked_solution(integrals)
    weights = np.round(system.vectors[0].T[: problem.lowest] ** 2, 8)
    energies = (system.values[0] + core_energy).tolist()
    return [
        SolvedLevel(energies[place], 0, place, place + 1, components, symmetry.term.dimension)
        for place, components in enumerate(components_of(weights, problem.basis(symmetry)))
    ]


def with_given_integrals(problem: CIProblem, symmetry: TermParity, given: CIValues) -> TermLevels:
    term = _term(problem, symmetry)
    used = list(compress(term.integrals, term.used()))
    if any(integral not in given.values for integral in used):
        return TermLevels(symmetry, [], used, {})
    values = np.array(list(map(given.value_of, term.integrals)))
    return TermLevels(
        symmetry, _levels(problem, symmetry, term, values, given.core_energy), used, {}
    )


def with_model_orbitals(
    problem: CIProblem, symmetry: TermParity, Z: int, is_screened: bool
) -> TermLevels:
    term = _term(problem, symmetry)
    radial = Hydrogenic(term.integrals, problem.core, [*problem.core, *problem.shells], Z)
    charges = np.full(len(radial.subshells), float(Z))
    if is_screened:
        charges = screened(term, radial, list(map(problem.space.filled, problem.members(symmetry))))
    values = radial.integrals(charges[None])[0]
    levels = _levels(problem, symmetry, term, values[:-1], values[-1])
    return TermLevels(symmetry, levels, [], dict(zip(radial.subshells, charges, strict=True)))
