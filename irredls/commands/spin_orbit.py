"""`energies --coupling LSJ`: the exact matrix of Coulomb and spin–orbit energy for each J."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, groupby
from typing import NamedTuple

from irredls.commands.energies import Matrix, coulomb_notes, formula_pieces
from irredls.commands.schemes.scheme import term_symbol
from irredls.engine.wigner import root_of
from irredls.operators.coulomb import Element, Formula, Hamiltonian, coulomb_plan, elements
from irredls.operators.spin_orbit import Repeat, level_factor, reduced_spin_orbit, repeats_of
from irredls.output.data import cells_of, csv_lines
from irredls.output.notation import Notation
from irredls.output.report import Record, RecordReport, table_view
from irredls.output.view import Row, View
from irredls.planning import limits
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.planning.work import Item, Plan, Runner, serial
from irredls.states.basis import Basis
from irredls.states.levels import level_counts
from irredls.states.splittings import check_j
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import half

# 2J, its levels, and the row, column and formula of the diagonal and what is not zero above it.
_Block = tuple[int, list[Repeat], list[tuple[int, int, Formula]]]


class _Terms(NamedTuple):
    configuration: Configuration
    coulomb: dict[Part, list[Element]]


def _seconds(parts: Iterable[Part]) -> float:
    """For the matrices of all J, once the Coulomb elements are known."""
    sizes: Counter[int] = Counter()
    for part in parts:
        sizes.update(dict.fromkeys(part.chosen_levels(), part.chosen_count))
    return sum(1e-4 * size + 6e-6 * size**2 for size in sizes.values())


def check_matrix_size(request: Request) -> None:
    largest = max(max(level_counts(each).values()) for each in request.configurations)
    request.check(largest, limits.MAX_MATRIX, "levels of one J")


def _coulomb(
    basis: Basis, hamiltonian: Hamiltonian, part: Part
) -> Iterator[tuple[Part, list[Element]]]:
    yield part, list(elements(basis, part, hamiltonian))


class SpinOrbitReport(RecordReport):
    command = "energies"
    title = "Coulomb and spin-orbit energies"
    json_list = "elements"
    columns = (
        *("configuration", "J", "term", "index", "term2", "index2"),
        *("integral", "coefficient", "value"),
    )

    def __init__(self, request: Request, hamiltonian: Hamiltonian) -> None:
        super().__init__(request)
        self._hamiltonian = hamiltonian
        check_j(request)
        self._plan = coulomb_plan(request, hamiltonian.parameter_set)
        if not request.choices:
            check_matrix_size(request)

    def notes(self) -> list[str]:
        return super().notes() + coulomb_notes(self.request, self._hamiltonian)

    def _each(self, run: Runner, describe: Callable[[_Block], Iterable[Item]]) -> Iterator[Item]:
        """The terms' Coulomb matrices come first, and then each configuration's J in turn."""
        work = partial(_coulomb, Basis(self._plan.blocks, self.convention), self._hamiltonian)
        found = groupby(run(work, self._plan), lambda each: each[0].configuration)
        blocks = [_Terms(configuration, dict(own)) for configuration, own in found]
        plan = Plan(blocks, [_seconds(block.coulomb) for block in blocks])
        return run(partial(self._described, describe), plan)

    def _described(
        self, describe: Callable[[_Block], Iterable[Item]], terms: _Terms
    ) -> Iterator[Item]:
        return chain.from_iterable(map(describe, self._blocks_of(terms.coulomb)))

    def _blocks_of(self, coulomb: dict[Part, list[Element]]) -> Iterator[_Block]:
        repeats = repeats_of(list(coulomb))
        place = {repeat: i for i, repeat in enumerate(repeats)}
        reduced = list(reduced_spin_orbit(repeats, self.convention))
        formulas = {
            (place[Repeat(part, each.repeat)], place[Repeat(part, each.repeat2)]): each.formula
            for part, own in coulomb.items()
            for each in own
        }
        chosen = [set(part.chosen_levels(number)) for part, number in repeats]
        for two_j in sorted(set().union(*chosen)):
            row = {i: n for n, i in enumerate(i for i, own in enumerate(chosen) if two_j in own)}
            matrix: dict[tuple[int, int], Formula] = defaultdict(list)
            for (i, j), formula in formulas.items():
                if i in row and j in row:
                    matrix[row[i], row[j]] += formula
            for i, j, zeta, (p, q) in reduced:
                if i in row and j in row:
                    above, below = level_factor(repeats[i].part.term, repeats[j].part.term, two_j)
                    if above:
                        matrix[row[i], row[j]].append((zeta, root_of((p * above, q * below))))
            yield two_j, [repeats[i] for i in row], [(*key, matrix[key]) for key in sorted(matrix)]

    def matrices(self) -> Iterator[Matrix]:
        return self._each(serial, lambda block: [(half(block[0]), len(block[1]), block[2])])

    def records(self, run: Runner) -> Iterator[Record]:
        return self._each(run, self._records)

    def csv_rows(self, run: Runner) -> Iterator[str]:
        return self._each(run, self._csv)

    def _csv(self, block: _Block) -> Iterator[str]:
        return csv_lines(cells_of(self.columns, self._records(block)))

    def _records(self, block: _Block) -> Iterator[Record]:
        two_j, levels, entries = block
        head = str(levels[0].part.configuration), half(two_j)
        names = [(part.term.symbol(self.convention), number) for part, number in levels]
        for i, j, formula in entries:
            for parameter, root in formula:
                yield *head, *names[i], *names[j], str(parameter), root, root

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        rows = self._each(run, partial(_rows, notation))
        return [table_view(notation, ("level", "energy"), rows)]


def _rows(notation: Notation, block: _Block) -> Iterator[Row]:
    two_j, levels, entries = block
    configuration = levels[0].part.configuration
    name = notation.configuration(configuration)
    symbols = [term_symbol(notation, part, number, two_j) for part, number in levels]
    for i, j, formula in entries:
        yield Row(
            configuration=name,
            cells=[symbols[i] if i == j else f"{symbols[i]},{notation.space}{symbols[j]}"],
            pieces=formula_pieces(notation, configuration, formula),
            subject=notation.element(symbols[i], "H", symbols[j]),
            apart=i == j == 0,
        )
