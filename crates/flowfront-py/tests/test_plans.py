"""Plans by product, period and origin: their frames, files and pickles."""

import json
import math
import pickle
from fractions import Fraction

import flowfront
import networkx as nx
import pytest
from flowfront import Network
from samples import BAKING, EXAMPLES, SAVED, bakery, two_lanes


def records(point, rows, **options):
    return [tuple(row) for row in point.to_pandas(rows=rows, **options).reset_index().itertuples(index=False)]


def tables(result):
    return [
        records(point, rows, exact=True) for point in result for rows in ("arcs", "nodes", "stock", "runs", "unmet")
    ]


def test_frames_are_tidy():
    front = flowfront.front(bakery(), criteria=BAKING)
    _, short, full = front
    flows = full.to_pandas()
    assert list(flows) == ["source", "target", "product", "period", "flow", "load", "capacity", "cost"]
    assert list(flows.groupby("product")["flow"].sum().items()) == [("<b>bun", 15), ("flour", 55)]
    assert (list(flows["period"].cat.categories), flows["period"].max()) == (["1", "2"], "2")
    assert records(full, "stock") == [("Depot", "<b>bun", "1", 5, 5, 50, 1)]
    assert records(full, "runs") == [(0, "Depot", "=bake", "1", 5, 10, 2), (0, "Depot", "=bake", "2", 10, 10, 2)]
    assert records(full, "nodes")[1][:7] == ("Mill", False, "flour", "2", 30, 30, math.inf)
    assert records(short, "unmet") == [("Shop", "<b>bun", "2", 15, 10, 5, 10)]
    assert records(full, "unmet") == []
    assert list(front.to_pandas()["unmet"]) == [15, 5, 0]


def test_totals_come_from_the_activities():
    _, short, full = flowfront.front(bakery(), criteria=BAKING)
    assert (full.flow(), full.throughput()) == ({0: 50, 1: 20}, {"Mill": 50, "Depot": 50, "Shop": 20})
    assert (short.unmet(), full.unmet()) == ({"Shop": 5}, {})


def test_trips_keep_their_origin_and_their_way():
    network = Network.read(SAVED / "bakery-arcs.csv", trips=SAVED / "trips.csv")
    (plan,) = flowfront.solve(network, undirected=True)
    assert records(plan, "arcs")[:2] == [
        (0, "Mill", "Depot", "Mill", 25, 35, 100, 1),
        (0, "Depot", "Mill", "Shop", 10, 35, 100, 1),
    ]
    assert plan.flow_dict() == {"Mill": {"Depot": 25}, "Depot": {"Mill": 10, "Shop": 30}, "Shop": {"Depot": 10}}


def test_networks_and_results_survive_pickles_and_files(tmp_path):
    network = pickle.loads(pickle.dumps(bakery()))
    assert tables(flowfront.front(network, criteria=BAKING)) == tables(flowfront.front(bakery(), criteria=BAKING))
    result = flowfront.solve(network, criteria=BAKING[::-1], limit="total<=87")
    assert records(result[0], "runs", exact=True)[0][4] == Fraction(10, 7)
    result.save(tmp_path / "r.json")
    for copy in (pickle.loads(pickle.dumps(result)), flowfront.load(tmp_path / "r.json", network)):
        assert tables(copy) == tables(result)
        assert copy.to_json() == result.to_json()
        assert copy.verify()
    assert tables(flowfront.load(tmp_path / "r.json")) == tables(result)
    result[0].save(tmp_path / "runs.csv", rows="runs")
    assert (tmp_path / "runs.csv").read_text().endswith("1,Depot,'=bake,2,10,10,2\n")


@pytest.mark.filterwarnings("ignore:nothing uses")
def test_a_shortfall_names_its_constraints():
    with pytest.raises(flowfront.InfeasibleError) as caught:
        flowfront.solve(bakery().replace(capacity={1: 12}), criteria="cost")
    error = pickle.loads(pickle.dumps(caught.value))
    anywhere = {"period": "2", "origin": None}
    assert (error.reason, error.details["stranded"]) == ("shortfall", ())
    assert error.details["missed"] == (
        {"node": "Shop", "field": "demand", "product": "<b>bun", "amount": 3, **anywhere},
    )
    assert error.details["binding"] == ({"arc": 1, "field": "capacity", "product": None, "amount": 12, **anywhere},)


@pytest.mark.filterwarnings("ignore:nothing uses")
def test_a_ray_names_its_activities():
    network = bakery("ray-arcs.csv")
    with pytest.raises(flowfront.UnboundedError) as caught:
        flowfront.solve(network, criteria="cost")
    assert {(each["arc"], each["kind"]) for each in caught.value.cycle.activities} == {(2, "flow"), (3, "flow")}


def test_a_table_that_a_plan_lacks_is_refused(freight, tmp_path):
    (plan,) = flowfront.solve(freight)
    with pytest.raises(flowfront.UsageError, match="only a plan with products"):
        plan.to_pandas(rows="stock")
    with pytest.raises(flowfront.UsageError, match="rows= takes only arcs for this plan"):
        plan.save(tmp_path / "stock.csv", rows="stock")
    with pytest.raises(flowfront.UsageError, match="holds no flows"):
        flowfront.front(bakery(), criteria=BAKING, flows=False)[0].to_pandas(rows="stock")


def test_the_rows_add_up_to_the_criteria():
    files = {name: EXAMPLES / f"factory/{name}.csv" for name in ("nodes", "recipes")}
    network = Network.read(EXAMPLES / "factory/arcs.csv", products="product", yields="arrives", **files)
    front = flowfront.front(network, criteria="cost+make:cost,co2+make:co2")
    assert len(front) > 2
    for point in front:
        flows, runs, nodes, drawn = (point.to_pandas(rows=it, exact=True) for it in ("arcs", "runs", "nodes", "drawn"))
        totals = [(flows["flow"] * flows[name]).sum() + (runs["runs"] * runs[name]).sum() for name in ("cost", "co2")]
        assert tuple(totals) == point.exact
        assert nodes["throughput"].sum() == (flows["flow"] * flows["yield"]).sum() + drawn["drawn"].sum()


def test_geojson_has_a_line_for_each_arc_in_use(tmp_path):
    places = {"=a": [4.4, 51.2], "007": [6.9, 50.9], "c": [8.7, 50.1]}
    graph = nx.DiGraph([("=a", "007", {"km": 2}), ("007", "c", {"km": 2}), ("=a", "c", {"km": 3, "capacity": 1.5})])
    for node, (lon, lat) in places.items():
        graph.add_node(node, lon=lon, lat=lat)
    point = flowfront.solve(Network.from_networkx(graph), source="=a", target="c", amount=4)[0]
    point.save(tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_text("utf-8"))["features"]
    lines = [(it["properties"], it["geometry"]["coordinates"]) for it in features if "from" in it["properties"]]
    assert {(line["from"], line["to"]): line["flow"] for line, _ in lines} == point.flow()
    assert all(course == [places[line["from"]], places[line["to"]]] for line, course in lines)
    with pytest.raises(flowfront.UsageError, match="coordinates"):
        flowfront.solve(Network.from_networkx(two_lanes())).save(tmp_path / "nowhere.geojson")
    assert not (tmp_path / "nowhere.geojson").exists()
