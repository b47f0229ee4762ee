"""Matrix elements, and the energies that follow from them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from irredls.api.calling import call
from irredls.api.results import ResultDict, ResultList, ResultRow, rows_of, table_of
from irredls.operators.matrices import Formula
from irredls.operators.tensor import ParameterSet
from irredls.planning.work import serial
from irredls.syntax.reading import Texts
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import Convention

if TYPE_CHECKING:
    import sympy

Repeat = tuple[str, int]
_OneSet = Mapping[str, Any] | str | os.PathLike[str]
Values = _OneSet | Sequence[_OneSet] | None


def energies(
    configuration: str,
    *,
    parameters: ParameterSet = "slater",
    term: Texts = (),
    coupling: Literal["LS", "LSJ", "jK", "LK", "J1J2"] | None = None,
    zero: Literal["lowest", "average"] | None = None,
    operator: Texts = (),
    spin_spin: bool = False,
    convention: Convention = "standard",
    force: bool = False,
) -> ResultDict[Any, sympy.Matrix]:
    """Each term's Coulomb matrix. Its symbols are named as the `integral` column names them.

    Args:
        configuration: As for `decompose`.
        parameters: "slater" for F^k, "condon-shortley" for F_k, "racah" for A, B, C or E0 to E3.
        term: Only the elements among these terms, repeats or levels.
        coupling: "LSJ" adds spin–orbit coupling. The keys are then J, and the rows of a matrix are
            the `levels` of that J, in their order. So it is with a pair coupling.
        zero: "average" measures from the average of the configuration.
        operator: Further parameters, such as "alpha", whose operators are to be included.
        spin_spin: Let Mᵏ multiply the spin–spin interaction too.
        convention: The signs and the choice of repeats.
        force: Run even past the size limits.

    Examples:
        >>> energies("d2", parameters="racah")["3F"]
        Matrix([[A(d,d) - 8*B(d,d)]])
    """
    options = {
        "parameters": parameters,
        "term": term,
        "coupling": coupling,
        "zero": zero,
        "operator": operator,
        "spin_spin": spin_spin,
    }
    source = call("energies", configuration, convention, force, **options)
    report = source.report
    matrices = {}
    for two_j, states, entries in report.each(serial, lambda matrix: [matrix]):
        key = states[0].part.term.symbol(convention) if two_j is None else half(two_j)
        matrices[key] = sympy_matrix(len(states), entries)
    return ResultDict(matrices, source)


def sympy_matrix(size: int, entries: Iterable[tuple[int, int, Formula]]) -> sympy.Matrix:
    import sympy

    matrix = sympy.zeros(size)
    for i, j, formula in entries:
        summands = (root.to_sympy() * sympy.Symbol(str(name)) for name, root in formula)
        matrix[i, j] = matrix[j, i] = sympy.Add(*summands)
    return matrix


def given(values: Values) -> dict[str, Any]:
    """A float counts as the decimal that it prints as, so the command line gives the same."""
    if isinstance(values, list | tuple) and all(
        isinstance(v, Mapping | str | os.PathLike) for v in values
    ):
        sets = list(map(given, values))
        files = [found for found in sets if "file" in found]
        return {
            "values": [text for found in sets for text in found.get("values", ())],
            "file": [found["file"] for found in files],
            "file_lines": [found["file_lines"] for found in files],
        }
    if isinstance(values, str) and "=" in values and not os.path.exists(values):
        return {"values": [values]}
    if isinstance(values, str | os.PathLike):
        from irredls.values.grid import lines_of_file

        # It is read once, so that a result stays true to it whatever becomes of it.
        return {"file": os.fspath(values), "file_lines": lines_of_file(values)}
    if values is not None and not isinstance(values, Mapping):
        raise InputError(
            f"values must be a dict of numbers or a path, not a {type(values).__name__}"
        )
    return {"values": [f"{name}={value}" for name, value in (values or {}).items()]}


def spectrum(
    configuration: str,
    values: Values = None,
    *,
    unit: str | None = None,
    scale: float | None = None,
    preset: str | None = None,
    spin_spin: bool = False,
    parameters: ParameterSet = "slater",
    term: Texts = (),
    coupling: Literal["LS", "LSJ", "jK", "LK", "J1J2", "best"] | None = None,
    zero: Literal["lowest", "average"] | None = None,
    max_energy: float | None = None,
    lowest: int | None = None,
    group: Literal["Oh", "Td"] | None = None,
    stevens: bool = False,
    g_tensor: bool = False,
    convention: Convention = "standard",
    force: bool = False,
) -> ResultList[ResultRow]:
    """The rows of `energies` with values: energies above the lowest, in the unit of the values.

    Args:
        configuration: As for `decompose`.
        values: A number for each parameter, by its short name "F2" or its full one "F2(4f,5d)".
            A value may be text such as "12.2 eV". Or the path of a file of values.
        unit: That of bare energies and of the result, such as "cm-1" or "eV".
        scale: A factor for each Gᵏ, and each Fᵏ with k > 0.
        preset: A published set, such as "carnall-1989", which `values` override.
        spin_spin: Let Mᵏ multiply the spin–spin interaction too.
        parameters: As for `energies`.
        term: Only these terms, or the levels that they lead.
        coupling: "LSJ" gives levels in intermediate coupling. A value for "zeta" implies it.
            "jK", "LK" and "J1J2" name the levels in those couplings, and "best" in the clearest.
        zero: "average" measures from the average of the configuration.
        max_energy: Only the rows up to this energy.
        lowest: Only so many rows.
        group: The labels of a cubic crystal field.
        stevens: Read B20, B43 and B4-3 as the coefficients of Stevens's operators.
        g_tensor: Add g1, g2, g3, theta and phi to each doublet.
        convention: The letters and indices.
        force: Run even past the size limits.

    Examples:
        >>> [(row.term, row.energy) for row in spectrum("p2", {"F2": 25})]
        [('3P', 0.0), ('1D', 6.0), ('1S', 15.0)]
    """
    options: dict[str, Any] = {
        "parameters": parameters,
        "term": term,
        "coupling": coupling,
        "zero": zero,
    }
    options |= {"max_energy": max_energy, "lowest": lowest, "group": group}
    options |= {"stevens": stevens, "g_tensor": g_tensor}
    options |= {
        "unit": unit,
        "scale": scale,
        "preset": preset,
        "spin_spin": spin_spin,
        **given(values),
    }
    return table_of(call("spectrum", configuration, convention, force, **options))


def transitions(
    configuration: str,
    values: Values = None,
    *,
    unit: str | None = None,
    scale: float | None = None,
    preset: str | None = None,
    spin_spin: bool = False,
    from_: str | float | None = None,
    to: str | float | None = None,
    all: bool = False,
    parameters: ParameterSet = "slater",
    convention: Convention = "standard",
    force: bool = False,
) -> ResultList[ResultRow]:
    """The squared U², U⁴, U⁶ and L + 2S between levels in intermediate coupling, as rows.

    Args:
        configuration: One open subshell, such as "Nd3+".
        values: As for `spectrum`, with "zeta". "Omega2", "Omega4", "Omega6" and "n" add rates.
        unit: As for `spectrum`.
        scale: As for `spectrum`.
        preset: As for `spectrum`.
        spin_spin: As for `spectrum`.
        from_: Only the lines of this level: a name such as "5D0", or an energy.
        to: The same, for the other end.
        all: Between all pairs of levels, not only from the lowest.
        parameters: As for `energies`.
        convention: The letters and indices.
        force: Run even past the size limits.

    Examples:
        >>> [row] = transitions("Ce3+", {"zeta": 640})
        >>> row.energy2, round(row.U2, 4), round(row.M1, 4)
        (2240.0, 0.1224, 3.4286)
    """
    options = {
        "parameters": parameters,
        "all": all,
        "from_": from_,
        "to": to,
        "preset": preset,
        "spin_spin": spin_spin,
        "unit": unit,
        "scale": scale,
        **given(values),
    }
    return table_of(call("transitions", configuration, convention, force, **options))


def lines(
    configuration: str,
    values: Values = None,
    *,
    with_: str | None = None,
    multipole: Texts = (),
    term: Texts = (),
    coupling: Literal["LS", "LSJ", "jK", "LK", "J1J2"] | None = None,
    unit: str | None = None,
    scale: float | None = None,
    preset: str | None = None,
    spin_spin: bool = False,
    parameters: ParameterSet = "slater",
    convention: Convention = "standard",
    force: bool = False,
) -> ResultList[ResultRow]:
    """The strengths of E1, E2 and M1 lines, as rows. Without values they are exact.

    Args:
        configuration: As for `decompose`.
        values: As for `spectrum`. "separation", "dipole" and "quadrupole" add rates.
        with_: The other configuration. Without it the lines are those within the first.
        multipole: "E1", "E2" or "M1", or several. The default follows from the parities.
        term: Only the lines that have one of these terms or levels at either end.
        coupling: "LS" sums the lines of each multiplet. The default is "LSJ".
        unit: As for `spectrum`.
        scale: As for `spectrum`.
        preset: As for `spectrum`.
        spin_spin: As for `spectrum`.
        parameters: As for `energies`.
        convention: The signs and the choice of repeats.
        force: Run even past the size limits.

    Examples:
        >>> [(str(row.J2), str(row.coefficient.square)) for row in lines("3s", with_="3p")]
        [('1/2', '2/3'), ('3/2', '4/3')]
    """
    options: dict[str, Any] = {"with_": with_, "multipole": multipole, "term": term}
    options |= {"coupling": coupling, "parameters": parameters, "unit": unit, "scale": scale}
    options |= {"preset": preset, "spin_spin": spin_spin, **given(values)}
    return table_of(call("lines", configuration, convention, force, **options))


def reduced(
    configuration: str,
    *,
    operator: Texts = (),
    term: Texts = (),
    convention: Convention = "standard",
    force: bool = False,
) -> ResultList[ResultRow]:
    """The non-zero reduced matrix elements of Racah's unit tensors, as rows.

    Args:
        configuration: One open subshell.
        operator: One or several such as "U2" and "V11". The default is the even Uᵏ, and V¹¹.
        term: Only the elements with these bras.
        convention: The signs and the choice of repeats.
        force: Run even past the size limits.

    Examples:
        >>> [(row.term2, row.coefficient) for row in reduced("p2", operator="U2", term="3P")]
        [('3P', -sqrt(1))]
    """
    options = {"operator": operator, "term": term}
    return table_of(call("reduced", configuration, convention, force, **options))


def cfp(
    configuration: str,
    *,
    term: Texts = (),
    convention: Convention = "standard",
    force: bool = False,
) -> ResultDict[Repeat, dict[Repeat, SignedRoot]]:
    """The non-zero coefficients of fractional parentage, by (term, index) and then by parent.

    Args:
        configuration: One open subshell.
        term: Only these terms or repeats.
        convention: The signs and the choice of repeats.
        force: Run even past the size limits.

    Examples:
        >>> cfp("p3")["2D", 1]
        {('1D', 1): sqrt(1/2), ('3P', 1): -sqrt(1/2)}
    """
    source = call("cfp", configuration, convention, force, term=term)
    report = source.report
    table: ResultDict[Repeat, dict[Repeat, SignedRoot]] = ResultDict((), source)
    for row in rows_of(report):
        parents = table.setdefault((row["term"], row["index"]), {})
        parents[row["parent_term"], row["parent_index"]] = row["coefficient"]
    return table


def tanabe_sugano(
    configuration: str,
    values: Values = None,
    *,
    term: Texts = (),
    max_energy: float | None = None,
    unit: str | None = None,
    scale: float | None = None,
) -> ResultList[ResultRow]:
    """The curves of a Tanabe–Sugano diagram, as a row for each point.

    Args:
        configuration: One of d¹ to d⁹.
        values: Racah's B and C, or other Coulomb parameters. Without them C/B is 4.5.
        term: Only the curves with these cubic labels, or from these terms of the free ion.
        max_energy: Only the curves that come below this E/B.
        unit: As for `spectrum`.
        scale: As for `spectrum`.

    Examples:
        >>> tanabe_sugano("d3", term="4T2")[-1]
        {'configuration': 'd3', 'symmetry': '4T2', 'order': 1, '10Dq/B': 40.0, 'E/B': 40.0}
    """
    options = {"term": term, "max_energy": max_energy, "unit": unit, "scale": scale}
    source = call("tanabe_sugano", configuration, "standard", False, **options, **given(values))
    return table_of(source)
