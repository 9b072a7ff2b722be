//! The designs whose fronts are known, and their envelope.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::fixed_design::{self, Design, DesignFront};
use crate::Control;
use crate::halt::Halt;
use crate::method::biobjective::{Boundary, Frame};
use crate::method::design::exact::usable_arcs;
use crate::method::design::incumbents::UpperBound;
use crate::mip::{Model, ObjectiveFunction};
use crate::objective_space::{Envelope, Polyline};
use crate::reduce::Flow;

/// Clones share their memory until one changes. A task works on a clone, and its round merges what it added.
#[derive(Clone)]
pub(super) struct Incumbents {
    pub envelope: Arc<Envelope<Design>>,
    pub boundary: Arc<Boundary>,
    evaluated: Arc<FxHashSet<Vec<u32>>>,
    added: Added,
    /// That of the designs' own fronts.
    pub control: Control,
}

/// What was evaluated since the last merge, and the fronts that improved the envelope.
#[derive(Clone, Default)]
struct Added {
    designs: Vec<Vec<u32>>,
    fronts: Vec<DesignFront>,
}

impl Incumbents {
    pub fn new(frame: Frame, control: &Control) -> Self {
        let boundary = Arc::new(Boundary::new(&Envelope::<Design>::default(), &Arc::new(frame)));
        let (envelope, evaluated, added) = Default::default();
        Self { envelope, boundary, evaluated, added, control: control.for_subproblems() }
    }

    pub fn set_frame(&mut self, frame: Frame) {
        self.boundary = Arc::new(Boundary::new(&self.envelope, &Arc::new(frame)));
    }

    /// Adds the front of the design that opens the charged ones among `arcs`, and returns whether it improves the
    /// envelope. Once this has returned, nothing that pays for just that design can be missing.
    pub fn evaluate(&mut self, model: &Model, arcs: impl Iterator<Item = u32>) -> Result<bool, Halt> {
        let instance = model.instance;
        let open = instance.openings.opened_by(arcs.filter(|&arc| model.charged[arc as usize]));
        if self.evaluated.contains(&open) || self.added.designs.contains(&open) {
            return Ok(false);
        }
        let design = (usable_arcs(instance, &open, |opening| is_free_of_charge(model, opening)), open.clone());
        let improving = |integer| -> Result<_, Halt> {
            let front = fixed_design::front(instance, design.clone(), integer, &self.control)?;
            Ok(front.map(|front| Arc::new(without_unused(model, front))).filter(|it| self.envelope.is_improved_by(it)))
        };
        // The continuous front is cheap, and bounds the integer one.
        let front = match improving(false) {
            Ok(Some(_)) | Err(Halt::Unbounded(_)) if instance.integer => improving(true)?,
            front => front?,
        };
        self.added.designs.push(open);
        let Some(front) = front else { return Ok(false) };
        self.insert(std::slice::from_ref(&front));
        self.added.fronts.push(front);
        Ok(true)
    }

    fn insert(&mut self, fronts: &[DesignFront]) {
        fronts.iter().for_each(|front| _ = Arc::make_mut(&mut self.envelope).insert(front));
        self.boundary = Arc::new(Boundary::new(&self.envelope, &self.boundary.frame));
    }

    /// Returns the fronts that the tasks found.
    pub fn take_added(&mut self, clones: Vec<Self>) -> Vec<DesignFront> {
        // With the clones gone, nothing has to be copied.
        let (added, mut fronts): (Vec<_>, _) = (clones.into_iter().map(|clone| clone.added).collect(), Vec::new());
        for task in added {
            Arc::make_mut(&mut self.evaluated).extend(task.designs);
            fronts.extend(task.fronts);
        }
        if !fronts.is_empty() {
            self.insert(&fronts);
        }
        fronts
    }
}

/// Whether an opening adds to no sum or product, and is within the limits on bottlenecks.
fn is_free_of_charge(model: &Model, opening: u32) -> bool {
    let arc = model.instance.openings.carriers(opening)[0] as usize;
    let is_too_high = |(function, limit): (&ObjectiveFunction, _)| {
        function.levels().is_some_and(|levels| levels[arc] > UpperBound::inclusive(limit).highest_integer())
    };
    !model.charged[arc] && !model.objectives.iter().zip(&model.upper_limits).any(is_too_high)
}

/// The front with the openings that its flows use, which may be fewer than it paid for, and some that are free.
fn without_unused(model: &Model, front: Polyline<Design>) -> Polyline<Design> {
    let used = model.instance.openings.opened_by(front.item.used_arcs());
    let charges = |criterion: usize, open: &[u32]| model.instance.objectives[criterion].value(&Flow::Omitted, open);
    let change = [0, 1].map(|criterion| charges(criterion, &used) - charges(criterion, &front.item.open));
    let mut front = front.translated(&change);
    front.item.open = used;
    front
}
