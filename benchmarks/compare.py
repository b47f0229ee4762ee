"""Run seeded command lines on a commit and on the checkout, and list what differs.

A column that the commit did not have is no difference, and nor is a line that it refused.
"""

import argparse
import contextlib
import csv
import io
import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from compare_jobs import command_lines

ROOT = Path(__file__).parents[1]
_TOLERANCE = 1e-8  # beside the largest number of a column; the last digits vary between runs
_MOST_SHOWN = 8  # differences of one command line


def print_outputs(lines: list[str]) -> None:
    """Run each line with the irredls that is first on the path, and print the texts as JSON."""
    from irredls.cli.main import run

    outputs: list[str | None] = []
    with tempfile.TemporaryDirectory() as directory:
        file = Path(directory) / "output"
        for line in lines:
            arguments = shlex.split(line if "--format" in line else f"{line} --format csv")
            with contextlib.redirect_stderr(io.StringIO()):
                status = run([*arguments, "-o", str(file)])
            outputs.append(None if status else file.read_text("utf-8"))
    print(json.dumps(outputs))


def _number(cell: str) -> float | None:
    try:
        return float(cell)
    except ValueError:
        return None


def differences(before: str, after: str) -> Iterator[str]:
    """Exact tables and JSON must agree to the byte, and other numbers within the tolerance."""
    if before == after:
        return
    old, new = (list(csv.DictReader(io.StringIO(text))) for text in (before, after))
    if before.startswith("{") or "coefficient" in before.partition("\n")[0]:
        yield "the exact table is not the same to the byte"
    elif len(old) != len(new):
        yield f"{len(old)} rows, and now {len(new)}"
    else:
        for column in old[0] if old else ():
            largest = max(abs(_number(row[column]) or 0) for row in old)
            for line, (row, new_row) in enumerate(zip(old, new, strict=True), start=2):
                was, now = row[column], new_row.get(column, "absent")
                first, second = _number(was), _number(now)
                if first is None or second is None:
                    is_same = was == now
                else:
                    is_same = abs(first - second) <= _TOLERANCE * max(largest, 1e-3)
                if not is_same:
                    yield f"line {line}, {column}: {was or 'empty'}, and now {now or 'empty'}"


def outputs_of(trees: list[Path], count: int, seed: int) -> list[list[str | None]]:
    """Each tree has a process of its own, and they run side by side."""
    command = [sys.executable, __file__, "--outputs", f"--count={count}", f"--seed={seed}"]
    with contextlib.ExitStack() as stack:
        files = [stack.enter_context(tempfile.TemporaryFile("w+")) for _ in trees]
        processes = []
        for tree, file in zip(trees, files, strict=True):
            environment = {**os.environ, "PYTHONPATH": str(tree), "OMP_NUM_THREADS": "1"}
            processes.append(subprocess.Popen(command, cwd=tree, env=environment, stdout=file))
        if any([process.wait() for process in processes]):  # noqa: C419 (it waits for each)
            sys.exit("a command ended in a traceback")
        for file in files:
            file.seek(0)
        return [json.load(file) for file in files]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default="HEAD")
    parser.add_argument("--count", type=int, default=300, help="of the lines that are drawn")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--outputs", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    lines = list(command_lines(options.count, options.seed))
    if options.outputs:
        print_outputs(lines)
        return
    with tempfile.TemporaryDirectory() as directory:
        archive = subprocess.check_output(["git", "archive", options.commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", directory], input=archive, check=True)
        old, new = outputs_of([Path(directory), ROOT], options.count, options.seed)
    differing = 0
    for line, before, after in zip(lines, old, new, strict=True):
        if before is None:
            continue
        found = ["it is now refused"] if after is None else list(differences(before, after))
        if found:
            differing += 1
            print(f"irredls {line}", *found[:_MOST_SHOWN], sep="\n    ")
            if len(found) > _MOST_SHOWN:
                print(f"    and {len(found) - _MOST_SHOWN} more")
    compared = len(lines) - old.count(None)
    print(f"{differing} of {compared} command lines differ from {options.commit}.")
    sys.exit(bool(differing))


if __name__ == "__main__":
    main()
