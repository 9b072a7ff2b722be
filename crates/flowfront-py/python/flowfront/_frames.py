"""Networks from pandas tables. The readers of files give the columns their roles."""

from __future__ import annotations

import json
import math
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Any

from . import _native
from ._cells import Cells, distinct_names, is_number, node_text, of_array, of_texts, sound, spelt
from ._errors import InputError, UsageError, optional, refusals, warn

_ARC_ROLES = ("from", "to", "lower", "capacity")


def _cell_text(value: object) -> str:
    return spelt(value) if is_number(value) else sound(str(value))


def _cells(series: Any, names: dict[Hashable, str]) -> Cells:
    """A column. One of objects may hold nodes, which go by their `names`."""
    plain = getattr(series.dtype, "numpy_dtype", series.dtype)
    if plain.kind == "f" or (plain.kind in "iu" and not series.hasnans):
        empty = {"na_value": math.nan} if plain.kind == "f" else {}
        if cells := of_array(series.to_numpy(dtype=getattr(plain, "subtype", plain), **empty)):
            return cells

    def text(value: object) -> str:
        return (names and isinstance(value, Hashable) and names.get(value)) or _cell_text(value)

    return of_texts("" if empty else text(value) for value, empty in zip(series.tolist(), series.isna(), strict=True))


def _columns(frame: Any, name: str, index_holds_data: bool) -> list[tuple[str, Any]]:
    if not isinstance(frame, optional("pandas", "pandas").DataFrame):
        raise UsageError(f"from_pandas takes a DataFrame as {name}, not {type(frame).__name__}")
    columns = [(sound(str(title)), series) for title, series in frame.items()]
    for level, title in enumerate(frame.index.names if index_holds_data else []):
        if title is None or title not in frame.columns:
            columns.append((sound(str(title or "index")), frame.index.get_level_values(level)))
    return columns


def _end_columns(titles: list[str], reading: dict[str, Any]) -> list[int]:
    """Asks the readers, with one row whose cells are all zero as numbers, but differ in length as names."""
    roles = [entry for entry in reading["columns"] if entry.partition("=")[0].strip().lower() in _ARC_ROLES]
    row = [(title, of_texts(["0" * length])) for length, title in enumerate(titles, 1)]
    with refusals():
        probe, _ = _native.Network.tables(row, None, json.dumps({"columns": roles}))
    return [len(name) - 1 for name in probe.names()]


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


def read_frames(arcs: Any, nodes: Any, reading: dict[str, Any]) -> tuple[_native.Network, list[Any], list[Any] | None]:
    """The network, its nodes, and its arcs' labels unless those are their positions."""
    columns = _columns(arcs, "arcs", getattr(getattr(arcs, "index", None), "nlevels", 1) > 1)
    end_columns = _end_columns([title for title, _ in columns], reading)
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
    with refusals(describe):
        network, warnings = _native.Network.tables(table, _node_table(nodes, names), json.dumps(reading))
    for warning in warnings:
        warn(warning)
    objects = {name: node for node, name in reversed(names.items())}
    return network, [objects.get(name, name) for name in network.names()], labels


def _node_table(nodes: Any, names: dict[Hashable, str]) -> list[tuple[str, Cells]] | None:
    if nodes is None:
        return None
    # An unnamed index of whole numbers more likely counts rows than names nodes.
    index = getattr(nodes, "index", None)
    holds_names = hasattr(index, "dtype") and (nodes.index.name is not None or nodes.index.dtype.kind not in "iu")
    return [(title, _cells(series, names)) for title, series in _columns(nodes, "nodes", holds_names)]
