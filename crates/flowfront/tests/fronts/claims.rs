//! Compares what an outcome claims with what the oracle knows. The plans have been checked before.

use flowfront::{Number, Outcome};

use super::criteria::Criterion;
use super::envelope::{Envelope, convex_front, middle};
use super::{Costs, Oracle, ratio, total, with_crossings};

pub fn is_as_good(one: &Costs, other: &Costs) -> bool {
    one.iter().zip(other).all(|(one, other)| one <= other)
}

/// The least and the greatest of each cost.
pub fn span(points: &[Costs]) -> [Costs; 2] {
    let of = |index: usize| points.iter().map(move |point| point[index].clone());
    [
        (0..points[0].len()).filter_map(|it| of(it).min()).collect(),
        (0..points[0].len()).filter_map(|it| of(it).max()).collect(),
    ]
}

pub trait Claims {
    fn criteria(&self) -> &[Criterion];

    /// Whether its criteria, limits and goals all are.
    fn is_linear(&self) -> bool;

    fn is_integer(&self) -> bool;

    fn is_route(&self) -> bool;

    fn approx(&self) -> Option<&Number>;

    /// Each criterion's worst value over all plans, if a compromise takes that as its scale.
    fn greatest(&self) -> Option<Costs>;

    /// Whether the front is a finite set of points.
    fn is_finite(&self) -> bool {
        self.is_integer() || self.criteria().iter().filter(|criterion| criterion.has_linear_part()).count() < 2
    }

    fn costs(&self, values: &[Number]) -> Costs {
        self.criteria().iter().zip(values).map(|(criterion, value)| criterion.minimised(value)).collect()
    }

    fn found(&self, outcome: &Outcome) -> Vec<Costs> {
        outcome.points().iter().map(|point| self.costs(&point.values)).collect()
    }

    /// Checks the status of a finished run, and returns whether there are plans.
    fn check_status(&self, oracle: &Oracle, outcome: &Outcome) -> bool {
        let finished =
            if self.approx().is_some() && outcome.status() == "approximate" { "approximate" } else { "complete" };
        assert_eq!(outcome.status(), if oracle.regions.is_empty() { "infeasible" } else { finished }, "{outcome:?}");
        assert_eq!(outcome.front().and_then(|front| front.amount.as_ref()), oracle.amount.as_ref());
        !oracle.regions.is_empty()
    }

    /// The outcome's points, in chains of joined ones.
    fn chains(&self, outcome: &Outcome) -> Vec<Vec<Costs>> {
        let chains = outcome.points().chunk_by(|point, _| point.joined);
        chains.map(|chain| chain.iter().map(|point| self.costs(&point.values)).collect()).collect()
    }

    /// Checks a complete front that is finite, or has two criteria.
    fn check_front(&self, oracle: &Oracle, outcome: &Outcome) {
        let found = self.found(outcome);
        if self.is_finite() {
            assert_eq!(found, oracle.corners());
            assert!(outcome.points().iter().all(|point| !point.joined && !point.dominated));
        } else if self.is_linear() {
            assert_eq!(found, convex_front(oracle.corners()));
        } else {
            self.check_shape(outcome);
            let missing = Envelope(self.chains(outcome)).uncovered(&Envelope::of_regions(&oracle.regions));
            assert_eq!(missing, None, "is missing from {:?}", self.chains(outcome));
        }
        assert!(outcome.points().iter().all(|point| point.proven));
        self.check_proven(oracle, outcome);
        if self.criteria().len() == 2 {
            let truth = Envelope::of_regions(&oracle.regions);
            for (point, costs) in outcome.points().iter().zip(&found) {
                assert_eq!(point.class, (!point.dominated).then(|| truth.class(costs)), "{costs:?} in {found:?}");
            }
        }
    }

    /// Checks that the pieces of a front with two criteria are in order, and that exactly its dominated ends are open.
    fn check_shape(&self, outcome: &Outcome) {
        let (chains, found) = (self.chains(outcome), self.found(outcome));
        assert!(found.is_sorted_by(|a, b| a[0] <= b[0] && a[1] >= b[1]), "{chains:?} is out of order");
        assert!(chains.iter().all(|it| it.is_sorted_by(|a, b| a[0] < b[0] && a[1] > b[1])), "{chains:?} must fall");
        let own = Envelope(chains);
        for (point, costs) in outcome.points().iter().zip(&found) {
            assert_eq!(point.dominated, own.dominates(costs), "{costs:?} in {:?}", own.0);
        }
        for lone in own.0.iter().filter(|chain| chain.len() == 1).flatten() {
            let repeats = found.iter().filter(|&costs| costs == lone).count();
            assert!(repeats == 1 && !own.dominates(lone), "{lone:?} adds nothing to {:?}", own.0);
        }
    }

