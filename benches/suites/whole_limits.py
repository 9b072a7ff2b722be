"""Whole-number fronts under side limits and with very large costs, and assignments with several modes a lane."""

import random
import subprocess
from pathlib import Path

from harness import Bench, Table, Words, agree, duration, ratio

SEEDS = (1, 2, 3)
ALONE = ("--threads", 1, "--time-limit", 6)
NETWORKS = {
    "netgen-80x400": ("netgen", "--nodes", 80, "--arcs", 400),
    "netgen-200x1000": ("netgen", "--nodes", 200, "--arcs", 1000),
    "assignment-30": ("assignment", "--nodes", 60),
}


def _front(bench: Bench, path: Path, *options: str | int) -> Words:
    return bench.ours("front", path, "--criteria", "c1,c2", "--integer", "--format", "csv", *options)


def _with_long_costs(path: Path, seed: int) -> Path:
    """The network with 15 more random digits to each cost."""
    draw, copy = random.Random(seed), path.with_suffix(".long.min")
    lines = [line.split() for line in path.read_text().splitlines()]
    for words in lines:
        if words[:1] == ["a"]:
            words[5:] = [f"{cost}{draw.randrange(10**15):015}" for cost in words[5:]]
    copy.write_text("".join(" ".join(words) + "\n" for words in lines))
    return copy


def _under_limits(bench: Bench) -> None:
    """The limits lie a little behind the flow that is best for equal weights on three costs, so they bind."""
    kinds = ("c1 >=", "c3 <=", "c3 =", "17-digit costs")
    table = Table("Against the front without limits, on one thread", "network", "seed", "points", "time", *kinds)
    for name, size in NETWORKS.items():
        for seed in SEEDS:
            path = bench.generate(f"{name}-{seed}.min", *size, "--criteria", 3, "--seed", seed)
            even = bench.time(bench.ours("solve", path, "--weights", "1,1,1", "--format", "csv"), budget=0)
            first, _, third = (int(value) * 103 // 100 for value in even.rows[0])
            limits = [[], [f"--limit=c1>={first}"], [f"--limit=c3<={third}"], [f"--limit=c3={third}"]]
            commands = [_front(bench, path, *ALONE, *limit) for limit in limits]
            plain, *others = bench.race([*commands, _front(bench, _with_long_costs(path, seed), *ALONE)], 1)
            ratios = (("over " if it.exit_code else "") + ratio(it.seconds / plain.seconds) for it in others)
            table.row(name, seed, len(plain.rows), duration(plain.seconds), *ratios)


def _with_modes(path: Path, workers: int, seed: int) -> Path:
    """Each lane has 10 to 30 modes, which trade one cost for the other along a concave curve."""
    draw, arcs = random.Random(seed), []
    for worker in range(1, workers + 1):
        for task in range(workers + 1, 2 * workers + 1):
            modes = draw.randint(10, 30)
            for share in ((mode + draw.random()) / modes for mode in range(modes)):
                second = 1 - share + 0.5 * share * (1 - share) + 0.04 * draw.random()
                arcs.append(f"a {worker} {task} 0 1 {round(10_000 * share)} {round(10_000 * second)}\n")
    supplies = (f"n {node} {1 if node <= workers else -1}\n" for node in range(1, 2 * workers + 1))
    path.write_text("".join([f"p min {2 * workers} {len(arcs)}\n", *supplies, *arcs]))
    return path


def _against_subsets(bench: Bench) -> None:
    peer, source = bench.scratch / "subsets", Path(__file__).parent.parent / "subsets.cpp"
    subprocess.run(["g++", "-O3", "-march=native", "-std=c++17", source, "-o", peer], check=True)
    columns = ("workers", "seed", "points", "program", "ours, one thread", "ours", "one thread ÷ program")
    table = Table("Modes, against a dynamic program over subsets", *columns)
    for workers in (6, 8, 10, 11):
        for seed in SEEDS:
            path = _with_modes(bench.scratch / "modes.min", workers, seed)
            theirs, alone, ours = bench.race(
                [[peer, path], _front(bench, path, "--threads", 1), _front(bench, path)], 1
            )
            agree(
                f"{workers} workers", [list(row) for row in ours.rows], list(map(str.split, theirs.output.splitlines()))
            )
            times = (duration(timing.seconds) for timing in (theirs, alone, ours))
            table.row(workers, seed, len(ours.rows), *times, ratio(alone.seconds / theirs.seconds))


def run(bench: Bench) -> None:
    """Prints both tables."""
    _under_limits(bench)
    _against_subsets(bench)
