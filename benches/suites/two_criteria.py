"""`solve` and the two-criteria front beside LEMON, Dias's range, and growth with size."""

import statistics

from harness import Bench, Table, Words, agree, duration, megabytes, ratio

# Nodes and arcs of the classes in the range that Dias (2016) measured.
DIAS_CLASSES = [(50, 100), (100, 400), (250, 1000), (500, 2000), (1000, 4000), (2000, 4000)]
SEEDS = 30
NETGEN8 = ("--max-cost", 10_000, "--max-capacity", 1000)


def _against_one_solve(bench: Bench) -> None:
    generated = bench.generate("generated-16384.min", "netgen", "--nodes", 16_384, *NETGEN8)
    paths = [bench.network("front-netgen8-4096.min"), bench.network("netgen8-16384.min"), generated]
    columns = ("network", "LEMON", "`solve`", "÷ LEMON", "points", "`front`", "÷ LEMON", "one thread", "with flows")
    table = Table("Against one LEMON solve", *columns)
    for path in filter(None, paths):
        front = bench.ours("front", path, "--format", "csv")
        commands: list[Words] = [
            [bench.lemon, "solve", path],
            bench.ours("solve", path, "--criteria", "c1", "--format", "csv"),
            front,
            [*front, "--threads", 1],
            bench.ours("front", path, "--format", "json"),
        ]
        peer, solved, swept, alone, with_flows = bench.race(commands, budget=10)
        agree(path.stem, solved.rows, [[peer.output.strip()]])
        agree(path.stem, swept.rows, alone.rows)
        table.row(
            path.stem,
            duration(peer.seconds),
            duration(solved.seconds),
            ratio(solved.seconds / peer.seconds),
            len(swept.rows),
            duration(swept.seconds),
            ratio(swept.seconds / peer.seconds),
            duration(alone.seconds),
            duration(with_flows.seconds),
        )


def _against_dichotomy(bench: Bench) -> None:
    names = ["koenen-2000-8000-1.min", "koenen-5000-10000-1.min", "front-assignment-60.min"]
    paths = [*map(bench.network, names), bench.generate("generated-assignment.min", "assignment", "--nodes", 200)]
    table = Table("Few points, against dichotomy with LEMON", "network", "points", "dichotomy", "`front`", "faster")
    for path in filter(None, paths):
        peer, ours = bench.race([[bench.lemon, "dichotomy", path], bench.ours("front", path, "--format", "csv")])
        agree(path.stem, ours.output.splitlines()[1:], peer.output.splitlines())
        times = (duration(peer.seconds), duration(ours.seconds), ratio(peer.seconds / ours.seconds))
        table.row(path.stem, len(ours.rows), *times)


def _dias_range(bench: Bench) -> None:
    table = Table(f"Dias's range, {SEEDS} seeds a class", "nodes", "arcs", "mean points", "mean time", "longest")
    for nodes, arcs in DIAS_CLASSES:
        runs = []
        for seed in range(1, SEEDS + 1):
            path = bench.generate("dias.min", "netgen", "--nodes", nodes, "--arcs", arcs, "--seed", seed, *NETGEN8)
            runs.append(bench.time(bench.ours("front", path, "--format", "csv"), budget=0))
        seconds, points = [run.seconds for run in runs], round(statistics.mean(len(run.rows) for run in runs))
        table.row(nodes, arcs, points, duration(statistics.mean(seconds)), duration(max(seconds)))


def _growth(bench: Bench) -> None:
    table = Table("Growth with size", "arcs", "run", "points", "time", "peak memory", "bytes an arc")
    for arcs in (100_000, 1_000_000):
        path = bench.generate("large.min", "netgen", "--nodes", arcs // 8, *NETGEN8)
        runs: dict[str, Words] = {
            "LEMON, one solve": [bench.lemon, "solve", path],
            "`solve --criteria c1`": bench.ours("solve", path, "--criteria", "c1", "--format", "json"),
            "`front`, values": bench.ours("front", path, "--format", "csv"),
            "`front`, with flows": bench.ours("front", path, "--format", "json"),
        }
        for name, command in runs.items():
            timing, peak = bench.time_and_memory(command)
            points = len(timing.rows) if "csv" in command else ""
            table.row(arcs, name, points, duration(timing.seconds), megabytes(peak), peak // arcs)


def run(bench: Bench) -> None:
    """Prints this suite's tables."""
    _against_one_solve(bench)
    _against_dichotomy(bench)
    _dias_range(bench)
    _growth(bench)
