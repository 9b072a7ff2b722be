//! Link files of the Transportation Networks for Research collection.

use flowfront::{Error, Flag, NetworkBuilder, Place, Result, message};

use super::arcs::{self, Known};
use super::context::Context;
use super::grid::{Grid, Style};
use super::table::Table;
use super::vocabulary::key;
use super::words::quoted;
use super::{dimacs, limits, names};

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

pub(super) fn recognises(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('~')).unwrap_or_default();
    let starts = |tag: &&str| first.get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag));
    ["<NUMBER OF ", "<FIRST THRU", "<END OF META", "<ORIGINAL HEADER", "<SCENARIO>"].iter().any(starts)
}

pub(super) fn trips_for_links(place: Place) -> Error {
    let mend = message!("give the link file, whose name ends in _net, and this one with {}", Flag::named("trips"));
    Error::at(place, "this is a file of trips").with_mend(mend)
}

#[derive(Default)]
struct Metadata {
    nodes: Option<usize>,
    links: Option<usize>,
    first_through: Option<usize>,
}

impl Metadata {
    fn note(&mut self, line: &str, place: Place) -> Result<()> {
        let (tag, value) = line.split_once('>').unwrap_or((line, ""));
        let field = match key(tag).as_str() {
            "numberofnodes" => &mut self.nodes,
            "numberoflinks" => &mut self.links,
            "firstthrunode" => &mut self.first_through,
            "totalodflow" => return Err(trips_for_links(place)),
            _ => return Ok(()),
        };
        let value = value.split_whitespace().next().unwrap_or_default();
        let count = value.parse().ok().filter(|&count| count <= limits::ITEMS);
        let reason = || format!("{} is no count up to the limit of {}", quoted(value), limits::ITEMS);
        *field = Some(count.ok_or_else(|| Error::at(place, reason()))?);
        Ok(())
    }
}

pub(super) fn read(file: &str, text: &str, context: &Context) -> Result<NetworkBuilder> {
    let (mut grid, mut metadata, mut header) = (Grid::new(file, Style::Machine), Metadata::default(), "");
    let mut first_gap = None;
    for (line, content) in (1..).zip(text.lines().map(str::trim)) {
        context.check_stop_at(line as usize)?;
        if content.starts_with('<') {
            metadata.note(content, grid.origin.line(line))?;
        } else if let Some(comment) = content.strip_prefix('~') {
            header = if grid.rows() == 0 { comment } else { header };
        } else {
            let link = content.split(';').next().unwrap_or_default();
            let by_tabs = link.trim_end().split('\t').map(str::trim);
            // A field left empty between its tabs stands for a division by a speed of zero.
            let width = if grid.rows() > 0 {
                grid.width(0)
            } else {
                header.split('\t').filter(|it| !key(it).is_empty()).count()
            };
            if link.split_whitespace().count() < width && by_tabs.clone().count() == width {
                first_gap.get_or_insert(line);
                grid.push_row(line, by_tabs.map(|cell| if cell.is_empty() { "inf" } else { cell }))?;
            } else {
                grid.push_row(line, link.split_whitespace())?;
            }
        }
    }
    check_links(&grid, &metadata)?;
    if let Some(line) = first_gap {
        context.warn(grid.origin.line(line), "an empty field is read as infinite");
    }
    let table = Table::new(&grid, column_names(header, grid.width(0)), 0..grid.rows())?;
    let mut builder = dimacs::numbered(metadata.nodes.unwrap_or(0), grid.rows());
    let ends = names::read_ends(&table, [0, 1], &mut builder, context)?;
    let known = Known { ends: Some([0, 1]), is_tntp: true, ..Known::default() };
    arcs::read_between(&table, &ends, known, &mut builder, context)?;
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
        let cause = format!("this link has {} numbers, but needs {}", grid.width(row), grid.width(0).max(3));
        return Err(Error::at(grid.origin.line(grid.line(row)), cause).with_mend("correct the line"));
    }
    match metadata.links {
        Some(links) if links != found => {
            let cause = format!("<NUMBER OF LINKS> is {links}, but the file has {found}");
            Err(Error::at(grid.origin.place(), cause).with_mend("it may be cut short, or else correct that line"))
        }
        _ if found == 0 => Err(Error::at(grid.origin.place(), "the file has no links").with_mend("give the link file")),
        _ => Ok(()),
    }
}

/// The header's names in today's spelling, or the format's own if the header does not fit the rows.
fn column_names(header: &str, width: usize) -> Vec<String> {
    let header = header.trim_end_matches(|letter: char| letter == ';' || letter.is_whitespace());
    let by_tabs: Vec<_> = header.split('\t').map(str::trim).filter(|name| !name.is_empty()).collect();
    let by_spaces: Vec<_> = header.split_whitespace().collect();
    let is_header = |names: &Vec<&str>| names.len() >= width && names.iter().any(|name| key(name) == "length");
    let stated =
        [by_tabs, by_spaces].into_iter().find(is_header).filter(|names| names.len() == width || header.contains('\t'));
    let name = |column: usize| match (stated.as_ref().filter(|_| column >= 2), COLUMNS.get(column)) {
        (Some(names), _) => {
            let own = key(names[column]);
            let usual = COLUMNS.iter().find(|(name, older)| key(name) == own || older.contains(&own.as_str()));
            usual.map_or(names[column], |(name, _)| name).into()
        }
        (None, Some((name, _))) => (*name).into(),
        (None, None) => format!("c{}", column + 1),
    };
    (0..width).map(name).collect()
}
