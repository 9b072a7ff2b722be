//! The demand that a row of unmet or delivered amounts is measured against.

use flowfront::{Field, Item, Network, Number, Scope};

use super::Key;
use crate::replay::Replay;
use crate::throughput::cell;

pub(crate) struct Demands<'a> {
    network: &'a Network,
    /// By destination, origin and scope.
    trips: Replay<(usize, usize, Scope)>,
}

impl<'a> Demands<'a> {
    pub fn new(network: &'a Network) -> Self {
        let mut trips = Replay::default();
        network.trips().iter().for_each(|it| trips.add((it.destination, it.origin, it.scope), &it.amount.into()));
        Self { network, trips }
    }

    /// That of the trips from the row's origin, or without an origin the node's own.
    pub fn of(&self, key: Key) -> Option<Number> {
        let Some(origin) = key.origin else { return cell(self.network, key.item(), &Field::Demand, key.scope) };
        let of_trips = |scope| self.trips.get((key.index as usize, origin as usize, scope));
        let of_each_period = key.scope.period.map(|_| of_trips(Scope::new(key.scope.product, None)));
        Some(&of_trips(key.scope) + &of_each_period.unwrap_or_default())
    }

    /// A node's own demand and that of all trips to it.
    pub fn total(&self, node: usize, scope: Scope) -> Number {
        let own = cell(self.network, Item::Node(node), &Field::Demand, scope).unwrap_or_default();
        let trips = self.trips.iter_from((node, 0, Scope::ALL)).take_while(|(trip, _)| trip.0 == node);
        trips.filter(|(trip, _)| trip.2.contains(scope)).fold(own, |total, (_, amount)| &total + amount)
    }
}
