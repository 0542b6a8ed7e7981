"""The ways to a result."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Optional

import pandas as pd
from numpy.typing import ArrayLike

from ._assessment import Assessment
from ._call import call, with_options
from ._comparison import Comparison
from ._covariates import covariates_of
from ._findings import Finding, InputError, warn
from ._fit import Fit
from ._labels import Labels, group_labels, names_of, numbered, originals
from ._result import Result
from ._table import table_of

Groups = Optional[Iterable[Any]]


def _describe(image: bytes, view: Mapping[str, Any]) -> Any:
    facts = call("describe", view, image=image)
    for finding in facts["warnings"]:
        warn(Finding(**finding))
    return facts


def _call_on(command: str, data: Any, options: Mapping[str, Any]) -> Any:
    is_transposed = bool(options.get("transpose"))
    if command != "smooth" and options.get("covariates") is not None:
        covariates = covariates_of(options["covariates"], data, is_transposed)
        options = {**options, "covariates": covariates}
    return call(command, options, table_of(data, is_transposed or command == "smooth"))


def _run(command: str, data: Any, options: Mapping[str, Any]) -> Fit:
    is_transposed = bool(options.get("transpose"))
    image = _call_on(command, data, options)
    labels = Labels({"group": group_labels(options["groups"])})
    if isinstance(data, pd.DataFrame):
        rows, columns = data.axes[::-1] if is_transposed else data.axes
        if command == "smooth":
            labels.by_axis["curve"] = originals(rows) if names_of(rows) else numbered(len(rows))
        else:
            labels.by_axis["variable"] = originals(columns)
            if options["groups"] is None:
                labels.by_axis["group"] = labels.by_axis["variable"]
    facts = _describe(image, {})
    return Fit(image, {}, facts, labels, data if command == "fit" else None)


@with_options("fit")
def fit(
    data: pd.DataFrame | ArrayLike,
    groups: Groups = None,
    *,
    model: str = "gaussian",
    block_prior: str = "whole",
    seed: int = 1,
    **options: Any,
) -> Fit:
    """Learns which groups of variables depend on which, given all the others.

    The chains run until they have converged. The options and their defaults are those of the
    program's ``fit``, with underscores, and a seed gives the program's numbers.

    Parameters
    ----------
    data : DataFrame or array
        A row for each observation and a column for each variable. Columns may hold numbers,
        truth values or ordered categories. NaN is a missing cell, and is imputed.
    groups : sequence, dict or Series, optional
        A label for each column; each group's columns, as ``{"size": ["height", "weight"]}``; or
        each column's group, as ``{"height": "size"}``. By default each variable is its own group.

    Returns
    -------
    Fit

    Raises
    ------
    InputError
        If the data or an option must be changed.

    Warns
    -----
    BlockggmWarning
        If something in the data may matter to the answer.
    ConvergenceWarning
        If the chains have not converged.
    """
    chosen = {"groups": groups, "model": model, "block_prior": block_prior, "seed": seed}
    return _run("fit", data, {**chosen, **options})


@with_options("smooth")
def smooth(
    curves: pd.DataFrame | ArrayLike,
    groups: Groups = None,
    *,
    grid: ArrayLike | None = None,
    basis: int = 40,
    block_prior: str = "whole",
    seed: int = 1,
    **options: Any,
) -> Fit:
    """Smooths curves with B-splines, and learns the graph of their coefficients.

    It is the program's ``smooth``, and warns and raises as `fit` does.

    Parameters
    ----------
    curves : DataFrame or array
        A row for each curve and a column for each grid point, with NaN for a missing value.
    groups : sequence or dict, optional
        The groups of the splines, as for `fit`. ``group_intervals`` is often handier:
        ``group_intervals={"sugars": (970, 1160)}``.

    Returns
    -------
    Fit
        Its variables are the splines, named by their bands of the domain. It also has
        ``curve_mean`` and ``mean_curve``, with their credible bands.
    """
    chosen = {"groups": groups, "grid": grid, "basis": basis, "block_prior": block_prior}
    return _run("smooth", curves, {**chosen, "seed": seed, **options})


@with_options("assess")
def assess(
    data: pd.DataFrame | ArrayLike, groups: Groups = None, *, seed: int = 1, **options: Any
) -> Assessment:
    """Ranks priors by how well they predict held-out rows, and marks what survives the good ones.

    It cross-validates whole blocks, sparse blocks and no groups, with hidden factors and without,
    over a grid of the G-Wishart's b and D. It is the program's ``assess``, takes `data`, `groups`,
    `model` and `covariates` as `fit` does, and raises and warns as that does.
    """
    is_transposed = bool(options.get("transpose"))
    image = _call_on("assess", data, {"groups": groups, "seed": seed, **options})
    labels = Labels({"group": group_labels(groups)})
    if isinstance(data, pd.DataFrame):
        labels.by_axis["variable"] = originals(data.index if is_transposed else data.columns)
        if groups is None:
            labels.by_axis["group"] = labels.by_axis["variable"]
    return Assessment(image, {}, _describe(image, {}), labels)


def load(
    path: str | os.PathLike[str],
    *,
    fit: str | None = None,
    bfdr: float | None = None,
    median: bool = False,
    least_link: float | None = None,
) -> Any:
    """Reads a result that the program, R or Python wrote. The file is not needed afterwards.

    Parameters
    ----------
    path : str or path
        The HDF5 file.
    fit : str, optional
        One fit of a study, such as "collapsed/01".
    bfdr, median, least_link
        Select the graph anew, as `Fit.select` does.

    Returns
    -------
    Fit, Comparison, Assessment or Result
        The last is for a whole study or G-Wishart draws.
    """
    file = Path(path)
    if not file.exists() and Path(f"{file}.work").is_dir():
        raise InputError(f"the run of {file} is unfinished, and only the program can read it")
    image = file.read_bytes()
    chosen = {"bfdr": bfdr, "median": median, "least_link": least_link}
    view: dict[str, Any] = {"name": os.fsencode(file), "fit": fit, **chosen}
    facts = _describe(image, view)
    for doubt in facts.get("doubts", ()):
        warn(Finding(**doubt))
    kinds: dict[str, type[Result]] = {
        "fit": Fit,
        "comparison": Comparison,
        "assessment": Assessment,
    }
    return kinds.get(facts["kind"], Result)(image, view, facts, Labels())
