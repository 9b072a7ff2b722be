//! Products, periods and yields: general and special rows.

use flowfront::{Entry, Field, Item, Scope};

use super::*;

const ARCS: &str = "from,to,cost\nMill,Shop,4\n";
const NODES: &str =
    "node,product,week,supply,demand\nMill,flour,,80,\nMill,bran,,9,\nShop,flour,1,,30\nShop,flour,2,,95\n";

pub fn by_product_and_week(options: &mut ReadOptions) {
    (options.products, options.periods) = (Some("product".into()), Some("week".into()));
}

fn with_arcs(arcs: &str) -> Result<Loaded, String> {
    load(&[("arcs.csv", arcs.as_bytes()), ("nodes.csv", NODES.as_bytes())], by_product_and_week)
}

fn with_nodes(tables: &[&str], set: fn(&mut ReadOptions)) -> Result<Loaded, String> {
    let nodes = ["nodes.csv", "nodes2.csv"].into_iter().zip(tables.iter().map(|table| table.as_bytes()));
    load(&[("arcs.csv", ARCS.as_bytes())].into_iter().chain(nodes).collect::<Vec<_>>(), set)
}

fn by_week(options: &mut ReadOptions) {
    options.periods = Some("week".into());
}

pub fn scope_name(network: &Network, scope: Scope) -> String {
    let product = scope.product.map(|product| &network.products()[product as usize]);
    let period = scope.period.map(|period| &network.periods()[period as usize]);
    product.into_iter().chain(period).map(|name| format!(" {name}")).collect()
}

/// The special cells of some items, such as `Mill supply flour=80`. Arcs and recipes go by their numbers.
pub fn cells(loaded: &Result<Loaded, String>, is_wanted: fn(Item) -> bool) -> Vec<String> {
    let network = &loaded.as_ref().unwrap().network;
    let shown = |(item, field, scope, entry): (Item, &Field, Scope, Entry)| {
        let name = if let Item::Arc(at) | Item::Recipe(at) = item { at.to_string() } else { network.item_name(item) };
        let entry = entry.number().map_or("inf".into(), |number| number.to_string());
        format!("{name} {}{}={entry}", field.name(), scope_name(network, scope))
    };
    let mut cells: Vec<_> = network.special_cells().filter(|cell| is_wanted(cell.0)).map(shown).collect();
    cells.sort();
    cells
}

fn arc_cells(loaded: &Result<Loaded, String>) -> Vec<String> {
    cells(loaded, |item| matches!(item, Item::Arc(_)))
}

fn lanes(loaded: &Result<Loaded, String>) -> Vec<String> {
    let network = &loaded.as_ref().unwrap().network;
    let arcs = (0..network.arc_count()).map(Item::Arc);
    arcs.map(|arc| network.item_name(arc) + &scope_name(network, network.scope(arc))).collect()
}

#[test]
fn a_special_row_refines_the_general_row_with_its_ends_and_labels() {
    let loaded = with_arcs(
        "from,to,mode,product,week,capacity,cost,transit,note\nMill,Shop,Rail,flour,,,3,,offer\nMill,Shop,road,,,100,4,,\n\
         Mill,Shop,rail,,,60,5,1,\nMill,Shop,road,,2.0,inf,,,\nMill,Shop,rail,bran,1,7,,0,\n",
    );
    assert_eq!(
        arc_cells(&loaded),
        ["0 capacity 2=inf", "1 capacity bran 1=7", "1 cost flour=3", "1 transit bran 1=0", "1 transit=1"]
    );
    assert_eq!(said(loaded.clone()), "");
    assert_eq!(shown(loaded), "cost | Mill>Shop 0..100 4 | Mill>Shop 0..60 5");
}

#[test]
fn a_special_row_alone_is_a_lane_which_a_more_special_one_refines() {
    let loaded = with_arcs(
        "from,to,product,week,capacity,cost\nMill,Shop,flour,2,150,\nMill,Shop,flour,,100,4\nShop,Mill,,1,5,1\nShop,Mill,bran,1,2,\n",
    );
    assert_eq!(lanes(&loaded), ["Mill → Shop flour", "Shop → Mill 1"]);
    // The 150 must replace the lane's 100, and not stand beside it.
    assert_eq!(arc_cells(&loaded), ["0 capacity 2=150", "1 capacity bran 1=2"]);
}

