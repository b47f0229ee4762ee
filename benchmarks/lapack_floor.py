"""Print the seconds that LAPACK alone needs for all eigenvectors of Dy³⁺ with no symmetry."""

import time

from peers import LOW_SYMMETRY
from scipy.linalg import eigh

from irredls.commands.spectrum import Spectrum

if __name__ == "__main__":
    values = [f"B{k}{q}={value}" for (k, q), value in LOW_SYMMETRY.items()]
    problem = Spectrum("Dy3+", preset="carnall-1989", values=values).levels().problem
    [configuration] = problem.request.configurations
    [matrix] = problem.hamiltonian(configuration).matrices(problem.totals(configuration))
    start = time.perf_counter()
    eigh(matrix, driver="evr", check_finite=False)
    print(time.perf_counter() - start)
