//! Baselines and scenarios, wherever people keep them and however they spell a change.

use flowfront::{Command, Edit, Item};
use flowfront_io::Request;
use flowfront_io::read::{Source, Values};
use rust_xlsxwriter::{Format, Workbook};

use super::workbooks::workbook;
use super::*;

const LANES: &str = "from,to,mode,capacity,cost,works\nA,B,road,10,4,0.9\nA,B,rail,,2,0.5\nB,C,road,8,1,1\n";
const PLACES: &str = "node,supply,demand,capacity,cost\nA,6,,,\nB,,,9,3\nC,,6,,\n";

fn request(reading: ReadOptions) -> Request {
    Request::new(Command::Solve, Vec::new(), reading, Options::default())
}

/// The changes of the first scenario in a line, and then the warnings; or else the error.
fn changes(network: &Network, source: Source) -> String {
    let (scenarios, warnings) = match request(ReadOptions::default()).read_scenarios(source, network) {
        Ok(read) => read,
        Err(error) => return error.to_string(),
    };
    let changes = scenarios[1].changes.iter().map(|change| {
        let item =
            if let Item::Arc(arc) = change.item { (arc + 1).to_string() } else { network.item_name(change.item) };
        match &change.edit {
            Edit::Set(field, entry) => {
                format!("{item}.{}={}", field.name(), entry.number().map_or("inf".into(), |it| it.to_string()))
            }
            Edit::Scale(field, factor) => format!("{item}.{}*{factor}", field.name()),
            Edit::Add(field, step) => format!("{item}.{}+{step}", field.name()),
            _ => format!("{item} closed"),
        }
    });
    let warnings = warnings.iter().map(|warning| warning.to_string().rsplit(": ").next().unwrap().to_owned());
    changes.chain(warnings).collect::<Vec<_>>().join(" ")
}

fn changes_in(nodes: &str, bytes: &[u8]) -> String {
    let (file, loaded) = (tempfile::NamedTempFile::new().unwrap(), load_texts(&[("net", LANES), ("nodes", nodes)]));
    std::fs::write(&file, bytes).unwrap();
    changes(&loaded.unwrap().network, Source::File(file.path()))
}

fn changes_of(nodes: &str, rows: &str) -> String {
    changes_in(nodes, format!("scenario,node,from,to,mode,column,value\ns,{rows}\n").as_bytes())
}

#[test]
fn a_value_sets_adds_or_scales() {
    for (rows, wanted) in [
        (",A,B,,cost,5", "1.cost=5 2.cost=5"),
        (",A,B,rail,Cap,7", "2.capacity=7"),
        (",A,B,road,capacity,unlimited", "1.capacity=inf"),
        (",A,,,capacity,-10%", "1.capacity*0.9"),
        (",,,road,capacity,-2", "1.capacity+-2 3.capacity+-2"),
        (",,C,,cost,+2", "3.cost+2"),
        (",,C,,cost,-=0.5", "3.cost+-0.5"),
        (",,C,,cost,=-2", "3.cost=-2"),
        (",,C,,cost,-2", "3.cost=-2 -2 is read as the new value; to subtract, write -=2"),
        (",,,,demand,10%", "C.demand*1.1 10% is read as a rise, +10%"),
        (",,,,node:cost,+1%", "B.cost*1.01"),
        ("A,,,,capacity,5\n,A,,,,capacity,+10%", "A.capacity=5 A.capacity*1.1"),
        (",,,rail,,closed\n,,A,B,,capacity,3", "1.capacity=3 2.capacity=3 2 closed"),
    ] {
        assert_eq!(changes_of(PLACES, rows), wanted);
    }
    assert_says(
        &changes_of(PLACES, ",,,,capacity,+5%"),
        &["3.capacity*1.05 B.capacity*1.05", "both the arcs and the nodes"],
    );
    assert_says(&changes_of(PLACES, ",,,,works,95%"), &["line 2", "could be the new value or a rise", "write 0.95"]);
    assert_eq!(changes_in(PLACES, b"Case\tDepot\tField\tValue\ns\tB\tcapacity\t+2,5 %\n"), "B.capacity*1.025");
}

