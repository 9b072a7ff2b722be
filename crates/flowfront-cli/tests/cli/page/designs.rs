//! Designs, segments and sites on the page and in the figures.

use serde_json::{Value, json};

use super::{DESKTOP, PHONE, play};
use crate::folder::Folder;

const ARCS: &str = "\
from,to,mode,cost,co2,hours
Mill,Lyon,road,1,10,1
Mill,Lyon,rail,5,6,4
Mill,<b>Graz,road,1,9,2
Mill,<b>Graz,rail,3,3,5
Mill,Porto,road,2,4,3
Mill,Porto,rail,5,1,6
Mill,Oslo,rail,0,0,9
Lyon,Shop,road,0,0,0
<b>Graz,Shop,road,0,0,0
Porto,Shop,road,0,0,0
Oslo,Shop,road,0,0,0
Shop,Kiosk,road,0,0,0
";
const NODES: &str = "\
node,supply,demand,rent,penalty
Mill,10,,,
Lyon,,,10,
<b>Graz,,,30,
Porto,,,80,
Oslo,,,150,
Shop,,8,,
Kiosk,,2,,20
";
/// Lyon runs from (20, 100) to (45, 75), where Graz crosses it and goes on by (60, 30) to (94, 24). After a gap Porto
/// runs between two open ends, from (116, 24) by (130, 10) to (150, 26/3). Oslo is a lone point at (150, 0).
pub const DEPOTS: &str = "arcs.csv --nodes nodes.csv --criteria total=cost+open:rent+short:penalty,co2";

pub fn depots(line: &str) -> Folder {
    let folder = Folder::new();
    folder.write("arcs.csv", ARCS);
    folder.write("nodes.csv", NODES);
    folder.run(&format!("{} -o r.html -o r.json", line.replace("DEPOTS", DEPOTS)), 0);
    folder
}

#[test]
#[ignore = "needs Chromium"]
fn designs_are_named_and_a_gap_stays_empty() {
    let scene = "
        press('Home'); see('spans', colouredSpans('#plots canvas')); see('designs', rows('#designs'));
        see('legend', texts('#marks li').slice(0, 4));
        all('#designs tbody tr')[1].click(); see('second', [text('#chosen'), find('#design').textContent, rows('#sites')]);
        press('ArrowRight'); press('ArrowRight'); see('short', [text('#step'), rows('#unmet'), texts('#keys li')]);
        see('markup', all('b').length); see('fits', document.documentElement.scrollWidth <= innerWidth);";
    let seen = play(&depots("front DEPOTS"), PHONE, scene);
    assert_eq!([&seen["spans"], &seen["markup"], &seen["fits"]], [&json!(2), &json!(0), &json!(true)]);
    let designs = [
        "1|Lyon|from 20 to 45|from 100 to 75|",
        "2|<b>Graz|from 45 to 94|from 75 to 24|opens <b>Graz; closes Lyon",
        "3|Porto|from just above 116 to just below 150|from just below 24 to just above ≈8.66667|opens Porto; closes <b>Graz",
        "4|Oslo|at 150|at 0|opens Oslo; closes Porto",
    ];
    assert_eq!(seen["designs"], json!(designs));
    assert_eq!(seen["legend"], json!(["segment", "open end", "lone point", "corner"]));
    let words = "2<b>Graz: best for total from 45 to 94.After design 1: opens <b>Graz; closes Lyon.";
    let sites = ["<b>Graz|open|10", "Lyon|closed|", "Porto|closed|", "Oslo|closed|"];
    assert_eq!(seen["second"], json!(["Point 3 of 9", words, sites]));
    assert_eq!(seen["short"][0], "A gap follows: any better co2 takes more than +22 total.");
    assert_eq!(seen["short"][1], json!(["Kiosk|2|2"]));
    let keys = seen["short"][2].as_array().unwrap();
    assert!(["open site", "closed site", "unmet demand"].iter().all(|key| keys.contains(&json!(key))), "{keys:?}");
}

