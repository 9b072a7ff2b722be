"""A point's flow, route, nodes or activities as a pandas table."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, get_args

from ._answer import Answer
from ._errors import optional
from ._network import Network

if TYPE_CHECKING:
    import pandas

Rows = Literal["arcs", "nodes", "stock", "runs", "drawn", "delivered", "unmet"]
ROWS = get_args(Rows)

Table = list[tuple[str, str, list[Any]]]
"""Of the native module: each column's title, role and cells."""

_Columns = list[tuple[str, list[Any]]]
_OF_NODES = ("from", "to", "node", "origin")


def frame_of(columns: Sequence[tuple[str, Sequence[Any]]], index: Any) -> pandas.DataFrame:
    """A table whose titles may repeat."""
    frame: pandas.DataFrame = optional("pandas", "pandas").DataFrame(dict(enumerate(cells for _, cells in columns)))
    return frame.set_axis([title for title, _ in columns], axis="columns").set_axis(index)


def plan_frame(network: Network, result: Answer, arcs: list[int], amounts: list[Any], exact: bool) -> pandas.DataFrame:
    """See `Point.to_pandas`."""
    native, known = network._native, network.arcs
    ends = [pair if amount > 0 else pair[::-1] for pair, amount in zip(native.ends(arcs), amounts, strict=True)]
    columns = [(title, [network._node(pair[at]) for pair in ends]) for at, title in enumerate(["source", "target"])]
    if network._are_edges and known and len(known[0]) == 3:
        columns.append(("key", [known[arc][2] for arc in arcs]))
    data: list[tuple[str, list[Any]]] = list(native.labels(arcs))
    if result._request["command"] != "routes" and not result._request["options"].get("route"):
        columns.append(("flow", [abs(amount) for amount in amounts]))
        capacities = native.capacities(arcs, exact)
        if any(capacity is not None for capacity in capacities):
            columns.append(("capacity", [math.inf if capacity is None else capacity for capacity in capacities]))
    names = dict.fromkeys(result._answer.arc_columns)
    data += [(name, native.column(name, arcs, exact)) for name in names]
    labels = arcs if network._are_edges else [known[arc] for arc in arcs]
    return _with_data(columns, data, labels, "arc")


def nodes_frame(network: Network, result: Answer, index: int, exact: bool) -> pandas.DataFrame:
    """See `Point.to_pandas`."""
    answer, zero = result._answer, Fraction(0) if exact else 0
    throughput, unmet = dict(answer.throughput(index, exact)), dict(answer.unmet(index, exact))
    design = answer.design(index)
    sites = set(design[0] if design else ())
    nodes = sorted({*throughput, *unmet, *sites})
    columns: list[tuple[str, list[Any]]] = [("throughput", [throughput.get(node, zero) for node in nodes])]
    if design:
        columns.append(("open", [node in sites for node in nodes]))
    if answer.allows_shortage:
        columns.append(("unmet", [unmet.get(node, zero) for node in nodes]))
    data = [(name, network._native.node_column(name, nodes, exact)) for name in answer.node_columns]
    return _with_data(columns, data, [network._node(node) for node in nodes], "node")


def keyed_frame(network: Network | None, table: Table, keys: int) -> pandas.DataFrame:
    """A table with the user's own nodes, and its first `keys` columns as the index."""
    pandas = optional("pandas", "pandas")
    own = [
        (title, _nodes_named(network, cells) if network and role in _OF_NODES else cells)
        for title, role, cells in table
    ]
    levels = [pandas.Index(cells, name=title, tupleize_cols=False) for title, cells in own[:keys]]
    if keys < 2:
        return frame_of(own[keys:], levels[0] if keys else range(len(own[0][1])))
    # `from_arrays` would take nodes that are tuples apart.
    codes, names = zip(*(level.factorize() for level in levels), strict=True)
    return frame_of(own[keys:], pandas.MultiIndex(names, codes, names=[level.name for level in levels]))


def tidy_frame(network: Network, result: Answer, table: Table, rows: str) -> pandas.DataFrame:
    """A table with a row for each item, product and period. See `Point.to_pandas`."""
    (_, _, items), *others = table
    known = network.arcs if rows == "arcs" else ()
    if rows in ("arcs", "runs"):
        items = [int(number) - 1 for number in items]
    columns, data = _Columns(), _Columns()
    for title, role, cells in others:
        if role in _OF_NODES:
            columns.append(({"from": "source", "to": "target"}.get(role, title), _nodes_named(network, cells)))
        elif role == "site":
            columns.append(("open", [cell is not None for cell in cells]))
        elif role == "period":
            periods = (result._answer.network() or network._native).periods
            columns.append((title, optional("pandas", "pandas").Categorical(cells, periods, ordered=True)))
        elif role == "bound":
            columns.append((title, [math.inf if cell is None else cell for cell in cells]))
        else:
            (data if role == "input" else columns).append((title, cells))
        if role == "to" and network._are_edges and known and len(known[0]) == 3:
            columns.append(("key", [known[arc][2] for arc in items]))
    if rows == "arcs":
        return _with_data(columns, data, items if network._are_edges else [known[arc] for arc in items], "arc")
    if rows == "runs":
        return _with_data(columns, data, items, "recipe")
    return _with_data(columns, data, _nodes_named(network, items), "node")


def _nodes_named(network: Network, names: list[str | None]) -> list[Any]:
    distinct = list({name for name in names if name is not None})
    nodes: dict[str | None, Any] = dict(zip(distinct, network._named(distinct), strict=True))
    return [nodes.get(name) for name in names]


def _with_data(columns: _Columns, data: _Columns, labels: list[Any], what: str) -> pandas.DataFrame:
    """The plan's `columns`, then the network's own `data`, whose titles give way."""
    for title, cells in data:
        columns.append((f"{title} (input)" if any(title == other for other, _ in columns) else title, cells))
    return frame_of(columns, optional("pandas", "pandas").Index(labels, name=what, tupleize_cols=False))
