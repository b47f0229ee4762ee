"""`lines`: the exact strengths of E1, E2 and M1 lines. With values it is `line_rates`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from irredls.commands.options import WithTerms, option
from irredls.commands.value_options import (
    FileNames,
    WithCut,
    WithField,
    read_tables,
    refuse_without_values,
)
from irredls.couplings.scheme import term_symbol
from irredls.engine.wigner import root_of
from irredls.observables.transition_array import TransitionArray
from irredls.operators.lines import Channel, End, ExactLines, Line, multiplets_in
from irredls.output.names import array_name
from irredls.output.notation import Notation
from irredls.output.report import Record, RecordReport, Report, table_view
from irredls.output.view import Row, View, significant
from irredls.planning.work import Runner, serial
from irredls.syntax.cubic import read_symmetry
from irredls.syntax.reading import Texts, texts
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PAIR_COUPLINGS

if TYPE_CHECKING:
    from irredls.hamiltonian.cut import Cut
    from irredls.observables.line_problem import LineProblem


class _Row(NamedTuple):
    channel: Channel
    line: Line
    share: float  # of the strongest line of its multiplet
    is_first: bool  # of its multiplet


class LinesReport(RecordReport):
    command = json_list = "lines"
    title = "Line strengths"
    columns = (
        *("configuration", "term", "index", "J", "configuration2", "term2", "index2", "J2"),
        *("multipole", "integral", "coefficient", "value", "strength"),
    )

    def __init__(self, array: TransitionArray) -> None:
        super().__init__(array.request)
        self._array, self._has_j = array, array.coupling != "LS"
        self._pairs = array.pairs_of_terms(only_picked=True)
        self._plan = array.plan(self._pairs)
        self._rows: list[_Row] | None = None

    def prepare(self, run: Runner) -> None:
        if self._rows is None:
            [self._rows] = run(self._work_out, self._plan)

    def _work_out(self, _: object) -> Iterator[list[_Row]]:
        array, rows = self._array, []
        bras, kets = array.bases()
        groups = {
            basis: multiplets_in(basis, array.coupling_of(basis.parts[0].configuration))
            for basis in dict.fromkeys((bras, kets))
        }
        for channel in array.channels:
            exact = ExactLines(channel, bras, kets, self._pairs)
            for lines in exact.multiplets(groups[bras], groups[kets]):
                lines = lines if self._has_j else [exact.summed(lines)]
                strongest = max(abs(line.element[0]) / line.element[1] for line in lines)
                for position, line in enumerate(filter(self._is_wanted, lines)):
                    share = abs(line.element[0]) / line.element[1] / strongest
                    rows.append(_Row(channel, line, share, not position))
        yield rows

    def _is_wanted(self, line: Line) -> bool:
        array, ends = self._array, (line.bra, line.ket)
        return all(array.has(end.repeat) for end in ends) and any(
            array.is_picked(end.repeat, end.two_j) for end in ends
        )

    def rows(self, run: Runner = serial) -> list[_Row]:
        self.prepare(run)
        return self._rows or []

    def notes(self) -> list[str]:
        found = {row.channel.multipole for row in self.rows()}
        notes = [*super().notes(), *self._array.notes_on_missing(found)]
        if found - {"M1"}:
            notes.append(Remark("An electric strength is in units of its radial integral squared."))
        if "M1" in found:
            notes.append(Remark("An M1 strength is the squared reduced element of L + 2S."))
        return notes

    def subject_names(self, notation: Notation) -> list[str]:
        return [array_name(notation, *self._array.sides)]

    def records(self, run: Runner) -> Iterator[Record]:
        names = [str(side) for side in self._array.sides]
        for channel, line, _, _ in self.rows(run):
            root = root_of(line.element)
            yield (
                *(names[0], *self._cells(line.bra), names[1], *self._cells(line.ket)),
                *(channel.multipole, str(channel.integral or ""), root, root, float(root.square)),
            )

    def _cells(self, end: End) -> Record:
        part, index = end.repeat
        return part.symbol(self.convention), index, half(end.two_j) if self._has_j else None

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        self.check_printed_rows(len(self.rows(run)))
        channels, name = self._array.channels, array_name(notation, *self._array.sides)
        shown = []
        for channel, line, share, is_first in self.rows():
            kind = channel.multipole
            if channel.integral and [c.multipole for c in channels].count(kind) > 1:
                kind += f" ({channel.integral.where()})"
            cells = [notation.words(kind)]
            for end in line.bra, line.ket:
                cells.append(term_symbol(notation, *end.repeat, end.two_j if self._has_j else None))
            cells.append(notation.fraction(line.strength))
            if self._has_j:
                cells.append(notation.decimal(significant(100 * share)))
            shown.append(Row(name, cells, apart=is_first and self._has_j))
        headings = ["type", "from", "to", "strength"]
        if self._has_j:
            headings.append("% of strongest")
        return [table_view(notation, headings, shown)] if shown else []


@dataclass(frozen=True, kw_only=True)
class ExactStrengths(WithTerms):
    with_: Texts = option(
        (),
        "Another configuration, or with values several.",
        "CONFIG",
        usual="the lines within CONFIG",
    )
    multipole: Texts = option(
        (), "Only these lines.", "E1|E2|M1", usual="E1 if the parities differ, else M1 and E2"
    )
    coupling: str | None = option(
        None,
        "LS sums the lines of each multiplet.",
        among=("LSJ", "LS", *PAIR_COUPLINGS),
        usual="LSJ",
    )


@dataclass(frozen=True, kw_only=True)
class WithLines(WithCut, ExactStrengths, WithField):
    """What the table of lines and the drawn spectrum share."""

    temperature: float | None = option(None, "Populate the lower levels.", "KELVIN", kind="float")

    def line_problem(self, one_multipole: bool = False) -> "tuple[LineProblem, Cut, list[str]]":
        """With the levels that are wanted, and the symmetries that --term names."""
        from irredls.hamiltonian.cut import Cut
        from irredls.observables.line_problem import LineProblem

        T = self.temperature
        if T is not None and not (isinstance(T, Real) and 0 <= T < 1e30):
            raise InputError("--temperature must be a number of kelvin from 0 up")
        terms = texts("term", self.term)

        def without(symmetries: Mapping[str, str]) -> LineProblem:
            rest = [text for text in terms if text not in symmetries]
            array = TransitionArray(self.subject, self.with_, self.multipole, rest, self.coupling)
            if one_multipole:
                if self.multipole and array.multipoles[1:]:
                    raise InputError("a spectrum is of one multipole; give --multipole once")
                del array.multipoles[1:]
            return LineProblem(array, self.given, self.group)

        # Only the values tell whether --term may name a symmetry.
        labels = {text: label for text in terms if (label := read_symmetry(text, self.group))}
        problem = without(labels)
        if labels and not problem.has_field:
            problem = without(labels := {})
        cut = Cut.checked(self.max_energy, self.lowest, unit=problem.unit)
        return problem, cut, list(labels.values())


@dataclass(frozen=True, kw_only=True)
class Lines(WithLines):
    """E1, E2 and M1 lines: exact strengths, or with values rates.

    It serves free atoms, X-ray edges, neutrons and Zeeman patterns. For the optical intensities of
    a lanthanide in a crystal or a glass, use `irredls transitions`.
    """

    examples: ClassVar = [
        "Na --with 3p",
        '2p2 --with "2p 3s" --term 3P --format latex',
        '"2p5 3s" --with "2p5 3p" --coupling jK',
        '"O III" F2=83600 zeta=205 quadrupole=1.3',
        "Na --with 3p --radial hfr Bz=1",
    ]

    observed: FileNames = option((), "Measured levels, to replace calculated ones.", kind="file")
    observed_lines: Any = None  # the content of each, if that has been read already
    air: bool = option(False, "Give wavelengths from 200 to 2,000 nm in air.")

    def report(self) -> Report:
        if not (self.given.has_values or self.stevens):
            array = TransitionArray(
                self.subject, self.with_, self.multipole, self.term, self.coupling
            )
            refuse_without_values(self, ExactStrengths)
            if array.members[2:]:
                raise InputError(
                    "exact lines take one other configuration; give --with once, or values"
                )
            return LinesReport(array)
        from irredls.commands.line_rates import LineRatesReport, Wanted

        (problem, cut, symmetries), observed = self.line_problem(), None
        if tables := read_tables(self.observed, self.observed_lines, self.given):
            from irredls.values.observed import Observed

            if tables[1:]:
                raise InputError("lines takes one table of levels; give --observed once")
            observed = Observed(*tables[0], problem.array.members, weighted=False)
        return LineRatesReport(
            problem, Wanted(cut, symmetries, self.temperature, observed, self.air)
        )
