//! Every whole-number flow or route of a draw, by the definitions in the manual.

use flowfront::{Kind, Relation};

use crate::draw::{Draw, Measure, Shipment, Wish};

#[derive(Clone, Debug)]
pub struct Plan {
    /// What each arc carries, whichever way.
    pub loads: Vec<i64>,
    pub amount: i64,
    /// Where a route ends.
    pub end: usize,
}

impl Draw {
    /// Limits are not applied.
    pub fn plans(&self) -> Vec<Plan> {
        let mut plans = Vec::new();
        if self.is_route {
            self.extend_route(&mut vec![0], &mut vec![0; self.arcs.len()], &mut plans);
        } else {
            self.extend_flow(&mut Vec::new(), &mut plans);
        }
        plans
    }

    fn extend_flow(&self, flow: &mut Vec<i64>, plans: &mut Vec<Plan>) {
        let Some(arc) = self.arcs.get(flow.len()) else { return plans.extend(self.balanced(flow)) };
        for amount in if self.undirected { -arc.capacity } else { arc.lower }..=arc.capacity {
            flow.push(amount);
            self.extend_flow(flow, plans);
            flow.pop();
        }
    }

    fn balanced(&self, flow: &[i64]) -> Option<Plan> {
        let (mut entering, mut leaving) = ([0; 8], [0; 8]);
        for (arc, &amount) in self.arcs.iter().zip(flow) {
            let (from, to) = if amount < 0 { (arc.head, arc.tail) } else { (arc.tail, arc.head) };
            leaving[from] += amount.abs();
            entering[to] += amount.abs();
        }
        let (amount, surplus) = (leaving[0] - entering[0], self.nodes.iter().map(|node| node.supply).sum::<i64>());
        let fits = |(index, node): (usize, &crate::draw::Node)| {
            let sent = leaving[index] - entering[index];
            let is_balanced = match self.amount {
                Some(Shipment::Fixed(fixed)) if index == 0 => sent == fixed,
                Some(_) if index == 0 => sent >= 0,
                Some(_) => index == 1 || sent == 0,
                None if self.unbalanced && surplus * node.supply > 0 => sent * (node.supply - sent) >= 0,
                None => sent == node.supply,
            };
            let has_room = node.capacity.is_none_or(|most| entering[index].max(leaving[index]) <= most);
            is_balanced && has_room && !(node.is_zone && entering[index].min(leaving[index]) > 0)
        };
        let plan = || Plan { loads: flow.iter().map(|amount| amount.abs()).collect(), amount, end: 0 };
        self.nodes.iter().enumerate().all(fits).then(plan)
    }

    fn extend_route(&self, nodes: &mut Vec<usize>, loads: &mut Vec<i64>, plans: &mut Vec<Plan>) {
        let end = nodes[nodes.len() - 1];
        if self.nodes[end].capacity == Some(0) {
            return;
        }
        if end == 1 || (self.is_to_every_node && end > 0) {
            plans.push(Plan { loads: loads.clone(), amount: 1, end });
        }
        if end > 0 && self.nodes[end].is_zone {
            return;
        }
        for (index, arc) in self.arcs.iter().enumerate() {
            let next = if arc.tail == end { arc.head } else { arc.tail };
            let leaves = arc.tail == end || (self.undirected && arc.head == end);
            if leaves && (arc.capacity > 0 || index < self.endless) && !nodes.contains(&next) {
                nodes.push(next);
                loads[index] = 1;
                self.extend_route(nodes, loads, plans);
                loads[index] = 0;
                nodes.pop();
            }
        }
    }

    /// In plain numbers, with the user's sign.
    pub fn value(&self, measure: Measure, plans: &[Plan]) -> Vec<i64> {
        let (column, kind) = (measure.column(), measure.kind());
        let of_plan = |plan: &Plan| {
            let Some(column) = column else { return plan.amount };
            let entries = self.arcs.iter().map(|arc| arc.costs[column]).zip(&plan.loads);
            match kind {
                Kind::Fixed => entries.map(|(entry, load)| entry * load.signum()).sum(),
                Kind::Bottleneck => entries.map(|(entry, load)| entry * load.signum()).max().unwrap(),
                Kind::Reliability => entries.map(|(entry, &load)| if load > 0 { entry } else { 10 }).product(),
                _ => entries.map(|(entry, load)| entry * load).sum(),
            }
        };
        plans.iter().map(of_plan).collect()
    }

    /// The plans within the limits and, for the greatest amount, at it.
    pub fn allowed(&self, mut plans: Vec<Plan>) -> Vec<Plan> {
        for limit in &self.limits {
            let mut values = self.value(limit.measure, &plans).into_iter();
            plans.retain(|_| limit.miss(values.next().unwrap()) == 0);
        }
        let greatest = plans.iter().map(|plan| plan.amount).max();
        plans.retain(|plan| self.amount != Some(Shipment::Max) || Some(plan.amount) == greatest);
        plans
    }

    /// For each plan, its value of each measure.
    pub fn table(&self, measures: impl IntoIterator<Item = Measure>, plans: &[Plan]) -> Vec<Vec<i64>> {
        let columns: Vec<_> = measures.into_iter().map(|measure| self.value(measure, plans)).collect();
        (0..plans.len()).map(|plan| columns.iter().map(|column| column[plan]).collect()).collect()
    }
}

impl Wish {
    pub fn miss(&self, value: i64) -> i64 {
        match self.relation {
            Relation::AtMost => (value - self.value).max(0),
            Relation::AtLeast => (self.value - value).max(0),
            Relation::Exactly => (value - self.value).abs(),
        }
    }
}
