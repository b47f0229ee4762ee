"""The values of the integrals I and R^k that `ci` takes."""

from collections.abc import Iterable, Sequence
from itertools import combinations_with_replacement, product

from irredls.operators.integrals import radial_integral
from irredls.operators.operator import Parameter
from irredls.values.entries import Entry, Reader
from irredls.values.names import is_named
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.errors import InputError, quoted

_FORMS = "ci takes I(2s,3s), F2(2p,2p), G1(2s,2p) and R1(3s 3p,3p 3d)"


def _named(entry: Entry, subshells: Sequence[Subshell]) -> set[Parameter]:
    """The integrals among these subshells that a name can mean, in any of its eight spellings."""
    name, k = entry.name, entry.name.k or 0
    names = name.subshells * (2 if len(name.subshells) == 1 else 1)
    lengths = {"I": (2,), "F": (0, 2), "G": (0, 2), "R": (4,)}.get(name.letter, ())
    if len(names) not in lengths or (name.mark == "_" and name.letter != "R"):
        raise InputError(f"{entry.place}{quoted(entry.text)} is no radial integral; {_FORMS}")
    found: Iterable[Sequence[Subshell]] = combinations_with_replacement(subshells, 2)
    if names:
        found = product(*([x for x in subshells if is_named(x, each)] for each in names))
    if name.letter == "I":
        return {Parameter("I", None, tuple(sorted(x, key=subshells.index))) for x in found}
    fours = ([*x, *{"F": x, "G": x[::-1], "R": ()}[name.letter]] for x in found)
    return {
        radial_integral(k, a, b, c, d)
        for a, b, c, d in fours
        if (names or name.letter == "F" or a != b)
        and all(_has_rank(k, *x) for x in ((a, c), (b, d)))
    }


def _has_rank(k: int, a: Subshell, b: Subshell) -> bool:
    return k in range(abs(a.l - b.l), a.l + b.l + 1, 2)


def read_integrals(
    reader: Reader, configuration: Configuration, subshells: Sequence[Subshell]
) -> dict[Parameter, float]:
    values, idle = dict[Parameter, float](), []
    for layer in reader.layers(configuration):
        own: dict[Parameter, float] = {}
        for entry in layer:
            if len(integrals := _named(entry, subshells)) > 1:
                names = " ".join(sorted(map(str, integrals))[:8])
                raise InputError(f"{entry.place}{quoted(entry.text)} could be any of {names}")
            if entry.value.imag:
                raise InputError(f"{entry.place}{entry.text} must be real")
            idle += [] if integrals else [ascii(entry.text).strip("'")]
            for each in integrals:
                is_scaled = each.letter == "G" or (each.letter == "F" and each.k)
                value = float(entry.value.real * (reader.scale if is_scaled else 1))
                if own.setdefault(each, value) != value:
                    raise InputError(f"{entry.place}{each} is set twice, to different values")
        values |= own
    if idle:
        reader.notes.append(f"No effect here: {some(idle)}.")
    return values


def some(names: Sequence[str]) -> str:
    return " ".join(names[:20]) + (f" and {len(names) - 20} more" if names[20:] else "")
