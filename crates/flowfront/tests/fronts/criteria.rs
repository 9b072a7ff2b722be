//! Criteria, limits and goals as plain data, which display as a user writes them.

use std::fmt;

use flowfront::{Number, Relation, TermKind};

use super::{Costs, total};

/// Arcs and nodes have columns of the same names, so a term read from the wrong table gives a wrong value.
pub const COLUMNS: [&str; 5] = ["a", "b", "c", "f", "g"];
/// The columns from this one on are meant as charges, and are scaled like totals.
pub const FIRST_CHARGE: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub factor: Number,
    pub kind: TermKind,
    pub column: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Sum(Vec<Term>),
    Reliability,
    Bottleneck(usize),
    Amount,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Criterion {
    pub formula: Formula,
    pub is_max: bool,
    pub name: Option<String>,
}

/// A limit or a goal.
#[derive(Clone, Debug)]
pub struct Limit {
    pub criterion: Criterion,
    pub relation: Relation,
    pub value: Number,
}

impl Criterion {
    pub fn terms(&self) -> &[Term] {
        if let Formula::Sum(terms) = &self.formula { terms } else { &[] }
    }

    pub fn has_linear_part(&self) -> bool {
        self.formula == Formula::Amount || self.terms().iter().any(|term| !term.kind.is_charge())
    }

    pub fn is_linear(&self) -> bool {
        self.has_linear_part() && self.terms().iter().all(|term| !term.kind.is_charge())
    }

    /// Turns a value into one that is best when low, and back.
    pub fn minimised(&self, value: &Number) -> Number {
        if self.is_max { -value } else { value.clone() }
    }

    /// The relation by which a limit forbids bad values.
    pub fn cap(&self) -> Relation {
        if self.is_max { Relation::AtLeast } else { Relation::AtMost }
    }
}

impl fmt::Display for Criterion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |term: &Term| {
            let factor = match term.factor.to_i64() {
                Some(1) => String::new(),
                Some(-1) => "-".into(),
                _ => format!("{}*", term.factor),
            };
            let kind = if term.kind == TermKind::Flow { String::new() } else { format!("{}:", term.kind.name()) };
            format!("{factor}{kind}{}", COLUMNS[term.column])
        };
        let name = self.name.as_ref().map_or(String::new(), |name| format!("{name}="));
        match &self.formula {
            Formula::Sum(terms) => {
                let sum = terms.iter().map(written).collect::<Vec<_>>().join("+").replace("+-", "-");
                write!(f, "{}{name}{sum}", if self.is_max { "max:" } else { "" })
            }
            Formula::Reliability => write!(f, "{name}reliability:works"),
            Formula::Bottleneck(column) => write!(f, "{name}bottleneck:{}", COLUMNS[*column]),
            Formula::Amount => f.write_str("max:amount"),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limited = self.criterion.name.clone().unwrap_or(self.criterion.to_string());
        write!(f, "{limited}{}{}", self.relation.symbol(), self.value.to_fraction())
    }
}

impl Limit {
    /// By how much a value is too high or too low: one row, or two for an equation. A row is met at zero or less.
    pub fn rows(&self, value: &Number) -> Costs {
        match self.relation {
            Relation::AtMost => vec![value - &self.value],
            Relation::AtLeast => vec![&self.value - value],
            Relation::Exactly => vec![value - &self.value, &self.value - value],
        }
    }

    pub fn miss(&self, value: &Number) -> Number {
        total(self.rows(value).into_iter().map(|row| row.max(Number::ZERO)))
    }
}
