//! What the parts of a plan can be totalled by.

use std::collections::HashMap;

use flowfront::{Criterion, Error, Flag, Item, Network, Result, TermKind, message};

use crate::Answer;
use crate::write::view::Cell;
use crate::write::view::records::Key;
use crate::write::view::tidy::Role;

/// The group of whatever has none, which comes last.
pub(super) const NO_GROUP: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum By<'a> {
    Term,
    /// Each arc's text.
    Label(&'a [String]),
    Product,
    Period,
    Origin,
    Site,
    From,
    To,
}

/// Sorts the parts of plans into numbered groups.
pub(super) struct Grouping<'a> {
    pub by: By<'a>,
    pub title: String,
    network: &'a Network,
    /// The different terms or labels, in order of first appearance.
    names: Vec<String>,
    numbers: HashMap<String, u32>,
    sites: Vec<usize>,
}

impl Answer {
    /// What [`Self::totals`] can group this result's plans by.
    pub fn groupings(&self) -> Vec<String> {
        self.network.iter().flat_map(|network| self.known_groupings(network)).map(|(name, _)| name.into()).collect()
    }

    fn known_groupings<'a>(&self, network: &'a Network) -> Vec<(&'a str, By<'a>)> {
        let own = [
            ("term", By::Term, true),
            ("product", By::Product, self.has_activities() && !network.products().is_empty()),
            ("period", By::Period, self.has_activities() && !network.periods().is_empty()),
            ("origin", By::Origin, self.has_activities() && !network.trips().is_empty()),
            ("site", By::Site, !self.columns_of(&[TermKind::Open]).is_empty()),
            ("from", By::From, true),
            ("to", By::To, true),
        ];
        let mut known: Vec<_> = network.labels().map(|(name, texts)| (name, By::Label(texts))).collect();
        // A label hides a grouping of the same name: the user sees it in every table.
        let own = own.into_iter().filter(|(name, _, applies)| *applies && network.labels().all(|it| it.0 != *name));
        known.extend(own.map(|(name, by, _)| (name, by)));
        known.sort_by_key(|(_, by)| *by != By::Term);
        known
    }
}

/// What a table calls a term.
pub(super) fn term_names(criterion: &Criterion) -> Vec<String> {
    match criterion.terms() {
        [_, ..] if super::amounts::is_sum(criterion) => criterion.terms().iter().map(ToString::to_string).collect(),
        [term] => vec![format!("{}:{}", criterion.kind().name(), term.column)],
        _ => vec![criterion.name().into()],
    }
}

impl<'a> Grouping<'a> {
    /// Products and periods also go by the headers of their columns.
    pub fn new(answer: &'a Answer, network: &'a Network, name: &str) -> Result<Self> {
        let (mut known, reading) = (answer.known_groupings(network), &answer.request.reading);
        let names: Vec<_> = known.iter().map(|&(name, _)| name).collect();
        for (header, by) in [(&reading.products, By::Product), (&reading.periods, By::Period)] {
            known.extend(header.as_deref().filter(|_| answer.has_activities()).map(|header| (header, by)));
        }
        let alike = || known.iter().find(|(own, _)| own.to_lowercase() == name.trim().to_lowercase());
        let Some(&(title, by)) = known.iter().find(|(own, _)| *own == name).or_else(alike) else {
            let reason = message!("{} takes {} for this result, not {name:?}", Flag::named("by"), names.join(", "));
            return Err(Error::misuse(reason).with_any_mend(Network::did_you_mean(name, names.into_iter())));
        };
        let sites = if by == By::Site { answer.nodes_with(TermKind::Open) } else { Vec::new() };
        let mut grouping = Self { by, title: title.into(), network, names: Vec::new(), numbers: HashMap::new(), sites };
        match by {
            By::Term => answer.criteria.iter().flat_map(term_names).for_each(|name| grouping.add(&name)),
            By::Label(texts) => texts.iter().filter(|text| !text.is_empty()).for_each(|text| grouping.add(text)),
            _ => {}
        }
        Ok(grouping)
    }

    fn add(&mut self, name: &str) {
        if !self.numbers.contains_key(name) {
            self.numbers.insert(name.into(), self.names.len() as u32);
            self.names.push(name.into());
        }
    }

    /// The group of what a term counts in a row of a plan, or in the plan as a whole.
    pub fn of(&self, term: &str, key: Option<Key>) -> u32 {
        let ends = || key.map(|key| self.ends(key));
        let group = match self.by {
            By::Term => self.numbers.get(term).copied(),
            By::Label(texts) => match key.map(Key::item) {
                Some(Item::Arc(arc)) => self.numbers.get(&texts[arc]).copied(),
                _ => None,
            },
            By::Product => key.and_then(|key| key.scope.product),
            By::Period => key.and_then(|key| key.scope.period),
            By::Origin => key.and_then(|key| key.origin),
            By::Site => ends().into_iter().flatten().find(|&end| self.sites.binary_search(&(end as usize)).is_ok()),
            By::From => ends().map(|[from, _]| from),
            By::To => ends().map(|[_, to]| to),
        };
        group.unwrap_or(NO_GROUP)
    }

    /// An arc's ends in the direction of travel; anything else stays at its node.
    fn ends(&self, key: Key) -> [u32; 2] {
        let (from, to) = match key.item() {
            Item::Arc(arc) => self.network.ends(arc),
            Item::Recipe(recipe) => [self.network.recipes()[recipe].node; 2].into(),
            _ => [key.index as usize; 2].into(),
        };
        if key.is_reverse { [to, from] } else { [from, to] }.map(|node| node as u32)
    }

    pub fn role(&self) -> Role {
        match self.by {
            By::Term | By::Label(_) => Role::Stated,
            By::Product => Role::Product,
            By::Period => Role::Period,
            By::Origin | By::Site | By::From | By::To => Role::Node,
        }
    }

    pub fn cell(&self, group: u32) -> Cell<'a> {
        match (self.by, group as usize) {
            _ if group == NO_GROUP => Cell::Empty,
            (By::Term | By::Label(_), at) => Cell::text(self.names[at].clone()),
            (By::Product, at) => Cell::text(&*self.network.products()[at]),
            (By::Period, at) => Cell::text(&*self.network.periods()[at]),
            (_, node) => Cell::Text(self.network.node_name(node)),
        }
    }
}
