"""The library: exact numbers, results that print themselves, and states in other codes."""

import inspect
import operator
import pickle
from fractions import Fraction

import nbformat
import numpy as np
import pandas
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from nbclient import NotebookClient

import irredls
from irredls import SignedRoot
from irredls.cli.main import cli as group
from tests.helpers import ENVIRONMENT, ROOT

X = SignedRoot(Fraction(-5, 11))
ROOTS = st.builds(SignedRoot, st.fractions(-9, 9, max_denominator=9))
CALLS = {
    "decompose d2": lambda: irredls.decompose("d2"),
    "decompose d2 --coupling jj": lambda: irredls.decompose("d2", coupling="jj"),
    "decompose d3 --term 2D2": lambda: irredls.decompose("d3")[5],
    "ground Ce": lambda: irredls.ground("Ce"),
    "terms d2": lambda: irredls.terms("d2"),
    "multiplicities d2": lambda: irredls.multiplicities("d2"),
    "microstates p2": lambda: irredls.microstates("p2"),
    "expand p2 --determinant 1+,0-": lambda: irredls.expand("p2", "1+ 0-"),
    "levels d2": lambda: irredls.levels("d2"),
    "levels d2 --count": lambda: irredls.levels("d2", count=True),
    "energies d2 --coupling LSJ": lambda: irredls.energies("d2", coupling="LSJ"),
    "energies p2 --set F2=0.1": lambda: irredls.spectrum("p2", {"F2": 0.1}),
    "transitions f1 --set zeta=2": lambda: irredls.transitions("f1", {"zeta": 2}),
    "cfp d2": lambda: irredls.cfp("d2"),
    "reduced d2": lambda: irredls.reduced("d2"),
    "recouple d2": lambda: irredls.recouple("d2"),
    "estimate d2": lambda: irredls.estimate("d2"),
}


def test_a_root_stays_exact():
    exact, a = -sympy.sqrt(55) / 11, sympy.Symbol("a")
    assert [sympy.sympify(X), sympy.Matrix([X])[0], (X * a).coeff(a)] == [exact] * 3
    assert not (X * a).atoms(sympy.Float) and not (a + X).atoms(sympy.Float)
    assert X * X == X**2 == Fraction(5, 11) and X.to_sympy() == X and SignedRoot(Fraction(1)) == 1
    assert (str(abs(X)), str(X / 2), X < 0, f"{X:.4f}") == (
        "sqrt(5/11)",
        "-sqrt(5/44)",
        True,
        "-0.6742",
    )
    assert sum(c * c for c in irredls.decompose("f3")[5].states[0].coefficients.values()) == 1


@given(ROOTS, ROOTS | st.integers(-3, 3) | st.fractions(-2, 2, max_denominator=4))
def test_arithmetic_is_sympys(a, b):
    exact = sympy.sympify(a), sympy.sympify(b)
    for function in (
        operator.add,
        operator.sub,
        operator.mul,
        *([operator.truediv] if a and b else []),
    ):
        assert sympy.expand(function(a, b) - function(*exact)) == 0
        assert sympy.expand(function(b, a) - function(*exact[::-1])) == 0
    assert (a < b, a == b) == (bool(exact[0] < exact[1]), exact[0] == exact[1])
    assert hash(a) == hash(exact[0] if a.rational is None else a.rational)


@pytest.mark.parametrize("job", CALLS)
def test_a_result_prints_what_the_command_prints(cli, tmp_path, job):
    result = pickle.loads(pickle.dumps(CALLS[job]()))
    assert result.to_latex(style="booktabs") == cli(*job.split(), "--style", "booktabs").text
    assert result.to_markdown() == cli(*job.split(), "--format", "markdown").text
    assert result._repr_html_() == cli(*job.split(), "--format", "html").text
    assert cli(*job.split(), "-o", tmp_path / "t.csv").status == 0
    assert result.to_pandas().equals(
        pandas.read_csv(tmp_path / "t.csv", float_precision="round_trip")
    )


