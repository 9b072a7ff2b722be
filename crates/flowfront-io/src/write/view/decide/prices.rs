//! A point's prices as tables.

use std::collections::BTreeSet;

use flowfront::{Field, Item, Network, Number, Price, Prices};

use super::table::Table;
use crate::Answer;
use crate::arc_names::{Modes, arc_name};
use crate::items::{WORTH_RAISING, noun_and_index};
use crate::write::view::tidy::Role;
use crate::write::view::{Cell, Sheet};

impl Answer {
    fn prices(&self, index: usize) -> Option<(&Prices, &Network)> {
        self.outcome.points().get(index)?.prices.as_deref().zip(self.network.as_deref())
    }

    /// The prices of the point at `index`, in those that apply of `worth_raising`, `limit_prices`, `node_prices` and
    /// `bound_prices`. None if it has no prices.
    pub fn price_tables(&self, index: usize) -> Vec<Table> {
        let Some((prices, network)) = self.prices(index) else { return Vec::new() };
        let best = prices.worth_raising(WORTH_RAISING);
        let heading = if best.is_empty() { "No capacity is worth raising." } else { "Most worth raising" };
        let mut tables = vec![Table::new("worth_raising", heading, bounds(&best, network))];
        tables[0].notes = self.price_notes(prices);
        let limits =
            self.limit_prices(prices).into_iter().map(|(name, price)| vec![Cell::text(name), Cell::Exact(price)]);
        let limits = Sheet::new(vec!["limit".into(), "price".into()], limits);
        tables.extend((limits.length > 0).then(|| Table::new("limit_prices", "Prices of limits", limits)));

        let nodes = self.telling_prices(index, prices, network);
        let mut sheet = Sheet::blank(nodes.len());
        sheet.column("node", |row| Cell::text(network.item_name(nodes[row].item)));
        let roles = [Role::Node].into_iter().chain(add_scopes(&mut sheet, &nodes, network));
        sheet.column("price", |row| Cell::Exact(nodes[row].change.clone()));
        let has_limits = self.request.options.unbalanced || network.is_unbalanced() || network.limits_supplies();
        if !(has_limits || self.allows_shortage() || self.has_open_total()) {
            sheet.notes.push("The supplies must balance, so only the differences between these prices count.".into());
        }
        if prices.bounds.iter().any(|price| price.field == Field::Demand) {
            let note =
                "Where a demand limit binds, one more unit of demand changes by its price and this one together.";
            sheet.notes.push(note.into());
        }
        tables.push(Table::new("node_prices", "Prices of one more unit delivered", sheet).with_roles(roles));

        let all: Vec<_> = prices.arcs.iter().chain(&prices.bounds).collect();
        let heading = "Prices of all bounds that bind";
        tables.extend((all.len() > best.len()).then(|| Table::new("bound_prices", heading, bounds(&all, network))));
        tables
    }

