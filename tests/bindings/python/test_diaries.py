"""People and time."""

import pickle

import blockggm
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

KEYS = {"subject": "subject", "day": "day", "time": "time", "lags": 1}
SHORT = {"chains": 2, "burn_in": 20, "iterations": 40, "threads": 1}


@pytest.fixture(scope="module")
def diary():
    return blockggm.simulate(p=4, subjects=30, n=20, day_length=5, arrows=0.5, missed=0.1, shape=10)


@pytest.fixture(scope="module")
def three(diary):
    return blockggm.fit(diary.data, diary.groups, **KEYS, **SHORT)


def test_the_networks_are_the_programs(diary, three, program):
    diary.data.to_csv("diary.csv", index=False)
    program("fit", "diary.csv", output="diary.h5", group_size=2, **KEYS, **SHORT)
    theirs = blockggm.load("diary.h5")
    assert list(three.networks) == ["between", "temporal"]
    assert_frame_equal(three.networks["temporal"].coefficient,
                       theirs.networks["temporal"].coefficient, check_exact=True)
    assert_frame_equal(three.networks["between"].precision_mean,
                       theirs.networks["between"].precision_mean, check_exact=True)
    assert_frame_equal(pickle.loads(pickle.dumps(diary)).temporal, diary.temporal)


def test_keys_may_be_text_and_dates_in_any_order(diary, three):
    data = diary.data.sample(frac=1, random_state=1)
    data["subject"] = [f"p{int(number):02}" for number in data["subject"]]
    data["day"] = pd.Timestamp("2020-02-27") + pd.to_timedelta(data["day"], "D")
    data["time"] = data["day"] + pd.to_timedelta(3 * data["time"], "h")
    fit = blockggm.fit(data, diary.groups, **KEYS, **SHORT)
    assert_frame_equal(fit.networks["temporal"].coefficient, three.networks["temporal"].coefficient)
    assert fit.subject_effect.index[0] == "p01"


def test_a_long_table_has_keys_too(diary, three):
    long = diary.data.reset_index(names="row").melt(["row", "subject", "day", "time"])
    fit = blockggm.fit(long, diary.groups, long=["row", "variable", "value"], **KEYS, **SHORT)
    assert_frame_equal(fit.edge_probability, three.edge_probability)


def test_each_network_has_its_own_exports(diary, three):
    arrows, between = three.networks["temporal"], three.networks["between"]
    assert arrows.directed and arrows.to_networkx().has_edge("x1", "x1")
    for kind in (None, "blocks", "edges", "network", "traces"):
        assert arrows.plot(kind).axes and between.plot(kind).axes
    np.testing.assert_array_equal(between.to_arviz().posterior["precision"],
                                  three["networks/between/posterior/precision"])
    assert arrows.to_arviz().posterior["coefficient"].shape == (2, 40, 4, 4)
    assert not hasattr(three.to_arviz(diary.data), "log_likelihood")
    with pytest.raises(blockggm.InputError, match="no covariance"):
        arrows.covariance()


def test_nilearn_fits_scans_with_groups_by_name():
    from nilearn.connectome import ConnectivityMeasure

    scan = blockggm.simulate(p=6, n=200, pass_band=(0.02, 0.2)).data.iloc[:, 3:].to_numpy()
    atlas = pd.Series(list("aabbcc"), [f"region {j}" for j in range(6)])
    found = [
        ConnectivityMeasure(
            blockggm.BlockGraphicalModel(groups, band="auto", **SHORT), kind="precision"
        ).fit_transform([scan])
        for groups in (list(atlas), atlas, dict(atlas))
    ]
    assert found[0].shape == (1, 6, 6)
    np.testing.assert_array_equal(found[0], found[1])
    np.testing.assert_array_equal(found[0], found[2])
    fit = blockggm.fit(scan, band=(0.02, 0.2), **SHORT)
    assert "band" in [finding.code for finding in fit.findings]