#[test]
fn an_empty_label_fits_any_and_a_strange_one_is_warned_of() {
    let head = "from,to,mode,product,cost\nMill,Shop,road,,4\n";
    assert_eq!(arc_cells(&with_arcs(&format!("{head}Mill,Shop,,flour,3\n"))), ["0 cost flour=3"]);
    let loaded = with_arcs(&format!("{head}Mill,Shop,raod,flour,3\n"));
    assert_eq!(lanes(&loaded), ["Mill → Shop", "Mill → Shop flour"]);
    assert_says(&said(loaded), &["line 3", "no general row has \"raod\"", "that of line 2"]);
}

#[test]
fn special_rows_follow_the_ways_of_their_general_row() {
    let undirected = with_arcs("from,to,twoway,product,cost\nMill,Shop,1,,4\nShop,Mill,,flour,3\n");
    assert!(undirected.as_ref().unwrap().network.is_undirected());
    assert_eq!(arc_cells(&undirected), ["0 cost flour=3"]);
    let mixed = with_arcs(
        "from,to,twoway,product,cost\nMill,Shop,1,,4\nMill,Shop,,bran,2\nShop,Mill,,flour,3\nShop,Inn,0,,1\n",
    );
    assert_eq!(arc_cells(&mixed), ["0 cost bran=2", "2 cost bran=2", "2 cost flour=3"]);
    let paired = with_arcs("from,to,week,cost,reverse_cost\nMill,Shop,,4,5\nMill,Shop,1,2,-1\nShop,Mill,2,7,8\n");
    assert_eq!(arc_cells(&paired), ["0 cost 1=2", "0 cost 2=8", "1 capacity 1=0", "1 cost 2=7"]);
}

#[test]
fn a_faulty_special_row_has_its_place_and_its_mend() {
    for (rows, words) in [
        (
            "Mill,Shop,rail,,,5\nMill,Shop,,flour,,3",
            &["line 4", "line 2 or that of line 3", "fill in its \"mode\""][..],
        ),
        ("Mill,Shop,road,,,5\nMill,Shop,road,flour,,3", &["line 4", "tells the two apart"]),
        (
            "Mill,Shop,road,flour,,3\nMill,Shop,road,flour,,2",
            &["line 4, column cost", "for flour is given twice", "keep one"],
        ),
        ("Mill,Shop,road,fluor,,3", &["line 3, column product", "nothing supplies or makes", "did you mean \"flour\""]),
        ("Mill,Shop,road,flour,,inf", &["line 3, column cost", "the capacity 0"]),
        ("Mill,Shop,road,flour,,3 km", &["line 3, column cost", "is not a number"]),
        ("Mill,Shop,air,bran,5,", &["line 3, column cost", "empty", "add a general row"]),
        ("Mill,Shop,road,bran,-2,", &["line 3, column capacity", "negative"]),
    ] {
        assert_says(
            &shown(with_arcs(&format!("from,to,mode,product,capacity,cost\nMill,Shop,road,,,4\n{rows}\n"))),
            words,
        );
    }
    let closed = with_arcs("from,to,week,capacity,cost\nMill,Shop,,,inf\nMill,Shop,2,7,\nShop,Mill,,,1\n");
    assert_says(&solved(closed, |_| {}), &["line 2", "column cost", "other rows refine this one"]);
    let charged = with_arcs("from,to,week,cost,build\nMill,Shop,,4,9\nMill,Shop,2,,7\n");
    assert_says(
        &solved(charged, |it| it.criteria = vec!["fixed:build".into()]),
        &["line 3, column build", "paid once"],
    );
    assert_says(&said(with_arcs("from,to,cost,transit\nMill,Shop,4,1.5\n")), &["line 2, column transit", "no whole"]);
    assert_says(&said(with_arcs("from,to,cost,lead time\nMill,Shop,4,1\n")), &["transit=lead time"]);
}

