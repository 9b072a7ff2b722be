//! Finds the arc tables, the node tables and the cost matrices among the sheets and files.

use std::collections::HashSet;

use flowfront::{Error, Flag, NetworkBuilder, Place, Result, message};

use super::chain::trips;
use super::context::Context;
use super::extras::Extra;
use super::grid::Grid;
use super::inspection::Section;
use super::nodes::Directory;
use super::roles::Role;
use super::table::Table;
use super::terminals::Terminals;
use super::words::{listed, quoted};
use super::{arcs, decision_sheets, matrix, nodes, numeral, regions, vocabulary};

const SHEET: Flag = Flag::named("sheet");

/// A grid, the row of its header, and the columns of the ends.
type ArcGrid<'a> = (&'a Grid, usize, [usize; 2]);

/// Reads the arcs in `grids`, and the node tables beside them. `node_files` only help to tell the arcs. The
/// sheets of recipes and trips are given back, to be read after all nodes.
pub(super) fn read_network(
    grids: Vec<Grid>,
    node_files: &[Vec<Grid>],
    context: &Context,
) -> Result<(NetworkBuilder, Vec<(Extra, Grid)>)> {
    let grids = split(grids, context)?;
    let mut chosen = choose(&grids, context)?;
    let is_among = |grids: &[&Grid], grid: &Grid| grids.iter().any(|&own| std::ptr::eq(own, grid));
    let has_rest = chosen.iter().any(|grid| Extra::of(grid, context).is_none() && node_header(grid, context).is_none());
    let has_recipes = chosen.iter().any(|grid| Extra::of(grid, context) == Some(Extra::Recipes));
    // Like nodes, recipes are found where --sheet names only the arcs.
    let is_read = |grid: &Grid, extra| {
        has_rest && (is_among(&chosen, grid) || (extra == Extra::Recipes && !has_recipes && grid.is_visible()))
    };
    let extras: Vec<_> = grids.iter().map(|grid| Extra::of(grid, context).filter(|&it| is_read(grid, it))).collect();
    let others: Vec<_> = grids.iter().zip(&extras).filter(|(_, extra)| extra.is_none()).map(|(grid, _)| grid).collect();
    let others = decision_sheets::leave_out(&others, context);
    chosen.retain(|grid| is_among(&others, grid));
    if chosen.is_empty() {
        // Then --sheet has named only a baseline or scenarios.
        chosen = others.iter().copied().filter(|grid| grid.is_visible()).collect();
    }
    let mut builder = NetworkBuilder::default();
    let used = match read_arcs(&chosen, node_files, &mut builder, context)? {
        used if used.is_empty() => return Err(no_arcs(&chosen, context)),
        used => used,
    };
    let mut spare: Vec<_> = chosen.iter().copied().filter(|grid| !is_among(&used, grid)).collect();
    let has_nodes = spare.iter().any(|grid| node_header(grid, context).is_some());
    for &grid in others.iter().filter(|grid| !is_among(&chosen, grid)) {
        match grid.is_visible() {
            true if !has_nodes => spare.push(grid),
            true => context.report(Section::new(&grid.origin.place(), "not read, as --sheet does not name it")),
            false => context.report(Section::new(&grid.origin.place(), "hidden, and not read unless --sheet names it")),
        }
    }
    add_spare_nodes(&spare, &mut builder, context)?;
    Ok((builder, extras.into_iter().zip(grids).filter_map(|(extra, grid)| Some((extra?, grid))).collect()))
}

