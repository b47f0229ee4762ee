"""Programs written against a release keep working, and its files keep opening."""

import io
import runpy
import subprocess
import sys
import warnings

import pytest

import irredls
from tests.helpers import IRREDLS, ROOT, in_process

RELEASED = ROOT / "tests" / "released"


@pytest.mark.parametrize("release", ["ad153d3", "794c556", "4c02da6", "80194c6"])
@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")  # What they print is what was promised.
def test_the_program_of_a_release_prints_what_it_printed(tmp_path, monkeypatch, capsys, release):
    def run(command, **options):
        assert command[:3] == IRREDLS
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(options.get("input") or b"")))
        done = in_process(command[3:])
        if options.get("encoding") or options.get("text"):
            done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        return done

    program = RELEASED / f"program_{release}.py"
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(subprocess, "run", run)
    monkeypatch.setattr(sys, "argv", [str(program)])
    with warnings.catch_warnings():
        runpy.run_path(str(program), run_name="__main__")
    assert capsys.readouterr().out == program.with_suffix(".txt").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "states"), [("ls.csv", 5), ("jj.csv", 9), ("jj.json", 5), ("lsj.json", 2)]
)
def test_the_files_of_the_second_release_open_whole(name, states):
    assert [verdict.states for verdict in irredls.verify(RELEASED / f"794c556-{name}")] == [states]


def test_a_copy_of_the_second_releases_template_still_works(cli):
    copied = cli("decompose", "f4", "--template", RELEASED / "template_794c556.tex.j2").text
    assert copied == cli("decompose", "f4", "--style", "longtable", "--quiet").text
