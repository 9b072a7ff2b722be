//! Asks the library, and compares what it claims with the truth.

use std::collections::BTreeSet;

use flowfront::{Class, Command, Control, Infeasibility, Number, Outcome, Problem};

use crate::convex::{clipped, dot, nearest_mix, region};
use crate::expansion::Expansion;
use crate::fronts::claims::{Claims, is_as_good, span};
use crate::fronts::{Costs, Oracle, ratio, total};
use crate::model::Model;
use crate::oracle::{Truth, Unbounded, least_shortfall};
use crate::support::threads;

enum Answer {
    Infeasible,
    Unbounded,
    /// The weighted sum or the misses, the criteria, and the greatest amount.
    Best(Costs, Costs, Option<Number>),
    Front(Oracle),
}

pub struct Judge<'a> {
    model: &'a Model,
    pub problem: Problem,
    command: Command,
    expansion: Expansion<'a>,
    answer: Answer,
}

impl<'a> Judge<'a> {
    /// `None` if the model has too many whole-number plans.
    pub fn new(model: &'a Model, command: Command) -> Option<Self> {
        let expansion = Expansion::new(model);
        let mut truth = Truth::new(&expansion)?;
        let answer = match command {
            _ if !truth.is_feasible() => Ok(Answer::Infeasible),
            Command::Solve => truth.best().and_then(|(aims, costs)| Ok(Answer::Best(aims, costs, truth.amount()?))),
            _ => truth.oracle().map(Answer::Front),
        };
        let answer = answer.unwrap_or_else(|Unbounded| Answer::Unbounded);
        Some(Self { model, problem: model.problem(), command, expansion, answer })
    }

    fn is_convex(&self) -> bool {
        self.model.is_linear() && !self.model.integer
    }

    /// The library's outcome, all of whose claims have been checked. It may be partial.
    pub fn ask(&self, control: &Control) -> Outcome {
        let outcome = self.command.run(&self.problem, control).unwrap();
        self.expansion.replay(&self.problem, &outcome);
        match (&self.answer, &outcome) {
            (_, Outcome::Partial(_)) => self.check_partial(&outcome),
            (Answer::Infeasible, Outcome::Infeasible(reason)) => self.check_reason(reason),
            (Answer::Infeasible, _) => panic!("it is infeasible, not {outcome:?}"),
            (Answer::Unbounded, _) => assert_eq!(outcome.status(), "unbounded", "{outcome:?}"),
            (Answer::Best(.., amount), Outcome::Complete(front)) => {
                assert_eq!((front.points.len(), &front.amount), (1, amount));
                self.check_best(&outcome);
            }
            (Answer::Best(_, costs, _), _) => panic!("the best is {costs:?}, not {outcome:?}"),
            (Answer::Front(oracle), _) => self.check_finished(oracle, &outcome),
        }
        let verdict = flowfront::verify(&self.problem, self.command, &outcome, &threads(1));
        assert!(verdict.faults.is_empty(), "{verdict}{outcome:?}");
        outcome
    }

    /// The same for a run that is not stopped.
    pub fn finished(&self, control: &Control) -> Outcome {
        let outcome = self.ask(control);
        assert_ne!(outcome.status(), "partial", "it hangs");
        outcome
    }

    fn check_best(&self, outcome: &Outcome) {
        let (Answer::Best(aims, costs, _), model) = (&self.answer, self.model) else { return };
        let (found, misses) = (model.found(outcome).remove(0), outcome.points()[0].misses.clone());
        let weights = model.weights.as_ref().map(|weights| weights.iter().map(|&it| it.into()).collect::<Vec<_>>());
        let sum = weights.map(|weights| vec![dot(&weights, if misses.is_empty() { &found } else { &misses })]);
        assert_eq!((&sum.unwrap_or(misses), &found), (aims, costs));
    }

    fn check_reason(&self, reason: &Infeasibility) {
        let model = self.model;
        // Goals leave all plans open, but keep the limits' terms in the model.
        let goals = [&model.limits[..], &model.goals].concat();
        let unlimited = Model { limits: Vec::new(), goals, ..model.clone() };
        let has_plans = Truth::new(&Expansion::new(&unlimited)).unwrap().is_feasible();
        let least = least_shortfall(&self.expansion);
        let is_imbalanced = !model.unbalanced && model.plain_surplus().is_some_and(|surplus| !surplus.is_zero());
        match reason {
            Infeasibility::Imbalance { .. } => assert!(is_imbalanced),
            _ if is_imbalanced => panic!("the totals differ, but {reason}"),
            Infeasibility::Limit { .. } => assert!(has_plans || (model.integer && least == Some(Number::ZERO))),
            _ if has_plans => panic!("a limit is at fault, but {reason}"),
            Infeasibility::Shortfall(shortfall) => {
                let missed: Vec<_> = shortfall.missed.iter().map(|it| it.amount.clone()).collect();
                assert!(missed.is_sorted_by(|a, b| a >= b) && missed.last() > Some(&Number::ZERO), "{shortfall:?}");
                // Whole numbers may tighten the bounds, and exact supplies or a fixed amount may be missed too.
                if !model.integer && !model.has_ends && model.plain_surplus().is_none() {
                    assert_eq!(Some(total(missed)), least, "{shortfall:?}");
                }
            }
            Infeasibility::NoWholePlan => assert!(model.integer && least == Some(Number::ZERO), "{least:?} is missed"),
            Infeasibility::NoWholeNumber { .. } => assert!(model.integer),
            _ => panic!("{reason:?} names no product and no period"),
        }
    }

