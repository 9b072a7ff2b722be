//! The best flow under side constraints, continuous or integer: what other methods call.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::combination::Combination;
use super::constraints::{LinearForm, SideConstraints, negated, unit_form};
use super::integer::{self, Interrupt};
use super::master::{Master, MasterResult};
use super::pricing::PricingProblem;
use super::simplex::SimplexOf;
use crate::Control;
use crate::graph::Costs;
use crate::halt::Halt;
use crate::method::unmet_limit::{Attainable, first_unmet_limit};
use crate::num::int::Int;
use crate::num::vector::in_lowest_terms;
use crate::reduce::{Bound, Flow, Instance, Solution};
use crate::simplex::Basis;

/// The work limit of each integer search that explains unmet limits. Infeasibility is already proven by then, so a
/// hard question is left open rather than waited for.
const EXPLANATION_WORK: u64 = 3_000_000;

type Lagrangian = (Vec<IBig>, Vec<RBig>);

pub(crate) struct Best {
    pub flow: Combination,
    /// False if the search was cut short: the flow is feasible, but a better one may exist.
    pub proven: bool,
}

impl Best {
    /// The flow as a solution of `instance`, whose objectives its totals must be.
    pub fn solution<W: Int>(&self, instance: &Instance<W>) -> Solution {
        let mut flow = Flow::Fractional(self.flow.support());
        let mut totals = if instance.net_two_way(&mut flow) { instance.evaluate(&flow) } else { self.flow.totals() };
        let misses = instance.goals.iter().map(|goal| goal.miss(&totals[goal.objective])).collect();
        totals.truncate(instance.criterion_count);
        Solution { misses, unproven: !self.proven, ..Solution::new(totals, flow) }
    }
}

/// The flows of one network. Each solve starts from the basis that the one before it left.
#[derive(Clone)]
pub(crate) struct DantzigWolfe<'a> {
    pub(super) pricing: PricingProblem<'a>,
    is_integer: bool,
    /// The arcs that branch and bound has looked at, in all solves.
    pub work: u64,
}

impl<'a> DantzigWolfe<'a> {
    /// The flows within the bounds of `basis`, which is new or feasible. Total `i` is that of `costs[i]`.
    pub fn new<W: Int>(basis: Basis<'a, W>, costs: Vec<&'a Costs<W>>, is_integer: bool, control: &'a Control) -> Self {
        let offsets = vec![IBig::ZERO; costs.len()];
        Self {
            pricing: PricingProblem { simplex: Box::new(SimplexOf { basis, costs }), offsets, control },
            is_integer,
            work: 0,
        }
    }

    /// The flows of an instance, with one total for each objective.
    pub fn of<W: Int>(instance: &'a Instance<W>, control: &'a Control) -> Self {
        let costs = instance.objectives.iter().map(|objective| &objective.cost).collect();
        Self::new(Basis::new(&instance.graph), costs, instance.integer, control)
    }

    /// The constraints that hold each total within its limits.
    pub fn constraints(&self, limits: &[Bound]) -> SideConstraints {
        let mut constraints = SideConstraints::new(self.pricing.offsets.len());
        for Bound { objective, low, high } in limits {
            constraints.require(&unit_form(*objective), low.as_ref(), high.as_ref());
        }
        constraints
    }

    /// Minimises the objectives lexicographically. `None` if the network has flows, but none meets `constraints`.
    pub fn best(&mut self, constraints: &SideConstraints, objectives: &[LinearForm]) -> Result<Option<Best>, Halt> {
        self.best_within(constraints, objectives, u64::MAX).map_err(Interrupt::without_work_limit)
    }

    /// As [`Self::best`], but branch and bound may look at only `work_limit` arcs. Past that, it gives its
    /// incumbent as unproven, or [`Interrupt::WorkLimit`] if it has none.
    pub fn best_within(
        &mut self,
        constraints: &SideConstraints,
        objectives: &[LinearForm],
        work_limit: u64,
    ) -> Result<Option<Best>, Interrupt> {
        if self.is_integer {
            let best = integer::minimise(&mut self.pricing, constraints, objectives, work_limit, &mut self.work)?;
            return Ok(best.map(|(column, proven)| Best { flow: Combination::of(column), proven }));
        }
        let mut master = Master::start(&mut self.pricing, constraints, objectives.first().map_or(&[], |first| first))?;
        if !master.make_feasible(&mut self.pricing)? {
            return Ok(None);
        }
        match master.minimise_in_order(&mut self.pricing, objectives) {
            result @ (Ok(_) | Err(Halt::Stopped)) => {
                Ok(Some(Best { flow: master.combination(), proven: result.is_ok() }))
            }
            Err(halt) => Err(halt.into()),
        }
    }

