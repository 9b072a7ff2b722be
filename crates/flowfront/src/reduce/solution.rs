//! What a method gives back, in the instance's terms.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::Class;

/// Takes a method's solutions in their final order: best first by the first criterion, then the second.
pub(crate) type Sink<'a> = &'a mut (dyn FnMut(Solution) + Send);

/// `(arc, amount)` pairs, each arc once, in any order.
#[derive(Clone, Debug, Default)]
pub(crate) enum Flow {
    /// Allowed only when the instance's detail asks for no plans.
    #[default]
    Omitted,
    /// Every arc that carries flow.
    Whole(Vec<(u32, i128)>),
    /// Every arc that carries flow.
    Fractional(Vec<(u32, RBig)>),
    /// What is added to the flow of the solution before, which was not fractional. Here an arc may repeat.
    Step(Vec<(u32, i128)>),
    /// The same in fractions, after any flow. Only plans of activities come so.
    FractionalStep(Vec<(u32, RBig)>),
}

impl Flow {
    /// Integer amounts if all are, and else fractions.
    pub fn from_fractions(amounts: Vec<(u32, RBig)>) -> Self {
        let integer = |(arc, amount): &(u32, RBig)| {
            Some((*arc, i128::try_from(amount.numerator()).ok().filter(|_| amount.denominator().is_one())?))
        };
        amounts.iter().map(integer).collect::<Option<_>>().map_or(Self::Fractional(amounts), Self::Whole)
    }

    /// The flow that lies `share` of the way from this one to `other`. Both must stand alone.
    pub fn mixed(self, other: Self, share: &RBig) -> Self {
        let mut amounts = BTreeMap::<u32, RBig>::new();
        for (flow, weight) in [(self, &(RBig::ONE - share)), (other, share)] {
            let mut add = |arc, amount: RBig| *amounts.entry(arc).or_default() += amount * weight;
            match flow {
                Self::Whole(entries) => entries.into_iter().for_each(|(arc, amount)| add(arc, amount.into())),
                Self::Fractional(entries) => entries.into_iter().for_each(|(arc, amount)| add(arc, amount)),
                Self::Omitted | Self::Step(_) | Self::FractionalStep(_) => return Self::Omitted,
            }
        }
        Self::from_fractions(amounts.into_iter().filter(|(_, amount)| !amount.is_zero()).collect())
    }

    /// Replaces each arc by its entry in `arcs`.
    pub fn renumber(&mut self, arcs: &[u32]) {
        match self {
            Self::Whole(amounts) | Self::Step(amounts) => {
                amounts.iter_mut().for_each(|(arc, _)| *arc = arcs[*arc as usize])
            }
            Self::Fractional(amounts) | Self::FractionalStep(amounts) => {
                amounts.iter_mut().for_each(|(arc, _)| *arc = arcs[*arc as usize])
            }
            Self::Omitted => {}
        }
    }

    /// The arcs that it lists.
    pub fn arcs(&self) -> Vec<u32> {
        match self {
            Self::Whole(amounts) | Self::Step(amounts) => amounts.iter().map(|&(arc, _)| arc).collect(),
            Self::Fractional(amounts) | Self::FractionalStep(amounts) => amounts.iter().map(|&(arc, _)| arc).collect(),
            Self::Omitted => Vec::new(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Solution {
    pub values: Vec<RBig>,
    pub flow: Flow,
    pub class: Option<Class>,
    /// Weights for which it is best; every extreme point needs them unless only values are asked for.
    pub weights: Vec<IBig>,
    /// The corners of its region of weights, in order.
    pub region: Vec<Vec<IBig>>,
    /// Whether a stopped run left open if it belongs to the answer.
    pub unproven: bool,
    /// By how much it misses each goal.
    pub misses: Vec<RBig>,
    /// For a compromise: each criterion's best and worst value.
    pub scale: Option<(Vec<RBig>, Vec<RBig>)>,
    /// On a front with segments: the openings that it pays for, and what the fields of [`crate::Point`] say.
    pub open: Option<Vec<u32>>,
    pub joined: bool,
    pub dominated: bool,
}

impl Solution {
    pub fn new<V: Into<RBig>>(values: impl IntoIterator<Item = V>, flow: Flow) -> Self {
        Self { values: values.into_iter().map(Into::into).collect(), flow, ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    Complete,
    Approximate,
    Partial,
}

/// What holds for the solutions as a whole; the fields mean what they do in [`crate::Front`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    pub status: Status,
    pub gap: Option<RBig>,
    pub bounds: Vec<Vec<RBig>>,
    /// Each facet's weights, and the positions of its solutions.
    pub facets: Vec<(Vec<IBig>, Vec<usize>)>,
    pub frozen: Vec<Vec<u32>>,
}

impl Summary {
    pub fn complete_if(complete: bool) -> Self {
        Self { status: if complete { Status::Complete } else { Status::Partial }, ..Self::default() }
    }
}
