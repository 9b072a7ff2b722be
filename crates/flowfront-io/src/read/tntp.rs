//! Link files of the Transportation Networks for Research collection.

use flowfront::{Error, NetworkBuilder, Result};

use super::arcs::{self, Purpose};
use super::context::quoted;
use super::grid::{Grid, Style};
use super::table::Table;
use super::{Context, dimacs, limits, roles};

/// The format's columns in their order, each with the keys of its older headers.
const COLUMNS: [(&str, &[&str]); 10] = [
    ("init_node", &[]),
    ("term_node", &[]),
    ("capacity", &[]),
    ("length", &[]),
    ("free_flow_time", &["fftt", "ftime", "fft"]),
    ("b", &[]),
    ("power", &[]),
    ("speed", &["speedlimit"]),
    ("toll", &[]),
    ("link_type", &["type"]),
];
/// These describe congestion and the road; nobody means to minimise them.
const PARAMETERS: [&str; 6] = ["b", "power", "speed", "link_type", "critical_speed", "lanes"];

pub(super) fn recognises(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('~')).unwrap_or_default();
    let starts = |tag: &&str| first.get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag));
    ["<NUMBER OF ", "<FIRST THRU", "<END OF META", "<ORIGINAL HEADER"].iter().any(starts)
}

#[derive(Default)]
struct Metadata {
    nodes: Option<usize>,
    links: Option<usize>,
    first_through: Option<usize>,
}

impl Metadata {
    fn note(&mut self, line: &str) -> std::result::Result<(), String> {
        let (tag, value) = line.split_once('>').unwrap_or((line, ""));
        let field = match roles::key(tag).as_str() {
            "numberofnodes" => &mut self.nodes,
            "numberoflinks" => &mut self.links,
            "firstthrunode" => &mut self.first_through,
            "totalodflow" => return Err("this is a file of trips; give the link file, whose name ends in _net".into()),
            _ => return Ok(()),
        };
        let value = value.split_whitespace().next().unwrap_or_default();
        let count = value.parse().ok().filter(|&count| count <= limits::ITEMS);
        *field =
            Some(count.ok_or_else(|| format!("{} is no count up to the limit of {}", quoted(value), limits::ITEMS))?);
        Ok(())
    }
}

pub(super) fn read(file: &str, text: &str, context: &Context) -> Result<NetworkBuilder> {
    let (mut grid, mut metadata, mut header) = (Grid::new(file, Style::Machine), Metadata::default(), "");
    for (line, content) in (1..).zip(text.lines().map(str::trim)) {
        context.check_stop_at(line as usize)?;
        if content.starts_with('<') {
            metadata.note(content).map_err(|cause| Error::input(grid.origin.line(line), cause))?;
        } else if let Some(comment) = content.strip_prefix('~') {
            header = if grid.rows() == 0 { comment } else { header };
        } else {
            let cells = content.split(';').next().unwrap_or_default().split_whitespace();
            cells.take(limits::COLUMNS + 1).enumerate().for_each(|(column, cell)| grid.put(column, cell));
            grid.end_row(line)?;
        }
    }
    check_links(&grid, &metadata)?;
    let table = Table::new(&grid, column_names(header, grid.width(0)), 0..grid.rows())?;
    let mut builder = dimacs::numbered(metadata.nodes.unwrap_or(0), grid.rows());
    let purpose = |name: &str| if PARAMETERS.contains(&name) { Purpose::Spare } else { Purpose::of(name) };
    arcs::read_with(&table, [0, 1], purpose, &mut builder, context)?;
    for node in 0..builder.peek().node_count() {
        let name = builder.peek().node_name(node).into_owned();
        if name.parse().is_ok_and(|number: usize| number < metadata.first_through.unwrap_or(0)) {
            builder.zone(&name);
        }
    }
    Ok(builder)
}

fn check_links(grid: &Grid, metadata: &Metadata) -> Result<()> {
    let found = grid.rows();
    if let Some(row) = (0..found).find(|&row| grid.width(row) != grid.width(0).max(3)) {
        let cause =
            format!("this link has {} numbers, but needs {}; correct the line", grid.width(row), grid.width(0).max(3));
        return Err(Error::input(grid.origin.line(grid.line(row)), cause));
    }
    match metadata.links {
        Some(links) if links != found => {
            let cause = format!("<NUMBER OF LINKS> is {links}, but the file has {found}");
            Err(Error::input(&grid.origin, format!("{cause}; it may be cut short, or else correct that line")))
        }
        _ if found == 0 => Err(Error::input(&grid.origin, "the file has no links; give the link file")),
        _ => Ok(()),
    }
}

/// The header's names in today's spelling, or the format's own if the header does not fit the rows.
fn column_names(header: &str, width: usize) -> Vec<String> {
    let header = header.trim_end_matches(|letter: char| letter == ';' || letter.is_whitespace());
    let by_tabs: Vec<_> = header.split('\t').map(str::trim).filter(|name| !name.is_empty()).collect();
    let by_spaces: Vec<_> = header.split_whitespace().collect();
    let is_header = |names: &Vec<&str>| names.len() >= width && names.iter().any(|name| roles::key(name) == "length");
    let stated =
        [by_tabs, by_spaces].into_iter().find(is_header).filter(|names| names.len() == width || header.contains('\t'));
    let name = |column: usize| match (stated.as_ref().filter(|_| column >= 2), COLUMNS.get(column)) {
        (Some(names), _) => {
            let key = roles::key(names[column]);
            let usual = COLUMNS.iter().find(|(name, older)| roles::key(name) == key || older.contains(&key.as_str()));
            usual.map_or(names[column], |(name, _)| name).into()
        }
        (None, Some((name, _))) => (*name).into(),
        (None, None) => format!("c{}", column + 1),
    };
    (0..width).map(name).collect()
}
