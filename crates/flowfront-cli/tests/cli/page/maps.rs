//! Coasts and borders, and GeoJSON.

use serde_json::{Value, json};

use super::{DESKTOP, play};
use crate::folder::Folder;

const SOLVE: &str = "solve arcs.csv --nodes nodes.csv --undirected --criteria total=cost+open:rent+short:penalty";

/// Ships 3 of the 4 that `=Shop` wants, against the direction of the one arc in use.
fn shipment(mill: &str, shop: &str) -> Folder {
    let folder = Folder::new();
    folder.write("arcs.csv", "from,to,kind,cost\n=Shop,Mill,ship,2\nMill,Depot,road,9\nDepot,=Shop,road,9\n");
    let rows = format!("Mill,3,,,,{mill}\n=Shop,,4,,50,{shop}\nDepot,,,7,,{mill}\n");
    folder.write("nodes.csv", &format!("node,supply,demand,rent,penalty,lon,lat\n{rows}"));
    folder
}

fn features(folder: &Folder, line: &str) -> Vec<Value> {
    folder.run(&format!("{line} -o plan.geojson"), 0);
    let collection: Value = serde_json::from_str(&folder.read("plan.geojson")).unwrap();
    assert_eq!(collection["type"], "FeatureCollection");
    collection["features"].as_array().unwrap().clone()
}

#[test]
#[ignore = "needs Chromium"]
fn the_map_has_the_sea_between_lyon_and_algiers() {
    let folder = shipment("4.8,45.8", "3.1,36.0");
    folder.run(&format!("{SOLVE} -o r.html"), 0);
    let scene = "see('colours', [0.1, 0.6, 0.97].map((down) => colourAt('#map canvas', 0.55, down)));
                 see('note', text('#map-note'));";
    let seen = play(&folder, DESKTOP, scene);
    assert_eq!(seen["colours"], json!([[255, 255, 255], [228, 238, 246], [255, 255, 255]]));
    assert_eq!(seen["note"], "Coasts and borders: Natural Earth.");
}

#[test]
fn only_a_map_of_the_earth_has_outlines_and_only_those_in_view() {
    let size = |folder: Folder| {
        folder.run(&format!("{SOLVE} -o plan.svg"), 0);
        Some(folder.read("plan.svg")).filter(|figure| figure.contains("Natural Earth")).map(|figure| figure.len())
    };
    assert!(size(shipment("4.8,45.8", "5.4,43.3")).is_some_and(|bytes| bytes < 20_000));
    assert!(size(shipment("-118,34", "139,36")).is_some_and(|bytes| bytes < 400_000));
    assert_eq!(size(shipment("4.80,45.80", "4.81,45.79")), None);
    let plane = shipment("4.8,45.8", "5.4,43.3");
    plane.write("nodes.csv", &plane.read("nodes.csv").replace("lon,lat", "x,y"));
    assert_eq!(size(plane), None);
}

#[test]
fn scenarios_share_their_outlines_and_name_their_features() {
    let folder = shipment("4.8,45.8", "3.1,36.5");
    folder.write("what-if.csv", "scenario,node,column,value\nmore,Mill,supply,4\n");
    let all = features(&folder, &format!("{SOLVE} --scenarios what-if.csv -o r.html"));
    let arcs = all.iter().map(|feature| &feature["properties"]).filter(|it| it["kind"] == "arc");
    assert_eq!(Value::from_iter(arcs.map(|it| json!([it["scenario"], it["flow"]]))), json!([["base", 3], ["more", 4]]));
    assert_eq!(folder.read("r.html").matches("\"land\":").count(), 1);
}

#[test]
fn geojson_has_each_flow_in_its_direction_and_each_node_that_matters() {
    let all = features(&shipment("4.8,45.8", "3.1,36.5"), SOLVE);
    assert_eq!(all[0]["geometry"], json!({"type": "LineString", "coordinates": [[4.8, 45.8], [3.1, 36.5]]}));
    let expected = [
        json!({"kind": "arc", "point": 1, "arc": 1, "from": "Mill", "to": "=Shop", "kind_": "ship", "flow": 3, "cost": 2}),
        json!({"kind": "node", "point": 1, "node": "=Shop", "throughput": 3, "unmet": 1}),
        json!({"kind": "node", "point": 1, "node": "Mill", "throughput": 3, "unmet": 0}),
        json!({"kind": "node", "point": 1, "node": "Depot", "site": "closed", "throughput": 0, "unmet": 0}),
    ];
    let properties: Vec<_> = all.iter().map(|feature| &feature["properties"]).collect();
    assert!(properties.len() == 4 && expected.iter().all(|it| properties.contains(&it)), "{properties:?}");
    let shop = all.iter().find(|feature| feature["properties"]["node"] == "=Shop").unwrap();
    assert_eq!(shop["geometry"], json!({"type": "Point", "coordinates": [3.1, 36.5]}));
}

#[test]
fn geojson_cuts_a_line_at_the_date_line_and_needs_coordinates() {
    let parts = json!([[[170.0, 10.0], [180.0, 20.0]], [[-180.0, 20.0], [-150.0, 50.0]]]);
    let crossing = features(&shipment("170,10", "-150,50"), SOLVE);
    assert_eq!(crossing[0]["geometry"], json!({"type": "MultiLineString", "coordinates": parts}));
    assert_eq!(features(&shipment("170,10", ","), SOLVE)[0]["geometry"], Value::Null);

    let folder = Folder::new();
    let said = folder.run("solve net.csv --from Lyon --to Nice --amount 1 -o plan.geojson", 2);
    assert!(said.contains("coordinates") && !folder.path("plan.geojson").exists(), "{said}");
}
