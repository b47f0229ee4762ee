"""Each style of table in each place where people write, with the real tools."""

import json
import re
import subprocess
from collections import defaultdict
from html.parser import HTMLParser
from pathlib import Path
from zipfile import ZipFile

import pytest

import irredls
from irredls.output.formats import STYLES
from tests.helpers import EVERY_TABLE, ROOT, SPDF, require, require_tools
from tests.tex import PAGE_END, compiled, document

KATEX = Path("/usr/share/javascript/katex/katex.js")
FLOAT = r"\begin{table}@\caption{$p^3$}\end{table}"
WIDE_FLOAT = r"Text.\begin{table*}@\caption{$p^3$}\end{table*}"
HOSTS = {
    "text": ("{article}", "Text.\n\n@\n\nMore."),
    "float": ("{article}", FLOAT),
    "list": ("{article}", "\\begin{itemize}\\item Text.\n\n@\\end{itemize}"),
    "minipage": ("{article}", r"\begin{minipage}{0.8\textwidth}@\end{minipage}"),
    "beamer": ("{beamer}", r"\begin{frame}{Title}@\end{frame}"),
    "twocolumn": ("[twocolumn]{article}", "Text.\n\n@\n\n" + FLOAT),
    "elsarticle": ("[5p]{elsarticle}", "Text.\n\n@\n\n" + WIDE_FLOAT),
    "revtex": ("[reprint]{revtex4-2}", "Text.\n\n@\n\n" + FLOAT + WIDE_FLOAT),
}
HOSTILE = r"<b>&amp; *a* _b_ | [c](d) `e` $f$ \g # ^h^ ~~i~~ @j"


def packages_of(fragment):
    return re.match(r"% Needs the packages? (.*?)\.", fragment)[1].replace(" and ", ",")


def in_host(directory, fragment, kind, body, preamble=""):
    (directory / "t.tex").write_text(fragment)
    body = body.replace("@", r"\input{t}")
    return compiled(directory, document(body, preamble, kind, packages_of(fragment)))


@pytest.mark.parametrize("host", HOSTS)
def test_each_style_compiles_in_each_host(cli, tex_tools, tmp_path, host):
    """Styles that need the same packages share a run of TeX. The one that defines macros is last."""
    (kind, body), by_packages = HOSTS[host], defaultdict(dict)
    for style in sorted(STYLES, key=lambda style: style == "longtable"):
        fragment = cli("decompose", "p3", "--style", style).text.replace("{p}", "{Z}")
        (tmp_path / f"{style}.tex").write_text(fragment)
        by_packages[packages_of(fragment)][style] = body.replace("@", rf"\input{{{style}}}")
    for packages, bodies in by_packages.items():
        source = document(
            "".join(f"{each}\n{PAGE_END}" for each in bodies.values()), "", kind, packages
        )
        *pages, _ = compiled(tmp_path, source).split("Done.")
        for style, text in zip(bodies, pages, strict=True):
            assert text.count("Z") >= 12 * body.count("@"), style


@pytest.mark.parametrize("style", STYLES)
def test_every_table_compiles_in_each_style(cli, tex_tools, tmp_path, style):
    jobs = [*EVERY_TABLE, "decompose f3 --term 2H", "decompose p 1-2", "terms [Xe] 4f1 5d1"]
    tables = [cli(*job.split(), "--style", style).text for job in jobs]
    tables += [cli("cfp", "p2", "--style", style, "--label", "k", "--caption", "Last & least").text]
    assert "Last & least" in in_host(tmp_path, "\n\\clearpage\n".join(tables), "{article}", "@")
    assert "sym" in compiled(tmp_path, cli("terms", "p2", "--style", style, "--standalone").text)


@pytest.mark.parametrize("host", ["text", "twocolumn", "elsarticle", "revtex"])
def test_a_long_table_says_that_it_continues(cli, tex_tools, tmp_path, host):
    fragment = cli("decompose", "4f4", "--caption", "Long").text
    text = in_host(tmp_path, fragment, HOSTS[host][0], "Text.\n\n@", r"\def\ket#1{#1\mathrm{Z}}")
    assert text.count("Z") == len(cli("decompose", "4f4", "--format", "csv").rows)
    assert len(re.findall(r"4f ?4 \(continued\)", text)) == text.count("continues") >= 3


