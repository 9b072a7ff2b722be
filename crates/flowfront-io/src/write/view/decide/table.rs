//! A table that owns its cells, for whoever shows it.

use crate::Answer;
use crate::write::Rows;
use crate::write::view::tidy::Role;
use crate::write::view::{Cell, FrameColumn, Sheet};

/// Totals, differences, prices or a comparison, as rows of cells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// What JSON calls it, such as `totals`.
    pub name: &'static str,
    /// What people call it.
    pub heading: String,
    /// A title for each column. No two are the same.
    pub titles: Vec<String>,
    /// Each row has a cell for each title.
    pub rows: Vec<Vec<Cell<'static>>>,
    /// What the titles leave unsaid.
    pub notes: Vec<String>,
    roles: Vec<Role>,
}

impl Table {
    pub(crate) fn new(name: &'static str, heading: impl Into<String>, sheet: Sheet) -> Self {
        let mut titles = Vec::new();
        // A user's column may be called as one of ours is.
        for title in sheet.titles {
            let mut spellings = [title.clone()].into_iter().chain((2..).map(|number| format!("{title} ({number})")));
            titles.extend(spellings.find(|spelling| !titles.contains(spelling)));
        }
        let rows = sheet.rows.map(|row| row.into_iter().map(Cell::into_owned).collect()).collect();
        Self { name, heading: heading.into(), titles, rows, notes: sheet.notes, roles: Vec::new() }
    }

    /// Says what its first columns hold.
    pub(super) fn with_roles(self, roles: impl IntoIterator<Item = Role>) -> Self {
        Self { roles: roles.into_iter().collect(), ..self }
    }

    /// Its columns, for a data frame.
    #[doc(hidden)]
    pub fn into_frame(mut self) -> Vec<FrameColumn> {
        let roles = std::mem::take(&mut self.roles).into_iter().chain(std::iter::repeat(Role::Stated));
        FrameColumn::all_of(self.into_sheet(), roles)
    }

    pub(crate) fn into_sheet(self) -> Sheet<'static> {
        Sheet { notes: self.notes, ..Sheet::new(self.titles, self.rows.into_iter()) }
    }
}

/// What CSV holds, for Python's own formats.
#[doc(hidden)]
impl Answer {
    /// A row of values for each point.
    pub fn values_table(&self) -> Table {
        let (points, to) = (self.outcome.points(), self.request.is_to_every_node());
        let mut sheet = Sheet::blank(points.len());
        if to {
            sheet.column("to", |index| Cell::Text(self.end(&points[index])));
        }
        self.add_values(&mut sheet);
        if self.has_segments() {
            sheet.column("joined", |index| Cell::text(points[index].joined.to_string()));
            sheet.column("dominated", |index| Cell::text(points[index].dominated.to_string()));
        }
        Table::new("points", self.headline(), sheet).with_roles(to.then_some(Role::To))
    }

    /// One table of the point at `index`, if its plan has that table.
    pub fn rows_table(&self, index: usize, rows: Rows) -> Option<Table> {
        self.check_point(Some(index)).ok()?;
        let roles: &[Role] = match rows {
            Rows::Arcs => &[Role::Number, Role::From, Role::To],
            Rows::Runs => &[Role::Number, Role::Node],
            _ => &[Role::Node],
        };
        let table = self.table(index, rows)?;
        Some(Table::new(rows.name(), table.heading, table.sheet).with_roles(roles.iter().copied()))
    }
}
