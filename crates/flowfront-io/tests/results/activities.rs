//! Plans by product, period and origin in every format.

use flowfront::{ActivityKind, Cycle, Field, Infeasibility, Item, Outcome};
use flowfront_io::Answer;
use flowfront_io::write::{Flows, Format, Rows, Style};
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

fn of_point(index: usize, rows: Option<Rows>) -> Style {
    let mut style = Style::default();
    (style.point, style.rows) = (Some(index), rows);
    style
}

fn csv(answer: &Answer, index: usize, rows: Rows) -> Vec<String> {
    styled(answer, Format::Csv, &of_point(index, Some(rows))).lines().map(String::from).collect()
}

#[test]
fn each_row_has_the_cells_of_its_own_product_and_period() {
    let answer = baking();
    let flows = [
        "arc,from,to,product,period,flow,load,capacity,product capacity,yield,transit,cost",
        "1,Mill,Depot,flour,w1,40,40,60,,1,1,3",
        "2,Depot,Shop,'=1+1,</script><b>,20,20,30,25,0.5,0,2",
        "3,Mill,Shop,flour,w1,5,5,8,,1,0,9",
    ];
    assert_eq!(csv(&answer, 0, Rows::Arcs), flows);
    assert_eq!(styled(&answer, Format::Csv, &of_point(0, None)), flows.join("\n") + "\n");
    let stock = ["node,product,period,stock,load,storage,holding", "Depot,'=1+1,w2,20,20,50,0.5"];
    assert_eq!(csv(&answer, 0, Rows::Stock), stock);
    let runs = ["recipe,node,name,period,runs,capacity,cost", "1,Depot,2 flour → 1 =1+1,w2,20,22,5"];
    assert_eq!(csv(&answer, 0, Rows::Runs), runs);
    assert_eq!(csv(&answer, 0, Rows::Drawn), ["node,product,period,drawn,supply", "Mill,flour,w1,45,"]);
    assert_eq!(csv(&answer, 0, Rows::Unmet), ["node,product,period,demand,delivered,unmet,penalty"]);
    assert_eq!(csv(&answer, 1, Rows::Unmet)[1], "Shop,'=1+1,</script><b>,10,3.3333333333333333,6.6666666666666667,70");
    assert_eq!(csv(&answer, 1, Rows::Arcs)[3], flows[3]);
}

#[test]
fn throughput_is_what_arrives_after_yield_and_transit_or_is_drawn() {
    let nodes = [
        "node,site,product,period,throughput,load,capacity,rent",
        "Mill,,flour,w1,45,45,,",
        "Depot,open,flour,w2,40,40,90,900",
        "Shop,,flour,w1,5,5,,",
        "Shop,,'=1+1,</script><b>,10,10,,",
    ];
    assert_eq!(csv(&baking(), 0, Rows::Nodes), nodes);
    assert_eq!(csv(&travelling(), 0, Rows::Nodes), ["node,throughput", "A,10", "B,10", "C,6"]);
}

#[test]
fn trips_keep_their_origin_and_direction_and_share_a_capacity() {
    let flows =
        ["arc,from,to,origin,flow,load,capacity,cost", "1,A,B,A,6,10,10,1", "1,B,A,B,4,10,10,1", "2,B,C,A,6,6,9,2"];
    assert_eq!(csv(&travelling(), 0, Rows::Arcs), flows);
    assert_eq!(csv(&travelling(), 0, Rows::Unmet), ["node,origin,demand,delivered,unmet,penalty", "A,B,5,4,1,7"]);
}

