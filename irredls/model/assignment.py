"""Match the values that a user gives with the parameters that a configuration has."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import get_args

from irredls.operators.operator import Parameter, ParameterSet
from irredls.operators.table import OPERATOR_OF, parameters_of, ranks_of
from irredls.planning.request import Request
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted

Values = dict[Configuration, dict[Parameter, Fraction]]

_LARGEST = 10**150
NOT_INCLUDED = "Judd's T^i, and M^k and P^k, are not included"


def names_spin_orbit(name: str) -> bool:
    return _key(name).startswith(("zeta", "ζ"))


def _key(name: str) -> str:
    return re.sub(r"[\s{}]", "", name).lower()


def named_parameters(
    request: Request, family: ParameterSet, names: Sequence[str]
) -> list[Parameter]:
    """Those that `--operator` names."""
    everything = [p for each in request.configurations for p in parameters_of(each, family)]
    optional = [p for p in everything if OPERATOR_OF[p.letter].is_optional]
    for name in names:
        if not any(_key(name) in _spellings(p) for p in everything):
            known = _names(optional, everything) or "none"
            raise InputError(f"{quoted(name)} is no operator here; the further ones are {known}")
    return [p for p in everything if _spellings(p) & set(map(_key, names))]


def assign(
    request: Request,
    parameter_set: ParameterSet,
    given: Iterable[tuple[str, Fraction | str]],
    spin_orbit: bool = False,
) -> Values:
    """Match `--set` names, full as F2(4f,5d) or short as F2, with the parameters."""
    own = {each: parameters_of(each, parameter_set) for each in request.configurations}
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
            p
            for p in parameters
            if p not in values and OPERATOR_OF[p.letter].is_needed(configuration, p)
            if spin_orbit or not ranks_of(p).spin
        ]
        if missing:
            raise refusal(f"{configuration} also needs --set for {_names(missing, everything)}")
    return {each: {p: values[p] for p in own[each] if values.get(p)} for each in own}


def _other_set(name: str, request: Request) -> str:
    """Advice, if another set of parameters has this name."""
    for other in get_args(ParameterSet):
        for configuration in request.configurations:
            with suppress(InputError):
                if any(_key(name) in _spellings(p) for p in parameters_of(configuration, other)):
                    return f"; for {name}, pass --parameters {other}"
    return ""


def _by_letters(parameter: Parameter) -> Parameter:
    """As in F2(p,d) for F2(2p,3d)."""
    return parameter._replace(
        subshells=tuple(x._replace(principal=None) for x in parameter.subshells)
    )


def _spellings(parameter: Parameter) -> set[str]:
    """F2 is whichever the scheme has. F^2 and F_2 differ by a factor, so each is only itself."""
    if other := OPERATOR_OF[parameter.letter].letters[parameter.letter]:
        own = parameter.subshells[0].name
        endings = "", f"({own})", f"_{own}", own, f"({own},{own})"
        return {name + ending for name in (parameter.letter, other) for ending in endings}
    k = "" if parameter.k is None else parameter.k
    shorts = f"{parameter.letter}{k}", f"{parameter.letter}{'_' if parameter.reduced else '^'}{k}"
    a, b = (each.name for each in parameter.subshells)
    pairs = "", f"({a},{b})", f"({b},{a})", f"({a})" if a == b else ""
    return {_key(short + ending) for short in shorts for ending in pairs}


def _names(parameters: Iterable[Parameter], everything: Sequence[Parameter]) -> str:
    one_pair = len({each.name for p in everything for each in p.subshells}) == 1
    return " ".join(dict.fromkeys(p.short_name if one_pair else str(p) for p in parameters))