/// Reads the files of `--nodes`.
pub(super) fn read_nodes(files: Vec<Vec<Grid>>, builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
    let files = files.into_iter().map(|grids| split(grids, context)).collect::<Result<Vec<_>>>()?;
    let is_asked = |grid: &Grid| context.options.sheet.iter().any(|name| grid.has_name(name));
    let mut tables = Vec::new();
    for grids in &files {
        let headed = |is_wanted: &dyn Fn(&Grid) -> bool| -> Vec<_> {
            grids
                .iter()
                .filter(|grid| is_wanted(grid))
                .filter_map(|grid| Some((grid, node_header(grid, context)?)))
                .collect()
        };
        let found =
            Some(headed(&is_asked)).filter(|found| !found.is_empty()).unwrap_or_else(|| headed(&Grid::is_visible));
        if found.is_empty() {
            return Err(nodes::no_header(&grids[0].origin, &grids[0].likely_names()));
        }
        for (grid, header) in found {
            tables.push(Table::below(grid, header, &[], context)?);
        }
    }
    nodes::read(&tables, builder, context)
}

fn split(grids: Vec<Grid>, context: &Context) -> Result<Vec<Grid>> {
    let is_report = |grid: &Grid| {
        let title = if grid.rows() > 0 { grid.cell(0, 0).text() } else { "".into() };
        title.starts_with("Microsoft Excel") && title.ends_with("Report")
    };
    let (mut regions, has_other) = (Vec::new(), !grids.iter().all(is_report));
    for grid in grids {
        context.check_stop()?;
        let grid = regions::without_units(grid, context)?;
        if has_other && is_report(&grid) {
            context.report(Section::new(&grid.origin.place(), "not read, as it is a report of Excel's Solver"));
        } else if matrix::is_matrix(&grid, context) {
            regions.push(grid);
        } else {
            regions.extend(regions::split(grid, context)?);
        }
    }
    Ok(regions)
}

/// Reads the tables with usual headers, or else the matrices, or else the tables whose ends can be told; and tells
/// which grids held them.
fn read_arcs<'a>(
    grids: &[&'a Grid],
    node_files: &[Vec<Grid>],
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<Vec<&'a Grid>> {
    let headed = |grid: &'a Grid, ends: &dyn Fn(&[String]) -> Option<[usize; 2]>| {
        let header = grid.find_header(|names| ends(names).is_some())?;
        Some((grid, header, ends(&grid.names(header))?))
    };
    let usual = grids.iter().filter_map(|grid| headed(grid, &|names| context.roles.ends(names)));
    let mut tables: Vec<_> = usual.filter(|(grid, ..)| !matrix::is_matrix(grid, context)).collect();
    if tables.is_empty() {
        let mut terminals = Terminals::default();
        for grid in grids.iter().copied().chain(node_files.iter().flatten()) {
            let header = node_header(grid, context).filter(|&it| context.roles.likely_ends(&grid.names(it)).is_none());
            header.into_iter().for_each(|header| terminals.add(grid, header, context));
        }
        let used = matrix::read(grids, &terminals, builder, context)?;
        if !used.is_empty() {
            return Ok(used);
        }
        let by_content = |grid: &'a Grid| {
            let is_named = context.roles.is_named(Role::From) || context.roles.is_named(Role::To);
            let header = grid.likely_header().filter(|&header| !is_named && has_no_number(&grid.names(header)))?;
            Some((grid, header, terminals.ends(grid, header)?))
        };
        let likely = |grid| headed(grid, &|names| context.roles.likely_ends(names).filter(|_| has_no_number(names)));
        tables = grids.iter().filter_map(|grid| by_content(grid).or_else(|| likely(grid))).collect();
        // A table of nodes may name two kinds of place too, but it has one row for each.
        if tables.len() > 1 && tables.iter().any(|(grid, ..)| node_header(grid, context).is_none()) {
            tables.retain(|(grid, ..)| node_header(grid, context).is_none());
        }
    }
    match tables[..] {
        [] => {}
        [(grid, header, ends)] => arcs::read(&Table::below(grid, header, &ends, context)?, ends, builder, context)?,
        _ => arcs::read(&join_stages(&tables, context)?, [0, 1], builder, context)?,
    }
    Ok(tables.into_iter().map(|(grid, ..)| grid).collect())
}

fn has_no_number(names: &[String]) -> bool {
    names.iter().all(|name| numeral::read_any(name).is_none())
}

