//! Totals, the baseline, prices and scenarios in workbooks.

use calamine::{Reader, Xlsx, open_workbook};

use super::deciding::{PRICED, decided};
use crate::folder::Folder;

/// The rows of a sheet of r.xlsx that start with `lead`, with `|` between their cells. None may hold a formula.
fn rows(folder: &Folder, name: &str, lead: &str) -> Vec<String> {
    let mut workbook: Xlsx<_> = open_workbook(folder.path("r.xlsx")).unwrap();
    assert!(workbook.worksheet_formula(name).unwrap().is_empty());
    let range = workbook.worksheet_range(name).unwrap();
    let rows = range.rows().map(|row| row.iter().map(ToString::to_string).collect::<Vec<_>>().join("|"));
    rows.filter(|row| row.starts_with(lead)).collect()
}

#[test]
fn a_front_has_each_points_totals_and_differences_from_the_baseline() {
    let folder = decided("front DEPOTS --baseline today.csv -o r.xlsx");
    assert_eq!(rows(&folder, "Baseline", "baseline"), ["baseline|100|40|Porto"]);
    assert_eq!(rows(&folder, "Totals", "point"), ["point|by|group|quantity|total|co2"]);
    assert_eq!(rows(&folder, "Totals", "baseline|site"), ["baseline|site|Porto|10|100|40"]);
    // Point 5 sends 8 by rail to Graz, and leaves the kiosk short.
    assert_eq!(rows(&folder, "Totals", "5|mode"), ["5|mode|road|8|0|0", "5|mode|rail|8|24|24", "5|mode||0|70|0"]);
    assert_eq!(rows(&folder, "Value differences", "5|"), ["5|total|100|94|-6|-6", "5|co2|40|24|-16|-40"]);
    assert_eq!(rows(&folder, "Design differences", "5|"), ["5|closed|site|Porto", "5|opened|site|<b>Graz"]);
    assert_eq!(rows(&folder, "Flow differences", "5|4|"), ["5|4|Mill|<b>Graz|rail|0|8|8"]);
    assert_eq!(rows(&folder, "Unmet differences", "improved:2"), ["improved:2|Kiosk|0|2|2"]);

    folder.run("show r.json --point 5 --by mode -o r.xlsx", 0);
    assert_eq!(rows(&folder, "Totals", "r"), ["road|8|0|0", "rail|8|24|24"]);
}

#[test]
fn one_plan_has_its_prices() {
    let folder = decided(&format!("{PRICED} -o r.xlsx"));
    assert!(rows(&folder, "Worth raising", "")[1].ends_with("|10|-1.5"));
    let price = |node: &str| rows(&folder, "Node prices", node)[0].rsplit('|').next().unwrap().parse::<f64>().unwrap();
    assert_eq!([price("=1+1") - price("Lyon"), price("Nice") - price("Lyon")], [2.0, 2.5]);
}

#[test]
fn scenarios_share_one_workbook() {
    let folder = decided("solve DEPOTS --scenarios what-if.csv -o r.xlsx");
    assert_eq!(rows(&folder, "Scenarios", "dear"), ["dear|complete|25|25|100|0|the same"]);
    assert_eq!(rows(&folder, "Sites", "Lyon"), ["Lyon|open|closed|open|"]);
    assert_eq!(rows(&folder, "Totals", "dear|site"), ["dear|site|Lyon|10|25|100"]);
    assert_eq!(rows(&folder, "Term differences", "dear"), ["dear|total|open:rent|10|15|5"]);
    assert!(rows(&folder, "Plans", "</script>=shut")[0].starts_with("</script>=shut|3|Mill|<b>Graz|road|10|"));

    let folder = decided("front DEPOTS --scenarios what-if.csv -o r.xlsx");
    assert!(rows(&folder, "Points", "dear")[0].starts_with("dear|complete|25|100"));
}
