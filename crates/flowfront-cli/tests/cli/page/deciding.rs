//! The baseline, prices and scenarios on the page and in the figures.

use serde_json::{Value, json};

use super::designs::{DEPOTS, depots};
use super::{DESKTOP, PHONE, play, play_at};
use crate::folder::Folder;

/// All by road through Porto, for 10 × 2 + 80 in total and 10 × 4 in co2.
const TODAY: &str = "from,to,mode,flow\nMill,Porto,road,10\nPorto,Shop,road,10\nShop,Kiosk,road,2\n";
/// The cheapest plan goes through Lyon for 20. Without Lyon it goes through Graz for 40, and the mill has only 10.
const WHAT_IF: &str =
    "scenario,node,column,value\n</script>=shut,Lyon,,closed\ndear,Lyon,rent,+50%\nrush,Shop,demand,20\n";
/// The road is full at 1 a unit, and the last 2 go by rail at 2.5.
pub const PRICED: &str = "solve net.csv --from Lyon --to Nice --amount 12 --criteria cost --prices";

/// The depots, with today.csv and what-if.csv, after `line` has written r.html and r.json.
pub fn decided(line: &str) -> Folder {
    let folder = depots("solve DEPOTS");
    folder.write("today.csv", TODAY);
    folder.write("what-if.csv", WHAT_IF);
    folder.run(&format!("{} -o r.html -o r.json", line.replace("DEPOTS", DEPOTS)), 0);
    folder
}

#[test]
#[ignore = "needs Chromium"]
fn the_baseline_is_compared_with_and_leads_to_its_gains() {
    let scene = "
        see('sentence', text('#baseline span')); see('marked', texts('#marks li').includes('baseline'));
        all('#baseline button')[0].click(); see('cheaper', [rows('#comparison'), text('#contrast')]);
        all('#baseline button')[1].click(); see('cleaner', [text('#chosen'), rows('#difference'), rows('#unmet')]);
        set('#by', 'site'); see('sites', rows('#totals')); see('fits', document.documentElement.scrollWidth <= innerWidth);";
    let seen = play(&decided("front DEPOTS --baseline today.csv"), PHONE, scene);
    // Graz reaches a co2 of 40 at a total of 170/3, and one of 24 at 94.
    let sentence = seen["sentence"].as_str().unwrap();
    assert!(
        sentence.contains("total can fall by about 43.333 ") && sentence.contains("co2 can fall by 16 "),
        "{sentence}"
    );
    let table = [
        "total|100|≈56.6667|≈−43.3333|−43.33%",
        "co2|40|40|0|0%",
        "<b>Graz|closed|open|opens|",
        "Porto|open|closed|closes|",
    ];
    let words = "Against the baseline: no worse in any criterion; opens <b>Graz; closes Porto.";
    assert_eq!(seen["cheaper"], json!([table, words]));
    let flows = [
        "5|Mill|Porto|road|10|0|−10",
        "10|Porto|Shop|road|10|0|−10",
        "4|Mill|<b>Graz|rail|0|8|+8",
        "9|<b>Graz|Shop|road|0|8|+8",
        "12|Shop|Kiosk|road|2|0|−2",
    ];
    assert_eq!(seen["cleaner"], json!(["Point 5 of 9", flows, ["Kiosk|2|2"]]));
    assert_eq!(seen["sites"], json!(["<b>Graz|8+8|54+54|24+24", "Porto|0−10|0−100|0−40", "none|0|40+40|0"]));
    assert_eq!(json!([seen["marked"], seen["fits"]]), json!([true, true]));
}

#[test]
#[ignore = "needs Chromium"]
fn a_baseline_that_breaks_a_rule_says_so_even_without_plans() {
    let folder = decided("solve DEPOTS");
    folder.write("today.csv", &TODAY.replace("10", "7").replace("road,2", "road,0"));
    folder.run(&format!("front {DEPOTS} --baseline today.csv --flows none -o r.json -o front.svg"), 0);
    folder.run("report r.json -o r.html", 0);
    let scene =
        "see('shown', [texts('#marks li').at(-2), rows('#breaches-table'), rows('#comparison')[0].split('|')[1]]);";
    let seen = play(&folder, DESKTOP, scene);
    let breach = seen["shown"][1][0].as_str().unwrap();
    assert!(breach.starts_with("demand|7|8|") && breach.contains("Shop"), "{breach}");
    // 7 × 2, the rent of 80, and 2 × 20 for the kiosk.
    assert_eq!([&seen["shown"][0], &seen["shown"][2]], ["baseline, which breaks a rule", "134"]);
    assert!(folder.read("front.svg").contains("The baseline breaks 1 rule."));
}

#[test]
#[ignore = "needs Chromium"]
fn prices_are_shown_with_their_point() {
    let seen = play(&decided(PRICED), DESKTOP, "see('worth', rows('#worth-raising-table'));");
    let row = seen["worth"][0].as_str().unwrap();
    assert!(row.contains("Lyon→Nice (road)") && row.ends_with("|10|−1.5"), "{row}");

    let folder = decided(crate::folder::FRONT);
    folder.run("show r.json --point 2 --prices -o r.html", 0);
    let scene =
        "see('own', find('#node-prices-table').hidden); press('End'); see('other', find('#node-prices-table').hidden);";
    let seen = play(&folder, DESKTOP, scene);
    assert_eq!(json!([seen["own"], seen["other"]]), json!([false, true]));
}

