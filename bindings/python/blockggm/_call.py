"""The way into the compiled code."""

import inspect
import numbers
import os
import sys
import textwrap
from collections.abc import Callable, Iterable, Mapping, Set
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from tqdm import tqdm

from . import _core
from ._findings import Finding, InputTypeError, error_of, warn
from ._labels import names_of, text_of
from ._table import Table, in_pandas

_Function = TypeVar("_Function", bound=Callable[..., Any])


def _table_argument(table: pd.DataFrame, name: str) -> Any:
    """A table of groups, or a matrix whose index or first column may label its rows."""
    columns = {text_of(key).lower(): column for key, column in table.items()}
    if "group" in columns and "variable" in columns:
        return _argument({key: list(columns[key]) for key in ("variable", "group")}, name)
    if table.shape[1] == len(table) + 1 and table.dtypes.iloc[0].kind not in "biuf":
        table = table.set_index(table.columns[0])
    if any(dtype.kind not in "biuf" for dtype in table.dtypes):
        raise InputTypeError(
            f"`{name}`: a DataFrame must hold numbers, or the columns 'variable' and 'group'",
            "bad-type",
        )
    cells = table.to_numpy(np.float64, na_value=np.nan)
    return cells, names_of(table.index), names_of(table.columns)


def _argument(value: Any, name: str) -> Any:
    """`value` in one of the forms of _core.pyi."""
    if value is None or value is pd.NA:
        return None
    if isinstance(value, (str, bytes)):
        return value
    if isinstance(value, (bool, np.bool_)):
        return bool(value)
    if isinstance(value, numbers.Integral) and abs(int(value)) > 2**53:
        return str(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.fsencode(value)
    value = in_pandas(value)
    if isinstance(value, pd.DataFrame):
        return _table_argument(value, name)
    if isinstance(value, np.ndarray):
        if value.ndim == 2 and value.dtype.kind in "biuf" and name != "group_intervals":
            return value, [], []
        return _argument(value.tolist(), name)
    if isinstance(value, Mapping):
        return [_argument(item, name) for item in value.values()], [text_of(key) for key in value]
    if isinstance(value, Iterable):
        items = sorted(value, key=str) if isinstance(value, Set) else value
        names = names_of(value.index) if isinstance(value, pd.Series) else []
        return [_argument(item, name) for item in items], names
    raise InputTypeError(f"`{name}` cannot be of the type {type(value).__name__}", "bad-type")


class _Listener:
    """Hears from the compiled code while it runs."""

    def __init__(self) -> None:
        self._bar: Any = None

    def warn(self, finding: Mapping[str, Any]) -> None:
        warn(Finding(**finding))

    def show_progress(self, done: int, total: int) -> None:
        if sys.stderr is None:
            return
        if self._bar is None:
            self._bar = tqdm(
                desc="blockggm",
                total=total,
                initial=done,
                leave=False,
                unit_scale=True,
                mininterval=0.1 if sys.stderr.isatty() else 2,
                miniters=0,
            )
        self._bar.total = total
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def call(
    command: str, options: Mapping[str, Any], table: Table = Table(), image: bytes = b""
) -> Any:
    """The answer of a command of bindings/common/commands.hpp."""
    arguments = [_argument(value, name) for name, value in options.items()], list(options)
    listener = _Listener()
    try:
        outcome = _core.run(command, arguments, table, image, listener)
    finally:
        listener.close()
    if "error" in outcome:
        raise error_of(Finding(**outcome["error"]))
    return outcome["answer"]


def with_options(command: str) -> Callable[[_Function], _Function]:
    """Ends a function's docstring with the options of `command`."""

    def document(function: _Function) -> _Function:
        lines = [inspect.cleandoc(function.__doc__ or ""), ""]
        lines += ["Other Parameters", "----------------"]
        for name, text in call("options", {"command": command}).items():
            lines += [name, textwrap.indent(textwrap.fill(text, 88), "    ")]
        function.__doc__ = "\n".join(lines)
        return function

    return document
