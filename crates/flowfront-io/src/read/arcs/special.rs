//! The rows of an arc table that name a product or a period: lanes of their own, or cells of a general row's arcs.

use flowfront::{Entry, Error, Field, Item, NetworkBuilder, Result, Scope};

use super::columns::{Columns, Meaning};
use super::direction::{Directions, Way};
use crate::read::context::Context;
use crate::read::grid::Cell;
use crate::read::numbers::{Numbers, Value};
use crate::read::refinement::Matcher;
use crate::read::roles::Role;
use crate::read::scopes::{self, PRODUCT, Scopes};
use crate::read::table::Table;
use crate::read::vocabulary::{is_in, key};

/// A row that refines another.
struct Refinement {
    row: usize,
    /// The position of that other among the lanes.
    lane: usize,
    scope: Scope,
    /// Whether it names the ends of a two-way row the other way round.
    is_reversed: bool,
}

/// An entry of a special row for an arc.
pub(super) struct SpecialCell {
    row: usize,
    column: usize,
    arc: usize,
    scope: Scope,
    /// `None` closes the arc.
    entry: Option<Entry>,
}

/// A whole table, and which of its rows are arcs.
pub(super) struct SpecialRows<'a> {
    table: &'a Table<'a>,
    numbers: &'a Numbers<'a>,
    scopes: &'a Scopes,
    /// The rows that are arcs.
    pub lanes: Vec<u32>,
    refinements: Vec<Refinement>,
}

impl<'a> SpecialRows<'a> {
    /// `directions` are those of the whole table.
    pub fn sort(
        (table, numbers, scopes): (&'a Table<'a>, &'a Numbers<'a>, &'a Scopes),
        columns: &Columns,
        ends: &[[u32; 2]],
        directions: &Directions,
        context: &Context,
    ) -> Result<Self> {
        let is_remark = |column: usize| is_in("note comment remark description", &key(&table.names[column]));
        let labels: Vec<_> =
            (0..table.names.len()).filter(|&it| columns.is_label(it, table, numbers) && !is_remark(it)).collect();
        let is_two_way = |row| directions.is_undirected || directions.arc_back(row).is_some();
        let targets = Matcher { table, scopes, labels: &labels, noun: "arc", context }
            .targets(|row| ends[row], |row| is_two_way(row).then_some([ends[row][1], ends[row][0]]))?;
        let lanes: Vec<_> = (0..).zip(&targets).filter(|(_, target)| target.is_none()).map(|(row, _)| row).collect();
        let flags = [Role::Directed, Role::TwoWay, Role::OneWay].map(|role| columns.with_role(role));
        let mut refinements = Vec::new();
        for (row, target) in targets.into_iter().enumerate() {
            let mut scope = scopes.of(row);
            if let Some((product, column)) = scope.product.zip(scopes.columns[PRODUCT]) {
                context.catalog.borrow_mut().needs.entry(product).or_insert_with(|| table.place(row, column));
            }
            let Some(target) = target else { continue };
            let differs = |&flag: &usize| ![Cell::Empty, table.cell(target, flag)].contains(&table.cell(row, flag));
            if let Some(flag) = flags.into_iter().flatten().find(differs) {
                let reason = format!("the ways that are open differ from those of {}", table.row_name(target));
                return Err(table.fault(row, flag, reason).with_mend("leave it empty, or give each way its own rows"));
            }
            // On a lane of one product, that product's capacity is the lane's.
            scope.product = scope.product.filter(|_| scopes.of(target).product.is_none());
            let lane = lanes.partition_point(|&lane| (lane as usize) < target);
            refinements.push(Refinement { row, lane, scope, is_reversed: ends[row] != ends[target] });
        }
        Ok(Self { table, numbers, scopes, lanes, refinements })
    }

    /// Opens each lane of its own to just its product or its period.
    pub fn restrict(&self, directions: &Directions, builder: &mut NetworkBuilder) -> Result<()> {
        for (arc, (lane, _)) in directions.arcs().enumerate() {
            let scope = self.scopes.of(self.lanes[lane] as usize);
            if scope != Scope::ALL {
                builder.restrict(Item::Arc(arc), scope)?;
            }
        }
        Ok(())
    }

    /// What the refining rows have in a column. A bound has `none` in place of −1.
    pub fn cells(
        &self,
        column: usize,
        none: Option<Entry>,
        columns: &Columns,
        directions: &Directions,
    ) -> Result<Vec<SpecialCell>> {
        let reverse = columns.reverse_of(column);
        let sources = [column, reverse.unwrap_or(column)];
        let (mut readers, mut cells) = ([self.numbers.column(column)?, self.numbers.column(sources[1])?], Vec::new());
        for &Refinement { row, lane, scope, is_reversed } in &self.refinements {
            for arc in [lane].into_iter().chain(directions.arc_back(lane)) {
                let way = directions.arc(arc).1;
                let is_against = (way == Way::Backward) != is_reversed && !directions.is_undirected;
                if way == Way::Closed || (is_against && is_reversed && reverse.is_none()) {
                    continue;
                }
                let reader = &mut readers[usize::from(is_against)];
                let entry = match reader.get(row)? {
                    Value::Missing => continue,
                    value if reverse.is_some() && value.number().is_some_and(|it| it.is_negative()) => None,
                    value if value.is_minus_one() && none.is_some() => none,
                    Value::Unlimited if columns.0[column] != Meaning::Role(Role::Capacity) => {
                        return Err(reader.fault(row, "is not a number", "to close the arc, give it the capacity 0"));
                    }
                    value => value.entry(),
                };
                cells.push(SpecialCell { row, column: sources[usize::from(is_against)], arc, scope, entry });
            }
        }
        Ok(cells)
    }

    pub fn fill(&self, cells: Vec<SpecialCell>, field: &Field, builder: &mut NetworkBuilder) -> Result<()> {
        cells.into_iter().try_for_each(|SpecialCell { row, column, arc, scope, entry }| {
            let (field, entry) = entry.map_or((&Field::Capacity, 0.into()), |entry| (field, entry));
            scopes::fill((self.table, row, column), (Item::Arc(arc), field, scope), entry, builder)
        })
    }

    /// Tells why a lane of its own needs a value in an empty cell, which its author may have left to a general row.
    pub fn explained(&self, fault: Error, lane: usize) -> Error {
        let row = self.lanes[lane] as usize;
        if self.scopes.of(row) == Scope::ALL {
            return fault;
        }
        fault.with_mend("type a number, or add a general row with the same ends and labels for this one to refine")
    }

    /// How the rows were sorted, for the report.
    pub fn note(&self) -> String {
        let own = self.lanes.iter().filter(|&&row| self.scopes.of(row as usize) != Scope::ALL).count();
        let (general, refining) = (self.lanes.len() - own, self.refinements.len());
        format!("rows: {general} general, {refining} refining another, {own} with a lane of their own")
    }
}
