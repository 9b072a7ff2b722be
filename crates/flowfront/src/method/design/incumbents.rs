//! The best solutions so far, and the search zones in which a better one may still lie.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::mip::{Aggregation, Model, ObjectiveFunction, Order, ReferencePoint, SolutionPool, Value};
use crate::objective_space::{Archive, SearchRegion, weakly_dominates};
use crate::reduce::Flow;

/// A feasible flow with its value in every objective.
#[derive(Clone, Debug)]
pub(super) struct Incumbent {
    pub values: Vec<Value>,
    pub flow: Flow,
    /// Given if a value is [`Value::LOWEST`].
    pub ray: Option<Ray>,
    /// The weights on the objectives that led to it; local search goes on from them.
    pub weights: Vec<f64>,
}

/// A cycle along which a criterion falls without end.
#[derive(Clone, Debug)]
pub(super) struct Ray {
    pub cycle: Vec<u32>,
    /// The arcs that must be open for that.
    pub paid: Vec<u32>,
}

impl Incumbent {
    pub fn new(model: &Model, mut flow: Flow, weights: &[f64]) -> Self {
        model.instance.net_two_way(&mut flow);
        let used = flow.arcs();
        let values = model.objectives.iter().map(|function| function.value(&flow, &used)).collect();
        Self { values, flow, ray: None, weights: weights.to_vec() }
    }
}

/// One component of a local upper bound.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct UpperBound {
    pub value: Value,
    pub inclusive: bool,
}

impl UpperBound {
    pub fn inclusive(value: &Value) -> Self {
        Self { value: value.clone(), inclusive: true }
    }

    pub fn admits(&self, value: &Value) -> bool {
        match value.cmp(&self.value) {
            Ordering::Equal => self.inclusive,
            order => order.is_lt(),
        }
    }

    /// The highest integer that it admits, or the nearest that `i128` holds.
    pub fn highest_integer(&self) -> i128 {
        let floor = i128::try_from(self.value.exact.floor()).ok().filter(|_| self.value != Value::HIGHEST);
        floor.map_or(i128::MAX, |floor| floor - i128::from(!self.inclusive))
    }

    /// A float that no admitted value's exceeds. The margin is five times the error of the floats that it is made of.
    pub fn float(&self, function: &ObjectiveFunction, is_integral: bool) -> f64 {
        let is_discrete = is_integral || !function.has_linear_part();
        let float = match (self.inclusive, is_discrete) {
            (false, true) => self.value.float - function.step,
            (true, true)
                if function.aggregation != Aggregation::Product && !self.value.exact.denominator().is_one() =>
            {
                function.with_float(self.value.exact.floor().into()).float
            }
            _ => self.value.float,
        };
        float + 1e-14 * (self.value.float.abs() + float.abs())
    }
}

/// The values under one local upper bound and within the upper limits.
pub(super) struct SearchZone {
    /// One for each objective.
    pub bounds: Vec<UpperBound>,
    /// The bounds rounded outward. Its shifted objectives are those in which a point of the zone improves.
    pub reference: ReferencePoint,
}

impl SearchZone {
    /// `None` if it plainly holds nothing.
    pub fn new(model: &Model, mut bounds: Vec<UpperBound>, shifted: Range<usize>) -> Option<Arc<Self>> {
        bounds.resize(model.objectives.len(), UpperBound::inclusive(&Value::HIGHEST));
        let mut values = Vec::new();
        for (index, (bound, function)) in bounds.iter_mut().zip(&model.objectives).enumerate() {
            if bound.admits(&model.upper_limits[index]) || bound.value == Value::HIGHEST {
                *bound = UpperBound::inclusive(&model.upper_limits[index]);
            }
            if !function.has_linear_part() && !bound.admits(&function.constant) {
                return None;
            }
            values.push(bound.float(function, model.is_integral).min(model.upper_bounds[index]));
        }
        Some(Arc::new(Self { bounds, reference: ReferencePoint { values, shifted } }))
    }

    pub fn contains(&self, values: &[Value]) -> bool {
        self.bounds.iter().zip(values).all(|(bound, value)| bound.admits(value))
    }

    fn is_inside(&self, other: &Self) -> bool {
        self.bounds.iter().zip(&other.bounds).rev().all(|(bound, other)| bound <= other)
    }
}

