//! A table of recipes: a node, inputs, outputs, a capacity and costs.

use flowfront::{Entry, Error, ErrorKind, Field, Item, NetworkBuilder, Recipe, Result, Scope, message};

use super::recipe_text::{self, Side};
use crate::read::context::Context;
use crate::read::grid::{Cell, Grid, Origin};
use crate::read::nodes::Directory;
use crate::read::numbers::{Numbers, Value};
use crate::read::refinement::Matcher;
use crate::read::roles::Role;
use crate::read::scopes::{self, Scopes};
use crate::read::table::Table;
use crate::read::vocabulary::{self, is_in, key};
use crate::read::words::{giving, listed};

const SIDES: [Role; 2] = [Role::Inputs, Role::Outputs];

/// The row of a header with both inputs and outputs. In a file of recipes, one of them will do.
pub(in crate::read) fn header(grid: &Grid, is_expected: bool, context: &Context) -> Option<usize> {
    let sides = |names: &[String]| SIDES.iter().filter(|&&it| !context.roles.candidates(it, names).is_empty()).count();
    let with_one = || grid.find_header(|names| names.len() > 1 && sides(names) == 1).filter(|_| is_expected);
    grid.find_header(|names| sides(names) == 2).or_else(with_one)
}

pub(in crate::read) fn table<'a>(grid: &'a Grid, context: &Context) -> Result<Table<'a>> {
    let header = header(grid, true, context).ok_or_else(|| no_header(&grid.origin, &grid.likely_names()))?;
    let node = context.roles.candidates(Role::Node, &grid.names(header)).first().copied();
    let is_node = |&column: &usize| key(&grid.cell(header, column).text()) == "node";
    Table::below(grid, header, node.filter(is_node).as_slice(), context)
}

fn no_header(origin: &Origin, names: &[String]) -> Error {
    let flag = flowfront::Flag::set("columns", "inputs=HEADER,outputs=HEADER");
    Error::at(origin.place(), format!("there are no columns inputs and outputs among {}", listed(names)))
        .with_mend(message!("add a header row such as node,inputs,outputs, or name the columns with {}", flag))
}

