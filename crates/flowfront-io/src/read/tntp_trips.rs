//! Trip files of the Transportation Networks for Research collection: `Origin 1`, then pairs such as `2 : 100.0;`.

use flowfront::{Error, Result};

use super::context::Context;
use super::grid::{Grid, Style};
use super::vocabulary::key;
use super::words::quoted;

/// The stated total is rounded, and may be off by this share.
const TOLERANCE: f64 = 1e-3;

fn origin(line: &str) -> Option<&str> {
    let (word, rest) = line.split_at_checked("origin".len())?;
    Some(rest.trim()).filter(|rest| word.eq_ignore_ascii_case("origin") && rest.parse::<u64>().is_ok())
}

pub(super) fn recognises(text: &str) -> bool {
    text.lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with(['<', '~']))
        .and_then(origin)
        .is_some()
}

/// The pairs as a trip table.
pub(super) fn read(file: &str, text: &str, context: &Context) -> Result<Grid> {
    let (mut grid, mut from, mut stated, mut total) = (Grid::new(file, Style::Machine), "", None, 0.0);
    grid.push_row(0, ["from", "to", "amount"])?;
    for (line, content) in (1..).zip(text.lines().map(str::trim)) {
        context.check_stop_at(line as usize)?;
        if let Some((tag, value)) = content.split_once('>').filter(|_| content.starts_with('<')) {
            stated = stated.or(value.trim().parse::<f64>().ok().filter(|_| key(tag) == "totalodflow"));
        } else if let Some(origin) = origin(content) {
            from = origin;
        } else if !content.starts_with('~') {
            for pair in content.split(';').map(str::trim).filter(|pair| !pair.is_empty()) {
                let (to, amount) = pair.split_once(':').ok_or_else(|| {
                    Error::at(grid.origin.line(line), format!("{} is no destination with an amount", quoted(pair)))
                        .with_mend("write it like 2 : 100.0;")
                })?;
                total += amount.trim().parse().unwrap_or(0.0);
                grid.push_row(line, [from, to.trim(), amount.trim()])?;
            }
        }
    }
    if let Some(stated) = stated.filter(|stated| (stated - total).abs() > TOLERANCE * stated + 1.0) {
        let warning = format!("<TOTAL OD FLOW> is {stated}, but the trips total {total:.0}; the file may be cut short");
        context.warn(&grid.origin, warning);
    }
    Ok(grid)
}
