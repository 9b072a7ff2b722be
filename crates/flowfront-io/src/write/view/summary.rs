//! The heading of a result: what was asked, and how whole the answer is.

use flowfront::{Command, Criterion, Front, Kind, Network, Number, Outcome, Point, Sense};

use super::{rough, shown};
use crate::Answer;

/// Such as "1 point" or "3 points".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A criterion's name with what is measured, where that is not a plain sum.
pub(crate) fn axis_title(criterion: &Criterion) -> String {
    let name = criterion.name();
    match criterion.kind() {
        Kind::Fixed if criterion.is_plain() => format!("{name}, sum over open arcs"),
        Kind::Reliability => format!("{name}, probability"),
        Kind::Bottleneck => format!("{name}, largest on any arc"),
        _ => name.into(),
    }
}

/// Which way a criterion is pushed.
pub(super) fn aim(criterion: &Criterion) -> &'static str {
    match (criterion.kind(), criterion.sense()) {
        (Kind::Fixed, Sense::Min) => "min, fixed charges",
        (Kind::Reliability, _) => "max, probability",
        (Kind::Bottleneck, _) => "min, bottleneck",
        (_, Sense::Min) => "min",
        (_, Sense::Max) => "max",
    }
}

/// Such as "12 segments and 1 lone point".
fn pieces(points: &[Point]) -> String {
    let segments = points.iter().filter(|point| point.joined).count();
    let lone = points.chunk_by(|point, _| point.joined).filter(|chain| chain.len() == 1).count();
    match (segments, lone) {
        (0, _) => counted(lone, "point"),
        (_, 0) => counted(segments, "segment"),
        _ => format!("{} and {}", counted(segments, "segment"), counted(lone, "lone point")),
    }
}

/// A criterion's name, and its sum where the name does not spell that.
fn defined(criterion: &Criterion) -> String {
    let spelling = criterion.to_string();
    let unsigned = spelling.strip_prefix("max:").filter(|_| criterion.sense() == Sense::Max).unwrap_or(&spelling);
    match unsigned.strip_prefix(criterion.name()).and_then(|rest| rest.strip_prefix('=')) {
        Some(sum) if !criterion.is_plain() => format!("{} = {sum}", criterion.name()),
        _ => criterion.name().into(),
    }
}

impl Answer {
    /// What was solved, in a line.
    pub(crate) fn headline(&self) -> String {
        match (self.subject(), self.outcome.front()) {
            ((subject, _), Some(front)) if self.has_segments() => format!("{subject}: {}", pieces(&front.points)),
            ((subject, Some(item)), Some(front)) => format!("{subject}: {}", counted(front.points.len(), item)),
            ((subject, _), _) => subject,
        }
    }

    /// What was asked for, and what to call each point if there can be several.
    pub(crate) fn subject(&self) -> (String, Option<&'static str>) {
        let options = &self.request.options;
        let flow = if options.integer { "whole-number flow" } else { "flow" };
        let from = options.from.as_deref().unwrap_or_default();
        let to = options.to.as_deref().unwrap_or("every node");
        match self.request.command {
            _ if let Some(subject) = &self.subject => (subject.clone(), None),
            Command::Solve if !options.goal.is_empty() => (format!("Best {flow} for the goals"), None),
            Command::Solve if !options.weights.is_empty() => (format!("Best {flow} by weights"), None),
            Command::Solve if self.criteria.len() > 1 => (format!("Best {flow} by priority"), None),
            Command::Solve => (format!("Best {flow}"), None),
            Command::Compromise if options.route => (format!("Compromise route from {from} to {to}"), None),
            Command::Compromise => (format!("Compromise {flow}"), None),
            Command::Routes => (format!("Pareto routes from {from} to {to}"), Some("route")),
            Command::Front if options.all_flows => ("Efficient extreme flows".into(), Some("flow")),
            Command::Front if self.is_convex() => ("Pareto front of flows".into(), Some("extreme point")),
            _ => (format!("Pareto front of {flow}s"), Some("point")),
        }
    }

