//! The product and the period that each row of a table holds for.

use flowfront::{Entry, Error, Field, Flag, Item, Message, NetworkBuilder, Place, Result, Scope, message};
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::grid::Cell;
use super::inspection::Section;
use super::names::{self, loose};
use super::roles::Role;
use super::table::Table;
use super::vocabulary;
use super::words::{option, quoted};

pub(super) const PRODUCT: usize = 0;
pub(super) const PERIOD: usize = 1;
const DIMENSIONS: [Role; 2] = [Role::Product, Role::Period];

pub(super) struct Scopes {
    /// The columns of the product and of the period.
    pub columns: [Option<usize>; 2],
    /// Empty if the table has neither.
    rows: Vec<Scope>,
}

impl Scopes {
    pub fn read(table: &Table, builder: &mut NetworkBuilder, context: &Context) -> Result<Self> {
        Self::read_from(table, Self::columns(table, context)?, |_| true, builder, context)
    }

    pub fn columns(table: &Table, context: &Context) -> Result<[Option<usize>; 2]> {
        let [product, period] = DIMENSIONS.map(|role| context.roles.column(role, &table.names, &table.origin));
        Ok([product?, period?])
    }

    /// Rows that do not count, such as one of totals, name no product and no period.
    pub fn read_from(
        table: &Table,
        columns: [Option<usize>; 2],
        counts: impl Fn(usize) -> bool,
        builder: &mut NetworkBuilder,
        context: &Context,
    ) -> Result<Self> {
        let mut rows = vec![Scope::ALL; if columns == [None; 2] { 0 } else { table.rows }];
        for (dimension, column) in columns.into_iter().enumerate() {
            let Some(column) = column else { continue };
            let mut known = FxHashMap::default();
            for (row, scope) in rows.iter_mut().enumerate().filter(|&(row, _)| counts(row)) {
                context.check_stop_at(row)?;
                let text = table.cell(row, column).text();
                let index = match known.get(&text) {
                    Some(&index) => index,
                    None => *known.entry(text).or_insert(index_in(table, row, column, dimension, builder, context)?),
                };
                *[&mut scope.product, &mut scope.period][dimension] = index;
            }
        }
        let mut seen = FxHashSet::default();
        let sequence = rows.iter().filter_map(|scope| scope.period).filter(|&period| seen.insert(period)).collect();
        context.catalog.borrow_mut().sequences.push(sequence);
        Ok(Self { columns, rows })
    }

    pub fn of(&self, row: usize) -> Scope {
        self.rows.get(row).copied().unwrap_or_default()
    }

    pub fn has_special_rows(&self) -> bool {
        self.rows.iter().any(|&scope| scope != Scope::ALL)
    }

    pub fn has_column(&self, column: usize) -> bool {
        self.columns.contains(&Some(column))
    }

    /// Reports a column if it is that of the products or of the periods, and tells whether it is.
    pub fn describe(&self, table: &Table, column: usize, section: &mut Section) -> bool {
        let role = DIMENSIONS.into_iter().zip(self.columns).find(|&(_, own)| own == Some(column));
        role.inspect(|(role, _)| section.column(&table.names[column], role.name(), message!("{}", role.flag(""))))
            .is_some()
    }
}

/// The product or the period in a cell; `None` is every one.
fn index_in(
    table: &Table,
    row: usize,
    column: usize,
    dimension: usize,
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<Option<u32>> {
    let (cell, place) = (table.cell(row, column), table.place(row, column));
    if cell == Cell::Empty {
        return Ok(None);
    } else if names::is_missing(&cell.text()) {
        let noun = DIMENSIONS[dimension].name();
        context.warn(place, format!("{} is read as an empty cell, which means every {noun}", quoted(&cell.text())));
        return Ok(None);
    }
    names::check(table, row, column)?;
    Ok(Some(index_of(&cell.text(), dimension, place, builder, context)))
}

/// The index of a product or a period, which is added if it is new. As for nodes, case does not count.
pub(super) fn index_of(
    name: &str,
    dimension: usize,
    place: Place,
    builder: &mut NetworkBuilder,
    context: &Context,
) -> u32 {
    let (name, catalog) = (spelling(name), &mut *context.catalog.borrow_mut());
    *catalog.indices[dimension].entry(key(name, dimension)).or_insert_with(|| {
        catalog.places[dimension].push(place);
        if dimension == PRODUCT { builder.product(name) } else { builder.period(name) }
    })
}

fn spelling(name: &str) -> &str {
    // Data frames write a date with its midnight.
    let name = name.strip_suffix(" 00:00:00").unwrap_or(name);
    flowfront::Network::whole_number_name(name).unwrap_or(name)
}

/// What all spellings of a product's or a period's name have in common.
pub(super) fn key(name: &str, dimension: usize) -> String {
    let number = spelling(name).parse::<u64>().ok().filter(|_| dimension == PERIOD);
    number.map_or_else(|| loose(spelling(name)), |number| number.to_string())
}

/// Fills a cell of the network from the cell of a table.
pub(super) fn fill(
    (table, row, column): (&Table, usize, usize),
    (item, field, scope): (Item, &Field, Scope),
    entry: Entry,
    builder: &mut NetworkBuilder,
) -> Result<()> {
    // A general arc has its line already.
    if scope != Scope::ALL || !matches!(item, Item::Arc(_)) {
        builder.row_place(item, scope, table.row_place(row));
    }
    let placed = |fault: Error| fault.with_place(table.place(row, column));
    builder.cell(item, field.clone(), scope, entry).map(|_| ()).map_err(placed)
}

/// The first column that splits a table's rows by product or period, but is not read so, in words.
pub(super) fn unread(table: &Table, context: &Context) -> Option<Message> {
    table.names.iter().enumerate().find_map(|(column, name)| {
        let noun = vocabulary::dimension(name).filter(|_| !context.roles.is_taken(name) && table.varies(column))?;
        let (flag, stated) = match noun {
            "product" => ("products", &context.options.products),
            _ => ("periods", &context.options.periods),
        };
        let mend = match stated {
            Some(header) => message!("call it {}, as {} does", quoted(header), Flag::named(flag)),
            None => message!("give {}", option(flag, name)),
        };
        Some(message!(
            "the column {} names several {noun}s, but all rows are read as one {noun}, so that any supply may meet any \
             demand; to keep them apart, {}",
            quoted(name),
            mend
        ))
    })
}
