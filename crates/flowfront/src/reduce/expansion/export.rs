//! Writes a program out with the user's names.

use super::expanded::Expansion;
use super::formulate::Variant;
use super::program::{Program, RowRole};
use crate::graph::NONE;
use crate::num::rational::Rational;
use crate::reduce::openings::Facility;
use crate::{
    Control, Error, Formulation, FormulationColumn, FormulationObjective, FormulationRow, Item, Number, Result, Scope,
    Sense,
};

fn number(value: &Rational) -> Number {
    Number::from_ratio(value.to_big())
}

fn numbers(entries: &[(u32, Rational)]) -> Vec<(u32, Number)> {
    entries.iter().map(|(column, entry)| (*column, number(entry))).collect()
}

impl Expansion<'_> {
    /// The expansion must not be scaled.
    pub fn formulation(&self, control: &Control) -> Result<Formulation> {
        let mut program = self.program(Variant::ByArcs, control)?;
        self.check_gates(&program)?;
        program.add_limits(&program.question.limits.clone());
        // The weights of the question are in lowest terms, but the user expects her own sum.
        let (problem, mut stages) = (self.problem(), program.add_stages());
        if let Some(weights) = &problem.weights {
            stages[0]
                .iter_mut()
                .rev()
                .zip(weights.iter().rev())
                .for_each(|(own, weight)| *own = weight.to_ratio().into());
        }
        let before = stages.len() - problem.criteria.len();
        let objective = |(index, form): (usize, &Vec<Rational>)| {
            let (name, sense) = match index.checked_sub(before) {
                Some(index) => (problem.criteria[index].name().into(), problem.criteria[index].sense()),
                None if problem.weights.is_some() => ("weighted".into(), Sense::Min),
                None => (format!("miss {}", problem.goals[index].criterion().name()), Sense::Min),
            };
            let form: Vec<_> =
                form.iter().map(|weight| if sense == Sense::Max { -weight } else { weight.clone() }).collect();
            FormulationObjective { name, sense, entries: numbers(&program.entries(&form)) }
        };
        let rows = program.rows.iter().map(|row| {
            let [lower, upper] = row.bounds.each_ref().map(|bound| bound.as_ref().map(number));
            FormulationRow { name: self.row_name(row.role), entries: numbers(&row.entries), lower, upper }
        });
        Ok(Formulation {
            columns: self.columns(&program),
            rows: rows.collect(),
            objectives: stages.iter().enumerate().map(objective).collect(),
        })
    }

    /// Branching closes a gate's columns by itself, but another solver has only the rows.
    fn check_gates(&self, program: &Program) -> Result<()> {
        let mut members = program.gates.iter().flat_map(|gate| &gate.members).map(|&at| &program.columns[at as usize]);
        let Some(column) = members.find(|column| column.bounds[1].is_none()) else { return Ok(()) };
        let name = self.problem().network.item_name(self.activity(column.variable).item());
        Err(Error::unsupported(format!("no bound on {name} is known, so no row can tie it to its charge"))
            .with_mend("give it a capacity"))
    }

    fn columns(&self, program: &Program) -> Vec<FormulationColumn> {
        let gates = (0..self.openings.len() as u32).map(|opening| self.opening_name("open", opening));
        let mut others =
            gates.chain(self.problem().goals.iter().map(|goal| vec!["miss".into(), goal.criterion().name().into()]));
        let mut columns = Vec::new();
        for column in &program.columns {
            let name = if column.variable == NONE {
                others.next().expect("gates come after the activities, and deviations last")
            } else {
                let activity = self.activity(column.variable);
                self.words(activity.kind.name(), activity.item(), activity.scope, activity.origin)
            };
            let [lower, upper] = column.bounds.each_ref().map(|bound| bound.as_ref().map(number));
            columns.push(FormulationColumn {
                name,
                lower: lower.unwrap_or_default(),
                upper,
                is_integer: column.is_integer,
            });
        }
        columns
    }

    fn row_name(&self, role: RowRole) -> Vec<String> {
        match role {
            RowRole::Balance { commodity, vertex } => {
                let balance = self.grid.balance(vertex, self.commodities[commodity as usize].origin);
                self.words(
                    if balance.is_zone_exit { "exit" } else { "balance" },
                    Item::Node(balance.node as usize),
                    balance.scope,
                    balance.origin,
                )
            }
            RowRole::Side(index) => {
                let restriction = &self.constraints[index as usize].restriction;
                self.words(restriction.field.name(), restriction.item, restriction.scope, restriction.origin)
            }
            RowRole::Linking(opening) => self.opening_name("link", opening),
            RowRole::Limit(index) => {
                vec!["limit".into(), self.problem().limits[index as usize].criterion().name().into()]
            }
            RowRole::Total => vec!["amount".into()],
            RowRole::Form => vec!["goal".into()],
        }
    }

    fn opening_name(&self, first: &str, opening: u32) -> Vec<String> {
        let item = self.openings[opening as usize].facility.map(Facility::item);
        item.map_or_else(|| vec![first.into(), "level".into()], |item| self.words(first, item, Scope::ALL, None))
    }

    fn words(&self, first: &str, item: Item, scope: Scope, origin: Option<u32>) -> Vec<String> {
        let network = &self.problem().network;
        let (name, mut words) = (|node: usize| network.node_name(node).into_owned(), vec![first.to_owned()]);
        match item {
            Item::Arc(arc) => {
                words.extend(<[usize; 2]>::from(network.ends(arc)).map(name));
                words.extend(network.labels().map(|(_, texts)| texts[arc].clone()).filter(|text| !text.is_empty()));
            }
            Item::Node(node) => words.push(name(node)),
            Item::Recipe(recipe) => words.extend([name(network.recipes()[recipe].node), network.recipe_name(recipe)]),
        }
        words.extend(scope.product.map(|product| network.products()[product as usize].clone()));
        words.extend(scope.period.map(|period| network.periods()[period as usize].clone()));
        words.extend(origin.into_iter().flat_map(|origin| ["from".into(), name(origin as usize)]));
        words
    }
}
