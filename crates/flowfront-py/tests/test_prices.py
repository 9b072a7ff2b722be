"""Prices are an optimal dual solution, and predict what a small change does."""

import pickle
from fractions import Fraction

import flowfront
import pandas as pd
import pytest
from flowfront import Network
from samples import DEPOTS, TOTAL, chain_frames, chain_of, depots, two_lanes

STEP = Fraction(1, 1000)
pytestmark = pytest.mark.filterwarnings("ignore:nothing uses")


@pytest.mark.parametrize("seed", range(6))
def test_prices_are_dual_feasible_and_close_the_gap(seed):
    arcs, nodes = chain_frames(seed)
    taken = (nodes.demand.fillna(0) - nodes.supply.fillna(0)).astype(int).set_axis(nodes.node)
    front = flowfront.front(chain_of(arcs, nodes), criteria="cost,co2")
    for point in front[::3]:
        prices = point.prices(exact=True)
        weight = -prices.held.get("co2", 0)
        assert prices.criterion == "cost" and weight >= 0 and all(price < 0 for price in prices.arcs.values())
        for arc, tail, head, cost, co2 in arcs[["from", "to", "cost", "co2"]].itertuples():
            gain = prices.nodes[head] - prices.nodes[tail] + prices.arcs.get(arc, 0)
            assert gain <= Fraction(str(cost)) + weight * co2
        bound = sum(prices.nodes[node] * amount for node, amount in taken.items())
        bound += sum(price * int(arcs.capacity[arc]) for arc, price in prices.arcs.items())
        assert bound - weight * point.exact[1] == point.exact[0]


@pytest.mark.parametrize("seed", range(3))
def test_each_price_lies_between_the_changes_for_a_little_less_and_a_little_more(seed):
    def cost(arcs=None, nodes=None, more=0):
        network = chain_of(frames[0] if arcs is None else arcs, frames[1] if nodes is None else nodes)
        return flowfront.solve(network, criteria="cost", limit=f"co2<={cap + more}")[0]

    def moved(frame, row, column, step):
        return frame.assign(**{column: frame[column] + float(step) * (frame.index == row)})

    frames = arcs, nodes = chain_frames(seed, products=2)
    nodes["supply"] += 1
    ends = flowfront.front(chain_of(*frames), criteria="cost,co2")
    cap = (ends[0].exact[1] + 2 * ends[-1].exact[1]) / 3
    point = cost()
    prices, exactly = point.prices(exact=True), 0
    cases = [(prices.limits[0], lambda step: cost(more=step))]
    for price in prices.worth_raising[:2]:
        cases.append((price.change, lambda step, arc=price.arc: cost(arcs=moved(arcs, arc, "capacity", step))))
    for row, node, product in nodes.dropna(subset="demand")[["node", "product"]][::2].itertuples():
        cases.append((prices.nodes[node, product], lambda step, row=row: cost(nodes=moved(nodes, row, "demand", step))))
    for price, solve in cases:
        less, more = ((solve(step).exact[0] - point.exact[0]) / step for step in (-STEP, STEP))
        assert less <= price <= more
        exactly += less == more
    assert exactly > 0 and prices.limits[0] < 0


def test_prices_name_the_users_own_arcs_and_nodes(tmp_path):
    graph = two_lanes()
    (mill, port), (road, _) = graph, graph.edges
    prices = flowfront.solve(Network.from_networkx(graph), criteria="cost")[0].prices()
    assert (prices.arcs, prices.nodes[port] - prices.nodes[mill]) == ({road: -2}, 3)
    assert prices.worth_raising == (flowfront.Price(arc=road, field="capacity", change=-2),)
    assert prices.to_pandas()[["of", "item", "price"]].values.tolist() == [
        ["node", mill, prices.nodes[mill]],
        ["node", port, prices.nodes[port]],
        ["arc", road, -2],
    ]
    for name, read in {"prices.csv": pd.read_csv, "prices.parquet": pd.read_parquet}.items():
        prices.save(tmp_path / name)
        assert read(tmp_path / name).price.tolist() == prices.to_pandas().price.tolist()
    assert "Most worth raising" in str(prices) and not prices.for_design


def test_prices_that_were_asked_for_at_once_are_pickled_and_saved(tmp_path):
    network = Network.from_networkx(depots())
    asked, plain = (flowfront.solve(network, criteria=TOTAL, limit="co2<=80", prices=it) for it in (True, False))
    prices = asked[0].prices(exact=True)
    # Each unit that goes by rail saves 3 of co2 and costs 2 more.
    assert (prices.for_design, prices.limits, asked[0].design.sites) == (True, (Fraction(-2, 3),), (DEPOTS[0],))
    assert pickle.loads(pickle.dumps(asked)).to_json() == asked.to_json() != plain.to_json()
    asked.save(tmp_path / "asked.json")
    plain.save(tmp_path / "plain.json")
    assert flowfront.load(tmp_path / "asked.json")[0].prices(exact=True).limits == prices.limits
    assert flowfront.load(tmp_path / "plain.json", network)[0].prices(exact=True).nodes == prices.nodes
    with pytest.raises(flowfront.UsageError, match="network="):
        flowfront.load(tmp_path / "plain.json")[0].prices()


def test_a_route_has_no_prices(roads):
    with pytest.raises(flowfront.UnsupportedError, match="prices"):
        flowfront.routes(roads, source=roads.nodes[0], target=roads.nodes[1])[0].prices()
