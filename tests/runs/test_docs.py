"""The manual's examples print what it says they print."""

import doctest
import re
import shlex
import shutil
import subprocess

import pytest

from tests.helpers import ENVIRONMENT, ROOT, in_process

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


@pytest.mark.parametrize("page", pages_with("console"))
@pytest.mark.slow
def test_shell_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, expected = example.split("\n", 1)
        if command.startswith("irredls ") and not re.search("[|<>$;&]", command):
            done = in_process(shlex.split(command)[1:], merged=True)
        else:
            merged = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
            done = subprocess.run(command, shell=True, env=ENVIRONMENT, **merged)
        assert done.stdout.decode().rstrip() == expected.rstrip(), command
        is_refusal = re.match(r"irredls: (?!wrote|note|warning)", expected)
        assert bool(done.returncode) == bool(is_refusal), command


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_python_examples(page):
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


def test_the_quick_start_of_the_readme():
    """Its second command runs this very test, so only that one's collection is tried."""
    main_job, tests = blocks(ROOT / "README.md", "sh")[0].splitlines()
    printed = subprocess.check_output(main_job, shell=True, cwd=ROOT)
    assert printed == (ROOT / "tables" / "f3.tex").read_bytes()
    command = tests.partition("#")[0] + "--collect-only -q -n0 tests/runs/test_docs.py"
    assert b"test_the_quick_start" in subprocess.check_output(command, shell=True, cwd=ROOT)


def test_links_lead_somewhere():
    links = [
        (page.parent / path if path else page, anchor)
        for page in PAGES
        for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8"))
    ]
    assert links
    for target, anchor in links:
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w ]", "", h).lower().replace(" ", "-") for h in headings]


def test_shell_completion():
    asked = {
        "_IRREDLS_COMPLETE": "bash_complete",
        "COMP_WORDS": "irredls terms --format l",
        "COMP_CWORD": "3",
    }
    assert (
        subprocess.check_output(["irredls"], env=ENVIRONMENT | asked, text=True) == "plain,latex\n"
    )
