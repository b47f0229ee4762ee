"""Numeric term energies for given values of the radial parameters."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, cast

from flint import acb, ctx, fmpq, fmpq_mat

from irredls.engine.counting import counts_of
from irredls.physics.coulomb import interacting, term_matrices
from irredls.physics.decomposition import Decomposition
from irredls.physics.integrals import Parameter, Scheme, substitution
from irredls.physics.precision import PRECISION, midpoint
from irredls.physics.selection import Part
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted


class Energy(NamedTuple):
    part: Part
    order: int  # 1 for the lowest eigenvalue of its term
    energy: Fraction


def _parameters(configuration: Configuration, scheme: Scheme) -> list[Parameter]:
    shares = substitution(interacting(configuration), scheme).values()
    return list(dict.fromkeys(parameter for share in shares for parameter in share))


def _shifts_all_alike(configuration: Configuration, parameter: Parameter) -> bool:
    if parameter.letter == "A" or (parameter.letter in "FE" and parameter.k == 0):
        return True
    # A subshell with one hole has one term, and so does a configuration with one row.
    single_term = parameter.first == parameter.second and parameter.first.max_two_s <= 1
    return single_term or counts_of(configuration).central == 1


def _key(name: str) -> str:
    return re.sub(r"[\s{}]", "", name).lower()


def assign(
    configurations: Sequence[Configuration], scheme: Scheme, given: Sequence[tuple[str, Fraction]]
) -> dict[Parameter, Fraction]:
    """Match `--set` names, full as F2(4f,5d) or short as F2, with the parameters."""
    own = {configuration: _parameters(configuration, scheme) for configuration in configurations}
    everything = [parameter for parameters in own.values() for parameter in parameters]
    values: dict[Parameter, Fraction] = {}
    for name, value in given:
        matches = [p for p in everything if _key(name) in _spellings(p)]
        if not matches:
            known = _names(everything, everything) or "none"
            raise InputError(
                f"unknown parameter {quoted(name)}; with --parameters {scheme} there are {known}"
            )
        if len(set(map(str, matches))) > 1:
            raise InputError(
                f"{quoted(name)} could be any of {_names(matches, everything)}; give the full name"
            )
        if matches[0] in values:
            raise InputError(f"{_names(matches, everything)} is set twice")
        values.update(dict.fromkeys(matches, value))
    for configuration, parameters in own.items():
        missing = [
            p for p in parameters if p not in values and not _shifts_all_alike(configuration, p)
        ]
        if missing:
            raise InputError(f"{configuration} also needs --set for {_names(missing, everything)}")
    return values


def _spellings(parameter: Parameter) -> set[str]:
    """F2 is whichever the scheme has. F^2 and F_2 differ by a factor, so each is only itself."""
    k = "" if parameter.k is None else parameter.k
    shorts = f"{parameter.letter}{k}", f"{parameter.letter}{'_' if parameter.reduced else '^'}{k}"
    a, b = parameter.first.name, parameter.second.name
    endings = "", f"({a},{b})", f"({b},{a})", f"({a})" if a == b else ""
    return {_key(short + ending) for short in shorts for ending in endings}


def _names(parameters: Iterable[Parameter], everything: Sequence[Parameter]) -> str:
    one_pair = len({(p.first.name, p.second.name) for p in everything}) == 1
    return " ".join(dict.fromkeys(p.short_name if one_pair else str(p) for p in parameters))


def eigenvalues(
    job: Decomposition, part: Part, scheme: Scheme, values: Mapping[Parameter, Fraction]
) -> Iterator[Energy]:
    """The roots of the exact characteristic polynomial, which are the same on every machine."""
    matrix = fmpq_mat(part.repeats, part.repeats)
    for parameter, coefficients in term_matrices(job, part, scheme).matrices.items():
        matrix += coefficients * fmpq(*values.get(parameter, 0).as_integer_ratio())
    with ctx.workprec(PRECISION):
        # The stubs of python-flint leave out the multiplicities.
        roots = cast(list[tuple[acb, int]], matrix.charpoly().numer().complex_roots())
    energies = sorted(midpoint(root.real) for root, times in roots for _ in range(times))
    for order, energy in enumerate(energies, start=1):
        yield Energy(part, order, energy)


def from_lowest(energies: Iterable[Energy]) -> list[Energy]:
    """One configuration's energies, measured from the lowest. Equal ones stay in row order."""
    absolute = list(energies)
    lowest = min(each.energy for each in absolute)
    # Two roots that are equal may differ in their last few bits.
    noise = max(abs(each.energy) for each in absolute) / 2 ** (PRECISION - 32)
    relative = [
        each._replace(energy=each.energy - lowest if each.energy - lowest > noise else Fraction(0))
        for each in absolute
    ]
    return sorted(relative, key=lambda each: float(each.energy))
