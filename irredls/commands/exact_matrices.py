"""`energies` with no values: the exact matrix of each term or J."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, groupby
from typing import NamedTuple

from irredls.basis.basis import Basis
from irredls.basis.coupling import term_labels
from irredls.basis.pairs import chosen_levels
from irredls.basis.splittings import check_j
from irredls.commands.options import option
from irredls.commands.spectrum import WithZero
from irredls.commands.value_options import WithFamily
from irredls.couplings.scheme import term_symbol
from irredls.hamiltonian.problem import check_matrix_size, coulomb_notes
from irredls.operators.coulomb import coulomb_plan, interacting
from irredls.operators.matrices import (
    Formula,
    Matrix,
    in_pair_coupling,
    level_matrices,
    term_matrix,
)
from irredls.operators.table import TENSOR_OF, parameters_of, ranks_of, reduced_matrices
from irredls.operators.tensor import Parameter, Reduced, with_spin_spin
from irredls.output.data import cells_of, csv_lines
from irredls.output.notation import Notation
from irredls.output.report import Record, RecordReport, table_view
from irredls.output.view import MatrixPlace, Row, View
from irredls.planning import limits
from irredls.planning.selection import Part
from irredls.planning.work import Item, Plan, Runner
from irredls.syntax.reading import Texts, texts
from irredls.values.assignment import named_parameters
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half


def formula_pieces(notation: Notation, formula: Formula, with_subshells: bool) -> list[str]:
    def name(parameter: Parameter) -> str:
        if parameter.letter == "Eav":
            return "E" + notation.lowered(notation.upright("av"))
        text = notation.greek(parameter.letter) if parameter.letter[1:] else parameter.letter
        if parameter.k is not None:
            text += (notation.lowered if parameter.reduced else notation.raised)(str(parameter.k))
        subshells = parameter.where(notation.upright, notation.space)
        return f"{text}({subshells})" if with_subshells else text

    summands = (
        (root.sign < 0, notation.magnitude(root), name(parameter)) for parameter, root in formula
    )
    return notation.summands(summands, " ") or ["0"]


class _Terms(NamedTuple):
    configuration: Configuration
    scalars: dict[Part, list[Reduced]]

    def seconds(self) -> float:
        """For the matrices of all J."""
        sizes: Counter[int] = Counter()
        for part in self.scalars:
            sizes.update(dict.fromkeys(part.chosen_levels(), part.chosen_count))
        return sum(1e-4 * size + 6e-6 * size**2 for size in sizes.values())


class EnergiesReport(RecordReport):
    command = "energies"
    json_list = "elements"

    def __init__(self, job: "MatrixOptions") -> None:
        subject, parameters, term, coupling = job.subject, job.parameters, job.term, job.coupling
        pair_coupling = subject.pair_coupling(coupling, term)
        self.with_j = coupling == "LSJ" or bool(pair_coupling)
        self._family, self._from_average = parameters, bool(job.zero)
        self._spin_spin = job.spin_spin
        if pair_coupling:
            request = subject.read_pairs(term, pair_coupling)
        else:
            request = subject.read(term, self.with_j)
        super().__init__(request)
        self._pairs = chosen_levels(request) if pair_coupling else None
        named = named_parameters(
            request.configurations, parameters, texts("operator", job.operator)
        )
        asked = [parameter for meant in named.values() for parameter in meant]
        self._zero = [name for name, meant in named.items() if not meant]
        if not self.with_j and (
            mixing := [parameter for parameter in asked if ranks_of(parameter).spin]
        ):
            raise InputError(f"{mixing[0].short_name} mixes the terms; pass --coupling LSJ")
        self._parameters = {
            configuration: [
                part
                for p in parameters_of(configuration, parameters)
                if p in asked or not TENSOR_OF[p.letter].is_optional
                for part in (with_spin_spin(p) if job.spin_spin else [p])
            ]
            for configuration in request.configurations
        }
        if self.with_j:
            check_j(request)
        self._plan = coulomb_plan(request)
        if self.with_j and not request.choices:
            check_matrix_size(request)
        if self._pairs:  # Each element is a sum over many LS ones.
            squares = sum(
                count**2 for count in Counter(level.two_j for level in self._pairs[1]).values()
            )
            request.check(
                squares // 1000,
                limits.MAX_SECONDS,
                limits.SECONDS,
                "pick terms with --term, or pass --force",
            )
        self._basis = Basis(self._plan.blocks, self.convention)
        self.title = "Coulomb and spin-orbit energies" if self.with_j else "Coulomb energies"
        states = ("J", "term", "index", "term2") if self.with_j else ("term", "index")
        self.columns = ("configuration", *states, "index2", "integral", "coefficient", "value")

    def notes(self) -> list[str]:
        notes = super().notes() + coulomb_notes(self.request, self._family, self._from_average)
        if self._zero:
            notes.append(f"No effect here: {', '.join(self._zero)}.")
        used = [parameter for parameters in self._parameters.values() for parameter in parameters]
        if self._spin_spin and not any(parameter.spin_spin for parameter in used):
            notes.append("Spin-spin has no effect without --operator M0, M2 or M4.")
        if self._family != "slater" and not any(parameter.letter in "ABCEFG" for parameter in used):
            notes.append("--parameters has no effect: there is no Coulomb integral here.")
        return notes

    def _reduced(self, parts: Sequence[Part], scalar: bool) -> Iterator[Reduced]:
        parameters = self._parameters[parts[0].configuration]
        wanted = [parameter for parameter in parameters if any(ranks_of(parameter)) != scalar]
        return reduced_matrices(self._basis, parts, wanted, self._from_average)

    def each(self, run: Runner, describe: Callable[[Matrix], Iterable[Item]]) -> Iterator[Item]:
        """Under LSJ the terms' own matrices come first, and then each configuration's J in turn."""
        if not self.with_j:
            return run(partial(self._of_term, describe), self._plan)
        found = groupby(run(self._scalars, self._plan), lambda pair: pair[0].configuration)
        blocks = [
            _Terms(configuration, dict(of_configuration))
            for configuration, of_configuration in found
        ]
        return run(
            partial(self._of_levels, describe), Plan(blocks, [block.seconds() for block in blocks])
        )

    def _of_term(self, describe: Callable[[Matrix], Iterable[Item]], part: Part) -> Iterable[Item]:
        return describe(term_matrix(part, self._reduced([part], scalar=True)))

    def _scalars(self, part: Part) -> Iterator[tuple[Part, list[Reduced]]]:
        yield part, list(self._reduced([part], scalar=True))

    def _of_levels(
        self, describe: Callable[[Matrix], Iterable[Item]], terms: _Terms
    ) -> Iterable[Item]:
        reduced, start, parts = list[Reduced](), 0, list(terms.scalars)
        for part, elements in terms.scalars.items():
            reduced += [
                (start + i, start + j, parameter, square) for i, j, parameter, square in elements
            ]
            start += part.chosen_count
        reduced += self._reduced(parts, scalar=False)
        matrices: Iterable[Matrix] = level_matrices(parts, reduced)
        if self._pairs:
            basis, chosen = self._pairs[0], set(self._pairs[1])
            matrices = (
                in_pair_coupling(matrix, {basis.configuration: basis}, chosen.__contains__)
                for matrix in matrices
            )
        return chain.from_iterable(describe(matrix) for matrix in matrices if matrix.states)

    def records(self, run: Runner) -> Iterator[Record]:
        return self.each(run, self._records)

    def csv_rows(self, run: Runner) -> Iterator[str]:
        return self.each(run, self._csv)

    def _csv(self, matrix: Matrix) -> Iterator[str]:
        return csv_lines(cells_of(self.columns, self._records(matrix)))

    def _records(self, matrix: Matrix) -> Iterator[Record]:
        two_j, states, entries = matrix
        head: Record = str(states[0].part.configuration), *([] if two_j is None else [half(two_j)])
        names = [(part.symbol(self.convention), number) for part, number in states]
        for i, j, formula in entries:
            for parameter, root in formula:
                yield *head, *names[i], *names[j][two_j is None :], str(parameter), root, root

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        headings = ("level", "energy") if self.with_j else ("sym", "Coulomb energy")
        return [table_view(notation, headings, self.each(run, partial(self._rows, notation)))]

    def _rows(self, notation: Notation, matrix: Matrix) -> Iterator[Row]:
        two_j, states, entries = matrix
        part = states[0].part
        name = notation.configuration(part.configuration)
        symbols = [term_symbol(notation, *state, two_j) for state in states]
        is_labelled = two_j is None and part.repeats > 1
        labels = dict(term_labels(part.tree, part.term, self.convention)) if is_labelled else {}
        with_subshells = len(interacting(part.configuration)) > 1
        block = (
            term_symbol(notation, part)
            if two_j is None
            else f"J = {notation.fraction(half(two_j))}"
        )
        for i, j, formula in entries:
            pieces = formula_pieces(notation, formula, with_subshells)
            if i == j:
                pieces += notation.labels_aside(labels.get(states[i].number))
            yield Row(
                configuration=name,
                cells=[symbols[i] if i == j else f"{symbols[i]},{notation.space}{symbols[j]}"],
                pieces=pieces,
                subject=notation.element(symbols[i], "H", symbols[j]),
                apart=self.with_j and i == j == 0,
                entry=MatrixPlace(f"H({block})", symbols, i, j),
            )


@dataclass(frozen=True, kw_only=True)
class MatrixOptions(WithZero, WithFamily):
    operator: Texts = option((), "Add an exact matrix, as of T2 or M0.", "NAME")
