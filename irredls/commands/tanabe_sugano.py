"""`plot tanabe-sugano`: the diagram, or its curves."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from irredls.operators.integrals import slater_shares
from irredls.operators.operator import Parameter
from irredls.operators.table import ranks_of
from irredls.output.data import csv_lines
from irredls.output.text_notation import UnicodeNotation
from irredls.spectra.tanabe_sugano import diagram
from irredls.syntax.reading import Subject
from irredls.values.assignment import checked, totals
from irredls.values.entries import Given
from irredls.values.values import Values
from irredls.vocabulary.errors import InputError, Remark

_RATIO = 4.5  # C/B, as is usual
_REACH, _TOP = 40.0, 80.0


class TanabeSugano:
    def __init__(self, subject: Subject, **options: Any) -> None:
        request, given = subject._replace(single=True).read(), Given(**options)
        [self._configuration] = [own] = request.configurations
        subshell = own.free_subshell("plot tanabe-sugano")
        if subshell.l != 2 or not subshell.is_open:
            raise InputError(f"a Tanabe-Sugano diagram is for d1 to d9, not {own}")
        read = Values([own], given)
        settings, notes = read.settings[own], [*request.notes, *read.reader.notes]
        dq = [x for x in settings if x.parameter.letter.endswith("Dq")]
        free = [x for x in settings if not any(ranks_of(x.parameter))]
        if others := [x.parameter.short_name for x in settings if x not in dq + free]:
            notes.append(
                f"Set aside, since the diagram has no place for them: {', '.join(others)}."
            )
        values = {each: float(x.real) for each, x in totals(free).items()}
        b, c = _racah(values)
        if subshell.unpaired == 1:  # It has one term, so B is only the unit.
            b = b or next((float(x.value.real) for x in read.idle if x.name.letter == "B"), 0.0)
        else:
            notes += checked(own, given.parameters, free, with_j=False) if free else []
        if (dq or free) and b <= 0:
            raise InputError("the diagram is in units of B, which must be given and positive")
        if not free and subshell.unpaired > 1:
            pair, b, c = (subshell, subshell), 1.0, _RATIO
            values = {Parameter("B", None, pair): b, Parameter("C", None, pair): c}
            notes.append(Remark(f"With no values, C/B is taken as {_RATIO}."))
        strengths = [float(x.real) / 2.1 / b for each, x in totals(dq).items() if not each.q]
        self.marked = strengths[0] if strengths else None
        if not 0 <= (self.marked or 0) <= 1e4:
            other = f"d{10 - subshell.electrons}"
            raise InputError(
                f"10Dq/B must be from 0 to 10000; a tetrahedron has the diagram of {other}"
            )
        reach = max(_REACH, 10 * round(0.1 * (self.marked or 0) + 1.0))
        self.diagram = diagram(own, {each: x / b for each, x in values.items()}, reach)
        self.top, self.request = _TOP * reach / _REACH, request._replace(notes=notes)
        name = UnicodeNotation(request.convention).configuration(own)
        self.title = name + (f",  $C/B$ = {c / b:.3g}" if subshell.unpaired > 1 else "")

    def csv(self) -> Iterator[str]:
        name, (strengths, curves, _) = str(self._configuration), self.diagram
        yield "configuration,symmetry,order,10Dq/B,E/B\n"
        yield from csv_lines(
            (name, curve.symmetry, curve.order, round(x, 9), round(y, 9) + 0.0)
            for curve in curves
            for x, y in zip(strengths.tolist(), curve.energies.tolist(), strict=True)
        )


def _racah(values: dict[Parameter, float]) -> tuple[float, float]:
    """B = F²/49 − 5F⁴/441 and C = 35F⁴/441, from the values of any family."""
    slater = {2: 0.0, 4: 0.0, 0: 0.0}
    for parameter, value in values.items():
        for integral, share in (
            slater_shares(parameter).items() if parameter.letter in "ABCF" else ()
        ):
            slater[integral.k or 0] += value * float(Fraction(int(share.p), int(share.q)))
    return slater[2] / 49 - 5 * slater[4] / 441, 35 * slater[4] / 441
