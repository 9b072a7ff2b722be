//! Tells a matrix from a table, whose headers it may share: A and B are ends too, and Supply heads a node table.

use super::block::{COLUMNS, Kind, Label, ROWS, kind, margin_role};
use super::margins::{Evidence, Matrix};
use super::scan;
use crate::read::context::Context;
use crate::read::grid::{Cell, Grid, HEADER_ROWS};
use crate::read::numeral;
use crate::read::roles::{self, Role};
use crate::read::terminals::Terminals;

pub(in crate::read) fn is_matrix(grid: &Grid, context: &Context) -> bool {
    *grid.is_matrix.get_or_init(|| has_matrix(grid, context))
}

fn has_matrix(grid: &Grid, context: &Context) -> bool {
    let arc_header = grid.find_header(|names| context.roles.ends(names).is_some());
    if arc_header.is_some_and(|header| starts_arcs(grid, header, context)) {
        return false;
    }
    let has_scopes = |names: &[String]| {
        [Role::Product, Role::Period].iter().any(|&role| !context.roles.candidates(role, names).is_empty())
    };
    if context.options.limits_supplies()
        && grid.find_header(|names| has_scopes(names) && context.roles.is_node_header(names)).is_some()
    {
        return false;
    }
    // Laying out a long table would cost more than reading it.
    let heads_margin = |row| {
        let is_margin =
            |column| matches!(grid.cell(row, column), Cell::Text(text) if margin_role(text, context).is_some());
        grid.filled_columns(row).take(2).any(is_margin)
    };
    let is_short = grid.rows() > 0 && grid.rows() <= grid.width(grid.rows() / 2) + HEADER_ROWS;
    let lists_nodes = |header| {
        let names = grid.names(header);
        context.roles.is_node_header(&names) && !context.roles.candidates(Role::Node, &names).is_empty()
    };
    let header = grid.likely_header().unwrap_or(0);
    ((is_short && !lists_nodes(header)) || (header + 1..grid.rows()).rev().take(HEADER_ROWS).any(heads_margin))
        && scan::blocks(grid, context)
            .into_iter()
            .map(Matrix::of)
            .any(|it| is_no_table(&it, arc_header.is_some(), context))
}

/// Whether a header has ends that can be nothing else, and an arc below them. In a matrix they would be captions.
fn starts_arcs(grid: &Grid, header: usize, context: &Context) -> bool {
    let (names, row) = (grid.names(header), header + 1);
    let is_filled = |&end: &usize| grid.cell(row, end) != Cell::Empty && grid.cell(row, end) != grid.cell(header, end);
    let is_arc =
        |ends: [usize; 2]| ends.iter().all(is_filled) && !ends.iter().all(|&end| roles::is_weak_end(&names[end]));
    row < grid.rows()
        && context.roles.ends(&names).is_some_and(is_arc)
        && grid.filled_columns(row).any(|column| kind(grid, row, column) == Kind::Number)
        && grid.width(row) <= names.len()
}

fn is_no_table(matrix: &Matrix, has_arc_header: bool, context: &Context) -> bool {
    let (block, roles) = (&matrix.block, &context.roles);
    let names = block.grid.names(block.header);
    let ends = roles.ends(&names);
    if ends.is_some_and(|ends| ends.contains(&block.side) || !ends.iter().all(|&end| roles::is_weak_end(&names[end]))) {
        return false;
    }
    let is_keyed = roles.candidates(Role::Node, &names).contains(&block.side);
    let columns = &block.axes[COLUMNS].labels;
    match matrix.evidence(&Terminals::default(), context) {
        // A node table may have a node called "demand".
        Evidence::Margins if is_keyed => {
            let names: Vec<_> = columns.iter().map(|label| label.name.clone()).collect();
            matrix.is_transposed().is_some()
                && matrix.guessed.is_none()
                && !roles.is_node_header(&names)
                && matrix.margins.iter().flatten().all(|line| line.role.is_some())
        }
        Evidence::Margins => true,
        Evidence::Names => !is_keyed,
        Evidence::Shape if ends.is_some() => {
            let is_lettered = |(label, letter): (&Label, char)| label.name.to_lowercase() == letter.to_string();
            let has_names = block.axes[ROWS].labels.iter().all(|label| numeral::read_any(&label.name).is_none());
            !is_keyed && has_names && columns.iter().zip('a'..).all(is_lettered)
        }
        Evidence::Shape => {
            !has_arc_header && !is_keyed && !roles.is_node_header(&names) && roles.likely_ends(&names).is_none()
        }
        Evidence::None => false,
    }
}
