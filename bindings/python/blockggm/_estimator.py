"""A covariance estimator for scikit-learn."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.covariance import EmpiricalCovariance
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from ._call import call
from ._findings import InputError
from ._fitting import Groups, fit
from ._table import table_of

# These would leave the estimate without a row for each feature, or on another scale than theirs.
_UNSUITED = {
    "day", "lags", "subject", "time", "trend",
    "clr", "composition", "correlation", "covariance", "difference", "drop", "levels", "log",
    "long", "min_prevalence", "most_variable", "na", "rank", "scatter", "select", "transpose",
}


def _in_order(groups: Any, features: int) -> Any:
    """Groups for features that have no names. A label for each of as many names counts by position.

    Names such as x1 are those that the features get, and numbers are their positions.
    """
    if isinstance(groups, pd.DataFrame) and {"variable", "group"} <= set(groups):
        labels = groups.set_index("variable")["group"]
    elif isinstance(groups, (pd.Series, Mapping)):
        labels = pd.Series(groups, dtype=object)
    else:
        return groups
    own = {f"x{j + 1}" for j in range(features)}
    is_foreign = all(isinstance(name, str) and name not in own for name in labels.index)
    is_label = all(pd.api.types.is_scalar(label) and label not in own for label in labels)
    return list(labels) if is_foreign and is_label and len(labels) == features else groups


class BlockGraphicalModel(EmpiricalCovariance):
    """Sparse inverse covariance whose zeros come in blocks, averaged over the graphs.

    It follows scikit-learn's covariance estimators. The parameters that are not described here
    are the options of `blockggm.fit`.

    Parameters
    ----------
    groups : sequence or dict, optional
        The features' groups, as for `blockggm.fit`. If the features have no names, as in nilearn,
        a Series or dict with a group for each of them is taken in its order.
    model : {"gaussian", "student"}
        Under "student", `covariance_` is the scale matrix of the Student-t distribution.
    band : "auto" or two floats, optional
        The pass band of filtered series, such as scans, in cycles a row.
    assume_centered : bool
        Whether the mean is known to be zero.
    random_state : int, RandomState or None
        The seed, or where to draw it from.
    options : dict, optional
        Any further options of `blockggm.fit`.

    Attributes
    ----------
    precision_ : ndarray of shape (n_features, n_features)
        The posterior mean of the precision matrix.
    covariance_ : ndarray of shape (n_features, n_features)
        Its inverse.
    location_ : ndarray of shape (n_features,)
        The estimated mean.
    edge_probability_, graph_ : ndarray of shape (n_features, n_features)
        Each edge's posterior probability, and the selected graph.
    converged_ : bool
        Whether the chains passed their diagnostics.
    result_ : Fit
        The whole result.
    """

    def __init__(
        self,
        groups: Groups = None,
        *,
        model: str = "gaussian",
        block_prior: str = "whole",
        theta: float | ArrayLike | None = None,
        theta_beta: Sequence[float] | None = None,
        density_beta: Sequence[float] | None = None,
        shape: float = 3.0,
        inverse_scale: float | ArrayLike = 1.0,
        band: str | Sequence[float] | None = None,
        assume_centered: bool = False,
        scale: bool = True,
        chains: int = 4,
        iterations: int | None = None,
        burn_in: int | None = None,
        max_iterations: int | None = None,
        bfdr: float = 0.05,
        threads: int | None = None,
        random_state: Any = 1,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self.groups = groups
        self.model = model
        self.block_prior = block_prior
        self.theta = theta
        self.theta_beta = theta_beta
        self.density_beta = density_beta
        self.shape = shape
        self.inverse_scale = inverse_scale
        self.band = band
        self.assume_centered = assume_centered
        self.scale = scale
        self.chains = chains
        self.iterations = iterations
        self.burn_in = burn_in
        self.max_iterations = max_iterations
        self.bfdr = bfdr
        self.threads = threads
        self.random_state = random_state
        self.options = options

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def _fit_options(self) -> dict[str, Any]:
        options = self.get_params(deep=False)
        further = options.pop("options") or {}
        seed = options.pop("random_state")
        if not isinstance(seed, (int, np.integer)):
            seed = check_random_state(seed).randint(2**31 - 1)
        options.update(seed=seed, no_center=options.pop("assume_centered"), quiet=True)
        options.update(further)
        unsuited = sorted(_UNSUITED.intersection(further))
        if options["model"] == "copula":
            unsuited.append('model="copula"')
        if unsuited:
            raise InputError(
                f"with `{unsuited[0]}` the fit is no covariance of the features; use blockggm.fit",
                "bad-setting",
            )
        return options

    def fit(self, X: ArrayLike, y: Any = None) -> BlockGraphicalModel:
        """Samples the posterior given the rows of `X`, where NaN is missing. `y` is ignored."""
        rows = validate_data(
            self, X, ensure_all_finite="allow-nan", ensure_min_samples=2, ensure_min_features=2
        )
        names = getattr(self, "feature_names_in_", None)
        table = rows if names is None else pd.DataFrame(rows, columns=names, copy=False)
        options = self._fit_options()
        if names is None:
            options["groups"] = _in_order(options["groups"], rows.shape[1])
        result = fit(table, **options)
        if len(result.groups) != rows.shape[1]:
            raise InputError("every feature must be in a group", "bad-setting")
        result._data = None
        self.result_ = result
        self.converged_ = result.converged
        self.edge_probability_ = result.edge_probability.to_numpy(copy=True)
        self.graph_ = result.graph.to_numpy(copy=True)
        self.precision_ = result.precision_mean.to_numpy(copy=True)
        covariance = np.linalg.inv(self.precision_)
        self.covariance_ = (covariance + covariance.T) / 2
        if hasattr(result, "common_share"):
            # The features' own law has the factors in it, which the graph's precision has not.
            name = "covariance_mean" if hasattr(result, "covariance_mean") else "scale_matrix_mean"
            self.covariance_ = getattr(result, name).to_numpy(copy=True)
            precision = np.linalg.inv(self.covariance_)
            self.precision_ = (precision + precision.T) / 2
        if result.settings["no_center"]:
            self.location_ = np.zeros(rows.shape[1])
        elif hasattr(result, "mean"):
            self.location_ = result.mean.to_numpy(copy=True)
        else:
            is_complete = ~np.isnan(rows).any(axis=1, keepdims=True)
            self.location_ = rows.mean(axis=0, dtype=np.float64, where=is_complete)
        return self

    def get_precision(self) -> NDArray[np.float64]:
        """`precision_`."""
        check_is_fitted(self)
        return self.precision_

    def score_samples(self, X: ArrayLike) -> NDArray[np.float64]:
        """The log density of each row's observed cells, at `location_` and `precision_`."""
        check_is_fitted(self)
        rows = validate_data(self, X, ensure_all_finite="allow-nan", reset=False)
        law = {
            "mean": self.location_,
            "precision": self.precision_,
            "degrees_of_freedom": getattr(self.result_, "degrees_of_freedom", None),
        }
        return call("density", law, table_of(rows))

    def score(self, X_test: ArrayLike, y: Any = None) -> float:
        """The mean of `score_samples`, which compares with the score of ``GraphicalLasso``."""
        return float(self.score_samples(X_test).mean())
