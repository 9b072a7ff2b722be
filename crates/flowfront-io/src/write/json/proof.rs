//! Why there is no answer, as data beside its message.

use flowfront::{Constraint, Cycle, Infeasibility, Side};

use super::activities::activities;
use super::criterion::criterion;
use super::value::{Json, List, Nth, Object, Value, arc_list};
use crate::items::noun_and_index;

pub(super) fn infeasibility(json: &mut Json, reason: &Infeasibility, schema: u64) {
    json.field("message", reason.to_string());
    match reason {
        Infeasibility::Cut(cut) => {
            json.key("cut");
            json.object(|json| {
                json.field("side", if cut.side == Side::Demand { "demand" } else { "supply" });
                json.field("nodes", &cut.nodes);
                json.field("required", &cut.required);
                json.field("capacity", &cut.capacity);
                json.field("arcs", arc_list(&cut.arcs));
                json.field("full_nodes", &cut.full_nodes);
            });
        }
        Infeasibility::Imbalance { supply, demand } => {
            json.key("imbalance");
            json.object(|json| {
                json.field("supply", supply);
                json.field("demand", demand);
            });
        }
        Infeasibility::NoWholeNumber { arc, place } => {
            json.key("no_whole_number");
            json.object(|json| {
                json.field("arc", Nth(*arc as usize));
                json.field("place", place);
            });
        }
        Infeasibility::NoRoute { source: origin, target: destination } => {
            json.key("no_route");
            json.object(|json| {
                json.field("from", origin);
                json.field("to", destination);
            });
        }
        Infeasibility::Limit { limit, with_earlier, below, above } => {
            json.key("unmet_limit");
            json.object(|json| {
                json.field("criterion", criterion(limit.criterion(), schema));
                json.field("relation", limit.relation().symbol());
                json.field("value", limit.value());
                json.field("with_earlier", with_earlier);
                json.optional("below", below.as_ref());
                json.optional("above", above.as_ref());
            });
        }
        Infeasibility::Shortfall(shortfall) => {
            json.key("shortfall");
            json.object(|json| {
                json.plain("missed", List(shortfall.missed.iter().map(constraint)));
                json.plain("binding", List(shortfall.binding.iter().map(constraint)));
                json.field("stranded", &shortfall.stranded);
            });
        }
        Infeasibility::NoWholePlan => json.field("no_whole_plan", true),
        _ => {}
    }
}

fn constraint(constraint: &Constraint) -> impl Value {
    Object(move |json: &mut Json| {
        let (noun, index) = noun_and_index(constraint.item);
        json.field("of", noun);
        json.field("number", Nth(index));
        json.field("name", &constraint.name);
        json.field("field", constraint.field.name());
        json.optional("product", constraint.product.as_ref());
        json.optional("period", constraint.period.as_ref());
        json.optional("origin", constraint.origin.as_ref());
        json.field("amount", &constraint.amount);
    })
}

pub(super) fn cycle(json: &mut Json, cycle: &Cycle) {
    json.field("message", cycle.to_string());
    json.key("cycle");
    json.object(|json| {
        json.field("criterion", &cycle.criterion);
        json.field("nodes", &cycle.nodes);
        json.field("arcs", arc_list(&cycle.arcs));
        json.field("change", &cycle.change);
        if !cycle.activities.is_empty() {
            json.plain("activities", activities(&cycle.activities));
        }
    });
}
