"""Check a whole table: each state, the states against each other, and completeness."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache

from flint import fmpq_mat

from irredls.engine.counting import counts_of
from irredls.parsing.configuration import parse_configuration
from irredls.physics import limits
from irredls.verify.labels import check_labels
from irredls.verify.operators import (
    Amplitudes,
    Momentum,
    act,
    doubled_projection,
    is_parallel,
    ladder,
    weight,
)
from irredls.verify.reading import PROJECTIONS, SavedRow
from irredls.verify.state import (
    Key,
    amplitudes,
    check_eigenvalues,
    conventions_naming,
    key_of,
    require,
)
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import CheckError, InputError, TooLargeError, quoted
from irredls.vocabulary.numbers import digits
from irredls.vocabulary.term import LETTERS, Term


def check_table(rows: Iterable[SavedRow], force: bool = False) -> list[str]:
    """One line for each configuration, or a `CheckError` for the first state that fails."""

    @cache
    def configuration_of(text: str) -> Configuration:
        configuration = parse_configuration(text)
        if not force:
            limits.check_counting([configuration])
            limits.check_electrons(configuration)
        return configuration

    tables: dict[Configuration, dict[Key, list[SavedRow]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        try:
            key = key_of(row, configuration_of(row.configuration))
        except TooLargeError:
            raise
        except InputError as error:
            unread = f"{row.where}: {quoted(row.configuration)} is not a configuration"
            raise CheckError(f"{unread}: {error}") from None
        except CheckError as error:
            raise CheckError(f"{_name(row)} fails: {row.where}: {error}") from None
        tables[key.configuration][key].append(row)
    if not tables:
        raise InputError("the file holds no state")
    return [_ConfigurationCheck(saved).run() for saved in tables.values()]


def _name(row: SavedRow) -> str:
    first, second = PROJECTIONS[row.lsj]
    cells = (cell[:60] for cell in (row.configuration, row.term, row.repeat, row.first, row.second))
    return "{} {}({}) {first}={} {second}={}".format(*cells, first=first, second=second)


class _ConfigurationCheck:
    def __init__(self, saved: dict[Key, list[SavedRow]]) -> None:
        self._saved = saved
        first = next(iter(saved))
        self._configuration = first.configuration
        self._lsj = saved[first][0].lsj
        self._conventions = set(LETTERS)
        self._states: dict[Key, Amplitudes] = {}
        # For each multiplet: its labels, their rank, and its highest-weight state.
        self._labels: dict[tuple[Term, int], str] = {}
        self._ranks: dict[Term, dict[int, tuple[int, ...]]] = defaultdict(dict)
        self._origins: dict[tuple[Term, int], Amplitudes] = {}

    def run(self) -> str:
        for key, rows in self._saved.items():
            with self._blaming(key):
                self._check_cells(key, rows)
                self._states[key] = amplitudes(rows, self._configuration.active)
                check_eigenvalues(key, self._states[key], self._lsj)
        self._check_orthogonality()
        for key in self._saved:
            with self._blaming(key):
                self._check_membership(key)
        count = "1 state is" if len(self._states) == 1 else f"{len(self._states)} states are"
        return f"{self._configuration}: {count} right; {self._coverage()}"

    @contextmanager
    def _blaming(self, key: Key) -> Iterator[None]:
        try:
            yield
        except CheckError as error:
            raise CheckError(f"{_name(self._saved[key][0])} fails: {error}") from None

    def _check_cells(self, key: Key, rows: list[SavedRow]) -> None:
        labels = self._labels.setdefault((key.term, key.repeat), rows[0].labels)
        parity = self._configuration.parity
        for row in rows:
            self._conventions &= conventions_naming(row.term, key.term)
            if not self._conventions:
                raise CheckError(
                    f"{row.where}: {quoted(row.term)} is not the symbol of L = {row.L}, S = {row.S}"
                )
            if row.parity.lower() != parity:
                raise CheckError(f"{row.where}: the parity is {parity}, not {quoted(row.parity)}")
            require(
                row.labels == labels,
                f"{row.where}: the labels differ from those of the rows before",
            )
        repeats = counts_of(self._configuration).repeats(key.term)
        require(repeats > 0, "the configuration has no such term")
        require(1 <= key.repeat <= repeats, f"the index of this term runs from 1 to {repeats}")

    def _check_orthogonality(self) -> None:
        """States that differ in an eigenvalue are orthogonal already."""
        groups = defaultdict(list)
        for key in self._states:
            groups[key.term, key.doubled].append(key)
        for keys in groups.values():
            states = [self._states[key] for key in keys]
            kets = list({ket: None for state in states for ket in state})
            plain = fmpq_mat([[state.get(ket, 0) for ket in kets] for state in states])
            weighted = fmpq_mat(
                [[state.get(ket, 0) * weight(ket) for state in states] for ket in kets]
            )
            overlaps = plain * weighted
            for i, key in enumerate(keys):
                with self._blaming(key):
                    for j in range(i):
                        require(
                            overlaps[i, j] == 0, f"it is not orthogonal to index {keys[j].repeat}"
                        )

    def _check_membership(self, key: Key) -> None:
        """That the state belongs to the multiplet of its index, with the right phase."""
        state, (first, second) = self._states[key], key.doubled
        steps: dict[Momentum, tuple[int, int]] = (
            {"J": (first, second + 2)}
            if self._lsj
            else {"L": (first + 2, second), "S": (first, second + 2)}
        )
        for momentum, doubled in steps.items():
            if above := self._states.get(key._replace(doubled=doubled)):
                lowered = act(ladder(momentum, -1), above)
                require(is_parallel(lowered, state), f"it is not {momentum}- of the state above it")
                return
        origin = self._origin(key)
        multiplet = key.term, key.repeat
        if multiplet in self._origins:
            require(
                is_parallel(origin, self._origins[multiplet]),
                "it is not in step with the other states of its index",
            )
            return
        self._origins[multiplet] = origin
        rank = self._label_rank(key, origin)
        for repeat, other in self._ranks[key.term].items():
            in_order = (
                not rank or not other or rank == other or (rank < other) == (key.repeat < repeat)
            )
            require(in_order, f"its labels are out of order with those of index {repeat}")
        self._ranks[key.term][key.repeat] = rank

    def _origin(self, key: Key) -> Amplitudes:
        """The state with M_L = L and M_S = S from which this one comes, up to a positive factor."""
        state = self._states[key]
        if self._lsj:
            while raised := act(ladder("J", +1), state):
                state = raised
            state = {
                ket: x for ket, x in state.items() if doubled_projection("L", ket) == 2 * key.term.L
            }
        for operator in ladder("L", +1), ladder("S", +1):
            while raised := act(operator, state):
                state = raised
        return state

    def _label_rank(self, key: Key, origin: Amplitudes) -> tuple[int, ...]:
        """Until a letter tells the conventions apart, labels may be right in either."""
        labels, failure = self._labels[key.term, key.repeat], CheckError()
        for convention in sorted(self._conventions):
            try:
                return check_labels(key, labels, origin, convention)
            except CheckError as error:
                failure = error
        raise failure

    def _coverage(self) -> str:
        """Orthonormal states are complete if they, or their multiplets, fill the dimension."""
        dimension = counts_of(self._configuration).dimension
        if len(self._states) == dimension:
            return "complete: the whole basis"
        if self._lsj:
            tops = [key.doubled[0] + 1 for key in self._states if key.doubled[0] == key.doubled[1]]
        else:
            tops = [
                k.term.dimension for k in self._states if k.doubled == (2 * k.term.L, k.term.two_s)
            ]
        if len(tops) < len(self._states):
            return f"partial: {len(self._states)} of {digits(dimension)} basis states"
        if sum(tops) == dimension:
            return f"complete: their multiplets span all {digits(dimension)} dimensions"
        return f"partial: their multiplets span {sum(tops)} of {digits(dimension)} dimensions"
