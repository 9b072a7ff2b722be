//! `--scenarios`.

use super::networks::{Random, Tables, for_each_question};
use super::*;
use crate::folder::FRONT;

const HEADER: &str = "scenario,node,from,to,mode,sku,week,column,value\n";

/// Changes the filled cells of `column` in the rows that have the `wanted` cells, as `value` says.
fn edit(rows: &mut [Row], wanted: &[(&str, &str)], column: &str, value: &str) {
    let parse = |text: &str| text.parse::<Number>().unwrap();
    let rows = rows.iter_mut().filter(|row| wanted.iter().all(|&(title, text)| row[title] == text));
    for cell in rows.map(|row| row.get_mut(column).unwrap()).filter(|cell| !cell.is_empty()) {
        let new = match (value.strip_suffix('%'), value.split_once('=')) {
            (Some(percent), _) => &parse(cell) * &(&(&parse(percent) + &100.into()) * &parse("0.01")),
            (_, Some((sign, step))) => &parse(cell) + &parse(&format!("{sign}{step}")),
            _ => parse(value),
        };
        *cell = new.to_string();
    }
}

/// Makes a change to `tables`, and gives it as a row from `node` on.
fn change(tables: &mut Tables, is_whole: bool, random: &mut Random) -> String {
    let (share, amount) = if is_whole { ("+100%", "8") } else { (random.pick(&["+50%", "-25%", "+12.5%"]), "7.5") };
    let arc = tables.arcs[1 + random.below(tables.arcs.len() - 1)].clone();
    let [from, to, mode] = ["from", "to", "mode"].map(|title| arc[title].as_str());
    let (column, number) =
        (random.pick(&["cost", "co2", "capacity", "build"]), random.pick(&["3", amount, "+=2", share]));
    match random.below(if tables.is_chain { 9 } else { 7 }) {
        0 => {
            edit(&mut tables.nodes, &[], "demand", share);
            format!(",,,,,,Demand,{share}")
        }
        1 => {
            edit(&mut tables.arcs, &[("mode", mode)], column, number);
            format!(",,,{mode},,,{column},{number}")
        }
        2 => {
            edit(&mut tables.arcs, &[("from", from), ("to", to), ("mode", mode)], column, number);
            format!(",{from},{to},{mode},,,{column},{number}")
        }
        3 => {
            let (node, column) =
                random.pick(&[("D1", "rent"), ("D2", "capacity"), ("P2", "supply"), ("C2", "penalty"), ("D2", "co2")]);
            edit(&mut tables.nodes, &[("node", node)], column, number);
            format!("{node},,,,,,{column},{number}")
        }
        4 => {
            tables.arcs.retain(|row| *row != arc);
            format!(",{from},{to},{mode},,,,closed")
        }
        5 => {
            tables.arcs.retain(|row| row["from"] != "D2" && row["to"] != "D2");
            edit(&mut tables.nodes, &[("node", "D2")], "capacity", "0");
            "D2,,,,,,,Closed".into()
        }
        6 => {
            edit(&mut tables.nodes, &[], "co2", share);
            format!(",,,,,,node:co2,{share}")
        }
        7 => {
            edit(&mut tables.nodes, &[("node", "007"), ("sku", "flour"), ("week", "2")], "demand", number);
            format!("007,,,,flour,2,demand,{number}")
        }
        _ => {
            edit(&mut tables.nodes, &[("sku", "flour")], "demand", share);
            format!(",,,,flour,,demand,{share}")
        }
    }
}

