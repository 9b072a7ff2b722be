//! The weak relaxation, for networks that are large or have few openings (Dantzig and Wolfe 1960).
//!
//! Each charge is spread over its arc's capacity, which leaves a plain network as the pricing problem. A small master
//! LP mixes that network's flows so as to come closest to the reference point, and gives the weights for the next.

use super::cut::RelaxedSolution;
use super::domain::Domain;
use super::model::{Model, ReferencePoint};
use super::objective::{Aggregation, float};
use super::rounded_simplex::RoundedNetworkSimplex;
use super::safe_bound::SafeDualBound;
use crate::Control;
use crate::halt::Halt;
use crate::lp::{Simplex, Workspace};

const MOST_COLUMNS: usize = 12;
/// How far an objective that is not shifted gives way, compared with one that is. It keeps the master feasible.
const SOFTNESS: f64 = 1e-6;

/// A flow of the relaxation, with its value in each objective.
pub(super) struct Column {
    pub flow: Vec<f64>,
    values: Vec<f64>,
}

/// Finds the cheapest flow under `weights` within the simplex's bounds, and proves its bound for `domain`.
pub(super) fn price(
    model: &Model,
    domain: &Domain,
    weights: &[f64],
    simplex: &mut RoundedNetworkSimplex,
    safe_bound: &mut SafeDualBound,
) -> Result<Column, Halt> {
    simplex.minimise(&linearised_costs(model, domain, weights))?;
    safe_bound.compute(model, domain, weights, &simplex.potentials(), &[]);
    let flow = simplex.flows();
    let mut values: Vec<_> = model.objectives.iter().map(|function| function.constant.float).collect();
    for (arc, &amount) in flow.iter().enumerate().filter(|&(arc, &amount)| amount > 0.0 || domain.open[arc]) {
        let opening = opening(domain, arc, amount);
        for (value, function) in values.iter_mut().zip(&model.objectives) {
            *value += function.unit_cost[arc] * amount + function.charge[arc] * opening;
        }
    }
    Ok(Column { flow, values })
}

/// Each arc's cost for a unit of flow, with a free arc's charge spread over its capacity.
pub(super) fn linearised_costs(model: &Model, domain: &Domain, weights: &[f64]) -> Vec<f64> {
    let (mut costs, charges) = model.weighted_costs(weights);
    (0..costs.len())
        .filter(|&arc| domain.is_free(arc))
        .for_each(|arc| costs[arc] += charges[arc] / float(domain.upper[arc]));
    costs
}

fn opening(domain: &Domain, arc: usize, flow: f64) -> f64 {
    if domain.open[arc] { 1.0 } else { flow / float(domain.upper[arc].max(1)) }
}

/// Gives the best column for some weights, or `None` if its bound cuts the reference point off.
type Pricing<'a> = &'a mut dyn FnMut(&[f64]) -> Result<Option<Column>, Halt>;

/// Goes on from `weights` until a mixture reaches the reference point or gets no nearer; `None` if it is cut off.
pub(super) fn generate_columns(
    (model, domain): (&Model, &Domain),
    reference: &ReferencePoint,
    scales: &[f64],
    weights: &mut [f64],
    pricing: Pricing,
) -> Result<Option<RelaxedSolution>, Halt> {
    let mut columns: Vec<Column> = Vec::new();
    let master = loop {
        let Some(column) = pricing(weights)? else { return Ok(None) };
        let is_known = columns.iter().any(|known| known.values == column.values);
        columns.push(column);
        let (master, objectives) = solve_master(model, reference, scales, &columns);
        if master.objective() <= 0.0 || is_known || columns.len() == MOST_COLUMNS {
            break master;
        }
        weights.fill(0.0);
        for (row, objective) in objectives {
            weights[objective] = (-master.multipliers().iter().find(|it| it.0 == row).map_or(0.0, |it| it.1)).max(0.0);
        }
    };
    let mixed = |arc: usize| {
        columns.iter().enumerate().map(|(index, column)| master.value(index as u32) * column.flow[arc]).sum()
    };
    let flow: Vec<f64> = (0..model.arc_count()).map(mixed).collect();
    let opening = flow.iter().enumerate().map(|(arc, &flow)| opening(domain, arc, flow)).collect();
    Ok(Some(RelaxedSolution { flow, opening, value: master.objective() }))
}

/// The solved master, and each row that stands for an objective.
fn solve_master(
    model: &Model,
    reference: &ReferencePoint,
    scales: &[f64],
    columns: &[Column],
) -> (Simplex, Vec<(u32, usize)>) {
    let (count, mut lp, mut rows) = (columns.len() as u32, Simplex::default(), Vec::new());
    (0..count).for_each(|_| _ = lp.add_column(std::iter::empty(), [0.0, 1.0], 1.0));
    let distance = lp.add_column(std::iter::empty(), [-1e3, 1e12], 1.0);
    lp.add_row((0..count).map(|column| (column, 1.0)), [1.0; 2], None);
    for (index, &value) in reference.values.iter().enumerate() {
        if model.objectives[index].aggregation != Aggregation::Max && value < model.upper_bounds[index] {
            let shift = scales[index] * if reference.shifted.contains(&index) { 1.0 } else { SOFTNESS };
            let entries = columns.iter().map(|column| column.values[index] - value).chain([-shift]);
            rows.push((lp.add_row((0..).zip(entries).filter(|it| it.1 != 0.0), [f64::NEG_INFINITY, 0.0], None), index));
        }
    }
    lp.set_costs(|column| f64::from(column == distance));
    lp.solve(f64::INFINITY, 100, &Control::default(), &mut Workspace::default());
    (lp, rows)
}
