//! A criterion of a saved result.

use flowfront::{Criterion, Kind, Sense, Term, TermKind};
use serde::Deserialize;

use super::check::Checked;
use super::number::Input;

#[derive(Deserialize)]
pub(super) struct SavedCriterion {
    name: String,
    kind: String,
    sense: String,
    /// These two come with schema 2.
    spelling: Option<String>,
    #[serde(default)]
    terms: Vec<SavedTerm>,
}

#[derive(Deserialize)]
struct SavedTerm {
    kind: String,
    column: String,
    factor: Input,
}

impl SavedCriterion {
    pub fn build(self) -> Checked<Criterion> {
        let kinds = [Kind::Linear, Kind::Fixed, Kind::Reliability, Kind::Bottleneck, Kind::Amount, Kind::Mixed];
        let kind = kinds.into_iter().find(|kind| kind.name() == self.kind);
        let kind = kind.ok_or_else(|| format!("{:?} is no kind of criterion", self.kind))?;
        let sense = [Sense::Min, Sense::Max].into_iter().find(|sense| sense.name() == self.sense);
        let sense = sense.ok_or_else(|| format!("{:?} is no sense", self.sense))?;
        let terms = self.terms.into_iter().map(SavedTerm::build).collect::<Checked<Vec<_>>>()?;
        let unnamed = match (kind, terms.first()) {
            (_, None) => Criterion::new(&self.name, kind, sense),
            (Kind::Reliability | Kind::Bottleneck, Some(term)) => Criterion::new(&term.column, kind, sense),
            _ => Criterion::sum(sense, terms),
        };
        let unnamed = unnamed.map_err(|error| error.to_string())?;
        if unnamed.kind() != kind {
            return Err(format!("the criterion {:?} is {}, but its terms are not", self.name, kind.name()));
        }
        let is_named = unnamed.name() != self.name || self.spelling.is_some_and(|text| text != unnamed.to_string());
        Ok(if is_named { unnamed.named(self.name) } else { unnamed })
    }
}

impl SavedTerm {
    fn build(self) -> Checked<Term> {
        let kind = TermKind::ALL.into_iter().find(|kind| kind.name() == self.kind);
        Ok(Term::new(self.factor.0, kind.ok_or_else(|| format!("{:?} is no kind of term", self.kind))?, self.column))
    }
}
