"""α L(L+1), and for f electrons β G(G₂) and γ G(R₇), of one open subshell."""

from collections.abc import Sequence
from typing import ClassVar

from flint import fmpq_mat

from irredls.basis.basis import Basis
from irredls.engine.blocks import block
from irredls.engine.labelling import g2_casimir, r7_casimir
from irredls.engine.rows import dense_rows, diagonal, identity
from irredls.engine.solver import solved
from irredls.operators.tensor import Letter, Parameter, ParameterSet, Scalar
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Configuration


class Casimir(Scalar):
    letters: ClassVar = {
        "alpha": Letter(aliases=("α",)),
        "beta": Letter(aliases=("β",)),
        "gamma": Letter(aliases=("γ",)),
    }

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        first, *others = configuration.active
        count = 0 if others or not first.is_open else 3 if first.has_racah_labels else 1
        return [Parameter(letter, None, (first.shell,)) for letter in list(self.letters)[:count]]

    def matrices(
        self, basis: Basis, part: Part, wanted: Sequence[Parameter]
    ) -> dict[Parameter, fmpq_mat]:
        return {parameter: _matrix(basis, part, parameter.letter) for parameter in wanted}


def _matrix(basis: Basis, part: Part, letter: str) -> fmpq_mat:
    [subshell], term = part.tree.subshells, part.term
    if letter == "alpha":
        return identity(part.repeats) * (term.L * (term.L + 1))
    labelled = solved(subshell, term, "standard")
    matrix = diagonal(
        [
            g2_casimir(state_labels.U) if letter == "beta" else r7_casimir(state_labels.W)
            for state_labels, _ in labelled
            if state_labels
        ]
    )
    if basis.convention == "paper":  # Its states have no labels, so they are written in those.
        in_convention, standard = (
            fmpq_mat(dense_rows((state for _, state in states), block(subshell, term)))
            for states in (solved(subshell, term, "paper"), labelled)
        )
        change = in_convention * standard.transpose() * (standard * standard.transpose()).inv()
        matrix = change * matrix * change.inv()
    repeat = part.tree.repeat
    return fmpq_mat([[matrix[repeat - 1, repeat - 1]]]) if repeat else matrix
