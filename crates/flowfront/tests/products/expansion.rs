//! A model as a linear program, by the manual's definitions: a variable for each activity.

use std::collections::{BTreeMap, BTreeSet};

use flowfront::ActivityKind::{Delivered, Drawn, Flow, Reverse, Run, Stock, Unmet};
use flowfront::{Activity, ActivityKind, Amount, Field, Item, Number, Relation, Scope, TermKind};

use crate::fronts::criteria::{Criterion, Formula};
use crate::fronts::total;
use crate::model::{Cell, Model, column, each};
use crate::simplex::{Row, Sum};

/// A set of arcs and nodes: a bit for each arc, then one for each node.
pub type Design = u32;

/// A node, a product and period, the origin of trips, and whether this is where flow leaves a zone.
type Place = (usize, Scope, Option<u32>, bool);

/// What a row stands for. Only the tests of prices and baselines ask.
#[allow(dead_code)]
pub enum Rule {
    Balance(Place),
    /// With the origin of trips.
    Bound(Item, Field, Scope, Option<u32>),
    Amount,
}

pub struct Variable {
    pub activity: Activity,
    pub is_whole: bool,
    /// Where and when it counts as throughput, and how much.
    arrival: Option<(usize, Scope, Number)>,
    /// What it opens.
    pub needs: Design,
}

pub struct Expansion<'a> {
    pub model: &'a Model,
    pub variables: Vec<Variable>,
    /// Limits are not among them.
    pub rows: Vec<Row>,
    pub rules: Vec<Rule>,
    /// The rows of demands and lower bounds, which a shortfall may miss.
    pub needs: Vec<usize>,
    balances: BTreeMap<Place, (Sum, Number)>,
}

fn later(scope: Scope, by: u32) -> Scope {
    Scope::new(scope.product, scope.period.map(|period| period + by))
}

