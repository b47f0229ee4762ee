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
from irredls.values.integrals import named_integrals
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted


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
    """Finds the entries that set some parameters. A later layer overrides an earlier one."""

    def __init__(
        self, layers: Sequence[Sequence[Entry]], spelled: Callable[[Parameter], str]
    ) -> None:
        self._layers, self._spelled = layers, spelled
        self.used: set[Entry] = set()

    def settings(self, parameters: Iterable[Parameter]) -> list[Setting]:
        """For those of them that have a value."""
        parameters, found = list(parameters), dict[Parameter, Entry]()
        for layer in self._layers:
            of_layer: dict[Parameter, Entry] = {}
            for entry in layer:
                meant = [parameter for parameter in parameters if means(entry, parameter)]
                self._check(entry, meant)
                for parameter in meant:
                    if of_layer.setdefault(parameter, entry).value != entry.value:
                        name = self._spelled(parameter)
                        raise InputError(f"{entry.place}{name} is set twice, to different values")
                    self.used.add(entry)
            found |= of_layer
        return [
            Setting(found[parameter], parameter, {parameter: Fraction(1)}, at=parameter.at)
            for parameter in parameters
            if parameter in found
        ]

    def _check(self, entry: Entry, meant: Sequence[Parameter]) -> None:
        if len({parameter.at for parameter in meant}) < len(meant):
            names = " ".join(dict.fromkeys(map(str, meant)))
            raise InputError(
                f"{entry.place}{quoted(entry.text)} could be any of {names}; give the full name"
            )
        if meant and (entry.leader or entry.value.imag):
            raise InputError(f"{entry.place}{entry.text} must be a real number")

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
