//! Refuses an expansion that would not fit in memory, before it is made.

use crate::{Control, Error, Flag, Item, Problem, Result, message};

/// Measured with some room: an activity with its costs, and a column in both simplexes.
const BYTES_PER_ACTIVITY: u128 = 200;
pub(super) const BYTES_PER_COLUMN: u128 = 700;
const BYTES_PER_VERTEX: u128 = 16;
/// Leaves room in 32 bits for the entries of the matrix.
const MOST_VARIABLES: u128 = 1 << 28;

pub(super) fn check_activities(problem: &Problem, control: &Control) -> Result<()> {
    let network = &problem.network;
    let [products, periods] = [network.products(), network.periods()].map(|names| names.len().max(1) as u128);
    let copies = |item| {
        let scope = network.scope(item);
        scope.product.map_or(products, |_| 1) * scope.period.map_or(periods, |_| 1)
    };
    let flows: u128 = (0..network.arc_count()).map(|arc| copies(Item::Arc(arc)) << u8::from(problem.undirected)).sum();
    let activities = flows + (network.recipes().len() + network.trips().len()) as u128 * periods;
    let vertices = network.node_count() as u128 * products * periods;
    let bytes = if vertices > MOST_VARIABLES {
        u128::MAX
    } else {
        activities * BYTES_PER_ACTIVITY + vertices * BYTES_PER_VERTEX
    };
    check(problem, activities.max(vertices), bytes, control)
}

/// `variables` are to be held, in so many `bytes`.
pub(super) fn check(problem: &Problem, variables: u128, bytes: u128, control: &Control) -> Result<()> {
    let allowance = control.memory_allowance().map_or(u128::MAX, u128::from);
    if variables <= MOST_VARIABLES && bytes <= allowance {
        return Ok(());
    }
    let (network, fewer) = (&problem.network, "merge products, periods or origins");
    let counts =
        [("arcs", network.arc_count()), ("products", network.products().len()), ("periods", network.periods().len())];
    let counts = counts.into_iter().chain([("trips", network.trips().len())]).filter(|&(_, count)| count > 0);
    let counts: Vec<_> = counts.map(|(noun, count)| format!("{noun}: {count}")).collect();
    let size = format!("the model ({}) expands to {variables} variables", counts.join(", "));
    if variables > MOST_VARIABLES {
        return Err(Error::unsupported(format!("{size}, past the limit of {MOST_VARIABLES}")).with_mend(fewer));
    }
    let [needed, allowed] = [bytes, allowance].map(|bytes| bytes.div_ceil(1_000_000));
    let reason = format!("{size}, which need about {needed} MB, but the search may take {allowed} MB");
    Err(Error::unsupported(reason).with_mend(message!("{fewer}, or raise {}", Flag::named("memory-limit"))))
}
