"""Products, periods, recipes and trips, beside HiGHS on the compact model, which has one commodity for each origin."""

import csv
import itertools
import math
from collections.abc import Iterator
from pathlib import Path

import highspy
import numpy as np
import supply_chains
from harness import Bench, Table, Timing, Words, agree, clocked, duration, megabytes

SAMPLES = 13
SECONDS = 60
SECONDS_FOR_LARGE = 600
PARTIAL = 3
# Folders in the data's tables/. Those with trips hold arcs.csv and trips.csv; the others arcs, nodes and amounts.
TIMED_TRIPS = ("planar100", "grid5")
LARGE_TRIPS = ("planar800", "grid12")
WEEKS = "weeks-15x60x5x12"
# HiGHS's values of simplex_strategy.
DUAL, PRIMAL = 1, 4

# A name, the arguments that state the network, and the criteria.
Case = tuple[str, Words, tuple[str, ...]]


def _folders(bench: Bench, *names: str) -> Iterator[Path]:
    for name in names:
        if bench.data and (bench.data / "tables" / name).is_dir():
            yield bench.data / "tables" / name
        else:
            print(f"left out: tables/{name} is not in --data")


def _trips(folder: Path) -> Words:
    return next(folder.glob("arcs.csv*")), "--trips", next(folder.glob("trips.csv*"))


def _generated(bench: Bench) -> Iterator[Case]:
    """Each case takes the place of the one before it in the scratch folder."""
    stock, make = ("cost+stock:holding", "co2"), ("cost+make:cost", "co2+make:co2")
    yield "hubs, 1,500 trips", supply_chains.hubs(bench.scratch, 20, 80, 1500), ("cost", "co2")
    yield "one product, 52 weeks", supply_chains.seasons(bench.scratch, 12, 150, 1, 52), stock
    yield "20 products, 8 weeks", supply_chains.seasons(bench.scratch, 8, 40, 20, 8), stock
    yield "recipes and yields", supply_chains.assembly(bench.scratch, 25, 120, 8), make


def _loaded(bench: Bench, network: Words, criteria: tuple[str, ...]) -> highspy.Highs:
    """HiGHS on one thread, with our export as its model. Reading it is not timed."""
    path, highs = bench.scratch / "model.mps", highspy.Highs()
    bench.time(bench.ours("export", *network, "--criteria", ",".join(criteria), "-o", path), budget=0)
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.readModel(str(path))
    return highs


def _solved(highs: highspy.Highs) -> tuple[float, float]:
    """The seconds, and the optimum."""
    seconds, _ = clocked(highs.run)
    agree("the status", highspy.HighsModelStatus.kOptimal, highs.getModelStatus())
    return seconds, highs.getObjectiveValue()


def _ours(bench: Bench, command: str, network: Words, criteria: tuple[str, ...], seconds: int = SECONDS) -> Words:
    named = ",".join(f"c{index}={criterion}" for index, criterion in enumerate(criteria))
    return bench.ours(command, *network, "--criteria", named, "--format", "csv", "--time-limit", seconds)


def _values(timing: Timing, count: int) -> list[list[float]]:
    return [[float(row[f"c{index}"]) for index in range(count)] for row in csv.DictReader(timing.output.splitlines())]


def _one_criterion(bench: Bench, table: Table, case: Case) -> None:
    name, network, criteria = case
    ours, theirs = bench.time([*_ours(bench, "solve", network, criteria[:1]), "--threads", 1]), []
    for solver in ("simplex", "ipm"):
        highs = _loaded(bench, network, criteria[:1])
        highs.setOptionValue("solver", solver)
        seconds, optimum = _solved(highs)
        agree(name, ours.exit_code != PARTIAL and math.isclose(_values(ours, 1)[0][0], optimum, rel_tol=1e-7), True)
        theirs.append(seconds)
    share = f"{ours.seconds / min(theirs):.3f}×"
    table.row(name, highs.getNumCol(), *map(duration, (*theirs, ours.seconds)), share)


