//! Choosing one flow among the trade-offs: the fuzzy compromise.

mod compromise;
mod scale;

pub(crate) use compromise::compromise;
