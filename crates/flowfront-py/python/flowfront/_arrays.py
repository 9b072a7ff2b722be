"""Networks from arrays, and changes to a network."""

from __future__ import annotations

import operator
import sys
from collections.abc import Mapping
from typing import Any

from . import _native
from ._cells import Cells, of_amounts, of_numbers, of_texts, texts_of
from ._errors import Fault, InputError, UsageError

# With no array over the nodes, a number this far past those that the arcs could use is an id and not an index.
_SPARE_NODES = 1_000_000
_AMOUNTS = ("lower", "capacity", "supply", "node_capacity")

Edits = dict[tuple[str, str], dict[int, str] | Cells]
"""For a part and, if that holds columns, a column's name: new texts for some cells, or all the cells."""


def parts(**given: Any) -> dict[str, Any]:
    """The parts of a network, of which those not given are absent."""
    absent = dict.fromkeys(_AMOUNTS)
    lists: dict[str, list[Any]] = {name: [] for name in ["labels", "node_columns", "aliases", "zones", "coordinates"]}
    return {**absent, **lists, "geographic": False, "unbalanced": False, **given}


def checked_decimals(decimals: int | None) -> int | None:
    """The same range as the command line's."""
    if decimals is not None and not 0 <= operator.index(decimals) <= 30:
        raise UsageError(f"decimals= takes 0 to 30, not {decimals}")
    return decimals if decimals is None else int(decimals)


def length(name: str, values: Any) -> int:
    """The length of an array of one dimension."""
    if getattr(values, "ndim", 1) != 1 or isinstance(values, str | Mapping | set) or not hasattr(values, "__len__"):
        raise InputError(f"{name} must be a list or an array of one dimension")
    return len(values)


def column(name: str, values: Any, count: int, what: str) -> Cells | None:
    """The cells of an array, if there is one, that needs `count` entries."""
    if values is None:
        return None
    if length(name, values) != count:
        raise InputError(f"{name} has {len(values)} entries for {count} {what}")
    return of_amounts(name, values) if name in _AMOUNTS else of_numbers(values)


def _ends(name: str, values: Any, count: int) -> tuple[bytes, int]:
    """Node indices, and how many nodes they need."""
    kind, data = column(name, values, count, "arcs") or ("", b"")
    if count and kind != "q":
        try:
            kind, data = of_numbers([operator.index(value) for value in values])
        except TypeError:
            kind = ""
        if kind != "q":
            raise InputError(f"{name} must hold node indices, whole numbers from 0; for other nodes use from_pandas")
    if not count:
        return b"", 0
    if numpy := sys.modules.get("numpy"):
        indices = numpy.frombuffer(data, "<i8")
        least, most = indices.min(), indices.max()
    else:
        least, most = min(values), max(values)
    if least < 0:
        raise InputError(f"arc {list(values).index(least)}: {name} has the node {least}, but nodes count from 0")
    return data, int(most) + 1


def array_parts(
    tails: Any,
    heads: Any,
    criteria: Mapping[str, Any],
    arcs: dict[str, Any],
    nodes: dict[str, Any],
    node_columns: Mapping[str, Any],
) -> dict[str, Any]:
    """The parts of `Network.from_arrays`. `arcs` and `nodes` hold its optional arrays."""
    if not isinstance(criteria, Mapping):
        raise InputError('criteria must map names to arrays, as in {"cost": costs}')
    if not isinstance(node_columns, Mapping):
        raise InputError('node_columns must map names to arrays, as in {"rent": rents}')
    arc_count = length("tails", tails)
    (tail_bytes, tail_nodes), (head_bytes, head_nodes) = (
        _ends("tails", tails, arc_count),
        _ends("heads", heads, arc_count),
    )
    needed = max(tail_nodes, head_nodes)
    over_nodes = [*nodes.items(), *node_columns.items()]
    node_count = next((length(name, values) for name, values in over_nodes if values is not None), None)
    if node_count is None and needed > 2 * arc_count + _SPARE_NODES:
        raise InputError(f"{arc_count} arcs name a node {needed - 1}; number the nodes from 0, or use from_pandas")
    if node_count is not None and needed > node_count:
        arc = next(arc for arc, ends in enumerate(zip(tails, heads, strict=True)) if max(ends) >= node_count)
        raise InputError(f"arc {arc} has an end past the {node_count} nodes; give every node a supply, such as 0")
    node_count = node_count or needed
    return parts(
        names=node_count,
        tails=tail_bytes,
        heads=head_bytes,
        signed_column="supply",
        columns=[
            (str(name), column(name, () if values is None else values, arc_count, "arcs"), True)
            for name, values in criteria.items()
        ],
        node_columns=[
            (str(name), column(name, () if values is None else values, node_count, "nodes"))
            for name, values in node_columns.items()
        ],
        **{name: column(name, values, arc_count, "arcs") for name, values in arcs.items()},
        **{name: column(name, values, node_count, "nodes") for name, values in nodes.items()},
    )


def edited(network: _native.Network, edits: Edits) -> _native.Network:
    """A network like this one, with the edits."""
    if not edits:
        return network

    def changed(old: Cells | Fault, edit: dict[int, str] | Cells) -> Cells:
        if not isinstance(edit, dict):
            return edit
        if isinstance(old, dict):
            raise _native.Refusal({**old, "mend": "to mend the column, replace it whole"})
        texts = texts_of(old)
        for index, text in edit.items():
            texts[index] = text
        return of_texts(texts)

    supplies = edits.get(("supply", ""), {})
    for node in network.nodes_with_special_amounts():
        if not isinstance(supplies, dict) or node in supplies:
            reason = f"the supplies and demands of {network.name(node)!r} are more than one number"
            raise UsageError(reason, mend="change them in the node table, and make the network again")
    whole = network.parts()
    columns = {name: (content, is_default) for name, content, is_default in whole["columns"]}
    node_columns = dict(whole["node_columns"])
    for (part, name), edit in edits.items():
        if part == "columns":
            content, is_default = columns.get(name, (of_texts([]), True))
            columns[name] = changed(content, edit), is_default
        elif part == "node_columns":
            node_columns[name] = changed(node_columns.get(name, of_texts([""] * network.node_count)), edit)
        else:
            whole[part] = changed(whole[part], edit)
    whole["node_columns"] = list(node_columns.items())
    whole["columns"] = [(name, *rest) for name, rest in columns.items()]
    return _native.Network(whole, network.origin_of_copies())
