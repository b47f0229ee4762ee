"""Fits."""

from irredls.api.calling import Source, function_of
from irredls.api.results import ResultList, ResultRow, rows_of
from irredls.commands.fit import Fit


class FitResult(ResultList[ResultRow]):
    """The rows of a fit. `sigma` is `None` if the `observations` are as many as the unknowns."""

    __module__ = "irredls"

    sigma: float | None
    observations: int


@function_of(Fit)
def fit(source: Source) -> FitResult:
    """Fit parameters to measurements. A fit that does not converge is a RuntimeError."""
    result, outcome = FitResult(rows_of(source.report), source), source.report.outcome()
    result.sigma, result.observations = outcome.solution.sigma, len(outcome.residuals)
    return result
