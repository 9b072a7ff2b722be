//! What results call the kinds of item.

use flowfront::Item;

/// `arc`, `node` or `recipe`, and the index.
pub(crate) fn noun_and_index(item: Item) -> (&'static str, usize) {
    match item {
        Item::Arc(arc) => ("arc", arc),
        Item::Node(node) => ("node", node),
        Item::Recipe(recipe) => ("recipe", recipe),
        _ => unreachable!("a network has no other items"),
    }
}
