"""Bases of whole configurations, and overlaps between them."""
