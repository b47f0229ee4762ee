"""One basis of several configurations, against brute force over all their determinants."""

from itertools import combinations

import numpy as np
import pytest

from irredls.basis.basis import Basis
from irredls.hamiltonian.eigensystem import cartesian
from irredls.hamiltonian.ion import IonHamiltonian
from irredls.hamiltonian.model import Model
from irredls.operators.integrals import four_shells
from irredls.operators.mixing import MEAN_ENERGY, integrals_between
from irredls.operators.moment import MOMENT
from irredls.operators.table import TENSOR_OF
from irredls.operators.tensor import Parameter
from irredls.symmetry.fields import field_of
from irredls.symmetry.finding import symmetry_of
from irredls.syntax.configuration import parse_configuration
from irredls.vocabulary.configuration import Shell
from tests.brute_force import Atom, Ion, gaunt

D = (Shell(3, 2),)
FIELDS = {
    "trigonal": {(2, 0): 900, (4, 0): -7000, (4, 3): 5000},
    "cubic": {(4, 0): 14000, (4, 4): 14000 * (5 / 14) ** 0.5},
    "free": {},
}


def brute_force(atom, configurations, values):
    def matrix_of(parameter):
        if parameter.letter == "Bkq":
            k, q = parameter.k, parameter.q
            part = atom.operator(lambda a, b: (a == ("3d", 2, b[2] + q, b[3])) * (b[0] == "3d") and gaunt(k, *a[1:3], *b[1:3]))  # fmt: skip
            return part + part.T if q else part
        if parameter.letter == "zeta":
            return atom.hamiltonian({str(parameter): 1})
        if parameter.letter == "Eav":
            return np.eye(len(atom.kets))
        a, b, c, d = (shell.name for shell in four_shells(parameter))
        return atom.repulsion(parameter.k, (a, c), (b, d))

    total, whole = 0, {key: matrix_of(key) for key in {p._replace(at=()) for p in values}}
    for parameter, value in values.items():
        matrix = part = whole[parameter._replace(at=())]
        if parameter.at:
            rows = [atom.rows_of[configurations.index(side)] for side in parameter.at]
            block, part = np.ix_(rows[0], rows[-1]), np.zeros_like(matrix)
            part[block] = matrix[block]
            if len(rows) == 2:
                part += part.T
            elif parameter.letter != "Eav":
                part[rows[0], rows[0]] -= np.trace(part) / len(rows[0])
        total = total + value * part
    return np.linalg.eigh(total)


@pytest.mark.parametrize("field", FIELDS)
def test_three_configurations_of_vanadium(field):
    names, draw = ["3d3", "3d2 4s1", "3d1 4s2"], np.random.default_rng(1)
    configurations, values = list(map(parse_configuration, names)), {}
    for member in configurations:
        for letter, size in ("F", 50000), ("zeta", 300):
            for parameter in TENSOR_OF[letter].parameters(member, "slater"):
                values[parameter._replace(at=(member,))] = size * draw.uniform(0.3, 1)
        values[MEAN_ENERGY._replace(at=(member,))] = draw.uniform(0, 20000)
    for pair in combinations(configurations, 2):
        values |= {integral: draw.uniform(-9000, 9000) for integral in integrals_between(*pair)}
    values |= {Parameter("Bkq", k, D, q=q): value for (k, q), value in FIELDS[field].items()}

    model = Model(Basis.of(configurations, "standard"), values, from_average=True)
    pattern = field_of(values)
    levels = IonHamiltonian(model, symmetry_of(pattern, {}), pattern, with_j=True).solve(values)
    [sector] = levels.sectors
    states = levels.states(sector)
    atom = Atom(*names)
    energies, vectors = brute_force(atom, configurations, values)
    ours = levels.level_energies[states.levels]
    assert np.sort(ours) == pytest.approx(energies - energies[0], abs=1e-6)

    # Σ |m_z|² from the lowest level to each state tests the vectors, and all their partners.
    elements, bras = levels.elements(MOMENT, states.only(ours == 0))
    found = np.sum(abs(cartesian(elements)[2]) ** 2, axis=1)
    lowest = vectors[:, energies - energies[0] < 1e-6]
    expected = np.sum((vectors.T @ atom.vector(1, Ion.G_E) @ lowest) ** 2, axis=1)
    for power in 0, 1, 2:
        moment = found @ (levels.level_energies[bras] / 1e4) ** power
        assert moment == pytest.approx(expected @ ((energies - energies[0]) / 1e4) ** power)
