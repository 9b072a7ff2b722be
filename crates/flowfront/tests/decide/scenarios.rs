//! A scenario has the answer of the network that is built with its edits, wherever it starts from.

use flowfront::{Change, Command, Edit, Field, Item, Number, Outcome, Problem, Scope};

use crate::draw::{CHARGED, LINEAR, model};
use crate::draw_network::number;
use crate::fronts::for_models;
use crate::model::{Model, column, decimal, each};
use crate::support::{Dice, guarded, threads};

impl Model {
    /// Gives a cell of its own to each product and period within `scope`, where `new` makes something of what holds.
    fn rewrite(&mut self, item: Item, field: &Field, scope: Scope, new: impl Fn(Option<Number>) -> Option<Number>) {
        let (before, is_bound) = (self.clone(), matches!(field, Field::Lower | Field::Capacity | Field::Storage));
        let is_shared = is_bound || matches!(item, Item::Recipe(_));
        for product in each(self.products).chain(is_shared.then_some(None)) {
            for part in each(self.periods).map(|period| Scope::new(product, period)).filter(|&it| scope.contains(it)) {
                let has_own = before.bound(item, field, part).is_some();
                if !is_shared || product.is_none() || scope.product.is_some() || has_own {
                    let cell = new(before.number(item, field, part));
                    self.cells.extend(cell.map(|cell| ((item, field.clone(), part), Some(cell))));
                }
            }
        }
    }

    fn close_arc(&mut self, arc: usize, scope: Scope) {
        self.rewrite(Item::Arc(arc), &Field::Lower, scope, |old| old.map(|_| Number::ZERO));
        self.rewrite(Item::Arc(arc), &Field::Capacity, scope, |_| Some(Number::ZERO));
    }

    fn close_node(&mut self, node: usize) {
        let item = Item::Node(node);
        let is_gone = |field: &Field| matches!(field, Field::Supply | Field::Demand | Field::Storage);
        self.cells
            .iter_mut()
            .filter(|(at, _)| at.0 == item && is_gone(&at.1))
            .for_each(|(_, it)| *it = Some(Number::ZERO));
        let trips = self.trips.iter_mut().filter(|trip| [trip.origin, trip.destination].contains(&node));
        trips.for_each(|trip| trip.amount = Number::ZERO);
        for (index, arc) in self.arcs.clone().iter().enumerate() {
            if [arc.tail, arc.head].contains(&node) {
                self.close_arc(index, Scope::ALL);
            }
        }
        for (index, _) in self.recipes.clone().iter().enumerate().filter(|(_, recipe)| recipe.node == node) {
            self.rewrite(Item::Recipe(index), &Field::Capacity, Scope::ALL, |_| Some(Number::ZERO));
        }
    }

    fn scale_trips(&mut self, destination: usize, scope: Scope, factor: &Number) {
        for mut trip in std::mem::take(&mut self.trips) {
            let (amount, whole) = (trip.amount.clone(), trip.scope);
            for part in each(self.periods).map(|it| Scope::new(whole.product, it)).filter(|&it| whole.contains(it)) {
                let is_meant = trip.destination == destination && scope.contains(part);
                (trip.scope, trip.amount) = (part, if is_meant { &amount * factor } else { amount.clone() });
                self.trips.push(trip.clone());
            }
        }
    }

