"""The package and the program give the same bits, and read each other's files."""

import io
import os
import pickle
import re

import blockggm
import h5py
import numpy as np
import pandas as pd
import pytest
from findings import findings_of
from pandas.testing import assert_frame_equal

SHORT = {"seed": 7, "chains": 3, "burn_in": 40, "iterations": 100, "max_draws": 20}


def read_csv(path, **options):
    return pd.read_csv(path, float_precision="round_trip", **options)


def assert_same_files(one, other):
    with h5py.File(one) as ours, h5py.File(other) as theirs:
        assert set(ours) == set(theirs) - {"state"}
        for group in ours:
            assert set(ours[group]) == set(theirs[group])
            for name in ours[group]:
                if not name.startswith(("finding", "doubt_message")):
                    np.testing.assert_array_equal(ours[group][name], theirs[group][name], name)
    if blockggm.load(one).kind == "fit":
        assert findings_of(blockggm.load(one)) == findings_of(blockggm.load(other))


@pytest.mark.parametrize(
    "data, options",
    [
        ({}, {}),
        ({}, {"group_size": 2, **SHORT, "no_center": True, "no_scale": True, "theta": 0.3}),
        ({}, {"group_sizes": [4, 2], **SHORT, "sampler": "bdrj", "sigma_g": 0.4, "shape": 4}),
        ({}, {**SHORT, "sampler": "birth-death", "inverse_scale": 0.5, "stream": "m/01"}),
        ({}, {**SHORT, "select": ["x5", "x1", "x2"], "seed": 2**64 - 1, "theta_beta": [1, 4]}),
        ({"missing": 0.1}, {"group_size": 3, **SHORT, "block_prior": "sparse"}),
        ({"missing": 0.1}, {**SHORT, "drop_incomplete": True, "drop": ["x2"], "bfdr": 0.2}),
        ({"missing": 0.1, "tails": 3}, {"group_size": 2, **SHORT, "model": "student"}),
        ({"factors": 1}, {**SHORT, "factors": 2}),
        ({"margins": "mixed"}, {"group_size": 2, **SHORT, "model": "copula", "na": [3]}),
        ({"margins": "skewed"}, {**SHORT, "clr": True, "most_variable": 4, "group_size": 2}),
    ],
)
def test_a_fit_has_the_programs_bits(program, data, options):
    made = blockggm.simulate(p=6, n=90, seed=5, **data)
    made.data.to_csv("data.csv", index=False)
    program("fit", "data.csv", output="theirs.h5", threads=1, **options)
    blockggm.fit(made.data, threads=3, output="ours.h5", **options)
    assert_same_files("ours.h5", "theirs.h5")


def test_gene_sets_on_a_transposed_table_have_the_programs_bits(program):
    genes = blockggm.simulate(p=10, n=50).data.rename(lambda i: f"sample_{i}").T
    genes.to_csv("genes.csv")
    sets = {"a": ["x1", "x2", "x3", "x9"], "b": ["x3", "x4", "x5", "x6"], "c": ["x7", "x8"]}
    with open("sets.gmt", "w") as file:
        file.writelines("\t".join([name, "-", *sets[name]]) + "\n" for name in sets)
    options = {"transpose": True, "sets": ["b", "a"], "unlisted": "drop", "overlap": "separate"}
    options.update(SHORT, most_variable=6)
    program("fit", "genes.csv", groups="sets.gmt", output="theirs.h5", **options)
    blockggm.fit(genes, sets, output="ours.h5", **options)
    assert_same_files("ours.h5", "theirs.h5")


def test_the_nearest_correlation_has_the_programs_bits(program):
    matrix = pd.DataFrame([[1, 0.9, 0.6], [0.9, 1, 0.9], [0.6, 0.9, 1]], [*"abc"], [*"abc"])
    matrix.to_csv("matrix.csv")
    options = {"correlation": True, "n": 50, **SHORT}
    with pytest.raises(blockggm.InputError, match="`nearest_correlation=True`"):
        blockggm.fit(matrix, **options)
    program("fit", "matrix.csv", output="theirs.h5", nearest_correlation=True, **options)
    blockggm.fit(matrix, output="ours.h5", nearest_correlation=True, **options)
    assert_same_files("ours.h5", "theirs.h5")


def test_every_option_of_the_program_is_offered_or_has_no_use_here(program):
    of_files = "config decimal delimiter encoding header label_column no_header no_row_names"
    of_files += " row_names sheet skip skip_lines covariate_file"
    of_jobs = "checkpoint_every help resume shard wall_time"
    for function in (blockggm.fit, blockggm.smooth):
        flags = re.findall(r"^ +(?:-\w, )?--([\w-]+)", program(function.__name__, "--help"), re.M)
        offered = {*function.__doc__.splitlines(), *of_files.split(), *of_jobs.split()}
        assert len(flags) > 40 and {flag.replace("-", "_") for flag in flags} - offered == set()


@pytest.mark.parametrize("form", ["scatter", "covariance", "correlation"])
def test_a_matrix_has_the_programs_bits(program, made, form):
    matrix = {"scatter": made.data.T @ made.data, "covariance": made.data.cov()}
    matrix = matrix.get(form, made.data.corr())
    theta = pd.DataFrame([[0, 0.2], [0.2, 1]], ["g2", "g1"], ["g2", "g1"])
    scale = pd.DataFrame(np.diag(range(1, 7)), matrix.index[::-1], matrix.index[::-1])
    for name, table in {"matrix": matrix, "theta": theta, "scale": scale}.items():
        table.to_csv(name + ".csv")
    options = {form: True, "n": 120, "group_size": 3, **SHORT}
    files = {"theta_file": "theta.csv", "inverse_scale": "scale.csv"}
    program("fit", "matrix.csv", output="theirs.h5", **files, **options)
    blockggm.fit(matrix, theta=theta, inverse_scale=scale, **options).save("ours.h5")
    assert_same_files("ours.h5", "theirs.h5")


