"""How fast each format is read, and how that grows at ten times the size."""

import gzip
from collections.abc import Callable
from pathlib import Path

from harness import Bench, Table, duration, megabytes

Arcs = list[list[str]]
HEADER = ["from", "to", "capacity", "cost", "co2"]


def dimacs(nodes: int, arcs: Arcs) -> bytes:
    """A .min file with no supplies."""
    lines = (f"a {tail} {head} 0 {capacity} {cost} {co2}\n" for tail, head, capacity, cost, co2 in arcs)
    return f"p min {nodes} {len(arcs)}\n{''.join(lines)}".encode()


def named(arcs: Arcs, delimiter: str, mark: str, currency: str) -> str:
    """A table with named nodes and decimal costs."""
    rows = ([f"Depot {t}", f"Depot {h}", cap, f"{a}{mark}25{currency}", f"{b}{mark}5"] for t, h, cap, a, b in arcs)
    return "".join(delimiter.join(row) + "\n" for row in [HEADER, *rows])


def graphml(_: int, arcs: Arcs) -> bytes:
    """A graph as NetworkX writes it."""
    keys = "".join(f'<key id="d{at}" for="edge" attr.name="{name}"/>\n' for at, name in enumerate(HEADER[2:]))
    edges = []
    for tail, head, *values in arcs:
        data = "".join(f'      <data key="d{at}">{value}</data>\n' for at, value in enumerate(values))
        edges.append(f'    <edge source="{tail}" target="{head}">\n{data}    </edge>\n')
    return f'<graphml>\n{keys}<graph edgedefault="directed">\n{"".join(edges)}</graph></graphml>'.encode()


FORMATS: dict[str, Callable[[int, Arcs], bytes]] = {
    "DIMACS": dimacs,
    "DIMACS, gzipped": lambda nodes, arcs: gzip.compress(dimacs(nodes, arcs), 6),
    "CSV, numbered nodes": lambda _, arcs: "".join(",".join(row) + "\n" for row in [HEADER, *arcs]).encode(),
    "CSV, named nodes": lambda _, arcs: named(arcs, ",", ".", "").encode(),
    "CSV, German, cp1252": lambda _, arcs: named(arcs, ";", ",", " €").encode("cp1252"),
    "GraphML": graphml,
}


def arcs_of(path: Path) -> Arcs:
    """Each arc's ends, capacity and two costs."""
    rows = (line.split() for line in path.read_text().splitlines() if line.startswith("a"))
    return [[row[1], row[2], *row[4:]] for row in rows]


def run(bench: Bench) -> None:
    """With no supplies and positive costs the best flow is zero, so a run is reading and the solver's set-up."""
    table = Table("Reading (whole process, nothing to ship)", "format", "arcs", "file", "time", "speed", "memory")
    for count in (100_000, 1_000_000):
        nodes, path = count // 8, bench.scratch / "network"
        arcs = arcs_of(bench.generate("arcs.min", "netgen", "--nodes", nodes, "--arcs", count, "--max-cost", 10_000))
        for name, write in FORMATS.items():
            size = path.write_bytes(write(nodes, arcs))
            command = bench.ours("solve", path, "--format", "csv", "--threads", 1)
            seconds = bench.time(command, budget=1.5).seconds
            speed, memory = f"{size / seconds / 1e6:,.0f} MB/s", megabytes(bench.peak_bytes(command))
            table.row(name, count, f"{size / 1e6:.1f} MB", duration(seconds), speed, memory)
