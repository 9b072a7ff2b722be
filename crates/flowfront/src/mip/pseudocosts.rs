//! Pseudocosts: how much branching on each variable has raised the bound so far, for a unit of distance.

/// Observations beyond this many fade, since they were made elsewhere in the tree.
const MEMORY: f32 = 20.0;

/// A branch whose gain is to be recorded.
#[derive(Clone, Copy)]
pub(crate) struct Observation {
    pub variable: usize,
    /// 0 for down, 1 for up.
    pub side: usize,
    /// How far the branch moves the variable from its relaxed value.
    pub distance: f64,
}

/// For each side: the total gain, and the number of observations.
type Totals = [(f32, f32); 2];

#[derive(Clone)]
pub(crate) struct Pseudocosts {
    variables: Vec<Totals>,
    overall: Totals,
    /// The updates since the last [`Self::share`].
    unshared: Vec<(Observation, f64)>,
}

impl Pseudocosts {
    pub fn new(variables: usize) -> Self {
        Self { variables: vec![[(0.0, 0.0); 2]; variables], overall: [(1e-3, 1.0); 2], unshared: Vec::new() }
    }

    pub fn update(&mut self, observation: Observation, gain: f64) {
        self.unshared.push((observation, gain));
        self.add(observation, gain);
    }

    /// Like [`Self::update`], for pseudocosts that are not shared.
    pub fn add(&mut self, Observation { variable, side, distance }: Observation, gain: f64) {
        for (total, count) in [&mut self.variables[variable][side], &mut self.overall[side]] {
            let kept = if *count < MEMORY { 1.0 } else { 1.0 - count.recip() };
            (*total, *count) = (*total * kept + (gain / distance) as f32, *count * kept + 1.0);
        }
    }

    /// The number of observations of the side that has fewer.
    pub fn reliability(&self, variable: usize) -> f32 {
        self.variables[variable][0].1.min(self.variables[variable][1].1)
    }

    pub fn expected_gain(&self, Observation { variable, side, distance }: Observation) -> f64 {
        let own = self.variables[variable][side];
        let (total, count) = if own.1 > 0.0 { own } else { self.overall[side] };
        f64::from(total / count) * distance
    }

    /// Passes the latest updates on to `common`.
    pub fn share(&mut self, common: &mut Self) {
        self.unshared.drain(..).for_each(|(observation, gain)| common.add(observation, gain));
    }
}
