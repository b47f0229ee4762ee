"""The parameters that `--vary` names."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from irredls.operators.table import TENSOR_OF
from irredls.syntax.markup import plain
from irredls.values.assignment import Setting, known
from irredls.values.entries import Entry
from irredls.values.values import Values
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted


class Unknown(NamedTuple):
    """One real number of a fit."""

    setting: Setting
    part: complex = 1  # or 1j, for the imaginary part of a complex value

    @property
    def start(self) -> float:
        return (complex(self.setting.value) / self.part).real


def names_in(texts: Sequence[str]) -> list[str]:
    """
    >>> names_in(["F2(3p, 4p), G0 B4,3", "zeta"])
    ['F2(3p, 4p)', 'G0', 'B4,3', 'zeta']
    """
    word = r"(?:[^\s,;()]|\([^()]*\)|(?<=[0-9]),(?=-?[0-9](?![0-9]*D)))+"
    return [name for text in texts for name in re.findall(word, plain(text, keep_primes=True))]


def _named(values: Values, configuration: Configuration, text: str) -> Setting:
    """What a value under this name would set."""
    entry = Entry(text, values.reader.name(text, "--vary: "), Fraction(0))
    if setting := values.assignments[configuration].setting(entry):
        return setting
    advice = known(configuration, values.given.parameters)
    raise InputError(f"--vary: {configuration} has no {quoted(text)}; {advice}")


def _given(values: Values, configuration: Configuration, named: Setting) -> Unknown | None:
    for setting in values.settings[configuration]:
        if setting.parameter == named.parameter:
            if setting.entry.name.imaginary == named.entry.name.imaginary:
                return Unknown(setting)
            if setting.value.imag:
                return Unknown(setting, 1j)
    return None


def missing_starts(
    values: Values, configuration: Configuration, names: Sequence[str]
) -> Iterator[str]:
    """A value of zero for each that was not given, since it is zero unless it is."""
    for text in (name for name in names if name != "field"):
        named = _named(values, configuration, text)
        if _given(values, configuration, named):
            continue
        if not TENSOR_OF[named.parameter.letter].is_optional:
            raise InputError(
                f"--vary: {text} has no value to start from; give it, and not others in its place"
            )
        yield f"{text}=0"


def unknowns_of(
    values: Values, configuration: Configuration, names: Sequence[str]
) -> list[Unknown]:
    """In the order of the names, each once."""
    found: list[Unknown] = []
    for text in names:
        if text == "field":
            listed = list(_of_field(values.settings[configuration]))
            if not listed:
                raise InputError(
                    "--vary field needs a crystal field to start from, such as B20=100"
                )
        else:
            listed = list(
                filter(None, [_given(values, configuration, _named(values, configuration, text))])
            )
        for unknown in listed:
            if leader := unknown.setting.leader:
                raise InputError(
                    f"--vary: {text} is tied to {leader.entry.text}; "
                    f"vary that, or give {text} a value"
                )
            if unknown not in found:
                found.append(unknown)
    return found


def _of_field(settings: Sequence[Setting]) -> Iterator[Unknown]:
    for setting in settings:
        if setting.is_field and not setting.is_magnetic and not setting.leader:
            yield Unknown(setting)
            if setting.value.imag:
                yield Unknown(setting, 1j)
