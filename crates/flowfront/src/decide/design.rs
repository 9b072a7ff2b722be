//! The arcs and nodes that a plan uses: what they are charged, and the linear problem that is left once they are fixed.

use std::collections::BTreeSet;

use crate::{
    Criterion, Design, Field, Item, Kind, Limit, Network, Number, Point, Problem, Scope, Sense, Term, TermKind,
};

pub(super) struct InUse<'a> {
    pub network: &'a Network,
    pub items: BTreeSet<Item>,
}

impl<'a> InUse<'a> {
    /// The arcs of a point's flow, and the sites and links of its design.
    pub fn of(network: &'a Network, point: &Point, flow: &[(u32, Number)]) -> Self {
        let (none, arcs) = (Design::default(), flow.iter().map(|(arc, _)| arc));
        let Design { sites, links } = point.design.as_deref().unwrap_or(&none);
        let links = arcs.chain(links).map(|&arc| Item::Arc(arc as usize));
        Self { network, items: links.chain(sites.iter().map(|&node| Item::Node(node as usize))).collect() }
    }

    /// Each item's entry in the column of a charge.
    fn entries(&self, term: &Term) -> impl Iterator<Item = (Item, Number)> {
        let (network, field) = (self.network, Field::Column(term.column.clone()));
        let (count, item): (_, fn(usize) -> Item) = match term.kind {
            TermKind::Fixed => (network.arc_count(), Item::Arc),
            TermKind::Open => (network.node_count(), Item::Node),
            _ => (0, Item::Arc),
        };
        let entry = move |item| Some((item, network.cells(item, &field).at(Scope::ALL)?.number()?.into()));
        (0..count).map(item).filter_map(entry)
    }

    /// The part of a criterion's value that does not grow with the flow.
    pub fn value(&self, criterion: &Criterion) -> Number {
        let paid = criterion.terms().iter().flat_map(|term| {
            let used = self.entries(term).filter(|(item, _)| self.items.contains(item));
            used.map(|(_, entry)| &entry * &term.factor.into())
        });
        match (criterion.kind(), criterion.sense()) {
            (Kind::Reliability, _) => paid.fold(1.into(), |product, factor| &product * &factor),
            (Kind::Bottleneck, _) => paid.max().unwrap_or_default(),
            (_, Sense::Min) => paid.fold(Number::ZERO, |sum, charge| &sum + &charge),
            (_, Sense::Max) => paid.fold(Number::ZERO, |sum, charge| &sum - &charge),
        }
    }

    /// The unused arcs and nodes whose mere use would worsen something that the problem measures, even without end.
    pub fn closed(&self, problem: &Problem) -> BTreeSet<Item> {
        let mut closed: BTreeSet<_> = self.network.barred_arcs().map(Item::Arc).collect();
        for criterion in problem.measured() {
            let level = if criterion.kind() == Kind::Bottleneck { self.value(criterion) } else { Number::ZERO };
            let worsens =
                |entry: &Number| if criterion.kind() == Kind::Reliability { *entry < 1.into() } else { *entry > level };
            let entries = criterion.terms().iter().flat_map(|term| self.entries(term));
            closed.extend(entries.filter(|(item, entry)| worsens(entry) && !self.items.contains(item)).map(|it| it.0));
        }
        closed
    }

    /// As [`Point::design`](crate::Point::design) has it.
    pub fn design(&self, problem: &Problem) -> Design {
        let charged = problem.measured().filter(|criterion| matches!(criterion.kind(), Kind::Fixed | Kind::Mixed));
        let entries = charged.flat_map(Criterion::terms).flat_map(|term| self.entries(term));
        let paid = entries.filter(|(item, entry)| matches!(item, Item::Node(_)) || !entry.is_zero());
        let mut design = Design::default();
        for item in &paid.map(|(item, _)| item).collect::<BTreeSet<_>>() & &self.items {
            match item {
                Item::Arc(arc) => design.links.push(arc as u32),
                Item::Node(node) => design.sites.push(node as u32),
                Item::Recipe(_) => {}
            }
        }
        design
    }

    /// The problem without its charges, whose limits and goals have what these leave of them.
    pub fn linear_part(&self, problem: &Problem) -> Problem {
        let rest = |limit: &Limit| {
            let criterion = limit.criterion();
            Limit::new(criterion.linear_part(), limit.relation(), limit.value() - &self.value(criterion))
        };
        let mut linear = Problem {
            criteria: problem.criteria.iter().map(Criterion::linear_part).collect(),
            limits: problem.limits.iter().map(rest).collect(),
            goals: problem.goals.iter().map(rest).collect(),
            weight_ranges: Vec::new(),
            ..problem.clone()
        };
        linear.state_shipment_as_demand();
        linear
    }
}
