"""The Python package beside NetworkX and OR-Tools, and what getting in and out of it costs."""

import importlib.util
from functools import partial
from typing import Any

from harness import Bench, Table, agree, clocked, duration, ratio, read_dimacs

NEEDED = ("flowfront", "networkx", "numpy", "ortools", "pandas")
# NetworkX takes minutes past this many arcs.
MOST_FOR_NETWORKX = 100_000


def generated(bench: Bench, arcs: int) -> dict[str, Any]:
    """The arrays of a NETGEN-style network."""
    import numpy

    shape = ["--nodes", arcs // 8, "--arcs", arcs, "--criteria", 1, "--max-cost", 10_000, "--max-capacity", 1000]
    network = read_dimacs(bench.generate("python.min", "netgen", *map(str, shape)))
    tails, heads, _, capacity, cost = (numpy.ascontiguousarray(column) for column in numpy.array(network.arcs).T)
    return {"tails": tails, "heads": heads, "capacity": capacity, "cost": cost, "supply": numpy.array(network.supply)}


def or_tools(tails: Any, heads: Any, capacity: Any, cost: Any, supply: Any) -> int:
    """From arrays to the least cost and an array of flows."""
    import numpy
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(tails, heads, capacity, cost)
    solver.set_nodes_supplies(numpy.arange(len(supply)), supply)
    agree("the status", solver.OPTIMAL, solver.solve())
    solver.flows(arcs)
    return int(solver.optimal_cost())


def from_arrays(tails: Any, heads: Any, capacity: Any, cost: Any, supply: Any) -> Any:
    """Our network."""
    import flowfront

    return flowfront.Network.from_arrays(tails, heads, {"cost": cost}, capacity=capacity, supply=supply)


def from_pandas(tails: Any, heads: Any, capacity: Any, cost: Any, supply: Any) -> Any:
    """The same by way of tables."""
    import flowfront
    import pandas

    arcs = pandas.DataFrame({"from": tails, "to": heads, "capacity": capacity, "cost": cost})
    nodes = pandas.DataFrame({"supply": supply}).rename_axis("node")
    return flowfront.Network.from_pandas(arcs, nodes[supply != 0])


def graph_of(tails: Any, heads: Any, capacity: Any, cost: Any, supply: Any) -> Any:
    """The same as a NetworkX graph."""
    import networkx

    graph = networkx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": -amount}) for node, amount in enumerate(supply.tolist()))
    rows = zip(tails.tolist(), heads.tolist(), capacity.tolist(), cost.tolist(), strict=True)
    graph.add_edges_from((tail, head, {"capacity": most, "weight": weight}) for tail, head, most, weight in rows)
    return graph


def by_graph(graph: Any) -> int:
    """From a graph to the least cost and the flow dict, as `network_simplex` goes."""
    import flowfront

    point = flowfront.solve(flowfront.Network.from_networkx(graph), threads=1)[0]
    point.flow_dict()
    return int(point[0])


def run(bench: Bench) -> None:
    """Prints both tables."""
    if absent := [name for name in NEEDED if importlib.util.find_spec(name) is None]:
        print(f"left out: {', '.join(absent)} not installed")
        return
    import flowfront
    import networkx

    samples = {arcs: generated(bench, arcs) for arcs in (10_000, 100_000, 1_000_000)}
    steps = ["from_arrays", "solve", "to_numpy", "in and out ÷ solve", "OR-Tools", "OR-Tools ÷ ours", "from_pandas"]
    table = Table("One criterion from NumPy arrays, one thread", "arcs", *steps)
    for arcs, arrays in samples.items():
        building, network = clocked(partial(from_arrays, **arrays))
        solving, result = clocked(partial(flowfront.solve, network, threads=1))
        handing, _ = clocked(result[0].to_numpy)
        theirs, cost = clocked(partial(or_tools, **arrays))
        agree(f"{arcs} arcs", result[0]["cost"], cost)
        ours, tabled = (building, solving, handing), clocked(partial(from_pandas, **arrays))[0]
        share = f"{(building + handing) / solving:.1%}"
        table.row(arcs, *map(duration, ours), share, duration(theirs), ratio(theirs / sum(ours)), duration(tabled))
    table = Table("From a NetworkX graph to its flow dict", "arcs", "flowfront", "NetworkX", "NetworkX ÷ ours")
    for arcs in (arcs for arcs in samples if arcs <= MOST_FOR_NETWORKX):
        graph = graph_of(**samples[arcs])
        our_seconds, our_cost = clocked(partial(by_graph, graph))
        theirs, (cost, _) = clocked(partial(networkx.network_simplex, graph))
        agree(f"{arcs} edges", our_cost, cost)
        table.row(arcs, duration(our_seconds), duration(theirs), ratio(theirs / our_seconds))
