//! Excel workbooks: each filled sheet becomes a grid.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, BufReader, Cursor, Read};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use flowfront::{Error, Result};
use quick_xml::events::{BytesStart, Event};

use super::grid::{Grid, Style, trimmed};
use super::source::CHUNK;
use super::{Context, limits};

/// A cell's row and column, from 0.
type Position = (u32, u32);

pub(super) fn read(file: &str, bytes: &[u8], context: &Context) -> Result<Vec<Grid>> {
    let uncomputed = inspect(file, bytes, context)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(file, error))?;
    let (mut grids, mut unpacked) = (Vec::new(), 0);
    for sheet in workbook.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(|error| damaged(file, error))?;
        let mut grid =
            Grid::new(file, Style::Sheet { name: sheet.name, is_hidden: sheet.visible != SheetVisible::Visible });
        let mut last = None::<Position>;
        while let Some(cell) = cells.next_cell().map_err(|error| damaged(&grid.origin, error))? {
            let position = cell.get_position();
            context.check_stop_at(unpacked)?;
            match last.replace(position) {
                Some(last) if last >= position => return Err(damaged(&grid.origin, "its cells are out of order")),
                Some((row, _)) if row < position.0 => grid.end_row(row + 1)?,
                _ => {}
            }
            put(&mut grid, position.1 as usize, cell.get_value(), uncomputed.contains(&position));
            // Cells share texts and sheets may share cells, so they can outgrow the unpacked file.
            unpacked += 1;
            limits::check_size(file, bytes.len() as u64, (unpacked + grid.bytes()) as u64)?;
        }
        grid.end_row(last.map_or(0, |(row, _)| row + 1))?;
        unpacked += grid.bytes();
        grids.extend((grid.rows() > 0).then_some(grid));
    }
    if grids.is_empty() {
        return Err(Error::input(file, "every sheet is empty; save or export the workbook again"));
    }
    Ok(grids)
}

fn put(grid: &mut Grid, column: usize, value: &DataRef, may_be_formula: bool) {
    match value {
        DataRef::Float(value) => grid.put_float(column, *value),
        DataRef::Int(value) => grid.put(column, &value.to_string()),
        DataRef::SharedString(text) => grid.put(column, trimmed(text)),
        DataRef::String(text) if text.is_empty() && may_be_formula => grid.put(column, "=…"),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            grid.put(column, trimmed(text))
        }
        DataRef::Bool(value) => grid.put(column, if *value { "TRUE" } else { "FALSE" }),
        DataRef::DateTime(value) => grid.put(column, &date_or_time(value)),
        DataRef::Error(error) => grid.put(column, &error.to_string()),
        DataRef::Empty if may_be_formula => grid.put(column, "=…"),
        DataRef::Empty => {}
    }
}

/// Dates and times are text, so that none becomes a criterion counted in days.
fn date_or_time(value: &ExcelDateTime) -> String {
    const LAST_DAY: f64 = 2_958_465.0;
    let days = value.as_f64();
    if value.is_duration() || !(1.0..=LAST_DAY).contains(&days) {
        let minutes = (days * 1440.0).round() as i64;
        return format!("{}:{:02}", minutes / 60, (minutes % 60).abs());
    }
    match value.to_ymd_hms_milli() {
        (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, ..) => format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}"),
    }
}

fn damaged(place: impl Display, cause: impl Display) -> Error {
    Error::input(place, format!("the workbook is damaged ({cause}); open it in a spreadsheet and save it again"))
}

/// Checks what the workbook reader takes on trust: sizes, nesting and references. Tells where formulas have no
/// stored result, since those would pass for empty cells.
fn inspect(file: &str, bytes: &[u8], context: &Context) -> Result<HashSet<Position>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(file, error))?;
    if !archive.file_names().any(|name| name.eq_ignore_ascii_case("xl/workbook.xml")) {
        return Err(Error::input(file, "this zip file is no xlsx workbook; unpack it, or save it as .xlsx or CSV"));
    }
    let (mut findings, mut unpacked) = (Findings::default(), 0);
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(|error| damaged(file, error))?;
        // The sizes that a zip file states may lie, so they are counted.
        while let count @ 1.. =
            io::copy(&mut part.by_ref().take(CHUNK as u64), &mut io::sink()).map_err(|error| damaged(file, error))?
        {
            unpacked += count;
            limits::check_size(file, bytes.len() as u64, unpacked)?;
            context.check_stop()?;
        }
    }
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| damaged(file, error))?;
        let name = part.name().to_lowercase();
        if name.starts_with("xl/") && name.ends_with(".xml") {
            findings.scan(file, part, name == "xl/sharedstrings.xml", context)?;
        }
    }
    match findings.last_text_used {
        Some(last) if last >= findings.texts => Err(damaged(file, "a cell refers to a text that is not there")),
        _ => Ok(findings.uncomputed),
    }
}

