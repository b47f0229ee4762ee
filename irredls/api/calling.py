"""Call a job as Python does: its options are keywords, and its notes become warnings."""

import inspect
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

from irredls.commands import FIGURES, FUNCTIONS, job_class
from irredls.commands.options import Job, declared
from irredls.output.formats import FORMATS, STYLES
from irredls.planning.request import Request
from irredls.planning.work import serial
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.term import Convention

Options = ParamSpec("Options")
Result = TypeVar("Result")

_QUOTED = re.compile(r"""((?<!\w)'[^']*'(?!\w))""")
_FLAG = re.compile(r"(--[A-Za-z][-a-z]*)( [0-9A-Za-z][^\s,;]*(?<!\.))?")


@cache
def _declarations() -> dict[str, list[Any]]:
    """By flag, for all commands."""
    found: dict[str, list[Any]] = {}
    for path in *FUNCTIONS.values(), *FIGURES.values():
        for declaration in declared(job_class(path)):
            found.setdefault(declaration.flag, []).append(declaration)
    return found


def _as_keyword(match: re.Match[str]) -> str:
    flag, word = match[1], (match[2] or "").strip()
    declarations = _declarations().get(flag, [])
    offered = [d for d in declarations if d.option.only != "command line"]
    name = offered[0].name if offered else flag[2:].replace("-", "_")
    if offered and offered[0].default is False:
        return f"{name}=True{match[2] or ''}"
    choices = {*FORMATS, *STYLES, *(c for d in declarations for c in d.option.among or ())}
    is_value = word in choices or (flag == "--term" and word[:1].isdigit())
    return f"{name}='{word}'" if is_value else name + (match[2] or "")


def in_keywords(message: str) -> str:
    """Messages name options by their flags. What the user typed stays as it is.

    >>> in_keywords("'f3 --all' has no --term; use --method kernel, or pass --force")
    "'f3 --all' has no term; use method='kernel', or pass force=True"
    """
    parts = _QUOTED.split(message)
    parts[::2] = [
        re.sub(r"`irredls (\w+)`", r"irredls.\1()", _FLAG.sub(_as_keyword, part))
        for part in parts[::2]
    ]
    return "".join(parts)


@contextmanager
def naming_keywords() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if isinstance(error, OSError):
            raise
        raise type(error)(in_keywords(str(error))) from None


def warn_of_reading(request: Request) -> None:
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("irredls."):
        level, frame = level + 1, frame.f_back
    for note in (*request.asides, *request.notes):
        if not isinstance(note, Remark):
            warnings.warn(in_keywords(note), stacklevel=level)


class Call(NamedTuple):
    """A call of a public function, as plain data. It holds the content of any file."""

    function: str
    configuration: str
    convention: Convention
    force: bool
    options: dict[str, Any]
    only: tuple[int, int] | None = None  # the position of one term of `decompose`, and its index

    def report(self) -> Any:
        shared = {"convention": self.convention, "force": self.force, "single": True}
        job = job_class(FUNCTIONS[self.function])(self.configuration, **shared, **self.options)
        return job.report().only(*self.only) if self.only else job.report()


class Source(NamedTuple):
    """What a result is printed from: its finished report, and in a pickle the call alone."""

    call: Call
    report: Any = None


def _given(values: object) -> dict[str, Any]:
    """A float counts as the decimal that it prints as, so the command line gives the same."""
    from irredls.values.grid import lines_of_file

    typed, files = list[str](), list[str]()
    for layer in values if isinstance(values, list | tuple) else [values]:
        if isinstance(layer, Mapping):
            typed += [f"{name}={value}" for name, value in layer.items()]
        elif isinstance(layer, str) and "=" in layer and not os.path.exists(layer):
            typed.append(layer)
        elif isinstance(layer, str | os.PathLike):
            files.append(os.fspath(layer))
        elif values is not None:
            kind = type(values).__name__
            raise InputError(f"values must be a dict of numbers or a path, not a {kind}")
    # A file is read once, so that a result stays true to it whatever becomes of it.
    return {"values": typed, "file": files, "file_lines": list(map(lines_of_file, files))}


def _observed(observed: object) -> dict[str, Any]:
    from irredls.values.grid import lines_of_file

    paths = list(observed) if isinstance(observed, list | tuple) else [observed]
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError(f"observed must be the path of a table, not a {type(observed).__name__}")
    names = list(map(str, paths))
    return {"observed": names, "observed_lines": list(map(lines_of_file, names))}


def as_plain_data(job: type[Job], keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The options of a job, with iterators listed and files read."""
    options = dict(keywords)
    for name, _, _ in declared(job):
        if name not in options:
            continue
        if name == "values":
            options |= _given(options[name])
        elif name == "observed" and options[name] is not None:
            options |= _observed(options[name])
        elif isinstance(options[name], Iterable) and not isinstance(options[name], str):
            options[name] = list(options[name])
    return options


def call_of(function: str, configuration: str, **keywords: Any) -> Call:
    convention, force = keywords.pop("convention", "standard"), keywords.pop("force", False)
    options = as_plain_data(job_class(FUNCTIONS[function]), keywords)
    return Call(function, configuration, convention, force, options)


def _signature(job: Any, function: Callable[..., Any]) -> tuple[inspect.Signature, str]:
    """With a line of help for each keyword."""
    offered = {d.name: d.option for d in declared(job) if d.option.only != "command line"}
    parameters, lines = [], []
    for name, parameter in inspect.signature(job).parameters.items():
        if name in offered:
            option = offered[name]
            usual = f" The default is {option.usual}." if option.usual else ""
            text = _VALUES if name == "values" else option.help + usual
            lines.append(f"        {name}: {text}\n")
            parameter = (
                parameter.replace(default=parameter.empty) if option.is_required else parameter
            )
        if name in offered or name == "configuration":
            parameters.append(parameter)
    returned = inspect.signature(function).return_annotation
    return inspect.Signature(parameters, return_annotation=returned), "".join(lines)


_CONFIGURATION = 'Such as "f3", "4f7 5d1", "Fe2+" or "3d6.(5D).4s".'
_VALUES = (
    'A dict such as {"F2": "12.2 eV"}, text such as "B=918 C=3850", a path, or a list of those.'
)


def function_of(
    job: Callable[Options, Job],
) -> Callable[[Callable[[Source], Result]], Callable[Options, Result]]:
    """Makes a public function of one that turns the finished job into Python's values."""

    def made(function: Callable[[Source], Result]) -> Callable[Options, Result]:
        signature, keywords = _signature(job, function)

        @wraps(function)
        def public(*arguments: Options.args, **options: Options.kwargs) -> Result:
            call = call_of(function.__name__, **signature.bind(*arguments, **options).arguments)
            with naming_keywords():
                report = call.report()
                report.prepare(serial)
            warn_of_reading(report.request._replace(notes=report.warnings(), asides=()))
            return function(Source(call, report))

        text, heading, examples = (function.__doc__ or "").partition("    Examples:")
        arguments = f"\n\n    Args:\n        configuration: {_CONFIGURATION}\n{keywords}\n"
        public.__doc__ = text.rstrip() + arguments + heading + examples
        vars(public)["__signature__"] = signature
        return public

    return made
