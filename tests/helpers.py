import csv
import io
import os
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

from irredls.cli.main import run
from irredls.output.text_notation import AsciiNotation, UnicodeNotation
from irredls.syntax.configuration import parse_configuration

ROOT = Path(__file__).parents[1]
IRREDLS = [sys.executable, "-m", "irredls"]
ENVIRONMENT = {
    **os.environ,
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    "COLUMNS": "80",
    "PYTHONIOENCODING": "utf-8",
}


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def text(self):
        assert self.status == 0, self.err
        return self.out

    @property
    def rows(self):
        csv.field_size_limit(2**30)
        return list(csv.DictReader(io.StringIO(self.text)))

    def failure(self, status=2):
        """The message, which must be one line with nothing on stdout."""
        assert (self.status, self.out) == (status, ""), self.err
        assert self.err.startswith("irredls: ") and self.err.count("\n") == 1
        return self.err


def in_process(arguments, merged=False):
    """What `subprocess.run` gives for irredls, without the time that a process takes to start."""
    out = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
    err = out if merged else io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
    with redirect_stdout(out), redirect_stderr(err), mock.patch.dict(os.environ, ENVIRONMENT):
        status = run(list(map(str, arguments)))
    return subprocess.CompletedProcess(
        arguments, status, out.buffer.getvalue(), err.buffer.getvalue()
    )


def fillings(letter, first=1, last=None):
    last = last or 4 * "spdfg".index(letter) + 2
    return [f"{letter}{n}" for n in range(first, last + 1)]


SPDF = [name for letter in "spdf" for name in fillings(letter)]


def assert_headings_parse_back(configuration):
    for notation in AsciiNotation, UnicodeNotation:
        heading = notation("standard").configuration(configuration)
        assert parse_configuration(heading) == configuration, heading
    assert parse_configuration(str(configuration)) == configuration._replace(ion=None)


def require(found, what):
    if not found:
        assert not os.environ.get("CI"), f"CI must install {what}"
        pytest.skip(f"not installed: {what}")


def require_tools(*tools):
    for tool in tools:
        require(shutil.which(tool), tool)


# One job for each kind of table.
EVERY_TABLE = [
    "decompose p3",
    "decompose 2s1 2p1 --coupling LSJ",
    "decompose d2 --orbitals real",
    "expand 2p2 --determinant 2px+,2px-",
    "levels 2p5 3p1 --coupling jK",
    "decompose 2p1 3s1 --coupling J1J2",
    "recouple 2p1 3p1 --coupling LK",
    "energies 2p5 3s1 --coupling jK",
    "energies 2p5 3s1 G1=2230 zeta=517 --coupling best",
    "lines Na --with 3p",
    "lines 2p2",
    "lines 2p5.3s --with 2p5.3p --coupling jK",
    "lines 2p2 F2=83600 zeta=205 quadrupole=1.3",
    "energies Ce3+ --stevens B20=5.6 B40=-0.2 B43=6.2 --unit meV --g-tensor",
    "energies 2p1 zeta=11 Bz=2",
    "susceptibility Ce3+ zeta=647 --temperatures 2,300",
    "radial Ne --subshells",
    "radial Na --with 3p",
    "energies 2s2 --with 2p2",
    "energies Be --with 2p2 --with 2s.2p --radial hfr",
    "lines Be --with 2p2 --with 2s.2p --radial hfr",
    "lines 3d1 Dq=1000 --temperature 5 --multipole M1",
    "energies Pr3+ --stevens B20=-5 B66=0.01 --group D3h --g-tensor",
    "terms f1 --group D3h",
    "magnetization Ce3+ zeta=647 --fields 0,5",
    "ground Dy3+",
    "ground Ce",
    "terms d3",
    "levels Ti2+",
    "multiplicities p3",
    "energies d3 --parameters racah",
    "energies p2 --set F2=5",
    "cfp p3",
    "estimate d2",
    "microstates p2",
    "expand d3 --determinant 2+,1-,-1+",
    "levels d3 --count",
    "reduced p2",
    "energies p2 --coupling LSJ",
    "energies p2 --set F2=5 --set zeta=1",
    "transitions p2 --set F2=5 --set zeta=1",
    "transitions Ce3+ zeta=647 Omega2=1 Omega4=1 Omega6=1 n=1.5",
    "energies d2 B=860 C=3801 Dq=1860",
    "energies f1 zeta=647 B20=-218 B22=-50",
    "energies d1 zeta=150 Dq=2000",
    "terms t2g3 eg1",
    "terms p2 --group Td",
    "levels 2p3 --coupling jj",
    "decompose 2p-1 2p+1",
    "recouple d2",
    "ci 3s2 3d1 --with 3s1.3p2 --term 2D",
    "ci 1*2 2*2 --count",
    "ci Be --with 2p2 --radial screened",
]
