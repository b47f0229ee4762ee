"""Call a job as Python does: notes become warnings, and errors name keywords."""

import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from irredls.output.report import Report
from irredls.planning.request import Request
from irredls.planning.work import serial
from irredls.syntax.reading import Subject, texts
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.term import Convention

Made = TypeVar("Made", bound=Report)

_KEYWORDS = {
    r"--(force|all|count)\b": r"\1=True",
    r"--(from|with)\b": r"\1_",
    r"--(set|values)\b": "values",
    r"--(coupling|method|convention|parameters|format|style|zero) ([A-Za-z-]+)": r"\1='\2'",
    r"--term ([0-9][^\s,;]*)": r"term='\1'",
    r"--([a-z]+)-([a-z]+)\b": r"\1_\2",
    r"--(?=[a-zZ])": "",
    r"`irredls (\w+)`": r"irredls.\1()",
}


def in_keywords(message: str) -> str:
    """
    >>> in_keywords("pick terms with --term, use --method kernel, or pass --force")
    "pick terms with term, use method='kernel', or pass force=True"
    """
    for flag, keyword in _KEYWORDS.items():
        message = re.sub(flag, keyword, message)
    return message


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


def call(
    job: Callable[..., Made],
    configuration: str,
    convention: Convention,
    force: bool,
    **options: Any,
) -> tuple[Made, Callable[..., Made]]:
    """The job's report, and a way to make it again that, unlike a report, is small and pickles."""
    # They may be iterators, and the report may be made again.
    options |= {
        name: texts(name, options[name])
        for name in ("term", "operator", "with_", "active")
        if name in options
    }
    again = partial(job, Subject(configuration, convention, force, single=True), **options)
    with naming_keywords():
        report = again()
        report.prepare(serial)
    warn_of_reading(report.request._replace(notes=report.warnings(), asides=()))
    return report, again
