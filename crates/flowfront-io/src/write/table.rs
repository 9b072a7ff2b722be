//! Text for people.

use std::io::{self, Write};

use super::Style;
use crate::Answer;

pub(super) fn write(answer: &Answer, _style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let mut text = format!("{}\n", answer.titles().join("\t"));
    for point in answer.outcome.points() {
        text += &point.values.iter().map(ToString::to_string).collect::<Vec<_>>().join("\t");
        text.push('\n');
    }
    out.write_all(text.as_bytes())
}
