//! Solves a relaxation in floats: the first time from a good start, and after that from the last basis.

use oorandom::Rand32;

use super::crash::shortest_path_tree;
use super::estimate::{Estimate, estimate};
use super::relaxation::{Relaxation, Source, TOLERANCE};
use crate::halt::Halt;
use crate::lp::LpStatus;
use crate::num::rational::Rational;

/// The penalty on overloads grows by this factor, at most so often.
const PENALTY_FACTOR: f64 = 4.0;
const MOST_PENALTIES: usize = 8;
/// The first solve raises each cost by up to this share.
const PERTURBATION: f64 = 0.001;

impl Relaxation<'_> {
    /// Minimises a form over the whole program in floats, or stops once it is known to pass `cutoff`.
    pub fn approximate(&mut self, form: &[Rational], cutoff: f64) -> Result<LpStatus, Halt> {
        let is_first = !std::mem::replace(&mut self.has_started, true);
        if self.form.as_deref() != Some(form) {
            self.costs = self.program.costs(form).iter().map(Rational::to_f64).collect();
            self.form = Some(form.to_vec());
            self.set_costs();
        }
        if is_first && !self.restore_basis() {
            if self.program.paths.origins.is_empty() { self.solve_perturbed()? } else { self.route_trips()? }
        }
        let status = self.generate(cutoff)?;
        if is_first && status == LpStatus::Optimal {
            self.save_basis();
        }
        Ok(status)
    }

    /// Starts from the tree of shortest paths, under costs that are a little off. Products and periods often have the
    /// same costs, and the dual simplex would wander among their ties.
    fn solve_perturbed(&mut self) -> Result<(), Halt> {
        let mut random = Rand32::new(1);
        let perturbed =
            self.costs.iter().map(|cost| cost * (1.0 + PERTURBATION * f64::from(random.rand_float()))).collect();
        let costs = std::mem::replace(&mut self.costs, perturbed);
        for (row, column) in shortest_path_tree(self.program, &self.costs) {
            self.lp.float.replace_basic(self.variable_of_row[row as usize], self.variable(column));
        }
        self.set_costs();
        let solved = self.generate(f64::INFINITY);
        self.costs = costs;
        self.set_costs();
        solved.map(drop)
    }

    /// Starts from an estimate, and finds enough paths under a rising penalty on overloads. The penalties also keep the
    /// dual values near the estimate's.
    fn route_trips(&mut self) -> Result<(), Halt> {
        let Estimate { paths, prices, arc_cost } = estimate(self.program, &self.costs, self.control);
        for own in paths.into_iter().filter(|own| !own.is_empty()) {
            let (row, heaviest) = (self.variable_of_row[own[0].0.row as usize], self.sources.len() as u32);
            self.add_paths(own.into_iter().map(|(path, _)| path).collect(), &[]);
            self.lp.float.replace_basic(row, heaviest);
        }
        self.penalties = prices.iter().map(|price| 1.5 * price + 0.5 * arc_cost).collect();
        self.add_rows(|row| prices[row] > 0.0);
        let artificials = |this: &Self| -> Vec<u32> {
            (0..)
                .zip(&this.sources)
                .filter(|(_, it)| matches!(it, Source::Artificial(_)))
                .map(|(variable, _)| variable)
                .collect()
        };
        for _ in 0..MOST_PENALTIES {
            self.set_costs();
            self.generate(f64::INFINITY)?;
            let mut overloads = artificials(self);
            overloads.retain(|&variable| self.lp.float.value(variable) > TOLERANCE * self.program.size);
            for &variable in &overloads {
                if let Source::Artificial(penalty) = &mut self.sources[variable as usize] {
                    *penalty *= PENALTY_FACTOR;
                }
            }
            if overloads.is_empty() {
                break;
            }
        }
        self.penalties.clear();
        artificials(self)
            .into_iter()
            .for_each(|it| self.lp.set_bounds(it, [Some(Rational::ZERO), Some(Rational::ZERO)]));
        self.retain(|this, it| {
            !matches!(this.sources[it as usize], Source::Artificial(_)) || this.lp.float.is_basic(it)
        });
        Ok(())
    }
}
