"""What follows from the counts: terms, levels and sizes."""

from fractions import Fraction

from irredls.api.calling import call
from irredls.api.objects import Level, knowing
from irredls.api.results import ResultDict, ResultList, Row, rows_of, table_of
from irredls.jobs import tables
from irredls.vocabulary.labels import labels_text
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention


def ground(
    configuration: str, *, convention: Convention = "standard", force: bool = False
) -> ResultList[Row]:
    """Hund's ground level, its g and its magnetic moment in Bohr magnetons, as one row.

    Args:
        configuration: An atom, an ion or a configuration, as for `decompose`.
        convention: Which letters name L.
        force: Run even past the size limits.

    >>> [row] = ground("Nd3+")
    >>> row.configuration, row.term, row.J, row.g
    ('[Xe] 4f3', '4I', Fraction(9, 2), Fraction(8, 11))
    """
    return table_of(*call(tables.ground, configuration, convention, force))


def terms(
    configuration: str, *, convention: Convention = "standard", force: bool = False
) -> ResultDict[str, int]:
    """How often each term occurs.

    Args:
        configuration: As for `decompose`.
        convention: Which letters name L.
        force: Run even past the size limits.

    >>> terms("p3")
    {'2D': 1, '2P': 1, '4S': 1}
    """
    report, again = call(tables.terms, configuration, convention, force)
    return ResultDict(((row["term"], row["count"]) for row in rows_of(report)), again)


def multiplicities(
    configuration: str, *, force: bool = False
) -> ResultDict[tuple[int, Fraction], int]:
    """The number of determinants with each (ML, MS) that has any.

    Args:
        configuration: As for `decompose`. With parents, the states that have them are counted.
        force: Run even past the size limits.

    >>> multiplicities("p2")[0, 0]
    3
    """
    report, again = call(tables.multiplicities, configuration, "standard", force)
    return ResultDict((((row["ML"], row["MS"]), row["count"]) for row in rows_of(report)), again)


def levels(
    configuration: str, *, convention: Convention = "standard", force: bool = False
) -> ResultList[Level]:
    """Every J level, in row order and then by J.

    Args:
        configuration: As for `decompose`.
        convention: The letters and labels.
        force: Run even past the size limits.

    >>> [(level.symbol, str(level.J)) for level in levels("4f3") if level.ground]
    [('4I', '9/2')]
    """
    report, again = call(tables.levels, configuration, convention, force)
    found = (
        knowing(
            Level(
                symbol=part.term.symbol(convention),
                index=level.repeat,
                labels=labels_text(level.labels, convention),
                J=half(level.two_j),
                g=level.g,
                ground=level.ground,
            ),
            labels=level.labels,
        )
        for part in report.plan.blocks
        for level in report.levels_of(part)
    )
    return ResultList(found, again)


def estimate(configuration: str, *, force: bool = False) -> ResultList[Row]:
    """The number of irreducible spaces of one subshell beside the paper's estimate, as one row.

    Args:
        configuration: One open subshell, such as "f7" or "8 4".
        force: Run even past the size limits.

    >>> estimate("f7")[0].irreps
    119
    """
    return table_of(*call(tables.estimate, configuration, "standard", force))
