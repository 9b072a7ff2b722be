//! A problem with activities as a sparse linear program.
//!
//! The trips of all origins move by the same arcs and stores, so those columns are held once for each product, and
//! stand for a copy in each of its commodities.

use std::ops::Range;

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use crate::outcome::{Balance, Restriction};
use crate::verify::valuation::Facility;
use crate::{Activity, ActivityKind, Field, Problem, Scope};

/// An index into [`Program::numbers`].
pub(super) type NumberId = u32;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The row or the balance.
    pub index: usize,
    pub factor: NumberId,
}

/// The bounds on a row's sum.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    pub lower: Option<NumberId>,
    pub upper: Option<NumberId>,
}

pub(super) struct Column {
    /// How many commodities in a row have it.
    pub copies: usize,
    /// In [`Program::entries`]. The balances are those of the first copy.
    pub balances: Range<usize>,
    pub rows: Range<usize>,
    /// Whether `--integer` applies to it.
    pub is_whole: bool,
}

pub(super) struct Program<'a> {
    pub problem: &'a Problem,
    /// Product and origin, in rising order: the nodes' own commodity of a product, and then its trips.
    pub commodities: Vec<(Option<u32>, Option<u32>)>,
    pub zones: Vec<u32>,
    /// The distinct coefficients and right-hand sides.
    pub numbers: Vec<RBig>,
    /// The linear parts of the criteria, the limits, the goals and the amount; then the restrictions.
    pub rows: Vec<Row>,
    pub restrictions: FxHashMap<Restriction, usize>,
    /// The balances whose right-hand side is not zero.
    pub demands: Vec<Entry>,
    pub columns: Vec<Column>,
    pub entries: Vec<Entry>,
    /// The column of each activity; one with copies is found without its origin.
    pub positions: FxHashMap<Activity, usize>,
    /// The link and the site that each column opens.
    pub facilities: Vec<[Option<Facility>; 2]>,
}

/// Whether every commodity of a product has this kind of activity alike.
pub(super) fn is_copied(kind: ActivityKind) -> bool {
    matches!(kind, ActivityKind::Flow | ActivityKind::Reverse | ActivityKind::Stock)
}

impl Program<'_> {
    pub fn number(&self, id: NumberId) -> &RBig {
        &self.numbers[id as usize]
    }

    pub fn amount_row(&self) -> usize {
        self.problem.measured().count()
    }

    fn places(&self) -> usize {
        self.problem.network.node_count() + self.zones.len()
    }

    /// The number of balances of one commodity.
    pub fn stride(&self) -> usize {
        self.places() * self.problem.network.periods().len().max(1)
    }

    pub fn commodity(&self, product: Option<u32>, origin: Option<u32>) -> Option<usize> {
        self.commodities.binary_search(&(product, origin)).ok()
    }

    /// `None` if there is no such balance.
    pub fn balance_index(&self, balance: &Balance) -> Option<usize> {
        let (nodes, period) = (self.problem.network.node_count(), balance.scope.period.unwrap_or(0) as usize);
        let place = match balance.is_zone_exit {
            true => nodes + self.zones.binary_search(&balance.node).ok()?,
            false => Some(balance.node as usize).filter(|&node| node < nodes)?,
        };
        let offset = Some(period * self.places() + place).filter(|&offset| offset < self.stride())?;
        Some(self.commodity(balance.scope.product, balance.origin)? * self.stride() + offset)
    }

    /// An activity's column, and by how much its balances lie past those of the first copy.
    pub fn column_of(&self, mut activity: Activity) -> Option<(usize, usize)> {
        let (product, origin) = (activity.scope.product, activity.origin.take_if(|_| is_copied(activity.kind)));
        let copy = match origin {
            Some(_) => self.commodity(product, origin)? - self.commodity(product, None)?,
            None => 0,
        };
        Some((*self.positions.get(&activity)?, copy * self.stride()))
    }

    /// As in ` for flour in period 3 from Mill`.
    fn words(&self, scope: Scope, origin: Option<u32>) -> String {
        let network = &self.problem.network;
        let origin = origin.map(|origin| format!(" on trips from {}", network.node_name(origin as usize)));
        network.scope_words(scope) + &origin.unwrap_or_default()
    }

    /// The activity must exist.
    pub fn activity_name(&self, activity: Activity) -> String {
        let item = self.problem.network.item_name(activity.item());
        format!("the {} activity of {item}{}", activity.kind.name(), self.words(activity.scope, activity.origin))
    }

    pub fn balance_name(&self, index: usize) -> String {
        let (network, (product, origin)) = (&self.problem.network, self.commodities[index / self.stride()]);
        let (period, place) = (index % self.stride() / self.places(), index % self.places());
        let node = place.checked_sub(network.node_count()).map_or(place, |zone| self.zones[zone] as usize);
        let scope = Scope::new(product, (!network.periods().is_empty()).then_some(period as u32));
        format!("the balance of {}{}", network.node_name(node), self.words(scope, origin))
    }

    /// The row must have a bound.
    pub fn row_name(&self, row: usize) -> String {
        let Some((Restriction { item, field, scope, origin }, _)) = self.restrictions.iter().find(|it| *it.1 == row)
        else {
            return "the amount".into();
        };
        let field = if *field == Field::Lower { "lower bound" } else { field.name() };
        format!("the {field} of {}{}", self.problem.network.item_name(*item), self.words(*scope, *origin))
    }
}
