"""The limits on the size of a job, which `force` lifts."""

from collections.abc import Sequence
from decimal import Decimal

from irredls.engine.counting import counts_of
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import TooLargeError, shortened

MAX_CELLS = 2_000_000
MAX_ELECTRONS = 500
MAX_BLOCK = 20_000
MAX_COUPLED_BLOCK = 4_000_000
MAX_DIGITS = 100_000_000
MAX_MEGABYTES = 2_000
MAX_PROJECTOR_UPDATES = 200_000_000
MAX_LEVELS = 1_000_000
MAX_PRINTED_ROWS = 300_000
MAX_PAIR_ELEMENTS = 10_000_000
MAX_LISTED = 10_000_000
MAX_MATRIX = 5_000
MAX_FIELD_MATRIX = 6_000  # The Γ₈ of 4f⁶ 5d, as in the phosphors of Eu²⁺, has 5,007 states.
MAX_CONFIGURATIONS = 50_000
MAX_COUNTING_STEPS = 40_000_000
MAX_DIRECT_CONFIGURATIONS = 500_000
MAX_DIRECT_ORBITALS = 120
MAX_ELECTRON_PAIRS = 10_000_000  # With the states, each takes about 250 bytes.
MAX_HOPS = 40_000_000
MAX_L_WITH_J = 1_000
MAX_SECONDS = 600

SECONDS = "seconds of work on one core, by estimate"
PICK_OR_COUNT = "pick terms with --term, count them with `irredls terms`, or pass --force"
PICK_HIGHER = "pick a term of higher L or S, or pass --force"
COUNT = "count its terms with `irredls terms`, or pass --force"
SMALLER = "ask for less, or pass --force"
USE_KERNEL = "use --method kernel, or pass --force"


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
