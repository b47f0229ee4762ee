"""Exact matrices of several operators together: for each term, or for each J."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from irredls.basis.pairs import PairBasis
from irredls.engine.wigner import Square, product_of, root_of, sum_of, times
from irredls.operators.table import parameters_of, ranks_of
from irredls.operators.tensor import Parameter, Reduced, level_factor
from irredls.planning.selection import Part, Repeat, repeats_of, whole
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.root import SignedRoot

# A matrix element, as its non-zero coefficient of each parameter.
Formula = list[tuple[Parameter, SignedRoot]]


class Matrix(NamedTuple):
    two_j: int | None
    states: list[Repeat]
    entries: list[tuple[int, int, Formula]]  # the diagonal, and what is not zero above it


def entries_of(size: int, elements: Iterable[Reduced]) -> list[tuple[int, int, Formula]]:
    formulas: dict[tuple[int, int], Formula] = defaultdict(list)
    formulas.update({(i, i): [] for i in range(size)})
    for i, j, parameter, square in elements:
        formula, root = formulas[i, j], root_of(square)
        if parameter.spin_spin:  # It is printed with the rest of its M^k.
            parameter = parameter._replace(spin_spin=False)
            root = sum((root for integral, root in formula if integral == parameter), root)
            formula[:] = [pair for pair in formula if pair[0] != parameter]
        formula += [(parameter, root)] if root else []
    kept = sorted(key for key, formula in formulas.items() if formula or key[0] == key[1])
    return [(*key, formulas[key]) for key in kept]


def term_matrix(part: Part, reduced: Iterable[Reduced]) -> Matrix:
    return Matrix(None, repeats_of([part]), entries_of(part.chosen_count, reduced))


def in_pair_coupling(
    matrix: Matrix, bases: Mapping[Configuration, PairBasis], is_chosen: Callable[[PairLabel], bool]
) -> Matrix:
    """Uᵀ H U for one J, where the matrix has all its LSJ levels. A configuration that has no basis
    stays in those."""
    assert matrix.two_j is not None
    states, shares = list[Repeat](), [list[tuple[int, Square]]() for _ in matrix.states]
    row_of, order = {state: row for row, state in enumerate(matrix.states)}, dict[Parameter, int]()
    for configuration in dict.fromkeys(state.part.configuration for state in matrix.states):
        multiplets = repeats_of(whole(configuration))
        order = {key: i for i, key in enumerate(parameters_of(configuration, "slater"))} | order
        rows = iter(
            row for state, row in row_of.items() if state.part.configuration == configuration
        )
        places = {
            place: next(rows)
            for place, (part, _) in enumerate(multiplets)
            if matrix.two_j in part.term.two_j_values
        }
        if (basis := bases.get(configuration)) is None:
            for row in places.values():
                shares[row].append((len(states), (1, 1)))
                states.append(matrix.states[row])
            continue
        for level, overlaps in basis.by_j[matrix.two_j]:
            if is_chosen(level):
                for place, square in overlaps:
                    shares[places[place]].append((len(states), square))
                states.append(basis.as_repeat(level))
    addends: dict[Parameter, dict[tuple[int, int], list[Square]]] = {}
    for i, j, formula in matrix.entries:
        for parameter, root in formula:
            element, of_parameter = times(root), addends.setdefault(parameter, defaultdict(list))
            for bra, ket in {(i, j), (j, i)}:
                for (row, left), (column, right) in product(shares[bra], shares[ket]):
                    if row <= column:
                        of_parameter[row, column].append(product_of(left, element, right))
    elements = (
        (*place, parameter, sum_of(squares))
        for parameter in sorted(
            addends, key=lambda key: (ranks_of(key), order.get(key._replace(at=()), -1))
        )
        for place, squares in addends[parameter].items()
    )
    return Matrix(matrix.two_j, states, entries_of(len(states), elements))


def level_matrices(parts: Sequence[Part], reduced: Sequence[Reduced]) -> Iterator[Matrix]:
    repeats = repeats_of(parts)
    terms = [part.term for part, _ in repeats]
    chosen = [set(part.chosen_levels(number)) for part, number in repeats]
    ranked = [(element, ranks_of(element[2])) for element in reduced]
    for two_j in sorted(set().union(*chosen)):
        row = {i: n for n, i in enumerate(i for i, repeat in enumerate(chosen) if two_j in repeat)}
        elements = (
            (row[i], row[j], parameter, (p * above, q * below))
            for (i, j, parameter, (p, q)), ranks in ranked
            if i in row and j in row
            for above, below in [level_factor(ranks, terms[i], two_j, terms[j], two_j)]
        )
        yield Matrix(two_j, [repeats[i] for i in row], entries_of(len(row), elements))
