"""`decompose`: terms and their states."""

from collections.abc import Callable, Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import groupby
from operator import add
from typing import ClassVar, Literal, NamedTuple, get_args

from irredls.basis.basis import Basis
from irredls.commands.options import WithCoupling, option
from irredls.couplings.scheme import BasisState
from irredls.couplings.table import in_scheme
from irredls.engine.solver import Method
from irredls.output.coefficients import Layout, coefficient_lines, determinant_names
from irredls.output.data import Cell, Encoded, cells_of, csv_lines, json_document, number
from irredls.output.notation import Notation
from irredls.output.report import Report
from irredls.output.view import Column, Replay, Row, View, longest
from irredls.planning import limits, sizes
from irredls.planning.selection import Part
from irredls.planning.work import Item, Plan, Runner
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.numbers import half
from irredls.vocabulary.root import SignedRoot

_JSON_LAYOUT = Layout('  {"determinant": "', '", "coefficient": "', '", "value": ', "},\n")


class _Head(NamedTuple):
    """The cells that all rows of a state share."""

    configuration: Cell
    multiplet: dict[str, Cell]
    numbers: dict[str, Cell]
    trailing: dict[str, Cell]


class DecomposeReport(Report):
    """Each state is turned into text where it is built, which may be in another process."""

    command = "decompose"
    title = "States"

    def __init__(self, job: "Decompose") -> None:
        request, scheme = in_scheme(job.subject, job.coupling, job.term)
        method = job.method
        if job.orbitals == "real":
            if scheme.name != "LS":
                raise InputError(
                    f"--orbitals real is for LS states; those of {scheme.name} are complex"
                )
            from irredls.couplings.real_ls import RealLS

            scheme = RealLS()
        super().__init__(request)
        self.is_real = job.orbitals == "real"
        self.scheme, self._all_states, self._all_labels = scheme, job.states == "all", job.labels
        self.columns = (*scheme.columns, *scheme.numbers, "determinant", "coefficient", "value")
        self.columns += scheme.trailing_columns
        parts = scheme.parts(request, method)
        printed = [
            self._rows(part) * sizes.row_bytes(part.tree.subshells, part.repeats) for part in parts
        ]
        request.check(
            sum(printed) // 10**6,
            limits.MAX_MEGABYTES,
            "MB of coefficients, by estimate",
            request.hint,
        )
        seconds = [
            scheme.seconds(part) + size / sizes.BYTES_PER_SECOND
            for part, size in zip(parts, printed, strict=True)
        ]
        self.plan = sizes.timed_plan(request, parts, seconds)
        if method == "deflation":  # It has a limit of its own.
            seconds = list(map(add, seconds, sizes.deflation_seconds(parts)))
            self.plan = Plan(parts, seconds, in_turn=True)
        self._basis = Basis(parts, self.convention, method)

    def depends_on_convention(self) -> bool:
        return not self.scheme.relativistic

    def notes(self) -> list[str]:
        notes, parts = super().notes(), self.plan.blocks
        if self._all_states and not any(
            any(top) for part in parts for top in self.scheme.tops(part)
        ):
            notes.append("--states all has no effect: each row has only one state.")
        if self.is_real:
            notes.append(Remark("A positive M marks the cosine, and a negative one the sine."))
        return notes

    def _rows(self, part: Part) -> int:
        return part.chosen_count * self.scheme.rows(part, self._all_states)

    def only(self, position: int, repeat: int) -> "DecomposeReport":
        """The report of one repeat of one of the parts."""
        narrowed = copy(self)
        narrowed.plan = Plan(
            [self.plan.blocks[position].only(repeat)], [self.plan.seconds[position]]
        )
        return narrowed

    def states_of(self, part: Part) -> Iterator[BasisState]:
        for repeat, labels, multiplet in self.scheme.multiplets(self._basis, part):
            for top in self.scheme.tops(part, repeat):
                for doubled, vector in self.scheme.states(part, multiplet, top, self._all_states):
                    yield BasisState(part, repeat, labels, doubled, vector, self.scheme.frame(part))

    def _each(self, run: Runner, describe: Callable[[BasisState], Item]) -> Iterator[Item]:
        return run(partial(self._described, describe), sizes.sliced(self.plan))

    def _described(self, describe: Callable[[BasisState], Item], part: Part) -> Iterator[Item]:
        return map(describe, self.states_of(part))

    def _head(self, state: BasisState) -> _Head:
        scheme = self.scheme
        values = scheme.values(state.part, state.repeat, state.labels, self.convention)
        [[configuration, *cells]] = cells_of(scheme.columns, [values])
        return _Head(
            configuration,
            dict(zip(scheme.columns[1:], cells, strict=True)),
            dict(zip(scheme.numbers, map(number, state.doubled), strict=True)),
            dict(zip(scheme.trailing_columns, scheme.trailing_cells(state), strict=True)),
        )

    def csv(self, run: Runner) -> Iterator[str]:
        yield ",".join(self.columns) + "\n"
        yield from self._each(run, self.csv_rows)

    def csv_rows(self, state: BasisState) -> str:
        configuration, multiplet, numbers, trailing = self._head(state)
        # The cells that all its lines share are spelled once.
        [head] = csv_lines([[configuration, *multiplet.values(), *numbers.values()]])
        end = "".join(f",{cell}" for cell in trailing.values())
        return _lines(state, Layout(f"{head[:-1]},", ",", ",", f"{end}\n"))

    def json(self, run: Runner) -> Iterator[str]:
        def multiplets(states: Iterable[tuple[_Head, Encoded]]) -> Iterator[dict[str, object]]:
            for multiplet, of_multiplet in groupby(states, lambda state: state[0].multiplet):
                members = (
                    {**head.numbers, **head.trailing, "determinants": text}
                    for head, text in of_multiplet
                )
                yield {**multiplet, "states": members}

        states = self._each(run, self._json_state)
        content = {
            "convention": self.convention,
            "coupling": self.scheme.name,
            **({"orbitals": "real"} if self.is_real else {}),
            "states": "all" if self._all_states else "highest",
            **({"notes": self.notes()} if self.notes() else {}),
            "configurations": (
                {
                    "configuration": configuration,
                    self.scheme.json_list: multiplets(of_configuration),
                }
                for configuration, of_configuration in groupby(
                    states, lambda state: state[0].configuration
                )
            ),
        }
        return json_document(self.command, content)

    def _json_state(self, state: BasisState) -> tuple[_Head, Encoded]:
        lines = _lines(state, _JSON_LAYOUT).removesuffix(",\n")
        return self._head(state), Encoded(f"[\n{lines}\n]")

    def template_context(self, run: Runner) -> dict[str, object]:
        return {"states": Replay(partial(self._each, run, self._facts))}

    def _facts(self, state: BasisState) -> dict[str, object]:
        head = self._head(state)
        determinants = [
            {"determinant": name, "coefficient": str(root), "value": float(root)}
            for name, root in coefficients(state).items()
        ]
        facts = {"configuration": head.configuration, **head.multiplet, **head.numbers}
        return {**facts, **head.trailing, "determinants": determinants}

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        symbols, extremes = set(), []
        for part in self.plan.blocks:
            for top in self.scheme.tops(part):
                symbols.add(self.scheme.symbol(notation, part, self._shown(part.repeats), top))
                extremes.append(top)
        columns = [Column(notation.words(self.scheme.heading), longest(symbols))]
        for i, (name, heading) in enumerate(
            zip(self.scheme.numbers, self.scheme.headings(notation), strict=True)
        ):
            signs = (1, -1) if self._all_states and name.startswith("M") else (1,)
            doubled = {sign * top[i] for top in extremes for sign in signs}
            columns.append(
                Column(heading, longest(notation.fraction(half(twice)) for twice in doubled))
            )
        if self.is_real:
            samples = [notation.irrep(name) for name in ("B1g", "B1u")]
            columns.append(Column(notation.words("irrep"), samples))
        spaces = longest(map(notation.space_of, self.request.configurations))
        rows = Replay(partial(self._each, run, partial(self._row, notation)))
        size = sum(map(self._rows, self.plan.blocks))
        return [View(spaces, columns, Column(notation.psi, []), rows, ruled=True, size=size)]

    def _shown(self, repeat: int) -> int | None:
        """Table 1 does not number its repeats."""
        as_in_paper = self.convention == "paper" and not self.scheme.relativistic
        return None if as_in_paper and not self._all_labels else repeat

    def _row(self, notation: Notation, state: BasisState) -> Row:
        part, scheme = state.part, self.scheme
        # Labels belong to the whole multiplet, so they stand once, beside its highest-weight state.
        is_top = state.doubled in scheme.tops(part)
        shows_labels = is_top and (
            self._all_labels or (part.pair.has_twin if part.pair else part.repeats > 1)
        )
        symbol = scheme.symbol(notation, part, self._shown(state.repeat), state.doubled)
        numbers = [notation.fraction(half(twice)) for twice in scheme.ket_numbers(state.doubled)]
        return Row(
            configuration=notation.space_of(part.configuration),
            cells=[
                symbol,
                *(notation.fraction(half(twice)) for twice in state.doubled),
                *map(notation.irrep, scheme.trailing_cells(state)),
            ],
            pieces=notation.expansion(state.subshells, *state.squares()),
            note=scheme.labels(notation, part, state.labels) if shows_labels else "",
            subject=notation.named_ket(symbol, *numbers),
        )


