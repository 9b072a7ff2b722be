"""Products, periods, yields, recipes and trips on their way in."""

import pickle

import flowfront
import networkx as nx
import pandas as pd
import pytest
from flowfront import FlowfrontWarning, InputError, Network, UsageError
from samples import EXAMPLES

OPTIONS = {
    "weeks": {"products": "product", "periods": "week"},
    "factory": {"products": "product", "yields": "arrives"},
    "trips": {},
}
CRITERIA = {"weeks": "cost+stock:holding,co2", "factory": "cost+make:cost,co2+make:co2", "trips": "minutes,toll"}


def files(example):
    return {path.stem: path for path in (EXAMPLES / example).glob("*.csv")}


def frames(example):
    return {name: pd.read_csv(path) for name, path in files(example).items()}


def from_files(example):
    paths = files(example)
    return Network.read(paths.pop("arcs"), **paths, **OPTIONS[example])


def values(network, example):
    return [point.exact for point in flowfront.front(network, criteria=CRITERIA[example])]


@pytest.mark.parametrize("example", OPTIONS)
def test_files_frames_and_pickles_are_one_network(example):
    network = from_files(example)
    others = [Network.from_pandas(**frames(example), **OPTIONS[example]), pickle.loads(pickle.dumps(network))]
    assert all(other._native.parts() == network._native.parts() for other in others)
    assert len(values(network, example)) > 2
    assert all(values(other, example) == values(network, example) for other in others)


def test_a_network_names_its_products_periods_and_recipe_columns():
    weeks = from_files("weeks")
    assert (weeks.products, weeks.periods, weeks.columns) == (("flour", "bran"), ("1", "2", "3"), ("cost", "co2"))
    assert repr(weeks) == "<Network: 3 nodes, 4 arcs, 2 products, 3 periods; columns: cost, co2>"
    assert from_files("factory").recipe_columns == ("cost", "co2")


def test_arcs_keep_the_labels_of_their_general_rows():
    tables = frames("weeks")
    assert Network.from_pandas(**tables, **OPTIONS["weeks"]).arcs == (0, 1, 4, 5)
    tables["arcs"].index = list("abcdef")
    network = Network.from_pandas(**tables, **OPTIONS["weeks"])
    assert (network.arcs, network.ends("f")) == (("a", "b", "e", "f"), ("Mill", "Shop"))
    tables["arcs"].loc["f", "capacity"] = -3
    with pytest.raises(InputError, match="negative") as caught:
        Network.from_pandas(**tables, **OPTIONS["weeks"])
    assert caught.value.arc == "f"


def test_node_tables_may_be_several_and_periods_dates():
    days = pd.to_datetime(["2026-03-02", "2026-02-23"])
    arcs = pd.DataFrame({"from": ["mill"], "to": ["shop"], "cost": [2]})
    supplies = pd.DataFrame({"supply": [9]}, index=["mill"])
    demands = pd.DataFrame({"node": "shop", "day": days, "demand": [3, 4]}).set_index(["node", "day"])
    network = Network.from_pandas(arcs, [supplies, demands], periods="day")
    assert network.periods == ("2026-02-23", "2026-03-02")
    assert flowfront.solve(network)[0].values == (14,)


def test_a_recipe_may_be_a_dict():
    tables = frames("factory")
    tables["recipes"]["inputs"] = [{"ore": 1.6, "scrap": 0.1}, {"scrap": 1.1}, "slag", {"ore": 1.4}, "1.1 scrap"]
    network = Network.from_pandas(**tables, **OPTIONS["factory"])
    assert network._native.parts() == from_files("factory")._native.parts()


@pytest.mark.parametrize("nodes", [[0, 1, 2], [("x", 0), ("x", 1), ("x", 2)]])
def test_trips_find_the_nodes_of_a_graph(nodes):
    graph = nx.DiGraph()
    nx.add_path(graph, nodes, cost=2, kept=0.5)
    rows = pd.DataFrame({"origin": nodes[:2], "destination": [nodes[2]] * 2, "trips": [1, 3]})
    axis = pd.Index(nodes, tupleize_cols=False)
    matrix = pd.DataFrame([[0, 0, 1], [0, 0, 3], [0, 0, 0]], index=axis, columns=axis)
    networks = [Network.from_networkx(graph, trips=trips, yields="kept") for trips in (rows, matrix)]
    assert networks[0]._native.parts() == networks[1]._native.parts()
    # 4 depart for the first trip, of which 2 go on, and 6 for the second.
    assert flowfront.solve(networks[0])[0].values == (24,)


def test_replace_changes_general_rows_and_keeps_special_ones():
    weeks = from_files("weeks")
    tables = frames("weeks")
    tables["arcs"].loc[0, "cost"] = 9
    changed = Network.from_pandas(**tables, **OPTIONS["weeks"])
    assert weeks.replace(columns={"cost": {0: 9}})._native.parts() == changed._native.parts()
    with pytest.raises(UsageError, match="'Mill' are more than one number"):
        weeks.replace(supply={"Mill": 0})


def test_messages_name_the_keywords_and_the_place():
    tables = frames("factory")
    with pytest.raises(UsageError, match="recipes= needs products="):
        Network.from_pandas(tables["arcs"], recipes=tables["recipes"])
    with pytest.raises(UsageError, match='yields= names the column "kept"'):
        Network.from_pandas(tables["arcs"], yields="kept")
    with pytest.raises(UsageError, match="a DataFrame as trips"):
        Network.from_pandas(tables["arcs"], trips="trips.csv")
    with pytest.warns(FlowfrontWarning, match='products="product"'):
        Network.from_pandas(tables["arcs"], tables["nodes"])
    tables["recipes"].loc[1, "inputs"] = "1.1 scarp"
    with pytest.raises(InputError, match='did you mean "scrap"') as caught:
        Network.from_pandas(**tables, **OPTIONS["factory"])
    assert (caught.value.place.line, caught.value.place.column) == (2, "inputs")


def test_a_faulty_recipe_column_survives_a_pickle():
    tables = frames("factory")
    tables["recipes"]["cost"] = ["200", "lots", "20", "380", "330"]
    network = pickle.loads(pickle.dumps(Network.from_pandas(**tables, **OPTIONS["factory"])))
    with pytest.raises(InputError, match='"lots" is not a number'):
        flowfront.solve(network, criteria="make:cost")