#[derive(Default)]
struct Findings {
    texts: usize,
    last_text_used: Option<usize>,
    uncomputed: HashSet<Position>,
}

/// What is known of the cell in hand.
#[derive(Default)]
struct OpenCell {
    position: Option<Position>,
    kind: Vec<u8>,
    has_formula: bool,
    is_in_value: bool,
    value: Vec<u8>,
}

impl Findings {
    fn scan(&mut self, file: &str, part: impl Read, holds_texts: bool, context: &Context) -> Result<()> {
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(part));
        reader.config_mut().expand_empty_elements = true;
        let (mut buffer, mut depth, mut cell, mut has_text) = (Vec::new(), 0, OpenCell::default(), false);
        for step in 0.. {
            context.check_stop_at(step)?;
            buffer.clear();
            match reader.read_event_into(&mut buffer).map_err(|error| damaged(file, error))? {
                Event::Start(_) if depth == limits::DEPTH => return Err(Error::input(file, limits::deep_nesting())),
                Event::Start(tag) => {
                    depth += 1;
                    has_text |= matches!(tag.local_name().as_ref(), b"t" | b"r");
                    cell.open(&tag).ok_or_else(|| damaged(file, "a cell lies outside the sheet"))?;
                }
                Event::End(tag) => {
                    depth -= 1;
                    cell.is_in_value = false;
                    match tag.local_name().as_ref() {
                        b"si" if holds_texts => self.texts += usize::from(std::mem::take(&mut has_text)),
                        b"c" => self.close(&cell),
                        _ => {}
                    }
                }
                Event::Text(text) if cell.is_in_value => cell.value.extend(text.iter()),
                Event::GeneralRef(_) if cell.is_in_value => cell.value.push(b'&'),
                Event::Eof if depth > 0 => return Err(damaged(file, "a part is cut short")),
                Event::Eof => break,
                _ => {}
            }
        }
        Ok(())
    }

    fn close(&mut self, cell: &OpenCell) {
        if cell.kind == b"s" {
            let index = String::from_utf8_lossy(&cell.value).parse().unwrap_or(usize::MAX);
            self.last_text_used = self.last_text_used.max((!cell.value.is_empty()).then_some(index));
        } else if cell.has_formula && cell.value.is_empty() && cell.kind != b"str" {
            self.uncomputed.extend(cell.position);
        }
    }
}

impl OpenCell {
    /// Takes note of an element; `None` if it names a place that no sheet has.
    fn open(&mut self, tag: &BytesStart) -> Option<()> {
        let attribute = |name: &str| tag.try_get_attribute(name).ok().flatten().map(|attribute| attribute.value);
        match tag.local_name().as_ref() {
            b"c" => {
                *self = Self { kind: attribute("t").unwrap_or_default().into(), ..Self::default() };
                if let Some(reference) = attribute("r") {
                    self.position = Some(position(&reference)?);
                }
            }
            b"row" => drop(attribute("r").map_or(Some((0, 0)), |row| position(&[b"A", &*row].concat()))?),
            b"f" => self.has_formula = true,
            b"v" => self.is_in_value = true,
            _ => {}
        }
        Some(())
    }
}

/// The position of a reference such as `B7`.
fn position(reference: &[u8]) -> Option<Position> {
    const ROWS: u32 = 100_000_000;
    let (letters, digits) = reference.split_at(reference.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
    if !(1..=3).contains(&letters.len()) || digits.len() > 8 {
        return None;
    }
    let column = letters.iter().fold(0, |sum, letter| sum * 26 + u32::from(letter.to_ascii_uppercase() - b'A') + 1);
    let row = std::str::from_utf8(digits).ok()?.parse().ok().filter(|row| (1..ROWS).contains(row))?;
    Some((row - 1, column - 1))
}
