"""Results as tables, figures and notebook cells."""

from __future__ import annotations

import base64
import html
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ._errors import optional

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

    from ._network import Network
    from ._result import Result

_NOTEBOOK_ROWS = 20
# Past this many points or arcs, the figure would weigh a notebook down.
_NOTEBOOK_MARKS = 5000
_MARKERS = {"extreme": "o", "supported": "s", "unsupported": "x", None: "o"}


def _is_to_every_node(result: Result) -> bool:
    return bool(result._request["command"] == "routes" and "to" not in result._request["options"])


def heading(result: Result) -> str:
    """The status, the size and the criteria."""
    gap = "" if result.gap is None else f" within {float(result.gap):.3%}"
    count = f"{len(result):,} point{'' if len(result) == 1 else 's'}"
    return f"{result.status}{gap}, {count} of {', '.join(result.names)}"


def _frame(columns: Sequence[tuple[str, Sequence[Any]]], index: Any) -> pandas.DataFrame:
    """A table whose titles may repeat."""
    frame: pandas.DataFrame = optional("pandas", "pandas").DataFrame(dict(enumerate(cells for _, cells in columns)))
    return frame.set_axis([title for title, _ in columns], axis="columns").set_axis(index)


def points_frame(result: Result, exact: bool) -> pandas.DataFrame:
    """See `Result.to_pandas`."""
    pandas = optional("pandas", "pandas")
    rows = [result._answer.values(index, exact) for index in range(len(result))]
    index = pandas.RangeIndex(len(rows), name="point")
    if _is_to_every_node(result):
        targets = pandas.Index([point.nodes[-1] for point in result], name="target", tupleize_cols=False)
        index = pandas.MultiIndex.from_arrays([targets, index])
    return _frame([(name, [row[at] for row in rows]) for at, name in enumerate(result.names)], index)


def plan_frame(network: Network, result: Result, arcs: list[int], amounts: list[Any], exact: bool) -> pandas.DataFrame:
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
    names = dict.fromkeys(criterion.name for criterion in result.criteria if criterion.kind != "amount")
    data += [(name, native.column(name, arcs, exact)) for name in names]
    for title, cells in data:
        columns.append((f"{title} (input)" if any(title == other for other, _ in columns) else title, cells))
    labels = arcs if network._are_edges else [known[arc] for arc in arcs]
    return _frame(columns, optional("pandas", "pandas").Index(labels, name="arc", tupleize_cols=False))


def notebook(result: Result) -> str:
    """A heading, the command line's figure and the first points. The user's texts stay text."""
    parts = [f"<p><b>{html.escape(heading(result))}</b></p>"]
    if error := result.error:
        return f"<div>{parts[0]}<p>{html.escape(str(error))}</p></div>"
    marks = len(result.network.arcs) if len(result) == 1 and result.network else len(result)
    if result and marks <= _NOTEBOOK_MARKS:
        figure = base64.b64encode(result._answer.text("svg", "changes", None).encode()).decode()
        parts.append(f'<img alt="the result" style="max-width:100%" src="data:image/svg+xml;base64,{figure}">')
    is_to_every_node = _is_to_every_node(result)
    rows: list[list[object]] = [["point", *["target"] * is_to_every_node, *result.names, "class"]]
    for index, point in enumerate(result[:_NOTEBOOK_ROWS]):
        standing = (point.class_ or "") if point.proven else "unproven"
        rows.append([index, *(point.nodes[-1:] if is_to_every_node else []), *point.values, standing])
    parts.append("<table>")
    for tag, row in zip(["th", *["td"] * len(rows)], rows, strict=False):
        parts.append(f"<tr>{''.join(f'<{tag}>{html.escape(str(cell))}</{tag}>' for cell in row)}</tr>")
    parts.append("</table>")
    if len(result) > _NOTEBOOK_ROWS:
        parts.append(f"<p>{len(result) - _NOTEBOOK_ROWS:,} more points are in <code>to_pandas()</code>.</p>")
    return f"<div>{''.join(parts)}</div>"


def _is_connected(result: Result) -> bool:
    """Whether the lines between neighbouring points are attainable too."""
    options = result._request["options"]
    is_linear = all(criterion.kind in ("linear", "amount") for criterion in result.criteria)
    return result._request["command"] == "front" and len(result.names) == 2 and is_linear and "integer" not in options


def plot(result: Result, x: int | None, y: int | None, ax: Axes | None) -> Axes:
    """See `Result.plot`."""
    ax = ax or optional("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]
    rows = [[float(value) for value in point.values] for point in result]
    titles = [f"{name} ({each.sense})" for name, each in zip(result.names, result.criteria, strict=True)]
    if len(titles) == 1 or (len(titles) > 3 and x is None and y is None):
        _parallel(ax, rows, titles)
    else:
        others = [axis for axis in range(len(titles)) if axis not in (x, y)]
        axes = [others.pop(0) if axis is None else axis for axis in (x, y)]
        _scatter(ax, result, rows, titles, axes + (others if len(others) == 1 else []))
    if result.status != "complete":
        ax.set_title(heading(result), parse_math=False)
    return ax


def _scatter(ax: Axes, result: Result, rows: list[list[float]], titles: list[str], axes: list[int]) -> None:
    x, y, *colour = ([row[axis] for row in rows] for axis in axes)
    if _is_connected(result):
        ax.plot(x, y, linewidth=1, zorder=1)
    classes = [point.class_ for point in result]
    for name in (name for name in _MARKERS if name in classes):
        members = [index for index, class_ in enumerate(classes) if class_ == name]
        shade: dict[str, Any] = {}
        if colour:
            shade = {"c": [colour[0][index] for index in members], "vmin": min(colour[0]), "vmax": max(colour[0])}
        marks = ax.scatter([x[i] for i in members], [y[i] for i in members], 18, marker=_MARKERS[name], **shade)
        marks.set_label(name)
    if colour and rows:
        ax.figure.colorbar(marks, ax=ax).set_label(titles[axes[2]], parse_math=False)
    if len(set(classes) - {None}) > 1:
        ax.legend()
    ax.set_xlabel(titles[axes[0]], parse_math=False)
    ax.set_ylabel(titles[axes[1]], parse_math=False)


def _parallel(ax: Axes, rows: list[list[float]], titles: list[str]) -> None:
    spans = [(min(column), max(column)) for column in zip(*rows, strict=True)] or [(0.0, 0.0)] * len(titles)
    lines = [
        [(axis, (row[axis] - low) / (high - low) if high > low else 0.5) for axis, (low, high) in enumerate(spans)]
        for row in rows
    ]
    opacity = max(0.05, min(0.8, 20 / (len(rows) or 1)))
    ax.add_collection(optional("matplotlib.collections", "plot").LineCollection(lines, alpha=opacity))
    ax.scatter([x for line in lines for x, _ in line], [y for line in lines for _, y in line], 6)
    labels = [f"{title}\n{low:.6g} to {high:.6g}" for title, (low, high) in zip(titles, spans, strict=True)]
    ax.set_xticks(range(len(titles)), labels, parse_math=False)
    ax.set_yticks([0, 1], ["lowest", "highest"])
    ax.grid(axis="x")
