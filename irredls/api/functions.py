"""Radial functions."""

from typing import Any

from irredls.api.calling import Source, function_of
from irredls.api.results import ResultList, ResultRow, rows_of
from irredls.commands.radial import Radial


class RadialResult(ResultList[ResultRow]):
    """The rows of `radial`, with the arrays `r` in bohr and `P` by the name of each subshell."""

    r: Any
    P: dict[str, Any]


@function_of(Radial)
def radial(source: Source) -> RadialResult:
    """Hartree–Fock integrals and functions. Among several configurations a key of P is "3d@3d5.4s".

    Examples:
        >>> result = radial("He+", radial="hf")
        >>> round(float(result.r[result.P["1s"].argmax()]), 1)
        0.5
    """
    result, report = RadialResult(rows_of(source.report), source), source.report
    result.r, curves = report.curves()
    result.P = {report.spelled(shell.name, member): P for (member, shell), P in curves.items()}
    return result
