//! What a header means: by the usual names, or as `--columns` says.

use std::cell::{Cell, RefCell};

use flowfront::{Error, Flag, Result, message};

use super::grid::Origin;
use super::numeral;
use super::options::ReadOptions;
pub(super) use super::usual_headers::{NODE_FACTS, Role, is_unsigned, is_weak_end, names_an_end};
use super::usual_headers::{OPTIONS, ROLES};
use super::vocabulary::{self, Amount, is_in, key, words};
use super::words::{listed, quoted};

const COLUMNS: Flag = Flag::named("columns");
const END_SUFFIXES: [&str; 6] = ["nodeid", "node", "id", "name", "city", "location"];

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
                let roles: Vec<_> = ROLES[..ROLES.len() - OPTIONS.len()].iter().map(|&(_, name, _)| name).collect();
                let roles = roles.join(", ");
                let reason = message!("{} takes ROLE=HEADER, not {}", COLUMNS, quoted(entry));
                return Err(Error::misuse(reason).with_mend(format!("the roles are {roles}")));
            };
            if role.option().is_some() {
                let fault = Error::misuse(message!("{} has no role {}", COLUMNS, role.name()));
                return Err(fault.with_mend(message!("name that column with {}", role.flag(""))));
            }
            if named.iter().any(|earlier| earlier.role == role) {
                return Err(
                    Error::misuse(message!("{} names the role {} twice", COLUMNS, role.name())).with_mend("keep one")
                );
            }
            let header = header.trim().to_lowercase();
            named.push(Named { role, is_found: header.is_empty().into(), header });
        }
        Ok(Self { named, seen: RefCell::default() })
    }

    /// Adds the columns of `--products`, `--periods` and `--yield`.
    pub fn with_options(mut self, options: &ReadOptions) -> Result<Self> {
        for ((role, _), header) in OPTIONS.into_iter().zip([&options.products, &options.periods, &options.yields]) {
            let Some(header) = header.as_ref().map(|header| header.trim().to_lowercase()) else { continue };
            if header.is_empty() {
                return Err(Error::misuse(message!("{} needs the header of a column", role.flag(""))));
            } else if let Some(other) = self.named.iter().find(|named| named.header == header) {
                let (first, second) = (other.role.name(), role.name());
                let reason = format!("the column {} cannot be both {first} and {second}", quoted(&header));
                return Err(Error::misuse(reason).with_mend(message!("give {} another", role.flag(""))));
            }
            self.named.push(Named { role, header, is_found: false.into() });
        }
        for role in [Role::Transit, Role::Storage].into_iter().filter(|_| options.periods.is_none()) {
            if self.named.iter().any(|named| named.role == role && !named.header.is_empty()) {
                return Err(Error::misuse(message!("a column {} needs {}", role.name(), Role::Period.flag(""))));
            }
            self.named.push(Named { role, header: String::new(), is_found: true.into() });
        }
        Ok(self)
    }

    pub fn is_named(&self, role: Role) -> bool {
        self.named.iter().any(|named| named.role == role)
    }

    /// The columns that could have a role, those with the most usual header first.
    pub fn candidates(&self, role: Role, names: &[String]) -> Vec<usize> {
        self.ranked(role, names).into_iter().map(|(_, column)| column).collect()
    }

    /// Whether an option gives the column a role.
    pub fn is_taken(&self, name: &str) -> bool {
        self.named.iter().any(|named| named.role != Role::Capacity && named.header == name.to_lowercase())
    }

    fn ranked(&self, role: Role, names: &[String]) -> Vec<(usize, usize)> {
        let stated = self.named.iter().find(|named| named.role == role);
        let is_end = matches!(role, Role::From | Role::To);
        let rank = |name: &String| {
            if let Some(stated) = stated {
                let is_match = !name.is_empty() && name.to_lowercase() == stated.header;
                return is_match.then_some(0).inspect(|_| stated.is_found.set(true));
            } else if !name.chars().any(char::is_alphabetic) {
                // The rows of a wide matrix are tried as headers too.
                return None;
            }
            let key = key(name);
            let stem = END_SUFFIXES.iter().find_map(|suffix| key.strip_suffix(suffix)).filter(|_| is_end);
            // GIS tools write FNODE and TNODE, but f and t alone are anything.
            let rank = role.keys().position(|usual| (usual == key && !is_in("f t", usual)) || Some(usual) == stem)?;
            (!self.is_taken(name)).then_some(2 * rank + usize::from(stem.is_some()))
        };
        let mut ranked: Vec<_> =
            names.iter().enumerate().filter_map(|(column, name)| Some((rank(name)?, column))).collect();
        ranked.sort_unstable();
        if ranked.is_empty() && stated.is_none() {
            ranked.extend(self.only_phrase(role, names).map(|column| (usize::MAX, column)));
        }
        ranked
    }

    /// The one column whose header names an amount in other words, such as "Weekly demand".
    fn only_phrase(&self, role: Role, names: &[String]) -> Option<usize> {
        let amount = match role {
            Role::Supply => Amount::Supply,
            Role::Demand => Amount::Demand,
            Role::Throughput => Amount::Capacity,
            _ => return None,
        };
        // Beside a node's type, a bare quantity is its supply or its demand.
        let has_no_amounts =
            || names.iter().all(|name| vocabulary::amount(name).is_none_or(|it| it == Amount::Capacity));
        let is_typed = |name| {
            role == Role::Supply
                && vocabulary::is_quantity(name)
                && vocabulary::kind_column(names).is_some()
                && has_no_amounts()
        };
        let is_phrase = |&column: &usize| {
            let name = &names[column];
            (vocabulary::amount(name) == Some(amount) || is_typed(name)) && !self.is_taken(name)
        };
        let mut columns = (0..names.len()).filter(is_phrase);
        columns.next().filter(|_| columns.next().is_none())
    }

    /// Whether a header row says anything about nodes.
    pub fn is_node_header(&self, names: &[String]) -> bool {
        let has = |role| !self.candidates(role, names).is_empty();
        let is_special = || has(Role::Node) && (has(Role::Product) || has(Role::Period));
        names.len() > 1 && (NODE_FACTS.into_iter().any(has) || has(Role::Storage) || is_special())
    }

    /// The column with a role; an error if two have equal claims to it.
    pub fn column(&self, role: Role, names: &[String], origin: &Origin) -> Result<Option<usize>> {
        match self.ranked(role, names)[..] {
            [(best, first), (next, second), ..] if best > 0 || next == 0 => {
                let flag = role.flag("HEADER");
                let (first, second, role) = (quoted(&names[first]), quoted(&names[second]), role.name());
                let reason = format!("both {first} and {second} could be the column {role}");
                let mend = message!("rename one, or choose with {}", flag);
                Err(Error::at(origin.place(), reason).with_mend(mend))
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
            columns.find(|&column| self.is_named(role) || !is_weak_end(&names[column]))
        };
        // OSMnx keeps the ends in u and v, and may add a from and a to that mean the street's own direction.
        let is_osmnx = names.iter().any(|name| name == "osmid");
        // Beside a number, a and b are the nodes of a row of data.
        let is_data = |&[tail, _]: &[usize; 2]| {
            names[tail].eq_ignore_ascii_case("a")
                && !self.is_named(Role::From)
                && names.iter().any(|name| numeral::read_any(name).is_some())
        };
        let pairs = || tails.iter().filter_map(partner).filter(|pair| !is_data(pair));
        let pair = pairs().find(|&[tail, _]| is_osmnx && names[tail] == "u").or_else(|| pairs().next());
        pair.or_else(|| Some([strong(&tails, Role::From)?, strong(&heads, Role::To)?]))
            .filter(|[tail, head]| tail != head)
    }

    /// The ends under headers that mean them only if no table has usual ones: "Origin port" and "Destination port",
    /// or "Plant" and "Customer".
    pub fn likely_ends(&self, names: &[String]) -> Option<[usize; 2]> {
        let starting = |role, first: &str| {
            let is_start = |name: &String| {
                let is_other = vocabulary::is_description(name) || vocabulary::amount(name).is_some();
                words(name).first().is_some_and(|word| is_in(first, word)) && !is_other && !vocabulary::is_measure(name)
            };
            let usual =
                self.candidates(role, names).into_iter().find(|&at| self.is_named(role) || !is_weak_end(&names[at]));
            usual.or_else(|| names.iter().position(is_start).filter(|_| !self.is_named(role)))
        };
        let mut places: Vec<_> =
            names.iter().zip(0..).filter_map(|(name, column)| Some((vocabulary::echelon(name)?, column))).collect();
        places.sort_unstable();
        places.dedup_by_key(|&mut (echelon, _)| echelon);
        let [tail, head] =
            [starting(Role::From, "from source origin"), starting(Role::To, "to target destination dest")];
        places.retain(|&(_, column)| ![tail, head].contains(&Some(column)));
        let ends = match (tail, head, &places[..]) {
            (Some(tail), Some(head), _) | (None, None, &[(_, tail), (_, head)]) => [tail, head],
            (Some(tail), None, &[(_, head)]) | (None, Some(head), &[(_, tail)]) => [tail, head],
            _ => return None,
        };
        let is_stated = |(role, end): (Role, Option<usize>)| end.is_some() || !self.is_named(role);
        ([(Role::From, tail), (Role::To, head)].into_iter().all(is_stated) && ends[0] != ends[1]).then_some(ends)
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
        let reason = match role.option() {
            Some(_) => message!("{} names the column {}, but no table has it", role.flag(""), quoted(header)),
            None => {
                message!("{} gives {} as {}, but no table with that role has it", COLUMNS, role.name(), quoted(header))
            }
        };
        Err(Error::misuse(reason).with_mend(known))
    }
}
