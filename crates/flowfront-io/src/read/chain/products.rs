//! Finds the products that come from nowhere or go nowhere, which are mostly misspelt.

use flowfront::{Error, Field, Network, Result};

use crate::read::context::Context;
use crate::read::scopes::PRODUCT;
use crate::read::words::{listed, quoted};

#[derive(Clone, Default)]
struct Uses {
    /// Whether it has a supply, if only of zero.
    has_supply_cell: bool,
    is_supplied: bool,
    is_made: bool,
    is_demanded: bool,
    is_consumed: bool,
}

fn uses(network: &Network) -> Vec<Uses> {
    let mut uses = vec![Uses::default(); network.products().len()];
    for (_, field, scope, entry) in network.special_cells() {
        let Some(own) = scope.product.map(|product| &mut uses[product as usize]) else { continue };
        own.has_supply_cell |= *field == Field::Supply;
        own.is_supplied |= *field == Field::Supply && entry != 0.into();
        own.is_demanded |= *field == Field::Demand && entry != 0.into();
    }
    for recipe in network.recipes() {
        recipe.inputs.iter().for_each(|&(product, _)| uses[product as usize].is_consumed = true);
        recipe.outputs.iter().for_each(|&(product, _)| uses[product as usize].is_made = true);
    }
    network.trips().iter().filter_map(|trip| trip.scope.product).for_each(|it| uses[it as usize].is_supplied = true);
    uses
}

pub(super) fn check(network: &Network, context: &Context) -> Result<()> {
    let (catalog, names, uses) = (context.catalog.borrow(), network.products(), uses(network));
    let those = |is_wanted: fn(&Uses) -> bool| {
        names.iter().zip(&uses).filter(move |(_, uses)| is_wanted(uses)).map(|(name, _)| name.as_str())
    };
    let sourced = || those(|uses| uses.is_supplied || uses.is_made);
    for (product, (name, own)) in names.iter().zip(&uses).enumerate() {
        context.check_stop()?;
        let (place, need) = (&catalog.places[PRODUCT][product], catalog.needs.get(&(product as u32)));
        let has_source = own.is_supplied || own.is_made;
        if !has_source && !own.has_supply_cell && (need.is_some() || !own.is_demanded) {
            let mend = Network::did_you_mean(name, sourced()).unwrap_or_else(|| match listed(sourced()) {
                known if known.is_empty() => "give it a supply in a node table".into(),
                known => format!("give it a supply or a recipe, or name one of {known}"),
            });
            let reason = format!("nothing supplies or makes the product {}", quoted(name));
            return Err(Error::at(need.unwrap_or(place).clone(), reason).with_mend(mend));
        } else if !has_source && own.is_demanded {
            let hint = Network::did_you_mean(name, sourced()).map(|hint| format!("; {hint}")).unwrap_or_default();
            context.warn(place, format!("{} has a demand, but nothing supplies or makes it{hint}", quoted(name)));
        } else if own.is_made && !own.is_demanded && !own.is_consumed {
            let mend = Network::did_you_mean(name, those(|uses| uses.is_demanded || uses.is_consumed))
                .unwrap_or("give it a demand, or a recipe with no outputs".into());
            context.warn(place, format!("nothing takes {}, so no recipe that makes it can run; {mend}", quoted(name)));
        }
    }
    Ok(())
}
