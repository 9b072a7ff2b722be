//! Finds the recipes and the trips: in the files of their options, or on sheets beside the arcs.

use std::path::Path;

use flowfront::{Flag, NetworkBuilder, Result, message};

use super::chain::{recipes, trips};
use super::context::Context;
use super::grid::Grid;
use super::nodes::Directory;
use super::table::Table;
use super::vocabulary;
use super::words::listed;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extra {
    Recipes,
    Trips,
}

impl Extra {
    pub const ALL: [Self; 2] = [Self::Recipes, Self::Trips];

    pub fn flag(self) -> Flag {
        Flag::named(if self == Self::Recipes { "recipes" } else { "trips" })
    }

    /// The file of its option.
    pub fn path<'a>(self, context: &Context<'a>) -> Option<&'a Path> {
        if self == Self::Recipes { &context.options.recipes } else { &context.options.trips }.as_deref()
    }

    /// What a sheet beside the arcs holds, if it is either. Trips look like arcs, so they need the sheet's name or
    /// their option to tell.
    pub fn of(grid: &Grid, context: &Context) -> Option<Self> {
        let is_asked = Self::Trips.path(context).is_some_and(|path| path.display().to_string() == grid.origin.file);
        grid.origin.sheet()?;
        if context.options.products.is_some() && recipes::header(grid, false, context).is_some() {
            return Some(Self::Recipes);
        }
        let header = trips::header(grid, context);
        let is_list = header.is_some_and(|header| has_no_costs(grid, header));
        let has_ends = header.is_some_and(|header| context.roles.ends(&grid.names(header)).is_some());
        let is_named = trips::is_named_so(grid);
        (if is_asked { is_list || is_named } else { is_list && is_named && has_ends }).then_some(Self::Trips)
    }

    /// Reads the sheets beside the arcs, unless the option gives a file.
    pub fn read_sheets(self, grids: &[&Grid], builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
        match self.path(context).map(|path| path.display().to_string()) {
            None if !grids.is_empty() => return self.read_all(grids, builder, context),
            None => {}
            Some(file) => {
                for grid in grids.iter().filter(|grid| grid.origin.file != file) {
                    context.leave_out(grid.origin.place(), message!("{} replaces it", self.flag()));
                }
            }
        }
        Ok(())
    }

    /// Reads the file of the option. Of a workbook, those sheets count that are known best to be meant.
    pub fn read_file(self, grids: &[Grid], builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
        let holds = |grid: &Grid| Self::of(grid, context) == Some(self);
        let is_asked = |grid: &Grid| context.options.sheet.iter().any(|name| grid.has_name(name));
        let has_header = |grid: &Grid| match self {
            Self::Recipes => recipes::header(grid, true, context).is_some(),
            Self::Trips => trips::header(grid, context).is_some(),
        };
        let tests: [&dyn Fn(&Grid) -> bool; 5] = [
            &|grid| is_asked(grid) && holds(grid),
            &|grid| grid.is_visible() && self == Self::Trips && trips::is_named_so(grid),
            &|grid| grid.is_visible() && holds(grid),
            &|grid| grid.is_visible() && has_header(grid),
            &|grid| is_asked(grid),
        ];
        let mut found = tests.iter().map(|test| grids.iter().filter(|grid| test(grid)).collect::<Vec<_>>());
        let chosen = found.find(|found| !found.is_empty()).unwrap_or_else(|| vec![&grids[0]]);
        if let (Self::Trips, [_, second, ..]) = (self, &chosen[..]) {
            let sheets = listed(chosen.iter().filter_map(|grid| grid.origin.sheet()));
            let warning = message!("the trips of {sheets} add up; to read one sheet, give {}", Flag::named("sheet"));
            context.warn(&second.origin.file, warning);
        }
        self.read_all(&chosen, builder, context)
    }

    fn read_all(self, grids: &[&Grid], builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
        let directory = Directory::of(builder.peek(), context)?;
        for grid in grids {
            if self == Self::Recipes {
                recipes::read(&recipes::table(grid, context)?, &directory, builder, context)?;
            } else {
                let table = trips::table(grid, &directory, context);
                let table = table.ok_or_else(|| trips::no_header(&grid.origin, &grid.likely_names()))??;
                trips::read(&table, &directory, builder, context)?;
            }
        }
        Ok(())
    }

    pub fn read_table(self, table: &Table, builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
        let read = if self == Self::Recipes { recipes::read } else { trips::read };
        read(table, &Directory::of(builder.peek(), context)?, builder, context)
    }
}

fn has_no_costs(grid: &Grid, header: usize) -> bool {
    grid.names(header).iter().all(|name| !vocabulary::is_measure(name) && !vocabulary::may_be_capacity(name))
}
