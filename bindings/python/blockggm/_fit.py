"""The result of one fit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from ._call import call
from ._findings import Finding
from ._labels import Labels
from ._result import Result

if TYPE_CHECKING:
    import networkx
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Fit(Result):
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
        All the notes, warnings and doubts. A loaded fit has none.
    groups : Series
        Each variable's group. With ``learn_groups`` it is the estimate, and ``coclustering`` has
        the probability that two variables share a group.
    block_probability, block_graph : DataFrame
        For each pair of groups: the probability that they are linked, and 1 if that is selected.
    edge_probability, graph : DataFrame
        The same for each pair of variables.
    precision_mean, partial_correlation : DataFrame
        Posterior means. The precision matrix is in the data's own units.
    """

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
        findings: Sequence[Finding] = (),
        data: Any = None,
    ) -> None:
        others = dict(facts)
        arrays = {name: labels.wrap(array) for name, array in others.pop("arrays").items()}
        super().__init__(image, view, others, labels)
        self._data = data
        self.converged: bool = facts["converged"]
        self.verdict: str = facts["verdict"]
        self.doubts: list[Finding] = [Finding(**doubt) for doubt in facts["doubts"]]
        self.findings: list[Finding] = list(findings)
        self.groups: pd.Series = pd.Series(
            labels.restore("group", arrays["variable_group"]), arrays["graph"].index, name="group"
        )
        vars(self).update(arrays, variable_group=self.groups)

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            """The model's own arrays."""

    def __repr__(self) -> str:
        notes = [
            fill(" ".join([f"{level.title()}:", *text.split()]), 100, subsequent_indent="  ")
            for level, _, text, _ in self.findings
            if level != "doubt"
        ]
        return "\n".join([*notes, super().__repr__()])

    def select(self, *, bfdr: float | None = None, median: bool = False) -> Fit:
        """The same fit with its graph selected anew. `save` still writes the run's own selection.

        Parameters
        ----------
        bfdr : float
            Select the largest graph whose Bayesian false discovery rate is at most this.
        median : bool
            Or select the blocks whose probability is above one half.
        """
        view = {**self._view, "bfdr": bfdr, "median": median}
        facts = call("describe", view, image=self._image)
        return Fit(self._image, view, facts, self._labels, self.findings, self._data)

    def _listing(self, what: str, axes: Mapping[str, str]) -> pd.DataFrame:
        columns = self._ask("listing", what=what)
        for name, axis in axes.items():
            columns[name] = self._labels.restore(axis, columns[name])
        return pd.DataFrame(columns)

    def edges(self) -> pd.DataFrame:
        """A row for each pair of variables, most probable first, as ``summary --edges`` has."""
        ends = {"from": "variable", "to": "variable", "from_group": "group", "to_group": "group"}
        return self._listing("edges", ends)

    def blocks(self) -> pd.DataFrame:
        """A row for each block, most probable first, as ``summary --blocks`` has."""
        return self._listing("blocks", {"from": "group", "to": "group"})

    def nodes(self) -> pd.DataFrame:
        """Each variable's centralities with their 95% intervals, as ``summary --nodes`` has."""
        return self._listing("nodes", {"variable": "variable", "group": "group"})

    def effects(self) -> pd.DataFrame:
        """Each covariate's effect on each variable, as ``summary --effects`` has."""
        return self._listing("effects", {"variable": "variable"})

    def covariance(self) -> pd.DataFrame:
        """The posterior mean of the inverse of the precision matrix, over the stored draws."""
        return self._labels.wrap(self._ask("covariance"))

    def plot(
        self,
        kind: Literal["blocks", "edges", "network", "traces", "curves"] = "blocks",
        ax: Axes | None = None,
    ) -> Figure:
        """Draws one of the fit's figures with Matplotlib.

        Parameters
        ----------
        kind : str
            "blocks" and "edges" are heat maps of probabilities. "network" is the selected graph,
            "traces" shows the chains, and "curves" the mean curve of `smooth` with its band.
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
