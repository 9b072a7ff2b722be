//! Baselines, scenarios, totals, differences and prices, each against a calculation of its own.

mod baselines;
mod networks;
mod prices;
mod scenarios;
mod totals;

use std::collections::BTreeMap;

use flowfront::Number;
use serde_json::Value;

use crate::folder::Folder;

type Row = BTreeMap<String, String>;

/// The rows of a CSV text that has no quotes, by the titles. Of two columns with one title the first counts.
fn rows(text: &str) -> Vec<Row> {
    let mut lines = text.lines().map(|line| line.split(',').map(String::from).collect::<Vec<_>>());
    let titles = lines.next().unwrap();
    lines.map(|cells| titles.iter().cloned().zip(cells).rev().collect()).collect()
}

/// A member of a JSON object, exactly: from its twin with fractions, if it has one.
fn exact<'a>(object: &'a Value, name: &str) -> &'a Value {
    let twin = if name == "values" { "exact".into() } else { format!("exact_{name}") };
    object.get(twin).unwrap_or(&object[name])
}

fn number(value: &Value) -> Number {
    value.to_string().trim_matches('"').parse().unwrap()
}

fn values(point: &Value) -> Vec<Number> {
    exact(point, "values").as_array().unwrap().iter().map(number).collect()
}

fn points(result: &Value) -> &[Value] {
    result["points"].as_array().unwrap()
}

fn is_near(one: f64, other: f64) -> bool {
    (one - other).abs() <= 1e-9 * one.abs().max(1.0)
}

impl Folder {
    /// The results of a run that answers or proves that there is no answer.
    fn results(&self, line: &str) -> Vec<Value> {
        let output = self.command(&format!("{line} --format json")).output().unwrap();
        assert!(matches!(output.status.code(), Some(0 | 1)), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        serde_json::Deserializer::from_slice(&output.stdout).into_iter().map(Result::unwrap).collect()
    }

    fn result(&self, line: &str) -> Value {
        self.results(line).remove(0)
    }

    fn table(&self, line: &str) -> Vec<Row> {
        rows(&self.run(&format!("{line} --format csv"), 0))
    }

    /// Asserts that a run is refused, in words that hold each of `parts`.
    fn refuses(&self, line: &str, parts: &[&str]) {
        let said = self.run(line, 2);
        assert!(parts.iter().all(|part| said.contains(part)), "{line}: {said}");
    }
}
