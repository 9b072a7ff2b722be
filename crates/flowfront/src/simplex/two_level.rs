//! A spanning tree on which a pivot takes about √n steps, however long its cycle and large its subtree.
//!
//! The tree is *packed*: its nodes are numbered in preorder with the heavy child first (Sleator and Tarjan, 1983), so
//! that a path is a few ranges of an array. Each leaving arc then cuts the packed tree into one more *piece*, and the
//! arcs that entered join the pieces into a small tree of their own. Potentials shift a whole piece at a time. As the
//! pieces multiply, pivots slow down, until it pays to unpack the tree and pack it again.

use std::ops::Range;

use super::tree::{Link, Tree};
use crate::num::int::Int;
use crate::num::simd::with_vectors;

pub(crate) type PieceId = u16;

/// The heavy path that a position lies on: its first position, and that one's parent.
#[derive(Clone, Copy, Default)]
struct HeavyPath {
    top: u32,
    above: u32,
}

/// A connected part of the packed tree. It hangs by the arc in `slot`, from position `exit` in it to `beyond`.
#[derive(Clone, Copy, Default)]
struct Piece {
    /// Its top in the packed tree.
    first: u32,
    exit: u32,
    beyond: u32,
    slot: u32,
}

/// Consecutive slots on the way from an end of the entering arc to the apex.
#[derive(Clone, Copy)]
struct Leg {
    start: u32,
    end: u32,
    /// Whether the way runs as `up` does, and so from the last slot to the first.
    is_rising: bool,
    /// The piece that it lies in or leads out of, as an index into [`Way::entries`].
    entry: u16,
}

impl Leg {
    fn slots(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// One half of a cycle.
#[derive(Default)]
struct Way {
    /// The pieces that it passes, each with the position at which it comes in.
    entries: Vec<(PieceId, u32)>,
    legs: Vec<Leg>,
}

/// Where a half of the cycle is blocked. The half from the entering arc's start is 0, and the other is 1.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Block {
    half: usize,
    leg: usize,
}

/// A *slot* holds a tree arc: the packed link of the node at that position or, past the last node, an arc that entered.
#[derive(Default)]
pub(super) struct TwoLevelTree<W> {
    nodes: Vec<u32>,
    sizes: Vec<u32>,
    heavy_paths: Vec<HeavyPath>,
    /// For each slot, as in [`Link`].
    up: Vec<W>,
    down: Vec<W>,
    arcs: Vec<(u32, bool)>,
    /// For each node.
    positions: Vec<u32>,
    pub piece_of: Vec<PieceId>,
    /// For each piece.
    pieces: Vec<Piece>,
    parents: Vec<PieceId>,
    ranks: Vec<u32>,
    is_moved: Vec<bool>,
    /// The pieces by rising rank, which puts parents before their children.
    order: Vec<PieceId>,
    next_rank: u32,
    ways: [Way; 2],
    moved: Vec<PieceId>,
    /// The pieces and legs visited since it was packed.
    pub work: usize,
}

impl<W: Int> TwoLevelTree<W> {
    pub fn pack(&mut self, tree: &Tree<W>) {
        let (count, root) = (tree.root() + 1, tree.root());
        for list in [&mut self.nodes, &mut self.sizes, &mut self.positions] {
            list.resize(count, 0);
        }
        self.heavy_paths.resize(count, HeavyPath::default());
        self.up.resize(count, W::ZERO);
        self.down.resize(count, W::ZERO);
        self.arcs.resize(count, (0, false));
        (self.nodes[0], self.sizes[0], self.positions[root]) = (root as u32, count as u32, 0);
        // Light children fill their parent's range from its end.
        let mut ends = vec![count as u32; count];
        for node in tree.preorder() {
            let link = tree.link(node);
            let above = self.positions[link.parent as usize];
            let mut position = above + 1;
            if 2 * link.size <= self.sizes[above as usize] {
                ends[above as usize] -= link.size;
                position = ends[above as usize];
            }
            let at = position as usize;
            self.heavy_paths[at] =
                if position == above + 1 { self.heavy_paths[at - 1] } else { HeavyPath { top: position, above } };
            (self.positions[node], self.nodes[at]) = (position, node as u32);
            (self.sizes[at], ends[at]) = (link.size, position + link.size);
            (self.up[at], self.down[at], self.arcs[at]) = (link.up, link.down, (link.arc, link.points_up));
        }
        self.piece_of.clear();
        self.piece_of.resize(count, 0);
        (self.pieces, self.parents, self.ranks) = (vec![Piece::default()], vec![0], vec![0]);
        (self.is_moved, self.order, self.next_rank, self.work) = (vec![false], vec![0], 1, 0);
    }

