//! Amounts of activities as JSON: for each kind, rows of `[item, product, period, origin, amount]`.

use flowfront::{Activity, Number};

use super::value::{Json, List, Nth, Object, Value};

/// `amounts` must be in rising order.
pub(super) fn activities(amounts: &[(Activity, Number)]) -> impl Value {
    Object(move |json: &mut Json| {
        for of_kind in amounts.chunk_by(|a, b| a.0.kind == b.0.kind) {
            let rows = of_kind.iter().map(|(activity, amount)| {
                let Activity { index, scope, origin, .. } = *activity;
                Row([Some(index), scope.product, scope.period, origin], Some(amount))
            });
            json.field(of_kind[0].0.kind.name(), List(rows));
        }
    })
}

/// An array of indices, each counted from 1 or `null`, and then a value if there is one.
pub(super) struct Row<const N: usize, V>(pub [Option<u32>; N], pub Option<V>);

impl<const N: usize, V: Value> Value for Row<N, V> {
    fn append(&self, json: &mut Json) {
        json.open('[');
        for index in self.0 {
            json.entry();
            index.map(|index| Nth(index as usize)).append(json);
        }
        if let Some(value) = &self.1 {
            json.entry();
            value.append(json);
        }
        json.close(']');
    }
}
