"""What one more unit of a demand, a capacity or a limit would change."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _parquet
from ._answer import Answer, Located, in_own_terms
from ._errors import optional, refusals
from ._network import Path
from ._tables import keyed_frame

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, repr=False)
class Price(Located):
    """The price of one bound."""

    field: str
    """`"capacity"`, `"lower"`, `"storage"`, `"supply"` or `"demand"`."""
    change: Any
    """For one more unit of it."""


class Prices:
    """An optimal dual solution: the change in one criterion, or in the weighted sum, for one more unit of something.

    Where the optimum is degenerate, the true change may be worse than a price says, but is never better. `print` shows
    the command line's tables.
    """

    criterion: str | None
    """The name of the criterion that changes; None for the weighted sum, in which a maximised one is negated."""
    for_design: bool
    """Whether they hold only while no site or link is opened or closed."""
    nodes: dict[Any, Any]
    """For one more unit delivered at each node; with balanced supplies only differences count. With products, periods
    or trips a key is a tuple of the node and, as far as the network has them, the product, period and origin."""
    arcs: dict[Any, Any]
    """For one more unit of each capacity that binds. With products or periods a key is a tuple of the arc and those,
    where the product is None for a capacity that all share."""
    bounds: tuple[Price, ...]
    """For all other bounds that bind: lower bounds, storages, supplies, and the capacities of nodes and recipes."""
    worth_raising: tuple[Price, ...]
    """The capacities, storages and supplies of which one more unit is a gain, best first."""
    limits: tuple[Any, ...]
    """For one more unit of each limit's value."""
    goals: tuple[Any, ...]
    """For one more unit of each goal's value, with its miss held."""
    held: dict[str, Any]
    """For one more unit of each criterion that is held at the point's value, as on a front."""
    amount: Any
    """For one more unit shipped, if the amount is fixed or the greatest; else None."""

    def __init__(self, result: Answer, index: int, exact: bool) -> None:
        self._result, self._index, self._exact = result, index, exact
        network, facts = result._planned(), result._answer.prices(index, exact)

        def prices(name: str) -> tuple[Price, ...]:
            return tuple(Price(**in_own_terms(each, network)) for each in facts[name])

        def keyed(name: str, parts: list[str]) -> dict[Any, Any]:
            keys = ((tuple(getattr(price, part) for part in parts), price) for price in prices(name))
            return {key if len(key) > 1 else key[0]: price.change for key, price in keys}

        scope = ["product"] * bool(network.products) + ["period"] * bool(network.periods)
        has_trips = any(each["origin"] is not None for each in facts["nodes"])
        self.nodes, self.arcs = (
            keyed("nodes", ["node", *scope, *["origin"] * has_trips]),
            keyed("arcs", ["arc", *scope]),
        )
        self.bounds, self.worth_raising = prices("bounds"), prices("worth_raising")
        self.criterion = None if facts["criterion"] is None else result.names[facts["criterion"]]
        self.for_design, self.goals = facts["for_design"], tuple(facts["goals"])
        # An amount that is no decimal is stated as a limit, before all others.
        extra = len(facts["limits"]) - len(result._request["options"].get("limit", ()))
        self.limits, self.amount = tuple(facts["limits"][extra:]), facts["limits"][0] if extra > 0 else facts["amount"]
        self.held = {name: price for name, price in zip(result.names, facts["held"], strict=False) if price}

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each price: what it is `of`, that `item` as you know it, its `name`, `field` and `price`."""
        network = self._result._planned()
        kinds, (_, _, numbers), *rest = self._result._answer.price_list(self._index, self._exact)

        def item(of: str, index: int) -> Any:
            return network.arcs[index] if of == "arc" else network._node(index) if of == "node" else index

        items = [number and item(of, int(number) - 1) for of, number in zip(kinds[2], numbers, strict=True)]
        rest = [(title, "origin" if title == "origin" else role, cells) for title, role, cells in rest]
        frame = keyed_frame(network, [kinds, *rest], 0)
        frame.insert(1, "item", optional("pandas", "pandas").Series(items, dtype=object))
        return frame

    def save(self, path: Path) -> None:
        """Writes all prices as `.csv` or `.parquet`, or the plan with its prices as `.xlsx`, `.json` or `.html`."""
        with refusals():
            if _parquet.is_named(path):
                return _parquet.write(path, self._result._answer.price_list(self._index, True))
            self._result._answer.save(path, "changes", self._index, None, True)

    def __repr__(self) -> str:
        return self._result._answer.price_text(self._index)
