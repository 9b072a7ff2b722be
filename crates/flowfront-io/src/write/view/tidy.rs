//! The columns of a tidy table of activities. The network alone decides which there are.

use std::collections::BTreeSet;
use std::rc::Rc;

use flowfront::{Design, Field, Item, Network, Number, Scope, TermKind};

use super::{Cell, Demands, Record, Sheet};
use crate::Answer;
use crate::answer::criterion_columns;
use crate::items::noun_and_index;
use crate::throughput::cell;
use crate::write::Rows;

/// What a column holds, for readers that must not go by titles, which a user's column may repeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The number of the row's arc or recipe.
    Number,
    From,
    To,
    Node,
    Name,
    Site,
    Product,
    Period,
    Origin,
    Amount,
    Load,
    /// Empty where there is no limit.
    Bound,
    Demand,
    /// The demand less the amount.
    Met,
    Stated,
    /// One of the user's own columns.
    Input,
}

impl Role {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

pub(crate) struct Tidy<'a> {
    pub sheet: Sheet<'a>,
    pub roles: Vec<Role>,
    network: &'a Network,
    records: Rc<Vec<Record>>,
    /// The fields that have special cells on items of this kind, and whether for a product.
    stated: BTreeSet<(&'a Field, bool)>,
}

/// What a table shows besides its records' own keys and amounts.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// Without it, no column says which nodes are open sites.
    pub design: Option<&'a Design>,
    /// False if the records are only changes, which tell no load.
    pub has_loads: bool,
}

impl<'a> Tidy<'a> {
    /// A row for each record, after the columns that `sheet` already has.
    pub fn new(
        answer: &'a Answer,
        network: &'a Network,
        sheet: Sheet<'a>,
        (rows, records): (Rows, Vec<Record>),
        context: Context<'a>,
    ) -> Self {
        let (mut tidy, noun) = (Self::of_keys(network, sheet, (rows, records), context.design), rows.words()[1]);
        let cells = network.special_cells().filter(|&(item, ..)| noun_and_index(item).0 == noun);
        tidy.stated = cells.map(|(_, field, scope, _)| (field, scope.product.is_some())).collect();
        let is_two_way = rows == Rows::Arcs && (network.is_undirected() || answer.request.options.undirected);
        let has_origins = rows != Rows::Nodes && !network.trips().is_empty();
        let is_shared = rows != Rows::Runs && (network.products().len() > 1 || has_origins || is_two_way);
        // A shipment between two nodes takes the place of the nodes' own supplies and demands.
        tidy.add_amounts(rows, context.has_loads && is_shared, answer.request.options.from.is_none());
        let columns = match rows {
            Rows::Arcs => criterion_columns(network, &answer.criteria).into_iter().map(|(name, _)| name).collect(),
            Rows::Nodes => answer.columns_of(&[TermKind::Node, TermKind::Open]),
            Rows::Stock => answer.columns_of(&[TermKind::Stock]),
            Rows::Runs => answer.columns_of(&[TermKind::Make]),
            Rows::Unmet => answer.columns_of(&[TermKind::Short]),
            Rows::Drawn | Rows::Delivered => Vec::new(),
        };
        columns.iter().for_each(|&name| tidy.add_cells(name, Role::Input, Field::Column(name.into())));
        let charge = [(Rows::Arcs, TermKind::Fixed), (Rows::Nodes, TermKind::Open)].into_iter().find(|it| it.0 == rows);
        for name in answer.columns_of(charge.map(|it| it.1).as_slice()).iter().filter(|name| columns.contains(name)) {
            tidy.sheet.notes.push(format!("{name}: a charge counts once, however many rows its {noun} has."));
        }
        tidy
    }

    /// Like [`Self::new`], with only the columns that say what each row stands for.
    pub fn of_keys(
        network: &'a Network,
        sheet: Sheet<'a>,
        (rows, records): (Rows, Vec<Record>),
        design: Option<&'a Design>,
    ) -> Self {
        let roles = vec![Role::Stated; sheet.titles.len()];
        let mut tidy = Self { sheet, roles, network, records: Rc::new(records), stated: BTreeSet::new() };
        tidy.add_item(rows, design);
        tidy.add_scope(rows);
        tidy
    }

    fn add(&mut self, title: &str, role: Role, cell: impl Fn(&Record) -> Cell<'a> + 'a) {
        let records = self.records.clone();
        self.sheet.column(title, move |row| cell(&records[row]));
        self.roles.push(role);
    }

    /// A column that depends on item and scope alone, and so is looked up once for all origins.
    fn add_stated(&mut self, title: &str, role: Role, value: impl Fn(Item, Scope) -> Option<Number> + 'a) {
        let (records, mut last) = (self.records.clone(), (None, None));
        self.sheet.column(title, move |row| {
            let Record { key, .. } = records[row];
            if last.0 != Some((key.index, key.scope)) {
                last = (Some((key.index, key.scope)), value(key.item(), key.scope));
            }
            Cell::optional(last.1.clone())
        });
        self.roles.push(role);
    }

    fn add_cells(&mut self, title: &str, role: Role, field: Field) {
        let network = self.network;
        self.add_stated(title, role, move |item, scope| cell(network, item, &field, scope));
    }

