"""What any result offers."""

import os
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ._call import call
from ._labels import Labels


class Text(str):
    """Text that a prompt or a notebook shows as it is, without quotes."""

    def __repr__(self) -> str:
        return self.rstrip("\n")


class Result:
    """A result as the program writes it: a fit, a study or G-Wishart draws.

    It holds the whole HDF5 file in memory, and can be pickled. ``result[path]`` is any array of
    that file, such as ``result["posterior/precision"]``, and `keys` lists them. An array is a
    Series if it has one axis, a DataFrame if it has two, and otherwise a NumPy array.

    Attributes
    ----------
    kind : str
        "fit", "study", "draws", "comparison", "assessment", or "empty" for a run in which no chain
        has left burn-in.
    settings : dict
        The options of the run.
    """

    def __init__(
        self, image: bytes, view: Mapping[str, Any], facts: Mapping[str, Any], labels: Labels
    ) -> None:
        self._image = image
        self._view = view
        self._facts = facts
        self._labels = labels
        self.kind: str = facts["kind"]
        self.settings: dict[str, Any] = facts["settings"]

    def _ask(self, command: str, **options: Any) -> Any:
        return call(command, {**self._view, **options}, image=self._image)

    def __repr__(self) -> str:
        return str(self._facts["brief"]).rstrip("\n")

    def __getitem__(self, path: str) -> Any:
        if path not in self:
            raise KeyError(f"the result has no array {path!r}; keys() lists those that it has")
        return self._labels.wrap(self._ask("array", path=path))

    def __contains__(self, path: object) -> bool:
        return path in self._facts["paths"]

    def keys(self) -> list[str]:
        """The paths of the file's arrays."""
        return list(self._facts["paths"])

    def summary(self) -> str:
        """The tables and the verdict that the program's ``summary`` prints."""
        return Text(self._ask("summary"))

    def scores(self) -> pd.DataFrame:
        """A row for each fit of a study, or each setting of an assessment, with its scores."""
        return pd.DataFrame(self._ask("listing", what="scores"))

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes the program's report, which is one HTML page, in place of any page at `path`."""
        self._ask("report", path=os.fsencode(path))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the HDF5 file, in place of any file at `path`."""
        self._ask("save", path=os.fsencode(path))
