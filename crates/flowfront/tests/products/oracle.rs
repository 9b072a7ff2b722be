//! The true answers: a linear program for each design, or else every whole-number plan.

use std::collections::BTreeSet;

use flowfront::{Amount, Number, Relation, Worst};

use crate::convex::{dot, extreme_points};
use crate::enumeration::whole_plans;
use crate::expansion::{Design, Expansion};
use crate::fronts::claims::Claims;
use crate::fronts::criteria::{Criterion, Formula};
use crate::fronts::{Costs, Oracle, total};
use crate::model::Model;
use crate::simplex::{Row, Sum, Tableau, scaled, value};
use crate::support::nondominated;

pub const AMOUNT: Criterion = Criterion { formula: Formula::Amount, is_max: true, name: None };

/// What can be minimised is a weighted sum of these, in order: the criteria, the goals' misses, and the amount. One
/// that is maximised counts negated.
type Weights = Vec<Number>;

/// A convex set of plans within the limits.
enum Piece {
    /// Those of a design, with what that adds to each criterion.
    Design(Tableau, Costs),
    /// A single plan, by its values.
    Plan(Costs),
}

pub struct Truth<'a> {
    model: &'a Model,
    /// The linear parts of what can be minimised.
    sums: Vec<Sum>,
    pieces: Vec<Piece>,
}

pub struct Unbounded;

impl<'a> Truth<'a> {
    /// `None` if there are too many whole-number plans.
    pub fn new(expansion: &Expansion<'a>) -> Option<Self> {
        let (model, count) = (expansion.model, expansion.variables.len());
        let signed = |it: &Criterion| scaled(&expansion.linear_part(it), &it.minimised(&1.into()));
        let misses = (0..model.goals.len()).map(|goal| vec![(count + goal, 1.into())]);
        let sums = model.criteria.iter().map(signed).chain(misses).chain([signed(&AMOUNT)]).collect();
        let mut truth = Self { model, sums, pieces: Vec::new() };
        let sides: Vec<_> =
            model.limits.iter().chain(&model.goals).map(|it| expansion.linear_part(&it.criterion)).collect();
        let facilities = model.facilities(model.all_criteria());
        if model.integer {
            let plans = whole_plans(expansion)?.into_iter();
            let values = plans.filter_map(|plan| truth.values_of(expansion.used(&plan) & facilities, plan, &sides));
            truth.pieces = values.collect::<BTreeSet<_>>().into_iter().map(Piece::Plan).collect();
        } else {
            let designs = std::iter::successors(Some(facilities), |it| Some(it.checked_sub(1)? & facilities));
            let piece = |design: Design| {
                let is_open = |at: usize| at >= count || expansion.variables[at].needs & facilities & !design == 0;
                let tableau = Tableau::new(count + model.goals.len(), &rows_of(expansion, design, &sides), is_open)?;
                Some(Piece::Design(tableau, truth.charges(design)))
            };
            truth.pieces = designs.filter_map(piece).collect();
        }
        Some(truth)
    }

    fn charges(&self, design: Design) -> Costs {
        self.model.criteria.iter().map(|it| it.minimised(&self.model.design_part(it, design))).collect()
    }

    /// `None` if the plan breaks a limit.
    fn values_of(&self, design: Design, mut plan: Vec<Number>, sides: &[Sum]) -> Option<Costs> {
        let (model, charges) = (self.model, self.charges(design));
        let limits = model.limits.iter().chain(&model.goals).zip(sides);
        let misses = limits.map(|(it, sum)| it.miss(&(&value(sum, &plan) + &model.design_part(&it.criterion, design))));
        let mut misses: Vec<_> = misses.collect();
        plan.extend(misses.split_off(model.limits.len()));
        let of = |(at, sum): (usize, &Sum)| &value(sum, &plan) + charges.get(at).unwrap_or(&Number::ZERO);
        misses.iter().all(Number::is_zero).then(|| self.sums.iter().enumerate().map(of).collect())
    }

    pub fn is_feasible(&self) -> bool {
        !self.pieces.is_empty()
    }

    fn only(&self, index: usize, factor: i64) -> Weights {
        (0..self.sums.len()).map(|at| if at == index { factor.into() } else { Number::ZERO }).collect()
    }

    /// As [`Tableau::least`], in one piece.
    fn least_in(&mut self, piece: usize, aims: &[Weights]) -> Vec<Option<Number>> {
        match &mut self.pieces[piece] {
            Piece::Plan(values) => aims.iter().map(|aim| Some(dot(aim, values))).collect(),
            Piece::Design(tableau, charges) => {
                let sum = |aim: &Weights| {
                    self.sums.iter().zip(aim).filter(|it| !it.1.is_zero()).flat_map(|(it, by)| scaled(it, by)).collect()
                };
                let least = tableau.least(&aims.iter().map(sum).collect::<Vec<_>>());
                least.into_iter().zip(aims).map(|(least, aim)| Some(&least? + &dot(aim, charges))).collect()
            }
        }
    }

    /// The least of each aim in turn, for a feasible model.
    fn least(&mut self, aims: &[Weights]) -> Result<Costs, Unbounded> {
        let least = (0..self.pieces.len()).map(|piece| self.least_in(piece, aims)).min().unwrap();
        least.into_iter().collect::<Option<_>>().ok_or(Unbounded)
    }

