//! Finds the general row that each special row of an arc table or a recipe table refines.

use std::hash::Hash;

use flowfront::{Error, Result, Scope};
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::grid::Cell;
use super::names::loose;
use super::scopes::Scopes;
use super::table::Table;
use super::words::quoted;

pub(super) struct Matcher<'a> {
    pub table: &'a Table<'a>,
    pub scopes: &'a Scopes,
    /// The columns that tell rows with one key apart. An empty cell of a special row fits any.
    pub labels: &'a [usize],
    /// What a row stands for, in messages.
    pub noun: &'static str,
    pub context: &'a Context<'a>,
}

impl Matcher<'_> {
    /// For each row, the one that it refines; `None` if it is an item of its own. A row with an `alias` is also found
    /// by that key.
    pub fn targets<K: Hash + Eq>(
        &self,
        key: impl Fn(usize) -> K,
        alias: impl Fn(usize) -> Option<K>,
    ) -> Result<Vec<Option<usize>>> {
        let mut rows: Vec<_> = (0..self.table.rows).collect();
        let depth = |row| [self.scopes.of(row).product, self.scopes.of(row).period].iter().flatten().count();
        rows.sort_by_key(|&row| depth(row));
        let mut items = FxHashMap::<(K, Scope), [Vec<usize>; 2]>::default();
        let (mut targets, mut near_misses) = (vec![None; rows.len()], Vec::new());
        for (step, row) in rows.into_iter().enumerate() {
            self.context.check_stop_at(step)?;
            let scope = self.scopes.of(row);
            let wider = [&[Scope::ALL][..], &[Scope::new(scope.product, None), Scope::new(None, scope.period)]];
            let mut near = None;
            for (scopes, side) in wider[..depth(row)].iter().flat_map(|scopes| [(scopes, 0), (scopes, 1)]) {
                let found = scopes.iter().filter_map(|&scope| items.get(&(key(row), scope)));
                let candidates: Vec<_> = found.flat_map(|rows| &rows[side]).copied().collect();
                near = near.or(candidates.first().copied());
                targets[row] = self.choose(row, &candidates)?;
                if targets[row].is_some() {
                    break;
                }
            }
            if targets[row].is_none() {
                near_misses.extend(near.map(|other| (row, other)));
                items.entry((key(row), scope)).or_default()[0].push(row);
                alias(row).into_iter().for_each(|key| items.entry((key, scope)).or_default()[1].push(row));
            }
        }
        self.warn_of_strange_label(&near_misses);
        Ok(targets)
    }

    fn is_alike(&self, rows: [usize; 2], column: usize) -> bool {
        let [own, other] = rows.map(|row| self.table.cell(row, column));
        own == other || loose(&own.text()) == loose(&other.text())
    }

    fn choose(&self, row: usize, candidates: &[usize]) -> Result<Option<usize>> {
        for is_strict in [true, false] {
            let fits = |&other: &usize| {
                let is_open = |column| !is_strict && self.table.cell(row, column) == Cell::Empty;
                self.labels.iter().all(|&column| is_open(column) || self.is_alike([row, other], column))
            };
            match candidates.iter().copied().filter(fits).take(2).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => return Ok(Some(only)),
                [first, second, ..] => return Err(self.ambiguity(row, [first, second])),
            }
        }
        Ok(None)
    }

    fn ambiguity(&self, row: usize, rivals: [usize; 2]) -> Error {
        let (table, noun) = (self.table, self.noun);
        let [first, second] = rivals.map(|rival| table.row_name(rival));
        let mend = match self.labels.iter().find(|&&column| !self.is_alike(rivals, column)) {
            Some(&column) => format!("fill in its {}, with a row for each", quoted(&table.names[column])),
            None => "add a text column that tells the two apart, and fill it in this row too".into(),
        };
        Error::at(table.row_place(row), format!("this row could refine the {noun} of {first} or that of {second}"))
            .with_mend(mend)
    }

    /// A label that no general row has may be a slip, which would add an item where it was to change one.
    fn warn_of_strange_label(&self, near_misses: &[(usize, usize)]) {
        let (table, noun) = (self.table, self.noun);
        for &column in self.labels.iter().filter(|_| !near_misses.is_empty()) {
            let label = |row| loose(&table.cell(row, column).text());
            let usual: FxHashSet<_> =
                (0..table.rows).filter(|&row| self.scopes.of(row) == Scope::ALL).map(label).collect();
            let is_strange = |&&(row, other): &&(usize, usize)| {
                let is_filled = table.cell(row, column) != Cell::Empty;
                is_filled && self.scopes.of(other) == Scope::ALL && !usual.contains(&label(row))
            };
            if let Some(&(row, other)) = near_misses.iter().find(is_strange) {
                let (text, other) = (quoted(&table.cell(row, column).text()), table.row_name(other));
                let warning = format!(
                    "no general row has {text}, so this is a further {noun}; to refine that of {other}, repeat its label"
                );
                return self.context.warn(table.place(row, column), warning);
            }
        }
    }
}
