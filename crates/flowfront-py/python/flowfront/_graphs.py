"""Networks from NetworkX graphs. The readers of files give the attributes their roles."""

from __future__ import annotations

import json
from collections.abc import Hashable
from typing import Any

from . import _native
from ._cells import Cells, cell_text, distinct_names, is_duration, is_number, of_fractions, of_numbers, of_texts, sound
from ._errors import UsageError, refusals, warn
from ._frames import other_tables

Rows = list[dict[Any, Any]]

# For each keyword of `from_networkx`, its role in a table and its default.
_ROLES = {
    "demand": ("demand", "demand"),
    "capacity": ("capacity", "capacity"),
    "lower": ("lower", "lower"),
    "node_capacity": ("throughput", None),
}


def _is_cell(value: object) -> bool:
    """Whether a table could hold a value, as it could not a geometry or a list."""
    return is_number(value) or is_duration(value) or isinstance(value, str | bool) or type(value).__name__ == "bool"


def _table(rows: Rows, holds_amounts: bool) -> list[tuple[str, Cells]]:
    table = []
    for name in dict.fromkeys(name for row in rows for name in row):
        values, title = [row.get(name) for row in rows], sound(str(name))
        if set(map(type, values)) in ({int}, {float}):
            table.append((title, of_numbers(values)))
        elif any(map(_is_cell, values)):
            table.append((title, (holds_amounts and of_fractions(title, values)) or of_texts(map(cell_text, values))))
    return table


def _with_axes(row: dict[Any, Any]) -> dict[Any, Any]:
    """NetworkX's layouts keep both coordinates in `pos`."""
    place = row.get("pos")
    is_pair = place is not None and hasattr(place, "__len__") and len(place) == 2 and all(map(is_number, place))
    return {"x": place[0], "y": place[1], **row} if is_pair and place is not None else row


def _columns(attributes: dict[str, Hashable | None], nodes: Rows, edges: Rows) -> list[str]:
    """The roles that the keywords give. A default leaves a role to the usual headers."""
    columns = []
    for keyword, attribute in attributes.items():
        (role, default), rows = _ROLES[keyword], edges if keyword in ("capacity", "lower") else nodes
        if attribute != default:
            is_there = attribute is not None and any(_is_cell(row.get(attribute)) for row in rows)
            columns.append(f"{role}={sound(str(attribute)) if is_there else ''}")
    demands = (row.get(attributes["demand"]) for row in nodes)
    # NetworkX's negative demands are all the supplies that there are, and their sign is not in doubt.
    is_signed = any(is_number(demand) and cell_text(demand)[0] == "-" for demand in demands)
    if is_signed or attributes["demand"] is None:
        columns.append("supply=")
    if is_signed and attributes["demand"] == "demand":
        columns.append("demand=demand")
    return columns


def read_graph(
    graph: Any, attributes: dict[str, Hashable | None], others: dict[str, Any], reading: dict[str, Any]
) -> tuple[_native.Network, list[Any], list[Any]]:
    """The network of `Network.from_networkx`, the graph's nodes and its edges."""
    if not hasattr(graph, "is_multigraph"):
        raise UsageError(f"from_networkx takes a NetworkX graph, not {type(graph).__name__}")
    nodes, node_rows = list(graph), [_with_axes(row) for _, row in graph.nodes(data=True)]
    listed = list(graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True))
    edges, rows = [edge[:-1] for edge in listed], [edge[-1] for edge in listed]
    position = {node: index for index, node in enumerate(nodes)}
    names = distinct_names(nodes)
    whole = {
        "names": names,
        "ends": [(position[edge[0]], position[edge[1]]) for edge in edges],
        "nodes": _table(node_rows, True),
        "edges": _table(rows, False),
        "undirected": not graph.is_directed(),
        "crs": sound(str(graph.graph.get("crs", ""))),
    }
    reading = {**reading, "columns": _columns(attributes, node_rows, rows), "decimal": "point"}
    tables = other_tables(others, dict(zip(nodes, names, strict=True)), "from_networkx")
    with refusals(lambda arc: (edges[arc], f"edge {edges[arc]!r}")):
        network, warnings, lanes, reversed_rows = _native.Network.graph(whole, tables, json.dumps(reading))
    edges = edges if lanes is None else [edges[row] for row in lanes]
    for warning in warnings:
        warn(warning)

    def back(tail: Hashable, head: Hashable, *key: Hashable) -> tuple[Hashable, ...]:
        if key:
            return head, tail, (*key, "reverse")
        return (head, tail, "reverse") if graph.has_edge(head, tail) else (head, tail)

    return network, nodes, [*edges, *(back(*edges[row]) for row in reversed_rows)]
