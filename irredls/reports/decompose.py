"""`decompose`: terms and their states."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby

from irredls.physics.decomposition import Decomposition, State
from irredls.physics.selection import Part
from irredls.render.coefficients import coefficient_texts, determinant_names
from irredls.render.data import Cell, Encoded, json_document, number
from irredls.render.notation import Notation
from irredls.render.view import Column, Replay, Row, View, longest
from irredls.reports.report import TERM_COLUMNS, Item, Report, Runner, term_cells, term_symbol
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention


class DecomposeReport(Report):
    """Each state is turned into text where it is built, which may be in another process."""

    command = "decompose"

    def __init__(self, job: Decomposition, run: Runner, all_labels: bool = False) -> None:
        super().__init__(job.settings.convention)
        self._job = job
        self._run = run
        self._all_labels = all_labels
        self._projections = ("J", "MJ") if job.settings.lsj else ("ML", "MS")
        self.columns = (*TERM_COLUMNS, *self._projections, "determinant", "coefficient", "value")

    def _each(self, describe: Callable[[State], Item]) -> Iterator[Item]:
        return self._run(partial(_described, describe=describe), self._job)

    def csv(self) -> Iterator[str]:
        yield ",".join(self.columns) + "\n"
        yield from self._each(partial(csv_rows, self.convention))

    def json(self) -> Iterator[str]:
        def terms(states: Iterable[tuple[list[Cell], Encoded]]) -> Iterator[dict[str, object]]:
            for cells, own in groupby(states, lambda state: state[0][1:-2]):
                yield {
                    **dict(zip(TERM_COLUMNS[1:], cells, strict=True)),
                    "states": (
                        {
                            **dict(zip(self._projections, head[-2:], strict=True)),
                            "determinants": text,
                        }
                        for head, text in own
                    ),
                }

        states = self._each(partial(_json_state, self.convention))
        configurations = (
            {"configuration": configuration, "terms": terms(own)}
            for configuration, own in groupby(states, lambda state: state[0][0])
        )
        settings = self._job.settings
        content = {
            "convention": self.convention,
            "coupling": "LSJ" if settings.lsj else "LS",
            "states": "all" if settings.all_states else "highest",
            "configurations": configurations,
        }
        return json_document(self.command, content)

    def template_context(self) -> dict[str, object]:
        facts = partial(_facts, self.convention, self.columns)
        return {"states": Replay(partial(self._each, facts))}

    def views(self, notation: Notation, width: int) -> list[View]:
        parts, settings = self._job.parts, self._job.settings
        symbols, firsts, seconds = set(), set(), set()
        for part in parts:
            L, two_s = part.term
            ends = [(j, j) for j in part.chosen_levels()] if settings.lsj else [(2 * L, two_s)]
            for first, second in ends:
                symbols.add(_symbol(notation, settings.lsj, part, part.repeats, first))
                firsts |= {first, -first if settings.all_states and not settings.lsj else first}
                seconds |= {second, -second if settings.all_states else second}
        if settings.lsj:
            headings = "J", "J" + notation.lowered("z")
        else:
            headings = "L" + notation.lowered("z"), "S" + notation.lowered("z")
        columns = [Column(notation.words("sym"), longest(symbols))] + [
            Column(heading, longest(notation.fraction(half(x)) for x in doubled))
            for heading, doubled in zip(headings, (firsts, seconds), strict=True)
        ]
        configurations = longest(map(notation.configuration, self._job.configurations))
        rows = Replay(partial(self._each, partial(_row, notation, settings.lsj, self._all_labels)))
        return [View(configurations, columns, Column(notation.psi, []), rows, ruled=True)]


def _described(job: Decomposition, part: Part, describe: Callable[[State], Item]) -> Iterator[Item]:
    return map(describe, job.states(part))


def _head(convention: Convention, state: State) -> list[Cell]:
    return [
        *term_cells(state.part, state.repeat, state.labels, convention),
        *map(number, state.doubled),
    ]


def _components(state: State, between: str) -> Iterator[tuple[str, str]]:
    """Each determinant with its coefficient and value, which `between` separates."""
    determinants, squares, norm = state.squares()
    names = determinant_names(state.part.configuration.active)
    return zip(
        map(names.__getitem__, determinants), coefficient_texts(squares, norm, between), strict=True
    )


def csv_rows(convention: Convention, state: State) -> str:
    # No cell can hold a comma or a quote, so nothing needs quoting.
    head = ",".join(map(str, _head(convention, state)))
    return "".join([f"{head},{name},{text}\n" for name, text in _components(state, ",")])


def _json_state(convention: Convention, state: State) -> tuple[list[Cell], Encoded]:
    lines = [
        f'  {{"determinant": "{name}", "coefficient": "{text}}}'
        for name, text in _components(state, '", "value": ')
    ]
    return _head(convention, state), Encoded("[\n" + ",\n".join(lines) + "\n]")


def _facts(convention: Convention, columns: Sequence[str], state: State) -> dict[str, object]:
    components = [(name, *text.split(",")) for name, text in _components(state, ",")]
    return {
        **dict(zip(columns[:-3], _head(convention, state), strict=True)),
        "determinants": [
            {"determinant": name, "coefficient": exact, "value": float(value)}
            for name, exact, value in components
        ],
    }


def _symbol(notation: Notation, lsj: bool, part: Part, repeat: int, two_j: int) -> str:
    if notation.convention == "paper":
        part = part._replace(repeats=1)  # Table 1 does not number its repeats.
    return term_symbol(notation, part, repeat, two_j if lsj else None)


def _row(notation: Notation, lsj: bool, all_labels: bool, state: State) -> Row:
    part = state.part
    first, second = state.doubled
    # Labels belong to the whole multiplet, so they stand once, beside its top state.
    is_top = first == second if lsj else state.doubled == (2 * part.term.L, part.term.two_s)
    shows_labels = is_top and (all_labels or part.repeats > 1)
    return Row(
        configuration=notation.configuration(part.configuration),
        cells=[
            _symbol(notation, lsj, part, state.repeat, first),
            notation.fraction(half(first)),
            notation.fraction(half(second)),
        ],
        pieces=notation.expansion(part.configuration.active, *state.squares()),
        note=notation.labels(state.labels) if shows_labels else "",
    )
