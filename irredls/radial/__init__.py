"""Radial functions and their integrals. Nothing here knows of terms.

`irredls.radial` names the public function, so reach these modules with `from … import`.
"""
