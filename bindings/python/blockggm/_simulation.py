"""Simulated data, and the G-Wishart distribution."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ._call import call, with_options
from ._labels import Labels
from ._table import table_of


class Simulation(NamedTuple):
    """A data set and the truth behind it. `signal` is the curves without their noise, if any."""

    data: pd.DataFrame
    groups: list[str]
    graph: pd.DataFrame
    precision: pd.DataFrame
    signal: pd.DataFrame | None


class SeriesSimulation(Simulation):
    """With the precision matrix of the subjects' means, and the lags' coefficients, if any."""

    between: pd.DataFrame | None = None
    temporal: pd.DataFrame | None = None


@with_options("simulate")
def simulate(*, seed: int = 1, **options: Any) -> Simulation:
    """Makes a data set with a known block graph, as the program's ``simulate`` does.

    ``theta`` is a probability, or the two ends of a range to draw it from. Any of the ``curve_``
    options makes curves. With ``subjects`` or ``arrows`` the data begin with the columns
    ``subject``, ``day`` and ``time``, and the result also has ``between`` and ``temporal``.
    """
    made = call("simulate", {"seed": seed, **options})
    groups = made.pop("groups")
    tables = {name: array and Labels().wrap(array) for name, array in made.items()}
    for table in (tables["data"], tables["signal"]):
        if table is not None:
            table.index = pd.RangeIndex(len(table))
    if "subject" not in tables["data"]:
        return Simulation(groups=groups, **tables)
    between, temporal = tables.pop("between", None), tables.pop("temporal", None)
    series = SeriesSimulation(groups=groups, **tables)
    series.between, series.temporal = between, temporal
    return series


@with_options("gwishart")
def gwishart(
    graph: pd.DataFrame | ArrayLike, draws: int = 1, *, seed: int = 1, **options: Any
) -> NDArray[np.float64]:
    """Draws independent precision matrices from a G-Wishart distribution.

    Parameters
    ----------
    graph : DataFrame or array
        A p by p adjacency matrix of zeros and ones.

    Returns
    -------
    ndarray of shape (draws, p, p)
    """
    return call("gwishart", {"draws": draws, "seed": seed, **options}, table_of(graph))["values"]


@with_options("log_constant")
def gwishart_log_constant(
    graph: pd.DataFrame | ArrayLike, *, seed: int = 1, **options: Any
) -> tuple[float, float]:
    """The log normalising constant of a G-Wishart distribution, and its standard error.

    It is exact for a decomposable `graph`, and otherwise a Monte Carlo estimate.
    """
    constant = call("log_constant", {"seed": seed, **options}, table_of(graph))
    return constant["value"], constant["standard_error"]
