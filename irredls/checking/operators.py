"""Second quantisation, written apart from the engine.

A state Σ c_D |D⟩ is kept as integers x_D ∝ c_D / √w(D), where w is the product of C(2l, l+m) over
the electrons. In these terms L± takes m to m ± 1 with the factor l ± m + 1. A ket is a set of bits,
the first spin-orbital highest. In a relativistic subshell j takes the place of l, with no spin.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from math import lcm, prod
from typing import Literal, NamedTuple

from flint import fmpq_mat, fmpz

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.term import TermSymbol

Amplitudes = dict[int, int]
KetMap = Memo[int, list[tuple[int, int]]]  # from a ket to the kets and factors of its image


class Mixed(NamedTuple):
    """The sum of the L of some subshells and the S of some, as K is."""

    orbits: range
    spins: range


Momentum = Literal["L", "S", "J"] | Mixed


def _parts(momentum: Momentum, shell: int, shells: range | None) -> tuple[bool, bool]:
    """Whether an electron of this subshell adds its l, and whether its s."""
    if isinstance(momentum, Mixed):
        return shell in momentum.orbits, shell in momentum.spins
    counts = shells is None or shell in shells
    return counts and momentum != "S", counts and momentum != "L"


class Orbital(NamedTuple):
    shell: int
    two_l: int
    height: int  # l + m
    two_ms: int


def act(operator: KetMap, state: Amplitudes) -> Amplitudes:
    image: Amplitudes = {}
    get = image.get
    for ket, amplitude in state.items():
        for target, factor in operator[ket]:
            image[target] = get(target, 0) + factor * amplitude
    return {ket: summed for ket, summed in image.items() if summed}


def scaled(state: Amplitudes, factor: int) -> Amplitudes:
    return {ket: factor * amplitude for ket, amplitude in state.items()} if factor else {}


def relative_sign(a: Amplitudes, b: Amplitudes) -> int:
    """±1 if a is a positive or a negative multiple of b, else 0."""
    ket, y = next(iter(b.items()))
    amplitude = a.get(ket, 0)
    return (
        (1 if amplitude * y > 0 else -1)
        if amplitude and scaled(a, y) == scaled(b, amplitude)
        else 0
    )


def _sign_between(ket: int, a: int, b: int) -> int:
    """−1 for each electron that stands between two spin-orbitals."""
    low, high = sorted((a, b))
    between = ket & (1 << high) - 1 >> low + 1 << low + 1
    return -1 if between.bit_count() % 2 else 1


@lru_cache(maxsize=1 << 14)
def _binomial(n: int, k: int) -> int:
    return int(fmpz.bin_uiui(n, k))


class FockSpace:
    """The kets of some subshells, and the operators on them. Get one from `fock_of`."""

    def __init__(self, subshells: tuple[Subshell, ...]) -> None:
        self.subshells = subshells
        self.relativistic = subshells[0].two_j is not None
        self.offsets = [sum(s.capacity for s in subshells[i + 1 :]) for i in range(len(subshells))]
        self._spins = 1 if self.relativistic else 2
        self._orbitals: Memo[int, Orbital] = Memo(self._orbital)
        self.weight: Memo[int, int] = Memo(
            lambda ket: prod(_binomial(o.two_l, o.height) for _, o in self.electrons(ket))
        )
        self.ladder = cache(self._ladder)
        self.projection = cache(self._projection)
        self.pair = cache(self._pair)

    def bit(self, shell: int, height: int, two_ms: int) -> int:
        return self.offsets[shell] + self._spins * height + (two_ms > 0)

    def mask(self, shell: int) -> int:
        return (1 << self.subshells[shell].capacity) - 1 << self.offsets[shell]

    def electrons(self, ket: int) -> Iterator[tuple[int, Orbital]]:
        while ket:
            bit = ket.bit_length() - 1
            ket -= 1 << bit
            yield bit, self._orbitals[bit]

    def momenta(self, term: TermSymbol) -> dict[Momentum, int]:
        """A term's doubled momenta. A relativistic level has only J."""
        return {"J": term.two_j} if self.relativistic else {"L": 2 * term.L, "S": term.two_s}

    def _orbital(self, bit: int) -> Orbital:
        shell = next(shell for shell, offset in enumerate(self.offsets) if bit >= offset)
        height, up = divmod(bit - self.offsets[shell], self._spins)
        two_ms = 0 if self.relativistic else 2 * up - 1
        return Orbital(shell, self.subshells[shell].two_l, height, two_ms)

    def one_body(self, images: Callable[[Orbital], Iterable[tuple[int, int, int]]]) -> KetMap:
        """Σ over electrons, from each orbital's images as (height, 2 m_s, factor)."""

        @cache
        def hops(orbital: Orbital) -> list[tuple[int, int]]:
            return [(self.bit(orbital.shell, h, s), factor) for h, s, factor in images(orbital)]

        return Memo(
            lambda ket: [
                (ket ^ 1 << bit | 1 << to, factor * _sign_between(ket, bit, to))
                for bit, orbital in self.electrons(ket)
                for to, factor in hops(orbital)
                if to == bit or not ket >> to & 1
            ]
        )

    def _ladder(self, momentum: Momentum, step: int, shells: range | None = None) -> KetMap:
        """The raising (+1) or lowering (−1) operator, of all subshells or of some."""

        def images(orbital: Orbital) -> Iterator[tuple[int, int, int]]:
            shell, two_l, height, two_ms = orbital
            has_orbit, has_spin = _parts(momentum, shell, shells)
            if has_orbit and 0 <= height + step <= two_l:
                yield height + step, two_ms, (height if step > 0 else two_l - height) + 1
            if has_spin and two_ms == -step:
                yield height, step, 1

        return self.one_body(images)

    def _projection(self, momentum: Momentum, shells: range | None = None) -> Memo[int, int]:
        """Each ket's doubled M."""

        @cache
        def of_electron(orbital: Orbital) -> int:
            has_orbit, has_spin = _parts(momentum, orbital.shell, shells)
            return has_orbit * (2 * orbital.height - orbital.two_l) + has_spin * orbital.two_ms

        return Memo(lambda ket: sum(of_electron(orbital) for _, orbital in self.electrons(ket)))

    def has_momentum(
        self, state: Amplitudes, momentum: Momentum, doubled: int, shells: range | None = None
    ) -> bool:
        """Whether J₋J₊ψ = (j(j+1) − J_z(J_z+1))ψ, which is J²ψ = j(j+1)ψ."""
        raised = act(self.ladder(momentum, +1, shells), state)
        image, projection = (
            act(self.ladder(momentum, -1, shells), raised),
            self.projection(momentum, shells),
        )
        expected = {
            ket: amplitude * (doubled - m) * (doubled + m + 2)
            for ket, amplitude in state.items()
            if (m := projection[ket]) not in (doubled, -doubled - 2)
        }
        return doubled >= 0 and scaled(image, 4) == expected

    def raised(
        self, state: Amplitudes, momentum: Momentum, shells: range | None = None
    ) -> Amplitudes:
        """The top of the state's ladder, up to a positive factor."""
        while above := act(self.ladder(momentum, +1, shells), state):
            state = above
        return state

    def _pair(self, step: int) -> KetMap:
        """Q₋, or `pair_scale` times Q₊ = Σ (−1)^(l+m) a†(m↑) a†(−m↓), in a single subshell."""
        two_l = self.subshells[0].two_l
        pairs = []
        for height in range((two_l + 1) // 2 if self.relativistic else 0, two_l + 1):
            a, b = self.bit(0, height, 2 - 2 * self.relativistic), self.bit(0, two_l - height, -1)
            size = _binomial(two_l, height)
            factor = (-1) ** (height + (a < b)) * (size if step < 0 else self.pair_scale // size)
            pairs.append((a, b, 1 << a | 1 << b, factor))
        return Memo(
            lambda ket: [
                (ket ^ both, factor * _sign_between(ket, a, b))
                for a, b, both, factor in pairs
                if ket & both == (both if step < 0 else 0)
            ]
        )

    @property
    def pair_scale(self) -> int:
        """A common multiple of the binomials."""
        return _common_multiple(self.subshells[0].two_l + 1)

    def seniority_residual(self, state: Amplitudes, v: int) -> Amplitudes:
        """A multiple of (Q₊Q₋ − (n − v)(Ω + 2 − n − v)/4) ψ, for Ω spin-orbitals."""
        [subshell], n = self.subshells, self.subshells[0].electrons
        eigenvalue = (n - v) * (subshell.capacity + 2 - n - v) // 4
        image = act(self.pair(+1), act(self.pair(-1), state))
        return combined((1, image), (-eigenvalue * self.pair_scale, state))


fock_of = lru_cache(maxsize=4)(FockSpace)


@cache
def _common_multiple(limit: int) -> int:
    return lcm(*range(1, limit + 1))


def combined(*terms: tuple[int, Amplitudes]) -> Amplitudes:
    total: Amplitudes = {}
    for factor, state in terms:
        for ket, amplitude in state.items():
            total[ket] = total.get(ket, 0) + factor * amplitude
    return {ket: summed for ket, summed in total.items() if summed}


def _f_tensor(rank: int) -> list[fmpq_mat]:
    """The components of a tensor operator on f orbitals: L₊^rank and its commutators with L₋."""
    raising, lowering = fmpq_mat(7, 7), fmpq_mat(7, 7)
    for height in range(6):
        raising[height + 1, height], lowering[height, height + 1] = height + 1, 6 - height
    components = [raising**rank]
    for _ in range(2 * rank):
        components.append(lowering * components[-1] - components[-1] * lowering)
    return components


@lru_cache(maxsize=1)
def _g2_generators(fock: FockSpace) -> list[tuple[KetMap, KetMap, int]]:
    """G₂ is spanned by the tensors of rank 1 and 5. Each comes with its dual, and their trace."""

    def operator(matrix: fmpq_mat) -> KetMap:
        return fock.one_body(
            lambda o: [
                (h, o.two_ms, int(element.p)) for h in range(7) if (element := matrix[h, o.height])
            ]
        )

    return [
        (
            operator(component),
            operator(dual),
            sum(int((dual * component)[k, k].p) for k in range(7)),
        )
        for components in (_f_tensor(1), _f_tensor(5))
        for component, dual in zip(components, reversed(components), strict=True)
    ]


def g2_casimir(fock: FockSpace, state: Amplitudes) -> tuple[Amplitudes, int]:
    """(k·Gψ, k), where G = Σ dual·generator / (4 trace) is the Casimir operator of G₂."""
    generators = _g2_generators(fock)
    scale = lcm(*(trace for _, _, trace in generators))
    images = (
        (scale // trace, act(dual, act(component, state))) for component, dual, trace in generators
    )
    return combined(*images), 4 * scale
