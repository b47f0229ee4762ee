"""What follows from the counts: terms, levels and sizes."""

from fractions import Fraction
from typing import Any

from irredls.api.calling import Source, function_of
from irredls.api.objects import Level, knowing
from irredls.api.results import ResultDict, ResultList, ResultRow, rows_of, table_of
from irredls.basis.pairs import pair_g
from irredls.commands.estimate import Estimate
from irredls.commands.ground import Ground
from irredls.commands.levels import Levels, LevelsReport, PairLevelsReport
from irredls.commands.microstates import Microstates
from irredls.commands.multiplicities import MultiplicityTable
from irredls.commands.terms import Terms
from irredls.vocabulary.labels import labels_text
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.term import Convention


@function_of(Ground)
def ground(source: Source) -> ResultList[ResultRow]:
    """Hund's ground level, its g and its magnetic moment in Bohr magnetons, as one row.

    Examples:
        >>> [row] = ground("Nd3+")
        >>> row.configuration, row.term, row.J, row.g
        ('[Xe] 4f3', '4I', Fraction(9, 2), Fraction(8, 11))
    """
    return table_of(source)


@function_of(Terms)
def terms(source: Source) -> ResultDict[Any, int]:
    """How often each term occurs. With a `group` the keys are (term, symmetry).

    Examples:
        >>> terms("p3")
        {'2D': 1, '2P': 1, '4S': 1}
    """
    report = source.report
    counts: ResultDict[Any, int] = ResultDict((), source)
    for row in rows_of(report):
        key = tuple(filter(None, (row["term"], row.get("symmetry"))))
        counts[key if key[1:] else key[0]] = row["count"]
    return counts


@function_of(MultiplicityTable)
def multiplicities(source: Source) -> ResultDict[tuple[int, Fraction], int]:
    """The number of determinants with each (ML, MS) that has any.

    Examples:
        >>> multiplicities("p2")[0, 0]
        3
    """
    report = source.report
    return ResultDict((((row["ML"], row["MS"]), row["count"]) for row in rows_of(report)), source)


@function_of(Microstates)
def microstates(source: Source) -> ResultList[ResultRow]:
    """Each determinant with its ML and MS, as rows.

    Examples:
        >>> [row.determinant for row in microstates("p2") if (row.ML, row.MS) == (1, 0)]
        ['p1+ p0-', 'p1- p0+']
    """
    return table_of(source)


@function_of(Levels)
def levels(source: Source) -> ResultList[Any]:
    """Every J level as a `Level`, in row order and then by J.

    In jj coupling, and with `count`, the result is rows. In a pair coupling a level's `symbol` is
    its term, such as "2[5/2]".

    Examples:
        >>> [(level.symbol, str(level.J)) for level in levels("4f3") if level.ground]
        [('4I', '9/2')]
    """
    report = source.report
    if isinstance(report, PairLevelsReport):
        return ResultList(
            (_pair_level(label, source.call.convention) for label in report.levels), source
        )
    if not isinstance(report, LevelsReport):
        return table_of(source)
    found = (
        knowing(
            Level(
                symbol=part.term.symbol(source.call.convention),
                index=level.repeat,
                labels=labels_text(level.labels, source.call.convention),
                J=half(level.two_j),
                g=level.g,
                ground=level.ground,
            ),
            labels=level.labels,
        )
        for part in report.plan.blocks
        for level in report.levels_of(part)
    )
    return ResultList(found, source)


def _pair_level(label: PairLabel, convention: Convention) -> Level:
    level = Level(
        symbol=label.term,
        index=label.number,
        labels=label.labels(convention),
        J=half(label.two_j),
        g=pair_g(label),
        ground=False,
    )
    return knowing(level, labels=label.genealogy)


@function_of(Estimate)
def estimate(source: Source) -> ResultList[ResultRow]:
    """The number of irreducible spaces of one subshell beside the paper's estimate, as one row.

    Examples:
        >>> estimate("f7")[0].irreps
        119
    """
    return table_of(source)
