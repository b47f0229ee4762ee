"""Time whole processes side by side, and print the figures that docs/performance.md draws on."""

import argparse
import csv
import math
import os
import platform
import random
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from jobs import (
    DY_ALL,
    DY_OVER_LAPACK,
    F3_ALL,
    F_SHELL,
    FD_LEVELS,
    G9,
    IRON_EDGE,
    IRON_FIT,
    JK_OVER_LSJ,
    JOBS,
    ND_STARK,
    PEERS,
    REFIT,
    SHORTHANDS,
)
from peers import EDGE_GRID

HERE = Path(__file__).parent
FLOOR = (sys.executable, "-c", "import click, jinja2, flint")
IRREDLS = str(Path(sys.executable).with_name("irredls"))

INPUTS = "nd.csv", "fe-levels.csv", "fe.csv", "chiT.csv", "m.csv"
GROWTH = {3: (12, 15, 18, 22, 26), 4: (6, 7, 8, 9, 10)}


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    floors: float = 0.0  # the seconds over those of the start-up floor, measured beside it


def time_process(command: tuple[str, ...]) -> Timing:
    with tempfile.TemporaryFile("w+") as messages:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            messages.seek(0)
            sys.exit(f"failed: {shlex.join(command)}\n{messages.read()}")
    return Timing(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def irredls(job: str, output: Path) -> tuple[str, ...]:
    command, *arguments = shlex.split(" ".join(SHORTHANDS.get(x, x) for x in job.split()))
    if command == "plot" and "csv" not in arguments:
        output = output.with_suffix(".pdf")
    if command == "tables":
        return (IRREDLS, command, str(output))
    if command == "verify":
        return (IRREDLS, command, str(output.with_name(*arguments)))
    arguments = [str(output.with_name(word)) if word in INPUTS else word for word in arguments]
    return (IRREDLS, command, *arguments, "-o", str(output))


def write_observed(file: Path) -> None:
    """146 made-up levels of Nd³⁺: the calculated ones with noise, and every fifth not seen."""
    time_process(irredls(ND_STARK, file))
    with file.open() as rows:
        energies = [float(row["energy"]) for row in csv.DictReader(rows)]
    noise = random.Random(0)
    noisy = sorted(round(energy + noise.gauss(0, 13)) for energy in energies)
    cells = ("-" if place % 5 == 4 else energy for place, energy in enumerate(noisy))
    file.write_text("energy\n" + "".join(f"{cell}\n" for cell in cells))


def write_iron(file: Path) -> None:
    """322 made-up levels of Fe III, as NIST lists them, and their fit."""
    time_process(irredls("energies IRON --radial hfr --scale 0.8 alpha=70 --format csv", file))
    with file.open() as table:
        rows, noise = list(csv.DictReader(table)), random.Random(0)
    energies = (float(row["energy"]) + noise.gauss(0, 200) for row in rows)
    lines = (
        f"{row['configuration']},{row['term']},{row['J']},{energy:.1f}\n"
        for row, energy in zip(rows, energies, strict=True)
    )
    file.write_text("configuration,term,J,energy\n" + "".join(lines))
    time_process(irredls(IRON_FIT, file.with_name("fe.csv")))


def write_curves(directory: Path) -> None:
    """102 points of a made-up Ni²⁺ complex."""
    for name, ranges in (
        ("chiT", "0.1 --temperatures 2:300:5"),
        ("m", "0.5:7:0.5 --temperatures 2,4,6"),
    ):
        job = f"magnetization Ni2+ B=947 C=4108 Dq=833 Dt=60 zeta=500 --fields {ranges}"
        time_process(irredls(job, directory / f"{name}.csv"))


def side_by_side(commands: dict[str, tuple[str, ...]], rounds: int) -> dict[str, Timing]:
    """Take turns, with the floor before and after each, so that a slow spell falls on all alike."""
    runs: dict[str, list[Timing]] = {name: [] for name in commands}
    floors = [time_process(FLOOR)]
    for _ in range(rounds):
        for name, command in commands.items():
            timing = time_process(command)
            floors.append(time_process(FLOOR))
            beside = statistics.mean(floor.seconds for floor in floors[-2:])
            runs[name].append(timing._replace(floors=timing.seconds / beside))
    return {
        name: Timing(
            statistics.median(t.seconds for t in timings),
            max(t.megabytes for t in timings),
            statistics.median(t.floors for t in timings),
        )
        for name, timings in (runs | {"floor": floors}).items()
    }


def verdict(target: str, is_met: bool) -> str:
    return f"{target}: {'met' if is_met else 'missed'}"


def print_jobs(timings: dict[str, Timing], processes: int) -> list[str]:
    """Returns the jobs that are above their ceilings."""
    floor, slow = timings["floor"], []
    print("| job | median | × start-up floor | ceiling | peak memory | target |")
    print("|---|--:|--:|--:|--:|---|")
    print(f"| start-up floor | {floor.seconds:.3f} s | 1.0 | | {floor.megabytes:.0f} MB | |")
    for job, (ceiling, target, megabytes) in JOBS.items():
        if (timing := timings.get(job)) is None:
            continue
        ratio = timing.floors
        verdicts = [verdict(f"{target} ×", ratio <= target)]
        if megabytes:
            verdicts.append(verdict(f"{megabytes:,} MB", timing.megabytes * processes <= megabytes))
        figures = f"{timing.seconds:.3f} s | {ratio:.1f} | {ceiling} | {timing.megabytes:.0f} MB"
        print(f"| `{job}` | {figures} | {', '.join(verdicts)} |")
        if ratio > ceiling:
            slow.append(job)
    return slow


def print_baselines(timings: dict[str, Timing], output: Path) -> None:
    command = [sys.executable, str(HERE / "output_floor.py"), "g9", str(output)]
    floor = float(subprocess.run(command, check=True, capture_output=True).stdout)
    both, single = timings[G9].seconds / floor, timings[f"{G9} --jobs 1"].seconds / floor
    print(f"\n- The output floor of g⁹ is {floor:.2f} s. The whole job takes {both:.1f} × that,")
    print(f"  or {single:.1f} × with `--jobs 1`.")
    ratio = timings[f"{F_SHELL} --method deflation"].seconds / timings[F_SHELL].seconds
    print(f"- On the f shell, `--method deflation` takes {ratio:.1f} × as long as the default.")
    ratio = timings[f"{FD_LEVELS} --coupling jK"].seconds / timings[FD_LEVELS].seconds
    met = verdict(f"{JK_OVER_LSJ} ×", ratio <= JK_OVER_LSJ)
    print(f"- The levels of 4f⁶ 5d take {ratio:.2f} × as long in jK coupling as in LSJ ({met}).")


def print_lapack(output: Path) -> None:
    """The two take turns."""
    command, floors, ratios = [sys.executable, str(HERE / "lapack_floor.py")], [], []
    for _ in range(3):
        floors.append(float(subprocess.run(command, check=True, capture_output=True).stdout))
        ratios.append(time_process(irredls(DY_ALL, output)).seconds / floors[-1])
    floor, ratio = statistics.median(floors), statistics.median(ratios)
    met = verdict(f"{DY_OVER_LAPACK} ×", ratio <= DY_OVER_LAPACK)
    print(f"- LAPACK takes {floor:.1f} s for the matrix of Dy³⁺ with LOW. The whole job")
    print(f"  takes {ratio:.2f} × that ({met}).")


def print_refit() -> list[str]:
    done = subprocess.run([sys.executable, HERE / "refit.py"], check=True, capture_output=True)
    ours, numpy = map(float, done.stdout.split())
    ratio = ours / numpy
    met = verdict(f"{REFIT.target} ×", ratio <= REFIT.target)
    print(f"- A further `Hamiltonian.energies` of Nd³⁺ in LaF₃ takes {1000 * ours:.1f} ms,")
    print(f"  {ratio:.1f} × numpy's `eigvalsh` on its blocks (ceiling {REFIT.ceiling}; {met}).")
    return ["Hamiltonian.energies"] if ratio > REFIT.ceiling else []


def curves_apart(ours: Path, theirs: Path) -> float:
    """Both are scaled to a peak of 1."""
    import numpy

    photons, curve = numpy.loadtxt(ours, delimiter=",", skiprows=1, usecols=(0, 1), unpack=True)
    other = numpy.loadtxt(theirs)
    on_their_grid = numpy.interp(EDGE_GRID, photons, curve, numpy.nan, numpy.nan)
    return float(
        numpy.nanmax(abs(on_their_grid / numpy.nanmax(on_their_grid) - other / other.max()))
    )


def print_peers(timings: dict[str, Timing], outputs: dict[str, Path]) -> None:
    for name, (job, result, target, is_compared) in PEERS.items():
        if name not in timings:
            continue
        ratio = timings[name].seconds / timings[job].seconds
        remarks = f" ({verdict(f'{target} ×', ratio > target)})." if target else "."
        if job == IRON_EDGE:
            apart = curves_apart(outputs[job], outputs[name])
            remarks += f" The curves differ by {apart:.1g} of the peak."
        elif is_compared:
            with outputs[job].open() as file:
                ours = [float(row["energy"]) for row in csv.DictReader(file)]
            theirs = map(float, outputs[name].read_text().split())
            difference = max(abs(a - b) for a, b in zip(ours, theirs, strict=True))
            remarks += f" They differ by up to {difference:.2g} cm⁻¹."
        print(f"- {name.split('-')[0]} takes {timings[name].seconds:.2f} s for {result},")
        print(f"  {ratio:.1f} × our time{remarks}")


def print_ameli(python: str, ours: float, scratch: Path, limit: int) -> None:
    environment = {**os.environ, "XDG_CACHE_HOME": str(scratch / "cache"), "DC_AUTHOR": "benchmark"}
    script = (
        "import ameli, time; start = time.perf_counter(); ameli.Transform('f3'); "
        "print(time.perf_counter() - start)"
    )
    try:
        done = subprocess.run(
            [python, "-c", script],
            env=environment,
            timeout=limit,
            check=True,
            stdout=subprocess.PIPE,
        )
    except subprocess.TimeoutExpired:
        print(f"- AMELI did not finish f³ in {limit} s: more than {limit / ours:.0f} × our time.")
        return
    seconds = float(done.stdout.split()[-1])
    print(f"- AMELI takes {seconds:.0f} s for f³: {seconds / ours:.0f} × our `--states all`.")


def print_growth(startup: float, output: Path, rounds: int) -> None:
    print("\n| n | l | seconds | exponent of time | exponent of file size | the paper's 3n − 2 |")
    print("|--:|---|---|--:|--:|--:|")
    for n, ls in GROWTH.items():
        seconds, sizes = [], []
        for l in ls:
            command = irredls(f"decompose {l} {n} --format csv --jobs 1", output)
            seconds.append(side_by_side({"": command}, rounds)[""].seconds - startup)
            sizes.append(output.stat().st_size)
        logs = list(map(math.log, ls))
        slopes = [
            statistics.linear_regression(logs, list(map(math.log, y))).slope
            for y in (seconds, sizes)
        ]
        shown = ", ".join(f"{each:.2f}" for each in seconds)
        exponents = f"{slopes[0]:.1f} | {slopes[1]:.1f} | {3 * n - 2}"
        print(f"| {n} | {', '.join(map(str, ls))} | {shown} | {exponents} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument(
        "--ameli", metavar="PYTHON", nargs="?", const=sys.executable, help="also time AMELI, once"
    )
    parser.add_argument(
        "--peers", metavar="PYTHON", nargs="?", const=sys.executable, help="also other programs"
    )
    parser.add_argument("--ameli-limit", type=int, default=900, metavar="SECONDS")
    parser.add_argument("--only", default="", metavar="REGEX", help="time only such jobs")
    options = parser.parse_args()
    cores = os.cpu_count() or 1
    print(
        f"{platform.machine()}, {cores} cores, Python {platform.python_version()},",
        end=" ",
    )
    print(f"python-flint {version('python-flint')}, medians of {options.rounds} runs.\n")
    with tempfile.TemporaryDirectory() as directory:
        output = Path(directory) / "output"
        commands = {"idle": irredls("decompose s1 --format csv", output)}
        # Replacing a large file would be charged to the next job, so each has its own.
        outputs = {job: output.with_suffix(f".{i}") for i, job in enumerate([*JOBS, *PEERS])}
        jobs = [job for job in JOBS if re.search(options.only, job)]
        commands |= {job: irredls(job, outputs[job]) for job in jobs}
        for peer in (name for name in PEERS if options.peers and PEERS[name].job in jobs):
            commands[peer] = (options.peers, str(HERE / "peers.py"), peer, str(outputs[peer]))
        time_process(irredls(G9, output.with_name("g9.csv")))
        write_observed(output.with_name("nd.csv"))
        write_iron(output.with_name("fe-levels.csv"))
        write_curves(output.parent)
        timings = side_by_side(commands, options.rounds)
        slow = print_jobs(timings, processes=cores + 1)
        print_peers(timings, outputs)
        if not options.only:
            print_baselines(timings, output)
            print_lapack(output)
            slow += print_refit()
            print_growth(timings["idle"].seconds, output, min(options.rounds, 3))
        if options.ameli:
            print_ameli(
                options.ameli, timings[F3_ALL].seconds, Path(directory), options.ameli_limit
            )
    sys.exit(f"above the ceiling: {'; '.join(slow)}" if slow else 0)


if __name__ == "__main__":
    main()
