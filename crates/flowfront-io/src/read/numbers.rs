//! Which columns of a table hold numbers, and with which decimal mark.
//!
//! `1,234` has two values. Another cell of its column settles which, or else another column, or else the user.

use flowfront::{Decimal, Entry, Error, Flag, Message, Result, message};

use super::context::Context;
use super::grid::{Cell, Style, UNCOMPUTED, is_error_value};
use super::numeral::{self, Mark};
use super::table::Table;
use super::words::quoted;

const MISSING: [&str; 6] = ["na", "n/a", "nan", "null", "none", "<na>"];
const UNLIMITED: [&str; 7] = ["inf", "+inf", "infinity", "infinite", "∞", "unlimited", "no limit"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    Missing,
    Unlimited,
    Whole(i64),
    Exact(Decimal),
}

impl Value {
    pub fn number(self) -> Option<Decimal> {
        match self {
            Self::Whole(value) => Some(value.into()),
            Self::Exact(value) => Some(value),
            Self::Missing | Self::Unlimited => None,
        }
    }

    /// `None` if it is missing.
    pub fn entry(self) -> Option<Entry> {
        self.number().map(Entry::from).or((self == Self::Unlimited).then_some(Entry::Unlimited))
    }

    pub fn is_minus_one(self) -> bool {
        self.number() == Some((-1).into())
    }
}

/// What a word means where a number is expected.
pub(super) fn word(text: &str) -> Option<Value> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    is_among(&MISSING).then_some(Value::Missing).or_else(|| is_among(&UNLIMITED).then_some(Value::Unlimited))
}

#[inline]
pub(super) fn small_whole(text: &str) -> Option<i64> {
    let digit = |sum: i64, byte: u8| byte.is_ascii_digit().then(|| sum * 10 + i64::from(byte - b'0'));
    if text.len() > 18 { None } else { text.bytes().try_fold(0, digit) }
}

#[derive(Clone, Copy, Default)]
struct Survey {
    numbers: usize,
    texts: usize,
    /// The mark of the first cell that can be read in one way only.
    mark: Option<Mark>,
    /// Whether the cells that can be read in two ways all have a point, and the first that has a comma or else
    /// the first of all.
    doubtful: Option<(bool, usize)>,
}

impl Survey {
    fn of(table: &Table, column: usize, context: &Context) -> Result<Self> {
        let mut survey = Self::default();
        for row in 0..table.rows {
            context.check_stop_at(row)?;
            match table.digits(row, column).map_or_else(|| table.cell(row, column), |it| Cell::Integer(it.into())) {
                Cell::Empty => {}
                Cell::Text(text) if small_whole(text).is_none() => survey.note(row, text),
                _ => survey.numbers += 1,
            }
            if survey.mark.is_some() && 2 * survey.numbers > table.rows {
                break;
            }
        }
        Ok(survey)
    }

    fn note(&mut self, row: usize, text: &str) {
        if self.mark.is_some_and(|mark| numeral::read(text, mark).is_some()) {
            self.numbers += 1;
            return;
        }
        match [Mark::Point, Mark::Comma].map(|mark| numeral::read(text, mark)) {
            // A formula that failed was meant to give a number, and must not turn its column into labels.
            [None, None] if text == UNCOMPUTED => {}
            [None, None] if is_error_value(text) => return,
            [None, None] => return self.texts += usize::from(word(text).is_none()),
            [Some(_), None] => self.mark = self.mark.or(Some(Mark::Point)),
            [None, Some(_)] => self.mark = self.mark.or(Some(Mark::Comma)),
            [first, second] if first != second => {
                let doubt = (!text.contains(','), row);
                self.doubtful = Some(self.doubtful.map_or(doubt, |earlier| earlier.min(doubt)));
            }
            _ => {}
        }
        self.numbers += 1;
    }

    fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers >= self.texts
    }
}

pub(super) struct Numbers<'a> {
    table: &'a Table<'a>,
    /// The table whose rows the surveys count.
    whole: &'a Table<'a>,
    context: &'a Context<'a>,
    surveys: Vec<Survey>,
    /// The mark on which all numeric columns that show one agree.
    common_mark: Option<Mark>,
    has_warned: std::cell::Cell<bool>,
}

impl<'a> Numbers<'a> {
    pub fn survey(table: &'a Table, columns: impl IntoIterator<Item = usize>, context: &'a Context) -> Result<Self> {
        let mut surveys = vec![Survey::default(); table.names.len()];
        for column in columns {
            context.check_stop()?;
            surveys[column] = Survey::of(table, column, context)?;
        }
        let mut marks = surveys.iter().filter(|survey| survey.is_numeric()).filter_map(|survey| survey.mark);
        let common_mark = marks.next().filter(|&first| marks.all(|mark| mark == first));
        Ok(Self { table, whole: table, context, surveys, common_mark, has_warned: false.into() })
    }

    /// The same findings for a selection of the table's rows.
    pub fn of_selection(&self, table: &'a Table<'a>) -> Self {
        Self { table, surveys: self.surveys.clone(), has_warned: self.has_warned.clone(), ..*self }
    }

    pub fn mark(&self) -> Option<Mark> {
        self.common_mark
    }

    /// Takes this decimal mark if its own cells show none.
    pub fn or_mark(self, mark: Option<Mark>) -> Self {
        Self { common_mark: self.common_mark.or(mark), ..self }
    }

