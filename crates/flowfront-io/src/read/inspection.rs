//! How the input was understood, for `flowfront inspect`.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use flowfront::{Error, Field, Item, Message, Network, Number, Place, Result, Scope};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::words::{counted, listed_plainly};

/// One table, matrix or file.
#[derive(Serialize)]
pub(super) struct Section {
    place: String,
    summary: String,
    columns: Vec<Entry>,
    /// What was skipped or assumed.
    pub notes: Vec<String>,
}

#[derive(Serialize)]
struct Entry {
    header: String,
    meaning: String,
    /// What would change it.
    option: String,
}

impl Section {
    pub fn new(place: &Place, summary: impl Display) -> Self {
        Self { place: place.to_string(), summary: summary.to_string(), columns: Vec::new(), notes: Vec::new() }
    }

    pub fn column(&mut self, header: impl Display, meaning: impl Display, option: impl Display) {
        self.columns.push(Entry {
            header: header.to_string(),
            meaning: meaning.to_string(),
            option: option.to_string(),
        });
    }
}

/// Every section, and the network that they make or the error that ended the reading.
#[derive(Serialize)]
pub struct Inspection {
    sections: Vec<Section>,
    warnings: Vec<String>,
    network: Option<Totals>,
    /// What ended the reading, or else the first fault in a criterion.
    #[serde(serialize_with = "as_text")]
    pub error: Option<Error>,
}

fn as_text<S: serde::Serializer>(error: &Option<Error>, to: S) -> std::result::Result<S::Ok, S::Error> {
    error.as_ref().map(ToString::to_string).serialize(to)
}

#[derive(Serialize)]
struct Totals {
    nodes: usize,
    arcs: usize,
    undirected: bool,
    criteria: Vec<String>,
    supply: String,
    demand: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    products: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    periods: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    recipes: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trips: Option<usize>,
}

impl Inspection {
    pub(super) fn new(sections: Vec<Section>, warnings: &[Message], network: Result<Network>) -> Self {
        let error = match &network {
            Ok(network) => network.default_criteria().find_map(|name| network.column_as_read(name).err()),
            Err(error) => Some(error.clone()),
        };
        let warnings = warnings.iter().map(ToString::to_string).collect();
        Self { sections, warnings, network: network.as_ref().ok().map(Totals::of), error }
    }

    /// The same as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("texts and counts are all JSON")
    }
}

impl Totals {
    fn of(network: &Network) -> Self {
        Self {
            nodes: network.node_count(),
            arcs: network.arc_count(),
            undirected: network.is_undirected(),
            criteria: network.default_criteria().map(String::from).collect(),
            supply: total(network, &Field::Supply),
            demand: total(network, &Field::Demand),
            products: network.products().to_vec(),
            periods: network.periods().to_vec(),
            recipes: Some(network.recipes().len()).filter(|&count| count > 0),
            trips: Some(network.trips().len()).filter(|&count| count > 0),
        }
    }
}

/// All supplies or all demands, over every product and period. A trip counts as both.
fn total(network: &Network, field: &Field) -> String {
    let special = network.special_cells().filter(|&(_, own, ..)| own == field);
    let general = (0..network.node_count()).filter(|&node| !network.supply(node).is_zero());
    let stated: BTreeSet<_> = special
        .map(|(item, _, scope, _)| (item, scope.product))
        .chain(general.map(|node| (Item::Node(node), None)))
        .collect();
    let count = network.periods().len() as u32;
    let periods = || (0..count).map(Some).chain((count == 0).then_some(None));
    let of_nodes = stated.into_iter().flat_map(|(item, product)| {
        periods().filter_map(move |period| network.cells(item, field).at(Scope::new(product, period)))
    });
    let of_trips = network.trips().iter().flat_map(|trip| {
        std::iter::repeat_n(trip.amount.into(), if trip.scope.period.is_some() { 1 } else { count.max(1) as usize })
    });
    let sum = of_nodes.chain(of_trips).try_fold(Number::ZERO, |sum, entry| Some(&sum + &Number::from(entry.number()?)));
    sum.map_or("unlimited".into(), |sum| sum.to_string())
}

impl Display for Inspection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sections.iter().try_for_each(|section| writeln!(f, "{section}"))?;
        self.warnings.iter().try_for_each(|warning| writeln!(f, "warning: {warning}"))?;
        let Some(totals) = &self.network else { return Ok(()) };
        let Totals { nodes, arcs, undirected, criteria, supply, demand, .. } = totals;
        for (names, noun) in [(&totals.products, "product"), (&totals.periods, "period")] {
            if !names.is_empty() {
                writeln!(f, "{}: {}", counted(names.len(), noun), listed_plainly(names))?;
            }
        }
        let mut arcs = counted(*arcs, if *undirected { "two-way arc" } else { "arc" });
        for (count, noun) in [(totals.recipes, "recipe"), (totals.trips, "trip")] {
            arcs.extend(count.map(|count| format!(", {}", counted(count, noun))));
        }
        let criteria = if criteria.is_empty() { "none".into() } else { criteria.join(", ") };
        writeln!(f, "{}, {arcs}; supply {supply}, demand {demand}; criteria: {criteria}", counted(*nodes, "node"))
    }
}

impl Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}", self.place, self.summary)?;
        let rows = self.columns.iter().map(|entry| [&*entry.header, &entry.meaning, &entry.option]);
        let heading = (!self.columns.is_empty()).then_some(["header", "read as", "to change it"]);
        let rows: Vec<_> = heading.into_iter().chain(rows).collect();
        let widths = [0, 1].map(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0));
        for row in rows {
            let [header, meaning] = [0, 1].map(|at| format!("{}{}", row[at], " ".repeat(widths[at] - row[at].width())));
            writeln!(f, "{}", format!("  {header}  {meaning}  {}", row[2]).trim_end())?;
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "  {note}"))
    }
}
