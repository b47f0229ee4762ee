"""`transitions`: the Judd–Ofelt strengths between the levels of one subshell, and their rates."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import islice
from math import isnan
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from irredls.basis.fine_structure import level_counts
from irredls.basis.splittings import check_j
from irredls.commands.level_names import level_symbol
from irredls.commands.options import option
from irredls.commands.value_options import WithHamiltonian
from irredls.commands.with_values import ProblemReport
from irredls.hamiltonian.level import level_name
from irredls.hamiltonian.problem import Problem
from irredls.observables.picking import Levels, parse_level
from irredls.output.data import number
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report, aligned
from irredls.output.view import Row, View, numeric, significant, view_of
from irredls.planning import limits
from irredls.planning.work import Runner, serial
from irredls.values.entries import Entry
from irredls.values.names import Name
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.numbers import half
from irredls.vocabulary.units import UNITS

if TYPE_CHECKING:
    from irredls.observables.judd_ofelt import SquaredElements

_RATES = ("wavelength", "f", "A_ED", "A_MD", "branching", "lifetime")
# How a printed table shows each: its factor, and its decimals.
_SHOWN_RATES = ((1, 1), (1e6, 3), (1, 2), (1, 2), (1, 4), (1e3, 3))
OPTICS = ("Omega2", "Omega4", "Omega6", "n")


class _Line(NamedTuple):
    lower: int  # its position among the levels
    upper: int
    squares: list[float]
    rates: list[float | None]


class TransitionsReport(ProblemReport, BlockReport[Configuration]):
    command = json_list = "transitions"
    title = "Squared reduced matrix elements"
    columns: tuple[str, ...] = (
        *("configuration", "J", "order", "energy", "J2", "order2", "energy2"),
        *("U2", "U4", "U6", "M1", "level", "level2"),
    )

    def __init__(self, job: Transitions) -> None:
        request = job.subject.read()
        for configuration in request.configurations:
            if len(configuration.active) > 1:
                raise InputError(
                    f"transitions takes one open subshell; {configuration} has "
                    f"{len(configuration.active)}. For other lines, use `irredls lines`"
                )
        problem = Problem(
            request, job.given, "LSJ", takes_field=False, extra_letters=("Omega", "n")
        )
        super().__init__(problem)
        self._read_optics()
        ends = (str(end) for end in (job.from_, job.to) if end is not None)
        self._ends = [parse_level(end, self.convention, problem.unit) for end in ends]
        if job.all and self._ends:
            raise InputError("--all gives every pair; leave it out beside --from or --to")
        check_j(request)
        counts = [sum(level_counts(key).values()) for key in request.configurations]
        pairs = [
            count * (count - 1) // 2 if job.all or self._has_rates else count for count in counts
        ]
        request.check(sum(pairs), 10 * limits.MAX_LEVELS, "pairs of levels")
        plan = problem.plan()
        seconds = [solving + 3e-6 * n for solving, n in zip(plan.seconds, pairs, strict=True)]
        self.plan, self._all, self._is_empty = (
            plan._replace(seconds=seconds),
            job.all,
            max(counts) == 1,
        )
        self._line_count = sum(pairs if job.all else counts)
        self._solved: dict[Configuration, SquaredElements] = {}
        self._naming_warnings: list[str] | None = None

    def _read_optics(self) -> None:
        values = self.problem.values
        self._optics = {key: optics_of(extras) for key, extras in values.extras.items()}
        self._has_rates = any(self._optics.values())
        for configuration, optics in self._optics.items():
            if self._has_rates and not optics:
                raise InputError(f"{configuration} also needs {' '.join(OPTICS)}")
            if not optics:  # n alone gives no rates.
                values.set_idle(values.extras[configuration].values())
        if self._has_rates:
            self.title = "Radiative rates"
            self.columns += _RATES

    def prepare(self, run: Runner) -> None:
        if self._naming_warnings is None:
            self._naming_warnings = list(run(self._warnings_of, self.plan)) if self._ends else []

    def _warnings_of(self, block: Configuration) -> Iterator[str]:
        for end in self._ends:
            yield from end.warnings(self._strengths(block).levels, self.convention)

    def notes(self) -> list[str]:
        self.prepare(serial)
        notes = [*self.input_notes(), *(self._naming_warnings or ())]
        if self._is_empty:
            return [*notes, "There is only one level."]
        if not self._has_rates:
            return [
                *notes,
                Remark("The columns are squared reduced elements; M1 is that of L + 2S."),
            ]
        if any(key.active[0].l != 3 for key in self.request.configurations):
            notes.append(
                "These rates have no quadrupole (E2) part, which can be most of a decay outside "
                "the f shell; `irredls lines` gives it."
            )
        meaning = "f is for absorption. Lifetimes count ED and MD decays alone; A is in 1/s."
        return [*notes, Remark(meaning)]

    def _strengths(self, block: Configuration) -> SquaredElements:
        from irredls.observables.judd_ofelt import SquaredElements

        if block not in self._solved:
            self._solved = {block: SquaredElements(self.problem.solved(block))}
        return self._solved[block]

    def _lines(self, block: Configuration) -> tuple[Levels, Iterator[_Line]]:
        from irredls.observables.judd_ofelt import Rates

        strengths, rates = self._strengths(block), None
        if optics := self._optics[block]:
            rates = Rates(strengths, optics[:3], optics[3], float(UNITS[self.problem.unit or ""]))
        levels = strengths.levels
        first, *second = [end.position(levels, self.convention) for end in self._ends] or [0]
        if [first] == second:
            raise InputError("--from and --to name the same level")

        def lines() -> Iterator[_Line]:
            for i in range(len(levels)) if self._all else [first]:
                others = second or [j for j in range(i if self._all else 0, len(levels)) if j != i]
                squares = strengths.of(i)[others, :4].tolist()
                numbers = rates.of(i)[others].tolist() if rates else [[]] * len(others)
                for j, of_line, rates_of_line in zip(others, squares, numbers, strict=True):
                    known = [None if isnan(rate) else rate for rate in rates_of_line]
                    yield _Line(min(i, j), max(i, j), of_line, known)

        return levels, lines()

    def records_of(self, block: Configuration) -> Iterator[Record]:
        levels, lines = self._lines(block)
        heads = [(half(level.two_j), level.order, level.energy) for level in levels]
        name, names = str(block), [level_name(level, self.convention) for level in levels]
        for i, j, squares, rates in lines:
            yield name, *heads[i], *heads[j], *squares, names[i], names[j], *rates

    def csv_of(self, block: Configuration) -> Iterator[str]:
        # No cell can hold a comma or a quote, and a level's cells are made once for all its lines.
        levels, lines = self._lines(block)
        heads = [f"{number(level.two_j)},{level.order},{level.energy}" for level in levels]
        name, names = str(block), [level_name(level, self.convention) for level in levels]
        while text := "".join(
            f"{name},{heads[i]},{heads[j]},{u2},{u4},{u6},{m1},{names[i]},{names[j]}"
            + (
                "".join("," if rate is None else f",{rate}" for rate in rates) + "\n"
                if rates
                else "\n"
            )
            for i, j, (u2, u4, u6, m1), rates in islice(lines, 2000)
        ):
            yield text

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        (levels, lines), previous = self._lines(block), None
        name = notation.configuration(block)
        symbols = [level_symbol(notation, level) for level in levels]
        energies = [numeric(level.energy) for level in levels]
        for i, j, squares, rates in lines:
            if rates:  # They leave no room for the rest.
                cells = [symbols[i], symbols[j]]
                for rate, (factor, places) in zip(rates, _SHOWN_RATES, strict=True):
                    cells.append(numeric(rate and rate * factor, places))
            else:
                cells = [symbols[i], energies[i], symbols[j], energies[j]]
                cells += [numeric(square, 4) for square in squares[:3]]
                is_weak = 0 < squares[3] < 0.01
                cells.append(
                    notation.decimal(significant(squares[3])) if is_weak else numeric(squares[3], 4)
                )
            yield Row(name, cells, apart=self._all and i != previous)
            previous = i

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        self.check_printed_rows(self._line_count)
        words, energy = notation.words, self.energy_heading(notation)
        headings = [words("from"), energy, words("to"), energy]
        headings += [*("U" + notation.raised(k) for k in (2, 4, 6)), words("M1")]
        if self._has_rates:
            headings = [
                *(words("lower"), words("upper"), notation.greek("lambda") + words("/nm")),
                f"10{notation.raised(6)} f",
                *("A" + notation.lowered(notation.upright(kind)) for kind in ("ED", "MD")),
                *(words("branching"), notation.greek("tau") + words("/ms")),
            ]
        rows = list(run(partial(self.rows_of, notation), self.plan))
        return [view_of(headings, None, aligned(notation, rows))]


def optics_of(extras: Mapping[Name, Entry]) -> list[float]:
    """The three Ω and n, or nothing if there is no Ω."""
    given = {name.short: float(entry.value.real) for name, entry in extras.items()}
    if not given.keys() - {"n"}:
        return []
    if missing := [name for name in OPTICS if name not in given]:
        raise InputError(f"rates also need {' '.join(missing)}; n is the refractive index")
    for name, value in given.items():
        least = 1 if name == "n" else 0
        if not least <= value <= 1e9:
            raise InputError(f"{name} must be a real number from {least} to 1e9")
        if 0 < value < 1e-12:
            raise InputError(f"{name} is given in units of 1e-20 cm2; leave that factor out")
    return [given[name] for name in OPTICS]


@dataclass(frozen=True, kw_only=True)
class Transitions(WithHamiltonian):
    """Judd-Ofelt strengths, rates and lifetimes.

    For the lines of a free atom, within a configuration or between two, use `irredls lines`.
    """

    examples: ClassVar = [
        "Nd3+ F2=73018 F4=52789 F6=35757 zeta=885.3",
        "Eu3+ --preset carnall-1989 --from 5D0 Omega2=2 Omega4=1 Omega6=1 n=1.5",
    ]

    all: bool = option(False, "Give the lines between all levels, not only from the lowest.")
    from_: str | float | None = option(None, "Only the lines of 5D0, or near an energy.", "LEVEL")
    to: str | float | None = option(None, "The same, for the other end.", "LEVEL")

    def report(self) -> Report:
        return TransitionsReport(self)
