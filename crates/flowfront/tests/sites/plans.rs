//! What a plan is and what it is worth, by the manual's definitions; and every whole-number plan of a model.

use flowfront::{Number, Outcome, Point, TermKind};

use crate::fronts::criteria::{Criterion, Formula};
use crate::fronts::total;
use crate::model::{Model, Shipment};

/// A set of arcs and nodes: a bit for each arc, then one for each node.
pub type Design = u32;

pub struct Plan {
    /// What each arc carries, whichever way.
    loads: Vec<Number>,
    throughputs: Vec<Number>,
    unmet: Vec<Number>,
    pub amount: Number,
    /// The arcs and nodes that it uses.
    pub used: Design,
}

/// More than any node of a drawn network can send.
const PLENTY: i64 = 1000;

impl Model {
    fn supply(&self, node: usize) -> i64 {
        match (self.has_ends, self.amount) {
            (false, _) => self.nodes[node].supply,
            _ if node > 1 => 0,
            (_, Some(Shipment::Fixed(amount))) => [amount, -amount][node],
            _ => [PLENTY, -PLENTY][node],
        }
    }

    /// The least and the most that a node may send, net.
    fn net_range(&self, node: usize) -> [i64; 2] {
        let (supply, surplus) = (self.supply(node), (0..self.nodes.len()).map(|it| self.supply(it)).sum::<i64>());
        let shortages: Vec<_> = self.all_terms().filter(|term| term.kind == TermKind::Short).collect();
        let is_upper_limit = match self.amount {
            Some(Shipment::Max | Shipment::Free) => true,
            _ if shortages.is_empty() => self.unbalanced && supply * surplus > 0,
            _ => supply > 0 || shortages.iter().any(|term| self.nodes[node].entries[term.column].is_some()),
        };
        if is_upper_limit { [supply.min(0), supply.max(0)] } else { [supply; 2] }
    }

    /// The plan with this flow on each arc, unless that breaks a bound or a balance. Limits are not applied.
    fn plan(&self, flow: &[Number]) -> Option<Plan> {
        let [mut entering, mut leaving] = [(); 2].map(|()| vec![Number::ZERO; self.nodes.len()]);
        let is_within = |load: &Number, most: Option<i64>| most.is_none_or(|most| *load <= self.quantity(most));
        for (arc, amount) in self.arcs.iter().zip(flow) {
            let (from, to) = if amount.is_negative() { (arc.head, arc.tail) } else { (arc.tail, arc.head) };
            (leaving[from], entering[to]) = (&leaving[from] + &amount.abs(), &entering[to] + &amount.abs());
            if !is_within(&amount.abs(), arc.capacity) || (!self.undirected && *amount < self.quantity(arc.lower)) {
                return None;
            }
        }
        let loads = flow.iter().map(Number::abs).collect();
        let mut plan = Plan { loads, throughputs: Vec::new(), unmet: Vec::new(), amount: Number::ZERO, used: 0 };
        for (index, node) in self.nodes.iter().enumerate() {
            let (sent, [least, most]) = (&leaving[index] - &entering[index], self.net_range(index));
            let drawn = sent.clone().max(Number::ZERO);
            let throughput = &entering[index] + &drawn;
            let is_passed = !entering[index].is_zero() && !leaving[index].is_zero();
            let is_balanced = self.quantity(least) <= sent && sent <= self.quantity(most);
            if !is_balanced || !is_within(&throughput, node.capacity) || (node.is_zone && is_passed) {
                return None;
            }
            plan.amount = &plan.amount + &drawn;
            plan.throughputs.push(throughput);
            plan.unmet.push(if least < 0 { &sent - &self.quantity(least) } else { Number::ZERO });
        }
        let carried = plan.loads.iter().chain(&plan.throughputs).enumerate();
        plan.used = carried.map(|(bit, load)| Design::from(!load.is_zero()) << bit).sum();
        Some(plan)
    }

