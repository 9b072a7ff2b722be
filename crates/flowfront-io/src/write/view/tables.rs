//! The tables of one plan, whether it is one commodity's flow or has activities.

use std::borrow::Cow;
use std::collections::BTreeSet;

use flowfront::{Activity, Constraint, Infeasibility, Network, Number, Outcome, Scope};

use super::records::{Key, Record, RowChanges};
use super::tidy::{Context, Role, Tidy};
use super::{Cell, Sheet, counted};
use crate::Answer;
use crate::write::Rows;

pub(crate) struct PlanTable<'a> {
    pub rows: Rows,
    pub heading: String,
    pub sheet: Sheet<'a>,
}

impl<'a> PlanTable<'a> {
    fn new(rows: Rows, items: usize, sheet: Sheet<'a>) -> Self {
        let [lead, noun, empty] = rows.words();
        Self {
            rows,
            heading: if items == 0 { empty.into() } else { format!("{lead} {}", counted(items, noun)) },
            sheet,
        }
    }
}

/// A column of a tidy table, for a data frame.
pub struct FrameColumn {
    /// Its title, which may repeat.
    pub title: String,
    /// What it holds.
    pub role: String,
    /// Its cells, if they are texts; otherwise all `None`.
    pub texts: Vec<Option<String>>,
    /// Its cells, if they are numbers; otherwise all `None`.
    pub numbers: Vec<Option<Number>>,
}

impl FrameColumn {
    pub(super) fn all_of(sheet: Sheet, roles: impl IntoIterator<Item = Role>) -> Vec<Self> {
        let column =
            |(title, role): (String, Role)| Self { title, role: role.name(), texts: Vec::new(), numbers: Vec::new() };
        let mut columns: Vec<_> = sheet.titles.into_iter().zip(roles).map(column).collect();
        for row in sheet.rows {
            for (cell, column) in row.into_iter().zip(&mut columns) {
                column.texts.push(if let Cell::Text(text) = &cell { Some(text.to_string()) } else { None });
                column.numbers.push(if let Cell::Exact(number) = cell { Some(number) } else { None });
            }
        }
        columns
    }
}

impl Answer {
    /// The tables that apply to the point at `index`, in the order of [`Rows`].
    pub(crate) fn tables(&self, index: usize) -> Vec<PlanTable<'_>> {
        let Some(network) = self.network.as_deref() else { return Vec::new() };
        if !self.has_activities() {
            return Rows::ALL.into_iter().filter_map(|rows| self.table(index, rows)).collect();
        }
        let plan = self.activities(index);
        let table = |rows| self.tidy(network, index, &plan, rows, Some(self.watched_nodes(network))).0;
        self.activity_tables(network).into_iter().map(table).collect()
    }

    /// One table of the point at `index`. With activities there always is one, and it leaves out no node.
    pub(crate) fn table(&self, index: usize, rows: Rows) -> Option<PlanTable<'_>> {
        let network = self.network.as_deref()?;
        let sheet = match rows {
            _ if self.has_activities() => {
                return Some(self.tidy(network, index, &self.activities(index), rows, None).0);
            }
            Rows::Arcs => self.plan_sheet(index),
            Rows::Nodes => self.nodes_sheet(index)?,
            Rows::Unmet => self.unmet_sheet(index)?,
            _ => return None,
        };
        let mut table = PlanTable::new(rows, sheet.length, sheet);
        if self.outcome.points()[index].route.is_some() {
            table.heading = format!("Route along {}", counted(table.sheet.length, "arc"));
        }
        Some(table)
    }

    /// One table of the point at `index`, whose nonzero activities are `plan`.
    #[doc(hidden)]
    pub fn frame(&self, index: usize, plan: &[(Activity, Number)], rows: Rows) -> Vec<FrameColumn> {
        let Some(network) = self.network.as_deref() else { return Vec::new() };
        let (PlanTable { sheet, .. }, roles) = self.tidy(network, index, plan, rows, None);
        FrameColumn::all_of(sheet, roles)
    }

    /// The first point's changes are its plan, and a large `solve` should not pay for a replay.
    pub(crate) fn activities(&self, index: usize) -> Cow<'_, [(Activity, Number)]> {
        match self.outcome.front() {
            Some(front) if index == 0 => Cow::Borrowed(&front.points[0].activities),
            front => front.and_then(|front| front.activities(index)).unwrap_or_default().into(),
        }
    }

    fn tidy<'a>(
        &'a self,
        network: &'a Network,
        index: usize,
        plan: &[(Activity, Number)],
        rows: Rows,
        nodes: Option<BTreeSet<usize>>,
    ) -> (PlanTable<'a>, Vec<Role>) {
        let mut amounts = RowChanges::new(network, vec![rows], nodes).advance(plan);
        amounts.retain(|(_, amount)| !amount.is_zero());
        let (design, mut notes) = (self.outcome.points()[index].design.as_deref(), Vec::new());
        if let Some(design) = design.filter(|_| rows == Rows::Nodes) {
            let is_idle = |site: &&u32| amounts.binary_search_by_key(*site, |(key, _)| key.index).is_err();
            let idle: Vec<_> = design.sites.iter().filter(is_idle).collect();
            notes = self.site_notes(network, Some(design), !idle.is_empty());
            amounts.extend(idle.iter().map(|&&site| (Key::of_throughput(site as usize, Scope::ALL), Number::ZERO)));
            amounts.sort_by_key(|&(key, _)| key);
        }
        let items = amounts.chunk_by(|a, b| a.0.index == b.0.index).count();
        let (blank, context) = (Sheet::blank(amounts.len()), Context { design, has_loads: true });
        let Tidy { mut sheet, roles, .. } = Tidy::new(self, network, blank, (rows, Record::all_of(&amounts)), context);
        sheet.notes.extend(notes);
        if items == 0 && rows != Rows::Nodes {
            sheet.notes.clear();
        }
        (PlanTable::new(rows, items, sheet), roles)
    }

    /// If no plan exists: what the nearest one misses, and what binds it, each with its heading.
    pub(crate) fn shortfall_sheets(&self) -> Vec<(&'static str, Sheet<'_>)> {
        let Outcome::Infeasible(Infeasibility::Shortfall(shortfall)) = &self.outcome else { return Vec::new() };
        let lists = [("Missed", "missed by", &shortfall.missed), ("Binding", "size", &shortfall.binding)];
        let lists = lists.into_iter().filter(|(.., list)| !list.is_empty());
        lists.map(|(heading, amount, list)| (heading, constraints_sheet(list, amount))).collect()
    }
}

fn constraints_sheet<'a>(list: &'a [Constraint], amount: &str) -> Sheet<'a> {
    type Name = fn(&Constraint) -> Option<&str>;
    let mut sheet = Sheet::blank(list.len());
    let columns: [(&str, Name); 5] = [
        ("constraint", |it| Some(it.field.name())),
        ("of", |it| Some(&it.name)),
        ("product", |it| it.product.as_deref()),
        ("period", |it| it.period.as_deref()),
        ("origin", |it| it.origin.as_deref()),
    ];
    for (title, name) in columns.into_iter().filter(|(_, name)| list.iter().any(|it| name(it).is_some())) {
        sheet.column(title, move |row| name(&list[row]).map_or(Cell::Empty, Cell::text));
    }
    sheet.column(amount, |row| Cell::Exact(list[row].amount.clone()));
    sheet
}
