"""Two populations."""

import os

import pandas as pd

from ._answer import Answer
from ._call import call
from ._findings import Finding, InputTypeError, warn
from ._fit import Fit


class Comparison(Answer):
    """Where two populations differ, as `compare` gives it. Differences are b less a.

    Attributes
    ----------
    partial_correlation_difference : DataFrame
        Its posterior mean. With ``_lower`` and ``_upper`` after the name, its 95% interval.
    strength_difference : Series
        The same for the sum of each variable's absolute partial correlations.
    edge_only_a, edge_only_b, block_only_a, block_only_b : DataFrame
        The probability of being in that graph and not in the other. Chance and the sizes of the
        samples also cause that, so it is no evidence of a difference.
    edge_differs, block_differs, strength_differs
        1 for what differs, with false discoveries controlled.
    converged : bool
        Whether both fits have.
    findings : list of Finding
        What weakens the comparison, such as a doubt about either fit.
    """

    converged: bool

    def nodes(self) -> pd.DataFrame:
        """A row for each variable's strength, as ``summary --nodes`` has."""
        return self._table("nodes", "variable")


def compare(
    a: Fit,
    b: Fit,
    *,
    fdr: float = 0.05,
    output: str | os.PathLike[str] | None = None,
    force: bool = False,
) -> Comparison:
    """Finds where the graphs of two populations differ.

    Parameters
    ----------
    a, b : Fit
        Fits of independent samples, with the same variables in any order, the same groups and the
        same model.
    fdr : float
        The false discovery rate among the differences that are marked.
    output : str or path, optional
        Also save the result as this HDF5 file. With `force`, replace one that exists.

    Raises
    ------
    InputError
        If the fits do not match. It names what differs.

    Warns
    -----
    ConvergenceWarning, BlockggmWarning
        If either fit has not converged, or is in doubt.
    """
    if not isinstance(a, Fit) or not isinstance(b, Fit):
        raise InputTypeError("`a` and `b` must be fits, from fit(), smooth() or load()", "bad-type")
    options = {"first_bytes": len(a._image), "fdr": fdr, "output": output, "force": force}
    image = call("compare", options, image=a._image + b._image)
    facts = call("describe", {}, image=image)
    for finding in facts["warnings"]:
        warn(Finding(**finding))
    return Comparison(image, {}, facts, a._labels)