impl<'a> Expansion<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (variables, rows, rules, needs, balances) = Default::default();
        let mut all = Self { model, variables, rows, rules, needs, balances };
        let trips = || model.trips.iter().filter(|trip| trip.origin != trip.destination);
        let origins: BTreeSet<_> = trips().map(|trip| (trip.scope.product, Some(trip.origin as u32))).collect();
        for (product, origin) in each(model.products).map(|product| (product, None)).chain(origins) {
            for scope in each(model.periods).map(|period| Scope::new(product, period)) {
                all.add_moves(scope, origin);
                for node in 0..model.nodes {
                    let Some(origin) = origin else {
                        all.add_own_ends(node, scope);
                        continue;
                    };
                    let ending = trips().filter(|it| (it.origin as u32, it.destination) == (origin, node));
                    let demand = total(ending.filter(|it| it.scope.contains(scope)).map(|it| it.amount.clone()));
                    all.add_ends(node, scope, Some(origin), (origin as usize == node).then_some(None), Some(demand));
                }
            }
        }
        each(model.periods).for_each(|period| all.add_runs(Scope::new(None, period)));
        for (place, (sum, bound)) in std::mem::take(&mut all.balances) {
            all.needs.extend((!bound.is_zero()).then_some(all.rows.len()));
            all.require(Rule::Balance(place), Row { sum, relation: Relation::Exactly, bound });
        }
        for product in (0..model.products).map(Some).chain([None]) {
            each(model.periods).for_each(|period| all.add_bounds(Scope::new(product, period)));
        }
        if let Some(Amount::Fixed(amount)) = model.amount {
            all.require(Rule::Amount, Row { sum: all.amount(), relation: Relation::Exactly, bound: amount.into() });
        }
        all
    }

    fn add(&mut self, kind: ActivityKind, index: usize, scope: Scope, origin: Option<u32>) -> usize {
        let mut activity = Activity::new(kind, index as u32, scope);
        activity.origin = origin;
        let is_whole = matches!(kind, Flow | Reverse | Stock | Run);
        self.variables.push(Variable { activity, is_whole, arrival: None, needs: 0 });
        self.variables.len() - 1
    }

    /// Counts the newest variable in the balance of a node; at a zone, `is_leaving` picks one of its two.
    fn count(&mut self, node: usize, scope: Scope, is_leaving: bool, factor: impl Into<Number>) {
        let last = self.variables.len() - 1;
        let place = (node, scope, self.variables[last].activity.origin, is_leaving && self.model.zones.contains(&node));
        self.balances.entry(place).or_default().0.push((last, factor.into()));
    }

    fn arrive(&mut self, variable: usize, node: usize, scope: Scope, share: Number) {
        self.variables[variable].needs |= Design::from(!share.is_zero()) << (self.model.arcs.len() + node);
        self.variables[variable].arrival = Some((node, scope, share));
    }

    fn limit(&mut self, variable: usize, relation: Relation, bound: Cell) {
        let (Some(bound), activity) = (bound, self.variables[variable].activity) else { return };
        let field = match activity.kind {
            Drawn => Field::Supply,
            Run => Field::Capacity,
            _ => Field::Demand,
        };
        let rule = Rule::Bound(activity.item(), field, activity.scope, activity.origin);
        self.require(rule, Row { sum: vec![(variable, 1.into())], relation, bound });
    }

    fn require(&mut self, rule: Rule, row: Row) {
        self.rules.push(rule);
        self.rows.push(row);
    }

    fn add_moves(&mut self, scope: Scope, origin: Option<u32>) {
        let model = self.model;
        let exists = |scope: Scope| scope.period.is_none_or(|period| period < model.periods);
        for (index, arc) in model.arcs.iter().enumerate().filter(|(_, arc)| arc.scope.contains(scope)) {
            let cell = |field| model.number(Item::Arc(index), &field, scope);
            let arrival = later(scope, cell(Field::Transit).map_or(0, |it| it.to_i64().unwrap() as u32));
            let share = cell(Field::Yield).unwrap_or(1.into());
            for (kind, from, to) in [(Flow, arc.tail, arc.head), (Reverse, arc.head, arc.tail)] {
                if exists(arrival) && (kind == Flow || model.undirected) {
                    let variable = self.add(kind, index, scope, origin);
                    self.count(from, scope, true, -1);
                    self.count(to, arrival, false, share.clone());
                    self.arrive(variable, to, arrival, share.clone());
                    self.variables[variable].needs |= 1 << index;
                }
            }
        }
        for node in (0..model.nodes).filter(|_| scope.period.is_some() && exists(later(scope, 1))) {
            if model.cell(Item::Node(node), &Field::Storage, scope).is_some() {
                self.add(Stock, node, scope, origin);
                self.count(node, scope, false, -1);
                self.count(node, later(scope, 1), false, 1);
            }
        }
    }

    fn add_own_ends(&mut self, node: usize, scope: Scope) {
        let model = self.model;
        if model.has_ends {
            let demand = (node + 1 < model.nodes).then_some(Number::ZERO);
            return self.add_ends(node, scope, None, (node == 0).then_some(None), demand);
        }
        let demand = model.number(Item::Node(node), &Field::Demand, scope).unwrap_or_default();
        self.add_ends(node, scope, None, model.cell(Item::Node(node), &Field::Supply, scope).cloned(), Some(demand));
    }

    fn add_ends(&mut self, node: usize, scope: Scope, origin: Option<u32>, supply: Option<Cell>, demand: Cell) {
        let (model, is_zone) = (self.model, self.model.zones.contains(&node));
        let surplus = model.plain_surplus().filter(|_| origin.is_none());
        let has_short_cell = model.shortages().any(|it| model.cell(Item::Node(node), &column(it), scope).is_some());
        let may_fall_short = has_short_cell || (model.unbalanced && surplus.as_ref().is_some_and(Number::is_negative));
        let mut is_open_ended = false;
        if demand != Some(Number::ZERO) {
            let is_delivered = model.has_open_amount() || model.has_ends;
            is_open_ended = is_delivered || may_fall_short;
            if is_open_ended {
                let variable = self.add(if is_delivered { Delivered } else { Unmet }, node, scope, origin);
                self.count(node, scope, false, if is_delivered { -1 } else { 1 });
                self.limit(variable, Relation::AtMost, demand.clone());
            }
            if !is_delivered {
                self.balances.entry((node, scope, origin, false)).or_default().1 = demand.unwrap();
            }
        }
        if let Some(supply) = supply {
            let variable = self.add(Drawn, node, scope, origin);
            self.count(node, scope, true, 1);
            self.arrive(variable, node, scope, 1.into());
            self.variables[variable].is_whole = is_open_ended && !is_zone;
            let is_exact = surplus.is_some_and(|surplus| !model.unbalanced || surplus <= Number::ZERO);
            self.limit(variable, if is_exact { Relation::Exactly } else { Relation::AtMost }, supply);
        }
    }

    fn add_runs(&mut self, scope: Scope) {
        for (index, recipe) in self.model.recipes.iter().enumerate().filter(|(_, it)| it.scope.contains(scope)) {
            let variable = self.add(Run, index, scope, None);
            self.variables[variable].needs = 1 << (self.model.arcs.len() + recipe.node);
            let taken = recipe.inputs.iter().map(|(product, amount)| (*product, -amount));
            for (product, amount) in taken.chain(recipe.outputs.iter().cloned()) {
                self.count(recipe.node, Scope::new(product, scope.period), false, amount);
            }
            let capacity = self.model.number(Item::Recipe(index), &Field::Capacity, scope);
            self.limit(variable, Relation::AtMost, capacity);
        }
    }

    fn sum(&self, factor: impl Fn(&Variable) -> Option<Number>) -> Sum {
        self.variables.iter().enumerate().filter_map(|(at, variable)| Some((at, factor(variable)?))).collect()
    }

    /// The bounds of one product in a period, or those that all share.
    fn add_bounds(&mut self, scope: Scope) {
        let model = self.model;
        let arcs = (0..model.arcs.len()).flat_map(|arc| [Field::Lower, Field::Capacity].map(|it| (Item::Arc(arc), it)));
        let nodes =
            (0..model.nodes).flat_map(|node| [Field::Capacity, Field::Storage].map(|it| (Item::Node(node), it)));
        for (item, field) in arcs.chain(nodes) {
            let Some(Some(bound)) = model.bound(item, &field, scope).cloned() else { continue };
            let sum = self.sum(|Variable { activity, arrival, .. }| match (item, &field) {
                (Item::Node(node), Field::Capacity) => {
                    arrival.clone().filter(|it| it.0 == node && scope.contains(it.1)).map(|it| it.2)
                }
                (Item::Node(_), _) if activity.kind != Stock => None,
                _ => (activity.item() == item && scope.contains(activity.scope)).then(|| 1.into()),
            });
            if let (Item::Arc(arc), Field::Lower) = (item, &field) {
                let open = model.arcs[arc].scope;
                if open.contains(Scope::new(scope.product.or(open.product), scope.period)) {
                    self.needs.push(self.rows.len());
                    self.require(
                        Rule::Bound(item, field, scope, None),
                        Row { sum, relation: Relation::AtLeast, bound },
                    );
                }
            } else if !sum.is_empty() {
                self.require(Rule::Bound(item, field, scope, None), Row { sum, relation: Relation::AtMost, bound });
            }
        }
    }

    pub fn amount(&self) -> Sum {
        self.sum(|variable| (variable.activity.kind == Delivered).then(|| 1.into()))
    }

    /// The part of a criterion's value that grows with the plan.
    pub fn linear_part(&self, criterion: &Criterion) -> Sum {
        if criterion.formula == Formula::Amount {
            return self.amount();
        }
        let of_terms = criterion.terms().iter().flat_map(|term| {
            let entry = |item, scope| Some(&self.model.number(item, &column(term.column), scope)? * &term.factor);
            self.sum(|Variable { activity, arrival, .. }| match (term.kind, activity.kind) {
                (TermKind::Node, _) => {
                    arrival.as_ref().and_then(|(node, scope, share)| Some(share * &entry(Item::Node(*node), *scope)?))
                }
                (TermKind::Flow, Flow | Reverse)
                | (TermKind::Stock, Stock)
                | (TermKind::Make, Run)
                | (TermKind::Short, Unmet) => entry(activity.item(), activity.scope),
                _ => None,
            })
        });
        of_terms.collect()
    }

    /// What a plan opens.
    pub fn used(&self, plan: &[Number]) -> Design {
        self.variables.iter().zip(plan).filter(|it| !it.1.is_zero()).fold(0, |used, (it, _)| used | it.needs)
    }
}

