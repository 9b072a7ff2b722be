//! Node tables: supplies, demands, capacities and coordinates.

use std::collections::{BTreeMap, HashMap, HashSet};

use flowfront::{Decimal, Error, Network, NetworkBuilder, Number, Result};
use unicode_normalization::UnicodeNormalization;

use super::Context;
use super::context::{listed, quoted};
use super::grid::{Cell, Grid, Origin, Style};
use super::numbers::{Numbers, Value};
use super::roles::{self, Role};
use super::table::Table;

const FACTS: [Role; 7] = [Role::Supply, Role::Demand, Role::Throughput, Role::X, Role::Y, Role::Lon, Role::Lat];
/// The column of names is chosen by this many rows.
const SAMPLE: usize = 1000;

/// Whether a header row says anything about nodes.
pub(super) fn is_header(names: &[String], context: &Context) -> bool {
    names.len() > 1 && FACTS.iter().any(|&role| !context.roles.candidates(role, names).is_empty())
}

pub(super) fn no_header(place: &Origin, names: &[String]) -> Error {
    let mend = "add a header row such as node,supply, or name the columns with --columns node=HEADER,supply=HEADER";
    Error::input(place, format!("there is no supply, demand, capacity or coordinate among {}; {mend}", listed(names)))
}

/// The nodes of a network by their names in lower case.
pub(super) struct Directory(HashMap<String, Vec<usize>>);

impl Directory {
    pub fn of(network: &Network, context: &Context) -> Result<Self> {
        let mut nodes = HashMap::<_, Vec<_>>::new();
        for node in 0..network.node_count() {
            context.check_stop_at(node)?;
            nodes.entry(loose(&network.node_name(node))).or_default().push(node);
        }
        Ok(Self(nodes))
    }

    fn alike(&self, name: &str) -> &[usize] {
        self.0.get(&loose(name)).map_or(&[], Vec::as_slice)
    }

    /// Whether several of a sheet's first rows name a node.
    pub fn is_named_in(&self, grid: &Grid) -> bool {
        let names_node = |&row: &usize| {
            grid.filled_columns(row).next().is_some_and(|column| !self.alike(&grid.cell(row, column).text()).is_empty())
        };
        (0..grid.rows().min(SAMPLE)).filter(names_node).nth(1).is_some()
    }

    /// The column of names, and how many of its first rows name a node. Of `id` and `name`, it is the one that
    /// the arcs use.
    pub fn name_column(&self, table: &Table, context: &Context) -> Option<(usize, usize)> {
        let mut columns = context.roles.candidates(Role::Node, &table.names);
        if columns.is_empty() && !context.roles.is_named(Role::Node) {
            let facts: HashSet<_> =
                FACTS.iter().flat_map(|&role| context.roles.candidates(role, &table.names)).collect();
            columns = (0..table.names.len()).filter(|column| !facts.contains(column)).collect();
        }
        let known = |column| {
            (0..table.rows.min(SAMPLE)).filter(|&row| !self.alike(&table.cell(row, column).text()).is_empty()).count()
        };
        columns.into_iter().rev().map(|column| (column, known(column))).max_by_key(|&(_, known)| known)
    }
}

/// Adds what the tables say to a network that has its arcs.
pub(super) fn read(tables: &[Table], builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
    let (directory, mut facts) = (Directory::of(builder.peek(), context)?, Facts::default());
    for table in tables {
        if !is_header(&table.names, context) {
            return Err(no_header(&table.origin, &table.names));
        }
        if table.rows == 0 {
            context.warn(&table.origin, "the node table has a header but no rows");
        }
        let mend = "there is no column of node names; add one, or name it with --columns node=HEADER";
        let (column, _) = directory.name_column(table, context).ok_or_else(|| Error::input(&table.origin, mend))?;
        let nodes = find_nodes(table, column, &directory, builder, context)?;
        facts.read(table, &nodes, builder, context)?;
        warn_of_amounts(table, context)?;
    }
    facts.set_supplies(builder);
    Ok(())
}

