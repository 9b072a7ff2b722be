//! Activities and the constraints of a shortfall as plain Python values.

use flowfront::{Activity, Constraint, Item, Network, Number, Scope};
use flowfront_io::write::FrameColumn;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::values::{Value, dict};

/// A column's title, its role and its cells.
pub type Column = (String, String, Vec<Py<PyAny>>);

pub fn column(py: Python<'_>, column: FrameColumn, exact: bool) -> PyResult<Column> {
    let cells = column.texts.into_iter().zip(column.numbers).map(|(text, number)| match number {
        Some(number) => Value::new(number, exact).into_py_any(py),
        None => text.into_py_any(py),
    });
    Ok((column.title, column.role, cells.collect::<PyResult<_>>()?))
}

/// A dict with an `arc`, a `node` or a `recipe`, by its index.
pub fn of_item(py: Python<'_>, item: Item) -> PyResult<Bound<'_, PyDict>> {
    Ok(match item {
        Item::Arc(arc) => dict!(py, arc: arc),
        Item::Node(node) => dict!(py, node: node),
        Item::Recipe(recipe) => dict!(py, recipe: recipe),
        _ => PyDict::new(py),
    })
}

/// `facts` with the names of a `product`, a `period` and an `origin`.
pub fn scoped<'py>(
    facts: Bound<'py, PyDict>,
    network: &Network,
    scope: Scope,
    origin: Option<u32>,
) -> PyResult<Bound<'py, PyDict>> {
    facts.set_item("product", scope.product.map(|product| &network.products()[product as usize]))?;
    facts.set_item("period", scope.period.map(|period| &network.periods()[period as usize]))?;
    facts.set_item("origin", origin.map(|node| network.node_name(node as usize)))?;
    Ok(facts)
}

pub fn constraints<'py>(py: Python<'py>, constraints: &[Constraint]) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let facts = |Constraint { item, field, product, period, origin, amount, .. }: &Constraint| {
        let (facts, amount) = (of_item(py, *item)?, Value::exact(amount));
        let rest = dict!(py, field: field.name(), product: product, period: period, origin: origin, amount: amount);
        facts.update(rest.as_mapping()).map(|()| facts)
    };
    constraints.iter().map(facts).collect()
}

/// They have no names without their network, and so are left out.
pub fn amounts<'py>(
    py: Python<'py>,
    network: Option<&Network>,
    amounts: &[(Activity, Number)],
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let Some(network) = network else { return Ok(Vec::new()) };
    let facts = |(activity, amount): &(Activity, Number)| {
        let facts = of_item(py, activity.item())?;
        facts.update(dict!(py, kind: activity.kind.name(), amount: Value::exact(amount)).as_mapping())?;
        scoped(facts, network, activity.scope, activity.origin)
    };
    amounts.iter().map(facts).collect()
}
