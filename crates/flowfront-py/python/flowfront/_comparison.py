"""The results of one question in several scenarios."""

from __future__ import annotations

import html
import shutil
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native, _parquet, _views
from ._errors import UsageError, refusals
from ._network import Path
from ._result import Flows, Result
from ._tables import keyed_frame

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


class Comparison(Mapping[str, Result]):
    """The result of each scenario by its name, `"base"` first. It pickles, and `print` shows the command line's tables.

    A scenario without an answer has an empty result with its `error`.

    Args:
        results: Those of `scenarios`, or some of them; or those that `load_all` reads. The first is what the others are
            measured against.
    """

    def __init__(self, results: Iterable[Result]) -> None:
        listed = list(results)
        self._results = {result.scenario or "": result for result in listed}
        if "" in self._results or len(self._results) < max(len(listed), 1):
            raise UsageError("a comparison takes one result for each of some scenarios", mend="see flowfront.scenarios")

    @property
    def always_open(self) -> tuple[Any, ...]:
        """The sites that are open in every plan of every scenario."""
        names, network = self._native.always_open(), self._base.network
        return network._named(names) if network else tuple(names)

    def to_pandas(self, *, exact: bool = False) -> pandas.DataFrame:
        """A row for each scenario: its status, and each criterion with its change from the first row in percent.

        Of fronts these are the best values of each criterion.
        """
        return keyed_frame(None, self._native.table(exact), 1)

    def sites(self) -> pandas.DataFrame:
        """A row for each site that some plan opens, and a column for each scenario.

        A cell is `"open"` in all of the scenario's plans, in `"some"`, or `"closed"`; or missing, if it has no plan.
        """
        table = self._native.sites() or [(title, "", []) for title in ["site", *self]]
        return keyed_frame(self._base.network, table, 1).set_axis(list(self), axis="columns")

    def plot(self, x: str | int | None = None, y: str | int | None = None, *, ax: Axes | None = None) -> Axes:
        """Draws each scenario's points in a colour of its own, over the first two criteria or over `x` and `y`.

        With one criterion, each scenario is a bar.
        """
        chosen = [axis if axis is None else self._base._position(axis) for axis in (x, y)]
        return _views.plot_scenarios(self._results, chosen[0], chosen[1], ax)

    def save(self, path: Path, *, flows: Flows = "changes") -> None:
        """Like `Result.save`. JSON has one result a line, and CSV and Parquet a row for each point."""
        with refusals():
            if _parquet.is_named(path):
                return _parquet.write(path, self._native.values_table())
            self._native.save(path, flows)

    def to_json(self, *, flows: Flows = "changes") -> str:
        """The command line's JSON: one result a line."""
        with refusals():
            return self._native.text("json", flows, None)

    def to_html(self) -> str:
        """The report of all scenarios: a page that needs no other file and no connection."""
        return self._native.text("html", "changes", None)

    def __getitem__(self, name: str) -> Result:
        if name not in self._results:
            raise KeyError(f"there is no scenario {name!r}; there are {', '.join(self)}")
        return self._results[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __repr__(self) -> str:
        return f"<Comparison: {len(self):,} scenario{'s' * (len(self) > 1)} of {', '.join(self._base.names)}>"

    def __str__(self) -> str:
        return self._native.text("table", "changes", shutil.get_terminal_size().columns).rstrip()

    def _repr_html_(self) -> str:
        figure = _views.figure(self._native, sum(map(len, self.values())))
        return f"<div>{figure}<pre>{html.escape(self._native.text('table', 'changes', None))}</pre></div>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Comparison, (list(self.values()),)

    @property
    def _base(self) -> Result:
        return next(iter(self._results.values()))

    @cached_property
    def _native(self) -> _native.Comparison:
        """It copies the answers, and so is made only when it is needed."""
        with refusals():
            return _native.Comparison([result._answer for result in self.values()])