/// A table that lacks supplies or demands may hold them under a header of its own.
fn warn_of_amounts(table: &Table, context: &Context) -> Result<()> {
    let with_role = |role| context.roles.candidates(role, &table.names);
    let missing: Vec<_> = [Role::Supply, Role::Demand].into_iter().filter(|&role| with_role(role).is_empty()).collect();
    let Some(role) = missing.first().filter(|_| table.origin.style != Style::Machine) else { return Ok(()) };
    let taken: Vec<_> = FACTS.into_iter().chain([Role::Node]).flat_map(with_role).collect();
    let is_spare = |&column: &usize| {
        let name = &table.names[column];
        column > 0 && !taken.contains(&column) && !roles::is_counter(name) && !roles::is_identifier(name)
    };
    let numbers = Numbers::survey(table, (0..table.names.len()).filter(is_spare), context)?;
    let spare: Vec<_> = table.names.iter().enumerate().filter(|&(column, _)| numbers.is_numeric(column)).collect();
    if let Some((_, first)) = spare.first() {
        let (names, example) =
            (listed(spare.iter().map(|(_, name)| name)), quoted(&format!("{}={first}", role.name())));
        let mend = format!("name any supply or demand among them, as in --columns {example}");
        context.warn(&table.origin, format!("the numbers under {names} are left out; {mend}"));
    }
    Ok(())
}

