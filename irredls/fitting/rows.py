"""The rows of a table of levels that count, each with its label."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from irredls.fitting.labels import Label, SeveralJ, Shares, read_label
from irredls.hamiltonian.ion import IonHamiltonian
from irredls.values.observed import Observation, Observed
from irredls.vocabulary.errors import InputError, Remark, quoted
from irredls.vocabulary.numbers import half


class LabelledRow(NamedTuple):
    observation: Observation
    label: Label

    @property
    def text(self) -> str:
        """Its label as the table had it."""
        row = self.observation
        configuration = row.configuration if self.label.configuration or self.label.parents else ""
        j = f"J={row.j}" if row.j else ""
        return " ".join(filter(None, (configuration, row.label, j, row.symmetry)))


class LabelledRows:
    """`symmetries` are the labels that the levels of the Hamiltonian can have."""

    def __init__(
        self,
        observed: Observed,
        hamiltonian: IonHamiltonian,
        symmetries: Collection[str],
        shares: Shares,
    ) -> None:
        self.file, self.notes = observed.name, list[str]()
        self._hamiltonian, self._symmetries, self._shares = hamiltonian, symmetries, shares
        self._unknown: list[Observation] = []
        self.rows = list(self._read(observed.rows))
        if self._unknown:
            first = self._unknown[0]
            self.notes.append(
                Remark(
                    f"Labels that name nothing here count as absent, in {len(self._unknown)} rows, "
                    f"as {(first.label or first.configuration)[:30]!a} in line {first.line}."
                )
            )
        self._review_twins()
        labels = [label for row, label in self.rows if row.energy is not None]
        if not labels:
            raise InputError(f"{self.file} has no level with a single J")
        # Bands are measured from the ground level, which is not among them.
        self.are_bands = all(label.symmetry and label.two_j is None for label in labels)

    def _read(self, rows: Sequence[Observation]) -> Iterator[LabelledRow]:
        model, has_j = self._hamiltonian.model, any(row.j for row in rows)
        for row in rows:
            try:
                label, is_understood = read_label(
                    row,
                    model.configurations,
                    model.basis.convention,
                    self._hamiltonian.has_field,
                    self._hamiltonian.symmetry.name,
                )
                if has_j and label.two_j is None and not (label.term or label.symmetry):
                    raise SeveralJ
            except SeveralJ:
                if row.energy is not None:
                    self.notes.append(
                        f"The level in line {row.line} is set aside: it has no single J."
                    )
                continue
            except InputError as error:
                if row.energy is None:
                    continue
                raise InputError(f"{self.file}, line {row.line}: {error}") from None
            self._check(label)
            if not self._shares.exists(label):
                label, is_understood = label.without_term, False
            if not is_understood:
                self._unknown.append(row)
            yield LabelledRow(row, label)

    def _check(self, label: Label) -> None:
        sectors = self._hamiltonian.sectors
        if label.two_j is not None and sectors[0].two_s is not None:
            raise InputError(f"{self.file} has levels of given J, which need a value for zeta")
        two_js = sorted({two_j for sector in sectors for two_j in sector.two_js})
        if label.two_j is not None and label.two_j not in two_js:
            known = ", ".join(f"J = {half(two_j)}" for two_j in two_js)
            raise InputError(
                f"{self.file} has J = {half(label.two_j)}, but the model has only {known}"
            )
        if label.symmetry and not any(self._symmetries):
            raise InputError(
                f"{self.file} has labels such as {quoted(label.symmetry)}, but these values give "
                "no field that stays cubic; for another symmetry, name its --group"
            )
        if label.symmetry and label.symmetry not in self._symmetries:
            known = ", ".join(sorted(self._symmetries))
            raise InputError(f"{self.file} has {label.symmetry}, but the model has only {known}")

    def _review_twins(self) -> None:
        """Ab initio programs list both states of each Kramers doublet."""
        seen = [row for row in self.rows if row.observation.energy is not None]
        runs = [list(run) for _, run in groupby(seen, lambda r: (r.observation.energy, r.label))]
        are_doublets = self._hamiltonian.has_field and all(
            block.degeneracy % 2 == 0 for block in self._hamiltonian.blocks
        )
        if are_doublets and len(runs) > 1 and all(len(run) == 2 for run in runs):
            self.rows = [row for row in self.rows if all(row is not run[1] for run in runs)]
            self.notes.append("Each row comes twice, and the two count as one Kramers doublet.")
            return
        first_line: dict[object, int] = {}
        for row, label in seen:
            line = first_line.setdefault(
                (row.energy, row.configuration, row.label, label), row.line
            )
            if line != row.line:
                self.notes.append(
                    f"Lines {line} and {row.line} are the same, and count as two levels."
                )
                return
