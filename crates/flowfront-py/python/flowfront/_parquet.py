"""Parquet files: read as data frames, and written from the tables that CSV holds."""

from __future__ import annotations

import os
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _frames, _native
from ._cells import exact_text
from ._errors import InputError, UsageError, file_place, optional

_EXACT = " (exact)"
# The most that decimal128 holds. Few programs read wider decimals.
_DIGITS = 38


def is_named(path: Any) -> bool:
    """Whether a path has Parquet's extension."""
    return os.fsdecode(path).lower().endswith((".parquet", ".pq"))


def is_parquet(path: Any) -> bool:
    """Whether a file is Parquet by its name or its first bytes. A pipe is not looked into, as that would use it up."""
    if is_named(path) or not (os.path.isfile(path) and os.access(path, os.R_OK)):
        return is_named(path)
    with open(path, "rb") as file:
        return file.read(5) == b"PAR1\x15"


def read(path: Any, exact: bool = False) -> Any:
    """A file or a folder of them. With `exact`, a column gives way to the fractions that `write` put beside it."""
    arrow, pandas = optional("pyarrow", "parquet"), optional("pandas", "parquet")
    try:
        # An absolute path is never taken for a URL, and nullable types keep long whole numbers beside empty cells.
        frame = pandas.read_parquet(os.path.abspath(path), engine="pyarrow", dtype_backend="numpy_nullable")
    except (OSError, arrow.ArrowException) as error:
        reason = "there is no such file" if isinstance(error, FileNotFoundError) else f"unreadable as Parquet ({error})"
        raise InputError(reason, place=file_place(path)) from None
    for title in frame.columns if exact else ():
        if f"{title}{_EXACT}" in frame:
            frame[title] = frame.pop(f"{title}{_EXACT}")
    return frame


def read_network(
    paths: Sequence[Any], nodes: Sequence[Any], recipes: Any, trips: Any, reading: dict[str, Any]
) -> _native.Network | None:
    """None if no file is Parquet. Beside Parquet arcs, the other tables may have any format."""
    extras = {name: path for name, path in {"recipes": recipes, "trips": trips}.items() if path is not None}
    found = [path for path in [*paths, *nodes, *extras.values()] if is_parquet(path)]
    if not found:
        return None
    if len(paths) > 1 or paths[0] not in found:
        mend = "read the tables with pandas, and give them to Network.from_pandas"
        raise UsageError("with Parquet, the arcs must be one Parquet file", place=file_place(found[0]), mend=mend)
    frames = {name: read(path) for name, path in extras.items() if path in found}
    frames["nodes"] = [read(path) for path in nodes if path in found]
    files: dict[str, Any] = {name: os.fsdecode(path) for name, path in extras.items() if path not in found}
    if others := [os.fsdecode(path) for path in nodes if path not in found]:
        files |= {"nodes": others[0], "more_nodes": others[1:]}
    arcs = read(paths[0])
    by_position = arcs if arcs.index.nlevels > 1 else arcs.reset_index(drop=True)
    return _frames.read_frames(by_position, frames, reading | files)[0]


def write(path: Any, columns: Sequence[tuple[str, str, list[Any]]]) -> None:
    """Writes columns of texts or of exact numbers, whole or not at all."""
    arrow, parquet = optional("pyarrow", "parquet"), optional("pyarrow.parquet", "parquet")
    titles, arrays, sink = [], [], arrow.BufferOutputStream()
    for title, role, cells in columns:
        for suffix, array in _arrays(arrow, role, cells).items():
            titles.append(title + suffix)
            arrays.append(array)
    parquet.write_table(arrow.table(arrays, names=titles), sink)
    _native.write_whole(path, sink.getvalue().to_pybytes())


def _arrays(arrow: Any, role: str, cells: list[Any]) -> dict[str, Any]:
    """A column in the plainest type that is exact, by the suffix of its title."""

    def array(convert: Any, kind: Any) -> Any:
        return arrow.array([None if cell is None else convert(cell) for cell in cells], kind)

    filled = [cell for cell in cells if cell is not None]
    if role == "flag":
        return {"": array("true".__eq__, arrow.bool_())}
    if role in ("from", "to", "node", "product", "period", "origin") or any(isinstance(it, str) for it in filled):
        return {"": array(lambda cell: cell if isinstance(cell, str) else exact_text(cell), arrow.string())}
    if any(isinstance(cell, float) for cell in filled):
        return {"": array(float, arrow.float64())}
    denominators, largest = {cell.denominator for cell in filled}, max(map(abs, filled), default=0)
    places = next((count for count in range(_DIGITS + 1) if not any(10**count % it for it in denominators)), None)
    if places == 0 and largest < 2**63:
        return {"": array(int, arrow.int64())}
    if places is None or largest * 10**places >= 10**_DIGITS:
        return {"": array(float, arrow.float64()), _EXACT: array(exact_text, arrow.string())}

    def decimal(cell: Fraction) -> Decimal:
        return Decimal(f"{cell * 10**places}e-{places}")

    return {"": array(decimal, arrow.decimal128(_DIGITS, places))}
