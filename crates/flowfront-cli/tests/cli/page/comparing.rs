//! Pinned plans, totals, rounding and links on the page.

use serde_json::json;

use super::designs::depots;
use super::{DESKTOP, PHONE, play, play_at};
use crate::folder::Folder;

#[test]
#[ignore = "needs Chromium"]
fn a_pinned_plan_is_compared_with_each_one_chosen() {
    let scene = "
        press('Home'); find('#pin').click(); see('pinned', text('#pin'));
        set('#targets input', 60); see('against', [text('#contrast'), rows('#comparison'), rows('#difference')]);
        see('totals', rows('#totals')); see('keys', texts('#keys li').slice(-2));
        find('#changes').click(); see('changes', texts('#keys li').slice(0, 2));
        press('End'); see('far', texts('#values > * > :last-child'));
        see('fits', document.documentElement.scrollWidth <= innerWidth); see('markup', all('b').length);
        set('#against', 'its neighbour'); see('released', [find('#comparison').hidden, text('#difference h2')]);";
    let seen = play(&depots("front DEPOTS"), PHONE, scene);
    assert_eq!(seen["pinned"], "Unpin");
    // From all by road through Lyon at (20, 100) to all by rail through Graz at (60, 30).
    let words = "Against point 1: ≈0.5714 more in total for each unit of co2 saved; opens <b>Graz; closes Lyon.";
    let table =
        ["total|20|60|+40|+200%", "co2|100|30|−70|−70%", "<b>Graz|closed|open|opens|", "Lyon|open|closed|closes|"];
    let flows = [
        "1|Mill|Lyon|road|10|0|−10",
        "4|Mill|<b>Graz|rail|0|10|+10",
        "8|Lyon|Shop|road|10|0|−10",
        "9|<b>Graz|Shop|road|0|10|+10",
    ];
    assert_eq!(seen["against"], json!([words, table, flows]));
    let terms = ["cost|22|30+20|0", "open:rent|1|30+20|0", "short:penalty|0|0|0", "co2|22|0|30−70"];
    assert_eq!(seen["totals"], json!(terms));
    assert_eq!(seen["keys"], json!(["differs from point 1", "not used here"]));
    assert_eq!(seen["changes"], json!(["more than point 1", "less"]));
    assert_eq!(seen["far"], json!(["+130 vs point 1", "−100 vs point 1"]));
    assert_eq!(json!([seen["fits"], seen["markup"]]), json!([true, 0]));
    assert_eq!(seen["released"], json!([true, "What differs from point 8: 5 arcs"]));
}

#[test]
#[ignore = "needs Chromium"]
fn a_mix_is_totalled_by_mode_and_by_site() {
    let scene = "
        set('#targets input', 77);
        for (const by of ['mode', 'site']) { set('#by', by); see(by, rows('#totals')); }
        see('whole', texts('#totals tfoot td'));";
    let seen = play(&depots("front DEPOTS"), DESKTOP, scene);
    // 9 go by rail to Graz at (3, 3) and on by road, and 1 of them to the kiosk. The rent is 30 and the penalty 20.
    assert_eq!(seen["mode"], json!(["rail|9|27|27", "road|10|0|0", "none|0|50|0"]));
    assert_eq!(seen["site"], json!(["<b>Graz|9|57|27", "none|0|20|0"]));
    assert_eq!(seen["whole"], json!(["whole plan", "9", "77", "27"]));
}

#[test]
#[ignore = "needs Chromium"]
fn a_link_brings_the_choice_back_and_a_broken_one_does_no_harm() {
    let folder = depots("front DEPOTS");
    let look =
        "see('shown', [text('#chosen'), texts('#values strong'), text('#kept'), rows('#comparison'), rows('#totals')]);
                see('link', link());";
    let choose = "set('#targets input', 21); find('#pin').click(); set('.slider input[type=number]', 50);
                  set('#targets input', 61); set('#by', 'mode'); find('#digits').click();";
    let first = play(&folder, DESKTOP, &format!("{choose} {look}"));
    assert_eq!(first["shown"][1], json!(["61", "507/17 ≈ 29.823529411764706"]));
    assert_eq!(play_at(&folder, DESKTOP, first["link"].as_str().unwrap(), look), first);

    let broken = "#point=99&against=5~1/0&limits=x_1&by=%3Cb%3E&period=-1&product=x&scenario=none";
    assert_eq!(play_at(&folder, DESKTOP, broken, look), play(&folder, DESKTOP, look));
}

#[test]
#[ignore = "needs Chromium"]
fn probabilities_and_weights_are_rounded_with_their_digits_at_hand() {
    let folder = Folder::new();
    let arcs = "from,to,cost,works\na,b,1,0.912345678\nb,c,1,0.9\na,c,5,0.99999991234\na,c,1,0.00000000123456789\n";
    folder.write("arcs.csv", arcs);
    folder.run("routes arcs.csv --from a --to c --criteria cost,reliability:works -o r.html", 0);
    let scene = "
        const works = () => rows('#points').map((row) => row.split('|')[2]);
        see('short', works()); see('titles', all('#points td:nth-child(3) span').map((it) => it.title));
        press('Home'); press('ArrowRight'); see('step', text('#step strong')); set('#by', 'from'); see('totals', rows('#totals'));
        find('#digits').click(); see('full', works());";
    let seen = play(&folder, DESKTOP, scene);
    assert_eq!(seen["short"], json!(["≈1.23457e−9", "≈0.821111", "≈0.999999912"]));
    let full = json!(["0.00000000123456789", "0.8211111102", "0.99999991234"]);
    assert_eq!([&seen["titles"], &seen["full"]], [&full, &full]);
    // 3 more for 17.888880214 points.
    assert_eq!(seen["step"], "≈0.1677 more in cost for each percentage point of works gained");
    assert_eq!(seen["totals"], json!(["a|1|1|≈0.912346", "b|1|1|0.9"]));

    folder.run(
        "solve net.csv --from Lyon --to Nice --amount 1 --criteria cost,co2 --weights 0.3333333333333,2 -o r.html",
        0,
    );
    let seen =
        play(&folder, DESKTOP, "see('weights', all('#facts .rounded').map((it) => [it.textContent, it.title]));");
    assert_eq!(seen["weights"], json!([["≈0.333333", "0.3333333333333"]]));
}
