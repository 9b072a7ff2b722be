//! `--baseline`.

use super::networks::for_each_question;
use super::*;
use crate::folder::FRONT;

#[test]
fn a_saved_plan_reads_back_as_a_baseline_that_nothing_beats() {
    for_each_question(4, |folder, question, _, random| {
        let result = folder.result(&format!("{question} -o r.json"));
        // At an open end, or where a segment ends, the point may pay for what its flow does not use.
        let is_whole = |&at: &usize| {
            at == 0
                || (points(&result)[at].get("dominated").is_none()
                    && !question.contains("open:")
                    && !question.contains("fixed:"))
        };
        let point = random.pick(&(0..points(&result).len()).filter(is_whole).collect::<Vec<_>>());
        folder.run(&format!("show r.json --point {} -o plan.csv", point + 1), 0);
        let again = folder.result(&format!("{question} --baseline plan.csv -o b.json"));
        let (baseline, wanted) = (&again["baseline"], values(&points(&result)[point]));
        assert_eq!(baseline["breaches"], Value::Array(Vec::new()), "{question}");
        for found in [baseline].into_iter().chain(baseline["improved"].as_array().unwrap()).map(values) {
            let is_same = found.iter().zip(&wanted).all(|(found, wanted)| is_near(found.to_f64(), wanted.to_f64()));
            assert!(is_same, "{question}: {found:?}, not {wanted:?}");
        }
        let sentence = baseline["message"].as_str().unwrap();
        assert!(sentence.starts_with("Nothing can be gained"), "{question}: {sentence}");
        assert_eq!(
            folder.result("show b.json --point baseline")["arcs"].as_array().unwrap().len(),
            rows(&folder.read("plan.csv")).len()
        );
        folder.run("report b.json -o copy.json", 0);
        assert_eq!(folder.read("copy.json"), folder.read("b.json"), "{question}");
        assert!(folder.run("verify b.json", 0).contains("proved: the baseline has its stated values"), "{question}");
    });
}

/// `verify` works the values out as the totals do, with none of the code that valued the plan.
#[test]
fn a_plan_that_breaks_the_rules_is_valued_as_its_totals_are() {
    for_each_question(7, |folder, question, tables, random| {
        if question.starts_with("routes") {
            return;
        }
        let mut text = String::from("from,to,mode,sku,week,flow\n");
        for arc in &tables.arcs {
            let scope = if tables.is_chain { random.pick(&["grain,1", "flour,1"]) } else { "," };
            text +=
                &format!("{},{},{},{scope},{}\n", arc["from"], arc["to"], arc["mode"], random.pick(&[0, 0, 2, 7, 35]));
        }
        folder.write("today.csv", &text);
        let result = folder.result(&format!("{question} --baseline today.csv -o r.json"));
        assert_ne!(result["baseline"]["breaches"], Value::Array(Vec::new()), "{question}");
        folder.run("report r.json -o copy.json -o page.html -o book.xlsx", 0);
        assert_eq!(folder.read("copy.json"), folder.read("r.json"), "{question}");
        assert!(folder.run("verify r.json", 0).contains("proved: the baseline has its stated values"), "{question}");
    });
}

#[test]
fn trips_read_back_with_their_origins() {
    let folder = Folder::new();
    folder.write("a.csv", "from,to,capacity,cost\nA,M,,1\nB,M,,1\nM,C,6,1\nM,D,,1\nA,C,,5\nB,C,,9\n");
    folder.write("t.csv", "from,to,amount\nA,C,4\nB,C,4\nB,D,1\n");
    let best = folder.result("solve a.csv --trips t.csv -o r.json");
    folder.run("show r.json -o plan.csv", 0);
    let baseline = &folder.result("solve a.csv --trips t.csv --baseline plan.csv")["baseline"];
    assert_eq!((values(baseline), &baseline["breaches"]), (values(&points(&best)[0]), &Value::Array(Vec::new())));
    assert_eq!(folder.run("show r.json --by origin --format csv", 0), "origin,flow,cost\nA,6,14\nB,10,10\n");
}

