"""Network design: the front of unit cost against fixed charge, beside the ε-constraint loop on HiGHS."""

import json
from pathlib import Path

import highs_loop
from harness import Bench, Table, Timing, agree, duration, ratio, read_dimacs

CRITERIA = ("--criteria", "c1,fixed:c2", "--format", "csv")
NAMED = ("fixed-transport-5x6", "fixed-netgen-15x45", "fixed-netgen-20x80")
GENERATED = (
    ("transport", 16, None),
    ("grid", 36, None),
    ("netgen", 30, 120),
    ("netgen", 50, 200),
    ("netgen", 100, 500),
    ("netgen", 200, 1000),
)
# Ortega and Wolsey's uncapacitated networks.
PUBLISHED = (
    "k10x90",
    "k15x210",
    "g40x132",
    "r20x100",
    "r30x160",
    "sp50x100",
    "sp80x160",
    "sp100x200",
    "l61x114",
    "p50x288",
)
SINGLE_SIZES = (100, 200, 500, 1000, 3000)
SECONDS_FOR_ONE = 10
SECONDS_FOR_NAMED = 60
SECONDS_FOR_GENERATED = 8
PARTIAL = 3


def _points(timing: Timing) -> list[tuple[int, int]]:
    header = timing.output.splitlines()[0].split(",")
    first, second = (next(index for index, name in enumerate(header) if name.endswith(end)) for end in ("c1", "c2"))
    return [(int(row[first]), int(row[second])) for row in timing.rows]


def _whole_fronts(bench: Bench) -> None:
    table = Table("Whole fronts", "network", "points", "HiGHS loop", "ours, one thread", "ours", "ratio, one thread")
    for name in NAMED:
        if path := bench.network(f"{name}.min"):
            command = bench.ours("front", path, *CRITERIA)
            alone, shared = bench.race([[*command, "--threads", 1], command], budget=1)
            loop = highs_loop.front(read_dimacs(path), fixed=True, time_limit=SECONDS_FOR_NAMED)
            agree(name, _points(alone)[: len(loop.points)], loop.points)
            over = "" if loop.finished else "over "
            times = (over + duration(loop.seconds), duration(alone.seconds), duration(shared.seconds))
            table.row(name, len(alone.rows), *times, over + ratio(loop.seconds / alone.seconds))


def _capped_row(bench: Bench, path: Path) -> tuple[object, ...]:
    limits = ("--threads", 1, "--time-limit", SECONDS_FOR_GENERATED)
    result = bench.scratch / "design.json"
    ours = bench.time(bench.ours("front", path, *CRITERIA, *limits, "--flows", "none", "-o", result), budget=0)
    points = json.loads(result.read_text())["points"]
    proven = [tuple(point["values"]) for point in points if point.get("proven", True)]
    loop = highs_loop.front(read_dimacs(path), fixed=True, time_limit=SECONDS_FOR_GENERATED)
    # Up to its last point the loop's front is whole.
    reached = [point for point in proven if loop.points and point <= loop.points[-1]]
    agree(path.name, [point for point in reached if point not in loop.points], [])
    our_time = "stopped" if ours.exit_code == PARTIAL else duration(ours.seconds)
    return our_time, len(points), len(proven), duration(loop.seconds) if loop.finished else "stopped", len(loop.points)


def _larger_fronts(bench: Bench) -> None:
    title = f"Larger fronts, one thread, stopped after {SECONDS_FOR_GENERATED} s"
    table = Table(title, "network", "ours", "points found", "proven", "HiGHS loop", "proven")
    for family, nodes, arcs in GENERATED:
        sizes: list[str | int] = ["--nodes", nodes, "--arcs", arcs] if arcs else ["--nodes", nodes]
        path = bench.generate(f"design-{family}-{nodes}.min", family, *sizes, "--criteria", 2, "--seed", 1)
        table.row(f"{family}, {nodes} nodes, {len(read_dimacs(path).arcs)} arcs", *_capped_row(bench, path))


def _single_optima(bench: Bench) -> None:
    title = f"Least unit plus fixed cost, one thread, stopped after {SECONDS_FOR_ONE} s"
    table = Table(title, "network", "ours", "HiGHS")
    published = [bench.network(f"fcnet-{name}.min") for name in PUBLISHED]
    generated = [
        bench.generate(f"netgen-{nodes}x{5 * nodes}.min", "netgen", "--nodes", nodes, "--arcs", 5 * nodes)
        for nodes in SINGLE_SIZES
    ]
    for path in filter(None, [*published, *generated]):
        options = ("--weights", "1,1", "--threads", 1, "--time-limit", SECONDS_FOR_ONE)
        result = bench.scratch / "design.json"
        ours = bench.time(bench.ours("solve", path, *CRITERIA, *options, "--flows", "none", "-o", result), budget=0.3)
        seconds, least, gap = highs_loop.least_total(read_dimacs(path), SECONDS_FOR_ONE)
        if ours.exit_code == PARTIAL:
            our_time = f"gap {json.loads(result.read_text())['gap']:.2%}"
        else:
            our_time = duration(ours.seconds)
            agree(path.name, sum(_points(ours)[0]), least or sum(_points(ours)[0]))
        table.row(path.stem, our_time, f"gap {gap:.2%}" if least is None else duration(seconds))


def run(bench: Bench) -> None:
    """Prints this suite's tables."""
    _whole_fronts(bench)
    _larger_fronts(bench)
    _single_optima(bench)
