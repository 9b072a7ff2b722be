//! What a problem leaves out of its network's data. The command line and Python both warn of it before solving.

use flowfront::{Criterion, Field, Flag, Item, Message, Network, Problem, TermKind, message};

use crate::Request;
use crate::request::counted;

/// A warning names this many columns, and counts the rest.
const MOST_COLUMNS: usize = 8;
/// The starts of words by which a header suggests its term.
const OPENING_WORDS: [&str; 9] = ["rent", "fix", "open", "setup", "build", "site", "invest", "capex", "lease"];
const SHORTAGE_WORDS: [&str; 6] = ["penalt", "short", "unmet", "lost", "stockout", "backorder"];
const STOCK_WORDS: [&str; 5] = ["hold", "stock", "inventor", "storage", "carrying"];

impl Request {
    /// The warnings about `problem`, which this request states.
    #[doc(hidden)]
    pub fn warnings(&self, problem: &Problem) -> Vec<Message> {
        if self.is_route() {
            return unused_node_columns(problem, true).into_iter().collect();
        }
        let idle = nothing_to_ship(problem, self.options.unbalanced);
        let of_nodes = [replaced_supplies(problem), unused_node_columns(problem, false), idle];
        of_nodes.into_iter().chain([unused_recipe_columns(problem), no_storage(problem)]).flatten().collect()
    }
}

fn replaced_supplies(problem: &Problem) -> Option<Message> {
    let [from, to] = ["from", "to"].map(Flag::named);
    (problem.amount().is_some() && problem.source().is_some() && has_amounts(problem.network()))
        .then(|| message!("the shipment from {} to {} replaces the network's supplies and demands", from, to))
}

/// The nodes with a supply, a demand or a storage above zero, for any product in any period.
fn nodes_with(network: &Network, field: Field) -> impl Iterator<Item = usize> {
    let is_demand = field == Field::Demand;
    let count = if network.has_supplies() && field != Field::Storage { network.node_count() } else { 0 };
    let has_amount = move |&node: &usize| {
        let supply = network.supply(node);
        !supply.is_zero() && supply.is_negative() == is_demand
    };
    (0..count).filter(has_amount).chain(network.special_cells().filter_map(move |cell| match cell {
        (Item::Node(node), own, _, entry) if *own == field && entry != 0.into() => Some(node),
        _ => None,
    }))
}

fn has_amounts(network: &Network) -> bool {
    nodes_with(network, Field::Supply).chain(nodes_with(network, Field::Demand)).next().is_some()
}

/// "demand" or "supply", if the problem ships the network's own amounts and those have none of that kind.
fn missing_amounts(problem: &Problem) -> Option<&'static str> {
    let network = problem.network();
    // A recipe may need no inputs, or be paid to use them up.
    let is_stated = problem.amount().is_some() || !network.trips().is_empty();
    let roles = [("demand", Field::Demand), ("supply", Field::Supply)].into_iter();
    let mut missing = roles.filter(|(_, field)| nodes_with(network, field.clone()).next().is_none());
    missing.next().map(|(role, _)| role).filter(|_| !is_stated && network.recipes().is_empty())
}

fn nothing_to_ship(problem: &Problem, is_unbalanced: bool) -> Option<Message> {
    let network = problem.network();
    let is_idle = match missing_amounts(problem) {
        Some(role) if network.has_activities() => role == "demand",
        missing => missing.is_some() && (is_unbalanced || !network.has_supplies()),
    };
    let is_idle = is_idle && network.special_cells().all(|(_, field, ..)| *field != Field::Lower);
    let [nodes, from, to, amount] = ["nodes", "from", "to", "amount"].map(Flag::named);
    (is_idle && (0..network.arc_count()).all(|arc| network.lower(arc).is_zero())).then(|| {
        message!(
            "nothing has to be shipped; give supplies and demands with {}, or give {}, {} and {}",
            nodes,
            from,
            to,
            amount
        )
    })
}

