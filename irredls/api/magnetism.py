"""The magnetic susceptibility."""

from collections.abc import Iterable
from typing import Any, Literal

from irredls.api.calling import call
from irredls.api.operators import Values, given
from irredls.api.results import ResultList, ResultRow, table_of
from irredls.operators.tensor import ParameterSet
from irredls.vocabulary.term import Convention


def susceptibility(
    configuration: str,
    values: Values = None,
    *,
    temperatures: Iterable[float] | float | str | None = None,
    unit: str | None = None,
    scale: float | None = None,
    preset: str | None = None,
    spin_spin: bool = False,
    stevens: bool = False,
    group: Literal["Oh", "Td"] | None = None,
    parameters: ParameterSet = "slater",
    convention: Convention = "standard",
    force: bool = False,
) -> ResultList[ResultRow]:
    """Van Vleck's susceptibility of a powder in cm³/mol, with a row for each temperature.

    Args:
        configuration: As for `decompose`.
        values: As for `spectrum`. Bare energies are in cm⁻¹.
        temperatures: In kelvin. The default is 2 to 300.
        unit: As for `spectrum`.
        scale: As for `spectrum`.
        preset: As for `spectrum`.
        spin_spin: As for `spectrum`.
        stevens: As for `spectrum`.
        group: As for `spectrum`.
        parameters: As for `energies`.
        convention: It has no effect on this table.
        force: Run even past the size limits.

    Examples:
        >>> [round(row.chiT, 2) for row in susceptibility("Gd3+", stevens=True, temperatures=300)]
        [7.9]
    """
    if isinstance(temperatures, Iterable) and not isinstance(temperatures, str):
        temperatures = list(temperatures)
    options: dict[str, Any] = {"temperatures": temperatures, "unit": unit, "scale": scale}
    options |= {"preset": preset, "spin_spin": spin_spin, "stevens": stevens, "group": group}
    options |= {"parameters": parameters, **given(values)}
    return table_of(call("susceptibility", configuration, convention, force, **options))
