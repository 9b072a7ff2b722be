//! The plans from elsewhere that the page can compare a point with.

use std::borrow::Cow;

use flowfront::Point;

use super::table::Exact;
use crate::Answer;
use crate::write::json::value::{Json, List};

pub(super) struct Reference<'a> {
    /// What a link calls it.
    key: &'static str,
    /// What a sentence calls it.
    name: String,
    /// The answer that holds it.
    pub answer: Cow<'a, Answer>,
    /// With its changes counted from zero.
    pub point: Point,
}

impl<'a> Reference<'a> {
    pub fn all_for(_answer: &'a Answer) -> Vec<Self> {
        Vec::new()
    }

    /// Appends all but its plan to the open object.
    pub fn append(&self, json: &mut Json) {
        json.plain("key", self.key);
        json.plain("name", &self.name);
        json.plain("values", List(self.point.values.iter().map(Exact)));
    }
}
