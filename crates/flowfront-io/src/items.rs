//! What results call the kinds of item.

use flowfront::Item;

/// How many capacities a result lists as most worth raising.
pub(crate) const WORTH_RAISING: usize = 10;

/// `arc`, `node` or `recipe`, and the index.
pub(crate) fn noun_and_index(item: Item) -> (&'static str, usize) {
    match item {
        Item::Arc(arc) => ("arc", arc),
        Item::Node(node) => ("node", node),
        Item::Recipe(recipe) => ("recipe", recipe),
        _ => unreachable!("a network has no other items"),
    }
}
