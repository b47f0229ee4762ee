"""Configuration interaction."""

from typing import Any

from irredls.api.calling import Source, function_of
from irredls.api.operators import sympy_matrix
from irredls.api.results import ResultDict, table_of
from irredls.commands.ci import CI, MatricesReport


@function_of(CI)
def ci(source: Source) -> Any:
    """Mix configurations, term by term.

    With `values`, `radial` or `count` the result is rows. Otherwise it is a sympy matrix for each
    (term, parity), and its `basis` has each row's (configuration, index) under the same keys.

    Examples:
        >>> ci("2s2", with_="2p2", term="1S")["1S", "even"][0, 1] ** 2
        G1(2s,2p)**2/3
    """
    report = source.report
    if not isinstance(report, MatricesReport):
        return table_of(source)
    keys = {
        symmetry: (symmetry.term.symbol(source.call.convention), symmetry.parity)
        for symmetry in report.plan.blocks
    }
    bases = {key: report.problem.basis(symmetry) for symmetry, key in keys.items()}
    matrices = {
        key: sympy_matrix(len(bases[key]), report.entries(symmetry))
        for symmetry, key in keys.items()
    }
    result: ResultDict[tuple[str, str], Any] = ResultDict(matrices, source)
    vars(result)["basis"] = {
        key: [(str(part.configuration), number) for part, number in states]
        for key, states in bases.items()
    }
    return result
