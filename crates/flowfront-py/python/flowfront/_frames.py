"""Networks from pandas tables. The readers of files give the columns their roles."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from itertools import chain
from typing import Any

from . import _native
from ._cells import Cells, cell_text, distinct_names, is_number, node_text, of_array, of_fractions, of_texts, sound
from ._errors import InputError, UsageError, optional, refusals, warn

_AGGREGATES = frozenset(
    ["sum", "mean", "median", "min", "max", "amin", "amax", "first", "last", "count", "size", "std"]
)


def _cells(series: Any, names: dict[Hashable, str]) -> Cells:
    """A column. One of objects may hold nodes, which go by their `names`."""
    plain = getattr(series.dtype, "numpy_dtype", series.dtype)
    if plain.kind == "f" or (plain.kind in "iu" and not series.hasnans):
        empty = {"na_value": math.nan} if plain.kind == "f" else {}
        if cells := of_array(series.to_numpy(dtype=getattr(plain, "subtype", plain), **empty)):
            return cells

    def text(value: object) -> str:
        return (names and isinstance(value, Hashable) and names.get(value)) or cell_text(value)

    return of_texts("" if empty else text(value) for value, empty in zip(series.tolist(), series.isna(), strict=True))


def _titles(columns: Any) -> list[str]:
    """One header for each column, whose levels may be a name and an aggregate, or a group and a name."""
    if columns.nlevels == 1:
        return [sound(str(title)) for title in columns]
    levels = [
        [sound(str(part)) for part in title if part != "" and not str(part).startswith("Unnamed:")] or [""]
        for title in columns
    ]
    firsts, lasts = Counter(parts[0] for parts in levels), Counter(parts[-1] for parts in levels)

    def title(parts: list[str]) -> str:
        if len(parts) == 1 or (firsts[parts[0]] == 1 and (parts[-1] in _AGGREGATES or parts[-1].startswith("<"))):
            return parts[0]
        is_grouped = firsts[parts[0]] > 1 and lasts[parts[-1]] == 1 and parts[-1] not in _AGGREGATES
        return parts[-1] if is_grouped else f"{parts[0]} ({', '.join(parts[1:])})"

    return [title(parts) for parts in levels]


def columns_of(frame: Any, name: str, index_holds_data: bool, taker: str = "from_pandas") -> list[tuple[str, Any]]:
    """Each column's title and its Series."""
    if not isinstance(frame, optional("pandas", "pandas").DataFrame):
        raise UsageError(f"{taker} takes a DataFrame as {name}, not {type(frame).__name__}")
    titles = _titles(frame.columns)
    columns = [(title, series) for title, (_, series) in zip(titles, frame.items(), strict=True)]
    for level, title in enumerate(frame.index.names if index_holds_data else []):
        if title is None or str(title) not in titles:
            columns.append((sound(str(title or "index")), frame.index.get_level_values(level)))
    return columns


def _node_names(ends: Sequence[list[Any]]) -> dict[Hashable, str]:
    """Texts are their own names, less outer spaces as in a file. A number keeps its name before a text does."""
    try:
        nodes = list(dict.fromkeys(chain(*ends)))
    except TypeError as error:
        raise InputError(f"the arc table: a node must be hashable ({error})") from None
    texts = {node: sound(node).strip() for node in nodes if isinstance(node, str)}
    numbers = {node: node_text(node) for node in nodes if is_number(node)}
    taken = set(numbers.values())
    names: dict[Hashable, str] = {**numbers, **{node: name for node, name in texts.items() if name not in taken}}
    others = [node for node in nodes if node not in names]
    printed = (node_text(node).strip() or repr(node) for node in others)
    return {**names, **dict(zip(others, distinct_names(printed, names.values()), strict=True))}