/// Several arc tables are the stages of one network if they have the same columns, share nodes and share no arc.
fn join_stages<'a>(tables: &[ArcGrid<'a>], context: &Context) -> Result<Table<'a>> {
    let (mut parts, mut first_keys) = (Vec::new(), Vec::new());
    let (mut arcs, mut nodes) = (HashSet::new(), Vec::<HashSet<_>>::new());
    for &(grid, header, ends) in tables {
        let table = Table::below(grid, header, &ends, context)?;
        let others = (0..table.names.len()).filter(|column| !ends.contains(column) && !table.names[*column].is_empty());
        let keys: Vec<_> = others.map(|column| (table.names[column].to_lowercase(), column)).collect();
        if parts.is_empty() {
            first_keys.clone_from(&keys);
        }
        let own_column =
            |(wanted, _): &(String, usize)| keys.iter().find(|(key, _)| key == wanted).map(|&(_, column)| column);
        let columns = ends.map(Some).into_iter().chain(first_keys.iter().map(own_column)).collect::<Option<Vec<_>>>();
        let own: HashSet<_> = (0..table.rows).map(|row| ends.map(|end| table.cell(row, end).text())).collect();
        let columns = columns.filter(|_| keys.len() == first_keys.len() && own.is_disjoint(&arcs));
        nodes.push(own.iter().flatten().cloned().collect());
        arcs.extend(own);
        parts.push((table, columns.ok_or_else(|| rivals(tables))?));
    }
    let is_linked = |own: usize| (0..nodes.len()).any(|other| other != own && !nodes[own].is_disjoint(&nodes[other]));
    if (0..nodes.len()).all(is_linked) { Ok(Table::joined(parts)) } else { Err(rivals(tables)) }
}

fn rivals(tables: &[ArcGrid]) -> Error {
    let (first, second) = (&tables[0].0.origin, &tables[1].0.origin);
    if first.place() == second.place() {
        let fault =
            Error::at(second.line(tables[1].0.line(tables[1].1)), "this is a second table of arcs, unlike the first");
        return fault.with_mend("give both the same columns, or keep one");
    }
    let place = Place::in_file(&second.file);
    if first.file == second.file {
        let sheets = listed(tables.iter().filter_map(|(grid, ..)| grid.origin.sheet()));
        return Error::at(place, format!("the sheets {sheets} all hold arcs"))
            .with_mend(message!("choose one with {}", SHEET));
    }
    Error::at(place, format!("this holds arcs, and so does {first}")).with_mend("give one of them")
}

/// The sheets of `--sheet` in its order, or else all that are not hidden.
fn choose<'a>(grids: &'a [Grid], context: &Context) -> Result<Vec<&'a Grid>> {
    let mut sheets: Vec<_> = grids.iter().filter_map(|grid| grid.origin.sheet()).collect();
    sheets.dedup();
    let mut chosen: Vec<_> = grids.iter().filter(|grid| grid.origin.sheet().is_none()).collect();
    for name in &context.options.sheet {
        match grids.iter().find(|grid| grid.has_name(name)) {
            Some(first) => chosen.extend(grids.iter().filter(|grid| grid.origin.place() == first.origin.place())),
            // It may be a sheet of a file of nodes, recipes, trips, a baseline or scenarios.
            None if context.options.files().chain(context.options.decision_files()).next().is_some()
                && (sheets.is_empty() || context.options.sheet.len() > 1) => {}
            None if sheets.is_empty() => return Err(Error::misuse(message!("{} needs an xlsx workbook", SHEET))),
            None => {
                let fault = Error::at(
                    Place::in_file(&grids[0].origin.file),
                    format!("there is no filled sheet {}", quoted(name)),
                );
                return Err(fault.with_mend(format!("the sheets are {}", listed(sheets))));
            }
        }
    }
    if chosen.iter().all(|grid| grid.origin.sheet().is_none()) {
        chosen = grids.iter().filter(|grid| grid.is_visible()).collect();
    }
    Ok(if chosen.is_empty() { grids.iter().collect() } else { chosen })
}

