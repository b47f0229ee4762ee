"""`energies`: exact matrices, or with values what `spectrum` gives."""

from dataclasses import dataclass
from typing import ClassVar

from irredls.commands.exact_matrices import EnergiesReport, MatrixOptions
from irredls.commands.spectrum import Spectrum
from irredls.commands.value_options import refuse_without_values
from irredls.output.report import Report
from irredls.syntax.reading import texts
from irredls.vocabulary.errors import InputError


@dataclass(frozen=True, kw_only=True)
class ExactEnergies(MatrixOptions):
    def report(self) -> Report:
        if self.zero == "lowest":
            raise InputError("--zero lowest needs values, since the values decide what is lowest")
        if self.coupling == "best":
            raise InputError("--coupling best needs values, since they decide which is best")
        if texts("with_", self.with_):
            from irredls.commands.mixed_matrices import MixedMatricesReport

            return MixedMatricesReport(self)
        return EnergiesReport(self)


@dataclass(frozen=True, kw_only=True)
class Energies(ExactEnergies, Spectrum):
    """Exact energy matrices, or with values the energies."""

    examples: ClassVar = [
        "d 3 --parameters racah",
        "d 3 B=918 C=3850",
        "p 2 --coupling LSJ --zero average",
        "Cr3+ B=640 C=3250 Dq=1810",
        "Nd3+ --preset carnall-1989",
        '"Fe III" --with "3d5 4s" --radial hfr --scale 0.85',
    ]

    def report(self) -> Report:
        if self.given.has_values:
            if self.operator:
                raise InputError("--operator is for exact matrices; with values, set its parameter")
            return self.levels()
        refuse_without_values(self, ExactEnergies)
        return ExactEnergies.report(self)
