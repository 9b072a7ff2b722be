//! The products and periods that the tables have named so far.

use flowfront::Place;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Catalog {
    /// The indices of the products, and of the periods, by their loose names.
    pub indices: [FxHashMap<String, u32>; 2],
    /// Where each product, and each period, is first named.
    pub places: [Vec<Place>; 2],
    /// The first arc row or recipe input that names a product, which must then come from somewhere.
    pub needs: FxHashMap<u32, Place>,
    /// The order in which the supplies and demands name the products. Arcs name just a few, in no order.
    pub ranks: FxHashMap<u32, usize>,
    /// The periods of each table, in the order of their first appearance in it.
    pub sequences: Vec<Vec<u32>>,
}
