"""Totals and differences equal what pandas works out from the plans."""

import flowfront
import pytest
from flowfront import Network
from samples import DEPOTS, MILL, SHOP, TOTAL, chain_frames, chain_of, depots, supply_chain


def counted(point):
    plan = point.to_pandas(exact=True)
    return plan.assign(cost=plan.cost * plan.flow, co2=plan.co2 * plan.flow)


@pytest.mark.filterwarnings("ignore:nothing uses")
@pytest.mark.parametrize("by", ["mode", "source", ["target", "mode"], "product", ["mode", "product"]], ids=str)
def test_totals_equal_a_groupby(by):
    for seed in range(3):
        for point in flowfront.front(supply_chain(seed, products=2), criteria="cost,co2")[::4]:
            expected = counted(point).groupby(by)[["flow", "cost", "co2"]].sum()
            assert point.totals(by, exact=True).to_dict() == expected.to_dict()


def test_totals_by_term_and_by_site_add_up_to_the_values():
    arcs, nodes = chain_frames(1)
    rents = nodes.set_index("node").rent.dropna().astype(int).astype(object)
    for point in flowfront.front(chain_of(arcs, nodes), criteria=TOTAL):
        terms, sites, plan = point.totals("term", exact=True), point.totals("site", exact=True), counted(point)
        assert terms.total["cost"] == plan.cost.sum()
        assert terms.total["open:rent"] == rents[list(point.design.sites)].sum()
        for site in point.design.sites:
            assert sites.total[site] == rents[site] + plan.cost[(plan.source == site) | (plan.target == site)].sum()
        assert tuple(terms[["total", "co2"]].sum()) == tuple(sites[["total", "co2"]].sum()) == point.exact


def test_products_go_by_their_own_header_also_in_a_copy():
    arcs, nodes = chain_frames(0, products=2)
    network = Network.from_pandas(arcs, nodes.rename(columns={"product": "sku"}), products="sku")
    point = flowfront.solve(network.replace(capacity={0: 59}), criteria=TOTAL)[0]
    assert point.totals("sku").to_dict() == point.totals("product").to_dict()


@pytest.mark.parametrize("products", [0, 2])
def test_a_difference_is_one_plan_less_the_other(products):
    def flows(frame, column):
        return frame.set_index(["product"] if products else [], append=True)[column] if products else frame[column]

    front = flowfront.front(supply_chain(1, products), criteria=TOTAL)
    after, before = front[-1], front[0]
    difference = after.difference(against=0, exact=True)
    change = flows(counted(after), "flow").sub(flows(counted(before), "flow"), fill_value=0)
    assert flows(difference["arcs"], "change").to_dict() == change[change != 0].to_dict()
    assert difference["arcs"].change.abs().is_monotonic_decreasing
    assert tuple(difference["values"].change) == tuple(a - b for a, b in zip(after.exact, before.exact, strict=True))
    assert difference["values"]["change %"]["co2"] == pytest.approx(100 * (after["co2"] / before["co2"] - 1))
    design = difference["design"]
    assert set(design.name[design.change == "opened"]) == set(after.design.sites) - set(before.design.sites) != set()
    by_mode = counted(after).groupby("mode").co2.sum().sub(counted(before).groupby("mode").co2.sum(), fill_value=0)
    assert after.totals("mode", against=before, exact=True).change["co2"].to_dict() == by_mode.to_dict()


def test_tables_have_the_users_own_nodes():
    front = flowfront.front(Network.from_networkx(depots()), criteria=TOTAL)
    assert front[0].totals("to").flow.to_dict() == {SHOP: 10, DEPOTS[0]: 10}
    assert set(front[0].totals(["from", "to"]).index) == {(MILL, DEPOTS[0]), (DEPOTS[0],) * 2, (DEPOTS[0], SHOP)}
    difference = front[-1].difference(front[0])
    changes = {(row.source, row.target, row.key): row.change for row in difference["arcs"].itertuples()}
    assert (changes[MILL, DEPOTS[0], "road"], changes[MILL, DEPOTS[3], "road"]) == (-10, 10)
    assert difference["nodes"].change.to_dict() == {DEPOTS[0]: -10, DEPOTS[3]: 10}
    assert "opened" in str(difference) and front[0].difference(0)["arcs"].empty


def test_what_cannot_be_totalled_or_compared_is_named(freight):
    front = flowfront.front(freight, criteria="cost,co2")
    for call, words in [
        (lambda: front[0].totals("mdoe"), "by= takes .*mode"),
        (lambda: front[0].difference(99), "no point 99"),
        (lambda: front[0].difference("baseline"), "no baseline"),
        (lambda: front[0].difference(flowfront.solve(supply_chain(0), criteria=TOTAL)[0]), "differ in"),
        (lambda: flowfront.front(freight, flows=False)[0].totals("mode"), "no flows"),
    ]:
        with pytest.raises(flowfront.UsageError, match=words):
            call()
