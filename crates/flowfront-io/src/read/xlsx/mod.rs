//! Excel workbooks: each filled sheet becomes a grid.
//!
//! The parts are read here because the workbook crates do not tell hidden rows, a formula's missing result, or every
//! format of a date, and each of those changes an answer.

mod cells;
mod formats;
mod formula;
mod package;

use std::collections::HashMap;

use flowfront::{Error, Place, Result};

use super::context::Context;
use super::grid::{Grid, Marks, Style, UNCOMPUTED, letters, trimmed};
use super::limits;
use super::words::listed_plainly;
use cells::{Content, Position, Range, Worksheet};
use formula::Calculator;
use package::{Package, Xml, attribute, damaged, is_set};

pub(super) fn recognises(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04")
}

pub(super) fn read(file: &str, bytes: &[u8], context: &Context) -> Result<Vec<Grid>> {
    let workbook = Workbook::read(&mut Package::open(file, bytes, context)?)?;
    let formulas = || workbook.sheets.iter().flat_map(|sheet| &sheet.cells).filter(|cell| cell.formula.is_some());
    // Writers that compute nothing store 0, and may ask for a recalculation. A spreadsheet that converts their file
    // keeps the zeros.
    let are_all_zero = formulas().all(|cell| matches!(cell.content, Content::Empty | Content::Number(0.0)));
    let mut calculator = Calculator::new(&workbook.sheets, are_all_zero || workbook.asks_recalculation);
    let (mut grids, mut unpacked) = (Vec::new(), 0);
    for (number, sheet) in workbook.sheets.iter().enumerate() {
        let mut grid = Grid::new(file, Style::Sheet { name: sheet.name.clone(), is_hidden: sheet.is_hidden });
        let order = with_merged(sheet, &mut grid)?;
        for (step, &(at, index)) in order.iter().enumerate() {
            context.check_stop_at(step)?;
            let cell = &sheet.cells[index];
            let is_trusted = cell.content != Content::Empty && !workbook.asks_recalculation;
            let content = calculator.content(number, index).or_else(|| is_trusted.then(|| cell.content.clone()));
            let mut marks = Marks {
                is_formula: cell.formula.is_some(),
                is_decision: sheet.decisions.iter().any(|range| range.contains(at)),
                is_percent: cell.format == formats::Format::Percent,
                ..Marks::default()
            };
            let text = match content {
                None => UNCOMPUTED.into(),
                Some(Content::Empty) => String::new(),
                Some(Content::Number(value)) => {
                    let date = cell.format.text(value, workbook.counts_from_1904);
                    (marks.is_date, marks.is_float) = (date.is_some(), date.is_none());
                    date.unwrap_or_else(|| format!("{value:?}"))
                }
                Some(Content::Text(text) | Content::Error(text)) => trimmed(&text).into(),
                Some(Content::Truth(truth)) => truth.to_string().to_uppercase(),
            };
            grid.put_marked(at.1 as usize, &text, marks);
            if order.get(step + 1).is_none_or(|(next, _)| next.0 > at.0) {
                grid.end_row(at.0 + 1)?;
            }
            // Cells share texts and sheets may share cells, so they can outgrow the unpacked file.
            limits::check_size(|| Place::in_file(file), bytes.len() as u64, (unpacked + grid.bytes()) as u64)?;
        }
        unpacked += grid.bytes() + size_of_val(sheet.cells.as_slice());
        note_hidden(sheet, &mut grid);
        grid.is_maximised = sheet.is_maximised;
        grids.extend((grid.rows() > 0).then_some(grid));
    }
    if grids.is_empty() {
        let fault = Error::at(Place::in_file(file), "every sheet is empty");
        return Err(fault.with_mend("save or export the workbook again"));
    }
    Ok(grids)
}

#[derive(Default)]
struct Workbook {
    sheets: Vec<Worksheet>,
    counts_from_1904: bool,
    asks_recalculation: bool,
}

