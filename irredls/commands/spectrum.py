"""`energies` with values. They decide whether its rows are terms, levels, or levels in a field."""

from dataclasses import dataclass
from typing import Literal

from irredls.commands.field_levels import FieldLevelsReport
from irredls.commands.free_levels import FreeLevelsReport
from irredls.commands.options import WithTerms, option
from irredls.commands.term_energies import TermEnergiesReport
from irredls.commands.value_options import WithCut, WithField, WithOthers
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.problem import Problem
from irredls.output.report import Report
from irredls.syntax.cubic import read_symmetry
from irredls.syntax.reading import texts
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.pairs import PAIR_COUPLINGS


@dataclass(frozen=True, kw_only=True)
class WithZero(WithOthers, WithTerms):
    coupling: str | None = option(
        None,
        "All but LS add spin-orbit coupling. With values, best takes the one that names the "
        "levels most clearly.",
        among=("LS", "LSJ", *PAIR_COUPLINGS, "best"),
        usual="LS, unless zeta is set",
    )
    zero: Literal["lowest", "average"] | None = option(
        None,
        "Measure from the configuration's average.",
        among=("lowest", "average"),
        usual="the lowest",
    )


@dataclass(frozen=True, kw_only=True)
class Spectrum(WithCut, WithZero, WithField):
    g_tensor: bool = option(False, "Add g and its axis to each doublet.")
    composition: str | None = option(
        None,
        "What a table in a field shows of each level.",
        among=("terms", "M"),
        usual="terms, or M within Hund's level",
    )

    def report(self) -> Report:
        return self.levels()

    def levels(
        self, takes_field: bool = True
    ) -> TermEnergiesReport | FreeLevelsReport | FieldLevelsReport:
        subject, term = self.subject, self.term
        pair_coupling = subject.pair_coupling(self.coupling, term)
        request = subject.read_pairs(term, pair_coupling) if pair_coupling else subject.read(())
        (request, others), coupling = self.joined(request), pair_coupling or self.coupling
        problem = Problem(
            request, self.given, coupling, self.zero, takes_field, self.group, others=others
        )
        cut = Cut.checked(self.max_energy, self.lowest, not problem.from_average, problem.unit)
        if self.g_tensor and not problem.has_field:
            raise InputError(
                "--g-tensor needs a crystal field; a free ion's levels have the column g"
            )
        if self.composition == "M" and not problem.has_field:
            raise InputError("--composition M needs a field; a free ion's levels have every M")
        if pair_coupling or coupling == "best":
            if problem.has_field:
                raise InputError(
                    f"{coupling} coupling names the levels of a free atom; leave out the field"
                )
            if coupling == "best" and texts("term", term):
                raise InputError("--term needs a coupling, which --coupling best has yet to choose")
            return FreeLevelsReport(problem, request, cut, coupling)
        # Only the values tell whether --term may name a level, or a symmetry.
        symmetries, terms = [], []
        for text in texts("term", term):
            if problem.has_field and (symmetry := read_symmetry(text, self.group)):
                symmetries.append(symmetry)
            else:
                terms.append(text)
        picks = subject.read(terms, with_j=problem.with_j)
        notes = list(dict.fromkeys([*request.notes, *picks.notes]))
        picks = request._replace(choices=picks.choices, notes=notes)
        if problem.has_field:
            return FieldLevelsReport(
                problem, picks, cut, symmetries, self.g_tensor, self.composition
            )
        return (FreeLevelsReport if problem.with_j else TermEnergiesReport)(problem, picks, cut)
