"""Print the seconds that one process needs to write a CSV from states already in memory."""

import statistics
import sys
import time

from irredls.parsing.configuration import parse_configurations
from irredls.physics.decomposition import Decomposition, Settings
from irredls.reports.decompose import csv_rows


def main(configuration: str, output: str) -> None:
    job = Decomposition(parse_configurations(configuration), Settings())
    states = [state for part in job.parts for state in job.states(part)]
    seconds = []
    for _ in range(3):
        with open(output, "wb") as file:
            start = time.perf_counter()
            file.writelines(csv_rows("standard", state).encode() for state in states)
            seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])
