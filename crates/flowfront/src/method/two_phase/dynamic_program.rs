//! The whole front of two objectives by dynamic programming, for small networks with very many near ties.
//!
//! A *lane* is all the arcs from one node to another. Lanes get their amounts one after another, and a state is what
//! each node has still to send. Flows that reach one state have the same completions, so only their nondominated
//! values matter. For an assignment this is the recursion over subsets of tasks (Held and Karp, 1962).
//!
//! The recursion is first written down without any values, as sets that are unions of Minkowski sums of earlier sets.
//! That tells what it would cost, and leaves out the states from which no flow goes on.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::point::Value;
use crate::control::{Control, Counter, parallel};
use crate::halt::Halt;
use crate::num::int::Int;
use crate::reduce::{Instance, StoredFlow};

const MOST_NODES: usize = 64;
/// Amounts stay below the work limit, which is below this. So it can stand for any greater capacity.
const LARGE_AMOUNT: i128 = 1 << 40;
/// These bound the memory of writing the recursion down, and of working it out.
const MOST_WORK: usize = 1 << 25;
const MOST_LABELS: usize = 1 << 25;
/// A move from one state to another takes about so many steps, and one for each node.
const STEPS_PER_MOVE: usize = 16;
const MOST_BUCKETS: usize = 1 << 13;
/// The set that holds only the zero flow.
const NOTHING: u32 = 0;

struct Arc {
    index: u32,
    ends: [usize; 2],
    capacity: i128,
    costs: [i128; 2],
}

/// A small network in which most lanes have several arcs.
pub(super) struct Lanes {
    /// Lane by lane.
    arcs: Vec<Arc>,
    supplies: Vec<i32>,
}

impl Lanes {
    pub fn of<W: Int>(instance: &Instance<W>) -> Option<Self> {
        let graph = Some(&instance.graph).filter(|graph| graph.node_count() <= MOST_NODES)?;
        let arc = |arc: usize| Arc {
            index: arc as u32,
            ends: graph.ends(arc).into(),
            capacity: graph.capacity[arc].wide().min(LARGE_AMOUNT),
            costs: [0, 1].map(|objective| instance.objectives[objective].cost[arc].wide()),
        };
        let mut arcs: Vec<_> = (0..graph.arc_count()).map(arc).collect();
        arcs.sort_by_key(|arc| arc.ends);
        let small = |supply: &W| (supply.magnitude().wide() < MOST_WORK as i128).then_some(supply.wide() as i32);
        let lanes = Self { arcs, supplies: graph.supply.iter().map(small).collect::<Option<_>>()? };
        (lanes.arcs.len() >= 2 * lanes.iter().count()).then_some(lanes)
    }

    fn iter(&self) -> impl Iterator<Item = &[Arc]> {
        self.arcs.chunk_by(|a, b| a.ends == b.ends)
    }
}

/// Points in order, with their flows.
pub(super) type Front<V> = Vec<([V; 2], StoredFlow)>;

/// The union of the Minkowski sums of these pairs of sets.
type Sums = Vec<[u32; 2]>;

enum Set<V> {
    OnArc { arc: u32, amount: i128, values: [V; 2] },
    Union(Sums),
}

/// The nondominated values of a set, by rising first value.
#[derive(Clone, Default)]
struct Labels<V> {
    values: Vec<[V; 2]>,
    /// For each, the position of its sum in the union, and those of the two labels that it adds.
    origins: Vec<[u32; 3]>,
}

pub(super) struct DynamicProgram<V> {
    sets: Vec<Set<V>>,
    /// The sets that the front needs, each in a later layer than its parts. The last layer holds only the front.
    layers: Vec<Vec<u32>>,
    work_left: usize,
}

