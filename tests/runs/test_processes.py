"""Files, pipes, workers, signals and size limits."""

import os
import pty
import select
import signal
import subprocess
import sys
import time

import pytest

import irredls
from irredls.cli import runner
from irredls.cli.workers import Workers
from irredls.operators.coulomb import coulomb_plan
from irredls.planning.sizes import deflation_seconds
from irredls.planning.work import Plan
from irredls.syntax.reading import Subject
from tests.helpers import ENVIRONMENT, IRREDLS

LONG_JOB = [*IRREDLS, "decompose", "h", "7", "--format", "csv"]


def test_version_and_help(cli):
    assert cli("--version").text == f"irredls {irredls.__version__}\n"
    for command in [
        "decompose",
        "terms",
        "multiplicities",
        "levels",
        "energies",
        "cfp",
        "estimate",
        "plot",
        "tables",
        "verify",
    ]:
        assert f"  irredls {command}" in cli(command, "--help").text
    assert "Usage" in cli().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("decompose", "CONFIG"),
        ("decompos f 3", "decompos"),
        ("decompose f 3 --format xml", "latex"),
        ("decompose f 3 --jobs 0", "--jobs"),
        ("decompose f 3 --format csv --standalone", "--standalone is for --format latex"),
        ("decompose f 3 -o table.pdf", ".tex"),
        ("cfp 2p2 3d1", "one open subshell"),
        ("cfp f0", "no electron"),
        ("estimate 2p2 3d1", "one open subshell"),
        ("verify missing.csv", "missing.csv"),
    ],
)
def test_bad_usage_gets_one_line(cli, arguments, cause):
    assert cause in cli(*arguments.split()).failure()


@pytest.mark.parametrize(
    ("suffix", "format"),
    [
        (".tex", "latex"),
        (".CSV", "csv"),
        (".json", "json"),
        (".md", "markdown"),
        (".html", "html"),
        ("", "table"),
    ],
)
def test_the_suffix_chooses_the_format(cli, tmp_path, suffix, format):
    path = tmp_path / f"out{suffix}"
    assert cli("terms", "d3", "-o", path).text == ""
    assert path.read_text(encoding="utf-8") == cli("terms", "d3", "--format", format).text


def test_a_path_that_cannot_be_written(cli, tmp_path):
    (tmp_path / "file").write_text("kept")
    assert "does not exist" in cli("terms", "p1", "-o", tmp_path / "no" / "x.csv").failure(1)
    assert "directory" in cli("terms", "p1", "-o", tmp_path).failure(1)
    assert "directory" in cli("terms", "p1", "-o", tmp_path / "file" / "x").failure(1)
    assert "cannot write" in cli("tables", tmp_path / "file").failure(1)


def test_a_failed_run_leaves_the_old_file(cli, tmp_path):
    path, template = tmp_path / "out.tex", tmp_path / "late.j2"
    path.write_text("old")
    template.write_text("{{ 'line\n' * 100000 }}{{ typo }}")
    cli("decompose", "p2", "--template", template, "-o", path).failure()
    assert path.read_text() == "old" and set(tmp_path.iterdir()) == {path, template}


def test_replacing_keeps_links_and_permissions(cli, tmp_path):
    path, link = tmp_path / "real.csv", tmp_path / "link.csv"
    path.write_text("old")
    path.chmod(0o640)
    link.symlink_to(path)
    assert cli("terms", "p1", "-o", link).status == 0
    assert link.is_symlink() and path.read_text().startswith("configuration")
    assert path.stat().st_mode & 0o777 == 0o640


def test_a_failed_write_to_stdout_is_reported_once(tmp_path):
    (tmp_path / "file").touch()
    with (tmp_path / "file").open("rb") as read_only:
        done = subprocess.run(
            [*IRREDLS, "terms", "p1"], stdout=read_only, stderr=subprocess.PIPE, text=True
        )
    assert done.returncode == 1
    assert (
        done.stderr.startswith("irredls: cannot write to stdout") and done.stderr.count("\n") == 1
    )


def always_in_workers(job, method, **environment):
    """The output of the program, when it takes even a short job for a long one."""
    script = (
        "import multiprocessing, irredls.cli.runner as runner, irredls.__main__ as program;"
        f"multiprocessing.set_start_method({method!r}); runner._LONG_JOB_SECONDS = 0; program.main()"
    )
    command = [sys.executable, "-c", script, *job.split()]
    return subprocess.check_output(command, env=ENVIRONMENT | environment).decode()


