//! What the cell `value` of a scenario's row does to a field.

use std::collections::{HashMap, HashSet};

use flowfront::{Change, Decimal, Edit, Entry, Error, Field, Item, Network, Number, Place, Result, Scope};

use super::fields::Target;
use crate::read::context::Context;
use crate::read::grid::Cell;
use crate::read::numbers::{Numbers, Reader, Value};
use crate::read::numeral;
use crate::read::table::Table;
use crate::read::vocabulary::is_in;

/// A cell of the column `value`, before its field is known.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stated {
    Closed,
    /// A number without a sign or after `=`, or no limit.
    Entry(Entry),
    /// A number after a minus, which sets or subtracts.
    Negative(Decimal),
    /// `+5`, `+=5` or `-=5`.
    Step(Decimal),
    /// `+10%` or `-10%`, as a share.
    Change(Decimal),
    /// `10%`, and whether that is a workbook's number, which is also what it makes of `+10%`.
    Percent(Decimal, bool),
}

impl Stated {
    pub fn read(table: &Table, (row, column): (usize, usize), numbers: &Numbers, reader: &mut Reader) -> Result<Self> {
        const MEND: &str = "write a number, a change such as +10%, or closed";
        let (cell, text) = (table.cell(row, column), table.cell(row, column).text());
        if is_in("closed close", &text.to_lowercase()) {
            return Ok(Self::Closed);
        }
        if let Some((sign @ ("" | "+" | "-"), digits)) = text.split_once('=').filter(|_| !text.contains('%')) {
            let by_mark = numbers.mark().and_then(|mark| numeral::read(digits.trim(), mark)).map(|(number, _)| number);
            match (sign, by_mark.or_else(|| numeral::read_any(digits.trim()))) {
                ("+", Some(step)) => return Ok(Self::Step(step)),
                ("-", Some(step)) => return Ok(Self::Step(-step)),
                (_, Some(number)) => return Ok(Self::Entry(number.into())),
                _ => {}
            }
        }
        let number = match reader.unrounded(row) {
            Ok(Value::Unlimited) => return Ok(Self::Entry(Entry::Unlimited)),
            Ok(value) if let Some(number) = value.number() => number,
            Ok(_) if cell == Cell::Empty => return Err(table.fault(row, column, "the cell is empty").with_mend(MEND)),
            Err(fault) if text.starts_with(['=', '#']) || numeral::read_any(&text).is_some() => return Err(fault),
            _ => return Err(reader.fault(row, "is no value", MEND)),
        };
        let (has_plus, is_formatted) = (text.starts_with('+'), table.marks(row, column).is_percent);
        Ok(match (text.contains('%') || is_formatted, number.is_negative()) {
            (true, is_negative) if is_negative || has_plus || number == 0.into() => Self::Change(number),
            (true, _) => Self::Percent(number, is_formatted),
            (false, true) => Self::Negative(number),
            (false, false) if has_plus => Self::Step(number),
            (false, false) => Self::Entry(number.into()),
        })
    }
}

/// The items to which earlier rows of a scenario gave a value, by field.
pub(super) type Given = HashMap<Field, HashSet<Item>>;

/// One row's value, with all that decides what it does.
pub(super) struct Editor<'a> {
    pub stated: Stated,
    pub scope: Scope,
    pub place: Place,
    pub given: &'a Given,
    pub network: &'a Network,
    pub context: &'a Context<'a>,
}

