//! The answers to several scenarios, side by side.

use std::collections::BTreeMap;

use flowfront::{Change, Edit, Item, Network, Number, Outcome, Sense, TermKind};

use super::baseline::NAMES_IN_A_CELL;
use super::difference::percent;
use super::table::Table;
use crate::arc_names::{Modes, arc_name};
use crate::items::noun_and_index;
use crate::write::view::designs::in_words;
use crate::write::view::tidy::Role;
use crate::write::view::{Cell, Sheet, counted};
use crate::{Answer, Comparison};

/// A sentence names this many sites, changes, and items of one change, and counts the rest.
const NAMES_IN_A_SENTENCE: usize = 30;
const CHANGES_IN_A_SENTENCE: usize = 4;
const ITEMS_IN_A_CHANGE: usize = 3;

impl Answer {
    /// What its scenario changes, such as "Lyon closed; demand +10% at 20 nodes"; `None` if nothing.
    pub(crate) fn scenario_words(&self) -> Option<String> {
        let (changes, network) = (&self.scenario.as_ref()?.changes, self.network.as_deref()?);
        let is_alike = |a: &Change, b: &Change| {
            (&a.edit, a.scope, noun_and_index(a.item).0) == (&b.edit, b.scope, noun_and_index(b.item).0)
        };
        let modes = Modes::of(network);
        let runs: Vec<_> = changes.chunk_by(is_alike).map(|run| change_words(run, network, modes.as_ref())).collect();
        let more = runs.len().checked_sub(CHANGES_IN_A_SENTENCE).filter(|&more| more > 0);
        let words = runs.into_iter().take(CHANGES_IN_A_SENTENCE).chain(more.map(|more| counted(more, "more change")));
        words.reduce(|all, next| format!("{all}; {next}"))
    }

    /// The best value of a criterion among its points.
    fn best(&self, at: usize) -> Option<&Number> {
        let values = self.outcome.points().iter().map(|point| &point.values[at]);
        if self.criteria[at].sense() == Sense::Min { values.min() } else { values.max() }
    }
}

/// Some changes that differ only in their item.
fn change_words(run: &[Change], network: &Network, modes: Option<&Modes>) -> String {
    let Change { item, scope, edit, .. } = &run[0];
    let name = |change: &Change| match change.item {
        Item::Arc(arc) => arc_name(network, modes, arc as u32),
        item => network.item_name(item),
    };
    let items = match run.len() {
        ..=ITEMS_IN_A_CHANGE => in_words(&run.iter().map(name).collect::<Vec<_>>(), ITEMS_IN_A_CHANGE),
        count => counted(count, noun_and_index(*item).0),
    };
    let signed = |number: Number| format!("{}{number}", if number.is_negative() { "" } else { "+" });
    let (field, value) = match edit {
        Edit::Set(field, entry) => (field, entry.number().map_or("unlimited".into(), |it| format!("= {it}"))),
        Edit::Scale(field, factor) => (field, signed(&(&Number::from(*factor) - &1.into()) * &100.into()) + "%"),
        Edit::Add(field, amount) => (field, signed((*amount).into())),
        _ => return format!("{items} closed{}", network.scope_words(*scope)),
    };
    let preposition = if matches!(item, Item::Node(_)) { "at" } else { "on" };
    format!("{} {value} {preposition} {items}{}", field.name(), network.scope_words(*scope))
}

impl Comparison {
    pub(crate) fn headline(&self) -> String {
        format!("{}: {}", self.base().subject().0, counted(self.answers().len(), "scenario"))
    }

