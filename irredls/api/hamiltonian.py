"""`Hamiltonian`, for fits."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from irredls.api.calling import naming_keywords, warn_of_reading
from irredls.api.operators import Values, given
from irredls.commands.spectrum import spectrum_report
from irredls.planning.work import serial
from irredls.syntax.markup import plain
from irredls.syntax.reading import Subject
from irredls.values.names import read_name
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention

if TYPE_CHECKING:
    from numpy.typing import NDArray

Changes = Mapping[str, complex] | Iterable[complex] | None


class Hamiltonian:
    """The matrices of one configuration, built once for many sets of values.

    The arguments are those of `spectrum`. The names in `values`, and those of any preset, are its
    `parameters`; they fix its operators, and their values are its defaults. Each method takes a
    dict of those that differ from them, or a number for each parameter, in the result's unit.

    >>> hamiltonian = Hamiltonian("p2", {"F2": 25})
    >>> hamiltonian.energies({"F2": 50}).round(9).tolist()
    [0.0, 12.0, 30.0]
    """

    def __init__(
        self,
        configuration: str,
        values: Values = None,
        *,
        convention: Convention = "standard",
        force: bool = False,
        **options: Any,
    ) -> None:
        from irredls.spectra.fitting import Fit

        subject = Subject(configuration, convention, force, single=True)
        with naming_keywords():
            report = spectrum_report(subject, **options, **given(values))
            problem, [own] = report.problem, report.request.configurations
            problem.field_plan()
            self._fit = Fit(problem.blocks(own), problem.settings[own], problem.rounding(own))
            self._rows: slice | list[int] = slice(None)
            if options.get("term") or options.get("max_energy") is not None:
                options |= {"term": (), "max_energy": None}
                every = spectrum_report(subject, **options, **given(values))
                chosen = set(map(tuple, report.records(serial)))
                self._rows = [i for i, x in enumerate(every.records(serial)) if tuple(x) in chosen]
        warn_of_reading(report.request._replace(notes=report.warnings()))
        typed = {plain(name): name for name in values} if isinstance(values, Mapping) else {}
        self._entries = [each.entry for each in problem.settings[own]]
        idle = [each for each in problem.values.idle if each.text in typed]
        # A preset's names come first, and then the user's in their order.
        order = list(typed)
        named = sorted(
            self._entries + idle, key=lambda x: order.index(x.text) if x.text in typed else -1
        )
        self.parameters: list[str] = [typed.get(each.text, each.text) for each in named]
        self._places = [named.index(each) for each in self._entries]
        self._named, self._convention = named, convention

    def _numbers(self, values: Changes) -> list[complex]:
        numbers: list[Any] = [each.value for each in self._named]
        if isinstance(values, Mapping):
            for name, value in values.items():
                numbers[self._place(name)] = value
        elif values is not None and len(numbers := list(values)) != len(self.parameters):
            raise InputError(f"give a number for each of {' '.join(self.parameters)}")
        try:
            found = [complex(numbers[place]) for place in self._places]
        except (TypeError, ValueError):
            raise InputError("values must be numbers here, in the unit of the result") from None
        if not all(map(cmath.isfinite, found)):
            raise InputError("values must be finite")
        return found

    def _place(self, name: str) -> int:
        if name in self.parameters:
            return self.parameters.index(name)
        if (read := read_name(plain(str(name)))) in (names := [x.name for x in self._named]):
            return names.index(read)
        raise InputError(f"{name!r} is none of this Hamiltonian's {' '.join(self.parameters)}")

    def energies(self, values: Changes = None) -> NDArray[Any]:
        """Ascending from the lowest level, one for each row of `spectrum` at the defaults."""
        return self._fit.energies(self._numbers(values))[self._rows]

    def gradient(self, values: Changes = None) -> NDArray[Any]:
        """Their derivatives, levels by `parameters`; for a complex one, by its real part."""
        import numpy

        found = self._fit.gradient(self._numbers(values))[self._rows]
        gradient = numpy.zeros((len(found), len(self.parameters)))
        gradient[:, self._places] = found
        return gradient

    def matrix(self, values: Changes = None) -> NDArray[Any]:
        """The matrix among the states of `basis`, up to a constant unless `zero` is "average"."""
        return self._fit.matrix(self._numbers(values))

    @property
    def basis(self) -> list[str]:
        """Such as "4I_9/2" or "2H2", and in a field "4I_9/2 MJ=1/2" or "4F ML=3"."""
        names, repeats = [], self._fit.blocks.model.repeats
        for block in self._fit.whole():
            sector = block.sector
            has_field = len(block.columns.states) > len(sector.two_js)
            for two_j, state in block.columns.states:
                m = half(2 * int(state.argmax()) - two_j)
                level, name = (f"_{half(two_j)}", "MJ") if sector.two_s is None else ("", "ML")
                names += [
                    f"{part.term.symbol(self._convention)}{str(number) * (part.repeats > 1)}{level}"
                    + f" {name}={m}" * has_field
                    for part, number in map(repeats.__getitem__, sector.places[two_j].tolist())
                ]
        return names
