"""The user's labels, which the compiled code knows only as text."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd


def text_of(label: Any) -> str:
    if isinstance(label, (float, np.floating)) and float(label).is_integer():
        return str(int(label))
    return str(label)


def names_of(index: pd.Index) -> list[str]:
    """The labels as text, or none if they only count from 0."""
    is_count = isinstance(index, pd.RangeIndex) and index.start == 0 and index.step == 1
    return [] if is_count else [text_of(label) for label in index]


def originals(labels: Iterable[Any]) -> dict[str, Hashable]:
    """The labels that are not text, by their text."""
    return {
        text_of(label): label
        for label in labels
        if isinstance(label, Hashable) and not isinstance(label, str)
    }


def numbered(size: int) -> dict[str, Hashable]:
    """Positions from 0, by the numbers from 1 that the compiled code gives to unnamed curves."""
    return {str(position + 1): position for position in range(size)}


def group_labels(groups: Any) -> dict[str, Hashable]:
    if isinstance(groups, pd.DataFrame):
        return originals(groups.get("group", ()))
    if isinstance(groups, Mapping):
        has_members = any(pd.api.types.is_list_like(item) for item in groups.values())
        return originals(groups.keys() if has_members else groups.values())
    return originals(groups) if pd.api.types.is_list_like(groups) else {}


@dataclass
class Labels:
    """Puts labels that are not text back on a result's axes."""

    by_axis: dict[str, dict[str, Hashable]] = field(default_factory=dict)

    def restore(self, axis: str, marks: Any) -> Any:
        known = self.by_axis.get(axis.removesuffix("_2"))
        return [known.get(mark, mark) for mark in marks] if known else marks

    def wrap(self, array: Mapping[str, Any]) -> Any:
        """An array of one or two axes as a Series or DataFrame, and any other as it is."""
        axes = dict(array["axes"])
        if len(axes) not in (1, 2):
            return array["values"]
        is_square = list(axes)[-1].endswith("_2")
        indexes = [
            pd.Index(
                self.restore(name, marks), name=None if is_square else name, tupleize_cols=False
            )
            for name, marks in axes.items()
        ]
        return (pd.Series if len(axes) == 1 else pd.DataFrame)(array["values"], *indexes)
