//! A table before it has a format.

use std::borrow::Cow;

use flowfront::Number;

/// Digits that people are shown of a number that has more than a spreadsheet keeps.
const SHOWN_DIGITS: usize = 10;
const LONGEST_EXACT: usize = 18;
/// A number with more zeros after its point, as the reliability of a long route can have, gets an exponent.
const MOST_LEADING_ZEROS: usize = 20;

/// One cell of a table.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell<'a> {
    /// Nothing.
    Empty,
    /// A name or a word, which is never a number or a formula, however it looks.
    Text(Cow<'a, str>),
    /// A number with every digit.
    Exact(Number),
    /// A price or a share, of which a few digits are enough.
    Rough(f64),
}

impl<'a> Cell<'a> {
    pub(crate) fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }

    /// The number of the point or arc at `index`.
    pub(crate) fn nth(index: usize) -> Self {
        Self::Exact((index as i64 + 1).into())
    }

    pub(crate) fn optional(number: Option<Number>) -> Self {
        number.map_or(Self::Empty, Self::Exact)
    }

    pub(crate) fn into_owned(self) -> Cell<'static> {
        match self {
            Self::Empty => Cell::Empty,
            Self::Text(text) => Cell::text(text.into_owned()),
            Self::Exact(number) => Cell::Exact(number),
            Self::Rough(value) => Cell::Rough(value),
        }
    }

    /// What people read.
    pub fn shown(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => Cow::Borrowed(text),
            Self::Exact(number) => shown(number).into(),
            Self::Rough(value) => rough(*value).into(),
        }
    }
}

/// Rows are made as they are written, since there can be millions.
pub(crate) struct Sheet<'a> {
    pub titles: Vec<String>,
    pub length: usize,
    pub rows: Box<dyn Iterator<Item = Vec<Cell<'a>>> + 'a>,
    /// What the titles leave unsaid.
    pub notes: Vec<String>,
    /// The rows that a table sets off from the one above, rising.
    pub group_starts: Vec<usize>,
}

impl<'a> Sheet<'a> {
    pub fn new(titles: Vec<String>, rows: impl ExactSizeIterator<Item = Vec<Cell<'a>>> + 'a) -> Self {
        Self { titles, length: rows.len(), rows: Box::new(rows), notes: Vec::new(), group_starts: Vec::new() }
    }

    /// Adds a column whose cells are asked for once each, in order.
    pub fn column(&mut self, title: impl Into<String>, mut cell: impl FnMut(usize) -> Cell<'a> + 'a) {
        self.titles.push(title.into());
        let rows = std::mem::replace(&mut self.rows, Box::new(std::iter::empty()));
        self.rows = Box::new(rows.enumerate().map(move |(index, mut row)| {
            row.push(cell(index));
            row
        }));
    }

    /// A sheet of `length` rows with no column yet.
    pub fn blank(length: usize) -> Self {
        Self::new(Vec::new(), (0..length).map(|_| Vec::with_capacity(8)))
    }
}

/// A number with every digit, or rounded after a ≈ if its fraction is long.
pub(crate) fn shown(number: &Number) -> String {
    let text = number.to_string();
    if number.is_decimal() && (text.len() <= LONGEST_EXACT || !text.contains('.')) {
        return text;
    }
    match number.rounded(SHOWN_DIGITS) {
        rounded if rounded == *number => without_leading_zeros(text),
        rounded => format!("≈{}", without_leading_zeros(rounded.to_string())),
    }
}

/// [`shown`] with commas between thousands, for a sentence.
pub(crate) fn grouped(number: &Number) -> String {
    let mut text = shown(number);
    let start = text.find(|c: char| c.is_ascii_digit()).unwrap_or_default();
    let end = text.find(['.', 'e']).unwrap_or(text.len());
    (start + 1..end).rev().skip(2).step_by(3).for_each(|at| text.insert(at, ','));
    text
}

fn without_leading_zeros(text: String) -> String {
    let Some((sign @ ("" | "-"), fraction)) = text.split_once("0.") else { return text };
    let digits = fraction.trim_start_matches('0');
    match (fraction.len() - digits.len(), digits.split_at(1)) {
        (..=MOST_LEADING_ZEROS, _) => text,
        (zeros, (first, "")) => format!("{sign}{first}e-{}", zeros + 1),
        (zeros, (first, rest)) => format!("{sign}{first}.{rest}e-{}", zeros + 1),
    }
}

/// A number as an option takes it back, if [`shown`] rounds it.
pub(crate) fn unrounded(number: &Number) -> Option<String> {
    shown(number).starts_with('≈').then(|| format!("{number:?}"))
}

/// Four significant digits, and the whole part in full.
pub(crate) fn rough(value: f64) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if !(1e-6..1e15).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    let text = format!("{value:.*}", (3.0 - value.abs().log10().floor()).max(0.0) as usize);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}