    /// Makes a change that leaves the model valid, and returns it.
    fn change(&mut self, dice: &mut Dice) -> Change {
        let mut any = |count: usize| dice.roll(0, count.max(1) as i64 - 1) as usize;
        let (arc, node, costs) = (any(self.arcs.len()), any(self.nodes), column(any(2)));
        let [product, period] =
            [self.products, self.periods].map(|it| Some(any(2 * it as usize) as u32).filter(|&at| at < it));
        let (scope, factor) = (
            Scope::new(product, period),
            number(dice.pick(&["0", "2", "3", "0.5", "1.1"][..if self.integer { 3 } else { 5 }])),
        );
        let has_lower = self.cells.keys().any(|(item, field, _)| (*item, field) == (Item::Arc(arc), &Field::Lower));
        let (item, field) = match dice.roll(0, 8) {
            0 if !has_lower || product.is_none() => {
                self.close_arc(arc, scope);
                return Change::new(Item::Arc(arc), scope, Edit::Close);
            }
            1 if self.amount.is_none() => {
                self.close_node(node);
                return Change::new(Item::Node(node), Scope::ALL, Edit::Close);
            }
            2 | 3 if !has_lower => (Item::Arc(arc), Field::Capacity),
            4 if self.amount.is_none() => (Item::Node(self.nodes - 1), Field::Demand),
            5 if self.amount.is_none() => (Item::Node(0), Field::Supply),
            6 if self.periods > 0 => (Item::Arc(arc), Field::Transit),
            7 => (Item::Node(self.nodes - 1), costs),
            _ => (Item::Arc(arc), costs),
        };
        let whole = Number::from(dice.roll(0, 2));
        let edit = match (&field, dice.roll(0, 2)) {
            (Field::Transit, _) | (Field::Capacity | Field::Column(_), 0) => {
                self.rewrite(item, &field, scope, |_| Some(whole.clone()));
                Edit::Set(field, decimal(&whole).into())
            }
            (Field::Capacity | Field::Column(_), 1) => {
                self.rewrite(item, &field, scope, |old| Some(&old? + &whole));
                Edit::Add(field, decimal(&whole))
            }
            _ => {
                self.rewrite(item, &field, scope, |old| Some(&old? * &factor));
                if field == Field::Demand {
                    self.scale_trips(self.nodes - 1, scope, &factor);
                }
                Edit::Scale(field, decimal(&factor))
            }
        };
        Change::new(item, scope, edit)
    }
}

/// The model and some variants, each with the problem that the library makes of the changes.
fn variants(model: &Model, dice: &mut Dice) -> (Vec<Model>, Vec<Problem>) {
    let base = model.problem();
    let variant = |count: usize| {
        let mut edited = model.clone();
        let changes: Vec<_> = (0..count).map(|_| edited.change(dice)).collect();
        (edited, base.changed(&changes).unwrap_or_else(|error| panic!("{changes:?}: {error}")))
    };
    [0, 1, 1, 3].into_iter().map(variant).unzip()
}

fn run(command: Command, problems: &[Problem], control: &flowfront::Control) -> Vec<Outcome> {
    flowfront::scenarios(command, problems, control).into_iter().map(Result::unwrap).collect()
}

fn agree(command: Command, count: u32) {
    let draw = |dice: &mut Dice| {
        let choices = dice.pick(&[LINEAR, LINEAR, CHARGED]);
        model(dice, command, choices, 8)
    };
    for_models(count, 5, draw, |model, dice| {
        let (models, problems) = variants(model, dice);
        let outcomes = run(command, &problems, &guarded(1));
        assert!(!dice.one_in(4) || outcomes == run(command, &problems, &guarded(3)), "threads change them");
        for (edited, outcome) in models.iter().zip(&outcomes) {
            let summary =
                |it: &Outcome| (it.status(), it.points().iter().map(|it| it.values.clone()).collect::<Vec<_>>());
            let problem = edited.problem();
            assert_eq!(summary(outcome), summary(&command.run(&problem, &guarded(1)).unwrap()), "{edited}");
            let verdict = flowfront::verify(&problem, command, outcome, &threads(1));
            assert!(verdict.faults.is_empty(), "{verdict} {edited}");
        }
        outcomes[1..].iter().any(|it| !it.points().is_empty() && it.points() != outcomes[0].points())
    });
}

#[test]
fn a_scenario_has_the_best_plan_of_the_edited_network() {
    agree(Command::Solve, 250);
}

#[test]
fn a_scenario_has_the_front_of_the_edited_network() {
    agree(Command::Front, 150);
}

#[test]
fn a_stopped_run_says_which_scenarios_are_partial() {
    for_models(
        60,
        4,
        |dice| model(dice, Command::Front, LINEAR, 8),
        |model, dice| {
            let (_, problems) = variants(model, dice);
            let finished = run(Command::Front, &problems, &guarded(1));
            let stopped = run(Command::Front, &problems, &threads(1).with_check_limit(dice.roll(0, 12) as u64));
            let mut pairs = stopped.iter().zip(&finished);
            assert!(pairs.all(|(stopped, finished)| stopped == finished
                || stopped.status() == "partial"
                || stopped.status() == "infeasible" && finished.status() == "infeasible"));
            stopped[0].status() != "partial" && stopped[3].status() == "partial"
        },
    );
}
