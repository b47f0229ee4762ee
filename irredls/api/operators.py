"""Matrix elements, and the energies that follow from them."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from numbers import Rational
from typing import TYPE_CHECKING, Any

from irredls.api.calling import call, naming_keywords
from irredls.api.results import ResultDict, ResultList, Row, rows_of, table_of
from irredls.jobs import tables
from irredls.parsing.parameters import parse_assignment
from irredls.physics.integrals import ParameterSet
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import Convention

if TYPE_CHECKING:
    import sympy

Repeat = tuple[str, int]


def energies(
    configuration: str,
    *,
    parameters: ParameterSet = "slater",
    convention: Convention = "standard",
    force: bool = False,
) -> ResultDict[Any, sympy.Matrix]:
    """Each term's Coulomb matrix. Its symbols are named as the `integral` column names them.

    Args:
        configuration: As for `decompose`.
        parameters: "slater" for F^k, "condon-shortley" for F_k, "racah" for A, B, C or E0 to E3.
        convention: The signs and the choice of repeats.
        force: Run even past the size limits.

    >>> energies("d2", parameters="racah")["3F"]
    Matrix([[A(d,d) - 8*B(d,d)]])
    """
    import sympy

    report, again = call(tables.energies, configuration, convention, force, parameters=parameters)
    matrices = {}
    for key, size, entries in report.matrices():
        matrix = matrices[key] = sympy.zeros(size)
        for i, j, formula in entries:
            summands = (root.to_sympy() * sympy.Symbol(str(name)) for name, root in formula)
            matrix[i, j] = matrix[j, i] = sympy.Add(*summands)
    return ResultDict(matrices, again)


def assignments(values: Mapping[str, Any]) -> list[tuple[str, Fraction | str]]:
    """A float counts as the decimal that it prints as, so the command line gives the same."""
    if not isinstance(values, Mapping):
        raise InputError(
            f"values must be a dict such as {{'F2': 70000}}, not a {type(values).__name__}"
        )
    found: list[tuple[str, Fraction | str]] = []
    with naming_keywords():
        for name, value in values.items():
            exact = isinstance(value, Rational)
            shown, number = parse_assignment(f"{name}={0 if exact else value}")
            found.append(
                (shown, Fraction(int(value.numerator), int(value.denominator)) if exact else number)
            )
    return found


def spectrum(
    configuration: str,
    values: Mapping[str, Any],
    *,
    parameters: ParameterSet = "slater",
    convention: Convention = "standard",
    force: bool = False,
) -> ResultList[Row]:
    """The rows of `energies --set`: energies above the lowest, in the unit of the values.

    Args:
        configuration: As for `decompose`.
        values: A number for each parameter, by its short name "F2" or its full one "F2(4f,5d)".
        parameters: As for `energies`.
        convention: The letters and indices.
        force: Run even past the size limits.

    >>> [(row.term, row.energy) for row in spectrum("p2", {"F2": 25})]
    [('3P', 0.0), ('1D', 6.0), ('1S', 15.0)]
    """
    options = {"parameters": parameters, "values": assignments(values)}
    return table_of(*call(tables.spectrum, configuration, convention, force, **options))


def cfp(
    configuration: str, *, convention: Convention = "standard", force: bool = False
) -> ResultDict[Repeat, dict[Repeat, SignedRoot]]:
    """The non-zero coefficients of fractional parentage, by (term, index) and then by parent.

    Args:
        configuration: One open subshell.
        convention: The signs and the choice of repeats.
        force: Run even past the size limits.

    >>> cfp("p3")["2D", 1]
    {('1D', 1): sqrt(1/2), ('3P', 1): -sqrt(1/2)}
    """
    report, again = call(tables.cfp, configuration, convention, force)
    table: ResultDict[Repeat, dict[Repeat, SignedRoot]] = ResultDict((), again)
    for row in rows_of(report):
        parents = table.setdefault((row["term"], row["index"]), {})
        parents[row["parent_term"], row["parent_index"]] = row["coefficient"]
    return table
