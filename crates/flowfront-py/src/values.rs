//! Numbers and points as plain Python values.

use flowfront::{Criterion, Number, Point};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyType};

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
