"""LaTeX that compiles, fits and says the right thing."""

import re
import shutil
import subprocess
from fractions import Fraction

import pytest

import irredls
from irredls.output.latex_text import BEYOND_ASCII
from tests.helpers import ENVIRONMENT, ROOT
from tests.output.test_journal import smallest_type
from tests.tex import PAGE_END, compiled, document


@pytest.mark.parametrize("name", ["f3", "f7", "d5"])
def test_standalone_tables_compile_with_every_ket(cli, tex_tools, tmp_path, name):
    source = cli("decompose", name, "--format", "latex", "--standalone").text
    text = compiled(
        tmp_path, source.replace(r"\begin{document}", r"\def\ket#1{#1\mathrm{Z}}\begin{document}")
    )
    assert text.count("Z") == len(cli("decompose", name, "--format", "csv").rows)
    assert "Ψ" in compiled(tmp_path, source)


def test_fragments_fit_one_of_two_columns(cli, tex_tools, tmp_path):
    jobs = [
        "decompose f 0-2",
        "decompose f 11-14",
        "decompose f7 --term 2S",
        "decompose p3 --states all",
        "decompose [Xe] 4f7 5d1 6s2 --term 9D --term 7P",
        "decompose 4f13 5d9 --term 3G --coupling LSJ",
        "decompose 1s2 2s1 2p1 3s1 3p1 3d1 4s1 --term 5G",
        "decompose 60 2 --term 1[60]",
        "decompose 15 3 --term 2G",
        "terms 12 25",
        "multiplicities 6 13",
        "multiplicities p",
        "levels 2s1 2p2 3d1",
        "energies f4 --parameters racah",
        "energies 4f1 5d1 6p1 --parameters condon-shortley",
        "energies d3 --set F2=7 --set F4=4",
        "energies f1",
        "cfp g3",
        "estimate 60 100",
        "estimate s",
    ]
    fragments = [cli(*job.split(), "--format", "latex").text for job in jobs]
    assert all(fragment.startswith("% Needs the package amsmath.") for fragment in fragments)
    body = "".join(fragment + PAGE_END for fragment in fragments)
    *pages, _ = compiled(tmp_path, document(body, kind="[twocolumn]{article}")).split("Done.")
    for job, text in zip(jobs, pages, strict=True):
        assert re.search("config|sym|level|quantity|M", text), job


def test_fragments_use_the_documents_macros_and_numbering(cli, tex_tools, tmp_path):
    plain = cli("decompose", "s1", "--format", "latex").text
    captioned = cli("decompose", "s2", "--caption", "Second", "--label", "tab:s_2").text
    source = document(
        plain + captioned + plain + r"See \ref{tab:s_2}.", r"\newcommand{\ket}[1]{\text{mine}}"
    )
    compiled(tmp_path, source)
    text = compiled(tmp_path, source)
    assert text.count("mine") == 3 and "Table 1: Second" in text and "See 1." in text


def test_a_caption_stays_text(cli, tex_tools, tmp_path):
    caption = "50% & #1 {x} \\input{none} a_b $c$ <d> | ~ ^ ]\n\nend"
    text = compiled(tmp_path, cli("terms", "p1", "--standalone", "--caption", caption).text)
    assert "50% & #1 {x} \\input{none}" in text and "<d> |" in text and "end" in text


def test_every_accepted_character_compiles(cli, tex_tools, tmp_path):
    caption = " ".join(filter(BEYOND_ASCII.match, map(chr, range(0x3000))))
    assert "Ω" in compiled(
        tmp_path, cli("terms", "p1", "--standalone", "--caption", caption).text
    ).replace("\u2126", "Ω")


def test_text_that_cannot_be_set_is_refused(cli):
    assert "U+4E2D" in cli("terms", "p1", "--caption", "中").failure()
    assert "label" in cli("terms", "p1", "--label", r"a}\input{b").failure()


def test_the_markup_is_the_papers(cli):
    source = cli(
        "decompose", "f2", "--term", "1D", "--convention", "paper", "--style", "longtable"
    ).text
    source = re.sub(r"\n\\allowbreak |\\irredlsSplit ", "", source)
    assert (
        r"\frac{1}{\sqrt{42}}\bigl(\sqrt{5}\cdot\ket{\mathrm{f}_3 \conj{\mathrm{f}_{\text{-}1}}}-\sqrt{5}"
        in source
    )
    assert r"+2 \sqrt{3}\cdot\ket{\mathrm{f}_1 \conj{\mathrm{f}_1}}\bigr)" in source


