//! A run of primal pivots, on whichever form of the tree is quicker.
//!
//! Pivots start on the threaded [`Tree`](super::tree::Tree). Where cycles are long or subtrees large, it is packed into
//! a [`TwoLevelTree`] for a while. Both forms make the same pivots, and the choice rests on counted steps alone.

use super::basis::{Arcs, Basis, Cycle, Leaving};
use super::tree::ARTIFICIAL;
use super::two_level::{Block, PieceId, TwoLevelTree};
use crate::Control;
use crate::num::int::{Cost, Int};

// A step is the shift of one potential along the thread.
const STEPS_PER_CYCLE_ARC: usize = 4;
/// A pivot on the two-level tree takes about this many steps, and this many more times √n.
const TWO_LEVEL_STEPS: (usize, usize) = (400, 12);
/// The tree is packed once recent pivots have taken this many steps a node too many.
const EXCESS_PER_NODE: usize = 2;
/// It is unpacked after this much work a node, which is about what packing and unpacking take.
const WORK_PER_NODE: usize = 12;

/// A node potential.
pub(crate) trait Potential: Clone + Default {
    fn shifted(&self, by: &Self) -> Self;
}

impl<C: Cost> Potential for C {
    #[inline(always)]
    fn shifted(&self, by: &Self) -> Self {
        self.plus(by)
    }
}

/// The potentials as pricing reads them. On a packed tree each is its node's value plus its piece's.
pub(crate) struct Potentials<'a, P> {
    of_node: &'a [P],
    of_piece: &'a [P],
    pieces: &'a [PieceId],
}

impl<P: Potential> Potentials<'_, P> {
    pub fn node_count(&self) -> usize {
        self.of_node.len()
    }

    #[inline(always)]
    pub fn at(&self, node: u32) -> P {
        let own = &self.of_node[node as usize];
        if self.of_piece.is_empty() {
            return own.clone();
        }
        own.shifted(&self.of_piece[self.pieces[node as usize] as usize])
    }

    /// Runs a loop over these potentials. It is compiled once for each form, so that it does not ask at every node.
    /// Mark the closure `#[inline(always)]`.
    #[inline(always)]
    pub fn in_loop<R>(&self, work: impl FnOnce(Self) -> R) -> R {
        if self.of_piece.is_empty() {
            work(Self { of_piece: &[], pieces: &[], ..*self })
        } else {
            work(Self { ..*self })
        }
    }

    /// Those of all nodes, unless the tree is packed.
    pub fn as_slice(&self) -> Option<&[P]> {
        self.of_piece.is_empty().then_some(self.of_node)
    }
}

/// What a pivot did.
#[derive(Default)]
pub(crate) struct Pivot {
    /// The arc that it put at a new bound, unless that is artificial.
    pub leaving: Option<usize>,
    /// The potentials must shift by this times the entering arc's signed reduced cost. It is 0 if the tree is the same.
    pub sign: i8,
    /// The number of nodes whose potentials shift. On a packed tree it is a guess.
    pub shifted: usize,
    /// The piece that was split, and the new one that was part of it.
    pub split: Option<(usize, usize)>,
    top: u32,
}

/// When it is dropped, the basis and the potentials are up to date.
pub(crate) struct Pivoter<'a, 'g, W: Int, P: Potential> {
    basis: &'a mut Basis<'g, W>,
    potentials: &'a mut [P],
    control: &'a Control,
    packed: Option<Box<TwoLevelTree<W>>>,
    /// One that is not in use, kept for its memory.
    spare: Option<Box<TwoLevelTree<W>>>,
    /// For each piece of the packed tree, and where its last cycle is blocked.
    offsets: Vec<P>,
    block: Block,
    /// The steps that a pivot would take on a packed tree, and how many more the recent ones took.
    allowance: usize,
    excess: usize,
}

impl<'a, 'g, W: Int, P: Potential> Pivoter<'a, 'g, W, P> {
    /// The tree must be strongly feasible.
    pub fn new(basis: &'a mut Basis<'g, W>, potentials: &'a mut [P], control: &'a Control) -> Self {
        let allowance = TWO_LEVEL_STEPS.0 + TWO_LEVEL_STEPS.1 * potentials.len().isqrt();
        let (offsets, block) = Default::default();
        Self { basis, potentials, control, packed: None, spare: None, offsets, block, allowance, excess: 0 }
    }

