//! Every whole-number plan of a small model, by depth-first search within the ranges that the rows leave.

use std::collections::BTreeMap;

use flowfront::{Number, Relation};

use crate::expansion::Expansion;
use crate::fronts::{ratio, total};

/// No drawn model with whole numbers needs so much of one activity, unless it has no bound at all.
const PLENTY: i64 = 1000;
const MOST_STEPS: usize = 4000;

struct Search<'a> {
    expansion: &'a Expansion<'a>,
    /// Each row as one or two upper bounds on a sum.
    caps: Vec<(BTreeMap<usize, Number>, Number)>,
    /// For each variable, the caps that it stands in.
    uses: Vec<Vec<usize>>,
    ranges: Vec<[Number; 2]>,
    plans: Vec<Vec<Number>>,
    steps: usize,
}

/// `None` if there are too many to list. Limits are not applied.
pub fn whole_plans(expansion: &Expansion) -> Option<Vec<Vec<Number>>> {
    let (count, mut caps) = (expansion.variables.len(), Vec::new());
    for row in &expansion.rows {
        for (sign, free_side) in [(Number::from(1), Relation::AtLeast), ((-1).into(), Relation::AtMost)] {
            let mut sum = BTreeMap::<usize, Number>::new();
            for (at, factor) in &row.sum {
                sum.insert(*at, sum.get(at).unwrap_or(&Number::ZERO) + &(factor * &sign));
            }
            sum.retain(|_, factor| !factor.is_zero());
            caps.extend((row.relation != free_side).then(|| (sum, &row.bound * &sign)));
        }
    }
    if caps.iter().any(|(sum, bound)| sum.is_empty() && bound.is_negative()) {
        return Some(Vec::new());
    }
    let uses = (0..count).map(|at| (0..caps.len()).filter(|&cap| caps[cap].0.contains_key(&at)).collect()).collect();
    let ranges = vec![[Number::ZERO, PLENTY.into()]; count];
    let mut search = Search { expansion, caps, uses, ranges, plans: Vec::new(), steps: 0 };
    (0..3 * count).for_each(|step| search.ranges[step % count][1] = search.range(step % count)[1].clone());
    // The whole numbers settle all else, each by its own balance.
    let mut order: Vec<_> = (0..count).collect();
    order.sort_by_key(|&at| !expansion.variables[at].is_whole);
    let is_bounded = search.ranges.iter().all(|[_, most]| *most < (PLENTY / 10).into());
    (is_bounded && search.extend(&order)).then_some(search.plans)
}

impl Search<'_> {
    /// What the others' ranges leave of a variable's own.
    fn range(&self, variable: usize) -> [Number; 2] {
        let [mut least, mut most] = self.ranges[variable].clone();
        for (sum, bound) in self.uses[variable].iter().map(|&cap| &self.caps[cap]) {
            let others = sum.iter().filter(|it| *it.0 != variable);
            let ends = others.map(|(&at, factor)| (factor, &self.ranges[at][usize::from(factor.is_negative())]));
            let room = bound - &total(ends.filter(|it| !it.1.is_zero()).map(|(factor, end)| factor * end));
            match ratio(&room, &sum[&variable]) {
                end if sum[&variable].is_negative() => least = least.max(end),
                end => most = most.min(end),
            }
        }
        [least, most]
    }

    /// Returns whether it came to an end.
    fn extend(&mut self, order: &[usize]) -> bool {
        let Some((&variable, rest)) = order.split_first() else {
            self.plans.push(self.ranges.iter().map(|[amount, _]| amount.clone()).collect());
            return true;
        };
        let ([least, most], before) = (self.range(variable), self.ranges[variable].clone());
        let amounts: Vec<_> = if self.expansion.variables[variable].is_whole {
            (0_i64..).map(Number::from).take_while(|it| *it <= most).filter(|it| *it >= least).collect()
        } else {
            assert!(least >= most, "{:?} is left open", self.expansion.variables[variable].activity);
            (least == most).then_some(least).into_iter().collect()
        };
        self.steps += 1;
        let is_finished = amounts.into_iter().all(|amount| {
            self.ranges[variable] = [amount.clone(), amount];
            self.steps < MOST_STEPS && self.extend(rest)
        });
        self.ranges[variable] = before;
        is_finished
    }
}
