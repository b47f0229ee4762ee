"""`estimate`: the exact number of irreducible spaces beside the paper's asymptotics."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import MAX_EMAX, Context
from fractions import Fraction
from typing import ClassVar

from irredls.basis.asymptotics import (
    central_limit,
    full_cost,
    gaussian_estimate,
    has_asymptotics,
    largest_block,
)
from irredls.commands.options import Job
from irredls.commands.terms import CountReport
from irredls.engine.counting import counts_of
from irredls.output.notation import Notation
from irredls.output.report import Record, Report
from irredls.output.view import Row
from irredls.planning import limits
from irredls.syntax.reading import Subject
from irredls.vocabulary.configuration import Configuration

_SIX_DIGITS = Context(prec=6, Emax=MAX_EMAX)


class EstimateReport(CountReport):
    command = "estimate"
    json_list = "estimates"
    columns = ("configuration", "l", "n", "dimension", "irreps", "estimate")
    headings = ("quantity", "value")
    title = "The size"

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        for configuration in self.request.configurations:
            electrons = configuration.free_subshell("estimate").electrons
            self.request.check(electrons, limits.MAX_ELECTRONS, "electrons in a determinant")

    def records_of(self, block: Configuration) -> Iterator[Record]:
        [subshell] = block.active
        estimate = gaussian_estimate(subshell) if has_asymptotics(subshell) else None
        yield (
            *(str(block), subshell.l, subshell.electrons),
            *(subshell.dimension, counts_of(block).central),
            None if estimate is None or estimate > sys.float_info.max else float(estimate),
        )

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        for name, value in _quantities(block).items():
            yield Row(
                notation.configuration(block), [notation.words(name)], _pieces(notation, value)
            )


def _quantities(configuration: Configuration) -> dict[str, int | Fraction | None]:
    [subshell] = configuration.active
    spaces = counts_of(configuration).central
    defined = has_asymptotics(subshell)
    estimate = gaussian_estimate(subshell) if defined else None
    return {
        "dimension": counts_of(configuration).dimension,
        "irreducible spaces d": spaces,
        "paper's estimate of d": estimate,
        "ratio d / estimate": spaces / estimate if estimate else None,
        "Irwin-Hall estimate of d": central_limit(subshell) if defined else None,
        "largest block to solve": largest_block(subshell),
        "paper's cost, all blocks": full_cost(subshell) if defined else None,
        "paper's cost, central block": Fraction(spaces**3),
    }


def _pieces(notation: Notation, value: int | Fraction | None) -> list[str]:
    """Integers are exact; fractions stand for approximations."""
    if isinstance(value, Fraction):
        return [notation.decimal(str(_SIX_DIGITS.divide(value.numerator, value.denominator)))]
    return [] if value is None else [notation.integer(value)]


@dataclass(frozen=True, kw_only=True)
class Estimate(Job):
    """The number of irreducible spaces, exact and asymptotic."""

    examples: ClassVar = ["8 4", "g --format csv"]

    def report(self) -> Report:
        return EstimateReport(self.subject)