    #[inline(always)]
    pub fn arcs(&self) -> Arcs<'_> {
        self.basis.arcs()
    }

    #[inline(always)]
    pub fn potentials(&self) -> Potentials<'_, P> {
        let pieces = self.packed.as_ref().map_or(&[][..], |tree| &tree.piece_of);
        Potentials { of_node: self.potentials, of_piece: &self.offsets, pieces }
    }

    /// As [`Basis::cycle_of`].
    #[inline]
    pub fn cycle_of(&mut self, entering: usize) -> Cycle<W> {
        let Some(tree) = &mut self.packed else { return self.basis.cycle_of(entering) };
        let (from, to) = self.basis.arcs().direction(entering);
        let [(down_capacity, down), (up_capacity, up)] = tree.find_cycle([from, to]);
        let (capacity, leaving) = self.basis.last_to_block(entering, (down_capacity, from), (up_capacity, to));
        self.block = if matches!(leaving, Leaving::Down(_)) { down } else { up };
        Cycle { entering, from, to, apex: from, length: 0, capacity, leaving }
    }

    /// As [`Basis::visit_cycle`], for the last cycle found, which must have some capacity.
    #[inline]
    pub fn visit_cycle(&self, cycle: &Cycle<W>, mut visit: impl FnMut(u32, i8)) {
        let Some(tree) = &self.packed else { return self.basis.visit_cycle(cycle, visit) };
        visit(cycle.entering as u32, self.basis.sign[cycle.entering]);
        tree.visit_cycle(|arc, rises| {
            if arc != ARTIFICIAL {
                visit(arc, if rises { 1 } else { -1 });
            }
        });
    }

    /// As [`Basis::ray`].
    pub fn ray(&mut self, cycle: &Cycle<W>) -> Vec<u32> {
        self.unpack();
        self.basis.ray(&self.basis.cycle_of(cycle.entering))
    }

    /// As [`Basis::pivot`], for the last cycle found. [`Self::shift`] must follow.
    #[inline]
    pub fn pivot(&mut self, cycle: &Cycle<W>) -> Pivot {
        let sign = if matches!(cycle.leaving, Leaving::Down(_)) { -1 } else { 1 };
        if self.packed.is_some() {
            return self.pivot_packed(cycle, sign);
        }
        let leaving = self.basis.leaving(cycle);
        self.excess += STEPS_PER_CYCLE_ARC * cycle.length as usize;
        let Some(moved) = self.basis.pivot(cycle) else { return Pivot { leaving, ..Pivot::default() } };
        let (tree, top) = (&self.basis.tree, moved.top);
        let (sign, shifted) = (if tree.is_smaller_side(top) { sign } else { -sign }, tree.smaller_side(top));
        self.excess += shifted;
        Pivot { leaving, sign, shifted, split: None, top }
    }

    fn pivot_packed(&mut self, cycle: &Cycle<W>, sign: i8) -> Pivot {
        let tree = self.packed.as_mut().expect("the tree is packed");
        if cycle.capacity != W::ZERO {
            tree.push(cycle.capacity);
        }
        let Some((_, top, link)) = self.basis.enter(cycle) else {
            return Pivot { leaving: Some(cycle.entering), ..Pivot::default() };
        };
        let (left, split) = tree.exchange(self.block, link);
        self.basis.make_nonbasic(left, matches!(cycle.leaving, Leaving::Up(_)));
        let split = split.map(|old| (old as usize, self.offsets.len()));
        self.offsets.extend(split.map(|(old, _)| self.offsets[old].clone()));
        let leaving = (!left.is_artificial()).then_some(left.arc as usize);
        Pivot { leaving, sign, shifted: self.allowance, split, top }
    }

    /// Adds `amount` to the potentials on one side of the entering arc, and visits each node or piece that it changes.
    #[inline(always)]
    pub fn shift(&mut self, pivot: &Pivot, amount: &P, mut visit: impl FnMut(usize)) {
        let mut shift = |values: &mut [P], index: usize| {
            values[index] = values[index].shifted(amount);
            visit(index);
        };
        let (offsets, potentials) = (&mut self.offsets[..], &mut *self.potentials);
        match &self.packed {
            _ if pivot.sign == 0 => {}
            Some(tree) => tree.moved().iter().for_each(|&piece| shift(offsets, piece as usize)),
            None => self.basis.tree.visit_smaller_side(pivot.top, |node| shift(potentials, node)),
        }
    }

    /// Packs or unpacks the tree if that is due, and says whether it did. Call it between pivots.
    #[inline(always)]
    pub fn adapt(&mut self) -> bool {
        self.excess = self.excess.saturating_sub(self.allowance);
        let is_due = match &self.packed {
            Some(tree) => tree.work > WORK_PER_NODE * self.potentials.len() || tree.is_full(),
            None => self.excess > EXCESS_PER_NODE * self.potentials.len(),
        };
        if is_due {
            self.change_form();
        }
        is_due
    }

    /// Packs the tree, or unpacks it.
    pub fn change_form(&mut self) {
        if self.packed.is_some() {
            return self.unpack();
        }
        let mut tree = self.spare.take().unwrap_or_else(|| {
            self.control.note_method("two-level tree");
            Box::default()
        });
        tree.pack(&self.basis.tree);
        self.offsets.push(P::default());
        (self.packed, self.excess) = (Some(tree), 0);
    }

    fn unpack(&mut self) {
        let Some(tree) = self.packed.take() else { return };
        tree.unpack(&mut self.basis.tree);
        for (potential, &piece) in self.potentials.iter_mut().zip(&tree.piece_of) {
            *potential = potential.shifted(&self.offsets[piece as usize]);
        }
        self.offsets.clear();
        self.spare = Some(tree);
    }
}

impl<W: Int, P: Potential> Drop for Pivoter<'_, '_, W, P> {
    fn drop(&mut self) {
        self.unpack();
    }
}