/// An approximation: each point also covers what is better by up to `gap` times each criterion's range.
struct Cover {
    gap: RBig,
    /// Each criterion's least value, and its range over the lexicographic optima, which no later point displaces.
    extents: Vec<(RBig, RBig)>,
    uncovered: SearchRegion<Value>,
}

impl Cover {
    /// The least values that a point covers. They are rounded up, so that their denominators do not compound.
    fn reach(&self, model: &Model, values: &[Value]) -> Vec<Value> {
        let reach = |((value, (least, range)), function): ((&Value, &(RBig, RBig)), &ObjectiveFunction)| {
            let shift = (&value.exact - least).max(range.clone()) * &self.gap;
            // Nothing is below the least value, so any shift is as good as none.
            let shift = if shift.is_zero() { RBig::ONE } else { shift };
            let steps = UBig::ONE << (shift.denominator().bit_len() + 6).saturating_sub(shift.numerator().bit_len());
            function.with_float(RBig::from_parts(((&value.exact - shift) * &steps).ceil(), steps))
        };
        values.iter().zip(&self.extents).zip(&model.objectives).map(reach).collect()
    }
}

enum Found {
    Front(Archive<Value, Arc<Incumbent>>, Option<Box<Cover>>),
    Best(Option<Arc<Incumbent>>),
}

pub(super) struct Incumbents {
    found: Found,
    /// On a front, by rising bounds. Every zone lies inside one of any earlier version.
    pub zones: Vec<Arc<SearchZone>>,
    pub version: u32,
}

impl Incumbents {
    pub fn new(model: &Model) -> Self {
        let found = match model.order {
            Order::Pareto => Found::Front(Archive::new(vec![Value::HIGHEST; model.criteria]), None),
            Order::Lexicographic => Found::Best(None),
        };
        let mut incumbents = Self { found, zones: Vec::new(), version: 0 };
        incumbents.update_zones(model);
        incumbents
    }

    /// Starts an approximate front from `optima`, one best in each criterion, and keeps only those of the present
    /// points that they leave uncovered.
    pub fn approximate(&mut self, model: &Model, gap: &RBig, optima: Vec<Incumbent>) {
        let extent = |index: usize| {
            let least = optima[index].values[index].exact.clone();
            let range = optima.iter().map(|optimum| &optimum.values[index].exact - &least).max();
            (least, range.unwrap_or_default())
        };
        let highest = vec![Value::HIGHEST; model.criteria];
        let (mut archive, uncovered) = (Archive::new(highest.clone()), SearchRegion::new(model.criteria, highest));
        // A gap of 1 or more would make a worse point cover more than a better one.
        let gap = gap.clone().min(RBig::from_parts(IBig::ONE, UBig::from(2_u8)));
        let mut cover = Cover { gap, extents: (0..model.criteria).map(extent).collect(), uncovered };
        for optimum in optima.into_iter().map(Arc::new) {
            cover.uncovered.update(&cover.reach(model, &optimum.values));
            archive.insert(&optimum.values[..model.criteria], || optimum.clone());
        }
        let earlier = self.all().into_iter().map(|incumbent| (**incumbent).clone()).collect();
        self.found = Found::Front(archive, Some(Box::new(cover)));
        self.insert(model, earlier);
        self.update_zones(model);
    }

    pub fn all(&self) -> Vec<&Arc<Incumbent>> {
        match &self.found {
            Found::Front(archive, _) => archive.points().map(|(_, incumbent)| incumbent).collect(),
            Found::Best(best) => best.iter().collect(),
        }
    }

    /// The indices of the zones that stand for `earlier`, a zone of some earlier version.
    pub fn inside(&self, earlier: &SearchZone) -> Vec<usize> {
        let end = match self.found {
            Found::Best(_) => self.zones.len(),
            Found::Front(..) => match self.zones.binary_search_by(|zone| zone.bounds.cmp(&earlier.bounds)) {
                Ok(same) => return vec![same],
                Err(end) => end,
            },
        };
        (0..end).filter(|&index| self.zones[index].is_inside(earlier)).collect()
    }