#[test]
fn the_gain_and_the_breaches_are_said_plainly() {
    let folder = Folder::new();
    // The front runs through (10, 90), (19, 54), (47, 26) and (80, 20).
    folder.write("today.csv", "From;To;Mode;Flow\nlyon;Nice;Road;2,5\nLyon;Nice;ship;5\nLyon;Nice;road;2,5\n");
    let text = folder.run(&format!("{FRONT} --baseline today.csv -o r.json -o r.csv"), 0);
    let sentence =
        "With no criterion worse than in the baseline, cost can fall by 26.25 (58%), or co2 can fall by 27 (49%).";
    assert!(text.contains(sentence), "{text}");
    assert_eq!(folder.read("r.csv"), "cost,co2,plan\n10,90,1\n19,54,2\n47,26,3\n80,20,4\n45,55,baseline\n");
    assert!(folder.run("show r.json", 0).contains(sentence));
    let gain = folder.table("show r.json --point improved:2 --against baseline --by term");
    assert_eq!(gain.iter().map(|row| [&row["of"], &row["change"]]).collect::<Vec<_>>(), [["co2", "-27"]]);
    folder.refuses(&format!("{FRONT} --baseline today.csv -o today.csv"), &["is an input"]);

    folder.write("r.json", &folder.read("r.json").replace("[45,55]", "[45,56]"));
    assert_eq!(folder.command("verify r.json").output().unwrap().status.code(), Some(1));

    folder.write("over.csv", "from,to,mode,flow\nLyon,Nice,road,12\n");
    let result = folder.result(&format!("{FRONT} --baseline over.csv --flows none -o r.json"));
    assert_eq!(values(&result["baseline"]), [12.into(), 108.into()]);
    assert!(folder.run("show r.json", 0).contains("Lyon → Nice carries 12, but its capacity is 10"));
    let streamed = folder.result(&format!("{FRONT} --baseline over.csv --all-flows"));
    assert_eq!(streamed["baseline"]["breaches"][0]["kind"], "capacity");
}

#[test]
fn awkward_names_read_back_whatever_the_networks_dialect() {
    let folder = Folder::new();
    folder.write("semi.csv", "Von;Nach;arc;cost\n=A;007;x1;1,5\n=A;007;x2;2\n007;@B;x3;1\n");
    let question =
        "solve semi.csv --columns from=Von,to=Nach --delimiter ; --decimal comma --from =A --to @B --amount 1.125";
    folder.run(&format!("{question} -o r.json"), 0);
    folder.run("show r.json -o plan.csv", 0);
    let baseline = &folder.result(&format!("{question} --baseline plan.csv"))["baseline"];
    assert_eq!(values(baseline), ["2.8125".parse().unwrap()]);
}

#[test]
fn a_row_that_fits_no_single_arc_is_refused_with_the_nearest() {
    let folder = Folder::new();
    for (rows, parts) in [
        ("Lion,Nice,road,1", ["line 2, column from", "did you mean \"Lyon\"?"]),
        (
            "Lyon,Nice,road,1\nNice,Lyon,road,1",
            ["line 3: there is no arc from Nice to Lyon", "there is one from Lyon to Nice"],
        ),
        ("Lyon,=1+1,,1", ["no arc from Lyon to =1+1", "those from Lyon go to \"Nice\""]),
        ("Lyon,Nice,shipp,1", ["column mode: no arc from Lyon to Nice has the mode", "did you mean \"ship\"?"]),
        ("Lyon,Nice,,1", ["2 arcs fit Lyon → Nice", "a column \"mode\": \"road\", \"ship\""]),
        ("Lyon,Nice,road,-1", ["column flow", "is negative"]),
        ("Lyon,Nice,road,50%", ["column flow", "is a share"]),
        ("Lyon,Nice,road,much", ["column flow", "is not a number"]),
    ] {
        folder.write("today.csv", &format!("from,to,mode,flow\n{rows}\n"));
        folder.refuses(&format!("{FRONT} --baseline today.csv"), &parts);
    }
    folder.write("today.csv", "from,to\nLyon,Nice\n");
    folder.refuses(&format!("{FRONT} --baseline today.csv"), &["today.csv: there are no columns from, to and flow"]);
    folder.run(&format!("{FRONT} -o r.json -o r.xlsx"), 0);
    folder.refuses(&format!("{FRONT} --baseline r.json"), &["this is JSON", "-o plan.csv"]);
    folder.refuses(&format!("{FRONT} --baseline r.xlsx"), &["sheet Plans", "the flows of several plans"]);
    let bakery = crate::plans::bakery();
    for (row, part) in
        [("flour,", "names no period"), ("flower,1", "did you mean \"flour\"?"), ("flour,7", "no period \"7\"")]
    {
        bakery.write("today.csv", &format!("from,to,product,week,flow\nMill,Depot,{row},5\n"));
        bakery.refuses(&format!("solve {} --baseline today.csv", crate::plans::BAKERY), &["today.csv, line 2", part]);
    }
}

#[test]
fn what_is_not_checked_or_not_believed_gets_a_warning() {
    let folder = Folder::new();
    folder.write("a.csv", "from,to,cost\nA,B,1\nB,C,1\n");
    folder.write("t.csv", "from,to,amount\nA,C,1\n");
    folder.write("b.csv", "arc,from,to,flow\n2,A,B,1\n2,B,C,1\n");
    let said = folder.command("solve a.csv --trips t.csv --baseline b.csv").output().unwrap().stderr;
    let said = String::from_utf8(said).unwrap();
    assert!(said.contains("checked only in total") && said.contains("column arc: some of these numbers"), "{said}");
}
