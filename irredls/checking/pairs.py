"""Check saved states in pair coupling: each is an eigenstate of every momentum in its name."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from irredls.checking.cells import amplitudes, named_kets, require
from irredls.checking.labels import check_genealogy
from irredls.checking.operators import Amplitudes, FockSpace, Mixed, fock_of, relative_sign
from irredls.checking.reference import overlap
from irredls.checking.term import SavedTerm
from irredls.engine.genealogy import every_way, pair_levels
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import CheckError, quoted
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.term import LETTERS, Convention
from irredls.vocabulary.tree import coupling_tree


@lru_cache(maxsize=8)
def _names(configuration: Configuration, coupling: str) -> dict[tuple[str, int, int], PairLabel]:
    """What each term, J and index stand for. No state of the solver's is used."""
    tree = coupling_tree(configuration)
    require(tree.branches and not tree.term, "the configuration has no core and outer part")
    parents = product(every_way(tree.branches[0]), every_way(tree.branches[1]))
    levels = [level for _, level in pair_levels(parents, coupling)]
    return {(level.term, level.two_j, level.number): level for level in levels}


def label_of(
    configuration: Configuration,
    cells: dict[str, str],
    two_j: int,
    index: int,
    convention: Convention | None,
) -> PairLabel:
    """The labels tell the coupling, and where the core ends."""
    term, text = cells["term"].replace(" ", ""), cells["labels"]
    coupling = "J1J2" if term.startswith("(") else "jK" if "_" in text else "LK"
    if coupling != "LK":
        core = set(re.findall(r"(\S+?)\(", text.partition("_")[0].lower()))
        ends = [i for i, subshell in enumerate(configuration.subshells, 1) if str(subshell) in core]
        if ends and any(subshell.is_open for subshell in configuration.subshells[ends[-1] :]):
            configuration = configuration._replace(outer=ends[-1])
    label = _names(configuration, coupling).get((term, two_j, index))
    if label is None:
        raise CheckError(f"the configuration has no such level in {coupling} coupling")
    expected = [label.labels(letters) for letters in LETTERS if convention in (None, letters)]
    require(
        text.lower().replace(" ", "") in [labels.lower().replace(" ", "") for labels in expected],
        f"its index has the labels {expected[0]}, not {quoted(text)}",
    )
    return label


def _couplings(label: PairLabel) -> list[tuple[str, Mixed, int, Mixed]]:
    """From the last step inwards: the momentum that stands first, its value, and its partner."""
    core, outer, none = label.core[-1].node.shells, label.outer[-1].node.shells, range(0)
    both = range(outer.stop)
    L1, S1, L2, S2 = Mixed(core, none), Mixed(none, core), Mixed(outer, none), Mixed(none, outer)
    two_l1, two_l2 = 2 * label.core[-1].term.L, 2 * label.outer[-1].term.L
    J1, K = Mixed(core, core), Mixed(both, core)
    if label.coupling == "jK":
        return [("K", K, label.second, S2), ("J1", J1, label.first, L2), ("L1", L1, two_l1, S1)]
    if label.coupling == "LK":
        L = Mixed(both, none)
        return [("K", K, label.second, S2), ("L", L, label.first, S1), ("L1", L1, two_l1, L2)]
    J2 = Mixed(outer, outer)
    return [("J1", J1, label.first, J2), ("L1", L1, two_l1, S1), ("L2", L2, two_l2, S2)]


def _check_level(
    fock: FockSpace, label: PairLabel, highest: Amplitudes, convention: Convention | None
) -> bool:
    """The state with M_J = J. Returns whether the choice among tied repeats was checked."""
    momenta = [(name, momentum, doubled) for name, momentum, doubled, _ in _couplings(label)]
    if label.coupling == "J1J2":
        outer = label.outer[-1].node.shells
        momenta.append(("J2", Mixed(outer, outer), label.second))
    for name, momentum, doubled in momenta:
        require(fock.has_momentum(highest, momentum, doubled), f"its {name} is not {half(doubled)}")
    for step in label.core[-1], label.outer[-1]:
        for kind, doubled in fock.momenta(step.term).items():
            has_it = fock.has_momentum(highest, kind, doubled, step.node.shells)
            require(has_it, f"its parents have not the {kind} of its labels")
    # ⟨j₁ j₁, j₂ J−j₁|J J⟩ is positive, so this leaves the product of the parents' highest states.
    state = highest
    for _, momentum, doubled, partner in _couplings(label):
        projection = fock.projection(momentum)
        state = fock.raised(
            {ket: amplitude for ket, amplitude in state.items() if projection[ket] == doubled},
            partner,
        )
    sign, checked = check_genealogy(fock, label.genealogy, state, convention)
    require(sign > 0 or not convention, f"its sign is not that of the {convention} convention")
    return checked


def check_levels(saved: SavedTerm) -> Iterator[bool]:
    """The levels of one J. Raise `CheckError`, or yield whether all ties were checked."""
    fock, all_checked = fock_of(saved.tree.subshells), True
    highest: dict[int, Amplitudes] = {}
    for (number, (two_j, two_m)), saved_state in saved.states.items():
        try:
            rows = [row for rows in saved_state.rows for row in rows.read()]
            state = amplitudes(rows, named_kets(fock), fock.weight)
            found = set(map(fock.projection("J").__getitem__, state))
            require(found == {two_m}, f"not every determinant has MJ = {half(two_m)}")
            require(fock.has_momentum(state, "J", two_j), f"its J is not {half(two_j)}")
            state = fock.raised(state, "J")
            if number in highest:
                agrees = relative_sign(state, highest[number]) > 0
                require(agrees, "it is not in step with the other states of its level")
                continue
            assert saved_state.pair
            all_checked &= _check_level(fock, saved_state.pair, state, saved.convention)
            for other in highest.values():
                require(not overlap(fock, state, other), "it is not orthogonal to another level")
            highest[number] = state
        except CheckError as error:
            raise CheckError(f"{saved_state.name} fails: {error}") from None
    yield all_checked
