//! CSV and its kin: finds the delimiter, and splits the text into a grid.

use std::collections::BTreeMap;

use flowfront::{Error, Result};

use super::context::Context;
use super::grid::{Grid, HEADER_ROWS, Style, trimmed};
use super::limits;
use super::source::CHUNK;

/// In order of preference on a tie: a comma is also a decimal mark, and a space is also part of a name.
const DELIMITERS: [u8; 5] = *b"\t;|, ";

pub(super) fn read(file: &str, text: &str, context: &Context) -> Result<Grid> {
    // Excel lets a first line such as "sep=;" name the delimiter.
    let declared = match text.lines().next().unwrap_or_default().trim_matches('"').as_bytes() {
        [b's', b'e', b'p', b'=', delimiter] => Some(*delimiter),
        _ => None,
    };
    let start = declared.and_then(|_| text.find('\n')).unwrap_or(0);
    let delimiter = context.delimiter.or(declared).unwrap_or_else(|| find_delimiter(text, context));
    let mut grid = Grid::new(file, Style::Delimited(delimiter));
    // A table that was copied from a chat or a page of Markdown may end in its fence.
    let text = text.trim_end().strip_suffix("\n```").unwrap_or(text);
    split(&text[start.min(text.len())..], delimiter, usize::MAX, &mut grid, context)?;
    Ok(grid)
}

/// The delimiter under which the file has a known header, or else the most rows of equal width.
fn find_delimiter(text: &str, context: &Context) -> u8 {
    let head = &text[..text.floor_char_boundary(4 * CHUNK)];
    let merit = |&delimiter: &u8| {
        let mut grid = Grid::new("", Style::Delimited(delimiter));
        // A fault ends the sample; it is reported when the file is split in earnest.
        let _ = split(head, delimiter, 2 * HEADER_ROWS, &mut grid, context);
        let is_ruled =
            |&row: &usize| delimiter != b' ' || (row + 1 < grid.rows() && grid.width(row + 1) == grid.width(row));
        let has_arcs = grid.find_header(|names| context.roles.ends(names).is_some()).filter(is_ruled).is_some();
        let has_nodes =
            !has_arcs && grid.find_header(|names| context.roles.is_node_header(names)).filter(is_ruled).is_some();
        let mut widths = BTreeMap::<_, usize>::new();
        (0..grid.rows())
            .filter(|&row| grid.width(row) > 1)
            .for_each(|row| *widths.entry(grid.width(row)).or_default() += 1);
        let alike = widths.into_values().max().unwrap_or(0);
        (has_arcs, has_nodes && delimiter != b' ', alike > 0 && delimiter != b' ', has_nodes, alike)
    };
    let present =
        DELIMITERS.into_iter().rev().filter(|&delimiter| memchr::memchr(delimiter, head.as_bytes()).is_some());
    match present.collect::<Vec<_>>()[..] {
        [only] => only,
        ref several => several.iter().copied().max_by_key(merit).unwrap_or(b','),
    }
}

fn split(text: &str, delimiter: u8, most_rows: usize, grid: &mut Grid, context: &Context) -> Result<()> {
    check_lines(text, grid)?;
    let (mut start, mut line, mut rows, mut cells, mut ends) = (0, 1, 0, Vec::new(), Vec::new());
    while start < text.len() && rows < most_rows {
        context.check_stop_at(line as usize)?;
        let end = if let Some(length) = put_bare_row(&text[start..], delimiter, &mut ends, grid) {
            grid.end_row(line)?;
            start + length
        } else if let Some(end) = split_simple_row(text, start, delimiter, &mut cells) {
            add_row(cells.drain(..), line, delimiter, grid)?;
            end
        } else {
            // From the line break before, since the reader would drop a byte-order mark at its start.
            let (rest, line) = if start > 0 { (&text[start - 1..], line - 1) } else { (text, line) };
            return split_any(rest.as_bytes(), line, delimiter, most_rows - rows, grid, context);
        };
        rows += usize::from(!b"\r\n".contains(&text.as_bytes()[start]));
        (start, line) = (end, line + 1);
    }
    Ok(())
}

