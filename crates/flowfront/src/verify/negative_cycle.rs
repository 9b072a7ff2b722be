//! The exact test for a negative cycle in the residual graph, under any weights on the criteria.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::bellman_ford::{self, Found};
use super::dijkstra;
use super::residual::{Exact, Priced, ResidualArc, ResidualGraph};
use super::unit_costs::UnitCosts;
use super::verdict::Stopped;
use crate::Control;

struct CostVector<'a> {
    costs: &'a UnitCosts,
    /// Where the last test ended. Kept by criterion, they suit nearby weights too; any would be a correct start.
    potentials: Vec<i128>,
}

impl CostVector<'_> {
    fn cost(&self, arc: ResidualArc) -> IBig {
        let cost = self.costs.of(arc as usize / 2);
        if arc.is_multiple_of(2) { cost } else { -cost }
    }
}

/// A cost vector for each valuation.
pub(super) struct CycleSearch<'a>(Vec<CostVector<'a>>);

impl<'a> CycleSearch<'a> {
    pub fn new(unit_costs: &'a [UnitCosts], nodes: usize) -> Self {
        Self(unit_costs.iter().map(|costs| CostVector { costs, potentials: vec![0; nodes] }).collect())
    }

    /// The largest magnitude of any unit cost.
    pub fn largest_cost(&self) -> UBig {
        self.0.iter().map(|vector| vector.costs.largest.clone()).max().unwrap_or_default()
    }

    /// What one unit round a cycle adds to each valuation, in its units.
    pub fn totals(&self, cycle: &[ResidualArc]) -> Vec<IBig> {
        self.0.iter().map(|vector| cycle.iter().map(|&arc| vector.cost(arc)).sum()).collect()
    }

    /// A cycle that lowers the weighted sum of the valuations, if there is one.
    pub fn find(
        &mut self,
        graph: &ResidualGraph,
        weights: &[IBig],
        control: &Control,
    ) -> Result<Option<Vec<ResidualArc>>, Stopped> {
        let counts = |(vector, weight): &(&mut CostVector, &IBig)| !vector.costs.largest.is_zero() && !weight.is_zero();
        let terms: Vec<_> = self.0.iter_mut().zip(weights).filter(counts).collect();
        // A potential is a starting potential plus the cost of a path, and no sum has more than four such terms.
        let bound = |(vector, weight): &(&mut CostVector, &IBig)| {
            let start = vector.potentials.iter().map(|potential| i128::unsigned_abs(*potential)).max().unwrap_or(0);
            (&vector.costs.largest * (graph.node_count() + 1) + start) * weight.unsigned_abs()
        };
        let bound: UBig = terms.iter().map(bound).sum();
        let found = match bound.bit_len() {
            0 => return Ok(None),
            1..=60 => search::<i64>(graph, &terms, bound, control)?,
            61..=124 => search::<i128>(graph, &terms, bound, control)?,
            _ => search::<IBig>(graph, &terms, bound, control)?,
        };
        let forest = match found {
            Err(cycle) => return Ok(Some(cycle)),
            Ok(forest) => forest,
        };
        for (vector, _) in terms {
            for &arc in &forest {
                let ([tail, head], cost) = (graph.ends(arc), i128::try_from(vector.cost(arc)).unwrap_or(0));
                vector.potentials[head] = vector.potentials[tail].saturating_add(cost);
            }
        }
        Ok(None)
    }
}

/// The arcs that, in order, set the potentials of their heads so that all are feasible; or else a negative cycle.
fn search<T: Exact>(
    graph: &ResidualGraph,
    terms: &[(&mut CostVector, &IBig)],
    bound: UBig,
    control: &Control,
) -> Result<Result<Vec<ResidualArc>, Vec<ResidualArc>>, Stopped> {
    let (mut costs, mut potentials) = (vec![T::of(0); graph.capacities().len()], vec![T::of(0); graph.node_count()]);
    for (vector, weight) in terms {
        let weight: T = narrowed((*weight).clone());
        add_multiples(&mut costs, vector.costs.narrow.iter().map(|&cost| T::from(cost)), &weight);
        add_multiples(&mut costs, vector.costs.wide.iter().cloned().map(narrowed), &weight);
        add_multiples(&mut potentials, vector.potentials.iter().copied().map(T::of), &weight);
    }
    let priced = |potentials| Priced { graph, costs: &costs, potentials };
    if let Some(forest) = dijkstra::run(priced(potentials.clone()), &narrowed(bound.into())) {
        return Ok(Ok(forest));
    }
    let priced = &priced(Vec::new());
    let leaving = |node| {
        let arcs = graph.leaving(node).iter().filter(|&&(arc, _)| graph.contains(arc));
        arcs.map(|&(arc, head)| (arc, head, priced.cost(arc)))
    };
    Ok(match bellman_ford::run(&mut potentials, leaving, control)? {
        Found::Forest(forest) => Ok(forest.arcs()),
        Found::Cycle(cycle) => Err(cycle),
    })
}

fn narrowed<T: Exact>(value: IBig) -> T {
    T::try_from(value).ok().expect("the width was chosen to fit")
}

fn add_multiples<T: Exact>(sums: &mut [T], entries: impl Iterator<Item = T>, weight: &T) {
    sums.iter_mut().zip(entries).for_each(|(sum, entry)| *sum = sum.clone() + weight.clone() * entry);
}
