//! What is measured about a flow or a route.

use std::fmt;
use std::str::FromStr;

use super::term::{Term, TermKind};
use crate::{Error, Result};

/// How a criterion's columns turn into the value of a flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A sum of terms that grow with the flow, such as column × flow.
    Linear,
    /// A sum of charges, such as the column over arcs that carry flow.
    Fixed,
    /// The product of the column over arcs that carry flow.
    Reliability,
    /// The column's largest entry over arcs that carry flow; zero if none does.
    Bottleneck,
    /// The amount shipped from the origin to the destination.
    Amount,
    /// A sum of both linear terms and charges.
    Mixed,
}

impl Kind {
    /// The kind's name in JSON: `linear`, `fixed`, `reliability`, `bottleneck`, `amount` or `mixed`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::Fixed => "fixed",
            Self::Reliability => "reliability",
            Self::Bottleneck => "bottleneck",
            Self::Amount => "amount",
            Self::Mixed => "mixed",
        }
    }

    /// Whether the value is a linear function of the flow.
    pub fn is_linear(self) -> bool {
        matches!(self, Self::Linear | Self::Amount)
    }

    /// Whether the value can differ between flows that use the same arcs.
    pub(crate) fn has_linear_part(self) -> bool {
        self.is_linear() || self == Self::Mixed
    }

    pub(super) fn natural_sense(self) -> Sense {
        if matches!(self, Self::Reliability | Self::Amount) { Sense::Max } else { Sense::Min }
    }
}

/// Which way is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// Low is best.
    Min,
    /// High is best.
    Max,
}

impl Sense {
    /// `min` or `max`.
    pub fn name(self) -> &'static str {
        if self == Self::Min { "min" } else { "max" }
    }
}

/// One goal. Parses from and displays as `cost`, `max:profit`, `fixed:toll`, `reliability:works`,
/// `bottleneck:hours`, `max:amount`, or a sum of [terms](Term) such as `total=cost+node:handling+open:rent`.
///
/// Text that is a column's name means that column, so parsed text is split into terms only when a problem is built.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Criterion {
    name: String,
    is_named: bool,
    kind: Kind,
    sense: Sense,
    terms: Vec<Term>,
}

pub(super) const AMOUNT: &str = "amount";

const PREFIXES: [(&str, Kind, Sense); 5] = [
    ("min", Kind::Linear, Sense::Min),
    ("max", Kind::Linear, Sense::Max),
    ("fixed", Kind::Fixed, Sense::Min),
    ("reliability", Kind::Reliability, Sense::Max),
    ("bottleneck", Kind::Bottleneck, Sense::Min),
];

impl Criterion {
    /// A criterion over the column `name`. Only a linear criterion can have either sense.
    pub fn new(name: impl Into<String>, kind: Kind, sense: Sense) -> Result<Self> {
        let name = name.into();
        if kind != Kind::Linear && sense != kind.natural_sense() {
            let (kind, natural) = (kind.name(), kind.natural_sense().name());
            return Err(Error::usage(format!("the {kind} criterion {name:?} can only have the sense {natural}")));
        }
        let terms = match kind {
            Kind::Mixed => return Err(Error::usage(format!("the mixed criterion {name:?} needs its terms"))),
            Kind::Amount => Vec::new(),
            Kind::Linear => vec![Term::new(1, TermKind::Flow, &name)],
            Kind::Fixed | Kind::Reliability | Kind::Bottleneck => vec![Term::new(1, TermKind::Fixed, &name)],
        };
        Ok(Self { name, is_named: false, kind, sense, terms })
    }

    /// The sum of one or more terms.
    pub fn sum(sense: Sense, terms: impl IntoIterator<Item = Term>) -> Result<Self> {
        let terms: Vec<_> = terms.into_iter().collect();
        if let Some(term) = terms.iter().find(|term| term.kind.is_charge() && term.factor.is_negative()) {
            return Err(Error::usage(format!("{term} is negative, but a charge always counts against a criterion"))
                .with_mend("give it a positive factor"));
        }
        let kind = match terms.iter().filter(|term| term.kind.is_charge()).count() {
            _ if terms.is_empty() => return Err(Error::usage("a criterion needs at least one term")),
            0 => Kind::Linear,
            charges if charges == terms.len() => Kind::Fixed,
            _ => Kind::Mixed,
        };
        let mut criterion = Self { name: String::new(), is_named: false, kind, sense, terms };
        criterion.name = if criterion.is_plain() { criterion.terms[0].column.clone() } else { criterion.formula() };
        Ok(criterion)
    }