@pytest.mark.parametrize(
    "theirs, ours",
    [
        ({"group_size": 2}, {"group_size": 2}),
        ({"group_intervals": "low=0-0.4"}, {"group_intervals": {"low": (0, 0.4)}}),
        ({"graph": "full", "order": 4}, {"graph": np.ones((6, 6)), "order": 4}),
    ],
)
def test_curves_have_the_programs_bits(program, theirs, ours):
    curves = blockggm.simulate(p=6, n=30, curve_points=20, missing=0.05).data
    curves.add_prefix("s_").to_csv("curves.csv", index=False)
    program("smooth", "curves.csv", output="theirs.h5", basis=6, **theirs, **SHORT)
    fit = blockggm.smooth(curves, basis=6, output="ours.h5", **ours, **SHORT)
    assert_frame_equal(fit.curve_data, curves, check_names=False, check_index_type=False)
    assert_same_files("ours.h5", "theirs.h5")


def test_simulation_has_the_programs_bits(program):
    program("simulate", output=".", p=6, n=20, theta="0.3..0.9", seed=4, replicates=2, tails=5)
    made = blockggm.simulate(p=6, n=20, theta=(0.3, 0.9), seed=4, replicate=2, tails=5)
    np.testing.assert_array_equal(made.data, read_csv("02.data.csv"))
    np.testing.assert_array_equal(made.precision, read_csv("02.precision.csv", header=None))
    np.testing.assert_array_equal(made.graph, read_csv("02.graph.csv", header=None))
    assert made.groups == list(read_csv("groups.csv").group)


def test_gwishart_draws_have_the_programs_bits(program):
    ring = np.roll(np.eye(5, dtype=int), 1, axis=0) + np.roll(np.eye(5, dtype=int), -1, axis=0)
    np.savetxt("ring.csv", ring, "%d", ",")
    options = {"shape": 4, "seed": 3}
    out = program("gwishart", "--log-constant", "--graph=ring.csv", "-oa.h5", draws=600, **options)
    draws = blockggm.gwishart(ring, 600, output="b.h5", threads=2, **options)
    np.testing.assert_array_equal(draws, blockggm.load("a.h5")["draws/precision"])
    assert_same_files("b.h5", "a.h5")
    assert f"{blockggm.gwishart_log_constant(ring, **options)[0]:.10g}" in out


def test_the_program_reads_a_saved_fit(program, fitted):
    fitted.save("fit.h5")
    ours = fitted.summary().replace("`nodes()`", "summary --nodes")
    assert program("summary", "fit.h5") == ours.replace("`least_link`", "--least-link")
    for option, table in {"--edges": fitted.edges(), "--blocks": fitted.blocks()}.items():
        theirs = read_csv(io.StringIO(program("summary", "fit.h5", option)))
        assert_frame_equal(theirs.astype(table.dtypes), table, rtol=1e-5)
    program("report", "fit.h5", output="theirs.html")
    fitted.report("ours.html")
    pages = [open(name, encoding="utf-8").read() for name in ("ours.html", "theirs.html")]
    assert pages[0].count("<svg") == pages[1].count("<svg") > 3


def test_a_loaded_run_can_be_saved_and_resumed(program, made):
    made.data.to_csv("data.csv", index=False)
    program("fit", "data.csv", output="run.h5", **{**SHORT, "iterations": 10})
    with pytest.warns(blockggm.ConvergenceWarning, match="`iterations="):
        loaded = blockggm.load("run.h5")
    os.remove("run.h5")
    pickle.loads(pickle.dumps(loaded)).save("copy.h5")
    program("fit", "data.csv", output="copy.h5", resume=True, **{**SHORT, "iterations": 200})
    assert blockggm.load("copy.h5").settings["iterations"] == 200


def test_a_study_has_scores_and_fits(program):
    with open("s.ini", "w") as study:
        study.write("[study]\nreplicates = 2\n[data]\np = 6\nn = 60\ngroup-size = 2\ntheta = 0.5\n")
    program("experiment", "s.ini", output="study.h5", methods="collapsed", **SHORT)
    study = blockggm.load("study.h5")
    assert study.kind == "study" and "F1" in repr(study)
    assert list(study.scores().replicate) == ["01", "02"]
    one = blockggm.load("study.h5", fit="collapsed/02")
    np.testing.assert_array_equal(one.true_graph, blockggm.simulate(
        p=6, n=60, theta=0.5, seed=7, replicate=2).graph)
    with pytest.raises(blockggm.InputError, match='`fit="METHOD/REPLICATE"`'):
        blockggm.load("study.h5", fit="other/01")
    with pytest.raises(blockggm.InputError, match="no traces"):
        one.plot("traces")


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_released_results_load(version):
    source = os.environ.get("BLOCKGGM_SOURCE") or pytest.skip("BLOCKGGM_SOURCE is not set")
    folder = os.path.join(source, "tests", "fixtures", f"format-{version}")
    names = [name for name in os.listdir(folder) if name.endswith(".h5")]
    results = [blockggm.load(os.path.join(folder, name)) for name in names]
    assert any(result.kind == "fit" for result in results)
    assert all(result.settings["format_version"] == version for result in results)
