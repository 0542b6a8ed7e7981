#!/usr/bin/env python3
"""Compares fits with and without hidden factors, and GGLasso's lasso with latent variables.

    python experiments/benchmarks/latent.py build/blockggm DATA_DIR [planted] [sachs] [bsubtilis]

It needs gglasso, h5py and pandas. Times are CPU seconds on one thread.
"""

import contextlib
import io
import itertools
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
from gglasso.solver.single_admm_solver import ADMM_SGL
from numpy.typing import NDArray

Graph = NDArray[np.bool_]
REPLICATES = 5


@dataclass
class Estimate:
    selected: Graph
    factors: float
    seconds: float


def ours(program: str, table: pd.DataFrame, *options: object) -> Estimate:
    with tempfile.TemporaryDirectory() as folder:
        data, result = Path(folder, "data.csv"), Path(folder, "fit.h5")
        table.to_csv(data, index=False)
        command = [program, "fit", data, "--threads", 1, "--max-draws", 0, *options, "-o", result]
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run([str(word) for word in command], check=True, capture_output=True)
        seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        with h5py.File(result) as file:
            counts = np.array(file["summary"].get("factor_count_probability", [1.0]))
            factors = float(counts @ np.arange(len(counts)))
            return Estimate(file["summary/graph"][()] != 0, factors, seconds)


def edges(graph: Graph) -> int:
    return int(np.triu(graph, 1).sum())


def f1(found: Estimate, truth: Graph) -> float:
    return 2 * edges(found.selected & truth) / (edges(found.selected) + edges(truth))


def latent_lasso(table: pd.DataFrame, truth: Graph) -> Estimate:
    """The fit nearest the truth on a grid of both penalties, which flatters it.

    GGLasso's own criterion leaves out the low-rank part, and so chooses no factors.
    """
    correlation, unit = table.corr().to_numpy(), np.eye(table.shape[1])
    start = time.process_time()
    fits = []
    for sparse, low_rank in itertools.product(np.logspace(-0.5, -2, 10), np.logspace(0.5, -1, 10)):
        with contextlib.redirect_stdout(io.StringIO()):
            fit, _ = ADMM_SGL(correlation, sparse, unit, latent=True, mu1=low_rank)
        fits.append(Estimate(fit["Theta"] != 0, np.linalg.matrix_rank(fit["L"], tol=1e-6), 0))
    best = max(fits, key=lambda fit: f1(fit, truth))
    return Estimate(best.selected, best.factors, time.process_time() - start)


def plant(confounders: int, rng: np.random.Generator) -> tuple[pd.DataFrame, Graph]:
    """A ring of 60 variables and its 15 chords from every other node, behind the confounders."""
    p, n = 60, 500
    pairs = [(i, (i + 1) % p) for i in range(p)] + [(i, i + p // 2) for i in range(0, p // 2, 2)]
    precision = np.eye(p)
    for i, j in pairs:
        precision[i, j] = precision[j, i] = rng.choice([-1, 1]) * rng.uniform(0.2, 0.33)
    rows = rng.multivariate_normal(np.zeros(p), np.linalg.inv(precision), n)
    rows += rng.normal(size=(n, confounders)) @ rng.normal(0, 0.6, (confounders, p))
    return pd.DataFrame(rows).add_prefix("x"), precision != 0


def planted(program: str, _: Path) -> None:
    lengths = ("--chains", 2, "--burn-in", 200, "--iterations", 500)
    for confounders in (3, 0):
        scores = []
        for replicate in range(REPLICATES):
            table, truth = plant(confounders, np.random.default_rng([confounders, replicate]))
            for name, found in {
                "plain": ours(program, table, *lengths),
                "factors": ours(program, table, *lengths, "--factors", "auto"),
                "GGLasso": latent_lasso(table, truth),
            }.items():
                scores.append((name, f1(found, truth), found.factors, found.seconds))
        frame = pd.DataFrame(scores, columns=["method", "F1", "factors", "seconds"])
        print(f"{confounders} confounders")
        print(frame.groupby("method").agg(["median", "min", "max"]).round(2), flush=True)


def known_pairs(names: pd.Index, file: Path) -> Graph:
    """As a directed graph."""
    known = np.zeros((len(names), len(names)), dtype=bool)
    first, second = (names.get_indexer(end) for end in pd.read_csv(file).T.to_numpy()[:2])
    are_both = (first >= 0) & (second >= 0)
    known[first[are_both], second[are_both]] = True
    return known


def report(name: str, found: Estimate, truths: dict[str, Graph]) -> None:
    hits = (
        f"{edges(found.selected & truth)} of the {edges(truth)} {kind}"
        for kind, truth in truths.items()
    )
    print(
        f"{name:8} {edges(found.selected)} edges, with {' and '.join(hits)};"
        f" {found.factors:.1f} factors, {found.seconds:.0f} s",
        flush=True,
    )


def sachs(program: str, real: Path) -> None:
    """The logs of all the cells, with their conditions hidden, and then as a covariate."""
    cells = pd.read_csv(real / "sachs.csv.gz")
    table = np.log(cells.drop(columns="condition"))
    known = known_pairs(table.columns, real / "sachs.truth.csv")
    truths = {"known pairs": known | known.T}
    report("plain", ours(program, table, "--iterations", 5000), truths)
    report("factors", ours(program, table, "--iterations", 5000, "--factors", "auto"), truths)
    report("GGLasso", latent_lasso(table, known | known.T), truths)
    adjusted = table.assign(condition=cells.condition)
    for name, factors in (("adjusted", 0), ("both", "auto")):
        options = ("--iterations", 5000, "--covariates", "condition", "--factors", factors)
        report(name, ours(program, adjusted, *options), truths)


def bsubtilis(program: str, real: Path) -> None:
    """The regulons come from the known pairs, so they are not given as groups."""
    table = pd.read_csv(real / "bsubtilis1000.csv.gz")
    pairs = pd.read_csv(real / "bsubtilis.truth.csv")
    known = known_pairs(table.columns, real / "bsubtilis.truth.csv")
    targets = pd.crosstab(pairs.target, pairs.regulator).reindex(table.columns, fill_value=0)
    truths = {
        "known pairs": known | known.T,
        "pairs with a regulator in common": (targets @ targets.T).to_numpy() > 0,
    }
    lengths = ("--chains", 1, "--burn-in", 40, "--iterations", 40)
    report("plain", ours(program, table, *lengths), truths)
    # The factors leave a thirtieth of the variance, and under D = I the graph fills up.
    factors = ("--factors", "auto", "--inverse-scale", 0.1)
    report("factors", ours(program, table, *lengths, *factors), truths)


if __name__ == "__main__":
    sections = {section.__name__: section for section in (planted, sachs, bsubtilis)}
    for chosen in sys.argv[3:] or sections:
        print(f"== {chosen} ==")
        sections[chosen](sys.argv[1], Path(sys.argv[2], "real"))
