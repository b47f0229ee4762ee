"""The values that only several configurations or their lines have: Eav, Rᵏ and multipoles."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations

from irredls.basis.joint import joint_shells
from irredls.operators.mixing import MEAN_ENERGY, can_join, integrals_between
from irredls.operators.tensor import Parameter
from irredls.values.assignment import Setting
from irredls.values.entries import Entry
from irredls.values.integrals import latest_entries, named_integrals
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError


def means(entry: Entry, parameter: Parameter) -> bool:
    name = entry.name
    if entry.at and set(entry.at) != set(parameter.at):
        return False
    if parameter.letter not in "FGR":
        return name.fits(parameter)
    if not name.subshells:
        return (name.letter, name.k) == parameter[:2] and name.mark != "_"
    with suppress(InputError):  # of a name that is no radial integral
        return parameter._replace(at=()) in named_integrals(entry, joint_shells(*parameter.at))
    return False


class JointValues:
    """Finds the entries that set some parameters."""

    def __init__(
        self, layers: Sequence[Sequence[Entry]], spelled: Callable[[Parameter], str]
    ) -> None:
        self._layers, self._spelled = layers, spelled
        self.used: set[Entry] = set()

    def settings(self, parameters: Iterable[Parameter]) -> list[Setting]:
        """For those of them that have a value."""
        parameters = list(parameters)

        def meant_by(entry: Entry) -> list[Parameter]:
            if meant := [parameter for parameter in parameters if means(entry, parameter)]:
                self.used.add(entry)
            return meant

        found = latest_entries(self._layers, meant_by, self._spelled)
        return [
            Setting(found[parameter], parameter, {parameter: Fraction(1)}, at=parameter.at)
            for parameter in parameters
            if parameter in found
        ]

    def mean_energies(self, members: Sequence[Configuration]) -> list[Setting]:
        """The first configuration's is 0, unless an @ gives it."""
        parameters = [MEAN_ENERGY._replace(at=(member,)) for member in members]
        found = [s for s in self.settings(parameters) if s.entry.at or s.at != (members[0],)]
        self._refuse_missing(parameters[1:], found)
        return found

    def interaction(self, members: Sequence[Configuration], warnings: list[str]) -> list[Setting]:
        """Two configurations with no integral given do not interact."""
        found, apart = [], []
        for pair in combinations(members, 2):
            integrals = integrals_between(*pair)
            if given := self.settings(integrals):
                left_out = set(integrals) - {setting.parameter for setting in given}
                self._refuse_missing([p for p in integrals if p in left_out and can_join(p)], ())
            elif integrals:
                apart.append(self._spelled(integrals[0]))
            found += given
        if apart:
            warnings.append(
                "Some configurations do not interact, since no integral between them is given, "
                f"such as {' and '.join(apart[:3])}."
            )
        return found

    def _refuse_missing(self, needed: Iterable[Parameter], found: Iterable[Setting]) -> None:
        given = {setting.parameter for setting in found}
        if missing := [self._spelled(parameter) for parameter in needed if parameter not in given]:
            raise InputError(f"these also need a value: {' '.join(missing)}")
