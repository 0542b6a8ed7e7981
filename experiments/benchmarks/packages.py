#!/usr/bin/env python3
"""Times a fit from Python and from R beside the program's, and measures what a large table costs.

    python experiments/benchmarks/packages.py build/blockggm

Both packages must be installed. Times are CPU seconds on one thread, the least of three runs.
"""

import resource
import subprocess
import sys
import tempfile
import time
import warnings
from typing import Any

import blockggm
import numpy as np

SHORT = {"burn_in": 50, "iterations": 100}
CASES: dict[str, tuple[int, int, dict[str, Any]]] = {
    "whole blocks": (40, 500, {"group_size": 2}),
    "sparse blocks": (40, 500, {"group_size": 5, "block_prior": "sparse", **SHORT}),
    "copula": (20, 500, {"group_size": 2, "model": "copula", **SHORT}),
}
R_TIME = """data <- read.csv('{table}'); invisible(loadNamespace('blockggm'))
used <- system.time(suppressWarnings(blockggm::blockggm(data, {options}, quiet = TRUE)))
cat(used[[1]] + used[[2]])"""
R_MEMORY = """data <- rnorm(4e7); dim(data) <- c(2e6, 20); invisible(loadNamespace('blockggm'))
peak <- function() as.numeric(gsub('\\\\D', '', grep('VmHWM', readLines('/proc/self/status'),
  value = TRUE)))
before <- peak(); fit <- blockggm::blockggm(data, group_size = 2, max_draws = 10, quiet = TRUE)
cat((peak() - before) / 1e3)"""


def in_r(code: str) -> float:
    return float(subprocess.run(["Rscript", "-e", code], check=True, capture_output=True).stdout)


def program_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, capture_output=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(before[:2])


def python_seconds(data: Any, options: dict[str, Any]) -> float:
    before = time.process_time()
    blockggm.fit(data, quiet=True, **options)
    return time.process_time() - before


def report_memory() -> None:
    table = np.random.default_rng(1).standard_normal((2_000_000, 20))
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    blockggm.fit(table, group_size=2, max_draws=10, quiet=True)
    added = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1e3
    print(f"A table of 320 MB adds {added:.0f} MB in Python, and {in_r(R_MEMORY):.0f} MB in R.")


def main(program: str, folder: str) -> None:
    warnings.simplefilter("ignore", blockggm.BlockggmWarning)
    report_memory()
    table = f"{folder}/data.csv"
    for name, (p, n, given) in CASES.items():
        options = {**given, "threads": 1, "seed": 1}
        data = blockggm.simulate(p=p, n=n, theta=0.1, group_size=given["group_size"]).data
        data.to_csv(table, index=False)
        flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
        command = [program, "fit", table, *flags, "--force", "-o", f"{folder}/fit.h5"]
        arguments = ", ".join(f"{key} = {value!r}" for key, value in options.items())
        code = R_TIME.format(table=table, options=arguments)
        runs = [(program_seconds(command), python_seconds(data, options), in_r(code))
                for _ in range(3)]
        theirs, python, r = np.min(runs, axis=0)
        print(f"{name}, p = {p}: the program {theirs:.2f} s, "
              f"Python {python / theirs:.2f} times that, R {r / theirs:.2f}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], scratch)
