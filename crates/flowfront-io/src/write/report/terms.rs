//! The rate of each term, from which the page's script totals any plan.

use flowfront::{Criterion, Field, Item, Kind, Network, Number, Scope, Sense, Term, TermKind};

use super::activities::Activities;
use super::table::slots_and_amounts;
use crate::Answer;
use crate::throughput::cell;
use crate::write::Rows;
use crate::write::json::value::Json;
use crate::write::view::Drawing;

pub(super) struct Terms<'a> {
    pub network: &'a Network,
    pub drawing: &'a Drawing,
    /// The arcs that some plan uses.
    pub used: &'a [u32],
    pub activities: Option<&'a Activities<'a>>,
}

impl Terms<'_> {
    /// Appends an entry to the open array for each term of each criterion.
    pub fn append(&self, json: &mut Json, answer: &Answer) {
        for (at, criterion) in answer.criteria.iter().enumerate() {
            for term in criterion.terms() {
                json.entry();
                json.object(|json| {
                    json.plain("criterion", at);
                    self.append_term(json, criterion, term);
                });
            }
        }
    }

    fn append_term(&self, json: &mut Json, criterion: &Criterion, term: &Term) {
        let is_sum = !matches!(criterion.kind(), Kind::Reliability | Kind::Bottleneck);
        let is_deducted = is_sum && term.kind.is_charge() && criterion.sense() == Sense::Max;
        let factor = Number::from(if is_deducted { -term.factor } else { term.factor });
        json.plain(
            "name",
            if is_sum { term.to_string() } else { format!("{}:{}", criterion.kind().name(), term.column) },
        );
        json.plain("kind", if is_sum { term.kind.name() } else { "used" });
        let field = Field::Column(term.column.clone());
        let rate = |(at, item, scope)| Some((at, &cell(self.network, item, &field, scope)? * &factor));
        json.key("rates");
        slots_and_amounts(json, self.counted_by(term.kind).into_iter().filter_map(rate));
    }

    /// What a term of this kind can count: rows of a tidy table, or else slots of the drawing.
    fn counted_by(&self, kind: TermKind) -> Vec<(usize, Item, Scope)> {
        let rows = match kind {
            TermKind::Flow => Some(Rows::Arcs),
            TermKind::Node => Some(Rows::Nodes),
            TermKind::Short => Some(Rows::Unmet),
            TermKind::Stock => Some(Rows::Stock),
            TermKind::Make => Some(Rows::Runs),
            _ => None,
        };
        if let Some((activities, rows)) = self.activities.zip(rows) {
            return activities.groups(rows).enumerate().map(|(row, it)| (row, it[0].item(), it[0].scope)).collect();
        }
        if kind.is_of_arcs() {
            self.used.iter().map(|&arc| (self.drawing.arc_slot(arc), Item::Arc(arc as usize), Scope::ALL)).collect()
        } else {
            self.drawing.nodes.iter().enumerate().map(|(slot, &node)| (slot, Item::Node(node), Scope::ALL)).collect()
        }
    }
}
