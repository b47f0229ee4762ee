"""`energies` with a field."""

from collections.abc import Iterator, Sequence

from irredls.basis.cubic import GROUPS
from irredls.commands.level_names import symmetry_symbol
from irredls.commands.with_values import SpectrumReport
from irredls.couplings.scheme import term_symbol
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.level import FreeLevel, GTensor, SolvedLevel
from irredls.hamiltonian.problem import Problem
from irredls.output.notation import Notation
from irredls.output.report import Record, Typeset, table_view
from irredls.output.view import DiagramLine, Row, View, numeric, significant
from irredls.planning.request import Request
from irredls.planning.selection import is_among
from irredls.planning.work import Runner
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import half

FieldLevel = SolvedLevel[FreeLevel]


def _free_symbol(notation: Notation, level: FreeLevel) -> str:
    return term_symbol(notation, *level.multiplet, level.two_j)


class FieldLevelsReport(SpectrumReport[FieldLevel]):
    title = "Levels in a crystal field"
    columns: tuple[str, ...] = (
        *("configuration", "symmetry", "order", "degeneracy", "parity", "energy"),
        *("term", "index", "J", "weight", "composition", "eg"),
    )

    def __init__(
        self,
        problem: Problem,
        picks: Request,
        cut: Cut,
        symmetries: Sequence[str],
        g_tensor: bool = False,
        composition: str | None = None,
    ) -> None:
        super().__init__(problem, picks, cut)
        self._has_g_tensors, self._is_partial = g_tensor, False
        self._known_labels: set[str] = set()
        self._warnings: list[str] = []
        if g_tensor:
            self.columns += GTensor._fields
        if problem.is_mixed:
            self.columns += ("configuration_weight",)
        if g_tensor:
            self.columns += ("gap",)
        self.columns += ("M_composition",)
        self._is_asked = bool(composition)
        in_hunds_level = any(problem.values.in_hunds_level.values())
        self._shows_m = composition == "M" if composition else in_hunds_level
        if problem.values.magnetic_names():
            self.title = "Levels in a magnetic field"
        self._plan, self._symmetries = problem.plan(), symmetries

    def solve(self, run: Runner) -> Iterator[tuple[Configuration, list[FieldLevel]]]:
        for configuration, levels, is_partial, labels, warnings in run(self._solve_one, self._plan):
            self._is_partial |= is_partial
            self._known_labels |= labels
            self._warnings += warnings
            yield configuration, levels

    def leaves_out_nothing(self) -> bool:
        return super().leaves_out_nothing() and not self._is_partial

    def _solve_one(
        self, configuration: Configuration
    ) -> Iterator[tuple[Configuration, list[FieldLevel], bool, set[str], list[str]]]:
        from irredls.hamiltonian.labelling import field_levels, with_m_weights

        problem = self.problem
        hamiltonian = problem.hamiltonian(configuration)
        # --lowest counts the rows that --term leaves, and where those lie is not known yet.
        cut = self.cut._replace(lowest=None) if self.picked or self._symmetries else self.cut
        system = hamiltonian.solve_lowest(problem.totals(configuration), cut)
        count = len(system.level_energies)
        has_singlets = any(block.degeneracy == 1 for block in hamiltonian.blocks)
        if self._has_g_tensors and has_singlets and count < hamiltonian.level_count():
            # A pseudo-doublet is told by its neighbours.
            system = hamiltonian.solve_lowest(problem.totals(configuration), Cut(lowest=count + 2))
        levels = with_m_weights(system, field_levels(system))
        if self._has_g_tensors:
            from irredls.observables.g_tensor import with_g_tensors

            levels = with_g_tensors(system, levels)
        labels = {block.label for block in hamiltonian.blocks}
        yield (
            configuration,
            levels,
            len(levels) < hamiltonian.level_count(),
            labels,
            hamiltonian.warnings,
        )

    def prepare(self, run: Runner) -> None:
        super().prepare(run)
        self.axis = "leading $J$" if self.problem.with_j else "$2S + 1$"
        if self.problem.with_j and any(self._labels()):
            self.axis = "Bethe's Γ" if self._labels()[0][0] == "G" else "symmetry"

    def _labels(self) -> list[str]:
        return sorted(self._known_labels - {""})

    def is_picked(self, configuration: Configuration, level: FieldLevel) -> bool:
        """By its symmetry, or by its leading component."""
        if level.symmetry in self._symmetries or not (self.picked or self._symmetries):
            return True
        return is_among(self.picked, *level.leading)

    def notes(self) -> list[str]:
        notes = super().notes() + self._warnings
        if not any(self.levels()):
            labels = " ".join(self._labels())
            found = f"the symmetries are {labels}" if labels else "the field is not cubic"
            notes.insert(0, f"Nothing matches: no level has that label or leading term; {found}.")
        if self._has_g_tensors and not any(level.g_tensor for _, level in self.levels()):
            notes.append("--g-tensor has no effect: no level here is a doublet.")
        is_turned = any(setting.sign < 0 for setting in self.problem.values.all_settings())
        if self.problem.group and not (is_turned or any(self._labels())):
            is_cubic = self.problem.group in GROUPS
            cause = (
                "this field is not cubic, and is taken as it is"
                if is_cubic
                else "a magnetic field breaks it"
            )
            notes.append(f"--group has no effect: {cause}.")
        return notes

    def records(self, run: Runner) -> Iterator[Record]:
        for _, level in self.levels(run):
            ((part, index), two_j), weight = level.components[0]
            configuration = level.configuration
            composition = self.names.composition(
                (
                    (free.multiplet.part.configuration, free.name(self.convention), share)
                    for free, share in level.components
                ),
                configuration,
            )
            yield (
                *(str(configuration), level.symmetry, level.order, level.degeneracy),
                *(configuration.parity, level.energy, part.term.symbol(self.convention), index),
                *(None if two_j is None else half(two_j), weight, composition, level.eg),
                *((level.g_tensor or [None] * 5) if self._has_g_tensors else ()),
                *([level.share[1]] if self.problem.is_mixed else []),
                *([level.gap] if self._has_g_tensors else []),
                " + ".join(f"{share:.2f} M={half(two_m)}" for two_m, share in level.m_weights),
            )

    def _symbol(self, notation: Notation, level: FieldLevel) -> str:
        if not level.symmetry:
            return _free_symbol(notation, level.leading)
        return symmetry_symbol(notation, self.problem, level)

    def lines(self, notation: Notation, run: Runner) -> Iterator[tuple[Configuration, DiagramLine]]:
        """The levels that one free-ion level splits into share its label."""
        labelled = set()
        for configuration, level in self.levels(run):
            (part, _), two_j = level.leading
            label = self._symbol(notation, level)
            if two_j is None:
                column = -part.term.two_s, str(part.term.two_s + 1)
            elif level.symmetry:
                column = self._labels().index(level.symmetry), level.symmetry.removeprefix("G")
                label = _free_symbol(notation, level.leading)
            else:
                column = two_j, str(half(two_j))
            if self.problem.is_mixed:
                column = self.column_of(level.configuration)
            yield (
                configuration,
                DiagramLine(column, level.energy, "" if label in labelled else label),
            )
            if not level.symmetry:
                labelled.add(label)

    def _cells(self, notation: Notation, level: FieldLevel) -> dict[str, str]:
        """By their headings."""
        cells = {
            "M": ""
            if self._shows_m or level.m_weights[1:]
            else notation.fraction(half(level.m_weights[0][0])),
            self.energy_heading(notation): numeric(level.energy),
            "states": str(level.degeneracy),
            "eg": numeric(level.eg, 2),
        }
        g1, g2, g3, theta, phi = level.g_tensor or [None] * 5
        for number, g in enumerate((g1, g2, g3), 1):
            cells[Typeset("g" + notation.lowered(str(number)))] = numeric(g, 3)
        for name, angle in ("theta", theta), ("phi", phi):
            cells[Typeset(notation.greek(name))] = numeric(angle, 1)
        cells["gap"] = notation.decimal(significant(level.gap)) if level.gap else ""
        return cells

    def _pieces(self, notation: Notation, level: FieldLevel) -> list[str]:
        if self._shows_m:
            return notation.composition(
                (notation.ket_of_m(two_m, not self.problem.is_magnetic), weight)
                for two_m, weight in level.m_weights
            )
        if self.problem.is_mixed:
            return notation.composition(
                (self.names.component(notation, *free), weight)
                for free, weight in level.components[:2]
            )
        return notation.composition(
            (_free_symbol(notation, free), weight) for free, weight in level.components
        )

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        levels = list(self.levels(run))
        cells = [self._cells(notation, level) for _, level in levels]
        # A column that is empty in every row is left out.
        headings = [key for key in (cells[0] if cells else ()) if any(row[key] for row in cells)]
        if "M" in headings and not all(row["M"] for row in cells):  # It is no good quantum number.
            headings.remove("M")
        # The columns of g leave no room for the composition, unless it was asked for.
        has_g = any(level.g_tensor for _, level in levels)
        rows, last = [], [] if has_g and not self._is_asked else ["composition"]
        for (configuration, level), row in zip(levels, cells, strict=True):
            shown = [self._symbol(notation, level), *map(row.__getitem__, headings)]
            pieces = self._pieces(notation, level) if last else ()
            rows.append(Row(self.heading(notation, configuration), shown, pieces))
        return [table_view(notation, ["level", *headings, *last], rows)]
