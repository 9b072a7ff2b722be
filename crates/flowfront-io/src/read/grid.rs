//! The cells of a file or a sheet, before anything is known of their meaning.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::fmt;

use flowfront::{Decimal, Error, Place, Result};

use super::{limits, numeral};

/// A header is looked for among this many filled rows.
pub(super) const HEADER_ROWS: usize = 100;
/// Stands for a formula that has no stored result and cannot be worked out.
pub(super) const UNCOMPUTED: &str = "=…";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell<'a> {
    Empty,
    Text(&'a str),
    Float(f64),
    Integer(i64),
    Exact(&'a Decimal),
}

impl<'a> Cell<'a> {
    /// The cell as a name or a label.
    #[inline(always)]
    pub fn text(self) -> Cow<'a, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => text.into(),
            Self::Float(value) => value.to_string().into(),
            Self::Integer(value) => value.to_string().into(),
            Self::Exact(value) => value.to_string().into(),
        }
    }
}

/// Who wrote the cells, which decides how places are named and what a point in a number means.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Style {
    Delimited(u8),
    Sheet {
        name: String,
        is_hidden: bool,
    },
    /// A format that prescribes the decimal point.
    Machine,
    /// The same, in a file whose lines tell nothing: each row is known as its arc.
    Arcs,
    Memory,
}

#[derive(Clone, Debug)]
pub(super) struct Origin {
    pub file: String,
    pub style: Style,
}

impl Origin {
    pub fn sheet(&self) -> Option<&str> {
        if let Style::Sheet { name, .. } = &self.style { Some(name) } else { None }
    }

    pub fn is_machine_made(&self) -> bool {
        matches!(self.style, Style::Machine | Style::Arcs)
    }

    pub fn place(&self) -> Place {
        match &self.style {
            Style::Memory => Place::named(&self.file),
            Style::Sheet { name, .. } => Place::in_file(&self.file).on_sheet(name),
            _ => Place::in_file(&self.file),
        }
    }

    pub fn line(&self, line: u32) -> Place {
        if self.style == Style::Arcs { self.place().at_arc(line as usize - 1) } else { self.place().on_line(line) }
    }

    pub fn cell(&self, line: u32, column: usize) -> Place {
        match self.style {
            Style::Sheet { .. } => self.line(line).in_cell(format!("{}{line}", letters(column))),
            _ => self.line(line),
        }
    }
}

/// A column's name in a spreadsheet.
pub(super) fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place().fmt(f)
    }
}

/// What a workbook tells of a cell beside its text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Marks {
    pub is_float: bool,
    pub is_date: bool,
    pub is_percent: bool,
    pub is_formula: bool,
    /// Excel's Solver may change it.
    pub is_decision: bool,
}

/// Rows of any lengths, with all their text in one string. Empty rows and trailing empty cells are left out.
pub(super) struct Grid {
    pub origin: Origin,
    /// What the user should know if the grid is used.
    pub warnings: Vec<String>,
    /// Whether the sheet's Solver model maximises.
    pub is_maximised: bool,
    /// Whether it holds a matrix, once that has been looked into.
    pub is_matrix: OnceCell<bool>,
    /// One spare byte follows each cell, so that a line of a file can be taken as it is.
    text: String,
    /// Where each cell starts in `text`, and where a next would.
    cell_starts: Vec<u32>,
    /// Where each row starts in `cell_starts`, and where the last ends.
    row_starts: Vec<u32>,
    lines: Vec<u32>,
    /// Up to the last cell that has any.
    marks: Vec<Marks>,
    filled: usize,
}

impl Grid {
    pub fn new(file: &str, style: Style) -> Self {
        Self {
            origin: Origin { file: file.into(), style },
            warnings: Vec::new(),
            is_maximised: false,
            is_matrix: OnceCell::new(),
            text: String::new(),
            cell_starts: vec![0],
            row_starts: vec![0],
            lines: Vec::new(),
            marks: Vec::new(),
            filled: 0,
        }
    }

    /// Fills a cell of the open row, to the right of those filled before.
    #[inline]
    pub fn put(&mut self, column: usize, text: &str) {
        if text.is_empty() {
            return;
        }
        let index = self.row_starts[self.lines.len()] as usize + column.min(limits::COLUMNS);
        while self.cell_starts.len() <= index {
            self.push_cell("");
        }
        self.push_cell(text);
        self.filled += 1;
    }

