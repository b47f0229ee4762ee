"""What decides the benchmark's exit status. Nothing is timed here."""

from importlib import import_module

from tests.helpers import ROOT


def test_only_a_ceiling_fails_the_benchmark(monkeypatch, capsys):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    run = import_module("run")
    timings = {job: run.Timing(1, 1, bounds.ceiling) for job, bounds in run.JOBS.items()}
    timings["floor"] = run.Timing(1, 1)
    assert run.print_jobs(timings, processes=3) == []
    assert "missed" in capsys.readouterr().out
    assert all(bounds.target <= bounds.ceiling for bounds in run.JOBS.values())
    timings[run.G9] = run.Timing(1, 1, 1.01 * run.JOBS[run.G9].ceiling)
    assert run.print_jobs(timings, processes=3) == [run.G9]
