"""Pairing rows with levels, and least squares over any observable."""
