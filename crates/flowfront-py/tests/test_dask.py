"""On worker processes on loopback, the points are those of one process."""

import contextlib
import time

import distributed
import flowfront
import networkx as nx
import pytest
from flowfront import Network
from flowfront.dask import SharedNetwork
from samples import (
    BAKING,
    DEPOTS,
    TOTAL,
    bakery,
    depots,
    doubling,
    endless,
    feasible,
    layout,
    summary,
    supply_chain,
    two_lanes,
)


@contextlib.contextmanager
def two_workers():
    loopback = {"host": "127.0.0.1", "dashboard_address": None}
    quiet = {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    cluster = distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback, **quiet)
    with cluster, distributed.Client(cluster) as client:
        yield client


@pytest.fixture(scope="module")
def client():
    with two_workers() as client:
        yield client


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def running(client):
    counts = client.run(lambda dask_worker: dask_worker.state.executing_count)
    return [address for address, count in counts.items() if count]


def grid():
    graph = nx.grid_2d_graph(6, 6)
    for index, (*_, data) in enumerate(graph.edges(data=True)):
        data.update(km=1 + index * 7 % 9, minutes=1 + index * 5 % 11)
    graph.add_node("island")
    return graph


def test_route_queries(client):
    network = Network.from_networkx(graph := grid())
    pairs = [((0, 0), node) for node in list(graph)[1:]]
    with SharedNetwork(client, network) as shared:
        spread = shared.routes_between(pairs, batch_size=5)
        assert shared.routes_between([]) == []
    alone = flowfront.routes_between(network, pairs)
    assert [result.to_json() for result in spread] == [result.to_json() for result in alone]
    assert spread[0][0].nodes[-1] is list(graph)[1]
    assert spread[-1].error.details["target"] == "island"


def test_scenarios(client):
    network = Network.from_networkx(graph := two_lanes())
    (mill, port), (road, rail) = graph, graph.edges
    scenarios = [
        {},
        {"weights": [0, 1]},
        {"supply": {mill: 5, port: -5}, "columns": {"cost": {rail: 2}}},
        {"capacity": {rail: 1}},
    ]
    with SharedNetwork(client, network) as shared:
        results = shared.sweep(flowfront.solve, scenarios, criteria="cost,co2")
        with pytest.raises(flowfront.UsageError, match="front does not take weights="):
            shared.sweep("front", scenarios)
    assert [result[0]["cost"] for result in results[:3]] == [10, 18, 6]
    assert results[2][0].flow() == {road: 4, rail: 1}
    assert results[2].verify()
    assert results[3].error.cut.capacity == 5


@pytest.mark.parametrize(
    "options", [{"criteria": "a,b", "integer": True}, {"integer": True}, {"criteria": "a,fixed:b"}], ids=str
)
def test_one_front(client, options):
    network = feasible(3, 6, 15, "abc", capacity=4)
    with SharedNetwork(client, flowfront.Problem(network, **options)) as shared:
        merged, bare = shared.front(), shared.front(flows=False, ranges=2)
    assert summary(merged) == summary(bare) == summary(flowfront.front(network, **options))
    assert len(merged) > 2 and merged.verify()


@pytest.mark.parametrize(
    "options",
    [
        {"criteria": TOTAL},
        {"criteria": "cost,co2", "limit": "open:rent<=30"},
        {"criteria": TOTAL, "integer": True},
        {"criteria": "co2,open:rent", "amount": "max"},
        {"criteria": f"{TOTAL},build", "approx": "5%"},
    ],
    ids=str,
)
def test_a_front_with_designs(client, options):
    problem = flowfront.Problem(Network.from_networkx(depots()), **options)
    with SharedNetwork(client, problem) as shared:
        spread, bare = shared.front(), shared.front(flows=False)
    assert layout(spread) == layout(bare) == layout(flowfront.front(problem, threads=1))
    assert len(spread) > 1 and spread.verify()


def test_scenarios_change_node_columns(client):
    with SharedNetwork(client, Network.from_networkx(depots())) as shared:
        results = shared.sweep("solve", [{}, {"node_columns": {"rent": {DEPOTS[0]: 99}}}], criteria=TOTAL)
    assert [result[0].design.sites for result in results] == [(DEPOTS[0],), (DEPOTS[1],)]


def test_a_workers_warning_reaches_the_client(client):
    with SharedNetwork(client, doubling()) as shared, pytest.warns(flowfront.FlowfrontWarning) as caught:
        (result,) = shared.routes_between([(0, 40)], memory_limit=1, stats=True)
    assert result.status == "partial" and "raise memory_limit=" in str(caught[0].message)


def test_stats_add_up_over_tasks(client):
    network = feasible(3, 6, 15)
    with SharedNetwork(client, network) as shared:
        (own,), (plain,) = shared.sweep("solve", [{}], stats=True), shared.sweep("solve", [{}])
        whole = shared.front(integer=True, stats=True)
        *others, last = shared.routes_between([(0, node) for node in range(1, 6)], batch_size=1, stats=True)
    assert plain.stats is None and own.stats.pivots == flowfront.solve(network, stats=True).stats.pivots
    assert whole.stats.pivots > 2 * own.stats.pivots and whole.stats.arcs == 15
    assert last.stats.seconds["solving"] > 0 and not any(other.stats for other in others)


