"""Radial functions and their integrals. Nothing here knows of terms."""
