//! Draws models. Small ranges make ties, equal designs and zero charges common.

use flowfront::{Number, Relation, TermKind};

use crate::fronts::criteria::{Criterion, FIRST_CHARGE, Formula, Limit, Term};
use crate::fronts::ratio;
use crate::model::{Arc, Model, Node, Shipment};
use crate::support::Dice;

/// Which terms a sum has.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Linear,
    Charges,
    Mixed,
}

pub struct Drawer<'a> {
    pub dice: &'a mut Dice,
    pub model: Model,
    /// Whether flow round a cycle must never pay, as undirected arcs and arcs without a capacity require.
    is_monotone: bool,
    allows_shortage: bool,
}

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

impl<'a> Drawer<'a> {
    /// Draws a network and its options.
    pub fn new(dice: &'a mut Dice, integer: bool) -> Self {
        let units = [("1", "1"), ("1", "1"), ("1", "1"), ("0.5", "0.25"), ("2.4", "1"), ("1000003", "1000000007")];
        let (amount, cost) = if dice.one_in(12) { ("1000000000039", "100000000000031") } else { dice.pick(&units) };
        let (amount_unit, cost_unit) = (number(if integer { "1" } else { amount }), number(cost));
        let model = Model { amount_unit, cost_unit, integer, undirected: dice.one_in(6), ..Model::default() };
        let (is_monotone, allows_shortage) = (model.undirected || dice.one_in(2), dice.one_in(4));
        let mut drawer = Self { dice, model, is_monotone, allows_shortage };
        match drawer.dice.roll(0, 3) {
            0 => drawer.tangle(),
            1 => drawer.parallel_links(),
            _ => drawer.depots(),
        }
        drawer.options();
        drawer
    }

    /// Draws a network for routes from node 0 to node 1.
    pub fn for_routes(dice: &'a mut Dice) -> Self {
        let cost_unit = number(dice.pick(&["1", "1", "0.25", "100000000000031"]));
        let model = Model { amount_unit: 1.into(), cost_unit, undirected: dice.one_in(4), ..Model::default() };
        let (is_monotone, is_acyclic) = (!dice.one_in(if model.undirected { 6 } else { 2 }), dice.one_in(2));
        let mut drawer = Self { dice, model, is_monotone, allows_shortage: false };
        let count = drawer.dice.roll(3, 6);
        drawer.add_nodes(count);
        for _ in 0..drawer.dice.roll(2 * count, 3 * count) {
            // Node 1 comes last in an acyclic network.
            let mut ends = [(); 2].map(|()| drawer.dice.roll(0, count - 1));
            ends.sort_by_key(|&node| if is_acyclic { (node == 1, node) } else { (false, 0) });
            if !is_acyclic || ends[0] != ends[1] {
                let capacity = drawer.dice.roll(0, 9);
                drawer.add_arc(ends[0], ends[1], capacity);
            }
        }
        drawer.options();
        let (has_ends, is_route, integer, amount) = (true, true, true, Some(Shipment::Fixed(1)));
        drawer.model = Model { has_ends, is_route, integer, amount, unbalanced: false, ..drawer.model };
        drawer
    }

    fn add_nodes(&mut self, count: i64) {
        let most = self.dice.pick(&[2, 6, 12]);
        for _ in 0..count {
            let mut entry = |most| (!self.dice.one_in(3)).then(|| self.dice.roll(0, most));
            let entries = [entry(4), entry(4), entry(9), entry(most), entry(1)];
            self.model.nodes.push(Node { entries, ..Node::default() });
        }
    }

    fn add_arc(&mut self, tail: i64, head: i64, capacity: i64) {
        let (least, most) = (if self.is_monotone { 0 } else { -2 }, self.dice.pick(&[2, 7, 7]));
        let first = self.dice.roll(least, most);
        let second =
            if self.dice.one_in(3) { self.dice.roll(least, most) } else { most - first + self.dice.roll(0, 1) };
        let [third, charge, other] = [5, most, 3].map(|most| self.dice.roll(-1, most).max(0));
        let (entries, works) = ([first, second, third, charge, other], self.dice.pick(&[10, 10, 9, 8, 5]));
        let (tail, head) = (tail as usize, head as usize);
        self.model.arcs.push(Arc { tail, head, lower: 0, capacity: Some(capacity), entries, works });
    }

