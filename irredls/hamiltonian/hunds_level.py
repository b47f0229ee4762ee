"""A configuration that is cut down to Hund's level, on which Stevens's operators act."""

from collections.abc import Iterable

import numpy as np

from irredls.basis.basis import Basis
from irredls.basis.fine_structure import hund_level
from irredls.engine.arrays import Array
from irredls.hamiltonian.model import LevelsOfJ, Model
from irredls.operators.stevens import equivalent_reduced
from irredls.operators.tensor import Parameter
from irredls.planning.selection import part_of
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.term import Convention


class HundsLevel(Model):
    """A crystal field's matrix is that of Tᵏ, with no θ_k. So it serves Gd³⁺, whose θ_k are 0."""

    def __init__(
        self,
        configuration: Configuration,
        convention: Convention,
        parameters: Iterable[Parameter],
        from_average: bool,
    ) -> None:
        term, two_j = hund_level(configuration)
        wanted = list(dict.fromkeys(parameter.without_q for parameter in parameters))
        magnetic = [parameter for parameter in wanted if parameter.letter != "Bkq"]
        super().__init__(Basis([part_of(configuration, term)], convention), magnetic, from_average)
        self.parameters, self.two_j_values = wanted, [two_j]

    def between(self, parameter: Parameter, bras: LevelsOfJ, kets: LevelsOfJ) -> Array:
        if parameter.letter == "Bkq":
            return np.array([[float(equivalent_reduced(parameter.k or 0, bras[0]))]])
        return super().between(parameter, bras, kets)
