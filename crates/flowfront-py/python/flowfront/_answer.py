"""What a result and its points share: the native answer, its criteria and its network."""

from __future__ import annotations

import json
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import Cut, Cycle, InfeasibleError, Place, UnboundedError, UsageError, arc_place, refusals
from ._network import Network
from ._problem import Criterion

if TYPE_CHECKING:
    from typing_extensions import Self


class Answer:
    """The part of a `Result` that needs no `Point`."""

    _answer: _native.Answer
    _network: Network | None
    # A network that was saved inside a result lacks zones, the columns of limits and perhaps node capacities.
    _is_network_whole: bool

    @classmethod
    def _of(cls, answer: _native.Answer, network: Network | None, is_network_whole: bool = True) -> Self:
        result = cls.__new__(cls)
        result._answer, result._network, result._is_network_whole = answer, network, is_network_whole
        return result

    @property
    def status(self) -> str:
        """`"complete"`, `"approximate"` or `"partial"`; from a batch or a file also `"infeasible"` or `"unbounded"`."""
        return self._answer.status

    @cached_property
    def criteria(self) -> tuple[Criterion, ...]:
        """The criteria, in the order of each point's values."""
        return tuple(Criterion(*criterion) for criterion in self._answer.criteria)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """A heading for each criterion: its column's name, spelt in full where two share a column."""
        names = [criterion.name for criterion in self.criteria]
        return tuple(each.spelling if names.count(each.name) > 1 else each.name for each in self.criteria)

    @property
    def network(self) -> Network | None:
        """The network; None for a result that was saved without flows."""
        return self._network

    @property
    def gap(self) -> Fraction | None:
        """Of an approximate or partial front: a proven bound on its distance from the true one, as a share."""
        return self._facts.get("gap")

    @property
    def error(self) -> InfeasibleError | UnboundedError | None:
        """Why an infeasible or unbounded result has no points: what a single question would raise."""
        return _no_answer(dict(self._facts), self._network) if "reason" in self._facts else None

    def __len__(self) -> int:
        return len(self._answer)

    def __getstate__(self) -> tuple[str, Network | None, bool]:
        return _native.pack(self._answer), self._network, self._is_network_whole

    def __setstate__(self, state: tuple[str, Network | None, bool]) -> None:
        parcel, self._network, self._is_network_whole = state
        self._answer = _native.unpack(parcel, self._network._native if self._network else None)

    @cached_property
    def _facts(self) -> dict[str, Any]:
        return self._answer.facts()

    @cached_property
    def _request(self) -> dict[str, Any]:
        return dict(json.loads(self._answer.request))

    def _planned(self) -> Network:
        if self._network is None or not self._answer.has_plans:
            raise UsageError("the result holds no flows or routes", mend="ask again without flows=False")
        return self._network

    def _whole_network(self, purpose: str) -> Network:
        network = self._planned()
        if not self._is_network_whole:
            raise UsageError("a saved result holds only part of its network", mend=f"load it with network= {purpose}")
        return network

    def _beside(self, answer: _native.Answer) -> Answer:
        return Answer._of(answer, self._network, self._is_network_whole)

    def _plan(self, name: str) -> Answer:
        """What holds the baseline, or an improvement of it, as its one point."""
        with refusals():
            return self._beside(self._answer.plan(name))

    def _position(self, criterion: str | int) -> int:
        for known in (self.names, [each.spelling for each in self.criteria], range(len(self.names))):
            if criterion in known:
                return list(known).index(criterion)
        raise KeyError(f"there is no criterion {criterion!r}; the result has {', '.join(self.names)}")


@dataclass(frozen=True, kw_only=True)
class Located:
    """Where something is: at an arc, a node or a recipe. What does not apply is None."""

    arc: Hashable | None = None
    """As in `Network.arcs`."""
    node: Hashable | None = None
    recipe: int | None = None
    """Its position from 0."""
    product: str | None = None
    period: str | None = None
    origin: Hashable | None = None
    """The node that a trip starts at."""

    def __repr__(self) -> str:
        facts = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"{type(self).__name__}({', '.join(facts)})"


def in_own_terms(facts: dict[str, Any], network: Network | None) -> dict[str, Any]:
    """A constraint, an activity, a price or a breach with the user's own arc, node and origin."""
    own = dict(facts)
    if network is None:
        return own
    if "arc" in own:
        own["arc"] = network.arcs[own["arc"]]
    if "node" in own:
        own["node"] = network._node(own["node"])
    if own.get("origin") is not None:
        own["origin"] = network._named([own["origin"]])[0]
    return own


def _no_answer(facts: dict[str, Any], network: Network | None) -> InfeasibleError | UnboundedError:
    reason, fault = facts.pop("reason"), facts.pop("fault")
    place = fault["place"] and Place(fault["place"]["text"], arc=facts["arc"])
    if place and network:
        place = arc_place(facts["arc"], network._describe)
    for name, value in facts.items():
        if name in ("nodes", "full_nodes"):
            facts[name] = network._named(value) if network else tuple(value)
        elif name == "arcs":
            facts[name] = tuple(network.arcs[arc] if network else arc for arc in value)
        elif name in ("missed", "binding", "activities"):
            facts[name] = tuple(in_own_terms(each, network) for each in value)
        elif name == "stranded":
            facts[name] = tuple(value)
        elif network and name in ("source", "target", "arc"):
            facts[name] = network.arcs[value] if name == "arc" else network._named([value])[0]
    if reason == "cycle":
        unbounded = UnboundedError(fault["reason"])
        unbounded.cycle = Cycle(**facts)
        return unbounded
    error = InfeasibleError(fault["reason"], place=place, mend=fault["mend"])
    error.reason = reason
    error.cut, error.details = (Cut(**facts), {}) if reason == "cut" else (None, facts)
    return error
