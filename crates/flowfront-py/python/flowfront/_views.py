"""Results as tables, figures and notebook cells."""

from __future__ import annotations

import base64
import html
import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any

from . import _native
from ._answer import Answer
from ._errors import optional
from ._point import Point
from ._tables import frame_of

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_NOTEBOOK_ROWS = 20
_NOTEBOOK_NAMES = 12
# Past this many points or arcs, the figure would weigh a notebook down.
_NOTEBOOK_MARKS = 5000
_MARKERS = {"extreme": "o", "supported": "s", "unsupported": "x", None: "o"}
_BASELINE: dict[str, Any] = {"marker": "*", "s": 120, "color": "black", "zorder": 3}
# Past ten scenarios the colours repeat, with another shape.
_SHAPES = "osD^vP"


def _points(result: Answer) -> Iterator[Point]:
    return (Point(result, index) for index in range(len(result)))


def _is_to_every_node(result: Answer) -> bool:
    return bool(result._request["command"] == "routes" and "to" not in result._request["options"])


def heading(result: Answer) -> str:
    """The status, the size and the criteria."""
    gap = "" if result.gap is None else f" within {float(result.gap):.3%}"
    count = f"{len(result):,} point{'' if len(result) == 1 else 's'}"
    return f"{result.status}{gap}, {count} of {', '.join(result.names)}"


def points_frame(result: Answer, exact: bool) -> pandas.DataFrame:
    """See `Result.to_pandas`."""
    pandas = optional("pandas", "pandas")
    rows = [result._answer.values(index, exact) for index in range(len(result))]
    index = pandas.RangeIndex(len(rows), name="point")
    if _is_to_every_node(result):
        targets = pandas.Index([point.nodes[-1] for point in _points(result)], name="target", tupleize_cols=False)
        index = pandas.MultiIndex.from_arrays([targets, index])
    columns: list[tuple[str, Any]] = [(name, [row[at] for row in rows]) for at, name in enumerate(result.names)]
    if result._answer.has_segments:
        columns += [(name, [getattr(point, name) for point in _points(result)]) for name in ("joined", "dominated")]
    if rows and Point(result, 0).design is not None:
        columns.append(("design", pandas.Series([point.design for point in _points(result)], dtype=object)))
    if result._answer.allows_shortage and result._answer.has_plans:
        totals = [sum(point.unmet(exact=True).values(), Fraction(0)) for point in _points(result)]
        columns.append(("unmet", totals if exact else [float(total) if total % 1 else int(total) for total in totals]))
    return frame_of(columns, index)


def figure(subject: _native.Answer | _native.Comparison, marks: int) -> str:
    """The command line's figure as an image, unless it has too many marks."""
    if marks > _NOTEBOOK_MARKS:
        return ""
    data = base64.b64encode(subject.text("svg", "changes", None).encode()).decode()
    return f'<img alt="the result" style="max-width:100%" src="data:image/svg+xml;base64,{data}">'


def notebook(result: Answer) -> str:
    """A heading, the command line's figure and the first points. The user's texts stay text."""
    parts = [f"<p><b>{html.escape(heading(result))}</b></p>"]
    if error := result.error:
        return f"<div>{parts[0]}<p>{html.escape(str(error))}</p></div>"
    marks = len(result.network.arcs) if len(result) == 1 and result.network else len(result)
    parts.append(figure(result._answer, marks) if result else "")
    if sentence := result._answer.baseline_sentence():
        parts.append(f"<p>{html.escape(sentence)}</p>")
    is_to_every_node = _is_to_every_node(result)
    rows: list[list[object]] = [["point", *["target"] * is_to_every_node, *result.names, "class"]]
    has_designs = bool(result) and Point(result, 0).design is not None
    rows[0] += ["to next"] * result._answer.has_segments + ["design"] * has_designs
    for index, point in enumerate(islice(_points(result), _NOTEBOOK_ROWS)):
        standing = ("open end" if point.dominated else point.class_ or "") if point.proven else "unproven"
        rows.append([index, *(point.nodes[-1:] if is_to_every_node else []), *point.values, standing])
        rows[-1] += ["segment" if point.joined else ""] * result._answer.has_segments
        if design := result._answer.design(index):
            more = len(design[2]) - _NOTEBOOK_NAMES
            rows[-1].append(", ".join(design[2][:_NOTEBOOK_NAMES]) + (f" and {more} more" if more > 0 else ""))
    parts.append("<table>")
    for tag, row in zip(["th", *["td"] * len(rows)], rows, strict=False):
        parts.append(f"<tr>{''.join(f'<{tag}>{html.escape(str(cell))}</{tag}>' for cell in row)}</tr>")
    parts.append("</table>")
    if len(result) > _NOTEBOOK_ROWS:
        parts.append(f"<p>{len(result) - _NOTEBOOK_ROWS:,} more points are in <code>to_pandas()</code>.</p>")
    return f"<div>{''.join(parts)}</div>"