    fn check_finished(&self, oracle: &Oracle, outcome: &Outcome) {
        let model = self.model;
        model.check_status(oracle, outcome);
        match self.command {
            Command::Compromise if self.is_convex() => self.check_convex_compromise(&oracle.regions[0], outcome),
            Command::Compromise => model.check_compromise(oracle, outcome),
            _ if model.approx.is_some() => self.check_approximation(oracle, outcome),
            _ if self.is_convex() => self.check_convex_front(&oracle.regions[0], outcome),
            _ => model.check_front(oracle, outcome),
        }
    }

    fn check_convex_front(&self, extreme: &[Costs], outcome: &Outcome) {
        let region_of = |point: &Costs| match &self.model.weight_range {
            Some([low, high]) => clipped(&clipped(&region(point, extreme), |it| low - &it[0]), |it| &it[0] - high),
            None => region(point, extreme),
        };
        let wanted: Vec<_> = extreme.iter().filter(|point| !region_of(point).is_empty()).cloned().collect();
        assert_eq!(self.model.found(outcome), wanted);
        for (point, costs) in outcome.points().iter().zip(&wanted) {
            assert!(point.proven && point.class == Some(Class::Extreme) && !point.joined, "{point:?}");
            let shares = |it: &Vec<Number>| it.iter().map(|weight| ratio(weight, &total(it.clone()))).collect();
            let corners: BTreeSet<Vec<_>> = point.region.iter().map(shares).collect();
            assert_eq!(corners, region_of(costs).into_iter().collect(), "the region of {costs:?}");
            let is_worse = |other: &Costs| other == costs || dot(&point.weights, other) > dot(&point.weights, costs);
            assert!(self.model.weight_range.is_some() || extreme.iter().all(is_worse), "the weights of {point:?}");
        }
    }

    fn check_convex_compromise(&self, extreme: &[Costs], outcome: &Outcome) {
        let (model, [best, nadir]) = (self.model, span(extreme));
        let worst = model.greatest().unwrap_or(nadir);
        let ranges = worst.iter().zip(&best).map(|(worst, best)| worst - best).collect();
        let (regret, costs) = nearest_mix(extreme, &best, &ranges).unwrap();
        assert_eq!(model.found(outcome), [costs]);
        let stated = outcome.points()[0].compromise.as_ref().unwrap();
        assert_eq!((model.costs(&stated.best), model.costs(&stated.worst)), (best, worst));
        assert_eq!(stated.satisfaction, &Number::from(1) - &regret);
    }

    fn check_gap(&self, oracle: &Oracle, outcome: &Outcome, gap: &Number) {
        if !self.is_convex() {
            return self.model.check_gap(oracle, outcome, gap);
        }
        let found = self.model.found(outcome);
        let [best, worst] = span(&found);
        let ranges = worst.iter().zip(&best).map(|(worst, best)| worst - best).collect();
        for point in &oracle.regions[0] {
            let distance = nearest_mix(&found, point, &ranges).map(|(distance, _)| distance);
            assert!(distance.is_some_and(|it| it <= *gap), "the gap {gap} leaves out {point:?}: {found:?}");
        }
    }

    fn check_approximation(&self, oracle: &Oracle, outcome: &Outcome) {
        let (model, gap) = (self.model, outcome.front().unwrap().gap.as_ref());
        assert!(gap.is_some() || outcome.status() == "complete", "an approximate front states its gap");
        assert!(gap <= model.approx.as_ref(), "the gap is {gap:?}");
        self.check_gap(oracle, outcome, gap.unwrap_or(&Number::ZERO));
        model.check_proven(oracle, outcome);
        if model.criteria.len() == 2 {
            model.check_shape(outcome);
            assert_eq!(span(&model.found(outcome))[0], span(&oracle.corners())[0], "an end is missing");
        }
    }

    fn check_partial(&self, outcome: &Outcome) {
        let (model, front, found) = (self.model, outcome.front().unwrap(), self.model.found(outcome));
        let is_proven = front.points.first().is_some_and(|point| point.proven);
        match (&self.answer, self.command) {
            (Answer::Best(..), _) if is_proven => self.check_best(outcome),
            (Answer::Unbounded, Command::Solve) => assert!(!is_proven, "{outcome:?} is not the best"),
            (Answer::Front(oracle), Command::Front) if self.is_convex() => {
                for (point, costs) in front.points.iter().zip(&found) {
                    assert!(!point.proven || oracle.regions[0].contains(costs), "{costs:?} is no extreme point");
                }
                front.gap.iter().for_each(|gap| self.check_gap(oracle, outcome, gap));
                let known: Vec<_> = front.bounds.iter().map(|bound| model.costs(bound)).chain(found).collect();
                let missing = oracle.regions[0].iter().find(|point| !known.iter().any(|it| is_as_good(it, point)));
                assert!(front.bounds.is_empty() || missing.is_none(), "the bounds leave out {missing:?}");
            }
            (Answer::Front(oracle), Command::Front) => model.check_partial(oracle, outcome),
            (Answer::Front(oracle), _) if is_proven && self.is_convex() => {
                self.check_convex_compromise(&oracle.regions[0], outcome)
            }
            (Answer::Front(oracle), _) if is_proven => model.check_compromise(oracle, outcome),
            _ => {}
        }
    }
}
