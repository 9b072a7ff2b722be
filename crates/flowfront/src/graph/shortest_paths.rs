//! Shortest paths from one root, by label setting (Dijkstra 1959) or label correcting (small label first,
//! Bertsekas 1993).
//!
//! The caller scans the arcs, so any graph, direction and ordered length will do: an integer of any size, a
//! float that is never NaN, or a bottleneck.
//!
//! ```text
//! paths.start(node_count, root, 0);
//! while let Some((node, distance)) = paths.next_node() {
//!     for arc in arcs_out_of(node) {
//!         paths.relax(head[arc], distance + length[arc], arc);
//!     }
//! }
//! ```

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

/// Needs lengths that are not negative, and scans each node once, by rising distance.
pub(crate) type Dijkstra<L, P = u32> = ShortestPaths<L, P, BinaryHeap<Label<L>>>;
/// Needs only that no cycle is negative. It may scan a node again, but has no heap, so it wins on small searches.
pub(crate) type LabelCorrecting<L, P = ()> = ShortestPaths<L, P, VecDeque<Label<L>>>;

/// A shortest-path tree with lengths `L`. `P` is what the caller notes of a node's predecessor, such as the arc.
pub(crate) struct ShortestPaths<L, P, Q> {
    cutoff: L,
    distances: Vec<L>,
    predecessors: Vec<P>,
    /// The root first.
    reached: Vec<u32>,
    queue: Q,
}

impl<L: Clone + PartialOrd, P: Copy + Default, Q: Queue<L>> ShortestPaths<L, P, Q> {
    /// Only paths shorter than `cutoff` are found, and it is the distance of a node that has none.
    pub fn new(cutoff: L) -> Self {
        Self { cutoff, distances: Vec::new(), predecessors: Vec::new(), reached: Vec::new(), queue: Q::default() }
    }

    /// Starts a search, in time proportional to the nodes that the last one reached.
    pub fn start(&mut self, node_count: usize, root: u32, zero: L) {
        self.reached.drain(..).for_each(|node| self.distances[node as usize] = self.cutoff.clone());
        self.distances.resize(node_count, self.cutoff.clone());
        self.predecessors.resize(node_count, P::default());
        self.queue.clear();
        self.relax(root, zero, P::default());
    }

    /// The next node to scan, and its distance.
    #[inline]
    pub fn next_node(&mut self) -> Option<(u32, L)> {
        self.next_node_if(|_| true)
    }

    /// As [`Self::next_node`], but pauses the search at a distance that is not wanted.
    #[inline]
    pub fn next_node_if(&mut self, is_wanted: impl Fn(&L) -> bool) -> Option<(u32, L)> {
        while is_wanted(&self.queue.first()?.distance) {
            let Label { distance, node } = self.queue.pop()?;
            if distance <= self.distances[node as usize] {
                return Some((node, distance));
            }
        }
        None
    }

    #[inline]
    pub fn relax(&mut self, node: u32, distance: L, predecessor: P) {
        let known = &mut self.distances[node as usize];
        if distance < *known {
            if *known == self.cutoff {
                self.reached.push(node);
            }
            *known = distance.clone();
            self.predecessors[node as usize] = predecessor;
            self.queue.push(Label { distance, node });
        }
    }

    /// The length of the best path so far to each node. A caller that changes one must put it back.
    #[inline]
    pub fn distances_mut(&mut self) -> &mut [L] {
        &mut self.distances
    }

    pub fn predecessor(&self, node: u32) -> P {
        self.predecessors[node as usize]
    }

    /// The predecessors from `node` back to the root; `None` if it was not reached.
    pub fn path_back(&self, mut node: u32, node_of: impl Fn(P) -> u32) -> Option<impl Iterator<Item = P>> {
        let is_reached = self.distances[node as usize] < self.cutoff;
        is_reached.then_some(std::iter::from_fn(move || {
            let predecessor = (node != self.reached[0]).then(|| self.predecessors[node as usize])?;
            node = node_of(predecessor);
            Some(predecessor)
        }))
    }
}

impl<L: Clone + PartialOrd, P> Dijkstra<L, P> {
    /// The distance of a scanned node, and the radius of the paused search for any other. That is the true
    /// distance capped by a constant, so it is a consistent heuristic.
    #[inline]
    pub fn lower_bound(&self, node: u32) -> L {
        let known = &self.distances[node as usize];
        self.queue.peek().map(|next| &next.distance).filter(|&radius| radius < known).unwrap_or(known).clone()
    }
}

/// A node that waits to be scanned. The shorter label is the greater, and ties are not broken, which saves a
/// comparison in the heap's inner loop.
pub(crate) struct Label<L> {
    distance: L,
    node: u32,
}

