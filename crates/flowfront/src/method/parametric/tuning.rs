//! Chooses the kind and the lifetimes of the candidate lists, from the arcs that they have priced.

/// With each tight list, the work that margins took counts for this much less, so that they are tried again.
const FORGETTING: f64 = 0.98;
/// The pivots that a running mean reaches back.
const MEMORY: f64 = 1000.0;
/// The lists with margins that are built before any other kind, to measure the work.
const FIRST_LISTS: usize = 4;
/// The least and the most that a lifetime may be, as multiples of its first value.
const LIFETIMES: (f64, f64) = (0.5, 6.0);

/// What was done since the outer list was built.
#[derive(Clone, Copy, Default)]
pub(super) struct Work {
    pub pivots: usize,
    /// The candidates priced in each list.
    pub outer: usize,
    pub inner: usize,
    /// The nodes whose potentials shifted.
    pub shifted: usize,
}

#[derive(Default)]
pub(super) struct Tuning {
    pub work: Work,
    pub is_tight: bool,
    /// The pivots that the outer and the inner list should last.
    pub lifetimes: [f64; 2],
    first_lifetimes: [f64; 2],
    arc_count: f64,
    degree: f64,
    /// The mean work of a pivot with each kind of list.
    pub with_margins: f64,
    when_tight: f64,
    lists: usize,
}

impl Tuning {
    pub fn new(node_count: usize, arc_count: usize) -> Self {
        let (arc_count, root) = (arc_count as f64, (arc_count as f64).sqrt());
        let lifetimes = [(0.6 * root).max(8.0), (0.7 * root.sqrt()).max(4.0)];
        let degree = 2.0 * arc_count / node_count as f64;
        Self { lifetimes, first_lifetimes: lifetimes, arc_count, degree, ..Self::default() }
    }

    /// Whether a tight list has taken twice the work that margins would in its whole lifetime.
    pub fn has_overrun(&self) -> bool {
        self.degree * self.work.shifted as f64 > 2.0 * self.with_margins * self.lifetimes[0]
    }

    /// Call this before each outer list is built.
    pub fn adjust(&mut self, may_be_tight: bool) {
        let Work { pivots, outer, inner, shifted } = std::mem::take(&mut self.work);
        let [pivots, outer, inner, shifted] = [pivots, outer + 1, inner + 1, shifted].map(|count| count as f64);
        // A list's length grows with its lifetime. So the work is least where the two lists take the same, and
        // each as much as the scan of all arcs.
        for (index, ratio) in [2.0 * self.arc_count / (outer + inner), outer / inner].into_iter().enumerate() {
            let (lifetime, first) = (&mut self.lifetimes[index], self.first_lifetimes[index]);
            *lifetime =
                (*lifetime * ratio.sqrt().sqrt().clamp(0.7, 1.4)).clamp(first * LIFETIMES.0, first * LIFETIMES.1);
        }
        let mean = |old: f64, total: f64| old + (total - old * pivots) / (pivots + MEMORY);
        self.when_tight = mean(self.when_tight, self.degree * shifted);
        self.with_margins = if self.is_tight {
            self.with_margins * FORGETTING
        } else {
            mean(self.with_margins, self.arc_count + outer + inner)
        };
        self.lists += 1;
        self.is_tight = may_be_tight
            && self.arc_count < f64::from(i32::MAX)
            && self.lists > FIRST_LISTS
            && self.when_tight < self.with_margins;
    }
}
