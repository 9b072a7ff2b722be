//! What a plan is worth by a criterion: unit costs on the arcs of the circulation, and charges on what is open.
//!
//! A node's throughput is what arrives on arcs plus what it supplies, so its unit cost lies on those arcs.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::circulation::{Circulation, Role};
use crate::model::power_of_ten;
use crate::{
    Column, Criterion, Entry, Field, Item, Kind, Network, Number, Point, Problem, Relation, Scope, Sense, Term,
    TermKind,
};

/// An arc or a node of the user's, whose use alone may change a value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Facility {
    Link(usize),
    Site(usize),
}

pub(super) type Facilities = BTreeSet<Facility>;

/// The terms of one kind, added up in the valuation's unit.
#[derive(Default)]
struct Entries<'a> {
    /// Columns of the arcs, with their multipliers.
    columns: Vec<(&'a Column, IBig)>,
    by_arc: BTreeMap<usize, IBig>,
    by_node: BTreeMap<usize, IBig>,
}

impl Entries<'_> {
    fn of_arc(&self, arc: usize) -> IBig {
        let in_columns = self.columns.iter().map(|(column, multiplier)| multiplier * column.scaled(arc));
        in_columns.chain(self.by_arc.get(&arc).cloned()).sum()
    }

    fn of_node(&self, node: usize) -> IBig {
        self.by_node.get(&node).cloned().unwrap_or_default()
    }

    fn is_empty(&self) -> bool {
        self.columns.is_empty() && self.by_arc.is_empty() && self.by_node.is_empty()
    }
}

pub(super) struct Valuation<'a> {
    kind: Kind,
    pub sense: Sense,
    /// All costs and charges are whole multiples of this.
    pub unit: RBig,
    costs: Entries<'a>,
    charges: Entries<'a>,
    penalties: Entries<'a>,
}

impl<'a> Valuation<'a> {
    /// A route carries one unit or none on each arc, so its charges are unit costs.
    fn new(problem: &'a Problem, is_route: bool, criterion: &Criterion) -> Self {
        const SOUND: &str = "a problem's columns are sound";
        let (network, kind, sense) = (&problem.network, criterion.kind(), criterion.sense());
        let places = |term: &Term| match term.kind.is_of_nodes() {
            true => network.node_entries(&term.column).expect(SOUND).values().map(|it| it.places()).max().unwrap_or(0),
            false => network.column(&term.column).expect(SOUND).places(),
        };
        let places = criterion.terms().iter().map(|term| places(term) + term.factor.places()).max().unwrap_or(0);
        let unit = RBig::from_parts(IBig::ONE, power_of_ten(places));
        let is_sum = matches!(kind, Kind::Linear | Kind::Fixed | Kind::Mixed);
        let [mut costs, mut charges, mut penalties] = [(); 3].map(|()| Entries::default());
        for term in criterion.terms() {
            let (factor, is_charge) = (Number::from(term.factor).to_ratio() / &unit, term.kind.is_charge());
            let factor = if is_charge && is_sum { minimised(factor, sense) } else { factor };
            let entries = match term.kind {
                TermKind::Short => &mut penalties,
                _ if is_charge && !(is_route && is_sum) => &mut charges,
                _ => &mut costs,
            };
            if term.kind.is_of_nodes() {
                for (&node, &entry) in network.node_entries(&term.column).expect(SOUND) {
                    *entries.by_node.entry(node as usize).or_default() +=
                        (Number::from(entry).to_ratio() * &factor).trunc();
                }
            } else {
                let column = network.column(&term.column).expect(SOUND);
                entries.columns.push((column, (factor / power_of_ten(column.places())).trunc()));
            }
        }
        Self { kind, sense, unit, costs, charges, penalties }
    }

    /// Those of the criteria, then the limits, then the goals, then the amount.
    pub fn all(problem: &'a Problem, is_route: bool) -> Vec<Self> {
        problem.measured().chain([&Criterion::amount()]).map(|it| Self::new(problem, is_route, it)).collect()
    }

    /// Like [`Self::all`], for a network with activities: charges alone, read from its cells.
    pub fn of_designs(problem: &'a Problem) -> Vec<Self> {
        problem.measured().chain([&Criterion::amount()]).map(|it| Self::of_design(&problem.network, it)).collect()
    }

