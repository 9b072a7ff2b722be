//! Finds the nodes, arcs, product and period that a row names.

use std::borrow::Cow;
use std::collections::BTreeSet;

use flowfront::{Error, Flag, Item, Message, Network, Result, Scope, message};
use rustc_hash::FxHashMap;

use crate::read::context::Context;
use crate::read::decision_sheets::headed;
use crate::read::grid::Cell;
use crate::read::names::{self, loose};
use crate::read::nodes::Directory;
use crate::read::scopes::{self, PERIOD, PRODUCT};
use crate::read::table::Table;
use crate::read::vocabulary::key;
use crate::read::words::{listed, quoted};

const NOUNS: [&str; 2] = ["product", "period"];

/// An arc, and whether the row names it from its head to its tail.
pub(super) type Way = (usize, bool);

pub(super) struct Selector<'a> {
    pub table: &'a Table<'a>,
    pub network: &'a Network,
    /// The columns that have no meaning yet.
    pub free: Vec<usize>,
    pub ends: [Option<usize>; 2],
    pub scope_columns: [Option<usize>; 2],
    /// The column of the arcs' numbers.
    number: Option<usize>,
    /// The columns that are labels of the arcs, each with the label's name and texts.
    labels: Vec<(usize, &'a str, &'a [String])>,
    directory: Directory,
    context: &'a Context<'a>,
    /// The products and the periods by their loose names.
    scopes: [FxHashMap<String, u32>; 2],
    /// The ways from one node to another; those along their arcs come first.
    ways: FxHashMap<(usize, usize), Vec<Way>>,
}

