//! Fronts with designs and segments, made by hand.

use std::sync::Arc;

use calamine::Data;
use flowfront::{Command, Design, Detail, Front, Network, Outcome, Point};
use flowfront_io::write::{Flows, Format, Style};
use flowfront_io::{Answer, Request};
use serde_json::{Value, json};

use crate::fixtures::*;

const SITES: u32 = 300;

/// A mill (node 0) and many sites, each with an arc from it.
fn answer_of(criteria: &str, outcome: Outcome) -> Answer {
    let mut network = Network::builder();
    let names: Vec<_> = (1..=SITES).map(|site| if site == 2 { FORMULA.into() } else { format!("S{site}") }).collect();
    network.arcs(names.iter().map(|name| ("Mill", name.as_str())));
    for column in ["cost", "co2", "build"] {
        network.column(column, names.iter().map(|_| flowfront::Decimal::from(1)).collect::<flowfront::Column>());
    }
    for name in &names {
        network.node_value("rent", name, 5);
    }
    let options = options(criteria);
    let problem = options.problem(Arc::new(network.build().unwrap()), Detail::Plans).unwrap();
    Answer::new(Request::new(Command::Front, Vec::new(), Default::default(), options), Some(&problem), outcome)
}

fn end(values: &str, sites: impl IntoIterator<Item = u32>, joined: bool) -> Point {
    let mut point = point(values, &[]);
    (point.design, point.joined) = (Some(Arc::new(Design::new(sites.into_iter().collect(), Vec::new()))), joined);
    point
}

/// A segment with an open end, a lone point below it, and the first design again after a gap.
fn pieces() -> Front {
    let mut points = vec![
        end("41200 900", [1, 2, 3], true),
        end("47900 700", [1, 2, 3], false),
        end("47900 500", [1, 4], false),
        end("1052000.5 300", [1, 2, 3], true),
        end("1060000 100", [1, 2, 3], false),
    ];
    points[1].dominated = true;
    Front::new(points)
}

const TOTAL: &str = "total=cost+open:rent,co2";

fn on_terminal(answer: &Answer) -> String {
    let mut style = Style::default();
    style.terminal = Some(100);
    styled(answer, Format::Table, &style)
}

#[test]
fn the_table_names_each_stretch_and_what_changes() {
    let table = text(&answer_of(TOTAL, Outcome::Complete(pieces())), Format::Table);
    for wanted in [
        "2 designs, by total",
        " 1  S1, =1+1 and S3: best from 41,200 to just below 47,900; co2 from 900 to just above 700; points 1–2",
        "↓ opens S4; closes =1+1 and S3 (across a gap in the front)",
        " 2  S1 and S4: best at 47,900; co2 at 500; point 3",
        " 1  S1, =1+1 and S3: best from 1,052,000.5 to 1,060,000;",
        "open end",
    ] {
        assert!(table.contains(wanted), "{wanted} in {table}");
    }
}

#[test]
fn only_segments_have_prices_and_lines() {
    let answer = answer_of(TOTAL, Outcome::Complete(pieces()));
    let book = workbook(&answer, &Style::default());
    let points = sheet(&book, "Points");
    let price = points[0].iter().position(|title| title == "price").unwrap();
    let priced: Vec<_> = points[1..].iter().map(|row| row[price] != Data::Empty).collect();
    assert_eq!(priced, [true, false, false, true, false]);
    let drawn: Vec<_> = sheet(&book, "Segments")[1..].iter().map(|row| row[0].to_string()).collect();
    assert_eq!(drawn, ["1", "2", "", "3", "", "4", "5"]);
    assert_eq!(sheet(&book, "Designs")[2].last().unwrap(), "opens S4; closes =1+1 and S3");

    let table = on_terminal(&answer);
    let plot: Vec<_> = table.lines().filter_map(|line| Some(line.split_once(['│', '┤'])?.1)).collect();
    // Both segments are steep, so everything between the first columns and the last is the gap.
    assert!(plot.iter().all(|row| row.chars().skip(2).take(55).all(|cell| cell == ' ')), "{table}");
    assert!(plot.concat().contains('·') && plot.concat().contains('○'), "{table}");
}

