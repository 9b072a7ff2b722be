//! Enumerates the sums of residual cycles up to a gap, dearest cycle first, and offers each to a region.
//!
//! By conformal decomposition (Ahuja, Magnanti and Orlin, 1993, section 3.5), every integer flow is the optimal one
//! plus simple residual cycles, no two of which take an arc in opposite directions. Its gap is the sum of their
//! reduced costs, none negative. Any part of such a sum is feasible too, so a cycle that improves no objective and helps
//! to meet no side limit can be left out. This assumes a pure network.

use super::cycles::{self, Visitor};
use super::point::{Value, padded, plus};
use super::region::Region;
use super::residual_network::{ResidualCycle, ResidualNetwork};
use super::side_bound::SideBound;
use super::zone_tests::ZoneTests;
use crate::control::{Control, Counter};
use crate::halt::Halt;

/// Bounds the memory of a round; past it, branch and bound takes over.
const MOST_STORED_ARCS: usize = 1 << 22;
const STEPS_PER_CHECK: usize = 2048;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum RoundEnd {
    #[default]
    Finished,
    TooManyCycles,
    WorkLimit,
}

pub(super) struct CycleEnumeration<'a, V, const N: usize, R> {
    pub region: &'a mut R,
    pub zone_tests: ZoneTests<'a>,
    network: &'a ResidualNetwork,
    control: &'a Control,
    optimum: [V; N],
    /// For each residual arc: what it adds to the objectives, and the units that the present sum sends over it.
    changes: Vec<[V; N]>,
    units: Vec<i64>,
    sides: Vec<SideBound<V>>,
    /// Steps so far, and those of them that added cycles that tie.
    pub work: usize,
    tied_work: usize,
    /// Whether more nonbasic arcs have no reduced cost than it takes to span a facet.
    has_ties: bool,
    round: Round<V, N>,
}

/// The state of one enumeration up to a gap.
#[derive(Default)]
struct Round<V, const N: usize> {
    /// Negative once the round is broken off.
    most_gap: V,
    most_work: usize,
    end: RoundEnd,
    /// Cycles up to half the gap are stored, in a first pass. A sum holds at most one dearer cycle, so those are
    /// only passed by, in a second.
    most_stored_cost: V,
    is_storing: bool,
    cycles: Vec<ResidualCycle<V, N>>,
    arcs: Vec<u32>,
    /// For each reduced cost, shifted right by `cost_shift`, the number of cycles that cost no more.
    counts: Vec<u32>,
    cost_shift: u32,
    /// A bound on how far any sum of the stored cycles moves a value.
    most_change: i128,
    tree_nodes: u64,
    unchecked_steps: usize,
    /// The work that the completion bound was given, the steps since, and whether the region has changed since.
    bound_work: usize,
    steps_since_bound: usize,
    is_bound_stale: bool,
}

impl<V: Value, const N: usize> Round<V, N> {
    /// Call this once the cycles are in order.
    fn count_by_cost(&mut self) {
        let most_cost = self.most_stored_cost.wide() as u128;
        self.cost_shift = u128::BITS - (most_cost / (4 * self.cycles.len() as u128 + 1)).leading_zeros();
        for (count, cycle) in (0..).zip(&self.cycles) {
            self.counts.resize((cycle.reduced_cost >> self.cost_shift).wide() as usize, count);
        }
    }

    /// At least the number of cycles that a sum with this gap can still take.
    #[inline(always)]
    fn affordable(&self, gap: V) -> usize {
        let spare = ((self.most_gap - gap) >> self.cost_shift).min(V::from(self.counts.len() as i64));
        self.counts.get(spare.wide() as usize).map_or(self.cycles.len(), |&count| count as usize)
    }
}

impl<'a, V: Value, const N: usize, R: Region<V, N>> CycleEnumeration<'a, V, N, R> {
    pub fn new(
        region: &'a mut R,
        network: &'a ResidualNetwork,
        zone_tests: ZoneTests<'a>,
        control: &'a Control,
    ) -> Self {
        let (optimum, changes, units) =
            (padded(&network.values, V::ZERO), network.changes(), vec![0; network.capacities.len()]);
        let (sides, round) = (network.sides.iter().map(SideBound::new).collect(), Round::default());
        let spanning = network.tree_arcs + network.values.len() - 1 + network.sides.len();
        let has_ties = network.arcs.get(spanning).is_some_and(|arc| arc.reduced_cost == 0);
        Self {
            region,
            zone_tests,
            network,
            control,
            optimum,
            changes,
            units,
            sides,
            work: 0,
            tied_work: 0,
            has_ties,
            round,
        }
    }