    /// Any arcs, loops included, with supplies that some flow meets.
    fn tangle(&mut self) {
        let nodes = self.dice.roll(2, 4);
        self.add_nodes(nodes);
        for index in 0..self.dice.roll(3, if self.model.undirected { 4 } else { 6 }) as usize {
            let [tail, head, capacity] = [nodes - 1, nodes - 1, 3].map(|most| self.dice.roll(0, most));
            let flow = self.dice.roll(0, capacity.min(2));
            self.add_arc(tail, head, capacity);
            self.model.arcs[index].lower = if !self.model.undirected && self.dice.one_in(6) { flow } else { 0 };
            self.model.nodes[tail as usize].supply += flow;
            self.model.nodes[head as usize].supply -= flow;
        }
    }

    /// Links from node 0 to node 1, directly or by way of node 2.
    fn parallel_links(&mut self) {
        self.add_nodes(3);
        for _ in 0..self.dice.roll(3, if self.model.undirected { 4 } else { 6 }) {
            let ((tail, head), capacity) =
                (self.dice.pick(&[(0, 1), (0, 1), (0, 1), (0, 2), (2, 1)]), self.dice.roll(1, 3));
            self.add_arc(tail, head, capacity);
        }
        let amount = self.dice.roll(1, 3);
        (self.model.nodes[0].supply, self.model.nodes[1].supply) = (amount, -amount);
    }

    /// Sites that serve customers, from their own supply or from that of node 0.
    fn depots(&mut self) {
        let (customers, sites) = (self.dice.roll(1, 2), if self.model.undirected { 2 } else { self.dice.roll(2, 4) });
        let has_plant = self.dice.one_in(2);
        self.add_nodes(1 + customers + sites);
        for customer in 1..=customers as usize {
            self.model.nodes[customer].supply = -self.dice.roll(1, 4 - customers);
            self.model.nodes[0].supply -= self.model.nodes[customer].supply * i64::from(has_plant);
        }
        for site in customers + 1..=customers + sites {
            let capacity = self.dice.roll(1, 4);
            if has_plant {
                self.add_arc(0, site, capacity);
            } else {
                (self.model.nodes[site as usize].supply, self.model.unbalanced) = (capacity, true);
            }
            for customer in 1..=customers {
                let capacity = self.dice.roll(1, 3);
                self.add_arc(site, customer, capacity);
            }
        }
    }

    fn options(&mut self) {
        let Self { dice, model, .. } = self;
        for column in 0..5 {
            // A column of the nodes exists only through its entries.
            let node = dice.roll(1, model.nodes.len() as i64) as usize - 1;
            model.nodes[node].entries[column].get_or_insert(1);
        }
        for node in &mut model.nodes {
            node.capacity = dice.one_in(10).then(|| dice.roll(0, 4));
            node.is_zone = node.capacity.is_none() && dice.one_in(20);
            node.entries[0] = node.entries[0].map(|entry| entry - i64::from(!self.is_monotone));
        }
        if dice.one_in(6) {
            model.nodes[0].supply += dice.pick(&[-1, 1, 2]);
            model.unbalanced = !dice.one_in(8);
        }
        if dice.one_in(4) {
            model.has_ends = dice.one_in(2) || model.nodes.iter().all(|node| node.supply == 0);
            let open = dice.pick(&[Shipment::Max, Shipment::Free]);
            let is_fixed = model.has_ends && dice.one_in(2);
            model.amount = Some(if is_fixed { Shipment::Fixed(dice.roll(1, 3)) } else { open });
            (model.unbalanced, self.allows_shortage) = (false, self.allows_shortage && is_fixed);
        }
        let is_small = model.nodes.iter().map(|node| node.supply.max(0)).sum::<i64>() <= 4 && !model.has_ends;
        if self.is_monotone && is_small && model.arcs.iter().all(|arc| arc.lower == 0) && dice.one_in(2) {
            model.arcs.iter_mut().filter(|_| dice.one_in(2)).for_each(|arc| arc.capacity = None);
        }
    }

