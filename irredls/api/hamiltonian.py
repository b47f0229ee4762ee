"""`Hamiltonian`, for fits."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Mapping
from itertools import compress
from typing import TYPE_CHECKING, Any

from irredls.api.calling import Call, call_of, naming_keywords, warn_of_reading
from irredls.commands.value_options import ValueSets
from irredls.hamiltonian.problem import Problem
from irredls.planning.request import Request
from irredls.syntax.markup import plain
from irredls.values.names import read_name
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from irredls.hamiltonian.eigensystem import Eigensystem

Changes = Mapping[str, complex] | Iterable[complex] | None


class Hamiltonian:
    """The matrices of one or several configurations, built once for many sets of values.

    The arguments are those of `spectrum`. The names in `values`, and those of any preset, are its
    `parameters`; they fix its operators, and their values are its defaults. Each method takes a
    dict of those that differ from them, or a number for each parameter, in the result's unit.

    Examples:
        >>> hamiltonian = Hamiltonian("p2", {"F2": 25})
        >>> hamiltonian.energies({"F2": 50}).round(9).tolist()
        [0.0, 12.0, 30.0]
    """

    __module__ = "irredls"

    def __init__(
        self,
        configuration: str,
        values: ValueSets = None,
        *,
        convention: Convention = "standard",
        force: bool = False,
        **options: Any,
    ) -> None:
        self._call = call_of(
            "spectrum", configuration, values=values, convention=convention, force=force, **options
        )
        self._typed = list(values) if isinstance(values, Mapping) else []
        warn_of_reading(self._build())

    def _build(self) -> Request:
        from irredls.hamiltonian.parametric import Parametric

        with naming_keywords():
            report = self._call.report()
            problem: Problem = report.problem
            [configuration] = problem.request.configurations
            problem.plan()
            self._parametric = Parametric(
                problem.hamiltonian(configuration),
                problem.settings[configuration],
                problem.rounding(configuration),
            )
            self._followed = self._picked_levels(report) if self._call.options.get("term") else None
        system, self._names = self._parametric.at_defaults, report.names
        self._count = report.cut.kept(sorted(e for block in system.energies for e in block))
        self._name_parameters(problem)
        return problem.request._replace(notes=report.input_notes())

    def _picked_levels(self, report: Any) -> list[int]:
        """Those that `term` picks at the defaults, by their places among all levels."""
        from irredls.hamiltonian.labelling import field_levels, free_ion_levels

        problem, [configuration] = report.problem, report.request.configurations
        system = self._parametric.at_defaults
        if problem.has_field:
            levels = field_levels(system)
            picked = [report.is_picked(configuration, level) for level in levels]
        elif problem.with_j:
            picked = [
                report.is_picked(configuration, level)
                for level in free_ion_levels(system, report.request.pair_coupling)
            ]
        else:
            found = (level.leading.multiplet.part for level in field_levels(system))
            picked = [(part.configuration, part.term) in report.picked for part in found]
        places = list(compress(system.order.tolist(), picked))
        energies = [energy for block in system.energies for energy in block]
        return places[: report.cut.kept(energies[place] for place in places)]

    def _name_parameters(self, problem: Problem) -> None:
        """A preset's names come first, and then the user's in their order."""
        typed = {plain(name): name for name in self._typed}
        order = {name: position for position, name in enumerate(typed)}
        used = [setting.entry for setting in self._parametric.free]  # One may set several.
        idle = [entry for entry in problem.values.idle if entry.text in typed and entry not in used]
        self._entries = sorted(
            dict.fromkeys(used + idle), key=lambda entry: order.get(entry.text, -1)
        )
        self.parameters: list[str] = [typed.get(entry.text, entry.text) for entry in self._entries]
        self._places = [self._entries.index(entry) for entry in used]

    def __getstate__(self) -> tuple[object, ...]:
        """A pickle holds the arguments as plain data, and the matrices are built again."""
        return tuple(self._call), self._typed

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._call, self._typed = Call(*state[0]), state[1]
        self._build()

    def _numbers(self, values: Changes) -> list[complex]:
        numbers: list[Any] = [entry.value for entry in self._entries]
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
        names = [None if entry.at or "@" in str(name) else entry.name for entry in self._entries]
        if (read := read_name(plain(str(name)))) and read in names:
            return names.index(read)
        raise InputError(f"{name!r} is none of this Hamiltonian's {' '.join(self.parameters)}")

    def _rows(self, system: Eigensystem) -> Any:
        if self._followed is not None:
            return self._followed
        return self._parametric.ascending(system)[: self._count]

    def energies(self, values: Changes = None) -> NDArray[Any]:
        """One for each row of `spectrum` at the defaults, ascending from the lowest level.

        Levels that `term` has picked are followed by their label and order instead, so each keeps
        its place in the result when it crosses another.
        """
        system = self._parametric.solve(self._numbers(values), with_vectors=False)
        energies: NDArray[Any] = system.unrounded()[self._rows(system)]
        return energies

    def gradient(self, values: Changes = None) -> NDArray[Any]:
        """Their derivatives, levels by `parameters`; for a complex one, by its real part."""
        import numpy

        system = self._parametric.solve(self._numbers(values))
        by_setting = self._parametric.gradient(system)[self._rows(system)]
        gradient = numpy.zeros((len(by_setting), len(self.parameters)))
        numpy.add.at(gradient.T, self._places, by_setting.T)
        return gradient

    def matrix(self, values: Changes = None) -> NDArray[Any]:
        """The matrix among the states of `basis`, up to a constant unless `zero` is "average"."""
        return self._parametric.matrix(self._numbers(values))

    @property
    def basis(self) -> list[str]:
        """Such as "4I_9/2" or "2H2", and in a field "4I_9/2 MJ=1/2" or "4F ML=3"."""
        has_field = any(setting.is_field for setting in self._parametric.free)
        names = []
        for level, two_m in self._parametric.states():
            name, axis = level.name(self._call.convention), "ML" if level.two_j is None else "MJ"
            if self._names.short:
                name = f"{self._names.short[level.multiplet.part.configuration]} {name}"
            names.append(f"{name} {axis}={half(two_m)}" if has_field else name)
        return names
