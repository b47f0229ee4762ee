"""An option is declared once, and the command line and Python both have it."""

import inspect
from dataclasses import dataclass

import pytest

import irredls
from irredls import commands
from irredls.api import calling
from irredls.commands import estimate
from irredls.commands.options import declared, option
from irredls.vocabulary.errors import InputError


def test_a_trial_option_needs_one_declaration_and_its_use(cli, monkeypatch):
    @dataclass(frozen=True, kw_only=True)
    class Trial(estimate.Estimate):
        """A trial."""

        way_out: str = option("left", "Where to leave.", among=("left", "right"))

        def report(self):
            if self.way_out == "right":
                raise InputError("there is no way; pass --way-out left")
            return super().report()

    released = irredls.estimate
    monkeypatch.setattr(estimate, "Estimate", Trial)
    monkeypatch.setattr(calling, "_declarations", calling._declarations.__wrapped__)
    assert "--way-out [left|right]" in cli("estimate", "--help").text
    assert "pass --way-out left" in cli("estimate", "f3", "--way-out", "right").failure()
    function = calling.function_of(Trial)(released.__wrapped__)
    assert "way_out: Where to leave." in function.__doc__
    assert function("f3", way_out="left") == irredls.estimate("f3")
    with pytest.raises(InputError, match="pass way_out='left'"):
        function("f3", way_out="right")
    with pytest.raises(InputError, match="way_out must be 'left' or 'right'"):
        function("f3", way_out="up")


@pytest.mark.parametrize("name", commands.FUNCTIONS)
def test_a_function_has_the_options_of_its_job(name):
    job = commands.job_class(commands.FUNCTIONS[name])
    keywords = {each.name for each in declared(job) if each.option.only != "command line"}
    assert set(inspect.signature(getattr(irredls, name)).parameters) == keywords | {"configuration"}
