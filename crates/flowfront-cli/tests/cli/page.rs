//! The page, used in headless Chromium. These tests run only when asked for, and then fail without a browser.

mod comparing;
mod deciding;
mod designs;
mod maps;
mod plans;
mod workbooks;

use std::path::PathBuf;
use std::process::Command;

use crate::folder::{FRONT, Folder};
use serde_json::{Value, json};

const READER: &str = include_str!("page_scenes/reader.js");
const DESKTOP: u32 = 1280;
/// The narrowest window that Chromium opens.
const PHONE: u32 = 500;

/// The browser that `CHROMIUM` names, or one on the `PATH`.
fn browser() -> PathBuf {
    let folders: Vec<_> = std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let on_path =
        names.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name))).find(|path| path.is_file());
    let named = std::env::var_os("CHROMIUM").filter(|path| !path.is_empty());
    named.map(PathBuf::from).or(on_path).expect("install chromium, or set CHROMIUM to a browser")
}

/// Chromium does not start as root with its sandbox on.
fn is_root(folder: &Folder) -> bool {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::uid(&folder.path("").metadata().unwrap()) == 0;
    #[cfg(not(unix))]
    false
}

/// Opens r.html, plays `scene` on it, and returns what that saw.
fn play(folder: &Folder, width: u32, scene: &str) -> Value {
    play_at(folder, width, "", scene)
}

/// Like [`play`], from a link that ends in `fragment`.
fn play_at(folder: &Folder, width: u32, fragment: &str, scene: &str) -> Value {
    let names = "find, all, clickPlot, set, savedPlan, colouredShare, colouredSpans, colourAt, link, text, texts, rows, press, see, leave";
    let after = format!(
        "<script type=module>const {{ {names} }} = reader; try {{ {scene} }} finally {{ setTimeout(leave); }}</script>"
    );
    let page = folder.read("r.html").replacen("<style>", &format!("<script>{{ {READER} }}</script><style>"), 1);
    folder.write("played.html", &(page + &after));
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --virtual-time-budget=1000 --dump-dom";
    let output = Command::new(browser())
        .args(flags.split(' ').chain(is_root(folder).then_some("--no-sandbox")))
        .arg(format!("--window-size={width},900"))
        .arg(format!("--user-data-dir={}", folder.path("profile").display()))
        .arg(format!("file://{}{fragment}", folder.path("played.html").display()))
        .output()
        .unwrap();
    let page = String::from_utf8_lossy(&output.stdout);
    let seen = page.rsplit_once(">seen:").and_then(|(_, rest)| rest.split_once(":seen"));
    let (seen, _) =
        seen.unwrap_or_else(|| panic!("the scene did not end: {}", String::from_utf8_lossy(&output.stderr)));
    let seen: Value = serde_json::from_slice(&percent_decoded(seen)).unwrap();
    assert_eq!(seen["errors"], json!([]));
    seen
}

fn percent_decoded(text: &str) -> Vec<u8> {
    let mut pieces = text.split('%');
    let first = pieces.next().unwrap().bytes();
    let rest =
        pieces.flat_map(|piece| [u8::from_str_radix(&piece[..2], 16).unwrap()].into_iter().chain(piece[2..].bytes()));
    first.chain(rest).collect()
}

