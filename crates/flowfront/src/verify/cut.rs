//! Hoffman's condition: no circulation exists if more must cross a border one way than can cross it the other way.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use dashu_ratio::RBig;

use super::circulation::{Carries, Circulation};
use super::plans::shown;
use super::residual::Stopped;
use crate::{Control, Cut, Side};

/// The places of [`Border`] that stand for all that is surely outside the cut, and surely inside it.
const OUTSIDE: usize = 0;
const INSIDE: usize = 1;

pub(super) fn check(graph: &Circulation, cut: &Cut, control: &Control) -> Result<Result<(), String>, Stopped> {
    let (mut places, mut count) = (vec![OUTSIDE; graph.node_count], INSIDE + 1);
    for name in &cut.nodes {
        match graph.problem.network.find_node(name).map(|node| (node, graph.exits[node] as usize)) {
            Ok((node, exit)) if node == exit => places[node] = INSIDE,
            Ok((node, exit)) => (places[node], places[exit], count) = (count, count + 1, count + 2),
            Err(unknown) => return Ok(Err(unknown.to_string())),
        }
    }
    let has_halves = count > INSIDE + 1;
    let is_inside = match has_halves {
        true => Border::new(graph, cut.side, &places, count).tightest(control)?,
        false => vec![false, true],
    };
    Ok(compare(graph, cut, has_halves, |node| is_inside[places[node as usize]]))
}

/// Where halves were chosen, the cut may be another than the stated one, but must fall as far short.
fn compare(graph: &Circulation, cut: &Cut, has_halves: bool, is_inside: impl Fn(u32) -> bool) -> Result<(), String> {
    let (mut required, mut capacity, mut crossing) = (RBig::ZERO, RBig::ZERO, BTreeSet::new());
    for (link, &[_, to]) in graph.ends.iter().enumerate().filter(|(_, ends)| is_inside(ends[0]) != is_inside(ends[1])) {
        let bounds = graph.bounds(link);
        if is_inside(to) != (cut.side == Side::Demand) {
            required += bounds.least;
            continue;
        }
        let most = bounds.most.ok_or("any amount can cross the cut")?;
        match graph.carries(link) {
            Carries::Own(_) | Carries::Return => required -= most,
            Carries::Through(_) => capacity += most,
            Carries::Arc(arc) | Carries::Reverse(arc) => {
                crossing.insert(arc as u32);
                capacity += most;
            }
        }
    }
    let (stated, room) = (cut.required.to_ratio(), cut.capacity.to_ratio());
    let is_borne_out =
        if has_halves { &required - &capacity >= &stated - &room } else { required == stated && capacity == room };
    if stated <= room || !is_borne_out {
        return Err(format!("{} must cross the cut, and {} can", shown(&required), shown(&capacity)));
    }
    match crossing.symmetric_difference(&cut.arcs.iter().copied().collect()).next().filter(|_| !has_halves) {
        Some(arc) => Err(format!("it is wrong about whether arc {} crosses the cut", u64::from(*arc) + 1)),
        None => Ok(()),
    }
}

/// A cut names whole nodes, but may run through a zone or a node with a capacity. Which of their halves lie inside
/// is a minimum cut among those halves alone.
struct Border {
    /// What more can pass from each place to each other.
    room: Vec<BTreeMap<usize, RBig>>,
}

impl Border {
    fn new(graph: &Circulation, side: Side, places: &[usize], count: usize) -> Self {
        let (mut border, mut needs) = (Self { room: vec![BTreeMap::new(); count] }, vec![RBig::ZERO; count]);
        let mut unlimited = Vec::new();
        for (link, ends) in graph.ends.iter().enumerate() {
            let [tail, head] = ends.map(|end| places[end as usize]);
            if tail == head {
                continue;
            }
            let ((from, to), bounds) =
                (if side == Side::Demand { (tail, head) } else { (head, tail) }, graph.bounds(link));
            needs[from] += &bounds.least;
            needs[to] -= &bounds.least;
            match bounds.most {
                Some(most) => border.widen(from, to, &(most - bounds.least)),
                None => unlimited.push((from, to)),
            }
        }
        for (place, need) in needs.iter().enumerate().skip(INSIDE + 1) {
            if *need > RBig::ZERO { border.widen(place, INSIDE, need) } else { border.widen(OUTSIDE, place, &-need) }
        }
        let plenty = border.room.iter().flat_map(BTreeMap::values).fold(RBig::ONE, |sum, room| sum + room);
        unlimited.into_iter().for_each(|(from, to)| border.widen(from, to, &plenty));
        border
    }

    fn widen(&mut self, from: usize, to: usize, amount: &RBig) {
        *self.room[from].entry(to).or_default() += amount;
    }

    /// Whether each place is inside: those that cannot be reached once every path inwards is full.
    fn tightest(mut self, control: &Control) -> Result<Vec<bool>, Stopped> {
        while !control.is_stopped() {
            let parents = self.search();
            let nearer = |&place: &usize| parents[place].filter(|_| place != OUTSIDE);
            let path: Vec<_> = std::iter::successors(Some(INSIDE), nearer).collect();
            let Some(amount) = path.windows(2).map(|step| &self.room[step[1]][&step[0]]).min().cloned() else {
                return Ok(parents.iter().map(Option::is_none).collect());
            };
            for step in path.windows(2) {
                self.widen(step[1], step[0], &-&amount);
                self.widen(step[0], step[1], &amount);
            }
        }
        Err(Stopped)
    }

    /// The place before each on a shortest path with room from the outside, until the inside is reached.
    fn search(&self) -> Vec<Option<usize>> {
        let (mut parents, mut queue) = (vec![None; self.room.len()], VecDeque::from([OUTSIDE]));
        parents[OUTSIDE] = Some(OUTSIDE);
        while let Some(from) = queue.pop_front().filter(|_| parents[INSIDE].is_none()) {
            for (&to, room) in &self.room[from] {
                if *room > RBig::ZERO && parents[to].is_none() {
                    parents[to] = Some(from);
                    queue.push_back(to);
                }
            }
        }
        parents
    }
}
