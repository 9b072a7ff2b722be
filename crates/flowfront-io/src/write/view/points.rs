//! The sheet with a row for each point.

use flowfront::{Class, Criterion, Kind, Network, Number, Outcome, Point, TermKind};

use super::{Cell, Modes, Sheet, Step, rough, shown};
use crate::Answer;
use crate::arc_names::arc_name;
use crate::node_flows::NodeFlows;
use crate::replay::Replay;

/// A cell names this many arcs; the rest are counted.
const ARCS_IN_A_CELL: usize = 100;

impl Answer {
    pub(crate) fn points_sheet(&self) -> Sheet<'_> {
        let points = self.outcome.points();
        let mut sheet = Sheet::blank(points.len());
        sheet.column("point", Cell::nth);
        if self.request.is_to_every_node() {
            sheet.column("to", |index| Cell::Text(self.end(&points[index])));
        }
        self.add_values(&mut sheet);
        self.add_unmet(&mut sheet);
        self.add_designs(&mut sheet);
        if points.iter().any(|point| point.class.is_some() || point.dominated) {
            sheet.column("class", |index| Cell::text(standing(&points[index]).unwrap_or_default()));
        }
        if points.iter().any(|point| point.dominated) {
            sheet.notes.push("open end: its segment is on the front up to this point, which another one beats.".into());
        }
        if matches!(self.outcome, Outcome::Partial(_)) {
            sheet.column("proven", |index| Cell::text(if points[index].proven { "yes" } else { "no" }));
        }
        self.add_weights(&mut sheet);
        self.add_prices(&mut sheet);
        self.add_plans(&mut sheet);
        sheet
    }

    /// The rows of a part of a long answer, whose first point has the index `first`.
    pub(crate) fn rolling_sheet(&self, first: usize) -> Sheet<'_> {
        let mut sheet = Sheet::blank(self.outcome.points().len());
        sheet.column("point", move |index| Cell::nth(first + index));
        self.add_values(&mut sheet);
        self.add_plans(&mut sheet);
        sheet
    }

    /// The rows of one query among many.
    pub(crate) fn query_sheet(&self) -> Sheet<'_> {
        let (options, points) = (&self.request.options, self.outcome.points());
        let mut sheet = Sheet::blank(points.len().max(1));
        for (title, name) in [("from", &options.from), ("to", &options.to)] {
            sheet.column(title, |_| Cell::text(name.as_deref().unwrap_or_default()));
        }
        self.add_values(&mut sheet);
        let modes = self.network.as_deref().and_then(Modes::of);
        sheet.column("route", move |index| match (points.get(index), &self.outcome) {
            (None, outcome) => Cell::text(format!("none ({})", outcome.status())),
            (Some(point), Outcome::Complete(_)) => Cell::text(self.walk(point, modes.as_ref())),
            (Some(point), outcome) => {
                Cell::text(format!("({}) {}", outcome.status(), self.walk(point, modes.as_ref())))
            }
        });
        sheet
    }

    pub(super) fn add_values<'a>(&'a self, sheet: &mut Sheet<'a>) {
        let points = self.outcome.points();
        for (at, title) in self.titles().into_iter().enumerate() {
            sheet.column(title, move |index| Cell::optional(points.get(index).map(|point| point.values[at].clone())));
        }
    }

    fn add_unmet<'a>(&'a self, sheet: &mut Sheet<'a>) {
        let Some(mut flows) = self.allows_shortage().then(|| NodeFlows::new(self)).flatten() else { return };
        sheet.column("unmet", move |index| {
            flows.advance_unmet(&self.outcome.points()[index]);
            Cell::Exact(flows.total_unmet().clone())
        });
        sheet.notes.push("unmet: the demand that is not met, over all nodes.".into());
    }

    fn add_designs<'a>(&'a self, sheet: &mut Sheet<'a>) {
        let (points, stretches) = (self.outcome.points(), self.stretches());
        let numbers: Vec<_> = stretches.iter().flat_map(|it| it.points.clone().map(|_| it.number)).collect();
        if !numbers.is_empty() {
            sheet.column("design", move |index| Cell::nth(numbers[index]));
        }
        if self.has_segments() {
            let set_off = stretches.windows(2).filter(|pair| pair.iter().any(|stretch| stretch.points.len() > 1));
            sheet.group_starts = set_off.map(|pair| pair[1].points.start).collect();
            sheet.column("to next", |index| match points.get(index + 1) {
                Some(next) => Cell::text(Step::between(&points[index], next).name()),
                None => Cell::Empty,
            });
            sheet
                .notes
                .push("to next: on a segment every mix of the two plans is on the front; in a gap none is.".into());
        }
    }

    fn add_weights<'a>(&'a self, sheet: &mut Sheet<'a>) {
        let points = self.outcome.points();
        if self.criteria.len() == 2 && points.iter().any(|point| !point.region.is_empty()) {
            let range = |index: usize| weight_range(&points[index]);
            sheet.column("weight from", move |index| range(index).map_or(Cell::Empty, |[low, _]| Cell::Rough(low)));
            sheet.column("weight to", move |index| range(index).map_or(Cell::Empty, |[_, high]| Cell::Rough(high)));
            let first = &self.titles()[0];
            sheet
                .notes
                .push(format!("weight: the point is best when {first} has this share of weights that sum to 1."));
        } else if points.iter().any(|point| !point.weights.is_empty()) {
            sheet.column("weights", |index| {
                Cell::text(shares(&points[index].weights).map(rough).collect::<Vec<_>>().join(" : "))
            });
            sheet.notes.push("weights: the point is best for these, in the order of the criteria.".into());
        }
    }

    fn add_prices<'a>(&'a self, sheet: &mut Sheet<'a>) {
        if let [first, second] = &self.titles()[..]
            && self.outcome.points().len() > 1
            && !self.request.is_to_every_node()
        {
            sheet.column("price", |index| self.step_price(index).map_or(Cell::Empty, |p| Cell::Rough(p.to_f64())));
            sheet.notes.push(format!(
                "price: the {first} given up for each unit of {second} gained, on the step to the next point."
            ));
        }
    }

    fn add_plans<'a>(&'a self, sheet: &mut Sheet<'a>) {
        let (points, Some(network)) = (self.outcome.points(), self.network.as_deref()) else { return };
        let modes = Modes::of(network);
        if points.iter().any(|point| point.route.is_some()) {
            sheet.column("route", move |index| Cell::text(self.walk(&points[index], modes.as_ref())));
        } else if self.criteria.iter().any(|criterion| needs_arcs_listed(criterion, points)) {
            let (mut flow, matters) = (Replay::default(), self.matters_when_open(network));
            sheet.column("opens", move |index| {
                flow.advance(&points[index].changes);
                let open = flow.iter().map(|(arc, _)| arc).filter(|&arc| matters(arc as usize));
                Cell::text(listed(open.collect::<Vec<_>>().into_iter(), |arc| arc_name(network, modes.as_ref(), arc)))
            });
            sheet
                .notes
                .push("opens: the arcs in use that count towards a fixed, reliability or bottleneck criterion.".into());
        } else if self.request.options.all_flows {
            sheet.column("changes", move |index| {
                Cell::text(listed(points[index].changes.iter(), |(arc, amount)| {
                    format!("{} = {}", arc_name(network, modes.as_ref(), *arc), shown(amount))
                }))
            });
            sheet.notes.push("changes: the new flow on the arcs that differ from the row above.".into());
        }
    }

    /// Tells whether opening an arc can change a criterion.
    fn matters_when_open<'a>(&self, network: &'a Network) -> impl Fn(usize) -> bool + use<'a> {
        let terms = self.criteria.iter().flat_map(|it| it.terms().iter().map(|term| (term, it.kind())));
        let neutral = |kind| Number::from(i32::from(kind == Kind::Reliability));
        let columns: Vec<_> = (terms.filter(|(term, _)| term.kind == TermKind::Fixed))
            .filter_map(|(term, kind)| Some((network.column(&term.column).ok()?, neutral(kind))))
            .collect();
        move |arc| columns.iter().any(|(column, neutral)| column.get(arc).as_ref() != Some(neutral))
    }

    /// A route in words, such as "Lyon –rail→ Nice".
    fn walk(&self, point: &Point, modes: Option<&Modes>) -> String {
        let (Some(route), Some(network)) = (&point.route, &self.network) else { return String::new() };
        let mut stops = route.nodes(|arc| network.ends(arc)).into_iter().map(|node| network.node_name(node));
        let mut text = stops.next().unwrap_or_default().into_owned();
        for (&arc, stop) in route.arcs.iter().zip(stops) {
            match modes.map_or("", |modes| modes.name(arc)) {
                "" => text.extend([" → ", &stop]),
                mode => text.extend([" –", mode, "→ ", &stop]),
            }
        }
        text
    }
}

