//! Scenarios: rows of a name, what is changed, a column and a value.

use std::collections::HashMap;

use flowfront::{Change, Edit, Error, Item, Message, Network, Result, Scenario, Scope};

use super::edits::{Editor, Given, Stated};
use super::fields::{Of, Target};
use super::selector::{Selector, nearest};
use super::source::Source;
use crate::read::chain::by_any_roles;
use crate::read::context::Context;
use crate::read::decision_sheets::{self, COLUMN, SCENARIO, Topic, VALUE, headed};
use crate::read::names::{self, loose};
use crate::read::numbers::Numbers;
use crate::read::options::ReadOptions;
use crate::read::roles::{Role, is_weak_end};
use crate::read::table::Table;
use crate::read::vocabulary::{self, is_in, key};
use crate::read::words::{listed, quoted};

/// The name of the scenario that changes nothing.
const BASE: &str = "base";
const NOTES: &str = "note comment remark description reason why owner author";

/// The base and then the scenarios in order of first appearance, and the warnings.
pub(crate) fn read(
    source: Source,
    network: &Network,
    is_undirected: bool,
    options: &ReadOptions,
) -> Result<(Vec<Scenario>, Vec<Message>)> {
    source.read((Topic::Scenarios, false), options, |table, context| {
        Rows::new(table, (network, is_undirected), context)?.read()
    })
}

struct Rows<'a> {
    selector: Selector<'a>,
    table: &'a Table<'a>,
    network: &'a Network,
    context: &'a Context<'a>,
    scenario: usize,
    value: usize,
    column: Option<usize>,
    node: Option<usize>,
    recipe: Option<usize>,
}