    /// The problem, as a label and a text for each line.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let options = &self.request.options;
        let mut network: Vec<_> = self.request.files.iter().map(|file| file.path.display().to_string()).collect();
        if let Some(whole) = &self.network {
            network.extend([counted(whole.node_count(), "node"), counted(whole.arc_count(), "arc")]);
            let sizes = [whole.products().len(), whole.periods().len(), whole.recipes().len(), whole.trips().len()];
            let sizes = sizes.into_iter().zip(["product", "period", "recipe", "trip"]).filter(|&(count, _)| count > 0);
            network.extend(sizes.map(|(count, noun)| counted(count, noun)));
        }
        let criteria: Vec<_> = self.criteria.iter().map(|c| format!("{} ({})", defined(c), aim(c))).collect();
        let has_open_total = self.has_open_total();
        let limits_supplies = self.network.as_deref().is_some_and(Network::limits_supplies);
        let has_own_rule = self.allows_shortage() || has_open_total;
        let switches = [
            (options.undirected, "arcs run either way"),
            (options.unbalanced && !limits_supplies && !has_own_rule, "the smaller total is shipped"),
            (limits_supplies && !has_own_rule, "supplies are upper limits"),
            (
                self.allows_shortage(),
                "supplies are upper limits, and demand may go unmet where a short: term has an entry",
            ),
        ];
        let switches: Vec<_> = switches.into_iter().filter_map(|(on, text)| on.then_some(text)).collect();
        let scenario: Vec<_> = self.scenario().map(String::from).into_iter().chain(self.scenario_words()).collect();
        let facts = [
            ("Network", network.join(", ")),
            ("Scenario", scenario.join(": ")),
            ("Criteria", criteria.join(", ")),
            ("Shipment", self.shipment().unwrap_or_default()),
            ("Weights", options.weights.join(", ")),
            ("Shares", options.weight_range.join(", ")),
            ("Limits", options.limit.join(", ")),
            ("Goals", options.goal.join(", ")),
            ("Rules", switches.join(", ")),
        ];
        facts.into_iter().filter(|(_, text)| !text.is_empty()).collect()
    }

    fn shipment(&self) -> Option<String> {
        let options = &self.request.options;
        let between = match options.from.as_ref().zip(options.to.as_ref()).filter(|_| !self.request.is_route()) {
            Some((from, to)) => format!("from {from} to {to}"),
            None if self.has_open_total() => "in total, within the nodes' supplies and demands".into(),
            None => return None,
        };
        let reached = self.outcome.front().and_then(|front| front.amount.as_ref());
        let amount = match (options.amount.as_deref().map(str::to_lowercase).as_deref(), reached) {
            (Some("max"), Some(reached)) => format!("as much as possible ({reached})"),
            (Some("max"), None) => "as much as possible".into(),
            (Some("free") | None, _) => "however much is best".into(),
            (Some(amount), _) => amount.into(),
        };
        Some(format!("{amount} {between}"))
    }

    /// For anything but a complete answer: a word for its status, and what that means here.
    pub(crate) fn notice(&self) -> Option<(&'static str, String)> {
        match &self.outcome {
            Outcome::Infeasible(reason) => Some(("Infeasible", format!("{reason}."))),
            Outcome::Unbounded(cycle) => Some(("Unbounded", format!("{cycle}."))),
            Outcome::Approximate(front) => Some(("Approximate", self.gap(front).unwrap_or_default())),
            Outcome::Partial(front) => Some(("Partial", self.what_is_known(front))),
            _ => None,
        }
    }

    fn gap(&self, front: &Front) -> Option<String> {
        let percent = front.gap.as_ref()?.to_f64() * 100.0;
        // A bound must not be rounded down.
        let percent = match rough(percent) {
            text if text.parse().is_ok_and(|shown: f64| shown >= percent * (1.0 - 1e-12)) => text,
            _ => rough(percent + 10_f64.powf(percent.log10().floor() - 3.0).min(1.0)),
        };
        let measure = if self.request.is_route() { "each value" } else { "each criterion's range" };
        Some(format!("The true front lies within {percent}% of {measure}."))
    }

    fn what_is_known(&self, front: &Front) -> String {
        let proven = front.points.iter().filter(|point| point.proven).count();
        let found = match front.points.len() {
            0 => "The run was stopped before it found a point.".into(),
            1 if proven == 0 && self.is_single() => "The run was stopped; this plan is not proven best.".into(),
            count => format!("The run was stopped, so points may be missing. Proven: {proven} of {count}."),
        };
        [Some(found), self.gap(front), self.bound(front)].into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// The best that a missing point could reach in each criterion.
    fn bound(&self, front: &Front) -> Option<String> {
        let best = |(at, criterion): (usize, &Criterion)| {
            let values = front.bounds.iter().filter_map(|bound| bound.get(at));
            let best: &Number = if criterion.sense() == Sense::Min { values.min() } else { values.max() }?;
            Some(format!("{} {}", criterion.name(), shown(best)))
        };
        let best: Vec<_> = self.criteria.iter().enumerate().map(best).collect::<Option<_>>()?;
        (!best.is_empty()).then(|| format!("Nothing missing is better than {}.", best.join(" or ")))
    }

    /// Whether the question asks for one plan, not for a front.
    pub(crate) fn is_single(&self) -> bool {
        matches!(self.request.command, Command::Solve | Command::Compromise) || self.subject.is_some()
    }
}