    fn of_design(network: &Network, criterion: &Criterion) -> Self {
        let (mut stated, mut places) = (Vec::new(), 0);
        for term in criterion.terms().iter().filter(|term| term.kind.is_charge()) {
            let (field, of_arcs) = (Field::Column(term.column.clone()), term.kind.is_of_arcs());
            for index in 0..if of_arcs { network.arc_count() } else { network.node_count() } {
                let cells = network.cells(if of_arcs { Item::Arc(index) } else { Item::Node(index) }, &field);
                let Some(entry) = cells.at(Scope::ALL).and_then(Entry::number) else { continue };
                places = places.max(entry.places() + term.factor.places());
                stated.push((of_arcs, index, (&Number::from(entry) * &term.factor.into()).to_ratio()));
            }
        }
        let (kind, sense, unit) =
            (criterion.kind(), criterion.sense(), RBig::from_parts(IBig::ONE, power_of_ten(places)));
        let [costs, mut charges, penalties] = [(); 3].map(|()| Entries::default());
        for (of_arcs, index, charge) in stated {
            let entries = if of_arcs { &mut charges.by_arc } else { &mut charges.by_node };
            let charge = if kind == Kind::Reliability { charge } else { minimised(charge, sense) };
            *entries.entry(index).or_default() += (charge / &unit).trunc();
        }
        Self { kind, sense, unit, costs, charges, penalties }
    }

    pub fn has_unit_costs(&self) -> bool {
        self.kind == Kind::Amount || !self.costs.is_empty() || !self.penalties.is_empty()
    }

    pub fn is_linear(&self) -> bool {
        self.charges.is_empty()
    }

    /// Whether its charges are those that a design lists, not a reliability's or a bottleneck's entries.
    pub fn is_sum(&self) -> bool {
        !matches!(self.kind, Kind::Reliability | Kind::Bottleneck)
    }

    /// What one more unit on an arc of the circulation adds, in [`Self::unit`].
    pub fn unit_cost(&self, graph: &Circulation, arc: usize) -> IBig {
        match graph.role(arc) {
            Role::Stated { arc, to, .. } => self.costs.of_arc(arc) + self.costs.of_node(to),
            Role::Throughput(_) => IBig::ZERO,
            Role::Supply(node) => self.costs.of_node(node),
            Role::Demand(node) => self.penalties.of_node(node),
            Role::Return if self.kind == Kind::Amount => IBig::ONE,
            Role::Return => graph.problem.origin.map_or(IBig::ZERO, |origin| self.costs.of_node(origin)),
        }
    }

    /// The total of the unit costs while nothing flows and all demand is unmet.
    pub fn initial_total(&self, graph: &Circulation) -> RBig {
        let demands = graph.supplies.iter().filter(|(_, supply)| **supply < RBig::ZERO);
        demands.fold(RBig::ZERO, |sum, (&node, supply)| sum - supply * self.penalties.of_node(node))
    }

    /// The total of the unit costs for one unit on `arcs` and through `nodes`.
    pub fn total_along(&self, arcs: &[u32], nodes: &[usize]) -> RBig {
        let of_arcs = arcs.iter().map(|&arc| self.costs.of_arc(arc as usize));
        of_arcs.chain(nodes.iter().map(|&node| self.costs.of_node(node))).sum::<IBig>().into()
    }

    /// Whether opening `facility` can change the value.
    pub fn depends_on(&self, facility: Facility) -> bool {
        !self.is_linear() && self.value(&RBig::ZERO, [facility]) != self.value(&RBig::ZERO, [])
    }

    /// The value of a plan that opens `open`, and whose unit costs add up to `total`.
    pub fn value(&self, total: &RBig, open: impl IntoIterator<Item = Facility>) -> RBig {
        let charge = |facility| match facility {
            _ if self.is_linear() => None,
            Facility::Link(arc) => Some(self.charges.of_arc(arc)),
            Facility::Site(node) => self.charges.by_node.get(&node).cloned(),
        };
        let charges = open.into_iter().filter_map(charge);
        match self.kind {
            Kind::Reliability => charges.fold(RBig::ONE, |product, entry| product * (&self.unit * entry)),
            Kind::Bottleneck => &self.unit * charges.max().unwrap_or_default(),
            _ => (total + charges.sum::<IBig>()) * &self.unit,
        }
    }
}

/// The value with the sign under which low is best.
pub(super) fn minimised(value: RBig, sense: Sense) -> RBig {
    if sense == Sense::Max { -value } else { value }
}

/// Compares what a point says of itself with the true values by [`Valuation::all`].
pub(super) fn check_values(problem: &Problem, point: &Point, values: &[RBig]) -> Result<(), String> {
    let mut values = values.iter().map(|value| Number::from_ratio(value.clone()));
    for ((criterion, claimed), value) in problem.criteria.iter().zip(&point.values).zip(&mut values) {
        if *claimed != value {
            return Err(format!("its {criterion} is {value:?}, not {claimed:?}"));
        }
    }
    if let Some((limit, value)) = problem.limits.iter().zip(&mut values).find(|(limit, value)| !limit.admits(value)) {
        return Err(format!("it breaks the limit {limit} with {value:?}"));
    }
    for (index, (goal, value)) in problem.goals.iter().zip(values).enumerate() {
        let miss = match goal.relation() {
            Relation::AtMost | Relation::AtLeast if goal.admits(&value) => Number::ZERO,
            _ => (&value - goal.value()).abs(),
        };
        if point.misses.get(index) != Some(&miss) {
            return Err(format!("it misses the goal {goal} by {miss:?}, which is not what it says"));
        }
    }
    Ok(())
}