impl Editor<'_> {
    /// None if the row needs a value that no item has.
    pub fn changes(&self, target: &Target, field: &Field) -> Result<Vec<Change>> {
        let other = if *field == Field::Supply { Field::Demand } else { Field::Supply };
        let other = (self.network.signed_column() == Some(field)).then_some(other);
        let has_other = |item| other.as_ref().is_some_and(|other| self.has_value(item, other));
        let valued: Vec<_> =
            target.items.iter().copied().filter(|&it| self.has_value(it, field) || has_other(it)).collect();
        let edit = self.edit(field.clone(), other.is_some(), &valued)?;
        let needs_value = match edit {
            Edit::Scale(..) => *field != Field::Yield,
            Edit::Add(..) => matches!(field, Field::Capacity | Field::Column(_)),
            _ => false,
        };
        let items = if target.is_named && !needs_value { &target.items } else { &valued };
        let mut edits: Vec<_> = match &other {
            Some(other) => items.iter().flat_map(|&item| self.of_both_signs(item, &edit, other)).collect(),
            None => items.iter().map(|&item| (item, edit.clone())).collect(),
        };
        if let Some(other) = other.as_ref().filter(|_| !target.is_named && items.iter().any(|&item| has_other(item))) {
            let (own, other) = (field.name(), other.name());
            self.context.warn(&self.place, format!("the column {own} also holds each {other}, so this changes both"));
            // Like edits stand together, so that they are told as one.
            edits.sort_by_key(|&(item, _)| has_other(item));
        }
        Ok(edits.into_iter().map(|(item, edit)| Change::new(item, self.scope, edit)).collect())
    }

    fn has_value(&self, item: Item, field: &Field) -> bool {
        let is_infinite =
            || matches!(item, Item::Arc(_)) && self.network.infinite_columns().any(|it| it == field.name());
        self.network.has_value(item, field, self.scope)
            || self.given.get(field).is_some_and(|items| items.contains(&item))
            || is_infinite()
    }

    /// An edit of a column that holds the `other` of supply and demand as negative numbers.
    fn of_both_signs(&self, item: Item, edit: &Edit, other: &Field) -> Vec<(Item, Edit)> {
        let cleared = |field: &Field| self.has_value(item, field).then(|| Edit::Set(field.clone(), 0.into()));
        let edits = match (edit, self.has_value(item, other)) {
            (Edit::Set(own, Entry::Number(value)), _) if value.is_negative() => {
                [cleared(own), Some(Edit::Set(other.clone(), (-*value).into()))]
            }
            (Edit::Set(..), _) => [cleared(other), Some(edit.clone())],
            (Edit::Scale(own, factor), true) => {
                [self.has_value(item, own).then(|| edit.clone()), Some(Edit::Scale(other.clone(), *factor))]
            }
            (Edit::Add(_, step), true) => [None, Some(Edit::Add(other.clone(), -*step))],
            _ => [None, Some(edit.clone())],
        };
        edits.into_iter().flatten().map(|edit| (item, edit)).collect()
    }

    /// What the value does to a field, of which `valued` have a number.
    fn edit(&self, field: Field, is_signed: bool, valued: &[Item]) -> Result<Edit> {
        let (is_column, warn) =
            (matches!(field, Field::Column(_)), |text: String| self.context.warn(&self.place, text));
        let numbers = || valued.iter().filter_map(|&item| self.network.cells(item, &field).at(Scope::ALL)?.number());
        let set = |value| Edit::Set(field.clone(), self.context.rounded(value).into());
        let scale = |share: Decimal| match share.checked_add(1.into()) {
            Some(factor) => Ok(Edit::Scale(field.clone(), factor)),
            None => Err(Error::at(self.place.clone(), "the change has too many digits")),
        };
        match self.stated {
            Stated::Closed => Ok(Edit::Close),
            Stated::Entry(entry) => Ok(entry.number().map_or(Edit::Set(field.clone(), entry), set)),
            Stated::Negative(value) if is_column || is_signed => {
                if is_column && !numbers().any(Decimal::is_negative) {
                    warn(format!("{value} is read as the new value; to subtract, write -={}", -value));
                }
                Ok(set(value))
            }
            Stated::Negative(step) | Stated::Step(step) => Ok(Edit::Add(field.clone(), step)),
            Stated::Change(share) => scale(share),
            Stated::Percent(share, _) if field == Field::Yield => Ok(set(share)),
            Stated::Percent(share, _) if is_column && numbers().all(|old| Number::from(old).abs() <= 1.into()) => {
                let percent = share.shifted(2);
                let fault = Error::at(self.place.clone(), format!("{percent}% could be the new value or a rise"));
                Err(fault.with_mend(format!("write {share}, or +{percent}% as text")))
            }
            Stated::Percent(share, is_formatted) => {
                if !is_formatted || Number::from(share) >= 1.into() {
                    warn(format!("{0}% is read as a rise, +{0}%", share.shifted(2)));
                }
                scale(share)
            }
        }
    }
}
