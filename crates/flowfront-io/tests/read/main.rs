//! Reading networks: every format gives the network that a clean table gives, or a message that says why not.

mod columns;
mod deciding;
mod dimacs;
mod directions;
mod graphs;
mod hostile;
mod maps;
mod matrices;
mod products;
mod recipes;
mod tables;
mod trips;
mod workbooks;

use std::io::Write;

use flowfront::{Control, Detail, Network, Outcome};
use flowfront_io::Options;
use flowfront_io::read::{self, Loaded, ReadOptions};

const CLEAN: &str = "from,to,capacity,cost,time\nKöln,Zürich,1200,12.5,0.25\nKöln,007,,-4,2\n007,Zürich,25,1234.5,3\n";
const CLEAN_SHOWN: &str = "cost,time | Köln>Zürich 0..1200 12.5 0.25 | Köln>007 0.. -4 2 | 007>Zürich 0..25 1234.5 3";

/// Reads files with the given names and contents. Those called `nodes…`, `recipes…` or `trips…` go to that option.
fn load(files: &[(&str, &[u8])], set: impl FnOnce(&mut ReadOptions)) -> Result<Loaded, String> {
    try_load(files, set).map_err(|error| error.to_string())
}

fn try_load(files: &[(&str, &[u8])], set: impl FnOnce(&mut ReadOptions)) -> flowfront::Result<Loaded> {
    let mut nodes = Vec::new();
    let (folder, mut options, mut paths) = (tempfile::tempdir().unwrap(), ReadOptions::default(), Vec::new());
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::write(&path, bytes).unwrap();
        match name {
            _ if name.starts_with("nodes") => nodes.push(path),
            _ if name.starts_with("recipes") => options.recipes = Some(path),
            _ if name.starts_with("trips") => options.trips = Some(path),
            _ => paths.push(path),
        }
    }
    options.set_node_files(nodes);
    set(&mut options);
    read::network(&paths, &options, &Control::default()).map(Option::unwrap)
}

fn load_one(bytes: impl AsRef<[u8]>) -> Result<Loaded, String> {
    load(&[("net", bytes.as_ref())], |_| {})
}

fn load_texts(files: &[(&str, &str)]) -> Result<Loaded, String> {
    load(&files.iter().map(|(name, text)| (*name, text.as_bytes())).collect::<Vec<_>>(), |_| {})
}

/// All the warnings, or the error.
fn said(loaded: Result<Loaded, String>) -> String {
    loaded.map_or_else(|error| error, |loaded| loaded.warnings.join("\n"))
}

/// The values of the best flow for these options, as the command line would find them.
fn solved(loaded: Result<Loaded, String>, set: impl FnOnce(&mut Options)) -> String {
    let mut options = Options::default();
    set(&mut options);
    let problem = match options.problem(loaded.unwrap().network.into(), Detail::Values) {
        Ok(problem) => problem,
        Err(error) => return error.to_string(),
    };
    match flowfront::solve(&problem, &Control::default()).unwrap() {
        Outcome::Complete(front) => {
            front.points[0].values.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
        }
        _ => "no flow".into(),
    }
}

/// The default criteria, the arcs and the supplies on one line; or the first error on the way there.
fn shown(loaded: Result<Loaded, String>) -> String {
    loaded.and_then(|loaded| describe(&loaded.network).map_err(|error| error.to_string())).unwrap_or_else(|error| error)
}

fn describe(network: &Network) -> flowfront::Result<String> {
    let names: Vec<_> = network.default_criteria().collect();
    let columns = names.iter().map(|name| network.column_as_read(name)).collect::<Result<Vec<_>, _>>()?;
    let mut parts = vec![names.join(",")];
    for arc in 0..network.arc_count() {
        let (tail, head) = network.ends(arc);
        let capacity = network.capacity(arc).map_or_else(String::new, |capacity| capacity.to_string());
        let values: String = columns
            .iter()
            .map(|column| format!(" {}", column.get(arc).map_or("inf".into(), |it| it.to_string())))
            .collect();
        let ends = [tail, head].map(|node| network.node_name(node)).join(">");
        parts.push(format!("{ends} {}..{capacity}{values}", network.lower(arc)));
    }
    let supplied = (0..network.node_count()).filter(|&node| !network.supply(node).is_zero());
    parts.extend(supplied.map(|node| format!("{}={}", network.node_name(node), network.supply(node))));
    Ok(parts.join(" | "))
}

#[track_caller]
fn assert_says(message: &str, words: &[&str]) {
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} should say {words:?}");
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
