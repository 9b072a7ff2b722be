//! Reading DIMACS files.

#[test]
fn numbers_of_every_length_are_read() {
    let values: Vec<i64> = (1..19).map(|digits| 987_654_321_987_654_321 / 10_i64.pow(18 - digits)).collect();
    let arcs: String = values.iter().map(|value| format!("a 1 2 0 {value} -{value}\n")).collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("p min 2 18\nn 1 3\n{arcs}")).unwrap();
    let loaded = flowfront_io::read::network(&[file.path().into()], &Default::default(), &Default::default());
    let network = loaded.unwrap().unwrap().network;
    for (arc, &value) in values.iter().enumerate() {
        assert_eq!(network.capacity(arc), Some(value.into()));
        assert_eq!(network.column("c1").unwrap().get(arc), Some((-value).into()));
    }
}
