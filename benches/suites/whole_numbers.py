"""Whole-number fronts beside an ε-constraint loop on HiGHS and an assignment-only code, and at larger sizes."""

import highs_loop
from harness import Bench, Table, Words, agree, duration, megabytes, ratio, read_dimacs

TIME_LIMIT = 120
LARGE = ["pedersen-40-opposed", "pedersen-100", "modolib-200", "kirlik-20-k3", "kirlik-30-k3"]


def _front(bench: Bench, *arguments: object) -> Words:
    return bench.ours("front", *map(str, arguments), "--integer", "--format", "csv", "--time-limit", TIME_LIMIT)


def _against_highs(bench: Bench) -> None:
    names = ["integer-netgen-20x100.min", "integer-netgen-40x200.min", "integer-many-ties.min"]
    generated = bench.generate("generated-20x100.min", "netgen", "--nodes", 20, "--arcs", 100)
    table = Table("Against an ε-constraint loop on HiGHS", "network", "points", "HiGHS", "ours", "faster", "one thread")
    for path in filter(None, [*map(bench.network, names), generated]):
        ours, alone = bench.race([_front(bench, path), _front(bench, path, "--threads", 1)])
        peer = highs_loop.front(read_dimacs(path))
        agree(path.stem, [(int(first), int(second)) for first, second in ours.rows], peer.points)
        times = (duration(peer.seconds), duration(ours.seconds), ratio(peer.seconds / ours.seconds))
        table.row(path.stem, len(ours.rows), *times, duration(alone.seconds))


def _against_two_phase(bench: Bench) -> None:
    """The peer is a program that takes a file of n and two n × n cost matrices, and prints one point a line."""
    peer, path = bench.peer("two-phase"), bench.network("tuyttens-100.min")
    if not (peer and path):
        return
    network, matrices = read_dimacs(path), bench.scratch / "matrices.txt"
    costs = [arc[column] for column in (4, 5) for arc in sorted(network.arcs)]
    matrices.write_text(" ".join(map(str, [len(network.supply) // 2, *costs])))
    theirs, ours = bench.race([[peer, matrices], _front(bench, path)], budget=10)
    agree(path.stem, {tuple(row) for row in ours.rows}, {tuple(line.split()) for line in theirs.output.splitlines()})
    table = Table("Against the two-phase code of vOptSpecific", "network", "points", "peer", "ours", "faster")
    times = (duration(theirs.seconds), duration(ours.seconds), ratio(theirs.seconds / ours.seconds))
    table.row(path.stem, len(ours.rows), *times)


def _larger(bench: Bench) -> None:
    sizes = [(80, 400), (200, 1000)]
    generated = [bench.generate(f"generated-{n}x{m}.min", "netgen", "--nodes", n, "--arcs", m) for n, m in sizes]
    table = Table("Larger networks", "network", "points", "time", "peak memory")
    for path in filter(None, [*generated, *(bench.network(f"{name}.min") for name in LARGE)]):
        timing, peak = bench.time_and_memory(_front(bench, path))
        time = duration(timing.seconds) if timing.exit_code == 0 else f"stopped at {TIME_LIMIT} s"
        table.row(path.stem, len(timing.rows), time, megabytes(peak))


def run(bench: Bench) -> None:
    """Prints this suite's tables."""
    _against_highs(bench)
    _against_two_phase(bench)
    _larger(bench)
