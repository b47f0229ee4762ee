"""From the arguments that all jobs share to a `Request`."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from irredls.basis.fine_structure import level_counts
from irredls.data.nielson_koster import LARGEST_L
from irredls.planning import limits
from irredls.planning.request import Request
from irredls.syntax.fillings import has_one_reading, read_fillings
from irredls.syntax.notes import Notes
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark, quoted, shortened
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PAIR_COUPLINGS
from irredls.vocabulary.term import LETTERS, Convention, TermChoice

Texts = str | Iterable[str] | None


def check_choice(name: str, value: object, among: Collection[str]) -> None:
    if not isinstance(value, str) or value not in among:
        allowed = " or ".join(map(repr, among))
        raise InputError(f"{name} must be {allowed}, not {shortened(repr(value))}")


def texts(name: str, given: object) -> tuple[str, ...]:
    """An argument that may be one text, several or none."""
    if given is None:
        return ()
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    found = tuple(given) if several and isinstance(given, Iterable) else (given,)
    if wrong := [item for item in found if not isinstance(item, str)]:
        raise InputError(f"{name} must be text, not {shortened(repr(wrong[0]))}")
    return found


class Subject(NamedTuple):
    """What a job is about, as it was typed."""

    text: str
    convention: Convention = "standard"
    force: bool = False
    single: bool = False  # refuse a range of fillings

    def read(
        self,
        term: Texts = None,
        with_j: bool | None = None,
        counted: bool = True,
        jj: bool = False,
        pair_coupling: str | None = None,
    ) -> Request:
        """`term` picks terms, and `with_j` levels too; each is `None` if the command cannot. A
        `counted` job needs the counts, and only a `jj` job takes a relativistic configuration."""
        if not isinstance(self.text, str):
            shown = shortened(repr(self.text))
            raise InputError(f"configuration must be text such as 'f3' or 'Fe2+', not {shown}")
        check_choice("convention", self.convention, LETTERS)
        notes = Notes(pair_coupling)
        try:
            configurations = self._configurations(notes)
        except InputError as error:
            other = "--term" if term is not None else "`irredls levels` --term"
            raise type(error)(str(error).replace("--term", other)) from None
        first = configurations[0]
        self._check_subshells(first, jj, notes)
        request = Request(configurations, self.convention, self.force, picks=term is not None)
        terms = texts("term", term)
        if pair_coupling:
            request, terms = self._in_pair_coupling(request, terms, pair_coupling, notes)
        choices = [self._choice(text, with_j, notes) for text in terms]
        if counted and not self.force:
            limits.check_counting([configuration.plain for configuration in configurations])
        if notes.two_j is not None and notes.two_j not in level_counts(first):
            raise InputError(f"{first} has no level with J = {half(notes.two_j)}")
        return request._replace(
            choices=choices,
            notes=notes.printed,
            asides=notes.asides,
            two_j=notes.two_j,
            inner_js=notes.inner_js,
        )

    def _check_subshells(self, first: Configuration, jj: bool, notes: Notes) -> None:
        if first.lower_j and not jj:
            raise InputError(
                f"{first} is relativistic, which only levels, decompose and recouple take, "
                f"in jj coupling; give the plain configuration, {first.plain}, "
                "or for holes a form like 2p^-1"
            )
        if notes.inner_js and not first.lower_j:
            raise InputError(
                f"a J between the subshells needs the j of each, which {first} has not"
            )
        if self.convention == "nielson-koster" and any(s.l > LARGEST_L for s in first.active):
            raise InputError(
                f"Nielson and Koster's tables end at the f shell; "
                f"for {first}, use --convention standard"
            )
        if self.convention == "paper" and any(parent.term.L > 6 for parent in first.parents):
            notes.add(
                Remark("The parents in the configuration have the standard letters, which skip J.")
            )

    def _in_pair_coupling(
        self, request: Request, terms: Iterable[str], coupling: str, notes: Notes
    ) -> tuple[Request, tuple[str, ...]]:
        """With the terms that are left, which are none of this coupling."""
        from irredls.syntax.pairs import marks_of, parse_pair_term

        choices = {text: parse_pair_term(text, coupling, self.convention) for text in terms}
        request = request._replace(
            pair_coupling=coupling,
            pair_marks=marks_of(notes, coupling, self.convention),
            pair_choices=list(filter(None, choices.values())),
        )
        return request, tuple(text for text, choice in choices.items() if choice is None)

    def pair_coupling(self, coupling: str | None, term: Texts) -> str | None:
        """The one that is named, or that a term such as 2[5/2] implies."""
        if coupling in PAIR_COUPLINGS:
            return coupling
        terms = [text for text in texts("term", term) if "[" in text or "," in text]
        if not terms:
            return None
        from irredls.syntax.pairs import implied_coupling

        implied = implied_coupling(str(self.text), terms)
        if implied and coupling:
            raise InputError(
                f"{quoted(terms[0])} is a term of {implied} coupling, not of {coupling}"
            )
        return implied

    def read_pairs(self, term: Texts, coupling: str) -> Request:
        """For a job whose rows are levels in pair coupling."""
        request = self.read(term, with_j=True, pair_coupling=coupling)
        if request.choices:
            example = "(7/2,3)" if coupling == "J1J2" else "2[5/2]"
            raise InputError(
                f"in {coupling} coupling --term takes terms such as {example}, not LS terms"
            )
        return request

    # The readers are imported on use: compiling their patterns takes a tenth of a short run.
    def _configurations(self, notes: Notes) -> list[Configuration]:
        if has_one_reading(self.text) and not self.single:
            return read_fillings(self.text)
        from irredls.syntax.configuration import parse_configuration, parse_configurations

        if self.single:
            return [parse_configuration(self.text, notes)]
        return parse_configurations(self.text, notes)

    def _choice(self, text: str, with_j: bool | None, notes: Notes) -> TermChoice:
        from irredls.syntax.term import LevelError, parse_term

        try:
            return parse_term(text, self.convention, bool(with_j), notes)
        except LevelError as error:
            advice = "" if with_j is None else ", or pass --coupling LSJ"
            raise InputError(f"{error}{advice}") from None
