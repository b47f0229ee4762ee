"""`ci` with values or with --radial: the energies of the mixed terms."""

from collections.abc import Iterator
from functools import cache
from itertools import compress
from math import floor, log10
from typing import NamedTuple

from irredls.basis.ci_space import Symmetry
from irredls.commands.mixture import Mixture, MixtureReport, State
from irredls.output.notation import Notation
from irredls.output.report import Record, table_view
from irredls.output.view import View, numeric
from irredls.planning.work import Runner
from irredls.syntax.reading import check_choice
from irredls.values.entries import Given, Reader
from irredls.values.integrals import read_integrals, some
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.units import UNITS

_LARGEST_N = 7  # Beyond it the closed forms cancel too many digits.
_MODEL = (
    "This is a minimal model with hydrogen-like orbitals, not a precise one: Friesecke and "
    "Goddard, arXiv:0905.1236; Mendl and Friesecke, J. Chem. Phys. 133, 184101."
)


class _Level(NamedTuple):
    energy: float
    symmetry: Symmetry
    order: int
    components: list[tuple[State, float]]
    charges: str


class EnergiesReport(MixtureReport):
    title, json_list = "Energies with configuration interaction", "energies"
    columns = (
        *("term", "parity", "order", "energy", "excitation"),
        *("configuration", "index", "weight", "composition", "charges"),
    )

    def __init__(self, mixture: Mixture, given: Given, radial: str | None, Z: int | None) -> None:
        super().__init__(mixture)
        self._reader, self._radial = Reader(given), radial
        self._levels: list[_Level] = []
        rounds = 150 if radial == "screened" else 1
        self.plan = mixture.plan(
            lambda n, pairs: 5e-7 * pairs + rounds * (1e-7 * pairs + 2e-10 * n**3)
        )
        if radial is None:
            self._values = read_integrals(self._reader, mixture.reference, mixture.subshells)
            return
        check_choice("radial", radial, ("hydrogenic", "screened"))
        self._reader.unit, self._Z = self._reader.unit or "Eh", self._nuclear_charge(Z)
        if (n := max(each.principal or 0 for each in mixture.space.subshells)) > _LARGEST_N:
            raise InputError(f"--radial takes principal numbers up to {_LARGEST_N}, not {n}")

    def _nuclear_charge(self, Z: int | None) -> int:
        ion, electrons = self.mixture.reference.ion, sum(self.mixture.space.reference)
        if Z is not None and not (isinstance(Z, int) and 1 <= Z <= 1000):
            raise InputError("--Z must be a whole number from 1 to 1000")
        if ion and Z not in (None, ion.atomic_number):
            raise InputError(
                f"{ion} has Z = {ion.atomic_number}; for another, type the configuration"
            )
        if ion and ion.electrons != electrons:
            raise InputError(
                f"--radial needs all {ion.electrons} electrons of {ion}; type its core too"
            )
        if not ion and Z is None:
            raise InputError("--radial needs an atom or ion, or --Z with every electron typed")
        if self.mixture.space.subshells[0].name != "1s":
            self._reader.notes.append("There is no 1s electron: only those that are typed count.")
        return ion.atomic_number if ion else Z or 0

    def _solved(self, symmetry: Symmetry) -> Iterator[list[_Level] | str]:
        """A term's levels, or the names of the integrals that it lacks."""
        import numpy as np

        from irredls.spectra.ci import CITerm, screened
        from irredls.spectra.intermediate import SMALLEST_SHOWN_WEIGHT
        from irredls.spectra.radial import Radial

        mixture = self.mixture
        term, shift, text = CITerm(mixing := mixture.matrix_of(symmetry)), 0.0, ""
        if self._radial:
            radial = Radial(
                mixing.integrals, mixture.core, [*mixture.core, *mixture.subshells], self._Z
            )
            charges = np.full(len(radial.subshells), float(self._Z))
            if self._radial == "screened":
                charges = screened(
                    term, radial, list(map(mixture.space.filled, mixture.members(symmetry)))
                )
            text = " ".join(
                f"{x.name}={z:.2f}" for x, z in zip(radial.subshells, charges, strict=True)
            )
            *values, shift = radial.integrals(charges[None])[0]
        else:
            used = compress(mixing.integrals, term.used())
            if missing := [str(each) for each in used if each not in self._values]:
                yield from missing
                return
            values = [self._values.get(each, 0.0) for each in mixing.integrals]
        energies, vectors = np.linalg.eigh(term.matrix(np.array(values)))
        basis, levels = mixture.basis(symmetry), []
        for order, weights in enumerate(np.round(vectors.T**2, 8), start=1):
            shown = np.flatnonzero(weights >= min(SMALLEST_SHOWN_WEIGHT, weights.max())).tolist()
            components = [
                (basis[i], float(weights[i])) for i in sorted(shown, key=lambda i: -weights[i])
            ]
            levels.append(
                _Level(float(energies[order - 1] + shift), symmetry, order, components, text)
            )
        yield levels

    def prepare(self, run: Runner) -> None:
        if not self._levels:
            found = list(run(self._solved, self.plan))
            if missing := list(dict.fromkeys(each for each in found if isinstance(each, str))):
                raise InputError(f"these integrals also need a value: {some(missing)}")
            levels = [level for own in found if isinstance(own, list) for level in own]
            self._levels = sorted(levels, key=lambda level: self._shown(level.energy, levels[0]))

    def _shown(self, energy: float, like: _Level) -> float:
        """In the result's unit, to the digits that the method fixes in energies `like` one."""
        factor = float(UNITS["Eh"] / UNITS[self._reader.unit or ""]) if self._radial else 1.0
        digits = 9 if self._radial == "screened" else 12
        return (
            round(energy * factor, digits - 1 - floor(log10(abs(like.energy * factor) or 1))) + 0.0
        )

    def _rows(self, run: Runner) -> Iterator[tuple[_Level, float, float]]:
        self.prepare(run)
        lowest, like = self._levels[0].energy, max(self._levels, key=lambda x: abs(x.energy))
        for level in self._levels:
            yield level, self._shown(level.energy, like), self._shown(level.energy - lowest, like)

    def warnings(self) -> list[str]:
        return [*super().warnings(), *self._reader.notes]

    def notes(self) -> list[str]:
        unit = {None: "the unit of the integrals", "Eh": "hartrees"}.get(
            self._reader.unit, self._reader.unit
        )
        zero = f"Energies are in {unit}, and excitations are measured from the lowest row."
        return [*self.warnings(), zero, *([_MODEL] if self._radial else self.core_notes())]

    def records(self, run: Runner) -> Iterator[Record]:
        name = cache(str)
        for (_, (term, parity), order, components, charges), energy, excitation in self._rows(run):
            (configuration, index, _), weight = components[0]
            composition = " + ".join(
                f"{share:.2f} {name(own)}{f' ({number})' * (repeats > 1)}"
                for (own, number, repeats), share in components
            )
            head = term.symbol(self.convention), parity, order, energy, excitation
            yield *head, name(configuration), index, weight, composition, charges

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        # Total energies are large, and their differences small.
        rows, places = [], 6 if self._reader.unit == "Eh" else None
        for level, energy, excitation in self._rows(run):
            shares = (
                (False, f"{x:.2f}", self.mixture.name(notation, own)) for own, x in level.components
            )
            is_own = self._radial == "screened" and level.order == 1
            note = notation.space.join(map(notation.words, level.charges.split())) if is_own else ""
            pieces = notation.summands(shares, notation.space)
            cells = numeric(energy, places), numeric(excitation, places)
            rows.append(self.row(notation, level.symmetry, cells, pieces=pieces, note=note))
        return [table_view(notation, ("sym", "energy", "excitation", "composition"), rows)]