    #[inline]
    fn push_cell(&mut self, text: &str) {
        self.text.push_str(text);
        self.text.push('\n');
        self.cell_starts.push(self.text.len() as u32);
    }

    /// Fills the empty open row with the cells of `line`, which has `filled` that are not empty. They stop at `ends`,
    /// each one byte before the next starts.
    #[inline]
    pub fn put_line(&mut self, line: &str, ends: &[u32], filled: usize) {
        let (Some(&last), start) = (ends.last(), self.text.len() as u32) else { return };
        self.text.push_str(&line[..last as usize]);
        self.text.push('\n');
        self.cell_starts.extend(ends.iter().map(|end| start + end + 1));
        self.filled += filled;
    }

    pub fn put_marked(&mut self, column: usize, text: &str, marks: Marks) {
        self.put(column, text);
        if !text.is_empty() && marks != Marks::default() {
            self.marks.resize(self.cell_starts.len() - 2, Marks::default());
            self.marks.push(marks);
        }
    }

    /// Adds a whole row.
    pub fn push_row<S: AsRef<str>>(&mut self, line: u32, cells: impl IntoIterator<Item = S>) -> Result<()> {
        cells.into_iter().take(limits::COLUMNS + 1).enumerate().for_each(|(at, cell)| self.put(at, cell.as_ref()));
        self.end_row(line)
    }

    /// Closes the open row, which stands on `line` of the file.
    #[inline]
    pub fn end_row(&mut self, line: u32) -> Result<()> {
        let cells = self.cell_starts.len() - 1;
        let width = cells - self.row_starts[self.lines.len()] as usize;
        if width > limits::COLUMNS {
            let cause = format!("the row passes the limit of {} columns", limits::COLUMNS);
            return Err(Error::at(self.origin.line(line), cause));
        }
        if width > 0 {
            self.row_starts.push(cells as u32);
            self.lines.push(line);
        }
        limits::check_size(|| self.origin.place(), u64::MAX, self.text.len() as u64)?;
        self.check_area(cells)?;
        self.keep_room().map_err(|_| limits::out_of_memory(self.origin.place()))
    }

    /// Grows ahead of need, where running out of memory can still be reported.
    #[inline]
    fn keep_room(&mut self) -> std::result::Result<(), std::collections::TryReserveError> {
        self.text.try_reserve(self.text.len().min(limits::LINE))?;
        self.cell_starts.try_reserve(self.cell_starts.len().min(limits::COLUMNS))?;
        self.row_starts.try_reserve(1)?;
        self.lines.try_reserve(1)
    }

    /// Refuses to work on far more cells than are filled.
    pub fn check_area(&self, cells: usize) -> Result<()> {
        limits::check_sparseness(|| self.origin.place(), self.filled, cells)
    }

    pub fn is_visible(&self) -> bool {
        !matches!(self.origin.style, Style::Sheet { is_hidden: true, .. })
    }

    /// Whether it is on the sheet with this name.
    pub fn has_name(&self, name: &str) -> bool {
        self.origin.sheet().is_some_and(|sheet| sheet.trim().to_lowercase() == name.trim().to_lowercase())
    }

    /// The cells of what is most likely its header, for messages.
    pub fn likely_names(&self) -> Vec<String> {
        if self.rows() == 0 { Vec::new() } else { self.names(self.likely_header().unwrap_or(0)) }
    }

    /// About how much memory the cells take.
    pub fn bytes(&self) -> usize {
        self.text.len() + 1 - self.cell_starts.len() + size_of_val(self.cell_starts.as_slice())
    }

    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    pub fn line(&self, row: usize) -> u32 {
        self.lines[row]
    }

    pub fn width(&self, row: usize) -> usize {
        (self.row_starts[row + 1] - self.row_starts[row]) as usize
    }

