//! Plans by product, period and origin in every format.

use flowfront::{ActivityKind, Cycle, Field, Infeasibility, Item, Outcome};
use flowfront_io::Answer;
use flowfront_io::write::{Flows, Format};
use serde_json::{Value, json};

use crate::fixtures::*;
use crate::saved::{assert_comes_back, parsed, with_flows};
use crate::supply_chains::*;

#[test]
fn json_holds_the_activities_that_change() {
    let saved = parsed(&baking());
    let (first, second) = (&saved["points"][0], &saved["points"][1]);
    assert_eq!(first["activity_changes"]["flow"][1], json!([2, 2, 3, null, 20]));
    assert_eq!(second["activity_changes"]["exact_run"], json!([[1, null, 2, null, "20/3"]]));
    assert_eq!(second["activity_changes"]["flow"].as_array().unwrap().len(), 2);
    assert_eq!((&first["unmet"], &second["exact_unmet_changes"]), (&json!(0), &json!([["Shop", "20/3"]])));
    let full: Value = serde_json::from_str(&styled(&baking(), Format::Json, &with_flows(Flows::Full))).unwrap();
    assert_eq!(full["points"][1]["activities"]["flow"].as_array().unwrap().len(), 3);
    assert_eq!(parsed(&travelling())["points"][0]["activity_changes"]["reverse"], json!([[1, null, null, 2, 4]]));
}

#[test]
fn plans_proofs_and_their_network_come_back() {
    let mut cycle = Cycle::default();
    (cycle.criterion, cycle.nodes, cycle.change) = ("total".into(), vec!["Depot".into()], number("-1/3"));
    cycle.activities = vec![amount(ActivityKind::Run, 0, None, 1, "1/3")];
    let proofs = [Outcome::Unbounded(cycle), Outcome::Infeasible(Infeasibility::NoWholePlan)].map(at_the_bakery);
    for answer in [baking(), travelling(), falling_short()].iter().chain(&proofs) {
        assert_comes_back(answer);
        let loaded = Answer::from_json(&text(answer, Format::Json)).unwrap();
        let [copy, network] = [&loaded, answer].map(|answer| answer.network().unwrap());
        assert_eq!((copy.products(), copy.periods()), (network.products(), network.periods()));
        assert_eq!((copy.recipes(), copy.trips()), (network.recipes(), network.trips()));
        let counted = network.special_cells().filter(|(_, field, ..)| **field != Field::Column("unused".into()));
        assert!(copy.special_cells().eq(counted));
        assert!([Item::Arc(2), Item::Recipe(0)].iter().all(|&item| copy.scope(item) == network.scope(item)));
        assert!(!loaded.differs_in_supply_chain(network));
    }
    let edited = Answer::from_json(&text(&baking(), Format::Json).replace("[2,null,2,90]", "[2,null,2,91]")).unwrap();
    assert!(edited.differs_in_supply_chain(baking().network().unwrap()));
}

#[test]
fn without_flows_no_activity_is_kept_but_the_schema_and_the_proof_are() {
    for answer in [baking(), travelling(), falling_short()] {
        let bare = styled(&answer, Format::Json, &with_flows(Flows::None));
        assert!(bare.starts_with("{\"schema\":2") && !bare.contains("activit") && !bare.contains("supply_chain"));
        assert_eq!(text(&Answer::from_json(&bare).unwrap(), Format::Json), bare);
    }
}

#[test]
fn damage_is_named() {
    let (plans, trips, proof) = [baking(), travelling(), falling_short()].map(|it| text(&it, Format::Json)).into();
    for (whole, from, to, cause) in [
        (&plans, "[2,2,3,null,20]", "[4,2,3,null,20]", "point 1: there is no arc 4"),
        (&plans, "[2,2,3,null,20]", "[2,3,3,null,20]", "there is no product 3"),
        (&plans, "[2,2,3,null,20]", "[2,2,0,null,20]", "there is no period 0"),
        (&plans, "[2,2,3,null,20]", "[2,2,3,9,20]", "there is no node 9"),
        (&plans, "[2,2,3,null,20]", "[2,20]", "invalid length"),
        (&plans, "\"run\":[[1", "\"run\":[[2", "there is no recipe 2"),
        (&plans, "\"run\":", "\"walk\":", "\"walk\" is no kind of activity"),
        (&plans, "\"activity_changes\"", "\"other\"", "point 1: it has no activities"),
        (&plans, "\"w2\"", "\"w1\"", "two periods are named \"w1\""),
        (&plans, "\"field\":\"storage\"", "\"field\":\"room\"", "\"room\" is no field"),
        (&plans, "\"of\":\"recipe\"", "\"of\":\"oven\"", "\"oven\" is not arc, node or recipe"),
        (&plans, "[2,null,2,90]", "[2,null,2,-90]", "-90 is negative"),
        (&plans, "\"inputs\":[[1", "\"inputs\":[[7", "there is no product 7"),
        (&plans, "\"capacity\":[100,30,8]", "\"capacity\":[]", "column capacity has 0 entries"),
        (&trips, "[1,3,null,null,6]", "[1,4,null,null,6]", "there is no node 4"),
        (&proof, "\"number\":3", "\"number\":4", "there is no node 4"),
    ] {
        let error = Answer::from_json(&whole.replacen(from, to, 1)).expect_err(to).to_string();
        assert!(error.contains("damaged") && error.contains(cause), "{error}");
    }
}
