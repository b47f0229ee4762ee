"""α L(L+1) of a subshell's own term; β Q for d; and β G(G₂) and γ G(R₇) for f."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from flint import fmpq, fmpq_mat

from irredls.basis.basis import Basis
from irredls.engine.blocks import block
from irredls.engine.genealogy import genealogies
from irredls.engine.labelling import g2_casimir, r7_casimir
from irredls.engine.rows import dense_rows, diagonal, identity
from irredls.engine.solver import solved
from irredls.operators.tensor import Letter, Parameter, ParameterSet, Scalar
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.labels import Seniority
from irredls.vocabulary.term import Convention, TermSymbol

if TYPE_CHECKING:
    from irredls.operators.coupled import Coupled, Sparse


class Casimir(Scalar):
    letters: ClassVar = {
        "alpha": Letter(aliases=("α",)),
        "beta": Letter(aliases=("β",)),
        "gamma": Letter(aliases=("γ",)),
    }

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        """Beside other subshells, one that has a single term has none."""
        least = 2 if configuration.active[1:] else 1
        return [
            Parameter(letter, None, (subshell.shell,))
            for subshell in configuration.active
            if subshell.unpaired >= least
            for letter in list(self.letters)[: {2: 2, 3: 3}.get(subshell.l, 1)]
        ]

    def matrices(
        self, basis: Basis, part: Part, wanted: Sequence[Parameter]
    ) -> dict[Parameter, fmpq_mat]:
        return {parameter: _matrix(part, parameter, basis.convention) for parameter in wanted}

    def approximate(
        self, coupled: "Coupled", wanted: Sequence[Parameter], from_average: bool
    ) -> "dict[Parameter, Sparse] | None":
        if not coupled.basis.parts[0].tree.branches:
            return None
        from irredls.operators.coupled_coulomb import within_subshell

        return {p: within_subshell(self, coupled, [p], from_average)[p] for p in wanted}


def _eigenvalue(letter: str, subshell: Subshell, labels: Seniority) -> fmpq | int:
    """For d, Racah's Q = ¼(n − v)(4l + 4 − n − v): Phys. Rev. 63, 367 (1943)."""
    if subshell.l == 2:
        n, v = subshell.electrons, labels.v
        return fmpq((n - v) * (4 * subshell.l + 4 - n - v), 4)
    return g2_casimir(labels.U) if letter == "beta" else r7_casimir(labels.W)


def _of_subshell(
    letter: str, subshell: Subshell, term: TermSymbol, convention: Convention
) -> fmpq_mat:
    """β or γ, among the repeats of one of its terms."""
    labelled = solved(subshell, term, "standard")
    matrix = diagonal([_eigenvalue(letter, subshell, labels) for labels, _ in labelled if labels])
    if convention == "paper":  # Its states have no labels, so they are written in those.
        in_convention, standard = (
            fmpq_mat(dense_rows((state for _, state in states), block(subshell, term)))
            for states in (solved(subshell, term, "paper"), labelled)
        )
        change = in_convention * standard.transpose() * (standard * standard.transpose()).inv()
        matrix = change * matrix * change.inv()
    return matrix


def _matrix(part: Part, parameter: Parameter, convention: Convention) -> fmpq_mat:
    subshell, letter = part.configuration.subshell(parameter.shells[0]), parameter.letter
    if not (part.tree.branches or part.tree.repeat):
        if letter == "alpha":
            return identity(part.repeats) * (part.term.L * (part.term.L + 1))
        return _of_subshell(letter, subshell, part.term, convention)
    entries: list[fmpq | int] = []
    for genealogy in genealogies(part.tree, part.term):
        [leaf] = (step for step in genealogy.steps if step.node.subshells == (subshell,))
        if letter == "alpha":
            entries.append(leaf.term.L * (leaf.term.L + 1))
        elif convention == "paper" and part.tree.branches:
            raise InputError(
                f"beside other subshells, {letter} needs states with labels; "
                "use --convention standard"
            )
        else:
            matrix = _of_subshell(letter, subshell, leaf.term, convention)
            entries.append(matrix[leaf.repeat - 1, leaf.repeat - 1])
    return diagonal(entries)
