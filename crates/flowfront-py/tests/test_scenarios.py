"""A scenario equals the edited frames, however it is stated."""

import json
import pickle
import zipfile
from fractions import Fraction

import flowfront
import pandas as pd
import pytest
from flowfront import Comparison, Network
from samples import DEPOTS, MILL, TOTAL, chain_frames, chain_of, command, depots, summary, supply_chain, two_lanes

ROWS = [
    {"scenario": "no 007", "node": "007", "value": "closed"},
    {"scenario": "growth", "column": "demand", "value": "+50%"},
    {"scenario": "growth", "column": "supply", "value": "+50%"},
    {"scenario": "rail", "mode": "rail", "column": "capacity", "value": "+=4"},
    {"scenario": "rail", "from": "Mill", "to": "North", "mode": "road", "column": "cost", "value": 12.5},
    {"scenario": "_$free$", "node": "South", "column": "rent", "value": 0},
    {"scenario": "cut off", "to": "Ash", "value": "closed"},
]


def edited(arcs, nodes):
    """The frames of each scenario of `ROWS`."""
    is_road = (arcs["from"] == "Mill") & (arcs.to == "North") & (arcs["mode"] == "road")
    capacity = arcs.capacity + 4 * (arcs["mode"] == "rail")
    return {
        "base": (arcs, nodes),
        "no 007": (arcs[(arcs["from"] != "007") & (arcs.to != "007")], nodes[nodes.node != "007"]),
        "growth": (arcs, nodes.assign(demand=1.5 * nodes.demand, supply=1.5 * nodes.supply)),
        "rail": (arcs.assign(capacity=capacity, cost=arcs.cost.mask(is_road, 12.5)), nodes),
        "_$free$": (arcs, nodes.assign(rent=nodes.rent.mask(nodes.node == "South", 0))),
    }


@pytest.fixture(scope="module")
def fronts():
    return flowfront.scenarios(flowfront.front, supply_chain(1), ROWS, criteria=TOTAL)


@pytest.mark.parametrize(("question", "products"), [("solve", 0), ("solve", 2), ("front", 0), ("compromise", 0)])
def test_a_scenario_equals_the_edited_frames(question, products):
    for seed in range(2):
        frames = chain_frames(seed, products)
        comparison = flowfront.scenarios(question, chain_of(*frames), ROWS, criteria=TOTAL)
        assert list(comparison) == ["base", "no 007", "growth", "rail", "_$free$", "cut off"]
        for name, own in edited(*frames).items():
            expected = getattr(flowfront, question)(chain_of(*own), criteria=TOTAL)
            assert (comparison[name].scenario, summary(comparison[name])) == (name, summary(expected))
        copy = pickle.loads(pickle.dumps(comparison))
        assert copy["growth"].verify() and copy["no 007"].verify()
        assert isinstance(comparison["cut off"].error, flowfront.InfeasibleError)


def test_files_frames_and_dicts_say_the_same_as_the_command_line(tmp_path):
    (arcs, nodes), frame, by_name = chain_frames(2), pd.DataFrame(ROWS), {}
    for name, table in {"arcs": arcs, "nodes": nodes, "scenarios": frame}.items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    frame.astype({"value": str}).to_parquet(tmp_path / "scenarios.parquet")
    for row in ROWS:
        by_name.setdefault(row["scenario"], []).append({key: row[key] for key in row if key != "scenario"})
    files = [tmp_path / "arcs.csv", "--nodes", tmp_path / "nodes.csv", "--scenarios", tmp_path / "scenarios.csv"]
    command("solve", *files, "--criteria", TOTAL, "-o", tmp_path / "all.json")
    expected = Comparison(flowfront.load_all(tmp_path / "all.json")).to_pandas(exact=True)
    network = chain_of(arcs, nodes)
    for rows in (frame, frame.set_index("scenario"), by_name, *tmp_path.glob("scenarios.*")):
        assert flowfront.scenarios("solve", network, rows, criteria=TOTAL).to_pandas(exact=True).equals(expected)


def test_rows_name_the_users_own_nodes_and_arcs_and_a_number_sets():
    network = Network.from_networkx(graph := two_lanes())
    (mill, port), (road, rail) = graph, graph.edges
    rows = {
        "by edge": {"arc": rail, "column": "cost", "value": Fraction(1, 2)},
        "by key": {"from": mill, "to": port, "key": "road", "value": "closed"},
        "subsidy": {"arc": road, "column": "cost", "value": -2},
        "wide": {"arc": road, "column": "capacity", "value": float("inf")},
        "less": [{"node": mill, "column": "supply", "value": 5}, {"node": port, "column": "demand", "value": "-=1"}],
    }
    comparison = flowfront.scenarios("solve", network, rows, criteria="cost")
    assert comparison.to_pandas().cost.tolist() == [10, 3, 18, -2, 6, 7]
    assert comparison["by key"][0].flow() == {rail: 6}
    assert flowfront.solve(comparison["subsidy"].network, criteria="cost")[0]["cost"] == -2
    assert comparison["wide"][0].difference(comparison["base"][0])["arcs"].change.tolist() == [2, -2]
    with pytest.raises(flowfront.InputError, match="negative|zero or more"):
        flowfront.scenarios("solve", network, {"slip": {"arc": road, "column": "capacity", "value": -1}})


