//! The drawing of the network in the page's data; arcs and nodes go by their slots in it.

use flowfront::Network;

use super::table::table;
use crate::Answer;
use crate::write::json::value::{Json, List};
use crate::write::view::{Drawing, Leg, Modes, Sheet, idle_site_note};

/// Places are whole numbers up to this, which is finer than any zoom shows.
const GRID: f64 = 100_000.0;
/// The columns of a plan before its labels: arc, from and to.
const BEFORE_LABELS: usize = 3;

/// Appends the members to the open object. Only the arcs in `used` get a row of data.
pub(super) fn append<'a>(json: &mut Json, answer: &Answer, network: &'a Network, drawing: &Drawing, used: &[u32]) {
    json.plain("names", List(drawing.nodes.iter().map(|&node| network.node_name(node))));
    for (axis, key) in ["x", "y"].into_iter().enumerate() {
        json.plain(key, List(drawing.places.iter().map(|place| (place[axis] * GRID).round() as usize)));
    }
    for (role, key) in [(1, "starts"), (-1, "ends")] {
        json.plain(key, List((0..drawing.nodes.len()).filter(|&slot| drawing.roles[slot] == role)));
    }
    for (end, key) in ["tails", "heads"].into_iter().enumerate() {
        json.plain(key, List(drawing.ends.iter().map(|ends| ends[end])));
    }
    json.plain("bends", if drawing.bends.iter().any(|&bend| bend != 0.0) { &drawing.bends[..] } else { &[] });
    json.plain("isMap", drawing.is_map);
    json.plain("hasOrigin", answer.request.options.from.is_some());
    json.plain("arcsLeftOut", network.arc_count() - drawing.arcs.len());
    if let Some(modes) = Modes::of(network) {
        json.plain("modeNames", &modes.names);
        json.plain("modes", List(drawing.arcs.iter().map(|&arc| modes.index(arc))));
    }
    json.plain("culprits", List(answer.culprits().1.iter().map(|&node| drawing.node_slot(node))));
    json.plain("sites", List(drawing.sites.iter().map(|&node| drawing.node_slot(node))));
    json.plain("idleSiteNote", idle_site_note(network));
    json.plain("used", List(used.iter().map(|&arc| drawing.arc_slot(arc))));
    json.optional("flowColumn", (!answer.request.is_route()).then(|| BEFORE_LABELS + network.labels().count()));
    let texts = |texts: &'a [String]| List(used.iter().map(move |&arc| &texts[arc as usize]));
    json.plain("labels", network.labels().map(|(name, all)| (name, texts(all))).collect::<Vec<_>>());
    // Plans with activities have tables of their own.
    let used = if answer.has_activities() && !answer.outcome.points().is_empty() { &[] } else { used };
    let legs = used.iter().map(|&arc| Leg::of_flow(network, arc, &0.into())).collect();
    table(json, answer.legs_sheet(Sheet::blank(used.len()), legs));
}

/// The coasts and borders of a page's maps, as JSON. Scenarios mostly have the same, which are held once.
#[derive(Default)]
pub(super) struct Backgrounds(Vec<String>);

impl Backgrounds {
    /// The position of the outlines of `drawing`, if it has any.
    pub fn add(&mut self, drawing: &Drawing) -> Option<usize> {
        let (outlines, mut json) = (drawing.outlines()?, Json::default());
        json.object(|json| {
            json.plain("land", &outlines.land);
            json.plain("borders", &outlines.borders);
            json.plain("step", outlines.step * GRID);
            json.plain("credit", outlines.credit);
        });
        self.0.iter().position(|known| *known == json.text).or_else(|| {
            self.0.push(json.text);
            Some(self.0.len() - 1)
        })
    }

    pub fn array(&self) -> String {
        format!("[{}]", self.0.join(","))
    }
}
