"""The values that single out directions in space."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from irredls.engine.arrays import Array
from irredls.operators.table import ranks_of
from irredls.operators.tensor import Parameter

# For each tensor, by its parameter with q = 0: the coefficients B_q from q = −k up.
Field = dict[Parameter, Array]

NEGLIGIBLE = 1e-9  # beside the largest coefficient, as what another program has rounded


def field_of(values: Mapping[Parameter, Any]) -> Field:
    """The values that are no scalars. The field is Hermitian, so B_−q = (−1)^q conj(B_q)."""
    field: Field = {}
    for parameter, value in values.items():
        if k := ranks_of(parameter).total:
            q = parameter.q or 0
            components = field.setdefault(parameter.without_q, np.zeros(2 * k + 1, complex))
            components[k - q] = (-1) ** q * complex(value).conjugate()
            components[k + q] = complex(value)
    return field


def strength_of(field: Field) -> float:
    return max((float(np.abs(components).max()) for components in field.values()), default=0.0)
