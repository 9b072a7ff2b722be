//! The sheets of totals, of the baseline and what differs from it, and of prices.

use super::book::Named;
use crate::write::view::{Cell, Sheet, Table};
use crate::{Answer, Plan};

/// Each plan is totalled on its own, so a front gets totals and differences only up to this many points times arcs.
const MOST_WORK: usize = 100_000;

/// The name of the sheet for a table.
fn sheet_name(table: &Table) -> &'static str {
    match table.name {
        "totals" => "Totals",
        "baseline" => "Baseline",
        "breaches" => "Breaches",
        "worth_raising" => "Worth raising",
        "limit_prices" => "Limit prices",
        "node_prices" => "Node prices",
        "bound_prices" => "Bound prices",
        "values" => "Value differences",
        "design" => "Design differences",
        "terms" => "Term differences",
        "arcs" => "Flow differences",
        "nodes" => "Node differences",
        "stock" => "Stock differences",
        "runs" => "Run differences",
        "drawn" => "Drawn differences",
        "delivered" => "Delivered differences",
        "unmet" => "Unmet differences",
        other => other,
    }
}

pub(super) fn named<'a>(table: Table) -> Named<'a> {
    let name = sheet_name(&table);
    let rows: Vec<Vec<Cell<'a>>> = table.rows;
    (name, Sheet { notes: table.notes, ..Sheet::new(table.titles, rows.into_iter()) })
}

/// The tables of several plans, with those of one name below each other. A first column says whose each row is.
pub(super) fn stacked(title: &str, owned: impl IntoIterator<Item = (Cell<'static>, Vec<Table>)>) -> Vec<Table> {
    let mut stacks = Vec::<Table>::new();
    for (owner, tables) in owned {
        for mut table in tables {
            table.titles.insert(0, title.into());
            table.rows.iter_mut().for_each(|row| row.insert(0, owner.clone()));
            match stacks.iter_mut().find(|stack| stack.name == table.name) {
                Some(stack) => absorb(stack, table),
                None => stacks.push(table),
            }
        }
    }
    stacks
}

/// Puts the rows of `table` under their titles in `stack`, which gains those that it lacks.
fn absorb(stack: &mut Table, table: Table) {
    let (mut columns, mut next) = (Vec::new(), 0);
    for title in table.titles {
        // Titles keep their order, and a user's may repeat one of ours.
        let column = (next..stack.titles.len()).find(|&at| stack.titles[at] == title).unwrap_or_else(|| {
            stack.titles.insert(next, title);
            stack.rows.iter_mut().for_each(|row| row.insert(next, Cell::Empty));
            next
        });
        columns.push(column);
        next = column + 1;
    }
    for cells in table.rows {
        let mut row = vec![Cell::Empty; stack.titles.len()];
        columns.iter().zip(cells).for_each(|(&column, cell)| row[column] = cell);
        stack.rows.push(row);
    }
    stack.notes.extend(table.notes);
}

/// Those that have few groups, and tell more than the values do.
fn telling_groupings(answer: &Answer) -> impl Iterator<Item = String> {
    let has_sums = answer.criteria.iter().any(|criterion| criterion.terms().len() > 1);
    answer.groupings().into_iter().filter(move |by| !matches!(by.as_str(), "from" | "to") && (has_sums || by != "term"))
}

/// A plan's totals by each of those groupings, as one table or none.
pub(super) fn totals(answer: &Answer, plan: Plan) -> Vec<Table> {
    let totals = telling_groupings(answer).filter_map(|by| {
        let mut table = answer.totals(plan, &[&by]).ok()?;
        table.titles.splice(.., ["group", "quantity"].map(String::from).into_iter().chain(answer.titles()));
        table.notes.push("quantity: the flow; a site's throughput; or what a term counts.".into());
        Some((Cell::text(by), vec![table]))
    });
    stacked("by", totals)
}

fn of_plan(answer: &Answer, plan: Plan) -> Vec<Table> {
    let mut tables = totals(answer, plan);
    if plan != Plan::Baseline {
        // There are none without a baseline, or without plans.
        tables.extend(answer.difference(plan, Plan::Baseline).unwrap_or_default());
    }
    if let Plan::Point(index) = plan {
        tables.extend(answer.price_tables(index));
    }
    tables
}

/// For the point at `index`, or for a whole front. What the sheets leave unsaid is added to `about`.
pub(super) fn sheets<'a>(answer: &Answer, index: Option<usize>, about: &mut Vec<(&str, String)>) -> Vec<Named<'a>> {
    let mut tables = answer.baseline_tables();
    about.extend(answer.baseline().map(|_| ("Differences", "before is the baseline.".into())));
    match index {
        Some(index) => tables.extend(of_plan(answer, Plan::Point(index))),
        None => tables.extend(of_front(answer, about)),
    }
    tables.into_iter().map(named).collect()
}

fn of_front(answer: &Answer, about: &mut Vec<(&str, String)>) -> Vec<Table> {
    let (points, Some(network)) = (answer.outcome.points(), answer.network.as_deref()) else { return Vec::new() };
    let size = if answer.request.is_route() { network.node_count() } else { network.arc_count() };
    let fits = size * network.products().len().max(1) * network.periods().len().max(1) * points.len() <= MOST_WORK;
    if !fits && (answer.baseline().is_some() || telling_groupings(answer).next().is_some()) {
        about.push((
            "Note",
            "The points are too many to total and compare; `flowfront show --point N` does one.".into(),
        ));
    }
    let gains = answer.baseline().map_or(0, |baseline| baseline.gains.len());
    let others = answer.baseline().map(|_| Plan::Baseline).into_iter().chain((0..gains).map(Plan::Improved));
    let others = others.map(|plan| (Cell::text(plan.spelling()), plan));
    let own = (0..points.len()).filter(|&at| fits || points[at].prices.is_some());
    let all = others.chain(own.map(|at| (Cell::nth(at), Plan::Point(at))));
    stacked("point", all.map(|(owner, plan)| (owner, of_plan(answer, plan))))
}