#[test]
fn a_column_with_both_signs_is_changed_as_it_stands() {
    const SIGNED: &str = "node,supply\nA,6\nC,-6\n";
    for (rows, wanted) in [
        (",,,,supply,+50%", "A.supply*1.5 C.demand*1.5 the column supply also holds each demand, so this changes both"),
        ("C,,,,supply,-4", "C.demand=4"),
        ("C,,,,supply,+=1", "C.demand+-1"),
        ("A,,,,supply,-4", "A.supply=0 A.demand=4"),
        ("C,,,,supply,4", "C.demand=0 C.supply=4"),
        (",,,,demand,+50%", "C.demand*1.5"),
    ] {
        assert_eq!(changes_of(SIGNED, rows), wanted);
    }
    assert_eq!(changes_of(PLACES, ",,,,supply,+50%"), "A.supply*1.5");
}

#[test]
fn a_workbooks_percentage_is_a_change_and_a_frames_number_a_value() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["scenario", "node", "column", "value"]).unwrap();
    for (row, column, format) in [(1, "capacity", "0%"), (2, "cost", "0.0")] {
        sheet.write_row(row, 0, ["s", "B", column]).unwrap();
        sheet.write_with_format(row, 3, 0.1, &Format::new().set_num_format(format)).unwrap();
    }
    assert_eq!(changes_in(PLACES, &book.save_to_buffer().unwrap()), "B.capacity*1.1 B.cost=0.1");
    let frame = [
        ("scenario", Values::Integers(&[2030])),
        ("arc", Values::Floats(&[2.0])),
        ("column", Values::Texts(&["cost"])),
        ("value", Values::Floats(&[0.1])),
    ];
    assert_eq!(changes(&load_one(LANES).unwrap().network, Source::Frame(&frame)), "2.cost=0.1");
}

#[test]
fn one_workbook_holds_the_network_baselines_and_scenarios() {
    let (folder, plan) = (tempfile::tempdir().unwrap(), |flow| format!("from,to,mode,quantity\nA,B,rail,{flow}"));
    let (path, [may, june]) = (folder.path().join("all.xlsx"), [5, 6].map(plan));
    let what_if = "scenario,from,to,column,value\ns,B,C,cost,2";
    let flow = |sheets: &[(&str, &str)], asked: &[&str]| {
        std::fs::write(&path, workbook(sheets)).unwrap();
        let mut reading = ReadOptions::default();
        (reading.baseline, reading.sheet) = (Some(path.clone()), asked.iter().map(|&name| name.into()).collect());
        let network =
            read::network(std::slice::from_ref(&path), &reading, &Control::default()).unwrap().unwrap().network;
        assert_eq!((network.arc_count(), network.supply(0)), (3, 6.into()));
        let problem = Options::default().problem(network.into(), Detail::Plans).unwrap();
        let read = request(reading).read_baseline(Source::File(&path), &problem);
        read.map_or_else(|error| error.to_string(), |(rows, _)| rows[0].1.to_string())
    };
    let sheets = [("Ideas", what_if), ("May", &may), ("Lanes", LANES), ("Places", PLACES), ("June", &june)];
    assert_eq!(flow(&sheets[..4], &[]), "5");
    assert_says(&flow(&sheets, &[]), &["the sheets \"May\", \"June\"", "choose one with --sheet"]);
    assert_eq!([flow(&sheets, &["june"]), flow(&sheets, &["Lanes", "May"])], ["6", "5"]);
    // Without the option, only its name tells a baseline from a second table of arcs.
    let named = workbook(&[("Today", &may), ("Lanes", LANES), ("Ideas", what_if)]);
    assert_eq!(load(&[("net.xlsx", &named)], |_| {}).unwrap().network.arc_count(), 3);
    assert_eq!(load(&[("net.xlsx", &workbook(&[("Today", &may)]))], |_| {}).unwrap().network.arc_count(), 1);
}

#[test]
fn longitudes_and_latitudes_are_known_by_their_headers_and_their_range() {
    let read = |header: &str, at: &str| load_texts(&[("net", LANES), ("nodes", &format!("node,{header}\nA,{at}\n"))]);
    for (header, is_geographic) in [("Latitude (°N),Longitude (°E)", true), ("lng,lat", true), ("x,y", false)] {
        assert_eq!(read(header, "48,11").unwrap().network.is_geographic(), is_geographic, "{header}");
    }
    let metres = read("lon,lat", "690000,5330000").unwrap();
    assert!(
        !metres.network.is_geographic() && metres.warnings[0].contains("line 2: this is no longitude and latitude")
    );
}
