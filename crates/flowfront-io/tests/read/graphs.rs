use super::*;

pub const TNTP: &str = "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 3\n<FIRST THRU NODE> 3\t\t\n<NUMBER OF LINKS> 2\n\
    <END OF METADATA>\n\n~\tInit node\tTerm node\tCapacity\tLength (ft)\tFree Flow Time (min)\tB\tPower\tSpeed limit\t\
    Toll\tType\t;\n\t1\t3\t900\t5.280\t1.5\t0.15\t4\t50\t0\t1\t;\n 3 2 800.000 7 2 0.15 4 50 3 1;\n";

pub const GRAPHML: &str = r#"<?xml version='1.0' encoding='utf-8'?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d4" for="edge" attr.name="time" attr.type="double"><default>1.500</default></key>
  <key id="d3" for="edge" attr.name="cost" attr.type="double"/>
  <key id="d2" for="edge" attr.name="cost" attr.type="long"/>
  <key id="d1" for="edge" attr.name="capacity" attr.type="long"/>
  <key id="d0" for="node" attr.name="demand" attr.type="long"/>
  <graph edgedefault="directed">
    <node id="R&amp;D"><data key="d0">-5</data></node>
    <node id="K&#246;ln"><data key="d0">5</data></node>
    <edge source="R&amp;D" target="Köln" id="0"><data key="d1">4</data><data key="d2">3</data></edge>
    <edge source="R&amp;D" target="Köln" id="1"><data key="d4">1e-05</data><data key="d3">2.5</data></edge>
  </graph>
</graphml>"#;

#[test]
fn tntp_has_zones_and_leaves_its_parameters_out() {
    let wanted = "length,free_flow_time,toll | 1>3 0..900 5.28 1.5 0 | 3>2 0..800 7 2 3";
    let headless: String = TNTP.split_inclusive('\n').filter(|line| !line.starts_with('~')).collect();
    assert_eq!([shown(load_one(TNTP)), shown(load_one(headless))], [wanted; 2]);
    let network = load_one(TNTP).unwrap().network;
    assert_eq!([0, 1, 2].map(|node| network.is_zone(node)), [true, true, false]);
    assert_eq!(network.column("speed").unwrap().get(0), Some(50.into()));
    assert_says(&shown(load_one(TNTP.replace("LINKS> 2", "LINKS> 3"))), &["is 3", "has 2"]);
    assert_says(&shown(load_one(TNTP.replace(" 3 1;", ""))), &["line 9", "8 numbers"]);
}

#[test]
fn networkx_demands_are_negative_supplies() {
    let wanted = "cost,time | R&D>Köln 0..4 3 1.5 | R&D>Köln 0.. 2.5 0.00001 | R&D=5 | Köln=-5";
    let latin = encoding_rs::WINDOWS_1252.encode(&GRAPHML.replace("utf-8", "iso-8859-1")).0.into_owned();
    assert_eq!([shown(load_one(GRAPHML)), shown(load_one(latin))], [wanted; 2]);
    let is_undirected = |text: &str| load_one(text).unwrap().network.is_undirected();
    assert!(!is_undirected(GRAPHML) && is_undirected(&GRAPHML.replace("directed", "undirected")));
}

#[test]
fn osmnx_gives_places_street_names_and_lengths() {
    let data = |pairs: &[(&str, &str)]| -> String {
        pairs.iter().map(|(key, value)| format!("<data key='{key}'>{value}</data>")).collect()
    };
    let node = data(&[("y", "37.826"), ("x", "-122.247")]);
    let edge = data(&[
        ("osmid", "9"),
        ("name", "A &amp; B"),
        ("lanes", "2"),
        ("length", "156.79099999999997"),
        ("geometry", "LINESTRING"),
    ]);
    let crs = data(&[("crs", "epsg:4326")]);
    let loaded = load_one(format!(
        "<graphml><graph><node id='1'>{node}</node><edge source='1' target='2'>{edge}</edge>{crs}</graph></graphml>"
    ));
    let network = &loaded.as_ref().unwrap().network;
    assert_eq!((network.coordinates(0), network.is_geographic()), (Some([-122.247, 37.826]), true));
    assert_eq!(network.labels().collect::<Vec<_>>(), [("name", &["A & B".to_owned()][..])]);
    assert_eq!(shown(loaded), "length | 1>2 0.. 156.791");
}

#[test]
fn faults_in_graphml_name_their_line() {
    for (old, new, words) in [
        (">2.5<", ">tbd<", &["line 12, column cost", "tbd"][..]),
        (">2.5<", ">&lol;<", &["line 12", "\"lol\""]),
        (" id=\"1\"", " directed=\"false\"", &["line 12", "mixed"]),
        ("target=\"Köln\" id=\"0\"", "", &["line 11", "no target"]),
        ("</graph>\n</graphml>", "", &["cut short"]),
        ("</graph>", "</graph><graph/>", &["line 13", "second graph"]),
        ("graphml", "svg", &["not GraphML"]),
    ] {
        assert_says(&shown(load_one(GRAPHML.replace(old, new))), words);
    }
}
