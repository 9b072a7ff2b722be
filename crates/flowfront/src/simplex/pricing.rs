//! Chooses the entering arc of the primal simplex: block search with a candidate list (Kovács, 2015).
//!
//! Each step scans one more block of arcs, and enters the best of those and of a few candidates kept from earlier
//! blocks. That takes far fewer pivots than the best of the block alone.
//!
//! Once few arcs improve, the search of a large network goes on in a *shortlist* of those with the least reduced
//! costs. That is drawn again from all arcs when it is spent, or has been scanned for as long as they would take.

use std::ops::Range;

use super::basis::Arcs;
use super::pivoter::Potentials;
use crate::num::int::Cost;
use crate::num::simd::set_bits;

const MOST_CANDIDATES: usize = 6;
/// A block is this share of the square root of the number of arcs.
const BLOCK_FACTOR: f64 = 0.6;
const LEAST_BLOCK: usize = 16;
/// A shortlist is drawn once a pivot takes this many blocks, in a network of at least so many arcs.
const BLOCKS_FOR_SHORTLIST: f64 = 2.5;
const ARCS_FOR_SHORTLIST: usize = 20_000;
/// It holds an arc a node, but at most one in this many, unless more improve. Its blocks are this many times shorter.
const SHORTLIST_RATIO: usize = 4;
/// The arcs that are priced to find the reduced cost below which an arc is listed.
const SAMPLE: usize = 1000;

/// All that is needed to price an arc.
pub(super) struct ReducedCosts<'a, C> {
    pub arcs: Arcs<'a>,
    pub costs: &'a [C],
    pub potentials: Potentials<'a, C>,
}

impl<C: Cost> ReducedCosts<'_, C> {
    #[inline(always)]
    fn signed(&self, cost: &C, tail: u32, head: u32, sign: i8) -> C {
        cost.plus(&self.potentials.at(tail)).minus(&self.potentials.at(head)).signed(sign)
    }

    /// Each of these arcs' signed reduced cost, with its sign.
    #[inline(always)]
    fn price(&self, range: Range<usize>) -> impl Iterator<Item = (C, i8)> {
        let ends = self.arcs.tails[range.clone()].iter().zip(&self.arcs.heads[range.clone()]);
        let terms = self.costs[range.clone()].iter().zip(&self.arcs.signs[range]);
        ends.zip(terms).map(|((&tail, &head), (cost, &sign))| (self.signed(cost, tail, head, sign), sign))
    }

    #[inline(always)]
    fn listed(&self, arc: usize) -> Listed<C> {
        let (tail, head) = (self.arcs.tails[arc], self.arcs.heads[arc]);
        Listed { tail, head, arc: arc as u32, cost: self.costs[arc].clone() }
    }

    #[inline(always)]
    fn price_listed(&self, listed: &Listed<C>) -> C {
        self.signed(&listed.cost, listed.tail, listed.head, self.arcs.signs[listed.arc as usize])
    }
}

struct Listed<C> {
    tail: u32,
    head: u32,
    arc: u32,
    cost: C,
}

/// The arcs with the most negative signed reduced costs when last priced, best first.
#[derive(Default)]
struct Candidates<C>(Vec<(C, u32)>);

impl<C: Cost> Candidates<C> {
    /// Takes the best of these signed reduced costs, each with its arc.
    #[inline(always)]
    fn offer(&mut self, priced: impl Iterator<Item = (C, u32)>) {
        let mut threshold = self.threshold();
        for (reduced_cost, arc) in priced {
            if reduced_cost < threshold {
                self.add(reduced_cost, arc);
                threshold = self.threshold();
            }
        }
    }

    #[inline(always)]
    fn threshold(&self) -> C {
        self.0.get(MOST_CANDIDATES - 1).map_or_else(C::default, |(worst, _)| worst.clone())
    }

    #[inline]
    fn add(&mut self, reduced_cost: C, arc: u32) {
        self.0.truncate(MOST_CANDIDATES - 1);
        self.0.push((reduced_cost, arc));
        let mut at = self.0.len() - 1;
        while at > 0 && self.0[at].0 < self.0[at - 1].0 {
            self.0.swap(at, at - 1);
            at -= 1;
        }
    }

    /// Offers blocks from `cursor` on until there is a candidate, or all `count` arcs have been. Returns how many were.
    #[inline(always)]
    fn search<I: Iterator<Item = (C, u32)>>(
        &mut self,
        (cursor, block, count): (&mut usize, usize, usize),
        price: impl Fn(Range<usize>) -> I,
    ) -> usize {
        let mut scanned = 0;
        while scanned < count && (scanned == 0 || self.0.is_empty()) {
            let end = (*cursor + block).min(count);
            self.offer(price(*cursor..end));
            scanned += end - *cursor;
            *cursor = if end == count { 0 } else { end };
        }
        scanned
    }
}

