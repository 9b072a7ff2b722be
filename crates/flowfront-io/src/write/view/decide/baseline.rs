//! Today's plan in words and tables: what can be gained for free, and which rules it breaks.

use flowfront::{Baseline, Point, Sense};

use super::table::Table;
use crate::write::view::sheet::unrounded;
use crate::write::view::{Cell, Sheet, counted, grouped};
use crate::{Answer, Plan};

/// A cell names this many sites and links, and counts the rest.
pub(super) const NAMES_IN_A_CELL: usize = 12;
/// The digits that a sentence gives of a long gain, and of a percentage.
const DIGITS: usize = 5;
const PERCENT_DIGITS: usize = 2;

/// The plans that beat the baseline, each with the index of the criterion in which it is best.
fn gains(baseline: &Baseline) -> impl Iterator<Item = (usize, &Point)> {
    // Flows that were saved with rounded digits miss their own point by a hair.
    const ROUNDING: f64 = 1e-13;
    baseline.gains.iter().enumerate().filter(|&(at, gain)| {
        let before = &baseline.point.values[at];
        let change = (&gain.values[at] - before).abs();
        !change.is_zero() && (change >= 1.into() || change.to_f64() >= ROUNDING * before.to_f64().abs())
    })
}

impl Answer {
    /// What can be gained over the baseline for free, in one sentence.
    pub fn baseline_sentence(&self) -> Option<String> {
        let (baseline, titles) = (self.baseline()?, self.titles());
        let gain = |(at, gain): (usize, &Point)| {
            let (before, verb) =
                (&baseline.point.values[at], if self.criteria[at].sense() == Sense::Min { "fall" } else { "rise" });
            let change = (&gain.values[at] - before).abs();
            let percent = (&change * &100.into()).checked_div(&before.abs());
            let share = percent.map(|percent| format!(" ({}%)", grouped(&percent.rounded(PERCENT_DIGITS))));
            let (about, change) = match unrounded(&change) {
                Some(_) => ("about ", change.rounded(DIGITS)),
                None => ("", change),
            };
            let least = if baseline.is_partial { "at least " } else { "" };
            format!("{} can {verb} by {least}{about}{}{}", titles[at], grouped(&change), share.unwrap_or_default())
        };
        let gains: Vec<_> = gains(baseline).map(gain).collect();
        Some(match (&gains[..], titles.len()) {
            ([], _) if baseline.is_partial => "The search for a better plan than the baseline was stopped.".into(),
            ([], _) if baseline.gains.is_empty() => "No plan that keeps the rules is as good as the baseline.".into(),
            ([], 1) => format!("Nothing can be gained: no plan beats the baseline in {}.", titles[0]),
            ([], _) => "Nothing can be gained for free: to beat the baseline in one criterion costs in another.".into(),
            (gains, 1) => format!("Against the baseline, {}.", gains[0]),
            (gains, _) => format!("With no criterion worse than in the baseline, {}.", gains.join(", or ")),
        })
    }

    /// The table `baseline`, with its values and those of the plans that beat it, and `breaches` if it has any. None
    /// without a baseline.
    pub fn baseline_tables(&self) -> Vec<Table> {
        let Some(baseline) = self.baseline() else { return Vec::new() };
        let mut plans = vec![(Plan::Baseline, &baseline.point)];
        for (at, gain) in gains(baseline) {
            if plans.iter().all(|(_, earlier)| earlier.values != gain.values) {
                plans.push((Plan::Improved(at), gain));
            }
        }
        let mut sheet = Sheet::blank(plans.len());
        sheet.column("plan", |row| Cell::text(plans[row].0.spelling()));
        for (at, title) in self.titles().into_iter().enumerate() {
            let plans = &plans;
            sheet.column(title, move |row| Cell::Exact(plans[row].1.values[at].clone()));
        }
        if let Some(today) = baseline.point.design.as_deref() {
            let plans = &plans;
            sheet.column("design", move |row| match plans[row].1.design.as_deref() {
                Some(design) if row > 0 && design != today => {
                    Cell::text(self.change_words(today, design, NAMES_IN_A_CELL))
                }
                _ if row > 0 => Cell::text("the same"),
                _ => Cell::text(self.design_words(today, NAMES_IN_A_CELL)),
            });
        }
        sheet.notes.extend(self.baseline_sentence());
        [Some(Table::new("baseline", "Baseline", sheet)), breaches(baseline)].into_iter().flatten().collect()
    }
}

fn breaches(Baseline { breaches, .. }: &Baseline) -> Option<Table> {
    let mut sheet = Sheet::blank(breaches.len());
    sheet.column("rule", |row| Cell::text(breaches[row].kind.name()));
    sheet.column("value", |row| Cell::Exact(breaches[row].value.clone()));
    sheet.column("bound", |row| Cell::Exact(breaches[row].bound.clone()));
    sheet.column("breach", |row| Cell::text(&*breaches[row].text));
    let heading = format!("The baseline breaks {}", counted(breaches.len(), "rule"));
    (sheet.length > 0).then(|| Table::new("breaches", heading, sheet))
}
