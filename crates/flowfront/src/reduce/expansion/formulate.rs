//! Writes an expansion as a program.
//!
//! By arcs, each commodity has a column for each flow and stock, and a row for each vertex. Where no flow round a cycle
//! can pay, trips go by paths instead (Ford and Fulkerson 1958): each trip has one row, and its columns are generated.
//! A product's demands can be trips too, from a source that leads to all its supplies.

use super::expanded::{Commodity, Entries, Expansion};
use super::program::{Column, Origin, Program, RowRole};
use super::size;
use crate::graph::{ForwardStar, NONE};
use crate::num::rational::Rational;
use crate::{ActivityKind, Control, Result};

/// Up to this many columns, each trip is a commodity of its own when there are openings. Its linking rows are then far
/// stronger than those of a whole origin.
const MOST_SPLIT_COLUMNS: usize = 500_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Variant {
    /// For solving.
    Whole,
    /// The same with paths for the nodes' own products too. That finds one optimum sooner, but makes a sweep slower.
    ByPaths,
    /// The same without paths, for other solvers.
    ByArcs,
    /// Continuous, and without charges.
    Relaxed,
    /// Relaxed, and every demand and lower bound may be missed. The only objective is the total that is.
    Elastic,
}

struct Formulator<'a> {
    expansion: &'a Expansion<'a>,
    program: Program,
    columns_of: Vec<Vec<u32>>,
    /// Each product's flows and stocks.
    transport: Vec<Vec<u32>>,
    /// For the commodity at hand, each vertex's row.
    row_of: Vec<u32>,
}

impl Expansion<'_> {
    /// The program without its limits.
    pub fn program(&self, variant: Variant, control: &Control) -> Result<Program> {
        let mut question = self.measures.question();
        self.measures.drop_floors_on_charges(&mut question)?;
        let is_relaxed = matches!(variant, Variant::Relaxed | Variant::Elastic);
        question.integer &= !is_relaxed;
        let has_openings = !is_relaxed && !self.openings.is_empty();
        let has_paths = variant != Variant::ByArcs && !question.integer && !has_openings && self.has_idle_cycles();
        let mut formulator =
            Formulator::new(self, Program { question, size: self.typical_amount(), ..Program::default() });
        let (own, trips) = self.commodities.split_first().expect("the nodes' own commodity is there");
        let has_own =
            trips.is_empty() || !own.terminals.is_empty() || !own.demands.is_empty() || !self.has_idle_cycles();
        let columns = |copies: &dyn Fn(&Commodity) -> usize| -> usize {
            trips.iter().map(|it| copies(it) * formulator.transport[it.product.unwrap_or(0) as usize].len()).sum()
        };
        // With yields, a whole flow of an origin need not split into whole flows of its trips.
        let splits = has_openings
            && !(formulator.program.question.integer && self.has_yields)
            && columns(&|commodity| commodity.demands.len()) <= MOST_SPLIT_COLUMNS;
        let held = (self.activities.len() + if has_paths { 0 } else { columns(&|_| 1) }) as u128;
        let variables = held.max((self.activities.len() as u128 * (self.origins.len() as u128 + 1)) >> 4);
        size::check(self.problem(), variables + 1, held * size::BYTES_PER_COLUMN, control)?;
        let is_shipped = self.problem().origin.is_none() && self.problem().network.recipes().is_empty();
        let has_own_paths =
            variant == Variant::ByPaths && has_paths && has_own && is_shipped && self.grid.products.len() > 1;
        if has_own_paths || (has_paths && !trips.is_empty()) {
            formulator.add_paths(has_own_paths);
        }
        for (index, commodity) in (0..).zip(&self.commodities).skip(usize::from(!has_own)) {
            match commodity.origin {
                Some(_) if has_paths => formulator.add_trip_rows(index),
                None if has_own_paths => formulator.add_trip_rows(index),
                Some(_) if splits => {
                    commodity.demands.keys().for_each(|&only| formulator.add_by_arcs(index, Some(only)))
                }
                _ => formulator.add_by_arcs(index, None),
            }
        }
        formulator.add_side_constraints(variant == Variant::Elastic);
        let Formulator { mut program, columns_of, .. } = formulator;
        let cost = |costs: &[Rational], column: &Column| costs[self.activity_of(column.variable)].clone();
        program.objectives =
            self.costs.iter().map(|costs| program.columns.iter().map(|it| cost(costs, it)).collect()).collect();
        program.is_design = !is_relaxed && self.problem().is_design();
        if variant == Variant::Elastic {
            make_elastic(&mut program, |it| {
                it != NONE && self.activities[self.activity_of(it)].kind == ActivityKind::Unmet
            });
        } else if has_openings || program.question.integer {
            self.strengthen(&mut program, &columns_of);
        }
        Ok(program)
    }

    /// The geometric mean of the demands, or if there are none of the bounds.
    fn typical_amount(&self) -> f64 {
        let demands = self.commodities.iter().flat_map(|commodity| commodity.demands.values()).chain(&self.total);
        let bounds = self.constraints.iter().flat_map(|constraint| constraint.bounds.iter().flatten());
        let mean = |amounts: &mut dyn Iterator<Item = &Rational>| {
            let logarithms = amounts.filter(|amount| !amount.is_zero()).map(|amount| amount.to_f64().ln());
            let (total, count) = logarithms.fold((0.0, 0.0), |(total, count), next| (total + next, count + 1.0));
            (count > 0.0).then(|| f64::exp(total / count))
        };
        mean(&mut { demands }).or_else(|| mean(&mut { bounds })).unwrap_or(1.0)
    }
}

