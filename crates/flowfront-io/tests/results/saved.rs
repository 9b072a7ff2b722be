//! A result comes back from its JSON as it was, and a damaged one is refused.

use flowfront::{Command, Compromise, Cut, Cycle, Facet, Front, Infeasibility, Outcome, Side};
use flowfront_io::Answer;
use flowfront_io::write::{Flows, Format, Stream, Style};
use serde_json::{Value, json};

use crate::fixtures::*;

pub fn with_flows(flows: Flows) -> Style {
    let mut style = Style::default();
    style.flows = flows;
    style
}

pub fn assert_comes_back(answer: &Answer) {
    for flows in [Flows::Changes, Flows::Full] {
        let loaded = Answer::from_json(&styled(answer, Format::Json, &with_flows(flows))).unwrap();
        assert_eq!(loaded.outcome(), answer.outcome());
        assert_eq!((loaded.request(), loaded.criteria()), (answer.request(), answer.criteria()));
        assert_eq!(text(&loaded, Format::Json), text(answer, Format::Json));
    }
}

fn fractional_front() -> Front {
    let mut first = point("22/3 1e40", &[(0, "7/3"), (1, "5/3"), (2, "-0.5")]);
    first.weights = numbers("1/3 2/3");
    first.region = vec![numbers("1/7 1"), numbers("0 1")];
    first.misses = numbers("0 1/9");
    first.proven = false;
    first.compromise = Some(Box::new(Compromise::new(&numbers("22/3 15"), numbers("4 25/3"), numbers("37/3 20"))));
    let mut front = Front::new(vec![first, point("0.1 -3", &[(1, "0")])]);
    let mut facet = Facet::default();
    (facet.weights, facet.points) = (numbers("1/3 1"), vec![0, 1]);
    (front.gap, front.amount) = (Some(number("1/300")), Some(number("4.5")));
    (front.bounds, front.facets, front.frozen) = (vec![numbers("1/3 2")], vec![facet], vec![vec![0, 2], vec![]]);
    front
}

pub fn parsed(answer: &Answer) -> Value {
    serde_json::from_str(&text(answer, Format::Json)).unwrap()
}

#[test]
fn every_member_of_a_front_comes_back_exactly() {
    for status in [Outcome::Complete, Outcome::Approximate, Outcome::Partial] {
        assert_comes_back(&answer(Command::Front, "cost,max:co2", status(fractional_front())));
        assert_comes_back(&answer(Command::Front, "cost,fixed:cost", status(front())));
    }
    assert_comes_back(&routes_from_lyon("a \"b\" \\ \u{1b} </script> é"));
}

#[test]
fn every_proof_comes_back_with_its_message() {
    let mut cut = Cut::default();
    (cut.side, cut.nodes, cut.full_nodes) = (Side::Supply, vec!["Lyon".into()], vec!["Sète".into()]);
    (cut.required, cut.capacity, cut.arcs) = (number("4.5"), number("4"), vec![0]);
    let limit = Box::new("fixed:cost>=7/3".parse().unwrap());
    for reason in [
        Infeasibility::Cut(cut),
        Infeasibility::Imbalance { supply: number("4"), demand: number("5") },
        Infeasibility::NoWholeNumber { arc: 2, place: "line 4".into() },
        Infeasibility::NoRoute { source: "Nice".into(), target: "Lyon".into() },
        Infeasibility::Limit { limit, with_earlier: true, below: Some(number("1/3")), above: None },
    ] {
        let answer = answer(Command::Solve, "cost", Outcome::Infeasible(reason.clone()));
        assert_comes_back(&answer);
        assert_eq!((&parsed(&answer)["message"], &parsed(&answer)["points"]), (&json!(reason.to_string()), &json!([])));
    }
    let mut cycle = Cycle::default();
    (cycle.criterion, cycle.nodes, cycle.arcs) = ("cost".into(), vec!["Lyon".into(), "Nice".into()], vec![0]);
    cycle.change = number("-1.5");
    assert_comes_back(&answer(Command::Solve, "cost", Outcome::Unbounded(cycle)));
}

