//! A small problem as plain data, and its translation into the library's types.

use std::collections::BTreeMap;
use std::fmt;

use flowfront::{
    Amount, Column, Decimal, Entry, Field, Item, Network, NetworkBuilder, Number, Problem, ProblemBuilder, Scope, Worst,
};

use crate::fronts::criteria::{COLUMNS, Criterion, Limit, Term};

#[derive(Clone, Debug)]
pub struct Arc {
    pub tail: usize,
    pub head: usize,
    pub scope: Scope,
}

#[derive(Clone, Debug)]
pub struct Recipe {
    pub node: usize,
    pub inputs: Vec<(u32, Number)>,
    pub outputs: Vec<(u32, Number)>,
    pub scope: Scope,
}

#[derive(Clone, Debug)]
pub struct Trip {
    pub origin: usize,
    pub destination: usize,
    pub amount: Number,
    pub scope: Scope,
}

/// What a filled cell holds; `None` is no limit.
pub type Cell = Option<Number>;

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub nodes: usize,
    pub zones: Vec<usize>,
    /// None at all is not the same as one with a name.
    pub products: u32,
    pub periods: u32,
    pub arcs: Vec<Arc>,
    pub recipes: Vec<Recipe>,
    pub trips: Vec<Trip>,
    pub cells: BTreeMap<(Item, Field, Scope), Cell>,
    pub criteria: Vec<Criterion>,
    pub limits: Vec<Limit>,
    pub goals: Vec<Limit>,
    pub weights: Option<Vec<i64>>,
    /// The least and the greatest share of the first criterion's weight.
    pub weight_range: Option<[Number; 2]>,
    pub amount: Option<Amount>,
    /// Whether flow goes from the first node to the last, whatever their supplies and demands.
    pub has_ends: bool,
    pub integer: bool,
    pub undirected: bool,
    pub unbalanced: bool,
    pub worst: Worst,
    pub approx: Option<Number>,
}

pub fn decimal(number: &Number) -> Decimal {
    number.to_string().parse().unwrap()
}

pub fn column(index: usize) -> Field {
    Field::Column(COLUMNS[index].into())
}

/// The indices below `count`, or just `None` if there are none.
pub fn each(count: u32) -> impl Iterator<Item = Option<u32>> + Clone {
    (0..count).map(Some).chain((count == 0).then_some(None))
}

impl Model {
    fn in_period(&self, item: Item, field: &Field, product: Option<u32>, period: Option<u32>) -> Option<&Cell> {
        [period, None]
            .into_iter()
            .find_map(|period| self.cells.get(&(item, field.clone(), Scope::new(product, period))))
    }

    /// The cell that names exactly the scope's product, or like the scope names none.
    pub fn bound(&self, item: Item, field: &Field, scope: Scope) -> Option<&Cell> {
        self.in_period(item, field, scope.product, scope.period)
    }

    /// The most special cell that applies.
    pub fn cell(&self, item: Item, field: &Field, scope: Scope) -> Option<&Cell> {
        self.bound(item, field, scope).or_else(|| self.in_period(item, field, None, scope.period))
    }

    pub fn number(&self, item: Item, field: &Field, scope: Scope) -> Option<Number> {
        self.cell(item, field, scope)?.clone()
    }

    /// The criteria, then those of the limits and of the goals.
    pub fn all_criteria(&self) -> impl Iterator<Item = &Criterion> {
        self.criteria.iter().chain(self.limits.iter().chain(&self.goals).map(|limit| &limit.criterion))
    }

    pub fn all_terms(&self) -> impl Iterator<Item = &Term> {
        self.all_criteria().flat_map(Criterion::terms)
    }

    /// Whether a plain network can state this cell.
    fn is_plain(&self, (item, field, scope): &(Item, Field, Scope), cell: &Cell) -> bool {
        let lacks = |other| !self.cells.contains_key(&(*item, other, Scope::ALL));
        *scope == Scope::ALL
            && match (item, field) {
                (Item::Arc(_), Field::Lower | Field::Capacity | Field::Column(_)) => true,
                (Item::Node(_), Field::Capacity | Field::Column(_)) => cell.is_some(),
                (Item::Node(_), Field::Supply) => cell.is_some() && lacks(Field::Demand),
                (Item::Node(_), Field::Demand) => lacks(Field::Supply),
                _ => false,
            }
    }

    /// Whether it is more than a plain network with trips.
    pub fn limits_supplies(&self) -> bool {
        self.products + self.periods > 0 || self.cells.iter().any(|(place, cell)| !self.is_plain(place, cell))
    }

