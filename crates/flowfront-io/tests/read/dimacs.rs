use proptest::prelude::*;

use super::*;

pub const FLOWS: &str = "c two costs\np min 3 2\nn 1 4\nn 3 -4\na 1 2 0 9 2 -7\na 2 3 1 8 3 0.5\n";
const FLOWS_SHOWN: &str = "c1,c2 | 1>2 0..9 2 -7 | 2>3 1..8 3 0.5 | 1=4 | 3=-4";

#[test]
fn a_file_is_the_same_however_it_is_saved() {
    for bytes in [
        FLOWS.into(),
        FLOWS.trim_end().into(),
        FLOWS.replace('\n', "\r\n").into(),
        FLOWS.replace('\n', "\r").into(),
        FLOWS.replace(' ', " \t ").replace('\n', " \n\n  ").into(),
        format!("\u{feff}{FLOWS}").into(),
        format!("{}{FLOWS}", "c a long preamble\n".repeat(10_000)).into(),
        utf16(&format!("\u{feff}{FLOWS}"), u16::to_le_bytes),
        gzipped(FLOWS.as_bytes()),
        [gzipped(&FLOWS.as_bytes()[..30]), gzipped(&FLOWS.as_bytes()[30..])].concat(),
    ] {
        assert_eq!(shown(load_one(bytes)), FLOWS_SHOWN);
    }
}

#[test]
fn the_hash_is_that_of_the_bytes_on_disk() {
    use sha2::Digest;
    for bytes in [FLOWS.into(), gzipped(FLOWS.as_bytes()), gzipped(CLEAN.as_bytes())] {
        assert_eq!(load_one(&bytes).unwrap().files[0].sha256, format!("{:x}", sha2::Sha256::digest(&bytes)));
    }
}

#[test]
fn several_files_give_a_criterion_each() {
    let with =
        |other: &str| shown(load(&[("d.gr", b"p sp 3 2\na 1 2 5\na 2 3 6"), ("t.gr", other.as_bytes())], |_| {}));
    assert_eq!(with("p sp 3 2\na 1 2 7\na 2 3 8"), "c1,c2 | 1>2 0.. 5 7 | 2>3 0.. 6 8");
    assert_says(&with("p sp 3 2\na 1 2 7\na 3 2 8"), &["t.gr, line 3", "3 → 2", "d.gr", "2 → 3"]);
    assert_says(&with("p sp 3 1\na 1 2 7"), &["t.gr", "1 arcs"]);
    assert_says(&with(CLEAN), &["t.gr", "--nodes"]);
}

#[test]
fn faults_name_their_line() {
    for (old, new, words) in [
        ("p min 3 2", "p min 3 5", &["announces 5", "has 2"][..]),
        ("p min 3 2", "p min 3 1", &["line 6", "one more"]),
        ("p min 3 2", "p max 3 2", &["line 2", "\"max\""]),
        ("p min 3 2", "p min 90000000000 2", &["90000000000", "limit"]),
        ("p min 3 2\n", "", &["line 2", "p line is missing"]),
        ("a 2 3", "a 2 4", &["line 6", "\"4\"", "1 to 3"]),
        ("a 2 3", "a 0 3", &["line 6", "\"0\""]),
        ("3 0.5", "3", &["line 6", "5 numbers"]),
        ("3 0.5", "3 1 1", &["line 6", "7 numbers"]),
        ("0.5", "5x", &["line 6", "\"5x\""]),
        ("1 8", "9 8", &["line 6", "above the capacity"]),
        ("n 3", "n 1", &["line 4", "already"]),
    ] {
        assert_says(&shown(load_one(FLOWS.replace(old, new))), words);
    }
}

#[test]
fn a_capacity_may_be_unlimited() {
    let loaded = load_one("p min 2 2\na 1 2 0 inf 1\na 1 2 0 -1 1\n");
    assert_says(&loaded.as_ref().unwrap().warnings[0], &["line 3", "no limit"]);
    assert_eq!(shown(loaded), "c1 | 1>2 0.. 1 | 1>2 0.. 1");
}

#[test]
fn a_huge_count_of_unused_nodes_costs_nothing() {
    let loaded = load_one("p min 400000000 1\nn 7 1\nn 399999999 -1\na 7 399999999 0 1 1\n");
    assert_eq!(loaded.as_ref().unwrap().network.node_count(), 2);
    assert_eq!(shown(loaded), "c1 | 7>399999999 0..1 1 | 7=1 | 399999999=-1");
}

proptest! {
    #![proptest_config(seeded(20))]

    /// Long enough that lines straddle the chunks in which a file is read.
    #[test]
    fn numbers_of_every_length_are_read(values in prop::collection::vec((any::<i64>(), 0..64_u32), 9000)) {
        let values: Vec<_> = values.into_iter().map(|(value, shift)| value >> shift).collect();
        let arcs: String = values.iter().map(|value| format!("a 1 2 {value} 0\n")).collect();
        let network = load_one(format!("p sp 2 {}\n{arcs}", values.len())).unwrap().network;
        let column = network.column("c1").unwrap();
        prop_assert!(values.iter().enumerate().all(|(arc, &value)| column.get(arc) == Some(value.into())));
    }
}