def test_a_short_table_is_not_split(cli, tex_tools, tmp_path):
    fragment = cli("terms", "d3", "--format", "latex").text
    text = in_host(tmp_path, fragment, "{article}", "Text.\\par\\vspace{0.9\\textheight}\n\n@")
    first, second, _ = text.split("\f")
    assert "sym" not in first and "sym" in second and "continue" not in text


def test_a_small_table_has_the_documents_font_size(cli, tex_tools, tmp_path):
    fragment = cli("decompose", "s1", "--format", "latex").text
    preamble = r"\makeatletter\def\ket#1{\text{size \f@size}}\makeatother"
    assert "size 12" in in_host(tmp_path, fragment, "[12pt]{article}", "@", preamble)


def test_links_lead_to_the_captioned_table(cli, tex_tools, tmp_path):
    plain = cli("terms", "p1", "--format", "latex").text
    captioned = cli("terms", "p2", "--latex-caption", r"$p^2$, see \ref{k}", "--label", "k").text
    for _ in range(2):
        text = in_host(
            tmp_path, f"{plain}\\clearpage{captioned}", "{article}", "@", r"\usepackage{hyperref}"
        )
    targets = subprocess.check_output(["pdfinfo", "-dests", "main.pdf"], cwd=tmp_path, text=True)
    assert re.findall(r'(\d+) \[.*"table\.', targets) == ["2"] and "see 1" in text


def test_a_label_alone_gets_a_caption(cli, tex_tools, tmp_path):
    text = compiled(tmp_path, cli("terms", "d3", "--label", "k", "--standalone").text)
    assert "Table 1: LS terms of d3" in text


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--latex-caption", "{"], "braces"),
        (["--latex-caption", "50%"], "%"),
        (["--latex-caption", "a", "--caption", "b"], "not both"),
        (["--style", "tabular", "--format", "html"], "--style is for --format latex"),
        (["--standalone", "--format", "markdown"], "latex or html"),
    ],
)
def test_options_that_do_not_fit(cli, options, cause):
    assert cause in cli("terms", "p2", *options).failure()


@pytest.mark.parametrize("style", STYLES[2:])
def test_plain_styles_define_nothing(cli, style):
    source = cli("decompose", "f3", "--style", style).text
    assert not re.search(r"\\(def|newcommand|providecommand|irredls|ket|conj|allowbreak)", source)
    assert source.count(r"\lvert") == len(cli("decompose", "f3", "--format", "csv").rows)
    assert source.count(r"\begin{tabular}") == (style != "equation")


def test_only_states_are_headed_as_a_space(cli):
    headed = {
        job.split()[0]
        for job in EVERY_TABLE
        if r"\wedge" in cli(*job.split(), "--format", "latex").text
    }
    assert headed == {"decompose"}


def test_katex_parses_the_equations(cli):
    require_tools("node")
    require(KATEX.exists(), "libjs-katex")
    sources = [cli(*job.split(), "--style", "equation").text for job in EVERY_TABLE]
    long = cli("decompose", "4f7", "--term", "4S", "--style", "equation").text
    sources += re.findall(r"\\begin\{align\*\}.*?\\end\{align\*\}", long, re.S)
    script = (
        f"const katex = require({json.dumps(str(KATEX))});"
        "for (const source of JSON.parse(require('fs').readFileSync(0, 'utf8')))"
        "  try { katex.renderToString(source, {displayMode: true, strict: 'error'}); }"
        "  catch (error) { console.error(error.message); }"
    )

    def parse(texts):
        return subprocess.run(
            ["node", "-e", script], input=json.dumps(texts), capture_output=True, text=True
        )

    assert parse(sources).stderr == ""
    assert "Undefined control sequence" in parse([r"\irredlsSplit"]).stderr


def to_word(directory, source, dialect):
    require_tools("pandoc")
    command = ["pandoc", "--fail-if-warnings", "-f", dialect, "-o", directory / "t.docx"]
    subprocess.run(command, input=source.encode(), check=True)
    return ZipFile(directory / "t.docx").read("word/document.xml").decode()


def word_rows(xml):
    rows = (
        re.findall("<w:tc>.*?</w:tc>", row, re.S)
        for row in re.findall("<w:tr>.*?</w:tr>", xml, re.S)
    )
    return [[re.sub("<.*?>", "", cell) for cell in row] for row in rows]