    /// `aims`, after the amount if that must be the greatest, and before the criteria by priority.
    fn in_order(&self, aims: impl IntoIterator<Item = Weights>) -> Vec<Weights> {
        let amount = (self.model.amount == Some(Amount::Max)).then(|| self.only(self.sums.len() - 1, 1));
        amount.into_iter().chain(aims).chain((0..self.model.criteria.len()).map(|at| self.only(at, 1))).collect()
    }

    /// The greatest amount, if the model asks for it.
    pub fn amount(&mut self) -> Result<Option<Number>, Unbounded> {
        let is_asked = self.model.amount == Some(Amount::Max) && self.is_feasible();
        is_asked.then(|| Ok(-&self.least(&self.in_order([])[..1])?[0])).transpose()
    }

    /// What `solve` must find: the weighted sum or else the misses, and then the criteria.
    pub fn best(&mut self) -> Result<(Costs, Costs), Unbounded> {
        let (count, goals) = (self.model.criteria.len(), self.model.goals.len());
        let skipped = std::iter::repeat_n(&0, if goals > 0 { count } else { 0 });
        let aims: Vec<Weights> = match &self.model.weights {
            Some(weights) => vec![skipped.chain(weights).map(|&weight| weight.into()).collect()],
            None => (0..goals).map(|goal| self.only(count + goal, 1)).collect(),
        };
        let mut least = self.least(&self.in_order(aims.clone()))?;
        let criteria = least.split_off(least.len() - count);
        Ok((least.split_off(least.len() - aims.len()), criteria))
    }

    /// Each criterion's worst value, for a feasible model with any amount.
    pub fn greatest(&mut self) -> Result<Costs, Unbounded> {
        (0..self.model.criteria.len()).map(|at| Ok(-&self.least(&[self.only(at, -1)])?[0])).collect()
    }

    /// The extreme points of each piece.
    pub fn oracle(&mut self) -> Result<Oracle, Unbounded> {
        let (count, amount, mut regions) = (self.model.criteria.len(), self.amount()?, BTreeSet::new());
        for piece in 0..self.pieces.len() {
            if amount.as_ref().is_some_and(|most| self.least_in(piece, &self.in_order([])[..1]) != [Some(-most)]) {
                continue;
            }
            if let Piece::Plan(values) = &self.pieces[piece] {
                regions.insert(vec![values[..count].to_vec()]);
                continue;
            }
            let best = |weights: &[Number]| {
                let least = self.least_in(piece, &self.in_order([weights.to_vec()]));
                least.into_iter().collect::<Option<Costs>>().map(|least| least[least.len() - count..].to_vec())
            };
            regions.insert(extreme_points(count, best).ok_or(Unbounded)?);
        }
        let mut regions: Vec<_> = regions.into_iter().collect();
        if self.model.integer {
            regions = nondominated(regions.concat()).into_iter().map(|point| vec![point]).collect();
        }
        Ok(Oracle { regions, amount })
    }
}

impl Claims for Model {
    fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    fn is_linear(&self) -> bool {
        self.all_criteria().all(Criterion::is_linear)
    }

    fn is_integer(&self) -> bool {
        self.integer
    }

    fn is_route(&self) -> bool {
        false
    }

    fn approx(&self) -> Option<&Number> {
        self.approx.as_ref()
    }

    fn greatest(&self) -> Option<Costs> {
        let expansion = (self.worst == Worst::Max).then(|| Expansion::new(self))?;
        Truth::new(&expansion).filter(Truth::is_feasible)?.greatest().ok()
    }
}

/// The model's rows with its limits, and with a further variable for the miss of each goal.
fn rows_of(expansion: &Expansion, design: Design, sides: &[Sum]) -> Vec<Row> {
    let (model, mut rows) = (expansion.model, expansion.rows.clone());
    for (index, (limit, sum)) in model.limits.iter().chain(&model.goals).zip(sides).enumerate() {
        let bound = &limit.value - &model.design_part(&limit.criterion, design);
        let miss = index.checked_sub(model.limits.len()).map(|goal| expansion.variables.len() + goal);
        for (relation, sign) in [(Relation::AtMost, -1), (Relation::AtLeast, 1)] {
            let sum = sum.iter().cloned().chain(miss.map(|miss| (miss, sign.into()))).collect();
            let row = Row { sum, relation, bound: bound.clone() };
            rows.extend([relation, Relation::Exactly].contains(&limit.relation).then_some(row));
        }
    }
    rows
}

/// The least that a continuous plan misses of the demands and lower bounds in all, if that is all it must miss.
pub fn least_shortfall(expansion: &Expansion) -> Option<Number> {
    let (mut rows, count) = (expansion.rows.clone(), expansion.variables.len());
    let misses: Sum = (count..count + expansion.needs.len()).map(|miss| (miss, 1.into())).collect();
    for (&row, miss) in expansion.needs.iter().zip(&misses) {
        rows[row].sum.push(miss.clone());
        // What is unmet or missed of a demand is at most that demand.
        let is_unmet =
            |at: usize| at >= count || expansion.variables[at].activity.kind == flowfront::ActivityKind::Unmet;
        let sum = rows[row].sum.iter().filter(|it| is_unmet(it.0)).cloned().collect();
        rows.push(Row { sum, relation: Relation::AtMost, bound: rows[row].bound.clone() });
    }
    Some(total(Tableau::new(count + misses.len(), &rows, |_| true)?.least(&[misses]).into_iter().flatten()))
}