#[test]
fn supplies_and_demands_are_apart_unless_one_signed_column_holds_both() {
    let of_nodes = |tables| cells(&with_nodes(tables, by_week), |_| true);
    let apart = ["node,week,supply\nMill,,80\nMill,2,inf\n", "node,week,demand\nMill,1,5\nShop,2,7\n"];
    assert_eq!(of_nodes(&apart), ["Mill demand 1=5", "Mill supply 2=inf", "Shop demand 2=7"]);
    assert_eq!(shown(with_nodes(&apart, by_week)), "cost | Mill>Shop 0.. 4 | Mill=80");
    assert_eq!(
        of_nodes(&["node,week,supply\nMill,,80\nShop,,-3\nMill,1,-5\n"]),
        ["Mill demand 1=5", "Mill supply 1=0"]
    );
    assert_eq!(
        of_nodes(&["node,week,supply,demand\nMill,,8,3\nShop,1,,1\n"]),
        ["Mill demand=3", "Mill supply=8", "Shop demand 1=1"]
    );
    let on_arcs = load(&[("arcs", b"from,to,week,cost,supply,demand\nA,B,1,4,9,2\nA,B,2,5,9,3\n")], by_week);
    assert_eq!(cells(&on_arcs, |_| true), ["A supply 1=9", "A supply 2=9", "B demand 1=2", "B demand 2=3"]);
}

#[test]
fn node_rows_give_capacities_storage_and_costs_by_scope() {
    let sites = "node,product,week,capacity,storage,holding\nShop,,,120,50,1\nShop,Bran,,-1,inf,2\nShop,,02,90,,\n";
    let loaded = with_nodes(&[NODES, sites], by_product_and_week);
    let expected = [
        "capacity 2=90",
        "capacity bran=inf",
        "demand flour 1=30",
        "demand flour 2=95",
        "holding bran=2",
        "storage bran=inf",
        "storage=50",
    ];
    assert_eq!(cells(&loaded, |item| item == Item::Node(1)), expected.map(|cell| format!("Shop {cell}")));
    let network = loaded.unwrap().network;
    assert_eq!(network.node_column_names().collect::<Vec<_>>(), ["holding"]);
    assert_eq!(network.node_capacity(1), Some(120.into()));
}

#[test]
fn a_faulty_node_row_has_its_place_and_its_mend() {
    for (row, words) in [
        ("Shop,,1,,5", &["line 6, column demand", "must name its product", "column \"product\""][..]),
        ("Shop,flour,2,,7", &["line 6", "already has a demand for flour in period 2"]),
        ("Shop,flower,1,,7", &["line 6", "\"flower\" has a demand, but nothing supplies", "did you mean \"flour\""]),
        ("Shop,bran,1,,inf", &["line 6, column demand", "is not a number"]),
    ] {
        assert_says(&said(with_nodes(&[&format!("{NODES}{row}\n")], by_product_and_week)), words);
    }
}

#[test]
fn a_row_of_totals_names_no_period() {
    let loaded = with_nodes(&[&format!("{NODES}Total,,3,89,125\n")], by_product_and_week);
    assert_eq!(loaded.unwrap().network.periods(), ["1", "2"]);
}

#[test]
fn a_short_table_with_products_is_no_matrix() {
    let tables = [
        "Plant,product,week,Supply\nMill,1,1,8\nMill,2,1,9\n",
        "Customer,product,week,Demand\nShop,1,1,3\nShop,2,1,4\n",
    ];
    let expected = ["Mill supply 1 1=8", "Mill supply 2 1=9", "Shop demand 1 1=3", "Shop demand 2 1=4"];
    assert_eq!(cells(&with_nodes(&tables, by_product_and_week), |_| true), expected);
}

fn periods(names: &str) -> Result<Loaded, String> {
    let rows: String = names.split('|').map(|name| format!("Shop;{name};{}\n", name.len())).collect();
    with_nodes(&[&format!("node;week;demand\n{rows}")], by_week)
}