pub(in crate::read) fn read(
    table: &Table,
    directory: &Directory,
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<()> {
    context.roles.note_headers(&table.names);
    let sides = [super::column(SIDES[0], table, context)?, super::column(SIDES[1], table, context)?];
    if sides == [None; 2] {
        return Err(no_header(&table.origin, &table.names));
    } else if table.rows == 0 {
        let fault = Error::at(table.origin.place(), "the table has a header but no recipes");
        return Err(fault.with_mend("add a row for each recipe"));
    }
    let found = directory.name_column(table, context).map(|(column, _)| column);
    let node = found.filter(|&column| !sides.contains(&Some(column))).ok_or_else(|| {
        let mend = message!("add one, or name it with {}", giving("node", "HEADER"));
        Error::at(table.origin.place(), "there is no column of node names").with_mend(mend)
    })?;
    let is_total = |row| {
        let name = table.cell(row, node).text();
        let is_total = vocabulary::is_total(&name) && !directory.has(&name);
        is_total.then(|| context.warn(table.place(row, node), "this row of totals is left out")).is_some()
    };
    let kept: Vec<_> = (0..table.rows as u32).filter(|&row| !is_total(row as usize)).collect();
    read_rows(&table.select(&kept), node, sides, directory, builder, context)
}

fn read_rows(
    table: &Table,
    node: usize,
    sides: [Option<usize>; 2],
    directory: &Directory,
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<()> {
    let [product, period] = Scopes::columns(table, context)?;
    let scopes = Scopes::read_from(table, [None, period], |_| true, builder, context)?;
    let capacity = super::column(Role::Capacity, table, context)?;
    let has_role = |column| [Some(node), sides[0], sides[1], product, period].contains(&Some(column));
    let free = || (0..table.names.len()).filter(|&column| !has_role(column) && !table.names[column].is_empty());
    let numbers = Numbers::survey(table, free(), context)?;
    let others = || free().filter(|&column| Some(column) != capacity);
    let is_name =
        |&column: &usize| is_in("recipe recipename name process activity recipeid", &key(&table.names[column]));
    let name = others().find(is_name);
    let is_cost = |&column: &usize| {
        let header = &table.names[column];
        let is_id = vocabulary::is_counter(header) || vocabulary::is_identifier(header) || Some(column) == name;
        // A cost that was typed with its unit is kept with its fault, so that asking for it names the cell.
        !is_id && (numbers.has_numbers(column) || (numbers.has_texts(column) && vocabulary::is_measure(header)))
    };
    let costs = others().filter(is_cost).collect();
    let mut rows = Rows { table, numbers, scopes: &scopes, node, sides, capacity, name, costs, context };
    rows.report();
    let (sides, mark) = recipe_text::read(table, sides, rows.numbers.mark(), builder, context)?;
    rows.numbers = rows.numbers.or_mark(mark);
    let items = rows.add_recipes(sides, directory, builder)?;
    rows.add_cells(&items, builder)
}

struct Rows<'a> {
    table: &'a Table<'a>,
    numbers: Numbers<'a>,
    scopes: &'a Scopes,
    node: usize,
    sides: [Option<usize>; 2],
    capacity: Option<usize>,
    name: Option<usize>,
    costs: Vec<usize>,
    context: &'a Context<'a>,
}

impl Rows<'_> {
    /// Adds the rows that refine no other, and gives each row its recipe and the scope of its cells.
    fn add_recipes(
        &self,
        sides: Vec<[Side; 2]>,
        directory: &Directory,
        builder: &mut NetworkBuilder,
    ) -> Result<Vec<(Item, Scope)>> {
        let (table, scopes, context) = (self.table, self.scopes, self.context);
        let nodes = (0..table.rows).map(|row| directory.find(table, row, self.node, builder.peek()));
        let nodes = nodes.collect::<Result<Vec<_>>>()?;
        let sorted = |mut side: Side| {
            side.sort_by_key(|&(product, _)| product);
            side
        };
        let targets = Matcher { table, scopes, labels: self.name.as_slice(), noun: "recipe", context }
            .targets(|row| (nodes[row], sides[row].clone().map(sorted)), |_| None)?;
        let mut items = vec![Item::Recipe(0); table.rows];
        for (row, [inputs, outputs]) in sides.into_iter().enumerate().filter(|&(row, _)| targets[row].is_none()) {
            let mut recipe = Recipe::new(nodes[row], inputs, outputs);
            let name = self.name.map(|column| table.cell(row, column)).filter(|&cell| cell != Cell::Empty);
            recipe.name = name.map(|cell| cell.text().into_owned());
            items[row] = Item::Recipe(builder.recipe(recipe).map_err(|fault| fault.with_place(table.row_place(row)))?);
            builder.row_place(items[row], Scope::ALL, table.row_place(row));
            if scopes.of(row) != Scope::ALL {
                builder.restrict(items[row], scopes.of(row))?;
            }
        }
        let stated = |row: usize| targets[row].map_or((items[row], Scope::ALL), |it| (items[it], scopes.of(row)));
        Ok((0..table.rows).map(stated).collect())
    }

    fn add_cells(&self, items: &[(Item, Scope)], builder: &mut NetworkBuilder) -> Result<()> {
        if let Some(column) = self.capacity {
            self.fill(column, &Field::Capacity, self.entries(column)?, items, builder)?;
        }
        for &column in &self.costs {
            let name = &self.table.names[column];
            match self.entries(column) {
                Err(fault) if fault.kind() == ErrorKind::Stopped => return Err(fault),
                Err(fault) => _ = builder.recipe_column(name, Some(fault)),
                Ok(entries) => self.fill(column, &Field::Column(name.clone()), entries, items, builder)?,
            }
        }
        Ok(())
    }

    fn entries(&self, column: usize) -> Result<Vec<Option<Entry>>> {
        let (mut reader, is_capacity) = (self.numbers.column(column)?, Some(column) == self.capacity);
        let entry = |row| match reader.get(row)? {
            Value::Unlimited if !is_capacity => Err(reader.needs_number(row)),
            value if is_capacity && value.is_minus_one() => {
                self.context.warn(&self.table.origin, "a bound of -1 is read as none");
                Ok(Some(Entry::Unlimited))
            }
            value => Ok(value.entry()),
        };
        (0..self.table.rows).map(entry).collect()
    }

    fn fill(
        &self,
        column: usize,
        field: &Field,
        entries: Vec<Option<Entry>>,
        items: &[(Item, Scope)],
        builder: &mut NetworkBuilder,
    ) -> Result<()> {
        entries.into_iter().zip(items).enumerate().try_for_each(|(row, (entry, &(item, scope)))| {
            entry.map_or(Ok(()), |entry| scopes::fill((self.table, row, column), (item, field, scope), entry, builder))
        })
    }

    fn report(&self) {
        let mut section = self.table.section("recipe table");
        let roles = [Some(self.node), self.sides[0], self.sides[1], self.capacity];
        for (column, name) in self.table.names.iter().enumerate() {
            let role = ["node", "inputs", "outputs", "capacity"].into_iter().zip(roles).find(|it| it.1 == Some(column));
            match role {
                Some((role, _)) => {
                    section.column(self.table.title(column), role, message!("{}", giving(role, "HEADER")))
                }
                None if name.is_empty() || self.scopes.describe(self.table, column, &mut section) => {}
                None if self.name == Some(column) => section.column(name, "the recipe's name", ""),
                None if self.costs.contains(&column) => {
                    section.column(name, "not used", format!("--criteria with make:{name}"));
                }
                None => section.column(name, "not used", ""),
            }
        }
        self.context.report(section);
        let unread = scopes::unread(self.table, self.context).filter(|_| self.scopes.columns == [None; 2]);
        unread.into_iter().for_each(|warning| self.context.warn(&self.table.origin, warning));
    }
}
