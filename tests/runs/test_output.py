"""No byte of output is lost, and no failure is silent."""

import errno
import os
import resource
import signal
import subprocess
import sys
import time

import pytest

import irredls
from tests.helpers import ENVIRONMENT, IRREDLS

UNBUFFERED = ENVIRONMENT | {"PYTHONUNBUFFERED": "1"}
LARGE = ["decompose", "f7", "--format", "csv"]


def shell(script, directory, environment=ENVIRONMENT):
    return subprocess.run(
        ["bash", "-c", script], cwd=directory, env=environment, capture_output=True, text=True
    )


def test_a_short_write_is_a_failure(tmp_path):
    done = shell("ulimit -f 4; irredls decompose f 3 --format csv > u.csv", tmp_path, UNBUFFERED)
    assert done.returncode == 1 and done.stderr.startswith("irredls: cannot write to stdout")


def test_a_pipe_that_does_not_block_gets_everything(cli):
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    process = subprocess.Popen([*IRREDLS, *LARGE], stdout=writer, env=UNBUFFERED)
    os.close(writer)
    received = b""
    while chunk := os.read(reader, 1 << 14):
        received += chunk
        time.sleep(0.002)
    os.close(reader)
    assert process.wait() == 0 and received.decode() == cli(*LARGE).text


def test_stopping_and_continuing_drops_nothing(cli):
    process = subprocess.Popen(
        [*IRREDLS, *LARGE], stdout=subprocess.PIPE, bufsize=0, env=UNBUFFERED
    )
    received = b""
    for _ in range(5):
        received += process.stdout.read(1 << 14)
        time.sleep(0.1)
        process.send_signal(signal.SIGSTOP)
        os.waitpid(process.pid, os.WUNTRACED)
        process.send_signal(signal.SIGCONT)
    assert (received + process.communicate()[0]).decode() == cli(*LARGE).text


@pytest.mark.parametrize("redirection", ["/dev/stdout >>", "/dev/fd/3 3>>", "/dev/stderr 2>>"])
def test_an_open_file_is_appended_to(cli, tmp_path, redirection):
    (tmp_path / "log").write_text("kept\n")
    assert shell(f"irredls terms p 2 -o {redirection} log", tmp_path).returncode == 0
    assert (tmp_path / "log").read_text("utf-8") == "kept\n" + cli("terms", "p2").text


def test_a_name_with_a_slash_is_a_directory(cli, tmp_path):
    assert "directory" in cli("terms", "p2", "-o", f"{tmp_path}/new/").failure(1)
    assert not list(tmp_path.iterdir())


def test_the_owner_is_kept_and_a_hard_link_keeps_the_old_text(cli, tmp_path):
    path, link = tmp_path / "a.csv", tmp_path / "b.csv"
    path.write_text("old")
    os.link(path, link)
    owner = (12345, 54321) if os.geteuid() == 0 else (os.geteuid(), os.getgroups()[-1])
    os.chown(path, *owner)
    assert cli("terms", "p2", "-o", path).status == 0
    assert (path.stat().st_uid, path.stat().st_gid, link.read_text()) == (*owner, "old")