def coefficients(state: BasisState) -> dict[str, SignedRoot]:
    determinants, squares, norm = state.squares()
    names = determinant_names(state.subshells)
    pairs = zip(determinants, squares, strict=True)
    return {names[key]: SignedRoot(Fraction(p, norm)) for key, p in pairs}


def _lines(state: BasisState, layout: Layout) -> str:
    return coefficient_lines(state.subshells, state.vector, layout)


@dataclass(frozen=True, kw_only=True)
class Decompose(WithCoupling):
    """Terms and their exact states."""

    examples: ClassVar = [
        "f 3 --format latex",
        "f 1-3 --convention paper",
        "f3 --term 2H2 --states all -o 2H2.csv",
        "C --orbitals real --states all",
        "2s1 2p3 --coupling LSJ --term 3P_2",
    ]

    states: Literal["highest", "all"] = option(
        "highest",
        "highest is the one state of each term with ML = L and MS = S.",
        among=("highest", "all"),
    )
    method: Method = option(
        "kernel",
        "deflation is the paper's Algorithm 2: same result, slower.",
        among=get_args(Method),
    )
    orbitals: Literal["complex", "real"] = option(
        "complex",
        "real gives px, dxy and so on, as quantum-chemistry codes use them.",
        among=("complex", "real"),
    )
    labels: bool = option(False, "Show every label and index.", only="command line")

    def report(self) -> Report:
        return DecomposeReport(self)