impl<'a> Formulator<'a> {
    fn new(expansion: &'a Expansion, program: Program) -> Self {
        let mut transport = vec![Vec::new(); expansion.grid.products.len()];
        for (index, activity) in (0..).zip(&expansion.activities).filter(|&(index, _)| expansion.is_transport(index)) {
            transport[activity.scope.product.unwrap_or(0) as usize].push(index);
        }
        let (columns_of, row_of) = (vec![Vec::new(); expansion.activities.len()], vec![NONE; expansion.grid.len()]);
        Self { expansion, program, columns_of, transport, row_of }
    }

    fn add_column(&mut self, activity: u32, offset: u32) -> u32 {
        let column = self.program.add_column(Column::new(offset + activity));
        self.columns_of[activity as usize].push(column);
        column
    }

    fn offset(&self, commodity: &Commodity) -> u32 {
        self.expansion.slot(commodity.origin) * self.expansion.activities.len() as u32
    }

    fn is_draw(&self, activity: u32) -> bool {
        self.expansion.activities[activity as usize].kind == ActivityKind::Drawn
    }

    /// Adds a commodity's columns and balances, for all its demands or `only` the one at a vertex.
    fn add_by_arcs(&mut self, index: u32, only: Option<u32>) {
        let commodity = &self.expansion.commodities[index as usize];
        let is_wanted = |vertex: u32| only.is_none_or(|only| only == vertex);
        let mut activities = match commodity.product {
            Some(product) => self.transport[product as usize].clone(),
            None => self.transport.concat(),
        };
        let ends_here = |&&it: &&u32| {
            only.is_none() || self.is_draw(it) || is_wanted(self.expansion.incidence.at(it as usize)[0].0)
        };
        activities.extend(commodity.terminals.iter().filter(ends_here));
        self.add_balances(index, commodity.demands.iter().filter(|(vertex, _)| is_wanted(**vertex)), &activities);
    }

    /// Adds a row for each demand, in order, and then for each other vertex of the activities.
    fn add_balances(
        &mut self,
        commodity: u32,
        demands: impl Iterator<Item = (&'a u32, &'a Rational)>,
        activities: &[u32],
    ) {
        let (expansion, first_row) = (self.expansion, self.program.rows.len() as u32);
        let offset = self.offset(&expansion.commodities[commodity as usize]);
        let row = |this: &mut Self, vertex: u32, demand: &Rational| {
            if !(first_row..NONE).contains(&this.row_of[vertex as usize]) {
                let bounds = [Some(demand.clone()), Some(demand.clone())];
                this.row_of[vertex as usize] =
                    this.program.add_row(RowRole::Balance { commodity, vertex }, Vec::new(), bounds);
            }
            this.row_of[vertex as usize] as usize
        };
        demands.for_each(|(&vertex, demand)| _ = row(self, vertex, demand));
        for &activity in activities {
            let column = self.add_column(activity, if expansion.is_transport(activity) { offset } else { 0 });
            for (vertex, change) in expansion.incidence.at(activity as usize) {
                let row = row(self, *vertex, &Rational::ZERO);
                let entries = &mut self.program.rows[row].entries;
                // A loop, or a recipe that gives back some of an input, meets a vertex twice.
                let sum = entries.pop_if(|(last, _)| *last == column).map_or(change.clone(), |(_, own)| &own + change);
                entries.extend((!sum.is_zero()).then_some((column, sum)));
            }
        }
        self.program.copies.push(first_row as usize..self.program.rows.len());
    }

