//! Recipes and trips, and what can be said of products and periods once every table is read.

mod dates;
mod periods;
mod products;
mod recipe_text;
pub(super) mod recipes;
pub(super) mod trips;

use flowfront::{Error, Flag, NetworkBuilder, Result, message};

use super::context::Context;
use super::roles::{Role, Roles};
use super::table::Table;
use super::words::quoted;

/// Puts the products and the periods in order, and checks that every product comes from somewhere.
pub(super) fn finish(builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
    let (network, options) = (builder.peek(), context.options);
    let stated =
        [("products", &options.products, network.products()), ("periods", &options.periods, network.periods())];
    for (flag, header, names) in stated {
        if let (Some(header), []) = (header, names) {
            let fault = Error::misuse(message!("the column {} of {} is empty", quoted(header), Flag::named(flag)));
            return Err(fault.with_mend("fill it in, or leave the option out"));
        }
    }
    products::check(network, context)?;
    let (mut products, ranks) = (Vec::from_iter(0..network.products().len()), &context.catalog.borrow().ranks);
    products.sort_by_key(|&product| ranks.get(&(product as u32)).unwrap_or(&usize::MAX));
    let periods = periods::order(network, context)?;
    builder.reorder(&products, &periods);
    Ok(())
}

/// What `find` finds with the headers of `--columns`, or else with the usual ones: those may be meant for the arcs.
pub(super) fn by_any_roles<T>(context: &Context, find: impl Fn(&Roles) -> Option<T>) -> Option<T> {
    find(&context.roles).or_else(|| find(&context.usual_roles))
}

fn column(role: Role, table: &Table, context: &Context) -> Result<Option<usize>> {
    by_any_roles(context, |roles| roles.column(role, &table.names, &table.origin).transpose()).transpose()
}