#[test]
fn numbers_and_dates_go_in_their_natural_order_and_other_names_as_they_come() {
    for (names, order) in [
        ("10|9|11", "9|10|11"),
        ("2026-02-01|2025-12-31", "2025-12-31|2026-02-01"),
        ("1.2.2026|15.1.2026", "15.1.2026|1.2.2026"),
        ("2/1/2026|1/25/2026", "1/25/2026|2/1/2026"),
        ("Jan 2026|December 2025", "December 2025|Jan 2026"),
        ("Nov|Dec|Jan", "Nov|Dec|Jan"),
        ("summer|fall", "summer|fall"),
    ] {
        let loaded = periods(names);
        let demands: Vec<_> = order.split('|').map(|name| format!("Shop demand {name}={}", name.len())).collect();
        assert!(cells(&loaded, |_| true).iter().all(|cell| demands.contains(cell)), "{names}");
        assert_eq!((loaded.clone().unwrap().network.periods().join("|"), said(loaded)), (order.into(), "".into()));
    }
    let files = [
        ("arcs", &b"from,to,week,cost\nA,B,,1\nA,B,late,2\n"[..]),
        ("nodes", b"node,week,demand\nB,early,1\nB,late,1\n"),
    ];
    assert_eq!(load(&files, by_week).unwrap().network.periods(), ["early", "late"]);
}

#[test]
fn a_doubtful_order_of_periods_is_never_silent() {
    for (names, words) in [
        ("1|2|4", &["line 4", "no row names period 3"][..]),
        ("01/02/2026|02/01/2026", &["its day or its month", "2026-03-01"]),
        ("2026-1-5|2026-01-05", &["line 3", "is the same as", "write them alike"]),
        ("W2|W1", &["line 3", "as they first appear: \"W2\", \"W1\""]),
        ("Jan|Mar|Feb", &["line 4", "as they first appear"]),
        ("1|2|all", &["line 4", "not all numbers or dates"]),
    ] {
        assert_says(&said(periods(names)), words);
    }
}

#[test]
fn every_arc_gets_a_yield() {
    let with = |rows: &str| {
        load(&[("arcs", format!("from,to,cost,kept\n{rows}").as_bytes())], |it| it.yields = Some("Kept".into()))
    };
    let loaded = with("a,b,1,98%\nb,c,2,\n");
    assert_eq!(arc_cells(&loaded), ["0 yield=0.98", "1 yield=1"]);
    assert_eq!(shown(loaded), "cost | a>b 0.. 1 | b>c 0.. 2");
    assert_says(&said(with("a,b,1,1\nb,c,2,98\n")), &["line 3", "more arrives than departs", "98%"]);
    assert_says(&said(with("a,b,1,-1\n")), &["line 2, column kept", "negative"]);
}

#[test]
fn the_new_roles_need_their_options() {
    let plain =
        load_texts(&[("arcs", "from,to,transit\na,b,2\n"), ("nodes", "node,supply,storage\na,1,5\nb,-1,\n")]).unwrap();
    assert_eq!(
        plain.network.default_criteria().chain(plain.network.node_column_names()).collect::<Vec<_>>(),
        ["transit", "storage"]
    );
    assert!(!plain.network.has_activities());
    assert_says(&said(with_nodes(&[NODES], by_week)), &["already has a supply", "give --products product"]);
    assert_says(
        &said(with_nodes(&["node,supply\nMill,1\n"], by_week)),
        &["--periods names the column \"week\"", "\"supply\""],
    );
    assert_says(&said(with_nodes(&["node,week,supply\nMill,,1\n"], by_week)), &["\"week\" of --periods is empty"]);
    assert_says(&said(with_nodes(&[NODES], |it| it.columns = vec!["product=sku".into()])), &["with --products"]);
    assert_says(&said(with_nodes(&[NODES], |it| it.columns = vec!["storage=room".into()])), &["needs --periods"]);
}