    /// Every plan whose flows are whole units. The plans of a design are the mixes of those among them that fit it.
    pub fn plans(&self) -> Vec<Plan> {
        if self.is_route {
            return self.routes_from(&[0], &[]).iter().filter_map(|arcs| self.plan(&self.flow_along(arcs))).collect();
        }
        let ranges: Vec<_> = (0..self.nodes.len()).map(|node| self.net_range(node)).collect();
        // Where a capacity is missing no cycle pays, so no arc needs more than all the supply.
        let enough = ranges.iter().map(|range| range[1].max(0)).sum();
        let span = |arc: &crate::model::Arc| {
            let most = arc.capacity.unwrap_or(enough);
            [if self.undirected { -most } else { arc.lower }, most]
        };
        let spans: Vec<_> = self.arcs.iter().map(span).collect();
        let can_balance = |flow: &Vec<i64>| {
            let mut sent = vec![[0, 0]; self.nodes.len()];
            for (index, arc) in self.arcs.iter().enumerate().filter(|(_, arc)| arc.tail != arc.head) {
                let [least, most] = flow.get(index).map_or(spans[index], |&amount| [amount; 2]);
                sent[arc.tail] = [sent[arc.tail][0] + least, sent[arc.tail][1] + most];
                sent[arc.head] = [sent[arc.head][0] - most, sent[arc.head][1] - least];
            }
            sent.iter().zip(&ranges).all(|(sent, range)| sent[0] <= range[1] && range[0] <= sent[1])
        };
        let mut flows = vec![Vec::new()];
        for &[least, most] in &spans {
            let longer = flows.iter().flat_map(|flow| (least..=most).map(move |next| [&flow[..], &[next]].concat()));
            flows = longer.filter(can_balance).collect();
        }
        let scaled = |flow: &Vec<i64>| flow.iter().map(|&units| self.quantity(units)).collect::<Vec<_>>();
        flows.iter().filter_map(|flow| self.plan(&scaled(flow))).collect()
    }

    /// The node at the other end of an arc that can be taken from `node`.
    fn across(&self, arc: usize, node: usize) -> Option<usize> {
        let (tail, head) = (self.arcs[arc].tail, self.arcs[arc].head);
        (tail == node).then_some(head).or((self.undirected && head == node).then_some(tail))
    }

    /// Every way to extend a path to node 1 without repeating a node.
    fn routes_from(&self, nodes: &[usize], arcs: &[u32]) -> Vec<Vec<u32>> {
        let last = nodes[nodes.len() - 1];
        let extend = |arc: usize| {
            let next = self.across(arc, last).filter(|next| !nodes.contains(next))?;
            Some(self.routes_from(&[nodes, &[next]].concat(), &[arcs, &[arc as u32]].concat()))
        };
        if last == 1 { vec![arcs.to_vec()] } else { (0..self.arcs.len()).filter_map(extend).flatten().collect() }
    }

    fn flow_along(&self, arcs: &[u32]) -> Vec<Number> {
        let (mut flow, mut node) = (vec![Number::ZERO; self.arcs.len()], 0);
        for arc in arcs.iter().map(|&arc| arc as usize) {
            flow[arc] = if self.arcs[arc].tail == node { 1 } else { -1 }.into();
            node = self.across(arc, node).expect("a route is connected");
        }
        flow
    }

    fn units(&self, kind: TermKind, column: usize) -> Vec<i64> {
        match kind.is_of_nodes() {
            true => self.nodes.iter().map(|node| node.entries[column].unwrap_or(0)).collect(),
            false => self.arcs.iter().map(|arc| arc.entries[column]).collect(),
        }
    }

    /// The part of a criterion's value that grows with the flow.
    pub fn linear_part(&self, criterion: &Criterion, plan: &Plan) -> Number {
        if criterion.formula == Formula::Amount {
            return plan.amount.clone();
        }
        total(criterion.terms().iter().filter(|term| !term.kind.is_charge()).map(|term| {
            let amounts = match term.kind {
                TermKind::Flow => &plan.loads,
                TermKind::Node => &plan.throughputs,
                _ => &plan.unmet,
            };
            let products = self.units(term.kind, term.column).into_iter().zip(amounts).filter(|it| !it.1.is_zero());
            let sum = total(products.map(|(units, amount)| amount * &units.into()));
            &(&sum * &self.entry(term.column, 1)) * &term.factor
        }))
    }

    /// The part of a criterion's value that depends only on what is open.
    pub fn design_part(&self, criterion: &Criterion, design: Design) -> Number {
        let arcs = self.arcs.iter().enumerate().filter(|(bit, _)| design >> bit & 1 == 1).map(|(_, arc)| arc);
        match &criterion.formula {
            Formula::Amount => Number::ZERO,
            Formula::Bottleneck(column) => self.entry(*column, arcs.map(|it| it.entries[*column]).max().unwrap_or(0)),
            Formula::Reliability => {
                arcs.fold(1.into(), |all, arc| (&all * &arc.works.into()).checked_div(&10.into()).unwrap())
            }
            Formula::Sum(terms) => {
                let charges = terms.iter().filter(|term| term.kind.is_charge()).map(|term| {
                    let open = if term.kind == TermKind::Open { design >> self.arcs.len() } else { design };
                    let units = self.units(term.kind, term.column).into_iter().enumerate();
                    let sum = units.map(|(bit, units)| units * i64::from(open >> bit & 1)).sum();
                    &self.entry(term.column, sum) * &term.factor
                });
                criterion.minimised(&total(charges))
            }
        }
    }

