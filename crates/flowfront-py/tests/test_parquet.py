"""Parquet gives the network that CSV gives, and gives every number and name back as it was."""

from decimal import Decimal
from fractions import Fraction

import flowfront
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from flowfront import Network
from samples import EXAMPLES, TOTAL, layout, supply_chain


def exactly(path):
    """The rows of a file, with Fractions for its numbers."""
    rows = pq.read_table(path).to_pylist()
    for row in rows:
        row.update({title: Fraction(cell) for title, cell in row.items() if type(cell) in (int, Decimal)})
        for title in [title for title in row if title.endswith(" (exact)")]:
            assert row[title.removesuffix(" (exact)")] == float(Fraction(row[title]))
            row[title.removesuffix(" (exact)")] = Fraction(row.pop(title))
    return rows


@pytest.mark.parametrize("converted", [["arcs"], ["arcs", "nodes"], ["arcs", "nodes", "recipes"]])
def test_parquet_files_give_the_network_of_their_csv(tmp_path, converted):
    def front(arcs, **others):
        network = Network.read(arcs, products="product", yields="arrives", **others)
        return network.nodes, layout(flowfront.front(network, criteria="cost+make:cost,co2+make:co2"))

    files = {name: EXAMPLES / f"factory/{name}.csv" for name in ("arcs", "nodes", "recipes")}
    for name in converted:
        pd.read_csv(files[name]).to_parquet(tmp_path / name)
    assert front(**files | {name: tmp_path / name for name in converted}) == front(**files)


def test_names_stay_text_and_numbers_exact_on_the_way_in(tmp_path):
    arcs = {"from": ["007", "007", "7"], "to": ["7", "7", "1e3"], "capacity": [2**60 + 1, None, None]}
    arcs["cost"] = [Decimal("0.10"), Decimal("0.30"), Decimal("0.05")]
    pq.write_table(pa.table(arcs), tmp_path / "arcs.parquet")
    pd.DataFrame({"supply": [2**60 + 2, -(2**60) - 2]}, ["007", "1e3"]).to_parquet(tmp_path / "nodes.parquet")
    network = Network.read(tmp_path / "arcs.parquet", nodes=tmp_path / "nodes.parquet")
    assert (network.nodes, network.arcs) == (("007", "7", "1e3"), range(3))
    assert flowfront.solve(network)[0].exact == (Fraction(15, 100) * (2**60 + 1) + Fraction(35, 100),)


def test_the_index_of_a_filtered_frame_is_no_criterion(tmp_path):
    pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "km": [1, 2]}, [7, 3]).to_parquet(tmp_path / "arcs.pq")
    assert Network.read(tmp_path / "arcs.pq").columns == ("km",)


def test_a_front_keeps_its_fractions_and_marks(tmp_path):
    front = flowfront.front(supply_chain(3), criteria=TOTAL)
    front.save(tmp_path / "front.parquet")
    assert any(value.denominator % 3 == 0 for point in front for value in point.exact)
    assert exactly(tmp_path / "front.parquet") == [
        {"total": point.exact[0], "co2": point.exact[1], "joined": point.joined, "dominated": point.dominated}
        for point in front
    ]


@pytest.mark.parametrize("products", [0, 2])
def test_a_plan_has_the_columns_of_its_csv(tmp_path, products):
    point = flowfront.solve(supply_chain(2, products), criteria=TOTAL, limit="co2<=2500.5")[0]
    for rows in ("nodes", "arcs"):
        point.save(path := tmp_path / "plan.parquet", rows=rows)
        point.save(tmp_path / "plan.csv", rows=rows)
        assert list(exactly(path)[0]) == list(pd.read_csv(tmp_path / "plan.csv"))
    frame = point.to_pandas(exact=True)
    assert [(row["arc"] - 1, row["from"], row["to"], row["flow"], row["cost"]) for row in exactly(path)] == list(
        frame[["source", "target", "flow", "cost"]].itertuples(name=None)
    )
    assert pq.read_schema(path).field("cost").type == pa.decimal128(38, 1)


def test_numbers_of_nodes_are_written_as_names_and_long_totals_in_full(tmp_path):
    result = flowfront.solve(Network.from_arrays([0], [1], {"a": [10**25], "b": [10**5]}, supply=[10**15, -(10**15)]))
    result.save(tmp_path / "values.parquet")
    result[0].save(tmp_path / "plan.parquet")
    assert exactly(tmp_path / "values.parquet") == [{"a": 10**40, "b": 10**20}]
    assert [(row["from"], row["to"]) for row in exactly(tmp_path / "plan.parquet")] == [("0", "1")]


def test_faults_name_the_file(tmp_path, freight):
    (damaged := tmp_path / "damaged.parquet").write_bytes(b"PAR1\x15 cut short")
    for path, reason in [(damaged, "unreadable as Parquet"), (tmp_path / "absent.parquet", "no such file")]:
        with pytest.raises(flowfront.InputError, match=reason) as caught:
            Network.read(path)
        assert caught.value.place.file == str(path)
    with pytest.raises(flowfront.UsageError, match="from_pandas"):
        Network.read(EXAMPLES / "freight.csv", nodes=damaged)
    with pytest.raises(flowfront.UsageError, match="not stock"):
        flowfront.solve(freight)[0].save(tmp_path / "plan.parquet", rows="stock")
    assert list(tmp_path.iterdir()) == [damaged]