    /// Keeps the solutions, all within the upper limits, that improve on those held. Returns the ones that stay.
    pub fn insert(&mut self, model: &Model, solutions: Vec<Incumbent>) -> Vec<Arc<Incumbent>> {
        let mut kept: Vec<_> = solutions.into_iter().map(Arc::new).collect();
        // In this order none displaces one before it.
        kept.sort_by(|a, b| a.values[..model.criteria].cmp(&b.values[..model.criteria]));
        kept.retain(|new| {
            let values = &new.values[..model.criteria];
            match &mut self.found {
                Found::Front(archive, None) => archive.insert(values, || new.clone()),
                Found::Front(archive, Some(cover)) => {
                    let is_uncovered = cover.uncovered.open_bounds().any(|bound| weakly_dominates(values, bound));
                    if is_uncovered {
                        cover.uncovered.update(&cover.reach(model, values));
                        archive.insert(values, || new.clone());
                    }
                    is_uncovered
                }
                Found::Best(Some(best)) if best.values[..model.criteria] <= *values => false,
                Found::Best(best) => {
                    *best = Some(new.clone());
                    true
                }
            }
        });
        if !kept.is_empty() {
            self.update_zones(model);
        }
        kept
    }

    fn update_zones(&mut self, model: &Model) {
        let bound = |value: &Value, inclusive| UpperBound { value: value.clone(), inclusive };
        let zone = |values: &[Value], inclusive| {
            SearchZone::new(model, values.iter().map(|value| bound(value, inclusive)).collect(), 0..model.criteria)
        };
        self.version += 1;
        self.zones = match &self.found {
            Found::Front(archive, None) => archive.bounds().filter_map(|values| zone(values, false)).collect(),
            // Continuous flows need closed zones, or none would have a best point.
            Found::Front(_, Some(cover)) => {
                cover.uncovered.open_bounds().filter_map(|values| zone(values, true)).collect()
            }
            Found::Best(None) => SearchZone::new(model, Vec::new(), 0..1).into_iter().collect(),
            Found::Best(Some(best)) => {
                let bounded = best.values[..model.criteria].iter().take_while(|value| **value != Value::LOWEST);
                let better_first_in = |first: usize| {
                    let bounds = (0..=first).map(|index| bound(&best.values[index], index < first));
                    SearchZone::new(model, bounds.collect(), first..first + 1)
                };
                (0..bounded.count()).filter_map(better_first_in).collect()
            }
        };
        if model.order == Order::Pareto {
            self.zones.sort_by(|a, b| a.bounds.cmp(&b.bounds));
        }
    }
}

/// What one task finds in the search zones. The incumbents take it at the end of the round.
pub(super) struct NewSolutions<'a> {
    model: &'a Model<'a>,
    incumbents: &'a Incumbents,
    solutions: &'a mut Vec<Incumbent>,
}

impl<'a> NewSolutions<'a> {
    pub fn new(model: &'a Model<'a>, incumbents: &'a Incumbents, solutions: &'a mut Vec<Incumbent>) -> Self {
        Self { model, incumbents, solutions }
    }

    /// Keeps a solution if it lies in a zone, and returns whether it does.
    pub fn keep(&mut self, solution: Incumbent) -> bool {
        let is_new = self.incumbents.zones.iter().any(|zone| zone.contains(&solution.values));
        self.solutions.extend(is_new.then_some(solution));
        is_new
    }
}

impl SolutionPool for NewSolutions<'_> {
    /// Floats sort most flows out. One that they wrongly drop is found again by the tree.
    fn offer(&mut self, support: &[(u32, i128)], floats: &[f64], weights: &[f64]) {
        let criteria = || floats[..self.model.criteria].iter().map(|float| float + 1e-12 * float.abs());
        let is_no_worse = |known: &Incumbent| {
            let known = known.values[..self.model.criteria].iter().map(|value| value.float);
            if self.model.order == Order::Pareto {
                known.zip(criteria()).all(|(a, b)| a <= b)
            } else {
                known.le(criteria())
            }
        };
        let may_hold = |zone: &Arc<SearchZone>| {
            floats.iter().zip(&zone.reference.values).all(|(float, most)| float - 1e-12 * float.abs() <= *most)
        };
        if self.incumbents.zones.iter().any(may_hold) && !self.solutions.iter().any(is_no_worse) {
            self.keep(Incumbent::new(self.model, Flow::Whole(support.to_vec()), weights));
        }
    }
}
