"""Exact trade-offs in networks with several criteria.

Make a `Network`, ask `solve`, `front`, `routes` or `compromise`, and read the points of the `Result`.
`scenarios` compares what-ifs, and `flowfront.dask` spreads the work over a cluster.
"""

from . import _native
from ._ask import Interrupted, compromise, front, routes, routes_between, scenarios, solve
from ._baseline import Baseline, Breach
from ._comparison import Comparison
from ._difference import Difference
from ._errors import (
    Cut,
    Cycle,
    FlowfrontError,
    FlowfrontWarning,
    InfeasibleError,
    InputError,
    Place,
    UnboundedError,
    UnsupportedError,
    UsageError,
)
from ._export import export
from ._network import Network
from ._point import Design, Point
from ._prices import Price, Prices
from ._problem import Criterion, Problem
from ._progress import Progress
from ._result import Facet, Result, Verdict, load, load_all
from ._stats import Stats

__version__ = _native.VERSION

__all__ = [
    "Baseline",
    "Breach",
    "Comparison",
    "Criterion",
    "Cut",
    "Cycle",
    "Design",
    "Difference",
    "Facet",
    "FlowfrontError",
    "FlowfrontWarning",
    "InfeasibleError",
    "InputError",
    "Interrupted",
    "Network",
    "Place",
    "Point",
    "Price",
    "Prices",
    "Problem",
    "Progress",
    "Result",
    "Stats",
    "UnboundedError",
    "UnsupportedError",
    "UsageError",
    "Verdict",
    "compromise",
    "export",
    "front",
    "load",
    "load_all",
    "routes",
    "routes_between",
    "scenarios",
    "solve",
]

# Tracebacks and pickles then use the public names, which outlast the modules behind them.
for _name in __all__:
    globals()[_name].__module__ = __name__
