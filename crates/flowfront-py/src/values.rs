//! Numbers, points and proofs as plain Python values.

use flowfront::{Criterion, Cycle, Error, Flag, Infeasibility, Network, Number, Outcome, Place, Point, Side, message};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyType};

use crate::activities::{amounts, constraints};
use crate::errors::Fault;

/// Becomes a `Fraction` if it is to be exact; else an `int` if it is whole, and else the nearest `float`.
pub struct Value {
    number: Number,
    exact: bool,
}

impl Value {
    pub fn new(number: Number, exact: bool) -> Self {
        Self { number, exact }
    }

    pub fn exact(number: &Number) -> Self {
        Self::new(number.clone(), true)
    }

    pub fn list(numbers: &[Number], exact: bool) -> Vec<Self> {
        numbers.iter().map(|number| Self::new(number.clone(), exact)).collect()
    }
}

impl<'py> IntoPyObject<'py> for Value {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        let Self { number, exact } = self;
        let fraction = || FRACTION.import(py, "fractions", "Fraction");
        let parts = || {
            let text = number.to_fraction();
            let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
            PyResult::Ok((integer(py, above)?, integer(py, below)?))
        };
        let is_huge_whole = |near: f64| near.abs() >= i64::MAX as f64 && !number.to_fraction().contains('/');
        match (number.to_i64(), exact) {
            (Some(whole), true) => fraction()?.call1((whole,)),
            (Some(whole), false) => whole.into_bound_py_any(py),
            (None, true) => fraction()?.call1(parts()?),
            (None, false) => match number.to_f64() {
                near if is_huge_whole(near) => Ok(parts()?.0),
                near => near.into_bound_py_any(py),
            },
        }
    }
}

/// `int` refuses a text of over 4,300 digits, but takes a `Decimal` of any length.
fn integer<'py>(py: Python<'py>, digits: &str) -> PyResult<Bound<'py, PyAny>> {
    static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    match digits.parse::<i64>() {
        Ok(small) => small.into_bound_py_any(py),
        Err(_) => DECIMAL.import(py, "decimal", "Decimal")?.call1((digits,))?.call_method0("__int__"),
    }
}

/// Each criterion's spelling, name, kind and sense.
pub fn described(criteria: &[Criterion]) -> Vec<(String, String, &'static str, &'static str)> {
    criteria.iter().map(|it| (it.to_string(), it.name().into(), it.kind().name(), it.sense().name())).collect()
}

macro_rules! dict {
    ($py:expr, $($key:ident: $value:expr),* $(,)?) => {{
        let dict = PyDict::new($py);
        $(dict.set_item(stringify!($key), $value)?;)*
        dict
    }};
}
pub(crate) use dict;

/// All that a point holds but its values and its plan.
pub fn point_facts<'py>(py: Python<'py>, point: &Point) -> PyResult<Bound<'py, PyDict>> {
    let list = |numbers: &Vec<Number>| Value::list(numbers, true);
    let compromise = point.compromise.as_deref();
    Ok(dict!(py,
        weights: list(&point.weights),
        region: point.region.iter().map(list).collect::<Vec<_>>(),
        misses: list(&point.misses),
        satisfaction: compromise.map(|compromise| Value::exact(&compromise.satisfaction)),
        memberships: compromise.map(|compromise| list(&compromise.memberships)),
        best: compromise.map(|compromise| list(&compromise.best)),
        worst: compromise.map(|compromise| list(&compromise.worst)),
    ))
}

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
