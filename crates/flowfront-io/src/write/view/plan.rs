//! The sheets of one point: its values, its goals, its flow or route, and the stages that led to it.

use std::rc::Rc;

use flowfront::{Network, Number, Point};

use super::points::listed;
use super::sheet::unrounded;
use super::summary::aim;
use super::{Cell, Modes, Sheet};
use crate::Answer;
use crate::answer::criterion_columns;
use crate::arc_names::arc_name;

/// A longer number is of no use to people.
const LONGEST_IN_A_NOTE: usize = 200;

/// An arc in use, with its ends in the direction of travel.
pub(crate) struct Leg {
    pub arc: u32,
    pub ends: (usize, usize),
    pub amount: Number,
}

impl Leg {
    /// On an undirected arc a negative flow runs from head to tail.
    pub fn of_flow(network: &Network, arc: u32, amount: &Number) -> Self {
        let (tail, head) = network.ends(arc as usize);
        Self { arc, ends: if amount.is_negative() { (head, tail) } else { (tail, head) }, amount: amount.abs() }
    }
}

impl Answer {
    /// The route of the point at `index` in order, or its flow by rising arc.
    pub(crate) fn legs(&self, index: usize) -> Vec<Leg> {
        let (Some(front), Some(network)) = (self.outcome.front(), &self.network) else { return Vec::new() };
        if let Some(route) = &front.points[index].route {
            let nodes = route.nodes(|arc| network.ends(arc));
            let legs = route.arcs.iter().zip(nodes.windows(2));
            return legs.map(|(&arc, ends)| Leg { arc, ends: (ends[0], ends[1]), amount: 1.into() }).collect();
        }
        // The first point's changes are its flow, and a large `solve` should not pay for a replay.
        let replayed = if index == 0 { None } else { front.flow(index) };
        let flow = replayed.as_ref().unwrap_or(&front.points[0].changes).iter();
        flow.filter(|(_, amount)| !amount.is_zero()).map(|(arc, amount)| Leg::of_flow(network, *arc, amount)).collect()
    }

    /// A row for each leg, after the columns that `sheet` already has.
    pub(crate) fn legs_sheet<'a>(&'a self, mut sheet: Sheet<'a>, legs: Vec<Leg>) -> Sheet<'a> {
        let Some(network) = self.network.as_deref() else { return sheet };
        let legs = Rc::new(legs);
        let mut column = |title: &str, cell: Box<dyn Fn(&Leg) -> Cell<'a> + 'a>| {
            let legs = legs.clone();
            sheet.column(title, move |index| cell(&legs[index]));
        };
        column("arc", Box::new(|leg| Cell::nth(leg.arc as usize)));
        column("from", Box::new(|leg| Cell::Text(network.node_name(leg.ends.0))));
        column("to", Box::new(|leg| Cell::Text(network.node_name(leg.ends.1))));
        for (name, texts) in network.labels() {
            column(name, Box::new(|leg| Cell::text(texts[leg.arc as usize].as_str())));
        }
        if !self.request.is_route() {
            column("flow", Box::new(|leg| Cell::Exact(leg.amount.clone())));
            // Bounds and costs then differ by product and period, which a total does not have.
            if self.has_activities() {
                return sheet;
            }
            if (0..network.arc_count()).any(|arc| network.capacity(arc).is_some()) {
                column("capacity", Box::new(|leg| Cell::optional(network.capacity(leg.arc as usize))));
            }
        }
        for (name, values) in criterion_columns(network, &self.criteria) {
            column(name, Box::new(|leg| Cell::optional(values.get(leg.arc as usize))));
        }
        sheet
    }

    pub(super) fn plan_sheet(&self, index: usize) -> Sheet<'_> {
        let legs = self.legs(index);
        self.legs_sheet(Sheet::blank(legs.len()), legs)
    }

    pub(crate) fn values_sheet<'a>(&'a self, point: &'a Point) -> Sheet<'a> {
        let mut sheet = Sheet::blank(self.criteria.len());
        sheet.column("criterion", |at| Cell::text(self.criteria[at].name()));
        sheet.column("aim", |at| Cell::text(aim(&self.criteria[at])));
        sheet.column("value", |at| Cell::Exact(point.values[at].clone()));
        if let Some(compromise) = &point.compromise {
            sheet.column("best", |at| Cell::optional(compromise.best.get(at).cloned()));
            sheet.column("worst", |at| Cell::optional(compromise.worst.get(at).cloned()));
            sheet.column("membership", |at| Cell::optional(compromise.memberships.get(at).cloned()));
            sheet.notes.push(format!(
                "Satisfaction {}: the least membership, which is 1 at a criterion's best and 0 at its worst.",
                super::shown(&compromise.satisfaction)
            ));
        }
        sheet
    }

    /// The values that a table rounds, spelt so that a limit can take them.
    pub(crate) fn exact_values(&self, point: &Point) -> Vec<String> {
        let note = |(title, value): (String, &Number)| match unrounded(value)? {
            exact if exact.len() > LONGEST_IN_A_NOTE => {
                Some(format!("{title} is too long to show; JSON has every digit."))
            }
            exact => Some(format!("{title} is exactly {exact}")),
        };
        self.titles().into_iter().zip(&point.values).filter_map(note).collect()
    }

    pub(crate) fn goals_sheet<'a>(&'a self, point: &'a Point) -> Option<Sheet<'a>> {
        let goals = &self.request.options.goal;
        let mut sheet = Sheet::blank(goals.len().min(point.misses.len()));
        sheet.column("goal", |at| Cell::text(goals[at].as_str()));
        sheet.column("met", |at| Cell::text(if point.misses[at].is_zero() { "yes" } else { "no" }));
        sheet.column("missed by", |at| Cell::Exact(point.misses[at].clone()));
        (sheet.length > 0).then_some(sheet)
    }

    /// The arcs that each stage of `solve` froze.
    pub(crate) fn stages_sheet(&self) -> Option<Sheet<'_>> {
        let (frozen, network) = (&self.outcome.front()?.frozen, self.network.as_deref()?);
        let weighted = (!self.request.options.weights.is_empty()).then(|| "weighted sum".into());
        let (names, modes): (Vec<String>, _) =
            (weighted.into_iter().chain(self.titles()).collect(), Modes::of(network));
        let mut sheet = Sheet::blank(frozen.len());
        sheet.column("stage", Cell::nth);
        sheet.column("criterion", move |stage| Cell::text(names.get(stage).cloned().unwrap_or_default()));
        sheet.column("froze", |stage| Cell::Exact((frozen[stage].len() as i64).into()));
        sheet.column("arcs", move |stage| {
            Cell::text(listed(frozen[stage].iter(), |&arc| arc_name(network, modes.as_ref(), arc)))
        });
        sheet.notes.push("A frozen arc stays at its bound, since any other flow on it would spoil that stage.".into());
        (sheet.length > 0).then_some(sheet)
    }
}
