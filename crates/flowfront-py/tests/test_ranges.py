"""A front that is cut and merged equals the whole one. The ranges run in this process, so that many can be tried."""

import json
import math
import operator
import random
import signal
import time
from fractions import Fraction
from types import SimpleNamespace

import flowfront
import pytest
from flowfront import Network, Problem, Result, _native, _ranges
from samples import TOTAL, feasible, layout, summary, supply_chain


def ask(problem, command, options, seconds=None):
    answer, _ = _native.ask(problem.network._native, (command, json.dumps(options), True), (seconds, 1, None))
    return Result._of(answer, problem.network)


def cut(problem, count):
    def solve_all(asked):
        return [ask(problem, "solve", options) for options in asked]

    return _ranges.cut(ask(problem, "front", problem._options, 0)._answer, problem._options, count, solve_all)


def with_odds(network, seed):
    rng = random.Random(seed)
    return network.replace(columns={"p": [rng.randint(80, 99) / 100 for _ in network.arcs]})


@pytest.mark.parametrize(
    "options",
    [
        {"criteria": "a,b", "integer": True},
        {"criteria": "max:a,b", "integer": True},
        {"criteria": "a,max:p", "integer": True},
        {"criteria": "a,b", "integer": True, "limit": "a<=130"},
        {"criteria": "a,b,c", "integer": True},
        {"criteria": "a,b,c", "integer": True, "limit": "a<=130"},
        {"criteria": "a,b,c,max:p", "integer": True},
        {"criteria": "max:p,b,max:c", "integer": True},
        {"criteria": "a,fixed:b"},
        {"criteria": "fixed:a,a"},
        {"criteria": "a,reliability:p"},
        {"criteria": "bottleneck:b,max:a"},
        {"criteria": "fixed:b,a,reliability:p"},
        {"criteria": "fixed:b,bottleneck:a,reliability:p"},
    ],
    ids=lambda options: options["criteria"],
)
def test_merged_ranges_equal_the_whole_front(options):
    was_cut = 0
    for seed in range(12):
        problem = Problem(with_odds(feasible(seed, 5, 11, "abc", capacity=4), seed), **options)
        whole, ranges = ask(problem, "front", problem._options), cut(problem, 4 + seed % 7)
        pieces = [ask(problem, "front", piece) for piece in ranges.options]
        merged = _ranges.merged(problem.network, problem._options, ranges, pieces)
        assert summary(merged) == summary(whole), seed
        assert merged.verify().faults == (), seed
        assert len(pieces) <= 4 + seed % 7
        values = [_ranges._signed(merged.criteria, point.exact) for point in merged]
        for at, point in enumerate(merged):
            if weights := point.weights:
                sums = [sum(map(operator.mul, weights, other)) for other in values]
                assert min(sums) == sums[at], seed
        was_cut += len(pieces) > 1
    assert was_cut > 1


@pytest.mark.parametrize(
    ("products", "criteria"),
    [(0, TOTAL), (0, "max:-1*co2,cost+open:rent"), (2, TOTAL), (2, "cost,co2"), (2, "max:cost,co2")],
)
def test_segments_and_edges_meet_again_where_they_were_cut(products, criteria):
    was_cut = 0
    for seed in range(5):
        problem = Problem(supply_chain(seed, products), criteria=criteria)
        whole, ranges = ask(problem, "front", problem._options), cut(problem, 2 + seed)
        pieces = [ask(problem, "front", piece) for piece in ranges.options]
        merged = _ranges.merged(problem.network, problem._options, ranges, pieces)
        assert layout(merged) == layout(whole), seed
        assert merged.verify().faults == (), seed
        was_cut += len(pieces) > 1
    assert was_cut > 2


