"""`plot tanabe-sugano`: the diagram, or its curves."""

from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, ClassVar

from irredls.commands.options import option
from irredls.commands.value_options import WithValues
from irredls.operators.integrals import racah_b_and_c
from irredls.operators.table import ranks_of
from irredls.operators.tensor import Parameter
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report
from irredls.output.text_notation import UnicodeNotation
from irredls.output.view import Row, numeric
from irredls.planning.work import Plan
from irredls.syntax.cubic import read_symmetry
from irredls.syntax.reading import Texts, texts
from irredls.values.assignment import Setting, checked, totals
from irredls.values.values import Values
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark

if TYPE_CHECKING:
    from irredls.hamiltonian.tanabe_sugano import Curve

_USUAL_C_OVER_B = 4.5
_REACH, _TOP = 40.0, 80.0  # of 10Dq/B and of E/B


class CurvesReport(BlockReport[Configuration]):
    command, json_list = "tanabe-sugano", "points"
    columns = ("configuration", "symmetry", "order", "10Dq/B", "E/B")
    headings = ("sym", *columns[2:])

    def __init__(self, job: "TanabeSugano") -> None:
        labels = {text: read_symmetry(text) for text in texts("term", job.term)}
        request = job.subject._replace(single=True).read(
            [text for text in labels if not labels[text]]
        )
        [configuration] = request.configurations
        subshell = configuration.free_subshell("plot tanabe-sugano")
        if subshell.l != 2 or not subshell.is_open:
            raise InputError(f"a Tanabe-Sugano diagram is for d1 to d9, not {configuration}")
        self._notes = list(request.notes)
        values = Values([configuration], job.given, spin_orbit=False)
        free_ion, B, C = self._free_ion(configuration, values)
        dq = [setting for setting in values.settings[configuration] if _is_dq(setting)]
        has_only_dq = len(dq) == len(values.settings[configuration]) and not values.idle
        if (dq and has_only_dq) or ((dq or free_ion) and B <= 0):
            raise InputError("the diagram is in units of B, which must be given and positive")
        # B⁴₀ is 21 Dq.
        strengths = [float(value.real) / 2.1 / B for key, value in totals(dq).items() if not key.q]
        self.marked = strengths[0] if strengths else None
        if not 0 <= (self.marked or 0) <= 1e4:
            other = f"d{10 - subshell.electrons}"
            raise InputError(
                f"10Dq/B must be from 0 to 10000; a tetrahedron has the diagram of {other}"
            )
        reach = max(_REACH, 10 * round(0.1 * (self.marked or 0) + 1.0))
        from irredls.hamiltonian.tanabe_sugano import diagram

        self.diagram = diagram(
            configuration, {key: value / B for key, value in free_ion.items()}, reach
        )
        self.top = _TOP * reach / _REACH
        super().__init__(request)
        self._pick(list(filter(None, labels.values())), job.max_energy)
        self.request = request._replace(notes=self._notes)
        self.plan = Plan([configuration], [0.0])
        self.title = UnicodeNotation(request.convention).configuration(configuration)
        if subshell.unpaired > 1:
            self.title += f",  $C/B$ = {C / B:.3g}"

    def _free_ion(
        self, configuration: Configuration, values: Values
    ) -> tuple[dict[Parameter, float], float, float]:
        """The values of the spin-free scalars, and Racah's B and C."""
        [subshell], settings = configuration.active, values.settings[configuration]
        scalars = [setting for setting in settings if not any(ranks_of(setting.parameter))]
        if others := [
            s.parameter.short_name for s in settings if s not in scalars and not _is_dq(s)
        ]:
            self._notes.append(
                f"Set aside, since the diagram has no place for them: {', '.join(others)}."
            )
        numbers = {key: float(value.real) for key, value in totals(scalars).items()}
        B, C = racah_b_and_c(numbers)
        if subshell.unpaired == 1:  # It has one term, so B is only the unit.
            unit = [entry for entry in values.idle if entry.name.letter == "B"]
            values.set_used(unit)
            B = B or next((float(entry.value.real) for entry in unit), 0.0)
        elif scalars:
            self._notes += checked(configuration, values.given.parameters, scalars, with_zeta=False)
        else:
            pair, B, C = (subshell.shell,) * 2, 1.0, _USUAL_C_OVER_B
            numbers = {Parameter("B", None, pair): B, Parameter("C", None, pair): C}
            self._notes.append(Remark(f"With no values, C/B is taken as {C}."))
        self._notes += values.notes()
        return numbers, B, C

    def _pick(self, symmetries: list[str], max_energy: float | None) -> None:
        """By cubic label or by the free ion's term, and up to E/B."""
        curves = self.diagram.curves
        terms = [part.term for part in self.request.parts()] if self.request.choices else []
        if unknown := set(symmetries) - {curve.symmetry for curve in curves}:
            known = " ".join(dict.fromkeys(curve.symmetry for curve in curves))
            raise InputError(f"there is no curve {min(unknown)}; the symmetries are {known}")

        def is_picked(curve: "Curve") -> bool:
            return curve.symmetry in symmetries or curve.origin.part.term in terms

        curves = list(filter(is_picked, curves)) if symmetries or terms else curves
        if max_energy is not None:
            if not isinstance(max_energy, Real) or not 0 < float(max_energy) < 1e9:
                raise InputError(
                    "--max-energy is the top of the diagram as E/B, and must be positive"
                )
            self.top = float(max_energy)
            curves = [curve for curve in curves if curve.energies.min() < self.top]
        if not any(curve.energies.min() < self.top for curve in curves):
            raise InputError(f"no such curve lies below E/B = {self.top:g}; raise --max-energy")
        self.diagram = self.diagram._replace(curves=curves)

    def _points(self) -> Iterator[tuple["Curve", float, float]]:
        strengths = self.diagram.strengths.tolist()
        for curve in self.diagram.curves:
            for strength, energy in zip(strengths, curve.energies.tolist(), strict=True):
                yield curve, round(strength, 9), round(energy, 9) + 0.0

    def records_of(self, block: Configuration) -> Iterator[Record]:
        name = str(block)
        return (
            (name, curve.symmetry, curve.order, strength, y)
            for curve, strength, y in self._points()
        )

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        name = notation.configuration(block)
        for curve, strength, y in self._points():
            symbol = notation.cubic(curve.symmetry, "even")
            yield Row(name, [symbol, str(curve.order), numeric(strength), numeric(y)])


def _is_dq(setting: Setting) -> bool:
    return setting.parameter.letter.endswith("Dq")


@dataclass(frozen=True, kw_only=True)
class TanabeSugano(WithValues):
    """E/B against 10Dq/B for d1 to d9. A given Dq is marked."""

    examples: ClassVar = ["d5 B=860 C=3850 -o d5.pdf"]

    term: Texts = option((), "Only the curves of 4T1, or from 4F.", "TERM")
    max_energy: float | None = option(None, "The top of the diagram.", "E/B", kind="float")

    def report(self) -> Report:
        return CurvesReport(self)
