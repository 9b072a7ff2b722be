//! A flow that is replayed change by change, and checked for feasibility wherever it changes.

use std::cmp::Ordering;

use dashu_ratio::RBig;

use super::circulation::{Bounds, Circulation, Role};
use super::residual::ResidualGraph;
use super::route::known_arc;
use super::unit_costs::UnitCosts;
use super::valuation::{Facilities, Facility, Valuation};
use super::verdict::arc_name;
use crate::Number;

pub(super) struct Flow<'a> {
    pub graph: &'a Circulation<'a>,
    pub valuations: &'a [Valuation<'a>],
    /// By valuation.
    pub unit_costs: &'a [UnitCosts],
    pub residual: ResidualGraph,
    /// By arc of the circulation.
    on_arc: Vec<Number>,
    /// What enters and what leaves each of the user's nodes.
    traffic: Vec<[Number; 2]>,
    /// Each valuation's total of unit costs.
    totals: Vec<Number>,
    /// The facilities in use on which some valuation depends.
    pub used: Facilities,
    has_charges: bool,
    /// The nodes that wait to be checked.
    is_touched: Vec<bool>,
    is_first: bool,
}

impl<'a> Flow<'a> {
    pub fn new(graph: &'a Circulation<'a>, valuations: &'a [Valuation<'a>], unit_costs: &'a [UnitCosts]) -> Self {
        Self {
            graph,
            valuations,
            unit_costs,
            residual: ResidualGraph::new(graph),
            on_arc: vec![Number::ZERO; graph.ends.len()],
            traffic: vec![[Number::ZERO; 2]; graph.problem.network.node_count()],
            totals: valuations.iter().map(|it| Number::from_ratio(it.initial_total(graph))).collect(),
            used: Facilities::new(),
            has_charges: valuations.iter().any(|it| !it.is_linear()),
            is_touched: vec![false; graph.problem.network.node_count()],
            is_first: true,
        }
    }

    /// Applies `(arc, new flow)` pairs, and checks whatever they touch.
    pub fn advance(&mut self, changes: &[(u32, Number)]) -> Result<(), String> {
        let (problem, mut arcs, mut nodes) = (self.graph.problem, Vec::new(), Vec::new());
        for (arc, flow) in changes {
            let (arc, flow) = (known_arc(problem, *arc)?, flow.clone());
            self.note_use(Facility::Link(arc), !flow.is_zero());
            if problem.undirected {
                self.set(problem.network.arc_count() + arc, (-&flow).max(Number::ZERO));
            }
            self.set(arc, if problem.undirected { flow.max(Number::ZERO) } else { flow });
            let ends = <[usize; 2]>::from(problem.network.ends(arc)).into_iter();
            nodes.extend(ends.filter(|&node| !std::mem::replace(&mut self.is_touched[node], true)));
            arcs.push(arc);
        }
        if std::mem::take(&mut self.is_first) {
            (arcs, nodes) = ((0..problem.network.arc_count()).collect(), (0..self.traffic.len()).collect());
        }
        nodes.iter().for_each(|&node| self.is_touched[node] = false);
        arcs.into_iter().try_for_each(|arc| self.check_arc(arc))?;
        nodes.into_iter().try_for_each(|node| self.check_node(node))?;
        if let Some(arc) = self.graph.return_arc {
            self.residual.set_capacity(arc, [true, !self.on_arc[arc].is_zero()]);
        }
        Ok(())
    }

    /// The amount shipped, if the problem leaves it open.
    pub fn amount(&self) -> Option<&Number> {
        self.graph.return_arc.map(|arc| &self.on_arc[arc])
    }

    pub fn totals(&self) -> Vec<RBig> {
        self.totals.iter().map(Number::to_ratio).collect()
    }

    /// The value by each valuation, if `open` is paid for.
    pub fn values(&self, open: &Facilities) -> Vec<RBig> {
        self.valuations.iter().zip(self.totals()).map(|(it, total)| it.value(&total, open.iter().copied())).collect()
    }

    /// Whether some valuation depends on `facility`.
    pub fn counts(&self, facility: Facility) -> bool {
        self.valuations.iter().any(|valuation| valuation.depends_on(facility))
    }

    fn note_use(&mut self, facility: Facility, is_used: bool) {
        if !self.has_charges {
            return;
        }
        if !is_used {
            self.used.remove(&facility);
        } else if self.counts(facility) {
            self.used.insert(facility);
        }
    }

    fn set(&mut self, arc: usize, flow: Number) {
        let change = &flow - &self.on_arc[arc];
        if change.is_zero() {
            return;
        }
        self.on_arc[arc] = flow;
        for (total, costs) in self.totals.iter_mut().zip(self.unit_costs) {
            costs.charge(arc, &change, total);
        }
        match (self.graph.role(arc), self.graph.return_arc) {
            (Role::Stated { from, to, .. }, _) => {
                self.traffic[from][1] = &self.traffic[from][1] + &change;
                self.traffic[to][0] = &self.traffic[to][0] + &change;
            }
            (Role::Supply(_), Some(return_arc)) => self.set(return_arc, &self.on_arc[return_arc] + &change),
            _ => {}
        }
    }

    /// Updates the residual graph for one arc of the circulation. Its bounds are the error if it breaks them.
    fn check_bounds(&mut self, arc: usize) -> Result<(), Bounds> {
        let (flow, bounds) = (&self.on_arc[arc], self.graph.bounds(arc));
        let room = [bounds.upper.as_ref().map_or(Ordering::Greater, |upper| upper.cmp(flow)), flow.cmp(&bounds.lower)];
        self.residual.set_capacity(arc, room.map(Ordering::is_gt));
        if room.into_iter().all(Ordering::is_ge) { Ok(()) } else { Err(bounds) }
    }

    fn check_arc(&mut self, arc: usize) -> Result<(), String> {
        let problem = self.graph.problem;
        let reverse = problem.undirected.then(|| problem.network.arc_count() + arc);
        let flow = &self.on_arc[arc] - reverse.map_or(&Number::ZERO, |reverse| &self.on_arc[reverse]);
        let fault = |cause: String| format!("{} carries {flow:?}, {cause}", arc_name(problem, arc));
        if self.graph.is_whole() && !flow.to_ratio().denominator().is_one() {
            return Err(fault("which is no whole number".into()));
        }
        let checked = reverse.into_iter().chain([arc]).try_for_each(|arc| self.check_bounds(arc));
        checked.map_err(|bounds| fault(format!("but must carry {}", range(&bounds))))
    }

    fn check_node(&mut self, node: usize) -> Result<(), String> {
        let (graph, [entering, leaving]) = (self.graph, self.traffic[node].clone());
        let (problem, sent) = (graph.problem, &leaving - &entering);
        let name = || problem.network.node_name(node);
        let return_arc = graph.return_arc.filter(|_| problem.origin == Some(node));
        let balance = match graph.supply_arcs[node].map(|arc| arc as usize).or(return_arc) {
            Some(arc) => {
                self.set(arc, sent);
                self.check_bounds(arc)
            }
            // All others balance, so the destination of an open amount takes what the origin sends.
            None if sent.is_zero() || (graph.return_arc.is_some() && problem.destination == Some(node)) => Ok(()),
            None => Err(Bounds { lower: Number::ZERO, upper: Some(Number::ZERO) }),
        };
        balance.map_err(|bounds| {
            format!("{entering:?} enters {} and {leaving:?} leaves it, but its supply is {}", name(), range(&bounds))
        })?;
        if problem.network.is_zone(node) && !entering.is_zero() && !leaving.is_zero() {
            return Err(format!("flow passes through the zone {}", name()));
        }
        let throughput = entering.max(leaving);
        self.note_use(Facility::Site(node), !throughput.is_zero());
        let Some(&arc) = graph.throughput_arcs.get(&node) else { return Ok(()) };
        self.set(arc, throughput);
        self.check_bounds(arc)
            .map_err(|bounds| format!("{:?} passes {}, which takes {}", self.on_arc[arc], name(), range(&bounds)))
    }
}

fn range(bounds: &Bounds) -> String {
    match &bounds.upper {
        Some(upper) if *upper == bounds.lower => format!("{upper:?}"),
        Some(upper) => format!("{:?} to {upper:?}", bounds.lower),
        None => format!("{:?} or more", bounds.lower),
    }
}