    /// Whether at least half of the filled cells are numbers.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.surveys[column].is_numeric()
    }

    pub fn has_numbers(&self, column: usize) -> bool {
        self.surveys[column].numbers > 0
    }

    pub fn has_texts(&self, column: usize) -> bool {
        self.surveys[column].texts > 0
    }

    pub fn column(&self, column: usize) -> Result<Reader<'a>> {
        let survey = self.surveys[column];
        let prescribed = self.table.origin.is_machine_made().then_some(Mark::Point);
        let mark = match (prescribed.or(self.context.mark).or(survey.mark), survey.doubtful) {
            (Some(mark), _) => mark,
            (None, None) => Mark::Point,
            (None, Some((has_point, row))) => self.settle(row, column, has_point)?,
        };
        Ok(Reader { table: self.table, context: self.context, column, mark, currency: "" })
    }

    /// The mark of a column in which every cell with a mark can be read in two ways.
    fn settle(&self, row: usize, column: usize, has_point: bool) -> Result<Mark> {
        let text = self.whole.cell(row, column).text();
        let value = |mark| numeral::read(&text, mark).unwrap_or_default().0;
        let style = &self.whole.origin.style;
        let is_european = *style == Style::Delimited(b';');
        let mark = match self.common_mark {
            Some(mark) if mark == Mark::Point || is_european || !has_point => return Ok(mark),
            None if has_point && *style == Style::Delimited(b',') => return Ok(Mark::Point),
            Some(mark) => mark,
            None if has_point && !is_european => Mark::Point,
            None => {
                let (point, comma) = (value(Mark::Point), value(Mark::Comma));
                let [by_point, by_comma] = ["point", "comma"].map(|mark| Flag::set("decimal", mark));
                let fault = self.whole.fault(row, column, format!("{} can be read in two ways", quoted(&text)));
                return Err(fault.with_mend(message!("give {} for {point}, or {} for {comma}", by_point, by_comma)));
            }
        };
        if !self.has_warned.replace(true) {
            let (taken, other, flag) = (value(mark), value(mark.other()), Flag::set("decimal", mark.other().name()));
            let warning = message!("{} is read as {taken}; for {other}, give {}", quoted(&text), flag);
            self.context.warn(self.whole.place(row, column), warning);
        }
        Ok(mark)
    }
}

/// Reads the cells of one column.
pub(super) struct Reader<'a> {
    table: &'a Table<'a>,
    context: &'a Context<'a>,
    column: usize,
    mark: Mark,
    currency: &'a str,
}

impl<'a> Reader<'a> {
    /// A cell's value, rounded as `--decimals` asks.
    #[inline(always)]
    pub fn get(&mut self, row: usize) -> Result<Value> {
        if let Some(value) = self.table.digits(row, self.column) {
            return self.context.check_stop_at(row).map(|()| Value::Whole(value.into()));
        }
        Ok(match self.unrounded(row)? {
            Value::Exact(value) => Value::Exact(self.context.rounded(value)),
            other => other,
        })
    }

    #[inline]
    pub fn unrounded(&mut self, row: usize) -> Result<Value> {
        self.context.check_stop_at(row)?;
        match self.table.cell(row, self.column) {
            Cell::Empty => Ok(Value::Missing),
            Cell::Integer(value) => Ok(Value::Whole(value)),
            Cell::Exact(value) => Ok(Value::Exact(*value)),
            Cell::Float(f64::INFINITY) => Ok(Value::Unlimited),
            Cell::Float(value) => Decimal::from_f64(value).map(Value::Exact).ok_or_else(|| self.not_a_number(row)),
            Cell::Text(text) => {
                small_whole(text).map_or_else(|| self.spelt(row, text), |value| Ok(Value::Whole(value)))
            }
        }
    }

    fn spelt(&mut self, row: usize, text: &'a str) -> Result<Value> {
        let Some((value, currency)) = numeral::read(text, self.mark) else {
            return word(text).ok_or_else(|| self.not_a_number(row));
        };
        if self.currency.is_empty() {
            self.currency = currency;
        } else if !currency.is_empty() && currency != self.currency {
            let reason = format!("is not in {}, as cells above it are", self.currency);
            return Err(self.fault(row, &reason, "use one currency"));
        }
        Ok(Value::Exact(value))
    }

    fn not_a_number(&self, row: usize) -> Error {
        let text = self.table.cell(row, self.column).text();
        let with_mark = format!("is not a number with a decimal {}", self.mark.name());
        match (numeral::read(&text, self.mark.other()), self.context.mark) {
            _ if text.starts_with(['=', '#']) => self.table.failed_formula(row, self.column),
            (Some(_), Some(_)) => {
                self.fault(row, &with_mark, message!("retype it, or change {}", Flag::named("decimal")))
            }
            (Some(_), None) => self.fault(row, &format!("{with_mark}, as others are"), "write them alike"),
            (None, _) => self.fault(row, "is not a number", "type one, with no unit"),
        }
    }

    /// An error that starts with the cell's text.
    pub fn fault(&self, row: usize, reason: &str, mend: impl Into<Message>) -> Error {
        let reason = format!("{} {reason}", quoted(&self.table.cell(row, self.column).text()));
        self.table.fault(row, self.column, reason).with_mend(mend)
    }

    /// The error for a cell that holds no number where one is needed.
    pub fn needs_number(&self, row: usize) -> Error {
        match self.table.cell(row, self.column) {
            Cell::Empty => {
                self.table.fault(row, self.column, "the cell is empty").with_mend("type a number, such as 0")
            }
            _ => self.fault(row, "is not a number", "type one"),
        }
    }
}
