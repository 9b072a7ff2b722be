//! What each column of an arc table is for. Files, data frames and graphs all come through here.

use flowfront::{Flag, Result};

use crate::read::context::Context;
use crate::read::grid::Cell;
use crate::read::numbers::Numbers;
use crate::read::numeral;
use crate::read::roles::{self, Role};
use crate::read::table::Table;
use crate::read::vocabulary::{self, is_in, key, words};
use crate::read::words::option;

/// These describe congestion and the road in a TNTP file.
const TNTP_PARAMETERS: &str = "b power";
/// What names a street in OpenStreetMap.
const OSM_NAMES: &str = "name highway ref";
/// Its other tags, and what OSMnx and osm2pgrouting add.
const OSM_SPARE: &str = "osmid width est_width bridge tunnel junction access service area landuse layer u v u_original \
                         v_original priority one_way z_order";

/// What a column with no role is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A criterion if it is numeric, else a label.
    Data,
    /// A label, and a criterion only if it is asked for.
    Name,
    /// A criterion only if it is asked for.
    Spare,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Role(Role),
    /// The values of that other column for the way back.
    Reverse(usize),
    Other(Purpose),
}

/// What the format has settled before the headers are looked at.
#[derive(Clone, Copy, Default)]
pub(in crate::read) struct Known<'a> {
    /// The columns of the ends, if any hold them.
    pub ends: Option<[usize; 2]>,
    /// Whether each row may be used either way, unless a column says more.
    pub two_way: &'a [bool],
    pub is_undirected: bool,
    pub is_tntp: bool,
}

pub(super) struct Columns(pub Vec<Meaning>);

impl Columns {
    pub fn of(table: &Table, known: Known, context: &Context) -> Result<Self> {
        let (names, roles) = (&table.names, &context.roles);
        roles.note_headers(names);
        let traits = Traits::of(table, known);
        let mut columns = Self((0..names.len()).map(|column| Meaning::Other(traits.purpose(table, column))).collect());
        for (role, column) in [Role::From, Role::To].into_iter().zip(known.ends.into_iter().flatten()) {
            columns.0[column] = Meaning::Role(role);
        }
        for role in [Role::Product, Role::Period, Role::Yield, Role::Transit, Role::Lower, Role::Capacity] {
            columns.give(role, roles.column(role, names, &table.origin)?);
        }
        columns.pair_reverses(table, context);
        // pgRouting's costs say it all, and OSMnx lists both ways of a street whatever its tag.
        let has_reverse_cost = names.iter().zip(&columns.0).any(|(name, meaning)| {
            matches!(meaning, Meaning::Reverse(_))
                && !roles.candidates(Role::Reverse, std::slice::from_ref(name)).is_empty()
        });
        let is_osmnx = traits.is_osm
            && known.two_way.is_empty()
            && known.ends.is_none_or(|[tail, _]| matches!(names[tail].as_str(), "u" | ""));
        let flags = [Role::Directed, Role::TwoWay, Role::OneWay].into_iter().filter(|&role| {
            roles.is_named(role) || !(has_reverse_cost || known.is_undirected || (is_osmnx && role == Role::OneWay))
        });
        for role in flags {
            columns.give(role, roles.column(role, names, &table.origin)?);
        }
        for role in [Role::Supply, Role::Demand, Role::Throughput] {
            // "Plant capacity" is the plant's, but a bare "capacity" is the arc's.
            let is_nodes = |&column: &usize| {
                role != Role::Throughput || words(&names[column]).iter().any(|word| vocabulary::is_node_word(word))
            };
            let is_amount = |&column: &usize| {
                (roles.is_named(role) && context.options.nodes.is_none())
                    || vocabulary::mentions(&names[column], "supply demand capacity")
            };
            columns.give(role, roles.candidates(role, names).into_iter().filter(is_amount).find(is_nodes));
        }
        Ok(columns)
    }

    fn give(&mut self, role: Role, column: Option<usize>) {
        if let Some(meaning @ Meaning::Other(_)) = column.map(|column| &mut self.0[column]) {
            *meaning = Meaning::Role(role);
        }
    }

    pub fn with_role(&self, role: Role) -> Option<usize> {
        self.0.iter().position(|&meaning| meaning == Meaning::Role(role))
    }

    /// Whether a column tells arcs with the same ends apart.
    pub fn is_label(&self, column: usize, table: &Table, numbers: &Numbers) -> bool {
        let (is_numeric, has_texts) = (numbers.is_numeric(column), numbers.has_texts(column));
        let is_times = || {
            let mut texts = (0..table.rows).map(|row| table.cell(row, column).text());
            texts.all(|text| text.is_empty() || numeral::read_clock(&text).is_some())
        };
        match self.0[column] {
            _ if table.names[column].is_empty() => false,
            Meaning::Other(Purpose::Data) => !is_numeric && has_texts && !is_times(),
            Meaning::Other(Purpose::Name) => is_numeric || has_texts,
            _ => false,
        }
    }

    pub fn reverse_of(&self, column: usize) -> Option<usize> {
        self.0.iter().position(|&meaning| meaning == Meaning::Reverse(column))
    }

