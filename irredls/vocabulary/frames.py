"""The names and the order of orbitals in each frame: complex, relativistic or real."""

from collections.abc import Sequence

from irredls.vocabulary.configuration import Subshell

# By l, and by m, which is negative for a sine.
_CARTESIAN = {
    1: {1: "x", -1: "y", 0: "z"},
    2: {-2: "xy", -1: "yz", 0: "z2", 1: "xz", 2: "x2y2"},
}
# The representations of D₂h, by whether they are odd in x, in y and in z.
_D2H = {
    (0, 0, 0): "Ag",
    (1, 1, 0): "B1g",
    (1, 0, 1): "B2g",
    (0, 1, 1): "B3g",
    (1, 1, 1): "Au",
    (0, 0, 1): "B1u",
    (0, 1, 0): "B2u",
    (1, 0, 0): "B3u",
}


def real_ms(l: int) -> Sequence[int]:
    """In the order of PySCF's orbitals."""
    return list(_CARTESIAN[l]) if l in _CARTESIAN else range(-l, l + 1)


def real_label(l: int, m: int) -> str:
    """
    >>> real_label(0, 0), real_label(2, 2), real_label(3, -3)
    ('', 'x2y2', '3s')
    """
    if l in _CARTESIAN:
        return _CARTESIAN[l][m]
    if not m:
        return "0" if l else ""
    return f"{abs(m)}{'c' if m > 0 else 's'}"


def orbital_name(subshell: Subshell, m: int, up: bool) -> str:
    """As CSV spells it. In a relativistic subshell `m` is less one half, and there is no spin."""
    if subshell.two_j:
        return f"{subshell.name}({2 * m + 1}/2)"
    spin = "+" if up else "-"
    if not subshell.real:
        return f"{subshell.name}{m}{spin}"
    return (
        f"{subshell.name}_{real_label(subshell.l, m)}{spin}" if subshell.l else subshell.name + spin
    )


def as_real(subshells: Sequence[Subshell]) -> tuple[Subshell, ...]:
    return tuple(subshell._replace(real=True) for subshell in subshells)


def irrep(L: int, M: int, parity: str) -> str:
    """That of a real state. It turns as the real harmonic (L, M) does, and has its own parity."""
    is_sine = M < 0
    odd_in = [(M + is_sine) % 2, int(is_sine), (L + M) % 2]
    if (parity == "odd") != L % 2:
        odd_in = [1 - odd for odd in odd_in]
    return _D2H[odd_in[0], odd_in[1], odd_in[2]]
