"""A transition array as it was asked for: configurations, multipoles, and picked terms."""

from collections.abc import Sequence
from itertools import combinations_with_replacement, product

from irredls.basis.basis import Basis
from irredls.basis.pairs import chosen_levels
from irredls.basis.splittings import check_j
from irredls.engine.counting import counts_of
from irredls.operators.lines import MULTIPOLES, Channel, channels_of, why_forbidden
from irredls.planning import limits, sizes
from irredls.planning.request import Request
from irredls.planning.selection import Part, Repeat, chosen, is_among, whole
from irredls.planning.work import Plan
from irredls.syntax.reading import Subject, Texts, check_choice, texts
from irredls.syntax.several import completed, in_order, refuse_twins
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark, quoted
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.tree import coupling_tree


class TransitionArray:
    """Lines go between the `sides`, which are one for the lines within a configuration, or after
    `join_all` among all the `members`."""

    def __init__(
        self, subject: Subject, with_: Texts, multipole: Texts, term: Texts, coupling: str | None
    ) -> None:
        self.pair_coupling = subject.pair_coupling(coupling, term)
        self.coupling = self.pair_coupling or coupling or "LSJ"
        first, *others = self._read(subject._replace(single=True), texts("with_", with_), term)
        requests = first, *others
        self.members = list(dict.fromkeys(request.configurations[0] for request in requests))
        self.sides = self.members[0], self.members[-1]
        self.request = first._replace(
            configurations=self.members,
            notes=list(dict.fromkeys(note for side in requests for note in side.notes)),
            asides=list(dict.fromkeys(note for side in requests for note in side.asides)),
        )
        check_j(self.request)
        # In pair coupling: the levels of each side that its parents' J leave.
        self._pair_levels: dict[Configuration, set[PairLabel]] = {}
        self._read_pair_levels(*requests)
        parts = chosen(self.request.configurations, first.choices, first.convention)
        self.picked_terms = {(part.configuration, part.term): part for part in parts}
        default = ["E1"] if len({member.parity for member in self.members}) > 1 else ["M1", "E2"]
        self._named = list(dict.fromkeys(text.upper() for text in texts("multipole", multipole)))
        self.multipoles = self._named or default
        for name in self.multipoles:
            check_choice("multipole", name, MULTIPOLES)
        self._couples = [self.sides]

    def join_all(self) -> None:
        self._couples = list(combinations_with_replacement(self.members, 2))

    @property
    def channels(self) -> list[Channel]:
        found = (
            channel
            for name in self.multipoles
            for couple in self._couples
            for channel in channels_of(name, *couple)
        )
        return list(dict.fromkeys(found))

    def _read(self, subject: Subject, others: tuple[str, ...], term: Texts) -> list[Request]:
        coupling = self.pair_coupling
        first = subject.read(term, with_j=self.coupling != "LS", pair_coupling=coupling)
        rest = [subject._replace(text=text).read(pair_coupling=coupling) for text in others]
        members = completed(first.configurations[0], [other.configurations[0] for other in rest])
        if not coupling:  # There the order tells which subshells are the core.
            members = list(map(in_order, members))
        if len(members) == 2 and members[0].filling == members[1].filling:
            if members[0].parents != members[1].parents:
                raise InputError(
                    "both sides are one configuration; "
                    "for its lines leave out --with and the parents"
                )
            members[1] = members[0]
        else:
            refuse_twins(members)
        pairs = zip((first, *rest), members, strict=True)
        return [request._replace(configurations=[member]) for request, member in pairs]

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
        for side in self.members:
            self.request.check(len(counts_of(side).terms), 3_000, "terms")
        return [
            (bra, ket)
            for couple in self._couples
            if len(self._couples) == 1 or any(channels_of(m, *couple) for m in self.multipoles)
            for bra, ket in product(*map(whole, couple))
            if bra.term.two_s == ket.term.two_s and abs(bra.term.L - ket.term.L) <= rank
            if not only_picked or self.may_be_picked(bra) or self.may_be_picked(ket)
        ]

    def plan(
        self, pairs: Sequence[tuple[Part, Part]], seconds: float = 0.0, counts_lines: bool = True
    ) -> Plan[None]:
        """For the elements between these terms, and so many `seconds` of other work."""
        parts = list(dict.fromkeys(part for pair in pairs for part in pair))
        sizes.check_solving(self.request, parts)
        seconds += sum(map(sizes.building_seconds, parts))
        lines = 0
        for bra, ket in pairs:
            left, right = (counts_of(part.configuration)(*part.term) for part in (bra, ket))
            self.request.check(left * right, 10**8, "pairs of determinants", self.request.hint)
            seconds += 2e-9 * left * right * ket.repeats
            lines += bra.repeats * ket.repeats * len(bra.term.two_j_values)
        lines *= len(self.channels if len(self._couples) == 1 else self.multipoles)
        if counts_lines:
            self.request.check(
                lines, 5 * limits.MAX_LEVELS, "lines, by estimate", self.request.hint
            )
        return sizes.timed_plan(self.request, [None], [seconds + 1e-5 * lines])

    def has(self, level: Repeat) -> bool:
        """Whether a level has the parents' J that were typed."""
        pair = level.part.pair
        return not pair or pair in self._pair_levels[level.part.configuration]

    def is_picked(self, level: Repeat, two_j: int | None) -> bool:
        part = level.part
        if not self.picks:
            return True
        if part.pair:
            return any(
                choice.fits(part.pair) and choice.parity in (None, part.configuration.parity)
                for choice in self.request.pair_choices
            )
        return is_among(self.picked_terms, level, two_j)

    def notes_on_missing(self, found: set[str]) -> list[str]:
        """The selection rule, for each multipole that has no line."""
        notes = []
        for name in self.multipoles:
            if name not in found:
                couple = self.sides if name == "E1" or not self._couples[1:] else self._couples[0]
                note = f"No {name} line: {name} {why_forbidden(name, *couple)}."
                notes.append(note if self._named or not found else Remark(note))
        return notes