def test_printed_radicals_equal_the_coefficients(cli):
    radical = r"(\d*) ?(?:\\sqrt\{(\d+)\})?"
    found = []
    for state in re.findall(
        r"^\\irredlsFlow\{(.*?)\n\\irredls",
        cli("decompose", "f5", "--format", "latex").text,
        re.M | re.S,
    ):
        factor = re.match(rf"\\frac\{{1\}}\{{{radical}\}}", state)
        norm = int(factor[1] or 1) ** 2 * int(factor[2] or 1) if factor else 1
        for sign, outside, inside in re.findall(rf"(-?){radical}(?:\\cdot)?\\ket", state):
            found.append(
                Fraction(int(sign + "1") * int(outside or 1) ** 2 * int(inside or 1), norm)
            )
    roots = [
        root for term in irredls.decompose("f5") for root in term.states[0].coefficients.values()
    ]
    assert found == [root.sign * root.square for root in roots]


def test_own_template(cli, tmp_path):
    template = tmp_path / "mine.j2"
    template.write_text(
        "{% for _ in 'ab' %}{% for s in states %}{{ s.term }}:{{ s.determinants|length }} {% endfor %}{% endfor %}"
    )
    assert cli("decompose", "p2", "--template", template).text == "1D:1 3P:1 1S:3 " * 2
    template.write_text("% mine\n{% include 'table.tex.j2' %}")
    built_in = cli("decompose", "p2", "--style", "longtable").text
    assert cli("decompose", "p2", "--template", template).text == "% mine\n" + built_in


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (b"\n{% for %}", "line 2"),
        (b"{{ typo }}", "'typo' is undefined"),
        (b"{{ 1 / 0 }}", "division"),
        (b"\xff", "decode"),
    ],
)
def test_a_broken_template_is_named(cli, tmp_path, source, cause):
    (tmp_path / "bad.j2").write_bytes(source)
    message = cli("decompose", "p2", "--template", tmp_path / "bad.j2").failure()
    assert "bad.j2" in message and cause in message


def test_a_template_may_be_a_pipe():
    script = "irredls decompose p2 --template <(echo '{{ states|map(attribute=\"term\")|join }}')"
    assert subprocess.check_output(["bash", "-c", script], env=ENVIRONMENT) == b"1D3P1S\n"


@pytest.mark.parametrize(
    "source", ["{{ ''.__class__.__mro__ }}", "{{ cycler.__init__.__globals__ }}"]
)
def test_a_template_cannot_reach_python(cli, tmp_path, source):
    (tmp_path / "t.j2").write_text(source)
    assert "unsafe" in cli("decompose", "p2", "--template", tmp_path / "t.j2").failure()


def test_a_template_of_the_first_release_still_compiles(cli, tex_tools, tmp_path):
    template = ROOT / "tests" / "released" / "template_ad153d3.tex.j2"
    job = "decompose", "f3", "--template", template, "--standalone", "--caption", "Old & new"
    text = compiled(tmp_path, cli(*job).text.replace(r"\bigl\lvert#1\bigr\rangle", r"#1\mathrm{Z}"))
    assert "Table 1: Old & new" in text
    assert text.count("Z") == len(cli("decompose", "f3", "--format", "csv").rows)


def test_the_manuals_rule_works_in_a_new_project(tex_tools, tmp_path):
    [rule] = re.findall(r"```make\n(.*?)```", (ROOT / "docs" / "latex.md").read_text("utf-8"), re.S)
    (tmp_path / "Makefile").write_text(rule)
    subprocess.run(["make", "tables/p3.tex"], cwd=tmp_path, env=ENVIRONMENT, check=True)
    assert (tmp_path / "tables/p3.tex").read_bytes() == (ROOT / "tables/p3.tex").read_bytes()


@pytest.mark.slow
def test_the_makefile_builds_a_table_and_the_example_paper(tex_tools, tmp_path):
    shutil.copy(ROOT / "Makefile", tmp_path)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    command = ["make", "IRREDLS=irredls", "tables/f3.tex", "tables/f3.csv", "paper"]
    subprocess.run(command, cwd=tmp_path, env=ENVIRONMENT, check=True)
    for name in "tables/f3.tex", "tables/f3.csv":
        assert (tmp_path / name).read_bytes() == (ROOT / name).read_bytes()
    log = (tmp_path / "build" / "paper.log").read_text(errors="replace")
    assert "Output written" in log and "Overfull" not in log and "undefined" not in log
    assert "too large" not in log and smallest_type(tmp_path / "build" / "paper.pdf") >= 5.9
