//! The sheets that hold the plans of all points of a front.

use flowfront::{Network, Number};

use super::book::Named;
use crate::Answer;
use crate::replay::Replay;
use crate::write::Rows;
use crate::write::view::{Cell, Context, Leg, Record, RowChanges, Sheet, Tidy};

/// More rows of plans would make a workbook slow to write and to open.
const MOST_PLAN_ROWS: usize = 200_000;

/// The name of a table's sheet for one plan, for all plans, and for their changes.
pub(super) fn sheet_names(rows: Rows) -> [&'static str; 3] {
    match rows {
        Rows::Arcs => ["Plan", "Plans", "Changes"],
        Rows::Nodes => ["Nodes", "Nodes", "Node changes"],
        Rows::Stock => ["Stock", "Stock", "Stock changes"],
        Rows::Runs => ["Runs", "Runs", "Run changes"],
        Rows::Drawn => ["Drawn", "Drawn", "Drawn changes"],
        Rows::Delivered => ["Delivered", "Delivered", "Delivered changes"],
        Rows::Unmet => ["Unmet", "Unmet", "Unmet changes"],
    }
}

/// Every plan in full, or else the changes; `None` if those too are too many.
pub(super) fn plans<'a>(answer: &'a Answer, network: &'a Network) -> Option<Vec<Named<'a>>> {
    [false, true].into_iter().find_map(|only_changes| {
        let (mut sheets, note) = if answer.has_activities() {
            let note = "Changes: a sheet of changes has the new amount of each row that differs from the point before.";
            (activities(answer, network, only_changes)?, note)
        } else {
            let note = "Changes: the new flow on each arc that differs from the point before.";
            (vec![(Rows::Arcs, legs(answer, network, only_changes)?)], note)
        };
        sheets[0].1.notes.extend(only_changes.then(|| note.into()));
        Some(sheets.into_iter().map(|(rows, it)| (sheet_names(rows)[1 + usize::from(only_changes)], it)).collect())
    })
}

/// A sheet whose first column is the point of each row.
fn of_points<'a>(owners: Vec<usize>) -> Sheet<'a> {
    let mut sheet = Sheet::blank(owners.len());
    sheet.column("point", move |row| Cell::nth(owners[row]));
    sheet
}

fn legs<'a>(answer: &'a Answer, network: &Network, only_changes: bool) -> Option<Sheet<'a>> {
    let (mut owners, mut legs, mut flow) = (Vec::new(), Vec::new(), Replay::default());
    for (index, point) in answer.outcome.points().iter().enumerate() {
        if point.route.is_some() {
            legs.extend(answer.legs(index));
        } else if only_changes {
            legs.extend(point.changes.iter().map(|(arc, amount)| Leg::of_flow(network, *arc, amount)));
        } else {
            flow.advance(&point.changes);
            legs.extend(flow.iter().map(|(arc, amount)| Leg::of_flow(network, arc, amount)));
        }
        if legs.len() > MOST_PLAN_ROWS {
            return None;
        }
        owners.resize(legs.len(), index);
    }
    Some(answer.legs_sheet(of_points(owners), legs))
}

fn activities<'a>(answer: &'a Answer, network: &'a Network, only_changes: bool) -> Option<Vec<(Rows, Sheet<'a>)>> {
    let mut tables = answer.activity_tables(network);
    tables.retain(|&rows| rows != Rows::Nodes);
    let (mut changes, mut plan, mut all) = (RowChanges::new(network, tables.clone(), None), Replay::default(), vec![]);
    for (index, point) in answer.outcome.points().iter().enumerate() {
        let changed = changes.advance(&point.activities);
        if only_changes {
            all.extend(changed.into_iter().map(|(key, amount)| (index, Record { key, amount, load: Number::ZERO })));
        } else {
            plan.advance(&changed);
            all.extend(Record::all_of(&plan.to_vec()).into_iter().map(|record| (index, record)));
        }
        if all.len() > MOST_PLAN_ROWS {
            return None;
        }
    }
    let sheet = |rows| {
        let (owners, records) = all.extract_if(.., |(_, record)| record.key.rows == rows).unzip();
        let context = Context { design: None, has_loads: !only_changes };
        (rows, Tidy::new(answer, network, of_points(owners), (rows, records), context).sheet)
    };
    Some(tables.into_iter().map(sheet).collect())
}
