"""Print the seconds of a further `Hamiltonian.energies`, and of numpy alone on the same blocks."""

import statistics
import timeit

import numpy

import irredls
from irredls.commands.spectrum import Spectrum

ION, PRESET = "Nd3+", "carnall-1989-laf3"


def main() -> None:
    hamiltonian = irredls.Hamiltonian(ION, preset=PRESET)
    problem = Spectrum(ION, preset=PRESET).levels().problem
    [configuration] = problem.request.configurations
    blocks = list(problem.hamiltonian(configuration).matrices(problem.totals(configuration)))
    calls = (
        lambda: hamiltonian.energies({"zeta": 880}),
        lambda: [numpy.linalg.eigvalsh(block) for block in blocks],
    )
    rounds = [[timeit.timeit(call, number=1) for call in calls] for _ in range(200)]
    print(*map(statistics.median, zip(*rounds, strict=True)))


if __name__ == "__main__":
    main()