impl<'a> Selector<'a> {
    /// The `taken` columns have other meanings.
    pub fn new(
        table: &'a Table<'a>,
        (ends, taken): ([Option<usize>; 2], &[Option<usize>]),
        (network, is_undirected): (&'a Network, bool),
        context: &'a Context<'a>,
    ) -> Result<Self> {
        let is_free = |column: &usize| !ends.contains(&Some(*column)) && !taken.contains(&Some(*column));
        let mut ways = FxHashMap::<_, Vec<_>>::default();
        (0..network.arc_count()).for_each(|arc| ways.entry(network.ends(arc)).or_default().push((arc, false)));
        for arc in (0..network.arc_count()).filter(|_| is_undirected || network.is_undirected()) {
            let (tail, head) = network.ends(arc);
            ways.entry((head, tail)).or_default().extend((tail != head).then_some((arc, true)));
        }
        let indexed =
            |dimension, names: &[String]| names.iter().map(|it| scopes::key(it, dimension)).zip(0..).collect();
        let mut selector = Self {
            table,
            network,
            free: (0..table.names.len()).filter(is_free).collect(),
            ends,
            scope_columns: [None; 2],
            number: None,
            labels: Vec::new(),
            directory: Directory::of(network, context)?,
            context,
            scopes: [indexed(PRODUCT, network.products()), indexed(PERIOD, network.periods())],
            ways,
        };
        // A plan is written with the arcs' numbers first, even if a label is called "arc" too.
        if table.names.iter().filter(|name| key(name) == "arc").count() > 1 {
            selector.number = selector.take("arc");
        }
        for (label, texts) in network.labels() {
            let column =
                selector.take_by(|name| name == label).or_else(|| selector.take_by(|name| loose(name) == loose(label)));
            selector.labels.extend(column.map(|column| (column, label, texts)));
        }
        selector.number = selector.number.or_else(|| selector.take("arc"));
        for (dimension, header) in [&context.options.products, &context.options.periods].into_iter().enumerate() {
            let stated =
                header.as_ref().and_then(|header| selector.take_by(|name| loose(name) == loose(header.trim())));
            selector.scope_columns[dimension] = stated.or_else(|| selector.take(NOUNS[dimension]));
        }
        Ok(selector)
    }

    /// Claims the free column that has one of the `usual` headers.
    pub fn take(&mut self, usual: &str) -> Option<usize> {
        let names: Vec<_> = self.free.iter().map(|&column| self.table.names[column].clone()).collect();
        headed(&names, usual).map(|at| self.free.remove(at))
    }

    pub fn take_by(&mut self, is_meant: impl Fn(&str) -> bool) -> Option<usize> {
        let at = self.free.iter().position(|&column| is_meant(&self.table.names[column]))?;
        Some(self.free.remove(at))
    }

    /// `column`, if the row has something in it.
    pub fn filled(&self, row: usize, column: Option<usize>) -> Option<usize> {
        column.filter(|&column| self.table.cell(row, column) != Cell::Empty)
    }

    /// What `find` makes of a cell, or else of it without the apostrophe that keeps a name from being a formula.
    fn named<T>(&self, row: usize, column: usize, find: impl Fn(&str) -> Result<T>) -> Result<T> {
        names::check(self.table, row, column)?;
        let text = self.table.cell(row, column).text();
        let found = find(&text).or_else(|fault| text.strip_prefix('\'').and_then(|name| find(name).ok()).ok_or(fault));
        found.map_err(|fault| {
            Error::at(self.table.place(row, column), fault.reason().clone()).with_any_mend(fault.mend().cloned())
        })
    }

    pub fn node(&self, row: usize, column: usize) -> Result<usize> {
        self.named(row, column, |name| self.directory.named(name, self.network))
    }

    /// The product and the period; an empty cell is every one.
    pub fn scope(&self, row: usize) -> Result<Scope> {
        let [product, period] = [PRODUCT, PERIOD].map(|dimension| {
            let (noun, known) = (NOUNS[dimension], [self.network.products(), self.network.periods()][dimension]);
            let find = |name: &str| match self.scopes[dimension].get(&scopes::key(name, dimension)) {
                None if names::is_missing(name) => Ok(None),
                None if known.is_empty() => Err(Error::usage(format!("the network has no {noun}s")).with_mend(
                    message!("give {}, or delete the column", Flag::named(["products", "periods"][dimension])),
                )),
                None => {
                    Err(Error::usage(format!("there is no {noun} {}", quoted(name))).with_mend(nearest(name, known)))
                }
                Some(&index) => Ok(Some(index)),
            };
            self.filled(row, self.scope_columns[dimension]).map_or(Ok(None), |column| self.named(row, column, find))
        });
        Ok(Scope::new(product?, period?))
    }

    /// Whether a row says anything about arcs.
    pub fn names_arcs(&self, row: usize) -> bool {
        let labels = self.labels.iter().map(|&(column, ..)| Some(column));
        self.ends.into_iter().chain([self.number]).chain(labels).any(|column| self.filled(row, column).is_some())
    }

    /// The arcs that fit all that a row says; an error if none does.
    pub fn arcs(&self, row: usize, scope: Scope) -> Result<Vec<Way>> {
        let [from, to] = self.ends.map(|end| self.filled(row, end).map(|column| self.node(row, column)).transpose());
        let ends = [from?, to?];
        let mut ways = self.between(ends);
        if ways.is_empty() {
            let fault = Error::at(self.table.row_place(row), format!("there is no arc{}", self.words(ends)));
            return Err(fault.with_any_mend(self.nearest_arc(ends)));
        }
        for &(column, label, texts) in self.labels.iter().filter(|it| self.filled(row, Some(it.0)).is_some()) {
            ways = self.named(row, column, |text| {
                let fitting =
                    |fits: &dyn Fn(&str) -> bool| ways.iter().copied().filter(|way| fits(&texts[way.0])).collect();
                let found: [Vec<_>; 2] = [fitting(&|own| own == text), fitting(&|own| loose(own) == loose(text))];
                found.into_iter().find(|found| !found.is_empty()).ok_or_else(|| {
                    let known = Vec::from_iter(ways.iter().map(|way| &texts[way.0]).collect::<BTreeSet<_>>());
                    let reason = format!("no arc{} has the {label} {}", self.words(ends), quoted(text));
                    Error::usage(reason).with_mend(nearest(text, &known))
                })
            })?;
        }
        let agrees = |own: Option<u32>, named: Option<u32>| own.zip(named).is_none_or(|(own, named)| own == named);
        let is_open = |own: Scope| agrees(own.product, scope.product) && agrees(own.period, scope.period);
        let first = self.network.scope(Item::Arc(ways[0].0));
        ways.retain(|way| is_open(self.network.scope(Item::Arc(way.0))));
        if ways.is_empty() {
            let reason = format!("no arc{} is open{}", self.words(ends), self.network.scope_words(scope));
            let mend = format!("the nearest is open only{}", self.network.scope_words(first));
            return Err(Error::at(self.table.row_place(row), reason).with_mend(mend));
        }
        self.by_number(row, ends, ways)
    }

    /// The numbers shift when rows are added to the network, so they count only where names leave a choice.
    fn by_number(&self, row: usize, ends: [Option<usize>; 2], ways: Vec<Way>) -> Result<Vec<Way>> {
        let is_settled = ways.len() == 1 && ends.iter().all(Option::is_some);
        let Some(column) = self.filled(row, self.number) else { return Ok(ways) };
        if is_settled {
            if loose(&self.table.cell(row, column).text()) != (ways[0].0 + 1).to_string() {
                let warning = "some of these numbers are not those of the arcs that their rows name; the names count";
                self.context.warn(self.table.origin.place().in_column(self.table.title(column)), warning);
            }
            return Ok(ways);
        }
        self.named(row, column, |text| {
            let number = Network::whole_number_name(text).unwrap_or(text).parse::<usize>().ok();
            ways.iter().find(|way| Some(way.0 + 1) == number).map(|&way| vec![way]).ok_or_else(|| {
                let reason = format!("no arc{} has the number {}", self.words(ends), quoted(text));
                Error::usage(reason)
                    .with_mend(format!("those that fit are {}", listed(ways.iter().map(|way| (way.0 + 1).to_string()))))
            })
        })
    }

    fn between(&self, ends: [Option<usize>; 2]) -> Vec<Way> {
        if let [Some(from), Some(to)] = ends {
            return self.ways.get(&(from, to)).cloned().unwrap_or_default();
        }
        let fits =
            |&(from, to): &(usize, usize)| ends[0].is_none_or(|it| it == from) && ends[1].is_none_or(|it| it == to);
        let mut ways: Vec<_> =
            self.ways.iter().filter(|(own, _)| fits(own)).flat_map(|(_, ways)| ways).copied().collect();
        ways.sort_unstable();
        ways.dedup_by_key(|way| way.0);
        ways
    }

    /// Such as " from Lyon to Nice".
    fn words(&self, ends: [Option<usize>; 2]) -> String {
        let named = ["from", "to"].into_iter().zip(ends).filter_map(|(word, end)| Some((word, end?)));
        named.map(|(word, node)| format!(" {word} {}", self.network.node_name(node))).collect()
    }

    fn nearest_arc(&self, [from, to]: [Option<usize>; 2]) -> Option<String> {
        if !self.between([to, from]).is_empty() {
            return Some(format!("there is one{}", self.words([to, from])));
        }
        let others = |ends, own: usize| -> Vec<Cow<str>> {
            let others = self.between(ends).into_iter().flat_map(|way| <[usize; 2]>::from(self.network.ends(way.0)));
            let others: BTreeSet<_> = others.filter(|&other| other != own).collect();
            others.into_iter().map(|node| self.network.node_name(node)).collect()
        };
        let (from, to) = from.zip(to)?;
        let sides = [([Some(from), None], from, to, "go to"), ([None, Some(to)], to, from, "come from")];
        sides.into_iter().find_map(|(ends, own, missed, verb)| {
            let (mut names, missed) = (others(ends, own), self.network.node_name(missed));
            let hint = Network::did_you_mean(&missed, names.iter().map(|name| &**name));
            names.sort_by_key(|name| hint.as_ref().is_none_or(|hint| !hint.contains(&format!("{name:?}"))));
            (!names.is_empty()).then(|| format!("those{} {verb} {}", self.words(ends), listed(names)))
        })
    }

    /// The error for a row that must name one arc, and fits several.
    pub fn ambiguity(&self, row: usize, ways: &[Way]) -> Error {
        let telling = self.network.labels().find(|(_, texts)| ways.iter().any(|way| texts[way.0] != texts[ways[0].0]));
        let mend = match telling {
            Some((label, texts)) => {
                format!("say which in a column {}: {}", quoted(label), listed(ways.iter().map(|way| &texts[way.0])))
            }
            None => {
                format!("say which in a column \"arc\": {}", listed(ways.iter().map(|way| (way.0 + 1).to_string())))
            }
        };
        let name = self.network.item_name(Item::Arc(ways[0].0));
        Error::at(self.table.row_place(row), format!("{} arcs fit {name}", ways.len())).with_mend(mend)
    }

    /// Leaves the ways whose labels are empty where the row's are, if there are any.
    pub fn prefer_blank_labels(&self, row: usize, ways: &mut Vec<Way>) {
        for &(_, _, texts) in self.labels.iter().filter(|it| self.filled(row, Some(it.0)).is_none()) {
            if ways.iter().any(|way| texts[way.0].is_empty()) {
                ways.retain(|way| texts[way.0].is_empty());
            }
        }
    }
}

/// A mend that offers the closest of the `known` names, or else lists them.
pub(super) fn nearest(name: &str, known: &[impl AsRef<str>]) -> Message {
    let names = || known.iter().map(AsRef::as_ref);
    Network::did_you_mean(name, names()).unwrap_or_else(|| format!("name one of {}", listed(names()))).into()
}