    #[inline(always)]
    pub fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        let index = self.row_starts[row] as usize + column;
        if index >= self.row_starts[row + 1] as usize {
            return Cell::Empty;
        }
        match &self.text[self.cell_starts[index] as usize..self.cell_starts[index + 1] as usize - 1] {
            "" => Cell::Empty,
            text if self.marks.get(index).is_some_and(|marks| marks.is_float) => {
                text.parse().map_or(Cell::Text(text), Cell::Float)
            }
            text => Cell::Text(text),
        }
    }

    /// The value of a cell of up to eight digits, read all at once. For any other, and for a few such, it is `None`.
    #[inline(always)]
    pub fn digits(&self, row: usize, column: usize) -> Option<u32> {
        let &[start, end, ..] =
            self.cell_starts[..=self.row_starts[row + 1] as usize].get(self.row_starts[row] as usize + column..)?
        else {
            return None;
        };
        let word = self.text.as_bytes()[..end as usize - 1].last_chunk().filter(|_| self.marks.is_empty())?;
        numeral::last_digits(*word, (end - start) as usize - 1)
    }

    pub fn marks(&self, row: usize, column: usize) -> Marks {
        let marks = self.marks.get(self.row_starts[row] as usize + column);
        marks.filter(|_| column < self.width(row)).copied().unwrap_or_default()
    }

    /// Whether an empty line sets a row off from the one before it.
    pub fn follows_gap(&self, row: usize) -> bool {
        row > 0 && self.lines[row].saturating_sub(self.lines[row - 1]) > 1
    }

    /// A copy of some rows and columns, in which every cell keeps its place.
    pub fn part(&self, rows: impl Iterator<Item = usize>, has_column: impl Fn(usize) -> bool) -> Result<Self> {
        let mut part = Self::new(&self.origin.file, self.origin.style.clone());
        (part.warnings, part.is_maximised) = (self.warnings.clone(), self.is_maximised);
        for row in rows {
            for column in self.filled_columns(row).filter(|&column| has_column(column)) {
                part.put_marked(column, &self.cell(row, column).text(), self.marks(row, column));
            }
            part.end_row(self.line(row))?;
        }
        Ok(part)
    }

    #[inline]
    pub fn is_filled(&self, row: usize, column: usize) -> bool {
        let index = self.row_starts[row] as usize + column;
        column < self.width(row) && self.cell_starts[index] + 1 < self.cell_starts[index + 1]
    }

    /// The columns in which a row has something.
    #[inline]
    pub fn filled_columns(&self, row: usize) -> impl Iterator<Item = usize> {
        (0..self.width(row)).filter(move |&column| self.is_filled(row, column))
    }

    /// A row read as a header: a line break inside a cell is a space.
    pub fn names(&self, row: usize) -> Vec<String> {
        let name = |column| self.cell(row, column).text().split_whitespace().collect::<Vec<_>>().join(" ");
        (0..self.width(row)).map(name).collect()
    }

    /// The first row near the top whose names pass the test.
    pub fn find_header(&self, is_header: impl Fn(&[String]) -> bool) -> Option<usize> {
        (0..self.rows().min(HEADER_ROWS)).find(|&row| is_header(&self.names(row)))
    }

    /// The row that looks most like a header when none is recognised: the first with several cells.
    pub fn likely_header(&self) -> Option<usize> {
        self.find_header(|names| names.iter().filter(|name| !name.is_empty()).count() > 1 && !names[0].starts_with('#'))
    }
}

/// Whether a text is a spreadsheet's error value, such as `#N/A` or `#BEZUG!`.
pub(super) fn is_error_value(text: &str) -> bool {
    const NOT_AVAILABLE: [&str; 8] = ["N/A", "NV", "N/D", "N/B", "N/V", "I/T", "SAKNAS", "Н/Д"];
    let Some(name) = text.strip_prefix('#').map(|name| name.trim_start_matches(['¡', '¿'])) else { return false };
    let is_shouted = |name: &str| name.len() > 2 && name.chars().all(|it| it.is_uppercase() || "/0".contains(it));
    NOT_AVAILABLE.contains(&name) || name.strip_suffix(['!', '?']).is_some_and(is_shouted) || name.starts_with("##")
}

/// A cell without the spaces and invisible marks that typing and pasting leave around it.
#[inline]
pub(super) fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [only] if only.is_ascii_graphic() => text,
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}')),
    }
}