def read_frames(
    arcs: Any, others: dict[str, Any], reading: dict[str, Any]
) -> tuple[_native.Network, list[Any], list[Any] | None, list[Any] | None]:
    """The network, its nodes, its arcs' labels unless those are their positions, and the labels if they repeat."""
    columns = columns_of(arcs, "arcs", getattr(getattr(arcs, "index", None), "nlevels", 1) > 1)
    with refusals():
        end_columns = _native.Network.end_columns([title for title, _ in columns], json.dumps(reading))
    ends = [columns[end][1].tolist() for end in end_columns]
    is_positional = not arcs.index.is_unique or arcs.index.equals(optional("pandas", "pandas").RangeIndex(len(arcs)))
    labels = None if is_positional else arcs.index.tolist()

    def describe(arc: int) -> tuple[Hashable, str]:
        label = labels[arc] if labels else arc
        return label, f"arc {label!r} ({ends[0][arc]} → {ends[1][arc]})"

    names, table = _node_names(ends), []
    for position, (title, series) in enumerate(columns):
        # Whole numbers name themselves, and are read much faster as such.
        if position not in end_columns or series.dtype.kind == "i":
            table.append((title, _cells(series, {})))
            continue
        texts = [names[node] for node in ends[end_columns.index(position)]]
        for row in optional("numpy", "pandas").flatnonzero(series.isna()):
            texts[row] = ""
        table.append((title, of_texts(texts)))
    tables = other_tables(others, names, "from_pandas")
    with refusals(describe):
        network, warnings, lanes, reversed_rows = _native.Network.tables(table, tables, json.dumps(reading))
    for warning in warnings:
        warn(warning)
    objects = {name: node for node, name in reversed(names.items())}
    repeated = None if arcs.index.is_unique else arcs.index.tolist()
    if lanes is not None:
        kept = arcs.index[lanes].tolist()
        labels, repeated = (kept, None) if len(set(kept)) == len(kept) else (None, kept)
    labels = labels and [*labels, *((labels[row], "reverse") for row in reversed_rows)]
    return network, [objects.get(name, name) for name in network.names()], labels, repeated


def other_tables(frames: dict[str, Any], names: dict[Hashable, str], taker: str) -> dict[str, Any]:
    """The tables of `nodes`, `recipes` and `trips`, whose nodes go by their `names`."""
    nodes, recipes, trips = (frames.get(name) for name in ("nodes", "recipes", "trips"))
    several = nodes if isinstance(nodes, list | tuple) else [] if nodes is None else [nodes]
    # The readers take the index for the names only if it names the arcs' nodes best.
    return {
        "nodes": [_table(columns_of(frame, "nodes", True, taker), names) for frame in several],
        "recipes": None if recipes is None else _recipe_table(columns_of(recipes, "recipes", True, taker), names),
        "trips": None if trips is None else _trip_table(trips, names, taker),
    }


def _table(columns: list[tuple[str, Any]], names: dict[Hashable, str]) -> list[tuple[str, Cells]]:
    return [
        (title, (series.dtype == object and of_fractions(title, series.tolist())) or _cells(series, names))
        for title, series in columns
    ]


def _recipe_table(columns: list[tuple[str, Any]], names: dict[Hashable, str]) -> list[tuple[str, Cells]]:
    def side(cell: object) -> object:
        if not isinstance(cell, Mapping):
            return cell
        return " + ".join(f"{cell_text(amount)} * {node_text(product)}" for product, amount in cell.items())

    def has_dicts(series: Any) -> bool:
        return series.dtype == object and any(isinstance(cell, Mapping) for cell in series)

    return _table([(title, series.map(side) if has_dicts(series) else series) for title, series in columns], names)


def _trip_table(trips: Any, names: dict[Hashable, str], taker: str) -> list[tuple[str, Cells]]:
    """A matrix has its origins in the index, which must come first, and its destinations for titles."""
    columns = columns_of(trips, "trips", True, taker)
    data = [(names.get(own, title), series) for own, (title, series) in zip(trips.columns, columns, strict=False)]
    return _table([*columns[len(data) :], *data], names)
