//! Any plan as one list of amounts, and what each of them adds to a term.

use std::collections::BTreeSet;

use flowfront::{Criterion, Design, Field, Item, Kind, Network, Number, Scope, Sense, Term, TermKind};

use crate::Answer;
use crate::throughput::cell;
use crate::write::Rows;
use crate::write::view::records::{Key, RowChanges};

/// One plan, be it a flow, a route or activities.
pub(super) struct Amounts<'a> {
    pub answer: &'a Answer,
    pub network: &'a Network,
    pub index: usize,
    /// The rows of all its tables that are not zero, rising.
    pub rows: Vec<(Key, Number)>,
}

impl<'a> Amounts<'a> {
    /// The plan of the point at `index`, which `answer` must hold.
    pub fn of(answer: &'a Answer, index: usize) -> Self {
        let network = answer.network.as_deref().expect("the answer holds plans");
        let mut rows = match answer.has_activities() {
            true => RowChanges::new(network, Rows::ALL.into(), None).advance(&answer.activities(index)),
            false => of_one_commodity(answer, network, index),
        };
        rows.retain(|(_, amount)| !amount.is_zero());
        rows.sort_by_key(|&(key, _)| key);
        Self { answer, network, index, rows }
    }

    pub fn values(&self) -> &'a [Number] {
        &self.answer.outcome.points()[self.index].values
    }

    pub fn table(&self, rows: Rows) -> &[(Key, Number)] {
        let start = self.rows.partition_point(|(key, _)| key.rows < rows);
        &self.rows[start..self.rows.partition_point(|(key, _)| key.rows <= rows)]
    }

    fn in_use(&self, rows: Rows) -> BTreeSet<u32> {
        self.table(rows).iter().map(|(key, _)| key.index).collect()
    }

    /// The sites and links whose charges it pays. A point names them only if some criterion is more than one charge.
    pub fn design(&self) -> Design {
        if let Some(design) = &self.answer.outcome.points()[self.index].design {
            return (**design).clone();
        }
        let sums = self.answer.measured().filter(|criterion| is_sum(criterion));
        let columns = sums.flat_map(Criterion::terms).filter(|term| term.kind == TermKind::Fixed);
        let fields: Vec<_> = columns.map(|term| Field::Column(term.column.clone())).collect();
        let charge = |arc: u32, field| cell(self.network, Item::Arc(arc as usize), field, Scope::ALL);
        let is_link = |&arc: &u32| fields.iter().any(|field| charge(arc, field).is_some_and(|it| !it.is_zero()));
        let (sites, busy) = (self.answer.nodes_with(TermKind::Open), self.in_use(Rows::Nodes));
        let sites = sites.into_iter().map(|site| site as u32).filter(|site| busy.contains(site));
        Design::new(sites.collect(), self.in_use(Rows::Arcs).into_iter().filter(is_link).collect())
    }

    /// Each row that has an entry in the column of a term of `criterion`: its quantity, and what that is worth.
    pub fn counted_by(&self, criterion: &Criterion, term: &Term) -> Vec<(Key, Number, Number)> {
        let once = |rows, indices: Vec<u32>| indices.into_iter().map(|it| (Key::whole(rows, it), 1.into())).collect();
        let quantities: Vec<(Key, Number)> = match term.kind {
            TermKind::Fixed if !is_sum(criterion) => once(Rows::Arcs, self.in_use(Rows::Arcs).into_iter().collect()),
            TermKind::Fixed => once(Rows::Arcs, self.design().links),
            TermKind::Open => once(Rows::Nodes, self.design().sites),
            TermKind::Node => self.table(Rows::Nodes).into(),
            TermKind::Short => self.table(Rows::Unmet).into(),
            TermKind::Stock => self.table(Rows::Stock).into(),
            TermKind::Make => self.table(Rows::Runs).into(),
            _ => self.table(Rows::Arcs).into(),
        };
        let is_deducted = term.kind.is_charge() && is_sum(criterion) && criterion.sense() == Sense::Max;
        let factor = Number::from(if is_deducted { -term.factor } else { term.factor });
        let field = Field::Column(term.column.clone());
        let valued = quantities.into_iter().filter_map(|(key, quantity)| {
            let value = &(&cell(self.network, key.item(), &field, key.scope)? * &factor) * &quantity;
            Some((key, quantity, value))
        });
        valued.collect()
    }
}

fn of_one_commodity(answer: &Answer, network: &Network, index: usize) -> Vec<(Key, Number)> {
    let at_node = |rows, node: usize| Key::whole(rows, node as u32);
    let legs = answer.legs(index).into_iter().map(|leg| {
        let is_reverse = leg.ends != network.ends(leg.arc as usize);
        (Key { is_reverse, ..Key::whole(Rows::Arcs, leg.arc) }, leg.amount)
    });
    let mut rows: Vec<_> = legs.collect();
    if let Some(route) = &answer.outcome.points()[index].route {
        rows.extend(route.nodes(|arc| network.ends(arc)).into_iter().map(|it| (at_node(Rows::Nodes, it), 1.into())));
    } else if let Some(flows) = answer.node_flows(index) {
        rows.extend(flows.throughputs().map(|(node, amount)| (at_node(Rows::Nodes, node), amount)));
        rows.extend(flows.shortages().map(|(node, amount)| (at_node(Rows::Unmet, node), amount)));
    }
    rows
}

/// Whether its parts add up, as those of a reliability or a bottleneck do not.
pub(super) fn is_sum(criterion: &Criterion) -> bool {
    !matches!(criterion.kind(), Kind::Reliability | Kind::Bottleneck)
}
