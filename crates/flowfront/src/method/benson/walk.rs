//! Finishes the front place by place: solve at an open dual vertex near the last, cut at once, and go on.
//!
//! A solve costs about as much as its weights lie from the last ones. Each round crosses all the weights again, while
//! a walk crosses them once. Each walker has a thread and a part of its own, and all cut one polytope. Their pace
//! cannot change the points, but only with one walker does it leave their flows alone too.

use std::sync::{Mutex, MutexGuard};

use dashu_int::IBig;

use super::oracle::Oracle;
use super::search::{SOLVES_PER_REPORT, Search, solve_exactly};
use super::tour::{Site, squared_distance};
use super::weight_set::WeightSet;
use crate::control::{Control, parallel};
use crate::halt::Halt;
use crate::num::vector::Floats;

/// The next vertex is the nearest of the last so many that were made.
const CHOICES: usize = 16;
/// After so many solves a thread the walkers meet, to share their vertices and to recycle the polytope's.
const SOLVES_PER_LEG: usize = 512;
/// A cut is over sooner than a sleeping thread wakes. Tries that come too fast slow down the thread that cuts.
const TRIES_BEFORE_SLEEP: usize = 4000;
const PAUSES_PER_TRY: usize = 8;

struct Walker<'a> {
    oracle: Box<dyn Oracle + 'a>,
    position: Floats,
    /// The vertices that it has yet to visit; some may be removed or confirmed by now.
    stack: Vec<Site>,
}

struct Leg<'s, 'a> {
    search: &'s mut Search<'a>,
    solves_left: usize,
    is_over: bool,
}

/// Walks on from the vertices of `tour` on so many `threads`, for at most so many `solves`. It may leave any vertex open.
pub(super) fn walk(search: &mut Search, mut tour: Vec<Site>, threads: usize, mut solves: usize) -> Result<(), Halt> {
    let (searched, scale, control) = (search.searched.clone(), search.scale(), search.control);
    let (part, mut walkers) = (tour.len().div_ceil(threads), Vec::new());
    control.note_method("walk over dual vertices");
    while let Some(position) = tour.last().map(|site| site.position.clone()) {
        let stack = tour.split_off(tour.len().saturating_sub(part));
        walkers.push(Walker { oracle: search.oracle_near(&position), position, stack });
    }
    while solves > 0 && !search.is_stopped && walkers.iter().any(|walker| !walker.stack.is_empty()) {
        let solves_left = solves.min(SOLVES_PER_LEG * walkers.len());
        let leg = Mutex::new(Leg { search, solves_left, is_over: false });
        let busy = walkers.iter_mut().filter(|walker| !walker.stack.is_empty());
        let results = parallel::map(busy, |walker| {
            let result = walker.walk(&leg, &searched, &scale, control);
            lock(&leg).is_over = true;
            result
        });
        solves -= solves_left - lock(&leg).solves_left;
        results.into_iter().collect::<Result<(), _>>()?;
        walkers.iter_mut().for_each(|walker| walker.stack.retain(|site| is_open(search, site.vertex)));
        search.polytope.recycle();
        share(&mut walkers);
    }
    Ok(())
}

impl Walker<'_> {
    fn walk(&mut self, leg: &Mutex<Leg>, searched: &WeightSet, scale: &[f64], control: &Control) -> Result<(), Halt> {
        let mut solved = None;
        loop {
            let mut leg = lock(leg);
            if let Some(solved) = solved {
                let made = leg.search.take(solved).to_vec();
                let open = made.into_iter().filter(|&vertex| is_open(leg.search, vertex));
                self.stack.extend(open.map(|vertex| leg.search.site(vertex, scale)));
            }
            if leg.is_over || leg.solves_left == 0 || leg.search.is_stopped {
                return Ok(());
            }
            let Some(index) = self.next_vertex(leg.search) else { return Ok(()) };
            let vertex = leg.search.polytope.vertex(index).clone();
            leg.solves_left -= 1;
            if leg.solves_left.is_multiple_of(SOLVES_PER_REPORT) {
                control.report(leg.search.points.len(), None);
            }
            drop(leg);
            solved = Some(solve_exactly(&mut *self.oracle, (index, &vertex), searched, control)?);
        }
    }

    fn next_vertex(&mut self, search: &Search) -> Option<u32> {
        loop {
            let choices = self.stack.len().saturating_sub(CHOICES)..self.stack.len();
            // Floats that are not negative are in the order of their bits.
            let nearest =
                choices.min_by_key(|&at| squared_distance(&self.position, &self.stack[at].position).to_bits());
            let site = self.stack.remove(nearest?);
            if is_open(search, site.vertex) {
                self.position = site.position;
                return Some(site.vertex);
            }
        }
    }
}

fn is_open(search: &Search, vertex: u32) -> bool {
    let vertex = search.polytope.vertex(vertex);
    !vertex.is_removed() && *vertex.gap_bound() > IBig::ZERO
}

/// Gives each idle walker the older half of the longest stack.
fn share(walkers: &mut [Walker]) {
    for idle in 0..walkers.len() {
        if walkers[idle].stack.is_empty()
            && let Some(longest) = walkers.iter_mut().map(|walker| &mut walker.stack).max_by_key(|stack| stack.len())
        {
            walkers[idle].stack = longest.drain(..longest.len() / 2).rev().collect();
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    let attempt = |_| mutex.try_lock().map_err(|_| (0..PAUSES_PER_TRY).for_each(|_| std::hint::spin_loop())).ok();
    (0..TRIES_BEFORE_SLEEP).find_map(attempt).unwrap_or_else(|| mutex.lock().expect("no thread panics"))
}
