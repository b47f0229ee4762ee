"""`transitions`: the strengths of the lines between levels, and their rates."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from irredls.basis.fine_structure import level_counts
from irredls.basis.splittings import check_j
from irredls.commands.spectrum import level_symbol
from irredls.commands.with_values import ProblemReport
from irredls.output.data import number
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, aligned
from irredls.output.view import Row, View, numeric, view_of
from irredls.planning import limits
from irredls.planning.work import Runner
from irredls.spectra.picking import parse_level
from irredls.spectra.problem import Problem
from irredls.syntax.reading import Subject
from irredls.values.entries import Given
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half
from irredls.vocabulary.units import UNITS

if TYPE_CHECKING:
    from irredls.spectra.intermediate import MixedLevel

_RATES = ("wavelength", "f", "A_ED", "A_MD", "branching", "lifetime")
_OPTICS = ("Omega2", "Omega4", "Omega6", "n")

# The places of the lower and the upper level, the squared elements, and any rates.
_Line = tuple[int, int, list[float], list[float | None]]


class TransitionsReport(ProblemReport, BlockReport[Configuration]):
    command = json_list = "transitions"
    title = "Squared reduced matrix elements"
    columns: tuple[str, ...] = (
        *("configuration", "J", "order", "energy", "J2", "order2", "energy2"),
        *("U2", "U4", "U6", "M1", "level", "level2"),
    )

    def __init__(
        self,
        subject: Subject,
        all: bool = False,
        from_: object = None,
        to: object = None,
        **given: Any,
    ) -> None:
        request = subject.read()
        for configuration in request.configurations:
            configuration.only_subshell("transitions")
        self._problem = problem = Problem(
            request, Given(**given), "LSJ", takes_field=False, extra_letters=("Omega", "n")
        )
        super().__init__(problem)
        self._optics = {
            key: _optics({name.short: complex(entry.value) for name, entry in extras.items()})
            for key, extras in problem.values.extras.items()
        }
        for configuration, extras in problem.values.extras.items():
            if not self._optics[configuration]:  # n alone gives no rates.
                problem.values.idle += extras.values()
        self._has_rates = any(self._optics.values())
        if self._has_rates:
            if lacking := [each for each, own in self._optics.items() if not own]:
                raise InputError(f"{lacking[0]} also needs {' '.join(_OPTICS)}")
            problem.values.unit, self.title = problem.unit or "cm-1", "Radiative rates"
            self.columns += _RATES
        ends = (str(each) for each in (from_, to) if each is not None)
        self._ends = [parse_level(each, self.convention, problem.unit) for each in ends]
        if all and self._ends:
            raise InputError("--all gives every pair; leave it out beside --from or --to")
        check_j(request)
        counts = [sum(level_counts(each).values()) for each in request.configurations]
        pairs = [count * (count - 1) // 2 if all or self._has_rates else count for count in counts]
        request.check(sum(pairs), 10 * limits.MAX_LEVELS, "pairs of levels")
        plan = problem.level_plan()
        seconds = [own + 3e-6 * n for own, n in zip(plan.seconds, pairs, strict=True)]
        self.plan, self._all, self._is_empty = plan._replace(seconds=seconds), all, max(counts) == 1

    def notes(self) -> list[str]:
        meaning = "The columns are squared reduced matrix elements; M1 is that of L + 2S."
        if self._has_rates:
            meaning = (
                "f is for absorption. A is in 1/s; branching and lifetime count every radiative "
                "decay of the upper level. Wavelengths are in vacuum."
            )
        return [*self._problem.notes(), "There is only one level." if self._is_empty else meaning]

    def _lines(self, block: Configuration) -> tuple[list[MixedLevel], Iterator[_Line]]:
        from irredls.spectra.transitions import Rates, Strengths

        strengths, rates = Strengths(self._problem.spectrum(block)), None
        if optics := self._optics[block]:
            rates = Rates(strengths, optics[:3], optics[3], float(UNITS[self._problem.unit or ""]))
        levels = strengths.levels
        first, *second = [each.place(levels, self.convention) for each in self._ends] or [0]
        if [first] == second:
            raise InputError("--from and --to name the same level")

        def lines() -> Iterator[_Line]:
            for i in range(len(levels)) if self._all else [first]:
                others = second or [j for j in range(i * self._all, len(levels)) if j != i]
                squares = strengths.of(i)[others, :4].tolist()
                found = rates.of(i)[others].tolist() if rates else [[]] * len(others)
                for j, own, more in zip(others, squares, found, strict=True):
                    # Only NaN differs from itself.
                    yield min(i, j), max(i, j), own, more and [x if x == x else None for x in more]

        return levels, lines()

    def records_of(self, block: Configuration) -> Iterator[Record]:
        levels, lines = self._lines(block)
        heads = [(half(each.two_j), each.order, each.energy) for each in levels]
        name, names = str(block), [each.name(self.convention) for each in levels]
        for i, j, squares, rates in lines:
            yield name, *heads[i], *heads[j], *squares, names[i], names[j], *rates

    def csv_of(self, block: Configuration) -> Iterator[str]:
        # No cell can hold a comma or a quote, and a level's cells are made once for all its lines.
        levels, lines = self._lines(block)
        heads = [f"{number(each.two_j)},{each.order},{each.energy}" for each in levels]
        name, names = str(block), [each.name(self.convention) for each in levels]
        while text := "".join(
            f"{name},{heads[i]},{heads[j]},{u2},{u4},{u6},{m1},{names[i]},{names[j]}"
            + ("".join("," if x is None else f",{x}" for x in rates) + "\n" if rates else "\n")
            for i, j, (u2, u4, u6, m1), rates in islice(lines, 2000)
        ):
            yield text

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        (levels, lines), previous = self._lines(block), None
        name = notation.configuration(block)
        ends = [(level_symbol(notation, each), numeric(each.energy)) for each in levels]
        for i, j, squares, rates in lines:
            cells = [*ends[i], *ends[j], *(numeric(x, 4) for x in squares)]
            if rates:  # They leave no room for the rest.
                shown = zip(rates, (1, 1e6, 1, 1, 1, 1e3), (1, 3, 2, 2, 4, 3), strict=True)
                cells = [ends[i][0], ends[j][0], *(numeric(x and x * k, n) for x, k, n in shown)]
            yield Row(name, cells, apart=self._all and i != previous)
            previous = i

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        words = notation.words
        ends = map(words, ("from", "energy", "to", "energy"))
        headings = [*ends, *("U" + notation.raised(k) for k in (2, 4, 6)), words("M1")]
        if self._has_rates:
            headings = [
                *(words("lower"), words("upper"), notation.greek("lambda") + words("/nm")),
                f"10{notation.raised(6)} f",
                *("A" + notation.lowered(notation.upright(each)) for each in ("ED", "MD")),
                *(words("branching"), notation.greek("tau") + words("/ms")),
            ]
        rows = list(run(partial(self.rows_of, notation), self.plan))
        return [view_of(headings, None, aligned(notation, rows))]


def _optics(given: dict[str, complex]) -> list[float]:
    """The three Ω and n, or nothing if there is no Ω."""
    if not given.keys() - {"n"}:
        return []
    if missing := [name for name in _OPTICS if name not in given]:
        raise InputError(f"rates also need {' '.join(missing)}; n is the refractive index")
    for name, value in given.items():
        if value.imag or not (name == "n") <= value.real <= 1e9:
            raise InputError(f"{name} must be a real number from {int(name == 'n')} to 1e9")
        if 0 < value.real < 1e-12:
            raise InputError(f"{name} is given in units of 1e-20 cm2; leave that factor out")
    return [given[name].real for name in _OPTICS]
