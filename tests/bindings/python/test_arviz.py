"""to_arviz() with the real ArviZ, and its pointwise values against SciPy's."""

import arviz as az
import blockggm
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import interpolate, stats

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def test_summary_works_and_names_the_variables(fitted):
    table = az.summary(fitted.to_arviz(), round_to="none")
    assert_allclose(table.loc["precision[x1, x1]", "mean"], fitted.precision_mean.iloc[0, 0], 0.02)
    assert table.loc["mean[x2]", "r_hat"] < 1.02


def test_loo_agrees_with_leaving_rows_out():
    # On the complete graph the predictive of a row is a Student-t distribution.
    rows = np.random.default_rng(1).normal(size=(60, 3)) @ np.triu(np.ones((3, 3))) + 5
    fit = blockggm.fit(rows, theta=np.ones((3, 3)), scale=False, iterations=1000)
    exact = 0
    for i, row in enumerate(rows):
        rest = np.delete(rows, i, axis=0)
        n = len(rest)
        degrees = 3 + n - 1
        spread = (np.eye(3) + (n - 1) * np.cov(rest.T)) * (n + 1) / n / degrees
        exact += stats.multivariate_t(rest.mean(0), spread, degrees).logpdf(row)
    loo = az.loo(fit.to_arviz())
    assert (loo.elpd if hasattr(loo, "elpd") else loo.elpd_loo) == pytest.approx(exact, abs=0.4)


@pytest.mark.parametrize(
    "missing, options",
    [
        (0, {}),
        (0, {"center": False, "drop": "x2"}),
        (0.1, {}),
        (0.1, {"drop_incomplete": True}),
        (0.1, {"model": "student"}),
    ],
)
def test_pointwise_values_are_the_densities_of_the_observed_cells(brief, missing, options):
    data = blockggm.simulate(p=4, n=30, missing=missing).data + 2
    draws = brief(data, **options).to_arviz()
    draw = draws.posterior.isel(chain=1, draw=7)
    values = draws.log_likelihood["y"].isel(chain=1, draw=7)
    rows = data.dropna() if "drop_incomplete" in options else data
    assert list(values["observation"]) == list(rows.index)
    covariance = np.linalg.inv(draw["precision"].values)
    mean = draw["mean"].values if "mean" in draw else np.zeros(len(covariance))
    for row, value in zip(rows[draw["node"].values].to_numpy(), values.values):
        seen = ~np.isnan(row)
        moments = mean[seen], covariance[np.ix_(seen, seen)]
        law = stats.multivariate_normal(*moments)
        if "model" in options:
            law = stats.multivariate_t(*moments, float(draw["degrees_of_freedom"]))
        assert value == pytest.approx(law.logpdf(row[seen]))


def test_pointwise_values_of_curves():
    curves = blockggm.simulate(p=6, n=12, curve_points=15, missing=0.05).data
    draws = blockggm.smooth(curves, basis=6, burn_in=20, iterations=20).to_arviz()
    draw = draws.posterior.isel(chain=2, draw=3)
    knots = np.r_[0, 0, np.linspace(0, 1, 5), 1, 1]
    splines = interpolate.BSpline.design_matrix(curves.columns.to_numpy(), knots, 2).toarray()
    mean = splines @ draw["coefficient_mean"].values
    covariance = splines @ np.linalg.inv(draw["precision"].values) @ splines.T
    covariance += float(draw["noise_variance"]) * np.eye(15)
    for curve, value in zip(curves.to_numpy(), draws.log_likelihood["y"].values[2, 3]):
        seen = ~np.isnan(curve)
        law = stats.multivariate_normal(mean[seen], covariance[np.ix_(seen, seen)])
        assert value == pytest.approx(law.logpdf(curve[seen]))


@pytest.mark.parametrize("options", [{"max_draws": 50}, {"thin": 3}, {"max_draws": 4000}])
def test_sample_stats_has_the_posteriors_draws(brief, made, options):
    draws = brief(made.data, iterations=2400, **options).to_arviz(log_likelihood=False)
    assert_array_equal(draws.sample_stats["draw"], draws.posterior["draw"])
    assert_array_equal(draws.sample_stats["edges"], draws.posterior["block"].values.sum((2, 3)) / 2)
    assert "log_likelihood" not in draws.sample_stats and "total_log_likelihood" in draws.traces


def test_there_are_no_pointwise_values_without_rows(brief, made, fitted, tmp_path):
    fitted.save(tmp_path / "fit.h5")
    loaded = blockggm.load(tmp_path / "fit.h5")
    of_matrix = brief(made.data.cov(), covariance=True, n=9)
    for fit in (loaded, brief(made.data, model="copula"), of_matrix):
        assert not hasattr(fit.to_arviz(), "log_likelihood")
    assert_array_equal(loaded.to_arviz(made.data).log_likelihood["y"],
                       fitted.to_arviz().log_likelihood["y"])


def test_the_programs_result_takes_its_rows(program, made):
    made.data.to_csv("data.csv", index=False)
    options = {"no_center": True, "drop": ["x3"], "iterations": 30}
    program("fit", "data.csv", output="fit.h5", **options)
    assert_array_equal(blockggm.load("fit.h5").to_arviz(made.data).log_likelihood["y"],
                       blockggm.fit(made.data, **options).to_arviz().log_likelihood["y"])


def test_a_table_that_has_changed_is_noticed(brief, made):
    rows = made.data.to_numpy(copy=True)
    fit = brief(rows)
    rows[5, 2] += 1
    with pytest.raises(blockggm.InputError, match="has changed"):
        fit.to_arviz()


def test_weighted_draws_come_with_a_warning(brief, made):
    with pytest.warns(blockggm.BlockggmWarning, match="weighted"):
        draws = brief(made.data, sampler="birth-death").to_arviz()
    assert "weight" in draws.sample_stats and "weight" not in draws.posterior
