//! What an outcome holds besides its points, and prices and breaches, as plain Python values.

use flowfront::{Baseline, Cycle, Error, Flag, Infeasibility, Network, Outcome, Place, Price, Prices, Side, message};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::activities::{amounts, constraints, of_item, scoped};
use crate::errors::Fault;
use crate::values::{Value, dict};

/// All that an outcome holds but its points.
pub fn outcome_facts<'py>(
    py: Python<'py>,
    outcome: &Outcome,
    network: Option<&Network>,
) -> PyResult<Bound<'py, PyDict>> {
    let front = match outcome {
        Outcome::Infeasible(reason) => return infeasibility(py, reason),
        Outcome::Unbounded(reason) => return cycle(py, reason, network),
        outcome => outcome.front(),
    };
    let Some(front) = front else { return Ok(PyDict::new(py)) };
    let facets = front.facets.iter().map(|facet| (Value::list(&facet.weights, true), &facet.points));
    Ok(dict!(py,
        gap: front.gap.as_ref().map(Value::exact),
        amount: front.amount.as_ref().map(Value::exact),
        bounds: front.bounds.iter().map(|bound| Value::list(bound, true)).collect::<Vec<_>>(),
        facets: facets.collect::<Vec<_>>(),
    ))
}

fn infeasibility<'py>(py: Python<'py>, reason: &Infeasibility) -> PyResult<Bound<'py, PyDict>> {
    let facts = match reason {
        Infeasibility::Cut(cut) => dict!(py,
            reason: "cut",
            side: if cut.side == Side::Demand { "demand" } else { "supply" },
            nodes: &cut.nodes,
            required: Value::exact(&cut.required),
            capacity: Value::exact(&cut.capacity),
            arcs: &cut.arcs,
            full_nodes: &cut.full_nodes,
        ),
        Infeasibility::Imbalance { supply, demand } => {
            dict!(py, reason: "imbalance", supply: Value::exact(supply), demand: Value::exact(demand))
        }
        Infeasibility::NoWholeNumber { arc, .. } => dict!(py, reason: "no_whole_number", arc: arc),
        Infeasibility::NoRoute { source: origin, target: destination } => {
            dict!(py, reason: "no_route", source: origin, target: destination)
        }
        Infeasibility::Limit { limit, below, above, .. } => dict!(py,
            reason: "limit",
            limit: limit.to_string(),
            below: below.as_ref().map(Value::exact),
            above: above.as_ref().map(Value::exact),
        ),
        Infeasibility::Shortfall(shortfall) => dict!(py,
            reason: "shortfall",
            missed: constraints(py, &shortfall.missed)?,
            binding: constraints(py, &shortfall.binding)?,
            stranded: &shortfall.stranded,
        ),
        Infeasibility::NoWholePlan => dict!(py, reason: "no_whole_plan"),
        _ => dict!(py, reason: "other"),
    };
    facts.set_item("fault", Fault::from(&explanation(reason)))?;
    Ok(facts)
}

/// What `reason` displays as, in fields where it names a place or an option.
fn explanation(reason: &Infeasibility) -> Error {
    match reason {
        Infeasibility::Imbalance { supply, demand } if !supply.is_zero() && !demand.is_zero() => {
            Error::usage(format!("the supplies total {supply}, but the demands total {demand}"))
                .with_mend(message!("use {} to ship the smaller total", Flag::switch("unbalanced")))
        }
        Infeasibility::NoWholeNumber { place, .. } => {
            Error::at(Place::named(place), "no whole number lies between the lower bound and the capacity")
        }
        Infeasibility::NoWholePlan => Error::usage("plans exist, but none in whole numbers")
            .with_mend(message!("leave {} out, or let demand go unmet with a short: term", Flag::switch("integer"))),
        _ => Error::usage(reason.to_string()),
    }
}

fn cycle<'py>(py: Python<'py>, cycle: &Cycle, network: Option<&Network>) -> PyResult<Bound<'py, PyDict>> {
    Ok(dict!(py,
        reason: "cycle",
        fault: Fault::from(&Error::usage(cycle.to_string())),
        criterion: &cycle.criterion,
        nodes: &cycle.nodes,
        arcs: &cycle.arcs,
        change: Value::exact(&cycle.change),
        activities: amounts(py, network, &cycle.activities)?,
    ))
}

pub fn price_facts<'py>(
    py: Python<'py>,
    prices: &Prices,
    network: &Network,
    exact: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let one = |Price { item, field, scope, origin, change, .. }: &Price| {
        let facts = dict!(py, field: field.name(), change: Value::new(change.clone(), exact));
        facts.update(of_item(py, *item)?.as_mapping())?;
        scoped(facts, network, *scope, *origin)
    };
    let all = |prices: &[Price]| prices.iter().map(one).collect::<PyResult<Vec<_>>>();
    Ok(dict!(py,
        criterion: prices.criterion,
        for_design: prices.for_design,
        nodes: all(&prices.nodes)?,
        arcs: all(&prices.arcs)?,
        bounds: all(&prices.bounds)?,
        worth_raising: prices.worth_raising(usize::MAX).into_iter().map(one).collect::<PyResult<Vec<_>>>()?,
        limits: Value::list(&prices.limits, exact),
        goals: Value::list(&prices.goals, exact),
        held: Value::list(&prices.held, exact),
        amount: prices.amount.clone().map(|amount| Value::new(amount, exact)),
    ))
}

/// Without the network, a breach is placed only by its text.
pub fn breaches<'py>(
    py: Python<'py>,
    baseline: &Baseline,
    network: Option<&Network>,
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let facts = baseline.breaches.iter().map(|breach| {
        let (value, bound) = (Value::exact(&breach.value), Value::exact(&breach.bound));
        let facts = dict!(py, kind: breach.kind.name(), value: value, bound: bound, text: &breach.text);
        let Some(network) = network else { return Ok(facts) };
        breach.item.iter().try_for_each(|&item| facts.update(of_item(py, item)?.as_mapping()))?;
        scoped(facts, network, breach.scope, breach.origin)
    });
    facts.collect()
}
