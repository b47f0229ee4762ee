"""Check the saved states of one term: each alone, against each other, and against their labels."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice, pairwise
from typing import NamedTuple

from flint import fmpz_mat

from irredls.checking.cells import amplitudes, named_kets, require
from irredls.checking.labels import check_genealogy, check_labels, labels_by_index, sign_in
from irredls.checking.operators import Amplitudes, Momentum, act, fock_of, relative_sign
from irredls.checking.real import real_kets
from irredls.checking.spool import Rows
from irredls.engine.genealogy import genealogies
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import CheckError, quoted
from irredls.vocabulary.labels import Genealogy, labels_text
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.term import Convention, TermSymbol
from irredls.vocabulary.tree import Node


class SavedState(NamedTuple):
    name: str
    labels: str
    rows: list[Rows]
    irrep: str | None = None  # if its orbitals are real
    pair: PairLabel | None = None  # if it is in pair coupling


# The index, and the doubled ML and MS, or J and MJ.
Key = tuple[int, tuple[int, int]]


class SavedTerm(NamedTuple):
    configuration: Configuration
    tree: Node
    term: TermSymbol
    with_j: bool
    states: dict[Key, SavedState]
    letters: Sequence[Convention] = ()  # the conventions that fit the table's symbols
    convention: Convention | None = None  # the one whose signs and basis are to be checked


def check_term(saved: SavedTerm) -> Iterator[bool]:
    """Raise `CheckError`, or yield whether the convention's choice of basis was checked."""
    yield _TermCheck(saved).run()


