"""What `--max-energy` and `--lowest` ask for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import inf
from numbers import Real
from typing import NamedTuple

from irredls.values.numbers import energy_in
from irredls.vocabulary.errors import InputError, quoted


class Cut(NamedTuple):
    """Which levels are wanted: those up to an energy, and of these only so many."""

    max_energy: float = inf
    lowest: int | None = None

    @classmethod
    def checked(
        cls, max_energy: object, lowest: object, from_lowest: bool = True, unit: str | None = None
    ) -> Cut:
        if max_energy is None:
            max_energy = inf
        elif isinstance(max_energy, str):
            try:
                max_energy = inf if max_energy == "inf" else energy_in(unit, max_energy)
            except InputError as error:
                raise InputError(f"--max-energy {quoted(str(max_energy))} {error}") from None
        if not isinstance(max_energy, Real) or not float(max_energy) >= (
            0 if from_lowest else -inf
        ):
            raise InputError("--max-energy must be a number from 0 up, as the lowest level is at 0")
        if lowest is not None and not (isinstance(lowest, int) and lowest > 0):
            raise InputError("--lowest must be a whole number from 1 up")
        return cls(float(max_energy), lowest)

    def kept(self, energies: Iterable[float | Fraction]) -> int:
        """How many of these ascending energies are wanted."""
        count = sum(energy <= self.max_energy for energy in energies)
        return min(count, self.lowest or count)

    def idle_notes(self) -> list[str]:
        """For a job of which it leaves out nothing."""
        options = {"--max-energy": self.max_energy < inf, "--lowest": self.lowest}
        return [f"{name} has no effect: no level is left out." for name in options if options[name]]

    def limit(self, ascending: Sequence[float], from_lowest: bool) -> float:
        """The energy up to which these levels are wanted. They need not start at 0."""
        by_count = (
            ascending[self.lowest - 1] if self.lowest and self.lowest <= len(ascending) else inf
        )
        return min(by_count, self.max_energy + (ascending[0] if from_lowest else 0))
