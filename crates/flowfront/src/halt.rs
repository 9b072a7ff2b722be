//! Why a method ends without points.

use dashu_ratio::RBig;

use crate::Error;

/// Nodes on either side of a saturated cut, as one flag for each node of the graph.
#[derive(Clone, Debug)]
pub(crate) struct MinCut {
    /// Nodes that unshipped supply can still reach.
    pub with_surplus: Vec<bool>,
    /// Nodes that can still reach unmet demand.
    pub with_shortage: Vec<bool>,
}

/// In the instance's terms; the lift puts it into the user's.
#[derive(Clone, Debug)]
pub(crate) enum Halt {
    /// The control stopped the run.
    Stopped,
    Infeasible(Box<MinCut>),
    /// The arcs, in order, of a cycle without capacity that improves a criterion.
    Unbounded(Vec<u32>),
    /// A linear program has no solution.
    NoPlan,
    /// Its variables can grow at these rates without end, which improves a criterion.
    Ray(Vec<(u32, RBig)>),
    /// A limit cannot be met.
    Unmet(Box<UnmetLimit>),
    Refused(Error),
}

#[derive(Clone, Debug)]
pub(crate) struct UnmetLimit {
    /// An index into the instance's limits.
    pub limit: usize,
    /// Whether `below` and `above` keep the limits before it.
    pub with_earlier: bool,
    /// The nearest attainable values of its objective on either side, where known.
    pub below: Option<RBig>,
    pub above: Option<RBig>,
}
