"""A user's table as columns that the compiled code reads where they lie."""

import os
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ._findings import InputError, InputTypeError
from ._labels import names_of, text_of

_READ_IN_PLACE = [np.dtype(name) for name in ("float64", "float32", "int64", "int32", "uint8")]


class Table(NamedTuple):
    rows: int = 0
    # A column that is not numeric is a few words on what it holds.
    columns: Sequence[Any] = ()
    column_names: Sequence[str] = ()
    row_names: Sequence[str] = ()


def _from_objects(values: Any) -> Any:
    kind = pd.api.types.infer_dtype(values, skipna=True)
    if kind in ("string", "bytes"):
        return "text"
    if kind in ("floating", "integer", "mixed-integer-float", "decimal", "boolean", "empty"):
        return np.where(pd.isna(values), np.nan, values).astype(np.float64)
    return "values that are not all numbers"


def _from_array(values: Any) -> Any:
    if np.ma.isMaskedArray(values) and values.dtype.kind in "biuf":
        return values.astype(np.float64).filled(np.nan)
    if values.dtype.kind == "b":
        return values.view(np.uint8)
    if values.dtype.kind in "iuf":
        return values if values.dtype in _READ_IN_PLACE else values.astype(np.float64)
    if values.dtype.kind == "O":
        return _from_objects(values)
    words = {"c": "complex numbers", "M": "dates", "m": "durations", "V": "records"}
    return words.get(values.dtype.kind, "text")


def _from_series(column: pd.Series) -> Any:
    if isinstance(column.dtype, pd.CategoricalDtype):
        # Two categories are in order either way round.
        if not column.cat.ordered and len(column.cat.categories) > 2:
            return "categories that have no order"
        codes = column.cat.codes.to_numpy()
        return np.where(codes < 0, np.nan, codes + 1.0)
    if not isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return column.to_numpy(dtype=np.float64, na_value=np.nan)
    return _from_array(column.to_numpy())


def table_of(data: Any, with_row_names: bool = False) -> Table:
    if isinstance(data, pd.DataFrame):
        columns = [_from_series(column) for _, column in data.items()]
        names = [text_of(label) for label in data.columns]
        return Table(len(data), columns, names, names_of(data.index) if with_row_names else [])
    if isinstance(data, (str, bytes, os.PathLike)):
        raise InputTypeError(
            "`data` must be the table itself; read a file first, as with pandas.read_csv",
            "bad-type",
        )
    if hasattr(data, "toarray"):
        raise InputTypeError("`data` is sparse; make it dense with toarray()", "bad-type")
    try:
        array = data if np.ma.isMaskedArray(data) else np.asarray(data)
    except ValueError as error:
        raise InputError(f"`data` is not a table: {error}", "bad-input") from None
    if array.ndim != 2:
        shown = f"an array of shape {array.shape}" if array.ndim else type(data).__name__
        raise InputTypeError(
            f"`data` must be a DataFrame or an array with two axes, not {shown}", "bad-type"
        )
    names = [text_of(label) for label in getattr(data, "columns", ())]
    columns = [_from_array(array[:, j]) for j in range(array.shape[1])]
    return Table(len(array), columns, names if len(names) == len(columns) else [])
