//! One best design: by goals first, then by weights, then by priority.

use std::sync::Arc;

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::incumbents::Incumbent;
use super::limits::{Latest, nearest, sides, upper_limits};
use super::search::{Search, finished};
use crate::halt::Halt;
use crate::mip::{Model, ObjectiveFunction, Order, Terms, UpperLimit, Value, single_objective};
use crate::objective_space::{lowest, round_up};
use crate::reduce::{Bound, Instance, Solution, Status, Summary};
use crate::{Control, Error, Flag, Kind, message};

/// The best design within some upper limits, as far as the search got.
struct Best {
    design: Arc<Incumbent>,
    summary: Summary,
}

struct Stages<'a> {
    instance: &'a Instance<i128>,
    /// The weighted sum, if there is one, and then each criterion.
    stages: Vec<Terms>,
    latest: Latest,
    control: &'a Control,
}

pub(super) fn best(instance: &Instance<i128>, control: &Control) -> Result<(Vec<Solution>, Summary), Halt> {
    let by_priority = (0..instance.criterion_count).map(single_objective);
    let problem = Stages {
        instance,
        stages: weighted_sum(instance)?.into_iter().chain(by_priority).collect(),
        latest: Latest::default(),
        control,
    };
    let limits = upper_limits(instance, &instance.limits)?;
    let Best { design, summary } = match problem.under_goals(limits, &instance.goals) {
        Ok(Some(best)) => best,
        Ok(None) => return Ok((Vec::new(), Summary::default())),
        Err(Halt::Stopped) => {
            Best { design: problem.latest.take().ok_or(Halt::Stopped)?, summary: Summary::complete_if(false) }
        }
        Err(halt) => return Err(halt),
    };
    if let Some(ray) = &design.ray {
        return Err(if summary.status == Status::Complete {
            Halt::Unbounded(ray.cycle.clone())
        } else {
            Halt::Stopped
        });
    }
    let values =
        (0..instance.criterion_count).map(|objective| problem.value(single_objective(objective), &design).exact);
    let mut solution = Solution::new(values, design.flow.clone());
    solution.misses = instance.goals.iter().map(|goal| problem.miss(goal, &design)).collect();
    solution.unproven = summary.status != Status::Complete;
    Ok((vec![solution], summary))
}

fn weighted_sum(instance: &Instance<i128>) -> Result<Option<Terms>, Halt> {
    let Some(weights) = &instance.weights else { return Ok(None) };
    let refuse = |reason, mend| Err(Halt::Refused(Error::unsupported(reason).with_mend(mend)));
    let flag = || Flag::named("weights");
    if !instance.goals.is_empty() {
        return refuse(
            message!("no method takes {} on goals together with a fixed, reliability or bottleneck criterion", flag()),
            message!("leave the weights out, and the goals are met in their order"),
        );
    }
    let terms: Terms = weights.iter().cloned().enumerate().filter(|(_, weight)| !weight.is_zero()).collect();
    match terms[..] {
        [(objective, _)] => Ok(Some(single_objective(objective))),
        _ if terms.iter().any(|(objective, _)| instance.objectives[*objective].kind == Kind::Reliability) => refuse(
            message!("{} cannot add a reliability, which is a product of probabilities, to other criteria", flag()),
            message!("give it the weight 0 and a {}, or use front", Flag::named("limit")),
        ),
        _ => Ok(Some(terms)),
    }
}

