//! The spanning tree of a basis, with the flow on its arcs.
//!
//! The thread is a cyclic list of the nodes in preorder, so every subtree is one segment of it, and so is the rest
//! of the tree (the XTI labels of Barr, Glover and Klingman, 1979). An extra root, the last node, holds the tree
//! together by artificial arcs.

use crate::num::int::Int;

pub(super) const ARTIFICIAL: u32 = u32::MAX;

/// The arc from a node to its parent. A walk round a cycle reads nothing else.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link<W> {
    pub parent: u32,
    /// Nodes in the subtree, this one included.
    pub size: u32,
    pub arc: u32,
    /// Whether the arc runs from the node to its parent.
    pub points_up: bool,
    /// The residual capacity from the node to its parent.
    pub up: W,
    /// The residual capacity from its parent to the node.
    pub down: W,
}

impl<W: Int> Link<W> {
    /// An artificial arc to `root` that carries the node's own `supply`.
    pub(super) fn artificial(root: u32, size: u32, supply: W) -> Self {
        let points_up = supply >= W::ZERO;
        let (up, down) = if points_up { (W::INFINITE - supply, supply) } else { (-supply, W::INFINITE + supply) };
        Self { parent: root, size, arc: ARTIFICIAL, points_up, up, down }
    }

    /// The same arc as the link of its parent, which then hangs from `node`.
    #[inline(always)]
    pub(super) fn turned(&self, node: u32) -> Self {
        Self { parent: node, points_up: !self.points_up, up: self.down, down: self.up, ..*self }
    }

    pub fn is_artificial(&self) -> bool {
        self.arc == ARTIFICIAL
    }

    /// The arc's flow above its lower bound.
    #[inline(always)]
    pub fn above_lower(&self) -> W {
        if self.points_up { self.down } else { self.up }
    }
}

/// The subtree that an exchange gave a new parent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moved {
    /// Its new top: an end of the entering arc.
    pub top: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Tree<W> {
    pub(super) links: Vec<Link<W>>,
    next: Vec<u32>,
    previous: Vec<u32>,
    /// The end of each node's segment of the thread.
    last: Vec<u32>,
}

impl<W: Int> Tree<W> {
    /// Every node hangs from the root by an artificial arc that carries its supply.
    pub(super) fn star(supply: &[W]) -> Self {
        let root = supply.len() as u32;
        let mut links: Vec<_> = supply.iter().map(|&supply| Link::artificial(root, 1, supply)).collect();
        links.push(Link::artificial(root, root + 1, W::ZERO));
        let previous: Vec<_> = std::iter::once(root).chain(0..root).collect();
        let last = (0..root).chain([previous[root as usize]]).collect();
        Self { links, next: (1..=root).chain([0]).collect(), previous, last }
    }

    /// Works out the thread and the sizes from the parents.
    pub(super) fn thread(&mut self) {
        let count = self.links.len() as u32;
        for list in [&mut self.next, &mut self.previous, &mut self.last] {
            list.clear();
            list.extend(0..count);
        }
        let mut children = vec![0_u32; count as usize];
        for link in &mut self.links {
            children[link.parent as usize] += 1;
            link.size = 1;
        }
        // A subtree is appended to its parent's once it is whole. The root is its own child, so it never is.
        for start in 0..count {
            let mut node = start;
            while node <= start && children[node as usize] == 0 {
                let Link { parent, size, .. } = self.links[node as usize];
                self.join(self.last[parent as usize], node);
                self.last[parent as usize] = self.last[node as usize];
                self.links[parent as usize].size += size;
                children[parent as usize] -= 1;
                node = parent;
            }
        }
        self.join(self.last[count as usize - 1], count - 1);
    }

    pub(super) fn copy_from(&mut self, source: &Self) {
        self.links.clone_from(&source.links);
        self.next.clone_from(&source.next);
        self.previous.clone_from(&source.previous);
        self.last.clone_from(&source.last);
    }

    pub fn root(&self) -> usize {
        self.links.len() - 1
    }

    #[inline(always)]
    pub fn link(&self, node: usize) -> &Link<W> {
        &self.links[node]
    }

