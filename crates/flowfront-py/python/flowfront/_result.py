"""The answer to a question: a sequence of points."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, NamedTuple, overload

from . import _native, _parquet, _stats, _views
from ._answer import Answer
from ._baseline import Baseline
from ._errors import InputError, file_place, refusals, warn
from ._network import Network, Path
from ._point import Point
from ._progress import checked_limits

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

Flows = Literal["changes", "full", "none"]


class Facet(NamedTuple):
    """A facet of a front: no flow has a smaller weighted sum than its points."""

    weights: tuple[Fraction, ...]
    points: tuple[int, ...]
    """The indices of the extreme points on it."""


class Verdict(NamedTuple):
    """What `Result.verify` found, as sentences in which points and arcs count from 1. It is true without faults."""

    faults: tuple[str, ...]
    proved: tuple[str, ...]
    unproved: tuple[str, ...]
    """What the result claims, and was neither proved nor refuted."""

    def __bool__(self) -> bool:
        return not self.faults


class Result(Answer, Sequence[Point]):
    """The points of an answer, best first by the first criterion, then the second, and so on. It pickles.

    `print` shows the command line's table, and a notebook a figure and a table.
    """

    def __init__(self) -> None:
        raise TypeError("a result comes from solve, front, routes, compromise or load")

    @property
    def amount(self) -> Fraction | None:
        """The amount shipped, with `amount="max"`."""
        return self._facts.get("amount")

    @property
    def baseline(self) -> Baseline | None:
        """Today's plan, if the question was asked with `baseline=`."""
        return None if self._answer.baseline_sentence() is None else Baseline(self)

    @property
    def scenario(self) -> str | None:
        """The name of the scenario that it answers. Its `network` then has that scenario's changes."""
        return self._answer.scenario

    @property
    def bounds(self) -> tuple[tuple[Fraction, ...], ...]:
        """Of a partial front: whatever is missing is no better, in every criterion, than one of these."""
        return tuple(map(tuple, self._facts.get("bounds", ())))

    @property
    def facets(self) -> tuple[Facet, ...]:
        """The facets of a front of linear criteria."""
        return tuple(Facet(tuple(weights), tuple(points)) for weights, points in self._facts.get("facets", ()))

    @property
    def stats(self) -> _stats.Stats | None:
        """The method, its work and its times, if the question was asked with `stats=True`."""
        text = self._answer.stats
        return None if text is None else _stats.parsed(text)

    def to_pandas(self, *, exact: bool = False) -> pandas.DataFrame:
        """A row for each point and a column for each criterion, of Fractions if `exact`.

        Routes to every node have their `target` in the index, so that the columns stay the criteria. After them
        come, where they apply: `joined` and `dominated`, `design`, and the total of `unmet` demand.
        """
        return _views.points_frame(self, exact)

    def plot(self, x: str | int | None = None, y: str | int | None = None, *, ax: Axes | None = None) -> Axes:
        """Draws the points with matplotlib, on `ax` or in a new figure.

        Two criteria are the axes, and a third is the colour. More are drawn as parallel coordinates, unless `x` and
        `y` choose two. Of a front with segments only those are drawn as lines, and open ends are rings. A baseline
        is a star.
        """
        chosen = [axis if axis is None else self._position(axis) for axis in (x, y)]
        return _views.plot(self, self.baseline, chosen[0], chosen[1], ax)

    def save(self, path: Path, *, flows: Flows = "changes") -> None:
        """Writes a file, whole or not at all, as the command line does.

        Args:
            path: Its extension names the format: `.json`, which `load` reads, `.html`, `.xlsx`, `.csv`, `.parquet`,
                `.geojson` or `.svg`.
            flows: How JSON holds flows: as changes from the point before, in full, or not at all.
        """
        with refusals():
            if _parquet.is_named(path):
                return _parquet.write(path, self._answer.values_table())
            self._answer.save(path, flows, None)

    def to_json(self, *, flows: Flows = "changes") -> str:
        """The command line's JSON."""
        with refusals():
            return self._answer.text("json", flows, None)

    def to_html(self) -> str:
        """The report: a page that needs no other file and no connection."""
        return self._answer.text("html", "changes", None)

    def verify(self, *, time_limit: float | None = None) -> Verdict:
        """Checks this result against its network, exactly and with none of the solvers' code."""
        network = self._whole_network("to verify it")
        with refusals(network._describe):
            found = self._answer.verify(network._native, (*checked_limits(time_limit, None), None))
        warn_of_runs([self])
        return Verdict(*map(tuple, found))

    @overload
    def __getitem__(self, index: int) -> Point: ...
    @overload
    def __getitem__(self, index: slice) -> list[Point]: ...
    def __getitem__(self, index: int | slice) -> Point | list[Point]:
        if isinstance(index, slice):
            return [Point(self, position) for position in range(len(self))[index]]
        try:
            return Point(self, range(len(self))[index])
        except IndexError:
            raise IndexError(f"there is no point {index}; the result has {len(self)}") from None
        except TypeError:
            raise TypeError(f"a result is indexed by position, not by {index!r}; for columns see to_pandas") from None

    def __iter__(self) -> Iterator[Point]:
        return (Point(self, index) for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<Result: {_views.heading(self)}>"

    def __str__(self) -> str:
        if error := self.error:
            return f"{self.status}: {error}"
        return self._answer.text("table", "changes", shutil.get_terminal_size().columns).rstrip()

    def _repr_html_(self) -> str:
        return _views.notebook(self)


def warn_of_runs(results: Iterable[Result]) -> None:
    """Says, once each, what the runs behind these results gave up."""
    for warning in dict.fromkeys(warning for result in results for warning in result._answer.take_warnings()):
        warn(warning)


def load(path: Path, network: Network | None = None) -> Result:
    """Reads a result that `Result.save` or the command line wrote as JSON.

    JSON knows nodes by their names and arcs by position. Give the `network` to have its own objects back.
    """
    results = load_all(path, network)
    if len(results) > 1:
        raise InputError(f"the file holds {len(results)} results", place=file_place(path), mend="read it with load_all")
    return results[0]


def load_all(path: Path, network: Network | None = None) -> list[Result]:
    """Like `load`, for a file with a result on each line, as `--queries` and `--scenarios` write.

    `Comparison(load_all(path))` compares saved scenarios. Their `network` is the one before any scenario's changes.
    """
    results, matched = [], False
    with refusals():
        for answer in _native.Answer.load(path):
            saved = answer.network()
            if network and saved and not matched:
                if _shape(saved) != _shape(network._native):
                    raise InputError("the result is of a network with other nodes or arcs", place=file_place(path))
                matched = True
            own = network._in_scenario(answer) if network else Network._of(saved) if saved else None
            results.append(Result._of(answer, own, network is not None))
    return results


def _shape(network: _native.Network) -> tuple[list[str], list[tuple[int, int]]]:
    return network.names(), network.ends(range(network.arc_count))
