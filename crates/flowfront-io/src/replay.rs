//! Follows the flow, or the activities, from each point to the next.

use std::collections::BTreeMap;

use flowfront::Number;

/// The nonzero amounts, by arc or by activity, after the changes seen so far.
#[derive(Clone, Debug)]
pub struct Replay<K = u32>(BTreeMap<K, Number>);

impl<K> Default for Replay<K> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Copy + Ord> Replay<K> {
    /// Sets these amounts.
    pub fn advance(&mut self, changes: &[(K, Number)]) {
        for (key, amount) in changes {
            self.set(*key, amount);
        }
    }

    /// Sets one amount, and returns by how much it grew.
    pub(crate) fn increase_to(&mut self, key: K, amount: &Number) -> Number {
        self.set(key, amount).map_or_else(|| amount.clone(), |old| amount - &old)
    }

    /// Adds to one amount.
    pub(crate) fn add(&mut self, key: K, change: &Number) {
        self.set(key, &(&self.get(key) + change));
    }

    fn set(&mut self, key: K, amount: &Number) -> Option<Number> {
        if amount.is_zero() { self.0.remove(&key) } else { self.0.insert(key, amount.clone()) }
    }

    pub(crate) fn get(&self, key: K) -> Number {
        self.0.get(&key).cloned().unwrap_or_default()
    }

    /// The changes that lead from here to `amounts`, which come in rising order.
    pub fn changes_to(&self, amounts: Vec<(K, Number)>) -> Vec<(K, Number)> {
        let closed = self.0.keys().filter(|key| amounts.binary_search_by_key(key, |(key, _)| key).is_err());
        let mut changes: Vec<_> = closed.map(|&key| (key, Number::ZERO)).collect();
        changes.extend(amounts.into_iter().filter(|(key, amount)| self.0.get(key).unwrap_or(&Number::ZERO) != amount));
        changes.sort_by_key(|&(key, _)| key);
        changes
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (K, &Number)> + Clone {
        self.0.iter().map(|(&key, amount)| (key, amount))
    }

    pub(crate) fn iter_from(&self, first: K) -> impl Iterator<Item = (K, &Number)> {
        self.0.range(first..).map(|(&key, amount)| (key, amount))
    }

    /// The amounts in rising order.
    pub fn to_vec(&self) -> Vec<(K, Number)> {
        self.iter().map(|(key, amount)| (key, amount.clone())).collect()
    }
}