class _TermCheck:
    def __init__(self, saved: SavedTerm) -> None:
        self._saved = saved
        self._fock = fock_of(saved.tree.subshells)
        self._states: dict[Key, Amplitudes] = {}
        # For each index: a state of it, and the highest-weight state from which that comes.
        self._origins: dict[int, tuple[Key, Amplitudes]] = {}

    def run(self) -> bool:
        for key, state in self._saved.states.items():
            with self._blaming(key):
                self._states[key] = self._read(key, state)
                self._check_eigenvalues(key)
        for key in self._states:
            with self._blaming(key):
                self._check_membership(key)
        self._check_orthogonality()
        is_coupled = self._saved.tree.branches or self._fock.relativistic
        return self._check_genealogies() if is_coupled else self._check_subshell()

    def _read(self, key: Key, saved: SavedState) -> Amplitudes:
        rows = [row for rows in saved.rows for row in rows.read()]
        if saved.irrep is None:
            return amplitudes(rows, named_kets(self._fock), self._fock.weight)
        real = real_kets(self._fock)
        state = amplitudes(rows, real.named, real.weight)
        irreps = {name.lower() for name in real.irreps(state)}
        require(irreps == {saved.irrep.lower()}, f"its irrep is not {quoted(saved.irrep)}")
        return real.complex_state(state, self._saved.term.L, key[1][0] // 2)

    @contextmanager
    def _blaming(self, key: Key) -> Iterator[None]:
        try:
            yield
        except CheckError as error:
            raise CheckError(f"{self._saved.states[key].name} fails: {error}") from None

    def _check_eigenvalues(self, key: Key) -> None:
        (first, second), state, fock = key[1], self._states[key], self._fock
        totals = fock.momenta(self._saved.term)
        projections: dict[Momentum, int] = {"L": first, "S": second}
        if self._saved.with_j:
            totals["J"], projections = first, {"J": second}
        for momentum, doubled in projections.items():
            found = set(map(fock.projection(momentum).__getitem__, state))
            require(found == {doubled}, f"not every determinant has M{momentum} = {half(doubled)}")
        for momentum, total in totals.items():
            require(
                fock.has_momentum(state, momentum, total),
                f"it is not an eigenstate of {momentum}^2 with {momentum} = {half(total)}",
            )

    def _check_membership(self, key: Key) -> None:
        """That the state belongs to the multiplet of its index, with the right phase."""
        state, (repeat, (first, second)) = self._states[key], key
        steps: dict[Momentum, tuple[int, int]] = {
            "L": (first + 2, second),
            "S": (first, second + 2),
        }
        if self._saved.with_j:
            steps = {"J": (first, second + 2)}
        for momentum, doubled in steps.items():
            if above := self._states.get((repeat, doubled)):
                lowered = act(self._fock.ladder(momentum, -1), above)
                agrees = relative_sign(lowered, state) > 0
                require(agrees, f"it is not {momentum}- of the state above it")
                return
        origin = self._origin(state)
        first_key, other = self._origins.setdefault(repeat, (key, origin))
        require(
            first_key == key or relative_sign(origin, other) > 0,
            "it is not in step with the other states of its index",
        )

    def _origin(self, state: Amplitudes) -> Amplitudes:
        """The highest-weight state from which this one comes, up to a positive factor."""
        fock = self._fock
        if self._saved.with_j:
            state = fock.raised(state, "J")
            if fock.relativistic:
                return state
            two_ml = fock.projection("L")
            state = {
                ket: amplitude
                for ket, amplitude in state.items()
                if two_ml[ket] == 2 * self._saved.term.L
            }
        return fock.raised(fock.raised(state, "L"), "S")

    def _check_orthogonality(self) -> None:
        """Multiplets are orthogonal if their highest-weight states are."""
        keys, states = zip(*self._origins.values(), strict=True)
        kets, weight = list({ket: None for state in states for ket in state}), self._fock.weight
        plain = fmpz_mat([[state.get(ket, 0) for ket in kets] for state in states])
        weighted = fmpz_mat([[state.get(ket, 0) * weight[ket] for ket in kets] for state in states])
        overlaps = plain * weighted.transpose()
        for i, key in enumerate(keys):
            if (j := next((j for j in range(i) if overlaps[i, j]), None)) is not None:
                with self._blaming(key):
                    raise CheckError(f"it is not orthogonal to index {keys[j][0]}")

    def _require_sign(self, sign: int) -> None:
        convention = self._saved.convention
        require(sign > 0 or not convention, f"its sign is not that of the {convention} convention")

    def _check_subshell(self) -> bool:
        saved, convention = self._saved, self._saved.convention
        [subshell], unchecked = saved.tree.subshells, set()
        for repeat, (key, state) in self._origins.items():
            index, labels = saved.tree.repeat or repeat, saved.states[key].labels
            with self._blaming(key):
                require(not labels or convention != "paper", "the paper convention has no labels")
                if labels or convention not in (None, "paper"):
                    check_labels(subshell, saved.term, index, labels, state)
                if convention:
                    sign, checked = sign_in(convention, subshell, saved.term, index, state)
                    self._require_sign(sign)
                    unchecked |= set() if checked else {index}
        if unchecked and convention == "standard" and not saved.tree.repeat:
            unchecked -= self._check_whole_ties()
        return not unchecked

    def _check_whole_ties(self) -> set[int]:
        """Orthogonal states that fill a space obey the tie-break if each starts after the last."""
        tied, checked = defaultdict(list), set()
        [subshell] = self._saved.tree.subshells
        for repeat, labels in enumerate(labels_by_index(subshell, self._saved.term), start=1):
            tied[labels].append(repeat)
        for repeats in (group for group in tied.values() if self._origins.keys() >= set(group)):
            for (_, earlier), (key, later) in pairwise(map(self._origins.__getitem__, repeats)):
                with self._blaming(key):
                    require(max(earlier) > max(later), "the standard tie-break picks another state")
            checked.update(repeats)
        return checked

    def _check_genealogies(self) -> bool:
        saved, all_checked = self._saved, True
        listed = islice(genealogies(saved.tree, saved.term), max(self._origins))
        for repeat, genealogy in enumerate(listed, start=1):
            if repeat in self._origins:
                key, state = self._origins[repeat]
                with self._blaming(key):
                    self._check_text(genealogy, saved.states[key].labels)
                    sign, checked = check_genealogy(self._fock, genealogy, state, saved.convention)
                    self._require_sign(sign)
                    all_checked &= checked
        return all_checked

    def _check_text(self, genealogy: Genealogy, text: str) -> None:
        expected = [labels_text(genealogy, convention) for convention in self._saved.letters]
        require(
            text.lower().replace(" ", "")
            in [expected_state.lower().replace(" ", "") for expected_state in expected],
            f"its index has the parents {expected[0]}, not {quoted(text)}",
        )
