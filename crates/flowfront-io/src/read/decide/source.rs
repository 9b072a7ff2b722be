//! Finds the table of a baseline or of scenarios in a file or a frame.

use std::path::Path;

use flowfront::{Control, Error, Flag, Message, Place, Result, message};

use crate::read::context::Context;
use crate::read::decision_sheets::{Topic, has_only_flows};
use crate::read::grid::Grid;
use crate::read::options::{ReadOptions, Values};
use crate::read::table::{Items, Table};
use crate::read::words::listed;
use crate::read::{delimited, files, text, xlsx};

/// How every plan starts that is written as CSV.
const OWN_HEADER: &str = "arc,from,to,";

/// Where a table is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Source<'a> {
    /// In a text file or a workbook.
    File(&'a Path),
    /// In memory, as named columns.
    Frame(&'a [(&'a str, Values<'a>)]),
}

impl Source<'_> {
    /// What `read` makes of the table, and the warnings. `options` are the network's, and serve where the file itself
    /// does not tell.
    pub(super) fn read<T>(
        self,
        (topic, needs_flow): (Topic, bool),
        options: &ReadOptions,
        read: impl FnOnce(&Table, &Context) -> Result<T>,
    ) -> Result<(T, Vec<Message>)> {
        let control = Control::default();
        let mut context = Context::new(options, &control)?;
        let found = match self {
            Self::Frame(columns) => {
                let title = if topic == Topic::Baseline { "the baseline" } else { "the scenario table" };
                read(&Table::in_memory(title, columns, Items::Rows)?, &context)
            }
            Self::File(path) => {
                let grids =
                    grids(path, |grid, context| topic.header(grid, needs_flow, context).is_some(), &mut context)?;
                let grid = choose(&grids, (topic, needs_flow), &context)?;
                let likely = || grid.likely_header().map(|header| (header, Vec::new()));
                let (header, keys) = topic.header(grid, needs_flow, &context).or_else(likely).ok_or_else(|| {
                    Error::at(grid.origin.place(), message!("this is no table for {}", topic.flag()))
                        .with_mend("check that this is the right file")
                })?;
                read(&Table::below(grid, header, &keys, &context)?, &context)
            }
        };
        Ok((found?, context.warnings()))
    }
}

fn grids(path: &Path, has_header: impl Fn(&Grid, &Context) -> bool, context: &mut Context) -> Result<Vec<Grid>> {
    let (file, bytes) = (path.display().to_string(), files::read_bytes(path, context)?);
    if xlsx::recognises(&bytes) {
        return xlsx::read(&file, &bytes, context);
    }
    let encoding = context.encoding.filter(|_| std::str::from_utf8(&bytes).is_err());
    let text = text::decode(&file, bytes, encoding, context)?;
    if text.trim_start().starts_with('{') {
        let mend = "give a table; `flowfront show RESULT --point N -o plan.csv` makes one of a saved plan";
        return Err(Error::at(Place::in_file(file), "this is JSON").with_mend(mend));
    } else if text.starts_with(OWN_HEADER) {
        context.mark = None;
    }
    match delimited::read(&file, &text, context) {
        Ok(grid) if has_header(&grid, context) => Ok(vec![grid]),
        _ if context.delimiter.take().is_some() => Ok(vec![delimited::read(&file, &text, context)?]),
        grid => Ok(vec![grid?]),
    }
}

/// Of a workbook, the sheet that is known best to be meant.
fn choose<'a>(grids: &'a [Grid], (topic, needs_flow): (Topic, bool), context: &Context) -> Result<&'a Grid> {
    let headed: Vec<_> = grids.iter().filter(|grid| topic.header(grid, needs_flow, context).is_some()).collect();
    let is_asked = |grid: &Grid| context.options.sheet.iter().any(|name| grid.has_name(name));
    let is_bare = |grid: &Grid| topic == Topic::Scenarios || has_only_flows(grid, context);
    let tests: [&dyn Fn(&Grid) -> bool; 6] = [
        &|grid| is_asked(grid) && (is_bare(grid) || topic.names_sheet(grid)),
        &|grid| grid.is_visible() && is_bare(grid) && topic.names_sheet(grid),
        &|grid| grid.is_visible() && topic.names_sheet(grid),
        &|grid| grid.is_visible() && is_bare(grid),
        &|grid| is_asked(grid),
        &|grid| grid.is_visible(),
    ];
    let mut found = tests.iter().map(|test| headed.iter().copied().filter(|grid| test(grid)).collect::<Vec<_>>());
    match &found.find(|found| !found.is_empty()).unwrap_or_default()[..] {
        [] => Ok(grids.iter().find(|grid| topic.names_sheet(grid) || is_asked(grid)).unwrap_or(&grids[0])),
        [only] => Ok(only),
        several => {
            let sheets = listed(several.iter().filter_map(|grid| grid.origin.sheet()));
            let place = Place::in_file(&several[0].origin.file);
            Err(Error::at(place, message!("the sheets {sheets} could all be meant by {}", topic.flag()))
                .with_mend(message!("choose one with {}", Flag::named("sheet"))))
        }
    }
}
