//! Supplies and demands that stand on the rows of the arcs.

use std::collections::BTreeMap;

use flowfront::{Decimal, NetworkBuilder, Result, Scope, message};

use super::columns::{Columns, Meaning, Purpose};
use crate::read::context::Context;
use crate::read::nodes::{Amount, Amounts};
use crate::read::numbers::Numbers;
use crate::read::roles::Role;
use crate::read::scopes::{self, Scopes};
use crate::read::table::Table;
use crate::read::vocabulary;
use crate::read::words::{giving, quoted};

/// The ends of each row, and its product and period.
type Rows<'a> = (&'a [[u32; 2]], &'a Scopes);

/// Gives a row's supply to its tail and its demand to its head. A column whose entries for one node differ is the
/// arcs' own, and loses its role.
pub(super) fn read(
    table: &Table,
    columns: &mut Columns,
    numbers: &Numbers,
    rows: Rows,
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<()> {
    let mut amounts = Amounts::default();
    let has_both = [Role::Supply, Role::Demand].iter().all(|&role| columns.with_role(role).is_some());
    for role in [Role::Supply, Role::Demand, Role::Throughput] {
        let Some(column) = columns.with_role(role) else { continue };
        let name = &table.names[column];
        let is_heads =
            role == Role::Demand || vocabulary::mentions(name, "to destination target customer store market");
        let stated = if numbers.is_numeric(column) {
            by_node(table, numbers, column, rows, is_heads, context)
        } else {
            Ok(BTreeMap::new())
        };
        match stated {
            Ok(stated) if stated.is_empty() => columns.0[column] = Meaning::Other(Purpose::Data),
            Ok(stated) => {
                for ((node, scope), (value, row)) in stated {
                    let amount = Amount { node: node as usize, scope, role, entry: value.into(), is_signed: false };
                    amounts.state(amount, (table, row, column), builder, context)?;
                }
                if !has_both && role != Role::Throughput && !context.roles.is_named(role) {
                    let (end, flag) = (if is_heads { "enters" } else { "leaves" }, giving(role.name(), ""));
                    let taken =
                        format!("{} is read as the {} of the node that each arc {end}", quoted(name), role.name());
                    context.warn(&table.origin, message!("{taken}; if it is not, give {}", flag));
                }
            }
            Err(fault) if has_both => return Err(fault),
            Err(fault) => {
                context.check_stop()?;
                context.warn(format!("{} is taken as the arcs' own, not as the nodes'", quoted(name)), fault);
                columns.0[column] = Meaning::Other(Purpose::Data);
            }
        }
    }
    if let (Some(_), Some(column)) = (columns.with_role(Role::Demand), columns.with_role(Role::Capacity)) {
        let by_tail = by_node(table, numbers, column, rows, false, context).unwrap_or_default();
        let capacities = by_tail
            .into_iter()
            .filter(|((_, scope), _)| *scope == Scope::ALL)
            .map(|((node, _), (capacity, _))| (node as usize, capacity));
        context.tail_capacities.replace(capacities.filter(|(_, capacity)| !capacity.is_negative()).collect());
    }
    amounts.apply(builder)
}

/// Each node's amount, and the first row that states it. Its other rows may repeat it, or be empty or zero.
fn by_node(
    table: &Table,
    numbers: &Numbers,
    column: usize,
    (ends, scopes): Rows,
    is_heads: bool,
    context: &Context,
) -> Result<BTreeMap<(u32, Scope), (Decimal, usize)>> {
    let (mut reader, mut stated) = (numbers.column(column)?, BTreeMap::new());
    for (row, ends) in ends.iter().enumerate() {
        let Some(value) = reader.get(row)?.number().filter(|&value| value != Decimal::default()) else { continue };
        let (first, _) = *stated.entry((ends[usize::from(is_heads)], scopes.of(row))).or_insert((value, row));
        if first != value {
            let mend =
                scopes::unread(table, context).unwrap_or_else(|| "give a node the same amount in all its rows".into());
            return Err(reader.fault(row, &format!("differs from the {first} that this node has above"), mend));
        }
    }
    Ok(stated)
}
