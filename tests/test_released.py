"""Programs written against a release keep working."""

import subprocess
import sys

from tests.helpers import ENVIRONMENT, ROOT

RELEASED = ROOT / "tests" / "released"


def test_the_program_of_the_first_release_prints_what_it_printed(tmp_path):
    program = RELEASED / "program_ad153d3.py"
    printed = subprocess.check_output(
        [sys.executable, program], cwd=tmp_path, env=ENVIRONMENT, encoding="utf-8"
    )
    assert printed == program.with_suffix(".txt").read_text("utf-8")
