import gc

import pytest
from hypothesis import HealthCheck, settings

from irredls.cli.main import run
from tests.helpers import Result, require_tools

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")
gc.set_threshold(200_000)  # as the program does


def pytest_collection_finish():
    """No collector need look at the thousands of tests again."""
    gc.freeze()


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run a command line in this process, in an 80-column Unicode window."""
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")

    def invoke(*arguments):
        status = run([str(argument) for argument in arguments])
        return Result(status, *capsys.readouterr())

    return invoke


@pytest.fixture
def tex_tools():
    require_tools("pdflatex", "pdftotext", "make")
