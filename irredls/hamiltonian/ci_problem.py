"""What `ci` mixes: the configurations, their core, the terms that are asked for, and the limits."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from math import comb
from typing import TYPE_CHECKING

from irredls.basis.ci_space import Occupation, Size, TermParity
from irredls.engine.counting import multiplicities_of
from irredls.operators.table import MIXING
from irredls.operators.tensor import Reduced
from irredls.planning import limits
from irredls.planning.selection import Part, Repeat, repeats_of
from irredls.planning.work import Plan
from irredls.syntax.notes import Notes
from irredls.syntax.reading import Subject, Texts, texts
from irredls.syntax.spaces import read_space
from irredls.vocabulary.configuration import Configuration, Shell, Subshell, core_subshells
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.term import TermSymbol
from irredls.vocabulary.tree import coupling_tree

if TYPE_CHECKING:
    from irredls.operators.ci_matrix import EmbeddedStates

SMALLEST_DIRECT = 300  # states of a term, below which its whole matrix is as quick
_HINT = "narrow it with --term, --excitations or --lowest, size it with --count, or pass --force"


class CIProblem:
    def __init__(
        self,
        subject: Subject,
        with_: Texts,
        active: Texts,
        excitations: int | None,
        term: Texts,
        lowest: int | None,
    ) -> None:
        self.lowest = lowest  # how many levels of each term are wanted
        self._members: dict[TermParity, dict[Occupation, int]] = {}
        [text], notes = texts("configuration", subject.text or ""), Notes()
        others, shared = texts("with_", with_), texts("active", active)
        self.reference, self.space = read_space(text, others, shared, excitations, notes)
        highest = max(self.space.subshells)._replace(electrons=1)
        request = subject._replace(text=str(highest)).read(term)
        self.request = request._replace(configurations=[self.reference], asides=notes.asides)
        electrons = sum(self.space.reference)
        cells = (2 * highest.l * electrons + 2) * electrons * len(self.space.subshells)
        self.request.check(cells, limits.MAX_CELLS, "cells in the ML-MS tables")
        warnings = self._idle_options(text, others, shared)
        self.request = self.request._replace(notes=[*notes.printed, *request.notes, *warnings])

    def _idle_options(self, text: str, others: Sequence[str], shared: Sequence[str]) -> list[str]:
        space, warnings = self.space, []
        unlimited = space._replace(excitations=None)
        count = unlimited.configuration_count()
        active = re.findall(r"[0-9]+[a-z]", " ".join(shared).lower())
        if shared and read_space(text, others, (), None, Notes())[1].configuration_count() == count:
            inner = [subshell.name for subshell in space.filled(space.reference)]
            named = {*active, *[name for name in inner if name not in active][-1:]}
            meant = " ".join(
                subshell.name for subshell in space.subshells if subshell.name in named
            )
            advice = f' To move electrons between them, write --active "{meant}".'
            warnings.append(
                "--active adds nothing: it shares out only the electrons of the subshells that it "
                "names." + (advice if named != set(active) else "")
            )
        marked = re.findall(r"([0-9]+[a-z])\(\s*[0-9]+\s*,\s*[ic]\s*\)", text.lower())
        if inactive := [name for name in marked if name in active]:
            meant = " ".join(name for name in active if name not in inactive)
            warnings.append(
                f"{' '.join(inactive)} is marked as inactive, but --active names it and wins; "
                f'to keep it closed, write --active "{meant}".'
            )
        if others and unlimited._replace(others=()).configuration_count() == count:
            warnings.append("--with has no effect: its configurations are there already.")
        if space.excitations is not None:
            dropped = [
                str(Configuration(space.filled(other)))
                for other in space.others
                if sum(max(a - b, 0) for a, b in zip(other, space.reference, strict=True))
                > space.excitations
            ]
            if dropped:
                warnings.append(
                    f"--excitations {space.excitations} drops what --with adds: "
                    f"{', '.join(dropped[:5])}{' and more' if dropped[5:] else ''}."
                )
            elif space.configuration_count() == count:
                warnings.append("--excitations has no effect: no configuration moves more.")
        return warnings

    @cached_property
    def sizes(self) -> dict[TermParity, Size]:
        """Those of the terms that are asked for."""
        sizes, chosen = self.space.sizes(), set[TermParity]()
        for choice in self.request.choices:
            symbol = choice.term.symbol(self.request.convention)
            if choice.repeat is not None:
                raise InputError(f"ci mixes the repeats of a term; give {symbol} without an index")
            parities = [choice.parity] if choice.parity else ["even", "odd"]
            found = sizes.keys() & {TermParity(choice.term, parity) for parity in parities}
            if not found:
                name = " ".join(filter(None, (choice.parity, symbol)))
                raise InputError(f"no configuration here has {name}; --count lists the terms")
            chosen |= found
        return {key: size for key, size in sizes.items() if key in chosen or not chosen}

    def plan(self, seconds: Callable[[int, int], float], solutions: int = 1) -> Plan[TermParity]:
        """`seconds` are those for a whole matrix of so many states and pairs of determinants.

        A term that needs no matrix is judged by its determinants, and by its number of `solutions`.
        """
        check = partial(self.request.check, hint=_HINT)
        whole = [size for key, size in self.sizes.items() if not self.is_direct(key)]
        check(
            max((size.states for size in whole), default=0), limits.MAX_MATRIX, "states of one term"
        )
        most = limits.MAX_CONFIGURATIONS if whole else limits.MAX_DIRECT_CONFIGURATIONS
        check(self.space.configuration_count(), most, "configurations")
        times = []
        for symmetry, size in self.sizes.items():
            if self.is_direct(symmetry):
                ways = size.determinants * (comb(sum(self.outer(self.space.reference)), 2) + 1)
                check(
                    ways, limits.MAX_ELECTRON_PAIRS, "pairs of electrons in one term's determinants"
                )
                width = sum(subshell.capacity for subshell in self.shells)
                check(width, limits.MAX_DIRECT_ORBITALS, "spin-orbitals")
                times.append(
                    ways * (3e-6 + 1e-6 * solutions * (self.lowest or 1)) + 5e-7 * width**4
                )
            else:
                hops = size.determinants * self._joined_to_one(size)
                check(hops, limits.MAX_HOPS, "pairs of determinants in one term, by estimate")
                times.append(0.01 + seconds(size.states, hops))
        check(int(sum(times)), limits.MAX_SECONDS, limits.SECONDS)
        return Plan(list(self.sizes), times)

    def _joined_to_one(self, size: Size) -> int:
        """About how many determinants H joins to one: each pair of electrons has some targets."""
        pairs = comb(sum(self.outer(self.space.reference)), 2) + 1
        width = sum(subshell.capacity for subshell in self.shells)
        targets = 1 + width**2 // (16 * (2 * max(self.space.subshells).l + 1))
        return pairs * min(targets, size.determinants)

    @cached_property
    def occupations(self) -> list[Occupation]:
        return self.space.occupations()

    @cached_property
    def core(self) -> list[Shell]:
        """The subshells that are full in every configuration."""
        columns = zip(self.space.subshells, zip(*self.occupations, strict=True), strict=True)
        return [subshell.shell for subshell, counts in columns if min(counts) == subshell.capacity]

    @cached_property
    def _outer_places(self) -> list[int]:
        return [
            place
            for place, counts in enumerate(zip(*self.occupations, strict=True))
            if any(counts) and self.space.subshells[place].shell not in self.core
        ]

    @property
    def shells(self) -> list[Shell]:
        """Those outside the core that some configuration has."""
        return [self.space.subshells[place].shell for place in self._outer_places]

    def outer(self, occupation: Occupation) -> Occupation:
        return tuple(occupation[place] for place in self._outer_places)

    def configuration(self, occupation: Occupation) -> Configuration:
        """With the reference's noble gas, if that is core."""
        filled, gas = self.space.filled(occupation), self.reference.core
        inner = core_subshells(gas) if gas else ()
        if all(subshell.shell in self.core for subshell in inner):
            return Configuration(
                tuple(subshell for subshell in filled if subshell not in inner), gas
            )
        return Configuration(filled)

    def members(self, symmetry: TermParity) -> dict[Occupation, int]:
        """The configurations that have a term, each with its number of repeats."""
        if symmetry not in self._members:
            found = {}
            for occupation in self.occupations:
                if self.space.parity(occupation) == symmetry.parity:
                    found[occupation] = _repeats(self.space.filled(occupation), symmetry.term)
            self._members = {symmetry: {key: count for key, count in found.items() if count}}
        return self._members[symmetry]

    def basis(self, symmetry: TermParity) -> list[Repeat]:
        """The multiplets of a term, in the order of its matrix."""
        states = []
        for occupation, count in self.members(symmetry).items():
            configuration = self.configuration(occupation)
            part = Part(configuration, symmetry.term, count, coupling_tree(configuration))
            states += repeats_of([part])
        return states

    def _mixed(self, symmetry: TermParity) -> tuple[list[Configuration], list[Shell]]:
        """The configurations that have a term, and the shells of their determinants."""
        members = [Configuration(self.space.filled(filling)) for filling in self.members(symmetry)]
        # With nothing outside the core, one empty shell carries the one state.
        return members, self.shells or [Shell(0, 0)]

    def exact_elements(self, symmetry: TermParity) -> Iterator[Reduced]:
        members, shells = self._mixed(symmetry)
        return MIXING.every_element(members, symmetry.term, shells, self.request.convention)

    def states(self, symmetry: TermParity) -> tuple[list[EmbeddedStates], list[Shell]]:
        from irredls.operators.ci_floats import float_states

        (members, shells), convention = self._mixed(symmetry), self.request.convention
        return [float_states(m, symmetry.term, shells, convention) for m in members], shells

    def is_direct(self, symmetry: TermParity) -> bool:
        """Whether so few of a term's levels are wanted that no matrix need be built."""
        states = self.sizes[symmetry].states
        return self.lowest is not None and states >= max(SMALLEST_DIRECT, 20 * self.lowest)

    def lower_configurations(self, part: Part) -> Iterator[Configuration]:
        """Those that are not mixed, have the term, and have one electron at a lower n."""
        occupied, term = part.configuration.occupied, part.term
        filled = {(sub.l, sub.principal or 0): sub.electrons for sub in occupied}
        mixed = {frozenset(self.space.filled(occupation)) for occupation in self.occupations}
        for (l, n), electrons in filled.items():
            for lower in range(l + 1, n):
                moved = filled | {(l, n): electrons - 1, (l, lower): filled.get((l, lower), 0) + 1}
                subshells = [Subshell(l, count, n) for (l, n), count in moved.items() if count]
                is_possible = moved[l, lower] <= 4 * l + 2
                if is_possible and frozenset(subshells) not in mixed and _repeats(subshells, term):
                    yield Configuration(tuple(sorted(subshells, key=lambda s: (s.principal, s.l))))


def _repeats(subshells: Sequence[Subshell], term: TermSymbol) -> int:
    shape = sorted(Subshell(sub.l, sub.electrons) for sub in subshells if sub.is_open)
    return multiplicities_of(tuple(shape) or (Subshell(0, 0),)).repeats(term)
