//! Puts a program's dual values into the user's terms: as prices, or as the reason why no plan exists.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::expanded::{Entries, Expansion};
use super::network::{TimeExpanded, whole};
use super::program::{Form, Program, RowRole};
use crate::graph::NONE;
use crate::model::power_of_ten;
use crate::num::rational::Rational;
use crate::outcome::{Duals, Restriction};
use crate::{Constraint, Field, Item, Scope, Shortfall};

impl Expansion<'_> {
    /// Weights on the user's criteria, as a form whose value is the weighted sum.
    pub fn form(&self, weights: &[RBig]) -> Form {
        weights
            .iter()
            .zip(&self.measures.all)
            .map(|(weight, measure)| (weight / power_of_ten(measure.places)).into())
            .collect()
    }

    /// Each side constraint's dual value that is not zero. One that became a bound takes its column's reduced cost.
    fn side_duals(&self, program: &Program, form: &[Rational], duals: &[Rational]) -> Entries {
        let (mut reduced_costs, mut sides) = (program.costs(form), Vec::new());
        for (row, dual) in program.rows.iter().zip(duals).filter(|(_, dual)| !dual.is_zero()) {
            row.entries.iter().for_each(|(column, entry)| reduced_costs[*column as usize] -= &(dual * entry));
            if let RowRole::Side(index) = row.role {
                sides.push((index, dual.clone()));
            }
        }
        for (column, reduced_cost) in program.columns.iter().zip(reduced_costs).filter(|(_, cost)| !cost.is_zero()) {
            let source = column.sources[usize::from(reduced_cost.sign() < 0)];
            if source != NONE {
                let (activity, members) =
                    (self.activity_of(column.variable) as u32, &self.constraints[source as usize].members);
                let (_, factor) = members.iter().find(|member| member.0 == activity).expect("a bound is on a member");
                sides.push((source, &reduced_cost / factor));
            }
        }
        sides
    }

    /// `duals` has one for each row. For each origin of the program's paths, `distances` has one for each vertex; those
    /// take the place of its trips' dual values, which they are no less than.
    pub fn prices(
        &self,
        program: &Program,
        form: &[Rational],
        mut duals: Vec<Rational>,
        distances: Vec<Vec<Rational>>,
    ) -> Duals {
        let (mut prices, unit) = (Duals::default(), power_of_ten(self.amount_places));
        let per_amount = |dual: &Rational| dual.to_big() * &unit;
        for (origin, distances) in program.paths.origins.iter().zip(distances) {
            let commodity = &self.commodities[origin.commodity as usize];
            let (first, count) = (commodity.product.unwrap_or(0) * self.grid.per_product(), self.grid.per_product());
            let price =
                |vertex: u32| (self.grid.balance(vertex, commodity.origin), per_amount(&distances[vertex as usize]));
            prices.balances.extend((first..first + count).map(price));
            origin.trips.iter().for_each(|&(vertex, row)| duals[row as usize] = distances[vertex as usize].clone());
        }
        prices.limits = vec![RBig::ZERO; self.problem().limits.len()];
        for (row, dual) in program.rows.iter().zip(&duals).filter(|(_, dual)| !dual.is_zero()) {
            match row.role {
                RowRole::Balance { commodity, vertex } if commodity == 0 || program.paths.origins.is_empty() => {
                    prices.balances.push((
                        self.grid.balance(vertex, self.commodities[commodity as usize].origin),
                        per_amount(dual),
                    ));
                }
                RowRole::Total => prices.total = per_amount(dual),
                RowRole::Limit(index) => prices.limits[index as usize] = self.limit_dual(index as usize, dual.to_big()),
                _ => {}
            }
        }
        let side =
            |(index, dual): &(u32, Rational)| (self.constraints[*index as usize].restriction.clone(), per_amount(dual));
        prices.restrictions = self.side_duals(program, form, &duals).iter().map(side).collect();
        prices
    }

    /// From the dual value of a bound on an objective.
    fn limit_dual(&self, limit: usize, dual: RBig) -> RBig {
        let measure = self.measures.of(&self.problem().limits[limit]);
        dual * power_of_ten(measure.places) * measure.sign()
    }

    /// From each arc's cost, each node's optimal potential, and the dual value of each limit's bound.
    pub fn network_duals(&self, network: &TimeExpanded, costs: &[IBig], potentials: &[IBig], limits: &[RBig]) -> Duals {
        let (graph, unit) = (&network.graph, power_of_ten(self.amount_places));
        let per_amount = |dual: IBig| RBig::from(dual * &unit);
        let balance = |vertex: u32| {
            let price = &potentials[vertex as usize] - &potentials[network.hub as usize];
            (self.grid.balance(vertex, None), per_amount(price))
        };
        let mut duals = Duals {
            balances: (0..network.hub).map(balance).collect(),
            limits: limits.iter().enumerate().map(|(limit, dual)| self.limit_dual(limit, dual.clone())).collect(),
            ..Duals::default()
        };
        // An arc's reduced cost goes to the first of the constraints that hold it where it is.
        let mut is_priced = vec![false; graph.arc_count()];
        for arcs in network.bounded.chunk_by(|a, b| a.0 == b.0) {
            let reduced_cost = |arc: usize| {
                let (tail, head) = graph.ends(arc);
                &costs[arc] + &potentials[tail] - &potentials[head]
            };
            let (dual, index, arc) = arcs.iter().map(|&(at, arc)| (reduced_cost(arc), at, arc)).min().expect("a chunk");
            let (constraint, is_upper) = (self.constraints.get(index), dual < IBig::ZERO);
            let bound = constraint.map_or(&self.total, |constraint| &constraint.bounds[usize::from(is_upper)]);
            let reached = network.lower[arc].saturating_add(if is_upper { graph.capacity[arc] } else { 0 });
            let binds = !dual.is_zero() && bound.as_ref().and_then(whole) == Some(reached);
            if binds && !std::mem::replace(&mut is_priced[arc], true) {
                match constraint {
                    Some(constraint) => duals.restrictions.push((constraint.restriction.clone(), per_amount(dual))),
                    None => duals.total = per_amount(dual),
                }
            }
        }
        duals
    }

    /// From the optimum of the elastic program: each column's value, and each row's dual value.
    pub fn shortfall(&self, program: &Program, values: &[Rational], duals: &[Rational]) -> Shortfall {
        let mut shortfall = Shortfall { stranded: self.stranded_products(), ..Shortfall::default() };
        for row in &program.rows {
            let last = row.entries.last().filter(|(column, _)| program.columns[*column as usize].variable == NONE);
            let Some(missed) = last.map(|(column, _)| &values[*column as usize]).filter(|it| !it.is_zero()) else {
                continue;
            };
            let demand = |node: usize, scope, origin| Restriction {
                item: Item::Node(node),
                field: Field::Demand,
                scope,
                origin,
            };
            let restriction = match row.role {
                RowRole::Side(index) => self.constraints[index as usize].restriction.clone(),
                RowRole::Balance { commodity, vertex } => {
                    let balance = self.grid.balance(vertex, self.commodities[commodity as usize].origin);
                    demand(balance.node as usize, balance.scope, balance.origin)
                }
                _ => demand(self.problem().destination.unwrap_or(0), Scope::ALL, None),
            };
            shortfall.missed.push(self.named(restriction, missed));
        }
        shortfall.missed.sort_by(|a, b| b.amount.cmp(&a.amount));
        let mut binding = self.side_duals(program, &[Rational::ONE], duals);
        binding.sort_by(|a, b| (&a.1, a.0).cmp(&(&b.1, b.0)));
        for constraint in
            binding.iter().filter(|(_, dual)| dual.sign() < 0).map(|(index, _)| &self.constraints[*index as usize])
        {
            if let Some(most) = constraint.bounds[1].as_ref().filter(|_| constraint.restriction.field != Field::Demand)
            {
                shortfall.binding.push(self.named(constraint.restriction.clone(), most));
            }
        }
        shortfall
    }

    fn named(&self, Restriction { item, field, scope, origin }: Restriction, amount: &Rational) -> Constraint {
        let network = &self.problem().network;
        Constraint {
            product: scope.product.map(|product| network.products()[product as usize].clone()),
            period: scope.period.map(|period| network.periods()[period as usize].clone()),
            origin: origin.map(|origin| network.node_name(origin as usize).into_owned()),
            ..Constraint::new(item, network.item_name(item), field, self.lift_amount(amount))
        }
    }

    fn stranded_products(&self) -> Vec<String> {
        let network = &self.problem().network;
        let is_stranded = |&(product, _): &(u32, _)| {
            let has = |side: &[(u32, crate::Decimal)]| side.iter().any(|it| it.0 == product);
            let is_demanded =
                self.commodities[0].demands.keys().any(|vertex| vertex / self.grid.per_product() == product);
            !is_demanded
                && network.recipes().iter().any(|it| has(&it.outputs))
                && !network.recipes().iter().any(|it| has(&it.inputs))
        };
        (0..).zip(network.products()).filter(is_stranded).map(|(_, name)| name.clone()).collect()
    }
}
