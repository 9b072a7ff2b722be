//! What a header means: by the usual names, or as `--columns` says.

use std::cell::{Cell, RefCell};

use flowfront::{Error, Result};

use super::context::{listed, quoted};
use super::grid::Origin;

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
}

/// Each role's name in `--columns`, and the keys of its usual headers. The ends of an arc are in matching order.
const ROLES: [(Role, &str, &str); 12] = [
    (Role::From, "from", "from tail u source origin src init start orig i a node1"),
    (Role::To, "to", "to head v target destination dst term end dest j b node2 sink"),
    (Role::Lower, "lower", "lower low lowerbound lb minflow minimumflow mincapacity"),
    (Role::Capacity, "capacity", "capacity cap upper upperbound ub maxflow maximumflow maxcapacity capacities"),
    (Role::Node, "node", "node nodeid nodename nodes name id vertex osmid place location site city label"),
    (Role::Supply, "supply", "supply supplies netsupply supplydemand balance"),
    (Role::Demand, "demand", "demand demands"),
    (Role::Throughput, "throughput", "capacity cap throughput nodecapacity upper"),
    (Role::X, "x", "x xcoord"),
    (Role::Y, "y", "y ycoord"),
    (Role::Lon, "lon", "lon lng long longitude"),
    (Role::Lat, "lat", "lat latitude"),
];
/// Headers that mean an arc's end only beside their own partner.
const WEAK_ENDS: [&str; 6] = ["i", "j", "a", "b", "u", "v"];
const END_SUFFIXES: [&str; 6] = ["nodeid", "node", "id", "name", "city", "location"];

impl Role {
    pub fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    fn keys(self) -> impl Iterator<Item = &'static str> {
        ROLES[self as usize].2.split(' ')
    }
}

