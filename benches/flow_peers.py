"""One solve of the first cost by OR-Tools or POT: flow_peers.py PEER NETWORK.npz SECONDS.

Like lemon/peer.cpp, it prints the optimum and the seconds without reading, and SIGALRM ends it after SECONDS.
"""

import signal
import sys
from collections.abc import Callable

import numpy as np
from families import Network
from harness import clocked


def or_tools(network: Network) -> Callable[[], int]:
    """Its push-relabel cost scaling."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    solver = SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(*network.arcs.T[:4])
    solver.set_nodes_supplies(np.arange(len(network.supply)), network.supply)

    def solve() -> int:
        if (status := solver.solve()) != solver.OPTIMAL:
            raise RuntimeError(f"OR-Tools ended with {status}")
        return int(solver.optimal_cost())

    return solve


def pot(network: Network) -> Callable[[], int]:
    """Its network simplex, which takes a full matrix of costs and no capacities."""
    from ot import emd2  # type: ignore[import-not-found,import-untyped,unused-ignore]

    supplies, demands = (amounts[amounts > 0].astype(float) for amounts in (network.supply, -network.supply))
    costs = network.arcs[:, 3].astype(float).reshape(len(supplies), len(demands))
    return lambda: round(emd2(supplies, demands, costs, numItermax=2**62))


if __name__ == "__main__":
    peer, path, limit = sys.argv[1:]
    solve = {"OR-Tools": or_tools, "POT": pot}[peer](Network(**np.load(path)))
    signal.setitimer(signal.ITIMER_REAL, float(limit))
    seconds, optimum = clocked(solve)
    signal.setitimer(signal.ITIMER_REAL, 0)
    print(optimum, seconds)
