//! The roles that a column can have, and the headers that usually mean them.

use flowfront::Flag;

use super::vocabulary::{is_in, key, words};
use super::words::giving;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    From,
    To,
    Lower,
    Capacity,
    Node,
    Supply,
    Demand,
    Throughput,
    X,
    Y,
    Lon,
    Lat,
    Directed,
    TwoWay,
    OneWay,
    Reverse,
    Transit,
    Storage,
    Inputs,
    Outputs,
    Amount,
    Product,
    Period,
    Yield,
}

/// Each role's name in `--columns`, and the keys of its usual headers. The ends of an arc are in matching order.
pub(super) const ROLES: [(Role, &str, &str); 24] = [
    (Role::From, "from", "from tail u source origin src init start orig i a node1 f sources origins shipfrom"),
    (Role::To, "to", "to head v target destination dst term end dest j b node2 t targets destinations shipto sink"),
    (Role::Lower, "lower", "lower low lowerbound lb minflow minimumflow mincapacity lowerlimit"),
    (
        Role::Capacity,
        "capacity",
        "capacity cap upper upperbound ub maxflow maximumflow maxcapacity capacities upperlimit arccapacity edgecapacity \
         linkcapacity routecapacity maximumcapacity",
    ),
    (Role::Node, "node", "node nodeid nodename nodes name id vertex osmid place location site city label"),
    (Role::Supply, "supply", "supply supplies netsupply supplydemand demandsupply supplyordemand balance imbalance"),
    (Role::Demand, "demand", "demand demands"),
    (Role::Throughput, "throughput", "capacity cap throughput nodecapacity upper"),
    (Role::X, "x", "x xcoord xcoordinate"),
    (Role::Y, "y", "y ycoord ycoordinate"),
    (Role::Lon, "lon", "lon lng long longitude"),
    (Role::Lat, "lat", "lat latitude"),
    (Role::Directed, "directed", "directed isdirected"),
    (Role::TwoWay, "twoway", "twoway istwoway undirected bidirectional isbidirectional bothways"),
    (Role::OneWay, "oneway", "oneway isoneway direction"),
    (Role::Reverse, "reverse", "reversecost rcost"),
    (Role::Transit, "transit", "transit transitperiods"),
    (Role::Storage, "storage", "storage storagecapacity maxstorage maxstock"),
    (Role::Inputs, "inputs", "inputs input ingredients consumes"),
    (Role::Outputs, "outputs", "outputs output produces makes"),
    (Role::Amount, "amount", "amount trips demand volume quantity qty flow count"),
    (Role::Product, "product", ""),
    (Role::Period, "period", ""),
    (Role::Yield, "yield", ""),
];
/// The roles that only an option of their own gives to a column, with that option. They come last.
pub(super) const OPTIONS: [(Role, &str); 3] =
    [(Role::Product, "products"), (Role::Period, "periods"), (Role::Yield, "yield")];
/// Headers that mean an arc's end only beside their own partner.
const WEAK_ENDS: [&str; 8] = ["i", "j", "a", "b", "u", "v", "f", "t"];
/// What a node table may say of a node.
pub(super) const NODE_FACTS: [Role; 7] =
    [Role::Supply, Role::Demand, Role::Throughput, Role::X, Role::Y, Role::Lon, Role::Lat];

impl Role {
    pub fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    pub fn keys(self) -> impl Iterator<Item = &'static str> {
        ROLES[self as usize].2.split(' ').filter(|key| !key.is_empty())
    }

    pub fn option(self) -> Option<&'static str> {
        OPTIONS.iter().find(|(role, _)| *role == self).map(|&(_, option)| option)
    }

    /// The option that gives it to a header, or with an empty header changes it.
    pub fn flag(self, header: &str) -> Flag {
        self.option().map_or_else(|| giving(self.name(), header), Flag::named)
    }
}

/// Whether a header of net amounts leaves open if a supply or a demand is the positive one.
pub(super) fn is_unsigned(header: &str) -> bool {
    is_in("supplydemand demandsupply supplyordemand balance imbalance", &key(header))
}

pub(super) fn is_weak_end(header: &str) -> bool {
    WEAK_ENDS.contains(&key(header).as_str())
}

/// Whether a header names an arc's end, whichever columns have that role.
pub(super) fn names_an_end(header: &str) -> bool {
    let words = words(header);
    let is_end = |word: &String| is_in("from to source target origin destination", word);
    let is_first = |word: &String| is_end(word) || (words.len() > 1 && is_in("u v", word));
    words.first().is_some_and(is_first) && words[1..].iter().all(|word| is_in("node id osm original x y", word))
}