impl Model {
    pub fn has_open_amount(&self) -> bool {
        matches!(self.amount, Some(Amount::Free | Amount::Max))
    }

    /// The columns of the `short:` terms.
    fn shortages(&self) -> impl Iterator<Item = usize> {
        self.all_terms().filter(|term| term.kind == TermKind::Short).map(|term| term.column)
    }

    /// By how much the supplies exceed the demands, if they are as on a plain network.
    pub fn plain_surplus(&self) -> Option<Number> {
        let is_plain = !self.limits_supplies() && self.shortages().next().is_none() && self.amount.is_none();
        let all = |field| total((0..self.nodes).filter_map(|node| self.number(Item::Node(node), &field, Scope::ALL)));
        is_plain.then(|| &all(Field::Supply) - &all(Field::Demand))
    }

    /// The part of a criterion's value that depends only on what is open.
    pub fn design_part(&self, criterion: &Criterion, design: Design) -> Number {
        let items = (0..self.arcs.len()).map(Item::Arc).chain((0..self.nodes).map(Item::Node));
        let open = items.enumerate().filter(|(bit, _)| design >> bit & 1 == 1).map(|(_, item)| item);
        let entries = |of_arcs: bool, index: usize| {
            let items = open.clone().filter(move |item| matches!(item, Item::Arc(_)) == of_arcs);
            items.filter_map(move |item| self.number(item, &column(index), Scope::ALL))
        };
        if let Formula::Bottleneck(index) = criterion.formula {
            return entries(true, index).max().unwrap_or_default();
        }
        let charges = criterion.terms().iter().filter(|term| term.kind.is_charge());
        criterion.minimised(&total(charges.map(|it| &total(entries(it.kind.is_of_arcs(), it.column)) * &it.factor)))
    }

    /// The arcs and nodes whose use alone changes one of these criteria.
    pub fn facilities<'c>(&self, criteria: impl Iterator<Item = &'c Criterion>) -> Design {
        let bits = || (0..self.arcs.len() + self.nodes).map(|bit| 1 << bit);
        let of_criterion = |it| bits().filter(|&bit| !self.design_part(it, bit).is_zero()).sum::<Design>();
        criteria.filter(|it| !it.is_linear()).map(of_criterion).fold(0, |all, more| all | more)
    }
}
