"""What follows from the counts: terms, levels and sizes."""

from fractions import Fraction
from typing import Any, Literal

from irredls.api.calling import call
from irredls.api.objects import Level, knowing
from irredls.api.results import ResultDict, ResultList, ResultRow, rows_of, table_of
from irredls.api.states import Coupling
from irredls.basis.pairs import pair_g
from irredls.commands.levels import LevelsReport, PairLevelsReport
from irredls.syntax.reading import Texts
from irredls.vocabulary.labels import labels_text
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.term import Convention


def ground(
    configuration: str, *, convention: Convention = "standard", force: bool = False
) -> ResultList[ResultRow]:
    """Hund's ground level, its g and its magnetic moment in Bohr magnetons, as one row.

    Args:
        configuration: An atom, an ion or a configuration, as for `decompose`.
        convention: Which letters name L.
        force: Run even past the size limits.

    Examples:
        >>> [row] = ground("Nd3+")
        >>> row.configuration, row.term, row.J, row.g
        ('[Xe] 4f3', '4I', Fraction(9, 2), Fraction(8, 11))
    """
    return table_of(call("ground", configuration, convention, force))


def terms(
    configuration: str,
    *,
    group: Literal["Oh", "Td"] | None = None,
    convention: Convention = "standard",
    force: bool = False,
) -> ResultDict[Any, int]:
    """How often each term occurs.

    Args:
        configuration: As for `decompose`, or a strong-field one such as "t2g3 eg1".
        group: Split each term in a cubic field. The keys are then (term, symmetry).
        convention: Which letters name L.
        force: Run even past the size limits.

    Examples:
        >>> terms("p3")
        {'2D': 1, '2P': 1, '4S': 1}
    """
    source = call("terms", configuration, convention, force, group=group)
    report = source.report
    counts: ResultDict[Any, int] = ResultDict((), source)
    for row in rows_of(report):
        key = tuple(filter(None, (row["term"], row.get("symmetry"))))
        counts[key if key[1:] else key[0]] = row["count"]
    return counts


def multiplicities(
    configuration: str, *, force: bool = False
) -> ResultDict[tuple[int, Fraction], int]:
    """The number of determinants with each (ML, MS) that has any.

    Args:
        configuration: As for `decompose`. With parents, the states that have them are counted.
        force: Run even past the size limits.

    Examples:
        >>> multiplicities("p2")[0, 0]
        3
    """
    source = call("multiplicities", configuration, "standard", force)
    report = source.report
    return ResultDict((((row["ML"], row["MS"]), row["count"]) for row in rows_of(report)), source)


def microstates(configuration: str, *, force: bool = False) -> ResultList[ResultRow]:
    """Each determinant with its ML and MS, as rows.

    Args:
        configuration: As for `decompose`, without parents.
        force: Run even past the size limits.

    Examples:
        >>> [row.determinant for row in microstates("p2") if (row.ML, row.MS) == (1, 0)]
        ['p1+ p0-', 'p1- p0+']
    """
    return table_of(call("microstates", configuration, "standard", force))


def levels(
    configuration: str,
    *,
    term: Texts = (),
    coupling: Coupling | None = None,
    count: bool = False,
    convention: Convention = "standard",
    force: bool = False,
) -> ResultList[Any]:
    """Every J level as a `Level`, in row order and then by J.

    Args:
        configuration: As for `decompose`.
        term: Only these terms, repeats or levels.
        coupling: "jj" gives the rows of the jj levels. A relativistic configuration implies it.
            With "jK", "LK" or "J1J2" a level's `symbol` is its term, such as "2[5/2]".
        count: Give only a row for each J, with its number of levels.
        convention: The letters and labels.
        force: Run even past the size limits.

    Examples:
        >>> [(level.symbol, str(level.J)) for level in levels("4f3") if level.ground]
        [('4I', '9/2')]
    """
    options = {"term": term, "coupling": coupling, "count": count}
    source = call("levels", configuration, convention, force, **options)
    report = source.report
    if isinstance(report, PairLevelsReport):
        return ResultList((_pair_level(label, convention) for label in report.levels), source)
    if not isinstance(report, LevelsReport):
        return table_of(source)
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


def estimate(configuration: str, *, force: bool = False) -> ResultList[ResultRow]:
    """The number of irreducible spaces of one subshell beside the paper's estimate, as one row.

    Args:
        configuration: One open subshell, such as "f7" or "8 4".
        force: Run even past the size limits.

    Examples:
        >>> estimate("f7")[0].irreps
        119
    """
    return table_of(call("estimate", configuration, "standard", force))