impl<'a> Rows<'a> {
    fn new(table: &'a Table<'a>, network: (&'a Network, bool), context: &'a Context<'a>) -> Result<Self> {
        let names = &table.names;
        let [Some(scenario), Some(value), column] = [SCENARIO, VALUE, COLUMN].map(|usual| headed(names, usual)) else {
            let reason = format!("there are no columns scenario and value among {}", listed(names));
            return Err(Error::at(table.origin.place(), reason)
                .with_mend("add a header row such as scenario,node,from,to,column,value"));
        };
        let end = |role| {
            by_any_roles(context, |roles| {
                roles.candidates(role, names).into_iter().find(|&at| !is_weak_end(&names[at]))
            })
        };
        let ends = decision_sheets::ends(names, context)
            .map_or_else(|| [Role::From, Role::To].map(end), |ends| ends.map(Some));
        let node = headed(names, "node");
        let mut selector =
            Selector::new(table, (ends, &[Some(scenario), Some(value), column, node]), network, context)?;
        let recipe = selector.take("recipe");
        let is_node = |name: &str| {
            let has_role = by_any_roles(context, |roles| roles.candidates(Role::Node, &[name.into()]).pop()).is_some();
            has_role || vocabulary::echelon(name).is_some()
        };
        let node = node.or_else(|| selector.take_by(is_node));
        let rows = Self { selector, table, network: network.0, context, scenario, value, column, node, recipe };
        rows.check_other_columns()?;
        Ok(rows)
    }

    /// A column that was meant to narrow the rows must not be passed over, or they would change far more.
    fn check_other_columns(&self) -> Result<()> {
        let (table, options) = (self.table, self.context.options);
        let is_filled = |column| (0..table.rows).any(|row| self.selector.filled(row, Some(column)).is_some());
        for &column in self.selector.free.iter().filter(|&&column| is_filled(column)) {
            let name = &table.names[column];
            let stated = [&options.products, &options.periods].into_iter().flatten().map(String::as_str);
            let labels = self.network.labels().map(|(label, _)| label);
            let known: Vec<_> = ["node", "from", "to", "column"].into_iter().chain(labels).chain(stated).collect();
            if is_in(NOTES, &key(name)) || vocabulary::is_counter(name) {
                continue;
            } else if Network::did_you_mean(name, known.iter().copied()).is_some()
                || vocabulary::dimension(name).is_some()
            {
                let reason = format!("the column {} is no label, product or period of the network", quoted(name));
                return Err(Error::at(table.origin.place(), reason).with_mend(nearest(name, &known)));
            }
            self.context.warn(&table.origin, format!("{} is left out, as it is no label of the arcs", quoted(name)));
        }
        Ok(())
    }

    fn read(&self) -> Result<Vec<Scenario>> {
        let (table, mut scenarios, mut current) = (self.table, vec![Scenario::new(BASE, Vec::new())], None);
        let (mut positions, mut given) = (HashMap::from([(BASE.to_owned(), 0)]), HashMap::<_, Given>::new());
        let numbers = Numbers::survey(table, [self.value], self.context)?;
        let mut reader = numbers.column(self.value)?;
        for row in 0..table.rows {
            // A name is often written once for all its rows, or in merged cells.
            if self.selector.filled(row, Some(self.scenario)).is_some() {
                names::check(table, row, self.scenario)?;
                let name = table.cell(row, self.scenario).text().split_whitespace().collect::<Vec<_>>().join(" ");
                current = Some(*positions.entry(loose(&name)).or_insert_with(|| {
                    scenarios.push(Scenario::new(name, Vec::new()));
                    scenarios.len() - 1
                }));
            }
            let at = match current {
                None => {
                    return Err(table.fault(row, self.scenario, "the cell is empty").with_mend("name the scenario"));
                }
                Some(0) if self.selector.filled(row, Some(self.value)).is_none() => continue,
                Some(0) => {
                    let fault = table.fault(row, self.scenario, format!("{BASE:?} is the network as it stands"));
                    return Err(fault.with_mend("give this scenario another name"));
                }
                Some(at) => at,
            };
            let given = given.entry(at).or_default();
            let changes = match Stated::read(table, (row, self.value), &numbers, &mut reader)? {
                Stated::Closed => self.closures(row),
                stated => self.edits(row, stated, given),
            };
            for mut change in changes? {
                if let Edit::Set(field, _) | Edit::Add(field, _) = &change.edit {
                    given.entry(field.clone()).or_default().insert(change.item);
                }
                change.place = Some(table.row_place(row));
                scenarios[at].changes.push(change);
            }
        }
        if scenarios.len() == 1 {
            return Err(Error::at(table.origin.place(), "there is no scenario").with_mend("add a row for each change"));
        }
        // What is closed stays so, even if a later row gives every arc a capacity.
        scenarios.iter_mut().for_each(|scenario| scenario.changes.sort_by_key(|change| change.edit == Edit::Close));
        Ok(scenarios)
    }

    fn fault(&self, row: usize, reason: impl Into<Message>, mend: impl Into<Message>) -> Error {
        Error::at(self.table.row_place(row), reason).with_mend(mend)
    }

    /// What a row may speak of, the most likely first.
    fn targets(&self, row: usize, scope: Scope) -> Result<Vec<Target>> {
        let (selector, network) = (&self.selector, self.network);
        let node = selector.filled(row, self.node).map(|column| selector.node(row, column)).transpose()?;
        let recipe = selector.filled(row, self.recipe);
        if selector.names_arcs(row) {
            if node.is_some() || recipe.is_some() {
                return Err(self.fault(row, "the row names both a node and an arc", "give each a row of its own"));
            }
            let items: Vec<_> = selector.arcs(row, scope)?.into_iter().map(|(arc, _)| Item::Arc(arc)).collect();
            let is_named = items.len() == 1 || selector.ends.iter().all(|&end| selector.filled(row, end).is_some());
            return Ok(vec![Target { of: Of::Arcs, items, is_named }]);
        }
        let mut recipes: Vec<_> = (0..network.recipes().len())
            .filter(|&it| node.is_none_or(|node| network.recipes()[it].node == node))
            .collect();
        if let Some(column) = recipe {
            let name = self.table.cell(row, column).text();
            let known: Vec<_> = recipes.iter().map(|&recipe| network.recipe_name(recipe)).collect();
            recipes.retain(|&it| loose(&network.recipe_name(it)) == loose(&name) || (it + 1).to_string() == name);
            if recipes.is_empty() {
                let fault = self.table.fault(row, column, format!("there is no such recipe as {}", quoted(&name)));
                return Err(fault.with_any_mend((!known.is_empty()).then(|| nearest(&name, &known))));
            }
        }
        let recipes = Target {
            of: Of::Recipes,
            items: recipes.into_iter().map(Item::Recipe).collect(),
            is_named: recipe.is_some(),
        };
        let every = |of: Of| Target { of, items: of.items(network), is_named: false };
        let mut targets = match node {
            _ if recipe.is_some() => Vec::new(),
            Some(node) => vec![Target { of: Of::Nodes, items: vec![Item::Node(node)], is_named: true }],
            None => vec![every(Of::Arcs), every(Of::Nodes)],
        };
        targets.extend((!recipes.items.is_empty()).then_some(recipes));
        Ok(targets)
    }

    fn closures(&self, row: usize) -> Result<Vec<Change>> {
        if self.selector.filled(row, self.column).is_some() {
            let reason = "closed takes out a whole node or arc, but the row names a column";
            return Err(self.fault(row, reason, "leave the column empty, or give the value 0"));
        }
        let scope = self.selector.scope(row)?;
        let target = self.targets(row, scope)?.swap_remove(0);
        if !target.is_named && !self.selector.names_arcs(row) {
            return Err(self.fault(row, "the row does not say what is closed", "name a node, an arc or a label"));
        }
        Ok(target.items.into_iter().map(|item| Change::new(item, scope, Edit::Close)).collect())
    }

    fn edits(&self, row: usize, stated: Stated, given: &Given) -> Result<Vec<Change>> {
        let Some(column) = self.selector.filled(row, self.column) else {
            return Err(self.fault(row, "the row names no column", "say what it changes, such as demand or cost"));
        };
        let (header, scope, network) = (self.table.cell(row, column).text(), self.selector.scope(row)?, self.network);
        let targets = self.targets(row, scope)?;
        let mut found: Vec<_> =
            targets.iter().filter_map(|it| Some((it, it.of.field(&header, network, self.context)?))).collect();
        let Some((first, field)) = found.first().cloned() else {
            let mut known: Vec<_> = targets.iter().flat_map(|it| it.of.field_names(network, self.context)).collect();
            known.sort();
            known.dedup();
            let tables = targets.iter().map(|it| format!("{}s", it.of.noun())).collect::<Vec<_>>().join(" or ");
            let fault =
                self.table.fault(row, column, format!("there is no column {} of the {tables}", quoted(&header)));
            return Err(fault.with_mend(nearest(&header, &known)));
        };
        // Recipes are meant only where nothing else can be.
        found.retain(|(target, _)| target.of != Of::Recipes || first.of == Of::Recipes);
        let editor =
            Editor { stated, scope, place: self.table.place(row, self.value), given, network, context: self.context };
        let (mut changes, mut tables) = (Vec::new(), 0);
        for (target, field) in found {
            let own = editor.changes(target, &field)?;
            tables += usize::from(!own.is_empty());
            changes.extend(own);
        }
        let (name, words) = (field.name(), network.scope_words(scope));
        if tables > 1 {
            let warning =
                format!("this changes {name} of both the arcs and the nodes; for one, write arc:{name} or node:{name}");
            self.context.warn(self.table.row_place(row), warning);
        }
        let reason = match &first.items[..] {
            _ if tables > 0 => return Ok(changes),
            &[item] => format!("{} has no {name}{words} to change", network.item_name(item)),
            _ => format!("nothing that the row names has a value of {name}{words}"),
        };
        let mend = if first.is_named { "give a number to set one" } else { "name a node or an arc to set one" };
        Err(self.fault(row, reason, mend))
    }
}