#[test]
fn the_terminal_gets_the_tables_that_apply_or_the_one_asked_for() {
    let answer = baking();
    let headings = |style| {
        let text = styled(&answer, Format::Table, &style);
        let firsts = text.split("\n\n").filter_map(|part| part.lines().next());
        firsts.filter(|line| !line.contains(':')).map(String::from).collect::<Vec<_>>()
    };
    let tables =
        ["All demand is met.", "Flow on 3 arcs", "Stock at 1 node", "Runs of 1 recipe", "Supply drawn at 1 node"];
    assert_eq!(headings(of_point(0, None))[1..], [&["Throughput at 1 node"], &tables[..]].concat());
    assert_eq!(headings(of_point(1, Some(Rows::Unmet))), ["Unmet demand at 1 node"]);
    let front = text(&answer, Format::Table);
    assert!(front.contains("2 products, 3 periods, 1 recipe") && front.contains("≈6.666666667"), "{front}");
    let proof = text(&falling_short(), Format::Table);
    let words: Vec<_> = proof.split_whitespace().collect();
    assert!(words.join(" ").contains("Binding constraint of period size capacity Mill → Depot w1 60"), "{proof}");
}

#[test]
fn a_table_that_a_plan_lacks_is_refused() {
    let plain = answer(flowfront::Command::Front, "cost,co2", Outcome::Complete(front()));
    let refusal = |style| plain.write(Format::Csv, &style, &mut Vec::new()).unwrap_err().to_string();
    assert_eq!(refusal(of_point(0, Some(Rows::Stock))), "--rows takes only arcs for this plan, not stock");
    let mut whole = of_point(0, Some(Rows::Arcs));
    whole.point = None;
    assert!(refusal(whole).ends_with("add --point N"));
}

fn cells(workbook: &[u8], name: &str) -> Vec<String> {
    let line = |row: Vec<calamine::Data>| row.iter().map(ToString::to_string).collect::<Vec<_>>().join("|");
    sheet(workbook, name).into_iter().map(line).collect()
}

#[test]
fn a_workbook_has_a_sheet_for_each_table() {
    let one = workbook(&baking(), &of_point(0, None));
    assert_eq!(cells(&one, "Plan")[2], "2|Depot|Shop|=1+1|</script><b>|20|20|30|25|0.5|0|2");
    assert_eq!(cells(&one, "Nodes")[1..], ["Depot|open|flour|w2|40|40|90|900"]);
    assert_eq!(cells(&one, "Runs")[1], "1|Depot|2 flour → 1 =1+1|w2|20|22|5");
    let all = workbook(&baking(), &Style::default());
    assert_eq!(cells(&all, "Plans")[6], "2|3|Mill|Shop|flour|w1|5|5|8||1|0|9");
    assert_eq!(["Stock", "Runs", "Unmet"].map(|name| cells(&all, name).len()), [3, 3, 2]);
    assert_eq!(cells(&workbook(&falling_short(), &Style::default()), "Binding")[2], "capacity|baking at Depot||22");
}

#[test]
fn a_long_front_is_written_as_changes_in_every_format() {
    let (points, periods) = (500, 500);
    let answer = long_front(points, periods);
    let book = workbook(&answer, &Style::default());
    assert_eq!(cells(&book, "Changes").len() as u32, 1 + periods + points - 1);
    assert_eq!(cells(&book, "Changes").last().unwrap(), "500|1|A|B|499|2|1");
    for format in [Format::Json, Format::Html] {
        assert!(text(&answer, format).len() < 300_000);
    }
}

#[test]
fn a_plan_as_json_or_as_a_figure_has_the_right_amounts() {
    let plan: Value = serde_json::from_str(&styled(&baking(), Format::Json, &of_point(0, None))).unwrap();
    assert_eq!((&plan["stock"][0]["period"], &plan["runs"][0]["runs"]), (&json!("w2"), &json!(20)));
    let figure = styled(&baking(), Format::Svg, &of_point(1, None));
    for words in ["Shop −6.6667", ">13.333<", "Amounts are totals", ">supply<", ">open site<"] {
        assert!(figure.contains(words), "{words}");
    }
    let arrows = text(&travelling(), Format::Svg).matches("z\" fill=\"#0b5fa5\"").count();
    assert_eq!(arrows, 1, "a link that is used both ways has none");
    assert!(text(&falling_short(), Format::Svg).contains("#c0262d"));
}
