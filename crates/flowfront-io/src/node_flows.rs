//! Follows each node's throughput and unmet demand from one point to the next.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use flowfront::{Activity, ActivityKind, Network, Number, Point};

use crate::Answer;
use crate::replay::Replay;
use crate::throughput::Throughput;

/// What the changes seen so far bring to each node, over all products and periods. A step costs only its own changes.
#[derive(Clone, Debug)]
pub struct NodeFlows {
    network: Arc<Network>,
    source: Source,
    unmet: Replay<usize>,
    total_unmet: Number,
}

#[derive(Clone, Debug)]
enum Source {
    /// One commodity is conserved, so its flows tell everything.
    Flows {
        flow: HashMap<u32, Number>,
        /// What arrives at each node and what leaves it.
        traffic: BTreeMap<usize, [Number; 2]>,
        /// Empty unless a term counts unmet demand.
        demands: Replay<usize>,
        /// Each demand less what stays at its node. Only a baseline can take that below zero or past the demand.
        lacks: Replay<usize>,
        /// The node that ships in place of the supplies, if one does.
        origin: Option<usize>,
    },
    Activities {
        throughput: Throughput,
        unmet: Replay<Activity>,
    },
}

impl NodeFlows {
    /// The state before the first point of `answer`; `None` if it holds no flows.
    pub fn new(answer: &Answer) -> Option<Self> {
        let network = answer.network.clone().filter(|_| !answer.request.is_route())?;
        if network.has_activities() {
            let source = Source::Activities { throughput: Throughput::default(), unmet: Replay::default() };
            return Some(Self { network, source, unmet: Replay::default(), total_unmet: Number::ZERO });
        }
        let options = &answer.request.options;
        let mut stated: Vec<(usize, Number)> = match (&options.to, &options.amount) {
            _ if !answer.allows_shortage() => Vec::new(),
            (Some(to), Some(amount)) => {
                network.find_node(to).ok().zip(amount.trim().parse().ok()).into_iter().collect()
            }
            _ => (0..network.node_count()).map(|node| (node, -&network.supply(node))).collect(),
        };
        stated.retain(|(_, demand)| *demand > Number::ZERO);
        let total_unmet = stated.iter().fold(Number::ZERO, |total, (_, demand)| &total + demand);
        let mut demands = Replay::default();
        demands.advance(&stated);
        let unmet = demands.clone();
        let (lacks, origin) = (demands.clone(), options.from.as_ref().and_then(|from| network.find_node(from).ok()));
        let source = Source::Flows { flow: HashMap::new(), traffic: BTreeMap::new(), demands, lacks, origin };
        Some(Self { network, source, unmet, total_unmet })
    }

    /// Moves on to `point`, and returns the nodes whose unmet demand that changes, rising.
    pub fn advance(&mut self, point: &Point) -> Vec<usize> {
        if let Source::Activities { throughput, .. } = &mut self.source {
            throughput.advance(&self.network, &point.activities, |_| true);
        }
        self.advance_unmet(point)
    }

    /// Like [`Self::advance`], but quicker, for a caller that never asks for throughput.
    pub(crate) fn advance_unmet(&mut self, point: &Point) -> Vec<usize> {
        let mut growth = Replay::default();
        match &mut self.source {
            Source::Activities { unmet, .. } => {
                for (activity, amount) in point.activities.iter().filter(|it| it.0.kind == ActivityKind::Unmet) {
                    growth.add(activity.index as usize, &unmet.increase_to(*activity, amount));
                }
            }
            Source::Flows { flow, traffic, demands, lacks, .. } => {
                let mut touched = BTreeSet::new();
                for (arc, amount) in &point.changes {
                    let (tail, head) = self.network.ends(*arc as usize);
                    let old = flow.insert(*arc, amount.clone()).unwrap_or_default();
                    for (flow, change) in [(&old, -&old.abs()), (amount, amount.abs())] {
                        // On an undirected arc a negative flow runs from head to tail.
                        let ends = if flow.is_negative() { [tail, head] } else { [head, tail] };
                        for (side, node) in ends.into_iter().enumerate() {
                            let traffic = &mut traffic.entry(node).or_default()[side];
                            *traffic = &*traffic + &change;
                        }
                    }
                    for (node, change) in [(tail, amount - &old), (head, &old - amount)] {
                        if !demands.get(node).is_zero() {
                            lacks.add(node, &change);
                            touched.insert(node);
                        }
                    }
                }
                for node in touched {
                    growth
                        .add(node, &(&lacks.get(node).clamp(Number::ZERO, demands.get(node)) - &self.unmet.get(node)));
                }
            }
        }
        for (node, change) in growth.iter() {
            self.unmet.add(node, change);
            self.total_unmet = &self.total_unmet + change;
        }
        growth.iter().map(|(node, _)| node).collect()
    }

    /// What arrives on arcs, plus what is drawn from the node's own supply.
    pub(crate) fn throughput(&self, node: usize) -> Number {
        match &self.source {
            Source::Flows { traffic, origin, .. } => {
                let Some([arriving, leaving]) = traffic.get(&node) else { return Number::ZERO };
                let can_draw = || origin.map_or_else(|| self.network.supply(node) > Number::ZERO, |it| it == node);
                if leaving > arriving && can_draw() { leaving } else { arriving }.clone()
            }
            Source::Activities { throughput, .. } => throughput.total(node),
        }
    }

    /// The nodes that have throughput, rising, with how much.
    pub fn throughputs(&self) -> impl Iterator<Item = (usize, Number)> + Clone {
        let mut nodes: Vec<_> = match &self.source {
            Source::Flows { traffic, .. } => traffic.keys().copied().collect(),
            Source::Activities { throughput, .. } => throughput.at.iter().map(|((node, _), _)| node).collect(),
        };
        nodes.dedup();
        nodes.into_iter().map(|node| (node, self.throughput(node))).filter(|(_, amount)| !amount.is_zero())
    }

    /// The demand that may go unmet at a node; `None` with activities, where each product and period has its own.
    pub(crate) fn demand(&self, node: usize) -> Option<Number> {
        if let Source::Flows { demands, .. } = &self.source { Some(demands.get(node)) } else { None }
    }

    pub(crate) fn unmet(&self, node: usize) -> Number {
        self.unmet.get(node)
    }

    /// The nodes that have unmet demand, rising, with how much.
    pub fn shortages(&self) -> impl Iterator<Item = (usize, Number)> + Clone {
        self.unmet.iter().map(|(node, amount)| (node, amount.clone()))
    }

    pub(crate) fn total_unmet(&self) -> &Number {
        &self.total_unmet
    }
}
