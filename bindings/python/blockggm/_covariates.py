"""The user's covariates, in the form that the compiled code reads."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._call import call
from ._findings import InputError, InputTypeError
from ._labels import names_of, text_of
from ._table import MIXED, TEXT, frame_of, numbers_of


def _cells(column: pd.Series) -> list[Any]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return [None if pd.isna(cell) else text_of(cell) for cell in column.astype(object)]
    numbers = numbers_of(column)
    if not isinstance(numbers, str):
        return list(numbers)
    if numbers in (TEXT, MIXED):
        return list(column.astype(object).where(column.notna(), None))
    raise InputTypeError(
        f"the covariate {column.name!r} must hold numbers or text, not {numbers}", "bad-type"
    )


def _columns(table: pd.DataFrame) -> dict[str, list[Any]]:
    if not table.columns.is_unique:
        raise InputError("the covariates need distinct names", "bad-covariate")
    return {text_of(name): _cells(column) for name, column in table.items()}


def _as_table(covariates: Any) -> Any:
    """None if they are the names of columns."""
    if isinstance(covariates, np.ndarray):
        if covariates.dtype.kind not in "biufV":
            return None
        is_column = covariates.ndim == 1 and not covariates.dtype.names
        return covariates[:, None] if is_column else covariates
    if isinstance(covariates, (pd.DataFrame, Mapping)) or hasattr(type(covariates), "columns"):
        return covariates
    if isinstance(covariates, pd.Series) or hasattr(covariates, "to_pandas"):
        return {getattr(covariates, "name", None) or 0: covariates}
    return None


def covariates_of(covariates: Any, data: Any, is_transposed: bool) -> dict[str, Any]:
    frame, table = frame_of(data), _as_table(covariates)
    if table is not None:
        labels = frame.cells.axes[is_transposed]
        has_labels = frame.has_names if is_transposed else frame.has_index
        own = frame_of(table, "covariates", labels if has_labels else None)
        given, index = {"columns": _columns(own.cells)}, own.cells.index
        is_named = own.has_index and (names_of(index) or not is_transposed)
        if not is_named or (has_labels and labels.equals(index)):
            return given
        rows, data_rows = ([text_of(label) for label in axis] for axis in (index, labels))
        return {**given, "rows": rows, "data_rows": data_rows if has_labels else None}
    names = list(covariates) if pd.api.types.is_list_like(covariates) else [covariates]
    if not frame.has_names or is_transposed:
        raise InputTypeError(
            "`covariates` can name columns only of a DataFrame whose rows are the observations; "
            "give them as a table",
            "bad-type",
        )
    texts = {"covariates": map(text_of, names), "names": map(text_of, frame.cells.columns)}
    return {"columns": _columns(frame.cells.iloc[:, call("columns", texts) - 1]), "in_data": True}
