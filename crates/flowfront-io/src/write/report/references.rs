//! The plans from elsewhere that the page can compare a point with: the baseline, and the first scenario's.

use flowfront::Point;

use super::table::Exact;
use crate::write::json::value::{Json, List};
use crate::{Answer, Plan};

pub(super) struct Reference<'a> {
    /// The answer whose network it is a plan of.
    pub answer: &'a Answer,
    /// With its changes counted from zero.
    pub point: Point,
    /// Its index among that answer's points, unless it is the baseline.
    index: Option<usize>,
}

impl<'a> Reference<'a> {
    /// Those of `answer`, whose scenario is measured against `base` if there is one. A page opens with the first that
    /// is a default.
    pub fn all_for(answer: &'a Answer, base: Option<&'a Answer>) -> Vec<Self> {
        let baseline = answer.baseline().map(|it| Self { answer, point: it.point.clone(), index: None });
        let all = base.and_then(Self::of_scenario).into_iter().chain(baseline);
        all.filter(|_| !answer.outcome.points().is_empty() && !answer.request.is_to_every_node()).collect()
    }

    /// Its one plan, or the point at which its own page opens.
    fn of_scenario(answer: &'a Answer) -> Option<Self> {
        let front = answer.outcome.front()?;
        let index = answer.balance(&Vec::from_iter(0..front.points.len())).map_or(0, |balance| balance.point);
        let mut point = front.points.get(index)?.clone();
        if point.route.is_none() {
            (point.changes, point.activities) = (front.flow(index)?, front.activities(index)?);
        }
        Some(Self { answer, point, index: Some(index) })
    }

    /// Appends all but its plan to the open object.
    pub fn append(&self, json: &mut Json) {
        json.plain("values", List(self.point.values.iter().map(Exact)));
        let Some(index) = self.index else {
            json.plain("key", "baseline");
            json.plain("name", Plan::Baseline.to_string());
            json.plain("label", "baseline");
            json.plain("isDefault", true);
            return json.plain("breaks", self.answer.baseline().is_some_and(|it| !it.breaches.is_empty()));
        };
        let (name, is_single) = (self.answer.scenario().unwrap_or_default(), self.answer.is_single());
        json.plain("key", "base");
        json.plain("name", if is_single { name.into() } else { format!("point {} of {name}", index + 1) });
        json.plain("isDefault", is_single);
        json.plain("isForeign", true);
    }
}
