//! Plans as GeoJSON (RFC 7946): a line for each row of flow, and a point for each node that matters.

use std::collections::{BTreeSet, HashSet};
use std::io::{self, Write};

use flowfront::{Error, Flag, Network, Number, TermKind, message};

use super::json::value::{Json, List, Nth};
use super::view::{Cell, Leg, Place, Sheet};
use super::{CHUNK, Rows, Style, drain};
use crate::Answer;

/// The flows of a longer front are no use as one layer.
const MOST_PLANS: usize = 1000;

pub(super) fn write(answer: &Answer, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    write_all(std::slice::from_ref(answer), style, out)
}

/// The features of several scenarios say which they belong to.
pub(super) fn write_all(answers: &[Answer], style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let layers = answers.iter().map(|answer| Layer::new(answer, style)).collect::<flowfront::Result<Vec<_>>>();
    let layers = layers.map_err(|cause| io::Error::new(io::ErrorKind::InvalidInput, cause))?;
    let mut json = Json::default();
    json.open('{');
    json.plain("type", "FeatureCollection");
    json.key("features");
    json.open('[');
    for layer in layers {
        for &point in &layer.points {
            layer.arcs(&mut json, point, out)?;
            layer.nodes(&mut json, point, out)?;
        }
    }
    json.text.push_str("]}\n");
    drain(&mut json.text, 0, out)
}

pub(super) fn check(network: &Network) -> flowfront::Result<()> {
    if (0..network.node_count()).any(|node| network.coordinates(node).is_some()) {
        return Ok(());
    }
    let mend = "give the table of nodes the columns lon and lat";
    Err(Error::usage("GeoJSON needs the nodes' coordinates, and no node has any").with_mend(mend))
}

/// The features of one answer.
struct Layer<'a> {
    answer: &'a Answer,
    network: &'a Network,
    /// The indices of the plans to write; `None` stands for the proof that there is none.
    points: Vec<Option<usize>>,
}

impl<'a> Layer<'a> {
    fn new(answer: &'a Answer, style: &Style) -> flowfront::Result<Self> {
        let Some(network) = answer.network.as_deref() else {
            let mend = message!("solve again without {}", Flag::set("flows", "none"));
            return Err(Error::usage("GeoJSON needs plans, and the result holds none").with_mend(mend));
        };
        check(network)?;
        let points = match (style.point, answer.outcome.points().len()) {
            (Some(index), _) => vec![Some(index)],
            (None, 0) => vec![None],
            (None, count) if count > MOST_PLANS && !answer.request.is_route() => {
                let reason = format!("GeoJSON takes up to {MOST_PLANS} plans, and the front has {count}");
                return Err(
                    Error::usage(reason).with_mend(message!("save it as JSON, and show {}", Flag::set("point", "N")))
                );
            }
            (None, count) => (0..count).map(Some).collect(),
        };
        Ok(Self { answer, network, points })
    }

    fn arcs(&self, json: &mut Json, point: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
        let sheet = match point.and_then(|index| self.answer.table(index, Rows::Arcs)) {
            Some(table) => table.sheet,
            None => self.arcs_at_fault(),
        };
        for row in sheet.rows {
            let [Cell::Exact(number), Cell::Text(from), ..] = &row[..] else { unreachable!("arc and from come first") };
            let (tail, head) = self.network.ends(number.to_f64() as usize - 1);
            let ends = if self.network.node_name(tail) == *from { [tail, head] } else { [head, tail] };
            let cells = sheet.titles.iter().map(String::as_str).zip(row);
            self.feature(json, ("arc", point), cells, |json| match ends.map(|node| self.network.coordinates(node)) {
                [Some(from), Some(to)] => line(json, from, to, self.network.is_geographic()),
                _ => json.text.push_str("null"),
            });
            drain(&mut json.text, CHUNK, out)?;
        }
        Ok(())
    }

