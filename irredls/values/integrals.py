"""The names of the integrals I and R^k, and the values that `ci` takes for them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import combinations_with_replacement, product

from irredls.operators.core import core_energy, with_core
from irredls.operators.integrals import radial_integral
from irredls.operators.tensor import Parameter
from irredls.values.entries import Entry, Reader
from irredls.values.names import is_named
from irredls.vocabulary.configuration import Configuration, Shell
from irredls.vocabulary.errors import InputError, quoted

_FORMS = "ci takes I(2s,3s), F2(2p,2p), G1(2s,2p) and R1(3s 3p,3p 3d)"


def named_integrals(entry: Entry, subshells: Sequence[Shell]) -> set[Parameter]:
    """The integrals among these subshells that a name can mean, in any of its eight spellings."""
    name, k = entry.name, entry.name.k or 0
    names = name.subshells * (2 if len(name.subshells) == 1 else 1)
    lengths = {"I": (2,), "F": (0, 2), "G": (0, 2), "R": (4,)}.get(name.letter, ())
    if len(names) not in lengths or (name.mark == "_" and name.letter != "R"):
        raise InputError(f"{entry.place}{quoted(entry.text)} is no radial integral; {_FORMS}")
    found: Iterable[Sequence[Shell]] = combinations_with_replacement(subshells, 2)
    if names:
        found = product(
            *([subshell for subshell in subshells if is_named(subshell, name)] for name in names)
        )
    if name.letter == "I":
        return {
            Parameter("I", None, tuple(sorted(subshell, key=subshells.index))) for subshell in found
        }
    fours = (
        [*subshell, *{"F": subshell, "G": subshell[::-1], "R": ()}[name.letter]]
        for subshell in found
    )
    return {
        radial_integral(k, a, b, c, d)
        for a, b, c, d in fours
        if (names or name.letter == "F" or a != b)
        and all(_has_rank(k, *pair) for pair in ((a, c), (b, d)))
    }


def _has_rank(k: int, a: Shell, b: Shell) -> bool:
    return k in range(abs(a.l - b.l), a.l + b.l + 1, 2)


def latest_entries(
    layers: Sequence[Sequence[Entry]],
    meant_by: Callable[[Entry], Collection[Parameter]],
    spelled: Callable[[Parameter], str] = str,
) -> dict[Parameter, Entry]:
    """The entry that sets each of some real parameters. A later layer overrides an earlier one.

    One entry may set a parameter in several configurations, but not two in the same ones.
    """
    found: dict[Parameter, Entry] = {}
    for layer in layers:
        of_layer: dict[Parameter, Entry] = {}
        for entry in layer:
            meant = meant_by(entry)
            if len({parameter.at for parameter in meant}) < len(meant):
                names = some(sorted(set(map(str, meant))))
                raise InputError(
                    f"{entry.place}{quoted(entry.text)} could be any of {names}; give the full name"
                )
            if meant and (entry.leader or entry.value.imag):
                raise InputError(f"{entry.place}{entry.text} must be a real number")
            for parameter in meant:
                if of_layer.setdefault(parameter, entry).value != entry.value:
                    name = spelled(parameter)
                    raise InputError(f"{entry.place}{name} is set twice, to different values")
        found |= of_layer
    return found


class CIValues:
    """The given integrals of `ci`. With all those of the core among them, the core counts."""

    def __init__(
        self,
        reader: Reader,
        configuration: Configuration,
        outer: Sequence[Shell],
        core: Sequence[Shell],
    ) -> None:
        @cache
        def meant_by(entry: Entry) -> set[Parameter]:
            """A short name never means an integral of the core."""
            shells = sorted([*core, *outer]) if entry.name.subshells else outer
            return named_integrals(entry, outer) or named_integrals(entry, shells)

        layers = reader.layers([configuration])
        self.entries = latest_entries(layers, meant_by)
        self.values = {
            integral: float(entry.value.real * (reader.scale if is_scaled(integral) else 1))
            for integral, entry in self.entries.items()
        }
        self._idle = [entry for layer in layers for entry in layer if not meant_by(entry)]
        needed = set(core_energy(core))
        for a, b in combinations_with_replacement(outer, 2):
            if a.l == b.l:
                needed |= with_core(Parameter("I", None, (a, b)), core).keys()
                needed.remove(Parameter("I", None, (a, b)))
        self.core = core if needed <= self.values.keys() else ()

    def _sum(self, shares: Mapping[Parameter, float]) -> float:
        return sum(share * self.values.get(integral, 0.0) for integral, share in shares.items())

    def value_of(self, integral: Parameter) -> float:
        """An I includes the field of the core, if that counts."""
        return self._sum(with_core(integral, self.core))

    @property
    def core_energy(self) -> float:
        return self._sum(core_energy(self.core))

    def unused(self, in_matrices: Iterable[Parameter]) -> list[str]:
        used = set(core_energy(self.core))
        for integral in in_matrices:
            used |= with_core(integral, self.core).keys()
        entries = [*self._idle, *(entry for key, entry in self.entries.items() if key not in used)]
        return [ascii(entry.text).strip("'") for entry in entries]


def is_scaled(integral: Parameter) -> bool:
    return integral.letter == "G" or (integral.letter == "F" and bool(integral.k))


def some(names: Sequence[str]) -> str:
    return " ".join(names[:20]) + (f" and {len(names) - 20} more" if names[20:] else "")