    /// Brings the tree that was packed up to date.
    pub fn unpack(&self, tree: &mut Tree<W>) {
        for (link, &position) in tree.links.iter_mut().zip(&self.positions).take(self.nodes.len() - 1) {
            (link.up, link.down) = (self.up[position as usize], self.down[position as usize]);
        }
        for piece in self.order[1..].iter().map(|&piece| self.pieces[piece as usize]) {
            let mut link = Link { parent: self.nodes[piece.beyond as usize], ..self.link_in(piece.slot as usize) };
            let mut node = self.nodes[piece.exit as usize];
            loop {
                let old = std::mem::replace(&mut tree.links[node as usize], link);
                if node == self.nodes[piece.first as usize] {
                    break;
                }
                (link, node) = (old.turned(node), old.parent);
            }
        }
        tree.thread();
    }

    /// The pieces that the last exchange gave a new way to the root.
    pub fn moved(&self) -> &[PieceId] {
        &self.moved
    }

    pub fn is_full(&self) -> bool {
        self.pieces.len() >= PieceId::MAX as usize || self.next_rank > u32::MAX / 2
    }

    fn link_in(&self, slot: usize) -> Link<W> {
        let (arc, points_up) = self.arcs[slot];
        Link { parent: 0, size: 0, arc, points_up, up: self.up[slot], down: self.down[slot] }
    }

    #[inline(always)]
    fn piece_at(&self, position: u32) -> PieceId {
        self.piece_of[self.nodes[position as usize] as usize]
    }

    /// Finds the cycle of an arc between `ends`. For each half, it returns the residual capacity and the last leg to
    /// block. The second half is left out if the first has no capacity, since nothing in it can block then.
    pub fn find_cycle(&mut self, ends: [u32; 2]) -> [(W, Block); 2] {
        let mut ways = std::mem::take(&mut self.ways);
        let mut at = ends.map(|node| (self.piece_of[node as usize], self.positions[node as usize]));
        for (way, at) in ways.iter_mut().zip(at) {
            way.legs.clear();
            way.entries.clear();
            way.entries.push(at);
        }
        while at[0].0 != at[1].0 {
            let half = usize::from(self.ranks[at[0].0 as usize] < self.ranks[at[1].0 as usize]);
            let piece = at[half].0 as usize;
            at[half] = (self.parents[piece], self.pieces[piece].beyond);
            ways[half].entries.push(at[half]);
        }
        // Of the three meeting points, two are the same and the third is the apex.
        let [a, b, exit] = [at[0].1, at[1].1, self.pieces[at[0].0 as usize].exit];
        let apex = self.common_ancestor(a, b) ^ self.common_ancestor(a, exit) ^ self.common_ancestor(b, exit);
        let mut blocks = [0, 1].map(|half| (W::INFINITE, Block { half, leg: 0 }));
        for (half, way) in ways.iter_mut().enumerate() {
            blocks[half] = self.walk(way, half, apex);
            self.work += way.legs.len();
            if blocks[half].0 == W::ZERO {
                break;
            }
        }
        self.ways = ways;
        blocks
    }

    fn common_ancestor(&self, mut a: u32, mut b: u32) -> u32 {
        loop {
            let (on_a, on_b) = (self.heavy_paths[a as usize], self.heavy_paths[b as usize]);
            match on_a.top.cmp(&on_b.top) {
                std::cmp::Ordering::Equal => return a.min(b),
                std::cmp::Ordering::Greater => a = on_a.above,
                std::cmp::Ordering::Less => b = on_b.above,
            }
        }
    }