    /// They carry no flow, so that column is left out.
    fn arcs_at_fault(&self) -> Sheet<'a> {
        let legs = Vec::from_iter(
            self.answer.culprits().0.into_iter().map(|arc| Leg::of_flow(self.network, arc, &Number::ZERO)),
        );
        let mut sheet = self.answer.legs_sheet(Sheet::blank(legs.len()), legs);
        // A feature has only the cells that have a title.
        sheet.titles.truncate(3 + self.network.labels().count());
        sheet
    }

    fn nodes(&self, json: &mut Json, point: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
        let Self { answer, network, .. } = *self;
        let plan = point.map(|index| &answer.outcome.points()[index]);
        let flows = point.and_then(|index| answer.node_flows(index));
        let sites = if plan.is_some() { answer.nodes_with(TermKind::Open) } else { Vec::new() };
        let mut nodes = BTreeSet::from_iter(answer.culprits().1.into_iter().chain(sites.iter().copied()));
        nodes.extend(point.iter().flat_map(|&index| answer.legs(index)).flat_map(|leg| <[usize; 2]>::from(leg.ends)));
        nodes.extend(flows.iter().flat_map(|it| it.throughputs().chain(it.shortages())).map(|(node, _)| node));
        for node in nodes {
            let throughput = flows.as_ref().map(|flows| flows.throughput(node));
            let is_open = match plan.and_then(|plan| plan.design.as_deref()) {
                Some(design) => design.sites.binary_search(&(node as u32)).is_ok(),
                None => throughput.as_ref().is_some_and(|amount| !amount.is_zero()),
            };
            let unmet = flows.as_ref().filter(|_| answer.allows_shortage()).map(|flows| flows.unmet(node));
            let cells = [
                ("node", Some(Cell::Text(network.node_name(node)))),
                ("site", sites.binary_search(&node).ok().map(|_| Cell::text(if is_open { "open" } else { "closed" }))),
                ("throughput", throughput.map(Cell::Exact)),
                ("unmet", unmet.map(Cell::Exact)),
            ];
            let cells = cells.into_iter().filter_map(|(title, cell)| Some((title, cell?)));
            self.feature(json, ("node", point), cells, |json| match network.coordinates(node) {
                Some([x, y]) => json.object(|json| {
                    json.plain("type", "Point");
                    json.plain("coordinates", (x, y));
                }),
                None => json.text.push_str("null"),
            });
            drain(&mut json.text, CHUNK, out)?;
        }
        Ok(())
    }

    fn feature<'c>(
        &self,
        json: &mut Json,
        (kind, point): (&str, Option<usize>),
        cells: impl Iterator<Item = (&'c str, Cell<'c>)>,
        geometry: impl FnOnce(&mut Json),
    ) {
        json.line();
        json.entry();
        json.object(|json| {
            json.plain("type", "Feature");
            json.key("geometry");
            geometry(json);
            json.key("properties");
            json.object(|json| {
                json.plain("kind", kind);
                json.optional("scenario", self.answer.scenario());
                json.optional("point", point.map(Nth));
                // A user's column may be called as one of ours is, and a GIS would drop one of the two.
                let mut taken = HashSet::from(["kind", "point", "scenario"].map(String::from));
                for (title, cell) in cells {
                    let mut title = title.to_owned();
                    while !taken.insert(title.to_lowercase()) {
                        title.push('_');
                    }
                    json.named(&title, cell);
                }
            });
        });
    }
}

/// A straight line, which is cut in two where the short way round crosses the 180th meridian.
fn line(json: &mut Json, [x0, y0]: Place, [x1, y1]: Place, is_geographic: bool) {
    json.object(|json| {
        let (span, edge) = ((x1 - x0).abs(), 180.0_f64.copysign(x0));
        if is_geographic && span > 180.0 && x0.abs().max(x1.abs()) < 180.0 {
            let y = y0 + (y1 - y0) * (edge - x0).abs() / (360.0 - span);
            json.plain("type", "MultiLineString");
            json.plain("coordinates", (((x0, y0), (edge, y)), ((-edge, y), (x1, y1))));
        } else {
            json.plain("type", "LineString");
            json.plain("coordinates", List([(x0, y0), (x1, y1)].into_iter()));
        }
    });
}
