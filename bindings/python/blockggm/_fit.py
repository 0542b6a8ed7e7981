"""The result of one fit."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from ._answer import Answer
from ._call import call
from ._findings import Finding
from ._labels import Labels

if TYPE_CHECKING:
    import networkx
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Fit(Answer):
    """The posterior of a graph, as `fit`, `smooth` and `load` give it.

    Every array of the file's ``/summary`` is an attribute with the user's labels. The main ones
    are below; models add others, such as ``correlation`` or ``curve_mean``.

    Attributes
    ----------
    converged : bool
        Whether the chains passed their diagnostics. If not, do not rely on the probabilities.
    verdict : str
        The evidence for that, and what to do next.
    doubts : list of Finding
        What in the data puts the answer in doubt, however well the chains ran.
    findings : list of Finding
        All the notes, warnings and doubts, each with its code.
    networks : dict of Fit
        "between" with ``subject``, and "temporal" with ``lags``. The latter is ``directed``: it has
        its matrices as [from, to], and ``coefficient`` in place of ``partial_correlation``.
    groups : Series
        Each variable's group. With ``learn_groups`` it is the estimate, and ``coclustering`` has
        the probability that two variables share a group.
    block_probability, block_graph : DataFrame
        For each pair of groups: the probability that they are linked, and 1 if that is selected.
    block_correlation, block_information : DataFrame
        How strongly they are linked, with 95% intervals in ``_lower`` and ``_upper``.
        ``block_exceedance`` is the probability that the correlation is above 0.2.
    edge_probability, graph : DataFrame
        The same for each pair of variables.
    precision_mean, partial_correlation : DataFrame
        Posterior means. The precision matrix is in the data's own units.
    """

    converged: bool
    verdict: str
    directed: bool
    block_probability: pd.DataFrame
    block_mcse: pd.DataFrame
    block_graph: pd.DataFrame
    edge_probability: pd.DataFrame
    graph: pd.DataFrame
    precision_mean: pd.DataFrame
    partial_correlation: pd.DataFrame
    trace_diagnostics: pd.DataFrame

    def __init__(
        self,
        image: bytes,
        view: Mapping[str, Any],
        facts: Mapping[str, Any],
        labels: Labels,
        data: Any = None,
    ) -> None:
        super().__init__(image, view, facts, labels)
        self._data = data
        self.doubts: list[Finding] = [Finding(**doubt) for doubt in facts["doubts"]]
        self.groups: pd.Series = pd.Series(
            labels.restore("group", vars(self)["variable_group"]), self.graph.index, name="group"
        )
        self.variable_group: pd.Series = self.groups
        self.networks: dict[str, Fit] = {
            name: self._viewed(network=name) for name in facts["networks"]
        }

    def __getattr__(self, name: str) -> Any:
        """A listing that has no method of its own."""
        if name not in vars(self).get("_facts", {}).get("listings", ()):
            raise AttributeError(f"this fit has no {name!r}")
        return partial(self._table, name, "variable")

    def _viewed(self, **changes: Any) -> Fit:
        view = {**self._view, **changes}
        facts = call("describe", view, image=self._image)
        return Fit(self._image, view, facts, self._labels, self._data)

    def _path(self, own: str) -> str:
        """Where the file has this network's draws or traces."""
        network = self._view.get("network")
        return f"networks/{network}/{own}" if network else own

    def select(
        self, *, bfdr: float | None = None, median: bool = False, least_link: float | None = None
    ) -> Fit:
        """The same fit with its graph selected anew. `save` still writes the run's own selection.

        Parameters
        ----------
        bfdr : float
            Select the largest graph whose Bayesian false discovery rate is at most this.
        median : bool
            Or select the blocks whose probability is above one half.
        least_link : float
            Make ``block_exceedance`` the probability that a link's correlation is above this.
        """
        return self._viewed(bfdr=bfdr, median=median, least_link=least_link)

    def nodes(self) -> pd.DataFrame:
        """Each variable's centralities with their 95% intervals, as ``summary --nodes`` has."""
        return self._table("nodes", "variable")

    def effects(self) -> pd.DataFrame:
        """Each covariate's effect on each variable, as ``summary --effects`` has."""
        return self._table("effects", "variable")

    @property
    def _weight_name(self) -> str:
        return "coefficient" if self.directed else "partial_correlation"

    def covariance(self) -> pd.DataFrame:
        """The posterior mean of the inverse of the precision matrix, over the stored draws.

        That leaves out any hidden factors, which `covariance_mean` includes.
        """
        return self._labels.wrap(self._ask("covariance"))

    def plot(
        self,
        kind: Literal["links", "blocks", "edges", "network", "traces", "curves"] | None = None,
        ax: Axes | None = None,
    ) -> Figure:
        """Draws one of the fit's figures with Matplotlib.

        Parameters
        ----------
        kind : str
            "links" is a heat map of the groups' correlations, and the default under sparse blocks.
            "blocks", the default otherwise, and "edges" are heat maps of probabilities. "network"
            is the selected graph, "traces" shows the chains, and "curves" the mean curve of
            `smooth` with its band.
        ax : matplotlib.axes.Axes, optional
            Where to draw. The traces always take a figure of their own.
        """
        from ._plots import plot

        return plot(self, kind, ax)

    def to_networkx(self, level: Literal["variables", "groups"] = "variables") -> networkx.Graph:
        """The selected graph, with every variable as a node that has its ``group``.

        Edges have ``probability``, ``partial_correlation``, and its magnitude as ``weight``. With
        ``level="groups"`` the nodes are the groups, and the edges are the selected blocks.
        """
        from ._networkx import to_networkx

        return to_networkx(self, level)

    def to_arviz(self, data: Any = None, *, log_likelihood: bool = True) -> Any:
        """The draws as a DataTree for ArviZ 1, or as InferenceData for earlier versions.

        The axes of the variables are called ``node`` and ``node_2``. The groups ``posterior``,
        ``sample_stats`` and ``log_likelihood`` have the same draws, and ``traces`` has its own.

        Parameters
        ----------
        data : DataFrame or array, optional
            The table that was fitted. Only a loaded fit needs it, and only for ``az.loo``.
        log_likelihood : bool
            Whether to compute each row's log likelihood at each draw, which takes 8 bytes a value.
            The copula, log-ratios, covariates and a matrix of sums give no such values.
        """
        from ._arviz import to_arviz

        return to_arviz(self, self._data if data is None else data, log_likelihood)
