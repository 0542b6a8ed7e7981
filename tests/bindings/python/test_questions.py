"""Covariates, hubs and learnt groups give the program's numbers, with the user's labels."""

import io

import blockggm
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

SHORT = {"seed": 7, "chains": 2, "burn_in": 20, "iterations": 40}


@pytest.fixture
def table(made):
    rng = np.random.default_rng(1)
    table = made.data.assign(age=rng.normal(50, 10, 120), site=[*"abc"] * 40)
    return table.rename(lambda i: f"person {i}")


@pytest.mark.parametrize("model", ["gaussian", "student", "copula"])
def test_covariates_by_name_or_as_a_table_give_the_programs_effects(program, table, model):
    table.to_csv("data.csv")
    names = ["age", "site"]
    program("fit", "data.csv", output="theirs.h5", covariates=names, model=model, **SHORT)
    theirs = blockggm.load("theirs.h5")
    shuffled = table[names].astype({"site": "category"}).sample(frac=1, random_state=1)
    for data, covariates in [(table, names), (table.drop(columns=names), shuffled)]:
        ours = blockggm.fit(data, covariates=covariates, model=model, **SHORT)
        assert_frame_equal(ours.effects(), theirs.effects(), check_exact=True)
        assert list(ours.covariate_effect.index) == ["age", "site=b", "site=c"]


def test_covariates_of_a_transposed_table_or_an_array(table, brief):
    data, age = table.drop(columns=["age", "site"]), table["age"]
    expected = brief(data, covariates=age).covariate_effect.to_numpy()
    for fit in [
        brief(data.T, transpose=True, covariates=age[::-1]),
        brief(data.to_numpy(), covariates=age.to_numpy()),
    ]:
        np.testing.assert_array_equal(fit.covariate_effect, expected)


def test_bad_covariates_are_named(table, brief):
    data = table.drop(columns=["age", "site"])
    for covariates, message in [
        ("height", "no column 'height'"),
        (table[["age"]].iloc[1:], "no row for 1 of the 120"),
        (table[["age"]].assign(months=12 * table.age), "'months' follows from 'age'"),
        (table.age.mask(table.age == table.age.iloc[2]), "missing in .*`drop_incomplete=True`"),
        (np.arange(5.0), "has 5 values"),
        ({"day": pd.date_range("2020-01-01", periods=120)}, "numbers or text"),
    ]:
        with pytest.raises(blockggm.InputError, match=message):
            brief(data, covariates=covariates)


def test_learnt_groups_and_nodes_are_the_programs(program, made):
    made.data.to_csv("data.csv", index=False)
    program("fit", "data.csv", output="theirs.h5", learn_groups="free", **SHORT)
    ours = blockggm.fit(made.data, learn_groups="free", **SHORT)
    assert_frame_equal(ours.coclustering, blockggm.load("theirs.h5").coclustering)
    assert list(ours.block_probability.index) == list(ours.groups.unique())
    listed = pd.read_csv(io.StringIO(program("summary", "theirs.h5", nodes=True)))
    assert_frame_equal(ours.nodes(), listed, check_dtype=False, rtol=1e-5)
