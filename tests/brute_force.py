"""Operators as dense floating-point matrices over all determinants. Nothing here is irredls's."""

import re
from collections import defaultdict
from functools import cache
from itertools import combinations, permutations, product

import numpy as np
from sympy.physics.wigner import wigner_3j

from tests.oracle import LETTERS


@cache
def unit_tensor(k, l, m, l2, m2):
    return (-1) ** abs(l - m) * float(wigner_3j(l, k, l2, -m, m - m2, m2))


@cache
def gaunt(k, l, m, l2, m2):
    return (
        unit_tensor(k, l, m, l2, m2)
        * unit_tensor(k, l, 0, l2, 0)
        * np.sqrt((2 * l + 1) * (2 * l2 + 1))
    )


def sign(numbers):
    """Of the permutation that sorts them."""
    return (-1) ** sum(a > b for a, b in combinations(numbers, 2))


class Atom:
    def __init__(self, *configurations):
        """`rows_of` has the places of each configuration's determinants."""
        fillings = [dict(re.findall(r"(\d*[a-z])(\d+)", text)) for text in configurations]
        names = list(dict.fromkeys(name for filling in fillings for name in filling))
        if fillings[1:]:
            names.sort(key=lambda name: (name[0], LETTERS.index(name[-1])))
        self.orbitals, places = [], {}
        for name in names:
            l, start = LETTERS.index(name[-1]), len(self.orbitals)
            self.orbitals += [(name, l, m, s) for m in range(l, -l - 1, -1) for s in (0.5, -0.5)]
            places[name] = range(start, len(self.orbitals))
        self.kets, self.rows_of = {}, []
        for filling in fillings:
            choices = [combinations(places[name], int(filling.get(name, 0))) for name in names]
            kets = (sum(parts, ()) for parts in product(*choices))
            self.rows_of.append([self.kets.setdefault(ket, len(self.kets)) for ket in kets])
        self.removals = cache(self._removals)

    def repulsion(self, k, first, second):
        """The operator of one R^k. Each electron has a pair of subshells, in either order."""

        def element(a, b, c, d):
            pairs = sorted([sorted((a[0], c[0])), sorted((b[0], d[0]))])
            if pairs != sorted([sorted(first), sorted(second)]) or (a[3], b[3], a[2] + b[2]) != (c[3], d[3], c[2] + d[2]):  # fmt: skip
                return 0
            return gaunt(k, *a[1:3], *c[1:3]) * gaunt(k, *d[1:3], *b[1:3])

        return self.operator(element, 2)

    def operator(self, element, electrons=1):
        """Σ element(targets…, sources…) a†… a…, over unordered sets of electrons."""
        tensor = np.zeros((len(self.orbitals),) * 2 * electrons)
        for sources in combinations(range(len(self.orbitals)), electrons):
            held = [self.orbitals[i] for i in sources]
            values = [element(*t, *held) for t in product(self.orbitals, repeat=electrons)]
            tensor[..., *sources].flat = values
        return self.from_tensor(tensor)

    def from_tensor(self, tensor):
        """The same, from an array whose axes are the targets and then the sources."""
        electrons = tensor.ndim // 2
        sets = np.array(list(combinations(range(len(self.orbitals)), electrons)))
        between_sets = sum(
            sign(order) * tensor[*sets.T[list(order), :, None], *sets.T[:, None, :]]
            for order in permutations(range(electrons))
        )
        matrix = np.zeros((len(self.kets),) * 2)
        for rows, taken, signs in self.removals(electrons):
            matrix[np.ix_(rows, rows)] += (
                np.outer(signs, signs) * between_sets[np.ix_(taken, taken)]
            )
        return matrix

    def _removals(self, electrons):
        """For each remainder: the determinants that leave it, the sets taken out, and the signs."""
        sets = combinations(range(len(self.orbitals)), electrons)
        number_of, found = {taken: i for i, taken in enumerate(sets)}, defaultdict(list)
        for ket, row in self.kets.items():
            for places in combinations(range(len(ket)), electrons):
                taken = tuple(ket[i] for i in places)
                rest = tuple(i for i in ket if i not in taken)
                found[rest].append((row, number_of[taken], (-1) ** sum(places)))
        return [np.array(each).T for each in found.values()]

    def hamiltonian(self, values):
        @cache
        def radial(letter, first, second):
            names = {k: f"{letter}{k}({first},{second})" for k in range(9)}
            return [(k, values[name]) for k, name in names.items() if values.get(name)]

        def coulomb(a, b, c, d):
            if (a[3], b[3], a[2] + b[2]) != (c[3], d[3], c[2] + d[2]):
                return 0
            letter = (
                "F"
                if (a[0], b[0]) == (c[0], d[0])
                else "G"
                if (a[0], b[0]) == (d[0], c[0])
                else None
            )
            return sum(
                x * gaunt(k, *a[1:3], *c[1:3]) * gaunt(k, *d[1:3], *b[1:3])
                for k, x in radial(letter, c[0], d[0])
            )

        def spin_orbit(a, b):
            if a[0] != b[0] or a[2] + a[3] != b[2] + b[3]:
                return 0
            size = a[2] * a[3] if a == b else np.sqrt(a[1] * (a[1] + 1) - a[2] * b[2]) / 2
            return values.get(f"zeta({a[0]})", 0) * size

        return self.operator(coulomb, 2) + self.operator(spin_orbit)

    def vector(self, orbital, spin):
        """The z component of orbital·L + spin·S."""
        return self.operator(lambda a, b: (orbital * a[2] + spin * a[3]) * (a == b))

    def tensor(self, k, q):
        return self.operator(
            lambda a, b: unit_tensor(k, *a[1:3], *b[1:3]) if (a[3], a[2]) == (b[3], b[2] + q) else 0
        )


