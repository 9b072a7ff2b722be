//! Node tables: supplies, demands, capacities, coordinates and other numbers.

mod amounts;
mod directory;
mod signs;

use flowfront::{Entry, Error, ErrorKind, Field, Flag, Item, Network, NetworkBuilder, Number, Result, Scope, message};

use super::context::Context;
use super::grid::{Cell, Origin};
use super::inspection::Section;
use super::numbers::{Numbers, Value};
use super::roles::{self, NODE_FACTS, Role};
use super::scopes::{self, Scopes};
use super::table::Table;
use super::vocabulary;
use super::words::{giving, listed};
pub(super) use amounts::{Amount, Amounts, settle_supplies};
pub(super) use directory::Directory;

pub(super) fn no_header(origin: &Origin, names: &[String]) -> Error {
    let flag = Flag::set("columns", "node=HEADER,supply=HEADER");
    Error::at(origin.place(), format!("there is no supply, demand, capacity or coordinate among {}", listed(names)))
        .with_mend(message!("add a header row such as node,supply, or name the columns with {}", flag))
}

/// Whether a header has a column of nodes and one of costs, which makes a node table even without amounts.
pub(super) fn is_cost_header(names: &[String], context: &Context) -> bool {
    let has_nodes = !context.roles.candidates(Role::Node, names).is_empty()
        || names.iter().any(|name| vocabulary::echelon(name).is_some());
    has_nodes && names.iter().any(|name| vocabulary::is_measure(name))
}

/// Adds what the tables say to a network that has its arcs.
pub(super) fn read(tables: &[Table], builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
    if tables.is_empty() {
        return Ok(());
    }
    let (directory, mut amounts) = (Directory::of(builder.peek(), context)?, Amounts::default());
    for table in tables {
        if !context.roles.is_node_header(&table.names) && !is_cost_header(&table.names, context) {
            return Err(no_header(&table.origin, &table.names));
        }
        if table.rows == 0 {
            context.warn(&table.origin, "the node table has a header but no rows");
        }
        let (column, _) = directory.name_column(table, context).ok_or_else(|| {
            let mend = message!("add one, or name it with {}", giving("node", "HEADER"));
            Error::at(table.origin.place(), "there is no column of node names").with_mend(mend)
        })?;
        let nodes = directory.find_nodes(table, column, builder, context)?;
        let scopes =
            Scopes::read_from(table, Scopes::columns(table, context)?, |row| nodes[row].is_some(), builder, context)?;
        Rows { table, names: Some(column), nodes: &nodes, scopes, context }.read(&mut amounts, builder)?;
    }
    amounts.apply(builder)
}

/// Adds the attributes of a graph's nodes, whose rows are known to be `nodes`.
pub(super) fn read_for(
    table: &Table,
    nodes: &[Option<usize>],
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<()> {
    let mut amounts = Amounts::default();
    let scopes = Scopes::read(table, builder, context)?;
    Rows { table, names: None, nodes, scopes, context }.read(&mut amounts, builder)?;
    amounts.apply(builder)
}

/// A row and its node, for which a cell lifts a limit.
type Unlimited = (usize, usize);

/// A table, and the node of each of its rows.
struct Rows<'a> {
    table: &'a Table<'a>,
    /// The column of names; a graph has none.
    names: Option<usize>,
    nodes: &'a [Option<usize>],
    scopes: Scopes,
    context: &'a Context<'a>,
}

