"""Networks and checks that several test files share."""

import random
import subprocess
import sys
from pathlib import Path

import flowfront
import networkx as nx

ROOT = Path(__file__).resolve().parents[3]
EXAMPLES = ROOT / "examples"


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


def two_lanes():
    """Six units from the mill to the port, by a cheap lane that carries four or by a clean one."""
    graph = nx.MultiDiGraph()
    graph.add_node(("mill", 1), demand=-6)
    graph.add_node(frozenset({"port"}), demand=6)
    graph.add_edge(*graph, key="road", capacity=4, cost=1, co2=0.5)
    graph.add_edge(*graph, key="rail", cost=3, co2=0.1)
    return graph


def summary(result):
    """What must not depend on how a front was found."""
    return result.status, [(point.exact, point.class_) for point in result]
