//! The fields that a scenario's row may name in its cell `column`.

use flowfront::{Field, Item, Network};

use crate::read::chain::by_any_roles;
use crate::read::context::Context;
use crate::read::names::loose;
use crate::read::roles::Role;
use crate::read::vocabulary::{is_in, key};

/// The table of the network that a column is in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Of {
    Arcs,
    Nodes,
    Recipes,
}

impl Of {
    pub fn noun(self) -> &'static str {
        ["arc", "node", "recipe"][self as usize]
    }

    pub fn items(self, network: &Network) -> Vec<Item> {
        match self {
            Self::Arcs => (0..network.arc_count()).map(Item::Arc).collect(),
            Self::Nodes => (0..network.node_count()).map(Item::Node).collect(),
            Self::Recipes => (0..network.recipes().len()).map(Item::Recipe).collect(),
        }
    }

    /// Its fields that are no columns, each with the role of its header.
    fn roles(self, network: &Network, context: &Context) -> Vec<(Role, Field)> {
        let (has_periods, has_yields) = (!network.periods().is_empty(), context.options.yields.is_some());
        let all = [
            (self != Self::Nodes, Role::Capacity, Field::Capacity),
            (self == Self::Arcs, Role::Lower, Field::Lower),
            (self == Self::Arcs && has_periods, Role::Transit, Field::Transit),
            (self == Self::Arcs && has_yields, Role::Yield, Field::Yield),
            (self == Self::Nodes, Role::Supply, Field::Supply),
            (self == Self::Nodes, Role::Demand, Field::Demand),
            (self == Self::Nodes, Role::Throughput, Field::Capacity),
            (self == Self::Nodes && has_periods, Role::Storage, Field::Storage),
        ];
        all.into_iter().filter(|(applies, ..)| *applies).map(|(_, role, field)| (role, field)).collect()
    }

    fn columns(self, network: &Network) -> Vec<&str> {
        match self {
            Self::Arcs => network.column_names().collect(),
            Self::Nodes => network.node_column_names().collect(),
            Self::Recipes => network.recipe_column_names().collect(),
        }
    }

    /// All that a row may name.
    pub fn field_names(self, network: &Network, context: &Context) -> Vec<String> {
        let roles = self.roles(network, context).into_iter().map(|(_, field)| field.name().into());
        self.columns(network).into_iter().map(String::from).chain(roles).collect()
    }

    /// The field that a header means here, if any. As in criteria, a prefix such as `node:` names the table.
    pub fn field(self, header: &str, network: &Network, context: &Context) -> Option<Field> {
        let (columns, names) = (self.columns(network), [header.to_owned()]);
        let column = |spelling: fn(&str) -> String| {
            let mut alike = columns.iter().filter(|own| spelling(own) == spelling(header));
            alike.next().filter(|_| alike.next().is_none()).map(|&own| Field::Column(own.into()))
        };
        let has_role = |(role, field): &(Role, Field)| {
            key(header) == field.name()
                || by_any_roles(context, |roles| roles.candidates(*role, &names).pop()).is_some()
        };
        let role = || self.roles(network, context).into_iter().find(has_role).map(|(_, field)| field);
        let prefixes = ["arc fixed", "node open short stock", "recipe make"][self as usize];
        let prefixed = header.split_once(':').filter(|(prefix, _)| is_in(prefixes, &key(prefix)));
        (column(str::to_owned).or_else(|| column(loose)).or_else(role).or_else(|| column(key)))
            .or_else(|| self.field(prefixed?.1.trim(), network, context))
    }
}

/// The items of one table that a row speaks of.
pub(super) struct Target {
    pub of: Of,
    pub items: Vec<Item>,
    /// Whether the row names them, and does not mean every one that has a value.
    pub is_named: bool,
}