    /// The subtree of `top` in preorder, `top` first.
    #[inline]
    pub fn subtree(&self, top: usize) -> impl Iterator<Item = usize> + '_ {
        let thread = std::iter::successors(Some(top), |&node| Some(self.next[node] as usize));
        thread.take(self.links[top].size as usize)
    }

    /// Every node but the root, parents before their children.
    #[inline]
    pub fn preorder(&self) -> impl Iterator<Item = usize> + '_ {
        self.subtree(self.root()).skip(1)
    }

    /// Whether the subtree of `top` is no larger than the rest of the tree.
    #[inline(always)]
    pub fn is_smaller_side(&self, top: u32) -> bool {
        2 * self.links[top as usize].size as usize <= self.links.len()
    }

    /// The number of nodes in the subtree of `top` or in the rest of the tree, whichever is smaller.
    #[inline(always)]
    pub fn smaller_side(&self, top: u32) -> usize {
        let size = self.links[top as usize].size as usize;
        size.min(self.links.len() - size)
    }

    /// The arc that entered, and the sign with which its reduced cost must be added to the potentials
    /// of the smaller side to make it zero.
    #[inline(always)]
    pub fn shift_after(&self, moved: Moved) -> (usize, i8) {
        let link = self.link(moved.top as usize);
        (link.arc as usize, if link.points_up == self.is_smaller_side(moved.top) { -1 } else { 1 })
    }

    /// Visits the subtree of `top` or the rest of the tree, whichever is smaller, in no set order.
    #[inline(always)]
    pub fn visit_smaller_side(&self, top: u32, mut visit: impl FnMut(usize)) {
        let (size, last) = (self.links[top as usize].size as usize, self.last[top as usize]);
        let (mut front, mut back, count) = if self.is_smaller_side(top) {
            (top, last, size)
        } else {
            (self.next[last as usize], self.previous[top as usize], self.links.len() - size)
        };

        // Each step waits for a load, so two walks at once take the time of one.
        let (next, previous) = (&self.next[..], &self.previous[..]);
        for _ in 0..count / 2 {
            visit(front as usize);
            visit(back as usize);
            (front, back) = (next[front as usize], previous[back as usize]);
        }
        if count % 2 == 1 {
            visit(front as usize);
        }
    }

    /// Cuts the link above `cut`, and hangs its subtree from `top`, a node in it, by `link`.
    /// `apex` is a common ancestor of both parents.
    #[inline]
    pub(super) fn exchange(&mut self, cut: u32, top: u32, link: Link<W>, apex: u32) -> Moved {
        let size = self.links[cut as usize].size;
        self.detach(cut, apex);
        let last = self.reroot(cut, top, Link { size, ..link });
        self.attach(top, last, apex);
        Moved { top }
    }

    #[inline(always)]
    fn join(&mut self, first: u32, second: u32) {
        self.next[first as usize] = second;
        self.previous[second as usize] = first;
    }

    #[inline(always)]
    fn detach(&mut self, cut: u32, apex: u32) {
        let Link { parent, size, .. } = self.links[cut as usize];
        let (before, last) = (self.previous[cut as usize], self.last[cut as usize]);
        self.join(before, self.next[last as usize]);
        self.replace_last(parent, last, before);
        self.walk_up(parent, apex, |link| link.size -= size);
    }

    #[inline(always)]
    fn attach(&mut self, top: u32, last: u32, apex: u32) {
        let Link { parent, size, .. } = self.links[top as usize];
        self.join(last, self.next[parent as usize]);
        self.join(parent, top);
        self.replace_last(parent, parent, last);
        self.walk_up(parent, apex, |link| link.size += size);
    }

    /// Makes `new` the end of every segment above `node` that ended at `old`.
    #[inline(always)]
    fn replace_last(&mut self, mut node: u32, old: u32, new: u32) {
        // The root is its own parent, and `new` differs from `old`, so this stops there at the latest.
        while self.last[node as usize] == old {
            self.last[node as usize] = new;
            node = self.links[node as usize].parent;
        }
    }

    /// Changes each link from `node` up to, but without, `apex`.
    #[inline(always)]
    pub(super) fn walk_up(&mut self, mut node: u32, apex: u32, mut change: impl FnMut(&mut Link<W>)) {
        while node != apex {
            let link = &mut self.links[node as usize];
            change(link);
            node = link.parent;
        }
    }

    /// Makes `top` the top of the detached subtree of `cut`, and returns the end of its segment.
    ///
    /// Each node on the stem from `top` to `cut` becomes the last child of the one that was below it.
    #[inline(always)]
    fn reroot(&mut self, cut: u32, top: u32, link: Link<W>) -> u32 {
        let mut old = std::mem::replace(&mut self.links[top as usize], link);
        let (mut below, mut below_last) = (top, self.last[top as usize]);
        let (mut before, mut after) = (self.previous[top as usize], self.next[below_last as usize]);
        let mut end = below_last;
        while below != cut {
            let node = old.parent;
            let (node_last, node_before) = (self.last[node as usize], self.previous[node as usize]);
            // What stays under `node` is its segment up to the hole that `below` left, and after it.
            self.join(end, node);
            end = before;
            if node_last != below_last {
                let node_after = self.next[node_last as usize];
                self.join(end, after);
                (end, after) = (node_last, node_after);
            }
            let turned = Link { size: link.size - old.size, ..old.turned(below) };
            old = std::mem::replace(&mut self.links[node as usize], turned);
            (below, below_last, before) = (node, node_last, node_before);
        }
        while below != top {
            self.last[below as usize] = end;
            below = self.links[below as usize].parent;
        }
        self.last[top as usize] = end;
        end
    }
}
