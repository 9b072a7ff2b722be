//! Tables of recipes, as files and as sheets.

use flowfront::Item;

use super::products::{by_product_and_week, cells, scope_name};
use super::workbooks::workbook;
use super::*;

const ARCS: &str = "from,to,cost\nMill,Bakery,4\nBakery,Shop,1\n";
const NODES: &str =
    "node,product,week,supply,demand\nMill,rye flour,,80,\nMill,water,,inf,\nShop,bread,1,,3\nShop,bread,2,,5\n";
const ODD_CELLS: &[&str] = &[
    "",
    "0",
    "-1",
    "2",
    "1.5",
    "inf",
    "NA",
    "1e40",
    "1e-40",
    "+",
    "é+2 ×",
    "2 ×",
    "#REF!",
    "Total",
    "water",
    "Mill",
    "1/2/2026",
    "9223372036854775807",
    "-9223372036854775808",
    "99999999999999999999999999999999999999",
];

fn with_recipes(table: &str) -> Result<Loaded, String> {
    let files = [("arcs.csv", ARCS), ("nodes.csv", NODES), ("recipes.csv", table)];
    load(&files.map(|(name, text)| (name, text.as_bytes())), by_product_and_week)
}

fn recipes(loaded: &Result<Loaded, String>) -> Vec<String> {
    let network = &loaded.as_ref().unwrap().network;
    let items = (0..network.recipes().len()).map(Item::Recipe);
    items.map(|item| network.item_name(item) + &scope_name(network, network.scope(item))).collect()
}

#[test]
fn amounts_take_the_tables_decimal_mark() {
    for table in [
        "node,inputs,outputs\nbakery,1.250 Rye Flour + water,2 bread\n",
        "Plant;Input;Output;cost\nBakery;1,250 rye flour+1 water;2 x bread;0,5\n",
    ] {
        assert_eq!(recipes(&with_recipes(table)), ["1.25 rye flour + 1 water → 2 bread at Bakery"]);
    }
    let by_amounts = with_recipes("node;inputs;outputs;cost\n;;;EUR\nBakery;0,5 water;bread;1.200\nTotal;;;1.200\n");
    assert_eq!(cells(&by_amounts, |item| matches!(item, Item::Recipe(_))), ["0 cost=1200"]);
    let doubtful = with_recipes("node;inputs;outputs\nBakery;1,250 rye flour;bread\n");
    assert_says(&said(doubtful), &["line 2, column inputs", "two ways", "--decimal"]);
}

#[test]
fn a_row_with_a_period_refines_its_recipe_or_is_one_of_that_period() {
    let loaded = with_recipes(
        "node,name,week,inputs,outputs,capacity,cost\nBakery,,2,water + 2 rye flour,bread,inf,\n\
         Bakery,oven,,2 rye flour + water,bread,10,3\nBakery,,1,,bread,,9\n",
    );
    assert_eq!(recipes(&loaded), ["oven at Bakery", "nothing → 1 bread at Bakery 1"]);
    assert_eq!(
        cells(&loaded, |item| matches!(item, Item::Recipe(_))),
        ["0 capacity 2=inf", "0 capacity=10", "0 cost=3", "1 cost=9"]
    );
    assert_eq!(loaded.unwrap().files.len(), 3);
}

