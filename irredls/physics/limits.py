"""The size of a job, known from the counts before it starts, and the limits on it."""

from collections.abc import Sequence
from decimal import Decimal

from irredls.engine.counting import counts_of, multiplicities_of
from irredls.engine.genealogy import subshell_terms
from irredls.engine.solver import Method
from irredls.physics.selection import Part, terms_by_configuration
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.errors import TooLargeError, shortened
from irredls.vocabulary.term import Term
from irredls.vocabulary.tree import coupling_tree

MAX_CELLS = 2_000_000
MAX_ELECTRONS = 500
MAX_BLOCK = 20_000
MAX_MEGABYTES = 2_000
MAX_PROJECTOR_UPDATES = 200_000_000
MAX_LEVELS = 1_000_000
MAX_PAIR_ELEMENTS = 10_000_000

PICK_OR_COUNT = "pick terms with --term, count them with `irredls terms`, or pass --force"
COUNT = "count its terms with `irredls terms`, or pass --force"
SMALLER = "ask for less, or pass --force"


def check(
    configurations: Sequence[Configuration], size: int, limit: int, unit: str, hint: str
) -> None:
    if size > limit:
        first, last = configurations[0], configurations[-1]
        job = shortened(str(first) if first == last else f"{first} to {last}")
        amount = f"{size:,}" if size < 10**15 else f"{Decimal(size):.1e}"
        raise TooLargeError(f"{job} is too large: {amount} {unit} (limit {limit:,}); {hint}")


def check_counting(configurations: Sequence[Configuration]) -> None:
    cells = sum(counts_of(configuration).cells for configuration in configurations)
    check(configurations, cells, MAX_CELLS, "cells in the ML-MS table", SMALLER)


def check_electrons(configuration: Configuration) -> None:
    electrons = sum(subshell.electrons for subshell in configuration.active)
    check([configuration], electrons, MAX_ELECTRONS, "electrons in a determinant", SMALLER)


def check_whole(configurations: Sequence[Configuration], hint: str) -> None:
    """Refuse the hopeless before its terms are listed, which alone can take a second."""
    for configuration in configurations:
        for subshell in () if configuration.parents else configuration.active:
            _check_block(configuration, multiplicities_of((subshell,)).central, hint)


def _check_block(configuration: Configuration, size: int, hint: str) -> None:
    check([configuration], size, MAX_BLOCK, "determinants in one block", hint)


def check_parts(parts: Sequence[Part], output_bytes: int, method: Method, hint: str) -> None:
    """Judge a job by what it prints and by the blocks that it has to solve for that."""
    wanted = terms_by_configuration(parts)
    configurations = list(wanted)

    def check_bytes(size: int) -> None:
        check(configurations, size // 10**6, MAX_MEGABYTES, "MB of coefficients, by estimate", hint)

    check_bytes(output_bytes)
    solved_bytes = updates = 0
    for configuration, totals in wanted.items():
        check_electrons(configuration)
        needed = subshell_terms(coupling_tree(configuration), totals)
        for subshell, terms in zip(configuration.active, needed, strict=True):
            counts = multiplicities_of((subshell,))
            _check_block(configuration, max(counts(*term) for term in terms), hint)
            for term in terms:
                repeats = counts.repeats(term)
                solved_bytes += repeats * counts(*term) * row_bytes((subshell,), repeats)
            if method == "deflation":
                updates += _projector_updates(subshell, terms)
    check_bytes(solved_bytes)
    check(
        configurations,
        updates,
        MAX_PROJECTOR_UPDATES,
        "projector updates",
        "use --method kernel, or pass --force",
    )


def row_bytes(subshells: tuple[Subshell, ...], repeats: int) -> int:
    """The likely length of a CSV row. A coefficient has about 0.7·l digits for each repeat."""
    if len(subshells) > 1:
        repeats = 4  # Coupling adds few digits to the parents', however many genealogies there are.
    return 60 + sum(6 * s.electrons + 7 * s.l * repeats // 10 for s in subshells)


def part_bytes(part: Part, all_states: bool = False, lsj: bool = False) -> int:
    """The likely size of a part as CSV."""
    subshells, (L, two_s) = part.configuration.active, part.term
    counts = multiplicities_of(subshells)
    spins = range(two_s, -two_s - 1, -2)
    if all_states:
        # The block halfway down stands for all of one M_S.
        rows = (2 * L + 1) * sum(counts(L // 2, two_ms) for two_ms in spins)
        rows *= len(part.chosen_levels()) if lsj else 1
    elif lsj:
        ends = [((j - two_ms) // 2, two_ms) for j in part.chosen_levels() for two_ms in spins]
        rows = sum(counts(ml, two_ms) for ml, two_ms in ends if abs(ml) <= L)
    else:
        rows = counts(L, two_s)
    repeats = len(part.chosen_repeats or ()) or part.repeats
    return repeats * rows * row_bytes(subshells, part.repeats)


def _projector_updates(subshell: Subshell, wanted: list[Term]) -> int:
    """Each block's N² entries, once for each term before it."""
    counts = multiplicities_of((subshell,))
    lowest = Term(min(term.L for term in wanted), min(term.two_s for term in wanted))
    above = [term for term in counts.terms if term.covers(lowest)]
    return sum(position * counts(*term) ** 2 for position, term in enumerate(above, start=1))
