"""What is built on the engine: whole atoms, levels, energies, parentage and sizes."""
