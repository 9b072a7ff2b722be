//! Today's plan: rows of an arc and its flow.

use flowfront::{Activity, ActivityKind, Error, Message, Network, Number, Problem, Result, Scope};

use super::selector::Selector;
use super::source::Source;
use crate::read::context::Context;
use crate::read::decision_sheets::{self, Topic};
use crate::read::grid::Cell;
use crate::read::names;
use crate::read::numbers::{Numbers, Reader, Value};
use crate::read::options::ReadOptions;
use crate::read::table::Table;
use crate::read::words::{listed, quoted};

type Rows = Vec<(Activity, Number)>;

/// The flows, and the warnings. A route needs no column of flows.
pub(crate) fn read(
    source: Source,
    problem: &Problem,
    is_route: bool,
    options: &ReadOptions,
) -> Result<(Rows, Vec<Message>)> {
    source.read((Topic::Baseline, !is_route), options, |table, context| read_table(table, problem, is_route, context))
}

fn read_table(table: &Table, problem: &Problem, is_route: bool, context: &Context) -> Result<Rows> {
    let (network, flow) =
        (problem.network(), decision_sheets::flow_column(&table.names, context).filter(|_| !is_route));
    let Some(ends) = decision_sheets::ends(&table.names, context).filter(|_| is_route || flow.is_some()) else {
        let reason = format!("there are no columns from, to and flow among {}", listed(&table.names));
        return Err(Error::at(table.origin.place(), reason).with_mend("add a header row with them"));
    };
    if table.rows == 0 {
        context.warn(&table.origin, "the baseline has a header but no rows, so it ships nothing");
    }
    let mut selector = Selector::new(table, (ends.map(Some), &[flow]), (network, problem.is_undirected()), context)?;
    if let Some(column) = selector.take("point scenario").filter(|&column| table.varies(column)) {
        let reason =
            format!("the column {} shows that these are the flows of several plans", quoted(&table.names[column]));
        return Err(Error::at(table.origin.place(), reason).with_mend("keep the rows of one"));
    }
    let origin = selector.take("origin").filter(|_| !network.trips().is_empty());
    if origin.is_none() && !network.trips().is_empty() && !is_route {
        let warning = "with no column origin, the trips are checked only in total, and not each from its own origin";
        context.warn(&table.origin, warning);
    }
    // A plan may be kept in more detail than the network has.
    for (column, names) in selector.scope_columns.iter_mut().zip([network.products(), network.periods()]) {
        *column = column.filter(|_| !names.is_empty() && !is_route);
    }
    let numbers = Numbers::survey(table, 0..table.names.len(), context)?;
    let (mut flows, mut rows) =
        (flow.map(|column| numbers.column(column).map(|it| (column, it))).transpose()?, Vec::new());
    for row in 0..table.rows {
        ends.iter().try_for_each(|&end| selector.node(row, end).map(|_| ()))?;
        let amount =
            flows.as_mut().map_or(Ok(1.into()), |(column, reader)| amount(table.cell(row, *column), row, reader))?;
        if let Some(column) = flow.filter(|&column| names::is_missing(&table.cell(row, column).text())) {
            context
                .warn(table.origin.place().in_column(table.title(column)), "a missing flow, such as NaN, is read as 0");
        }
        let scope = selector.scope(row)?;
        let mut ways = selector.arcs(row, scope)?;
        if amount.is_zero() {
            continue;
        }
        selector.prefer_blank_labels(row, &mut ways);
        if ways.iter().any(|&(_, is_reverse)| !is_reverse) {
            ways.retain(|&(_, is_reverse)| !is_reverse);
        }
        let [(arc, is_reverse)] = ways[..] else { return Err(selector.ambiguity(row, &ways)) };
        if let Some((_, reader)) = flows.as_ref().filter(|_| amount.is_negative() && !problem.is_undirected()) {
            return Err(reader.fault(row, "is negative", "name the arc that runs the other way"));
        }
        let kind = if is_reverse == amount.is_negative() { ActivityKind::Flow } else { ActivityKind::Reverse };
        let scope = if is_route { Scope::ALL } else { whole_scope(scope, arc, network, table, row, context)? };
        let mut activity = Activity::new(kind, arc as u32, scope);
        activity.origin =
            selector.filled(row, origin).map(|it| selector.node(row, it)).transpose()?.map(|it| it as u32);
        rows.push((activity, amount.abs()));
    }
    Ok(rows)
}

/// A lane that is not used is often left empty. A fraction is read too, as JSON gives it.
fn amount(cell: Cell, row: usize, reader: &mut Reader) -> Result<Number> {
    match cell {
        Cell::Text(text) if text.contains('%') => return Err(reader.fault(row, "is a share", "give the amount")),
        Cell::Text("-" | "–" | "—") => return Ok(Number::ZERO),
        Cell::Text(text) if let (true, Ok(fraction)) = (text.contains('/'), text.parse()) => return Ok(fraction),
        _ => {}
    }
    match reader.unrounded(row)? {
        Value::Unlimited => Err(reader.needs_number(row)),
        value => Ok(value.number().map_or(Number::ZERO, Number::from)),
    }
}

/// A flow has one product and one period. The row need not name it if its arc or the network has only one.
fn whole_scope(
    named: Scope,
    arc: usize,
    network: &Network,
    table: &Table,
    row: usize,
    context: &Context,
) -> Result<Scope> {
    let (own, options) = (network.scope(flowfront::Item::Arc(arc)), context.options);
    let settle = |noun: &str, index: Option<u32>, names: &[String], header: &Option<String>| match (index, names) {
        (None, [_]) => Ok(Some(0)),
        (None, [_, _, ..]) => Err(Error::at(table.row_place(row), format!("the flow names no {noun}"))
            .with_mend(format!("write it in a column {}", quoted(header.as_deref().unwrap_or(noun))))),
        _ => Ok(index),
    };
    let product = settle("product", named.product.or(own.product), network.products(), &options.products)?;
    Ok(Scope::new(product, settle("period", named.period.or(own.period), network.periods(), &options.periods)?))
}