#[test]
#[ignore = "needs Chromium"]
fn any_plan_on_a_segment_is_chosen_and_saved_exactly() {
    let folder = depots("front DEPOTS");
    let scene = "
        const values = () => texts('#values strong').join(' ');
        press('Home'); press('ArrowRight', true); press('ArrowRight', true); press('ArrowRight', true); press('ArrowLeft', true);
        see('keys', [text('#chosen'), values(), text('#traits'), rows('#legs').slice(0, 2)]);
        set('#targets input', 77); see('short', [values(), rows('#unmet'), rows('#sites')[0]]);
        set('#targets input', 110); see('in the gap', values());
        set('#targets label + label input', 20); see('saved', savedPlan());
        set('#position', 100); see('slid', [text('#chosen'), values()]);
        clickPlot(0.34, 0.45); see('clicked', [text('#chosen'), values()]);";
    let seen = play(&folder, DESKTOP, scene);
    let legs = ["1|Mill|Lyon|road|8.75|1|10", "2|Mill|Lyon|rail|1.25|5|6"];
    assert_eq!(seen["keys"], json!(["Between points 1 and 2", "25 95", "80% of point 1 and 20% of point 2.", legs]));
    assert_eq!(seen["short"], json!(["77 27", ["Kiosk|2|1"], "<b>Graz|open|9"]));
    assert_eq!(seen["in the gap"], "94 24");
    folder.run(&format!("solve {DEPOTS} --limit co2<=20 -o one.json"), 0);
    assert_eq!(seen["saved"], format!("\u{feff}{}", folder.run("show one.json --point 1 --format csv", 0)));
    // Each pick lies on its design's line: co2 + slope × total is the same all along it.
    for (pick, name, slope, sum) in [("slid", "1 and 2", 1.0, 120.0), ("clicked", "3 and 4", 3.0, 210.0)] {
        let values: Vec<f64> = seen[pick][1].as_str().unwrap().split(' ').map(|it| it.parse().unwrap()).collect();
        assert_eq!(seen[pick][0], format!("Between points {name}"));
        assert!((values[1] + slope * values[0] - sum).abs() < 1e-9, "{pick}: {values:?}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn an_open_end_is_never_chosen() {
    let scene = "
        const names = new Set();
        for (let position = 0; position <= 1000; position += 10) { set('#position', position); names.add(text('#chosen')); }
        see('slid', [...names].filter((name) => /^Point [689]/.test(name)));
        press('Home'); see('stepped', Array.from({ length: 8 }, () => (press('ArrowRight'), text('#chosen'))).slice(3));
        all('#points tbody tr')[5].click(); see('row', [texts('#values strong'), text('#traits')]);
        set('.slider input[type=number]', 100); set('.slider input[type=number]:last-child', 116); see('only', text('#kept'));
        set('.slider input[type=number]:last-child', 125); set('.slider input[type=number]', 120);
        press('End'); see('inside', [text('#kept'), texts('#values strong'), rows('#designs').length]);";
    let seen = play(&depots("front DEPOTS"), DESKTOP, scene);
    assert_eq!(seen["slid"], json!(["Point 9 of 9"]));
    let stops = ["Point 5 of 9", "Between points 6 and 7", "Point 7 of 9", "Between points 7 and 8", "Point 9 of 9"];
    assert_eq!(seen["stepped"], json!(stops));
    let words = "99% of point 6 and 1% of point 7. Point 6 is an open end: point 5 beats it.";
    assert_eq!(seen["row"], json!([["116.14", "23.86"], words]));
    assert_eq!(seen["only"], "No point is within these limits");
    assert_eq!(seen["inside"], json!(["Only plans between two points", ["125", "15"], 1]));
}

#[test]
#[ignore = "needs Chromium"]
fn a_stopped_run_without_plans_says_which_stretch_is_not_proven() {
    let folder = depots("front DEPOTS --flows none");
    let mut result: Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    result["status"] = json!("partial");
    (0..9).for_each(|index| result["points"][index]["proven"] = json!(!(5..8).contains(&index)));
    folder.write("r.json", &result.to_string());
    folder.run("report r.json -o r.html", 0);
    let scene = "
        set('#targets input', 120); see('shown', [find('#design').textContent, text('#traits span'), texts('#marks li')[1]]);";
    let seen = play(&folder, DESKTOP, scene);
    let words = "3Porto: best found for total from just above 116 to just below 150 (not proven).\
                 After design 2: opens Porto; closes <b>Graz.";
    assert_eq!(seen["shown"], json!([words, "not proven", "segment, not proven"]));
}

#[test]
#[ignore = "needs Chromium"]
fn fronts_of_lone_points_have_designs_but_no_mixes() {
    let scene = "
        press('Home'); press('ArrowRight', true);
        see('shown', [find('#along').hidden, text('#chosen').startsWith('Point 2 of'), rows('#sites')[0].split('|')[1]]);
        see('designs', rows('#designs').map((row) => row.split('|')[1]));";
    let seen = play(&depots("front DEPOTS --integer"), DESKTOP, scene);
    assert_eq!(seen["shown"], json!([true, true, "open"]));
    assert_eq!(seen["designs"], json!(["Lyon", "<b>Graz", "Porto", "Oslo"]));

    // With three criteria the designs take turns along the points, and each still has one row.
    let seen = play(&depots("front DEPOTS,hours --approx 5%"), DESKTOP, scene);
    assert_eq!(seen["shown"], json!([true, true, "open"]));
    let mut names: Vec<_> = seen["designs"].as_array().unwrap().iter().map(Value::to_string).collect();
    let count = names.len();
    names.sort();
    names.dedup();
    assert!(count >= 4 && names.len() == count, "{names:?}");
}

#[test]
fn figures_draw_one_line_for_each_stretch_and_mark_sites() {
    let folder = depots("front DEPOTS -o front.svg");
    let front = folder.read("front.svg");
    let lines = front.lines().filter(|path| path.contains("stroke-width=\"1.8\"") && !path.contains("#1b2430"));
    assert_eq!(lines.map(|path| path.matches('L').count()).collect::<Vec<_>>(), [1, 2, 2]);
    for words in ["open end", "lone point", "2. &lt;b&gt;Graz: best from 45 to 94"] {
        assert!(front.contains(words), "{words}: {front}");
    }
    folder.run("show r.json --point 5 -o plan.svg", 0);
    let plan = folder.read("plan.svg");
    for words in ["open site", "closed site", "Kiosk −2", "Design: &lt;b&gt;Graz."] {
        assert!(plan.contains(words), "{words}: {plan}");
    }
}