impl Rows<'_> {
    fn read(&self, amounts: &mut Amounts, builder: &mut NetworkBuilder) -> Result<()> {
        let (table, context) = (self.table, self.context);
        context.roles.note_headers(&table.names);
        let mut columns = [None; NODE_FACTS.len()];
        for (column, role) in columns.iter_mut().zip(NODE_FACTS) {
            *column = context.roles.column(role, &table.names, &table.origin)?;
        }
        let storage = context.roles.column(Role::Storage, &table.names, &table.origin)?;
        let is_free = |&column: &usize| Some(column) != self.names && !self.scopes.has_column(column);
        let numbers = Numbers::survey(table, (0..table.names.len()).filter(is_free), context)?;
        let is_other = |&column: &usize| {
            let name = &table.names[column];
            let is_id =
                vocabulary::is_counter(name) || vocabulary::is_identifier(name) || vocabulary::describes_node(name);
            let is_formula = table.rows > 0 && table.marks(0, column).is_formula;
            let is_result = vocabulary::is_decision(name) || (is_formula && !vocabulary::is_measure(name));
            let is_switched_off = vocabulary::is_in("supply demand capacity", &vocabulary::key(name));
            let has_role = columns.contains(&Some(column)) || storage == Some(column);
            numbers.is_numeric(column) && !is_switched_off && !has_role && !is_id && !is_result
        };
        let others: Vec<_> = (0..table.names.len()).filter(is_other).collect();
        context.report(self.section(&columns, storage, &others));
        let [supply, demand, capacity, x, y, lon, lat] = columns;
        for (role, column) in NODE_FACTS.into_iter().zip([supply, demand, capacity]) {
            let Some(column) = column else { continue };
            let is_net = role != Role::Throughput && (supply.is_none() || demand.is_none());
            let (mut entries, unlimited) = self.amounts(&numbers, role, column, is_net || role == Role::Supply)?;
            if is_net {
                signs::settle(table, column, role, &mut entries, builder.peek(), context)?;
            }
            let has_signs = entries.iter().any(|(.., value)| value.is_negative());
            let is_signed = is_net && (has_signs || roles::is_unsigned(&table.names[column]));
            let limited = entries.into_iter().map(|(row, node, value)| (row, node, value.into()));
            for (row, node, entry) in
                limited.chain(unlimited.into_iter().map(|(row, node)| (row, node, Entry::Unlimited)))
            {
                let amount = Amount { node, scope: self.scopes.of(row), role, entry, is_signed };
                amounts.state(amount, (table, row, column), builder, context)?;
            }
        }
        if let Some(column) = storage {
            self.add_storage(&numbers, column, builder)?;
        }
        if let Some((x, y)) = lon.zip(lat).or(x.zip(y)) {
            if let Err(fault) = self.place_nodes(&numbers, [x, y], builder) {
                context.check_stop()?;
                context.warn("some nodes are drawn without their coordinates", fault);
            }
            let is_geographic = lon.zip(lat).is_some() && self.is_on_earth(builder.peek());
            builder.geographic(is_geographic);
        }
        for &column in &others {
            if let Err(fault) = self.keep(&numbers, column, builder) {
                context.check_stop()?;
                builder.node_column_fault(&table.names[column], fault);
            }
        }
        self.note_inequalities();
        scopes::unread(table, context).into_iter().for_each(|warning| context.warn(&table.origin, warning));
        Ok(())
    }

    fn add_storage(&self, numbers: &Numbers, column: usize, builder: &mut NetworkBuilder) -> Result<()> {
        let mut reader = numbers.column(column)?;
        for (row, node) in self.each() {
            let Some(entry) = reader.get(row)?.entry() else { continue };
            let cell = (Item::Node(node), &Field::Storage, self.scopes.of(row));
            scopes::fill((self.table, row, column), cell, entry, builder)?;
        }
        Ok(())
    }

    /// Keeps a column for the criteria that may name it.
    fn keep(&self, numbers: &Numbers, column: usize, builder: &mut NetworkBuilder) -> Result<()> {
        let (mut reader, header) = (numbers.column(column)?, &self.table.names[column]);
        let field = Field::Column(header.clone());
        for (row, node) in self.each() {
            let value = match reader.get(row)? {
                Value::Unlimited => return Err(reader.needs_number(row)),
                value => value.number(),
            };
            let Some(value) = value else { continue };
            if self.scopes.of(row) != Scope::ALL {
                let cell = (Item::Node(node), &field, self.scopes.of(row));
                scopes::fill((self.table, row, column), cell, value.into(), builder)?;
                continue;
            }
            let network = builder.peek();
            let is_known = network.node_column_names().any(|name| name == header);
            if is_known && network.node_value(header, node)?.is_some_and(|earlier| earlier != Number::from(value)) {
                return Err(reader.fault(row, "differs from what this node already has", "keep one row for it"));
            }
            let name = network.node_name(node).into_owned();
            builder.node_value(header, &name, value);
        }
        Ok(())
    }

    fn each(&self) -> impl Iterator<Item = (usize, usize)> {
        self.nodes.iter().enumerate().filter_map(|(row, node)| Some((row, (*node)?)))
    }

    /// The numbers in a column of amounts, and where it has no limit.
    fn amounts(
        &self,
        numbers: &Numbers,
        role: Role,
        column: usize,
        is_signed: bool,
    ) -> Result<(Vec<signs::Entry>, Vec<Unlimited>)> {
        let (mut reader, mut entries, mut first_minus_one) = (numbers.column(column)?, Vec::new(), None);
        let (mut unlimited, limits_supplies) = (Vec::new(), self.context.options.limits_supplies());
        for (row, node) in self.each() {
            let value = reader.get(row)?;
            if role == Role::Throughput && (value.is_minus_one() || value == Value::Unlimited) {
                first_minus_one = first_minus_one.or(value.is_minus_one().then_some(row));
                unlimited.extend((self.scopes.of(row) != Scope::ALL).then_some((row, node)));
                continue;
            }
            match value {
                Value::Unlimited if limits_supplies && role == Role::Supply => unlimited.push((row, node)),
                Value::Unlimited if limits_supplies => return Err(reader.needs_number(row)),
                Value::Unlimited => {
                    let mend = message!("type a large one, and give {}", Flag::switch("unbalanced"));
                    return Err(reader.fault(row, "is no amount", mend));
                }
                _ => {}
            }
            let value = value.number();
            if value.is_some_and(|value| value.is_negative() && !is_signed) {
                return Err(reader.fault(row, "is negative", "write it without a sign, or leave it empty"));
            }
            entries.extend(value.map(|value| (row, node, value)));
        }
        if let Some(row) = first_minus_one {
            self.context.warn(self.table.place(row, column), "a bound of -1 is read as none");
        }
        Ok((entries, unlimited))
    }

    /// Places every node that has two sound coordinates, and tells of the first faulty one.
    fn place_nodes(&self, numbers: &Numbers, axes: [usize; 2], builder: &mut NetworkBuilder) -> Result<()> {
        let (mut readers, mut outcome) = ([numbers.column(axes[0])?, numbers.column(axes[1])?], Ok(()));
        for (row, node) in self.each() {
            let at = [0, 1].map(|axis| match self.table.cell(row, axes[axis]) {
                Cell::Float(value) => Ok(Some(value)),
                _ => readers[axis].unrounded(row).map(|value| value.number().map(|value| Number::from(value).to_f64())),
            });
            match at {
                [Ok(Some(x)), Ok(Some(y))] => {
                    let name = builder.peek().node_name(node).into_owned();
                    builder.coordinates(&name, [x, y]);
                }
                [Err(fault), _] | [_, Err(fault)] if fault.kind() == ErrorKind::Stopped => return Err(fault),
                [Err(fault), _] | [_, Err(fault)] => outcome = outcome.and(Err(fault)),
                _ => {}
            }
        }
        outcome
    }

    /// Whether the coordinates can be degrees. Swapped columns, or metres under such headers, often cannot.
    fn is_on_earth(&self, network: &Network) -> bool {
        let is_off = |&(_, node): &(usize, usize)| {
            network.coordinates(node).is_some_and(|[lon, lat]| lon.abs() > 360.0 || lat.abs() > 90.0)
        };
        let Some((row, _)) = self.each().find(is_off) else { return true };
        let warning = "this is no longitude and latitude, so all coordinates are drawn as x and y";
        self.context.warn(self.table.row_place(row), warning);
        false
    }

    /// A spreadsheet model writes `<=` or `>=` beside amounts that need not balance.
    fn note_inequalities(&self) {
        const SAMPLE: usize = 1000;
        let table = self.table;
        let mut cells =
            (0..table.rows.min(SAMPLE)).flat_map(|row| (0..table.names.len()).map(move |it| table.cell(row, it)));
        if cells
            .any(|cell| matches!(cell, Cell::Text(text) if vocabulary::relation(text).is_some_and(|sign| sign != '=')))
        {
            self.context.are_upper_limits[0].set(true);
        }
    }

    fn section(&self, roles: &[Option<usize>], storage: Option<usize>, others: &[usize]) -> Section {
        let mut section = self.table.section("node table");
        for (column, name) in self.table.names.iter().enumerate() {
            match NODE_FACTS
                .into_iter()
                .zip(roles)
                .chain([(Role::Storage, &storage)])
                .find(|(_, own)| **own == Some(column))
            {
                _ if self.names == Some(column) => {
                    section.column(self.table.title(column), "node", message!("{}", giving("node", "HEADER")));
                }
                Some((role, _)) => section.column(name, role.name(), message!("{}", giving(role.name(), ""))),
                None if others.contains(&column) => {
                    let option = format!("--criteria with node:{name}, or {}", message!("{}", giving("demand", name)));
                    section.column(name, "not used", option);
                }
                None if name.is_empty() || self.scopes.describe(self.table, column, &mut section) => {}
                None => section.column(name, "not used", ""),
            }
        }
        section
    }
}
