//! Branch and bound (Land and Doig 1960): the one loop of every tree search. [`Rules`] say what a node is.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::Control;
use crate::control::Counter;
use crate::halt::Halt;

/// A plunge ends after this many nodes, since one over integers without bounds might not.
const LONGEST_PLUNGE: usize = 1000;

/// Searches until no node is open, the rules pause, or `most` nodes have been bounded. However it ends, the open nodes
/// hold every wanted solution that has not been found, so their bounds are those of a stopped search.
pub(crate) fn branch_and_bound<R: Rules>(
    rules: &mut R,
    open: &mut OpenNodes<R::Node>,
    most: usize,
    control: &Control,
) -> Result<(), Halt> {
    for _ in 0..most {
        let Some(mut node) = open.select(rules) else { break };
        control.count(Counter::TreeNodes, 1);
        match if control.is_stopped() { Err(Halt::Stopped) } else { rules.bound(&mut node) } {
            Ok(NodeResult::Pruned) => {}
            Ok(NodeResult::Branch(branching)) => open.add::<R>(rules.branch(node, branching)),
            unfinished @ (Ok(NodeResult::Paused) | Err(_)) => {
                open.next = Some(node);
                return unfinished.map(drop);
            }
        }
    }
    Ok(())
}

pub(crate) trait Rules {
    type Node;
    /// How a node is to be split.
    type Branching;

    /// Solves a node's relaxation, and keeps any better solution that this gives. It may narrow the node, which must
    /// stay valid after an error.
    fn bound(&mut self, node: &mut Self::Node) -> Result<NodeResult<Self::Branching>, Halt>;

    /// Two nodes that cover this one, the more promising first.
    fn branch(&mut self, node: Self::Node, branching: Self::Branching) -> [Self::Node; 2];

    /// A plunge starts from the node for which this is least. Where all are alike, the search is depth first.
    fn estimate(_: &Self::Node) -> f64 {
        0.0
    }

    /// Called when the next node is not a child of the last.
    fn start_plunge(&mut self) {}
}

pub(crate) enum NodeResult<B> {
    /// It holds nothing that is still wanted.
    Pruned,
    Branch(B),
    /// The caller takes over, and the node stays open.
    Paused,
}

pub(crate) struct OpenNodes<N> {
    /// Where the plunge goes on, and how many nodes it has had.
    next: Option<N>,
    plunge: usize,
    waiting: BinaryHeap<Waiting<N>>,
    arrivals: u64,
}

impl<N> OpenNodes<N> {
    pub fn new(root: N) -> Self {
        Self { next: Some(root), plunge: 0, waiting: BinaryHeap::new(), arrivals: 0 }
    }

    /// The one that would be selected last comes first.
    pub fn into_nodes(self) -> impl Iterator<Item = N> {
        self.waiting.into_sorted_vec().into_iter().map(|waiting| waiting.node).chain(self.next)
    }

    /// A child of the last node, whose relaxation starts warm; or else the waiting node with the best estimate.
    fn select(&mut self, rules: &mut impl Rules) -> Option<N> {
        if self.next.is_none() {
            (self.next, self.plunge) = (Some(self.waiting.pop()?.node), 0);
        }
        if self.plunge == 0 {
            rules.start_plunge();
        }
        self.plunge += 1;
        self.next.take()
    }

    fn add<R: Rules<Node = N>>(&mut self, [first, second]: [N; 2]) {
        self.next = Some(first);
        for node in std::iter::once(second).chain(self.next.take_if(|_| self.plunge >= LONGEST_PLUNGE)) {
            self.arrivals += 1;
            self.waiting.push(Waiting { estimate: R::estimate(&node), arrival: self.arrivals, node });
        }
    }
}

/// The greatest has the least estimate, and of those it came last.
struct Waiting<N> {
    estimate: f64,
    arrival: u64,
    node: N,
}

impl<N> Ord for Waiting<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.estimate.total_cmp(&self.estimate).then(self.arrival.cmp(&other.arrival))
    }
}

impl<N> PartialOrd for Waiting<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<N> PartialEq for Waiting<N> {
    fn eq(&self, other: &Self) -> bool {
        self.arrival == other.arrival
    }
}

impl<N> Eq for Waiting<N> {}

#[cfg(test)]
mod tests {
    use super::*;

    /// Halves a range of numbers down to single ones, which it lists. It pauses once, at 2.
    struct Halving<const BEST_FIRST: bool>(Vec<u8>, bool);

    impl<const BEST_FIRST: bool> Rules for Halving<BEST_FIRST> {
        type Node = [u8; 2];
        type Branching = u8;

        fn bound(&mut self, &mut [least, most]: &mut [u8; 2]) -> Result<NodeResult<u8>, Halt> {
            Ok(if least < most {
                NodeResult::Branch(least.midpoint(most))
            } else if least == 2 && !std::mem::replace(&mut self.1, true) {
                NodeResult::Paused
            } else {
                self.0.push(least);
                NodeResult::Pruned
            })
        }

        fn branch(&mut self, [least, most]: [u8; 2], middle: u8) -> [[u8; 2]; 2] {
            [[least, middle], [middle + 1, most]]
        }

        fn estimate(node: &[u8; 2]) -> f64 {
            if BEST_FIRST { -f64::from(node[0]) } else { 0.0 }
        }
    }

    #[test]
    fn a_paused_search_leaves_open_what_it_has_not_found() {
        let (mut rules, mut open) = (Halving::<false>(Vec::new(), false), OpenNodes::new([0, 7]));
        assert!(branch_and_bound(&mut rules, &mut open, usize::MAX, &Control::default()).is_ok());
        assert_eq!((rules.0, open.into_nodes().collect()), (vec![0, 1], vec![[4, 7], [3, 3], [2, 2]]));
    }

    #[test]
    fn each_plunge_starts_from_the_best_estimate() {
        let (mut rules, mut open) = (Halving::<true>(Vec::new(), true), OpenNodes::new([0, 7]));
        assert!(branch_and_bound(&mut rules, &mut open, usize::MAX, &Control::default()).is_ok());
        assert_eq!(rules.0, [0, 4, 6, 7, 5, 2, 3, 1]);
    }
}