    /// The same criterion under a name of its own, by which limits and goals can refer to it.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), is_named: true, ..self }
    }

    /// The least total of a column × flow.
    pub(super) fn of_column(name: &str) -> Self {
        Self::new(name, Kind::Linear, Sense::Min).expect("a linear criterion can have either sense")
    }

    pub(crate) fn amount() -> Self {
        Self::new(AMOUNT, Kind::Amount, Sense::Max).expect("an amount is maximised")
    }

    /// The same criterion over other columns.
    pub(super) fn with_terms(&self, terms: Vec<Term>) -> Result<Self> {
        let unnamed = match self.kind {
            Kind::Reliability | Kind::Bottleneck => Self::new(&terms[0].column, self.kind, self.sense)?,
            _ => Self::sum(self.sense, terms)?,
        };
        Ok(if self.is_named { unnamed.named(&self.name) } else { unnamed })
    }

    /// The terms that grow with the flow, which may be none.
    pub(crate) fn linear_part(&self) -> Self {
        let terms = self.terms.iter().filter(|term| !term.kind.is_charge()).cloned().collect();
        Self { kind: if self.kind.is_linear() { self.kind } else { Kind::Linear }, terms, ..self.clone() }
    }

    /// Whether it is just one column of the arcs, or the amount, as [`Self::new`] makes it.
    pub fn is_plain(&self) -> bool {
        let is_column = |term: &Term| !term.has_factor() && term.kind.is_of_arcs();
        let is_negated_charge = (self.kind, self.sense) == (Kind::Fixed, Sense::Max);
        !self.is_named && !is_negated_charge && self.terms.len() <= 1 && self.terms.iter().all(is_column)
    }

    pub(super) fn is_called(&self, name: &str) -> bool {
        self.is_named && self.name.to_lowercase() == name.trim().to_lowercase()
    }

    /// Whether both give every flow the same value. The sense only decides the sign of charges.
    pub(super) fn has_value_of(&self, other: &Self) -> bool {
        (self.kind, &self.terms) == (other.kind, &other.terms) && (self.kind.is_linear() || self.sense == other.sense)
    }

    fn formula(&self) -> String {
        match self.kind {
            Kind::Reliability | Kind::Bottleneck => format!("{}:{}", self.kind.name(), self.terms[0].column),
            _ => self.terms.iter().map(Term::to_string).collect::<Vec<_>>().join("+").replace("+-", "-"),
        }
    }

    /// The name that it was given; otherwise its column's, `amount`, or its sum written out.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its terms. A reliability or a bottleneck has one `fixed` term, whose entries it multiplies or takes the largest
    /// of; the amount has none.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// How the column turns into a value.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Which way is better.
    pub fn sense(&self) -> Sense {
        self.sense
    }
}

fn split_prefix(text: &str) -> Option<(&str, Kind, Sense)> {
    let (prefix, name) = text.split_once(':')?;
    let &(_, kind, sense) = PREFIXES.iter().find(|known| known.0.eq_ignore_ascii_case(prefix.trim()))?;
    Some((name, kind, sense))
}

impl FromStr for Criterion {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // A column's own name may hold a colon, so an unknown prefix is part of the name.
        let (name, kind, sense) = split_prefix(text).unwrap_or((text, Kind::Linear, Sense::Min));
        match name.trim() {
            "" => Err(Error::usage(format!("the criterion {text:?} names no column"))
                .with_mend("write it like cost or max:profit")),
            AMOUNT if (kind, sense) == (Kind::Linear, Sense::Max) => Ok(Self::amount()),
            name => Self::new(name, kind, sense),
        }
    }
}

impl fmt::Display for Criterion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_plain() {
            let sense = if self.sense == self.kind.natural_sense() { "" } else { "max:" };
            let name = if self.is_named { format!("{}=", self.name) } else { String::new() };
            return write!(f, "{sense}{name}{}", self.formula());
        }
        match (self.kind, self.sense) {
            (Kind::Linear, Sense::Min) if split_prefix(&self.name).is_none() => f.write_str(&self.name),
            (Kind::Linear | Kind::Amount, sense) => write!(f, "{}:{}", sense.name(), self.name),
            (kind, _) => write!(f, "{}:{}", kind.name(), self.name),
        }
    }
}
