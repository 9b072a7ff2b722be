//! The primal simplex.

use super::basis::{Basis, Feasibility};
use super::pivoter::Pivoter;
use super::prices::Prices;
use super::pricing::{BlockSearch, ReducedCosts};
use super::tree::Link;
use crate::control::{Control, Counter};
use crate::halt::Halt;
use crate::num::int::{Cost, Int};

pub(crate) const PIVOTS_PER_CHECK: u64 = 256;

/// Counts the pivots of one loop, and adds them to the run's statistics however the loop ends.
pub(crate) struct PivotCount<'a> {
    pub control: &'a Control,
    pub count: u64,
}

impl<'a> PivotCount<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, count: 0 }
    }

    /// Now and then, also checks whether the run is stopped.
    #[inline(always)]
    pub fn add_one(&mut self) -> Result<(), Halt> {
        self.count += 1;
        let is_stopped = self.count.is_multiple_of(PIVOTS_PER_CHECK) && self.control.is_stopped();
        if is_stopped { Err(Halt::Stopped) } else { Ok(()) }
    }
}

impl Drop for PivotCount<'_> {
    fn drop(&mut self) {
        self.control.count(Counter::Pivots, self.count);
    }
}

impl<W: Int> Basis<'_, W> {
    /// Pivots to a flow of least cost, from a new basis or a feasible one. `prices` must be up to date.
    ///
    /// After [`Halt::Unbounded`] the flow is feasible, and the basis can go on with other costs.
    pub fn optimise<C: Cost>(&mut self, prices: &mut Prices<C>, control: &Control) -> Result<(), Halt> {
        if self.feasibility == Feasibility::BoundsChanged && self.make_strong() {
            prices.refresh(self);
        }
        let result = self.primal_simplex(prices, control);
        if self.feasibility == Feasibility::Unknown {
            match result {
                Ok(()) => self.confirm_feasible()?,
                // A problem without any flow is infeasible, whatever its cycles.
                Err(Halt::Unbounded(_)) => {
                    self.optimise(&mut Prices::new(vec![C::default(); self.sign.len()], self), control)?;
                    prices.refresh(self);
                }
                Err(_) => {}
            }
        }
        result
    }

    fn primal_simplex<C: Cost>(&mut self, prices: &mut Prices<C>, control: &Control) -> Result<(), Halt> {
        let mut pricing = BlockSearch::new(self.sign.len(), self.cursor);
        let mut pivots = PivotCount::new(control);
        let mut pivoter = Pivoter::new(self, &mut prices.potential, control);
        let mut left = None;
        loop {
            let reduced_costs =
                ReducedCosts { arcs: pivoter.arcs(), costs: &prices.cost, potentials: pivoter.potentials() };
            let Some((reduced_cost, entering)) = pricing.entering(&reduced_costs, left) else { break };
            let cycle = pivoter.cycle_of(entering);
            if cycle.capacity.is_infinite() {
                return Err(Halt::Unbounded(pivoter.ray(&cycle)));
            }
            let pivot = pivoter.pivot(&cycle);
            pivoter.shift(&pivot, &reduced_cost.signed(pivot.sign), |_| ());
            pivoter.adapt();
            left = pivot.leaving;
            pivots.add_one()?;
        }
        drop(pivoter);
        self.cursor = pricing.cursor;
        if pricing.has_shortlist {
            control.note_method("shortlist pricing");
        }
        Ok(())
    }

    fn confirm_feasible(&mut self) -> Result<(), Halt> {
        if self.tree.links.iter().any(|link| link.is_artificial() && link.above_lower() != W::ZERO) {
            return Err(Halt::Infeasible(Box::new(self.min_cut())));
        }
        self.feasibility = Feasibility::Strong;
        Ok(())
    }

    /// Makes the tree strongly feasible: hangs from the root each subtree that cannot send flow up.
    /// Returns whether there was one.
    fn make_strong(&mut self) -> bool {
        let root = self.tree.root() as u32;
        let mut changed = false;
        for node in 0..root {
            let link = self.tree.link(node as usize);
            debug_assert!(link.up >= W::ZERO && link.down >= W::ZERO, "the primal simplex needs a feasible flow");
            if link.up == W::ZERO {
                self.make_nonbasic(*link, true);
                self.tree.exchange(node, node, Link::artificial(root, 0, W::ZERO), root);
                changed = true;
            }
        }
        self.feasibility = Feasibility::Strong;
        changed
    }
}