/// A header without case, spaces, punctuation or a unit in brackets.
pub(super) fn key(header: &str) -> String {
    let name = header.split(['(', '[']).next().unwrap_or_default();
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a header that is not a usual one of the capacity still sounds like it.
pub(super) fn may_be_capacity(header: &str) -> bool {
    let key = key(header);
    let is_maximum = key.starts_with("max") && !key.contains("speed");
    is_maximum || key == "limit" || ["capac", "capc", "kapa"].iter().any(|stem| key.contains(stem))
}

pub(super) fn is_total(text: &str) -> bool {
    ["total", "totals", "sum", "subtotal", "grandtotal"].contains(&key(text).as_str())
}

/// Whether a column only counts rows, as those that pandas and R add do.
pub(super) fn is_counter(header: &str) -> bool {
    let key = key(header);
    let stem = key.trim_end_matches(|letter: char| letter.is_ascii_digit());
    header.is_empty() || header == "#" || stem == "unnamed" || ["index", "key", "row", "level0"].contains(&key.as_str())
}

/// Whether a column's numbers name things and do not measure them.
pub(super) fn is_identifier(header: &str) -> bool {
    const NAMES: &str = "id osmid fid objectid arcid edgeid linkid laneid no nr arc edge link";
    let last_word = header.rsplit([' ', '_', '-', '.']).next().unwrap_or_default();
    let is_camel_case = (header.strip_suffix("ID").or_else(|| header.strip_suffix("Id")))
        .is_some_and(|stem| stem.ends_with(char::is_lowercase));
    let key = key(header);
    is_camel_case || last_word.eq_ignore_ascii_case("id") || NAMES.split(' ').any(|name| name == key)
}

struct Named {
    role: Role,
    /// In lower case; empty if no column has the role.
    header: String,
    is_found: Cell<bool>,
}

pub(super) struct Roles {
    named: Vec<Named>,
    /// The headers of the tables that were read, for messages.
    seen: RefCell<Vec<String>>,
}

impl Roles {
    pub fn new(columns: &[String]) -> Result<Self> {
        let mut named = Vec::<Named>::new();
        for entry in columns {
            let (role, header) = entry.split_once('=').unwrap_or_default();
            let Some(&(role, ..)) = ROLES.iter().find(|(_, name, _)| name.eq_ignore_ascii_case(role.trim())) else {
                let roles = ROLES.map(|(_, name, _)| name).join(", ");
                return Err(Error::usage(format!(
                    "--columns takes ROLE=HEADER, not {}; the roles are {roles}",
                    quoted(entry)
                )));
            };
            if named.iter().any(|earlier| earlier.role == role) {
                return Err(Error::usage(format!("--columns names the role {} twice; keep one", role.name())));
            }
            let header = header.trim().to_lowercase();
            named.push(Named { role, is_found: header.is_empty().into(), header });
        }
        Ok(Self { named, seen: RefCell::default() })
    }

    pub fn is_named(&self, role: Role) -> bool {
        self.named.iter().any(|named| named.role == role)
    }

    /// The columns that could have a role, those with the most usual header first.
    pub fn candidates(&self, role: Role, names: &[String]) -> Vec<usize> {
        self.ranked(role, names).into_iter().map(|(_, column)| column).collect()
    }

    fn ranked(&self, role: Role, names: &[String]) -> Vec<(usize, usize)> {
        let stated = self.named.iter().find(|named| named.role == role);
        let is_end = matches!(role, Role::From | Role::To);
        let rank = |name: &String| {
            if let Some(stated) = stated {
                let is_match = !name.is_empty() && name.to_lowercase() == stated.header;
                return is_match.then_some(0).inspect(|_| stated.is_found.set(true));
            }
            let key = key(name);
            let stem = END_SUFFIXES.iter().find_map(|suffix| key.strip_suffix(suffix)).filter(|_| is_end);
            let rank = role.keys().position(|usual| usual == key || Some(usual) == stem)?;
            let is_taken = |named: &Named| named.role != Role::Capacity && named.header == name.to_lowercase();
            let is_taken = self.named.iter().any(is_taken);
            (!is_taken).then_some(2 * rank + usize::from(stem.is_some()))
        };
        let mut ranked: Vec<_> =
            names.iter().enumerate().filter_map(|(column, name)| Some((rank(name)?, column))).collect();
        ranked.sort_unstable();
        ranked
    }

    /// The column with a role; an error if two have equal claims to it.
    pub fn column(&self, role: Role, names: &[String], origin: &Origin) -> Result<Option<usize>> {
        match self.ranked(role, names)[..] {
            [(best, first), (next, second), ..] if best > 0 || next == 0 => {
                let (first, second, role) = (quoted(&names[first]), quoted(&names[second]), role.name());
                let mend = format!("rename one, or choose with --columns {role}=HEADER");
                Err(Error::input(origin, format!("both {first} and {second} could be the column {role}; {mend}")))
            }
            [(_, column), ..] => Ok(Some(column)),
            [] => Ok(None),
        }
    }

    /// The columns of an arc's ends. A pair such as u and v beats a stray "source".
    pub fn ends(&self, names: &[String]) -> Option<[usize; 2]> {
        let (tails, heads) = (self.ranked(Role::From, names), self.ranked(Role::To, names));
        let partner = |&(rank, tail): &(usize, usize)| {
            let found = heads.binary_search_by_key(&rank, |head| head.0).ok()?;
            Some([tail, heads[found].1])
        };
        let strong = |ranked: &[(usize, usize)], role| {
            let mut columns = ranked.iter().map(|&(_, column)| column);
            columns.find(|&column| self.is_named(role) || !WEAK_ENDS.contains(&key(&names[column]).as_str()))
        };
        let pair = tails.iter().find_map(partner);
        pair.or_else(|| Some([strong(&tails, Role::From)?, strong(&heads, Role::To)?]))
            .filter(|[tail, head]| tail != head)
    }

    pub fn note_headers(&self, names: &[String]) {
        self.seen.borrow_mut().extend(names.iter().filter(|name| !name.is_empty()).cloned());
    }

    /// Refuses a header in `--columns` that no table had.
    pub fn check_all_found(&self) -> Result<()> {
        let Some(Named { role, header, .. }) = self.named.iter().find(|named| !named.is_found.get()) else {
            return Ok(());
        };
        let known = match self.seen.borrow().as_slice() {
            [] => "this format has no headers".into(),
            names => format!("the headers are {}", listed(names)),
        };
        Err(Error::usage(format!(
            "--columns gives {} as {}, but no table with that role has it; {known}",
            role.name(),
            quoted(header)
        )))
    }
}