#[test]
fn arcs_count_from_one_and_rounded_values_get_their_fractions() {
    let design = parsed(&answer(Command::Front, "cost,fixed:co2", Outcome::Complete(front())));
    assert_eq!(design["points"][1]["changes"], json!([[1, 0], [2, 4], [3, 4]]));
    assert_eq!(design["points"][1]["opens"], json!([2, 3]));
    assert_eq!((design["points"][1].get("exact"), design["points"][1].get("proven")), (None, None));
    let partial = parsed(&answer(Command::Front, "cost,co2", Outcome::Partial(fractional_front())));
    assert_eq!(partial["points"][0]["values"][0].to_string(), "7.3333333333333333");
    assert_eq!(partial["points"][0]["exact"][0], "22/3");
    assert_eq!([&partial["points"][0]["proven"], &partial["points"][1]["proven"]], [false, true]);
}

#[test]
fn a_result_without_flows_keeps_its_values() {
    let whole = answer(Command::Front, "cost,co2", Outcome::Complete(front()));
    let loaded = Answer::from_json(&styled(&whole, Format::Json, &with_flows(Flows::None))).unwrap();
    assert!(loaded.network().is_none());
    assert_eq!(text(&loaded, Format::Csv), "cost,co2\n4,20\n12,8\n");
}

#[test]
fn a_streamed_result_is_the_same_result() {
    let whole = answer(Command::Front, "cost,co2", Outcome::Partial(front()));
    let streamed = |format| {
        let mut stream = Stream::new(whole.clone(), format, &Style::default(), Vec::new()).unwrap();
        front().points.iter().for_each(|point| stream.push(point).unwrap());
        String::from_utf8(stream.finish(&Outcome::Partial(Front::default())).unwrap()).unwrap()
    };
    assert_eq!(Answer::from_json(&streamed(Format::Json)).unwrap().outcome(), whole.outcome());
    assert_eq!(streamed(Format::Csv), text(&whole, Format::Csv));
    assert_eq!(streamed(Format::Table), text(&whole, Format::Table));
}

#[test]
fn an_edited_number_is_not_hidden_by_its_fraction() {
    let mut saved = parsed(&answer(Command::Front, "cost,co2", Outcome::Complete(fractional_front())));
    saved["points"][0]["changes"][0][1] = json!(3);
    saved["points"][0]["changes"][1][1] = json!(5.0 / 3.0);
    let loaded = Answer::from_json(&saved.to_string()).unwrap();
    assert_eq!(loaded.outcome().points()[0].changes[..2], [(0, number("3")), (1, number("5/3"))]);
}

#[test]
fn damage_is_named() {
    let whole = parsed(&answer(Command::Front, "cost,co2", Outcome::Complete(front())));
    for (member, value, message) in [
        ("/schema", json!(3), "has schema 3"),
        ("/status", json!("done"), "\"done\" is no status"),
        ("/status", json!("infeasible"), "does not say why"),
        ("/points/1/values", json!([1]), "point 2: it has 1 values for 2 criteria"),
        ("/points/0/values/0", json!("many"), "\"many\" is not a number"),
        ("/points/0/changes/0/0", json!(0), "point 1: there is no arc 0"),
        ("/points/0/changes/0/0", json!(4), "point 1: there is no arc 4"),
        ("/network/to/0", json!(9), "there is no node 9"),
        ("/network/nodes/1", json!("Lyon"), "two nodes are named"),
        ("/network/labels/0/values", json!([]), "mode has 0 entries"),
    ] {
        let mut saved = whole.clone();
        *saved.pointer_mut(member).unwrap() = value;
        let error = Answer::from_json(&saved.to_string()).unwrap_err().to_string();
        assert!(error.contains(message), "{member}: {error}");
    }
    for (text, message) in [
        ("", "not a flowfront result"),
        ("from,to\n", "not a flowfront result"),
        ("{\"a\":1}", "not a flowfront result"),
        ("{\"schema\":7,\"points\":3}", "has schema 7"),
        (&format!("{whole}\n{whole}"), "holds 2 results"),
    ] {
        assert!(Answer::from_json(text).unwrap_err().to_string().contains(message), "{text}");
    }
}

#[test]
fn a_result_cut_short_anywhere_is_refused() {
    let whole = text(&answer(Command::Front, "cost,co2", Outcome::Complete(fractional_front())), Format::Json);
    for (end, _) in whole.trim_end().char_indices().skip(1) {
        assert!(Answer::from_json(&whole[..end]).unwrap_err().to_string().contains("damaged"), "{end}");
    }
}
