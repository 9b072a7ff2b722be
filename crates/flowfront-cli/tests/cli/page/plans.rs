//! The page of plans by product, period and origin.

use serde_json::json;

use super::{DESKTOP, PHONE, play};
use crate::plans::{BAKERY, TOTAL, bakery};

#[test]
#[ignore = "needs Chromium"]
fn the_product_and_the_period_narrow_the_map_and_the_tables() {
    let folder = bakery();
    folder.run(&format!("front {BAKERY} --criteria {TOTAL},short:penalty -o r.html -o r.json"), 0);
    let scene = "
        const tables = () => ['#legs', '#stock', '#runs', '#sites'].map(rows);
        press('End'); see('all', tables().map((rows) => rows.length)); const ink = colouredShare('#map canvas');
        set('#period input', 1); see('first', [text('#period output'), text('#legs h2'), ...tables()]);
        set('#product select', '<b>bun'); see('buns', [text('#stock h2'), ...tables()]);
        see('emptied', colouredShare('#map canvas') < ink / 2); set('#saved', 'flow only'); see('saved', savedPlan());
        press('ArrowLeft'); set('#period input', 2); see('short', [rows('#unmet'), rows('#difference'), texts('#keys li')]);
        see('markup', all('b').length); see('fits', document.documentElement.scrollWidth <= innerWidth);
        see('focusable', all('#filter :is(select, input)').map((it) => (it.focus(), document.activeElement === it)));";
    let seen = play(&folder, PHONE, scene);
    assert_eq!(seen["all"], json!([4, 1, 2, 1]));
    let flows = ["1|Mill|Depot|flour|1|20|20|100|1", "2|Depot|Shop|flour|1|5|5|40|1"];
    let (stock, runs) = (["Depot|<b>bun|1|5|5|50|1"], ["1|Depot|=bake|1|5|10|2"]);
    assert_eq!(seen["first"], json!(["1", "Flow on 2 arcs · period 1", flows, stock, runs, ["Depot|open|20"]]));
    assert_eq!(seen["buns"], json!(["Stock at 1 node · <b>bun · period 1", [], stock, runs, ["Depot|open|0"]]));
    assert_eq!(seen["saved"], format!("\u{feff}{}", folder.run("show r.json --point 3 --format csv", 0)));
    assert_eq!(seen["short"][0], json!(["Shop|<b>bun|2|15|10|5|10"]));
    assert_eq!(seen["short"][1], json!(["2|Depot|Shop|<b>bun|2|0|10|+10"]));
    assert!(seen["short"][2].as_array().unwrap().contains(&json!("unmet demand")));
    assert_eq!(json!([seen["markup"], seen["fits"], seen["emptied"]]), json!([0, true, true]));
    assert_eq!(seen["focusable"], json!([true, true]));
}

#[test]
#[ignore = "needs Chromium"]
fn a_mix_is_the_plan_that_solve_finds_under_that_limit() {
    let folder = bakery();
    folder.run(&format!("front {BAKERY} --criteria {TOTAL},short:penalty -o r.html"), 0);
    let seen = play(
        &folder,
        DESKTOP,
        "set('#targets input', 87); set('#saved', 'flow only'); see('plan', savedPlan()); see('runs', rows('#runs'));",
    );
    folder.run(&format!("solve {BAKERY} --criteria short:penalty,{TOTAL} --limit total<=87 -o one.json"), 0);
    assert_eq!(seen["plan"], format!("\u{feff}{}", folder.run("show one.json --format csv", 0)));
    assert_eq!(seen["runs"][0], "1|Depot|=bake|1|≈1.42857|10|2");
}

#[test]
#[ignore = "needs Chromium"]
fn trips_have_their_origins_and_a_shortfall_its_constraints() {
    let folder = bakery();
    folder.run("solve bakery-arcs.csv --trips trips.csv --undirected -o r.html -o r.json", 0);
    let seen = play(&folder, DESKTOP, "see('plan', savedPlan()); see('filter', find('#filter').hidden);");
    assert_eq!(seen["plan"], format!("\u{feff}{}", folder.run("show r.json --format csv", 0)));
    assert!(seen["plan"].as_str().unwrap().contains("2,Shop,Depot,Shop,10,40,40,1\n") && seen["filter"] == true);

    folder.write("bakery-arcs.csv", &folder.read("bakery-arcs.csv").replace("40", "12"));
    folder.run(&format!("solve {BAKERY} --criteria cost -o r.html"), 1);
    let seen = play(&folder, DESKTOP, "see('rows', rows('section:not([id])'));");
    assert_eq!(seen["rows"], json!(["demand|Shop|<b>bun|2|3", "capacity|Depot → Shop|2|12"]));
}

#[test]
#[ignore = "needs Chromium"]
fn a_saved_plan_has_all_its_activities() {
    let folder = bakery();
    folder.run(&format!("front {BAKERY} --criteria {TOTAL},short:penalty -o r.html -o r.json"), 0);
    let scene = "press('End'); see('all', savedPlan()); set('#saved', 'stock only'); see('stock', savedPlan());";
    let seen = play(&folder, DESKTOP, scene);
    let lines: Vec<_> = seen["all"].as_str().unwrap().lines().collect();
    assert_eq!(lines[0], "\u{feff}activity,arc,from,to,product,period,node,recipe,name,amount");
    for line in [
        "flow,2,Depot,Shop,<b>bun,2,,,,15",
        "stock,,,,<b>bun,1,Depot,,,5",
        "runs,,,,,2,Depot,1,'=bake,10",
        "drawn,,,,flour,2,Mill,,,30",
    ] {
        assert!(lines.contains(&line), "{line}: {lines:?}");
    }
    assert_eq!(seen["stock"], format!("\u{feff}{}", folder.run("show r.json --point 3 --rows stock --format csv", 0)));
}

#[test]
#[ignore = "needs Chromium"]
fn plans_are_totalled_and_compared_by_product_and_period() {
    let folder = bakery();
    folder.run(&format!("front {BAKERY} --criteria {TOTAL},short:penalty -o r.html"), 0);
    let scene = "
        press('End');
        for (const by of ['product', 'period']) { set('#by', by); see(by, rows('#totals')); }
        find('#pin').click(); press('ArrowLeft'); see('stock', [text('#stock-difference h2'), rows('#stock-difference')]);";
    let seen = play(&folder, DESKTOP, scene);
    // Flour: 20 + 30 + 5 on arcs at 1 each. Buns: 15 on an arc and 5 in stock at 1. Baking 15 at 2, and the rent of 7.
    assert_eq!(seen["product"], json!(["flour|55|55|0", "<b>bun|15|20|0", "none|0|37|0"]));
    assert_eq!(seen["period"], json!(["1|25|40|0", "2|45|65|0", "none|0|7|0"]));
    assert_eq!(seen["stock"], json!(["What differs from point 3: stock at 1 node", ["Depot|<b>bun|1|5|0|−5"]]));
}
