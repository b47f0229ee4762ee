"""The states that a convention prescribes, found from the definitions in the manual.

It is slow and plain, and meant for small blocks.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import gcd, isqrt, prod

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

from irredls.checking.operators import (
    Amplitudes,
    FockSpace,
    act,
    combined,
    fock_of,
    g2_casimir,
    scaled,
)
from irredls.data.nielson_koster import mixture
from irredls.engine.counting import seniority_counts
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.labels import Seniority
from irredls.vocabulary.term import Convention, TermSymbol

LARGEST_BLOCK = 300
PAPERS_SMALL_BLOCK = 16

Span = list[Amplitudes]


def _kets(fock: FockSpace, term: TermSymbol) -> list[int]:
    """Those with M_L = L and M_S = S, in order."""
    [subshell] = fock.subshells
    two_l, n = subshell.two_l, subshell.electrons
    up = 0 if fock.relativistic else (n + term.two_s) // 2
    heights = (n * two_l + (term.two_j if fock.relativistic else 2 * term.L)) // 2

    def strings(
        count: int, below: int, low: int, high: int, two_ms: int
    ) -> Iterator[tuple[int, int]]:
        """Electrons of one spin whose heights add up to between `low` and `high`."""
        if count == 0:
            yield from [(0, 0)] if low <= 0 <= high else []
            return
        for top in range(min(below - 1, high), count - 2, -1):
            if count * top - count * (count - 1) // 2 < low:
                break
            for total, ket in strings(count - 1, top, low - top, high - top, two_ms):
                yield total + top, ket | 1 << fock.bit(0, top, two_ms)

    most_down = (n - up) * two_l - (n - up) * (n - up - 1) // 2
    return sorted(
        (
            ups | downs
            for total, ups in strings(up, two_l + 1, heights - most_down, heights, +1)
            for _, downs in strings(n - up, two_l + 1, heights - total, heights - total, -1)
        ),
        reverse=True,
    )


def _kernel(span: Span, images: Sequence[Amplitudes]) -> Span:
    """The combinations of `span` that a linear map, given by its images, takes to zero."""
    targets = list({ket: None for image in images for ket in image}) or [0]
    null, size = fmpz_mat([[image.get(t, 0) for image in images] for t in targets]).nullspace()
    return [
        _smallest(combined(*((int(null[i, j]), state) for i, state in enumerate(span))))
        for j in range(size)
    ]


def _smallest(state: Amplitudes) -> Amplitudes:
    common = gcd(*state.values())
    return {ket: amplitude // common for ket, amplitude in state.items()}


@lru_cache(maxsize=64)
def _highest_space(subshell: Subshell, term: TermSymbol) -> Span:
    fock = fock_of((subshell,))
    span = [{ket: 1} for ket in _kets(fock, term)]
    for momentum in fock.momenta(term):
        span = _kernel(span, [act(fock.ladder(momentum, +1), state) for state in span])
    return span


@lru_cache(maxsize=64)
def labelled_spaces(subshell: Subshell, term: TermSymbol) -> dict[Seniority, Span]:
    """The highest-weight states of each set of labels, in the order of the index."""
    fock, highest, spaces = fock_of((subshell,)), _highest_space(subshell, term), {}
    for v in seniority_counts(subshell, term):
        span = _kernel(highest, [fock.seniority_residual(state, v) for state in highest])
        if not subshell.has_racah_labels:
            spaces[Seniority(v)] = span
            continue
        W = ((2,) * ((v - term.two_s) // 2) + (1,) * min(term.two_s, 7 - v) + (0, 0, 0))[:3]
        images = [g2_casimir(fock, state) for state in span]
        for u1, u2 in ((a, b) for a in range(5) for b in range(min(a, 4 - a) + 1)):
            twelfths = u1 * u1 + u2 * u2 + u1 * u2 + 5 * u1 + 4 * u2
            residuals = [
                combined((12, image), (-twelfths * scale, state))
                for state, (image, scale) in zip(span, images, strict=True)
            ]
            if found := _kernel(span, residuals):
                spaces[Seniority(v, W, (u1, u2))] = found
    return spaces


def overlap(fock: FockSpace, a: Amplitudes, b: Amplitudes) -> int:
    return sum(fock.weight[ket] * amplitude * b[ket] for ket, amplitude in a.items() if ket in b)


def lies_in(state: Amplitudes, span: Span) -> bool:
    both = [*span, state]
    kets = list({ket: None for state in both for ket in state})
    return fmpz_mat([[state.get(ket, 0) for ket in kets] for state in both]).rank() == len(span)


def _projection(fock: FockSpace, span: Span) -> Amplitudes:
    """That of the first determinant that has one."""
    first = max(ket for state in span for ket in state)
    gram = fmpq_mat([[fmpq(overlap(fock, a, b)) for b in span] for a in span])
    shares = gram.solve(fmpq_mat([[fmpq(state.get(first, 0))] for state in span])).numer_denom()[0]
    return _smallest(combined(*((int(shares[i, 0]), state) for i, state in enumerate(span))))


def _echelon(span: Span, from_last: bool) -> Span:
    kets = sorted({ket for state in span for ket in state}, reverse=not from_last)
    rows = fmpz_mat([[state.get(ket, 0) for ket in kets] for state in span]).rref()[0].tolist()
    return [
        _smallest({k: int(amplitude) for k, amplitude in zip(kets, row, strict=True) if amplitude})
        for row in rows
    ]


def _one_by_one(
    fock: FockSpace, span: Span, pick: Callable[[Span], Amplitudes]
) -> Iterator[Amplitudes]:
    while span:
        yield (state := pick(span))
        span = _kernel(span, [{0: overlap(fock, state, other)} for other in span])


def _mixed(fock: FockSpace, standard: Span, shares: dict[int, int]) -> Amplitudes:
    """Σ sign(x) √(|x|/norm) ψ, times the root that makes its factors integers."""
    norms = {i: overlap(fock, standard[i - 1], standard[i - 1]) for i in shares}
    squares = {i: abs(share) * prod(norms.values()) // norms[i] for i, share in shares.items()}
    first = next(iter(squares.values()))
    return combined(
        *(
            (isqrt(squares[i] * first) * (1 if share > 0 else -1), standard[i - 1])
            for i, share in shares.items()
        )
    )


def of_holes(subshell: Subshell, state: Amplitudes) -> Amplitudes:
    """The state with the same coefficients that has (m, m_s) filled where (−m, −m_s) is empty."""
    fock, last = fock_of((subshell,)), subshell.capacity - 1
    return {
        sum(1 << last - bit for bit in range(last + 1) if not ket >> bit & 1): amplitude
        * fock.weight[ket]
        for ket, amplitude in state.items()
    }


def positive_ket(state: Amplitudes, block: int, convention: Convention) -> int:
    """The determinant whose coefficient the standard or the paper convention makes positive."""
    return max(state) if convention == "paper" and block >= PAPERS_SMALL_BLOCK else min(state)


@lru_cache(maxsize=64)
def prescribed_states(subshell: Subshell, term: TermSymbol, convention: Convention) -> Span:
    fock = fock_of((subshell,))
    if convention == "nielson-koster":
        standard = prescribed_states(subshell, term, "standard")
        return [
            _mixed(fock, standard, mixture(subshell, term, i + 1)) for i in range(len(standard))
        ]
    block = len(_kets(fock, term))

    def denominator(state: Amplitudes) -> int:
        return overlap(fock, state, state) // gcd(
            *(fock.weight[k] * amplitude * amplitude for k, amplitude in state.items())
        )

    def as_in_the_paper(span: Span) -> Amplitudes:
        if block >= PAPERS_SMALL_BLOCK:
            return min(_echelon(span, from_last=False)[0], _projection(fock, span), key=denominator)
        return min(
            _echelon(span, from_last=True),
            key=lambda state: max((p for p, _ in fmpz(denominator(state)).factor()), default=1),
        )

    if convention == "paper":
        states = list(_one_by_one(fock, _highest_space(subshell, term), as_in_the_paper))
    else:
        states = [
            state
            for span in labelled_spaces(subshell, term).values()
            for state in _one_by_one(fock, span, lambda left: _projection(fock, left))
        ]
    return [scaled(s, 1 if s[positive_ket(s, block, convention)] > 0 else -1) for s in states]