    /// A row for each scenario: its status, and its values with their change from the first scenario's. For fronts
    /// these are the best values of each criterion.
    pub fn table(&self) -> Table {
        let (answers, base) = (self.answers(), self.base());
        let mut sheet = Sheet::blank(answers.len());
        sheet.column("scenario", |row| Cell::text(answers[row].scenario().unwrap_or_default()));
        sheet.column("status", |row| Cell::text(answers[row].outcome.status()));
        if !base.is_single() {
            sheet.column("points", |row| Cell::Exact((answers[row].outcome.points().len() as i64).into()));
            sheet.notes.push("best: the best value on the scenario's front. Each may take a plan of its own.".into());
        }
        for (at, title) in base.titles().into_iter().enumerate() {
            let heading = if base.is_single() { title.clone() } else { format!("best {title}") };
            sheet.column(heading, move |row| Cell::optional(answers[row].best(at).cloned()));
            sheet.column(format!("{title} %"), move |row| match base.best(at).zip(answers[row].best(at)) {
                Some((before, after)) if row > 0 => percent(before, after),
                _ => Cell::Empty,
            });
        }
        sheet.notes.push(format!("%: the change from {}.", base.scenario().unwrap_or_default()));
        let design = |row: usize| answers[row].outcome.points().first()?.design.as_deref();
        if base.is_single() && (0..answers.len()).any(|row| design(row).is_some()) {
            // The names of what one plan closes are known only to the other.
            let mut all = base.with_outcome(Outcome::Complete(Default::default()));
            answers.iter().for_each(|answer| all.facilities.extend(&answer.facilities));
            sheet.column("design", move |row| match (design(0).filter(|_| row > 0), design(row)) {
                (_, None) => Cell::Empty,
                (Some(before), Some(after)) if before == after => Cell::text("the same"),
                (Some(before), Some(after)) => Cell::text(all.change_words(before, after, NAMES_IN_A_CELL)),
                (None, Some(own)) => Cell::text(all.design_words(own, NAMES_IN_A_CELL)),
            });
        }
        Table::new("scenarios", "Scenarios", sheet)
    }

    /// A row of values for each point of each scenario, and an empty one for a scenario without points.
    #[doc(hidden)]
    pub fn values_table(&self) -> Table {
        self.stacked(|answer| Some(answer.values_table())).expect("there is a scenario")
    }

    /// The baseline's values and breaches in each scenario, if there is a baseline.
    pub(crate) fn baselines(&self) -> Option<Table> {
        let row = |answer: &Answer| {
            let baseline = answer.baseline()?;
            let numbers = baseline.point.values.iter().cloned().chain([(baseline.breaches.len() as i64).into()]);
            Some([Cell::text(answer.scenario()?.to_owned())].into_iter().chain(numbers.map(Cell::Exact)).collect())
        };
        let rows: Vec<_> = self.answers().iter().map(row).collect::<Option<_>>()?;
        let titles = ["scenario".into()].into_iter().chain(self.base().titles()).chain(["breaches".into()]).collect();
        Some(Table::new("baselines", "The baseline in each scenario", Sheet::new(titles, rows.into_iter())))
    }

    /// The tables of all scenarios, one below the other; `None` if none has one.
    pub(crate) fn stacked(&self, table: impl Fn(&Answer) -> Option<Table>) -> Option<Table> {
        let tables: Vec<_> = self.answers().iter().map(table).collect();
        let Table { name, titles, .. } = tables.iter().flatten().next()?;
        let mut rows = Vec::new();
        for (answer, table) in self.answers().iter().zip(&tables) {
            let lead = [answer.scenario().unwrap_or_default(), answer.outcome.status()].map(Cell::text);
            let (own, blank) = (table.as_ref().map_or(&[][..], |it| &it.rows), [vec![Cell::Empty; titles.len()]]);
            rows.extend(if own.is_empty() { &blank } else { own }.iter().map(|row| [&lead[..], row].concat()));
        }
        let titles = ["scenario".into(), "status".into()].into_iter().chain(titles.iter().cloned()).collect();
        Some(Table::new(name, self.headline(), Sheet::new(titles, rows.into_iter())))
    }

