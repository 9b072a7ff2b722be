//! Choosing one flow among the trade-offs: by goals, or as the fuzzy compromise.

mod compromise;
pub(crate) mod goals;
mod scale;

pub(crate) use compromise::compromise;
