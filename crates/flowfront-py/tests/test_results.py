"""What a result gives: points, tables, figures and files."""

import pickle
import random
from fractions import Fraction

import flowfront
import matplotlib.pyplot as plt
import pandas as pd
import pytest
from flowfront import Network
from samples import EXAMPLES, command, feasible, summary, two_lanes


@pytest.fixture
def lanes():
    return flowfront.front(Network.from_networkx(two_lanes()))


def test_a_result_is_a_sequence_of_points(lanes):
    assert [point.values for point in lanes] == [(10, 2.2), (18, 0.6)]
    assert (lanes[-1]["co2"], lanes[1][0], lanes[0].exact) == (0.6, 18, (10, Fraction(11, 5)))
    assert lanes[::-1] == list(reversed(lanes))
    assert lanes.index(lanes[1]) == 1
    assert repr(lanes) == "<Result: complete, 2 points of cost, co2>"
    assert repr(lanes[0]) == "<Point: cost=10, co2=2.2, extreme>"
    assert "2.2" in str(lanes)
    with pytest.raises(IndexError, match="the result has 2"):
        lanes[2]
    with pytest.raises(KeyError, match="cost, co2"):
        lanes[0]["time"]


def test_weights_make_their_point_best(freight):
    result = flowfront.front(freight)
    for point in result:
        assert flowfront.solve(freight, weights=point.weights)[0] == point


def test_the_table_has_a_column_for_each_criterion(lanes):
    assert lanes.to_pandas().to_dict("list") == {"cost": [10, 18], "co2": [2.2, 0.6]}
    assert lanes.to_pandas().dtypes.tolist() == ["int64", "float64"]
    assert lanes.to_pandas(exact=True)["co2"].tolist() == [Fraction(11, 5), Fraction(3, 5)]


def test_routes_to_every_node_are_indexed_by_their_ends(roads):
    table = flowfront.routes(roads, source="Harbour", criteria="km,minutes").to_pandas()
    to_summit = flowfront.routes(roads, source="Harbour", target="Summit", criteria="km,minutes")
    assert table.loc["Summit"].to_numpy().tolist() == to_summit.to_pandas().to_numpy().tolist()
    legs = to_summit[0].to_pandas()
    assert legs.columns.tolist() == ["source", "target", "road", "km", "minutes"]
    assert (legs["target"].tolist(), legs.index.tolist()) == (to_summit[0].nodes[1:], to_summit[0].arcs)


def test_flows_add_up_to_their_values_in_any_order_of_visits(freight):
    arcs, result = pd.read_csv(EXAMPLES / "freight.csv"), flowfront.front(freight)
    for point in [*result, *random.Random(1).choices(result, k=20)]:
        table = point.to_pandas(exact=True)
        assert tuple((table["flow"] * table[name]).sum() for name in result.names) == point.exact
        assert point.to_numpy() @ arcs["cost"] == pytest.approx(point["cost"])
        assert table["source"].tolist() == arcs.loc[table.index, "from"].tolist()


def test_a_fraction_stays_exact_through_files_and_pickles(tmp_path):
    network = Network.from_arrays([0, 0], [1, 1], {"a": [1, 2], "b": [3, 0]}, supply=[1, -1])
    result = flowfront.solve(network, limit="b<=1")
    result.save(tmp_path / "third.json")
    for copy in (result, pickle.loads(pickle.dumps(result)), flowfront.load(tmp_path / "third.json")):
        assert copy[0].flow(exact=True) == {0: Fraction(1, 3), 1: Fraction(2, 3)}
        assert copy[0].exact == (Fraction(5, 3), 1)


def test_a_compromise_and_a_goal_tell_how_well_they_do(lanes):
    point = flowfront.compromise(lanes.network)[0]
    assert (point.satisfaction, point.memberships) == (0.5, (0.5, 0.5))
    assert (point.best[0], point.worst[0]) == (10, 18)
    assert flowfront.solve(lanes.network, goal="cost<=7")[0].misses == (3,)


