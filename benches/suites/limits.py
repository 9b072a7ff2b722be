"""Flows under limits: against an ordinary solve of the same network, and in whole numbers against HiGHS.

Ours is the whole process on one thread. HiGHS's time is its solve alone, at zero gap on one thread,
for the first criterion only.
"""

from fractions import Fraction
from pathlib import Path

import highspy
from harness import Bench, Table, Words, agree, clocked, duration, ratio, read_dimacs
from highs_loop import add_row, flow_model

PEER_SECONDS = 20.0
CSV = ("--format", "csv", "--threads", 1)


def _values(bench: Bench, command: Words) -> list[Fraction]:
    """The values of c1, c2, … in the first point of a run."""
    header, row = (line.split(",") for line in bench.time(command, budget=0).output.splitlines()[:2])
    return [Fraction(cell) for name, cell in zip(header, row, strict=True) if name[0] == "c" and name[1:].isdigit()]


def _middle(bench: Bench, network: Path, criteria: int) -> list[int]:
    """Values a little behind the middle of the front."""
    even = bench.ours("solve", network, "--weights", ",".join("1" * criteria), *CSV)
    return [int(value * Fraction(103, 100)) for value in _values(bench, even)]


def _continuous(bench: Bench) -> None:
    table = Table("Continuous flows, 12,500 nodes and 100,000 arcs", "question", "time", "ordinary solves")
    network = bench.generate("limits.min", "netgen", "--nodes", 12_500, "--arcs", 100_000, "--criteria", 3)
    _, second, third = _middle(bench, network, 3)
    questions: dict[str, Words] = {
        "no limit": ("solve", network),
        "one limit": ("solve", network, f"--limit=c2<={second}"),
        "two limits": ("solve", network, f"--limit=c2<={second}", f"--limit=c3<={third}"),
        "compromise of two criteria": ("compromise", network, "--criteria=c1,c2"),
    }
    timings = bench.race([bench.ours(*question, *CSV) for question in questions.values()], budget=10)
    for name, timing in zip(questions, timings, strict=True):
        table.row(name, duration(timing.seconds), ratio(timing.seconds / timings[0].seconds))


def _highs(network: Path, limits: list[tuple[int, str, int]]) -> tuple[float, int | None]:
    """The seconds and the least first cost, or None if time ran out."""
    dimacs = read_dimacs(network)
    model = flow_model(dimacs, fixed=False)
    model.setOptionValue("time_limit", PEER_SECONDS)
    for index, arc in enumerate(dimacs.arcs):
        model.changeColCost(index, arc[4])
    for column, relation, value in limits:
        terms = {index: arc[3 + column] for index, arc in enumerate(dimacs.arcs)}
        add_row(model, value if relation == "=" else -highspy.kHighsInf, value, terms)
    seconds, _ = clocked(model.run)
    is_solved = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return seconds, round(model.getObjectiveValue()) if is_solved else None


def _whole(bench: Bench) -> None:
    table = Table("Whole-number flows, 80 nodes and 400 arcs", "question", "flowfront", "HiGHS", "faster by")
    network = bench.generate("whole.min", "netgen", "--nodes", 80, "--arcs", 400, "--criteria", 3)
    first, second, third = _middle(bench, network, 3)
    questions = {
        "one limit": ("c1", [(2, "<=", second)]),
        "two limits": ("c1", [(2, "<=", second), (3, "<=", third)]),
        "best on a line": ("c1", [(2, "=", second)]),
        "exactly two given values": ("c1,c2", [(1, "=", first), (2, "=", second)]),
    }
    for name, (criteria, limits) in questions.items():
        options = [f"--limit=c{column}{relation}{value}" for column, relation, value in limits]
        command = bench.ours("solve", network, "--integer", "--criteria", criteria, *options, *CSV)
        ours, (theirs, least) = bench.time(command).seconds, _highs(network, limits)
        if least is not None:
            agree(name, _values(bench, command)[0], least)
        over = "over " if least is None else ""
        table.row(name, duration(ours), over + duration(theirs), over + ratio(theirs / ours))


def run(bench: Bench) -> None:
    """Prints both tables."""
    _continuous(bench)
    _whole(bench)