fn unused_node_columns(problem: &Problem, is_route: bool) -> Option<Message> {
    let terms: Vec<_> = counted(problem).flat_map(Criterion::terms).collect();
    let is_used = |column: &str| terms.iter().any(|term| term.kind.is_of_nodes() && term.column == column);
    let network = problem.network();
    // A route has no demand to leave unmet.
    let could_count = |column: &str| !is_route || likely_term(network, column) != TermKind::Short;
    let unused: Vec<_> = network.node_column_names().filter(|column| !is_used(column) && could_count(column)).collect();
    let (names, terms) = named_and_counted(&unused, |column| likely_term(network, column))?;
    let (columns, them) = if unused.len() == 1 { ("column", "it") } else { ("columns", "them") };
    let stock = if network.periods().is_empty() { "" } else { ", stock: for each unit kept to the next period" };
    let as_amounts = missing_amounts(problem).map(|role| {
        message!(
            "; name any {role} among them, as in {}",
            Flag::set("columns", format!("{:?}", format!("{role}={}", unused[0])))
        )
    });
    Some(message!(
        "nothing uses the node {columns} {names}; to count {them}, put {terms} in {} (node: is paid for each unit of \
         throughput, open: once for a node in use, short: for each unit of unmet demand{stock}){}",
        Flag::named("criteria"),
        as_amounts.unwrap_or_default()
    ))
}

fn unused_recipe_columns(problem: &Problem) -> Option<Message> {
    let terms: Vec<_> = counted(problem).flat_map(Criterion::terms).collect();
    let is_used = |column: &str| terms.iter().any(|term| term.kind == TermKind::Make && term.column == column);
    let unused: Vec<_> = problem.network().recipe_column_names().filter(|column| !is_used(column)).collect();
    let (names, terms) = named_and_counted(&unused, |_| TermKind::Make)?;
    let (columns, them) = if unused.len() == 1 { ("column", "it") } else { ("columns", "them") };
    Some(message!(
        "nothing uses the recipe {columns} {names}; to count {them} for each run, put {terms} in {}",
        Flag::named("criteria")
    ))
}

/// The first few of some columns, and the terms that would count them.
fn named_and_counted(columns: &[&str], kind: impl Fn(&str) -> TermKind) -> Option<(String, String)> {
    let shown = columns.get(..columns.len().min(MOST_COLUMNS)).filter(|shown| !shown.is_empty())?;
    let mut names = shown.iter().map(|column| format!("{column:?}")).collect::<Vec<_>>().join(", ");
    if columns.len() > shown.len() {
        names += &format!(" and {} more", columns.len() - shown.len());
    }
    let terms: Vec<_> = shown.iter().map(|column| format!("{}:{column}", kind(column).name())).collect();
    Some((names, terms.join(", ")))
}

fn no_storage(problem: &Problem) -> Option<Message> {
    let term = counted(problem).flat_map(Criterion::terms).find(|term| term.kind == TermKind::Stock)?;
    nodes_with(problem.network(), Field::Storage).next().is_none().then(|| {
        message!("no node may keep stock, so {term} is 0; give the nodes a column storage, with inf for any amount")
    })
}

fn likely_term(network: &Network, column: &str) -> TermKind {
    let header = column.to_lowercase();
    let has_word = |starts: &[&str]| {
        header.split(|c: char| !c.is_alphabetic()).any(|word| starts.iter().any(|start| word.starts_with(start)))
    };
    let is_filled = |node| matches!(network.node_value(column, node), Ok(Some(_)));
    let is_at_a_demand = || network.has_activities() || nodes_with(network, Field::Demand).any(is_filled);
    if has_word(&SHORTAGE_WORDS) && is_at_a_demand() {
        TermKind::Short
    } else if has_word(&STOCK_WORDS) && !network.periods().is_empty() {
        TermKind::Stock
    } else if has_word(&OPENING_WORDS) {
        TermKind::Open
    } else {
        TermKind::Node
    }
}
