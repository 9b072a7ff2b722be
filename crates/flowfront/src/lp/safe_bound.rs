//! A lower bound that holds whatever multipliers the floats found (Neumaier and Shcherbina 2004).
//!
//! For any multipliers, the objective is the sum of each variable times its reduced cost. So it is at least the sum of
//! their minima over the bounds. A datum is off by at most 4 units of roundoff `u`, and a sum of `n` products by at
//! most `n u` times the sum of their magnitudes (Higham 2002, section 4.2). We take off `2 u (n + 16)` times that from
//! each reduced cost, and again from the total. That is safe because no column is negative.

use super::simplex::Simplex;

pub(crate) struct SafeBound {
    /// −∞ if a column that has no upper bound may have a negative reduced cost.
    pub least: f64,
    /// For each row its multiplier, and for each column no more than its reduced cost.
    pub reduced_costs: Vec<f64>,
}

impl Simplex {
    /// Bounds the objective, or after an infeasible solve the number zero, less the terms of the `excluded` variables.
    /// A column that is not excluded must have no negative values.
    pub fn safe_bound(&self, excluded: &[u32]) -> SafeBound {
        let (mut reduced_costs, has_costs) = (vec![0.0; self.variables.len()], f64::from(self.blocked.is_none()));
        for (row, multiplier) in self.multipliers() {
            let variable = &self.variables[row as usize];
            if (if multiplier > 0.0 { variable.lower } else { variable.upper }).is_finite() {
                reduced_costs[row as usize] = multiplier;
            }
        }
        let (mut least, mut size, mut count) = (0.0, 0.0, 16.0);
        for (index, variable) in
            self.variables.iter().enumerate().filter(|(index, _)| !excluded.contains(&(*index as u32)))
        {
            if !self.basis.is_logical(index) && variable.upper > 0.0 {
                let cost = has_costs * variable.cost * self.cost_scale;
                let (mut sum, mut magnitude, mut terms) = (cost, cost.abs(), 16.0);
                for (row, entry) in self.basis.entries(index) {
                    let term = reduced_costs[row] * self.variables[row].scale * entry;
                    (sum, magnitude, terms) = (sum - term, magnitude + term.abs(), terms + 1.0);
                }
                reduced_costs[index] = (sum - magnitude * terms * f64::EPSILON) / variable.scale;
            }
            if reduced_costs[index] != 0.0 {
                let bound = if reduced_costs[index] > 0.0 { variable.lower } else { variable.upper };
                let term = reduced_costs[index] * variable.scale * bound;
                (least, size, count) = (least + term, size + term.abs(), count + 1.0);
            }
        }
        let least = least - size * count * f64::EPSILON - 1e-200;
        SafeBound { least: if least.is_finite() { least } else { f64::NEG_INFINITY }, reduced_costs }
    }
}
