//! Numbers in a saved result, and the fractions that stand beside rounded ones.

use flowfront::{Decimal, Number};
use serde::de::{Deserialize, Deserializer, Error};
use serde_json::value::RawValue;

/// Rounding to 17 digits, and then to a float by a tool that saved the file again, errs by less.
const ROUNDING: f64 = 1e-15;

/// A JSON number with every digit, or a fraction in a string.
pub(super) struct Written(Number);

/// A number of the network.
pub(super) struct Input(pub Decimal);

fn parse<'de, D: Deserializer<'de>, T: std::str::FromStr>(from: D) -> Result<T, D::Error> {
    let text = <&RawValue>::deserialize(from)?.get();
    text.trim_matches('"').parse().map_err(|_| D::Error::custom(format!("{text:.40} is not a number")))
}

impl<'de> Deserialize<'de> for Written {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        parse(from).map(Self)
    }
}

impl<'de> Deserialize<'de> for Input {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        parse(from).map(Self)
    }
}

/// A member that may have a twin of the same shape with fractions.
pub(super) trait Twinned: Sized {
    type Exact;

    /// Takes a fraction only if it rounds to its twin, so that an edit to the file is not hidden.
    fn or_exactly(self, twin: Option<Self>) -> Self::Exact;
}

impl Twinned for Written {
    type Exact = Number;

    fn or_exactly(self, twin: Option<Self>) -> Number {
        let agrees = |Self(twin): &Self| {
            !twin.is_decimal() && (&self.0 - twin).checked_div(twin).is_some_and(|off| off.to_f64().abs() <= ROUNDING)
        };
        twin.filter(agrees).unwrap_or(self).0
    }
}

impl<T: Twinned> Twinned for Vec<T> {
    type Exact = Vec<T::Exact>;

    fn or_exactly(self, twin: Option<Self>) -> Self::Exact {
        let mut twins = twin.into_iter().flatten();
        self.into_iter().map(|item| item.or_exactly(twins.next())).collect()
    }
}

impl Twinned for (u32, Written) {
    type Exact = (u32, Number);

    fn or_exactly(self, twin: Option<Self>) -> Self::Exact {
        (self.0, self.1.or_exactly(twin.map(|twin| twin.1)))
    }
}
