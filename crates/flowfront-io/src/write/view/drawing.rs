//! The part of a network that is drawn, and where.

mod outlines;

use std::collections::{BTreeSet, HashMap};

use flowfront::{Field, Infeasibility, Item, Network, Outcome, Shortfall, TermKind};

use super::layout::{self, Place};
use crate::Answer;
use outlines::{Frame, Outlines};

/// Without coordinates, idle arcs past this many would only blacken the drawing.
const MOST_LAID_OUT: usize = 3_000;
/// Past this many, a map shows only the idle arcs near those in use.
const MOST_ON_A_MAP: usize = 60_000;

/// Some arcs and their nodes; positions in these lists are called slots.
pub(crate) struct Drawing {
    /// Rising.
    pub arcs: Vec<u32>,
    /// Rising.
    pub nodes: Vec<usize>,
    /// The slots of each arc's ends.
    pub ends: Vec<[usize; 2]>,
    /// How far each arc bows to its left, in steps, to stay clear of others between the same nodes.
    pub bends: Vec<f64>,
    /// Within the unit square, with y downwards.
    pub places: Vec<Place>,
    /// 1 where flow starts, −1 where it ends, and otherwise 0.
    pub roles: Vec<i8>,
    /// The nodes that may open, rising.
    pub sites: Vec<usize>,
    pub is_map: bool,
    /// `None` unless the places are longitudes and latitudes.
    frame: Option<Frame>,
}

impl Answer {
    /// The arcs and the nodes that the proof of an infeasible or unbounded problem speaks of.
    pub(crate) fn culprits(&self) -> (Vec<u32>, Vec<usize>) {
        if let Outcome::Infeasible(Infeasibility::Shortfall(shortfall)) = &self.outcome {
            return self.network.as_deref().map(|network| named_by(network, shortfall)).unwrap_or_default();
        }
        let (arcs, names): (&[u32], Vec<&String>) = match &self.outcome {
            Outcome::Unbounded(cycle) => (&cycle.arcs, cycle.nodes.iter().collect()),
            Outcome::Infeasible(Infeasibility::Cut(cut)) => {
                (&cut.arcs, cut.nodes.iter().chain(&cut.full_nodes).collect())
            }
            Outcome::Infeasible(Infeasibility::NoWholeNumber { arc, .. }) => (std::slice::from_ref(arc), Vec::new()),
            Outcome::Infeasible(Infeasibility::NoRoute { source: origin, target: destination }) => {
                (&[], vec![origin, destination])
            }
            _ => (&[], Vec::new()),
        };
        let nodes = names.into_iter().map_while(|name| self.network.as_ref()?.find_node(name).ok());
        (arcs.to_vec(), nodes.collect())
    }

    /// A drawing with every arc of `used`, and as many others as help to find one's way.
    pub(crate) fn drawing(&self, network: &Network, used: impl Iterator<Item = u32>) -> Drawing {
        let mut is_used = vec![false; network.arc_count()];
        used.for_each(|arc| is_used[arc as usize] = true);
        let is_map =
            2 * (0..network.node_count()).filter_map(|node| position(network, node)).count() > network.node_count();
        let arcs = chosen_arcs(network, &is_used, is_map);
        let options = &self.request.options;
        let [origin, end] = [&options.from, &options.to].map(|name| network.find_node(name.as_ref()?).ok());
        let mut nodes: Vec<_> = arcs.iter().flat_map(|&arc| <[usize; 2]>::from(network.ends(arc as usize))).collect();
        nodes.extend(origin.into_iter().chain(end).chain(self.culprits().1));
        // A closed site and a customer who gets nothing have no arc in use, but belong in the picture.
        let sites = self.nodes_with(TermKind::Open);
        nodes.extend(sites.iter().copied().chain(self.nodes_with(TermKind::Short)));
        nodes.extend(self.facilities.sites.keys().map(|&site| site as usize));
        if self.has_activities() {
            nodes.extend(self.watched_nodes(network).into_iter().chain(network.recipes().iter().map(|it| it.node)));
            let activities = self
                .outcome
                .points()
                .iter()
                .chain(self.baseline().map(|it| &it.point))
                .flat_map(|point| &point.activities);
            nodes.extend(
                activities.filter(|(it, _)| matches!(it.item(), Item::Node(_))).map(|(it, _)| it.index as usize),
            );
        }
        nodes.sort_unstable();
        nodes.dedup();
        let stated = stated_roles(network);
        let role = |&node: &usize| match network.supply(node) {
            _ if origin.is_some() => i8::from(Some(node) == origin) - i8::from(Some(node) == end),
            supply => stated.get(&node).copied().unwrap_or(supply.cmp(&0.into()) as i8),
        };
        let roles: Vec<_> = nodes.iter().map(role).collect();
        let slot = |node| nodes.partition_point(|&other| other < node);
        let ends: Vec<_> = arcs.iter().map(|&arc| <[usize; 2]>::from(network.ends(arc as usize)).map(slot)).collect();
        let (places, frame) =
            if is_map { projected(network, &nodes, &ends) } else { (layout::invented(&ends, &roles), None) };
        Drawing { bends: bends(&ends), places: layout::fitted(places), arcs, nodes, ends, roles, sites, is_map, frame }
    }
}

impl Drawing {
    /// The coasts and borders in view, if it is a map of the Earth.
    pub fn outlines(&self) -> Option<Outlines> {
        Outlines::around(self.frame?, layout::extent(self.places.iter().copied())[1])
    }

