"""Today's plan is valued as by hand, from whatever holds it."""

import pickle
from fractions import Fraction

import flowfront
import networkx as nx
import pandas as pd
import pytest
from flowfront import Network
from samples import TOTAL, chain_frames, chain_of, supply_chain, two_lanes


def by_road(arcs, nodes):
    """Everything goes by road through North."""
    shops = nodes.dropna(subset="demand").rename(columns={"node": "to", "demand": "flow"}).assign(**{"from": "North"})
    plan = pd.concat([shops, shops.assign(**{"from": "Mill", "to": "North"})]).assign(mode="road")
    return plan.filter(["from", "to", "mode", "product", "flow"]).astype({"flow": int})


@pytest.mark.parametrize("products", [0, 2])
def test_a_baseline_is_valued_as_by_hand_and_improved_as_by_limits(products):
    for seed in range(3):
        arcs, nodes = chain_frames(seed, products)
        problem, plan = flowfront.Problem(chain_of(arcs, nodes), criteria=TOTAL), by_road(arcs, nodes)
        baseline, used = flowfront.solve(problem, baseline=plan).baseline, plan.merge(arcs)
        total = used.flow @ used.cost + nodes.set_index("node").rent["North"]
        assert baseline.values == pytest.approx((total, used.flow @ used.co2))
        assert (baseline.breaches, baseline.design.sites) == ((), ("North",))
        caps = [f"{name}<={value}" for name, value in zip(["total", "co2"], baseline.exact, strict=True)]
        assert baseline.improved() == flowfront.solve(problem, limit=caps)[0]
        cleanest = flowfront.solve(problem, limit=caps, weights=[0, 1])[0]
        assert baseline.improved("co2") == cleanest
        assert ("co2 can fall" in baseline.sentence) == (cleanest["co2"] < baseline["co2"])
        change = baseline.improved().difference("baseline")["values"].change
        assert change["total"] == pytest.approx(baseline.improved()["total"] - total)


@pytest.mark.parametrize("products", [0, 2])
def test_a_plan_comes_back_exactly_from_every_form(tmp_path, products):
    problem = flowfront.Problem(supply_chain(2, products), criteria=TOTAL)
    point = flowfront.compromise(problem)[0]
    assert any(flow.denominator > 10 for flow in point.flow(exact=True).values())
    point.save(tmp_path / "plan.parquet")
    frame = point.to_pandas(exact=True)
    forms = [point, tmp_path / "plan.parquet", frame, frame.reset_index().to_dict("records")]
    assert (
        pickle.loads(pickle.dumps(flowfront.solve(problem, baseline=point)))
        .baseline.to_pandas(exact=True)
        .equals(frame)
    )
    for form in forms + [point.flow(exact=True)] * (not products):
        baseline = flowfront.solve(problem, baseline=form).baseline
        assert (baseline, baseline.flow(exact=True), baseline.breaches) == (point, point.flow(exact=True), ())
    point.save(tmp_path / "plan.csv")
    assert flowfront.solve(problem, baseline=tmp_path / "plan.csv").baseline.values == pytest.approx(point.values)


def test_parallel_arcs_without_labels_are_told_apart_in_each_form(tmp_path):
    network = Network.from_arrays([0] * 3, [1] * 3, {"a": [1, 2, 4]}, capacity=[2, 5, 5], supply=[3, -3])
    point = flowfront.solve(network)[0]
    point.save(tmp_path / "plan.csv")
    for form in (point.to_pandas(), tmp_path / "plan.csv", {0: 2, 1: 1}):
        assert flowfront.solve(network, baseline=form).baseline.flow() == {0: 2, 1: 1}
    with pytest.raises(flowfront.InputError, match='row 1: 3 arcs fit.*"arc": 0, 1, 2$'):
        flowfront.solve(network, baseline=[{"from": 0, "to": 1, "flow": 3}])


def test_the_numbers_of_a_saved_plan_are_not_taken_for_positions(freight, tmp_path):
    flowfront.solve(freight)[0].save(tmp_path / "plan.csv")
    with pytest.raises(flowfront.UsageError, match="give that file's path"):
        flowfront.solve(freight, baseline=pd.read_csv(tmp_path / "plan.csv"))


def test_breaches_name_the_users_own_arcs_and_nodes():
    network = Network.from_networkx(graph := two_lanes())
    (mill, port), (road, _) = graph, graph.edges
    baseline = flowfront.front(network, baseline={road: 5}).baseline
    found = {(each.kind, each.arc, each.node, each.value, each.bound) for each in baseline.breaches}
    assert found == {("capacity", road, None, 5, 4), ("supply", None, mill, 5, 6), ("demand", None, port, 5, 6)}
    assert (baseline.exact, baseline.improved()) == ((5, Fraction(5, 2)), None)
    assert all(str(breach) in str(baseline) for breach in baseline.breaches)
    best = flowfront.solve(network)[0]
    assert flowfront.solve(network, baseline=best.to_pandas()).baseline == best


def test_undirected_edges_and_routes():
    graph = nx.Graph([("a", "b", {"km": 2}), ("b", "c", {"km": 3}), ("a", "c", {"km": 4})])
    network, ends = Network.from_networkx(graph), {"source": "c", "target": "a"}
    for flows in ({("c", "b"): 1, ("b", "a"): 1}, {("b", "c"): -1, ("a", "b"): -1}):
        baseline = flowfront.solve(network, amount=1, baseline=flows, **ends).baseline
        assert (baseline.values, baseline.breaches, baseline.improved().values) == ((5,), (), (4,))
    route = flowfront.routes(network, baseline=[{"from": "c", "to": "b"}, {"from": "b", "to": "a"}], **ends).baseline
    route = pickle.loads(pickle.dumps(route))
    assert (route.nodes, route.improved().nodes) == (["c", "b", "a"], ["c", "a"])


@pytest.mark.parametrize("flows", [True, False])
def test_a_baseline_is_pickled_saved_and_drawn(tmp_path, flows):
    arcs, nodes = chain_frames(1)
    front = flowfront.front(chain_of(arcs, nodes), criteria=TOTAL, baseline=by_road(arcs, nodes)[1:], flows=flows)
    front.save(tmp_path / "front.json")
    for copy in (pickle.loads(pickle.dumps(front)), flowfront.load(tmp_path / "front.json")):
        assert (str(copy.baseline), copy.baseline.design) == (str(front.baseline), front.baseline.design)
        assert copy.baseline.breaches == front.baseline.breaches != ()
        assert not flows or copy.baseline.totals("mode").equals(front.baseline.totals("mode"))
    assert front.plot().collections[-1].get_offsets().tolist() == [list(front.baseline.values)]
    assert front.baseline.sentence in front._repr_html_()
    assert flowfront.solve(chain_of(arcs, nodes), criteria=TOTAL).baseline is None


def test_a_row_that_fits_nothing_names_the_nearest(freight):
    with pytest.raises(flowfront.InputError, match='the baseline, row 1.*"Rotterdam"'):
        flowfront.solve(freight, baseline=[{"from": "Roterdam", "to": "Basel", "flow": 1}])
