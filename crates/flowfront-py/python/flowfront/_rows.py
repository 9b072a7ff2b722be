"""A baseline or scenarios, from a file, a frame or plain Python data, as the rows that the readers take."""

from __future__ import annotations

import os
import re
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _frames, _parquet
from ._cells import Cells, cell_text, is_number, of_texts, sound
from ._errors import InputError, UsageError
from ._network import Network, Path
from ._point import Point
from ._problem import number_text

if TYPE_CHECKING:
    import pandas

Row: TypeAlias = Mapping[str, Any]
BaselineRows: TypeAlias = "Path | pandas.DataFrame | Point | Mapping[Any, Any] | Iterable[Row]"
ScenarioRows: TypeAlias = "Path | pandas.DataFrame | Mapping[Any, Row | Iterable[Row]] | Iterable[Row]"

Source: TypeAlias = Path | list[tuple[str, Cells]]
_Columns = list[tuple[str, list[Any]]]

_OFFERS = ('say which in a column "arc"', "those that fit")


def of_baseline(network: Network, rows: Any) -> Source:
    """See `solve`."""
    if isinstance(rows, Point):
        rows._result._planned()
        table = rows._result._answer.rows_table(rows._index, "arcs")
        return _spelt(network, [(title, cells) for title, _, cells in table])
    if isinstance(rows, Mapping):
        return _spelt(network, _numbered(network, [("arc", list(rows)), ("flow", list(map(_filled, rows.values())))]))
    return _source(network, rows, "baseline=")


def of_scenarios(network: Network, rows: Any) -> Source:
    """See `scenarios`."""
    if isinstance(rows, Mapping):
        listed = {name: [own] if isinstance(own, Mapping) else _dicts(own, "a scenario") for name, own in rows.items()}
        if empty := [name for name, own in listed.items() if not own and name != "base"]:
            raise UsageError(f"the scenario {empty[0]!r} changes nothing", mend='"base" is always there')
        rows = [{**row, "scenario": name} for name, own in listed.items() for row in own]
    return _source(network, rows, "scenarios")


def in_own_arcs(error: InputError, network: Network, rows: Any) -> InputError:
    """The readers offer parallel arcs by their numbers from 1, which only a file has."""
    if isinstance(rows, str | os.PathLike) or not (error.mend or "").startswith(_OFFERS):
        return error
    mend = re.sub(r'"(\d+)"', lambda number: repr(network.arcs[int(number[1]) - 1]), error.mend or "")
    reason = str(error).removeprefix(f"{error.place}: ").removesuffix(f"; {error.mend}")
    return InputError(reason, place=error.place, mend=mend)


def _source(network: Network, rows: Any, taker: str) -> Source:
    if isinstance(rows, str | os.PathLike):
        return _spelt(network, _of_frame(_parquet.read(rows, exact=True), taker)) if _parquet.is_parquet(rows) else rows
    if hasattr(rows, "columns"):
        return _spelt(network, _numbered(network, _of_frame(rows, taker)))
    listed = _dicts(rows, taker)
    keys = dict.fromkeys(key for row in listed for key in row)
    columns = [(sound(str(key)), [_filled(row.get(key)) for row in listed]) for key in keys]
    return _spelt(network, _numbered(network, columns))


def _of_frame(frame: Any, taker: str) -> _Columns:
    """Its columns, after the levels of its index that have a name."""
    columns = _frames.columns_of(frame, "a table", False, taker)
    named = [(str(name), frame.index.get_level_values(at)) for at, name in enumerate(frame.index.names) if name]
    levels = [(name, level) for name, level in named if name not in frame]
    return [(title, _values(series)) for title, series in [*levels, *columns]]


def _filled(value: Any) -> Any:
    return None if is_number(value) and value != value else value


def _dicts(rows: Any, taker: str) -> list[Row]:
    listed = list(rows) if isinstance(rows, Iterable) and not isinstance(rows, str) else [rows]
    for row in listed:
        if not isinstance(row, Mapping):
            raise UsageError(f"each row of {taker} must be a dict, not {row!r}")
    return listed


def _values(series: Any) -> list[Any]:
    values = series.array if series.dtype.kind == "f" else series.tolist()
    return [None if is_empty else value for value, is_empty in zip(values, series.isna(), strict=True)]


def _numbered(network: Network, columns: _Columns) -> _Columns:
    """With a number and ends in place of each of the user's own arcs, which an `arc` or an edge's `key` names."""
    cells = dict(reversed(columns))
    titles = [
        next((title for title in pair if title in cells), pair[0]) for pair in [("from", "source"), ("to", "target")]
    ]
    count = len(columns[0][1]) if columns else 0
    arcs, tails, heads = (list(cells.get(title, [None] * count)) for title in ["arc", *titles])
    keys = cells.get("key") if network._are_edges else None
    labels = [label for label, _ in network._native.labels([])]
    if (keys is None and "arc" not in cells) or ("arc" in labels and any(isinstance(arc, str) for arc in arcs)):
        return columns
    for row, arc in enumerate(arcs):
        if arc is None and keys and keys[row] is not None:
            arc = tails[row], heads[row], keys[row]
        if arc is None:
            continue
        index = _arc_index(network, arc)
        arcs[row] = index + 1
        ends, stated = network.ends(network.arcs[index]), {tails[row], heads[row]} - {None}
        if not stated:
            tails[row], heads[row] = arc[:2] if network._are_edges and isinstance(arc, tuple) else ends
        elif not set(map(network._node_index, stated)) <= set(map(network._node_index, ends)):
            mend = "here an arc is one of Network.arcs, but a saved file counts from 1: give that file's path"
            raise UsageError(f"row {row + 1} has other ends than {network._describe(index)[1]}", mend=mend)
    rest = [column for column in columns if column[0] not in ("arc", *titles, *["key"] * (keys is not None))]
    # Of two such columns the readers take the first for the numbers.
    blank = [("arc", [None] * count)] if "arc" in labels else []
    return [("arc", arcs), ("from", tails), ("to", heads), *rest, *blank]


def _arc_index(network: Network, arc: Any) -> int:
    """A graph's edges also go by their positions, as in a plan's table, and undirected ones either way round."""
    if network._are_edges and is_number(arc) and arc in range(len(network.arcs)):
        return int(arc)
    if network._are_edges and network._native.undirected and isinstance(arc, tuple):
        arc = arc if arc in network._arc_positions else (*arc[1::-1], *arc[2:])
    return network._arc_index(arc)


def _spelt(network: Network, columns: _Columns) -> Source:
    names = dict(zip(network._nodes, network._native.names(), strict=True)) if network._nodes else {}

    def text(title: str, value: Any) -> str:
        if title in ("from", "to", "source", "target", "node", "origin") or not is_number(value):
            return (title != "scenario" and isinstance(value, Hashable) and names.get(value)) or cell_text(value)
        spelt = number_text(value) if isinstance(value, float) else cell_text(value)
        # As a text, a negative number could be a change.
        return f"={spelt}" if title == "value" and value < 0 else spelt

    return [(title, of_texts(text(title, value) for value in values)) for title, values in columns]