#[test]
fn a_scenario_equals_the_edited_files() {
    for_each_question(5, |folder, question, tables, random| {
        let (mut text, mut edited) = (HEADER.to_owned(), vec![tables.clone(); 4]);
        let is_whole = question.contains("--integer");
        for (name, tables) in edited.iter_mut().enumerate().skip(1) {
            text += &format!("0{name},{}\n,{}\n", change(tables, is_whole, random), change(tables, is_whole, random));
        }
        folder.write("what-if.csv", &text);
        let results = folder.results(&format!("{question} --scenarios what-if.csv -o s.json"));
        assert_eq!(results.iter().map(|it| &it["scenario"]).collect::<Vec<_>>(), ["base", "01", "02", "03"]);
        assert_eq!(folder.read("s.json").lines().count(), 4);
        folder.run("verify s.json", 0);
        folder.run("report s.json -o copy.json", 0);
        assert_eq!(folder.read("copy.json"), folder.read("s.json"));
        for (result, tables) in results.iter().zip(edited) {
            tables.write(folder);
            let alone = folder.result(question);
            let found =
                |result: &Value| (result["status"].clone(), points(result).iter().map(values).collect::<Vec<_>>());
            assert_eq!(found(result), found(&alone), "{question}, {}:\n{text}", result["scenario"]);
        }
    });
}

/// Three depots of which the cheapest that are left serve one shop.
fn depots() -> Folder {
    let folder = Folder::new();
    folder.write("a.csv", "from,to,cost,kept\nP,A,1,1\nP,B,1\nP,C,1\nP,Z,9\nA,S,1\nB,S,2\nC,S,3\nZ,S,9\n");
    folder
        .write("n.csv", "node,supply,demand,capacity,rent\nP,30,,,\nA,,,10,5\nB,,,10,5\nC,,,10,5\nZ,,,1,99\nS,,15,,\n");
    folder.write(
        "s.csv",
        "Scenario;Node;Column;Value;Note\n=B lost;B;;closed;a fire\n2030;S;demand;+40 %;\nboom;;demand;+1000%;\n",
    );
    folder
}

#[test]
fn one_table_compares_them_and_an_infeasible_one_is_a_result() {
    let (folder, question) = (depots(), "solve a.csv --nodes n.csv --yield kept --criteria total=cost+open:rent");
    let text = folder.run(&format!("{question} --scenarios s.csv -o s.json -o t.csv"), 0);
    let table = "scenario,status,total\nbase,complete,45\n'=B lost,complete,50\n2030,complete,69\nboom,infeasible,\n";
    assert_eq!(folder.read("t.csv"), table);
    for part in [
        "opens C; closes B",
        "Open in every scenario that has a plan: A.",
        "Closed in every scenario that has a plan: Z.",
        "boom: demand +1000% at S. Infeasible",
    ] {
        assert!(text.contains(part), "{text}");
    }
    assert_eq!(folder.run("show s.json", 0), text);
    let changes = folder.table("show s.json --scenario 2030 --against BASE --rows nodes");
    assert_eq!(changes.iter().map(|row| [&row["node"], &row["change"]]).collect::<Vec<_>>(), [["B", "5"], ["C", "1"]]);
    assert!(folder.run("verify s.json --scenario boom", 0).starts_with("scenario boom\nproved"));
    folder.refuses("show s.json --point 1", &["holds 4 scenarios", "--scenario NAME"]);
    folder.refuses("show s.json --scenario bom", &["did you mean \"boom\"?"]);
    folder.refuses("show s.json --scenario base --against boom", &["infeasible and has no points"]);

    folder.write("s.json", &folder.read("s.json").replace("\"value\":1.4", "\"value\":1.2"));
    assert_eq!(folder.command("verify s.json").output().unwrap().status.code(), Some(1));
}

