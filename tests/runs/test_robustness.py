"""Results that hold their data, pickles, threads, and limits that hold."""

import pickle
import pickletools
import shlex
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import flint
import matplotlib
import pytest

import irredls
from irredls.cli.runner import ProcessRunner
from tests.helpers import ENVIRONMENT, IRREDLS, ROOT

FROZEN = ROOT / "tests" / "released" / "results.pickle"


def results():
    return [
        irredls.decompose("2s1 2p2", term="2D"),
        irredls.decompose("p2", coupling="jj")[1],
        irredls.levels("d3", term="2D"),
        irredls.cfp("p3"),
        irredls.spectrum("p2", {"F2": 25}),
        irredls.Hamiltonian("d1", {"Dq": 100}),
    ]


def test_a_result_outlives_its_file_of_values(tmp_path):
    (path := tmp_path / "v.txt").write_text("F2 = 25")
    rows = irredls.spectrum("p2", path)
    path.unlink()
    for result in rows, pickle.loads(pickle.dumps(rows)):
        assert result.to_pandas().energy.tolist() == [0, 6, 15] and "15" in result.to_latex()


def test_a_pickle_names_no_private_module():
    texts = {
        text for _, text, _ in pickletools.genops(pickle.dumps(results())) if isinstance(text, str)
    }
    assert {text for text in texts if text.startswith("irredls")} == {"irredls"}


def test_a_frozen_pickle_loads():
    *frozen, hamiltonian = pickle.loads(FROZEN.read_bytes())
    assert frozen == results()[:-1] and hamiltonian.energies() == pytest.approx([0, 1000])
    assert [old.to_markdown() for old in frozen] == [new.to_markdown() for new in results()[:-1]]
    [term] = frozen[0]
    assert term.parents[1].L == 2 and term.states[0].to_numpy().size == 30


def test_a_hamiltonian_goes_to_a_process_pool():
    hamiltonian = irredls.Hamiltonian("d1", {"Dq": 100})
    with ProcessPoolExecutor(1) as pool:
        assert pool.submit(hamiltonian.energies, [50]).result() == pytest.approx([0, 500])


def test_an_error_quotes_what_was_typed():
    with pytest.raises(irredls.InputError, match="'f3 --all'"):
        irredls.decompose("f3 --all")


def test_threads_leave_each_other_and_the_users_settings_alone(tmp_path):
    before = dict(matplotlib.rcParams), flint.ctx.prec

    def work(number):
        irredls.plot("rectangles", "p2", output=(path := tmp_path / f"{number}.svg"))
        return path.read_bytes(), irredls.spectrum("d3", {"B": 918, "C": 3850})

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(6))) == [work(6)] * 6
    assert (dict(matplotlib.rcParams), flint.ctx.prec) == before


def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch):
    monkeypatch.setattr("irredls.cli.runner._cores", lambda: 64)
    monkeypatch.setattr("sys.platform", "win32")
    assert 2 * ProcessRunner()._jobs <= 63


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        ("ci U --active '5f 6d 7s' --radial screened", "seconds of work"),
        ("ci 7*49 --count", "steps to count"),
        ("transitions g6 F2=9 F4=7 F6=5 F8=3 zeta=1 --all", "--format csv"),
        ("energies 2000 1 B20=1", "for l"),
        (
            "transitions Ce3+ zeta=1e140 Omega2=1 Omega4=1 Omega6=1 n=1 --format csv -o x.csv",
            "1e30",
        ),
        ("plot tanabe-sugano d2 --format csv -o x.pdf", "cannot hold"),
        ("terms p2 --format csv -o x.pdf", "cannot hold"),
    ],
)
def test_what_cannot_end_well_is_refused(cli, monkeypatch, tmp_path, job, cause):
    monkeypatch.chdir(tmp_path)
    assert cause in cli(*shlex.split(job)).failure() and not list(tmp_path.iterdir())


def test_a_field_on_one_electron_of_high_l_needs_little_memory():
    """⟨l m|C²₀|l m⟩ = (l(l+1) − 3m²)/((2l−1)(2l+3))."""
    job = f"ulimit -v 1500000; {shlex.join(IRREDLS)} energies 499 1 B20=1 --format csv --quiet"
    lines = subprocess.check_output(["bash", "-c", job], env=ENVIRONMENT, text=True).splitlines()
    assert len(lines) == 501 and float(lines[-1].split(",")[5]) == pytest.approx(
        3 * 499**2 / 997 / 1001
    )


@pytest.mark.parametrize("kilobytes", [265_000, 330_000])
def test_a_job_with_too_little_memory_for_blas_ends(kilobytes):
    job = f"ulimit -v {kilobytes}; {shlex.join(IRREDLS)} ci Be --with 2p2 --radial screened"
    done = subprocess.run(["bash", "-c", job], env=ENVIRONMENT, capture_output=True, timeout=100)
    assert done.returncode == 0 or done.stderr == b"irredls: out of memory; ask for less\n"


def test_a_signal_that_a_library_swallows_still_ends_the_run():
    script = """
import signal, irredls.cli.main as main, irredls.__main__ as program
def run(arguments):
    try:
        signal.raise_signal(signal.SIGTERM)
    except BaseException:
        raise ImportError("initialization failed")
main.run = run
program.main()
"""
    done = subprocess.run([sys.executable, "-c", script], env=ENVIRONMENT, capture_output=True)
    assert (done.returncode, done.stderr) == (-15, b"")
