"""Imports run one way, and the public API stays as released."""

import re
import shutil
import subprocess
from collections import Counter

import irredls
import irredls.api
from tests.helpers import ENVIRONMENT, ROOT


def lint_imports(directory):
    environment = ENVIRONMENT | {"PYTHONPATH": str(directory)}
    command = ["lint-imports", "--no-cache"]
    return subprocess.run(command, cwd=directory, env=environment, capture_output=True, text=True)


def test_imports_run_one_way():
    done = lint_imports(ROOT)
    assert done.returncode == 0, done.stdout


def test_a_wrong_import_is_caught(tmp_path):
    lines = {
        "checking": "import irredls.engine.kernel",
        "engine": "from irredls import api",
        "planning": "from ..basis import basis",
    }
    shutil.copytree(ROOT / "irredls", tmp_path / "irredls")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    for package, line in lines.items():
        (tmp_path / "irredls" / package / "wrong.py").write_text(line)
    done = lint_imports(tmp_path)
    assert done.returncode == 1
    assert [package for package in lines if f"irredls.{package}.wrong" not in done.stdout] == []


def test_a_cycle_within_a_package_is_caught(tmp_path):
    shutil.copytree(ROOT / "irredls", tmp_path / "irredls")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    with (tmp_path / "irredls" / "engine" / "rows.py").open("a") as file:
        file.write("import irredls.engine.space\n")
    assert "even within a package BROKEN" in lint_imports(tmp_path).stdout


def test_no_name_stands_for_two_classes():
    sources = (path.read_text("utf-8") for path in (ROOT / "irredls").rglob("*.py"))
    names = Counter(re.findall(r"^class ([A-Z]\w*)", "".join(sources), re.M))
    assert len(names) > 100 and [name for name, count in names.items() if count > 1] == []


def test_the_public_api():
    released = "InputError Level SignedRoot State Term __version__ cfp decompose energies levels multiplicities terms"
    assert set(released.split()) <= set(irredls.__all__)
    assert all(hasattr(irredls, name) for name in irredls.__all__)