#[test]
fn a_row_that_matches_nothing_is_refused_with_the_nearest() {
    let folder = Folder::new();
    for (row, parts) in [
        ("a,Lion,,,,,closed", ["s.csv, line 2, column node", "did you mean \"Lyon\"?"]),
        (
            "a,,Lyon,Nice,,costs,1",
            ["column column: there is no column \"costs\" of the arcs", "did you mean \"cost\"?"],
        ),
        ("a,,,,rial,cost,1", ["no arc has the mode \"rial\"", "did you mean \"rail\"?"]),
        ("a,,Nice,,,cost,1", ["there is no arc from Nice", "there is one to Nice"]),
        ("a,,=1+1,Nice,,capacity,+5%", ["has no capacity to change", "give a number"]),
        ("a,,,,,demand,+5%", ["nothing that the row names has a value of demand", "line 2"]),
        ("a,,,,,,closed", ["does not say what is closed", "line 2"]),
        ("a,Lyon,,,,cost,closed", ["the row names a column", "leave the column empty"]),
        ("a,Lyon,Lyon,Nice,,,closed", ["both a node and an arc", "line 2"]),
        ("a,,Lyon,Nice,,,5", ["names no column", "line 2"]),
        ("a,,Lyon,Nice,,cost,dear", ["\"dear\" is no value", "+10%, or closed"]),
        ("a,,Lyon,Nice,,cost,", ["column value: the cell is empty", "line 2"]),
        ("a,,Lyon,Nice,road,capacity,-11", ["line 2", "in the scenario \"a\", -1 is negative"]),
        ("Base,,Lyon,Nice,,cost,1", ["the network as it stands", "another name"]),
        (",,Lyon,Nice,,cost,1", ["column scenario: the cell is empty", "name the scenario"]),
    ] {
        folder.write("s.csv", &format!("scenario,node,from,to,mode,column,value\n{row}\n"));
        folder.refuses(&format!("{FRONT} --scenarios s.csv"), &parts);
    }
    folder.write("s.csv", "scenario,modes,column,value\na,rail,cost,1\n");
    folder.refuses(
        &format!("{FRONT} --scenarios s.csv"),
        &["the column \"modes\" is no label", "did you mean \"mode\"?"],
    );
    folder.refuses(&format!("{FRONT} --scenarios net.csv"), &["net.csv: there are no columns scenario and value"]);
}

#[test]
fn the_example_workbook_holds_what_its_tables_do() {
    let (folder, examples) = (Folder::new(), std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples"));
    for name in ["depots.xlsx", "depots.csv", "depots-nodes.csv", "depots-today.csv", "depots-scenarios.csv"] {
        std::fs::copy(examples.join(name), folder.path(name)).unwrap();
    }
    let [book, tables] = [
        "depots.xlsx --baseline depots.xlsx --scenarios depots.xlsx",
        "depots.csv --nodes depots-nodes.csv --baseline depots-today.csv --scenarios depots-scenarios.csv",
    ]
    .map(|files| {
        let mut results = folder
            .results(&format!("solve {files} --criteria cost+node:co2+co2+node:handling+short:penalty,open:rent"));
        results.iter_mut().for_each(|result| result["problem"] = Value::Null);
        results
    });
    assert!(book.len() == 6 && book == tables);
}

#[test]
fn an_empty_cell_stays_empty_and_an_empty_column_narrows_nothing() {
    let folder = Folder::new();
    folder.write("a.csv", "from,to,cost,co2,capacity\nP,C,5,1,8\nP,C,6,1,\n");
    folder.write("n.csv", "node,week,supply,demand,pen\nP,,30,,\nC,1,,8,\nC,2,,4,30\n");
    folder.write("s.csv", "scenario,node,column,value\nbaseline,,pen,+=2\nnarrow,,capacity,-50%\nidle,,co2,2\n");
    folder.write("today.csv", "arc,from,to,week,flow\n1,P,C,1,8\n");
    let line = "solve a.csv --nodes n.csv --periods week --criteria t=cost+short:pen --scenarios s.csv";
    assert_eq!(folder.table(line).iter().map(|row| &row["t"]).collect::<Vec<_>>(), ["60", "60", "64", "60"]);
    let said = String::from_utf8(folder.command(line).output().unwrap().stderr).unwrap();
    assert!(said.contains("\"idle\" changes \"co2\", which no criterion"), "{said}");
    let text = folder.run(&format!("{line} --baseline today.csv -o r.json"), 0);
    assert!(text.contains("\nbaseline  168         0\nnarrow    160         1\n"), "{text}");
    assert!(
        folder.run("show r.json --scenario narrow --against baseline", 0).contains("The baseline breaks 1 rule, so")
    );
    folder.write("s.csv", "scenario,node,column,value\nx,P,pen,+1\n");
    folder.refuses(line, &["P has no pen to change"]);
}
