"""The symmetry that a given field has."""

from collections.abc import Mapping
from math import gcd, pi

import numpy as np

from irredls.basis.cubic import CubicGroup
from irredls.operators.table import is_time_even
from irredls.operators.tensor import Parameter
from irredls.symmetry.axial import Axial, Symmetry
from irredls.symmetry.cubic import Cubic
from irredls.symmetry.fields import NEGLIGIBLE, Field, strength_of
from irredls.symmetry.hidden import Hidden, may_hide_symmetry


def symmetry_of(
    field: Field, rounding: Mapping[Parameter, float], if_cubic: CubicGroup = CubicGroup()
) -> Symmetry:
    """A field that is all zeros counts as cubic. No field of even rank tells O_h from T_d."""
    if not field:
        return Symmetry()
    negligible = NEGLIGIBLE * strength_of(field)
    present = [
        (key, q, value)
        for key, components in field.items()
        for q, value in enumerate(components[len(components) // 2 :])
        if abs(value) > negligible
    ]
    step = gcd(*(q for _, q, _ in present))
    if not all(is_time_even(key) for key, _, _ in present):
        return Axial(step, is_time_even=False)
    for order in (order for order in (4, 3) if step % order == 0):
        largest = max((value for _, q, value in present if q == order), key=abs, default=1)
        for angle in -np.angle(largest), pi - np.angle(largest):
            if (cubic := Cubic(order, float(angle) / order, if_cubic)).keeps(field, rounding):
                return cubic
    axial, significant = Axial(step), {key: field[key] for key, _, _ in present}
    if step and may_hide_symmetry(significant, axial):
        hidden = Hidden(axial.averaged(significant), axial)
        if hidden.keeps(field, {}):
            return hidden
    return axial