    /// Each site that some plan opens, with how many points of each scenario open it.
    fn openings(&self) -> BTreeMap<u32, (&str, Vec<usize>)> {
        let mut sites = BTreeMap::new();
        for (at, answer) in self.answers().iter().enumerate() {
            for site in answer.outcome.points().iter().flat_map(|point| &point.design).flat_map(|it| &it.sites) {
                let name = answer.facilities.sites.get(site).map_or("", String::as_str);
                sites.entry(*site).or_insert_with(|| (name, vec![0; self.answers().len()])).1[at] += 1;
            }
        }
        sites
    }

    /// A row for each site that some plan opens, and a column for each scenario: `open` in all its plans, in `some`, or
    /// `closed`. It is empty for a scenario without a plan. `None` if no plan opens a site.
    pub fn sites(&self) -> Option<Table> {
        let names = self.answers().iter().map(|answer| answer.scenario().unwrap_or_default());
        let row = |(name, counts): (&str, Vec<usize>)| {
            let state = |(count, answer): (usize, &Answer)| match (count, answer.outcome.points().len()) {
                (_, 0) => Cell::Empty,
                (0, _) => Cell::text("closed"),
                (count, points) => Cell::text(if count == points { "open" } else { "some" }),
            };
            [Cell::text(name.to_owned())].into_iter().chain(counts.into_iter().zip(self.answers()).map(state)).collect()
        };
        let titles = ["site"].into_iter().chain(names).map(String::from).collect();
        let mut sheet = Sheet::new(titles, self.openings().into_values().map(row));
        sheet.notes.extend((!self.base().is_single()).then(|| "some: open on a part of the front.".into()));
        (sheet.length > 0).then(|| Table::new("sites", "Sites", sheet).with_roles([Role::Node]))
    }

    /// The sites that are open in every plan of every scenario.
    pub fn always_open(&self) -> Vec<String> {
        let all: Vec<_> = self.answers().iter().map(|answer| answer.outcome.points().len()).collect();
        self.openings().into_values().filter(|(_, counts)| *counts == all).map(|(name, _)| name.into()).collect()
    }

    /// Which sites are open in all scenarios and in none, and what each scenario changes or lacks.
    pub fn sentences(&self) -> Vec<String> {
        let (base, openings) = (self.base(), self.openings());
        let planned = self.answers().iter().filter(|answer| !answer.outcome.points().is_empty()).count();
        let is_unsettled = |it: &Answer| matches!(it.outcome, Outcome::Partial(_) | Outcome::Approximate(_));
        let every = match (base.is_single(), planned == self.answers().len()) {
            _ if self.answers().iter().any(is_unsettled) => "every plan that was found",
            (true, true) => "every scenario",
            (true, false) => "every scenario that has a plan",
            (false, _) => "every plan of every scenario",
        };
        let mut sentences = Vec::new();
        if planned > 0 && !base.columns_of(&[TermKind::Open]).is_empty() {
            sentences.push(match &self.always_open()[..] {
                [] => format!("No site is open in {every}."),
                names => format!("Open in {every}: {}.", in_words(names, NAMES_IN_A_SENTENCE)),
            });
            let sites = base.nodes_with(TermKind::Open).into_iter();
            let unused = sites.filter(|&site| !openings.contains_key(&(site as u32)));
            let names: Vec<_> = unused.filter_map(|site| Some(base.network.as_ref()?.node_name(site))).collect();
            sentences.extend(
                (!names.is_empty()).then(|| format!("Closed in {every}: {}.", in_words(&names, NAMES_IN_A_SENTENCE))),
            );
        }
        for answer in self.answers() {
            let notice = answer.notice().map(|(status, text)| format!("{status}: {text}"));
            let parts: Vec<_> = answer.scenario_words().map(|words| words + ".").into_iter().chain(notice).collect();
            sentences.extend(
                (!parts.is_empty()).then(|| format!("{}: {}", answer.scenario().unwrap_or_default(), parts.join(" "))),
            );
        }
        sentences
    }
}
