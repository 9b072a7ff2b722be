"""Fronts of three to five criteria: against Bensolve (the package benpy), and as they grow."""

import importlib.util
import multiprocessing
import os
import warnings
from multiprocessing.connection import Connection
from pathlib import Path

from harness import Bench, Table, Words, agree, clocked, duration, megabytes, ratio, read_dimacs

PEER_SECONDS = 150
# Criteria, nodes and arcs.
GROWTH = [
    (3, 50, 400),
    (3, 200, 1600),
    (3, 400, 3200),
    (3, 800, 6400),
    (4, 20, 160),
    (4, 50, 400),
    (4, 80, 640),
    (5, 15, 120),
    (5, 30, 240),
    (5, 36, 288),
]

Points = list[tuple[int, ...]]


def bensolve(path: Path, answer: Connection) -> None:
    """Sends the seconds that Bensolve takes, without reading the network, and its extreme points."""
    import benpy
    import numpy as np
    from scipy.sparse import lil_matrix

    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    warnings.simplefilter("ignore")  # It warns that it keeps no flows.
    network = read_dimacs(path)
    arcs = np.array(network.arcs)
    incidence = lil_matrix((len(network.supply), len(arcs)))
    for index, (tail, head) in enumerate(arcs[:, :2]):
        incidence[tail, index] += 1
        incidence[head, index] -= 1
    problem = benpy.vlpProblem()
    problem.B, problem.P = incidence, arcs[:, 4:].T.astype(float)
    problem.a = problem.b = [float(supply) for supply in network.supply]
    problem.l, problem.s = arcs[:, 2].astype(float).tolist(), arcs[:, 3].astype(float).tolist()
    problem.options = {**problem.default_options, "message_level": 0, "bounded": True}
    seconds, solution = clocked(lambda: benpy.solve(problem))
    listed = zip(solution.Primal.vertex_type, solution.Primal.vertex_value, strict=True)
    answer.send((seconds, sorted({tuple(round(value) for value in row) for is_point, row in listed if is_point})))


def capped_bensolve(path: Path) -> tuple[float, Points] | None:
    """Bensolve's time and points, or None if it is not done within the cap."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.Process(target=bensolve, args=(path, sender))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(PEER_SECONDS) else None
    finally:
        process.kill()
        process.join()


def netgen(bench: Bench, criteria: int, nodes: int, arcs: int) -> Path:
    """A seeded network."""
    name = f"netgen-{nodes}x{arcs}-k{criteria}.min"
    return bench.generate(name, "netgen", "--nodes", nodes, "--arcs", arcs, "--criteria", criteria, "--seed", 1)


def front(bench: Bench, path: Path, *options: str | int) -> Words:
    """The command for a front's values."""
    return bench.ours("front", path, "--format", "csv", *options)


def against_bensolve(bench: Bench) -> None:
    """Bensolve has one thread, so there is a ratio for one thread too."""
    assignment = ("assignment", "--nodes", 80, "--criteria", 3, "--max-cost", 20)
    generated = [bench.generate(f"assignment-40-k3-{seed}.min", *assignment, "--seed", seed) for seed in (1, 2, 3)]
    paths = [bench.network("kirlik-50-k3.min"), *generated, netgen(bench, 3, 200, 1600)]
    table = Table(
        "Three criteria", "network", "points", "all cores", "one thread", "Bensolve", "faster", "on one thread"
    )
    for path in filter(None, paths):
        ours, alone = bench.race([front(bench, path), front(bench, path, "--threads", 1)])
        if peer := capped_bensolve(path):
            seconds, points = peer
            agree(path.name, [tuple(map(int, row)) for row in ours.rows], points)
        else:
            seconds = PEER_SECONDS
        over = "" if peer else "over "
        times = (duration(ours.seconds), duration(alone.seconds), over + duration(seconds))
        table.row(path.stem, len(ours.rows), *times, *(over + ratio(seconds / it.seconds) for it in (ours, alone)))


def growth(bench: Bench) -> None:
    """Time and memory for each point, as fronts grow."""
    table = Table("Growth", "criteria", "nodes", "arcs", "points", "time", "a point", "memory", "--approx 1%")
    for size in GROWTH:
        path = netgen(bench, *size)
        exact, rough = bench.race([front(bench, path), front(bench, path, "--approx", "1%")], budget=0.5)
        points, memory = len(exact.rows), megabytes(bench.peak_bytes(front(bench, path)))
        each, few = f"{exact.seconds / points * 1e6:.0f} µs", f"{len(rough.rows)} points, {duration(rough.seconds)}"
        table.row(*size, points, duration(exact.seconds), each, memory, few)


def run(bench: Bench) -> None:
    """Prints both tables."""
    if importlib.util.find_spec("benpy"):
        against_bensolve(bench)
    else:
        print("left out: the package benpy is not installed")
    growth(bench)
