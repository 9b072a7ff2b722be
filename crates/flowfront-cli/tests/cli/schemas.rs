//! Results of each kind, as the first release of each schema saved them. They must always open whole, so never rewrite
//! them.

use std::path::Path;

use crate::folder::Folder;
use flowfront_io::Answer;
use flowfront_io::write::{Flows, Format, Style};
use serde_json::Value;

/// Later releases may add members, but not lose or change one.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(name, old)| new.get(name).is_some_and(|new| is_kept(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_kept(old, new))
        }
        _ => old == new,
    }
}

#[test]
fn every_kind_of_result_of_schema_1_opens_whole() {
    open_all(1, 24);
}

#[test]
fn every_kind_of_result_of_schema_2_opens_whole() {
    open_all(2, 26);
}

fn open_all(schema: u64, least: usize) {
    let (folder, mut results) = (Folder::new(), Vec::new());
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/schema{schema}")).read_dir().unwrap() {
        let (path, name) = entry.map(|entry| (entry.path(), entry.file_name().into_string().unwrap())).unwrap();
        std::fs::copy(path, folder.path(&name)).unwrap();
        results.extend(name.ends_with(".json").then_some(name));
    }
    assert!(results.len() >= least);
    for name in results {
        let text = folder.read(&name);
        let saved: Vec<Value> = serde_json::Deserializer::from_str(&text).into_iter().map(Result::unwrap).collect();
        let answers = Answer::load_all(&folder.path(&name)).unwrap();
        assert_eq!(answers.len(), saved.len());
        for ((query, old), answer) in (1..).zip(&saved).zip(answers) {
            assert_eq!(old["schema"], schema, "{name}");
            let (result, mut style, mut written) = (format!("{name} --query {query}"), Style::default(), Vec::new());
            style.flows = if old["points"][0].get("flow").is_some() { Flows::Full } else { Flows::Changes };
            answer.write(Format::Json, &style, &mut written).unwrap();
            let new: Value = serde_json::from_slice(&written).unwrap();
            assert!(is_kept(old, &new), "{result} was\n{old}\nand is\n{new}");
            let reported = folder.command(&format!("report {result} -o page.html -o book.xlsx")).output().unwrap();
            assert_ne!(reported.status.code(), Some(2), "{result}: {}", String::from_utf8_lossy(&reported.stderr));
            assert!(folder.read("page.html").contains(old["criteria"][0]["name"].as_str().unwrap()), "{result}");
            std::fs::remove_file(folder.path("page.html")).unwrap();
        }
        assert!(folder.run(&format!("verify {name}"), 0).contains("proved"), "{name}");
    }
}