impl Stages<'_> {
    fn value(&self, terms: Terms, design: &Incumbent) -> Value {
        ObjectiveFunction::new(self.instance, terms).value(&design.flow, &design.flow.arcs())
    }

    fn miss(&self, goal: &Bound, design: &Incumbent) -> RBig {
        goal.miss(&self.value(single_objective(goal.objective), design).exact)
    }

    /// Turns each goal into upper limits at its least miss. A goal of one value can be missed equally on both sides.
    fn under_goals(&self, limits: Vec<UpperLimit>, goals: &[Bound]) -> Result<Option<Best>, Halt> {
        let Some((goal, later)) = goals.split_first() else {
            return self.over_bottlenecks(limits, self.stages.clone());
        };
        let options = match nearest(self.instance, &limits, goal, &self.latest, self.control)? {
            None => vec![goal.clone()],
            Some([below, above]) => {
                let below = below.zip(goal.low.as_ref()).map(|(value, low)| (low - &value, value));
                let above = above.zip(goal.high.as_ref()).map(|(value, high)| (&value - high, value));
                let least = below.iter().chain(&above).map(|(miss, _)| miss.clone()).min();
                let at = |value: RBig| Bound {
                    low: goal.low.as_ref().map(|_| value.clone()).filter(|_| self.is_linear(goal)),
                    high: goal.high.as_ref().map(|_| value),
                    ..*goal
                };
                below
                    .into_iter()
                    .chain(above)
                    .filter(|(miss, _)| Some(miss) == least.as_ref())
                    .map(|(_, value)| at(value))
                    .collect()
            }
        };
        let mut found = Vec::new();
        for option in &options {
            let limits = limits.iter().cloned().chain(sides(self.instance, option)?.into_iter().flatten());
            found.extend(self.under_goals(limits.collect(), later)?);
        }
        Ok(self.first_of(found, options.len(), later))
    }

    fn is_linear(&self, bound: &Bound) -> bool {
        self.instance.objectives[bound.objective].kind.is_linear()
    }

    /// The best of the results of so many `searches`, by the misses of `goals` and then by the stages.
    fn first_of(&self, found: Vec<Best>, searches: usize, goals: &[Bound]) -> Option<Best> {
        let is_complete = found.iter().all(|best| best.summary.status == Status::Complete);
        let key = |best: &Best| {
            let misses: Vec<_> = goals.iter().map(|goal| self.miss(goal, &best.design)).collect();
            let is_unbounded =
                |stage: usize| best.design.values.iter().take(stage + 1).any(|value| *value == Value::LOWEST);
            let value = |(stage, terms): (usize, &Terms)| {
                if is_unbounded(stage) { Value::LOWEST } else { self.value(terms.clone(), &best.design) }
            };
            (misses, self.stages.iter().enumerate().map(value).collect::<Vec<_>>())
        };
        if searches == 1 {
            return found.into_iter().next();
        }
        found.into_iter().min_by_key(key).map(|best| Best { summary: Summary::complete_if(is_complete), ..best })
    }

    /// A sum with bottlenecks in it is least at some point of the front of those against the rest.
    fn over_bottlenecks(&self, limits: Vec<UpperLimit>, mut stages: Vec<Terms>) -> Result<Option<Best>, Halt> {
        let is_level = |(objective, _): &(usize, _)| self.instance.objectives[*objective].kind == Kind::Bottleneck;
        if stages[0].len() == 1 || !stages[0].iter().any(is_level) {
            return self.lexicographic(&limits, &stages);
        }
        let (levels, rest): (Terms, Terms) = stages[0].iter().cloned().partition(is_level);
        let criteria: Vec<_> = std::iter::once(rest.clone())
            .chain(levels.iter().map(|&(objective, _)| single_objective(objective)))
            .collect();
        let model = Model::new(self.instance, Order::Pareto, &criteria, &limits, self.control)?;
        let mut search = Search::new(&model, self.control)?;
        let is_complete = finished(search.run(None))?;
        let sum = ObjectiveFunction::new(self.instance, std::mem::replace(&mut stages[0], rest));
        let total = |design: &Incumbent| sum.value(&design.flow, &design.flow.arcs());
        let designs = search.incumbents.all();
        let least = designs.iter().map(|design| total(design)).min();
        let mut found = Vec::new();
        for design in designs.into_iter().filter(|design| Some(total(design)) == least) {
            let at_levels =
                (1..criteria.len()).map(|index| (criteria[index].clone(), design.values[index].exact.clone()));
            match self.lexicographic(&limits.iter().cloned().chain(at_levels).collect::<Vec<_>>(), &stages) {
                Ok(Some(best)) if is_complete && best.summary.status == Status::Complete => found.push(best),
                Ok(_) | Err(Halt::Stopped) => {
                    return Ok(Some(Best { design: design.clone(), summary: Summary::complete_if(false) }));
                }
                Err(halt) => return Err(halt),
            }
        }
        if found.is_empty() && !is_complete { Err(Halt::Stopped) } else { Ok(self.first_of(found, 2, &[])) }
    }

    fn lexicographic(&self, limits: &[UpperLimit], stages: &[Terms]) -> Result<Option<Best>, Halt> {
        let model = Model::new(self.instance, Order::Lexicographic, stages, limits, self.control)?;
        let mut search = Search::new(&model, self.control)?;
        finished(search.run(None))?;
        let open = search.open_zones();
        let Some(design) = search.incumbents.all().first().map(|&design| design.clone()) else {
            return if open.is_empty() { Ok(None) } else { Err(Halt::Stopped) };
        };
        let bounds = |objectives: std::ops::Range<usize>| {
            open.iter().map(|active| search.lower_bound(active, objectives.clone())).collect::<Option<Vec<_>>>()
        };
        let (first, least) =
            (&design.values[0].exact, bounds(0..1).and_then(|bounds| bounds.into_iter().flatten().min()));
        let gap = least.filter(|_| !first.is_zero()).map(|least| round_up((first - least) / first.clone().abs()));
        let bounds = lowest(bounds(stages.len() - self.instance.criterion_count..stages.len()).unwrap_or_default());
        Ok(Some(Best { design, summary: Summary { gap, bounds, ..Summary::complete_if(open.is_empty()) } }))
    }
}
