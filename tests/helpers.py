import csv
import io
import os
import sys
from pathlib import Path
from typing import NamedTuple

from irredls.parsing.configuration import parse_configuration
from irredls.render.text_notation import AsciiNotation, UnicodeNotation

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


def fillings(letter, first=1, last=None):
    last = last or 4 * "spdfg".index(letter) + 2
    return [f"{letter}{n}" for n in range(first, last + 1)]


SPDF = [name for letter in "spdf" for name in fillings(letter)]


def assert_headings_parse_back(configuration):
    for notation in AsciiNotation, UnicodeNotation:
        heading = notation("standard").configuration(configuration)
        assert parse_configuration(heading) == configuration, heading
    assert parse_configuration(str(configuration)) == configuration._replace(ion=None)
