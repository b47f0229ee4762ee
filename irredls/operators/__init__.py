"""The parts of the Hamiltonian, and their exact matrices."""
