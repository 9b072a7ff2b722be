//! `export`. The Python tests solve its models.

use crate::folder::Folder;

const EXPORT: &str = "export net.csv --from Lyon --to Nice --amount 10 --criteria cost,co2";

#[test]
fn a_model_has_the_users_names_and_all_objectives() {
    let folder = Folder::new();
    assert_eq!(folder.run(&format!("{EXPORT} -o a.mps -o a.lp"), 0), "");
    let (mps, lp) = (folder.read("a.mps"), folder.read("a.lp"));
    assert!(mps.contains("ROWS\n N  cost\n N  co2\n") && mps.ends_with("ENDATA\n"), "{mps}");
    assert!(lp.contains("+ 8 flow(Lyon,Nice,ship)") && lp.contains(" co2 free\n") && !lp.contains("<b>"), "{lp}");
    folder.run(&format!("{EXPORT} --weights 1,0.25 -o a.lp"), 0);
    assert!(folder.read("a.lp").contains("+ 8.5 flow(Lyon,Nice,ship)"));
}

#[test]
fn a_refusal_writes_nothing() {
    let folder = Folder::new();
    assert!(folder.run(&format!("{EXPORT} -o a.lp -o a.json"), 2).contains("use .mps or .lp"));
    assert!(folder.run(&format!("{EXPORT} --limit price<=3 -o a.lp"), 2).contains("price"));
    assert!(folder.run(&format!("{EXPORT} -o nowhere/a.lp"), 2).contains("its folder does not exist"));
    assert!(folder.run(EXPORT, 2).contains("--output"));
    assert!(!folder.path("a.lp").exists());
}