@pytest.mark.parametrize("output", [[], ["-o", "h.csv"]])
def test_flint_runs_out_of_memory_in_one_line(tmp_path, output):
    script = (
        "import flint, irredls.engine.space as space, irredls.__main__ as program;"
        "space.HighestWeightSpace.__init__ = lambda *_: flint.fmpz_mat(40_000, 40_000); program.main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "decompose", "p2", "--format", "csv", *output],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31)),
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert "memory" in done.stderr and not list(tmp_path.iterdir())


def test_closed_streams(cli, tmp_path):
    done = shell("irredls verify - <&-", tmp_path)
    assert (done.returncode, done.stderr) == (2, "irredls: cannot read stdin: it is closed\n")
    done = shell("irredls decompose g 6 --format csv 2>&- | tail -1", tmp_path)
    assert done.stdout.startswith("g6,1S,")


def test_a_killed_worker_is_noticed_before_its_turn(tmp_path):
    script = """
import multiprocessing, os, time, irredls.__main__ as program, irredls.basis.coupling as coupling
multiprocessing.set_start_method("fork")
os.sched_getaffinity = lambda _: {0, 1}
coupling.TermBuilder.__call__ = lambda _, term, *__: time.sleep(600) if term.L == 20 else os._exit(9)
program.main()
"""
    command = [sys.executable, "-c", script, "decompose", "g9", "-o", tmp_path / "g9.csv"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == 1 and "worker" in done.stderr


def test_a_closed_pipe_on_windows():
    from irredls.files import write_all

    class Closed:
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    with pytest.raises(BrokenPipeError):
        write_all(Closed(), b"x", on_windows=True)


def test_counting_needs_no_deep_recursion():
    script = "import sys, irredls; irredls.terms; sys.setrecursionlimit(80); print(len(irredls.terms('90 91', force=True)))"
    assert int(subprocess.check_output([sys.executable, "-c", script])) > 100_000


def test_a_large_f0_costs_no_digits(cli):
    rows = cli("energies", "p2", "--set", "F2=1", "--set", "F0=1e60", "--format", "csv").rows
    assert [row["energy"] for row in rows] == ["0.0", "0.24", "0.6"]


def test_arguments_of_the_wrong_type():
    with pytest.raises(irredls.InputError, match="must be text"):
        irredls.terms(3)
    with pytest.raises(irredls.InputError, match="must be text"):
        irredls.decompose("f3", term=[4])
    assert irredls.decompose("f3", term=None) == irredls.decompose("f3")


def with_workers(prelude, directory, job="decompose g9 -o g9.csv"):
    script = f"import os, multiprocessing, flint, irredls.__main__ as program, irredls.engine.space as space\n{prelude}\nprogram.main()"
    return subprocess.run(
        [sys.executable, "-P", "-c", script, *job.split()],
        cwd=directory,
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32)),
    )


IN_A_WORKER = (
    "multiprocessing.set_start_method('fork'); space.HighestWeightSpace.__init__ = lambda *_: "
)


@pytest.mark.parametrize(
    ("prelude", "cause"),
    [
        (
            "def start(_): raise BrokenPipeError(32, 'Broken pipe')\nmultiprocessing.Process.start = start",
            "cannot start a worker",
        ),
        (
            "multiprocessing.set_start_method('spawn'); multiprocessing.set_executable('/bin/false')",
            "worker",
        ),
        (IN_A_WORKER + "os.abort()", "died: Abort"),
        (IN_A_WORKER + "flint.fmpz_mat(40_000, 40_000)", "out of memory"),
        (IN_A_WORKER + "open('missing')", "the job failed: No such file"),
    ],
)
def test_a_failed_worker_is_named_for_what_it_is(tmp_path, prelude, cause):
    done = with_workers(prelude, tmp_path)
    assert done.returncode == 1 and cause in done.stderr and not list(tmp_path.iterdir())
    assert "cannot write" not in done.stderr and ("memory" in done.stderr) == ("memory" in cause)


def test_too_few_descriptors_are_not_blamed_on_stdout(tmp_path):
    done = shell("ulimit -n 10; irredls decompose g 7 --format csv", tmp_path)
    assert done.returncode == 1 and "open files" in done.stderr and "write" not in done.stderr


@pytest.mark.parametrize("method", ["forkserver", "spawn"])
def test_workers_import_nothing_from_the_current_directory(tmp_path, method):
    for name in "signal", "select":
        (tmp_path / f"{name}.py").write_text("raise SystemExit(5)")
    # -P would be handed on to the workers, and the installed script runs without it.
    prelude = f"import subprocess, multiprocessing.util as u; u._args_from_interpreter_flags = list; multiprocessing.set_start_method('{method}')"
    done = with_workers(prelude, tmp_path, "decompose g6 -o g6.csv")
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("format", ["markdown", "html", "latex"])
def test_a_caption_that_is_not_utf8_is_refused(cli, format):
    assert "UTF-8" in cli("terms", "p2", "--format", format, "--caption", "caf\udce9").failure()


def test_a_suffix_that_names_no_format_gets_a_note(cli, tmp_path):
    assert ".tsv names no format" in cli("terms", "p2", "-o", tmp_path / "x.tsv").err
    assert not cli("terms", "p2", "-o", tmp_path / "x.tsv", "--format", "table").err
