"""Whether the model fits."""

import re

import blockggm
import pytest
from pandas.testing import assert_frame_equal

SMALL = {"shapes": [5, 20], "folds": 3, "iterations": 20, "seed": 4}


@pytest.mark.parametrize(
    "groups, options",
    [
        (list("aabbcc"), {"structures": ["sparse"], "no_scale": True}),
        ({"a": ["x1", "x2"], "b": ["x4", "x5"]}, {"structures": ["none"], "unlisted": "drop"}),
    ],
)
def test_the_command_of_an_assessment_fits_its_best_setting(made, groups, options):
    found = blockggm.assess(made.data, groups, **SMALL, **options)
    scores = found.scores().set_index("setting")
    best = scores.loc[found.best]
    ties = scores[scores.shortfall <= 2 * scores.shortfall_se]
    ties = ties.assign(is_idle=ties.index.str.contains("factors") & (ties.mean_factors < 0.5))
    assert found.best == ties.sort_values(["is_idle", "selected_edges"], kind="stable").index[0]
    assert found.best_command in repr(found)
    fit = eval(found.best_command, {"blockggm": blockggm, "data": made.data, "groups": groups})
    assert list(fit.graph) == list(found.edge_survives)
    assert fit.settings["shape"] == best["shape"]
    assert fit.settings["inverse_scale"] == best.inverse_scale
    assert fit.settings["no_scale"] == ("no_scale" in options)
    assert found.edges().survives.sum() == found.edge_survives.to_numpy().sum() / 2


@pytest.mark.parametrize(
    "options",
    [{"group_size": 2}, {"model": "student", "theta": 0.3}, {"model": "copula", "factors": [0, 2]}],
)
def test_an_assessment_has_the_programs_bits(program, options):
    table = blockggm.simulate(p=6, n=60, missing=0.1, seed=5).data
    table.to_csv("data.csv", index=False)
    program("assess", "data.csv", output="theirs.h5", threads=1, **SMALL, **options)
    ours = blockggm.assess(table, threads=3, **SMALL, **options)
    theirs = blockggm.load("theirs.h5")
    assert isinstance(theirs, blockggm.Assessment)
    assert_frame_equal(ours.row_score, theirs.row_score, check_exact=True)
    for listing in ("scores", "edges", "blocks"):
        assert_frame_equal(getattr(ours, listing)(), getattr(theirs, listing)(), check_exact=True)


def test_assess_has_every_option_of_the_program_that_is_not_about_files_or_ranks(program):
    theirs = set(re.findall(r"^  (?:-\w, )?--([\w-]+)", program("assess", "--help"), re.M))
    ours = set(re.findall(r"^(\w+)\n    ", blockggm.assess.__doc__, re.M))
    fits = set(re.findall(r"^(\w+)\n    ", blockggm.fit.__doc__, re.M))
    lacking = {name.replace("-", "_") for name in theirs} - ours
    assert {"structures", "shapes", "inverse_scales", "folds"} <= ours
    assert lacking & fits <= {"learn_groups", "max_groups"}


def test_the_command_keeps_the_covariates_and_the_factors(made):
    found = blockggm.assess(made.data, covariates=["x1"], factors=1, **SMALL)
    command = found.best_command[:-1] + ", iterations=20)"
    fit = eval(command, {"blockggm": blockggm, "data": made.data, "covariates": ["x1"]})
    assert list(fit.covariate_effect.index) == ["x1"]
    assert list(fit.common_share.index) == list(found.edge_survives)


def test_an_assessment_refuses_what_it_cannot_score(made):
    for options, cause in [
        ({"factors": [0, "many"]}, "or auto"),
        ({"learn_groups": "free"}, r'structures=\["learnt", "none"\]'),
        ({"shapes": [2]}, "`shapes` must be a number above 2"),
    ]:
        with pytest.raises(blockggm.InputError, match=cause):
            blockggm.assess(made.data, **options)