    /// The objective plus each row times its optimal multiplier, as weights on the totals, and the factor that makes
    /// them whole. `None` if continuous flows have no optimum within `constraints`.
    pub fn lagrangian_weights(
        &mut self,
        constraints: &SideConstraints,
        objective: &[IBig],
    ) -> Result<Option<(Vec<IBig>, IBig)>, Halt> {
        let mut master = Master::start(&mut self.pricing, constraints, objective)?;
        Ok(match master.minimise(&mut self.pricing, objective, None)? {
            MasterResult::Optimal(duals) => Some((duals.weights, duals.scale)),
            MasterResult::Infeasible | MasterResult::Unbounded(_) => None,
        })
    }

    /// For each of some objectives, minimised over the continuous flows that meet `constraints`, of which there must
    /// be one: the weights of its Lagrangian relaxation, and an optimum's totals, whose sum under those is the least
    /// of any flow.
    pub fn lagrangians<'o>(
        &mut self,
        constraints: &SideConstraints,
        objectives: impl Iterator<Item = &'o [IBig]>,
    ) -> Result<Vec<Lagrangian>, Halt> {
        let mut objectives = objectives.peekable();
        let mut master = Master::start(&mut self.pricing, constraints, objectives.peek().map_or(&[], |first| first))?;
        master.make_feasible(&mut self.pricing)?;
        let lagrangian = |objective: &[IBig]| {
            let weights = master.minimise_in_order(&mut self.pricing, &[objective.to_vec()])?;
            Ok((in_lowest_terms(weights), master.combination().totals()))
        };
        objectives.map(lagrangian).collect()
    }

    /// The arcs that carry flow in some flow of the network: those that do in one, and those on its residual cycles.
    pub fn usable_arcs(&mut self) -> Result<Vec<u32>, Halt> {
        let flow = &self.pricing.price(&[])?.flow;
        let cyclic = integer::arcs_on_cycles(&self.pricing, &self.pricing.simplex.bounds(), flow);
        Ok((0..flow.len() as u32).filter(|arc| flow[*arc as usize] != 0 || cyclic.binary_search(arc).is_ok()).collect())
    }

    /// The explanation for `limits`, which no flow meets all together.
    pub fn unmet(&mut self, limits: &[Bound]) -> Halt {
        let control = self.pricing.control;
        let mut probe = |earlier: usize, limit: usize| {
            let (earlier, limit) = (&limits[..earlier], &limits[limit]);
            if earlier.len() + 1 < limits.len() {
                let together = self.constraints(&[earlier, std::slice::from_ref(limit)].concat());
                match self.best_within(&together, &[], EXPLANATION_WORK) {
                    Ok(Some(_)) => return Attainable::Met,
                    Ok(None) => {}
                    Err(_) => return Attainable::Unknown,
                }
            }
            self.nearest_values(earlier, limit).map_or(Attainable::Unmet, Attainable::Nearest)
        };
        Halt::Unmet(Box::new(first_unmet_limit(limits.len(), control, &mut probe)))
    }

    /// The values within `earlier` that are nearest to `limit` on either side, if both searches finish.
    fn nearest_values(&mut self, earlier: &[Bound], limit: &Bound) -> Option<[Option<RBig>; 2]> {
        let (form, mut nearest) = (unit_form(limit.objective), [None, None]);
        let sides = [(negated(&form), limit.low.as_ref().map(|low| -low)), (form, limit.high.clone())];
        for (nearest, (objective, side)) in nearest.iter_mut().zip(sides).filter(|(_, (_, side))| side.is_some()) {
            let mut constraints = self.constraints(earlier);
            constraints.require(&objective, side.as_ref(), None);
            if let Some(best) = self.best_within(&constraints, &[objective], EXPLANATION_WORK).ok()? {
                *nearest = Some(best.proven.then(|| best.flow.totals().swap_remove(limit.objective))?);
            }
        }
        Some(nearest)
    }
}
