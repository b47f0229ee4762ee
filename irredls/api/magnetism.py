"""The magnetic susceptibility, and the magnetisation."""

from irredls.api.calling import Source, function_of
from irredls.api.results import ResultList, ResultRow, table_of
from irredls.commands.magnetization import Magnetization
from irredls.commands.susceptibility import Susceptibility


@function_of(Susceptibility)
def susceptibility(source: Source) -> ResultList[ResultRow]:
    """Van Vleck's susceptibility in cm³/mol, with a row for each temperature.

    Examples:
        >>> [round(row.chiT, 2) for row in susceptibility("Gd3+", stevens=True, temperatures=300)]
        [7.9]
    """
    return table_of(source)


@function_of(Magnetization)
def magnetization(source: Source) -> ResultList[ResultRow]:
    """M in Bohr magnetons and M/B in cm³/mol, with a row for each temperature and field.

    Examples:
        >>> [round(row.M, 2) for row in magnetization("Gd3+", stevens=True, fields=50)]
        [7.01]
    """
    return table_of(source)
