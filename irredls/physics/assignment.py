"""Match the values that a user gives with the parameters that a configuration has."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import get_args

from irredls.engine.counting import counts_of
from irredls.physics.coulomb import interacting
from irredls.physics.integrals import Parameter, ParameterSet, check_parameter_set, substitution
from irredls.physics.request import Request
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted


def _parameters(configuration: Configuration, parameter_set: ParameterSet) -> list[Parameter]:
    check_parameter_set(interacting(configuration) or configuration.active, parameter_set)
    shares = substitution(interacting(configuration), parameter_set).values()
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
    request: Request, parameter_set: ParameterSet, given: Iterable[tuple[str, Fraction | str]]
) -> dict[Parameter, Fraction]:
    """Match `--set` names, full as F2(4f,5d) or short as F2, with the parameters."""
    own = {each: _parameters(each, parameter_set) for each in request.configurations}
    everything = [parameter for parameters in own.values() for parameter in parameters]
    values: dict[Parameter, Fraction] = {}
    for name, value in given:
        matches = [p for p in everything if _key(name) in _spellings(p)]
        if not matches:
            known = _names(everything, everything) or "none"
            raise InputError(
                f"unknown parameter {quoted(name)}; with --parameters {parameter_set} there are "
                f"{known}{_other_set(name, request)}"
            )
        if len(set(map(str, matches))) > 1:
            raise InputError(
                f"{quoted(name)} could be any of {_names(matches, everything)}; give the full name"
            )
        if isinstance(value, str):
            raise InputError(
                f"{quoted(value)} is not a number; write it like 918, 0.35, 7e4 or 2/3"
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


def _other_set(name: str, request: Request) -> str:
    """Advice, if another set of parameters has this name."""
    for other in get_args(ParameterSet):
        for configuration in request.configurations:
            with suppress(InputError):
                if any(_key(name) in _spellings(p) for p in _parameters(configuration, other)):
                    return f"; for {name}, pass --parameters {other}"
    return ""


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
