"""What fits, comparisons and assessments share."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from ._findings import Finding
from ._labels import Labels
from ._result import Result


class Answer(Result):
    """A result with findings. Every array of its file's ``/summary`` is an attribute."""

    def __init__(
        self, image: bytes, view: Mapping[str, Any], facts: Mapping[str, Any], labels: Labels
    ) -> None:
        others = dict(facts)
        vars(self).update({name: labels.wrap(one) for name, one in others.pop("arrays").items()})
        super().__init__(image, view, others, labels)
        shown = ("converged", "verdict", "directed", "best", "best_command")
        vars(self).update({name: facts[name] for name in shown if name in facts})
        self.findings: list[Finding] = [Finding(**finding) for finding in facts["findings"]]

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            """The arrays."""

    def _table(self, what: str, ends: str) -> pd.DataFrame:
        """A listing whose columns `from` and `to` lie along the axis `ends`."""
        columns = self._ask("listing", what=what)
        axes = {"from": ends, "to": ends, "variable": "variable"}
        for name in columns:
            axis = "group" if name.endswith("group") else axes.get(name, "")
            columns[name] = self._labels.restore(axis, columns[name])
        return pd.DataFrame(columns)

    def edges(self) -> pd.DataFrame:
        """A row for each pair of variables, as ``summary --edges`` has."""
        return self._table("edges", "variable")

    def blocks(self) -> pd.DataFrame:
        """A row for each block, as ``summary --blocks`` has."""
        return self._table("blocks", "group")