#[test]
#[ignore = "needs Chromium"]
fn a_point_is_chosen_by_mouse_or_keys_and_its_plan_saved() {
    let folder = Folder::new();
    folder.run(&format!("{FRONT} -o r.html -o r.json"), 0);
    let scene = "
        see('drawn', [colouredShare('#plots canvas') > 0, colouredShare('#map canvas') > 0]);
        clickPlot(0.94, 0.86); see('clicked', [text('#chosen'), rows('#legs')]);
        press('Home'); press('ArrowRight');
        see('second', [text('#chosen'), text('#step'), rows('#difference')]);
        see('saved', savedPlan()); see('markup', all('b').length);
        set('.slider input[type=number]', 20); see('narrowed', [text('#kept'), text('#chosen'), rows('#points').length]);
        set('.track input + input', 120); see('slid', text('#kept'));
        set('.slider + .slider input[type=number]', 60); see('emptied', text('#kept'));
        find('#reset').click(); see('reset', text('#kept'));";
    let seen = play(&folder, DESKTOP, scene);
    assert_eq!(seen["drawn"], json!([true, true]));
    assert_eq!(seen["clicked"], json!(["Point 4 of 4", ["5|Lyon|Nice|ship|10|10|8|2"]]));
    let differences = [
        "1|Lyon|Nice|road|10|4|−6",
        "2|Lyon|</script><b>|rail|0|6|+6",
        "3|</script><b>|=1+1|rail|0|6|+6",
        "4|=1+1|Nice|road|0|6|+6",
    ];
    let step = "Next step: 1 more in cost for each unit of co2 saved (−28 co2 for +28 cost).";
    assert_eq!((&seen["second"], &seen["markup"]), (&json!(["Point 2 of 4", step, differences]), &json!(0)));
    assert_eq!(seen["saved"], format!("\u{feff}{}", folder.run("show r.json --point 2 --format csv", 0)));
    assert_eq!(seen["narrowed"], json!(["2 of 4 points", "Between points 2 and 3", 2]));
    assert_eq!(
        [&seen["slid"], &seen["emptied"], &seen["reset"]],
        ["1 of 4 points", "No point is within these limits", "all 4 points"]
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_mix_on_an_unbroken_front_is_the_plan_that_solve_and_compromise_find() {
    let folder = Folder::new();
    folder.run(&format!("{FRONT} -o r.html"), 0);
    let scene = "
        set('#targets label + label input', 50); see('limited', savedPlan());
        find('#compromise').click(); see('compromise', [savedPlan(), text('#traits span')]);";
    let seen = play(&folder, DESKTOP, scene);
    let plan = |question: &str| {
        folder.run(&format!("{} -o one.json", FRONT.replace("front", question)), 0);
        format!("\u{feff}{}", folder.run("show one.json --point 1 --format csv", 0))
    };
    assert_eq!(seen["limited"], plan("solve --limit co2<=50"));
    assert_eq!(seen["compromise"], json!([plan("compromise"), "compromise"]));
}

#[test]
#[ignore = "needs Chromium"]
fn routes_with_three_criteria_fit_a_phone() {
    let folder = Folder::new();
    folder.run("routes net.csv --from Lyon -o r.html", 0);
    let scene = "
        see('plots', all('#plots canvas').length); see('kept', text('#kept'));
        see('fits', document.documentElement.scrollWidth <= innerWidth);
        press('End'); see('last', rows('#legs'));
        find('select').selectedIndex = all('option').findIndex((option) => option.text === '=1+1');
        find('select').dispatchEvent(new Event('change')); see('other', rows('#legs').length);";
    let seen = play(&folder, PHONE, scene);
    assert_eq!([&seen["plots"], &seen["kept"], &seen["fits"]], [&json!(4), &json!("all 3 points"), &json!(true)]);
    assert_eq!([&seen["last"], &seen["other"]], [&json!(["5|Lyon|Nice|ship|8|2|30"]), &json!(2)]);
}

#[test]
#[ignore = "needs Chromium"]
fn ten_thousand_points_keep_the_page_small_and_their_plans_right() {
    let folder = Folder::new();
    let arcs: String = (0..10_000).map(|at| format!("s,t,1,{at},{}\n", (10_000 - at) * (10_000 - at))).collect();
    folder.write("wide.csv", &format!("from,to,capacity,a,b\n{arcs}"));
    folder.run("front wide.csv --from s --to t --amount 1 -o r.html --format csv", 0);
    let scene = "
        press('End'); see('last', [text('#chosen'), rows('#legs')]);
        press('Home'); press('PageDown'); see('back', rows('#legs')); see('small', all('*').length < 600);";
    let seen = play(&folder, DESKTOP, scene);
    assert_eq!(seen["last"], json!(["Point 10000 of 10000", ["10000|s|t|1|1|9,999|1"]]));
    assert_eq!([&seen["back"], &seen["small"]], [&json!(["26|s|t|1|1|25|99,500,625"]), &json!(true)]);
}

#[test]
#[ignore = "needs Chromium"]
fn an_infeasible_result_shows_its_cut() {
    let folder = Folder::new();
    folder.run(&format!("{} -o r.html", FRONT.replace("10", "99")), 1);
    let scene = "see('shown', [text('#notice'), rows('#legs').length, find('#save').hidden, colouredShare('#map canvas') > 0]);";
    let seen = play(&folder, DESKTOP, scene);
    let notice = seen["shown"][0].as_str().unwrap();
    assert!(notice.starts_with("Infeasible.") && notice.contains("99") && notice.contains("26"), "{notice}");
    assert_eq!(seen["shown"].as_array().unwrap()[1..], [json!(3), json!(true), json!(true)]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_partial_result_without_plans_marks_what_is_not_proven() {
    let folder = Folder::new();
    let mut result: Value =
        serde_json::from_str(&folder.run(&format!("{FRONT} --format json --flows none"), 0)).unwrap();
    (result["status"], result["points"][3]["proven"]) = (json!("partial"), json!(false));
    folder.write("r.json", &result.to_string());
    folder.run("report r.json", 0);
    let scene = "press('End'); see('shown', [text('#notice'), text('#traits span'), find('#save').hidden]);";
    let seen = play(&folder, DESKTOP, scene);
    let notice = "Partial. The run was stopped, so points may be missing. Proven: 3 of 4.";
    assert_eq!(seen["shown"], json!([notice, "not proven", true]));
}