def test_a_front_that_cannot_be_cut_or_has_no_answer(client):
    with SharedNetwork(client, feasible(3, 6, 15)) as shared:
        assert layout(shared.front()) == layout(flowfront.front(feasible(3, 6, 15)))
        with pytest.raises(flowfront.UnsupportedError):
            shared.front(integer=True, approx="1%")
        with pytest.raises(flowfront.InfeasibleError, match="a<=0 cannot be met"):
            shared.front(integer=True, limit="a<=0")
        with pytest.warns(flowfront.FlowfrontWarning, match="partial"):
            assert shared.front(integer=True, time_limit=0).status == "partial"
    with pytest.raises(flowfront.UsageError, match="closed"):
        shared.front(integer=True)


def test_the_network_is_sent_once_and_freed(client, monkeypatch):
    def copies():
        from flowfront.dask import _held

        return [id(network) for network in _held.values()]

    network, sizes, submit = feasible(1, 100, 3000), [], client.submit

    def measured(*task, **keywords):
        sizes.append(len(distributed.protocol.pickle.dumps(task)))
        return submit(*task, **keywords)

    monkeypatch.setattr(client, "submit", measured)
    with SharedNetwork(client, network) as shared:
        before = client.run(copies)
        shared.sweep("solve", [{"capacity": {arc: 9}} for arc in range(4)])
        shared.routes_between([(0, 1), (2, 3)])
        assert client.run(copies) == before and [len(held) for held in before.values()] == [1, 1]
    assert len(sizes) == 6 and max(sizes) < 1000
    assert not any(client.run(copies).values())


def test_tasks_stop_when_the_caller_gives_up(client):
    def give_up(progress):
        wait_until(lambda: running(client))
        raise KeyboardInterrupt

    with SharedNetwork(client, endless()) as shared:
        with pytest.raises(KeyboardInterrupt):
            shared.sweep("front", [{"criteria": "a"}, {}, {}], progress=give_up)
        wait_until(lambda: not running(client))


@contextlib.contextmanager
def losing_a_worker(client):
    def doom():
        """The worker's process ends at once, with no farewell, inside the first front that it is given."""
        import os

        import flowfront

        unarmed = flowfront._native.ask

        def doomed(network, question, *rest):
            return os._exit(1) if question[0] == "front" else unarmed(network, question, *rest)

        flowfront._native.ask = flowfront._native.compare = doomed

    client.run(doom, workers=[victim := min(client.nthreads())])
    yield
    assert victim not in client.nthreads()
    client.wait_for_workers(2, timeout=60)


@pytest.mark.parametrize(
    "problem",
    [
        flowfront.Problem(feasible(5, 12, 40, capacity=10, cost=100), integer=True),
        flowfront.Problem(supply_chain(1), criteria=TOTAL),
        flowfront.Problem(supply_chain(1, products=2), criteria="cost+node:rent,co2"),
    ],
    ids=["whole numbers", "designs", "products"],
)
def test_a_worker_that_is_lost_midway_costs_no_point(client, problem):
    alone = layout(flowfront.front(problem))
    with SharedNetwork(client, problem) as shared:
        with losing_a_worker(client):
            assert layout(shared.front(ranges=8)) == alone
        # The process that takes its place gets the network too.
        assert layout(shared.front()) == alone


def test_scenarios_end_as_in_one_process_also_when_a_worker_is_lost(client):
    def alike(spread, alone):
        assert [result.to_json() for result in spread.values()] == [result.to_json() for result in alone.values()]
        assert (list(spread), spread.always_open) == (list(alone), alone.always_open)

    problem = flowfront.Problem(supply_chain(1), criteria=TOTAL)
    rows = {f"no {site}": {"node": site, "value": "closed"} for site in ["North", "South", "Mill"]}
    rows["dear"] = {"column": "cost", "value": "+25%"}
    extras = {"baseline": flowfront.solve(problem, weights=[1, 1])[0], "prices": True}
    with SharedNetwork(client, problem) as shared:
        alike(shared.scenarios("solve", rows, **extras), flowfront.scenarios("solve", problem, rows, **extras))
        assert shared.front(baseline=extras["baseline"]).baseline.improved() == extras["baseline"]
        with losing_a_worker(client):
            spread = shared.scenarios(flowfront.front, rows, batch_size=1)
    alike(spread, flowfront.scenarios(flowfront.front, problem, rows))
    assert spread["dear"].verify() and spread["no Mill"].error


def test_fronts_of_products_keep_their_activities(client):
    network = bakery()
    with SharedNetwork(client, network) as shared:
        for options in ({"criteria": BAKING}, {"criteria": BAKING, "integer": True}):
            spread, whole = shared.front(ranges=3, **options), flowfront.front(network, **options)
            assert list(spread) == list(whole)
            for rows in ("arcs", "stock", "runs", "unmet"):
                assert all(
                    a.to_pandas(rows=rows).equals(b.to_pandas(rows=rows)) for a, b in zip(spread, whole, strict=True)
                )
