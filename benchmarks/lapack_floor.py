"""Print the seconds that LAPACK alone needs for all eigenvectors of Dy³⁺ with no symmetry."""

import time

from peers import LOW_SYMMETRY
from scipy.linalg import eigh

from irredls.commands.spectrum import spectrum_report
from irredls.syntax.reading import Subject

if __name__ == "__main__":
    values = [f"B{k}{q}={value}" for (k, q), value in LOW_SYMMETRY.items()]
    problem = spectrum_report(Subject("Dy3+"), preset="carnall-1989", values=values).problem
    [configuration] = problem.request.configurations
    [matrix] = problem.hamiltonian(configuration).matrices(problem.totals(configuration))
    start = time.perf_counter()
    eigh(matrix, driver="evr", check_finite=False)
    print(time.perf_counter() - start)