@pytest.mark.parametrize(
    "job",
    [
        "decompose g6 --format csv",  # A block of this is more than a pipe holds.
        "decompose f7 --format json",
        "decompose f7 --format latex",
        "decompose f7",
        "decompose 4f3 5d1 --coupling LSJ --format csv",
    ],
)
def test_workers_change_no_byte(cli, monkeypatch, job):
    outputs = {always_in_workers(f"{job} --jobs {n}", None, PYTHONHASHSEED=n) for n in "12"}
    monkeypatch.setattr(runner, "_LONG_JOB_SECONDS", 10**18)
    assert outputs == {cli(*job.split()).text}


@pytest.mark.parametrize(
    "job",
    [
        "decompose f5 --term 2H --format json",
        "decompose f5 --term 2H(2) --term 2H(5)_9/2 --coupling LSJ",
        "decompose d3 p2 --term 2D --states all --format latex",
    ],
)
def test_a_term_in_slices_changes_no_byte(cli, monkeypatch, job):
    whole = cli(*job.split()).text
    monkeypatch.setattr("irredls.planning.sizes._SLICE_SECONDS", 0)
    monkeypatch.setattr("irredls.planning.sizes._MOST_SLICES", 3)
    assert cli(*job.split()).text == whole != ""


@pytest.mark.parametrize(
    "job",
    [
        "decompose d4 --format latex",
        "energies d4",
        "energies d4 --set F2=5 --set F4=3",
        "cfp d4",
        "energies d2 --coupling LSJ",
        "recouple d2",
    ],
)
def test_workers_also_run_where_processes_are_spawned(cli, job):
    assert always_in_workers(job, "spawn") == cli(*job.split()).text


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def assert_group_is_gone(process):
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


