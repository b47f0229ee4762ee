"""Check that a highest-weight state is the one that its index and labels name."""

import re
from collections import Counter
from math import prod

from irredls.checking import reference
from irredls.checking.cells import require
from irredls.checking.operators import Amplitudes, FockSpace, fock_of, relative_sign
from irredls.data.nielson_koster import LARGEST_L, hole_sign
from irredls.engine.counting import multiplicities_of, seniority_counts
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.errors import CheckError, quoted
from irredls.vocabulary.labels import Genealogy, Seniority, labels_text
from irredls.vocabulary.term import Convention, TermSymbol

_SENIORITY = re.compile(r"v=([0-9]{1,9})(?: w=\(([0-9]{3})\) u=\(([0-9]{2})\))?")


def labels_by_index(subshell: Subshell, term: TermSymbol) -> list[Seniority]:
    """The labels of each repeat in the standard order."""
    if subshell.has_racah_labels:
        sizes = {labels: len(s) for labels, s in reference.labelled_spaces(subshell, term).items()}
    else:
        sizes = {Seniority(v): count for v, count in seniority_counts(subshell, term).items()}
    return list(Counter(sizes).elements())


def check_labels(
    subshell: Subshell, term: TermSymbol, repeat: int, text: str, state: Amplitudes
) -> None:
    """The v, W and U of a single subshell."""
    match = _SENIORITY.fullmatch(text.lower())
    if not match or bool(match[2]) != subshell.has_racah_labels:
        raise CheckError(f"{quoted(text)} are not labels of the {subshell.letter} subshell")
    W, U = (tuple(map(int, group or "")) for group in match.group(2, 3))
    claimed, expected = Seniority(int(match[1]), W, U), labels_by_index(subshell, term)[repeat - 1]
    _check_eigenstate(subshell, term, claimed, state)
    shown = labels_text(expected, "standard")
    require(claimed == expected, f"its labels are out of order: index {repeat} has {shown}")


def _check_eigenstate(
    subshell: Subshell, term: TermSymbol, labels: Seniority, state: Amplitudes
) -> None:
    possible, v = seniority_counts(subshell, term), labels.v
    require(
        v in possible
        and (len(possible) == 1 or not fock_of((subshell,)).seniority_residual(state, v)),
        f"its seniority is not {v}",
    )
    if subshell.has_racah_labels:
        spaces, named = reference.labelled_spaces(subshell, term), dict(labels.named())
        require(
            any(labels[:2] == subspace[:2] for subspace in spaces), f"its W is not {named['W']}"
        )
        agrees = labels in spaces and reference.lies_in(state, spaces[labels])
        require(agrees, f"its U is not {named['U']}")


def sign_in(
    convention: Convention, subshell: Subshell, term: TermSymbol, repeat: int, state: Amplitudes
) -> tuple[int, bool]:
    """The state's sign against the convention's, and whether the choice of basis was checked."""
    require(
        convention != "nielson-koster" or subshell.l <= LARGEST_L,
        "Nielson and Koster's tables end at the f shell",
    )
    if convention == "nielson-koster" and 2 * subshell.electrons > subshell.capacity:
        holes = subshell._replace(electrons=subshell.unpaired)
        sign, checked = sign_in(
            convention, holes, term, repeat, reference.of_holes(subshell, state)
        )
        return sign * hole_sign(subshell, term), checked
    counts = multiplicities_of((subshell,))
    block, tied = counts(*term), counts.repeats(term) > 1
    if convention != "paper":
        labels = labels_by_index(subshell, term)
        tied = labels.count(labels[repeat - 1]) > 1
    if (tied or convention == "nielson-koster") and block <= reference.LARGEST_BLOCK:
        sign = relative_sign(
            state, reference.prescribed_states(subshell, term, convention)[repeat - 1]
        )
        require(
            sign, f"the {convention} convention picks another {subshell} state for index {repeat}"
        )
        return sign, True
    return 1 if state[reference.positive_ket(state, block, convention)] > 0 else -1, not tied


def check_genealogy(
    fock: FockSpace, genealogy: Genealogy, state: Amplitudes, convention: Convention | None
) -> tuple[int, bool]:
    """That each run has its term. With a convention, as `sign_in`, for all the subshells."""
    for node, term, *_ in genealogy.steps[:-1]:
        agrees = all(
            fock.has_momentum(state, momentum, doubled, node.shells)
            for momentum, doubled in fock.momenta(term).items()
        )
        require(
            agrees, f"{' '.join(map(str, node.subshells))} has not the term that its index needs"
        )
    if convention is None and not fock.relativistic:
        return 1, False
    factors, sign = _factors(fock, _stretched(fock, genealogy, state))
    leaves, checked = [step for step in genealogy.steps if not step.node.branches], True
    for (node, term, repeat, *_), factor in zip(leaves, factors, strict=True):
        [subshell] = node.subshells
        checked_convention = "standard" if fock.relativistic else convention or "standard"
        if checked_convention != "paper":
            _check_eigenstate(subshell, term, labels_by_index(subshell, term)[repeat - 1], factor)
        if convention:
            sign_of_factor, is_factor_checked = sign_in(
                checked_convention, subshell, term, repeat, factor
            )
            sign, checked = sign * sign_of_factor, checked and is_factor_checked
    return sign, checked


def _stretched(fock: FockSpace, genealogy: Genealogy, state: Amplitudes) -> Amplitudes:
    """The product of the subshells' highest-weight states, times a positive number.

    ⟨j₁ j₁, j₂ J−j₁|J J⟩ is positive. So keep the part in which a left branch is at its top, and
    raise the right branch to its own.
    """
    terms = {step.node.shells: step.term for step in genealogy.steps}
    for node in (step.node for step in reversed(genealogy.steps) if step.node.branches):
        left, right = (branch.shells for branch in node.branches)
        for momentum, doubled in fock.momenta(terms[left]).items():
            projection = fock.projection(momentum, left)
            state = {
                ket: amplitude for ket, amplitude in state.items() if projection[ket] == doubled
            }
            state = fock.raised(state, momentum, right)
    return state


def _factors(fock: FockSpace, product: Amplitudes) -> tuple[list[Amplitudes], int]:
    """Each subshell's state, and the sign by which their product differs from the whole."""
    last, count = min(product), len(fock.subshells)
    masks = [fock.mask(shell) for shell in range(count)]
    factors = [
        {
            (ket & mask) >> offset: amplitude
            for ket, amplitude in product.items()
            if (ket ^ last) & ~mask == 0
        }
        for mask, offset in zip(masks, fock.offsets, strict=True)
    ]
    scale, places = (
        product[last] ** (count - 1),
        list(zip(factors, masks, fock.offsets, strict=True)),
    )
    is_product = len(product) == prod(map(len, factors)) and all(
        amplitude * scale
        == prod(of_subshell.get((ket & mask) >> offset, 0) for of_subshell, mask, offset in places)
        for ket, amplitude in product.items()
    )
    require(is_product, "it mixes the repeats of its subshells' terms")
    return factors, 1 if scale > 0 else -1
