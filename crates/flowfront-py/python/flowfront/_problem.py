"""A network with options, which are the command line's as keywords."""

from __future__ import annotations

import difflib
import json
import math
import operator
from collections.abc import Hashable, Iterable, Mapping
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypedDict

from . import _native
from ._cells import exact_text, is_number, spelt
from ._errors import UsageError, refusals
from ._network import Network

if TYPE_CHECKING:
    from typing_extensions import Unpack

Numeric = float | Fraction | Decimal | str

_FLOAT_DIGITS = Context(prec=15, rounding=ROUND_HALF_UP)


class Criterion(NamedTuple):
    """One goal of a problem."""

    spelling: str
    """As `criteria=` takes it, such as `max:profit`."""
    name: str
    """The name that it was given; else its column, `amount`, or its sum written out."""
    kind: str
    """`linear`, `fixed`, `reliability`, `bottleneck`, `amount`, or `mixed` for a sum of linear terms and charges."""
    sense: str
    """`min` or `max`."""


class _SharedOptions(TypedDict, total=False):
    criteria: str | Iterable[str] | None
    limit: str | Iterable[str] | None
    undirected: bool
    memory_limit: int | None


class _Ends(TypedDict, total=False):
    source: Hashable | None
    target: Hashable | None


class _FlowOptions(_SharedOptions, _Ends, total=False):
    amount: Numeric | None
    integer: bool
    unbalanced: bool


class SolveOptions(_FlowOptions, total=False):
    """The keywords of `solve`."""

    weights: str | Iterable[Numeric] | None
    goal: str | Iterable[str] | None


class FrontOptions(_FlowOptions, total=False):
    """The keywords of `front`."""

    all_flows: bool
    approx: Numeric | None
    weight_range: str | Iterable[str] | Mapping[str, tuple[Numeric, Numeric]] | None


class PairsOptions(_SharedOptions, total=False):
    """The keywords of `routes_between`."""

    approx: Numeric | None


class RoutesOptions(PairsOptions, _Ends, total=False):
    """The keywords of `routes`."""


class CompromiseOptions(_FlowOptions, total=False):
    """The keywords of `compromise`."""

    route: bool
    worst: Literal["nadir", "max"] | None
    approx: Numeric | None


class Options(SolveOptions, FrontOptions, CompromiseOptions, total=False):
    """The keywords of `Problem`."""


def number_text(value: object) -> str:
    """Every digit counts, except that a float counts as its first 15, as it does in a network."""
    if isinstance(value, str):
        return value
    if isinstance(value, Rational) and is_number(value):
        return exact_text(value)
    text = spelt(value)
    if isinstance(value, Real) and is_number(value) and math.isfinite(value) and value % 1:
        rounded = _FLOAT_DIGITS.normalize(Decimal(text))
        return text if rounded == Decimal(text) else f"{rounded:f}"
    return text


def _texts(name: str, value: Any) -> list[str]:
    is_ordered = isinstance(value, Iterable) and not isinstance(value, Mapping | set | frozenset)
    texts = [value] if isinstance(value, str) or not is_ordered else list(value)
    if not all(isinstance(text, str) for text in texts):
        raise UsageError(f"{name}= takes a text or a list of texts, not {value!r}")
    return texts


def _option(name: str, value: Any) -> object:
    """An option as the command line spells it."""
    if name in ("integer", "unbalanced", "undirected", "all_flows", "route"):
        if value not in (True, False):
            raise UsageError(f"{name}= takes True or False, not {value!r}")
        return bool(value)
    if name in ("criteria", "weights") and isinstance(value, str):
        return _native.split_criteria(value) if name == "criteria" else value.split(",")
    if name == "weights":
        if isinstance(value, Mapping | set) or not isinstance(value, Iterable):
            raise UsageError(f"weights= takes a list, in the order of the criteria or goals, not {value!r}")
        return [number_text(weight) for weight in value]
    if name == "weight_range" and isinstance(value, Mapping):
        return [f"{criterion}={number_text(low)}..{number_text(high)}" for criterion, (low, high) in value.items()]
    if name in ("criteria", "limit", "goal", "weight_range"):
        return _texts(name, value)
    if name == "memory_limit":
        if not 0 <= operator.index(value) < 2**63:
            raise UsageError(f"memory_limit= takes megabytes, zero or more, not {value!r}")
        return int(value)
    return number_text(value)


