//! Sheets and exact numbers as the page's script reads them.

use flowfront::Number;

use crate::write::json::value::{Json, Value};
use crate::write::view::{Cell, Sheet, Table, rough};

/// A number whose digits survive in JavaScript: as a string, if a float would lose or respell them.
struct Digits<'a>(pub &'a Number);

impl Value for Digits<'_> {
    fn append(&self, json: &mut Json) {
        const SAFE_LENGTH: usize = 15;
        let start = json.text.len();
        self.0.append(json);
        if json.text.len() - start > SAFE_LENGTH || json.text[start..].contains("0.000000") {
            json.text.insert(start, '"');
            json.text.push('"');
        }
    }
}

/// A number that the script can mix without loss: as a fraction, if its decimal never ends.
pub(super) struct Exact<'a>(pub &'a Number);

impl Value for Exact<'_> {
    fn append(&self, json: &mut Json) {
        if self.0.is_decimal() { Digits(self.0).append(json) } else { self.0.to_fraction().append(json) }
    }
}

/// Appends one flat array, which is half the size of an array of pairs.
pub(super) fn slots_and_amounts(json: &mut Json, pairs: impl Iterator<Item = (usize, Number)>) {
    json.open('[');
    for (slot, amount) in pairs {
        json.entry();
        slot.append(json);
        json.entry();
        Exact(&amount).append(json);
    }
    json.close(']');
}

/// Appends a table's heading and its sheet to the open object.
pub(super) fn titled(json: &mut Json, whole: Table) {
    json.plain("title", whole.heading.trim_end_matches('.'));
    table(json, whole.into_sheet());
}

/// Appends a sheet's members to the open object.
pub(super) fn table(json: &mut Json, sheet: Sheet) {
    let mut is_text = vec![false; sheet.titles.len()];
    json.key("rows");
    json.open('[');
    for row in sheet.rows {
        json.entry();
        json.open('[');
        for (cell, is_text) in row.iter().zip(&mut is_text) {
            json.entry();
            *is_text |= matches!(cell, Cell::Text(_));
            match cell {
                Cell::Exact(number) => Exact(number).append(json),
                Cell::Rough(value) => json.object(|json| json.plain("text", rough(*value).replace('-', "−"))),
                _ => cell.append(json),
            }
        }
        json.close(']');
    }
    json.close(']');
    json.plain("titles", &sheet.titles);
    json.plain("isText", is_text);
    json.plain("notes", &sheet.notes);
}
