"""Print the seconds that LAPACK needs for all eigenvectors of a matrix like that of Dy³⁺."""

import time

import numpy
from scipy.linalg import eigh

SIZE = 2002

if __name__ == "__main__":
    real, imaginary = numpy.random.default_rng(0).normal(size=(2, SIZE, SIZE))
    matrix = real + real.T + 1j * (imaginary - imaginary.T)
    start = time.perf_counter()
    eigh(matrix, driver="evr", check_finite=False)
    print(time.perf_counter() - start)