    /// Adds the arcs of all paths: flows and stocks, and then each commodity's draws from a source of its own.
    fn add_paths(&mut self, has_own: bool) {
        let (expansion, mut ends) = (self.expansion, Vec::new());
        let vertex = |activity: u32, end: usize| expansion.incidence.at(activity as usize)[end].0;
        for activity in self.transport.concat() {
            self.add_column(activity, 0);
            ends.push((vertex(activity, 0), vertex(activity, 1)));
        }
        self.program.paths.first_draw = ends.len() as u32;
        for (index, commodity) in expansion.commodities.iter().enumerate().skip(usize::from(!has_own)) {
            for &activity in
                commodity.terminals.iter().filter(|&&it| expansion.activities[it as usize].kind == ActivityKind::Drawn)
            {
                self.add_column(activity, 0);
                ends.push(((expansion.grid.len() + index) as u32, vertex(activity, 0)));
            }
        }
        let paths = &mut self.program.paths;
        paths.tails = ends.iter().map(|&(tail, _)| tail).collect();
        let arcs_out = ForwardStar::new(expansion.grid.len() + expansion.commodities.len(), &paths.tails);
        paths.arcs_out = arcs_out.map(|&arc| (arc, ends[arc as usize].1));
    }

    fn add_trip_rows(&mut self, index: u32) {
        let (commodity, first_row) = (&self.expansion.commodities[index as usize], self.program.rows.len() as u32);
        let terminals: Vec<_> =
            commodity.terminals.iter().copied().filter(|&activity| !self.is_draw(activity)).collect();
        self.add_balances(index, commodity.demands.iter(), &terminals);
        let (source, trips) =
            (self.expansion.grid.len() as u32 + index, commodity.demands.keys().copied().zip(first_row..).collect());
        let offset = self.offset(commodity);
        self.program.paths.origins.push(Origin { offset, source, trips, commodity: index });
    }

    /// A constraint on one column becomes its bound, unless it is a lower one that may be missed.
    fn add_side_constraints(&mut self, is_elastic: bool) {
        let (expansion, program) = (self.expansion, &mut self.program);
        let entries = |members: &mut dyn Iterator<Item = (u32, &Rational)>| {
            let columns =
                members.flat_map(|(it, factor)| self.columns_of[it as usize].iter().map(|&at| (at, factor.clone())));
            let mut entries: Entries = columns.collect();
            entries.sort_unstable_by_key(|&(column, _)| column);
            entries
        };
        for (index, constraint) in (0..).zip(&expansion.constraints) {
            let entries = entries(&mut constraint.members.iter().map(|(activity, factor)| (*activity, factor)));
            let has_lower = constraint.bounds[0].is_some();
            let is_bound = match &entries[..] {
                [] => !has_lower,
                [(column, factor)] if *column as usize >= program.paths.tails.len() && !(is_elastic && has_lower) => {
                    tighten(
                        &mut program.columns[*column as usize],
                        constraint.bounds.each_ref().map(|it| Some(it.as_ref()? / factor)),
                        index,
                    )
                }
                _ => false,
            };
            if !is_bound {
                program.add_row(RowRole::Side(index), entries, constraint.bounds.clone());
            }
        }
        if let Some(total) = &expansion.total {
            let delivered = (0..).zip(&expansion.activities).filter(|(_, it)| it.kind == ActivityKind::Delivered);
            let entries = entries(&mut delivered.map(|(activity, _)| (activity, &Rational::ONE)));
            program.add_row(RowRole::Total, entries, [Some(total.clone()), Some(total.clone())]);
        }
    }
}

/// Narrows a column's bounds to those of a side constraint; `false`, with no change, if they would cross.
fn tighten(column: &mut Column, [lower, upper]: [Option<Rational>; 2], source: u32) -> bool {
    let lower = lower.filter(|lower| Some(lower) > column.bounds[0].as_ref());
    let upper = upper.filter(|upper| column.bounds[1].as_ref().is_none_or(|own| upper < own));
    let [least, most] = [lower.as_ref().or(column.bounds[0].as_ref()), upper.as_ref().or(column.bounds[1].as_ref())];
    if most.is_some() && least > most {
        return false;
    }
    for (side, bound) in [lower, upper].into_iter().enumerate().filter(|(_, bound)| bound.is_some()) {
        (column.bounds[side], column.sources[side]) = (bound, source);
    }
    true
}

/// Gives each row with a positive lower bound a last column, for what is missed of it. A demand that may go unmet gets
/// none, or the two together could exceed it and so supply the network.
fn make_elastic(program: &mut Program, is_unmet: impl Fn(u32) -> bool) {
    program.objectives = vec![vec![Rational::ZERO; program.columns.len()]];
    for row in 0..program.rows.len() {
        let is_soft = program.rows[row].entries.iter().any(|(at, _)| is_unmet(program.columns[*at as usize].variable));
        if let Some(least) = program.rows[row].bounds[0].clone().filter(|least| !least.is_zero() && !is_soft) {
            let column =
                program.add_column(Column { bounds: [Some(Rational::ZERO), Some(least)], ..Column::new(NONE) });
            program.objectives[0][column as usize] = Rational::ONE;
            program.rows[row].entries.push((column, Rational::ONE));
        }
    }
}
