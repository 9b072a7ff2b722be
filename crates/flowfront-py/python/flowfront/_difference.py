"""What differs between two plans."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from ._answer import Answer
from ._errors import refusals
from ._tables import ROWS, keyed_frame, tidy_frame

if TYPE_CHECKING:
    import pandas


class Difference(Mapping[str, "pandas.DataFrame"]):
    """What changes on the way from one plan to another, as tables of `before`, `after` and `change`.

    They are `"values"`; `"design"`, with what is opened or closed, and `"terms"`, where those apply; and the plan's own
    tables such as `"arcs"`, with the largest change first. `print` shows them all, as the command line does.
    """

    def __init__(self, after: tuple[Answer, int], before: tuple[Answer, int], exact: bool) -> None:
        self._result, self._network = after[0], after[0]._planned()
        with refusals():
            tables, self._text = after[0]._answer.difference(after[1], before[0]._answer, before[1], exact)
        self._tables = dict(tables)

    def __getitem__(self, name: str) -> pandas.DataFrame:
        if name not in self._tables:
            raise KeyError(f"there is no table {name!r}; the difference has {', '.join(self)}")
        if name in ROWS:
            return tidy_frame(self._network, self._result, self._tables[name], name)
        return keyed_frame(self._network, self._tables[name], {"values": 1, "terms": 2}.get(name, 0))

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __repr__(self) -> str:
        return self._text
