"""From tensors and values to a checked `Eigensystem`."""
