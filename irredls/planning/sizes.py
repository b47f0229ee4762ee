"""How long a job will take and how much it will print, from the counts alone.

The constants are fitted to timings on one core, and are right to about a factor of two.
"""

import math
from collections.abc import Iterator, Sequence

from irredls.engine.counting import counts_of, multiplicities_of
from irredls.engine.genealogy import subshell_terms
from irredls.engine.solver import Method
from irredls.planning import limits
from irredls.planning.request import Request
from irredls.planning.selection import Part, part_of, terms_by_tree
from irredls.planning.work import Block, Plan
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.term import TermSymbol
from irredls.vocabulary.tree import coupling_tree

BYTES_PER_SECOND = 40e6
_SLICE_SECONDS = 1.0
_MOST_SLICES = 32


def row_bytes(subshells: tuple[Subshell, ...], repeats: int) -> int:
    """The likely length of a CSV row. A coefficient has about 0.7·l digits for each repeat."""
    if len(subshells) > 1:
        repeats = 4  # Coupling adds few digits to the parents', however many genealogies there are.
    return 60 + sum(6 * s.electrons + 7 * s.l * repeats // 10 for s in subshells)


def _weight_digits(subshell: Subshell, term: TermSymbol) -> int:
    """A bound on the length of Π C(2l, l − m), which the solver carries for each determinant."""
    depths = subshell.electrons * subshell.l - term.L
    return min(3 * subshell.electrons * subshell.l // 5, depths * len(str(2 * subshell.l)))


def solving_seconds(subshell: Subshell, term: TermSymbol) -> float:
    counts = multiplicities_of((subshell,))
    repeats, block = counts.repeats(term), counts(*term)
    per_determinant = 6e-6 + 4e-10 * math.pow(_weight_digits(subshell, term), 1.6)
    return 4e-4 + block * (per_determinant + repeats * row_bytes((subshell,), repeats) / 60e6)


def building_seconds(part: Part) -> float:
    """The time until a part's highest-weight states are known, given any that they couple."""
    subshells = part.tree.subshells
    if len(subshells) > 1:
        return 2e-4 + 1.5e-6 * part.chosen_count * multiplicities_of(subshells)(*part.term)
    return solving_seconds(subshells[0], part.term)


def deflation_seconds(parts: Sequence[Part]) -> list[float]:
    """What Algorithm 2 adds to each part: the work on the terms that come before it."""
    seconds = dict.fromkeys(parts, 0.0)
    for tree, totals in terms_by_tree(parts).items():
        of_tree = [part for part in parts if part.tree == tree]
        last = [list(map(min, subshell_terms(tree, [part.term]))) for part in of_tree]
        for i, wanted in enumerate(subshell_terms(tree, totals)):
            for term, work in _deflation_steps(tree.subshells[i], wanted):
                later = (part for part, needs in zip(of_tree, last, strict=True) if needs[i] < term)
                if waiting := next(later, None):
                    seconds[waiting] += work
    return [seconds[part] for part in parts]


def _deflation_steps(
    subshell: Subshell, wanted: Sequence[TermSymbol]
) -> Iterator[tuple[TermSymbol, float]]:
    """Each term is taken out of the N × N projector of each block below it. The entries grow with
    l, and with the states that have been taken out of that block."""
    counts = multiplicities_of((subshell,))
    removed = {term: 0 for term in counts.terms if any(map(term.covers, wanted))}
    for term in list(removed):
        del removed[term]
        repeats, work = counts.repeats(term), 0.0
        for lower in filter(term.covers, removed):
            removed[lower] += repeats
            per_entry = 1e-7 + 5e-8 * repeats + 8e-10 * subshell.l * removed[lower]
            work += counts(*lower) ** 2 * per_entry
        yield term, work


def solvable_parts(request: Request, method: Method = "kernel") -> list[Part]:
    """The parts that were asked for, unless the subshells' states are too much to solve for."""
    if not request.choices:
        # Refuse the hopeless before its terms are listed, which alone can take a second.
        for configuration in request.configurations:
            _check_largest_blocks(request, configuration)
    parts = request.parts()
    check_solving(request, parts, method)
    return parts


def subshell_parts(request: Request, configuration: Configuration) -> list[Part]:
    """The terms of each subshell by itself that a configuration's states are coupled from."""
    _check_largest_blocks(request, configuration)
    counts, tree = counts_of(configuration), coupling_tree(configuration)
    terms = zip(tree.subshells, subshell_terms(tree, counts.terms), strict=True)
    return [
        part_of(Configuration((subshell,)), term)
        for subshell, of_subshell in terms
        for term in of_subshell
    ]


def _check_largest_blocks(request: Request, configuration: Configuration) -> None:
    for factor in counts_of(configuration).factors:
        _check_block(request, multiplicities_of((factor,)).central, request.hint)


def _check_block(request: Request, size: int, hint: str) -> None:
    request.check(size, limits.MAX_BLOCK, "determinants in one block", hint)


def check_solving(request: Request, parts: Sequence[Part], method: Method = "kernel") -> None:
    if request.force:
        return
    hint, solved_bytes, updates = request.hint, 0, 0
    for tree, totals in terms_by_tree(parts).items():
        electrons = sum(subshell.electrons for subshell in tree.subshells)
        request.check(electrons, limits.MAX_ELECTRONS, "electrons in a determinant")
        if tree.branches:
            largest = max(multiplicities_of(tree.subshells)(*term) for term in totals)
            request.check(largest, limits.MAX_COUPLED_BLOCK, "determinants in one block", hint)
        for subshell, terms in zip(tree.subshells, subshell_terms(tree, totals), strict=True):
            counts = multiplicities_of((subshell,))
            _check_block(request, max(counts(*term) for term in terms), hint)
            digits = max(counts(*term) * _weight_digits(subshell, term) for term in terms)
            request.check(digits, limits.MAX_DIGITS, "digits to work with in one block", hint)
            for term in terms:
                repeats = counts.repeats(term)
                solved_bytes += repeats * counts(*term) * row_bytes((subshell,), repeats)
            if method == "deflation":
                lowest = TermSymbol(
                    min(term.L for term in terms), min(term.two_s for term in terms)
                )
                above = [term for term in counts.terms if term.covers(lowest)]
                updates += sum(i * counts(*term) ** 2 for i, term in enumerate(above, start=1))
    request.check(solved_bytes // 10**6, limits.MAX_MEGABYTES, "MB of states to solve for", hint)
    request.check(updates, limits.MAX_PROJECTOR_UPDATES, "projector updates", limits.USE_KERNEL)


def timed_plan(request: Request, blocks: Sequence[Block], seconds: Sequence[float]) -> Plan[Block]:
    """The plan, unless it would take too long."""
    hint = request.hint
    request.check(int(sum(seconds)), limits.MAX_SECONDS, limits.SECONDS, hint)
    return Plan(blocks, seconds)


def sliced(plan: Plan[Part]) -> Plan[Part]:
    """The plan with its dominant terms cut into runs of repeats, for several cores to print.

    Each core then solves such a term for itself.
    """
    dominant = max(_SLICE_SECONDS, sum(plan.seconds) / 4)
    blocks, seconds = list[Part](), list[float]()
    for part, whole in zip(plan.blocks, plan.seconds, strict=True):
        slices = part.slices(_MOST_SLICES) if whole > dominant and not plan.in_turn else [part]
        solving = 0 if part.tree.branches else min(whole, building_seconds(part))
        share = (whole - solving) / len(slices)
        blocks += slices
        seconds += [solving + share] + [share] * (len(slices) - 1)
    return plan._replace(blocks=blocks, seconds=seconds)