impl<V: Value> DynamicProgram<V> {
    /// `None` if writing it down takes more than `work_limit` steps. The network must have a flow.
    pub fn new(lanes: &Lanes, work_limit: usize) -> Option<Self> {
        let nothing = Set::OnArc { arc: 0, amount: 0, values: [V::ZERO; 2] };
        let mut program = Self { sets: vec![nothing], layers: Vec::new(), work_left: work_limit.min(MOST_WORK) };
        // What each node can still send, and take. A loop does neither.
        let (mut room, mut largest_value) = (vec![[0, 0]; lanes.supplies.len()], 0_i128);
        for arc in lanes.arcs.iter().filter(|arc| arc.ends[0] != arc.ends[1]) {
            (0..2).for_each(|side| room[arc.ends[side]][side] += arc.capacity);
        }
        let mut states = vec![(lanes.supplies.clone(), vec![[NOTHING; 2]])];
        for lane in lanes.iter() {
            let ([tail, head], capacity) = (lane[0].ends, lane.iter().map(|arc| arc.capacity).sum::<i128>());
            if tail != head {
                (room[tail][0], room[head][1]) = (room[tail][0] - capacity, room[head][1] - capacity);
            }
            let amounts = |excess: &[i32]| match [excess[tail], excess[head]].map(i128::from) {
                _ if tail == head => 0..=capacity,
                [from, to] => {
                    let least = (from - room[tail][0]).max(-to - room[head][1]).max(0);
                    least..=(from + room[tail][1]).min(room[head][0] - to).min(capacity)
                }
            };
            let most = states.iter().map(|(excess, _)| *amounts(excess).end()).max()?;
            let largest_cost = lane.iter().flat_map(|arc| arc.costs).map(i128::abs).max()?;
            largest_value =
                largest_value.checked_add(largest_cost.checked_mul(most)?).filter(|it| *it < V::MOST.wide())?;
            let sets = program.lane(lane, most)?;
            let moved = |excess: &Vec<i32>, amount: i128| {
                let mut excess = excess.clone();
                excess[tail] -= amount as i32;
                excess[head] += amount as i32;
                (excess, sets[amount as usize])
            };
            let moves = |excess: &Vec<i32>| amounts(excess).map(|amount| moved(excess, amount)).collect();
            states = program.advance(states, &moves, STEPS_PER_MOVE + lanes.supplies.len())?;
        }
        let (_, balanced) = states.into_iter().find(|(excess, _)| excess.iter().all(|&rest| rest == 0))?;
        program.sets.push(Set::Union(balanced));
        program.arrange_in_layers();
        Some(program)
    }

    /// For each amount up to `most`, the set of the ways to spread it over the arcs of a lane.
    fn lane(&mut self, arcs: &[Arc], most: i128) -> Option<Vec<u32>> {
        let mut states = vec![(0, vec![[NOTHING; 2]])];
        for arc in arcs {
            let (before, capacity) = (self.sets.len() as u32 - 1, arc.capacity.min(most));
            self.work_left =
                self.work_left.checked_sub(usize::try_from(capacity).ok()?.checked_mul(STEPS_PER_MOVE)?)?;
            self.sets.extend((1..=capacity).map(|amount| Set::OnArc {
                arc: arc.index,
                amount,
                values: arc.costs.map(|cost| V::from_i128(cost * amount)),
            }));
            let set = |amount: i128| if amount == 0 { NOTHING } else { before + amount as u32 };
            let moves = |&sent: &i128| (0..=capacity.min(most - sent)).map(|more| (sent + more, set(more))).collect();
            states = self.advance(states, &moves, STEPS_PER_MOVE)?;
        }
        states.sort_unstable_by_key(|&(amount, _)| amount);
        Some(states.into_iter().map(|(_, sums)| self.union(sums)).collect())
    }

    /// Takes each state through its `moves`, each of which gives the next state and the set that it adds.
    fn advance<S: Hash + Eq>(
        &mut self,
        states: Vec<(S, Sums)>,
        moves: &dyn Fn(&S) -> Vec<(S, u32)>,
        steps_per_move: usize,
    ) -> Option<Vec<(S, Sums)>> {
        let mut next = FxHashMap::<S, Sums>::default();
        for (state, mut sums) in states {
            let moves = moves(&state);
            self.work_left = self.work_left.checked_sub(moves.len() * steps_per_move + sums.len())?;
            // A union is formed as late as can be, since one large one costs less than many small ones.
            if moves.iter().any(|&(_, added)| added != NOTHING) {
                sums = vec![[self.union(sums), NOTHING]];
            }
            for (state, added) in moves {
                let with_added = |&[first, second]: &[u32; 2]| [first, if added == NOTHING { second } else { added }];
                next.entry(state).or_default().extend(sums.iter().map(with_added));
            }
        }
        Some(next.into_iter().collect())
    }

    fn union(&mut self, sums: Sums) -> u32 {
        if let [[only, NOTHING] | [NOTHING, only]] = sums[..] {
            return only;
        }
        self.sets.push(Set::Union(sums));
        self.sets.len() as u32 - 1
    }

    fn sums(&self, set: u32) -> &[[u32; 2]] {
        if let Set::Union(sums) = &self.sets[set as usize] { sums } else { &[] }
    }

    fn arrange_in_layers(&mut self) {
        let mut depths = vec![None; self.sets.len()];
        depths[self.sets.len() - 1] = Some(0);
        for set in (0..self.sets.len() as u32).rev() {
            let Some(depth) = depths[set as usize] else { continue };
            for &part in self.sums(set).as_flattened() {
                depths[part as usize] = depths[part as usize].max(Some(depth + 1));
            }
            self.layers.resize(self.layers.len().max(depth + 1), Vec::new());
            self.layers[depth].push(set);
        }
        self.layers.reverse();
    }