@pytest.mark.parametrize("name", group.list_commands(None))
def test_every_command_is_a_documented_function(name):
    function = getattr(irredls, name)
    assert [
        each
        for each in inspect.signature(function).parameters
        if f"{each}:" not in function.__doc__
    ] == []


@pytest.mark.parametrize(
    ("call", "keyword"),
    [
        (lambda: irredls.decompose("k15"), "force=True"),
        (lambda: irredls.decompose("p2", term="3P_1"), "coupling='LSJ'"),
        (lambda: irredls.spectrum("d2", {"B": "1eV", "C": 4}), "give unit"),
        (lambda: irredls.terms("d2 3F"), "term='3F'"),
        (lambda: irredls.levels("k15", coupling="jj"), "count=True"),
        (lambda: irredls.terms("p2").to_latex(style="x"), "style"),
    ],
)
def test_errors_name_keywords(call, keyword):
    with pytest.raises(irredls.InputError, match=keyword) as caught:
        call()
    assert "--" not in str(caught.value)


def test_labels_and_determinants_are_fields():
    [term] = irredls.decompose("f3", term="2H2")
    assert (term.seniority, term.W, term.U) == (3, (2, 1, 0), (2, 1)) and "|f₃↑ f₃↓ f₋₁↑⟩" in str(
        term
    )
    assert [(each.m, 2 * each.spin) for each in term.states[0].determinants[0]] == [
        (3, 1),
        (3, -1),
        (-1, 1),
    ]
    [term] = irredls.decompose("3d3 4s1", term="3D2")
    assert [(each.subshells, each.L, each.repeat) for each in term.parents] == [
        (("3d3",), 2, 2),
        (("4s1",), 0, 1),
    ]


@pytest.mark.parametrize("name", ["d3", "2s1 2p2"])
def test_states_are_orthonormal_vectors(name):
    states = [state for term in irredls.decompose(name, states="all") for state in term.states]
    matrix, names = np.array([state.to_numpy() for state in states]), irredls.determinants(name)
    assert matrix @ matrix.T == pytest.approx(np.eye(len(names)))
    assert {names[i] for i in np.flatnonzero(matrix[7])} == set(states[7].coefficients)
    assert [states[7].overlap(other) for other in states] == [
        other is states[7] for other in states
    ]


@pytest.mark.parametrize(("name", "orbitals"), [("d3", 5), ("2s1 2p3", 4)])
def test_states_reach_openfermion_with_their_spin(name, orbitals):
    import openfermion

    spin, projection = (
        openfermion.get_sparse_operator(make(orbitals))
        for make in (openfermion.s_squared_operator, openfermion.sz_operator)
    )
    for term in irredls.decompose(name, states="all"):
        for state in term.states:
            parts = state.occupations().items()
            vector = sum(
                float(x) * openfermion.jw_configuration_state(ket, 2 * orbitals) for ket, x in parts
            )
            assert np.allclose(spin @ vector, float(term.S * (term.S + 1)) * vector)
            assert np.allclose(projection @ vector, float(state.MS) * vector)


@pytest.mark.slow
def test_the_example_notebook_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", ENVIRONMENT["PATH"])
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", 4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("<table>" in output.get("data", {}).get("text/html", "") for output in outputs) >= 5
    assert not [output for output in outputs if output.get("name") == "stderr"]


def test_a_fresh_kernel_shows_a_figure_and_prints_a_heading(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", ENVIRONMENT["PATH"])
    sources = (
        "import irredls; print(repr(str(irredls.decompose('p1')[0])))",
        "irredls.plot('rectangles', 'p2')",
    )
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    [printed], [shown] = (cell.outputs for cell in notebook.cells)
    assert "sym" in printed.text and "image/png" in shown.data


@pytest.mark.parametrize(
    ("name", "kind"), [("nope.csv", FileNotFoundError), (".", IsADirectoryError)]
)
def test_a_file_that_cannot_be_read_is_bad_input_and_the_systems_error(tmp_path, name, kind):
    with pytest.raises(irredls.InputError) as caught:
        irredls.verify(tmp_path / name)
    assert isinstance(caught.value, kind) and caught.value.errno
