"""`estimate`: the exact number of irreducible spaces beside the paper's asymptotics."""

import sys
from collections.abc import Iterator, Sequence
from decimal import MAX_EMAX, Context
from fractions import Fraction

from irredls.engine.counting import counts_of
from irredls.physics import limits
from irredls.physics.asymptotics import (
    central_limit,
    full_cost,
    gaussian_estimate,
    has_asymptotics,
    largest_block,
)
from irredls.render.data import Cell
from irredls.render.notation import Notation
from irredls.render.view import Row, View, view_of
from irredls.reports.counts import CountReport
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import digits
from irredls.vocabulary.term import Convention

_SIX_DIGITS = Context(prec=6, Emax=MAX_EMAX)


class EstimateReport(CountReport):
    command = "estimate"
    json_list = "estimates"
    columns = ("configuration", "l", "n", "dimension", "irreps", "estimate")

    def __init__(
        self, configurations: Sequence[Configuration], convention: Convention, force: bool
    ) -> None:
        for configuration in configurations:
            configuration.only_subshell("estimate")
            if not force:
                limits.check_electrons(configuration)
        super().__init__(configurations, convention, force)

    def records(self) -> Iterator[Sequence[Cell]]:
        for configuration in self.configurations:
            [subshell] = configuration.active
            estimate = gaussian_estimate(subshell) if has_asymptotics(subshell) else None
            yield (
                str(configuration),
                subshell.l,
                subshell.electrons,
                digits(counts_of(configuration).dimension),
                digits(counts_of(configuration).central),
                None if estimate is None or estimate > sys.float_info.max else float(estimate),
            )

    def views(self, notation: Notation, width: int) -> list[View]:
        rows = [
            Row(
                notation.configuration(configuration),
                [notation.words(name)],
                _pieces(notation, value),
            )
            for configuration in self.configurations
            for name, value in _quantities(configuration).items()
        ]
        return [view_of([notation.words("quantity")], notation.words("value"), rows)]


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
