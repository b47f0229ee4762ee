"""Check a whole file: sort its rows into terms, have each checked, and judge its completeness."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import IO, cast

from irredls.checking.cells import conventions_naming, doubled, require
from irredls.checking.pairs import check_levels, label_of
from irredls.checking.reading import LAYOUTS, Head, read_states
from irredls.checking.spool import Rows, spooling
from irredls.checking.term import SavedState, SavedTerm, check_term
from irredls.engine.counting import counts_of, node_counts
from irredls.planning import limits
from irredls.planning.work import Plan, Runner, serial
from irredls.syntax.configuration import parse_configuration
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import CheckError, InputError, TooLargeError, quoted
from irredls.vocabulary.numbers import digits
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.term import LETTERS, Convention, TermSymbol
from irredls.vocabulary.tree import Node, coupling_tree

_BYTES_PER_SECOND = 15e6


@dataclass(frozen=True)
class Verdict:
    """What was proved of one configuration's states."""

    configuration: str
    coupling: str
    states: int
    complete: bool
    coverage: str
    unchecked: str  # empty if nothing is

    def __str__(self) -> str:
        count = "1 state is" if self.states == 1 else f"{self.states} states are"
        coverage = f"{'complete' if self.complete else 'partial'}: {self.coverage}"
        unchecked = f"; not checked: {self.unchecked}" if self.unchecked else ""
        return f"{self.configuration}: {count} right; {coverage}{unchecked}"


def check_file(
    stream: IO[bytes], convention: Convention | None, force: bool, run: Runner = serial
) -> list[Verdict]:
    """A verdict for each configuration, or a `CheckError` for the first state that fails."""

    @cache
    def configuration_of(text: str) -> Configuration:
        configuration = parse_configuration(text)._replace(ion=None)
        if not force:
            limits.check_counting([configuration])
            limits.check_electrons(configuration)
        return configuration

    tables: dict[tuple[Configuration, str, str | None], _Table] = {}
    with spooling() as spool:
        for head, rows in read_states(stream, force):
            if convention and head.convention not in (None, convention):
                raise InputError(
                    f"the file is in the {head.convention} convention, not {convention}"
                )
            where, text = rows[0][0], head.named()["configuration"]
            try:
                key = configuration_of(text), head.coupling, convention or head.convention
            except TooLargeError:
                raise
            except InputError as error:
                raise CheckError(
                    f"{where}: {quoted(text)} is not a configuration: {error}"
                ) from None
            try:
                (tables.get(key) or tables.setdefault(key, _Table(*key))).add(
                    head, spool.keep(rows)
                )
            except CheckError as error:
                raise CheckError(f"{_name(head)} fails: {where}: {error}") from None
        if not tables:
            raise InputError("the file holds no state")
        terms = [(table, term) for table in tables.values() for term in table.terms()]
        plan = Plan([term for _, term in terms], [_seconds(term) for _, term in terms])
        for (table, _), checked in zip(terms, run(_check, plan), strict=True):
            table.ties_checked &= checked
    return [table.verdict() for table in tables.values()]


def _check(term: SavedTerm) -> Iterator[bool]:
    is_pair = any(state.pair for state in term.states.values())
    return check_levels(term) if is_pair else check_term(term)


def _seconds(term: SavedTerm) -> float:
    size = sum(rows.size for state in term.states.values() for rows in state.rows)
    return 2e-3 + size / _BYTES_PER_SECOND


def _name(head: Head) -> str:
    cells = {key: cell[:60] for key, cell in head.named().items()}
    numbers = " ".join(f"{key}={cells[key]}" for key in LAYOUTS[head.coupling][2][:2])
    symbol = cells["term"] if "term" in cells else f"[{cells['subshells']}]"
    return f"{cells['configuration']} {symbol}({cells['index']}) {numbers}"


