"""The magnetic susceptibility."""

from irredls.api.calling import Source, function_of
from irredls.api.results import ResultList, ResultRow, table_of
from irredls.commands.susceptibility import Susceptibility


@function_of(Susceptibility)
def susceptibility(source: Source) -> ResultList[ResultRow]:
    """Van Vleck's susceptibility of a powder in cm³/mol, with a row for each temperature.

    Examples:
        >>> [round(row.chiT, 2) for row in susceptibility("Gd3+", stevens=True, temperatures=300)]
        [7.9]
    """
    return table_of(source)
