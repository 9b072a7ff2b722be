"""Seeded tables with products, periods, recipes or trips. Each function writes them, and returns their arguments."""

import csv
import itertools
import math
import random
from collections.abc import Mapping, Sequence
from pathlib import Path

from harness import Words

Row = dict[str, object]


def _written(folder: Path, name: str, rows: Sequence[Mapping[str, object]]) -> Path:
    path = folder / f"{name}.csv"
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def _lane(rng: random.Random, tail: str, head: str, capacity: object = "") -> Row:
    """The cheaper a lane, the more it tends to emit."""
    cost = rng.randint(10, 200)
    return {"from": tail, "to": head, "capacity": capacity, "cost": cost, "co2": rng.randint(210, 300) - cost}


def hubs(folder: Path, count: int, towns: int, trips: int) -> Words:
    """A backbone of narrow links between all hubs, with a dear ring that takes any overflow, and towns on two hubs."""
    rng, arcs = random.Random(1), []
    for tail, head in itertools.permutations(range(count), 2):
        arcs.append(_lane(rng, f"h{tail}", f"h{head}", rng.randint(1, 1 + 8 * trips // count**2)))
    arcs += [_lane(rng, f"h{hub}", f"h{(hub + 1) % count}") | {"cost": 400, "co2": 400} for hub in range(count)]
    for town in range(towns):
        for hub in rng.sample(range(count), 2):
            arcs += [_lane(rng, f"t{town}", f"h{hub}"), _lane(rng, f"h{hub}", f"t{town}")]
    pairs = rng.sample(list(itertools.permutations(range(towns), 2)), trips)
    rows = [{"from": f"t{tail}", "to": f"t{head}", "amount": rng.randint(1, 9)} for tail, head in pairs]
    return _written(folder, "arcs", arcs), "--trips", _written(folder, "trips", rows)


def seasons(folder: Path, depots: int, shops: int, products: int, weeks: int) -> Words:
    """Three plants with a steady supply, and depots that store it for the peak. Each shop is near four depots."""
    rng, arcs = random.Random(2), []
    weekly = 10 * shops * products
    nodes: list[Row] = [{"node": f"d{depot}", "storage": 6 * weekly // depots, "holding": 4} for depot in range(depots)]
    for plant, depot in itertools.product(range(3), range(depots)):
        slow = _lane(rng, f"p{plant}", f"d{depot}", weekly // depots // 4) | {"mode": "rail", "transit": 1}
        arcs += [slow, _lane(rng, f"p{plant}", f"d{depot}") | {"mode": "road", "cost": 210, "co2": 260}]
    for shop in range(shops):
        for rank, depot in enumerate(rng.sample(range(depots), 4)):
            arcs.append(_lane(rng, f"d{depot}", f"s{shop}", 6 * products if rank else "") | {"mode": "road"})
    for product in (f"g{index}" for index in range(products)):
        nodes += [{"node": f"p{plant}", "product": product, "supply": 4 * shops} for plant in range(3)]
        for shop, week in itertools.product(range(shops), range(weeks)):
            demand = round(rng.uniform(6, 14) * (1 - 0.5 * math.cos(2 * math.pi * week / weeks)))
            nodes.append({"node": f"s{shop}", "product": product, "week": week + 1, "demand": demand})
    tables = (_written(folder, "arcs", arcs), "--nodes", _written(folder, "nodes", nodes))
    return *tables, "--products", "product", "--periods", "week"


def assembly(folder: Path, works: int, shops: int, parts: int) -> Words:
    """Works turn ore into parts, trade them, and make goods of two parts each. Some is lost on every lane."""
    rng, arcs = random.Random(3), []
    sites = [f"w{index}" for index in range(works)]
    nodes: list[Row] = [{"node": "mine", "product": "ore", "supply": 100 * shops * parts}]
    recipes: list[Row] = []
    for site in sites:
        arcs += [_lane(rng, "mine", site)]
        arcs += [_lane(rng, site, other, rng.randint(20, 99)) for other in rng.sample(sites, 5) if other != site]
        for part in range(parts):
            steps = [("1.2 ore", f"1 part{part}"), (f"2 part{part} + 1 part{(part + 1) % parts}", f"1 good{part}")]
            for inputs, outputs in steps:
                prices = {"cost": rng.randint(20, 400), "co2": rng.randint(20, 400)}
                capacity = rng.randint(10, 60) * shops // works
                recipes.append({"node": site, "inputs": inputs, "outputs": outputs, "capacity": capacity, **prices})
    for shop in (f"s{index}" for index in range(shops)):
        arcs += [_lane(rng, site, shop) for site in rng.sample(sites, 5)]
        nodes += [{"node": shop, "product": f"good{part}", "demand": rng.randint(1, 9)} for part in range(parts)]
    lossy = [arc | {"arrives": rng.choice([1, 0.99, 0.95])} for arc in arcs]
    tables = (_written(folder, "arcs", lossy), "--nodes", _written(folder, "nodes", nodes))
    return *tables, "--recipes", _written(folder, "recipes", recipes), "--products", "product", "--yield", "arrives"
