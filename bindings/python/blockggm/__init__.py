"""Bayesian learning of Gaussian graphical models whose variables come in known groups.

>>> import blockggm
>>> made = blockggm.simulate(p=12, n=300)
>>> fit = blockggm.fit(made.data, groups=made.groups)
>>> fit.block_probability  # doctest: +SKIP
"""

from typing import TYPE_CHECKING, Any

from ._assessment import Assessment
from ._comparison import Comparison, compare
from ._core import version as __version__  # noqa: F401
from ._findings import BlockggmWarning, ConvergenceWarning, Finding, InputError
from ._fit import Fit
from ._fitting import assess, fit, load, smooth
from ._result import Result
from ._simulation import Simulation, gwishart, gwishart_log_constant, simulate

if TYPE_CHECKING:
    from ._estimator import BlockGraphicalModel as BlockGraphicalModel  # noqa: F401

__all__ = [
    "Assessment",
    "BlockggmWarning",
    "Comparison",
    "ConvergenceWarning",
    "Finding",
    "Fit",
    "InputError",
    "Result",
    "Simulation",
    "assess",
    "compare",
    "fit",
    "gwishart",
    "gwishart_log_constant",
    "load",
    "simulate",
    "smooth",
]


def __getattr__(name: str) -> Any:
    # scikit-learn is optional and slow to import.
    if name == "BlockGraphicalModel":
        from . import _estimator

        return _estimator.BlockGraphicalModel
    raise AttributeError(f"module 'blockggm' has no attribute {name!r}")


def __dir__() -> list[str]:
    import importlib.util

    has_estimator = importlib.util.find_spec("sklearn") is not None
    return [*globals(), *(["BlockGraphicalModel"] if has_estimator else [])]