    /// Offers every flow with at most this gap that could be new, unless the steps so far pass `most_work`.
    pub fn run(&mut self, most_gap: V, most_work: usize) -> Result<RoundEnd, Halt> {
        let (most_stored_cost, fresh) = (most_gap >> 1, Round::default());
        self.round = Round { most_gap, most_work, most_stored_cost, is_storing: true, is_bound_stale: true, ..fresh };
        let result = self.run_passes();
        self.work += self.round.unchecked_steps;
        self.control.count(Counter::TreeNodes, self.round.tree_nodes);
        result.map(|()| self.round.end)
    }

    fn run_passes(&mut self) -> Result<(), Halt> {
        cycles::visit_all(self.network, self)?;
        self.round.is_storing = false;
        if self.round.end == RoundEnd::Finished {
            self.round.cycles.sort_by_key(|cycle| cycle.reduced_cost);
            self.round.count_by_cost();
            self.sides.iter_mut().for_each(|side| side.set_cycles(&self.round.cycles, &self.round.arcs));
            self.build_bounds(STEPS_PER_CHECK);
            self.process_node(self.optimum, V::ZERO, self.round.cycles.len())?;
        }
        if self.round.most_gap > self.round.most_stored_cost {
            cycles::visit_all(self.network, self)?;
        }
        Ok(())
    }

    fn build_bounds(&mut self, work: usize) {
        let own_work = self.region.build_bound(&self.round.cycles, self.round.most_gap, work);
        self.round.bound_work = self.round.bound_work.max(own_work);
        self.sides.iter_mut().for_each(|side| side.rebuild(self.round.most_gap, work));
    }

    /// Offers the present sum, and goes on with the first `count` cycles.
    fn process_node(&mut self, point: [V; N], gap: V, count: usize) -> Result<(), Halt> {
        self.round.tree_nodes += 1;
        let with_slack = self.sides.iter().try_fold(gap, |gap, side| Some(V::clamped(gap.wide() + side.slack_gap()?)));
        if with_slack.is_some_and(|gap| self.region.contains(point, gap)) {
            self.add_point(point)?;
        }
        let mut index = 0;
        while index < count && gap + self.round.cycles[index].reduced_cost <= self.round.most_gap {
            let cycle = &self.round.cycles[index];
            let (next, next_gap) = (plus(point, cycle.change), gap + cycle.reduced_cost);
            let following = self.round.affordable(next_gap).min(index + usize::from(cycle.most_copies > 1));
            if self.may_complete(next, next_gap, following, |side| side.change_of(index)) {
                self.add_copies(index, point, gap)?;
            }
            index += 1;
        }
        self.count_work(1 + index)
    }

    /// False only if no sum of the first `count` cycles leads on from `point` to a new one, after a `change` to the
    /// side totals.
    #[inline(always)]
    fn may_complete(&self, point: [V; N], gap: V, count: usize, change: impl Fn(&SideBound<V>) -> V) -> bool {
        for side in &self.sides {
            if !side.may_complete(change(side), gap, count) {
                return false;
            }
        }
        self.region.may_complete(point, gap, count)
    }

    /// A point takes memory and, in a large region, far longer than a step.
    #[cold]
    fn add_point(&mut self, point: [V; N]) -> Result<(), Halt> {
        self.region.insert(point, self.network.flow_after(&self.units));
        self.round.is_bound_stale = true;
        self.check_stop()
    }

    /// Adds a cycle to the present sum once, then twice, and so on while it fits.
    fn add_copies(&mut self, index: usize, point: [V; N], gap: V) -> Result<(), Halt> {
        let (cycle, mut taken) = (self.round.cycles[index].clone(), 0);
        let room =
            |arc: usize| if self.units[arc ^ 1] == 0 { self.network.capacities[arc] - self.units[arc] } else { 0 };
        let room = self.round.arcs[cycle.arcs.clone()].iter().map(|&arc| room(arc as usize));
        let all = 1..=room.fold(cycle.most_copies, i64::min);
        for copies in self.sides.iter().fold(all, |copies, side| side.narrow(index, copies)) {
            let point = plus(point, cycle.change.map(|change| change * copies.into()));
            let gap = gap + cycle.reduced_cost * copies.into();
            let change = |side: &SideBound<V>| side.change_of(index) * (copies - taken).into();
            if gap > self.round.most_gap
                || (self.sides.is_empty() && self.region.is_overshot(point, &cycle, copies))
                || !self.may_complete(point, gap, index + 1, change)
            {
                break;
            }
            let mut steps = 1;
            if self.may_complete(point, gap, self.round.affordable(gap).min(index), change) {
                self.send(index, copies - std::mem::replace(&mut taken, copies));
                self.process_node(point, gap, index)?;
                steps = cycle.arcs.len();
            }
            self.tied_work += if self.has_ties && cycle.reduced_cost == V::ZERO { steps } else { 0 };
            self.count_work(steps)?;
        }
        if taken > 0 {
            self.send(index, -taken);
        }
        Ok(())
    }