def test_the_command_line_and_python_read_each_others_results(freight, tmp_path):
    result, path = flowfront.front(freight), tmp_path / "front.json"
    result.save(path)
    assert command("verify", path).returncode == 0
    command("front", EXAMPLES / "freight.csv", "--nodes", EXAMPLES / "freight-nodes.csv", "--flows", "full", "-o", path)
    loaded = pickle.loads(pickle.dumps(flowfront.load(path)))
    assert summary(loaded) == summary(result)
    assert loaded[3].flow_dict() == result[3].flow_dict()


def test_load_gives_the_users_objects_back_with_their_network(lanes, freight, tmp_path):
    lanes.save(path := tmp_path / "lanes.json")
    assert flowfront.load(path)[0].flow() == {0: 4, 1: 2}
    assert flowfront.load(path, lanes.network)[0].flow() == lanes[0].flow()
    assert flowfront.load(path, lanes.network).verify().proved
    with pytest.raises(flowfront.UsageError, match="load it with network="):
        flowfront.load(path).verify()
    with pytest.raises(flowfront.InputError, match="other nodes or arcs"):
        flowfront.load(path, freight)
    path.write_text(path.read_text().replace("[10,", "[9,"))
    assert not flowfront.load(path, lanes.network).verify()


def test_load_all_reads_a_batch(tmp_path):
    command("routes", EXAMPLES / "roads.csv", "--queries", EXAMPLES / "roads-queries.csv", "-o", tmp_path / "all.json")
    assert [each[0].nodes[0] for each in flowfront.load_all(tmp_path / "all.json")] == ["Harbour", "Mill", "Junction"]
    with pytest.raises(flowfront.InputError, match="load_all"):
        flowfront.load(tmp_path / "all.json")


def test_a_front_without_flows_says_that_it_has_none(freight, tmp_path):
    bare = flowfront.front(freight, flows=False)
    bare.save(tmp_path / "bare.json")
    for copy in (bare, pickle.loads(pickle.dumps(bare)), flowfront.load(tmp_path / "bare.json")):
        assert summary(copy) == summary(flowfront.front(freight))
        with pytest.raises(flowfront.UsageError, match="holds no flows"):
            copy[0].flow()


def test_every_format_is_saved(lanes, tmp_path):
    starts = {"html": b"<!doctype html", "csv": b"", "xlsx": b"pk", "svg": b"<", "json": b"{"}
    for extension, start in starts.items():
        for subject in (lanes, lanes[1]):
            subject.save(path := tmp_path / f"out.{extension}")
            assert path.read_bytes().lower().startswith(start) and path.stat().st_size > 10
    lanes.save(tmp_path / "page.html")
    assert (tmp_path / "page.html").read_text(encoding="utf-8") == lanes.to_html()
    with pytest.raises(flowfront.UsageError, match="names no format"):
        lanes.save(tmp_path / "out.pdf")
    with pytest.raises(OSError):
        lanes.save(tmp_path / "absent" / "out.json")


def test_the_users_text_stays_text():
    name = "<script>$\\nope$"
    result = flowfront.front(Network.from_arrays([0, 0], [1, 1], {name: [1, 2], "b": [2, 1]}, supply=[1, -1]))
    view = result._repr_html_()
    assert "<script>" not in view and "&lt;script&gt;" in view and "<img" in view
    axes = result.plot()
    axes.figure.canvas.draw()
    assert axes.get_xlabel() == f"{name} (min)"
    plt.close(axes.figure)


@pytest.mark.parametrize("columns", ["a", "ab", "abc", "abcd"])
def test_a_plot_shows_every_point(columns):
    result = flowfront.front(feasible(2, 5, 12, columns))
    axes = result.plot()
    axes.figure.canvas.draw()
    marks = axes.collections[-1].get_offsets().tolist()
    if len(columns) in (2, 3):
        assert marks == [list(point.values[:2]) for point in result]
    else:
        assert len(marks) == len(result) * len(columns)
    if len(columns) == 4:
        chosen = result.plot("d", "b", ax=axes).collections[-1].get_offsets().tolist()
        assert chosen == [[point["d"], point["b"]] for point in result]
    plt.close(axes.figure)
