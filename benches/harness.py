"""What every benchmark suite shares: timing whole processes, networks, and tables."""

import gzip
import os
import signal
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import numpy as np
from families import FAMILIES

T = TypeVar("T")
Words = Sequence[str | Path | int]

# Exit codes of a flowfront run that gave points: answered, and partial.
WITH_POINTS = (0, 3)
# What GNU time gives for a peer that ran into its time limit.
STOPPED_BY_ALARM = 128 + signal.SIGALRM


@dataclass(frozen=True)
class Timing:
    """The median wall time of a whole process, and what its last run gave."""

    seconds: float
    exit_code: int
    output: str
    messages: str

    @property
    def rows(self) -> list[list[str]]:
        """The output as CSV, without its header."""
        return [line.split(",") for line in self.output.splitlines()[1:]]


@dataclass(frozen=True)
class Dimacs:
    """A network as peers need it. Nodes count from 0; an arc is the rest of its line."""

    supply: list[int]
    arcs: list[list[int]]


def read_dimacs(path: Path) -> Dimacs:
    """Reads an uncompressed .min or .gr file."""
    rows = [line.split() for line in path.read_text().splitlines() if line.strip()]
    supply = [0] * next(int(row[2]) for row in rows if row[0] == "p")
    for row in rows:
        if row[0] == "n":
            supply[int(row[1]) - 1] = int(row[2])
    arcs = [[int(row[1]) - 1, int(row[2]) - 1, *map(int, row[3:])] for row in rows if row[0] == "a"]
    return Dimacs(supply, arcs)


@dataclass(frozen=True)
class Shapes:
    """Which networks of families.py to run, and the seconds after which a solver is stopped on one."""

    families: Sequence[str]
    seeds: Sequence[int]
    scale: float
    limit: float


@dataclass(frozen=True)
class Bench:
    """The binary under test, and where its inputs and peers are."""

    binary: Path
    scratch: Path
    shapes: Shapes
    data: Path | None = None
    peers: dict[str, Path] = field(default_factory=dict)

    def network(self, name: str) -> Path | None:
        """An uncompressed copy of a file in the data folder or its networks/; None, with a note, if absent."""
        folders = [self.data, self.data / "networks"] if self.data else []
        for source in (folder / file for folder in folders for file in (name, f"{name}.gz")):
            if source.is_file():
                content = source.read_bytes()
                copy = self.scratch / name
                copy.write_bytes(gzip.decompress(content) if source.suffix == ".gz" else content)
                return copy
        print(f"left out: {name} is not in --data")
        return None

    def family(self, name: str, seed: int) -> Path | None:
        """A network of families.py as .min, with its arrays beside it as .npz. A writable data folder keeps them."""
        family, size = FAMILIES[name], FAMILIES[name].size_at(self.shapes.scale)
        folder = self.data if self.data and os.access(self.data, os.W_OK) else self.scratch
        path = folder / "families" / f"{name}-{size}-seed{seed}.min"
        if not path.exists():
            files = [self.network(family.needs)] if family.needs else []
            if None in files:
                return None
            network = family.make(np.random.default_rng(seed), size, *files)
            path.parent.mkdir(exist_ok=True)
            np.savez(path.with_suffix(".npz"), **vars(network))
            network.write_dimacs(path)
        return path

    @cached_property
    def lemon(self) -> Path:
        """lemon/peer.cpp, compiled here unless it was given as --peer lemon=PATH."""
        if "lemon" in self.peers:
            return self.peers["lemon"]
        source, program = Path(__file__).parent / "lemon/peer.cpp", self.scratch / "lemon"
        flags = ["-O3", "-march=native", "-DNDEBUG", "-std=c++17", "-w"]
        subprocess.run(["g++", *flags, source, "-o", program], check=True)
        return program

    def peer(self, name: str) -> Path | None:
        """The program given as --peer NAME=PATH; None, with a note, if it was not."""
        if name not in self.peers:
            print(f"left out: no --peer {name}=PATH")
        return self.peers.get(name)

    def generate(self, name: str, *arguments: str | int) -> Path:
        """A network from `flowfront generate`."""
        path = self.scratch / name
        subprocess.run([self.binary, "generate", *map(str, arguments), "-o", path], check=True)
        return path

    def ours(self, *arguments: str | Path | int) -> Words:
        """A flowfront command line."""
        return [self.binary, *arguments]

    def time(self, command: Words, budget: float = 2.0) -> Timing:
        """Times one command; see `race`."""
        return self.race([command], budget)[0]

    def race(self, commands: Sequence[Words], budget: float = 4.0) -> list[Timing]:
        """Runs the commands in turn, up to 31 rounds or about `budget` seconds, so that noise hits all alike."""
        rounds: list[list[Timing]] = []
        start = time.perf_counter()
        while not rounds or (len(rounds) < 31 and time.perf_counter() - start < budget):
            rounds.append([self._run(command) for command in commands])
        return [
            replace(runs[-1], seconds=statistics.median(run.seconds for run in runs))
            for runs in zip(*rounds, strict=True)
        ]

    def time_and_memory(self, command: Words) -> tuple[Timing, int]:
        """One run and its peak resident bytes. GNU time starts it, as a child of Python would inherit Python's."""
        report = self.scratch / "peak"
        timing = self._run(["/usr/bin/time", "--format=%M", f"--output={report}", *command])
        return timing, 1024 * int(report.read_text().split()[-1])

    def peak_bytes(self, command: Words) -> int:
        """The peak resident memory of one run."""
        return self.time_and_memory(command)[1]

    def _run(self, command: Words) -> Timing:
        words, output = [str(word) for word in command], self.scratch / "stdout"
        with output.open("wb") as sink:
            start = time.perf_counter()
            ran = subprocess.run(words, stdout=sink, stderr=subprocess.PIPE, check=False)
            seconds = time.perf_counter() - start
        messages = ran.stderr.decode(errors="replace")
        if ran.returncode not in (*WITH_POINTS, STOPPED_BY_ALARM):
            raise RuntimeError(f"{' '.join(words)} ended with {ran.returncode}: {messages}")
        return Timing(seconds, ran.returncode, output.read_text(), messages)


def clocked(work: Callable[[], T]) -> tuple[float, T]:
    """The seconds that a peer inside this process takes, and its result."""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def agree(what: str, ours: object, theirs: object) -> None:
    """A ratio means nothing unless both sides gave the same answer."""
    if ours != theirs:
        raise RuntimeError(f"{what}: flowfront and the peer disagree: {str(ours)[:200]} against {str(theirs)[:200]}")


def duration(seconds: float) -> str:
    """Three significant digits, in a unit that suits."""
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def ratio(value: float) -> str:
    """A factor, as precise as timing allows."""
    return f"{value:,.0f}×" if value >= 20 else f"{value:.2f}×" if value < 2 else f"{value:.1f}×"


def megabytes(count: int) -> str:
    """A size in decimal megabytes."""
    return f"{count / 1e6:,.0f} MB"


class Table:
    """Prints a Markdown table, each row as soon as it is known."""

    def __init__(self, title: str, *columns: str) -> None:
        print(f"\n### {title}\n")
        self.row(*columns)
        self.row(*["---"] * len(columns))

    def row(self, *cells: object) -> None:
        """Prints one row; whole numbers get thousands separators."""
        texts = (f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in cells)
        print(f"| {' | '.join(texts)} |", flush=True)