def _sampled(bench: Bench, case: Case, first: str, later: int, most: float) -> tuple[float, list[tuple[float, float]]]:
    """The seconds for evenly spaced weights, each from the basis before, and each share with its optimum.

    Past `most` seconds it gives up, and the seconds are infinite.
    """
    _, network, criteria = case
    other, highs = (_loaded(bench, network, order) for order in (criteria[::-1], criteria))
    agree("the order of columns", highs.getLp().col_names_, other.getLp().col_names_)
    costs, total = [np.array(model.getLp().col_cost_) for model in (highs, other)], 0.0
    probes: list[tuple[float, float]] = []
    highs.setOptionValue("solver", first)
    highs.setOptionValue("time_limit", most)
    for share in np.linspace(0, 1, SAMPLES):
        weighted = (1 - share) * costs[0] + share * costs[1]
        highs.changeColsCost(len(weighted), np.arange(len(weighted), dtype=np.int32), weighted)
        total += clocked(highs.run)[0]
        if highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
            return math.inf, probes
        agree("the status", highspy.HighsModelStatus.kOptimal, highs.getModelStatus())
        probes.append((float(share), highs.getObjectiveValue()))
        highs.setOptionValue("solver", "simplex")
        highs.setOptionValue("simplex_strategy", later)
    return total, probes


def _front(bench: Bench, table: Table, case: Case) -> None:
    name, command = case[0], _ours(bench, "front", *case[1:])
    alone, shared = bench.race([[*command, "--threads", 1], command], budget=2)
    best: tuple[float, list[tuple[float, float]]] = (math.inf, [])
    for first, later in itertools.product(("simplex", "ipm"), (DUAL, PRIMAL)):
        best = min(best, _sampled(bench, case, first, later, min(best[0], SECONDS)))
    seconds, probes = best
    theirs = duration(seconds) if math.isfinite(seconds) else f"over {SECONDS} s"
    if alone.exit_code == PARTIAL:
        table.row(name, "", theirs, f"over {SECONDS} s", "", "")
        return
    points = np.array(_values(alone, 2))
    for share, optimum in probes:
        agree(f"{name} at {share}", math.isclose(min(points @ [1 - share, share]), optimum, rel_tol=1e-7), True)
    share_of_time = f"{alone.seconds / seconds:.2f}×" if math.isfinite(seconds) else ""
    table.row(name, len(points), theirs, duration(alone.seconds), duration(shared.seconds), share_of_time)


def _memory(bench: Bench) -> None:
    table = Table("Many trips, one thread", "tables", "time", "peak memory")
    for folder in _folders(bench, *LARGE_TRIPS):
        command = _ours(bench, "solve", _trips(folder), ("cost",), SECONDS_FOR_LARGE)
        timing, peak = bench.time_and_memory([*command, "--threads", 1])
        time = f"over {SECONDS_FOR_LARGE} s" if timing.exit_code == PARTIAL else duration(timing.seconds)
        table.row(folder.name, time, megabytes(peak))


def run(bench: Bench) -> None:
    """Prints this suite's tables."""
    columns = ("tables", "variables", "HiGHS, simplex", "HiGHS, interior point", "ours", "ours ÷ the better")
    table = Table("One criterion, one thread", *columns)
    for folder in _folders(bench, *TIMED_TRIPS):
        _one_criterion(bench, table, (folder.name, _trips(folder), ("cost",)))
    for case in _generated(bench):
        _one_criterion(bench, table, case)
    columns = ("tables", "points", f"HiGHS, {SAMPLES} samples", "ours, one thread", "ours", "one thread ÷ HiGHS")
    table = Table("The whole front", *columns)
    for folder in _folders(bench, WEEKS):
        tables = (folder / "arcs.csv", "--nodes", folder / "nodes.csv", "--nodes", folder / "amounts.csv")
        criteria = ("cost+node:handling+stock:holding", "co2+node:co2")
        _front(bench, table, (WEEKS, (*tables, "--products", "product", "--periods", "week"), criteria))
    for case in _generated(bench):
        _front(bench, table, case)
    _memory(bench)
