use flowfront::{FormulationColumn, FormulationObjective, Sense};

use super::names::Names;
use super::*;

fn words(text: &str) -> Vec<String> {
    text.split('|').map(String::from).collect()
}

fn entries(factors: &str) -> Vec<(u32, Number)> {
    (0..).zip(factors.split_whitespace().map(|factor| factor.parse().unwrap())).collect()
}

fn sample() -> Model {
    let column = |name, lower: i32, upper: Option<i32>, is_integer| FormulationColumn {
        name: words(name),
        lower: lower.into(),
        upper: upper.map(Number::from),
        is_integer,
    };
    let row = |name, factors, bounds: [&str; 2]| {
        let [lower, upper] = bounds.map(|bound| bound.parse().ok());
        FormulationRow { name: words(name), entries: entries(factors), lower, upper }
    };
    let objective =
        |name: &str, sense, factors| FormulationObjective { name: name.into(), sense, entries: entries(factors) };
    Model(Formulation {
        columns: vec![
            column("flow|a|b", 1, None, false),
            column("open|b", 0, Some(1), true),
            column("run", 0, None, true),
        ],
        rows: vec![
            row("both", "1 -0.000000000000000000125", ["2", "22/7"]),
            row("free", "1", ["", ""]),
            row("empty", "", ["3", "3"]),
        ],
        objectives: vec![objective("profit", Sense::Max, "1 -2.5"), objective("co2", Sense::Min, "0 7")],
    })
}

fn written(format: ModelFormat) -> String {
    let mut bytes = Vec::new();
    sample().write(format, &Control::default(), &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap().split_once("min co2\n").unwrap().1.into()
}

#[test]
fn mps_has_every_objective_and_every_digit() {
    let wanted = "\
NAME flowfront\nOBJSENSE\n    MAX\nROWS\n N  profit\n N  co2\n G  both\n L  both#2\n E  empty
COLUMNS
    flow(a,b)  profit  1
    flow(a,b)  both  1
    flow(a,b)  both#2  1
    MARKER  'MARKER'  'INTORG'
    open(b)  profit  -2.5
    open(b)  co2  7
    open(b)  both  -0.000000000000000000125
    open(b)  both#2  -0.000000000000000000125
    run  profit  0
    MARKER  'MARKER'  'INTEND'
RHS\n    RHS  both  2\n    RHS  both#2  3.1428571428571429\n    RHS  empty  3
BOUNDS\n LO BOUND  flow(a,b)  1\n UP BOUND  open(b)  1\n PL BOUND  run\nENDATA\n";
    assert_eq!(written(ModelFormat::Mps), wanted);
}

#[test]
fn lp_defines_each_later_objective_as_a_variable() {
    let wanted = "\
Maximize\n profit: + flow(a,b) - 2.5 open(b)
Subject To
 value(co2): + 7 open(b) - co2 = 0
 both: + flow(a,b) - 0.000000000000000000125 open(b) >= 2
 both#2: + flow(a,b) - 0.000000000000000000125 open(b) <= 3.1428571428571429
 empty: 0 flow(a,b) = 3
Bounds\n co2 free\n flow(a,b) >= 1\n 0 <= open(b) <= 1\nGeneral\n open(b)\n run\nEnd\n";
    assert_eq!(written(ModelFormat::Lp), wanted);
}

#[test]
fn names_are_safe_and_differ() {
    let [mut mps, mut lp] = [ModelFormat::Mps, ModelFormat::Lp].map(Names::new);
    for (stated, in_mps, in_lp) in [
        ("flow|Köln Süd|東|a+b", "flow(Köln_Süd,東,a_b)", "flow(Koln_Sud,u6771,a_b)"),
        ("flow|Koln-Sud|東|a,b", "flow(Koln_Sud,東,a_b)", "flow(Koln_Sud,u6771,a_b)#2"),
        ("10*cost", "_10_cost", "_10_cost"),
        ("Inflow", "_Inflow", "_Inflow"),
        ("e1", "_e1", "_e1"),
        ("Bounds", "_Bounds", "_Bounds"),
        ("energy#2", "energy_2", "energy_2"),
        ("", "_", "_"),
    ] {
        assert_eq!([&mut mps, &mut lp].map(|names| names.add(&words(stated))), [in_mps, in_lp]);
    }
    let [first, second] = ["1", "2"].map(|end| mps.add(&["x".into(), "ü".repeat(300) + end]));
    assert!(first != second && second.len() <= 255);
}

#[test]
fn a_stop_leaves_the_older_file_as_it_was() {
    let (folder, mut model, control) = (tempfile::tempdir().unwrap(), sample(), Control::default());
    model.0.rows = vec![model.0.rows[0].clone(); 5000];
    let path = folder.path().join("model.lp");
    std::fs::write(&path, "older").unwrap();
    control.cancel();
    assert_eq!(model.save(&path, &control).unwrap_err().kind(), io::ErrorKind::Interrupted);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "older");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}
