"""`expand`: the terms that one determinant belongs to."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import starmap
from typing import ClassVar, NamedTuple

from irredls.basis.basis import Basis
from irredls.basis.microstates import projections, shares
from irredls.basis.real import real_frame
from irredls.commands.options import WithTerms, option
from irredls.couplings.real_ls import RealLS
from irredls.couplings.scheme import term_symbol
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report
from irredls.output.view import Row
from irredls.planning import sizes
from irredls.planning.selection import Part
from irredls.syntax.determinant import parse_determinant
from irredls.syntax.reading import Subject, Texts, texts
from irredls.vocabulary.determinant import Vector, orbitals_of
from irredls.vocabulary.errors import Remark
from irredls.vocabulary.frames import as_real, orbital_name
from irredls.vocabulary.labels import Labels
from irredls.vocabulary.numbers import half
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import TermSymbol


class _Share(NamedTuple):
    repeat: int
    labels: Labels
    ml: int
    coefficient: SignedRoot


class ExpansionReport(BlockReport[Part]):
    command = "expand"
    title = "Terms in a determinant"
    json_list = "states"
    columns = (
        *("configuration", "determinant", "term", "index", "ML", "MS"),
        *("coefficient", "value", "weight"),
    )
    headings: tuple[str, ...] = ("sym", "weight", "coefficient")

    def __init__(self, subject: Subject, determinant: str, term: Texts = ()) -> None:
        super().__init__(request := subject._replace(single=True).read(term))
        [self._configuration] = request.configurations
        typed = parse_determinant(" ".join(texts("determinant", determinant)), self._configuration)
        self._typed, self._determinant, self._sign = typed
        self._is_real = any(subshell.real for subshell, _ in self._typed)
        self._subshells = self._configuration.active
        if self._is_real:
            self._subshells, self.headings = (
                as_real(self._subshells),
                ("sym", "M", *self.headings[1:]),
            )
        self._ml, self._two_ms = projections(self._subshells, self._determinant)
        lowest = TermSymbol(0 if self._is_real else abs(self._ml), abs(self._two_ms))
        parts = [part for part in request.parts() if part.term.covers(lowest)]
        sizes.check_solving(request, parts)
        seconds = list(map(sizes.building_seconds, parts))
        if self._is_real:
            seconds = [
                building + 1e-6 * part.repeats * RealLS().rows(part, all_states=True)
                for part, building in zip(parts, seconds, strict=True)
            ]
        self.plan = sizes.timed_plan(request, parts, seconds)
        self._basis = Basis(parts, self.convention)

    def notes(self) -> list[str]:
        notes = super().notes()
        if self._is_real:
            notes.append(Remark("A positive M marks the cosine, and a negative one the sine."))
        if not (self._configuration.parents or self.request.choices):
            return notes
        if not self.plan.blocks:
            numbers = "" if self._is_real else f"ML = {self._ml} and "
            numbers += f"MS = {half(self._two_ms)}"
            return [*notes, f"Nothing matches: those terms have no state with {numbers}."]
        if not any(any(self._shares(part)) for part in self.plan.blocks):
            return [*notes, "Nothing matches: the determinant is orthogonal to those states."]
        return [
            *notes,
            Remark("Only the states that were asked for are listed, if they have a share."),
        ]

    def _shares(self, part: Part) -> Iterator[_Share]:
        if self._is_real:
            return self._real_shares(part)
        found = shares(self._basis, self._determinant, part)
        return (
            _Share(repeat, labels, self._ml, root * self._sign) for repeat, labels, root in found
        )

    def _real_shares(self, part: Part) -> Iterator[_Share]:
        """A real determinant has no single M, so its coefficient is looked up in each state."""
        frame, orbitals = real_frame(part.tree.subshells), orbitals_of(self._subshells)
        L, spin_steps = part.term.L, (part.term.two_s - self._two_ms) // 2
        for repeat, labels, multiplet in self._basis.multiplets(part):
            states: dict[int, Vector] = {}
            for M in range(L - (L - self._ml) % 2, -1, -2):
                cosine, sine = frame.cosine_and_sine(multiplet.lowered(L - M, spin_steps), L, M)
                states |= {-M: sine, M: cosine}
            for M, state in sorted(states.items(), reverse=True):
                if amplitude := state.get(self._determinant, 0) * self._sign:
                    square = orbitals.weight[self._determinant] * amplitude * abs(amplitude)
                    yield _Share(
                        repeat, labels, M, SignedRoot(Fraction(square, orbitals.norm(state)))
                    )

    def records_of(self, block: Part) -> Iterator[Record]:
        name = " ".join(orbital_name(sub, orbital.m, orbital.up) for sub, orbital in self._typed)
        head = str(block.configuration), name, block.term.symbol(self.convention)
        for repeat, _, ml, root in self._shares(block):
            yield *head, repeat, ml, half(self._two_ms), root, root, root.square

    def rows_of(self, notation: Notation, block: Part) -> Iterator[Row]:
        ket = notation.enclosed(list(starmap(notation.orbital, self._typed)), self._subshells)
        ms, comma = notation.fraction(half(self._two_ms)), f",{notation.space}"
        facts = [f"D = {ket}", f"M{notation.lowered('S')} = {ms}"]
        if not self._is_real:
            facts.insert(1, f"M{notation.lowered('L')} = {notation.decimal(str(self._ml))}")
        for repeat, labels, ml, root in self._shares(block):
            symbol, M = term_symbol(notation, block, repeat), notation.decimal(str(ml))
            yield Row(
                notation.configuration(block.configuration),
                [symbol, *([M] if self._is_real else []), notation.fraction(root.square)],
                [notation.coefficient(root)],
                note=notation.labels(labels) if block.repeats > 1 else "",
                lead=comma.join(facts),
                subject=notation.element(comma.join([symbol, M, ms]), "", "D"),
            )


@dataclass(frozen=True)
class Expand(WithTerms):
    """The terms that one determinant belongs to."""

    examples: ClassVar = ['d2 --determinant "2+ -1-"', '2s1 2p1 --determinant "2s+ 2p0-"']

    determinant: str = option(
        "", 'Each orbital and its spin: "2+ -1-", or "2px+ 2py+".', is_required=True
    )

    def report(self) -> Report:
        return ExpansionReport(self.subject, self.determinant, self.term)
