"""What the checks on data, options and chains find, as warnings and errors."""

import inspect
import os
import warnings
from collections.abc import Sequence
from typing import NamedTuple


class Finding(NamedTuple):
    """Something to know of a fit's data or options.

    `level` is "note", "warning", or "doubt" if the answer may be wrong because of it. `code` names
    the kind of finding, and `variables` are those that it concerns.
    """

    level: str
    code: str
    message: str
    variables: Sequence[str] = ()


class _Coded(Exception):
    def __init__(self, message: str, code: str = "", variables: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.code = code
        self.variables = list(variables)


class InputError(_Coded, ValueError):
    """Data or options that must be changed. It has the `code` and `variables` of its finding."""


class InputTypeError(InputError, TypeError):
    """An argument that is unknown, or of the wrong type."""


class FileError(InputError, OSError):
    """A file that cannot be written."""


class BlockggmWarning(_Coded, UserWarning):
    """A finding that may matter to the answer. It has the finding's `code` and `variables`."""


class ConvergenceWarning(BlockggmWarning):
    """The chains have not converged, so the probabilities cannot be relied on."""


def error_of(finding: Finding) -> InputError:
    kinds = {"bad-type": InputTypeError, "not-numeric": InputTypeError, "bad-file": FileError}
    return kinds.get(finding.code, InputError)(finding.message, finding.code, finding.variables)


def warn(finding: Finding) -> None:
    """Warns at the user's line, which is the first outside this package."""
    folder = os.path.dirname(__file__) + os.sep
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(folder):
        frame, level = frame.f_back, level + 1
    kind = ConvergenceWarning if finding.code == "not-converged" else BlockggmWarning
    warnings.warn(kind(finding.message, finding.code, finding.variables), stacklevel=level)
