"""Match the values that a user gives with the parameters that a configuration has."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from irredls.operators.field import CrystalField
from irredls.operators.operator import Parameter, ParameterSet, Quantity
from irredls.operators.table import OPERATOR_OF, OPERATORS, by_operator, parameters_of, ranks_of
from irredls.values.names import Name, read_name
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted


class Entry(NamedTuple):
    """One value as it was given."""

    text: str  # its name
    name: Name
    value: Quantity
    unit: str | None = None
    rounding: float = 0.0  # half its last digit
    place: str = ""  # where a file has it, to begin a message


class Setting(NamedTuple):
    """An entry's parameter, and what one unit of it adds to those that have matrices."""

    entry: Entry
    parameter: Parameter
    shares: Mapping[Parameter, Fraction | float]


def totals(settings: Iterable[Setting]) -> dict[Parameter, Quantity]:
    found: dict[Parameter, Quantity] = {}
    for entry, _, shares in settings:
        for parameter, share in shares.items():
            found[parameter] = found.get(parameter, Fraction(0)) + entry.value * share
    return found


def listed(parameters: Iterable[Parameter], configuration: Configuration) -> str:
    """By their short names, if there is one subshell."""
    is_one = len({x for each in parameters_of(configuration, "slater") for x in each.subshells}) < 2
    return " ".join(dict.fromkeys(x.short_name if is_one else str(x) for x in parameters)) or "none"


def known(configuration: Configuration, family: ParameterSet) -> str:
    has_field = any(each.l and each.is_open for each in configuration.active)
    names = listed(parameters_of(configuration, family), configuration)
    return f"its parameters are {names}" + ", and a crystal field such as B20" * has_field


def matching(
    configuration: Configuration, family: ParameterSet, name: Name, covered: Iterable[object] = ()
) -> list[Parameter]:
    """Those of the family come first. A bare name passes over pairs that are `covered`."""
    operator = OPERATOR_OF.get(name.letter)
    if operator is None:
        return []
    own = [each for each in operator.parameters(configuration, family) if name.fits(each)]
    others = [each for each in operator.alternatives(configuration) if name.fits(each)]
    if name.letter in "FG" and not name.mark:
        others = [each for each in others if each.reduced == (family != "slater")]
    found = list(dict.fromkeys(others + own if name.mark else own or others))
    return [each for each in found if each.subshells not in covered] or found


def named_parameters(
    configurations: Sequence[Configuration], family: ParameterSet, texts: Sequence[str]
) -> dict[str, list[Parameter]]:
    """Those that each `--operator` names."""
    found = {}
    for text in texts:
        if (name := read_name(text)) is None or name.letter not in OPERATOR_OF:
            raise InputError(f"{quoted(text)} is no operator; {known(configurations[-1], family)}")
        if name.letter in CrystalField.letters:
            raise InputError("a crystal field mixes J; `irredls reduced` gives the exact Uk")
        own = [p for each in configurations for p in parameters_of(each, family) if name.fits(p)]
        found[name.short] = own
    return found


def assign(
    configuration: Configuration, family: ParameterSet, layers: Sequence[Sequence[Entry]]
) -> list[Setting]:
    """A later layer overrides an earlier one. Entries that fit no parameter are passed over."""
    racah = [entry.name for layer in layers for entry in layer if entry.name.letter in "ABCE"]
    covered = {p.subshells for name in racah for p in matching(configuration, family, name)}
    settings: dict[frozenset[Parameter], Setting] = {}
    for layer in layers:
        own: dict[frozenset[Parameter], Setting] = {}
        for entry in layer:
            matches = matching(configuration, family, entry.name, covered)
            if len(matches) > 1:
                raise InputError(
                    f"{entry.place}{quoted(entry.text)} could be any of "
                    f"{listed(matches, configuration)}; give the full name"
                )
            for parameter in matches:
                shares = OPERATOR_OF[parameter.letter].shares(parameter)
                new = Setting(entry, parameter, shares)
                if totals([own.setdefault(frozenset(shares), new)]) != totals([new]):
                    name = listed(matches, configuration)
                    raise InputError(f"{entry.place}{name} is set twice, to different values")
        settings |= own
    named = {each.parameter for each in settings.values()}
    return [
        each._replace(shares={**each.shares, **{p: x for p, x in ties.items() if p not in named}})
        for each in settings.values()
        for ties in [OPERATOR_OF[each.parameter.letter].ties(each.parameter)]
    ]


def checked(
    configuration: Configuration, family: ParameterSet, settings: Sequence[Setting], mixes: bool
) -> list[str]:
    """Notes on the values, once none is missing. Unless the job `mixes` terms it needs no ζ."""
    values, notes, missing = {x.parameter: x.entry.value for x in settings}, [], []
    grouped = by_operator(values)
    for operator in OPERATORS:
        own = {each: values[each] for each in grouped.get(operator, ())}
        notes += operator.review(own)
        needed = operator.missing(configuration, family, own)
        missing += [each for each in needed if mixes or not ranks_of(each).spin]
    if missing:
        raise InputError(
            f"{configuration} also needs a value for {listed(missing, configuration)}; "
            f"{known(configuration, family)}"
        )
    return notes
