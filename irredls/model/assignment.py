"""Match the values that a user gives with the parameters that a configuration has."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import get_args

from irredls.engine.counting import counts_of
from irredls.operators.coulomb import interacting
from irredls.operators.integrals import (
    Parameter,
    ParameterSet,
    casimir_parameters,
    check_parameter_set,
    spin_orbit_integrals,
    substitution,
)
from irredls.planning.request import Request
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted

_GREEK = {"zeta": "ζ", "alpha": "α", "beta": "β", "gamma": "γ"}
_LARGEST = 10**150
NOT_INCLUDED = "Judd's T^i, and M^k and P^k, are not included"


def _parameters(configuration: Configuration, parameter_set: ParameterSet) -> list[Parameter]:
    check_parameter_set(interacting(configuration) or configuration.active, parameter_set)
    shares = substitution(interacting(configuration), parameter_set).values()
    coulomb = dict.fromkeys(parameter for share in shares for parameter in share)
    active = configuration.active
    return [*coulomb, *spin_orbit_integrals(active), *casimir_parameters(active)]


def names_spin_orbit(name: str) -> bool:
    return _key(name).startswith(("zeta", "ζ"))


def _is_needed(configuration: Configuration, parameter: Parameter, spin_orbit: bool) -> bool:
    if parameter.letter in _GREEK:
        return spin_orbit and parameter.letter == "zeta"
    return not _shifts_all_alike(configuration, parameter)


def _shifts_all_alike(configuration: Configuration, parameter: Parameter) -> bool:
    if parameter.letter == "A" or (parameter.letter in "FE" and parameter.k == 0):
        return True
    # A subshell with one hole has one term, and so does a configuration with one row.
    single_term = parameter.first == parameter.second and parameter.first.max_two_s <= 1
    return single_term or counts_of(configuration).central == 1


def _key(name: str) -> str:
    return re.sub(r"[\s{}]", "", name).lower()


def assign(
    request: Request,
    parameter_set: ParameterSet,
    given: Iterable[tuple[str, Fraction | str]],
    spin_orbit: bool = False,
) -> dict[Parameter, Fraction]:
    """Match `--set` names, full as F2(4f,5d) or short as F2, with the parameters."""
    own = {each: _parameters(each, parameter_set) for each in request.configurations}
    everything = [parameter for parameters in own.values() for parameter in parameters]

    def refusal(cause: str, advice: str = "") -> InputError:
        known = _names(everything, everything) or "none"
        return InputError(
            f"{cause}; with --parameters {parameter_set} there are {known}{advice} ({NOT_INCLUDED})"
        )

    values: dict[Parameter, Fraction] = {}
    for name, value in given:
        matches = [p for p in everything if _key(name) in _spellings(p)]
        matches = matches or [p for p in everything if _key(name) in _spellings(_by_letters(p))]
        if not matches:
            raise refusal(f"unknown parameter {quoted(name)}", _other_set(name, request))
        if len(set(map(str, matches))) > 1:
            raise InputError(
                f"{quoted(name)} could be any of {_names(matches, everything)}; give the full name"
            )
        if isinstance(value, str):
            raise refusal(f"{quoted(value)} is not a number, such as 918, 0.35, 7e4 or 2/3")
        if abs(value) > _LARGEST:
            raise refusal(f"{quoted(name)} is larger than 1e150")
        if matches[0] in values:
            raise InputError(f"{_names(matches, everything)} is set twice")
        values.update(dict.fromkeys(matches, value))
    for configuration, parameters in own.items():
        missing = [
            p for p in parameters if p not in values and _is_needed(configuration, p, spin_orbit)
        ]
        if missing:
            raise refusal(f"{configuration} also needs --set for {_names(missing, everything)}")
    return values


def _other_set(name: str, request: Request) -> str:
    """Advice, if another set of parameters has this name."""
    for other in get_args(ParameterSet):
        for configuration in request.configurations:
            with suppress(InputError):
                if any(_key(name) in _spellings(p) for p in _parameters(configuration, other)):
                    return f"; for {name}, pass --parameters {other}"
    return ""


def _by_letters(parameter: Parameter) -> Parameter:
    """As in F2(p,d) for F2(2p,3d)."""
    first, second = (each._replace(principal=None) for each in parameter[:2])
    return parameter._replace(first=first, second=second)


def _spellings(parameter: Parameter) -> set[str]:
    """F2 is whichever the scheme has. F^2 and F_2 differ by a factor, so each is only itself."""
    if greek := _GREEK.get(parameter.letter):
        own = parameter.first.name
        endings = "", f"({own})", f"_{own}", own, f"({own},{own})"
        return {name + ending for name in (parameter.letter, greek) for ending in endings}
    k = "" if parameter.k is None else parameter.k
    shorts = f"{parameter.letter}{k}", f"{parameter.letter}{'_' if parameter.reduced else '^'}{k}"
    a, b = parameter.first.name, parameter.second.name
    pairs = "", f"({a},{b})", f"({b},{a})", f"({a})" if a == b else ""
    return {_key(short + ending) for short in shorts for ending in pairs}


def _names(parameters: Iterable[Parameter], everything: Sequence[Parameter]) -> str:
    one_pair = len({(p.first.name, p.second.name) for p in everything}) == 1
    return " ".join(dict.fromkeys(p.short_name if one_pair else str(p) for p in parameters))