    pub fn value(&self, criterion: &Criterion, plan: &Plan, design: Design) -> Number {
        &self.linear_part(criterion, plan) + &self.design_part(criterion, design)
    }

    /// The arcs and nodes whose use alone changes one of these criteria.
    pub fn facilities<'a>(&self, criteria: impl Iterator<Item = &'a Criterion>) -> Design {
        let of_criterion = |criterion| {
            let bits = (0..self.arcs.len() + self.nodes.len()).map(|bit| 1 << bit);
            bits.filter(|&bit| self.design_part(criterion, bit) != self.design_part(criterion, 0)).sum::<Design>()
        };
        criteria.map(of_criterion).fold(0, |all, more| all | more)
    }

    fn stated_design(&self, point: &Point) -> Option<Design> {
        let design = point.design.as_ref()?;
        assert!(design.sites.is_sorted_by(|a, b| a < b) && design.links.is_sorted_by(|a, b| a < b), "{design:?}");
        let sites = design.sites.iter().map(|site| 1 << (self.arcs.len() as u32 + site));
        Some(design.links.iter().map(|link| 1 << link).chain(sites).sum())
    }

    /// Checks that each point's flow is a plan within the limits, and that with its design it is worth its values.
    pub fn check_plans(&self, outcome: &Outcome) {
        let Some(front) = outcome.front() else { return };
        let plan_of = |(used, point): (Vec<(u32, Number)>, &Point)| {
            let mut flow = self.flow_along(point.route.as_ref().map_or(&[], |route| &route.arcs));
            used.into_iter().for_each(|(arc, amount)| flow[arc as usize] = amount);
            assert!(!self.integer || flow.iter().all(|amount| amount.to_i64().is_some()), "{flow:?} is not whole");
            self.plan(&flow).unwrap_or_else(|| panic!("{flow:?} is no plan"))
        };
        let (plans, points): (Vec<_>, _) = (front.flows().zip(&front.points).map(plan_of).collect(), &front.points);
        let charged = self.facilities(self.all_criteria().filter(|it| matches!(it.formula, Formula::Sum(_))));
        let mut start = 0;
        for chain in points.chunk_by(|point, _| point.joined) {
            let plans = &plans[start..start + chain.len()];
            start += chain.len();
            assert!(!chain[chain.len() - 1].joined, "the last point is joined");
            let used = plans.iter().fold(0, |used, plan| used | plan.used);
            for (point, plan) in chain.iter().zip(plans) {
                assert_eq!(point.design, chain[0].design, "joined points differ in design");
                let stated = self.stated_design(point);
                let has_sites = !self.is_route && self.all_terms().any(|term| term.kind == TermKind::Open);
                assert!(stated.is_some() || !has_sites, "no design");
                assert!(stated.is_some() || chain.len() == 1, "a segment has no design");
                assert_eq!(stated.unwrap_or(used) & charged, (stated.unwrap_or(0) | used) & charged, "{point:?}");
                let paid = stated.unwrap_or(0) | plan.used;
                let values: Vec<_> = self.criteria.iter().map(|it| self.value(it, plan, paid)).collect();
                assert_eq!(point.values, values, "{point:?}");
                let is_lone = chain.len() == 1 && outcome.status() == "complete";
                let at_use = self.criteria.iter().map(|it| self.value(it, plan, plan.used));
                assert!(!is_lone || at_use.eq(values), "{point:?} pays for what it does not use");
                // A mix uses what either end does.
                let neighbours = plans.windows(2).filter(|pair| pair.iter().any(|it| std::ptr::eq(it, plan)));
                for paid in neighbours.map(|pair| paid | pair[0].used | pair[1].used).chain([paid]) {
                    for limit in &self.limits {
                        let value = self.value(&limit.criterion, plan, paid);
                        assert!(limit.miss(&value).is_zero(), "{value} breaks {limit}");
                    }
                }
                let misses = self.goals.iter().map(|goal| goal.miss(&self.value(&goal.criterion, plan, paid)));
                assert_eq!(point.misses, misses.collect::<Vec<_>>());
                assert!(front.amount.as_ref().is_none_or(|amount| *amount == plan.amount), "{point:?} ships less");
            }
        }
    }
}