    fn add_item(&mut self, rows: Rows, design: Option<&'a Design>) {
        let (network, index) = (self.network, |record: &Record| record.key.index as usize);
        let node = move |node| Cell::Text(network.node_name(node));
        if rows == Rows::Arcs {
            let end = move |record: &Record, is_head: bool| {
                let (tail, head) = network.ends(index(record));
                node(if is_head == record.key.is_reverse { tail } else { head })
            };
            self.add("arc", Role::Number, move |record| Cell::nth(index(record)));
            self.add("from", Role::From, move |record| end(record, false));
            self.add("to", Role::To, move |record| end(record, true));
            for (name, texts) in network.labels() {
                self.add(name, Role::Input, move |record| Cell::text(texts[index(record)].as_str()));
            }
        } else if rows == Rows::Runs {
            self.add("recipe", Role::Number, move |record| Cell::nth(index(record)));
            self.add("node", Role::Node, move |record| node(network.recipes()[index(record)].node));
            self.add("name", Role::Name, move |record| Cell::text(network.recipe_name(index(record))));
        } else {
            self.add("node", Role::Node, move |record| node(index(record)));
        }
        if let Some(design) = design.filter(|design| rows == Rows::Nodes && !design.sites.is_empty()) {
            let is_open = |record: &Record| design.sites.binary_search(&record.key.index).is_ok();
            self.add("site", Role::Site, move |record| if is_open(record) { Cell::text("open") } else { Cell::Empty });
        }
    }

    fn add_scope(&mut self, rows: Rows) {
        let network = self.network;
        let named =
            |names: &'a [String], at: Option<u32>| at.map_or(Cell::Empty, |at| Cell::text(&*names[at as usize]));
        if !network.products().is_empty() && rows != Rows::Runs {
            self.add("product", Role::Product, move |record| named(network.products(), record.key.scope.product));
        }
        if !network.periods().is_empty() {
            self.add("period", Role::Period, move |record| named(network.periods(), record.key.scope.period));
        }
        if !network.trips().is_empty() && !matches!(rows, Rows::Runs | Rows::Nodes) {
            let origin = move |node: u32| Cell::Text(network.node_name(node as usize));
            self.add("origin", Role::Origin, move |record| record.key.origin.map_or(Cell::Empty, origin));
        }
    }

    fn add_amounts(&mut self, rows: Rows, has_loads: bool, has_supplies: bool) {
        let network = self.network;
        if has_supplies && matches!(rows, Rows::Unmet | Rows::Delivered) {
            let demands = Rc::new(Demands::new(network));
            let again = demands.clone();
            self.add("demand", Role::Demand, move |record| Cell::optional(demands.of(record.key)));
            if rows == Rows::Unmet {
                let met = move |record: &Record| Cell::optional(again.of(record.key).map(|it| &it - &record.amount));
                self.add("delivered", Role::Met, met);
            }
        }
        let title = match rows {
            Rows::Arcs => "flow",
            Rows::Nodes => "throughput",
            rows => rows.name(),
        };
        self.add(title, Role::Amount, |record| Cell::Exact(record.amount.clone()));
        match rows {
            Rows::Arcs | Rows::Nodes | Rows::Runs => self.add_bounds(rows, Field::Capacity, has_loads),
            Rows::Stock => self.add_bounds(rows, Field::Storage, has_loads),
            Rows::Drawn if has_supplies => self.add("supply", Role::Bound, move |Record { key, .. }| {
                Cell::optional(cell(network, key.item(), &Field::Supply, key.scope).filter(|_| key.origin.is_none()))
            }),
            Rows::Drawn | Rows::Delivered | Rows::Unmet => {}
        }
        for (field, default) in [(Field::Yield, 1), (Field::Transit, 0)] {
            if self.stated.iter().any(|(stated, _)| **stated == field) {
                let title = field.name().to_owned();
                let value = move |item, scope| cell(network, item, &field, scope).or(Some(default.into()));
                self.add_stated(&title, Role::Stated, value);
            }
        }
    }

    /// The bound that all products share in a period, with the load on it, and then a product's own.
    fn add_bounds(&mut self, rows: Rows, field: Field, has_loads: bool) {
        let (network, title) = (self.network, field.name());
        let has_general = match rows {
            Rows::Arcs => (0..network.arc_count()).any(|arc| network.capacity(arc).is_some()),
            Rows::Nodes => network.node_capacities().next().is_some(),
            _ => false,
        };
        if has_general || self.stated.contains(&(&field, false)) {
            if has_loads {
                self.add("load", Role::Load, |record| Cell::Exact(record.load.clone()));
                self.sheet.notes.push(format!("load: the total of all rows that share this {title}."));
            }
            let field = field.clone();
            let shared = move |item, scope| network.cells(item, &field).shared(scope)?.number().map(Number::from);
            self.add_stated(title, Role::Bound, shared);
        }
        if self.stated.contains(&(&field, true)) {
            let field = field.clone();
            let own = move |item, scope| network.cells(item, &field).own(scope)?.number().map(Number::from);
            self.add_stated(&format!("product {title}"), Role::Bound, own);
        }
    }
}
