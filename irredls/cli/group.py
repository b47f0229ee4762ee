"""A group that lists its commands by question, and points the way from a word that is none."""

from collections.abc import Mapping, Sequence
from typing import Any

import click

from irredls.vocabulary.errors import InputError, quoted

# What people type when they look for a command.
_MEANT = {
    "help": "--help",
    "version": "--version",
    **dict.fromkeys(("hund", "hunds", "moment", "config", "configuration"), "ground CONFIG"),
    **dict.fromkeys(("states", "state", "basis", "slater"), "decompose CONFIG"),
    **dict.fromkeys(("lande", "j"), "levels CONFIG"),
    **dict.fromkeys(("spectrum", "energy"), "energies CONFIG"),
    **dict.fromkeys(("jj", "jj2lsj"), "recouple CONFIG"),
    "parentage": "cfp CONFIG",
    "check": "verify FILE",
}


class SectionedGroup(click.Group):
    def __init__(
        self, *arguments: Any, sections: Mapping[str, Sequence[click.Command]], **settings: Any
    ):
        super().__init__(*arguments, **settings)
        self._sections = sections
        for commands in sections.values():
            for command in commands:
                self.add_command(command)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for title, commands in self._sections.items():
            formatter.write_paragraph()
            formatter.write_text(title)
            with formatter.indentation():
                formatter.write_dl(
                    [
                        (f"{command.name:{width}}", command.get_short_help_str(60))
                        for command in commands
                    ]
                )

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in self.commands and not ctx.resilient_parsing:
            raise click.UsageError(f"{quoted(args[0])} is not a command; {self._advice(args)}")
        return super().resolve_command(ctx, args)

    def _advice(self, args: list[str]) -> str:
        from difflib import get_close_matches

        from irredls.syntax.configuration import parse_configurations

        word = args[0].lower()
        if word == "help" and args[1:2] and args[1] in self.commands:
            return f"type `irredls {args[1]} --help`"
        if word in _MEANT:
            return f"type `irredls {_MEANT[word]}`"
        if close := get_close_matches(word, self.commands, n=1, cutoff=0.75):
            return f"did you mean `irredls {close[0]}`?"
        text = " ".join(args).partition(" --")[0]
        try:
            parse_configurations(text)
        except InputError:
            return "`irredls --help` lists them"
        shown = text if text.replace(" ", "").replace("+", "").isalnum() else f'"{text}"'
        return (
            f"type `irredls terms {shown}` for its terms, "
            f"or `irredls decompose {shown}` for its states"
        )
