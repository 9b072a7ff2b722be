//! The proof in a saved result that has no points.

use flowfront::{Constraint, Cut, Cycle, Infeasibility, Limit, Relation, Shortfall, Side};
use serde::Deserialize;

use super::activities::SavedActivities;
use super::check::{Checked, Sizes, index, indices};
use super::criterion::SavedCriterion;
use super::number::{Twinned, Written};
use super::supply_chain::field;

#[derive(Deserialize)]
pub(super) struct SavedCut {
    side: String,
    nodes: Vec<String>,
    required: Written,
    exact_required: Option<Written>,
    capacity: Written,
    exact_capacity: Option<Written>,
    arcs: Vec<u32>,
    full_nodes: Vec<String>,
}

impl SavedCut {
    pub fn build(self, arcs: usize) -> Checked<Infeasibility> {
        let mut cut = Cut::default();
        cut.side = match self.side.as_str() {
            "demand" => Side::Demand,
            "supply" => Side::Supply,
            side => return Err(format!("{side:?} is no side of a cut")),
        };
        cut.nodes = self.nodes;
        cut.required = self.required.or_exactly(self.exact_required);
        cut.capacity = self.capacity.or_exactly(self.exact_capacity);
        cut.arcs = indices("arc", &self.arcs, arcs)?;
        cut.full_nodes = self.full_nodes;
        Ok(Infeasibility::Cut(cut))
    }
}

#[derive(Deserialize)]
pub(super) struct SavedImbalance {
    supply: Written,
    demand: Written,
}

impl SavedImbalance {
    pub fn build(self) -> Infeasibility {
        Infeasibility::Imbalance { supply: self.supply.or_exactly(None), demand: self.demand.or_exactly(None) }
    }
}

#[derive(Deserialize)]
pub(super) struct SavedNoWholeNumber {
    arc: u32,
    place: String,
}

impl SavedNoWholeNumber {
    pub fn build(self, arcs: usize) -> Checked<Infeasibility> {
        Ok(Infeasibility::NoWholeNumber { arc: index("arc", self.arc, arcs)?, place: self.place })
    }
}

#[derive(Deserialize)]
pub(super) struct SavedNoRoute {
    from: String,
    to: String,
}

impl SavedNoRoute {
    pub fn build(self) -> Infeasibility {
        Infeasibility::NoRoute { source: self.from, target: self.to }
    }
}

#[derive(Deserialize)]
pub(super) struct SavedLimit {
    criterion: SavedCriterion,
    relation: String,
    value: Written,
    exact_value: Option<Written>,
    with_earlier: bool,
    below: Option<Written>,
    exact_below: Option<Written>,
    above: Option<Written>,
    exact_above: Option<Written>,
}

impl SavedLimit {
    pub fn build(self) -> Checked<Infeasibility> {
        let mut relations = [Relation::AtMost, Relation::AtLeast, Relation::Exactly].into_iter();
        let relation = relations.find(|relation| relation.symbol() == self.relation);
        let relation = relation.ok_or_else(|| format!("{:?} is no relation", self.relation))?;
        Ok(Infeasibility::Limit {
            limit: Box::new(Limit::new(self.criterion.build()?, relation, self.value.or_exactly(self.exact_value))),
            with_earlier: self.with_earlier,
            below: self.below.map(|below| below.or_exactly(self.exact_below)),
            above: self.above.map(|above| above.or_exactly(self.exact_above)),
        })
    }
}

#[derive(Deserialize)]
pub(super) struct SavedShortfall {
    missed: Vec<SavedConstraint>,
    binding: Vec<SavedConstraint>,
    stranded: Vec<String>,
}

impl SavedShortfall {
    pub fn build(self, sizes: Sizes) -> Checked<Infeasibility> {
        let all = |saved: Vec<SavedConstraint>| saved.into_iter().map(|it| it.build(sizes)).collect::<Checked<_>>();
        let mut shortfall = Shortfall::default();
        (shortfall.missed, shortfall.binding) = (all(self.missed)?, all(self.binding)?);
        shortfall.stranded = self.stranded;
        Ok(Infeasibility::Shortfall(shortfall))
    }
}

#[derive(Deserialize)]
struct SavedConstraint {
    of: String,
    number: u32,
    name: String,
    field: String,
    product: Option<String>,
    period: Option<String>,
    origin: Option<String>,
    amount: Written,
    exact_amount: Option<Written>,
}

impl SavedConstraint {
    fn build(self, sizes: Sizes) -> Checked<Constraint> {
        let (item, amount) = (sizes.item(&self.of, self.number)?, self.amount.or_exactly(self.exact_amount));
        let mut constraint = Constraint::new(item, self.name, field(&self.field)?, amount);
        (constraint.product, constraint.period, constraint.origin) = (self.product, self.period, self.origin);
        Ok(constraint)
    }
}

#[derive(Deserialize)]
pub(super) struct SavedCycle {
    criterion: String,
    nodes: Vec<String>,
    arcs: Vec<u32>,
    change: Written,
    exact_change: Option<Written>,
    #[serde(default)]
    activities: SavedActivities,
}

impl SavedCycle {
    pub fn build(self, sizes: Sizes) -> Checked<Cycle> {
        let mut cycle = Cycle::default();
        cycle.criterion = self.criterion;
        cycle.nodes = self.nodes;
        cycle.arcs = indices("arc", &self.arcs, sizes.arcs)?;
        cycle.activities = self.activities.build(sizes)?;
        cycle.change = self.change.or_exactly(self.exact_change);
        Ok(cycle)
    }
}
