//! The plans that are at least as good as a point.

use crate::{Criterion, Limit, Number, Point, Problem, Relation, Sense};

/// The problem without weights or goals. After its own limits comes one for each criterion, and then the
/// [sides](sides_of) of each goal, which allow the point's miss.
pub(super) fn no_worse_than(problem: &Problem, point: &Point) -> Problem {
    let hold = |(criterion, value): (&Criterion, &Number)| {
        let relation = if criterion.sense() == Sense::Max { Relation::AtLeast } else { Relation::AtMost };
        Limit::new(criterion.clone(), relation, value.clone())
    };
    let criteria = problem.criteria.iter().zip(&point.values).map(hold);
    let goals = problem.goals.iter().zip(&point.misses).flat_map(|(goal, miss)| {
        sides_of(goal).map(move |side| {
            let value = if side == Relation::AtMost { goal.value() + miss } else { goal.value() - miss };
            Limit::new(goal.criterion().clone(), side, value)
        })
    });
    let limits = problem.limits.iter().cloned().chain(criteria).chain(goals).collect();
    Problem { limits, goals: Vec::new(), weights: None, ..problem.clone() }
}

pub(super) fn sides_of(goal: &Limit) -> impl Iterator<Item = Relation> {
    let is_side = |side: &Relation| [*side, Relation::Exactly].contains(&goal.relation());
    [Relation::AtMost, Relation::AtLeast].into_iter().filter(is_side)
}
