"""From values of the parameters to energies, levels and rates."""