#[test]
fn a_stopped_run_says_which_stretches_are_proven() {
    let mut front = pieces();
    [1, 2].into_iter().for_each(|index| front.points[index].proven = false);
    let table = text(&answer_of(TOTAL, Outcome::Partial(front)), Format::Table);
    for wanted in
        ["47,900 (partly proven);", "best found at 47,900 (not proven);", "to 1,060,000; co2", "in what was found"]
    {
        assert!(table.contains(wanted), "{wanted} in {table}");
    }
}

#[test]
fn a_maximised_criterion_falls_along_the_front() {
    let mut points = vec![end("90 9", [1], true), end("70 5", [1], false), end("70 2", [3], false)];
    points[1].dominated = true;
    let table = text(&answer_of("max:cost+open:rent,co2", Outcome::Complete(Front::new(points))), Format::Table);
    assert!(table.contains("S1: best from 90 to just above 70; co2 from 9 to just above 5"), "{table}");
}

#[test]
fn with_three_criteria_each_design_has_one_line() {
    let points = vec![end("1 9 5", [1], false), end("2 3 8", [3], false), end("4 7 2", [1], false)];
    let table = text(&answer_of(&format!("{TOTAL},build"), Outcome::Complete(Front::new(points))), Format::Table);
    assert!(table.contains(" 1  S1: 2 points; total from 1 to 4; co2 from 7 to 9; build from 2 to 5\n"), "{table}");
    assert_eq!(table.matches('↓').count(), 1, "{table}");
}

#[test]
fn hundreds_of_designs_and_sites_stay_readable() {
    let points = (1..=SITES).map(|count| end(&format!("{count} {}", SITES - count), 1..=count, false));
    let answer = answer_of(TOTAL, Outcome::Complete(Front::new(points.collect())));
    let (short, long) = (on_terminal(&answer), text(&answer, Format::Table));
    assert!(short.lines().count() < 90 && short.lines().all(|line| line.chars().count() < 120), "{short}");
    assert!(short.contains("S6 and 294 more: best at 300") && short.contains("288 more changes of design"), "{short}");
    assert_eq!(long.matches("↓ opens").count(), 299);
    let designs = sheet(&workbook(&answer, &Style::default()), "Designs");
    assert!(designs[300].iter().any(|cell| cell.to_string().ends_with("S299 and S300")));
}

#[test]
fn criteria_and_designs_load_as_they_were_saved() {
    let mut front = pieces();
    front.points[2].design = Some(Arc::new(Design::new(vec![4], vec![0, 7])));
    for first in ["cost=cost+0.25*fixed:build", "max:cost-co2+open:rent", "2*cost+node:rent+fixed:build"] {
        let answer = answer_of(&format!("{first},co2=co2"), Outcome::Complete(front.clone()));
        for flows in [Flows::Changes, Flows::Full, Flows::None] {
            let mut style = Style::default();
            style.flows = flows;
            let saved = styled(&answer, Format::Json, &style);
            let loaded = Answer::from_json(&saved).unwrap();
            assert_eq!((loaded.criteria(), loaded.outcome()), (answer.criteria(), answer.outcome()));
            assert_eq!(styled(&loaded, Format::Json, &style), saved);
            assert!(text(&loaded, Format::Table).contains("S4, Mill→S1 and Mill→S8: best at"));
        }
    }
}

#[test]
fn damage_to_a_design_is_named() {
    let saved: Value =
        serde_json::from_str(&text(&answer_of(TOTAL, Outcome::Complete(pieces())), Format::Json)).unwrap();
    for (member, value, wanted) in [
        ("/points/0/design/sites/0", json!("Oslo"), "point 1: there is no site \"Oslo\""),
        ("/points/0/design/links", json!([301]), "there is no arc 301"),
        ("/points/4", saved["points"][3].clone(), "its last point is joined"),
        ("/criteria/0/terms/1/kind", json!("storage"), "no kind of term"),
        ("/criteria/0/kind", json!("linear"), "is linear, but its terms are not"),
    ] {
        let mut damaged = saved.clone();
        *damaged.pointer_mut(member).unwrap() = value;
        let fault = Answer::from_json(&damaged.to_string()).unwrap_err().to_string();
        assert!(fault.contains(wanted), "{fault}");
    }
}
