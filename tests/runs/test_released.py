"""Programs written against a release keep working, and its files keep opening."""

import subprocess
import sys

import pytest

import irredls
from tests.helpers import ENVIRONMENT, ROOT

RELEASED = ROOT / "tests" / "released"


@pytest.mark.parametrize("release", ["ad153d3", "794c556", "4c02da6", "80194c6"])
@pytest.mark.slow
def test_the_program_of_a_release_prints_what_it_printed(tmp_path, release):
    program = RELEASED / f"program_{release}.py"
    printed = subprocess.check_output(
        [sys.executable, program], cwd=tmp_path, env=ENVIRONMENT, encoding="utf-8"
    )
    assert printed == program.with_suffix(".txt").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "states"), [("ls.csv", 5), ("jj.csv", 9), ("jj.json", 5), ("lsj.json", 2)]
)
def test_the_files_of_the_second_release_open_whole(name, states):
    assert [verdict.states for verdict in irredls.verify(RELEASED / f"794c556-{name}")] == [states]


def test_a_copy_of_the_second_releases_template_still_works(cli):
    copied = cli("decompose", "f4", "--template", RELEASED / "template_794c556.tex.j2").text
    assert copied == cli("decompose", "f4", "--style", "longtable").text
