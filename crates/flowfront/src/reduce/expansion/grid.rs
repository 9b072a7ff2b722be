//! Numbers the *vertices* at which flow is conserved: each node, for each product, in each period.

use crate::outcome::Balance;
use crate::{Network, Scope};

/// A product's vertices are consecutive. A zone has a second vertex, its exit, at which its arcs leave.
pub(super) struct Grid {
    nodes: u32,
    zones: Vec<u32>,
    /// Just `None` if the network has none.
    pub products: Vec<Option<u32>>,
    pub periods: Vec<Option<u32>>,
}

impl Grid {
    pub fn new(network: &Network) -> Self {
        let indices = |count: usize| if count == 0 { vec![None] } else { (0..count as u32).map(Some).collect() };
        let (products, periods) = (indices(network.products().len()), indices(network.periods().len()));
        Self { nodes: network.node_count() as u32, zones: network.zones.iter().copied().collect(), products, periods }
    }

    fn per_period(&self) -> u32 {
        self.nodes + self.zones.len() as u32
    }

    pub fn per_product(&self) -> u32 {
        self.per_period() * self.periods.len() as u32
    }

    pub fn len(&self) -> usize {
        self.per_product() as usize * self.products.len()
    }

    /// Each product and period within a scope.
    pub fn scopes(&self, within: Scope) -> impl Iterator<Item = Scope> + use<> {
        let chosen = |all: &[Option<u32>], only: Option<u32>| if only.is_some() { vec![only] } else { all.to_vec() };
        let (products, periods) = (chosen(&self.products, within.product), chosen(&self.periods, within.period));
        let count = products.len() * periods.len();
        (0..count).map(move |index| Scope::new(products[index / periods.len()], periods[index % periods.len()]))
    }

    /// The same product so many periods on; `None` past the last.
    pub fn later(&self, scope: Scope, periods: u32) -> Option<Scope> {
        let period = scope.period.unwrap_or(0).checked_add(periods)?;
        Some(Scope::new(scope.product, *self.periods.get(period as usize)?))
    }

    /// Where arcs arrive and demand is met.
    pub fn entrance(&self, node: usize, scope: Scope) -> u32 {
        scope.product.unwrap_or(0) * self.per_product() + scope.period.unwrap_or(0) * self.per_period() + node as u32
    }

    /// Where arcs leave and supply is drawn.
    pub fn exit(&self, node: usize, scope: Scope) -> u32 {
        self.entrance(self.zones.binary_search(&(node as u32)).map_or(node, |zone| self.nodes as usize + zone), scope)
    }

    pub fn balance(&self, vertex: u32, origin: Option<u32>) -> Balance {
        let (product, period) = (vertex / self.per_product(), vertex % self.per_product() / self.per_period());
        let (place, scope) =
            (vertex % self.per_period(), Scope::new(self.products[product as usize], self.periods[period as usize]));
        let zone = place.checked_sub(self.nodes).map(|zone| self.zones[zone as usize]);
        Balance { node: zone.unwrap_or(place), scope, origin, is_zone_exit: zone.is_some() }
    }
}