class Ion:
    """One subshell with short names for its values, in a crystal and a magnetic field."""

    G_E, MAGNETON, KELVIN, CURIE = 2.00231930436092, 0.46686447719, 0.6950348005, 0.125049365

    def __init__(self, configuration):
        self.atom, self.shell = Atom(configuration), configuration.rstrip("0123456789")
        l, self.matrix_of = LETTERS.index(self.shell[-1]), cache(self._matrix_of)

        def raising(a, b):
            orbital = np.sqrt(abs(l * (l + 1) - a[2] * b[2])) * (a[2:] == (b[2] + 1, b[3]))
            return orbital + self.G_E * (a[2:] == (b[2], b[3] + 1))

        up = self.atom.operator(raising)
        self.moment = np.array([(up + up.T) / 2, (up - up.T) / 2j, self.atom.vector(1, self.G_E)])

    def _matrix_of(self, name):
        if name in ("Bx", "By", "Bz"):
            return self.MAGNETON * self.moment["xyz".index(name[1])]
        if name[0] == "B":
            k, q = int(name[1]), int(name[2])
            return self.atom.operator(
                lambda a, b: gaunt(k, *a[1:3], *b[1:3]) if a[2:] == (b[2] + q, b[3]) else 0
            )
        where = self.shell if name == "zeta" else f"{self.shell},{self.shell}"
        return self.atom.hamiltonian({f"{name}({where})": 1})

    def solved(self, values):
        matrix = 0
        for name, value in values.items():
            part = value * self.matrix_of(name)
            matrix = matrix + (part + part.conj().T if re.fullmatch("B.[1-9]", name) else part)
        energies, states = np.linalg.eigh(matrix)
        return energies - energies[0], states

    def energies(self, values):
        return self.solved(values)[0]

    def g_values(self, values, energy):
        energies, states = self.solved(values)
        pair = states[:, np.argsort(abs(energies - energy))[:2]]
        moments = pair.conj().T @ self.moment @ pair
        return np.sqrt(abs(np.linalg.eigvalsh(2 * np.einsum("aij,bji->ab", moments, moments).real)))

    def chi_t(self, values, temperatures):
        energies, states = self.solved(values)
        squares = np.sum(abs(states.conj().T @ self.moment @ states) ** 2, axis=0)
        found = []
        for kt in self.KELVIN * np.array(temperatures):
            gaps = np.maximum(abs(np.subtract.outer(energies, energies)) / kt, 1e-200)
            shares = np.exp(-np.minimum.outer(energies, energies) / kt) * -np.expm1(-gaps) / gaps
            found.append(self.CURIE * np.sum(squares * shares) / np.exp(-energies / kt).sum())
        return found