    /// Lists the legs of `way`, as far as the first that has no capacity.
    fn walk(&self, way: &mut Way, half: usize, apex: u32) -> (W, Block) {
        let (mut capacity, mut block) = (W::INFINITE, Block { half, leg: 0 });
        with_vectors(
            #[inline(always)]
            || {
                for (entry, &(piece, position)) in (0..).zip(&way.entries) {
                    let (Piece { exit, slot, .. }, known) = (self.pieces[piece as usize], way.legs.len());
                    let is_last = entry as usize + 1 == way.entries.len();
                    self.add_packed_path(position, if is_last { apex } else { exit }, entry, &mut way.legs);
                    if !is_last {
                        way.legs.push(Leg { start: slot, end: slot + 1, is_rising: true, entry });
                    }
                    for (index, &leg) in way.legs.iter().enumerate().skip(known) {
                        let least = self.residuals(leg, half).iter().fold(W::INFINITE, |least, &it| least.min(it));
                        if least < capacity || (half == 1 && least == capacity) {
                            (capacity, block.leg) = (least, index);
                        }
                    }
                    if capacity == W::ZERO {
                        break;
                    }
                }
            },
        );
        (capacity, block)
    }

    #[inline(always)]
    fn add_packed_path(&self, mut from: u32, mut to: u32, entry: u16, legs: &mut Vec<Leg>) {
        // Falling legs are found last first, so each goes in before those found earlier.
        let mut turn = legs.len();
        while from != to {
            let is_rising = from > to;
            let (low, high) = if is_rising { (&mut from, to) } else { (&mut to, from) };
            let HeavyPath { top, above } = self.heavy_paths[*low as usize];
            // A heavy path is consecutive, so one that starts by `high` holds it.
            let (start, next) = if top > high { (top, above) } else { (high + 1, high) };
            legs.insert(turn, Leg { start, end: *low + 1, is_rising, entry });
            (*low, turn) = (next, turn + usize::from(is_rising));
        }
    }

    /// Flow runs against the first half's way, and along the second's.
    #[inline(always)]
    fn residuals(&self, leg: Leg, half: usize) -> &[W] {
        &(if leg.is_rising == (half == 1) { &self.up } else { &self.down })[leg.slots()]
    }

    /// The slot of the last arc that is full.
    fn blocking_slot(&self, Block { half, leg }: Block) -> (Leg, usize) {
        let leg = self.ways[half].legs[leg];
        let mut residuals = self.residuals(leg, half).iter();
        let offset = if leg.is_rising == (half == 1) {
            residuals.position(|&residual| residual == W::ZERO)
        } else {
            residuals.rposition(|&residual| residual == W::ZERO)
        };
        (leg, leg.start as usize + offset.expect("the push has filled an arc of this leg"))
    }

    /// Visits the arcs of the cycle, each with whether its flow rises.
    pub fn visit_cycle(&self, mut visit: impl FnMut(u32, bool)) {
        for (half, way) in self.ways.iter().enumerate() {
            for leg in &way.legs {
                for &(arc, points_up) in &self.arcs[leg.slots()] {
                    visit(arc, points_up == (leg.is_rising == (half == 1)));
                }
            }
        }
    }

    /// Sends `amount` round the cycle.
    pub fn push(&mut self, amount: W) {
        let Self { ways, up, down, .. } = self;
        with_vectors(
            #[inline(always)]
            || {
                for (half, way) in ways.iter().enumerate() {
                    for leg in &way.legs {
                        let rise = if leg.is_rising == (half == 1) { amount } else { -amount };
                        for (up, down) in up[leg.slots()].iter_mut().zip(&mut down[leg.slots()]) {
                            (*up, *down) = (*up - rise, *down + rise);
                        }
                    }
                }
            },
        );
    }

    /// After the push, takes out the last arc that is full at `block`, and hangs that half's end by `link`. Returns the
    /// arc that left, as a link from the part that was cut off, and the piece that was split to make the newest one.
    pub fn exchange(&mut self, block: Block, link: Link<W>) -> (Link<W>, Option<PieceId>) {
        let (leg, slot) = self.blocking_slot(block);
        let left = if leg.is_rising { self.link_in(slot) } else { self.link_in(slot).turned(0) };
        let mut stem = std::mem::take(&mut self.ways[block.half].entries);
        stem.truncate(leg.entry as usize + 1);
        let cut_piece = stem[leg.entry as usize].0;
        let start = self.order.partition_point(|&piece| self.ranks[piece as usize] < self.ranks[cut_piece as usize]);
        let is_split = slot < self.nodes.len();
        if is_split {
            self.order[start] = self.split(cut_piece, slot as u32);
            stem[leg.entry as usize].0 = self.piece_at(stem[leg.entry as usize].1);
        }
        self.reroot(&stem, link, if is_split { self.up.len() } else { slot });
        self.collect_moved(start, cut_piece);
        self.ways[block.half].entries = stem;
        (left, is_split.then_some(cut_piece))
    }

