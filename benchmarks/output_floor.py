"""Print the seconds that one process needs to write a CSV from states already in memory."""

import statistics
import sys
import time

from irredls.commands.decompose import Decompose, DecomposeReport


def main(configuration: str, output: str) -> None:
    report = DecomposeReport(Decompose(configuration))
    states = [state for part in report.plan.blocks for state in report.states_of(part)]
    seconds = []
    for _ in range(3):
        with open(output, "wb") as file:
            start = time.perf_counter()
            file.writelines(report.csv_rows(state).encode() for state in states)
            seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])