/// Copies the first line of `text` at once if it has no quote and no padding, and gives its length.
#[inline]
fn put_bare_row(text: &str, delimiter: u8, ends: &mut Vec<u32>, grid: &mut Grid) -> Option<usize> {
    let (line, rest) = text.split_at(memchr::memchr3(b'\n', b'\r', b'"', text.as_bytes())?);
    let line_break = ["\n", "\r\n"].into_iter().find(|&end| rest.starts_with(end) && delimiter != b' ')?;
    ends.resize(ends.len().max(line.len() + 1), 0);
    // Without a branch, since no processor can foresee where a cell ends.
    let (ends, mut count) = (ends.as_mut_slice(), 0);
    for (at, byte) in (0..).zip(line.bytes()) {
        ends[count] = at;
        count += usize::from(byte == delimiter);
    }
    ends[count] = line.len() as u32;
    let (mut start, mut filled, mut width) = (0, 0, 0);
    for (column, &end) in ends[..=count].iter().enumerate() {
        let cell = &line[std::mem::replace(&mut start, end as usize + 1)..end as usize];
        if trimmed(cell).len() < cell.len() {
            return None;
        } else if !cell.is_empty() {
            (filled, width) = (filled + 1, column + 1);
        }
    }
    grid.put_line(line, &ends[..width], filled);
    Some(line.len() + line_break.len())
}

/// Finds the cells of the row at `start`, and where the next begins; `None` unless each cell stands in the text as it
/// is, with at most a pair of quotes round it. This is faster than the general reader.
#[inline]
fn split_simple_row<'a>(text: &'a str, mut start: usize, delimiter: u8, cells: &mut Vec<&'a str>) -> Option<usize> {
    let bytes = text.as_bytes();
    loop {
        let quotes = usize::from(bytes.get(start) == Some(&b'"'));
        let (first, stop) = (start + quotes, if quotes > 0 { b'"' } else { delimiter });
        let end = memchr::memchr3(stop, b'\n', b'\r', &bytes[first..]).map_or(bytes.len(), |length| first + length);
        if quotes > 0 && bytes.get(end) != Some(&b'"') {
            return None;
        }
        cells.push(&text[first..end]);
        start = end + quotes + 1;
        match bytes[end + quotes..] {
            [] | [b'\n', ..] => return Some(start),
            [b'\r', b'\n', ..] => return Some(start + 1),
            [next, ..] if next == delimiter => {}
            _ => return None,
        }
    }
}

#[inline]
fn add_row<'a>(cells: impl Iterator<Item = &'a str>, line: u32, delimiter: u8, grid: &mut Grid) -> Result<()> {
    let cells = cells.filter(|cell| delimiter != b' ' || !cell.is_empty());
    cells.enumerate().for_each(|(column, cell)| grid.put(column, unpadded(cell)));
    grid.end_row(line)
}

/// Splits rows with any quoting, from `first_line` of the file on.
fn split_any(
    bytes: &[u8],
    first_line: u32,
    delimiter: u8,
    most_rows: usize,
    grid: &mut Grid,
    context: &Context,
) -> Result<()> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(bytes);
    let mut record = csv::StringRecord::new();
    let (mut start, mut line) = (0, first_line);
    for step in 0..most_rows {
        context.check_stop_at(step)?;
        if !reader.read_record(&mut record).map_err(|error| Error::at(grid.origin.line(line), error.to_string()))? {
            break;
        }
        let raw = &bytes[start..reader.position().byte() as usize];
        let (blank, row) = raw.split_at(raw.iter().take_while(|byte| b"\r\n".contains(byte)).count());
        let empty_lines = blank.iter().filter(|&&byte| byte == b'\n').count();
        let breaks = (reader.position().line() - u64::from(line + 1 - first_line)) as usize - empty_lines;
        line += empty_lines as u32;
        let is_suspect = breaks > usize::from(row.ends_with(b"\n")) || start + raw.len() == bytes.len();
        if is_suspect && has_open_quote(row, &record, delimiter) {
            let fault = Error::at(grid.origin.line(line), "a quote opens here and is not closed");
            return Err(fault.with_mend("close it or remove it"));
        }
        add_row(record.iter(), line, delimiter, grid)?;
        (start, line) = (start + raw.len(), line + breaks as u32);
    }
    Ok(())
}

