//! Gives the arcs their bounds, criteria and labels, column by column.

use flowfront::{Column, Decimal, Entry, Field, Item, NetworkBuilder, Number, Result, Scope, message};

use super::columns::{self, Columns, Known, Meaning, Purpose};
use super::direction::{Directions, Way};
use super::special::SpecialRows;
use crate::read::context::Context;
use crate::read::grid::{Cell, Style};
use crate::read::inspection::Section;
use crate::read::numbers::{Numbers, Value};
use crate::read::roles::Role;
use crate::read::table::Table;
use crate::read::words::{giving, quoted};
use crate::read::{numeral, scopes, vocabulary};

pub(super) struct Reader<'a> {
    /// The rows that are arcs.
    pub table: &'a Table<'a>,
    pub columns: &'a Columns,
    pub numbers: &'a Numbers<'a>,
    pub directions: &'a Directions,
    pub special: Option<&'a SpecialRows<'a>>,
    pub context: &'a Context<'a>,
}

impl Reader<'_> {
    pub fn add_columns(&self, known: Known, builder: &mut NetworkBuilder, section: &mut Section) -> Result<()> {
        let table = self.table;
        for (column, &meaning) in self.columns.0.iter().enumerate() {
            let name = &table.names[column];
            match meaning {
                Meaning::Role(role) if !name.is_empty() => {
                    let other = if matches!(role, Role::From | Role::To) { "HEADER" } else { "" };
                    section.column(name, columns::describe(role), message!("{}", role.flag(other)));
                    if matches!(role, Role::Supply | Role::Demand | Role::Throughput) {
                        builder.checked_column(name, self.values(column, None), false);
                    }
                }
                Meaning::Role(_) => {}
                Meaning::Reverse(forward) => {
                    let meaning = format!("{} the other way; negative is closed", table.names[forward]);
                    section.column(name, meaning, message!("{}", giving(Role::Reverse.name(), "")));
                    builder.checked_column(name, self.values(column, None), false);
                }
                Meaning::Other(_) if name.is_empty() => self.leave_unnamed(column, known, section),
                Meaning::Other(purpose) => self.add_other(column, purpose, builder, section)?,
            }
            // A column's fault is kept for later, but a stop must not be.
            self.context.check_stop()?;
        }
        if let Some(column) = self.columns.with_role(Role::Lower) {
            builder.lower_bounds(self.values(column, Some(Value::Whole(0)))?);
        }
        match self.columns.with_role(Role::Capacity) {
            Some(column) => _ = builder.capacities(self.values(column, Some(Value::Unlimited))?),
            None if self.directions.has_closed() => {
                let mut capacities = Column::default();
                for (_, way) in self.directions.arcs() {
                    if way == Way::Closed { capacities.push_integer(0) } else { capacities.push_unlimited() }
                }
                builder.capacities(capacities);
            }
            None => {}
        }
        for (role, field, none) in [
            (Role::Lower, Field::Lower, Some(0.into())),
            (Role::Capacity, Field::Capacity, Some(Entry::Unlimited)),
            (Role::Transit, Field::Transit, None),
            (Role::Yield, Field::Yield, None),
        ] {
            let Some(column) = self.columns.with_role(role) else { continue };
            if none.is_none() {
                self.add_cells(column, &field, builder)?;
            }
            if let Some(special) = self.special {
                special.fill(special.cells(column, none, self.columns, self.directions)?, &field, builder)?;
            }
        }
        self.warn_of_gains(builder);
        Ok(())
    }

    /// Gives the arcs their transit or their yield. Each gets a yield, so that the network has them even if all are 1.
    fn add_cells(&self, column: usize, field: &Field, builder: &mut NetworkBuilder) -> Result<()> {
        let mut reader = self.numbers.column(column)?;
        for (arc, (row, _)) in self.directions.arcs().enumerate() {
            let entry = match (reader.get(row)?.entry(), field) {
                (entry, Field::Yield) => entry.unwrap_or(1.into()),
                (Some(entry), _) if entry != 0.into() => entry,
                _ => continue,
            };
            scopes::fill((self.table, row, column), (Item::Arc(arc), field, Scope::ALL), entry, builder)?;
        }
        Ok(())
    }

    fn warn_of_gains(&self, builder: &NetworkBuilder) {
        let (Some(column), network) = (self.columns.with_role(Role::Yield), builder.peek()) else { return };
        let gain = network.special_cells().find_map(|(item, field, scope, entry)| {
            let is_gain = |share: &Decimal| *field == Field::Yield && Number::from(*share) > Number::from(1);
            Some((item, scope, entry.number().filter(is_gain)?))
        });
        if let Some((item, scope, share)) = gain {
            let warning =
                format!("with a yield of {share}, more arrives than departs; if it is a percentage, write {share}%");
            self.context.warn(network.row_place(item, scope).in_column(&self.table.names[column]), warning);
        }
    }

    fn leave_unnamed(&self, column: usize, known: Known, section: &mut Section) {
        if self.numbers.has_numbers(column) || self.numbers.has_texts(column) {
            section.column(format!("(column {})", column + 1), "left out", "give it a header");
        }
        if known.ends.is_some_and(|[tail, head]| column > tail.max(head)) && self.numbers.is_numeric(column) {
            let warning = format!("column {} has numbers but no header, and is left out", column + 1);
            self.context.warn(&self.table.origin, warning);
        }
    }

    fn add_other(
        &self,
        column: usize,
        purpose: Purpose,
        builder: &mut NetworkBuilder,
        section: &mut Section,
    ) -> Result<()> {
        let (table, numbers, name) = (self.table, self.numbers, &self.table.names[column]);
        let (is_numeric, is_meant) = (numbers.is_numeric(column), purpose == Purpose::Data);
        let has_capacity =
            self.columns.with_role(Role::Capacity).is_some() || self.context.roles.is_named(Role::Capacity);
        if !has_capacity && vocabulary::may_be_capacity(name) {
            let warning = message!(
                "{} is not taken as the arcs' capacity; if it is, give {}",
                quoted(name),
                giving("capacity", name)
            );
            self.context.warn(&table.origin, warning);
        }
        let has_transit = self.columns.with_role(Role::Transit).is_some() || self.context.roles.is_named(Role::Transit);
        if !has_transit && is_numeric && vocabulary::mentions(name, "transit lead leadtime") {
            let (name, flag) = (quoted(name), giving("transit", name));
            let warning = message!("{name} is not taken as the periods on the way; if it is, give {}", flag);
            self.context.warn(&table.origin, warning);
        }
        let starts_like_number =
            |row| table.cell(row, column).text().starts_with(|c: char| c.is_ascii_digit() || "=#".contains(c));
        let times = if is_numeric { None } else { self.times(column, is_meant) };
        let can_count = is_numeric || times.is_some();
        if let Some(times) = times {
            let times = self.refine(column, Ok(times), builder)?;
            builder.checked_column(name, times, false);
        // A column that is nearly numeric is kept with its fault, so that asking for it names the cell.
        } else if numbers.has_numbers(column) || (table.rows > 0 && starts_like_number(0)) {
            let values = self.values(column, None);
            let is_date = table.marks(0, column).is_date;
            if let (Err(fault), true) =
                (&values, is_meant && !is_numeric && !is_date && !table.origin.is_machine_made())
            {
                self.context.warn(format!("{} is taken as text, not as a criterion", quoted(name)), fault.clone());
            }
            let values = self.refine(column, values, builder)?;
            builder.checked_column(name, values, is_numeric && is_meant);
        }
        let is_label = match purpose {
            Purpose::Data => !is_numeric && numbers.has_texts(column),
            Purpose::Name => is_numeric || numbers.has_texts(column),
            Purpose::Spare => false,
        };
        if is_label {
            builder
                .labels(name, self.directions.arcs().map(|(row, _)| table.cell(row, column).text().into()).collect());
        }
        match (is_numeric && is_meant, if is_label { "label" } else { "not used" }) {
            (true, _) => section.column(name, "criterion, minimised", "--criteria"),
            (false, meaning) if can_count => section.column(name, meaning, message!("{}", columns::naming(name))),
            (false, meaning) => section.column(name, meaning, ""),
        }
        Ok(())
    }

    /// Adds a column's cells on the special rows. One that is no number becomes the column's fault.
    fn refine(&self, column: usize, values: Result<Column>, builder: &mut NetworkBuilder) -> Result<Result<Column>> {
        let Some(special) = self.special.filter(|_| values.is_ok()) else { return Ok(values) };
        match special.cells(column, None, self.columns, self.directions) {
            Ok(cells) => {
                special.fill(cells, &Field::Column(self.table.names[column].clone()), builder).map(|()| values)
            }
            Err(fault) => Ok(Err(fault)),
        }
    }

    /// A column of times such as `1:30`, counted in its smallest field. It may hold times of day as well as
    /// durations, so it is a criterion only when it is asked for.
    fn times(&self, column: usize, is_meant: bool) -> Option<Column> {
        let read = |(row, _)| {
            if let Cell::Text(text) = self.table.cell(row, column) { numeral::read_clock(text) } else { None }
        };
        let times = self.directions.arcs().map(read).collect::<Option<Vec<_>>>().filter(|times| !times.is_empty())?;
        let has_seconds = times.iter().any(|(_, seconds)| seconds.is_some());
        let count = |(minutes, seconds): (i64, Option<Decimal>)| match has_seconds {
            true => Decimal::from(60 * minutes).checked_add(seconds.unwrap_or_default()),
            false => Some(minutes.into()),
        };
        let values = times.into_iter().map(count).collect::<Option<Column>>()?;
        if is_meant && self.table.origin.style != Style::Memory {
            let (name, first) = (&self.table.names[column], quoted(&self.table.cell(0, column).text()));
            let (value, flag) = (values.get(0)?, columns::naming(name));
            let warning = message!(
                "{} holds times, and is no criterion; with {} it is one, and {first} counts as {value}",
                quoted(name),
                flag
            );
            self.context.warn(&self.table.origin, warning);
        }
        Some(values)
    }

    /// A column's value on each arc. A bound has `none` in place of its empty cells and of −1.
    fn values(&self, column: usize, none: Option<Value>) -> Result<Column> {
        let backward = self.columns.reverse_of(column).unwrap_or(column);
        let mut readers = [self.numbers.column(column)?, self.numbers.column(backward)?];
        let (mut values, mut first_special) = (Column::with_capacity(self.directions.arc_count()), None);
        for arc in 0..self.directions.arc_count() {
            let (row, way) = self.directions.arc(arc);
            let reader = &mut readers[usize::from(way == Way::Backward)];
            let value = match (if way == Way::Closed { Value::Whole(0) } else { reader.get(row)? }, none) {
                (Value::Whole(value), _) if value >= 0 => Value::Whole(value),
                (Value::Missing, Some(none)) => none,
                (value, Some(none)) if value.is_minus_one() => {
                    first_special.get_or_insert(row);
                    none
                }
                (Value::Unlimited, None) => {
                    first_special.get_or_insert(row);
                    Value::Unlimited
                }
                (value, _) => value,
            };
            match value {
                Value::Whole(value) => values.push_integer(value),
                Value::Exact(value) => values.push(value),
                Value::Unlimited if none != Some(Value::Whole(0)) => values.push_unlimited(),
                Value::Missing if let Some(special) = self.special => {
                    return Err(special.explained(reader.needs_number(row), row));
                }
                Value::Unlimited | Value::Missing => return Err(reader.needs_number(row)),
            }
        }
        match (first_special.map(|row| self.table.place(row, column)), none) {
            (Some(place), Some(_)) => self.context.warn(place, "a bound of -1 is read as none"),
            (Some(place), None) if self.columns.0[column] == Meaning::Other(Purpose::Data) => {
                self.context.warn(place, "an arc with an infinite value is closed whenever this column counts");
            }
            _ => {}
        }
        Ok(values)
    }
}