    #[inline(always)]
    fn send(&mut self, index: usize, copies: i64) {
        let arcs = &self.round.arcs[self.round.cycles[index].arcs.clone()];
        arcs.iter().for_each(|&arc| self.units[arc as usize] += copies);
        self.sides.iter_mut().for_each(|side| side.value += side.change_of(index) * copies.into());
    }

    fn store(&mut self, arcs: &[u32], reduced_cost: V, change: [V; N]) {
        let round = &mut self.round;
        let mut most_copies = arcs.iter().map(|&arc| self.network.capacities[arc as usize]).min().unwrap_or(0);
        if reduced_cost > V::ZERO {
            most_copies = (round.most_gap / reduced_cost).min(most_copies.into()).wide() as i64;
        }
        let changes = change.into_iter().chain(self.sides.iter().map(|side| side.change_over(arcs)));
        round.most_change += changes.map(V::magnitude).fold(V::ZERO, V::max).product(most_copies.into());
        let range = round.arcs.len()..round.arcs.len() + arcs.len();
        round.cycles.push(ResidualCycle { reduced_cost, change, most_copies, arcs: range });
        round.arcs.extend(arcs);
        // No capacity is larger than `i64::UNLIMITED`, so that stands for any more.
        if round.arcs.len() > MOST_STORED_ARCS || round.most_change > V::MOST.wide() || most_copies > i64::MOST {
            (round.end, round.most_gap) = (RoundEnd::TooManyCycles, -V::ONE);
        }
    }

    pub fn check_stop(&self) -> Result<(), Halt> {
        if self.control.is_stopped() { Err(Halt::Stopped) } else { Ok(()) }
    }

    /// Gives branch and bound its share, and brings the gap and the completion bound up to date.
    #[cold]
    fn check(&mut self) -> Result<(), Halt> {
        let steps = std::mem::take(&mut self.round.unchecked_steps);
        self.work += steps;
        self.check_stop()?;
        let round = &mut self.round;
        round.is_bound_stale |= self.zone_tests.take_share(self.region, self.work, self.tied_work)?;
        round.steps_since_bound += steps;
        if self.work > round.most_work && round.most_gap >= V::ZERO {
            (round.end, round.most_gap) = (RoundEnd::WorkLimit, -V::ONE);
        }
        // A new bound pays once the search has cost as much, and again each time that cost doubles.
        if round.steps_since_bound >= if round.is_bound_stale { round.bound_work / 2 } else { 2 * round.bound_work } {
            let widest = self.region.widest_zone().map_or(-1, |(_, gap)| gap);
            round.most_gap = round.most_gap.min(V::clamped(widest));
            let steps = std::mem::take(&mut round.steps_since_bound);
            round.is_bound_stale = false;
            if !round.is_storing && round.end == RoundEnd::Finished {
                round.bound_work = round.bound_work.max(steps);
                self.build_bounds(self.round.bound_work);
            }
        }
        Ok(())
    }
}

impl<V: Value, const N: usize, R: Region<V, N>> Visitor<V> for CycleEnumeration<'_, V, N, R> {
    #[inline(always)]
    fn most_cost(&self) -> V {
        if self.round.is_storing { self.round.most_gap.min(self.round.most_stored_cost) } else { self.round.most_gap }
    }

    fn cycle(&mut self, arcs: &[u32], reduced_cost: V) -> Result<(), Halt> {
        if !self.round.is_storing && reduced_cost <= self.round.most_stored_cost {
            return Ok(());
        }
        let change = arcs.iter().fold([V::ZERO; N], |sum, &arc| plus(sum, self.changes[arc as usize]));
        let is_helped = |side: &SideBound<V>| side.is_helped_by(side.change_over(arcs));
        if change.iter().all(|&change| change >= V::ZERO) && !self.sides.iter().any(is_helped) {
            return Ok(());
        }
        if self.round.is_storing {
            self.store(arcs, reduced_cost, change);
            return Ok(());
        }
        let point = plus(self.optimum, change);
        let count = self.round.affordable(reduced_cost);
        if self.may_complete(point, reduced_cost, count, |side| side.change_over(arcs)) {
            arcs.iter().for_each(|&arc| self.units[arc as usize] += 1);
            self.sides.iter_mut().for_each(|side| side.value += side.change_over(arcs));
            self.process_node(point, reduced_cost, count)?;
            self.sides.iter_mut().for_each(|side| side.value -= side.change_over(arcs));
            arcs.iter().for_each(|&arc| self.units[arc as usize] -= 1);
        }
        Ok(())
    }

    #[inline(always)]
    fn count_work(&mut self, steps: usize) -> Result<(), Halt> {
        self.round.unchecked_steps += steps;
        if self.round.unchecked_steps >= STEPS_PER_CHECK { self.check() } else { Ok(()) }
    }
}