@pytest.mark.parametrize("dialect", ["gfm", "markdown"])
def test_markdown_converts_to_word(cli, tmp_path, dialect):
    xml = to_word(tmp_path, cli("decompose", "p2", "--format", "markdown").text, dialect)
    assert word_rows(xml)[1:] == [
        ["¹D", "2", "0", "|p₁↑ p₁↓⟩"],
        ["³P", "1", "1", "|p₁↑ p₀↑⟩"],
        ["¹S", "0", "0", "1/√3 (−|p₁↑ p₋₁↓⟩ + |p₁↓ p₋₁↑⟩ + |p₀↑ p₀↓⟩)"],
    ]
    tables = [cli(*job.split(), "--format", "markdown").text for job in EVERY_TABLE]
    assert to_word(tmp_path, "\n".join(tables), dialect).count("<w:tbl>") == len(tables)
    source = cli("terms", "p1", "--format", "markdown", "--caption", HOSTILE).text
    command = ["pandoc", "-f", dialect, "-t", "plain"]
    assert subprocess.check_output(command, input=source.encode()).decode().startswith(HOSTILE)


@pytest.mark.parametrize("style", ["journal", *STYLES[2:]])
def test_plain_latex_converts_to_word(cli, tmp_path, style):
    xml = to_word(tmp_path, cli("decompose", "p3", "--style", style).text, "latex")
    assert "<m:oMath>" in xml and "\\" not in xml


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.open, self.seen, self.text = [], set(), ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.seen |= {tag, *dict(attributes)}
        self.open += [] if tag in ("br", "meta") else [tag]

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("options", [[], ["--standalone"]])
@pytest.mark.parametrize("job", EVERY_TABLE)
def test_html_is_whole_and_fetches_nothing(cli, job, options):
    page = Page(cli(*job.split(), "--format", "html", "--caption", HOSTILE, *options).text)
    assert not page.open and "td" in page.seen and ("html" in page.seen) == bool(options)
    assert not page.seen & {"script", "link", "src", "href", "b"} and "url(" not in page.text
    assert HOSTILE in page.text


@pytest.mark.parametrize("width", [12, 20, 30, 45])
@pytest.mark.parametrize("job", [*EVERY_TABLE, "estimate k4", "decompose f3 --term 2H"])
def test_the_terminal_wraps_to_the_window(cli, monkeypatch, job, width):
    monkeypatch.setenv("COLUMNS", str(width))
    assert max(map(len, cli(*job.split()).text.splitlines())) <= width


@pytest.mark.parametrize("name", [*SPDF[:21], "f11"])
def test_the_default_table_is_one_that_an_author_can_edit(name):
    lines = (ROOT / "tables" / f"{name}.tex").read_text().splitlines()
    assert next(i for i, line in enumerate(lines) if line.startswith("${}^")) <= 10
    assert not re.search(r"\\def|\\irredls", "".join(lines)) and max(map(len, lines)) < 130
    assert "".join(lines).count(r"\tabularnewline") == len(irredls.decompose(name))
    assert name != "p3" or len(lines) < 25


@pytest.mark.parametrize("host", ["text", "twocolumn", "elsarticle", "revtex", "list"])
def test_default_tables_break_across_pages_and_fit(cli, tex_tools, tmp_path, host):
    jobs = ["decompose f3", "decompose d 4-5", "microstates d3", "cfp f3", "reduced d3"]
    jobs += [
        "ground 4f 1-13",
        "transitions f2 --set F2=7e4 --set F4=5e4 --set F6=3e4 --set zeta=750",
    ]
    tables = [cli(*job.split(), "--format", "latex").text for job in jobs + EVERY_TABLE]
    assert all(r"\def" not in table for table in tables)
    kind, body = HOSTS[host]
    body = body if host == "list" else "Text.\n\n@"
    assert "Ψ" in in_host(tmp_path, "\n".join(tables), kind, body)


@pytest.mark.parametrize(("name", "rows"), [("p3", 3), ("d2", 5)])
def test_pandoc_reads_the_default_table(cli, tmp_path, name, rows):
    xml = to_word(tmp_path, cli("decompose", name, "--format", "latex").text, "latex")
    assert [len(row) for row in word_rows(xml)] == [4] * (1 + rows)
    assert xml.count("<m:oMath>") >= 4 * rows and "\\" not in xml and "pt]" not in xml


def test_a_copy_of_the_default_template_gives_the_default(cli):
    copied = cli("decompose", "f3", "--template", ROOT / "templates" / "journal.tex.j2").text
    assert copied == cli("decompose", "f3", "--format", "latex").text
