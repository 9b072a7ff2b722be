//! The file of `--queries`: an origin and a destination on each line.

use std::path::Path;

use flowfront::{Error, Network, Result};

const DIMACS_HEADER: &str = "p aux sp p2p";
const HEADINGS: [[&str; 2]; 3] = [["from", "to"], ["source", "target"], ["origin", "destination"]];

pub struct Queries {
    file: String,
    /// Each pair of names, after its line's number.
    lines: Vec<(usize, [String; 2])>,
}

pub fn read(path: &Path) -> Result<Queries> {
    let file = path.display().to_string();
    let text = std::fs::read_to_string(path).map_err(|cause| match cause.kind() {
        std::io::ErrorKind::InvalidData => Error::input(&file, "this is not UTF-8 text; save it as that"),
        _ => Error::input(&file, format!("cannot be read: {cause}")),
    })?;
    let is_dimacs = text.lines().any(|line| line.starts_with(DIMACS_HEADER));
    let mut lines = Vec::new();
    for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim)) {
        let line = if is_dimacs { line.strip_prefix("q ").unwrap_or_default() } else { line };
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let names = fields(line).try_into().map_err(|_| {
            let mend = "write an origin and a destination, with a space or a comma between them";
            Error::input(format!("{file}, line {number}"), format!("{line:?} is not two names; {mend}"))
        })?;
        lines.push((number, names));
    }
    Ok(Queries { file, lines })
}

/// Splits at commas, or else tabs, semicolons or spaces; double quotes protect a name that holds one.
fn fields(line: &str) -> Vec<String> {
    let is_unquoted = |separator: &char| line.split('"').step_by(2).any(|part| part.contains(*separator));
    let separator = [',', '\t', ';'].into_iter().find(is_unquoted).unwrap_or(' ');
    let mut is_quoted = false;
    let parts = line.split(|letter| {
        is_quoted ^= letter == '"';
        letter == separator && !is_quoted
    });
    let unquote = |part: &str| match part.strip_prefix('"').and_then(|part| part.strip_suffix('"')) {
        Some(inner) => inner.replace("\"\"", "\""),
        None => part.to_owned(),
    };
    parts.map(str::trim).filter(|part| !part.is_empty()).map(unquote).collect()
}

impl Queries {
    /// The pairs as nodes of `network`. A first line such as `from,to` is a heading, unless it names nodes.
    pub fn pairs(&self, network: &Network) -> Result<Vec<(usize, usize)>> {
        let find = |(number, names): &(usize, [String; 2])| {
            let place = |unknown| Error::input(format!("{}, line {number}", self.file), unknown);
            Ok((network.find_node(&names[0]).map_err(place)?, network.find_node(&names[1]).map_err(place)?))
        };
        let is_heading = |line: &(usize, [String; 2])| {
            let names = line.1.each_ref().map(|name| name.to_lowercase());
            HEADINGS.iter().any(|heading| names == *heading) && find(line).is_err()
        };
        match &self.lines[usize::from(self.lines.first().is_some_and(is_heading))..] {
            [] => Err(Error::input(&self.file, "there is no pair; write an origin and a destination on each line")),
            lines => lines.iter().map(find).collect(),
        }
    }
}
