//! Trips as rows, as a matrix and as a TNTP file.

use super::products::{by_product_and_week, scope_name};
use super::workbooks::{with_sheets, workbook};
use super::*;

const ARCS: &str = "from,to,cost\n1,2,4\n2,3,1\n";

fn with_trips(table: &str) -> Result<Loaded, String> {
    load_texts(&[("arcs.csv", ARCS), ("trips.csv", table)])
}

fn trips(loaded: Result<Loaded, String>) -> String {
    let network = loaded.unwrap().network;
    let shown = network.trips().iter().map(|trip| {
        let ends = [trip.origin, trip.destination].map(|node| network.node_name(node)).join(">");
        format!("{ends}{}={}", scope_name(&network, trip.scope), trip.amount)
    });
    shown.collect::<Vec<_>>().join(", ")
}

#[test]
fn every_layout_gives_the_same_trips() {
    let tntp = "<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 7.5\n<END OF METADATA>\n\nOrigin \t1\n 1 : 0.0; 2 : 5.0;\n 3 : 0;\n\nOrigin 2\n3 : 2.5;\n";
    for table in [
        "from,to,amount\n1,2,5\n1,3,0\n2,3,2.5\n",
        "Survey of May\n\nid;Origin;Destination;Trips\n7;1;2;5\n8;2.0;3;2,5\n",
        "from / to,1,2,3,Total\n1,-,5,,5\n2,0,,2.5,2.5\nTotal,0,5,2.5,7.5\n",
        ",2,3\n1,5,0\n2,0,2.5\n",
        tntp,
    ] {
        assert_eq!(
            (trips(with_trips(table)), said(with_trips(table))),
            ("1>2=5, 2>3=2.5".into(), "".into()),
            "{table}"
        );
    }
    assert_says(&said(with_trips(&tntp.replace("7.5", "90"))), &["cut short"]);
    assert_says(&said(load_one(tntp)), &["a file of trips", "--trips"]);
}

#[test]
fn a_trip_may_name_its_product_and_its_period() {
    let with = |table: &str| load(&[("arcs", ARCS.as_bytes()), ("trips", table.as_bytes())], by_product_and_week);
    assert_eq!(
        trips(with("from,to,product,week,amount\n1,2,cars,2,5\n1,3,vans,1,2\n2,3,cars,,1\n")),
        "1>2 cars 2=5, 1>3 vans 1=2, 2>3 cars=1"
    );
    assert_says(&said(with("from,to,product,week,amount\n1,2,,1,5\n")), &["line 2", "must name its product"]);
    assert_says(&said(with_trips("from,to,week,amount\n1,2,1,5\n1,2,2,5\n")), &["give --periods week"]);
}

#[test]
fn a_bad_trip_has_its_place_and_its_mend() {
    for (table, words) in [
        ("from,to,amount\n1,9,5\n", &["line 2, column to", "no node \"9\""][..]),
        ("from,to,amount\n1,2,-5\n", &["line 2, column amount", "swap"]),
        ("from,to,amount\n1,2,\n", &["line 2, column amount", "empty"]),
        ("from,to,amount\n1,2,0\n", &["no trip"]),
        ("from,to,tonnes\n1,2,5\n", &["no columns from, to and amount", "amount=HEADER"]),
        ("from,to,amount,toll\n1,2,5,1\n", &["\"toll\" is left out"]),
        (",2,3,9\n1,5,0,1\n", &["column 9", "no node \"9\""]),
        ("<END OF METADATA>\nOrigin 1\n2 5;\n", &["line 3", "2 : 100.0;"]),
    ] {
        assert_says(&said(with_trips(table)), words);
    }
    let files = [("arcs", &b"Von,Nach,cost\n1,2,4\n"[..]), ("trips", b"from,to,tonnes\n1,2,5\n")];
    assert_eq!(
        trips(load(&files, |it| it.columns = ["from=Von", "to=Nach", "amount=tonnes"].map(Into::into).into())),
        "1>2=5"
    );
}

#[test]
fn a_sheet_holds_trips_by_its_name_or_by_the_option() {
    let rows = "from,to,amount\n1,3,5\n";
    let named = workbook(&[("Links", ARCS), ("Trips", rows)]);
    assert_eq!(trips(load_one(&named)), "1>3=5");
    let matrix = workbook(&[("OD", ",2,3\n1,0,5\n2,0,0\n"), ("Links", ARCS)]);
    assert_eq!(trips(load_one(&matrix)), "");
    assert_says(&said(load_one(&matrix)), &["OD", "--trips"]);
    assert_eq!(trips(load(&[("book", &matrix), ("trips", &matrix)], |_| {})), "1>3=5");
    let arcs = workbook(&[("Trips", "from,to,cost,count\na,b,4,1\n"), ("Notes", "Written by us")]);
    assert_eq!(shown(load_one(arcs)), "cost,count | a>b 0.. 4 1");
    assert_eq!(with_sheets(&named, &["Trips"]), "amount | 1>3 0.. 5");
    assert_eq!(trips(load(&[("book", &named)], |it| it.sheet = vec!["Links".into()])), "");
    let replaced = load(&[("book", &named), ("trips", b"from,to,amount\n1,2,7\n")], |_| {});
    assert_says(&said(replaced.clone()), &["Trips", "--trips replaces it"]);
    assert_eq!(trips(replaced), "1>2=7");

    let (folder, mut options) = (tempfile::tempdir().unwrap(), ReadOptions::default());
    let path = [folder.path().join("book.xlsx")];
    std::fs::write(&path[0], workbook(&[("Links", ARCS), ("Orders", rows)])).unwrap();
    assert_says(&read::network(&path, &options, &Control::default()).unwrap_err().to_string(), &["all hold arcs"]);
    options.trips = Some(path[0].clone());
    assert_eq!(trips(Ok(read::network(&path, &options, &Control::default()).unwrap().unwrap())), "1>3=5");
}
