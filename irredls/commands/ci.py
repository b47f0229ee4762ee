"""`ci`: configuration interaction, as counts, exact matrices or energies."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from irredls.basis.ci_space import TermParity
from irredls.basis.coupling import term_labels
from irredls.commands.ci_energies import CIEnergiesReport
from irredls.commands.ci_report import CIReport
from irredls.commands.exact_matrices import formula_pieces
from irredls.commands.options import option
from irredls.commands.value_options import WithShownValues
from irredls.hamiltonian.ci_problem import CIProblem
from irredls.hamiltonian.cut import Cut
from irredls.operators.matrices import Formula, entries_of
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report
from irredls.output.view import MatrixPlace, Row
from irredls.planning import limits
from irredls.planning.work import Plan, Runner
from irredls.syntax.reading import Texts
from irredls.vocabulary.errors import InputError, Remark


class CountsReport(CIReport, BlockReport[TermParity]):
    title, json_list = "Numbers of states", "counts"
    columns = ("term", "parity", "configurations", "states", "determinants")
    headings = ("sym", *columns[2:])

    def __init__(self, problem: CIProblem) -> None:
        super().__init__(problem)
        # The work grows with the sets of terms that configurations have, and with their sizes.
        sets = min(problem.space.configuration_count(), limits.MAX_CONFIGURATIONS)
        work = sets * max(problem.space.subshells).l ** 4
        self.request.check(work, limits.MAX_COUNTING_STEPS, "steps to count them, by estimate")
        self._counting = Plan([problem.reference], [3e-7 * work])
        self._configurations: Counter[TermParity] = Counter()
        self.plan = Plan(list(problem.sizes), [0.0] * len(problem.sizes))

    def _count(self, _: object) -> Iterator[Counter[TermParity]]:
        check = partial(self.request.check, limit=limits.MAX_CONFIGURATIONS, unit="sets of terms")
        yield self.problem.space.configurations_by_term(check)

    def prepare(self, run: Runner) -> None:
        if not self._configurations:
            [self._configurations] = run(self._count, self._counting)

    def depends_on_convention(self) -> bool:
        return self.has_papers_letters(max(block.term.L for block in self.plan.blocks))

    def notes(self) -> list[str]:
        return [
            *super().notes(),
            Remark("The determinants are those with ML = L, MS = S and that parity."),
        ]

    def records_of(self, block: TermParity) -> Iterator[Record]:
        counts = self._configurations[block], *self.problem.sizes[block]
        yield block.term.symbol(self.convention), block.parity, *counts

    def rows_of(self, notation: Notation, block: TermParity) -> Iterator[Row]:
        counts = self._configurations[block], *self.problem.sizes[block]
        yield self.row(notation, block, list(map(notation.integer, counts)))


class MatricesReport(CIReport, BlockReport[TermParity]):
    title, json_list = "Configuration interaction", "elements"
    columns = (
        *("term", "parity", "configuration", "index", "configuration2", "index2"),
        *("integral", "coefficient", "value"),
    )
    headings = ("sym", "entry", "value")

    def __init__(self, problem: CIProblem) -> None:
        super().__init__(problem)
        self.plan = problem.plan(lambda states, entries: 1e-5 * entries + 1e-5 * states**2)

    def notes(self) -> list[str]:
        return super().notes() + self.core_notes()

    def entries(self, block: TermParity) -> list[tuple[int, int, Formula]]:
        """The diagonal, and what is not zero above it."""
        return entries_of(self.problem.sizes[block].states, self.problem.exact_elements(block))

    def records_of(self, block: TermParity) -> Iterator[Record]:
        head = block.term.symbol(self.convention), block.parity
        names = [
            (str(state.part.configuration), state.number) for state in self.problem.basis(block)
        ]
        for i, j, formula in self.entries(block):
            yield from (
                (*head, *names[i], *names[j], str(integral), root, root)
                for integral, root in formula
            )

    def rows_of(self, notation: Notation, block: TermParity) -> Iterator[Row]:
        """The states by number, and then the elements between them."""
        states, symbol = self.problem.basis(block), notation.term(*block)
        kets = [notation.psi + notation.index(str(i)) for i in range(1, len(states) + 1)]
        for i, state in enumerate(states):
            words = [self.state_name(notation, state)]
            if (part := state.part).repeats > 1:
                labels = dict(term_labels(part.tree, part.term, self.convention))
                words += notation.labels_aside(labels[state.number])
            subject = f"{kets[i]}({symbol})"
            yield self.row(notation, block, [kets[i]], pieces=words, subject=subject, apart=not i)
        for i, j, formula in self.entries(block):
            name = "H" + notation.index(f"{i + 1},{j + 1}")
            yield self.row(
                notation,
                block,
                [name],
                pieces=formula_pieces(notation, formula, with_subshells=True),
                subject=f"{name}({symbol})",
                entry=MatrixPlace(f"H({symbol})", kets, i, j),
            )


@dataclass(frozen=True, kw_only=True)
class CI(WithShownValues):
    """Configuration interaction: matrices, sizes or energies."""

    examples: ClassVar = [
        "2s2 2p2 --with 2p4 --term 3P",
        'C --active "2s 2p 3s 3p 3d" --count',
        'Cr --active "3d 4s" --radial screened',
    ]

    with_: Texts = option((), "Mix in this configuration too.", "CONFIG")
    active: Texts = option(
        (), "Mix in every way to share the electrons of these subshells.", "SUBSHELLS"
    )
    excitations: int | None = option(None, "Move at most N electrons.", "N", kind="int")
    term: Texts = option((), "Only 3P, or 3Po or 3Pe.", "TERM")
    count: bool = option(False, "Only count the configurations, states and determinants.")
    radial: str | None = option(
        None, "Compute the integrals from hydrogen-like orbitals.", among=("hydrogenic", "screened")
    )
    Z: int | None = option(None, "The nuclear charge, if no atom is named.", kind="int")
    lowest: int | None = option(None, "Only the lowest N of each term and parity.", "N", kind="int")

    def report(self) -> Report:
        given, radial = self.given._replace(radial=None), self.radial
        if self.count + (radial is not None) + given.has_values > 1:
            raise InputError("give only one of --count, --radial and values")
        if self.Z is not None and radial is None:
            raise InputError("--Z is the nuclear charge for --radial; give that too")
        if (given.unit and not (radial or given.has_values)) or (
            given.scale and not given.has_values
        ):
            raise InputError("--unit needs values or --radial, and --scale needs values")
        lowest = Cut.checked(None, self.lowest).lowest
        problem = CIProblem(
            self.subject, self.with_, self.active, self.excitations, self.term, lowest
        )
        if lowest and not (radial or given.has_values):
            raise InputError("--lowest counts energies, which need values or --radial")
        if radial is not None or given.has_values:
            return CIEnergiesReport(problem, given, radial, self.Z)
        return CountsReport(problem) if self.count else MatricesReport(problem)
