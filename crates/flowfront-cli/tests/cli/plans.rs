//! Plans by product and period, from the files to the tables.

use crate::folder::Folder;

pub const BAKERY: &str = "bakery-arcs.csv --nodes bakery-nodes.csv --recipes bakery-recipes.csv \
                          --products product --periods week";
pub const TOTAL: &str = "total=cost+stock:holding+make:cost+open:rent";

/// The shop wants 15 buns in week 2, but the oven bakes 10 a week, so the last 5 are baked early and kept.
pub fn bakery() -> Folder {
    let folder = Folder::new();
    folder.write("bakery-arcs.csv", include_str!("../schema2/bakery-arcs.csv"));
    folder.write("bakery-nodes.csv", include_str!("../schema2/bakery-nodes.csv"));
    folder.write("bakery-recipes.csv", include_str!("../schema2/bakery-recipes.csv"));
    folder.write("trips.csv", include_str!("../schema2/trips.csv"));
    folder
}

#[test]
fn each_table_of_a_saved_plan_comes_as_csv() {
    let folder = bakery();
    folder.run(&format!("front {BAKERY} --criteria {TOTAL},short:penalty -o r.json"), 0);
    let table = |point: u32, rows: &str| {
        let text = folder.run(&format!("show r.json --point {point} --rows {rows} --format csv"), 0);
        text.lines().skip(1).map(String::from).collect::<Vec<_>>()
    };
    let flows = [
        "1,Mill,Depot,flour,1,20,20,100,1",
        "1,Mill,Depot,flour,2,30,30,100,1",
        "2,Depot,Shop,flour,1,5,5,40,1",
        "2,Depot,Shop,<b>bun,2,15,15,40,1",
    ];
    assert_eq!(table(3, "arcs"), flows);
    assert_eq!(table(3, "stock"), ["Depot,<b>bun,1,5,5,50,1"]);
    assert_eq!(table(3, "runs"), ["1,Depot,'=bake,1,5,10,2", "1,Depot,'=bake,2,10,10,2"]);
    assert_eq!(table(2, "unmet"), ["Shop,<b>bun,2,15,10,5,10"]);
    assert_eq!(table(2, "drawn"), ["Mill,flour,1,5,35", "Mill,flour,2,30,35"]);
    assert!(folder.run("show r.json --rows stock", 2).contains("add --point N"));
}

#[test]
fn verify_finds_a_changed_cell_in_the_copy_of_the_network() {
    let folder = bakery();
    folder.run(&format!("solve {BAKERY} --criteria {TOTAL} -o r.json"), 0);
    folder.run("verify r.json", 0);
    folder.write("r.json", &folder.read("r.json").replace("[2,null,null,50]", "[2,null,null,51]"));
    let verdict = String::from_utf8(folder.command("verify r.json").output().unwrap().stdout).unwrap();
    assert!(verdict.contains("differs from the files in its products, periods, recipes, trips or cells"), "{verdict}");
}

#[test]
fn a_shipment_is_not_set_beside_the_supplies_that_it_replaces() {
    let folder = Folder::new();
    folder.write("a.csv", "from,to,cost,kept\nA,B,1,0.5\n");
    folder.write("n.csv", "node,supply,demand\nA,1,\nB,,1\n");
    folder.run("solve a.csv --nodes n.csv --yield kept --from A --to B --amount 4 -o r.json", 0);
    let tables = ["drawn", "delivered"].map(|rows| folder.run(&format!("show r.json --rows {rows} --format csv"), 0));
    assert_eq!(tables, ["node,drawn\nA,8\n", "node,delivered\nB,4\n"]);
}
