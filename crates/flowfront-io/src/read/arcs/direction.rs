//! Which ways a row is open: by a flag such as GMNS's `directed`, or by pgRouting's `reverse_cost`.
//!
//! Arc n is always row n. The way back of a two-way row is an arc of its own, after those of all rows.

use std::collections::HashSet;

use flowfront::{Result, message};

use super::columns::{Columns, Known, Meaning, Purpose};
use crate::read::context::Context;
use crate::read::numbers::{Numbers, Value};
use crate::read::roles::Role;
use crate::read::table::Table;
use crate::read::vocabulary::{is_in, key};
use crate::read::words::{giving, quoted};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Forward,
    Backward,
    Closed,
}

/// Whether a row is open forward, and backward.
type Open = [bool; 2];
const FORWARD: Open = [true, false];
const BOTH: Open = [true, true];

/// The row and the way of each arc.
pub(super) struct Directions {
    rows: usize,
    /// Empty if every row runs forward only.
    ways: Vec<Way>,
    pub reversed: Vec<u32>,
    /// Whether every row is the same both ways, which needs no arcs back.
    pub is_undirected: bool,
}

impl Directions {
    pub fn read(
        table: &Table,
        columns: &Columns,
        numbers: &Numbers,
        ends: &[[u32; 2]],
        known: Known,
        context: &Context,
    ) -> Result<Self> {
        let plain =
            Self { rows: table.rows, ways: Vec::new(), reversed: Vec::new(), is_undirected: known.is_undirected };
        let pairs: Vec<_> =
            (0..columns.0.len())
                .filter_map(|reverse| {
                    if let Meaning::Reverse(column) = columns.0[reverse] { Some([column, reverse]) } else { None }
                })
                .collect();
        let flag =
            [Role::Directed, Role::TwoWay, Role::OneWay].into_iter().find_map(|it| Some((it, columns.with_role(it)?)));
        let mut open = match flag {
            Some((role, column)) => read_flags(table, role, column, ends, context)?,
            None if !pairs.is_empty() => vec![BOTH; table.rows],
            None if known.two_way.is_empty() => return Ok(plain),
            None => known.two_way.iter().map(|&is_two_way| [true, is_two_way]).collect(),
        };
        for &pair in &pairs {
            let is_cost = columns.0[pair[0]] == Meaning::Other(Purpose::Data);
            if pair.iter().any(|&column| numbers.is_numeric(column)) {
                close_by_values(numbers, pair, is_cost, &mut open)?;
            }
        }
        if let Some(lower) = columns.with_role(Role::Lower).filter(|&lower| columns.reverse_of(lower).is_none()) {
            check_lower_bounds(numbers, lower, &open)?;
        }
        if pairs.is_empty() && open.iter().all(|&open| open == BOTH) {
            return Ok(Self { is_undirected: true, ..plain });
        }
        let way = |open: &Open| match open {
            [true, _] => Way::Forward,
            [false, true] => Way::Backward,
            [false, false] => Way::Closed,
        };
        let reversed = (0..).zip(&open).filter(|(_, open)| **open == BOTH).map(|(row, _)| row).collect();
        Ok(Self { ways: open.iter().map(way).collect(), reversed, is_undirected: false, ..plain })
    }

    pub fn arc_count(&self) -> usize {
        self.rows + self.reversed.len()
    }

    pub fn has_closed(&self) -> bool {
        self.ways.contains(&Way::Closed)
    }

    #[inline]
    pub fn arc(&self, arc: usize) -> (usize, Way) {
        match arc.checked_sub(self.rows) {
            None => (arc, self.ways.get(arc).copied().unwrap_or(Way::Forward)),
            Some(back) => (self.reversed[back] as usize, Way::Backward),
        }
    }

    /// The arc back of a two-way row.
    pub fn arc_back(&self, row: usize) -> Option<usize> {
        self.reversed.binary_search(&(row as u32)).ok().map(|back| self.rows + back)
    }

    pub fn arcs(&self) -> impl Iterator<Item = (usize, Way)> {
        (0..self.arc_count()).map(|arc| self.arc(arc))
    }
}