#[test]
#[ignore = "needs Chromium"]
fn scenarios_are_compared_and_each_opens_by_its_link() {
    let folder = decided("solve DEPOTS --scenarios what-if.csv");
    let scene = "
        see('table', rows('#scenario-table').map((row) => row.split('|').slice(0, 4).join('|')));
        see('sites', rows('#scenario-sites')); see('links', all('#scenario-links a').map((it) => it.hash));
        see('shown', [text('[aria-current=page]'), document.body.dataset.status, texts('#values strong'), rows('#comparison')]);
        see('markup', all('b').length); see('fits', document.documentElement.scrollWidth <= innerWidth);";
    let seen = play(&folder, PHONE, scene);
    let table = ["base|complete|20|", "</script>=shut|complete|40|100", "dear|complete|25|25", "rush|infeasible||"];
    assert_eq!(seen["table"], json!(table));
    assert_eq!(seen["sites"], json!(["Lyon|open|closed|open|", "<b>Graz|closed|open|closed|"]));
    assert_eq!(seen["shown"], json!(["base", "complete", ["20", "100"], []]));
    assert_eq!(json!([seen["markup"], seen["fits"]]), json!([0, true]));

    let opened = |at: usize| play_at(&folder, DESKTOP, seen["links"][at].as_str().unwrap(), scene)["shown"].take();
    let changes =
        ["total|20|40|+20|+100%", "co2|100|90|−10|−10%", "<b>Graz|closed|open|opens|", "Lyon|open|closed|closes|"];
    assert_eq!(opened(1), json!(["</script>=shut", "complete", ["40", "90"], changes]));
    assert_eq!(opened(3), json!(["rush", "infeasible", [], []]));
}

/// The numbers in the outline of each path with these attributes.
fn paths(figure: &str, attributes: &str) -> Vec<Vec<f64>> {
    let outlines = figure.lines().filter(|line| line.contains(attributes)).filter_map(|line| line.split('"').nth(1));
    outlines.map(|outline| outline.split(['M', 'L', ' ', 'z']).filter_map(|it| it.parse().ok()).collect()).collect()
}

#[test]
fn figures_show_the_baseline_the_prices_and_the_scenarios() {
    let front = decided("front DEPOTS --baseline today.csv -o front.svg").read("front.svg");
    let (lyon, star) = (&paths(&front, "stroke-width=\"1.8\"")[0], &paths(&front, "fill=\"#3d2c8d\"")[0]);
    // Lyon's segment runs from (20, 100) to (45, 75), and the star's first corner is 8 above its middle.
    let values = [
        20.0 + 25.0 * (star[0] - lyon[0]) / (lyon[2] - lyon[0]),
        100.0 - 25.0 * (star[1] + 8.0 - lyon[1]) / (lyon[3] - lyon[1]),
    ];
    assert!((values[0] - 100.0).abs() < 0.2 && (values[1] - 40.0).abs() < 0.2, "{values:?}");
    assert!(front.contains("With no criterion worse"), "{front}");

    let plan = decided(&format!("{PRICED} -o plan.svg")).read("plan.svg");
    assert!(plan.contains("Lyon→Nice (road)") && plan.contains("-1.5"), "{plan}");

    let bars = decided("solve DEPOTS --scenarios what-if.csv -o bars.svg").read("bars.svg");
    let lengths: Vec<_> = paths(&bars, "stroke-width=\"14.0\"").iter().map(|bar| bar[2] - bar[0]).collect();
    assert_eq!(Vec::from_iter(lengths[..3].iter().map(|it| (20.0 * it / lengths[0]).round())), [20.0, 40.0, 25.0]);
    assert!(["&lt;/script&gt;=shut", "40 (+100%)", ">infeasible<"].iter().all(|words| bars.contains(words)), "{bars}");

    let fronts = decided("front DEPOTS --scenarios what-if.csv -o fronts.svg").read("fronts.svg");
    // The base has lines for Lyon, Graz and Porto, and the first scenario has none for Lyon.
    let lines = ["stroke=\"#1b2430\" stroke-width=\"1.2\"", "stroke=\"#0b5fa5\" stroke-width=\"2.0\""];
    assert_eq!(lines.map(|pen| paths(&fronts, pen).len()), [3, 2]);
    assert!(fronts.contains("rush (infeasible)"), "{fronts}");
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_and_the_command_total_alike() {
    let weeks = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/weeks");
    let folder = decided("solve DEPOTS");
    for name in ["arcs.csv", "nodes.csv"] {
        std::fs::copy(format!("{weeks}/{name}"), folder.path(&format!("weeks-{name}"))).unwrap();
    }
    for question in [
        "arcs.csv --nodes nodes.csv --undirected --criteria max:gain=-2*cost+open:rent-short:penalty,c=co2+node:rent+fixed:hours",
        "weeks-arcs.csv --nodes weeks-nodes.csv --products product --periods week --criteria t=cost+stock:holding+node:holding,co2",
    ] {
        folder.run(&format!("front {question} -o r.json"), 0);
        folder.run("show r.json --point 2 -o r.html", 0);
        let scene =
            "see('totals', all('#by option').map(({ value }) => (set('#by', value), [value, rows('#totals')])));";
        let seen = play(&folder, DESKTOP, scene);
        assert!(seen["totals"].as_array().unwrap().len() >= 5);
        for totals in seen["totals"].as_array().unwrap() {
            let by = totals[0].as_str().unwrap();
            let as_csv = |row: &Value| {
                row.as_str().unwrap().replace(',', "").replace('|', ",").replace('−', "-").replace("none", "")
            };
            let mut own: Vec<_> = totals[1].as_array().unwrap().iter().map(as_csv).collect();
            let table = folder.run(&format!("show r.json --point 2 --by {by} --format csv"), 0);
            let mut expected: Vec<_> = table.lines().skip(1).map(|line| line.trim_start_matches('\'')).collect();
            own.sort();
            expected.sort_unstable();
            assert_eq!(own, expected, "{question} by {by}");
        }
    }
}
