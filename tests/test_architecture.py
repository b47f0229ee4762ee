"""Imports run one way, and the public API stays as released."""

import re

import pytest

import irredls
from tests.helpers import ROOT

MAY_IMPORT = {
    "vocabulary": "",
    "parsing": "vocabulary engine.counting physics",
    "engine": "vocabulary",
    "physics": "vocabulary engine",
    "render": "vocabulary",
    "reports": "vocabulary engine.counting physics render",
    "figures": "vocabulary engine.counting physics render",
    "verify": "vocabulary parsing engine.counting physics.limits",
}


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_run_one_way(package):
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "irredls" / package).glob("*.py"))
    imported = {
        ".".join(pair) for pair in re.findall(r"from irredls\.([\w.]+) import \(?\s*(\w+)", sources)
    }
    allowed = (package, *MAY_IMPORT[package].split())
    assert imported and {name for name in imported if not name.startswith(allowed)} == set()


def test_the_public_api():
    names = "InputError Level SignedRoot State Term __version__ cfp decompose energies levels multiplicities terms"
    assert irredls.__all__ == names.split()
    assert all(hasattr(irredls, name) for name in irredls.__all__)