/// Adds what a table says whose rows are known to be the given nodes.
pub(super) fn read_for(
    table: &Table,
    nodes: &[Option<usize>],
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<()> {
    let mut facts = Facts::default();
    facts.read(table, nodes, builder, context)?;
    facts.set_supplies(builder);
    Ok(())
}

/// Each row's node; none for a row of totals. A name that no arc has becomes a node without arcs.
fn find_nodes(
    table: &Table,
    column: usize,
    directory: &Directory,
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<Vec<Option<usize>>> {
    let (mut nodes, mut strangers, mut hint) = (Vec::new(), Vec::new(), None);
    for row in 0..table.rows {
        context.check_stop_at(row)?;
        let name = table.cell(row, column).text();
        let exact = |node: &&usize| builder.peek().node_name(**node) == name;
        nodes.push(match directory.alike(&name) {
            _ if name.is_empty() => {
                return Err(table.fault(row, column, "the cell is empty; name a node, or delete the row"));
            }
            [] if roles::is_total(&name) => {
                context.warn(table.origin.line(table.line(row)), "this row of totals is left out");
                None
            }
            [] => {
                hint.get_or_insert_with(|| closest(builder.peek(), &name));
                strangers.push(row);
                Some(builder.node(&name))
            }
            &[node] => Some(node),
            several => Some(*several.iter().find(exact).ok_or_else(|| {
                let names = listed(several.iter().map(|&node| builder.peek().node_name(node)));
                table.fault(row, column, format!("{} could be any of {names}; spell it as the arcs do", quoted(&name)))
            })?),
        });
    }
    if let Some(hint) = hint {
        let names = listed(strangers.iter().map(|&row| table.cell(row, column).text()));
        context.warn(table.place(strangers[0], column), format!("no arc starts or ends at {names}{hint}"));
    }
    Ok(nodes)
}

/// The clause in which the network offers its closest name, or nothing.
fn closest(network: &Network, name: &str) -> String {
    let unknown = network.find_node(name).err().map(|error| error.to_string()).unwrap_or_default();
    unknown.rfind("; did you mean").map_or_else(String::new, |start| unknown[start..].into())
}

/// What the tables have said so far. A node may be in several, but gets each fact once.
#[derive(Default)]
struct Facts {
    stated: HashSet<(usize, Role)>,
    supplies: BTreeMap<usize, Decimal>,
}

impl Facts {
    fn read(
        &mut self,
        table: &Table,
        nodes: &[Option<usize>],
        builder: &mut NetworkBuilder,
        context: &Context,
    ) -> Result<()> {
        context.roles.note_headers(&table.names);
        let mut columns = [None; FACTS.len()];
        for (column, role) in columns.iter_mut().zip(FACTS) {
            *column = context.roles.column(role, &table.names, &table.origin)?;
        }
        let numbers = Numbers::survey(table, columns.into_iter().flatten(), context)?;
        let [supply, demand, capacity, x, y, lon, lat] = columns;
        for (role, column) in FACTS.into_iter().zip([supply, demand, capacity]) {
            let Some(column) = column else { continue };
            let mut reader = numbers.column(column)?;
            for (row, node) in nodes.iter().enumerate().filter_map(|(row, node)| Some((row, (*node)?))) {
                let value = match reader.get(row)? {
                    Value::Unlimited if role != Role::Throughput => {
                        return Err(reader.fault(row, "is no amount; type a large one, and give --unbalanced"));
                    }
                    value => value.number(),
                };
                let Some(value) = value else { continue };
                let is_signed =
                    role != Role::Throughput && (supply.is_none() || demand.is_none() || role == Role::Supply);
                if value.is_negative() && !is_signed {
                    return Err(reader.fault(row, "is negative; write it without a sign, or leave it empty"));
                }
                self.state(node, role, value, &table.origin, builder)
                    .map_err(|cause| table.fault(row, column, cause))?;
            }
        }
        if let Some((x, y)) = lon.zip(lat).or(x.zip(y)) {
            builder.geographic(lon.zip(lat).is_some());
            if let Err(fault) = place_nodes(table, &numbers, [x, y], nodes, builder) {
                context.check_stop()?;
                context.warn("some nodes are drawn without their coordinates", fault);
            }
        }
        Ok(())
    }

    fn state(
        &mut self,
        node: usize,
        role: Role,
        value: Decimal,
        origin: &Origin,
        builder: &mut NetworkBuilder,
    ) -> std::result::Result<(), String> {
        let name = builder.peek().node_name(node).into_owned();
        if !self.stated.insert((node, role)) {
            let sheets =
                if matches!(origin.style, Style::Sheet { .. }) { ", or choose sheets with --sheet" } else { "" };
            return Err(format!("{} already has a {}; keep one row for it{sheets}", quoted(&name), role.name()));
        }
        if role == Role::Throughput {
            builder.node_capacity(&name, value);
            return Ok(());
        }
        let net = self.supplies.entry(node).or_default();
        let sum = net.checked_add(if role == Role::Demand { -value } else { value });
        *net = sum.ok_or("the amount needs more than 38 digits; round it with --decimals, or change the unit")?;
        Ok(())
    }

    fn set_supplies(self, builder: &mut NetworkBuilder) {
        for (node, supply) in self.supplies {
            let name = builder.peek().node_name(node).into_owned();
            builder.supply(&name, supply);
        }
    }
}

/// Places every node that has two sound coordinates, and tells of the first faulty one.
fn place_nodes(
    table: &Table,
    numbers: &Numbers,
    axes: [usize; 2],
    nodes: &[Option<usize>],
    builder: &mut NetworkBuilder,
) -> Result<()> {
    let (mut readers, mut outcome) = ([numbers.column(axes[0])?, numbers.column(axes[1])?], Ok(()));
    for (row, node) in nodes.iter().enumerate().filter_map(|(row, node)| Some((row, (*node)?))) {
        let at = [0, 1].map(|axis| match table.cell(row, axes[axis]) {
            Cell::Float(value) => Ok(Some(value)),
            _ => readers[axis].unrounded(row).map(|value| value.number().map(|value| Number::from(value).to_f64())),
        });
        match at {
            [Ok(Some(x)), Ok(Some(y))] => {
                let name = builder.peek().node_name(node).into_owned();
                builder.coordinates(&name, [x, y]);
            }
            [Err(fault), _] | [_, Err(fault)] if fault == super::context::stopped() => return Err(fault),
            [Err(fault), _] | [_, Err(fault)] => outcome = outcome.and(Err(fault)),
            _ => {}
        }
    }
    outcome
}

/// Some systems save an accent apart from its letter.
fn loose(name: &str) -> String {
    name.nfc().collect::<String>().to_lowercase()
}
