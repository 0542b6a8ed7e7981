"""A fit's draws for ArviZ."""

from collections.abc import Mapping
from typing import Any

import arviz
import numpy as np
import xarray as xr

from ._call import call
from ._findings import Finding, InputError, warn
from ._fit import Fit
from ._table import Table, table_of

# ArviZ keeps `variable` for itself, and would take a `log_likelihood` for pointwise values.
_RENAMED = {"variable": "node", "variable_2": "node_2", "log_likelihood": "total_log_likelihood"}


def _data_array(array: Mapping[str, Any]) -> xr.DataArray:
    axes = {_RENAMED.get(name, name): marks for name, marks in array["axes"].items()}
    return xr.DataArray(array["values"], coords=axes, dims=list(axes))


def _dataset(fit: Fit, group: str) -> xr.Dataset:
    start = fit._path(f"{group}/")
    paths = {path.removeprefix(start): path for path in fit.keys() if path.startswith(start)}
    return xr.Dataset(
        {
            _RENAMED.get(name, name): _data_array(fit._ask("array", path=path))
            for name, path in paths.items()
        }
    )


def _sample_stats(posterior: xr.Dataset, traces: xr.Dataset) -> xr.Dataset:
    """What is known at the posterior's own draws."""
    places = {"chain": posterior["chain"], "draw": posterior["draw"]}
    are_dated_alike = "iteration" not in posterior and "iteration" not in traces
    if are_dated_alike and all(np.isin(places[axis], traces[axis]).all() for axis in places):
        return traces.sel(places)
    if "coefficient" in posterior:
        return xr.Dataset({"edges": (posterior["coefficient"] != 0).sum(["node", "node_2"])})
    entries = (posterior["precision"] != 0).sum(["node", "node_2"])
    return xr.Dataset({"edges": (entries - posterior.sizes["node"]) // 2})


def to_arviz(fit: Fit, data: Any, log_likelihood: bool) -> Any:
    if "posterior/precision" not in fit:
        raise InputError("the result has no stored draws", "no-draws")
    posterior, traces = _dataset(fit, "posterior"), _dataset(fit, "sample_stats")
    stats = _sample_stats(posterior, traces)
    for name in ("iteration", "weight"):
        if name in posterior:
            stats[name], posterior = posterior[name], posterior.drop_vars(name)
    if "posterior/weight" in fit:
        message = "birth-death's draws must be weighted by sample_stats.weight, which ArviZ ignores"
        warn(Finding("warning", "weighted-draws", message))
    groups = {"posterior": posterior, "sample_stats": stats, "traces": traces}

    if log_likelihood:
        table = Table() if data is None else table_of(data, bool(fit.settings.get("transpose")))
        pointwise = call("pointwise", fit._view, table, fit._image) or {}
        places = {axis: posterior[axis] for axis in ("chain", "draw")}
        arrays = {name: _data_array(pointwise[name]).assign_coords(places) for name in pointwise}
        if "mean" in arrays:
            posterior["mean"] = arrays["mean"]
        if "log_likelihood" in arrays:
            groups["log_likelihood"] = xr.Dataset({"y": arrays["log_likelihood"]})

    posterior.attrs["inference_library"] = "blockggm"
    if arviz.__version__.startswith("0."):
        return arviz.InferenceData(**groups)
    return getattr(xr, "DataTree").from_dict(groups)
