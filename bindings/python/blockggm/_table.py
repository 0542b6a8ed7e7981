"""A user's table, of data or of covariates, as columns that the compiled code can read."""

import os
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ._findings import InputError, InputTypeError
from ._labels import names_of, text_of

_READ_IN_PLACE = [np.dtype(name) for name in ("float64", "float32", "int64", "int32", "uint8")]
_ROW_NAMES_SHOWN = 5000  # Enough to tell whether the rows are variables.
TEXT, MIXED = "text", "values that are not all numbers"
# By the names that pandas gives to the kinds of cells.
_WORDS = {
    "string": TEXT,
    "bytes": TEXT,
    "complex": "complex numbers",
    "date": "dates",
    "datetime": "dates",
    "period": "dates",
    "time": "times of day",
    "timedelta": "durations",
}


class Table(NamedTuple):
    rows: int = 0
    # Each is in a form that _variable() gives.
    columns: Sequence[Any] = ()
    column_names: Sequence[str] = ()
    row_names: Sequence[str] = ()
    row_heading: str = ""


class Frame(NamedTuple):
    """Any table, and which of its axes have labels that the user chose."""

    cells: pd.DataFrame
    has_names: bool
    has_index: bool


def _is_indexed(column: Any) -> bool:
    return isinstance(column, (pd.Series, Mapping))


def in_pandas(value: Any) -> Any:
    """A table or column of another library in the types of pandas, and anything else as it is."""
    if not hasattr(value, "to_pandas"):
        return value
    if not type(value).__module__.startswith("polars."):
        return value.to_pandas()
    # Here to_pandas() would need pyarrow.
    if hasattr(value, "columns"):
        return pd.DataFrame({column.name: in_pandas(column) for column in value}, copy=False)
    kind = type(value.dtype).__name__
    if kind in ("Enum", "Categorical"):
        levels = value.dtype.categories.to_list() if kind == "Enum" else None
        cells = pd.Categorical(value.to_list(), levels, ordered=kind == "Enum")
    else:
        cells = value.to_list() if value.dtype.is_nested() else value.to_numpy()
    return pd.Series(cells, name=value.name, copy=False)


def frame_of(table: Any, name: str = "data", index: pd.Index | None = None) -> Frame:
    """Reads a frame of pandas, polars or pyarrow, a mapping of columns, or an array.

    The columns of a mapping are aligned by their labels. Those that have none stand beside `index`.
    """
    if isinstance(table, (str, bytes, os.PathLike)):
        raise InputTypeError(
            f"`{name}` must be the table itself; read a file first, as with pandas.read_csv",
            "bad-type",
        )
    if hasattr(table, "toarray") and not isinstance(table, pd.DataFrame):
        raise InputTypeError(f"`{name}` is sparse; make it dense with toarray()", "bad-type")
    try:
        if isinstance(table, Mapping):
            has_index = any(map(_is_indexed, table.values()))
            beside = index if has_index else None
            columns = {
                key: column if _is_indexed(column) else _placed(column, beside)
                for key, column in table.items()
            }
            return Frame(pd.DataFrame(columns), True, has_index)
        own = table if isinstance(table, pd.DataFrame) else in_pandas(table)
        if isinstance(own, pd.DataFrame):
            return Frame(own, True, own is table or bool(names_of(own.index)))
        array = own if np.ma.isMaskedArray(own) else np.asarray(own)
        if array.ndim == (1 if array.dtype.names else 2):
            names = getattr(own, "columns", array.dtype.names)
            return Frame(pd.DataFrame(array, columns=names, copy=False), names is not None, False)
    except ValueError as error:
        code = "bad-covariate" if name == "covariates" else "bad-input"
        raise InputError(f"`{name}` is not a table: {error}", code) from None
    shown = f"an array of shape {array.shape}" if array.ndim else type(table).__name__
    raise InputTypeError(
        f"`{name}` must be a DataFrame or an array with two axes, not {shown}", "bad-type"
    )


def _placed(column: Any, index: pd.Index | None) -> Any:
    cells = in_pandas(column)
    cells = cells.array if isinstance(cells, pd.Series) else cells
    return cells if index is None else pd.Series(cells, index)


def numbers_of(column: pd.Series) -> Any:
    """The cells as an array with NaN for gaps, or else a few words on what they are."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        # Two categories are in order either way round.
        if not column.cat.ordered and len(column.cat.categories) > 2:
            return "categories that have no order"
        codes = column.cat.codes.to_numpy()
        return np.where(codes < 0, np.nan, codes + 1.0)
    if not isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return column.to_numpy(dtype=np.float64, na_value=np.nan)
    values = column.to_numpy()
    if values.dtype.kind == "b":
        return values.view(np.uint8)
    if values.dtype.kind in "iuf":
        return values if values.dtype in _READ_IN_PLACE else values.astype(np.float64)
    gaps = pd.isna(values)
    kind = pd.api.types.infer_dtype(values[~gaps])
    if kind in ("floating", "integer", "mixed-integer-float", "decimal", "boolean", "empty"):
        return np.where(gaps, np.nan, values.astype(object)).astype(np.float64)
    return _WORDS.get(kind.removesuffix("64"), MIXED)


def _variable(column: pd.Series, value_labels: Mapping[Any, Any]) -> Any:
    """Its numbers; or else words on what it holds, if possible with its cells as coded labels."""
    numbers = numbers_of(column)
    holds = numbers if isinstance(numbers, str) else ""
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes, labels = column.cat.codes.to_numpy(), column.cat.categories
    elif holds and holds != MIXED:
        codes, labels = pd.factorize(column)
    else:
        known = {
            float(code): _encodable(label)
            for code, label in value_labels.items()
            if isinstance(code, Real) and np.isfinite(float(code))
        }
        return ("", numbers, known) if known and not holds else numbers
    return holds, np.where(codes < 0, np.nan, codes + 1.0), [_encodable(label) for label in labels]


def _encodable(label: Any) -> bytes:
    return text_of(label).encode(errors="replace")


def table_of(data: Any, with_row_names: bool = False) -> Table:
    cells, has_names, _ = frame_of(data)
    labels = cells.attrs.get("variable_value_labels", {})  # As pandas.read_spss leaves them.
    return Table(
        len(cells),
        [_variable(column, labels.get(name, {})) for name, column in cells.items()],
        [text_of(label) for label in cells.columns] if has_names else [],
        names_of(cells.index if with_row_names else cells.index[:_ROW_NAMES_SHOWN]),
        "" if cells.index.name is None else text_of(cells.index.name),
    )