    fn arc_column(&self, field: &Field) -> Column {
        let mut column = Column::default();
        for arc in 0..self.arcs.len() {
            match self.number(Item::Arc(arc), field, Scope::ALL) {
                None if *field == Field::Capacity => column.push_unlimited(),
                number => column.push(decimal(&number.unwrap_or_default())),
            }
        }
        column
    }

    fn network(&self) -> flowfront::Result<Network> {
        let (mut network, name) = (NetworkBuilder::numbered(self.nodes), |node: usize| (node + 1).to_string());
        (0..self.products).for_each(|product| _ = network.product(&format!("p{product}")));
        (0..self.periods).for_each(|period| _ = network.period(&format!("t{period}")));
        self.zones.iter().for_each(|&zone| _ = network.zone(&name(zone)));
        for (index, arc) in self.arcs.iter().enumerate() {
            network.arc(arc.tail, arc.head).restrict(Item::Arc(index), arc.scope)?;
        }
        network.lower_bounds(self.arc_column(&Field::Lower)).capacities(self.arc_column(&Field::Capacity));
        for (index, name) in COLUMNS.into_iter().enumerate() {
            network.column(name, self.arc_column(&column(index))).recipe_column(name, None);
        }
        for recipe in &self.recipes {
            let side = |side: &[(u32, Number)]| side.iter().map(|(product, it)| (*product, decimal(it))).collect();
            let index =
                network.recipe(flowfront::Recipe::new(recipe.node, side(&recipe.inputs), side(&recipe.outputs)))?;
            network.restrict(Item::Recipe(index), recipe.scope)?;
        }
        for trip in &self.trips {
            let mut stated = flowfront::Trip::new(trip.origin, trip.destination, decimal(&trip.amount));
            stated.scope = trip.scope;
            network.trip(stated)?;
        }
        for (place @ (item, field, scope), cell) in &self.cells {
            match (*item, field, cell.as_ref().map(decimal)) {
                (.., entry) if !self.is_plain(place, cell) => {
                    network.cell(*item, field.clone(), *scope, entry.map_or(Entry::Unlimited, Entry::from))?
                }
                (Item::Node(node), Field::Capacity, Some(most)) => network.node_capacity(&name(node), most),
                (Item::Node(node), Field::Supply, Some(supply)) => network.supply(&name(node), supply),
                (Item::Node(node), Field::Demand, Some(demand)) => network.supply(&name(node), -demand),
                (Item::Node(node), Field::Column(column), Some(entry)) => {
                    network.node_value(column, &name(node), entry)
                }
                _ => continue,
            };
        }
        network.build()
    }

    pub fn problem(&self) -> Problem {
        let mut problem = Problem::builder(self.network().unwrap()).worst(self.worst);
        problem = problem.integer(self.integer).undirected(self.undirected).unbalanced(self.unbalanced);
        problem = self.criteria.iter().fold(problem, |it, next| it.criterion(next.to_string().parse().unwrap()));
        problem = self.limits.iter().fold(problem, |it, limit| it.limit(limit.to_string().parse().unwrap()));
        problem = self.goals.iter().fold(problem, |it, goal| it.goal(goal.to_string().parse().unwrap()));
        problem = self.weights.clone().into_iter().fold(problem, ProblemBuilder::weights);
        problem = self.approx.clone().into_iter().fold(problem, ProblemBuilder::approx);
        problem = self.amount.into_iter().fold(problem, ProblemBuilder::amount);
        if let Some([low, high]) = &self.weight_range {
            problem = problem.weight_range(format!("{}={low}..{high}", self.criteria[0]).parse().unwrap());
        }
        if self.has_ends { problem.source("1").target(self.nodes.to_string()) } else { problem }.build().unwrap()
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.criteria.iter().try_for_each(|criterion| write!(f, "--criteria '{criterion}' "))?;
        self.limits.iter().try_for_each(|limit| write!(f, "--limit '{limit}' "))?;
        self.goals.iter().try_for_each(|goal| write!(f, "--goal '{goal}' "))?;
        let mut rest = Self { criteria: Vec::new(), limits: Vec::new(), goals: Vec::new(), ..self.clone() };
        let mut last = None;
        for ((item, field, scope), cell) in std::mem::take(&mut rest.cells) {
            if last.replace(item) != Some(item) {
                write!(f, "\n  {item:?}")?;
            }
            let [product, period] = [("p", scope.product), ("t", scope.period)]
                .map(|(letter, index)| index.map_or(String::new(), |index| format!(".{letter}{index}")));
            write!(f, " {}{product}{period}={}", field.name(), cell.map_or("inf".into(), |it| it.to_string()))?;
        }
        write!(f, "\n  {}", format!("{rest:?}").replace(&format!(", scope: {:?}", Scope::ALL), ""))
    }
}
