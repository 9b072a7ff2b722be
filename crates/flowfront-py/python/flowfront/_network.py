"""A network, with the user's own objects for its nodes and arcs."""

from __future__ import annotations

import json
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _arrays, _frames, _graphs, _parquet
from ._cells import node_text, sound, spelt
from ._errors import UsageError, refusals, warn
from ._native import Answer as NativeAnswer
from ._native import Network as NativeNetwork

if TYPE_CHECKING:
    import networkx
    import pandas
    from numpy.typing import ArrayLike

Path = str | os.PathLike[str]


def _reading(columns: Mapping[str, Any] | str | None, decimals: int | None, **rest: object) -> dict[str, Any]:
    if isinstance(columns, str):
        roles = columns.split(",")
    else:
        own = {"source": "from", "target": "to"}
        roles = [f"{own.get(role, role)}={'' if to is None else to}" for role, to in (columns or {}).items()]
    return {"columns": roles, "decimals": _arrays.checked_decimals(decimals), **rest}


def _dimensions(**headers: Hashable | None) -> dict[str, str]:
    return {option: sound(str(header)) for option, header in headers.items() if header is not None}


class Network:
    """Nodes, arcs and their data. A network never changes, may be shared between threads, and pickles.

    Make one with `read`, `from_pandas`, `from_networkx` or `from_arrays`. Numbers are exact decimals: a float counts
    as its first 15 digits, so 0.1 + 0.2 is 0.3.
    """

    _native: NativeNetwork
    _nodes: Sequence[Any] | None
    _arcs: Sequence[Any] | None
    _are_edges: bool
    _repeated_labels: list[Any] | None = None
    """The index of the table of arcs, if it could not name them."""

    def __init__(self) -> None:
        raise TypeError("make a network with Network.read, .from_pandas, .from_networkx or .from_arrays")

    @classmethod
    def _of(
        cls,
        native: NativeNetwork,
        nodes: Sequence[Any] | None = None,
        arcs: Sequence[Any] | None = None,
        are_edges: bool = False,
    ) -> Network:
        network = cls.__new__(cls)
        network._native, network._nodes, network._arcs, network._are_edges = native, nodes, arcs, are_edges
        return network

    @classmethod
    def read(
        cls,
        path: Path,
        *more: Path,
        nodes: Path | Sequence[Path] | None = None,
        products: str | None = None,
        periods: str | None = None,
        yields: str | None = None,
        recipes: Path | None = None,
        trips: Path | None = None,
        columns: Mapping[str, str | None] | str | None = None,
        sheet: str | Sequence[str] = (),
        delimiter: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        decimals: int | None = None,
    ) -> Network:
        """Reads CSV, xlsx, cost matrices, DIMACS, TNTP, GraphML or GeoJSON, also gzipped, as the command line does.

        Parquet is read too, by the rules of `from_pandas`. Nodes are strings, and arcs their positions from 0.

        Args:
            path: The network.
            more: Further `.gr` files or matrices, each a criterion or a stage.
            nodes: One or more tables of supplies, node capacities, coordinates, and columns for terms.
            products: The column that names a row's product, in any table that has it.
            periods: The column that names a row's period. It gives `transit` and `storage` their roles.
            yields: The column with the share of an arc's flow that arrives.
            recipes: A table of `node`, `inputs` and `outputs`, such as `2 flour + 1 water`. It needs `products`.
            trips: A table of `from`, `to` and `amount`, a matrix, or a TNTP file of trips.
            columns: Headers for roles that are not recognised, as in `{"from": "Von", "to": "Nach"}`.
            sheet: The sheets of a workbook to read.
            delimiter: What separates cells.
            decimal: The decimal mark, `"point"` or `"comma"`.
            encoding: The text's encoding.
            decimals: Rounds every number to this many places.
        """
        sheets = [sheet] if isinstance(sheet, str) else list(sheet)
        reading = _reading(columns, decimals, sheet=sheets, delimiter=delimiter, decimal=decimal, encoding=encoding)
        reading |= _dimensions(products=products, periods=periods, yields=yields)
        tables = [nodes] if isinstance(nodes, str | os.PathLike) else list(nodes or ())
        if of_frames := _parquet.read_network([path, *more], tables, recipes, trips, reading):
            return cls._of(of_frames)
        with refusals():
            native, warnings, _, _ = NativeNetwork.read([path, *more], tables, recipes, trips, json.dumps(reading))
        for warning in warnings:
            warn(warning)
        return cls._of(native)

    @classmethod
    def from_pandas(
        cls,
        arcs: pandas.DataFrame,
        nodes: pandas.DataFrame | Sequence[pandas.DataFrame] | None = None,
        *,
        products: Hashable | None = None,
        periods: Hashable | None = None,
        yields: Hashable | None = None,
        recipes: pandas.DataFrame | None = None,
        trips: pandas.DataFrame | None = None,
        columns: Mapping[str, Hashable] | str | None = None,
        decimal: str = "point",
        decimals: int | None = None,
    ) -> Network:
        """Reads an arc table and a node table by the rules for files.

        Nodes are the objects in the two columns of ends. Arcs are the labels of the index, or their positions if
        labels repeat. A missing capacity is no limit; a missing value of a criterion is an error that names the arc.

        Args:
            arcs: `from` and `to` (or `source` and `target`, …), optionally `lower` and `capacity`, and criteria.
            nodes: `node`, or the nodes as the index; and any of `supply`, `demand`, `capacity`, coordinates, and
                columns for terms. A list holds several such tables.
            products: The column that names a row's product, in any table that has it.
            periods: The column that names a row's period. A row that only refines another is no arc.
            yields: The column with the share of an arc's flow that arrives.
            recipes: `node`, `inputs` and `outputs`, as `"2 flour + 1 water"` or `{"flour": 2, "water": 1}`.
            trips: `from`, `to` and `amount`; or a matrix with the origins as its index.
            columns: Headers for roles that are not recognised, as in `{"from": "Von", "to": "Nach"}`.
            decimal: The decimal mark of numbers that are held as text.
            decimals: Rounds every number to this many places.
        """
        reading = _reading(columns, decimals, decimal=decimal)
        reading |= _dimensions(products=products, periods=periods, yields=yields)
        others = {"nodes": nodes, "recipes": recipes, "trips": trips}
        native, objects, labels, repeated = _frames.read_frames(arcs, others, reading)
        network = cls._of(native, objects, labels)
        network._repeated_labels = repeated
        return network

    @classmethod
    def from_networkx(
        cls,
        graph: networkx.Graph[Any],
        *,
        demand: Hashable | None = "demand",
        capacity: Hashable | None = "capacity",
        lower: Hashable | None = "lower",
        node_capacity: Hashable | None = None,
        products: Hashable | None = None,
        periods: Hashable | None = None,
        yields: Hashable | None = None,
        recipes: pandas.DataFrame | None = None,
        trips: pandas.DataFrame | None = None,
        decimals: int | None = None,
    ) -> Network:
        """Takes a graph of any of NetworkX's four classes. In an undirected one, each edge may be used either way.

        Nodes are the graph's own, and arcs its edges `(u, v)` or `(u, v, key)`. The attributes are read as the columns
        of tables are, so a keyword is needed only for an unusual name, or as "" to give a role to no attribute. An
        edge that lacks an attribute is an error once that is used as a criterion, and not a zero. The numeric node
        attributes are the columns of `node:`, `open:` and `short:` terms; there a missing one is an empty cell.

        Args:
            graph: The graph, which is copied.
            demand: The node attribute for what a node takes. As in NetworkX, a supply is negative.
            capacity: The edge attribute for the most that an edge carries; without it there is no limit.
            lower: The edge attribute for the least that an edge carries.
            node_capacity: The node attribute for the most that may pass a node; by default `capacity`.
            products: The attribute that names the product of a node's amounts, or of an edge.
            periods: The attribute that names their period.
            yields: The edge attribute for the share of the flow that arrives.
            recipes: As in `from_pandas`.
            trips: As in `from_pandas`.
            decimals: Rounds every number to this many places.
        """
        roles = {"demand": demand, "capacity": capacity, "lower": lower, "node_capacity": node_capacity}
        reading = _reading(None, decimals) | _dimensions(products=products, periods=periods, yields=yields)
        return cls._of(*_graphs.read_graph(graph, roles, {"recipes": recipes, "trips": trips}, reading), are_edges=True)

    @classmethod
    def from_arrays(
        cls,
        tails: ArrayLike,
        heads: ArrayLike,
        criteria: Mapping[str, ArrayLike],
        *,
        capacity: ArrayLike | None = None,
        lower: ArrayLike | None = None,
        supply: ArrayLike | None = None,
        node_capacity: ArrayLike | None = None,
        node_columns: Mapping[str, ArrayLike] | None = None,
        undirected: bool = False,
        decimals: int | None = None,
    ) -> Network:
        """Takes lists or NumPy arrays; the fastest way in. Nodes and arcs are their positions from 0.

        Args:
            tails: The node that each arc leaves.
            heads: The node that each arc enters.
            criteria: A name and an array over the arcs for each criterion, in priority order.
            capacity: The most that each arc carries; `inf` is no limit.
            lower: The least that each arc carries.
            supply: What each node supplies. As in OR-Tools, a demand is negative.
            node_capacity: The most that may pass each node; `inf` is no limit.
            node_columns: A name and an array over the nodes for each `node:`, `open:` or `short:` term; NaN is empty.
            undirected: Whether each arc may be used either way.
            decimals: Rounds every number to this many places.
        """
        arcs, nodes = {"capacity": capacity, "lower": lower}, {"supply": supply, "node_capacity": node_capacity}
        parts = _arrays.array_parts(tails, heads, criteria, arcs, nodes, {} if node_columns is None else node_columns)

        def describe(arc: int) -> tuple[Hashable, str]:
            words = (parts[end][8 * arc : 8 * arc + 8] for end in ("tails", "heads"))
            return arc, "arc {} ({} → {})".format(arc, *(int.from_bytes(word, "little") for word in words))

        with refusals(describe):
            rest = {"undirected": bool(undirected), "decimals": _arrays.checked_decimals(decimals)}
            native = NativeNetwork({**parts, **rest})
            for name in native.column_names:
                native.column(name, [], False)
            for name in native.node_column_names:
                native.node_column(name, [0], False)
        return cls._of(native, range(native.node_count))

    @cached_property
    def nodes(self) -> Sequence[Any]:
        """The nodes, in the order that `replace` expects."""
        nodes = self._native.names() if self._nodes is None else self._nodes
        return nodes if isinstance(nodes, range) else tuple(nodes)

    @cached_property
    def arcs(self) -> Sequence[Any]:
        """What each arc is known by: a graph's edge, a table's label, or else its position from 0."""
        return range(self._native.arc_count) if self._arcs is None else tuple(self._arcs)

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the numeric columns, which criteria and limits may use."""
        return tuple(self._native.column_names)

    @property
    def node_columns(self) -> tuple[str, ...]:
        """The names of the nodes' numeric columns, which the terms `node:`, `open:` and `short:` may use."""
        return tuple(self._native.node_column_names)

    @property
    def recipe_columns(self) -> tuple[str, ...]:
        """The names of the recipes' numeric columns, which the term `make:` may use."""
        return tuple(self._native.recipe_column_names)

    @property
    def products(self) -> tuple[str, ...]:
        """The names of the products; none if there is just one commodity."""
        return tuple(self._native.products)

    @property
    def periods(self) -> tuple[str, ...]:
        """The names of the periods, in order of time; none if there is just one."""
        return tuple(self._native.periods)

    def ends(self, arc: Hashable) -> tuple[Any, Any]:
        """The nodes that one of `arcs` leaves and enters."""
        ((tail, head),) = self._native.ends([self._arc_index(arc)])
        return self._node(tail), self._node(head)

    def replace(
        self,
        *,
        supply: Mapping[Any, Any] | ArrayLike | None = None,
        node_capacity: Mapping[Any, Any] | ArrayLike | None = None,
        capacity: Mapping[Any, Any] | ArrayLike | None = None,
        lower: Mapping[Any, Any] | ArrayLike | None = None,
        columns: Mapping[str, Mapping[Any, Any] | ArrayLike] | None = None,
        node_columns: Mapping[str, Mapping[Any, Any] | ArrayLike] | None = None,
    ) -> Network:
        """A copy with other numbers: a scenario.

        Each change is a dict or a Series of new values for some nodes or arcs, or an array over all of `nodes` or
        `arcs`. A demand is a negative supply, `inf` is no capacity, and `columns` holds a change for each name.
        So does `node_columns`, where None or NaN empties a cell. Cells for one product or period stay.
        """
        changes = {"supply": supply, "node_capacity": node_capacity, "capacity": capacity, "lower": lower}
        return self._edited(self._edits({**changes, "columns": columns, "node_columns": node_columns}))

    def __repr__(self) -> str:
        size = f"{self._native.node_count:,} nodes, {self._native.arc_count:,} arcs"
        for noun, count in [("product", len(self.products)), ("period", len(self.periods))]:
            size += f", {count:,} {noun}{'s' * (count > 1)}" if count else ""
        return f"<Network: {size}; columns: {', '.join(self.columns) or 'none'}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("_native", "_nodes", "_arcs", "_are_edges", "_repeated_labels")}

    def _edits(self, changes: Mapping[str, Any]) -> _arrays.Edits:
        known = {"columns": self.columns, "node_columns": self.node_columns}
        named = {(part, name): change for part in known for name, change in (changes.get(part) or {}).items()}
        edits: _arrays.Edits = {}
        for (part, name), change in {**{(part, ""): change for part, change in changes.items()}, **named}.items():
            if change is None or (part in known and not name):
                continue
            is_of_nodes = part in ("supply", "node_capacity", "node_columns")
            if not hasattr(change, "items"):
                count, what = (self._native.node_count, "nodes") if is_of_nodes else (self._native.arc_count, "arcs")
                edits[part, name] = _arrays.column(name or part, change, count, what) or {}
                continue
            if name and name not in known[part]:
                owner = "the nodes have" if is_of_nodes else "the network has"
                raise UsageError(f"there is no numeric column {name!r} ({owner} {', '.join(known[part]) or 'none'})")
            index = self._node_index if is_of_nodes else self._arc_index
            edits[part, name] = {index(item): spelt(value) for item, value in self._items(change, is_of_nodes)}
        return edits

    def _items(self, change: Any, is_of_nodes: bool) -> Iterable[tuple[Any, Any]]:
        """The keys and values of a change. A Series with the arc table's own repeated labels goes by position."""
        if isinstance(change, Mapping) or not hasattr(change, "index"):
            return list(change.items())
        labels, repeated = change.index.tolist(), None if is_of_nodes else self._repeated_labels
        if labels == repeated:
            return list(enumerate(change))
        is_by_label = repeated is not None and change.index.name != "arc" and set(labels) <= set(repeated)
        if is_by_label or not change.index.is_unique:
            mend = "give one value for each, as a dict or as an array over all of them"
            raise UsageError("the Series does not tell the nodes or arcs apart, as labels repeat", mend=mend)
        return list(change.items())

    def _edited(self, edits: _arrays.Edits) -> Network:
        with refusals(self._describe):
            return self._like(_arrays.edited(self._native, edits))

    def _in_scenario(self, answer: NativeAnswer) -> Network:
        with refusals(self._describe):
            return self._like(answer.changed(self._native))

    def _like(self, native: NativeNetwork | None) -> Network:
        """These nodes and arcs with the numbers of `native`, if there is one."""
        if native is None:
            return self
        network = self._of(native, self._nodes, self._arcs, self._are_edges)
        network._repeated_labels = self._repeated_labels
        return network

    @cached_property
    def _node_positions(self) -> dict[Hashable, int]:
        nodes = () if isinstance(self._nodes, range) else self._nodes or ()
        return {node: index for index, node in enumerate(nodes)}

    @cached_property
    def _arc_positions(self) -> dict[Hashable, int]:
        return {arc: index for index, arc in enumerate(self.arcs)}

    def _node_index(self, node: Hashable) -> int:
        if node in self._node_positions:
            return self._node_positions[node]
        with refusals():
            return self._native.find(node_text(node))

    def _arc_index(self, arc: Hashable) -> int:
        try:
            return self.arcs.index(arc) if self._arcs is None else self._arc_positions[arc]
        except (KeyError, ValueError):
            example = f"; arcs are known like {self.arcs[0]!r}" if self.arcs else ""
            raise UsageError(f"there is no arc {arc!r}{example}") from None

    def _node(self, index: int) -> Any:
        return self._native.name(index) if self._nodes is None else self._nodes[index]

    def _named(self, names: Iterable[str]) -> tuple[Any, ...]:
        return tuple(self._node(self._native.find(name)) for name in names)

    def _describe(self, arc: int) -> tuple[Hashable, str]:
        label = self.arcs[arc]
        return label, f"edge {label!r}" if self._are_edges else "arc {!r} ({} → {})".format(label, *self.ends(label))
