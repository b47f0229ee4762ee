"""Tables and figures as a journal would take them."""

import re
import subprocess

import pytest

import irredls
from tests.tex import compiled, document

TABLE_1 = ["decompose", "f", "1-3", "--convention", "paper", "--caption", "States."]


def smallest_type(pdf):
    """In points."""
    command = ["pdftohtml", "-xml", "-stdout", "-i", "-zoom", "3", "-noroundcoord", pdf]
    sizes = re.findall(
        r'<fontspec [^>]*size="([0-9.]+)"', subprocess.check_output(command, text=True)
    )
    return min(map(float, sizes)) / 3


@pytest.mark.parametrize("style", ["booktabs", "tabular"])
@pytest.mark.parametrize(
    ("kind", "preamble"),
    [
        ("{article}", ""),
        ("[a4paper]{article}", r"\usepackage[margin=4.1cm]{geometry}"),
        ("[reprint]{revtex4-2}", ""),
    ],
)
def test_table_1_is_one_float_on_one_page(cli, tex_tools, tmp_path, style, kind, preamble):
    source = cli(*TABLE_1, "--style", style, "--strict").text
    assert source.count(r"\begin{tabular}") == source.count(r"\begin{table*}") == 1
    assert source.count(r"\tabularnewline") == 25 and "tiny" not in source
    assert "config" in compiled(
        tmp_path, document("Text.\n" + source, preamble, kind, "amsmath,booktabs")
    )
    assert "too large" not in (tmp_path / "main.log").read_text(errors="replace")


def test_a_table_that_cannot_fit_names_the_style_that_can(cli):
    assert "--style longtable" in cli("decompose", "f4", "--style", "booktabs", "--label", "a").err
    with pytest.warns(UserWarning, match="style='longtable'"):
        irredls.decompose("f4").to_latex(style="tabular")


def test_notes_are_mathematics_and_a_caption_names_the_configuration(cli):
    source = cli("energies", "Pr3+", "--preset", "carnall-1989", "--label", "a").text
    assert r"$M^{2} = 0.56\,M^{0}$" in source and r"\mathrm{cm}^{-1}" in source
    assert source.count(r"\mathrm{Xe}") == 1
    assert r"$\sum(2L+1)(2S+1)$ is 120," in cli("terms", "d3", "--format", "latex").text


def test_a_small_matrix_looks_like_one(cli, tex_tools, tmp_path):
    jobs = "energies d3 --parameters racah", "ci 2s2 2p2 --with 2p4 --term 3P"
    sources = [cli(*job.split(), "--style", "equation").text for job in jobs]
    assert all("pmatrix" in source for source in sources)
    assert r"3 A +7 B +7 C & -3\sqrt{21} B" in sources[0]
    compiled(tmp_path, document("\n".join(sources), kind="[reprint]{revtex4-2}"))


def test_ci_says_what_its_states_are(cli):
    job = "ci", "2s1", "2p2", "3s1", "--term", "3P"
    assert "Ψ₂  2s¹ 2p² 3s¹ (2)  (2s¹(²S) 2p²(³P) (²P) 3s¹(²S))" in cli(*job).text


@pytest.mark.parametrize(
    "job",
    [
        "tanabe-sugano d6 --size 8.6cm",
        "levels Pr3+ --preset carnall-1989 --size 8.6cm",
        "levels 4f 1-13 --preset carnall-1989 --max-energy 25000 --size 17cm",
    ],
)
def test_a_figure_is_laid_out_for_its_size(cli, tex_tools, tmp_path, job):
    assert cli("plot", *job.split(), "--strict", "-o", tmp_path / "f.pdf").status == 0
    assert smallest_type(tmp_path / "f.pdf") >= 6


def test_labels_that_cannot_fit_name_what_thins_them(cli, tmp_path):
    job = "plot", "tanabe-sugano", "d5", "--size", "5cm", "-o", tmp_path / "f.svg"
    assert "--term" in cli(*job).err
    assert "warning" not in cli(*job, "--term", "6S", "--term", "4G", "--max-energy", 50).err


def test_curves_in_python():
    rows = irredls.tanabe_sugano("d8", term="3F")
    assert {row.symmetry for row in rows} == {"3A2", "3T2", "3T1"}
    assert all(row["E/B"] == row["10Dq/B"] for row in rows if row.symmetry == "3T2")


def test_diekes_diagram_keeps_the_primes(cli, tmp_path, monkeypatch):
    figures = []
    monkeypatch.setattr(
        "matplotlib.figure.Figure.savefig", lambda self, *_, **__: figures.append(self)
    )
    cli("plot", "levels", "4f", "11-12", "--preset", "carnall-1989", "-o", tmp_path / "f.pdf")
    labels = [text.get_text() for text in figures[0].axes[0].texts]
    assert labels.count("⁴F₉/₂") == labels.count("⁴F₉/₂′") == 1
