"""`energies` with values. They decide whether its rows are terms, levels, or levels in a field."""

from typing import Any

from irredls.commands.field_levels import FieldLevelsReport
from irredls.commands.free_levels import FreeLevelsReport
from irredls.commands.term_energies import TermEnergiesReport
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.problem import Problem
from irredls.syntax.cubic import read_symmetry
from irredls.syntax.reading import Subject, Texts, texts
from irredls.values.entries import Given
from irredls.vocabulary.errors import InputError


def spectrum_report(
    subject: Subject,
    term: Texts = (),
    coupling: str | None = None,
    zero: str | None = None,
    max_energy: float | str | None = None,
    lowest: int | None = None,
    group: str | None = None,
    g_tensor: bool = False,
    takes_field: bool = True,
    **given: Any,
) -> TermEnergiesReport | FreeLevelsReport | FieldLevelsReport:
    pair_coupling = subject.pair_coupling(coupling, term)
    request = subject.read_pairs(term, pair_coupling) if pair_coupling else subject.read(())
    coupling = pair_coupling or coupling
    problem = Problem(request, Given(**given), coupling, zero, takes_field, group)
    problem.cut = Cut.checked(max_energy, lowest, not problem.from_average, problem.unit)
    if g_tensor and not problem.has_field:
        raise InputError("--g-tensor needs a crystal field; a free ion's levels have the column g")
    if pair_coupling or coupling == "best":
        if problem.has_field:
            raise InputError(
                f"{coupling} coupling names the levels of a free atom; leave out the field"
            )
        if coupling == "best" and texts("term", term):
            raise InputError("--term needs a coupling, which --coupling best has yet to choose")
        return FreeLevelsReport(problem, coupling)
    # Only the values tell whether --term may name a level, or a symmetry.
    symmetries, terms = [], []
    for text in texts("term", term):
        if problem.has_field and (symmetry := read_symmetry(text)):
            symmetries.append(symmetry)
        else:
            terms.append(text)
    problem.request = subject.read(terms, with_j=problem.with_j)._replace(picks=False)
    if problem.has_field:
        return FieldLevelsReport(problem, symmetries, g_tensor)
    return FreeLevelsReport(problem) if problem.with_j else TermEnergiesReport(problem)