fn count(wanted: u8, bytes: &[u8]) -> usize {
    memchr::memchr_iter(wanted, bytes).count()
}

fn check_lines(text: &str, grid: &Grid) -> Result<()> {
    let mut start = 0;
    // Jumps to the last line end within the limit, so that a sound file costs a few searches.
    while let Some(window) = text.as_bytes().get(start..=start + limits::LINE) {
        let Some(end) = memchr::memrchr(b'\n', window) else {
            let line = 1 + count(b'\n', &text.as_bytes()[..start]) as u32;
            return Err(limits::long_line(grid.origin.line(line)));
        };
        start += end + 1;
    }
    Ok(())
}

/// A quote that is left open swallows the rows after it, up to the next quote or the end.
fn has_open_quote(row: &[u8], record: &csv::StringRecord, delimiter: u8) -> bool {
    let Some(cell) = record.iter().find(|cell| cell.contains('\n')) else { return false };
    let written = format!("\"{}\"", cell.replace('"', "\"\""));
    let after = memchr::memmem::find(row, written.as_bytes()).map(|at| row.get(at + written.len()));
    !after.is_some_and(|next| next.is_none_or(|next| [delimiter, b'\r', b'\n', b' '].contains(next)))
}

/// A cell without outer spaces, or the quotes that a space after the delimiter has hidden.
#[inline]
fn unpadded(cell: &str) -> &str {
    let text = trimmed(cell);
    match text.as_bytes() {
        [b'"', .., b'"'] if cell.starts_with(' ') => trimmed(&text[1..text.len() - 1]),
        // Exports write ="007" so that Excel keeps the zeros.
        [b'=', b'"', .., b'"'] => &text[2..text.len() - 1],
        _ => text,
    }
}

#[cfg(test)]
mod tests {
    use flowfront::Control;
    use proptest::prelude::*;

    use super::*;
    use crate::read::options::ReadOptions;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 5000, failure_persistence: None, ..Default::default() })]

        #[test]
        fn simple_rows_are_split_as_the_general_reader_does(
            pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..25),
            delimiter in prop::sample::select(&b", "[..]),
            most_rows in 1..12_usize,
        ) {
            let (text, options, control) = (pieces.concat(), ReadOptions::default(), Control::default());
            let (text, context) = (text.trim_start_matches('\u{feff}'), Context::new(&options, &control).unwrap());
            let [mut fast, mut general] = [(); 2].map(|()| Grid::new("", Style::Delimited(delimiter)));
            let ends = [
                split(text, delimiter, most_rows, &mut fast, &context),
                split_any(text.as_bytes(), 1, delimiter, most_rows, &mut general, &context),
            ];
            let [fast_end, general_end] = ends.map(|end| end.map_err(|fault| fault.to_string()));
            prop_assert_eq!((fast_end, rows(&fast)), (general_end, rows(&general)));
        }
    }

    const PIECES: [&str; 14] = [
        "a",
        "é",
        "a name of many letters",
        ",",
        ",",
        " ",
        "\n",
        "\n",
        "\r\n",
        "\"",
        "\"a,\"",
        "\"\"",
        "=",
        "\u{feff}",
    ];

    fn rows(grid: &Grid) -> Vec<(u32, Vec<String>)> {
        let cells = |row| (0..grid.width(row)).map(|column| grid.cell(row, column).text().into()).collect();
        (0..grid.rows()).map(|row| (grid.line(row), cells(row))).collect()
    }
}
