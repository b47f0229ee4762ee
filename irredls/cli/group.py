"""A group that lists its commands by question, and points the way from a word that is none."""

from importlib import import_module

import click

from irredls.cli.printing import TableCommand
from irredls.commands import COMMANDS, SECTIONS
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


_OTHERS = ("tables", "verify", "plot")  # They print no report, and stand in the last section.


class SectionedGroup(click.Group):
    """A command is made when it is asked for, so that a run loads only its own."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted([*COMMANDS, *_OTHERS])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in COMMANDS:
            return TableCommand(cmd_name)
        if cmd_name not in _OTHERS:
            return None
        module = import_module(f"irredls.cli.{'plots' if cmd_name == 'plot' else 'file_commands'}")
        command: click.Command = getattr(module, cmd_name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width, last = max(map(len, COMMANDS)), list(SECTIONS)[-1]
        for title, section in SECTIONS.items():
            names = [*_OTHERS, *section] if title == last else list(section)
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            formatter.write_paragraph()
            formatter.write_text(title)
            with formatter.indentation():
                formatter.write_dl(
                    [(f"{found.name:{width}}", found.get_short_help_str(60)) for found in commands]
                )

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in self.list_commands(ctx) and not ctx.resilient_parsing:
            raise click.UsageError(
                f"{quoted(args[0])} is not a command; {self._advice(args, self.list_commands(ctx))}"
            )
        return super().resolve_command(ctx, args)

    def _advice(self, args: list[str], names: list[str]) -> str:
        from difflib import get_close_matches

        from irredls.syntax.configuration import parse_configurations

        word = args[0].lower()
        if word == "help" and args[1:2] and args[1] in names:
            return f"type `irredls {args[1]} --help`"
        if word in _MEANT:
            return f"type `irredls {_MEANT[word]}`"
        if close := get_close_matches(word, names, n=1, cutoff=0.75):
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