def test_a_column_with_signs_is_changed_as_a_whole_also_in_a_copy():
    arrays = Network.from_arrays([0], [1], {"cost": [3]}, supply=[6, -6])
    for network, column in [(arrays, "supply"), (Network.from_networkx(two_lanes()), "demand")]:
        for copy in (network, pickle.loads(pickle.dumps(network)), network.replace(capacity={network.arcs[0]: 9})):
            with pytest.warns(flowfront.FlowfrontWarning, match="changes both"):
                grown = flowfront.scenarios("solve", copy, {"more": {"column": column, "value": "+50%"}})["more"]
            assert sum(grown[0].flow().values()) == 9


def test_the_tables_agree_with_the_results(fronts):
    table, sites = fronts.to_pandas(exact=True), fronts.sites()
    for name, result in fronts.items():
        assert (table.status[name], table.points[name]) == (result.status, len(result))
        assert table["best co2"][name] == min((point.exact[1] for point in result), default=None)
        for site in sites.index if result else ():
            opened = frozenset(site in point.design.sites for point in result)
            assert sites[name][site] == ("some" if len(opened) == 2 else "open" if True in opened else "closed")
    assert table["co2 %"]["rail"] == pytest.approx(100 * (table["best co2"]["rail"] / table["best co2"]["base"] - 1))
    assert sites["cut off"].isna().all() and "cut off" in str(fronts)


def test_the_sites_that_are_always_open_are_the_users_own():
    rows = {"dear": {"node": DEPOTS[3], "column": "rent", "value": 500}, "cheap": {"column": "rent", "value": "-10%"}}
    problem = flowfront.Problem(Network.from_networkx(depots()), criteria=TOTAL)
    comparison = flowfront.scenarios("solve", problem, rows)
    assert comparison.always_open == tuple(comparison.sites().index) == (DEPOTS[0],)
    assert flowfront.scenarios("solve", problem, {"shut": {"node": DEPOTS[0], "value": "closed"}}).always_open == ()
    assert flowfront.scenarios("solve", problem, {"none": {"node": MILL, "value": "closed"}})["none"].error


def test_the_chart_has_every_point_and_every_name(fronts):
    ax = fronts.plot()
    assert [marks.get_offsets().tolist() for marks in ax.collections] == [
        [list(point.values) for point in result] for result in fronts.values()
    ]
    assert [text.get_text() for text in ax.get_legend().get_texts()][-2:] == ["_$free$", "cut off (infeasible)"]
    ax.figure.canvas.draw()
    single = flowfront.scenarios("solve", supply_chain(1), ROWS, criteria="cost+open:rent")
    assert [bar.get_width() for bar in single.plot().patches] == [it[0][0] if it else 0 for it in single.values()]


def test_a_comparison_is_pickled_saved_and_loaded(fronts, tmp_path):
    assert pickle.loads(pickle.dumps(fronts)).to_json() == fronts.to_json()
    for extension in ("json", "csv", "parquet", "xlsx", "html"):
        fronts.save(tmp_path / f"all.{extension}")
    assert (tmp_path / "all.html").read_text("utf-8") == fronts.to_html() and "_$free$" in fronts._repr_html_()
    assert 'name="Scenarios"' in zipfile.ZipFile(tmp_path / "all.xlsx").read("xl/workbook.xml").decode()
    loaded = Comparison(flowfront.load_all(tmp_path / "all.json", supply_chain(1)))
    assert {name: summary(it) for name, it in loaded.items()} == {name: summary(it) for name, it in fronts.items()}
    assert loaded["rail"].verify()
    points, texts = pd.read_parquet(tmp_path / "all.parquet"), pd.read_csv(tmp_path / "all.csv")
    assert points.scenario.tolist() == texts.scenario.tolist()
    assert points.co2.astype(float).tolist() == pytest.approx(texts.co2.tolist(), nan_ok=True)
    assert [json.loads(line)["scenario"] for line in fronts.to_json().splitlines()] == list(fronts)


def test_without_flows_or_time(fronts):
    bare = flowfront.scenarios("front", supply_chain(1), ROWS, criteria=TOTAL, flows=False, stats=True)
    assert bare.to_pandas().equals(fronts.to_pandas()) and bare["cut off"].stats.pivots > 0
    with pytest.warns(flowfront.FlowfrontWarning, match="6 of 6 results are partial"):
        flowfront.scenarios("front", supply_chain(1), ROWS, criteria=TOTAL, time_limit=0)


@pytest.mark.parametrize(
    ("rows", "error", "words"),
    [
        ({"a": {"node": "Nroth", "value": "closed"}}, flowfront.InputError, 'row 1.*"North"'),
        ({"a": {"column": "csot", "value": 1}}, flowfront.InputError, '"cost"'),
        ({"a": {"arc": 99, "value": "closed"}}, flowfront.UsageError, "no arc 99"),
        ({"a": []}, flowfront.UsageError, "'a' changes nothing"),
        ({"a": "+10%"}, flowfront.UsageError, "must be a dict"),
        ([], flowfront.InputError, "scenario"),
        ("absent.csv", flowfront.InputError, "absent.csv"),
    ],
)
def test_a_row_that_fits_nothing_is_an_error(rows, error, words):
    with pytest.raises(error, match=words):
        flowfront.scenarios("solve", supply_chain(0), rows, criteria=TOTAL)
