//! The options for products, periods, yields, recipes and trips, from the command line to a result and back.

use serde_json::{Value, json};

use crate::folder::Folder;

const WEEKS: &str = "weeks-arcs.csv --nodes weeks-nodes.csv --products product --periods week";
const FACTORY: &str =
    "factory-arcs.csv --nodes factory-nodes.csv --recipes factory-recipes.csv --products product --yield arrives";
const TRIPS: &str = "trips-arcs.csv --trips trips-trips.csv";

fn examples() -> Folder {
    let (folder, examples) = (Folder::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples"));
    for name in "weeks/arcs weeks/nodes factory/arcs factory/nodes factory/recipes trips/arcs trips/trips".split(' ') {
        let table = std::fs::read_to_string(format!("{examples}/{name}.csv")).unwrap();
        folder.write(&format!("{}.csv", name.replace('/', "-")), &table);
    }
    folder
}

fn json_of(folder: &Folder, line: &str) -> Value {
    serde_json::from_str(&folder.run(&format!("{line} --format json"), 0)).unwrap()
}

fn warnings(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.command(line).output().unwrap().stderr).unwrap()
}

#[test]
fn inspect_counts_what_the_options_add() {
    let folder = examples();
    let weeks = &json_of(&folder, &format!("inspect {WEEKS}"))["network"];
    let expected = json!({
        "nodes": 3, "arcs": 4, "undirected": false, "criteria": ["cost", "co2"], "supply": "330", "demand": "255",
        "products": ["flour", "bran"], "periods": ["1", "2", "3"],
    });
    assert_eq!(weeks, &expected);
    let factory = folder.run(&format!("inspect {FACTORY}"), 0);
    for said in ["recipe table, 5 rows", "make:co2", "4 products: ore, scrap, steel, slag", "6 arcs, 5 recipes"] {
        assert!(factory.contains(said), "{factory}");
    }
    assert_eq!(json_of(&folder, &format!("inspect {TRIPS}"))["network"]["trips"], 4);
}

#[test]
fn a_column_that_nothing_uses_shows_its_term() {
    let folder = examples();
    assert!(warnings(&folder, &format!("solve {WEEKS}")).contains("put stock:holding in --criteria"));
    assert!(warnings(&folder, &format!("solve {FACTORY} --criteria make:cost")).contains("put make:co2 in --criteria"));
    folder.write("weeks-nodes.csv", &folder.read("weeks-nodes.csv").replace("storage", "room"));
    assert!(warnings(&folder, &format!("solve {WEEKS} --criteria stock:holding")).contains("no node may keep stock"));
    assert!(!warnings(&folder, &format!("solve {TRIPS}")).contains("warning"));
}

#[test]
fn the_examples_have_the_plans_worked_out_by_hand() {
    let folder = examples();
    let best = |line: String| json_of(&folder, &format!("solve {line}"))["points"][0]["values"][0].clone();
    // Flour goes straight for 5 (30, 40 and 40) or by the depot for 6, and 15 wait a week there. Bran pays 5.
    assert_eq!(best(format!("{WEEKS} --criteria cost+stock:holding")), json!(1367.5));
    // All steel comes from the blast furnace, and its slag must go to the landfill.
    assert_eq!(best(format!("{FACTORY} --criteria make:cost")), 20_600);
    // By the ring they take 2315 minutes. The bridge saves 12 for each of 30, and 9 for 10; the other 10 must be
    // bound east, as the ring's exit takes just 45, and save 7.
    assert_eq!(best(format!("{TRIPS} --criteria minutes")), 1795);
}

#[test]
fn verify_finds_and_hashes_the_recipes_and_the_trips() {
    let folder = examples();
    for (line, option, file) in [(FACTORY, "recipes", "factory-recipes.csv"), (TRIPS, "trips", "trips-trips.csv")] {
        folder.run(&format!("solve {line} -o result.json"), 0);
        folder.run("verify result.json", 0);
        std::fs::rename(folder.path(file), folder.path("moved.csv")).unwrap();
        assert!(folder.run("verify result.json", 2).contains(&format!("{file} is missing")));
        folder.run(&format!("verify result.json --{option} moved.csv"), 0);
        folder.write(file, &(folder.read("moved.csv") + "\n"));
        assert!(folder.run("verify result.json", 2).contains(&format!("{file} has changed")));
    }
    assert!(folder.run("verify result.json --recipes moved.csv", 2).contains("without --recipes"));
}
