//! Finds the arc table, the node tables and the cost matrices among the sheets and files.

use flowfront::{Error, NetworkBuilder, Result};

use super::context::{listed, quoted};
use super::grid::{Grid, Style};
use super::nodes::Directory;
use super::roles::Role;
use super::table::Table;
use super::{Context, arcs, matrix, nodes};

pub(super) fn read_network(grids: &[Grid], context: &Context) -> Result<NetworkBuilder> {
    let chosen = choose(grids, context)?;
    let mut builder = NetworkBuilder::default();

    let tables: Vec<_> = chosen.iter().filter_map(|&grid| Some((grid, arc_header(grid, context)?))).collect();
    let used = match tables[..] {
        [(grid, (header, ends))] if !matrix::is_matrix(grid, &ends, context) => {
            arcs::read(&Table::below(grid, header, &ends, context)?, &mut builder, context)?;
            vec![grid]
        }
        _ => match matrix::read(&chosen, &mut builder, context)? {
            used if used.is_empty() => {
                return Err(no_single_table(&chosen, tables.iter().map(|table| table.0).collect(), context));
            }
            used => used,
        },
    };
    let is_spare = |grid: &&Grid| !used.iter().any(|&used| std::ptr::eq(used, *grid));
    let mut spare: Vec<_> = chosen.iter().copied().filter(is_spare).collect();
    if !spare.iter().any(|grid| node_header(grid, context).is_some()) {
        let is_new = |grid: &&Grid| is_visible(grid) && !chosen.iter().any(|&chosen| std::ptr::eq(chosen, *grid));
        spare.extend(grids.iter().filter(is_new).filter(|grid| grid.origin.sheet().is_some()));
    }
    add_spare_nodes(&spare, &mut builder, context)?;
    Ok(builder)
}

/// Reads the file of `--nodes`.
pub(super) fn read_nodes(grids: &[Grid], builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
    let is_asked = |grid: &&Grid| context.options.sheet.iter().any(|name| has_name(grid, name));
    let tables_among = |grids: Vec<_>| -> Result<Vec<_>> {
        grids
            .into_iter()
            .filter_map(|grid| Some(Table::below(grid, node_header(grid, context)?, &[], context)))
            .collect()
    };
    let mut tables = tables_among(grids.iter().filter(is_asked).collect())?;
    if tables.is_empty() {
        tables = tables_among(grids.iter().filter(|grid| is_visible(grid)).collect())?;
    }
    match grids.first() {
        Some(grid) if tables.is_empty() => Err(nodes::no_header(&grid.origin, &likely_names(grid))),
        _ => nodes::read(&tables, builder, context),
    }
}

fn is_visible(grid: &Grid) -> bool {
    !matches!(grid.origin.style, Style::Sheet { is_hidden: true, .. })
}

fn has_name(grid: &Grid, name: &str) -> bool {
    grid.origin.sheet().is_some_and(|sheet| sheet.trim().to_lowercase() == name.trim().to_lowercase())
}

/// The sheets of `--sheet` in its order, or else all that are not hidden.
fn choose<'a>(grids: &'a [Grid], context: &Context) -> Result<Vec<&'a Grid>> {
    let sheets = || grids.iter().filter_map(|grid| grid.origin.sheet());
    let mut chosen: Vec<_> = grids.iter().filter(|grid| grid.origin.sheet().is_none()).collect();
    for name in &context.options.sheet {
        match grids.iter().find(|grid| has_name(grid, name)) {
            Some(grid) => chosen.push(grid),
            // It may be a sheet of the node file.
            None if context.options.nodes.is_some() && (sheets().count() == 0 || context.options.sheet.len() > 1) => {}
            None if sheets().count() == 0 => return Err(Error::usage("--sheet needs an xlsx workbook")),
            None => {
                let cause = format!("there is no filled sheet {}; the sheets are {}", quoted(name), listed(sheets()));
                return Err(Error::input(&grids[0].origin.file, cause));
            }
        }
    }
    if chosen.iter().all(|grid| grid.origin.sheet().is_none()) {
        chosen = grids.iter().filter(|grid| is_visible(grid)).collect();
    }
    Ok(if chosen.is_empty() { grids.iter().collect() } else { chosen })
}

