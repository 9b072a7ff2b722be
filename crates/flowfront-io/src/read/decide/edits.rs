//! What the cells `column` and `value` of a scenario's row mean.

use flowfront::{Decimal, Entry, Field, Item, Network, Result};

use crate::read::chain::by_any_roles;
use crate::read::context::Context;
use crate::read::grid::Cell;
use crate::read::names::loose;
use crate::read::numbers::{Numbers, Reader, Value};
use crate::read::numeral;
use crate::read::roles::Role;
use crate::read::table::Table;
use crate::read::vocabulary::{is_in, key};

/// The table of the network that a column is in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Of {
    Arcs,
    Nodes,
    Recipes,
}

impl Of {
    pub fn noun(self) -> &'static str {
        ["arc", "node", "recipe"][self as usize]
    }

    pub fn items(self, network: &Network) -> Vec<Item> {
        match self {
            Self::Arcs => (0..network.arc_count()).map(Item::Arc).collect(),
            Self::Nodes => (0..network.node_count()).map(Item::Node).collect(),
            Self::Recipes => (0..network.recipes().len()).map(Item::Recipe).collect(),
        }
    }

    /// Its fields that are no columns, each with the role of its header.
    fn roles(self, network: &Network, context: &Context) -> Vec<(Role, Field)> {
        let (has_periods, has_yields) = (!network.periods().is_empty(), context.options.yields.is_some());
        let all = [
            (self != Self::Nodes, Role::Capacity, Field::Capacity),
            (self == Self::Arcs, Role::Lower, Field::Lower),
            (self == Self::Arcs && has_periods, Role::Transit, Field::Transit),
            (self == Self::Arcs && has_yields, Role::Yield, Field::Yield),
            (self == Self::Nodes, Role::Supply, Field::Supply),
            (self == Self::Nodes, Role::Demand, Field::Demand),
            (self == Self::Nodes, Role::Throughput, Field::Capacity),
            (self == Self::Nodes && has_periods, Role::Storage, Field::Storage),
        ];
        all.into_iter().filter(|(applies, ..)| *applies).map(|(_, role, field)| (role, field)).collect()
    }

    fn columns(self, network: &Network) -> Vec<&str> {
        match self {
            Self::Arcs => network.column_names().collect(),
            Self::Nodes => network.node_column_names().collect(),
            Self::Recipes => network.recipe_column_names().collect(),
        }
    }

    /// All that a row may name.
    pub fn field_names(self, network: &Network, context: &Context) -> Vec<String> {
        let roles = self.roles(network, context).into_iter().map(|(_, field)| field.name().into());
        self.columns(network).into_iter().map(String::from).chain(roles).collect()
    }

    /// The field that a header means here, if any. As in criteria, a prefix such as `node:` names the table.
    pub fn field(self, header: &str, network: &Network, context: &Context) -> Option<Field> {
        let (columns, names) = (self.columns(network), [header.to_owned()]);
        let column = |spelling: fn(&str) -> String| {
            let mut alike = columns.iter().filter(|own| spelling(own) == spelling(header));
            alike.next().filter(|_| alike.next().is_none()).map(|&own| Field::Column(own.into()))
        };
        let has_role = |(role, field): &(Role, Field)| {
            key(header) == field.name()
                || by_any_roles(context, |roles| roles.candidates(*role, &names).pop()).is_some()
        };
        let role = || self.roles(network, context).into_iter().find(has_role).map(|(_, field)| field);
        let prefixes = ["arc fixed", "node open short stock", "recipe make"][self as usize];
        let prefixed = header.split_once(':').filter(|(prefix, _)| is_in(prefixes, &key(prefix)));
        (column(str::to_owned).or_else(|| column(loose)).or_else(role).or_else(|| column(key)))
            .or_else(|| self.field(prefixed?.1.trim(), network, context))
    }
}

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
    /// `10%`, which is also what a spreadsheet makes of `+10%`.
    Percent(Decimal),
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
        let has_plus = text.starts_with('+');
        Ok(match (text.contains('%') || table.marks(row, column).is_percent, number.is_negative()) {
            (true, is_negative) if is_negative || has_plus || number == 0.into() => Self::Change(number),
            (true, _) => Self::Percent(number),
            (false, true) => Self::Negative(number),
            (false, false) if has_plus => Self::Step(number),
            (false, false) => Self::Entry(number.into()),
        })
    }
}
