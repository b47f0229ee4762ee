"""The group of commands, where every failure becomes one line and an exit status."""

import re
from collections.abc import Sequence

import click

from irredls import __version__
from irredls.cli.group import SectionedGroup
from irredls.cli.output import say
from irredls.cli.process import OUT_OF_MEMORY
from irredls.files import ReaderGone
from irredls.vocabulary.errors import CheckError, InputError, SolutionError


@click.group(
    cls=SectionedGroup,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, message="%(prog)s %(version)s")
def cli() -> None:
    """Exact LS terms and states of atomic configurations.

    CONFIG is an atom or ion (C, Fe2+), a subshell and a count (f 3, or 3 3 with l as a number), a
    range (f 1-3), a subshell alone for every filling (f), or a configuration (4f3,
    "[Xe] 4f7 5d1 6s2", "3d6.(5D).4s").

    \b
    Examples:
      irredls ground Fe2+
      irredls decompose f 3 --format latex
      irredls energies d 3 --parameters racah
    """


def _keep_negative_counts(arguments: Sequence[str]) -> list[str]:
    """click would take the -1 of `f -1` for an option, and hide the real cause."""
    kept: list[str] = []
    for argument in arguments:
        if len(kept) > 1 and re.fullmatch("-[0-9]+", argument) and not kept[-1].startswith("-"):
            argument = " " + argument
        kept.append(argument)
    return kept


def _fail(message: object, status: int) -> int:
    say(" ".join(str(message).split()))
    return status


def run(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit status."""
    try:
        cli.main(_keep_negative_counts(arguments), "irredls", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as request:
        click.echo(request.format_message(), err=True)
        return 2
    except click.ClickException as error:
        return _fail(error.format_message(), 2)
    except InputError as error:
        return _fail(error, 2)
    except (CheckError, SolutionError, OSError) as error:
        return _fail(error, 1)
    except MemoryError:
        return _fail(OUT_OF_MEMORY, 1)
    except ImportError as error:
        if "failed to map segment" not in str(error):
            raise
        return _fail(OUT_OF_MEMORY, 1)
    except ReaderGone:
        pass
    return 0