fn node_header(grid: &Grid, context: &Context) -> Option<usize> {
    let is_header = |names: &[String]| context.roles.is_node_header(names);
    let has_several = |names: &[String]| names.iter().filter(|name| !name.is_empty()).count() > 1;
    grid.find_header(|names| is_header(names) && has_several(names) && has_no_number(names))
        .or_else(|| grid.find_header(|names| is_header(names) && has_no_number(names)))
        .or_else(|| grid.likely_header().filter(|&header| is_header(&grid.names(header))))
        .or_else(|| {
            grid.find_header(|names| {
                nodes::is_cost_header(names, context)
                    && has_no_number(names)
                    && context.roles.likely_ends(names).is_none()
            })
        })
        .filter(|&header| context.roles.ends(&grid.names(header)).is_none() && !matrix::is_matrix(grid, context))
        .filter(|_| Extra::of(grid, context) != Some(Extra::Recipes))
}

fn report_unknown(grid: &Grid, context: &Context) {
    let names = listed(grid.likely_names().iter().filter(|name| !name.is_empty()));
    let summary = format!("not read, as it has no arcs and no nodes; --columns gives roles to its headers: {names}");
    context.report(Section::new(&grid.origin.place(), summary));
}

fn no_arcs(chosen: &[&Grid], context: &Context) -> Error {
    for grid in chosen {
        // A node table is read by itself so that it can be inspected; its faults can wait for the arcs.
        let table = node_header(grid, context).and_then(|header| Table::below(grid, header, &[], context).ok());
        if table.is_none_or(|table| nodes::read(&[table], &mut NetworkBuilder::default(), context).is_err()) {
            report_unknown(grid, context);
        }
    }
    let largest = chosen.iter().rev().max_by_key(|grid| grid.rows()).expect("a file has a grid");
    let place = largest.origin.place();
    match &largest.likely_names()[..] {
        [] => Error::at(place, "every cell is empty").with_mend("save or export the table again"),
        [only] if largest.origin.sheet().is_none() => {
            Error::at(place, format!("{} starts no table, DIMACS, TNTP, GraphML or GeoJSON file", quoted(only)))
                .with_mend(message!("if it is a header, give {}", Flag::named("delimiter")))
        }
        names if context.roles.is_node_header(names) && context.roles.candidates(Role::Capacity, names).is_empty() => {
            let for_matrix = "and a cost matrix a column Supply and a row Demand";
            Error::at(place, format!("there are no columns from and to among {}", listed(names)))
                .with_mend(message!("give a node table with {}, {for_matrix}", Flag::named("nodes")))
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
            (None, None) => return Err(nodes::no_header(&grid.origin, &grid.likely_names())),
            (None, Some(_)) => unknown.push(grid),
            (Some(_), _) if context.options.nodes.is_some() => {
                context.leave_out(grid.origin.place(), message!("{} replaces it", Flag::named("nodes")));
            }
            (Some(header), sheet) => {
                let table = Table::below(grid, header, &[], context)?;
                match directory.name_column(&table, context) {
                    None | Some((_, 0)) if sheet.is_some() => {
                        context.leave_out(grid.origin.place(), "it names no node of the arcs")
                    }
                    _ => tables.push(table),
                }
            }
        }
    }
    let is_needed = tables.is_empty() && context.options.nodes.is_none() && !builder.peek().has_supplies();
    for grid in unknown {
        let may_count = is_needed || grid.likely_names().iter().any(|name| vocabulary::is_measure(name));
        if trips::is_named_so(grid) && context.options.trips.is_none() {
            context.leave_out(grid.origin.place(), message!("{} does not name this file", Extra::Trips.flag()));
        } else if may_count && directory.is_named_in(grid) {
            let (names, flag) = (listed(grid.likely_names()), Flag::set("columns", "supply=HEADER,demand=HEADER"));
            context.leave_out(
                grid.origin.place(),
                message!("there is no supply or demand among {names}; name them with {}", flag),
            );
        } else {
            report_unknown(grid, context);
        }
    }
    nodes::read(&tables, builder, context)
}
