"""A transition array as it was asked for: two configurations, multipoles, and picked terms."""

from collections.abc import Sequence
from itertools import product

from irredls.basis.basis import Basis
from irredls.basis.pairs import chosen_levels
from irredls.basis.splittings import check_j
from irredls.engine.counting import counts_of
from irredls.operators.lines import MULTIPOLES, Channel, channels_of, why_forbidden
from irredls.planning import limits, sizes
from irredls.planning.request import Request
from irredls.planning.selection import Part, Repeat, chosen, whole
from irredls.planning.work import Plan
from irredls.syntax.reading import Subject, Texts, check_choice, texts
from irredls.syntax.two_configurations import completed, in_order
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark, quoted
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.tree import coupling_tree


class TransitionArray:
    """`sides` are the two configurations, which are one for the lines within a configuration."""

    def __init__(
        self, subject: Subject, with_: Texts, multipole: Texts, term: Texts, coupling: str | None
    ) -> None:
        self.pair_coupling = subject.pair_coupling(coupling, term)
        self.coupling = self.pair_coupling or coupling or "LSJ"
        first, second = self._read(subject._replace(single=True), texts("with_", with_), term)
        self.sides = first.configurations[0], second.configurations[0]
        self.request = first._replace(
            configurations=list(dict.fromkeys(self.sides)),
            notes=list(dict.fromkeys([*first.notes, *second.notes])),
            asides=list(dict.fromkeys([*first.asides, *second.asides])),
        )
        check_j(self.request)
        # In pair coupling: the levels of each side that its parents' J leave.
        self._pair_levels: dict[Configuration, set[PairLabel]] = {}
        self._read_pair_levels(first, second)
        parts = chosen(self.request.configurations, first.choices, first.convention)
        self.picked_terms = {(part.configuration, part.term): part for part in parts}
        default = ["E1"] if self.sides[0].parity != self.sides[1].parity else ["M1", "E2"]
        self._named = list(dict.fromkeys(text.upper() for text in texts("multipole", multipole)))
        self.multipoles = self._named or default
        self.channels: list[Channel] = []
        for name in self.multipoles:
            check_choice("multipole", name, MULTIPOLES)
            self.channels += channels_of(name, *self.sides)

    def _read(
        self, subject: Subject, others: tuple[str, ...], term: Texts
    ) -> tuple[Request, Request]:
        if len(others) > 1:
            raise InputError("lines takes one other configuration; give --with once")
        coupling = self.pair_coupling
        first = subject.read(term, with_j=self.coupling != "LS", pair_coupling=coupling)
        second = first
        if others:
            second = subject._replace(text=others[0]).read(pair_coupling=coupling)
        bra = first.configurations[0]
        ket = completed(second.configurations[0], bra)
        if not coupling:  # There the order tells which subshells are the core.
            bra, ket = in_order(bra), in_order(ket)
        if bra.filling == ket.filling:
            if bra.parents != ket.parents:
                raise InputError(
                    "both sides are one configuration; "
                    "for its lines leave out --with and the parents"
                )
            ket = bra
        return first._replace(configurations=[bra]), second._replace(configurations=[ket])

    def _read_pair_levels(self, *sides: Request) -> None:
        """A side with one open subshell stays in LSJ coupling, as NIST names its levels."""
        if not self.pair_coupling:
            return
        paired = [side for side in sides if coupling_tree(side.configurations[0]).branches]
        for side in paired or sides:
            _, levels = chosen_levels(side._replace(pair_choices=()))
            self._pair_levels[side.configurations[0]] = set(levels)
        if self.request.choices and len(paired) == len(sides):
            raise InputError(f"in {self.coupling} coupling --term takes no LS terms")
        for choice in self.request.pair_choices:
            if not any(
                choice.fits(level) and choice.parity in (None, configuration.parity)
                for configuration, levels in self._pair_levels.items()
                for level in levels
            ):
                raise InputError(
                    f"neither side has a term {quoted(choice.text)}; `irredls levels` lists them"
                )

    def coupling_of(self, side: Configuration) -> str | None:
        """Its pair coupling, if it has one."""
        return self.pair_coupling if side in self._pair_levels else None

    def bases(self) -> tuple[Basis, Basis]:
        bases = {side: Basis(whole(side), self.request.convention) for side in self.sides}
        return bases[self.sides[0]], bases[self.sides[1]]

    @property
    def picks(self) -> bool:
        return bool(self.request.choices or self.request.pair_choices)

    def may_be_picked(self, part: Part) -> bool:
        """Whether an LS term can have a share in a level that --term picks."""
        if self.coupling_of(part.configuration) and self.request.pair_choices:
            return True
        return not self.picks or (part.configuration, part.term) in self.picked_terms

    def pairs_of_terms(self, only_picked: bool) -> list[tuple[Part, Part]]:
        """Those that a multipole can join."""
        rank = max((channel.rank for channel in self.channels), default=-1)
        for side in self.sides:
            self.request.check(len(counts_of(side).terms), 3_000, "terms")
        return [
            (bra, ket)
            for bra, ket in product(*map(whole, self.sides))
            if bra.term.two_s == ket.term.two_s and abs(bra.term.L - ket.term.L) <= rank
            if not only_picked or self.may_be_picked(bra) or self.may_be_picked(ket)
        ]

    def plan(self, pairs: Sequence[tuple[Part, Part]], seconds: float = 0.0) -> Plan[None]:
        """For the elements between these terms, and so many `seconds` of other work."""
        parts = list(dict.fromkeys(part for pair in pairs for part in pair))
        sizes.check_solving(self.request, parts)
        seconds += sum(map(sizes.building_seconds, parts))
        lines = 0
        for bra, ket in pairs:
            left, right = (counts_of(part.configuration)(*part.term) for part in (bra, ket))
            self.request.check(left * right, 10**8, "pairs of determinants", self.request.hint)
            seconds += 2e-9 * left * right * ket.repeats
            lines += bra.repeats * ket.repeats * len(bra.term.two_j_values) * len(self.channels)
        self.request.check(lines, 5 * limits.MAX_LEVELS, "lines, by estimate", self.request.hint)
        return sizes.timed_plan(self.request, [None], [seconds + 1e-5 * lines])

    def has(self, level: Repeat) -> bool:
        """Whether a level has the parents' J that were typed."""
        pair = level.part.pair
        return not pair or pair in self._pair_levels[level.part.configuration]

    def is_picked(self, level: Repeat, two_j: int) -> bool:
        part = level.part
        if not self.picks:
            return True
        if part.pair:
            return any(
                choice.fits(part.pair) and choice.parity in (None, part.configuration.parity)
                for choice in self.request.pair_choices
            )
        picked = self.picked_terms.get((part.configuration, part.term))
        return bool(picked and two_j in picked.chosen_levels(level.number))

    def notes_on_missing(self, found: set[str]) -> list[str]:
        """The selection rule, for each multipole that has no line."""
        notes = []
        for name in self.multipoles:
            if name not in found:
                note = f"No {name} line: {name} {why_forbidden(name, *self.sides)}."
                notes.append(note if self._named or not found else Remark(note))
        return notes
