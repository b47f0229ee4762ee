"""Fits."""

import os
from typing import Any, Literal

from irredls.api.calling import call
from irredls.api.operators import Values, given
from irredls.api.results import ResultList, ResultRow, rows_of
from irredls.operators.tensor import ParameterSet
from irredls.syntax.reading import Texts
from irredls.values.grid import lines_of_file
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.term import Convention


class FitResult(ResultList[ResultRow]):
    """The rows of a fit. `sigma` is `None` if the `observations` are as many as the unknowns."""

    __module__ = "irredls"

    sigma: float | None
    observations: int


def fit(
    configuration: str,
    values: Values = None,
    *,
    observed: str | os.PathLike[str],
    vary: Texts = (),
    weighted: bool = False,
    residuals: bool = False,
    unit: str | None = None,
    scale: float | None = None,
    preset: str | None = None,
    spin_spin: bool = False,
    stevens: bool = False,
    group: Literal["Oh", "Td"] | None = None,
    parameters: ParameterSet = "slater",
    convention: Convention = "standard",
    force: bool = False,
) -> FitResult:
    """Fit parameters to measured levels or bands. A fit that does not converge is a RuntimeError.

    Args:
        configuration: As for `decompose`.
        values: Where the fit starts, as for `spectrum`.
        observed: The path of a table with a column "energy".
        vary: The names of the parameters to fit. "field" is all of the given crystal field.
        weighted: Divide each residual by the table's "uncertainty".
        residuals: Give a row for each observation, and not for each parameter.
        unit: As for `spectrum`.
        scale: As for `spectrum`.
        preset: As for `spectrum`.
        spin_spin: As for `spectrum`.
        stevens: As for `spectrum`.
        group: As for `spectrum`.
        parameters: As for `energies`.
        convention: The letters and indices.
        force: Run even past the size limits.
    """
    if not isinstance(observed, str | os.PathLike):
        raise InputError(f"observed must be the path of a table, not a {type(observed).__name__}")
    options: dict[str, Any] = {
        "observed": os.fspath(observed),
        "observed_lines": lines_of_file(observed),
    }
    options |= {"vary": vary, "weighted": weighted, "residuals": residuals, "unit": unit}
    options |= {"scale": scale, "preset": preset, "spin_spin": spin_spin, "stevens": stevens}
    options |= {"group": group, "parameters": parameters, **given(values)}
    source = call("fit", configuration, convention, force, **options)
    result, outcome = FitResult(rows_of(source.report), source), source.report.outcome()
    result.sigma, result.observations = outcome.solution.sigma, len(outcome.residuals)
    return result
