//! The max-min fuzzy compromise of flows (Zimmermann 1978; Hossain): the flow whose least membership is greatest.
//!
//! That is a weighted Chebyshev problem, whose weights come from each criterion's best and worst value (`scale`).
//! Unlike the papers, we break ties by priority, which makes the flow Pareto-optimal, and by default take the worst
//! values from the front. For linear criteria the Chebyshev distance is one more variable of the Dantzig–Wolfe master;
//! otherwise the flow is picked from a finite front, or from one with segments.

mod scale;
mod search;

pub(crate) use scale::{Scale, refuse_worst_max, unbounded_worst};
pub(crate) use search::compromise;