#[test]
fn a_bad_recipe_has_its_place_and_its_mend() {
    for (row, words) in [
        (
            "Bakery,2 rye fluor,bread,",
            &["line 2, column inputs", "nothing supplies or makes", "did you mean \"rye flour\""][..],
        ),
        ("Bakery,water +,bread,", &["line 2, column inputs", "write it like 2 flour + 1 water"]),
        ("Bakery,water,1/2 bread,", &["line 2, column outputs", "\"1/2\" is not a number"]),
        ("Bakery,-2 water,bread,", &["line 2", "not positive", "other side"]),
        ("Bakery,water + water,bread,", &["line 2", "twice", "add its amounts"]),
        ("Bakery,,,1", &["line 2", "no inputs and no outputs"]),
        ("Bakry,water,bread,", &["line 2, column node", "did you mean \"Bakery\""]),
        ("Bakery,water,bread,-3", &["line 2, column capacity", "negative"]),
        (
            "Bakery,water,bread + steam,",
            &["line 2, column outputs", "nothing takes \"steam\"", "a recipe with no outputs"],
        ),
    ] {
        assert_says(&said(with_recipes(&format!("node,inputs,outputs,capacity\n{row}\n"))), words);
    }
    assert_says(
        &said(with_recipes("node,in,out\nBakery,water,bread\n")),
        &["no columns inputs and outputs", "inputs=HEADER"],
    );
    assert_says(&said(load_texts(&[("arcs", ARCS), ("recipes", "")])), &["--recipes needs --products"]);
    let costly = with_recipes("node,inputs,outputs,cost\nBakery,water,bread,3 a run\n");
    assert_says(&solved(costly, |it| it.criteria = vec!["make:cost".into()]), &["line 2, column cost", "not a number"]);
}

#[test]
fn a_workbook_holds_it_all() {
    let table = "node,inputs,outputs,capacity\nBakery,water,bread,5\nBakery,rye flour,bread,6\n";
    let trips = "from,to,product,amount\nMill,Shop,water,2\n";
    let sheets =
        [("Baking", table), ("Trips", trips), ("Lanes", ARCS), ("Sites", "node,storage\nShop,9\n"), ("Amounts", NODES)];
    let book = workbook(&sheets);
    let (alone, named) = (
        [("book.xlsx", &book[..])],
        [("arcs", ARCS.as_bytes()), ("nodes", &book), ("recipes", &book), ("trips", &book)],
    );
    for loaded in [load(&alone, by_product_and_week), load(&named, by_product_and_week)] {
        assert_eq!(recipes(&loaded), ["1 water → 1 bread at Bakery", "1 rye flour → 1 bread at Bakery"]);
        assert_eq!(
            cells(&loaded, |item| item == Item::Node(2)),
            ["Shop demand bread 1=3", "Shop demand bread 2=5", "Shop storage=9"]
        );
        let Loaded { network, warnings, .. } = loaded.unwrap();
        assert_eq!(
            (network.arc_count(), network.trips().len(), network.node_capacity(1), warnings),
            (2, 1, None, vec![])
        );
    }
}

proptest::proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_changed_cell_gives_a_network_or_an_error_with_its_file(
        edits in proptest::collection::vec((0..4_usize, 0..27_usize, proptest::sample::select(ODD_CELLS)), 1..4),
    ) {
        let mut tables = [
            "from,to,twoway,product,week,lower,capacity,transit,cost\nMill,Bakery,1,,,,9,1,4\nBakery,Mill,,water,2,,3,,1\nBakery,Shop,0,bread,,1,,,1",
            NODES.trim_end(),
            "node,week,inputs,outputs,capacity,cost\nBakery,,2 water + rye flour,bread,5,1\nBakery,2,2 water + rye flour,bread,6,",
            "from,to,product,week,amount\nMill,Bakery,water,1,2",
        ]
        .map(|table| table.lines().map(|line| line.split(',').collect::<Vec<_>>()).collect::<Vec<_>>());
        for (table, position, text) in edits {
            let cells = tables[table][1..].iter_mut().flatten();
            cells.take(position + 1).last().into_iter().for_each(|cell| *cell = text);
        }
        let texts = tables.map(|rows| rows.iter().map(|row| row.join(",") + "\n").collect::<String>());
        let files: Vec<_> = ["arcs", "nodes", "recipes", "trips"].into_iter().zip(texts.iter().map(String::as_bytes)).collect();
        match try_load(&files, by_product_and_week) {
            Ok(loaded) => assert!(loaded.network.has_activities()),
            Err(error) => assert!(error.place().is_some_and(|place| place.file.is_some()), "{error}"),
        }
    }
}