fn arc_header(grid: &Grid, context: &Context) -> Option<(usize, [usize; 2])> {
    let header = grid.find_header(|names| context.roles.ends(names).is_some())?;
    Some((header, context.roles.ends(&grid.names(header))?))
}

fn node_header(grid: &Grid, context: &Context) -> Option<usize> {
    grid.find_header(|names| {
        nodes::is_header(names, context) && names.iter().filter(|name| !name.is_empty()).count() > 1
    })
    .or_else(|| grid.find_header(|names| nodes::is_header(names, context)))
    .filter(|&header| {
        let names = grid.names(header);
        let keys = context.roles.candidates(Role::Node, &names);
        context.roles.ends(&names).is_none() && !matrix::is_matrix(grid, &keys, context)
    })
}

fn likely_names(grid: &Grid) -> Vec<String> {
    if grid.rows() == 0 { Vec::new() } else { grid.names(grid.likely_header().unwrap_or(0)) }
}

fn no_single_table(chosen: &[&Grid], tables: Vec<&Grid>, context: &Context) -> Error {
    if let [first, second, ..] = tables[..] {
        let (sheets, file) = (tables.iter().filter_map(|grid| grid.origin.sheet()), &second.origin.file);
        return match first.origin.file == *file && first.origin.sheet().is_some() {
            true => Error::input(file, format!("the sheets {} all hold arcs; choose one with --sheet", listed(sheets))),
            false => Error::input(file, format!("this holds arcs, and so does {}; give one of them", first.origin)),
        };
    }
    let largest = chosen.iter().rev().max_by_key(|grid| grid.rows()).expect("a file has a grid");
    match &likely_names(largest)[..] {
        [] => Error::input(&largest.origin, "every cell is empty; save or export the table again"),
        [only] if largest.origin.sheet().is_none() => {
            let cause = format!("{} starts no table, DIMACS, TNTP or GraphML file", quoted(only));
            Error::input(&largest.origin, format!("{cause}; if it is a header, give --delimiter"))
        }
        names if nodes::is_header(names, context) && context.roles.candidates(Role::Capacity, names).is_empty() => {
            let mend = "give a node table with --nodes, and a cost matrix a last column Supply and a last row Demand";
            Error::input(&largest.origin, format!("there are no columns from and to among {}; {mend}", listed(names)))
        }
        names => arcs::no_ends(&largest.origin, names),
    }
}

/// Reads the node tables that stand beside the arcs. A workbook may hold anything else too.
fn add_spare_nodes(spare: &[&Grid], builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
    if spare.is_empty() {
        return Ok(());
    }
    let (directory, mut tables) = (Directory::of(builder.peek(), context)?, Vec::new());
    let mut unknown = Vec::new();
    for grid in spare {
        match (node_header(grid, context), grid.origin.sheet()) {
            (None, None) => return Err(nodes::no_header(&grid.origin, &likely_names(grid))),
            (None, Some(_)) => unknown.push(grid),
            (Some(_), _) if context.options.nodes.is_some() => {
                context.warn(&grid.origin, "left out, as --nodes replaces it")
            }
            (Some(header), sheet) => {
                let table = Table::below(grid, header, &[], context)?;
                match directory.name_column(&table, context) {
                    None | Some((_, 0)) if sheet.is_some() => {
                        context.warn(&grid.origin, "left out, as it names no node of the arcs")
                    }
                    _ => tables.push(table),
                }
            }
        }
    }
    let is_needed = tables.is_empty() && context.options.nodes.is_none() && !builder.peek().has_supplies();
    for grid in unknown.into_iter().filter(|grid| is_needed && directory.is_named_in(grid)) {
        let (names, mend) = (listed(likely_names(grid)), "name them with --columns supply=HEADER,demand=HEADER");
        context.warn(&grid.origin, format!("left out, as there is no supply or demand among {names}; {mend}"));
    }
    nodes::read(&tables, builder, context)
}