    pub fn arc_slot(&self, arc: u32) -> usize {
        self.arcs.partition_point(|&other| other < arc)
    }

    pub fn node_slot(&self, node: usize) -> usize {
        self.nodes.partition_point(|&other| other < node)
    }
}

/// The arcs and the nodes of a shortfall's constraints, each once; a recipe stands at its node.
fn named_by(network: &Network, shortfall: &Shortfall) -> (Vec<u32>, Vec<usize>) {
    let (mut arcs, mut nodes) = (BTreeSet::new(), BTreeSet::new());
    for constraint in shortfall.missed.iter().chain(&shortfall.binding) {
        match constraint.item {
            Item::Arc(arc) => arcs.insert(arc as u32),
            Item::Node(node) => nodes.insert(node),
            Item::Recipe(recipe) => nodes.insert(network.recipes()[recipe].node),
            _ => false,
        };
    }
    (Vec::from_iter(arcs), Vec::from_iter(nodes))
}

/// 1 for each node at which cells or trips only start flow, −1 if they only end it, and 0 if they do both.
fn stated_roles(network: &Network) -> HashMap<usize, i8> {
    let cells = network.special_cells().filter_map(|(item, field, _, entry)| match (item, field) {
        _ if entry == 0.into() => None,
        (Item::Node(node), Field::Supply) => Some((node, 1)),
        (Item::Node(node), Field::Demand) => Some((node, -1)),
        _ => None,
    });
    let mut roles = HashMap::new();
    for (node, role) in cells.chain(network.trips().iter().flat_map(|it| [(it.origin, 1), (it.destination, -1)])) {
        roles.entry(node).and_modify(|known| *known *= i8::from(*known == role)).or_insert(role);
    }
    roles
}

fn position(network: &Network, node: usize) -> Option<Place> {
    network.coordinates(node).filter(|place| place.iter().all(|value| value.is_finite()))
}

fn chosen_arcs(network: &Network, is_used: &[bool], is_map: bool) -> Vec<u32> {
    let all = 0..network.arc_count();
    if all.len() <= if is_map { MOST_ON_A_MAP } else { MOST_LAID_OUT } {
        return all.map(|arc| arc as u32).collect();
    }
    let (mut arcs, idle): (Vec<_>, Vec<_>) = all.partition(|&arc| is_used[arc]);
    if is_map {
        let tail = |arc| position(network, network.ends(arc).0);
        let [low, high] = layout::extent(arcs.iter().filter_map(|&arc| tail(arc)));
        let margin = 0.15 * (high[0] - low[0]).max(high[1] - low[1]);
        let is_near = |at: Place| (0..2).all(|axis| (low[axis] - margin..=high[axis] + margin).contains(&at[axis]));
        let near: Vec<_> = idle.into_iter().filter(|&arc| tail(arc).is_some_and(is_near)).collect();
        arcs.extend(near.iter().step_by(near.len().div_ceil(MOST_ON_A_MAP).max(1)));
        arcs.sort_unstable();
    }
    arcs.into_iter().map(|arc| arc as u32).collect()
}

/// North is up, and a degree of longitude has its length at the middle latitude.
fn projected(network: &Network, nodes: &[usize], ends: &[[usize; 2]]) -> (Vec<Place>, Option<Frame>) {
    let known = || nodes.iter().filter_map(|&node| position(network, node));
    let [low, high] = layout::extent(known());
    let is_on_earth =
        network.is_geographic() && low[0] >= -180.0 && high[0] <= 360.0 && low[1].abs().max(high[1]) <= 90.0;
    let squeeze = if is_on_earth { ((low[1] + high[1]) / 2.0).to_radians().cos().max(0.01) } else { 1.0 };
    let west = if is_on_earth { western_edge(known().map(|[x, _]| x).collect()) } else { low[0] };
    let flat = |[x, y]: Place| [if x < west { x + 360.0 } else { x } * squeeze, -y];
    let places = layout::completed(nodes.iter().map(|&node| position(network, node).map(flat)).collect(), ends);
    let [low, high] = layout::extent(places.iter().copied());
    let size = (high[0] - low[0]).max(high[1] - low[1]);
    (places, is_on_earth.then_some(Frame { corner: [low[0] / squeeze, -low[1]], degrees: [size / squeeze, size] }))
}

/// The longitude at which a map starts. Nodes round the Pacific get a map of that ocean, not of the rest of the world.
fn western_edge(mut longitudes: Vec<f64>) -> f64 {
    longitudes.sort_by(f64::total_cmp);
    let beyond_an_empty_half = longitudes.windows(2).find(|pair| pair[1] - pair[0] > 180.0).map(|pair| pair[1]);
    beyond_an_empty_half.unwrap_or(f64::NEG_INFINITY)
}

fn bends(ends: &[[usize; 2]]) -> Vec<f64> {
    let mut bends = vec![0.0; ends.len()];
    let mut between: HashMap<_, Vec<usize>> = HashMap::new();
    for (slot, &[tail, head]) in ends.iter().enumerate().filter(|_| ends.len() <= MOST_LAID_OUT) {
        between.entry((tail.min(head), tail.max(head))).or_default().push(slot);
    }
    for slots in between.values() {
        for (rank, &slot) in slots.iter().enumerate() {
            let offset = rank as f64 - (slots.len() - 1) as f64 / 2.0;
            bends[slot] = if ends[slot][0] <= ends[slot][1] { offset } else { -offset };
        }
    }
    bends
}