impl<L: PartialOrd> Ord for Label<L> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.distance.partial_cmp(&self.distance).unwrap_or(Ordering::Equal)
    }
}

impl<L: PartialOrd> PartialOrd for Label<L> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline]
    fn le(&self, other: &Self) -> bool {
        other.distance <= self.distance
    }
}

impl<L: PartialOrd> PartialEq for Label<L> {
    fn eq(&self, other: &Self) -> bool {
        self.distance == other.distance
    }
}

impl<L: PartialOrd> Eq for Label<L> {}

/// The order in which labels are scanned.
pub(crate) trait Queue<L>: Default {
    fn push(&mut self, label: Label<L>);
    fn first(&self) -> Option<&Label<L>>;
    fn pop(&mut self) -> Option<Label<L>>;
    fn clear(&mut self);
}

impl<L: PartialOrd> Queue<L> for BinaryHeap<Label<L>> {
    #[inline]
    fn push(&mut self, label: Label<L>) {
        self.push(label);
    }

    #[inline]
    fn first(&self) -> Option<&Label<L>> {
        self.peek()
    }

    #[inline]
    fn pop(&mut self) -> Option<Label<L>> {
        self.pop()
    }

    fn clear(&mut self) {
        self.clear();
    }
}

impl<L: PartialOrd> Queue<L> for VecDeque<Label<L>> {
    #[inline]
    fn push(&mut self, label: Label<L>) {
        match self.front() {
            Some(first) if label.distance <= first.distance => self.push_front(label),
            _ => self.push_back(label),
        }
    }

    #[inline]
    fn first(&self) -> Option<&Label<L>> {
        self.front()
    }

    #[inline]
    fn pop(&mut self) -> Option<Label<L>> {
        self.pop_front()
    }

    fn clear(&mut self) {
        self.clear();
    }
}

#[cfg(test)]
mod tests {
    use std::fmt::Debug;
    use std::ops::{Add, Range};

    use dashu_int::IBig;

    use super::*;
    use crate::graph::samples::{distances, random_arcs};

    /// `convert` must keep sums and order.
    fn check<L, Q>(mut paths: ShortestPaths<L, u32, Q>, lengths: Range<i64>, cutoff: i64, convert: fn(i64) -> L)
    where
        L: Clone + PartialOrd + Debug + Add<Output = L>,
        Q: Queue<L>,
    {
        for seed in 0..300 {
            let (nodes, arcs) = random_arcs(seed, lengths.clone());
            let expected = distances(nodes, &arcs);
            if (0..nodes).any(|node| expected[node][node] < Some(0)) {
                continue;
            }
            paths.start(nodes, 0, convert(0));
            while let Some((node, distance)) = paths.next_node() {
                for (arc, &(_, head, length)) in (0..).zip(&arcs).filter(|(_, arc)| arc.0 == node) {
                    paths.relax(head, distance.clone() + convert(length), arc);
                }
            }
            for (node, expected) in expected[0].iter().map(|length| length.filter(|&it| it < cutoff)).enumerate() {
                assert_eq!(paths.distances_mut()[node], convert(expected.unwrap_or(cutoff)));
                let path = paths.path_back(node as u32, |arc| arcs[arc as usize].0);
                assert_eq!(path.map(|path| path.map(|arc| arcs[arc as usize].2).sum()), expected);
            }
        }
    }

    #[test]
    fn distances_and_paths_match_brute_force() {
        check(Dijkstra::new(9), 0..6, 9, |length| length);
        check(Dijkstra::new(25.0), 0..6, 100, |length| length as f64 / 4.0);
        check(Dijkstra::new(IBig::from(100) << 200), 0..6, 100, |length| IBig::from(length) << 200);
        check(LabelCorrecting::new(100), -2..6, 100, |length| length);
    }

    #[test]
    fn a_paused_search_gives_consistent_lower_bounds() {
        let mut paths = Dijkstra::new(1000);
        for seed in 0..300 {
            let (nodes, arcs) = random_arcs(seed, 0..6);
            paths.start(nodes, 0, 0);
            while let Some((node, distance)) = paths.next_node_if(|&distance| distance <= 4) {
                arcs.iter().filter(|arc| arc.0 == node).for_each(|arc| paths.relax(arc.1, distance + arc.2, ()));
            }
            for (node, exact) in (0..).zip(&distances(nodes, &arcs)[0]) {
                let (bound, exact) = (paths.lower_bound(node), exact.unwrap_or(1000));
                assert!(if exact <= 4 { bound == exact } else { 4 < bound && bound <= exact });
            }
            assert!(
                arcs.iter().all(|&(tail, head, length)| paths.lower_bound(head) <= paths.lower_bound(tail) + length)
            );
        }
    }
}