    /// Pairs `cost` with `reverse_cost`, and `time_ab` with `time_ba`.
    fn pair_reverses(&mut self, table: &Table, context: &Context) {
        let is_data =
            |meaning| matches!(meaning, Meaning::Other(Purpose::Data) | Meaning::Role(Role::Lower | Role::Capacity));
        let keys: std::collections::HashMap<_, _> = table.names.iter().map(|name| key(name)).zip(0..).collect();
        let stated = context.roles.candidates(Role::Reverse, &table.names).first().copied();
        if context.roles.is_named(Role::Reverse) && stated.is_none() {
            return;
        }
        for (column, name) in table.names.iter().enumerate() {
            let forward = forward_keys(&words(name)).iter().find_map(|key| keys.get(key).copied());
            let cost = || {
                keys.get("cost").copied().or_else(|| self.0.iter().position(|&it| it == Meaning::Other(Purpose::Data)))
            };
            let forward = forward.or_else(|| cost().filter(|_| stated == Some(column)));
            if let Some(forward) = forward.filter(|&it| it != column && is_data(self.0[it]))
                && matches!(self.0[column], Meaning::Other(_))
            {
                self.0[column] = Meaning::Reverse(forward);
                if is_in("capacityab capacityforward", &key(&table.names[forward]))
                    && self.with_role(Role::Capacity).is_none()
                {
                    self.0[forward] = Meaning::Role(Role::Capacity);
                }
            }
        }
    }
}

/// The keys of the headers whose way back a header of these words could be.
fn forward_keys(words: &[String]) -> Vec<String> {
    match words {
        [first, rest @ ..] if is_in("reverse rev", first) && !rest.is_empty() => vec![rest.concat()],
        [rest @ .., last] if is_in("reverse rev backward", last) && !rest.is_empty() => {
            vec![rest.concat(), rest.concat() + "forward"]
        }
        [rest @ .., last] if last == "ba" && !rest.is_empty() => vec![rest.concat() + "ab"],
        _ => Vec::new(),
    }
}

/// What the headers together show of a table's source.
struct Traits<'a> {
    known: Known<'a>,
    is_osm: bool,
    has_corners: bool,
    has_decisions: bool,
}

impl<'a> Traits<'a> {
    fn of(table: &Table, known: Known<'a>) -> Self {
        let has = |wanted: &str| table.names.iter().any(|name| key(name) == wanted);
        Self {
            known,
            is_osm: has("osmid"),
            has_corners: ["x1", "y1", "x2", "y2"].into_iter().all(has),
            has_decisions: (0..table.names.len()).any(|column| holds_decisions(table, column)),
        }
    }

    fn purpose(&self, table: &Table, column: usize) -> Purpose {
        let name = table.names[column].as_str();
        let is_derived =
            self.has_decisions && vocabulary::is_summary(name) && table.rows > 0 && table.marks(0, column).is_formula;
        match name {
            _ if self.is_osm && is_in(OSM_NAMES, name) => Purpose::Name,
            _ if self.is_osm && is_in(OSM_SPARE, name) => Purpose::Spare,
            _ if self.known.is_tntp && (is_in(TNTP_PARAMETERS, name) || name == "link_type") => Purpose::Spare,
            _ if self.has_corners && is_in("x1 y1 x2 y2", &key(name)) => Purpose::Spare,
            _ if vocabulary::is_counter(name) || is_derived || holds_decisions(table, column) => Purpose::Spare,
            _ if key(name) == "lane" => Purpose::Name,
            _ if vocabulary::is_description(name) => Purpose::Spare,
            _ if vocabulary::is_identifier(name) || roles::names_an_end(name) => Purpose::Name,
            _ if !vocabulary::is_measure(name) && self.holds_ids(table, column) => Purpose::Name,
            _ => Purpose::Data,
        }
    }

    /// Whether a column numbers the rows before their ends are named, or has codes such as `0042`.
    fn holds_ids(&self, table: &Table, column: usize) -> bool {
        const SAMPLE: usize = 1000;
        let texts = || (0..table.rows.min(SAMPLE)).map(|row| table.cell(row, column).text());
        let counts_from = |first: usize| (first..).zip(texts()).all(|(number, text)| text.parse() == Ok(number));
        let is_first = self.known.ends.is_some_and(|[tail, head]| column < tail.min(head));
        let is_code = |row| {
            let cell = table.cell(row, column);
            matches!(cell, Cell::Text(text) if text.len() > 2 && text.starts_with('0') && text.bytes().all(|it| it.is_ascii_digit()))
        };
        (is_first && table.rows > 2 && (counts_from(0) || counts_from(1))) || (0..table.rows.min(SAMPLE)).any(is_code)
    }
}

/// Whether a column holds a spreadsheet model's own answer.
fn holds_decisions(table: &Table, column: usize) -> bool {
    let name = &table.names[column];
    let is_plain =
        || words(name).iter().all(|word| vocabulary::is_decision(word) || is_in("on route unit quantity amount", word));
    (table.rows > 0 && table.marks(0, column).is_decision) || (vocabulary::is_decision(name) && is_plain())
}

/// What a role's column is read as.
pub(super) fn describe(role: Role) -> &'static str {
    match role {
        Role::From => "the node that the arc leaves",
        Role::To => "the node that the arc enters",
        Role::Lower => "lower bound",
        Role::Supply => "supply of the node left",
        Role::Demand => "demand of the node entered",
        Role::Throughput => "capacity of a node",
        Role::Transit => "periods on the way",
        Role::Yield => "the share of the flow that arrives",
        Role::Directed => "whether the arc is directed",
        Role::TwoWay => "whether the arc is two-way",
        Role::OneWay => "the ways that are open",
        _ => role.name(),
    }
}

/// The option that makes a column a criterion.
pub(super) fn naming(header: &str) -> Flag {
    option("criteria", header)
}
