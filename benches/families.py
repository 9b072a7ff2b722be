"""Seeded networks with two costs, in eight shapes that users bring."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

Integers = NDArray[np.int64]
AMPLE = 10_000_000


@dataclass(frozen=True)
class Network:
    """Nodes count from 0. Each row of `arcs` is a tail, a head, a capacity and two costs."""

    supply: Integers
    arcs: Integers

    def write_dimacs(self, path: Path) -> None:
        """Writes a .min file, which appears only once it is whole."""
        partial = path.with_suffix(".partial")
        with partial.open("w") as file:
            file.write(f"p min {len(self.supply)} {len(self.arcs)}\n")
            file.writelines(f"n {node} {amount}\n" for node, amount in enumerate(self.supply.tolist(), 1) if amount)
            for block in np.array_split(self.arcs + [1, 1, 0, 0, 0], 100):
                file.write("a %d %d 0 %d %d %d\n" * len(block) % tuple(block.ravel().tolist()))
        partial.replace(path)


def _arcs(*columns: ArrayLike) -> Integers:
    """Rows from columns of any shapes that broadcast."""
    return np.stack([column.ravel() for column in np.broadcast_arrays(*columns)], axis=1).astype(np.int64)


def _draw(rng: Generator, least: int, most: int, shape: int | tuple[int, ...]) -> Integers:
    return rng.integers(least, most, shape, endpoint=True)


def _lattice(rows: int, columns: int) -> tuple[Integers, Integers]:
    """The tails and heads of arcs between all neighbours, both ways, in the order of their tails."""
    node = np.arange(rows * columns).reshape(rows, columns)
    ahead = np.vstack([_arcs(node[:, :-1], node[:, 1:]), _arcs(node[:-1], node[1:])])
    ends = np.vstack([ahead, ahead[:, ::-1]])
    ends = ends[np.argsort(ends[:, 0], kind="stable")]
    return ends[:, 0], ends[:, 1]


def _crossing(rng: Generator, rows: int, columns: int) -> Network:
    """A grid in which each row's first node supplies what its last one demands."""
    tails, heads = _lattice(rows, columns)
    supply = np.zeros((rows, columns), np.int64)
    supply[:, 0], supply[:, -1] = 300, -300
    capacities, costs = _draw(rng, 300, 1000, len(tails)), _draw(rng, 1, 10_000, (2, len(tails)))
    return Network(supply.ravel(), _arcs(tails, heads, capacities, *costs))


def _distances(sources: NDArray[np.float64], sinks: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.asarray(np.linalg.norm(sources[:, None] - sinks[None], axis=2))


def _bipartite(supplies: Integers, demands: Integers, first: ArrayLike, second: ArrayLike) -> Network:
    """An arc from each source to each sink, whose capacity never binds."""
    sources, sinks = np.arange(len(supplies)), len(supplies) + np.arange(len(demands))
    arcs = _arcs(sources[:, None], sinks, supplies.max(), np.rint(first), np.rint(second))
    return Network(np.concatenate([supplies, -demands]), arcs)


def _plane(rng: Generator, side: int, largest_supply: int) -> Network:
    """Sources and sinks in a square. The costs are the distance, and the distance at a rate of the lane's own."""
    distances, supplies = _distances(*rng.uniform(0, 3000, (2, side, 2))), _draw(rng, 1, largest_supply, side)
    return _bipartite(supplies, rng.permutation(supplies), distances, distances * rng.uniform(0.5, 1.5, (side, side)))


def _clusters(rng: Generator, size: int) -> Network:
    """Points shared equally among ten centres, by squared distance and by a random cost."""
    centres = 10
    points = size - size % centres
    squares = 1000 * _distances(rng.normal(size=(points, 2)), rng.normal(size=(centres, 2))) ** 2
    supplies, demands = np.full(points, 1), np.full(centres, points // centres)
    return _bipartite(supplies, demands, squares, _draw(rng, 1, 1000, squares.shape))


def _periods(rng: Generator, days: int) -> Network:
    """Sites copied for each day. One source feeds the plants, and at a penalty the customers directly."""
    sites, plants, customers, lanes = 300, 20, 100, 5
    node, source = np.arange(days * sites).reshape(days, sites), days * sites
    tails = np.repeat(np.arange(sites), lanes)
    heads = np.concatenate([rng.choice(np.delete(np.arange(sites), site), lanes, False) for site in range(sites)])
    transit, (price, emission) = _draw(rng, 1, 3, len(tails)), _draw(rng, 50, 500, (2, len(tails)))
    demands = _draw(rng, 5, 30, (days, customers))
    blocks = []
    for day, today in enumerate(node):
        arrivals, prices = today[heads] + transit * sites, price + _draw(rng, 0, 20, len(tails))
        moves = _arcs(today[tails], arrivals, _draw(rng, 20, 80, len(tails)), prices, emission)
        later = np.vstack([moves, _arcs(today, today + sites, 200, 5, 1)])
        production = _arcs(source, today[:plants], 150, *_draw(rng, 100, 300, (2, plants)))
        blocks += [later[later[:, 1] < source], production, _arcs(source, today[-customers:], demands[day], 5000, 5000)]
    supply = np.zeros(source + 1, np.int64)
    supply[node[:, -customers:]], supply[source] = -demands, demands.sum()
    return Network(supply, np.vstack(blocks))


def _image(rng: Generator, side: int) -> Network:
    """The earth mover's distance between a noisy wave pattern and its transpose, along the pixel grid."""
    across = np.arange(side) / side
    picture = np.rint(50 + 40 * np.outer(np.sin(7 * across), np.cos(5 * across))).astype(np.int64)
    picture += _draw(rng, 0, 9, picture.shape)
    tails, heads = _lattice(side, side)
    return Network((picture - picture.T).ravel(), _arcs(tails, heads, AMPLE, *_draw(rng, 100, 119, (2, len(tails)))))


def _roads(rng: Generator, depots: int, roads: Path) -> Network:
    """Depots and as many customers at random junctions of a .gr file."""
    rows = np.loadtxt(roads, np.int64, comments=("c", "p"), usecols=(1, 2, 3, 4))
    supply = np.zeros(rows[:, :2].max(), np.int64)
    supply[rng.choice(len(supply), 2 * depots, replace=False)] = np.repeat([10, -10], depots)
    return Network(supply, _arcs(rows[:, 0] - 1, rows[:, 1] - 1, AMPLE, rows[:, 2], rows[:, 3]))


@dataclass(frozen=True)
class Family:
    """A shape of network. `make` takes a generator, a size, and the file named by `needs` if there is one."""

    make: Callable[..., Network]
    size: int
    #: The arcs grow as the size to this power.
    dimension: int = 1
    needs: str | None = None
    is_transport: bool = False

    def size_at(self, scale: float) -> int:
        """The size with `scale` times the arcs. The roads stay as they are, and get more depots."""
        return round(self.size * math.pow(scale, 1 / self.dimension))


FAMILIES = {
    "square": Family(lambda rng, side: _crossing(rng, side, side), 256, dimension=2),
    "corridor": Family(lambda rng, length: _crossing(rng, 16, length), 4096),
    "roads": Family(_roads, 250, needs="bay-area.gr"),
    "transport": Family(lambda rng, side: _plane(rng, side, 100), 1000, dimension=2, is_transport=True),
    "assignment": Family(lambda rng, side: _plane(rng, side, 1), 1000, dimension=2, is_transport=True),
    "clusters": Family(_clusters, 100_000, is_transport=True),
    "periods": Family(_periods, 365),
    "image": Family(_image, 256, dimension=2),
}
