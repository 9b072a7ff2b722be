//! Why no plan with products, periods, yields, recipes or trips exists.

use std::fmt;

use crate::{Field, Item, Number};

/// What the plan that comes nearest still misses, and what holds it back.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortfall {
    /// The demands and lower bounds that it misses, each with how much, largest first. No plan misses less in all.
    pub missed: Vec<Constraint>,
    /// The capacities, storages and supplies whose increase could lessen that, each with its size.
    pub binding: Vec<Constraint>,
    /// The products that a recipe makes, but that no demand and no recipe takes.
    pub stranded: Vec<String>,
}

/// A bound or a demand, in the user's names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// The arc, node or recipe that has it.
    pub item: Item,
    /// [Its name](crate::Network::item_name).
    pub name: String,
    /// Which of its bounds this is.
    pub field: Field,
    /// The product, unless it holds for all together.
    pub product: Option<String>,
    /// The period, if there are periods.
    pub period: Option<String>,
    /// For a trip, its origin.
    pub origin: Option<String>,
    /// Its size, or by how much it is missed.
    pub amount: Number,
}

impl Constraint {
    /// One that names no product, period or origin.
    pub fn new(item: Item, name: String, field: Field, amount: Number) -> Self {
        Self { item, name, field, product: None, period: None, origin: None, amount }
    }

    /// As in `the demand of Shop for flour in period 2`.
    fn words(&self) -> String {
        let field = if self.field == Field::Lower { "lower bound" } else { self.field.name() };
        let subject = match &self.origin {
            Some(origin) => format!("the trip from {origin} to {}", self.name),
            None => format!("the {field} of {}", self.name),
        };
        let product = self.product.iter().map(|product| format!(" for {product}"));
        product
            .chain(self.period.iter().map(|period| format!(" in period {period}")))
            .fold(subject, |all, it| all + &it)
    }
}

/// The first few of `constraints` in words, each with its amount.
fn first_few(constraints: &[Constraint], link: &str) -> String {
    const SHOWN: usize = 4;
    let words = constraints.iter().take(SHOWN).map(|it| format!("{} {link} {}", it.words(), it.amount.rounded(10)));
    let more = constraints.len().checked_sub(SHOWN).filter(|&more| more > 0).map(|more| format!("and {more} more"));
    words.chain(more).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the nearest plan misses {}", first_few(&self.missed, "by"))?;
        if !self.binding.is_empty() {
            write!(f, "; what binds: {}", first_few(&self.binding, "is"))?;
        }
        match (self.stranded.join(", "), self.binding.is_empty()) {
            (stranded, _) if !stranded.is_empty() => {
                write!(f, "; nothing takes {stranded}, so give it a demand or a recipe with no outputs")
            }
            (_, true) => f.write_str("; no capacity binds, so a supply, a lane, a storage or an outlet is missing"),
            (_, false) => Ok(()),
        }
    }
}