    /// The nodes' prices, less those of a product that is neither there nor wanted there, which are arbitrary.
    fn telling_prices<'a>(&self, index: usize, prices: &'a Prices, network: &Network) -> Vec<&'a Price> {
        let mut present = BTreeSet::new();
        for (activity, _) in self.activities(index).iter() {
            let nodes = match activity.item() {
                Item::Arc(arc) => <[usize; 2]>::from(network.ends(arc)).map(Item::Node),
                item => [item; 2],
            };
            present.extend(nodes.map(|node| (node, activity.scope.product)));
        }
        let is_telling = |price: &&Price| {
            price.scope.product.is_none()
                || present.contains(&(price.item, price.scope.product))
                || network.has_value(price.item, &Field::Demand, price.scope)
        };
        prices.nodes.iter().filter(is_telling).collect()
    }

    /// All prices of the point at `index` in one table, for CSV; `None` if it has none.
    #[doc(hidden)]
    pub fn price_list(&self, index: usize) -> Option<Table> {
        let (prices, network) = self.prices(index)?;
        let (all, modes): (Vec<_>, _) =
            (prices.nodes.iter().chain(&prices.arcs).chain(&prices.bounds).collect(), Modes::of(network));
        let mut sheet = Sheet::blank(all.len());
        sheet.column("of", |row| Cell::text(noun_and_index(all[row].item).0));
        sheet.column("number", |row| Cell::nth(noun_and_index(all[row].item).1));
        sheet.column("name", |row| Cell::text(name(all[row].item, network, modes.as_ref())));
        sheet.column("field", |row| {
            Cell::text(if row < prices.nodes.len() { "delivery" } else { bound_name(&all[row].field) })
        });
        add_scopes(&mut sheet, &all, network);
        sheet.column("price", |row| Cell::Exact(all[row].change.clone()));
        let mut table = Table::new("prices", "Prices", sheet);
        for (name, price) in self.limit_prices(prices) {
            let mut row = vec![Cell::text("limit"), Cell::Empty, Cell::text(name)];
            row.resize(table.titles.len() - 1, Cell::Empty);
            row.push(Cell::Exact(price));
            table.rows.push(row);
        }
        table.notes = self.price_notes(prices);
        Some(table)
    }

    /// The limits and goals, and whatever else holds the point in place.
    fn limit_prices(&self, prices: &Prices) -> Vec<(String, Number)> {
        let options = &self.request.options;
        // An amount that is no decimal is stated as a limit, before all others.
        let (amount, limits) = prices.limits.split_at(prices.limits.len().saturating_sub(options.limit.len()));
        let limits = options.limit.iter().cloned().zip(limits);
        let goals = options.goal.iter().map(|goal| format!("the goal {goal}")).zip(&prices.goals);
        let held = self.titles().into_iter().map(|title| format!("{title}, held at this point")).zip(&prices.held);
        let amount = amount.iter().chain(&prices.amount).map(|price| ("the amount".into(), price));
        let all = limits.chain(goals).chain(held.filter(|(_, price)| !price.is_zero())).chain(amount);
        all.map(|(name, price)| (name, price.clone())).collect()
    }

    fn price_notes(&self, prices: &Prices) -> Vec<String> {
        let unit = prices.criterion.map_or("the weighted sum".into(), |at| self.titles().swap_remove(at));
        let held = if prices.held.iter().all(Number::is_zero) { "" } else { ", with the other criteria held" };
        let mut notes = vec![format!(
            "price: the change in {unit} for one more unit{held}. At a degenerate optimum the true change may be worse."
        )];
        notes.extend(
            prices.for_design.then(|| "The prices hold for this design: with no site or link opened or closed.".into()),
        );
        notes
    }
}

/// As a bound, a demand is the most that may be unmet or delivered.
fn bound_name(field: &Field) -> &str {
    if *field == Field::Demand { "demand limit" } else { field.name() }
}

fn name(item: Item, network: &Network, modes: Option<&Modes>) -> String {
    if let Item::Arc(arc) = item { arc_name(network, modes, arc as u32) } else { network.item_name(item) }
}

fn bounds<'a>(prices: &'a [&Price], network: &'a Network) -> Sheet<'a> {
    let (mut sheet, modes) = (Sheet::blank(prices.len()), Modes::of(network));
    sheet.column("bound", |row| Cell::text(bound_name(&prices[row].field)));
    if prices.iter().any(|price| matches!(price.item, Item::Arc(_))) {
        sheet.column("arc", |row| if let Item::Arc(arc) = prices[row].item { Cell::nth(arc) } else { Cell::Empty });
    }
    sheet.column("of", move |row| Cell::text(name(prices[row].item, network, modes.as_ref())));
    add_scopes(&mut sheet, prices, network);
    sheet.column("now", |row| Cell::optional(size(prices[row], network)));
    sheet.column("price", |row| Cell::Exact(prices[row].change.clone()));
    sheet
}

fn size(price: &Price, network: &Network) -> Option<Number> {
    let cells = network.cells(price.item, &price.field);
    let is_stated = price.origin.is_none() || !matches!(price.field, Field::Supply | Field::Demand);
    cells.at(price.scope).filter(|_| is_stated)?.number().map(Number::from)
}

/// Adds those of the columns product, period and origin that the network has.
fn add_scopes<'a>(sheet: &mut Sheet<'a>, prices: &'a [&Price], network: &'a Network) -> Vec<Role> {
    type Name = for<'n> fn(&Price, &'n Network) -> Option<Cell<'n>>;
    let columns: [(Role, Name); 3] = [
        (Role::Product, |price, network| Some(Cell::text(&*network.products()[price.scope.product? as usize]))),
        (Role::Period, |price, network| Some(Cell::text(&*network.periods()[price.scope.period? as usize]))),
        (Role::Origin, |price, network| Some(Cell::Text(network.node_name(price.origin? as usize)))),
    ];
    let (mut roles, sizes) = (Vec::new(), [network.products().len(), network.periods().len(), network.trips().len()]);
    for ((role, name), _) in columns.into_iter().zip(sizes).filter(|&(_, size)| size > 0) {
        sheet.column(role.name(), move |row| name(prices[row], network).unwrap_or(Cell::Empty));
        roles.push(role);
    }
    roles
}
