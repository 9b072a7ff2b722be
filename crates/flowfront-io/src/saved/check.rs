//! Checks on the shape of a saved result.

use flowfront::{Item, Network, Scope};

/// A part of a result, or what is wrong with it.
pub(super) type Checked<T> = std::result::Result<T, String>;

/// The index of what JSON counts from 1.
pub(super) fn index(what: &str, number: u32, count: usize) -> Checked<u32> {
    number
        .checked_sub(1)
        .filter(|&index| (index as usize) < count)
        .ok_or_else(|| format!("there is no {what} {number}"))
}

pub(super) fn indices(what: &str, numbers: &[u32], count: usize) -> Checked<Vec<u32>> {
    numbers.iter().map(|&number| index(what, number, count)).collect()
}

/// The entries by rising key; of two with one key, the later counts.
pub(super) fn latest_by_key<K: Copy + Ord, V>(mut entries: Vec<(K, V)>) -> Vec<(K, V)> {
    entries.reverse();
    entries.sort_by_key(|&(key, _)| key);
    entries.dedup_by_key(|&mut (key, _)| key);
    entries
}

/// How many there are of all that JSON refers to by number. Without a network, any number will do.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub arcs: usize,
    pub nodes: usize,
    pub products: usize,
    recipes: usize,
    periods: usize,
}

impl Sizes {
    pub fn of(network: Option<&Network>) -> Self {
        let count = |count: fn(&Network) -> usize| network.map_or(usize::MAX, count);
        Self {
            arcs: count(Network::arc_count),
            nodes: count(Network::node_count),
            products: count(|network| network.products().len()),
            recipes: count(|network| network.recipes().len()),
            periods: count(|network| network.periods().len()),
        }
    }

    pub fn item(self, noun: &str, number: u32) -> Checked<Item> {
        let (item, count): (fn(usize) -> Item, _) = match noun {
            "arc" => (Item::Arc, self.arcs),
            "node" => (Item::Node, self.nodes),
            "recipe" => (Item::Recipe, self.recipes),
            _ => return Err(format!("{noun:?} is not arc, node or recipe")),
        };
        Ok(item(index(noun, number, count)? as usize))
    }

    pub fn scope(self, product: Option<u32>, period: Option<u32>) -> Checked<Scope> {
        let product = product.map(|number| index("product", number, self.products)).transpose()?;
        Ok(Scope::new(product, period.map(|number| index("period", number, self.periods)).transpose()?))
    }
}
