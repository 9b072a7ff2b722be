"""One trade-off, with its flow or route in the user's nodes and arcs."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from . import _parquet
from ._answer import Answer
from ._difference import Difference
from ._errors import UsageError, optional, refusals
from ._network import Network, Path
from ._prices import Prices
from ._progress import checked_limits
from ._tables import ROWS, Rows, keyed_frame, nodes_frame, plan_frame, tidy_frame

if TYPE_CHECKING:
    import pandas
    from numpy.typing import NDArray

Against: TypeAlias = 'Point | int | Literal["baseline", "improved"]'


class Design(NamedTuple):
    """The sites and links whose charges a plan pays. At an end of a segment, some may serve only the rest of it."""

    sites: tuple[Any, ...]
    """The open nodes among those with an `open:` charge, in the order of `Network.nodes`."""
    links: tuple[Any, ...]
    """The open arcs among those with a `fixed:` charge, each as in `Network.arcs`."""


class Point:
    """One point of a `Result`. `point["cost"]` and `point[0]` give a criterion's value.

    Values and flows are ints where they are whole, and else the nearest floats; `exact` gives them as Fractions.
    Weights, memberships and misses are always Fractions. Two points are equal if their exact values are.
    """

    def __init__(self, result: Answer, index: int, owner: Answer | None = None) -> None:
        # A baseline is the one point of an answer of its own, and `owner` the result that it stands beside.
        self._result, self._index, self._owner = result, index, result if owner is None else owner

    @property
    def values(self) -> tuple[float, ...]:
        """A value for each criterion, in the user's units and signs."""
        return tuple(self._result._answer.values(self._index, False))

    @property
    def exact(self) -> tuple[Fraction, ...]:
        """The values, exactly."""
        return tuple(self._result._answer.values(self._index, True))

    @property
    def class_(self) -> str | None:
        """`"extreme"`, `"supported"` or `"unsupported"`; None where the method does not settle that."""
        return self._result._answer.standing(self._index)[0]

    @property
    def proven(self) -> bool:
        """Whether it is certain to belong to the complete answer; only a partial result has others."""
        return self._result._answer.standing(self._index)[1]

    @property
    def joined(self) -> bool:
        """Whether every mix of this plan and the next is on the front. Both then have the same design."""
        return self._result._answer.ends(self._index)[0]

    @property
    def dominated(self) -> bool:
        """Whether it is an open end: its segment is on the front up to this point, which itself is not."""
        return self._result._answer.ends(self._index)[1]

    @property
    def design(self) -> Design | None:
        """What it pays for; None unless the problem has an `open:` term, a charge within a sum, or segments."""
        found, network = self._result._answer.design(self._index), self._result.network
        if found is None:
            return None
        sites, links, names = found
        if network is None:
            return Design(tuple(names[: len(sites)]), tuple(links))
        return Design(tuple(map(network._node, sites)), tuple(network.arcs[link] for link in links))

    @property
    def weights(self) -> tuple[Fraction, ...] | None:
        """Weights for which it is best, if it is extreme. A maximised criterion enters the sum negated."""
        return self._fact("weights")

    @property
    def region(self) -> tuple[tuple[Fraction, ...], ...]:
        """The corners of all the weights for which it is best, if known. Only their proportions matter."""
        return tuple(map(tuple, self._facts["region"]))

    @property
    def misses(self) -> tuple[Fraction, ...] | None:
        """By how much it misses each goal."""
        return self._fact("misses")

    @property
    def satisfaction(self) -> Fraction | None:
        """Of a compromise: its least membership."""
        satisfaction: Fraction | None = self._facts["satisfaction"]
        return satisfaction

    @property
    def memberships(self) -> tuple[Fraction, ...] | None:
        """Of a compromise, for each criterion: 1 at its `best` value and 0 at its `worst`."""
        return self._fact("memberships")

    @property
    def best(self) -> tuple[Fraction, ...] | None:
        """Of a compromise: each criterion's best value."""
        return self._fact("best")

    @property
    def worst(self) -> tuple[Fraction, ...] | None:
        """Of a compromise: each criterion's worst value."""
        return self._fact("worst")

    @property
    def nodes(self) -> list[Any]:
        """The nodes of its route, in order."""
        network, route = self._network, self._result._answer.route(self._index)
        if route is None:
            raise UsageError("this point is a flow and not a route", mend="see its flow() or arcs")
        return [network._node(node) for node in route[0]]

    @property
    def arcs(self) -> list[Any]:
        """The arcs of its route in order, or those that its flow uses; each as in `Network.arcs`."""
        known = self._network.arcs
        return [known[arc] for arc in self._amounts(False)[0]]

    def flow(self, *, exact: bool = False) -> dict[Any, Any]:
        """The flow on each arc in use. On an undirected arc it is negative if it runs from head to tail.

        With products, periods or trips this is their total, as are `throughput`, `unmet`, `flow_dict` and `to_numpy`.
        It then counts both ways along an arc, and is negative only if all of it runs backwards.
        """
        known = self._network.arcs
        return {known[arc]: amount for arc, amount in zip(*self._amounts(exact), strict=True)}

    def throughput(self, *, exact: bool = False) -> dict[Any, Any]:
        """For each node that its flow passes: what arrives on arcs, plus what is drawn from the node's own supply."""
        network = self._flow_network
        return {network._node(node): amount for node, amount in self._result._answer.throughput(self._index, exact)}

    def unmet(self, *, exact: bool = False) -> dict[Any, Any]:
        """The demand that it leaves unmet at each node, where a `short:` term allows that."""
        network = self._flow_network
        return {network._node(node): amount for node, amount in self._result._answer.unmet(self._index, exact)}

    def flow_dict(self, *, exact: bool = False) -> dict[Any, dict[Any, Any]]:
        """The flow as `networkx.min_cost_flow` gives it: `[u][v]`, or `[u][v][key]` for a multigraph, with zeros.

        Flow on an undirected arc stands under the direction that it takes. Parallel arcs that have no keys are summed.
        """
        network, zero = self._network, Fraction(0) if exact else 0
        nodes, amounts = network.nodes, self._amounts_by_way(exact)
        is_keyed = network._are_edges and bool(network.arcs) and len(network.arcs[0]) == 3
        is_two_way = network._native.undirected or self._result._request["options"].get("undirected", False)
        flows: dict[Any, dict[Any, Any]] = {node: {} for node in nodes}
        for arc, (tail, head) in enumerate(network._native.ends(range(len(network.arcs)))):
            ways = [(tail, head, amounts.get((arc, False), zero)), (head, tail, amounts.get((arc, True), zero))]
            for start, end, share in ways[: 1 + is_two_way]:
                cell, key = flows[nodes[start]], nodes[end]
                if is_keyed:
                    cell, key = cell.setdefault(key, {}), network.arcs[arc][2]
                cell[key] = cell.get(key, zero) + share
        return flows

    def to_numpy(self) -> NDArray[Any]:
        """The flow on every arc, in the order of `Network.arcs`: integers if all are whole, and else floats."""
        numpy = optional("numpy", "numpy")
        arcs, amounts = self._amounts(False)
        used = numpy.array(amounts, dtype=None if amounts else int)
        if used.dtype.kind != "i" and all(isinstance(amount, int) for amount in amounts):
            used = numpy.array(amounts, dtype=object)
        flow: NDArray[Any] = numpy.zeros(len(self._network.arcs), used.dtype)
        flow[arcs] = used
        return flow

    def to_pandas(self, *, exact: bool = False, rows: Rows = "arcs") -> pandas.DataFrame:
        """The flow or route as a table: a row for each arc in use, with its ends in the direction of travel.

        The index is the arc's label in the table that it came from, or else its position.

        With `rows="nodes"`: a row for each node that has throughput or unmet demand or is an open site.

        With products, periods, yields, recipes or trips there is a row for each `product`, `period` and trip `origin`,
        and more tables: `"stock"`, `"runs"` of recipes, `"unmet"` demand, supply that is `"drawn"`, and what is
        `"delivered"` under `amount=`. `"nodes"` then has the throughput alone.
        """
        if rows not in ROWS:
            raise UsageError(f"rows= takes one of {', '.join(ROWS)}, not {rows!r}")
        if self._result._answer.has_activities:
            return tidy_frame(self._network, self._result, self._result._answer.frame(self._index, rows, exact), rows)
        if rows == "nodes":
            return nodes_frame(self._flow_network, self._result, self._index, exact)
        if rows != "arcs":
            self._result._planned()
            reason = f"only a plan with products, periods, yields, recipes or trips has rows={rows!r}"
            raise UsageError(reason, mend='this one has "arcs" and "nodes"')
        return plan_frame(self._network, self._result, *self._amounts(exact), exact=exact)

    def totals(
        self, by: str | Sequence[str], *, against: Against | None = None, exact: bool = False
    ) -> pandas.DataFrame:
        """Where each criterion comes from: the flow and the criteria, totalled by groups, which are the index.

        Args:
            by: One or more of `"term"`, `"from"`, `"to"`, `"site"`, `"product"`, `"period"`, `"origin"` and the arcs'
                columns of text. What belongs to no group stands under a missing name.
            against: Gives the totals that differ from this plan's instead, as in `difference`.
            exact: Gives Fractions.
        """
        network, answer = self._network, self._result._answer
        ends = {own: end for own, end in [("source", "from"), ("target", "to")] if own not in answer.groupings()}
        names = [ends.get(name, name) for name in map(str, by if isinstance(by, list | tuple) else [by])]
        other = None if against is None else self._other(against)
        with refusals():
            table = answer.totals(self._index, names, (other._result._answer, other._index) if other else None, exact)
        return keyed_frame(network, table, len(names) + (other is not None))

    def difference(self, against: Against, *, exact: bool = False) -> Difference:
        """What changes on the way from another plan to this one: values, sites and links, and flows.

        `against` is a point, also of another scenario; a position in this result; `"baseline"` or `"improved"`.
        """
        other = self._other(against)
        return Difference((self._result, self._index), (other._result, other._index), exact)

    def prices(self, *, exact: bool = False, time_limit: float | None = None) -> Prices:
        """Its exact dual values, and the capacities that are most worth raising.

        On a front or for a compromise they are those of the first criterion, with the others held at this point's
        values. With charges they hold for its design.

        Raises:
            UnsupportedError: There are none, as for a route.
        """
        result = self._result
        if not result._answer.has_prices(self._index):
            network, run = result._whole_network("for prices"), (*checked_limits(time_limit, None), None)
            with refusals(network._describe):
                result = result._beside(result._answer.with_prices(self._index, network._native, run))
        return Prices(result, self._index, exact)

    def save(self, path: Path, *, rows: Rows | None = None) -> None:
        """Writes this point's plan as `.csv`, `.parquet`, `.xlsx`, `.json`, `.geojson` or `.svg`, or as a page that
        opens at it (`.html`).

        `rows` chooses the table that a `.csv` or a `.parquet` holds, as in `to_pandas`; by default the arcs.
        """
        self._result._planned()
        with refusals():
            if _parquet.is_named(path):
                return _parquet.write(path, self._result._answer.rows_table(self._index, rows or "arcs"))
            self._result._answer.save(path, "changes", self._index, rows)

    def __getitem__(self, criterion: str | int) -> float:
        return self.values[self._result._position(criterion) if isinstance(criterion, str) else criterion]

    def __eq__(self, other: object) -> bool:
        return self.exact == other.exact if isinstance(other, Point) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.exact)

    def __repr__(self) -> str:
        traits = {"joined": self.joined, "dominated": self.dominated, "unproven": not self.proven}
        facts = [*map("{}={}".format, self._result.names, self.values), self.class_, *filter(traits.get, traits)]
        return f"<{type(self).__name__}: {', '.join(filter(None, facts))}>"

    @property
    def _network(self) -> Network:
        return self._result._planned()

    @property
    def _flow_network(self) -> Network:
        network = self._network
        if self._result._answer.route(self._index) is not None:
            raise UsageError("this point is a route and not a flow", mend="see its nodes")
        return network

    def _other(self, against: Against) -> Point:
        if isinstance(against, Point):
            against._result._planned()
            return against
        result = self._owner
        if against in ("baseline", "improved"):
            return Point(result._plan(str(against)), 0)
        if isinstance(against, str) or not -len(result) <= against < len(result):
            mend = 'give a point, its position, "baseline" or "improved"'
            raise UsageError(f"there is no point {against!r}; the result has {len(result)}", mend=mend)
        return Point(result, against % len(result))

    @cached_property
    def _facts(self) -> dict[str, Any]:
        return self._result._answer.point_facts(self._index)

    def _fact(self, name: str) -> tuple[Fraction, ...] | None:
        return tuple(self._facts[name] or ()) or None

    def _amounts(self, exact: bool) -> tuple[list[int], list[Any]]:
        """The arcs in use and their signed flows; a route is a flow of one unit."""
        native, route = self._network._native, self._result._answer.route(self._index)
        if route is None:
            return self._result._answer.flow(self._index, exact)
        one, (nodes, arcs) = Fraction(1) if exact else 1, route
        return arcs, [one if tail == node else -one for node, (tail, _) in zip(nodes, native.ends(arcs), strict=False)]

    def _amounts_by_way(self, exact: bool) -> dict[tuple[int, bool], Any]:
        """The flow by arc, and by whether it runs from head to tail."""
        if not self._result._answer.has_activities:
            return {(arc, amount < 0): abs(amount) for arc, amount in zip(*self._amounts(exact), strict=True)}
        native, totals = self._network._native, dict[tuple[int, bool], Fraction]()
        cells = {role: cells for _, role, cells in self._result._answer.frame(self._index, "arcs", True)}
        arcs = [int(number) - 1 for number in cells["number"]]
        for arc, (tail, _), start, amount in zip(arcs, native.ends(arcs), cells["from"], cells["amount"], strict=True):
            way = arc, native.name(tail) != start
            totals[way] = totals.get(way, 0) + amount
        return totals if exact else {way: float(total) if total % 1 else int(total) for way, total in totals.items()}