    /// How many sums of labels it takes at most, if no set has more than so many `labels`.
    pub fn work(&self, labels: usize) -> usize {
        let (mut sizes, mut work) = (vec![1; self.sets.len()], 0_usize);
        for &set in self.layers.iter().flatten() {
            let sums = self.sums(set).iter().map(|&[a, b]| sizes[a as usize] * sizes[b as usize]).sum::<usize>();
            (sizes[set as usize], work) = (sums.clamp(1, labels), work.saturating_add(sums));
        }
        work
    }

    /// `None` if it takes more than `work_limit` sums.
    pub fn solve(&self, mut work_limit: usize, wants_flows: bool, control: &Control) -> Result<Option<Front<V>>, Halt> {
        let (mut labels, mut count) = (vec![Labels::default(); self.sets.len()], 0);
        for layer in &self.layers {
            let work: usize = layer.iter().map(|&set| count_sums(self.sums(set), &labels)).sum();
            if work > work_limit || count > MOST_LABELS {
                return Ok(None);
            }
            work_limit -= work;
            let results = parallel::map(layer, |&set| match &self.sets[set as usize] {
                Set::OnArc { values, .. } => Some(Labels { values: vec![*values], origins: Vec::new() }),
                Set::Union(sums) => (!control.is_stopped()).then(|| nondominated(sums, &labels)),
            });
            for (&set, result) in layer.iter().zip(results) {
                labels[set as usize] = result.ok_or(Halt::Stopped)?;
                count += labels[set as usize].values.len();
            }
        }
        control.count(Counter::Labels, count as u64);
        let front = self.sets.len() - 1;
        let flow = |label| if wants_flows { self.flow([front as u32, label], &labels) } else { StoredFlow::default() };
        Ok(Some((0..).zip(&labels[front].values).map(|(label, &values)| (values, flow(label))).collect()))
    }

    /// The flow of a set's label.
    fn flow(&self, label: [u32; 2], labels: &[Labels<V>]) -> StoredFlow {
        let (mut parts, mut support) = (vec![label], Vec::new());
        while let Some([set, label]) = parts.pop() {
            match &self.sets[set as usize] {
                &Set::OnArc { arc, amount, .. } => support.extend((amount > 0).then_some((arc, amount))),
                Set::Union(sums) => {
                    let [sum, first, second] = labels[set as usize].origins[label as usize];
                    parts.extend([[sums[sum as usize][0], first], [sums[sum as usize][1], second]]);
                }
            }
        }
        StoredFlow::new(support)
    }
}

fn count_sums<V>(sums: &[[u32; 2]], labels: &[Labels<V>]) -> usize {
    sums.iter().map(|&[a, b]| labels[a as usize].values.len() * labels[b as usize].values.len()).sum()
}

/// Nearly all sums are dominated. A first pass notes the least second value in each bucket of first values, so that
/// a second can drop most of them with one comparison.
fn nondominated<V: Value>(sums: &[[u32; 2]], labels: &[Labels<V>]) -> Labels<V> {
    let parts = || sums.iter().map(|sum| sum.map(|set| &labels[set as usize].values[..]));
    let least = parts().map(|[a, b]| a[0][0] + b[0][0]).min().unwrap_or_default();
    let most = parts().map(|[a, b]| a[a.len() - 1][0] + b[b.len() - 1][0]).max().unwrap_or_default();
    let buckets = (count_sums(sums, labels) / 4).clamp(1, MOST_BUCKETS);
    let shift = u128::BITS - ((most - least).wide() as u128 / buckets as u128).leading_zeros();
    let bucket = |first: V| ((first - least) >> shift).wide() as usize;
    let mut seconds = vec![V::UNLIMITED; bucket(most) + 1];
    for [labels, added] in parts() {
        for &added in added {
            for label in labels {
                let least = &mut seconds[bucket(label[0] + added[0])];
                *least = (label[1] + added[1]).min(*least);
            }
        }
    }
    // Now each bucket gets the least of those before it.
    seconds.iter_mut().fold(V::UNLIMITED, |before, second| before.min(std::mem::replace(second, before)));
    let mut kept = Vec::new();
    for (sum, [labels, added]) in parts().enumerate() {
        for (position, &added) in added.iter().enumerate() {
            for (label, own) in labels.iter().enumerate() {
                let values = [own[0] + added[0], own[1] + added[1]];
                if values[1] < seconds[bucket(values[0])] {
                    kept.push((values, [sum as u32, label as u32, position as u32]));
                }
            }
        }
    }
    kept.sort_unstable_by_key(|&([first, second], _)| (first, second));
    kept.dedup_by(|(later, _), (earlier, _)| later[1] >= earlier[1]);
    let (values, origins) = kept.into_iter().unzip();
    Labels { values, origins }
}
