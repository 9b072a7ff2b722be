//! Phase two, for one part of the search region.
//!
//! Enumerates the flows whose weighted sum is within Δ of the optimum, raising Δ until it covers every open search
//! zone. The work grows exponentially with Δ, and the points of one round narrow the zones of the next.

use super::enumeration::{CycleEnumeration, RoundEnd};
use super::point::Value;
use super::region::Region;
use super::subproblems::Subproblems;
use super::zone_tests::ZoneTests;
use crate::Control;
use crate::halt::Halt;

/// A round with less work than this is followed by one at twice the gap.
const LIGHT_ROUND: usize = 20_000;
/// The first round takes about this many nonbasic arcs.
const FIRST_ARCS: usize = 3;

/// Goes on until the region has no open zone, or a round ends past `work_limit` steps. One that gets past
/// `most_work` is broken off. Returns the steps taken.
pub(super) fn search<V: Value, const N: usize>(
    region: &mut impl Region<V, N>,
    [work_limit, most_work]: [usize; 2],
    subproblems: &dyn Subproblems,
    control: &Control,
) -> Result<usize, Halt> {
    let Some((_, widest)) = region.widest_zone() else { return Ok(0) };
    if control.is_stopped() {
        return Err(Halt::Stopped);
    }
    let (hyperplane, most_gap) = (region.hyperplane(), widest.min(V::MOST.wide()));
    let network = subproblems.residual_network(&hyperplane.facet, hyperplane.shift, most_gap, region.start())?;
    let first_gap = network.arcs.get(network.tree_arcs + FIRST_ARCS).map_or(i128::MAX, |arc| arc.reduced_cost);
    let mut last_work = if region.searched_gap() < V::ZERO { 0 } else { LIGHT_ROUND };
    let mut enumeration = CycleEnumeration::new(region, &network, ZoneTests::new(subproblems), control);
    while let Some((_, widest)) = enumeration.region.widest_zone().filter(|_| enumeration.work <= work_limit) {
        let (searched, work_before) = (enumeration.region.searched_gap(), enumeration.work);
        let gap = V::from_i128(next_gap(searched.wide(), widest.min(most_gap), first_gap, last_work));
        match if gap > searched { enumeration.run(gap, most_work)? } else { RoundEnd::TooManyCycles } {
            RoundEnd::Finished => enumeration.region.set_searched_gap(gap),
            RoundEnd::WorkLimit => {}
            RoundEnd::TooManyCycles => {
                control.note_fallback("branch and bound for too many cycles");
                while enumeration.zone_tests.search_widest_zone(enumeration.region, u64::MAX)? {
                    enumeration.check_stop()?;
                }
            }
        }
        last_work = enumeration.work - work_before;
    }
    Ok(enumeration.work + enumeration.zone_tests.steps())
}

/// Where ties abound, even `widest` ÷ 16 is far above the `first` few reduced costs.
fn next_gap(searched: i128, widest: i128, first: i128, last_work: usize) -> i128 {
    let start = first.min(widest / 16);
    let gap = match searched {
        ..0 => start,
        _ if last_work < LIGHT_ROUND => start.max(2 * searched) + 1,
        _ => searched + searched / 4 + 1,
    };
    if gap + gap / 8 >= widest { widest } else { gap }
}
