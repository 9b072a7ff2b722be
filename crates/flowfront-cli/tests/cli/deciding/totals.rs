//! `show --by` and `show --against`.

use std::collections::{BTreeMap, BTreeSet};

use super::networks::for_each_question;
use super::*;
use crate::folder::FRONT;

#[test]
fn totals_add_up_to_the_values_for_every_kind_of_term() {
    for_each_question(1, |folder, question, tables, random| {
        let result = folder.result(&format!("{question} -o r.json"));
        let point = random.below(points(&result).len());
        let mut groupings = vec!["term", "MODE", "from", "to,mode"];
        groupings.extend(["sku", "period,term"].into_iter().filter(|_| tables.is_chain));
        groupings.extend(question.contains("open:").then_some("site"));
        for by in groupings {
            let totals = folder.result(&format!("show r.json --point {} --by {by}", point + 1));
            for (criterion, value) in result["criteria"].as_array().unwrap().iter().zip(values(&points(&result)[point]))
            {
                let rows = exact(&totals, "totals").as_array().unwrap().iter();
                let parts = rows.map(|row| number(&row[criterion["name"].as_str().unwrap()]));
                let whole = match criterion["kind"].as_str().unwrap() {
                    "reliability" => parts.fold(1.into(), |product, part| &product * &part),
                    "bottleneck" => parts.max().unwrap(),
                    _ => parts.fold(Number::ZERO, |sum, part| &sum + &part),
                };
                assert_eq!(whole, value, "{question}, by {by}: {totals}");
            }
        }
    });
}

/// The sum of `amount` over the rows of each group, without those that come to nothing.
fn sums(rows: &[Row], group: &[&str], amount: impl Fn(&Row) -> f64) -> BTreeMap<Vec<String>, f64> {
    let mut sums = BTreeMap::<_, f64>::new();
    for row in rows {
        *sums.entry(group.iter().filter_map(|&title| row.get(title).cloned()).collect()).or_default() += amount(row);
    }
    sums.retain(|_, sum| sum.abs() > 1e-9);
    sums
}

fn assert_same(found: &BTreeMap<Vec<String>, f64>, wanted: &BTreeMap<Vec<String>, f64>, question: &str) {
    let is_same = found.keys().eq(wanted.keys()) && found.iter().all(|(group, &sum)| is_near(sum, wanted[group]));
    assert!(is_same, "{question}: {found:?}, not {wanted:?}");
}

fn cell(row: &Row, title: &str) -> f64 {
    row.get(title).map_or(1.0, |text| text.parse().unwrap())
}

#[test]
fn totals_are_those_of_the_saved_plan() {
    for_each_question(2, |folder, question, tables, _| {
        folder.run(&format!("{question} -o r.json"), 0);
        let plan = folder.table("show r.json --point 1");
        let by: &[_] = if tables.is_chain { &["product", "period", "from"] } else { &["mode", "to"] };
        let totals = folder.table(&format!("show r.json --point 1 --by {}", by.join(",")));
        assert_same(&sums(&totals, by, |row| cell(row, "flow")), &sums(&plan, by, |row| cell(row, "flow")), question);
        if question.contains("cost,co2") || question.contains("penalty,co2 ") {
            let wanted = sums(&plan, by, |row| cell(row, "flow") * cell(row, "co2"));
            assert_same(&sums(&totals, by, |row| cell(row, "co2")), &wanted, question);
        }
    });
}

#[test]
fn a_difference_is_that_of_the_two_saved_plans() {
    const KEY: [&str; 5] = ["arc", "from", "to", "product", "period"];
    for_each_question(3, |folder, question, _, random| {
        let result = folder.result(&format!("{question} -o r.json"));
        let (points, own) = (points(&result), random.below(points(&result).len()));
        let other = (own + points.len().div_ceil(2)) % points.len();
        let line = format!("show r.json --point {} --against {}", own + 1, other + 1);
        let [after, before] = [own, other].map(|point| folder.table(&format!("show r.json --point {}", point + 1)));
        let mut wanted = sums(&after, &KEY, |row| cell(row, "flow"));
        sums(&before, &KEY, |row| cell(row, "flow"))
            .into_iter()
            .for_each(|(key, it)| *wanted.entry(key).or_default() -= it);
        wanted.retain(|_, change| change.abs() > 1e-9);
        let flows = folder.table(&line);
        assert_same(&sums(&flows, &KEY, |row| cell(row, "change")), &wanted, question);
        assert!(flows.is_sorted_by_key(|row| -cell(row, "change").abs()), "{question}");

        let difference = folder.result(&line);
        let changes = difference.get("exact_values").unwrap_or(&difference["values"]).as_array().unwrap().iter();
        let wanted = values(&points[own]).into_iter().zip(values(&points[other])).map(|(new, old)| &new - &old);
        assert!(changes.map(|row| number(&row["change"])).eq(wanted), "{question}");
        let sites =
            |point: usize| points[point]["design"]["sites"].as_array().into_iter().flatten().map(Value::to_string);
        for (change, [has, lacks]) in [("opened", [own, other]), ("closed", [other, own])] {
            let rows = difference["design"].as_array().into_iter().flatten();
            let found =
                rows.filter(|row| row["change"] == change && row["kind"] == "site").map(|row| row["name"].to_string());
            let wanted = sites(has).filter(|site| sites(lacks).all(|it| it != *site));
            let is_named = points[own].get("design").is_some();
            assert!(!is_named || found.collect::<BTreeSet<_>>() == wanted.collect(), "{question}: {difference}");
        }
    });
}

#[test]
fn names_stay_text_and_slips_are_named() {
    let folder = Folder::new();
    folder.run(&format!("{FRONT} -o r.json"), 0);
    let totals = folder.run("show r.json --point 2 --by from --format csv", 0);
    assert_eq!(totals, "from,flow,cost,co2\nLyon,10,10,42\n</script><b>,6,6,6\n'=1+1,6,3,6\n");
    let by_mode = folder.run("show r.json --point 2 --against 1 --by mode --format csv", 0);
    assert!(
        by_mode.starts_with("of,mode,before,after,change\nflow,rail,0,12,12\ncost,rail,0,12,12\ncost,road,10,7,-3\n"),
        "{by_mode}"
    );
    assert!(folder.run("show r.json --point 2 --against 1 --format csv", 0).contains("\n4,'=1+1,Nice,road,0,6,6\n"));
    folder.refuses("show r.json --point 1 --by mod", &["--by takes term, mode, from, to", "did you mean \"mode\"?"]);
    folder.refuses("show r.json --by mode", &["has 4 points", "--point N"]);
    folder.refuses("show r.json --point 1 --against 9", &["there is no point 9"]);
    folder.refuses("show r.json --point 1 --against baseline", &["has no baseline", "--baseline FILE"]);
    folder.refuses("show r.json --point 1 --against 2 --rows stock", &["no table for --rows stock"]);
}
