"""Matrix elements, and the energies that follow from them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from irredls.api.calling import Source, function_of
from irredls.api.results import ResultDict, ResultList, ResultRow, rows_of, table_of
from irredls.commands.cfp import CFP
from irredls.commands.energies import ExactEnergies
from irredls.commands.lines import Lines
from irredls.commands.reduced import Reduced
from irredls.commands.spectrum import Spectrum
from irredls.commands.tanabe_sugano import TanabeSugano
from irredls.commands.transitions import Transitions
from irredls.operators.matrices import Formula
from irredls.planning.work import serial
from irredls.vocabulary.numbers import half
from irredls.vocabulary.root import SignedRoot

if TYPE_CHECKING:
    import sympy

Repeat = tuple[str, int]


@function_of(ExactEnergies)
def energies(source: Source) -> ResultDict[Any, sympy.Matrix]:
    """Each term's Coulomb matrix. Its symbols are named as the `integral` column names them.

    With a `coupling` the keys are J, and the rows of a matrix are the `levels` of that J. With
    other configurations each key is paired with a parity, as in ("3P", "even").

    Examples:
        >>> energies("d2", parameters="racah")["3F"]
        Matrix([[A(d,d) - 8*B(d,d)]])
    """
    report = source.report
    matrices = {}
    if source.call.options.get("with_"):
        return ResultDict(_mixed_matrices(report), source)
    for two_j, states, entries in report.each(serial, lambda matrix: [matrix]):
        key = states[0].part.term.symbol(source.call.convention) if two_j is None else half(two_j)
        matrices[key] = sympy_matrix(len(states), entries)
    return ResultDict(matrices, source)


def _mixed_matrices(report: Any) -> dict[Any, sympy.Matrix]:
    matrices = {}
    for two_j, states, entries in report.matrices(serial):
        part = states[0].part
        key = part.term.symbol(report.convention) if two_j is None else half(two_j)
        matrices[key, part.configuration.parity] = sympy_matrix(
            len(states), entries, report.spelled
        )
    return matrices


def sympy_matrix(
    size: int, entries: Iterable[tuple[int, int, Formula]], spelled: Callable[[Any], str] = str
) -> sympy.Matrix:
    import sympy

    matrix = sympy.zeros(size)
    for i, j, formula in entries:
        summands = (root.to_sympy() * sympy.Symbol(spelled(name)) for name, root in formula)
        matrix[i, j] = matrix[j, i] = sympy.Add(*summands)
    return matrix


@function_of(Spectrum)
def spectrum(source: Source) -> ResultList[ResultRow]:
    """The rows of `energies` with values: energies above the lowest, in the unit of the values.

    Examples:
        >>> [(row.term, row.energy) for row in spectrum("p2", {"F2": 25})]
        [('3P', 0.0), ('1D', 6.0), ('1S', 15.0)]
    """
    return table_of(source)


@function_of(Transitions)
def transitions(source: Source) -> ResultList[ResultRow]:
    """The squared U², U⁴, U⁶ and L + 2S between levels in intermediate coupling, as rows.

    Examples:
        >>> [row] = transitions("Ce3+", {"zeta": 640})
        >>> row.energy2, round(row.U2, 4), round(row.M1, 4)
        (2240.0, 0.1224, 3.4286)
    """
    return table_of(source)


@function_of(Lines)
def lines(source: Source) -> ResultList[ResultRow]:
    """The strengths of E1, E2 and M1 lines, as rows. Without values they are exact.

    Examples:
        >>> [(str(row.J2), str(row.coefficient.square)) for row in lines("3s", with_="3p")]
        [('1/2', '2/3'), ('3/2', '4/3')]
    """
    return table_of(source)


@function_of(Reduced)
def reduced(source: Source) -> ResultList[ResultRow]:
    """The non-zero reduced matrix elements of Racah's unit tensors, as rows.

    Examples:
        >>> [(row.term2, row.coefficient) for row in reduced("p2", operator="U2", term="3P")]
        [('3P', -sqrt(1))]
    """
    return table_of(source)


@function_of(CFP)
def cfp(source: Source) -> ResultDict[Repeat, dict[Repeat, SignedRoot]]:
    """The non-zero coefficients of fractional parentage, by (term, index) and then by parent.

    Examples:
        >>> cfp("p3")["2D", 1]
        {('1D', 1): sqrt(1/2), ('3P', 1): -sqrt(1/2)}
    """
    report = source.report
    table: ResultDict[Repeat, dict[Repeat, SignedRoot]] = ResultDict((), source)
    for row in rows_of(report):
        parents = table.setdefault((row["term"], row["index"]), {})
        parents[row["parent_term"], row["parent_index"]] = row["coefficient"]
    return table


@function_of(TanabeSugano)
def tanabe_sugano(source: Source) -> ResultList[ResultRow]:
    """The curves of a Tanabe–Sugano diagram, as a row for each point.

    Examples:
        >>> tanabe_sugano("d3", term="4T2")[-1]
        {'configuration': 'd3', 'symmetry': '4T2', 'order': 1, '10Dq/B': 40.0, 'E/B': 40.0}
    """
    return table_of(source)
