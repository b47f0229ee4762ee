"""From the options that a job declares to click's."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

import click

from irredls.commands.options import Declared, Job, declared

Decorator = Callable[[Any], Any]
_KINDS: dict[str, Any] = {
    "text": str,
    "int": int,
    "float": float,
    "file": click.Path(exists=True, dir_okay=False, allow_dash=True),
}


class AnyCase(click.Choice[str]):
    """Takes any letter case, but shows the values as they are declared."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        as_declared = {choice.lower(): choice for choice in self.choices}
        return super().convert(as_declared.get(str(value).lower(), value), param, ctx)


def click_option(declaration: Declared) -> Decorator:
    name, default, option = declaration
    text = option.help + (" Repeatable." if default == () else "")
    text += f"  [default: {option.usual}]" if option.usual else ""
    if default is False:
        return click.option(declaration.flag, name, is_flag=True, help=text)
    settings: dict[str, Any] = {"required": True} if option.is_required else {"default": default}
    return click.option(
        declaration.flag,
        name,
        type=AnyCase(list(option.among)) if option.among else _KINDS[option.kind],
        multiple=isinstance(default, tuple),
        metavar=option.metavar,
        show_default=bool(default),
        help=text,
        **settings,
    )


def options_of(job: type[Job]) -> dict[str, Decorator]:
    return {
        declaration.name: click_option(declaration)
        for declaration in declared(job)
        if declaration.option.only != "Python"
    }


def help_of(job: type[Job], command: str, about: str = "") -> str:
    lines = "".join(f"\n  irredls {command} {example}" for example in job.examples)
    return f"{inspect.getdoc(job)}\n\n{about}\n\n\b\nExamples:{lines}"


def job_from(job: Any, words: Sequence[str], options: dict[str, Any]) -> Any:
    """`words` are the configuration, and any values that follow it."""
    text = " ".join(words)
    if "=" in text and "values" in options:
        from irredls.values.numbers import FIRST_SETTING

        start = found.start() if (found := FIRST_SETTING.search(text)) else 0
        options = options | {"values": (text[start:].strip(" ,;"), *options["values"])}
        text = text[:start]
    return job(text, **options)
