"""The commands. Each imports its own report, so that none pays for the others at start-up."""

from pathlib import Path
from typing import get_args

import click

from irredls.cli.output import make_directory, write
from irredls.cli.printing import (
    SUFFIXES,
    Printer,
    choice,
    convention_option,
    force_option,
    table_command,
)
from irredls.cli.runner import ProcessRunner
from irredls.engine.solver import Method
from irredls.parsing.configuration import parse_configurations
from irredls.parsing.parameters import parse_assignment
from irredls.parsing.term import parse_term
from irredls.physics.decomposition import Decomposition, Settings
from irredls.physics.integrals import Scheme
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.term import Convention


@click.command()
@table_command
@click.option(
    "--term",
    "terms",
    multiple=True,
    metavar="TERM",
    help="Only this term: 2G, 2H2, 4I_9/2. Repeatable.",
)
@choice(
    "--states",
    among=("highest", "all"),
    help="One state for each term or level, or the whole basis.",
)
@choice("--coupling", among=("LS", "LSJ"), help="States of definite ML and MS, or of J and MJ.")
@choice(
    "--method",
    among=get_args(Method),
    help="deflation is the paper's Algorithm 2: same result, slower.",
)
@click.option("--labels", is_flag=True, help="Show labels also for terms that occur once.")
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
def decompose(
    configurations: list[Configuration],
    printer: Printer,
    convention: Convention,
    force: bool,
    terms: tuple[str, ...],
    states: str,
    coupling: str,
    method: Method,
    labels: bool,
    jobs: int | None,
) -> None:
    """Terms and their exact states.

    \b
    Examples:
      irredls decompose f 3 --format latex
      irredls decompose f 1-3 --convention paper
      irredls decompose f3 --term 2H2 --states all -o 2H2.csv
      irredls decompose 2s1 2p3 --coupling LSJ --term 3P_2
    """
    from irredls.reports.decompose import DecomposeReport

    settings = Settings(convention, method, states == "all", coupling == "LSJ")
    choices = [parse_term(term, convention, settings.lsj) for term in terms]
    job = Decomposition(configurations, settings, choices, force)
    # Each step of deflation needs all those before it.
    with ProcessRunner(1 if method == "deflation" else jobs) as runner:
        printer.print(DecomposeReport(job, runner, labels), runner)


@click.command()
@table_command
def terms(
    configurations: list[Configuration], printer: Printer, convention: Convention, force: bool
) -> None:
    """Terms and how often each occurs.

    \b
    Examples:
      irredls terms f 7
      irredls terms "[Xe] 4f7 5d1 6s2" --format csv
    """
    from irredls.reports.counts import TermsReport

    printer.print(TermsReport(configurations, convention, force))


@click.command()
@table_command
def multiplicities(
    configurations: list[Configuration], printer: Printer, convention: Convention, force: bool
) -> None:
    """The number of determinants for each ML and MS.

    \b
    Examples:
      irredls multiplicities d 3
      irredls multiplicities d 3 -o grid.tex
    """
    from irredls.reports.counts import MultiplicitiesReport

    printer.print(MultiplicitiesReport(configurations, convention, force))


@click.command()
@table_command
def levels(
    configurations: list[Configuration], printer: Printer, convention: Convention, force: bool
) -> None:
    """J levels, Lande g, and Hund's ground level.

    \b
    Examples:
      irredls levels 2p2
      irredls levels "[Ar] 3d5 4s1" --format json
    """
    from irredls.reports.levels import LevelsReport

    printer.print(LevelsReport(configurations, convention, force))


@click.command()
@table_command
@choice(
    "--parameters",
    "scheme",
    among=get_args(Scheme),
    help="F^k, the reduced F_k, or Racah's A, B, C and E0 to E3.",
)
@click.option(
    "--set",
    "assignments",
    multiple=True,
    metavar="NAME=VALUE",
    help="Give numeric energies. Repeatable.",
)
def energies(
    configurations: list[Configuration],
    printer: Printer,
    convention: Convention,
    force: bool,
    scheme: Scheme,
    assignments: tuple[str, ...],
) -> None:
    """Exact Coulomb matrices, or numeric term energies.

    \b
    Examples:
      irredls energies d 3 --parameters racah
      irredls energies d 3 --parameters racah --set B=918 --set C=3850
      irredls energies 2s1 2p1 --set "G1(2s,2p)=0.35"
    """
    from irredls.physics.coulomb import energies_job
    from irredls.physics.spectrum import assign
    from irredls.reports.energies import EnergiesReport, SpectrumReport

    job = energies_job(configurations, convention, scheme, force)
    with ProcessRunner() as runner:
        if assignments:
            values = assign(configurations, scheme, list(map(parse_assignment, assignments)))
            printer.print(SpectrumReport(job, scheme, runner, values), runner)
        else:
            printer.print(EnergiesReport(job, scheme, runner), runner)


@click.command()
@table_command
def cfp(
    configurations: list[Configuration], printer: Printer, convention: Convention, force: bool
) -> None:
    """Coefficients of fractional parentage.

    \b
    Examples:
      irredls cfp d 3
      irredls cfp f -o f-shell.csv
    """
    from irredls.physics.parentage import parentage_job
    from irredls.reports.parentage import ParentageReport

    job = parentage_job(configurations, convention, force)
    with ProcessRunner() as runner:
        printer.print(ParentageReport(job, runner), runner)


@click.command()
@table_command
def estimate(
    configurations: list[Configuration], printer: Printer, convention: Convention, force: bool
) -> None:
    """The number of irreducible spaces, exact and asymptotic.

    \b
    Examples:
      irredls estimate 8 4
      irredls estimate g --format csv
    """
    from irredls.reports.estimate import EstimateReport

    printer.print(EstimateReport(configurations, convention, force))


@click.command()
@click.argument("directory", default="tables", type=click.Path(path_type=Path), metavar="[DIR]")
@choice(
    "--format",
    "formats",
    among=SUFFIXES,
    multiple=True,
    default=("latex", "csv"),
    help="Repeatable.",
)
@convention_option
def tables(directory: Path, formats: tuple[str, ...], convention: Convention) -> None:
    """Write every s, p, d and f table into DIR (default: tables).

    \b
    Examples:
      irredls tables
      irredls tables paper-tables --convention paper --format latex
    """
    from irredls.reports.decompose import DecomposeReport

    make_directory(directory)
    configurations = [each for letter in "spdf" for each in parse_configurations(letter)]
    with ProcessRunner() as runner:
        for configuration in configurations:
            report = DecomposeReport(Decomposition([configuration], Settings(convention)), runner)
            for format in formats:
                Printer(format, directory / f"{configuration}{SUFFIXES[format]}").print(report)
    click.echo(f"irredls: wrote {len(configurations)} tables into {directory}", err=True)


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, allow_dash=True))
@force_option
def verify(file: str, force: bool) -> None:
    """Check a saved decompose CSV or JSON exactly.

    \b
    Examples:
      irredls verify tables/f3.csv
      irredls decompose d 3 --format json | irredls verify -
    """
    from irredls.verify.reading import read_rows
    from irredls.verify.table import check_table

    with click.open_file(file, "rb") as stream:
        rows = read_rows(stream, force)
    write((f"{line}\n" for line in check_table(rows, force)), None)
