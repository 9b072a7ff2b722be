//! Chooses the entering arc of the primal simplex.
//!
//! Each step scans one more block of arcs, and enters the best of those and of a few good arcs kept
//! from earlier blocks. That takes far fewer pivots than the best of the block alone.

use super::{Basis, Prices};
use crate::int::{Cost, Int};

/// Where the scan stands; it goes on from there at the next solve.
#[derive(Debug, Default)]
pub(super) struct Shortlist {
    cursor: usize,
}

impl Shortlist {
    pub fn clear(&mut self) {
        self.cursor = 0;
    }
}

pub(super) struct Pricer<C> {
    /// The arcs that improved most when last priced, best first.
    kept: Vec<(C, u32)>,
    spare: Vec<(C, u32)>,
    keep: usize,
    block: usize,
    pub cursor: usize,
}

impl<C: Cost> Pricer<C> {
    pub fn new<W: Int>(basis: &Basis<W>) -> Self {
        let arcs = basis.sign.len();
        let block = (((arcs as f64).sqrt() * 1.0) as usize).max(16);
        let keep = 8;
        Self { kept: Vec::new(), spare: Vec::new(), keep, block, cursor: basis.shortlist.cursor }
    }

    pub fn suspend(&self) -> Shortlist {
        Shortlist { cursor: self.cursor }
    }

    #[inline]
    pub fn entering<W: Int>(&mut self, basis: &Basis<W>, prices: &Prices<C>) -> Option<usize> {
        std::mem::swap(&mut self.kept, &mut self.spare);
        self.kept.clear();
        let mut bar = C::default();
        for index in 1..self.spare.len() {
            let arc = self.spare[index].1 as usize;
            let slope = prices.slope(basis, arc);
            if slope < bar {
                bar = self.offer(slope, arc);
            }
        }
        let arcs = basis.sign.len();
        let mut scanned = 0;
        while scanned < arcs {
            let (start, end) = (self.cursor, (self.cursor + self.block).min(arcs));
            let ends = basis.graph.tails[start..end].iter().zip(&basis.graph.heads[start..end]);
            let terms = prices.cost[start..end].iter().zip(&basis.sign[start..end]);
            let potential = &prices.potential[..];
            for (offset, ((&tail, &head), (cost, &sign))) in ends.zip(terms).enumerate() {
                let slope = cost.plus(&potential[tail as usize]).minus(&potential[head as usize]).signed(sign);
                if slope < bar {
                    bar = self.offer(slope, start + offset);
                }
            }
            scanned += end - start;
            self.cursor = if end == arcs { 0 } else { end };
            if !self.kept.is_empty() {
                break;
            }
        }
        self.kept.first().map(|&(_, arc)| arc as usize)
    }

    /// Puts an arc on the list, and returns the slope that the next one must beat.
    #[inline]
    fn offer(&mut self, slope: C, arc: usize) -> C {
        if self.kept.len() == self.keep {
            self.kept.pop();
        }
        self.kept.push((slope, arc as u32));
        let mut at = self.kept.len() - 1;
        while at > 0 && self.kept[at].0 < self.kept[at - 1].0 {
            self.kept.swap(at, at - 1);
            at -= 1;
        }
        self.kept.get(self.keep - 1).map_or_else(C::default, |(slope, _)| slope.clone())
    }
}
