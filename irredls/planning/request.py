"""What every job begins with."""

from collections.abc import Sequence
from typing import NamedTuple

from irredls.planning import limits, selection
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.pairs import PairChoice
from irredls.vocabulary.term import Convention, TermChoice


class Request(NamedTuple):
    """Configurations whose counts are known to be affordable, and what is asked of them."""

    configurations: Sequence[Configuration]
    convention: Convention = "standard"
    force: bool = False
    choices: Sequence[TermChoice] = ()
    notes: Sequence[str] = ()  # how the text was read
    asides: Sequence[str] = ()
    picks: bool = True  # whether --term would make the job smaller
    two_j: int | None = None  # the only J of a relativistic configuration that is asked for
    # For jj coupling: a J that the subshells up to one of them have together, as (its name, 2J).
    inner_js: Sequence[tuple[str, int]] = ()
    pair_coupling: str | None = None
    pair_marks: PairChoice = PairChoice()  # the J₁, L or J₂ that the configuration names
    pair_choices: Sequence[PairChoice] = ()

    @property
    def hint(self) -> str:
        """For a job that is too large. Whoever has picked terms is not told to pick them."""
        if not self.picks:
            return limits.COUNT
        return limits.PICK_HIGHER if self.choices else limits.PICK_OR_COUNT

    def parts(self) -> list[selection.Part]:
        """The terms that were asked for, in row order."""
        if self.choices:
            return selection.chosen(self.configurations, self.choices, self.convention)
        return [
            part for configuration in self.configurations for part in selection.whole(configuration)
        ]

    def check(self, size: int, limit: int, unit: str, hint: str = limits.SMALLER) -> None:
        if not self.force:
            limits.check(self.configurations, size, limit, unit, hint)