#[derive(Default)]
pub(super) struct BlockSearch<C> {
    candidates: Candidates<C>,
    previous: Candidates<C>,
    block: usize,
    /// The first arc of the next block.
    pub cursor: usize,
    pub has_shortlist: bool,
    shortlist: Vec<Listed<C>>,
    shortlist_cursor: usize,
    /// The work since the shortlist was drawn, or since one was last considered.
    scanned: usize,
    pivots: usize,
}

impl<C: Cost> BlockSearch<C> {
    pub fn new(arc_count: usize, cursor: usize) -> Self {
        let block = (((arc_count as f64).sqrt() * BLOCK_FACTOR) as usize).max(LEAST_BLOCK);
        Self { block, cursor, ..Self::default() }
    }

    /// A negative signed reduced cost with its arc; `None` only after a scan of all arcs. `left` has just left the basis.
    pub fn entering(&mut self, reduced_costs: &ReducedCosts<C>, left: Option<usize>) -> Option<(C, usize)> {
        reduced_costs.potentials.in_loop(
            #[inline(always)]
            |potentials| self.search(&ReducedCosts { potentials, ..*reduced_costs }, left),
        );
        self.pivots += 1;
        self.candidates.0.first().map(|(reduced_cost, arc)| (reduced_cost.clone(), *arc as usize))
    }

    #[inline(always)]
    fn search(&mut self, reduced_costs: &ReducedCosts<C>, left: Option<usize>) {
        std::mem::swap(&mut self.candidates, &mut self.previous);
        self.candidates.0.clear();
        // The first of them has just entered.
        let kept = self.previous.0.iter().skip(1).map(|&(_, arc)| reduced_costs.listed(arc as usize));
        self.candidates.offer(kept.map(|listed| (reduced_costs.price_listed(&listed), listed.arc)));
        let arc_count = reduced_costs.costs.len();
        if self.needs_shortlist(arc_count) {
            self.draw_shortlist(reduced_costs);
        } else if !self.has_shortlist {
            let price =
                |arcs: Range<usize>| (arcs.start as u32..).zip(reduced_costs.price(arcs)).map(|(arc, it)| (it.0, arc));
            self.scanned += self.candidates.search((&mut self.cursor, self.block, arc_count), price);
        } else {
            self.shortlist.extend(left.map(|arc| reduced_costs.listed(arc)));
            self.search_shortlist(reduced_costs);
            if self.candidates.0.is_empty() {
                self.draw_shortlist(reduced_costs);
            }
        }
    }

    fn needs_shortlist(&mut self, arc_count: usize) -> bool {
        if self.scanned <= arc_count {
            return false;
        }
        let (scanned, pivots) = (std::mem::take(&mut self.scanned), std::mem::take(&mut self.pivots));
        let is_sparse = scanned as f64 > BLOCKS_FOR_SHORTLIST * (self.block * pivots) as f64;
        self.has_shortlist |= is_sparse && arc_count >= ARCS_FOR_SHORTLIST;
        self.has_shortlist
    }

    fn search_shortlist(&mut self, reduced_costs: &ReducedCosts<C>) {
        let list = &self.shortlist;
        let price =
            |range: Range<usize>| list[range].iter().map(|listed| (reduced_costs.price_listed(listed), listed.arc));
        let block = self.block / SHORTLIST_RATIO;
        self.scanned += self.candidates.search((&mut self.shortlist_cursor, block, list.len()), price);
    }

    /// Lists every arc that improves, and the next best. Then searches them.
    #[inline(never)]
    fn draw_shortlist(&mut self, reduced_costs: &ReducedCosts<C>) {
        let arc_count = reduced_costs.costs.len();

        let step = (arc_count / SAMPLE) | 1;
        let sampled = (0..arc_count).step_by(step).filter(|&arc| reduced_costs.arcs.signs[arc] != 0);
        let mut sample: Vec<C> = sampled.map(|arc| reduced_costs.price_listed(&reduced_costs.listed(arc))).collect();
        let wanted = reduced_costs.potentials.node_count().min(arc_count / SHORTLIST_RATIO) / step;
        let mut most = C::default();
        if wanted < sample.len() {
            most = most.max(sample.select_nth_unstable(wanted).1.clone());
        }
        self.shortlist.clear();
        for start in (0..arc_count).step_by(64) {
            let priced = reduced_costs.price(start..arc_count.min(start + 64)).enumerate();
            let mask = priced.fold(0, |mask, (at, (cost, sign))| mask | u64::from((cost < most) & (sign != 0)) << at);
            self.shortlist.extend(set_bits(mask).map(|at| reduced_costs.listed(start + at)));
        }
        (self.scanned, self.pivots, self.shortlist_cursor) = (0, 0, 0);
        self.search_shortlist(reduced_costs);
    }
}
