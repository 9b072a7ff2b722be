//! Tests single search zones while the enumeration of phase two goes on, by the branch and bound of
//! `constrained::integer`.
//!
//! Under heavy dual degeneracy very many flows tie, and the enumeration drowns in cycles of no reduced cost. The share
//! is counted in work, so it decides only which of the two finds a point, and does so alike in every run.

use super::point::{Value, padded, widened};
use super::region::Region;
use super::subproblems::{Subproblems, ZoneResult};
use crate::halt::Halt;

/// The steps of the enumeration that take as long as one unit of branch and bound's work.
const STEPS_PER_WORK: u64 = 4;
const FIRST_WORK_LIMIT: u64 = 12_500;

pub(super) struct ZoneTests<'a> {
    subproblems: &'a dyn Subproblems,
    work: u64,
    /// For the next zone; it doubles each time that it is too low.
    work_limit: u64,
}

impl<'a> ZoneTests<'a> {
    pub fn new(subproblems: &'a dyn Subproblems) -> Self {
        Self { subproblems, work: 0, work_limit: FIRST_WORK_LIMIT }
    }

    /// Its work so far, in steps of the enumeration.
    pub fn steps(&self) -> usize {
        (self.work * STEPS_PER_WORK) as usize
    }

    /// Takes its share after so many `steps` of the enumeration, of which `tied_steps` added cycles of no reduced
    /// cost. Returns whether that changed the region.
    pub fn take_share<V: Value, const N: usize>(
        &mut self,
        region: &mut dyn Region<V, N>,
        steps: usize,
        tied_steps: usize,
    ) -> Result<bool, Halt> {
        let share = if tied_steps > steps / 2 { steps * 2 } else { steps / 16 } as u64 / STEPS_PER_WORK;
        let mut has_changed = false;
        while self.work + self.work_limit <= share {
            if self.search_widest_zone(region, self.work_limit)? {
                has_changed = true;
            } else {
                self.work_limit *= 2;
            }
        }
        Ok(has_changed)
    }

    /// Finds a point in the widest zone, or closes it. False if there is none, or the work limit was too low.
    pub fn search_widest_zone<V: Value, const N: usize>(
        &mut self,
        region: &mut dyn Region<V, N>,
        work_limit: u64,
    ) -> Result<bool, Halt> {
        let Some((bound, _)) = region.widest_zone() else { return Ok(false) };
        let weights = widened(&region.hyperplane().weights);
        let (result, work) = self.subproblems.search_zone(&widened(&bound), &weights, work_limit)?;
        self.work += work;
        match result {
            ZoneResult::Point(values, flow) => region.insert(padded(&values, V::ZERO), flow),
            ZoneResult::Empty => region.close(bound),
            ZoneResult::WorkLimit => return Ok(false),
        }
        Ok(true)
    }
}
