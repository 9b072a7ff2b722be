//! The parametric simplex of Gass and Saaty (1955), in exact fractions.
//!
//! It minimises the first cost vector plus λ times the second. As λ rises, the variable whose reduced cost reaches
//! zero first enters. Floats only narrow the search for it, and Bland's rule settles ties.

use super::exact::{Entries, ExactSimplex};
use super::screening::Screen;
use crate::Control;
use crate::halt::Halt;
use crate::num::rational::Rational;
use crate::num::simd::set_bits;

/// Far above the relative error of a quotient in floats.
const MARGIN: f64 = 1e-12;

/// The state of a sweep, which starts from a simplex that is optimal for its two cost vectors in order.
pub(crate) struct Sweep {
    /// About the λ at which each variable enters, or infinity; and the least of each 64.
    breakpoints: Vec<f64>,
    least: Vec<f64>,
    screen: Option<Screen>,
    /// About the λ of the last pivot.
    reached: f64,
}

#[inline]
fn float_breakpoint(simplex: &ExactSimplex, variable: usize) -> f64 {
    match (&simplex.reduced_costs[0][variable], &simplex.reduced_costs[1][variable]) {
        _ if !simplex.basis.is_working(variable) => f64::INFINITY,
        (_, second) if second.sign() * simplex.directions[variable] >= 0 => f64::INFINITY,
        (first @ Rational::Small(..), second @ Rational::Small(..)) => -first.to_f64() / second.to_f64(),
        _ => breakpoint(simplex, variable).to_f64().min(f64::MAX),
    }
}

fn breakpoint(simplex: &ExactSimplex, variable: usize) -> Rational {
    -&(&simplex.reduced_costs[0][variable] / &simplex.reduced_costs[1][variable])
}

impl Sweep {
    pub(super) fn new(simplex: &ExactSimplex, is_screened: bool) -> Self {
        Self {
            breakpoints: Vec::new(),
            least: Vec::new(),
            screen: is_screened.then(|| Screen::new(simplex)).flatten(),
            reached: 0.0,
        }
    }

    pub(super) fn next_breakpoint(&mut self, simplex: &mut ExactSimplex) -> Option<(u32, Rational)> {
        let next = self.least_breakpoint(simplex);
        let weight = next.as_ref().map_or(f64::INFINITY, |(_, weight)| weight.to_f64());
        let Some(screen) = self.screen.as_mut().filter(|screen| !screen.holds_until(weight)) else { return next };
        // The new working set holds whatever enters up to `weight` under this basis, so its least is the true one.
        let mut is_working = screen.renew(simplex, self.reached, weight);
        next.iter().for_each(|(variable, _)| is_working[*variable as usize] = true);
        simplex.set_working_set(is_working);
        self.breakpoints.clear();
        self.least.clear();
        self.least_breakpoint(simplex)
    }

    fn least_breakpoint(&mut self, simplex: &ExactSimplex) -> Option<(u32, Rational)> {
        for variable in self.breakpoints.len()..simplex.values.len() {
            self.breakpoints.push(float_breakpoint(simplex, variable));
            self.least.resize(variable / 64 + 1, f64::INFINITY);
            self.least[variable / 64] = self.least[variable / 64].min(self.breakpoints[variable]);
        }
        let reach = (least(&self.least) * (1.0 + MARGIN) + f64::MIN_POSITIVE).min(f64::MAX);
        let blocks =
            self.least.iter().zip(self.breakpoints.chunks(64)).enumerate().filter(|(_, (it, _))| **it <= reach);
        let near = blocks.flat_map(|(block, (_, floats))| (64 * block..).zip(floats).filter(|(_, it)| **it <= reach));
        let (breakpoint, variable) =
            near.map(|(variable, _)| (breakpoint(simplex, variable), variable as u32)).min()?;
        Some((variable, breakpoint))
    }

    pub(super) fn pivot(
        &mut self,
        simplex: &mut ExactSimplex,
        entering: usize,
        control: &Control,
    ) -> Result<Result<Entries, Entries>, Halt> {
        let Some(step) = simplex.ratio_test(entering) else { return Ok(Err(simplex.moves(entering))) };
        let mut changes = if step.length.is_zero() { Vec::new() } else { simplex.moves(entering) };
        changes.iter_mut().for_each(|(_, rate)| *rate = &*rate * &step.length);
        self.reached = self.breakpoints[entering];
        simplex.take_step(entering, &step, control)?;
        self.screen.iter_mut().for_each(Screen::count_pivot);
        for (block, &word) in simplex.row.pattern.words.iter().enumerate().filter(|(_, word)| **word != 0) {
            let mut has_risen = false;
            for variable in set_bits(word).map(|bit| 64 * block + bit).filter(|&it| !simplex.row.values[it].is_zero()) {
                if let Some(screen) = self.screen.as_mut().filter(|_| simplex.basis.is_logical(variable)) {
                    screen.update(simplex, variable);
                }
                let breakpoint = float_breakpoint(simplex, variable);
                let before = std::mem::replace(&mut self.breakpoints[variable], breakpoint);
                has_risen |= before == self.least[block] && breakpoint > before;
                self.least[block] = self.least[block].min(breakpoint);
            }
            if has_risen {
                self.least[block] = least(&self.breakpoints[64 * block..self.breakpoints.len().min(64 * block + 64)]);
            }
        }
        Ok(Ok(changes))
    }
}

fn least(values: &[f64]) -> f64 {
    values.iter().fold(f64::INFINITY, |least, &value| if value < least { value } else { least })
}
