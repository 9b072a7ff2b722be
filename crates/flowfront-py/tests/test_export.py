"""Exported models, solved by HiGHS, have the optima that flowfront finds on seeded supply chains."""

import csv
import itertools
import json
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path

import flowfront
import pytest
from flowfront import Network
from samples import EXAMPLES

# Every drawn table has columns that some criteria leave out.
pytestmark = pytest.mark.filterwarnings("ignore::flowfront.FlowfrontWarning")

NAMES = ["Köln", "Koln", "New York", "New-York", "東京", "1", "e1", "inf", "a,b", "x<=y", "End", "St. Gallen"]


@pytest.fixture(scope="module")
def highs():
    command = [sys.executable, Path(__file__).with_name("highs_solver.py")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as solver:

        def solve(path, **caps):
            print(json.dumps([str(path), caps]), file=solver.stdin, flush=True)
            return json.loads(solver.stdout.readline())

        yield solve


def written(folder, name, rows):
    with (folder / name).open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return folder / name


def prices(rng):
    return {"cost": rng.randint(10, 300) / 10, "co2": rng.randint(1, 30)}


def lane(rng, tail, head, capacity):
    return {"from": tail, "to": head, "capacity": capacity, "build": rng.choice([0, 0, 0, 40, 90]), **prices(rng)}


def chain(rng, folder, products, weeks, has_recipes):
    """Two plants, four depots and six shops. With recipes, the depots make the last product of the first."""
    plants, depots, shops = NAMES[:2], NAMES[2:6], NAMES[6:]
    goods, periods = [f"good {index}" for index in range(products)], range(1, weeks + 1)
    arcs = []
    for tail, head in [*itertools.product(plants, depots), *itertools.product(depots, shops)]:
        row = lane(rng, tail, head, rng.choice(["", rng.randint(3, 25)]))
        arcs.append(row | {"transit": int(rng.random() < 0.15), "arrives": rng.choice(["", "", 0.9, 0.97])})
        if rng.random() < 0.2:
            special = rng.choice([{"product": rng.choice(goods)}, {"week": rng.choice(periods)}])
            arcs.append({"from": tail, "to": head, "capacity": rng.randint(0, 9), "cost": rng.randint(1, 9)} | special)
    nodes = [{"node": name, "penalty": rng.randint(30, 90)} for name in shops[::2]]
    for name in depots:
        sizes = {"capacity": rng.randint(10, 30) * products, "storage": rng.randint(0, 20)}
        nodes.append({"node": name, "rent": rng.randint(50, 300), **sizes, **prices(rng)})
    for name, good in itertools.product(plants, goods[: products - has_recipes]):
        nodes.append({"node": name, "product": good, "supply": rng.randint(12, 30) * (1 + has_recipes)})
    for name, good, week in itertools.product(shops, goods, periods):
        nodes.append({"node": name, "product": good, "week": week, "demand": rng.randint(0, 3 + 2 * week)})
    reading = {"nodes": written(folder, "nodes.csv", nodes), "products": "product", "periods": "week"}
    if has_recipes:
        recipe = {"inputs": "1.5 good 0", "outputs": f"2 {goods[-1]}"}
        recipes = [{"node": name, "capacity": rng.randint(4, 12), **recipe, **prices(rng)} for name in depots]
        reading |= {"recipes": written(folder, "recipes.csv", recipes), "yields": "arrives"}
    terms = "{0}+node:{0}+0.1*stock:{0}" + "+make:{0}" * has_recipes
    return Network.read(written(folder, "arcs.csv", arcs), **reading), terms


def roads(rng, folder):
    """A ring with chords, and trips that crowd it."""
    ends = [*itertools.pairwise([*NAMES, NAMES[0]]), *(rng.sample(NAMES, 2) for _ in range(10))]
    arcs = [lane(rng, *way, rng.randint(8, 30)) for pair in ends for way in (pair, pair[::-1])]
    pairs = rng.sample(list(itertools.permutations(NAMES, 2)), 25)
    trips = [{"from": tail, "to": head, "amount": rng.randint(1, 8)} for tail, head in pairs]
    return Network.read(written(folder, "arcs.csv", arcs), trips=written(folder, "trips.csv", trips)), "{0}"


def drawn(seed, folder):
    """A network, and its two criteria."""
    rng = random.Random(seed)
    if seed % 4 == 0:
        network, terms = roads(rng, folder)
    else:
        network, terms = chain(rng, folder, *[(1, 6, False), (3, 3, False), (3, 2, True)][seed % 4 - 1])
    shortage = "+short:penalty" if seed % 4 and rng.random() < 0.6 else ""
    return network, ["total=" + terms.format("cost") + shortage, "carbon=" + terms.format("co2")]


def best(network, **options):
    try:
        return flowfront.solve(network, time_limit=60, **options)[0]
    except flowfront.InfeasibleError:
        return None


def assert_agrees(theirs, ours, seed):
    assert theirs["status"] == ("Infeasible" if ours is None else "Optimal"), seed
    assert ours is None or theirs["value"] == pytest.approx(ours, rel=1e-6, abs=1e-5), seed


@pytest.mark.parametrize("extension", ["mps", "lp"])
def test_a_weighted_sum_has_our_optimum(highs, tmp_path, extension):
    seen, path = Counter(), tmp_path / f"model.{extension}"
    for seed in range(extension == "lp", 40, 1 + 2 * (extension == "lp")):
        network, criteria = drawn(seed, tmp_path)
        options = {"criteria": criteria, "weights": [2, 0.5]}
        if seed % 5 == 0 and "short:" not in criteria[0]:
            options["amount"] = "free"
            options["limit"] = "amount>=40"
        point = best(network, **options)
        flowfront.export(network, path, **options)
        assert_agrees(highs(path), point and 2 * point[0] + 0.5 * point[1], seed)
        seen[point is None] += 1
    assert seen[False] > 2 * seen[True] > 0


def test_a_bound_on_a_later_objective_lands_on_our_front(highs, tmp_path):
    checked, path = 0, tmp_path / "model.lp"
    for seed in range(100, 112):
        network, criteria = drawn(seed, tmp_path)
        if best(network, criteria=criteria) is None:
            continue
        front = flowfront.front(network, criteria=criteria)
        assert not front.verify().faults, seed
        flowfront.export(network, path, criteria=criteria)
        for left, right in list(itertools.pairwise(front))[:: len(front) // 4 + 1]:
            assert_agrees(highs(path, carbon=(left[1] + right[1]) / 2), (left[0] + right[0]) / 2, seed)
            checked += 1
    assert checked > 20


@pytest.mark.parametrize("extension", ["mps", "lp"])
def test_charges_and_whole_numbers_have_our_optimum(highs, tmp_path, extension):
    solved, path = 0, tmp_path / f"model.{extension}"
    for seed in range(200, 208) if extension == "mps" else range(208, 212):
        network, criteria = drawn(seed, tmp_path)
        charge = "+open:rent" if seed % 4 else "+fixed:build"
        options = {"criteria": criteria[0] + charge, "integer": seed % 8 in (1, 2)}
        point = best(network, **options)
        flowfront.export(network, path, **options)
        assert_agrees(highs(path), point and point[0], seed)
        solved += point is not None
    assert solved > 1


@pytest.mark.parametrize("extension", ["mps", "lp"])
@pytest.mark.parametrize(
    ("example", "options"),
    [
        ("freight", {"criteria": "max:cost,co2", "limit": "co2<=3500000/7"}),
        ("freight", {"criteria": "cost", "limit": "co2<=450000", "integer": True}),
        ("depots", {"criteria": "cost+node:handling+open:rent+short:penalty", "limit": "open:rent<=50000"}),
        ("pipelines", {"criteria": "10*pumping+fixed:build", "undirected": True}),
        ("pipelines", {"criteria": "bottleneck:build,pumping", "undirected": True}),
    ],
)
def test_a_plain_network_has_our_optimum(highs, tmp_path, extension, example, options):
    network = Network.read(EXAMPLES / f"{example}.csv", nodes=EXAMPLES / f"{example}-nodes.csv")
    problem, path = flowfront.Problem(network, **options), tmp_path / f"model.{extension}"
    flowfront.export(problem, path)
    assert_agrees(highs(path), flowfront.solve(problem)[0][0], example)


def test_the_miss_of_a_goal_comes_first(highs, tmp_path, freight):
    options = {"criteria": "cost", "goal": "co2<=1000"}
    flowfront.export(freight, tmp_path / "model.mps", **options)
    assert_agrees(highs(tmp_path / "model.mps"), flowfront.solve(freight, **options)[0].misses[0], "goal")


def test_variables_have_the_users_names(highs, tmp_path):
    arcs = [{"from": "Köln", "to": "New York", "capacity": capacity, "cost": capacity} for capacity in (1, 5)]
    network = Network.read(written(tmp_path, "arcs.csv", arcs))
    for extension, name in {"mps": "flow(Köln,New_York)", "lp": "flow(Koln,New_York)"}.items():
        flowfront.export(network, tmp_path / f"model.{extension}", source="Köln", target="New York", amount=3)
        variables = highs(tmp_path / f"model.{extension}")["variables"]
        assert (variables[name], variables[f"{name}#2"]) == (1, 2)


def test_a_refusal_writes_nothing(tmp_path, freight):
    with pytest.raises(flowfront.UsageError, match=r"use \.mps or \.lp"):
        flowfront.export(freight, tmp_path / "model.json")
    with pytest.raises(FileNotFoundError):
        flowfront.export(freight, tmp_path / "nowhere" / "model.lp")
    assert not list(tmp_path.iterdir())