@pytest.mark.parametrize(
    ("number", "send"),
    [(signal.SIGINT, os.killpg), (signal.SIGINT, os.kill), (signal.SIGTERM, os.kill)],
)
def test_an_interrupted_run_leaves_nothing_behind(tmp_path, number, send):
    path = tmp_path / "h7.csv"
    path.write_text("old")
    process = subprocess.Popen(
        [*LONG_JOB, "-o", path],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(lambda: any(file.stat().st_size > 1000 for file in tmp_path.iterdir()))
    send(process.pid, number)
    assert process.communicate()[1] == b""
    assert process.returncode == -number
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"
    assert_group_is_gone(process)


def test_a_worker_that_dies_is_reported(tmp_path):
    script = (
        "import os, irredls.commands.decompose as d, irredls.__main__ as program, multiprocessing;"
        "multiprocessing.set_start_method('fork'); d.DecomposeReport.states_of = lambda *_: os._exit(9); program.main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "decompose", "g9", "-o", tmp_path / "g9.csv"],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr.count("\n")) == (1, 1) and "worker" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_closed_pipe_ends_quietly():
    process = subprocess.Popen(
        LONG_JOB, stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True
    )
    assert process.stdout.readline().startswith(b"configuration,")
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 0)
    assert_group_is_gone(process)


def on_a_terminal(job, output):
    screen, terminal = pty.openpty()
    command = [*IRREDLS, *job.split(), "-o", output]
    process = subprocess.Popen(command, stderr=terminal, env=ENVIRONMENT | {"TERM": "xterm"})
    shown = b""
    while (ready := select.select([screen], [], [], 0.1)[0]) or process.poll() is None:
        shown += os.read(screen, 4096) if ready else b""
    os.close(screen)
    os.close(terminal)
    assert process.returncode == 0
    return shown


@pytest.mark.parametrize(
    "job", ["decompose g6", "decompose f6 --method deflation", "energies 4f4 5d1 --coupling LSJ"]
)
def test_progress_shows_on_a_terminal(tmp_path, job):
    shown = on_a_terminal(job, tmp_path / "table.csv")
    assert job.split()[1].encode() in shown and b"100%" in shown and b" left" in shown


def test_a_figure_shows_that_it_is_being_drawn(tmp_path):
    shown = on_a_terminal("plot rectangles d3", tmp_path / "figure.svg")
    assert b"drawing" in shown and b"0:00:0" in shown


@pytest.mark.parametrize(
    ("arguments", "size", "advice"),
    [
        ("decompose k 15", "1,330,923 determinants", "--term"),
        ("decompose 500 3", "375,500 determinants", "irredls terms"),
        ("decompose k 15 --term 2S", "determinants", "--force"),
        ("decompose g 9 --states all", "MB", "--term"),
        ("decompose 4f7 5f7", "MB", "--term"),
        ("decompose g 9 --method deflation", "projector updates", "--method kernel"),
        ("decompose 1000 4001", "4,001 electrons", "--force"),
        ("terms 1000000 1000", "cells", "--force"),
        ("terms 1000000", "4,000,002 fillings", "limit"),
        ("levels k 15", "levels", "irredls terms"),
        ("energies k 15", "determinants", "--force"),
        ("energies 200 2", "matrix elements", "--force"),
        ("cfp k 15", "determinants", "--force"),
        ("decompose 9999 2 --term 1S", "digits", "higher L or S"),
        ("decompose 4f7 5f7 5d2 --term 3F1", "6,616,898 determinants", "higher L or S"),
        ("decompose h 11 --term 2H1", "MB of states to solve for", "higher L or S"),
        ("decompose 499999 1 --coupling jj", "499,999 for l", "--force"),
        ("energies 499999 1 --coupling LSJ", "499,999 for l", "--force"),
    ],
)
def test_a_job_past_the_limit_is_refused(cli, arguments, size, advice):
    message = cli(*arguments.split()).failure()
    assert size in message and advice in message


def test_a_term_is_judged_by_its_own_size(cli):
    assert len(cli("decompose", "k 15", "--term", "16S", "--format", "csv").rows) == 1
    assert len(cli("decompose", "4f7 5f7 6f7", "--term", "22S", "--format", "csv").rows) == 1


def test_energies_are_not_refused_for_states_that_they_never_print():
    plan = coulomb_plan(Subject("4f7 5f2").read())
    assert sum(part.repeats * part.term.dimension for part in plan.blocks) == 3432 * 91


@pytest.mark.parametrize(
    ("job", "row"),
    [
        ("cfp 499999 1", "[499999]1,2[499999],1,1S,1,sqrt(1),1.0"),
        ("energies 27 110", '"F0([27],[27])",sqrt(35940025),5995.0'),  # 110·109/2 pairs
        ("decompose 9999 2 --term 1[19998]", "[9999]9999+ [9999]9999-,sqrt(1),1.0"),
    ],
)
def test_a_small_answer_in_a_huge_subshell(cli, job, row):
    assert row in cli(*job.split(), "--format", "csv").text


def test_force_lifts_a_limit(cli, monkeypatch):
    expected = cli("decompose", "d3").text
    monkeypatch.setattr("irredls.planning.limits.MAX_BLOCK", 3)
    cli("decompose", "d3").failure()
    assert cli("decompose", "d3", "--force").text == expected


def test_the_main_path_imports_no_heavy_library():
    script = "import sys, irredls.cli.main as m; m.run('decompose f 2 --format latex'.split()); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "jinja2" in loaded and not loaded & {"sympy", "numpy", "matplotlib", "rich"}
    assert not loaded & {"irredls.syntax.configuration", "irredls.syntax.markup"}


def test_ctrl_c_stops_a_shell_loop(tmp_path):
    process = subprocess.Popen(
        ["bash", "-c", "for n in 1 2; do irredls decompose h 7 -o h$n.csv; done; touch went-on"],
        cwd=tmp_path,
        env=ENVIRONMENT,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(lambda: any(file.stat().st_size > 1000 for file in tmp_path.iterdir()))
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait() == -signal.SIGINT and not list(tmp_path.iterdir())


def test_deflation_is_charged_to_the_terms_that_wait_for_it():
    """An s electron only adds the small work of coupling, and must not move the rest forward."""

    def share_of_high_l(name):
        parts = Subject(name).read().parts()
        seconds = deflation_seconds(parts)
        return sum(x for part, x in zip(parts, seconds, strict=True) if part.term.L > 7) / sum(
            seconds
        )

    assert 0.1 < share_of_high_l("5g5") < 0.9
    assert share_of_high_l("5g5 6s1") == pytest.approx(share_of_high_l("5g5"), abs=0.15)


@pytest.mark.parametrize("job", ["tables all --format csv", "verify f7.csv", "cfp g5"])
def test_jobs_bounds_the_workers(cli, monkeypatch, tmp_path, job):
    counts, start = [], Workers.start
    monkeypatch.chdir(tmp_path)
    cli("decompose", "f7", "-o", "f7.csv")
    monkeypatch.setattr(runner, "_LONG_JOB_SECONDS", 0)
    monkeypatch.setattr(runner, "_cores", lambda: 3)
    monkeypatch.setattr(
        Workers, "start", lambda self, n, *rest: counts.append(n) or start(self, n, *rest)
    )
    assert cli(*job.split(), "--jobs", "2").status == 0
    assert max(counts) == 2


def blas_threads(block):
    import numpy  # noqa: F401
    from threadpoolctl import threadpool_info

    yield {each["num_threads"] for each in threadpool_info()}


def test_workers_share_the_cores_in_linear_algebra(monkeypatch):
    for name in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(runner, "_cores", lambda: 2)
    list(blas_threads(None))
    with runner.ProcessRunner() as run:
        assert list(run(blas_threads, Plan("ab", [1, 1]))) == [{1}, {1}]
