"""`energies --with` and no values: the exact matrices of several configurations."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, compress, count

from irredls.basis.basis import Basis
from irredls.basis.pairs import pair_basis
from irredls.basis.splittings import check_j
from irredls.commands.exact_matrices import MatrixOptions, formula_pieces
from irredls.commands.level_names import MixedNames
from irredls.hamiltonian.problem import check_matrix_size, joining_seconds
from irredls.operators.coulomb import coulomb_plan
from irredls.operators.matrices import Matrix, entries_of, in_pair_coupling, level_matrices
from irredls.operators.mixing import MEAN_ENERGY, integrals_between
from irredls.operators.table import (
    TENSOR_OF,
    parameters_of,
    ranks_of,
    reduced_between,
    reduced_matrices,
)
from irredls.operators.tensor import Parameter, Reduced, with_spin_spin
from irredls.output.names import names_of
from irredls.output.notation import Notation
from irredls.output.report import Record, RecordReport, table_view
from irredls.output.view import Row, View
from irredls.planning.selection import Repeat, is_among, repeats_of, whole
from irredls.planning.sizes import timed_plan
from irredls.planning.work import Runner
from irredls.syntax.reading import texts
from irredls.syntax.several import full_name
from irredls.values.assignment import has_effect, named_parameters
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.numbers import half
from irredls.vocabulary.tree import coupling_tree


class MixedMatricesReport(RecordReport):
    command, json_list, title = "energies", "elements", "Energies of interacting configurations"

    def __init__(self, job: MatrixOptions) -> None:
        self._job, self._pairs = job, job.subject.pair_coupling(job.coupling, job.term)
        self.with_j = job.coupling == "LSJ" or bool(self._pairs)
        first, others = job.joined(
            job.subject.read(job.term, self.with_j, pair_coupling=self._pairs)
        )
        self._members = [*first.configurations, *others]
        super().__init__(request := first._replace(configurations=self._members, picks=False))
        if self._pairs and texts("term", job.term):
            raise InputError(
                f"exact matrices in {self._pairs} coupling take --term or --with, not both"
            )
        self._picked = (
            {(p.configuration, p.term): p for p in request.parts()} if request.choices else None
        )
        self._named = named_parameters(
            self._members, job.parameters, texts("operator", job.operator)
        )
        self._asked = [parameter for meant in self._named.values() for parameter in meant]
        if not self.with_j and (mixing := [p for p in self._asked if ranks_of(p).spin]):
            raise InputError(f"{mixing[0].short_name} mixes the terms; pass --coupling LSJ")
        whole_request = request._replace(choices=())
        check_j(whole_request)
        check_matrix_size(whole_request)
        couples = [pair for pair in combinations(self._members, 2) if integrals_between(*pair)]
        seconds = sum(coulomb_plan(whole_request).seconds) + joining_seconds(request, couples)
        self._plan, self._names = timed_plan(request, [None], [seconds]), MixedNames(self._members)
        self._full_names = Memo(partial(full_name, members=self._members))
        states = ("J", "term", "index", "term2") if self.with_j else ("term", "index")
        self.columns = (
            "configuration",
            *states,
            "index2",
            "integral",
            "coefficient",
            "value",
            "configuration2",
        )

    def notes(self) -> list[str]:
        idle = [f"No effect here: {name}." for name, meant in self._named.items() if not meant]
        return [
            *super().notes(),
            *idle,
            Remark("Each operator is taken less its mean, which is in Eav."),
        ]

    def subject_names(self, notation: Notation) -> list[str]:
        return [names_of(notation, self._members)]

    def _parameters(self, member: Configuration) -> Iterator[Parameter]:
        yield MEAN_ENERGY
        for parameter in parameters_of(member, self._job.parameters):
            is_wanted = parameter in self._asked or not TENSOR_OF[parameter.letter].is_optional
            if (
                is_wanted
                and has_effect(member, parameter)
                and (self.with_j or not ranks_of(parameter).spin)
            ):
                yield from with_spin_spin(parameter) if self._job.spin_spin else [parameter]

    def _reduced(self, members: Sequence[Configuration]) -> Iterator[Reduced]:
        """Among the multiplets of all these configurations, in turn."""
        bases, firsts, size = {}, {}, 0
        for member in members:
            bases[member] = basis = Basis(whole(member), self.convention)
            firsts[member], size = size, size + len(repeats_of(basis.parts))
            for i, j, parameter, square in reduced_matrices(
                basis, basis.parts, self._parameters(member), True
            ):
                yield (
                    firsts[member] + i,
                    firsts[member] + j,
                    parameter._replace(at=(member,)),
                    square,
                )
        for bra, ket in combinations(members, 2):
            for integral in integrals_between(bra, ket):
                for i, j, square in reduced_between(integral, bases[bra], bases[ket]):
                    yield firsts[bra] + i, firsts[ket] + j, integral, square

    def _of_parity(self, members: Sequence[Configuration]) -> Iterator[Matrix]:
        parts, reduced = [part for m in members for part in whole(m)], list(self._reduced(members))
        if self.with_j:
            paired = [m for m in members if coupling_tree(m).branches] if self._pairs else []
            bases = {m: pair_basis(m, self._pairs or "") for m in paired}
            for matrix in level_matrices(parts, reduced):
                yield in_pair_coupling(matrix, bases, lambda _: True) if bases else matrix
            return
        repeats = repeats_of(parts)
        for term in dict.fromkeys(part.term for part in parts):
            places = (place for place, repeat in enumerate(repeats) if repeat.part.term == term)
            row = {place: number for number, place in enumerate(places)}
            elements = ((row[i], row[j], key, square) for i, j, key, square in reduced if i in row)
            yield Matrix(None, [repeats[place] for place in row], entries_of(len(row), elements))

    def _is_picked(self, state: Repeat, two_j: int | None) -> bool:
        return self._picked is None or is_among(self._picked, state, two_j)

    def _matrices(self, _: object) -> Iterator[Matrix]:
        for parity in dict.fromkeys(member.parity for member in self._members):
            for matrix in self._of_parity([m for m in self._members if m.parity == parity]):
                kept = [self._is_picked(state, matrix.two_j) for state in matrix.states]
                row = {old: new for new, old in enumerate(compress(count(), kept))}
                entries = [(row[i], row[j], f) for i, j, f in matrix.entries if kept[i] and kept[j]]
                if entries:
                    yield Matrix(matrix.two_j, list(compress(matrix.states, kept)), entries)

    def matrices(self, run: Runner) -> Iterator[Matrix]:
        return run(self._matrices, self._plan)

    def spelled(self, parameter: Parameter) -> str:
        return self._full_names[parameter]

    def records(self, run: Runner) -> Iterator[Record]:
        for two_j, states, entries in self.matrices(run):
            names = [(part.symbol(self.convention), number) for part, number in states]
            for i, j, formula in entries:
                bra, ket = (str(states[at].part.configuration) for at in (i, j))
                head = (
                    bra,
                    *([] if two_j is None else [half(two_j)]),
                    *names[i],
                    *names[j][two_j is None :],
                )
                for parameter, root in formula:
                    yield *head, self.spelled(parameter), root, root, ket

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        [name], rows = self.subject_names(notation), []
        for two_j, states, entries in self.matrices(run):
            symbols = [self._names.component(notation, state, two_j) for state in states]
            for place, (i, j, formula) in enumerate(entries):
                cell = symbols[i] if i == j else f"{symbols[i]},{notation.space}{symbols[j]}"
                subject = notation.element(symbols[i], "H", symbols[j])
                rows.append(
                    Row(
                        name,
                        [cell],
                        formula_pieces(notation, formula, True),
                        subject=subject,
                        apart=not place,
                    )
                )
        return [table_view(notation, ("level" if self.with_j else "term", "energy"), rows)]
