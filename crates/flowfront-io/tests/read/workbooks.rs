use rust_xlsxwriter::{Format, Formula, Workbook};

use super::*;

const COST: &str = "Cost a ton\n\n,Lyon,Nice,Supply\nMill,4,-,30\nPort,6,2.5,20\nDemand,35,15,50\n";
const CO2: &str = "to,nice,Lyon\nPort,7,8\nMill,,9\n";
const AMOUNTS: &str = "Mill=30 | Port=20 | Lyon=-35 | Nice=-15";

/// A workbook of sheets that are given as CSV. A sheet whose name starts with `_` is hidden.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, text) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap().set_hidden(name.starts_with('_'));
        for (row, line) in (0..).zip(text.lines()) {
            for (column, cell) in (0..).zip(line.split(',')) {
                match cell.parse::<f64>() {
                    _ if cell == "today" => {
                        sheet.write_with_format(row, column, 46_024, &Format::new().set_num_format("d/m/yy"))
                    }
                    _ if cell.starts_with('=') => sheet.write(row, column, Formula::new("=A1").set_result(&cell[1..])),
                    Ok(number) if cell != "007" => sheet.write(row, column, number),
                    _ => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    workbook.save_to_buffer().unwrap()
}

fn with_sheets(bytes: &[u8], names: &[&str]) -> String {
    shown(load(&[("net.xlsx", bytes)], |options| options.sheet = names.iter().map(|&name| name.into()).collect()))
}

#[test]
fn the_tables_are_found_among_the_sheets() {
    let arcs = format!("Lanes\n\n{}", CLEAN.replace(",2\n", ",=2,,a note\n"));
    let sheets = [
        ("Notes", "Written by us"),
        ("Plants", "plant,supply\nköln,5"),
        ("Lanes", &arcs),
        ("Markets", "name,demand\nZürich,5"),
        ("Trucks", "name,capacity\nsmall,7"),
        ("_old", CLEAN),
    ];
    assert_eq!(with_sheets(&workbook(&sheets), &[]), format!("{CLEAN_SHOWN} | Köln=5 | Zürich=-5"));
    assert_eq!(with_sheets(&workbook(&sheets), &["_OLD", "Plants"]), format!("{CLEAN_SHOWN} | Köln=5"));
}

#[test]
fn rival_sheets_ask_which() {
    let bytes = workbook(&[("May", CLEAN), ("June", "from,to,km\n1,2,1.234"), ("Nodes", "node,supply\n1,3")]);
    assert_says(&with_sheets(&bytes, &[]), &["\"May\", \"June\"", "--sheet"]);
    assert_says(&with_sheets(&bytes, &["July"]), &["\"July\"", "\"May\""]);
    assert_eq!(with_sheets(&bytes, &["June"]), "km | 1>2 0.. 1.234 | 1=3");
}

#[test]
fn faults_name_their_cell() {
    let with = |new| shown(load_one(workbook(&[("Lanes", &CLEAN.replace("-4", new))])));
    assert_says(&with("tbd"), &["sheet Lanes, cell D3, column cost", "tbd"]);
    assert_says(&with("=#DIV/0!"), &["cell D3", "#DIV/0!"]);
    assert_says(&with("today"), &["cell D3", "2026-01-02"]);
}

#[test]
fn each_matrix_is_a_criterion() {
    let bytes = workbook(&[("cost", COST), ("co2", CO2), ("Capacity", ",Lyon,Nice\nMill,25,\nPort,,12")]);
    let arcs = "Mill>Lyon 0..25 4 9 | Port>Lyon 0.. 6 8 | Port>Nice 0..12 2.5 7";
    assert_eq!(with_sheets(&bytes, &[]), format!("cost,co2 | {arcs} | {AMOUNTS}"));
    let arcs = "Mill>Lyon 0.. 9 4 | Port>Lyon 0.. 8 6 | Port>Nice 0.. 7 2.5";
    assert_eq!(with_sheets(&bytes, &["co2", "cost"]), format!("co2,cost | {arcs} | {AMOUNTS}"));
    let files = [("co2.csv", CO2.as_bytes()), ("cost.csv", COST.as_bytes())];
    assert_eq!(shown(load(&files, |_| {})), format!("co2,cost | {arcs} | {AMOUNTS}"));
}

#[test]
fn a_matrix_may_be_kept_in_several_ways() {
    let wanted = format!("cost | Mill>Lyon 0.. 4 | Port>Lyon 0.. 6 | Port>Nice 0.. 2.5 | {AMOUNTS}");
    assert_eq!(shown(load_one(COST.replace(',', ";").replace('.', ","))), wanted);
    assert_eq!(shown(load_one(",,Lyon,Nice,Capacity\nPlant,Mill,4,,30\n,Port,6,2.5,20\n,Required,35,15\n")), wanted);
    assert_eq!(
        shown(load_one("to/from,Mill,Demand\nLyon,4,9\nSupply,9\n")),
        "cost | Mill>Lyon 0.. 4 | Lyon=-9 | Mill=9"
    );
    assert_eq!(
        shown(load_one(",A,B,Supply\nA,1,2,5\nDemand,2,3\n")),
        "cost | A>A (demand) 0.. 1 | A>B 0.. 2 | A=5 | A (demand)=-2 | B=-3"
    );
    assert_eq!(shown(load_one(",A,B\nA,0,2\nB,3,0\n")), "cost | A>B 0.. 2 | B>A 0.. 3");
}

#[test]
fn matrices_must_agree() {
    let with = |co2: &str| shown(load_one(workbook(&[("cost", COST), ("co2", co2)])));
    assert_says(&with(&CO2.replace("Port", "Dock")), &["sheet co2", "\"Port\""]);
    assert_says(&with(&CO2.replace('8', "")), &["sheet co2, cell C2", "another matrix"]);
    assert_says(&with(&COST.replace("30", "31")), &["sheet co2, cell D4", "31 differs from 30"]);
    assert_says(&shown(load_one(COST.replace("15", ""))), &["line 6, column Nice", "amount"]);
}