impl Workbook {
    fn read(package: &mut Package) -> Result<Self> {
        let (mut workbook, mut relations) = (Self::default(), Vec::new());
        let mut open_name = None;
        let is_workbook = package.walk("xl/workbook.xml", |xml| {
            match xml {
                Xml::Open(b"workbookPr", tag) => workbook.counts_from_1904 |= is_set(tag, "date1904"),
                Xml::Open(b"calcPr", tag) => workbook.asks_recalculation = is_set(tag, "fullCalcOnLoad"),
                Xml::Open(b"sheet", tag) => {
                    let name = attribute(tag, "name").ok_or("a sheet has no name")?;
                    let is_hidden = attribute(tag, "state").is_some_and(|state| state != "visible");
                    workbook.sheets.push(Worksheet { name, is_hidden, ..Worksheet::default() });
                    relations.push(attribute(tag, "id").unwrap_or_default());
                }
                Xml::Open(b"definedName", tag) => {
                    open_name = attribute(tag, "name").zip(attribute(tag, "localSheetId"))
                }
                Xml::Close(b"definedName", text) => {
                    if let Some((name, sheet)) = open_name.take()
                        && let Some(sheet) = sheet.parse().ok().and_then(|at: usize| workbook.sheets.get_mut(at))
                    {
                        note_solver_setting(sheet, &name, text);
                    }
                }
                _ => {}
            }
            Ok(())
        })?;
        if !is_workbook {
            let fault = Error::at(Place::in_file(package.file), "this zip file is no xlsx workbook");
            return Err(fault.with_mend("unpack it, or save it as .xlsx or CSV"));
        }
        let mut parts = parts(package)?;
        let path_of = |kind: &str| {
            let stated = parts.values().find(|(own, _)| own.ends_with(kind));
            stated.map_or_else(|| format!("xl/{kind}.xml"), |(_, path)| path.clone())
        };
        let texts = cells::shared_texts(package, &path_of("sharedStrings"))?;
        let formats = formats::read(package, &path_of("styles"))?;
        let mut seen = std::collections::HashSet::new();
        for (sheet, relation) in workbook.sheets.iter_mut().zip(relations) {
            let part = parts.remove(&relation).filter(|(_, path)| seen.insert(path.to_lowercase()));
            let (kind, path) = part.ok_or_else(|| damaged(package.file, "a sheet is missing"))?;
            if kind.ends_with("worksheet") {
                sheet.read(package, &path, &texts, &formats)?;
            }
        }
        Ok(workbook)
    }
}

/// The kind and the path of each part, by the id that the workbook knows it by.
fn parts(package: &mut Package) -> Result<HashMap<String, (String, String)>> {
    let mut parts = HashMap::new();
    package.walk("xl/_rels/workbook.xml.rels", |xml| {
        if let Xml::Open(b"Relationship", tag) = xml {
            let [id, kind, target] = ["Id", "Type", "Target"].map(|name| attribute(tag, name).unwrap_or_default());
            parts.insert(id, (kind, target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from)));
        }
        Ok(())
    })?;
    Ok(parts)
}

/// Excel's Solver keeps its model in names of the sheet.
fn note_solver_setting(sheet: &mut Worksheet, name: &str, text: &str) {
    const MOST_RANGES: usize = 200;
    match name {
        "solver_adj" => {
            let ranges = text.split(',').filter_map(|range| Range::parse(range.rsplit('!').next()?));
            sheet.decisions = ranges.take(MOST_RANGES).collect();
        }
        "solver_typ" => sheet.is_maximised = text == "1",
        _ => {}
    }
}

/// Each filled position in order, with the index of the cell that fills it. A merged cell fills every row of its
/// range that has anything else, and if it is a number every column too: a text across columns is a heading.
fn with_merged(sheet: &Worksheet, grid: &mut Grid) -> Result<Vec<(Position, usize)>> {
    let mut order: Vec<_> = sheet.cells.iter().map(|cell| cell.at).zip(0..).collect();
    let mut rows: Vec<_> = sheet.cells.iter().map(|cell| cell.at.0).collect();
    rows.dedup();
    let mut repeated = Vec::new();
    for &Range(first, last) in &sheet.merged {
        let Some(index) = sheet.find(first) else { continue };
        let (is_number, before) = (matches!(sheet.cells[index].content, Content::Number(_)), order.len());
        for &row in rows[rows.partition_point(|&row| row < first.0)..].iter().take_while(|&&row| row <= last.0) {
            let columns = first.1..=if is_number { last.1 } else { first.1 };
            order.extend(columns.map(|column| ((row, column), index)).filter(|&(at, _)| at != first));
            limits::check_sparseness(|| grid.origin.place(), sheet.cells.len(), order.len())?;
        }
        if is_number && order.len() > before {
            repeated
                .push([first, last].map(|(row, column)| format!("{}{}", letters(column as usize), row + 1)).join(":"));
        }
    }
    if !repeated.is_empty() {
        let ranges = listed_plainly(&repeated);
        grid.warnings
            .push(format!("the number in a merged cell counts in full for each cell that it covers ({ranges})"));
    }
    // What a merged cell covers is not seen, so it gives way.
    order.sort_by_key(|&(at, index)| (at, sheet.cells[index].at == at));
    order.dedup_by_key(|&mut (at, _)| at);
    Ok(order)
}

fn note_hidden(sheet: &Worksheet, grid: &mut Grid) {
    let rows = sheet.hidden_rows.iter().filter(|&&row| !sheet.rows(row, row).1.is_empty());
    let rows = listed_plainly(rows.map(|row| (row + 1).to_string()));
    let filled: std::collections::BTreeSet<_> = sheet.cells.iter().map(|cell| cell.at.1).collect();
    let columns = sheet.hidden_columns.iter().flat_map(|&(first, last)| filled.range(first..=last.max(first)));
    let columns = listed_plainly(columns.map(|&column| letters(column as usize)));
    for (what, which) in [("rows", rows), ("columns", columns)].into_iter().filter(|(_, which)| !which.is_empty()) {
        grid.warnings.push(format!("hidden {what} are read like the others ({which}); to leave them out, delete them"));
    }
}
