"""Pareto routes against Ahmadi's enhanced BOA* (roadhog) and Maristany's T-MDA (tmda).

Both peers store routes; roadhog must be built with `make path` for that. A peer's time is the sum of the
times that it reports: roadhog's covers its heuristics and its search, T-MDA's its search alone. Neither
covers reading the network or listing the routes. Ours is the whole process on one thread: reading,
contraction, heuristics, search, and writing every route as JSON.
"""

import json
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from harness import Bench, Table, Words, agree, duration, megabytes, ratio, read_dimacs

Pair = tuple[int, int]
# So many pairs make reading and contraction, which take one thread, a small part of a run.
MANY_PAIRS = 500


@dataclass(frozen=True)
class Reply:
    """What a peer reports for one pair."""

    points: int
    seconds: float


Peer = Callable[[Pair], Reply]


def write_for_roadhog(network: Path) -> Path:
    """The first two criteria as an xy graph. There are no coordinates, so it must run with --zero."""
    graph = read_dimacs(network)
    lines = [f"nodes {len(graph.supply)} edges {len(graph.arcs)}"]
    lines += [f"v {node} 0 0" for node in range(len(graph.supply))]
    lines += [f"e {' '.join(map(str, arc[:4]))}" for arc in graph.arcs]
    path = network.with_suffix(".xy")
    path.write_text("\n".join(lines) + "\n")
    return path


def write_for_tmda(network: Path) -> Path:
    """The first three criteria, with nodes counted from 0."""
    graph = read_dimacs(network)
    lines = [f"p sp {len(graph.supply)} {len(graph.arcs)}"]
    lines += [f"a {' '.join(map(str, arc[:5]))}" for arc in graph.arcs]
    path = network.with_suffix(".from0.gr")
    path.write_text("\n".join(lines) + "\n")
    return path


def ask_roadhog(bench: Bench, program: Path, graph: Path, pair: Pair) -> Reply:
    """Enhanced BOA* with its default bucket queue."""
    options: Words = ["--alg", "BOA_enh", "--input", graph, "--start", pair[0], "--goal", pair[1]]
    fields = bench.time([program, *options, "--zero", "--noheader"], budget=0).output.split()
    return Reply(int(fields[-3]), float(fields[-2]))


def ask_tmda(bench: Bench, program: Path, graph: Path, pair: Pair) -> Reply:
    """T-MDA, which is compiled for three criteria."""
    fields = bench.time([program, graph, pair[0] - 1, pair[1] - 1, "MDA"], budget=0).output.split(";")
    return Reply(int(fields[6]), float(fields[7]))


def peer_for(bench: Bench, network: Path, criteria: int) -> Peer | None:
    """The peer for this many criteria, on its own copy of the network."""
    name, ask, write = (
        ("roadhog", ask_roadhog, write_for_roadhog) if criteria == 2 else ("tmda", ask_tmda, write_for_tmda)
    )
    program = bench.peer(name)
    return partial(ask, bench, program, write(network)) if program else None


@dataclass(frozen=True)
class Case:
    """Pairs in a network, with its first few columns as criteria."""

    network: Path
    criteria: int
    pairs: list[Pair]
    peer: Peer | None

    def command(self, bench: Bench, threads: int) -> Words:
        """All pairs in one run, with every route written."""
        queries = bench.scratch / "queries.txt"
        queries.write_text("".join(f"{origin} {destination}\n" for origin, destination in self.pairs))
        criteria = ",".join(f"c{column + 1}" for column in range(self.criteria))
        options: Words = ["--queries", queries, "--criteria", criteria, "--threads", threads, "--format", "json"]
        return bench.ours("routes", self.network, *options)


def cases(bench: Bench) -> list[Case]:
    """The cases whose files are in the data folder."""
    listed: list[tuple[str, int, str | list[Pair]]] = [
        ("bay-area.gr", 2, "bay-area-queries-k2.txt"),
        ("bay-area.gr", 3, "bay-area-queries-k3.txt"),
        ("netmaker.gr", 3, [(533, 1835), (2952, 8255), (4193, 4489)]),
        ("grid-300.gr", 2, [(1, 90000)]),
    ]
    found = []
    for name, criteria, pairs in listed:
        if isinstance(pairs, str):
            file = bench.network(pairs)
            nodes = [int(node) for node in file.read_text().split()] if file else []
            pairs = list(zip(nodes[::2], nodes[1::2], strict=True))
        if pairs and (network := bench.network(name)):
            found.append(Case(network, criteria, pairs, peer_for(bench, network, criteria)))
    if roads := bench.network("bay-area.gr"):
        junctions, rng = len(read_dimacs(roads).supply), random.Random(1)
        drawn = [(rng.randint(1, junctions), rng.randint(1, junctions)) for _ in range(MANY_PAIRS)]
        found += [Case(roads, 2, drawn, None), Case(roads, 3, drawn[: MANY_PAIRS // 5], None)]
    return found


def run(bench: Bench) -> None:
    """One row for each case."""
    chosen = cases(bench)
    columns = [
        "network",
        "criteria",
        "pairs",
        "points",
        "flowfront",
        "peer",
        "ratio",
        "peak memory",
        "gain from 2 cores",
    ]
    table = Table("Routes: our whole process against the search time of BOA* (2 criteria) or T-MDA (3)", *columns)
    for case in chosen:
        one, two = bench.race([case.command(bench, 1), case.command(bench, 2)])
        counts = [len(json.loads(line)["points"]) for line in one.output.splitlines()]
        versus = ["–", "–"]
        if case.peer:
            replies = [case.peer(pair) for pair in case.pairs]
            agree(f"points for each pair in {case.network.name}", counts, [reply.points for reply in replies])
            seconds = sum(reply.seconds for reply in replies)
            versus = [duration(seconds), ratio(one.seconds / seconds)]
        memory, gain = megabytes(bench.peak_bytes(case.command(bench, 1))), ratio(one.seconds / two.seconds)
        table.row(
            case.network.stem, case.criteria, len(counts), sum(counts), duration(one.seconds), *versus, memory, gain
        )
