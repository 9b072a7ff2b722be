"""Networks and checks that several test files share."""

import random
import subprocess
import sys
from pathlib import Path

import flowfront
import networkx as nx
import pandas as pd

ROOT = Path(__file__).resolve().parents[3]
EXAMPLES = ROOT / "examples"

MILL, SHOP, DEPOTS = "mill", "shop", [("depot", number) for number in range(4)]
TOTAL = "total=cost+open:rent,co2"


def command(*arguments):
    """Runs the flowfront command of the package under test."""
    return subprocess.run([sys.executable, "-m", "flowfront", *map(str, arguments)], capture_output=True, text=True)


def feasible(seed, nodes, arcs, columns=("a", "b"), capacity=6, cost=20):
    """A random network whose supplies are those of a random flow."""
    rng = random.Random(seed)
    tails, heads = zip(*(rng.sample(range(nodes), 2) for _ in range(arcs)), strict=True)
    capacities, supply = [rng.randint(1, capacity) for _ in range(arcs)], [0] * nodes
    for tail, head, most in zip(tails, heads, capacities, strict=True):
        amount = rng.randint(0, most)
        supply[tail] += amount
        supply[head] -= amount
    criteria = {name: [rng.randint(1, cost) for _ in range(arcs)] for name in columns}
    return flowfront.Network.from_arrays(tails, heads, criteria, capacity=capacities, supply=supply)


def endless():
    """A problem whose front takes far longer than any test waits."""
    return flowfront.Problem(feasible(1, 60, 400, "abcde", capacity=1000, cost=10_000), integer=True)


def doubling():
    """Each of the 2^40 routes from 0 to 40 is on the front."""
    tails, steps = [*range(40)] * 2, [2**step for step in range(40)]
    criteria = {"a": steps + [0] * 40, "b": [0] * 40 + steps}
    return flowfront.Network.from_arrays(tails, [tail + 1 for tail in tails], criteria)


def two_lanes():
    """Six units from the mill to the port, by a cheap lane that carries four or by a clean one."""
    graph = nx.MultiDiGraph()
    graph.add_node(("mill", 1), demand=-6)
    graph.add_node(frozenset({"port"}), demand=6)
    graph.add_edge(*graph, key="road", capacity=4, cost=1, co2=0.5)
    graph.add_edge(*graph, key="rail", cost=3, co2=0.1)
    return graph


def depots():
    """Ten units pass one of four depots. The front of `TOTAL` has a crossing, gaps, an open end and a lone point."""
    graph = nx.MultiDiGraph()
    graph.add_node(MILL, demand=-10)
    graph.add_node(SHOP, demand=10)
    ways = [[(1, 9), (3, 6)], [(1, 7), (2, 4)], [(1, 5), (3, 1)], [(1, 0)]]
    for depot, rent, lanes in zip(DEPOTS, [10, 25, 60, 100], ways, strict=True):
        graph.add_node(depot, rent=rent)
        graph.add_edge(depot, SHOP, key="road", cost=0, co2=0, build=0)
        for mode, (cost, co2) in zip(["road", "rail"], lanes, strict=False):
            graph.add_edge(MILL, depot, key=mode, cost=cost, co2=co2, build=int(mode == "rail"))
    return graph


def chain_frames(seed, products=0):
    """The arcs and nodes of a mill, three depots and three shops, with a road and a narrow railway on each lane."""
    rng, names = random.Random(seed), [f"p{number}" for number in range(products)] or [None]
    sites, shops = ["North", "South", "007"], ["Ash", "Elm", "=Oak"]
    lanes = [*(("Mill", site) for site in sites), *((site, shop) for site in sites for shop in shops)]
    arcs = [
        (*lane, mode, capacity, rng.randint(*costs) / 10, rng.randint(*emissions), rng.randint(1, 30))
        for lane in lanes
        for mode, capacity, costs, emissions in [
            ("road", 60, (10, 90), (30, 90)),
            ("rail", rng.randint(3, 9), (50, 200), (1, 40)),
        ]
    ]
    demands = [{"node": shop, "product": name, "demand": rng.randint(2, 9)} for shop in shops for name in names]
    supplies = [
        {"node": "Mill", "product": name, "supply": sum(row["demand"] for row in demands if row["product"] == name)}
        for name in names
    ]
    rents = [{"node": site, "rent": rng.randint(5, 90)} for site in sites]
    nodes = pd.DataFrame([*supplies, *rents, *demands]).dropna(axis="columns", how="all")
    return pd.DataFrame(arcs, columns=["from", "to", "mode", "capacity", "cost", "co2", "build"]), nodes


def chain_of(arcs, nodes):
    return flowfront.Network.from_pandas(arcs, nodes, products="product" if "product" in nodes else None)


def supply_chain(seed, products=0):
    return chain_of(*chain_frames(seed, products))


def layout(result):
    """`summary`, with the segments, the designs and the regions of weights."""
    return summary(result), [(point.joined, point.dominated, point.design, point.region) for point in result]


def summary(result):
    """What must not depend on how a front was found."""
    return result.status, [(point.exact, point.class_) for point in result]


SAVED = EXAMPLES.parent / "crates/flowfront-cli/tests/schema2"
BAKING = ["total=cost+stock:holding+make:cost+open:rent", "short:penalty"]


def bakery(arcs="bakery-arcs.csv"):
    """The shop wants 15 buns in week 2, but the oven bakes 10 a week, so the last 5 are baked early and kept."""
    files = {name: SAVED / f"bakery-{name}.csv" for name in ("nodes", "recipes")}
    return flowfront.Network.read(SAVED / arcs, products="product", periods="week", **files)