def spelt_options(network: Network, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options by the names and in the spelling of a saved result. None takes an option back."""
    spelling: dict[str, Any] = {}
    for name, value in options.items():
        if name not in Options.__annotations__:
            usual = {"from": "source", "from_": "source", "to": "target", "weight": "criteria"}
            if name == "scenarios":
                raise TypeError("there is no option 'scenarios'; call flowfront.scenarios(question, network, rows)")
            close = [usual[name]] if name in usual else difflib.get_close_matches(name, Options.__annotations__, 1)
            raise TypeError(f"there is no option {name!r}" + "".join(f"; did you mean {other!r}?" for other in close))
        if name in ("source", "target"):
            node = None if value is None else network._native.name(network._node_index(value))
            spelling["from" if name == "source" else "to"] = node
        else:
            spelling[name] = None if value is None else _option(name, value)
    return spelling


def overlaid(options: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Spelt options with others in their place."""
    return {name: value for name, value in {**options, **changes}.items() if value is not None}


def stated(subject: Network | Problem, options: Mapping[str, Any]) -> tuple[Network, dict[str, Any]]:
    """The network and the spelt options of a question."""
    if isinstance(subject, Problem):
        return subject.network, overlaid(subject._options, spelt_options(subject.network, options))
    if not isinstance(subject, Network):
        mend = "make one with Network.read, .from_pandas, .from_networkx or .from_arrays"
        raise TypeError(f"a Network or a Problem is needed, not {type(subject).__name__}; {mend}")
    return subject, overlaid({}, spelt_options(subject, options))


class Problem:
    """A network with options, checked once. It pickles, and every question takes it in place of a network.

    Keywords given to a question replace the problem's own, and None takes one back. A question refuses an option
    that means nothing to it.

    Args:
        network: The network, or a problem to start from.
        criteria: In priority order: `"cost"`, `"max:profit"`, `"fixed:toll"`, `"reliability:works"`,
            `"bottleneck:hours"`, `"max:amount"`, or a sum of terms such as `"total=cost+node:handling+open:rent"`.
            By default every numeric column, minimised.
        source: The node that a shipment or a route starts at.
        target: The node that it ends at.
        amount: Ships this much from `source` to `target`, or `"max"`, or `"free"` for however much is best.
            Without `source` and `target` these two are a total, and supplies and demands are upper limits.
        limit: One or more limits on a criterion, a column or a sum, such as `"co2<=500"` or `"open:sites<=3"`.
        integer: Whole-number flows.
        unbalanced: Supplies and demands are upper limits, and the smaller total is shipped.
        undirected: Every arc may be used either way.
        memory_limit: Ends a run as partial when the solver needs more than so many megabytes.

    The questions describe the options that are theirs alone.
    """

    def __init__(self, network: Network | Problem, **options: Unpack[Options]) -> None:
        self._network, self._options = stated(network, options)
        self._criteria = criteria_of(self._network, self._options)

    @property
    def network(self) -> Network:
        """The network."""
        return self._network

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        """The criteria in priority order."""
        return self._criteria

    def __repr__(self) -> str:
        options = {"criteria": [criterion.spelling for criterion in self.criteria], **self._options}
        names = {"from": "source", "to": "target"}
        return f"Problem({self.network!r}{''.join(f', {names.get(k, k)}={v!r}' for k, v in options.items())})"


def criteria_of(network: Network, options: Mapping[str, Any]) -> tuple[Criterion, ...]:
    """Checks spelt options against the network, and gives their criteria."""
    with refusals(network._describe):
        return tuple(Criterion(*criterion) for criterion in network._native.criteria(json.dumps(options)))
