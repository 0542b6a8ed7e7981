"""The user's covariates, in the form that the compiled code reads."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._findings import InputError, InputTypeError
from ._labels import names_of, text_of


def _cells(column: pd.Series) -> list[Any]:
    is_categorical = isinstance(column.dtype, pd.CategoricalDtype)
    if not is_categorical and column.dtype.kind in "mMc":
        raise InputTypeError(
            f"the covariate {column.name!r} must hold numbers or text, not {column.dtype}",
            "bad-type",
        )
    return [
        None if pd.isna(cell) else text_of(cell) if is_categorical else cell
        for cell in column.astype(object)
    ]


def _columns(table: pd.DataFrame) -> dict[str, list[Any]]:
    if not table.columns.is_unique:
        raise InputError("the covariates need distinct names", "bad-covariate")
    return {text_of(name): _cells(column) for name, column in table.items()}


def covariates_of(covariates: Any, data: Any, is_transposed: bool) -> dict[str, Any]:
    is_frame = isinstance(data, pd.DataFrame)
    if isinstance(covariates, (pd.DataFrame, pd.Series, Mapping)) or (
        isinstance(covariates, np.ndarray) and covariates.dtype.kind in "biuf"
    ):
        try:
            table = pd.DataFrame(covariates)
        except ValueError as error:
            raise InputError(f"`covariates` is not a table: {error}", "bad-covariate") from None
        labels = (data.columns if is_transposed else data.index) if is_frame else table.index
        given = {"columns": _columns(table)}
        is_named = isinstance(covariates, (pd.DataFrame, pd.Series)) and (
            names_of(table.index) or not is_transposed
        )
        if not is_named or labels.equals(table.index):
            return given
        rows, data_rows = ([text_of(label) for label in axis] for axis in (table.index, labels))
        return {**given, "rows": rows, "data_rows": data_rows}
    names = list(covariates) if pd.api.types.is_list_like(covariates) else [covariates]
    if not is_frame or is_transposed:
        raise InputTypeError(
            "`covariates` can name columns only of a DataFrame whose rows are the observations; "
            "give them as a table",
            "bad-type",
        )
    for name in names:
        if not pd.api.types.is_hashable(name) or name not in data.columns:
            raise InputError(f"`covariates`: the table has no column {name!r}", "bad-covariate")
    return {"columns": _columns(data[names]), "in_data": True}
