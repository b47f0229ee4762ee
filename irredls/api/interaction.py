"""Configuration interaction."""

from typing import Any, Literal

from irredls.api.calling import call
from irredls.api.operators import Values, given, sympy_matrix
from irredls.api.results import ResultDict, table_of
from irredls.commands.ci import MatricesReport
from irredls.syntax.reading import Texts
from irredls.vocabulary.term import Convention


def ci(
    configuration: str,
    values: Values = None,
    *,
    with_: Texts = (),
    active: Texts = (),
    excitations: int | None = None,
    term: Texts = (),
    count: bool = False,
    radial: Literal["hydrogenic", "screened"] | None = None,
    Z: int | None = None,
    lowest: int | None = None,
    unit: str | None = None,
    scale: float | None = None,
    convention: Convention = "standard",
    force: bool = False,
) -> Any:
    """Mix configurations, term by term.

    With `values`, `radial` or `count` the result is rows. Otherwise it is a sympy matrix for each
    (term, parity), and its `basis` has each row's (configuration, index) under the same keys.

    Args:
        configuration: An atom, an ion or a configuration, or FAC's "1*2 2*2".
        values: A number for each integral, such as "G1(2s,2p)", or the path of a file of them.
        with_: One or several more configurations.
        active: Subshells such as "2s 2p", among which their electrons are shared in every way.
        excitations: Keep only the configurations that move at most so many electrons.
        term: Only these terms: "3P", or of one parity "3Po" and "3Pe".
        count: Give only the numbers of configurations, states and determinants.
        radial: Take the integrals from hydrogen-like orbitals.
        Z: The nuclear charge for `radial`, if no atom is named.
        lowest: Only so many energies of each term and parity, which allows far larger spaces.
        unit: That of bare values and of the result. With `radial` the default is hartrees.
        scale: A factor for each given Gᵏ, and each Fᵏ with k > 0.
        convention: The letters, signs and choice of repeats.
        force: Run even past the size limits.

    Examples:
        >>> ci("2s2", with_="2p2", term="1S")["1S", "even"][0, 1] ** 2
        G1(2s,2p)**2/3
    """
    options: dict[str, Any] = {"with_": with_, "active": active, "excitations": excitations}
    options |= {
        "term": term,
        "count": count,
        "radial": radial,
        "Z": Z,
        "lowest": lowest,
        "unit": unit,
        "scale": scale,
    }
    source = call("ci", configuration, convention, force, **options, **given(values))
    report = source.report
    if not isinstance(report, MatricesReport):
        return table_of(source)
    keys = {
        symmetry: (symmetry.term.symbol(convention), symmetry.parity)
        for symmetry in report.plan.blocks
    }
    bases = {key: report.problem.basis(symmetry) for symmetry, key in keys.items()}
    matrices = {
        key: sympy_matrix(len(bases[key]), report.entries(symmetry))
        for symmetry, key in keys.items()
    }
    result: ResultDict[tuple[str, str], Any] = ResultDict(matrices, source)
    vars(result)["basis"] = {
        key: [(str(a), b) for a, b, _ in states] for key, states in bases.items()
    }
    return result
