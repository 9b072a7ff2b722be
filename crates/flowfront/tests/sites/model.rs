//! A small problem as plain data, and its translation into the library's types by way of the user's text.

use std::fmt;

use flowfront::{
    Amount, Column, Command, Control, Decimal, NetworkBuilder, Number, Outcome, Problem, ProblemBuilder, Worst,
};

use crate::fronts::criteria::{COLUMNS, Criterion, FIRST_CHARGE, Limit, Term};

/// Amounts count in [`Model::amount_unit`].
#[derive(Clone, Debug)]
pub struct Arc {
    pub tail: usize,
    pub head: usize,
    pub lower: i64,
    pub capacity: Option<i64>,
    pub entries: [i64; 5],
    /// The column `works`, in tenths.
    pub works: i64,
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub supply: i64,
    pub capacity: Option<i64>,
    pub is_zone: bool,
    pub entries: [Option<i64>; 5],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shipment {
    Fixed(i64),
    Max,
    Free,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub arcs: Vec<Arc>,
    pub nodes: Vec<Node>,
    pub amount_unit: Number,
    pub cost_unit: Number,
    pub criteria: Vec<Criterion>,
    pub limits: Vec<Limit>,
    pub goals: Vec<Limit>,
    pub weights: Option<Vec<i64>>,
    pub amount: Option<Shipment>,
    /// Whether flow goes from node 0 to node 1, whatever the node table says.
    pub has_ends: bool,
    /// A route is drawn as a whole-number flow of one unit between the ends.
    pub is_route: bool,
    pub integer: bool,
    pub undirected: bool,
    pub unbalanced: bool,
    pub worst: Worst,
    pub approx: Option<Number>,
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.criteria.iter().try_for_each(|criterion| write!(f, "--criteria '{criterion}' "))?;
        self.limits.iter().try_for_each(|limit| write!(f, "--limit '{limit}' "))?;
        self.goals.iter().try_for_each(|goal| write!(f, "--goal '{goal}' "))?;
        write!(f, "{:?}", Self { criteria: Vec::new(), limits: Vec::new(), goals: Vec::new(), ..self.clone() })
    }
}

fn decimal(number: Number) -> Decimal {
    number.to_string().parse().unwrap()
}

impl Model {
    /// The criteria, then those of the limits and of the goals.
    pub fn all_criteria(&self) -> impl Iterator<Item = &Criterion> {
        self.criteria.iter().chain(self.limits.iter().chain(&self.goals).map(|limit| &limit.criterion))
    }

    pub fn all_terms(&self) -> impl Iterator<Item = &Term> {
        self.all_criteria().flat_map(Criterion::terms)
    }

    pub fn quantity(&self, units: i64) -> Number {
        &self.amount_unit * &units.into()
    }

    /// The number that stands in a cell of this column.
    pub fn entry(&self, column: usize, units: i64) -> Number {
        &self.cost_unit * &if column < FIRST_CHARGE { units.into() } else { self.quantity(units) }
    }

    pub fn network(&self) -> NetworkBuilder {
        let (mut network, mut capacities) = (NetworkBuilder::numbered(self.nodes.len()), Column::default());
        for arc in &self.arcs {
            network.arc(arc.tail, arc.head);
            match arc.capacity {
                Some(capacity) => capacities.push(decimal(self.quantity(capacity))),
                None => capacities.push_unlimited(),
            }
        }
        let column = |entry: &dyn Fn(&Arc) -> Number| self.arcs.iter().map(entry).map(decimal).collect::<Column>();
        network.capacities(capacities).lower_bounds(column(&|arc| self.quantity(arc.lower)));
        network.column("works", column(&|arc| Number::from(arc.works).checked_div(&10.into()).unwrap()));
        for (index, name) in COLUMNS.into_iter().enumerate() {
            network.column(name, column(&|arc| self.entry(index, arc.entries[index])));
        }
        for (index, node) in self.nodes.iter().enumerate() {
            let name = (index + 1).to_string();
            network.supply(&name, decimal(self.quantity(node.supply)));
            if let Some(capacity) = node.capacity {
                network.node_capacity(&name, decimal(self.quantity(capacity)));
            }
            if node.is_zone {
                network.zone(&name);
            }
            for (column, entry) in node.entries.iter().enumerate().filter_map(|(column, &it)| Some((column, it?))) {
                network.node_value(COLUMNS[column], &name, decimal(self.entry(column, entry)));
            }
        }
        network
    }

    pub fn builder(&self) -> ProblemBuilder {
        let mut problem = Problem::builder(self.network().build().unwrap());
        problem = problem
            .route(self.is_route)
            .integer(self.integer && !self.is_route)
            .undirected(self.undirected)
            .unbalanced(self.unbalanced);
        problem = self.criteria.iter().fold(problem, |it, next| it.criterion(next.to_string().parse().unwrap()));
        problem = self.limits.iter().fold(problem, |it, limit| it.limit(limit.to_string().parse().unwrap()));
        problem = self.goals.iter().fold(problem, |it, goal| it.goal(goal.to_string().parse().unwrap()));
        problem = self.weights.clone().into_iter().fold(problem, ProblemBuilder::weights);
        problem = self.approx.clone().into_iter().fold(problem, ProblemBuilder::approx);
        let amount = self.amount.filter(|_| !self.is_route).map(|amount| match amount {
            Shipment::Fixed(units) => Amount::Fixed(decimal(self.quantity(units))),
            Shipment::Max => Amount::Max,
            Shipment::Free => Amount::Free,
        });
        problem = amount.into_iter().fold(problem, ProblemBuilder::amount).worst(self.worst);
        if self.has_ends { problem.source("1").target("2") } else { problem }
    }

    /// The library's answer, whose plans have been checked, and which `verify` has accepted.
    pub fn ask(&self, command: Command, control: &Control) -> Outcome {
        let problem = self.builder().build().unwrap();
        let outcome = command.run(&problem, control).unwrap();
        self.check_plans(&outcome);
        let verdict = flowfront::verify(&problem, command, &outcome, &Control::default());
        assert!(verdict.faults.is_empty(), "{verdict}{outcome:?}");
        outcome
    }
}
