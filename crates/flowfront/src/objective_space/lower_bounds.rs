//! What a stopped search says of the points that it is missing.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::search_region::weakly_dominates;

/// Leaves out each bound that another makes needless.
pub(crate) fn lowest(mut bounds: Vec<Vec<RBig>>) -> Vec<Vec<RBig>> {
    bounds.sort();
    let mut kept: Vec<Vec<RBig>> = Vec::new();
    for bound in bounds {
        if !kept.iter().rev().take(64).any(|other| weakly_dominates(other, &bound)) {
            kept.push(bound);
        }
    }
    kept
}

/// A share to four decimal places, never too small.
pub(crate) fn round_up(share: RBig) -> RBig {
    RBig::from_parts((share * IBig::from(10_000)).ceil().max(IBig::ZERO), 10_000_u16.into())
}
