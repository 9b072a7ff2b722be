"""`solve` and the whole front on eight shapes of network, against one solve by the fastest of four peers.

Every time is the solver's alone: it covers building its own structures from arrays in memory, and no reading.
"""

import math
import re
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from families import FAMILIES
from harness import STOPPED_BY_ALARM, Bench, Table, Words, agree, duration, ratio

PEERS = ("LEMON simplex", "LEMON scaling", "OR-Tools", "POT")
# A peer is stopped once it has lost by this factor. Trying the likely winner first only shortens the suite.
LOST = 1.2
LIKELY_WINNERS = {"corridor": "LEMON scaling", "clusters": "OR-Tools", "transport": "POT", "assignment": "POT"}
RUNS = [(command, threads) for command in ("solve", "front") for threads in (1, 2)]


@dataclass(frozen=True)
class Run:
    """One solver's run. Without an optimum it was stopped, and `seconds` is a lower bound."""

    seconds: float
    optimum: int | None
    peak_bytes: int
    points: int = 1

    def __str__(self) -> str:
        return f"{'over ' if self.optimum is None else ''}{duration(self.seconds)}"


def _peer(bench: Bench, peer: str, network: Path, limit: float) -> Run:
    library, _, method = peer.partition(" ")
    script = Path(__file__).parent.parent / "flow_peers.py"
    command: Words = (
        [bench.lemon, method, network]
        if library == "LEMON"
        else [sys.executable, script, peer, network.with_suffix(".npz")]
    )
    timing, peak = bench.time_and_memory([*command, str(limit)])
    if timing.exit_code == STOPPED_BY_ALARM:
        return Run(limit, None, peak)
    optimum, seconds = timing.output.split()
    return Run(float(seconds), int(optimum), peak)


def _peers(bench: Bench, family: str, network: Path) -> dict[str, Run]:
    runs: dict[str, Run] = {}
    for peer in sorted(PEERS, key=lambda peer: peer != LIKELY_WINNERS.get(family)):
        if peer != "POT" or FAMILIES[family].is_transport:
            limit = min([bench.shapes.limit, *(LOST * run.seconds for run in runs.values())])
            runs[peer] = _peer(bench, peer, network, limit)
    return runs


def _ours(bench: Bench, network: Path, command: str, threads: int) -> Run:
    criteria = "c1" if command == "solve" else "c1,c2"
    options: Words = ["--criteria", criteria, "--threads", threads, "--time-limit", str(bench.shapes.limit)]
    timing, peak = bench.time_and_memory(bench.ours(command, network, *options, "--format", "csv", "--stats"))
    seconds = float(re.findall(r"seconds .* solving ([\d.]+)", timing.messages)[0])
    return Run(seconds, int(timing.rows[0][0]) if timing.exit_code == 0 else None, peak, len(timing.rows))


def _versus(pairs: list[tuple[Run, Run]]) -> str:
    """The median ratio of our runs to the peer's, which is only a bound if a side was stopped."""
    are_stopped = tuple(any(run.optimum is None for run in side) for side in zip(*pairs, strict=True))
    if all(are_stopped):
        return "–"
    ratios = [ours.seconds / peer.seconds for ours, peer in pairs]
    spread = f" ({min(ratios):.2g}–{max(ratios):.2g})" if len(ratios) > 1 else ""
    return f"{'over ' * are_stopped[0]}{'under ' * are_stopped[1]}{ratio(statistics.median(ratios))}{spread}"


def _measure(bench: Bench, family: str, times: Table) -> list[object]:
    """Prints each seed's times, and gives the family's row of ratios."""
    seeds: list[tuple[str, Run, list[Run]]] = []
    for seed in bench.shapes.seeds:
        if not (network := bench.family(family, seed)):
            return []
        peers, ours = _peers(bench, family, network), [_ours(bench, network, *run) for run in RUNS]
        optima = [run.optimum for run in (*ours, *peers.values()) if run.optimum is not None]
        agree(network.stem, optima[:-1], optima[1:])
        best = min(peers, key=lambda peer: math.inf if peers[peer].optimum is None else peers[peer].seconds)
        seeds.append((best, peers[best], ours))
        times.row(network.stem, *(peers.get(peer, "–") for peer in PEERS), *ours)
        with network.open() as file:
            arcs = int(file.readline().split()[-1])
    winners = ", ".join(sorted({name for name, peer, _ in seeds if peer.optimum is not None})) or "none finished"
    ratios = [_versus([(ours[at], peer) for _, peer, ours in seeds]) for at in range(len(RUNS))]
    points = statistics.median_low(ours[-1].points for *_, ours in seeds)
    memory = [max(ours[at].peak_bytes for *_, ours in seeds) // arcs for at in (1, -1)]
    return [family, arcs, winners, *ratios, points, *memory, peers["LEMON simplex"].peak_bytes // arcs]


def run(bench: Bench) -> None:
    """Prints the times as they come, then the ratios."""
    columns = [f"`{command}`, {threads} thread{'s' * (threads > 1)}" for command, threads in RUNS]
    times = Table("Solver times", "network", *PEERS, *columns)
    rows = [_measure(bench, family, times) for family in bench.shapes.families]
    memory = ("bytes an arc, `solve`", "`front`", "LEMON simplex")
    title = "Our time ÷ one solve by the best peer: the median of the seeds, and their range"
    ratios = Table(title, "family", "arcs", "best peer", *columns, "points", *memory)
    for row in filter(None, rows):
        ratios.row(*row)
