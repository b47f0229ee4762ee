"""The coupling schemes. A new one is a module here and a line in this table."""

from irredls.couplings.jj import JJ
from irredls.couplings.ls import LS
from irredls.couplings.lsj import LSJ
from irredls.couplings.scheme import Scheme
from irredls.planning.request import Request
from irredls.syntax.reading import Subject, Texts, check_choice
from irredls.vocabulary.pairs import PAIR_COUPLINGS

SCHEMES: dict[str, Scheme] = {scheme.name: scheme for scheme in (LS(), LSJ(), JJ())}


def in_scheme(
    subject: Subject, coupling: str | None, term: Texts, with_j: bool = False
) -> tuple[Request, Scheme]:
    """A relativistic configuration implies jj coupling, and any other LS."""
    check_choice("coupling", "LS" if coupling is None else coupling, [*SCHEMES, *PAIR_COUPLINGS])
    if pair_coupling := subject.pair_coupling(coupling, term):
        from irredls.couplings.pair import Pair

        return subject.read_pairs(term, pair_coupling), Pair(pair_coupling)
    scheme = SCHEMES[coupling or "LS"]
    request = subject.read(
        term, with_j or "J" in scheme.numbers, jj=scheme.relativistic or not coupling
    )
    return request, SCHEMES["jj"] if request.configurations[0].lower_j else scheme