    /// Cuts `piece` above the position `cut`. The likely smaller part becomes a new piece. Returns the part that
    /// still hangs where the piece did.
    fn split(&mut self, piece: PieceId, cut: u32) -> PieceId {
        let (new, old) = (self.pieces.len() as PieceId, self.pieces[piece as usize]);
        let [inner, whole] = [cut, old.first].map(|top| top..top + self.sizes[top as usize]);
        self.pieces.push(old);
        self.parents.push(self.parents[piece as usize]);
        self.ranks.push(self.ranks[piece as usize]);
        self.is_moved.push(false);
        if 2 * inner.len() <= whole.len() {
            self.relabel(inner, piece, new);
            self.pieces[new as usize].first = cut;
        } else {
            self.relabel(whole.start..inner.start, piece, new);
            self.relabel(inner.end..whole.end, piece, new);
            self.pieces[piece as usize].first = cut;
        }
        self.piece_at(old.exit)
    }

    fn relabel(&mut self, positions: Range<u32>, old: PieceId, new: PieceId) {
        let mut position = positions.start as usize;
        while position < positions.end as usize {
            let piece = &mut self.piece_of[self.nodes[position] as usize];
            if *piece == old {
                (*piece, position) = (new, position + 1);
            } else {
                position += self.sizes[position] as usize;
            }
        }
    }

    /// Hangs the first piece of `stem` by `link`, which goes into the free `slot`, and each other from the one before.
    fn reroot(&mut self, stem: &[(PieceId, u32)], mut link: Link<W>, mut slot: usize) {
        if slot == self.up.len() {
            self.up.push(W::ZERO);
            self.down.push(W::ZERO);
            self.arcs.push((0, false));
        }
        let mut beyond = self.positions[link.parent as usize];
        self.moved.clear();
        for &(piece, entry) in stem {
            (self.up[slot], self.down[slot], self.arcs[slot]) = (link.up, link.down, (link.arc, link.points_up));
            let old = self.pieces[piece as usize];
            self.pieces[piece as usize] = Piece { exit: entry, beyond, slot: slot as u32, ..old };
            (self.parents[piece as usize], self.is_moved[piece as usize]) = (self.piece_at(beyond), true);
            self.moved.push(piece);
            (beyond, slot) = (old.exit, old.slot as usize);
            link = self.link_in(slot).turned(0);
        }
    }

    /// Adds to the moved pieces all that hang from them, which lie past `start` in the order, and puts them last.
    fn collect_moved(&mut self, start: usize, cut_piece: PieceId) {
        let (stem_length, count) = (self.moved.len(), self.order.len());
        self.moved.resize(stem_length + count - start, 0);
        let (mut kept, mut moved) = (start + usize::from(!self.is_moved[self.order[start] as usize]), stem_length);
        for index in start + 1..count {
            let piece = self.order[index];
            if self.is_moved[piece as usize] {
                continue;
            }
            if self.parents[piece as usize] == cut_piece {
                self.parents[piece as usize] = self.piece_at(self.pieces[piece as usize].beyond);
            }
            let is_moved = self.is_moved[self.parents[piece as usize] as usize];
            (self.is_moved[piece as usize], self.order[kept], self.moved[moved]) = (is_moved, piece, piece);
            (kept, moved) = (kept + usize::from(!is_moved), moved + usize::from(is_moved));
        }
        self.moved.truncate(moved);
        self.order.truncate(kept);
        self.order.extend(&self.moved);
        for &piece in &self.moved {
            (self.is_moved[piece as usize], self.ranks[piece as usize]) = (false, self.next_rank);
            self.next_rank += 1;
        }
        self.work += count - start;
    }
}
