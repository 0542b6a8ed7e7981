"""The estimator within scikit-learn and nilearn."""

import blockggm
import numpy as np
import pytest
from blockggm import BlockGraphicalModel
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.covariance import EmpiricalCovariance, empirical_covariance, log_likelihood
from sklearn.model_selection import GridSearchCV
from sklearn.utils.estimator_checks import parametrize_with_checks

SHORT: dict = {"chains": 2, "burn_in": 50, "iterations": 100, "threads": 1}


@parametrize_with_checks([BlockGraphicalModel(**SHORT)])
def test_scikit_learns_checks(estimator, check):
    check(estimator)


def test_it_is_the_fit_and_scores_as_other_estimators_do(made, fitted):
    model = BlockGraphicalModel({"a": ["x1", "x2"], "b": ["x3", "x4"], "c": ["x5", "x6"]})
    model.fit(made.data)
    assert_array_equal(model.precision_, fitted.precision_mean)
    assert_allclose(model.covariance_ @ model.precision_, np.eye(6), atol=1e-12)
    assert_allclose(model.location_, made.data.mean())
    others = made.data.iloc[:30] + 0.1
    scatter = empirical_covariance(others.to_numpy() - model.location_, assume_centered=True)
    assert model.score(others) == pytest.approx(log_likelihood(scatter, model.precision_))
    assert model.mahalanobis(others).shape == (30,)


def test_it_predicts_better_than_the_sample_covariance():
    made = blockggm.simulate(p=12, n=1030, theta=0.15)
    train, test = made.data[:30], made.data[30:]
    model = BlockGraphicalModel(made.groups, **SHORT).fit(train)
    assert model.score(test) > EmpiricalCovariance().fit(train).score(test)


def test_grid_search_prefers_the_model_behind_the_data():
    made = blockggm.simulate(p=6, n=300, tails=2.5, missing=0.02)
    search = GridSearchCV(
        BlockGraphicalModel(made.groups, **SHORT), {"model": ["gaussian", "student"]}, cv=2
    )
    assert search.fit(made.data).best_params_ == {"model": "student"}


def test_nilearn_takes_it_as_a_covariance_estimator():
    from nilearn.connectome import ConnectivityMeasure

    subjects = [blockggm.simulate(p=6, n=80, replicate=k).data.to_numpy() for k in (1, 2)]
    model = BlockGraphicalModel(list("aabbcc"), **SHORT)
    precisions = ConnectivityMeasure(cov_estimator=model, kind="precision").fit_transform(subjects)
    assert precisions.shape == (2, 6, 6)
    measure = ConnectivityMeasure(cov_estimator=model, kind="partial correlation")
    for partial, precision in zip(measure.fit_transform(subjects), precisions):
        root = np.sqrt(np.diag(precision))
        expected = -precision / np.outer(root, root)
        assert_allclose(np.triu(partial, 1), np.triu(expected, 1), atol=1e-9)


@pytest.mark.parametrize("parameters", [{"model": "copula"}, {"options": {"drop": [0]}}])
def test_it_refuses_what_would_not_be_a_covariance(made, parameters):
    with pytest.raises(ValueError, match="no covariance"):
        BlockGraphicalModel(**parameters).fit(made.data)
