"""The table commands: their options and help. Each hands over to the job of the same name."""

from pathlib import Path
from typing import Any

import click

from irredls.cli.printing import choice, table_command
from irredls.commands import jobs as tables
from irredls.commands.schemes.table import SCHEMES
from irredls.output.report import Report
from irredls.parsing.reading import Subject


def _assignments(_context: object, _option: object, texts: tuple[str, ...]) -> list[object]:
    from irredls.parsing.parameters import parse_assignment

    return list(map(parse_assignment, texts))


term_option = click.option(
    "--term", multiple=True, metavar="TERM", help="Only this term: 2G, 2H2, 4I_9/2. Repeatable."
)
coupling_option = choice(
    "--coupling",
    among=SCHEMES,
    default=None,
    help="The coupling scheme.  [default: LS, or jj for relativistic subshells]",
)
parameters_option = choice(
    "--parameters",
    among=tables.PARAMETER_SETS,
    help="F^k, the reduced F_k, or Racah's A, B, C and E0 to E3.",
)
set_option = click.option(
    "--set",
    "values",
    multiple=True,
    metavar="NAME=VALUE",
    callback=_assignments,
    help="The value of a parameter. Repeatable.",
)


@click.command()
@table_command
@term_option
@choice(
    "--states", among=tables.STATES, help="One state for each term or level, or the whole basis."
)
@coupling_option
@choice(
    "--method",
    among=tables.METHODS,
    help="deflation is the paper's Algorithm 2: same result, slower.",
)
@click.option("--labels", is_flag=True, help="Show every label and index.")
@click.option(
    "--template",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="LaTeX: your own Jinja template.",
)
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="Use at most N processes.  [default: all cores]",
)
def decompose(subject: Subject, **options: Any) -> Report:
    """Terms and their exact states.

    \b
    Examples:
      irredls decompose f 3 --format latex
      irredls decompose f 1-3 --convention paper
      irredls decompose f3 --term 2H2 --states all -o 2H2.csv
      irredls decompose 2s1 2p3 --coupling LSJ --term 3P_2
    """
    return tables.decompose(subject, **options)


@click.command()
@table_command
def ground(subject: Subject) -> Report:
    """The ground configuration and level, g and the moment.

    \b
    Examples:
      irredls ground Fe2+
      irredls ground 4f 1-13 --format csv
    """
    return tables.ground(subject)


@click.command()
@table_command
def terms(subject: Subject) -> Report:
    """Terms and how often each occurs.

    \b
    Examples:
      irredls terms f 7
      irredls terms "[Xe] 4f7 5d1 6s2" --format csv
    """
    return tables.terms(subject)


@click.command()
@table_command
def multiplicities(subject: Subject) -> Report:
    """The number of determinants for each ML and MS.

    \b
    Examples:
      irredls multiplicities d 3
      irredls multiplicities d 3 -o grid.tex
    """
    return tables.multiplicities(subject)


@click.command()
@table_command
@term_option
@coupling_option
@click.option("--count", is_flag=True, help="Only the number of levels of each J.")
def levels(subject: Subject, **options: Any) -> Report:
    """J levels, Lande g, and Hund's ground level.

    \b
    Examples:
      irredls levels 2p2
      irredls levels 4f10 6s1 6p1 --count
      irredls levels 2p3 --coupling jj
    """
    return tables.levels(subject, **options)


@click.command()
@table_command
@parameters_option
@set_option
@term_option
@choice(
    "--coupling",
    among=tables.ENERGY_COUPLINGS,
    default=None,
    help="LSJ adds spin-orbit coupling.  [default: LS, unless zeta is set]",
)
@choice(
    "--zero",
    among=tables.ZEROS,
    default=None,
    help="Measure from the configuration's average.  [default: with --set, the lowest]",
)
@click.option(
    "--operator", multiple=True, metavar="NAME", help="Add the exact matrix of alpha, ..."
)
def energies(
    subject: Subject, values: list[Any], operator: tuple[str, ...], **options: Any
) -> Report:
    """Exact energy matrices, or with --set the energies.

    \b
    Examples:
      irredls energies d 3 --parameters racah
      irredls energies d 3 --parameters racah --set B=918 --set C=3850
      irredls energies 2s1 2p1 --set "G1(2s,2p)=0.35"
      irredls energies p 2 --coupling LSJ --zero average
      irredls energies C --set F2=42000 --set zeta=30
    """
    if values:
        return tables.spectrum(subject, values, **options)
    return tables.energies(subject, operator=operator, **options)


@click.command()
@table_command
@term_option
def cfp(subject: Subject, **options: Any) -> Report:
    """Coefficients of fractional parentage.

    \b
    Examples:
      irredls cfp d 3
      irredls cfp f -o f-shell.csv
    """
    return tables.cfp(subject, **options)


@click.command()
@table_command
def estimate(subject: Subject) -> Report:
    """The number of irreducible spaces, exact and asymptotic.

    \b
    Examples:
      irredls estimate 8 4
      irredls estimate g --format csv
    """
    return tables.estimate(subject)


@click.command()
@table_command
def microstates(subject: Subject) -> Report:
    """The ML-MS grid with its determinants written in.

    \b
    Examples:
      irredls microstates p2
      irredls microstates 2s1 2p2 -o microstates.tex
    """
    return tables.microstates(subject)


@click.command()
@table_command
@click.option("--determinant", required=True, help='Each electron\'s m and spin: "2+ -1-".')
@term_option
def expand(subject: Subject, **options: Any) -> Report:
    """The terms that one determinant belongs to.

    \b
    Examples:
      irredls expand d2 --determinant "2+ -1-"
      irredls expand 2s1 2p1 --determinant "2s+ 2p0-"
    """
    return tables.expand(subject, **options)


@click.command()
@table_command
@term_option
def recouple(subject: Subject, **options: Any) -> Report:
    """LS levels as exact sums of jj levels.

    \b
    Examples:
      irredls recouple p2
      irredls recouple f3 --term 4I_9/2 --convention nielson-koster
      irredls recouple 2p-1 2p+1
    """
    return tables.recouple(subject, **options)


@click.command()
@table_command
@click.option(
    "--operator",
    multiple=True,
    metavar="NAME",
    help="Uk or V1k. Repeatable.  [default: the even Uk, and V11]",
)
@term_option
def reduced(subject: Subject, **options: Any) -> Report:
    """Reduced matrix elements of Racah's Uk and V1k.

    \b
    Examples:
      irredls reduced d 2
      irredls reduced f 3 --operator U2 --convention nielson-koster
    """
    return tables.reduced(subject, **options)


@click.command()
@table_command
@parameters_option
@set_option
@click.option("--all", is_flag=True, help="Between all pairs of levels, not only from the lowest.")
def transitions(subject: Subject, **options: Any) -> Report:
    """Judd-Ofelt and magnetic-dipole strengths between levels.

    \b
    Example:
      irredls transitions Nd3+ --set F2=73018 --set F4=52789 --set F6=35757 --set zeta=885.3
    """
    return tables.transitions(subject, **options)