    /// Checks that each proven point and segment is on the true front.
    fn check_proven(&self, oracle: &Oracle, outcome: &Outcome) {
        let found = self.found(outcome);
        let proven = outcome.points().iter().enumerate().filter(|(_, point)| point.proven);
        if self.criteria().len() != 2 {
            let samples = samples(oracle);
            for costs in proven.map(|(index, _)| &found[index]) {
                assert_eq!(samples.iter().find(|&it| it != costs && is_as_good(it, costs)), None, "beats {costs:?}");
            }
            return;
        }
        let truth = Envelope::of_regions(&oracle.regions);
        for (index, point) in proven {
            assert_eq!(point.dominated, truth.dominates(&found[index]), "point {index} of {found:?}");
            assert!(!point.joined || truth.spares(&found[index], &found[index + 1]), "segment {index} of {found:?}");
        }
    }

    /// Checks that each attainable value is no better than a point or a mix in `chains`.
    fn check_cover(&self, oracle: &Oracle, chains: Vec<Vec<Costs>>, claim: &str) {
        let is_covered = |costs: &Costs| chains.iter().flatten().any(|it| is_as_good(it, costs));
        let missing = match self.criteria().len() {
            2 => Envelope(chains.clone()).uncovered(&Envelope::of_regions(&oracle.regions)),
            _ => samples(oracle).into_iter().find(|costs| !is_covered(costs)),
        };
        assert_eq!(missing, None, "{claim} leaves this out: {chains:?}");
    }

    /// Checks the gap that an approximate or partial front states.
    fn check_gap(&self, oracle: &Oracle, outcome: &Outcome, gap: &Number) {
        let [best, worst] = span(&self.found(outcome));
        let mut chains = self.chains(outcome);
        for point in chains.iter_mut().flatten() {
            *point = (0..best.len()).map(|it| &point[it] - &(gap * &(&worst[it] - &best[it]))).collect();
        }
        self.check_cover(oracle, chains, &format!("the gap {gap}"));
    }

    /// Checks all that a stopped run of `front` claims.
    fn check_partial(&self, oracle: &Oracle, outcome: &Outcome) {
        let front = outcome.front().unwrap();
        if self.criteria().len() == 2 {
            self.check_shape(outcome);
        }
        self.check_proven(oracle, outcome);
        if let Some(gap) = &front.gap {
            self.check_gap(oracle, outcome, gap);
        }
        if !front.bounds.is_empty() {
            let bounds = front.bounds.iter().map(|bound| vec![self.costs(bound)]);
            self.check_cover(oracle, self.chains(outcome).into_iter().chain(bounds).collect(), "the list of bounds");
        }
    }

    /// Checks a compromise on a front that is finite, or has two criteria.
    fn check_compromise(&self, oracle: &Oracle, outcome: &Outcome) {
        let [best, nadir] = span(&oracle.corners());
        let worst = self.greatest().unwrap_or(nadir);
        let memberships = |costs: &Costs| {
            let of = |it: usize| (&worst[it] - &costs[it]).checked_div(&(&worst[it] - &best[it])).unwrap_or(1.into());
            (0..best.len()).map(of).collect::<Vec<_>>()
        };
        let balance = |costs: &Costs| &memberships(costs)[0] - &memberships(costs)[1];
        let candidates = match self.is_finite() {
            true => oracle.corners(),
            false => oracle.regions.iter().flat_map(|it| with_crossings(&convex_front(it.clone()), balance)).collect(),
        };
        let rank = |costs: &Costs| (-memberships(costs).iter().min().unwrap(), costs.clone());
        let wanted = candidates.iter().map(rank).min().unwrap();
        let found = self.found(outcome);
        // Among routes, ties go to the next least membership.
        let is_tie = self.is_route() && candidates.contains(&found[0]) && rank(&found[0]).0 == wanted.0;
        assert!(is_tie || found == [wanted.1.clone()], "{found:?} is not {wanted:?}");
        let stated = outcome.points()[0].compromise.as_ref().unwrap();
        assert_eq!((self.costs(&stated.best), self.costs(&stated.worst)), (best.clone(), worst.clone()));
        assert_eq!(stated.satisfaction, -&wanted.0);
    }
}

/// Attainable values: each region's points, the middles between them, and their centre.
fn samples(oracle: &Oracle) -> Vec<Costs> {
    let mut samples = oracle.corners();
    for region in oracle.regions.iter().filter(|region| region.len() > 1) {
        for (index, point) in region.iter().enumerate() {
            samples.extend(region[..index].iter().rev().take(3).map(|other| middle(point, other)));
        }
        let sum = |index: usize| total(region.iter().map(|point| point[index].clone()));
        samples.push((0..region[0].len()).map(|it| ratio(&sum(it), &(region.len() as i64).into())).collect());
    }
    samples
}
