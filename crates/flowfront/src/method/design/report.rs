//! What a search for finitely many points gives back: its solutions, which are proven, and bounds on the rest.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use dashu_ratio::RBig;

use super::incumbents::Incumbent;
use super::search::Search;
use super::zones::ActiveZone;
use crate::mip::{HUGE, Region};
use crate::objective_space::{lowest, round_up};
use crate::reduce::{Solution, Status, Summary};

impl Search<'_> {
    /// The zones that may still hold something, each with the least lower bound of any node.
    pub(super) fn open_zones(&mut self) -> Vec<ActiveZone> {
        let mut open = BTreeMap::new();
        for mut node in std::mem::take(&mut self.open) {
            node.region.update(&self.incumbents);
            self.hyperplanes.iter().for_each(|hyperplane| _ = node.region.cut_off(hyperplane));
            for active in node.region.zones {
                let least = &mut open.entry(Arc::as_ptr(&active.zone)).or_insert_with(|| active.clone()).lower_bound;
                least.iter_mut().zip(active.lower_bound).for_each(|(least, bound)| *least = least.min(bound));
            }
        }
        self.incumbents.zones.iter().filter_map(|zone| open.remove(&Arc::as_ptr(zone))).collect()
    }

    /// A zone's lower bound in these objectives; `None` if one has none.
    pub(super) fn lower_bound(&self, active: &ActiveZone, objectives: Range<usize>) -> Option<Vec<RBig>> {
        let bounds = objectives.map(|index| (&self.model.objectives[index], active.lower_bound[index]));
        bounds.map(|(function, bound)| (bound > -HUGE).then(|| function.round_down(bound))).collect()
    }

    /// The solutions of a front, in order.
    pub(super) fn into_front(mut self) -> (Vec<Solution>, Summary) {
        let (open, criteria) = (self.open_zones(), self.model.criteria);
        let mut incumbents = self.incumbents.all();
        incumbents.sort_by(|a, b| a.values[..criteria].cmp(&b.values[..criteria]));
        let to_solution = |incumbent: &Arc<Incumbent>| {
            let values = &incumbent.values[..criteria];
            // Whatever dominates a point lies in a zone that reaches up to it.
            let reaches =
                |it: &ActiveZone| values.iter().zip(&it.zone.bounds).all(|(value, bound)| *value <= bound.value);
            let solution = Solution::new(values.iter().map(|value| value.exact.clone()), incumbent.flow.clone());
            Solution { unproven: open.iter().any(reaches), ..solution }
        };
        let solutions: Vec<_> = incumbents.into_iter().map(to_solution).collect();
        if open.is_empty() {
            return (solutions, Summary::default());
        }
        let bounds: Option<Vec<_>> = open.iter().map(|active| self.lower_bound(active, 0..criteria)).collect();
        let bounds = lowest(bounds.unwrap_or_default());
        let gap = gap(&solutions, &bounds);
        (solutions, Summary { status: Status::Partial, gap, bounds, ..Summary::default() })
    }
}

/// Every bound has a solution that exceeds it by at most this share of each criterion's range over the solutions.
fn gap(solutions: &[Solution], bounds: &[Vec<RBig>]) -> Option<RBig> {
    let floats = |values: &[RBig]| values.iter().map(|value| value.to_f64_fast()).collect::<Vec<_>>();
    let points: Vec<_> = solutions.iter().map(|solution| floats(&solution.values)).collect();
    let range = |index: usize| {
        let values = || solutions.iter().map(|solution| &solution.values[index]);
        Some(values().max()? - values().min()?).filter(|range| !range.is_zero())
    };
    let ranges: Vec<_> = (0..bounds.first()?.len()).map(range).collect::<Option<_>>()?;
    let float_ranges = floats(&ranges);
    let distance = |bound: &Vec<RBig>| {
        let float = floats(bound);
        let about = |point: &[f64]| {
            (0..float.len()).map(|index| (point[index] - float[index]) / float_ranges[index]).fold(0.0, f64::max)
        };
        let (_, nearest) = points.iter().map(|point| about(point)).zip(solutions).min_by(|a, b| a.0.total_cmp(&b.0))?;
        (0..float.len()).map(|index| (&nearest.values[index] - &bound[index]) / &ranges[index]).max()
    };
    bounds.iter().filter_map(distance).max().map(round_up)
}