    /// A sum whose flow term, if it has one, is over `column`.
    pub fn sum(&mut self, shape: Shape, column: usize) -> Criterion {
        let is_max = self.dice.one_in(6);
        let mut kinds = Vec::new();
        if shape != Shape::Charges {
            kinds.extend((!self.dice.one_in(10)).then_some((TermKind::Flow, column)));
            kinds.extend((kinds.is_empty() || self.dice.one_in(3)).then_some((TermKind::Node, column)));
            kinds.extend(
                (self.allows_shortage && !self.dice.one_in(3)).then(|| (TermKind::Short, self.dice.pick(&[1, 2, 2]))),
            );
            kinds.extend(self.dice.one_in(10).then_some((TermKind::Flow, 2)));
        }
        for _ in 0..if shape == Shape::Linear { 0 } else { self.dice.pick(&[1, 1, 2]) } {
            let column = self.dice.pick(&[FIRST_CHARGE, FIRST_CHARGE, FIRST_CHARGE + 1, 2]);
            kinds.push((self.dice.pick(&[TermKind::Fixed, TermKind::Open]), column));
        }
        let mut term = |(kind, column): (TermKind, usize)| {
            let factor = number(self.dice.pick(&["1", "1", "1", "1", "2", "0.5", "1.25"]));
            let is_negative = !kind.is_charge() && is_max != (!self.is_monotone && self.dice.one_in(8));
            Term { factor: if is_negative { -&factor } else { factor }, kind, column }
        };
        let mut terms: Vec<_> = kinds.into_iter().map(&mut term).collect();
        let turn = self.dice.roll(1, terms.len() as i64) as usize - 1;
        terms.rotate_left(turn);
        Criterion { formula: Formula::Sum(terms), is_max, name: None }
    }

    /// A criterion that depends only on the design.
    pub fn design_criterion(&mut self) -> Criterion {
        match self.dice.roll(0, 5) {
            0 => Criterion { formula: Formula::Reliability, is_max: true, name: None },
            1 => Criterion { formula: Formula::Bottleneck(2), is_max: false, name: None },
            _ => self.sum(Shape::Charges, 0),
        }
    }

    /// The amount if that is free, now and then; otherwise a sum of one of these shapes.
    pub fn flow_criterion(&mut self, shapes: &[Shape], column: usize) -> Criterion {
        if self.model.amount == Some(Shipment::Free) && column > 0 && !self.dice.one_in(4) {
            return Criterion { formula: Formula::Amount, is_max: true, name: None };
        }
        let shape = self.dice.pick(shapes);
        self.sum(shape, column)
    }

    pub fn add_criterion(&mut self, mut criterion: Criterion) {
        if criterion.formula != Formula::Amount && self.dice.one_in(2) {
            criterion.name = Some(format!("total{}", self.model.criteria.len()));
        }
        self.model.criteria.push(criterion);
    }

    /// A criterion for a limit or a goal: one of the model's, or another.
    pub fn side_criterion(&mut self, shapes: &[Shape]) -> Criterion {
        let mut criterion = match self.dice.roll(0, 2) {
            0 => return self.model.criteria[self.dice.roll(1, self.model.criteria.len() as i64) as usize - 1].clone(),
            1 if shapes != [Shape::Linear] => self.design_criterion(),
            _ => self.flow_criterion(shapes, 2),
        };
        // A bare column would mean the criterion over that column.
        if let Formula::Sum(terms) = &mut criterion.formula {
            terms[0].factor = &terms[0].factor * &if terms[0].kind == TermKind::Flow { 3 } else { 1 }.into();
        }
        criterion
    }

    /// Adds limits and goals on these criteria, at or between the values of plans.
    pub fn finish(mut self, limits: Vec<Criterion>, goals: Vec<Criterion>) -> Model {
        // The oracle's work grows fast with rows that oppose each other.
        let is_few = limits.len() + goals.len() <= 2;
        let mut unplaced = |criterion: Criterion| {
            let is_route_sum = self.model.is_route && !criterion.terms().is_empty();
            let is_free =
                (is_route_sum || (is_few && criterion.is_linear() && !self.is_monotone)) && self.dice.one_in(2);
            let any = self.dice.pick(&[Relation::AtMost, Relation::AtLeast, Relation::Exactly]);
            Limit { relation: if is_free { any } else { criterion.cap() }, criterion, value: Number::ZERO }
        };
        let (limit_count, mut all) = (limits.len(), Vec::from_iter(limits.into_iter().chain(goals).map(&mut unplaced)));
        self.model.limits.clone_from(&all);
        let plans = if all.is_empty() { Vec::new() } else { self.model.plans() };
        for limit in all.iter_mut().filter(|_| !plans.is_empty()) {
            let [one, other] = [(); 2].map(|()| {
                let plan = &plans[self.dice.roll(1, plans.len() as i64) as usize - 1];
                self.model.value(&limit.criterion, plan, plan.used)
            });
            let share = ratio(&self.dice.pick(&[0, 0, 0, 2, 3, -2]).into(), &6.into());
            limit.value = &one + &(&(&other - &one) * &share);
        }
        self.model.goals = all.split_off(limit_count);
        self.model.limits = all;
        self.model
    }
}