/// Its class, or that it is an open end.
pub(crate) fn standing(point: &Point) -> Option<&'static str> {
    if point.dominated { Some("open end") } else { point.class.map(Class::name) }
}

/// Whether `criterion` depends on arcs in use that the points' designs do not name.
fn needs_arcs_listed(criterion: &Criterion, points: &[Point]) -> bool {
    match criterion.kind() {
        Kind::Reliability | Kind::Bottleneck => true,
        kind => !kind.is_linear() && points.first().is_none_or(|point| point.design.is_none()),
    }
}

fn shares(weights: &[Number]) -> impl Iterator<Item = f64> {
    let total: f64 = weights.iter().map(Number::to_f64).sum();
    weights.iter().map(move |weight| weight.to_f64() / total)
}

/// The least and the greatest share of the first criterion for which a point is best.
pub(crate) fn weight_range(point: &Point) -> Option<[f64; 2]> {
    let firsts = point.region.iter().filter_map(|corner| shares(corner).next()).filter(|share| share.is_finite());
    firsts.fold(None, |range, share| {
        Some(range.map_or([share; 2], |[low, high]: [f64; 2]| [low.min(share), high.max(share)]))
    })
}

pub(super) fn listed<T>(items: impl ExactSizeIterator<Item = T>, name: impl Fn(T) -> String) -> String {
    let count = items.len();
    let names = items.take(ARCS_IN_A_CELL).map(name).collect::<Vec<_>>().join(", ");
    match count {
        0 => "none".into(),
        1..=ARCS_IN_A_CELL => names,
        _ => format!("{names} and {} more, which JSON lists", count - ARCS_IN_A_CELL),
    }
}
