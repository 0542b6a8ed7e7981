"""The package and the program take one request: the same options, names and findings."""

import os
import re
import subprocess

import blockggm
import numpy as np
import pandas as pd
import pytest
from findings import findings_of

SHORT = {"seed": 7, "chains": 2, "burn_in": 10, "iterations": 30}
MESSY = ["Sepal length", "a", "Größe", "x.1", "B_2", "été"]
RESPELT = ["sepal.Length", "A", "GRÖSSE", "X 1", "b2", "e\u0301te\u0301"]


def assert_same(ours, theirs):
    pd.testing.assert_frame_equal(ours.precision_mean, theirs.precision_mean, check_exact=True)
    assert findings_of(ours) == findings_of(theirs)


@pytest.fixture
def messy(program, made):
    data = made.data.set_axis(MESSY, axis=1)
    data.to_csv("data.csv", index=False)
    return data


def test_groups_and_columns_are_matched_by_one_rule(program, messy):
    groups = pd.DataFrame({"variable": RESPELT[:5] + ["absent"], "group": list("uuvvVw")})
    groups.to_csv("groups.csv", index=False)
    options = {"unlisted": "drop", "drop": ["X_1"], **SHORT}
    program("fit", "data.csv", groups="groups.csv", output="theirs.h5", **options)
    ours = blockggm.fit(messy, groups, **options)
    assert list(ours.precision_mean.index) == ["Sepal length", "a", "Größe", "B_2"]
    assert {"unmeasured-names", "alike-groups"} <= {finding.code for finding in ours.findings}
    assert_same(ours, blockggm.load("theirs.h5"))


def test_covariates_and_their_missing_codes_are_matched_by_one_rule(program, messy):
    messy["Site No"] = np.resize([1, 2, 3, 1, 2, 3, -9], len(messy))
    messy.to_csv("data.csv", index=False)
    options = {"covariates": ["site.no"], "categorical": ["SITE_NO"], "na": [-9], **SHORT}
    options["drop_incomplete"] = True
    program("fit", "data.csv", output="theirs.h5", **options)
    assert_same(blockggm.fit(messy, **options), blockggm.load("theirs.h5"))


def test_labelled_matrices_are_matched_by_one_rule(program, messy):
    scale = pd.DataFrame(np.diag([6.0, 5, 4, 3, 2, 1]), RESPELT[::-1], RESPELT[::-1])
    theta = pd.DataFrame([[0, 0.2], [0.2, 1]], ["G2", "G1"], ["G2", "G1"])
    scale.to_csv("scale.csv")
    theta.to_csv("theta.csv")
    options = {"group_size": 3, **SHORT}
    files = {"inverse_scale": "scale.csv", "theta_file": "theta.csv"}
    program("fit", "data.csv", output="theirs.h5", **files, **options)
    ours = blockggm.fit(messy, inverse_scale=scale, theta=theta, **options)
    theirs = blockggm.load("theirs.h5")
    assert_same(ours, theirs)
    assert list(np.diag(ours.block_probability)) == [1, 0]

    def differences(other):
        found = blockggm.compare(ours, other).findings
        return [finding.message for finding in found if finding.code == "other-settings"]

    assert differences(theirs) == []
    other = blockggm.fit(messy, inverse_scale=scale.to_numpy(), theta=theta, **options)
    assert "inverse-scale (a matrix, then another)" in differences(other)[0]


def test_a_fixed_graph_goes_by_its_names(program):
    curves = blockggm.simulate(p=6, n=30, curve_points=20).data
    curves.to_csv("curves.csv", index=False)
    names = ["high", "low"]
    graph = pd.DataFrame([[1, 0], [0, 0]], names, names)
    graph.to_csv("graph.csv")
    options = {"basis": 6, "group_intervals": ["low=0-0.5", "high=0.5-1"], **SHORT}
    program("smooth", "curves.csv", graph="graph.csv", output="theirs.h5", **options)
    ours = blockggm.smooth(curves, graph=graph, **options)
    assert ours.block_probability.loc[names, names].to_numpy().tolist() == [[1, 0], [0, 0]]
    assert_same(ours, blockggm.load("theirs.h5"))


def test_both_doubt_variables_in_rows_and_settings_without_effect(program, made):
    genes = made.data.head(12).rename(lambda i: f"ENSG{i:011}").rename_axis("gene_id")
    genes.to_csv("genes.csv")
    options = {"refresh": 3, "no_scale": True, "model": "copula", **SHORT}
    program("fit", "genes.csv", output="theirs.h5", **options)
    ours = blockggm.fit(genes, **options)
    codes = [finding.code for finding in ours.findings]
    assert "variables-in-rows" in codes and codes.count("unused-setting") == 2
    assert_same(ours, blockggm.load("theirs.h5"))


def test_both_record_the_same_defaults(program, messy):
    program("fit", "data.csv", output="theirs.h5", iterations=30)
    ours = blockggm.fit(messy, iterations=30).settings
    theirs = blockggm.load("theirs.h5").settings
    shared = set(ours) - {"command_line", "rows_hash"}
    assert len(shared) > 30
    assert {name: ours[name] for name in shared} == {name: theirs[name] for name in shared}


def test_both_hold_every_option_to_the_same_bounds(program, messy):
    numeric = re.findall(r"^  --([\w-]+) [NX](?:,X|,\.\.\.)? ", program("fit", "--help"), re.M)
    offered = [flag for flag in numeric if flag.replace("-", "_") in blockggm.fit.__doc__.split()]
    assert len(offered) > 20
    for flag in offered:
        is_pair = flag.endswith("beta")
        command = [os.environ["BLOCKGGM_PROGRAM"], "fit", "data.csv", "-o", "out.h5"]
        command.append(f"--{flag}={'-1,-1' if is_pair else '-1'}")
        theirs = subprocess.run(command, capture_output=True, encoding="utf-8")
        with pytest.raises(blockggm.InputError) as ours:
            blockggm.fit(messy, **{flag.replace("-", "_"): [-1, -1] if is_pair else -1})
        bounds = [re.search(" must be (.*), not", str(said))[1] for said in (ours.value, theirs)]
        assert theirs.returncode == 2 and bounds[0] == bounds[1]