def test_what_a_stopped_range_holds_at_its_border_gives_way_to_the_anchor():
    def pick(piece, values, joined=False):
        return _ranges._Pick(values, piece, SimpleNamespace(joined=joined, design=piece), False)

    def stitched(*picks):
        return [(pick.values, pick.dominated) for pick in _ranges._stitched(list(picks))]

    left, anchor, right = ((0, 9), False), ((4, 4), False), ((9, 0), False)
    assert stitched(pick(0, (4, 6)), pick(1, (4, 4)), pick(2, (6, 4))) == [anchor]
    assert stitched(pick(0, (0, 9), True), pick(0, (4, 6)), pick(1, (4, 4))) == [left, ((4, 6), True), anchor]
    assert stitched(pick(0, (4, 4)), pick(1, (6, 4), True), pick(1, (9, 0))) == [anchor, ((6, 4), True), right]


def test_ranges_under_a_side_limit_have_the_classes_of_the_whole_front():
    columns = {"a": [1, 2, 4, 9], "b": [9, 5, 3, 1], "c": [1, 3, 1, 2]}
    network = Network.from_arrays([0] * 4, [1] * 4, columns, supply=[3, -3])
    problem = Problem(network, criteria="a,b", limit="c<=7", integer=True)
    ranges = cut(problem, 3)
    merged = _ranges.merged(network, problem._options, ranges, [ask(problem, "front", it) for it in ranges.options])
    whole = flowfront.front(problem)
    assert (len(ranges.options), summary(merged)) == (3, summary(whole))
    assert [point.weights for point in merged] == [point.weights for point in whole]


def test_the_greatest_amount_is_that_of_the_whole_problem():
    network = Network.from_arrays([0] * 3, [1] * 3, {"a": [1, 2, 5], "b": [6, 2, 1]}, node_capacity=[4, math.inf])
    problem = Problem(network, source=0, target=1, amount="max", integer=True)
    ranges = cut(problem, 3)
    pieces = [ask(problem, "front", piece) for piece in ranges.options]
    merged = _ranges.merged(network, problem._options, ranges, pieces)
    assert (len(pieces), merged.amount, summary(merged)) == (2, 4, summary(flowfront.front(problem)))


def test_a_stopped_range_makes_the_front_partial_and_loses_its_dominated_points():
    problem = Problem(feasible(3, 5, 11, capacity=4), integer=True)
    ranges = cut(problem, 3)
    pieces = [ask(problem, "front", piece, None if at else 0) for at, piece in enumerate(ranges.options)]
    # A stopped search for designs may hold any feasible point, as this dear one.
    least = pieces[1][0]["a"] + 1, pieces[1][0]["b"] + 1
    dear = ask(problem, "solve", {"integer": True, "limit": [f"a>={least[0]}", f"b>={least[1]}"]})
    merged = _ranges.merged(problem.network, problem._options, ranges, [*pieces, dear])
    assert (merged.status, len(dear)) == ("partial", 1)
    assert set(merged) == {point for piece in pieces for point in piece}
    assert {point.class_ for point in merged} == {None}


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer that sends a signal")
def test_ctrl_c_ends_a_merge():
    count = 300
    columns = {"a": range(count), "b": [(count - at) ** 2 for at in range(count)]}
    problem = Problem(Network.from_arrays([0] * count, [1] * count, columns, supply=[1, -1]))
    # Each jump back replays the flows from the start, so this merge would take a minute or more.
    picks = [(0, count - 1, False), (0, 1, False)] * 1_000_000
    whole = {"picks": picks, "normals": [], "is_complete": True, "bounds": [], "amount": None}
    pieces, before = [ask(problem, "front", {})._answer], signal.signal(signal.SIGALRM, signal.default_int_handler)
    started = time.monotonic()
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.3)
            _native.merge(problem.network._native, "{}", pieces, whole)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert time.monotonic() - started < 15


def test_nondominated_agrees_with_the_definition():
    rng = random.Random(1)
    for size in (2, 3, 4) * 30:
        points = sorted({tuple(Fraction(rng.randint(0, 6)) for _ in range(size)) for _ in range(30)})
        beaten = {p for p in points for q in points if p != q and all(a <= b for a, b in zip(q, p, strict=True))}
        assert _ranges.nondominated(points) == [point for point in points if point not in beaten]