/// The ways that a cell of a flag opens; `None` if it is not understood.
fn flag(role: Role, is_direction: bool, text: &str) -> Option<Open> {
    let text = flowfront::Network::whole_number_name(text).unwrap_or(text).to_lowercase().replace([' ', '_'], "");
    let truth =
        [("1 true t yes y", true), ("0 false f no n", false)].into_iter().find(|(words, _)| is_in(words, &text));
    match (role, truth) {
        // In OpenStreetMap a street with no tag is two-way.
        (Role::OneWay, _) if text.is_empty() && !is_direction => Some(BOTH),
        _ if text.is_empty() => Some(FORWARD),
        (Role::TwoWay, Some((_, truth))) => Some([true, truth]),
        // Under "direction", a letter such as N is a point of the compass.
        (_, Some((_, truth))) if !is_direction || is_in("0 1", &text) => Some([true, !truth]),
        (Role::OneWay, _) if is_in("ft ab forward oneway one-way directed", &text) => Some(FORWARD),
        (Role::OneWay, _) if is_in("-1 tf ba reverse backward", &text) => Some([false, true]),
        (Role::OneWay, _) if is_in("b both twoway two-way bidirectional undirected reversible alternating", &text) => {
            Some(BOTH)
        }
        _ => None,
    }
}

fn is_direction(table: &Table, column: usize) -> bool {
    key(&table.names[column]) == "direction"
}

/// Whether a column that is only called "direction" holds something else than ways, such as "north".
pub(super) fn is_other_direction(table: &Table, column: usize) -> bool {
    is_direction(table, column)
        && (0..table.rows).any(|row| flag(Role::OneWay, true, &table.cell(row, column).text()).is_none())
}

fn read_flags(table: &Table, role: Role, column: usize, ends: &[[u32; 2]], context: &Context) -> Result<Vec<Open>> {
    let is_direction = is_direction(table, column);
    let read = |row| {
        context.check_stop_at(row)?;
        let text = table.cell(row, column).text();
        flag(role, is_direction, &text).ok_or_else(|| {
            let mend = message!("write 1 or 0, or leave the column out with {}", giving(role.name(), ""));
            table.fault(row, column, format!("{} does not say which ways are open", quoted(&text))).with_mend(mend)
        })
    };
    let mut open = (0..table.rows).map(read).collect::<Result<Vec<_>>>()?;
    if role == Role::OneWay {
        // Such a tag describes the street. If the table lists both of its ways, there is none to add.
        let two_way: HashSet<_> =
            ends.iter().zip(&open).filter(|(_, open)| **open == BOTH).map(|(ends, _)| *ends).collect();
        if two_way.iter().all(|&[tail, head]| two_way.contains(&[head, tail])) {
            open.iter_mut().filter(|open| **open == BOTH).for_each(|open| *open = FORWARD);
        }
    }
    if is_direction && !context.roles.is_named(role) && open.iter().any(|&open| open != FORWARD) {
        let (name, flag) = (quoted(&table.names[column]), giving(role.name(), ""));
        let warning =
            message!("{name} is read as 1 for forward, -1 for backward and 0 for both; if it is not, give {}", flag);
        context.warn(&table.origin, warning);
    }
    Ok(open)
}

/// A negative value closes its way. So does an empty or infinite cost, if the other way has one.
fn close_by_values(numbers: &Numbers, pair: [usize; 2], is_cost: bool, open: &mut [Open]) -> Result<()> {
    let mut readers = [numbers.column(pair[0])?, numbers.column(pair[1])?];
    for (row, open) in open.iter_mut().enumerate() {
        let values = [readers[0].get(row)?, readers[1].get(row)?];
        for way in 0..2 {
            open[way] &= match values[way] {
                Value::Missing => !is_cost || (way == 0 && values[1] == Value::Missing),
                Value::Unlimited => !is_cost,
                value => !value.number().is_some_and(|value| value.is_negative()),
            };
        }
    }
    Ok(())
}

fn check_lower_bounds(numbers: &Numbers, column: usize, open: &[Open]) -> Result<()> {
    let mut reader = numbers.column(column)?;
    for row in (0..open.len()).filter(|&row| open[row] == BOTH) {
        if reader.get(row)?.number().is_some_and(|lower| !lower.is_negative() && lower != 0.into()) {
            return Err(reader.fault(row, "is a lower bound on a two-way arc", "give each way a row of its own"));
        }
    }
    Ok(())
}