def _is_connected(result: Answer) -> bool:
    """Whether the lines between neighbouring points are attainable too."""
    return result._request["command"] == "front" and len(result.names) == 2 and result._answer.is_convex


def _new_axes() -> Any:
    return optional("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]


def _rows(result: Answer) -> list[list[float]]:
    return [[float(value) for value in point.values] for point in _points(result)]


def _titles(result: Answer) -> list[str]:
    return [f"{name} ({each.sense})" for name, each in zip(result.names, result.criteria, strict=True)]


def _axes(count: int, x: int | None, y: int | None) -> list[int]:
    """The criteria along x and y, and then the others."""
    others = [axis for axis in range(count) if axis not in (x, y)]
    return [others.pop(0) if axis is None else axis for axis in (x, y)] + others


def plot(result: Answer, baseline: Point | None, x: int | None, y: int | None, ax: Axes | None) -> Axes:
    """See `Result.plot`."""
    ax, rows, titles = ax or _new_axes(), _rows(result), _titles(result)
    today = None if baseline is None else [float(value) for value in baseline.values]
    if len(titles) == 1 or (len(titles) > 3 and x is None and y is None):
        _parallel(ax, rows, today, titles)
    else:
        axes = _axes(len(titles), x, y)
        _scatter(ax, result, rows, titles, axes if len(axes) == 3 else axes[:2])
        if today:
            ax.scatter([today[axes[0]]], [today[axes[1]]], label="baseline", **_BASELINE)
    if today:
        ax.legend()
    if result.status != "complete":
        ax.set_title(heading(result), parse_math=False)
    return ax


def _scatter(ax: Axes, result: Answer, rows: list[list[float]], titles: list[str], axes: list[int]) -> None:
    x, y, *colour = ([row[axis] for row in rows] for axis in axes)
    _lines(ax, result, x, y, "C0")
    classes = ["open end" if point.dominated else point.class_ for point in _points(result)]
    for name in (name for name in _MARKERS if name in classes):
        members = [index for index, class_ in enumerate(classes) if class_ == name]
        shade: dict[str, Any] = {}
        if colour:
            shade = {"c": [colour[0][index] for index in members], "vmin": min(colour[0]), "vmax": max(colour[0])}
        marks = ax.scatter([x[i] for i in members], [y[i] for i in members], 18, marker=_MARKERS[name], **shade)
        marks.set_label(name)
    if ends := [index for index, class_ in enumerate(classes) if class_ == "open end"]:
        ax.scatter(
            [x[i] for i in ends], [y[i] for i in ends], 24, facecolors="white", edgecolors="0.3", label="open end"
        )
    if colour and rows:
        ax.figure.colorbar(marks, ax=ax).set_label(titles[axes[2]], parse_math=False)
    if len(set(classes) - {None}) > 1:
        ax.legend()
    ax.set_xlabel(titles[axes[0]], parse_math=False)
    ax.set_ylabel(titles[axes[1]], parse_math=False)


def _lines(ax: Axes, result: Answer, x: list[float], y: list[float], colour: str) -> None:
    """What is attainable between the points; dashed for segments that are unproven. NaN breaks a line."""
    if _is_connected(result):
        ax.plot(x, y, linewidth=1, zorder=1, color=colour)
    points = list(_points(result))
    for proven, style in ((True, "solid"), (False, "dashed")):
        if starts := [at for at, point in enumerate(points) if point.joined and point.proven == proven]:
            across, up = ([value for at in starts for value in (*axis[at : at + 2], math.nan)] for axis in (x, y))
            ax.plot(across, up, linewidth=1, zorder=1, color=colour, linestyle=style)


def _parallel(ax: Axes, rows: list[list[float]], today: list[float] | None, titles: list[str]) -> None:
    rows = [*rows, today] if today else rows
    spans = [(min(column), max(column)) for column in zip(*rows, strict=True)] or [(0.0, 0.0)] * len(titles)
    lines = [
        [(axis, (row[axis] - low) / (high - low) if high > low else 0.5) for axis, (low, high) in enumerate(spans)]
        for row in rows
    ]
    if today:
        ax.scatter(range(len(today)), [y for _, y in lines.pop()], label="baseline", **_BASELINE)
    opacity = max(0.05, min(0.8, 20 / (len(rows) or 1)))
    ax.add_collection(optional("matplotlib.collections", "plot").LineCollection(lines, alpha=opacity))
    ax.scatter([x for line in lines for x, _ in line], [y for line in lines for _, y in line], 6)
    labels = [f"{title}\n{low:.6g} to {high:.6g}" for title, (low, high) in zip(titles, spans, strict=True)]
    ax.set_xticks(range(len(titles)), labels, parse_math=False)
    ax.set_yticks([0, 1], ["lowest", "highest"])
    ax.grid(axis="x")


def plot_scenarios(results: Mapping[str, Answer], x: int | None, y: int | None, ax: Axes | None) -> Axes:
    """See `Comparison.plot`."""
    ax, titles = ax or _new_axes(), _titles(next(iter(results.values())))
    labels = [name if result.status == "complete" else f"{name} ({result.status})" for name, result in results.items()]
    if len(titles) == 1:
        ax.barh(range(len(labels)), [float(Point(result, 0)[0]) if result else 0 for result in results.values()])
        ax.set_yticks(range(len(labels)), labels, parse_math=False)
        ax.invert_yaxis()
        ax.set_xlabel(titles[0], parse_math=False)
        return ax
    (across, up, *_), marks = _axes(len(titles), x, y), []
    for at, result in enumerate(results.values()):
        rows, colour, shape = _rows(result), f"C{at % 10}", _SHAPES[at // 10 % len(_SHAPES)]
        xs, ys = ([row[axis] for row in rows] for axis in (across, up))
        _lines(ax, result, xs, ys, colour)
        faces = ["white" if point.dominated else colour for point in _points(result)]
        # The base is drawn larger, so that it shows behind a scenario that changes nothing.
        size = (18 if len(rows) > 1 else 48) * (1 if at else 3)
        ax.scatter(xs, ys, size, marker=shape, facecolors=faces, edgecolors=colour)
        marks.append(optional("matplotlib.lines", "plot").Line2D([], [], color=colour, marker=shape, linestyle=""))
    base = next(iter(results.values()))
    if base._answer.baseline_sentence():
        today = Point(base._plan("baseline"), 0)
        marks.append(ax.scatter([float(today[across])], [float(today[up])], **_BASELINE))
        labels.append("baseline")
    # A legend would leave out a name that starts with an underscore, and take one with dollars for a formula.
    for text, label in zip(ax.legend(marks, ["-"] * len(marks)).get_texts(), labels, strict=True):
        text.set(text=label, parse_math=False)
    ax.set_xlabel(titles[across], parse_math=False)
    ax.set_ylabel(titles[up], parse_math=False)
    return ax
