//! Draws the criteria, limits, goals and weights for a network.

use flowfront::{Amount, Number, Relation, TermKind, Worst};

use crate::draw_network::{Drawer, number};
use crate::expansion::Expansion;
use crate::fronts::claims::Claims;
use crate::fronts::criteria::{Criterion, FIRST_CHARGE, Formula, Limit, Term};
use crate::fronts::{mix, ratio};
use crate::model::Model;
use crate::oracle::{AMOUNT, Truth};

/// Which terms a criterion has.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Linear,
    Mixed,
    /// Charges alone, or a bottleneck.
    Design,
}

impl Drawer<'_> {
    fn linear_terms(&mut self, column: usize) -> Vec<Term> {
        let model = &self.model;
        // Only the first criterion brings shortage into a model.
        let has_shortage = match model.criteria.first() {
            Some(first) => first.terms().iter().any(|term| term.kind == TermKind::Short) && self.dice.one_in(2),
            None => model.amount.is_none() && self.dice.one_in(3),
        };
        let kinds = [
            (TermKind::Node, self.dice.one_in(3)),
            (TermKind::Stock, model.periods > 0 && !self.dice.one_in(3)),
            (TermKind::Make, !model.recipes.is_empty() && !self.dice.one_in(3)),
            (TermKind::Short, has_shortage),
        ];
        let mut kinds: Vec<_> = kinds.into_iter().filter(|it| it.1).map(|it| it.0).collect();
        if kinds.is_empty() || !self.dice.one_in(8) {
            kinds.insert(0, TermKind::Flow);
        }
        let term = |kind| {
            let factors = if kind == TermKind::Short { ["2", "3", "5", "10"] } else { ["1", "1", "1", "0.5"] };
            Term { factor: number(self.dice.pick(&factors)), kind, column }
        };
        kinds.into_iter().map(term).collect()
    }

    fn criterion(&mut self, shape: Shape, column: usize) -> Criterion {
        if shape == Shape::Design && self.dice.one_in(3) {
            return Criterion { formula: Formula::Bottleneck(FIRST_CHARGE + 1), is_max: false, name: None };
        }
        let mut terms = if shape == Shape::Design { Vec::new() } else { self.linear_terms(column) };
        let is_max = shape != Shape::Design && self.dice.one_in(6);
        if is_max && (self.is_monotone || self.dice.one_in(2)) {
            terms.iter_mut().for_each(|term| term.factor = -&term.factor);
        }
        if shape != Shape::Linear {
            let (both, column) = ([TermKind::Fixed, TermKind::Open], FIRST_CHARGE + column % 2);
            let kinds = self.dice.pick(&[&both[..], &both, &both[..1], &both[1..]]);
            terms.extend(kinds.iter().map(|&kind| Term { factor: 1.into(), kind, column }));
        }
        Criterion { formula: Formula::Sum(terms), is_max, name: None }
    }

    /// Adds one criterion of each shape.
    pub fn add_criteria(&mut self, shapes: &[Shape]) {
        for (column, &shape) in shapes.iter().enumerate() {
            let is_free = self.model.amount == Some(Amount::Free) && !self.model.criteria.contains(&AMOUNT);
            let criterion = match shape == Shape::Linear && is_free && !self.dice.one_in(3) {
                true => AMOUNT,
                false => self.criterion(shape, column),
            };
            self.model.criteria.push(criterion);
        }
    }

    /// What `criterion` is worth when it comes first or last in priority, if there is a best plan.
    fn probe(&self, criterion: &Criterion, position: usize) -> Option<Number> {
        let mut model = Model { goals: Vec::new(), weights: None, ..self.model.clone() };
        model.criteria.insert(position, criterion.clone());
        let (_, costs) = Truth::new(&Expansion::new(&model)).filter(Truth::is_feasible)?.best().ok()?;
        Some(criterion.minimised(&costs[position]))
    }

    /// A limit or goal, mostly where it binds.
    fn side(&mut self, shapes: &[Shape]) -> Limit {
        let (shape, count) = (self.dice.pick(shapes), self.model.criteria.len());
        let criterion = match self.dice.roll(0, 2) as usize {
            index if index < count && self.dice.one_in(2) => self.model.criteria[index].clone(),
            // Another column's cells would let more demand go unmet.
            column => match self.criterion(shape, column) {
                Criterion { formula: Formula::Sum(mut terms), is_max, name } => {
                    terms.iter_mut().filter(|term| term.kind == TermKind::Short).for_each(|term| term.column = 0);
                    Criterion { formula: Formula::Sum(terms), is_max, name }
                }
                other => other,
            },
        };
        let ends = [0, count].map(|position| self.probe(&criterion, position));
        let [best, usual] = [0, 1].map(|end| ends[end].clone().or(ends[1 - end].clone()).unwrap_or_default());
        let share = ratio(&self.dice.pick(&[-1, 0, 1, 2, 3, 3, 4, 5, 6, 7]).into(), &6.into());
        let value = &mix(&[best], &[usual], &share)[0] + &self.dice.pick(&[0, 0, 0, 0, 0, 0, 0, 1, -1]).into();
        let may_be_floor = criterion.is_linear() && !self.model.undirected && self.dice.one_in(3);
        let relations = [Relation::AtMost, Relation::AtLeast, Relation::Exactly];
        Limit { relation: if may_be_floor { self.dice.pick(&relations) } else { criterion.cap() }, criterion, value }
    }

    pub fn add_limits(&mut self, shapes: &[Shape]) {
        for _ in 0..self.dice.pick(&[0, 0, 0, 0, 1, 1, 2]) {
            let limit = self.side(shapes);
            self.model.limits.push(limit);
        }
    }

    /// Adds goals, weights, both or neither.
    pub fn add_preferences(&mut self, shapes: &[Shape]) {
        self.model.goals = (0..self.dice.pick(&[0, 0, 0, 1, 2])).map(|_| self.side(shapes)).collect();
        let model = &mut self.model;
        let count = if model.goals.is_empty() { model.criteria.len() } else { model.goals.len() };
        if (model.goals.is_empty() || model.is_linear()) && self.dice.one_in(3) {
            model.weights = Some((0..count).map(|index| self.dice.roll(i64::from(index == 0), 4)).collect());
        }
    }

    /// Now and then takes each criterion's worst value over all plans as the scale of a compromise.
    pub fn choose_worst(&mut self) {
        let model = &mut self.model;
        if model.is_linear() && !model.undirected && model.amount != Some(Amount::Max) && self.dice.one_in(2) {
            model.worst = Worst::Max;
            model.worst = if model.greatest().is_some() { Worst::Max } else { Worst::Nadir };
        }
    }
}