class _Table:
    """The states of one configuration in one coupling."""

    def __init__(self, configuration: Configuration, coupling: str, convention: str | None) -> None:
        self._configuration = configuration
        self._coupling = coupling
        self._convention = cast(Convention | None, convention)
        self._letters = [letters_of for letters_of in LETTERS if convention in (None, letters_of)]
        self._terms: dict[tuple[Node, TermSymbol], SavedTerm] = {}
        self._labels: dict[tuple[Node, TermSymbol, int], str] = {}
        self._pair_levels: dict[PairLabel, int] = {}
        self.ties_checked = True

    def add(self, head: Head, rows: Rows) -> None:
        cells, configuration = head.named(), self._configuration
        first, second = (doubled(cells[k], k, k == "ML") for k in LAYOUTS[self._coupling][2][:2])
        if self._coupling == "pair":
            self._add_pair_state(head, rows, first, second)
            return
        tree, term = self._term_of(cells)
        repeat, repeats = (
            doubled(cells["index"], "index", True) // 2,
            node_counts(tree).repeats(term),
        )
        require(repeats > 0 and min(term) >= 0, "the configuration has no such term")
        require(1 <= repeat <= repeats, f"the index of this term runs from 1 to {repeats}")
        parity = configuration.parity
        require(
            cells["parity"].lower() == parity,
            f"the parity is {parity}, not {quoted(cells['parity'])}",
        )
        labels = self._labels.setdefault((tree, term, repeat), cells["labels"])
        require(cells["labels"] == labels, "the labels differ from those of the rows before")
        saved = SavedTerm(configuration, tree, term, "MJ" in cells, {})
        states = self._terms.setdefault((tree, term), saved).states
        new = SavedState(_name(head), labels, [], cells.get("irrep"))
        state = states.setdefault((repeat, (first, second)), new)
        require(state.irrep == new.irrep, "the irrep differs from that of the rows before")
        state.rows.append(rows)

    def _add_pair_state(self, head: Head, rows: Rows, two_j: int, two_m: int) -> None:
        """Levels of one J are checked together, and so get numbers of their own."""
        cells, configuration = head.named(), self._configuration
        index = doubled(cells["index"], "index", True) // 2
        label = label_of(configuration, cells, two_j, index, self._convention)
        require(
            cells["parity"].lower() == configuration.parity, f"the parity is {configuration.parity}"
        )
        number = self._pair_levels.setdefault(label, len(self._pair_levels))
        tree, term = coupling_tree(configuration), TermSymbol.of_j(two_j)
        saved = self._terms.setdefault((tree, term), SavedTerm(configuration, tree, term, True, {}))
        new = SavedState(_name(head), cells["labels"], [], pair=label)
        saved.states.setdefault((number, (two_j, two_m)), new).rows.append(rows)

    def _term_of(self, cells: dict[str, str]) -> tuple[Node, TermSymbol]:
        if self._coupling == "jj":
            return self._splitting(cells["subshells"]), TermSymbol.of_j(doubled(cells["J"], "J"))
        require(not self._configuration.lower_j, "a relativistic configuration has no LS terms")
        term = TermSymbol(doubled(cells["L"], "L", True) // 2, doubled(cells["S"], "S"))
        naming = conventions_naming(cells["term"], term)
        self._letters = [convention for convention in self._letters if convention in naming]
        require(
            self._letters,
            f"{quoted(cells['term'])} is not the symbol of L = {cells['L']}, S = {cells['S']}",
        )
        return coupling_tree(self._configuration), term

    def _splitting(self, text: str) -> Node:
        configuration = self._configuration
        require(not configuration.parents, "jj levels have no LS parents")
        lower = {word.rpartition("-")[0]: word.rpartition("-")[2] for word in text.lower().split()}
        counts = []
        for subshell in configuration.active:
            count = lower.get(subshell.name, "0")
            counts.append(int(count) if re.fullmatch("[0-9]{1,9}", count) else 0)
        tree = coupling_tree(Configuration(configuration.active, lower_j=tuple(counts)))
        agrees = list(map(str, tree.subshells)) == text.lower().split()
        agrees &= all(0 <= subshell.electrons <= subshell.capacity for subshell in tree.subshells)
        agrees &= not configuration.lower_j or tree.subshells == configuration.coupled
        require(agrees, f"{quoted(text)} are not relativistic subshells of {configuration}")
        return tree

    def terms(self) -> Iterator[SavedTerm]:
        for term in self._terms.values():
            yield term._replace(letters=self._letters, convention=self._convention)

    def verdict(self) -> Verdict:
        """Orthonormal states are complete if they, or their multiplets, fill the dimension."""
        dimension = counts_of(self._configuration).dimension
        count, spans = 0, []
        for _, _, term, with_j, states, *_ in self._terms.values():
            count += len(states)
            for _, (first, second) in states:
                if first == second if with_j else (first, second) == (2 * term.L, term.two_s):
                    spans.append(first + 1 if with_j else term.dimension)
        if count == dimension:
            complete, coverage = True, "the whole basis"
        elif len(spans) < count:
            complete, coverage = False, f"{count} of {digits(dimension)} basis states"
        else:
            complete = sum(spans) == dimension
            share = "all" if complete else f"{sum(spans)} of"
            coverage = f"their multiplets span {share} {digits(dimension)} dimensions"
        coupling = "LS" if self._coupling == "real" else self._coupling
        coupling = next((label.coupling for label in self._pair_levels), coupling)
        unchecked = "" if self.ties_checked else "ties in large blocks"
        if not self._convention:
            unchecked = "signs and ties, which need --convention"
        return Verdict(
            str(self._configuration),
            coupling,
            count,
            complete,
            coverage,
            unchecked,
        )
