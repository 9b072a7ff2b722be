//! A column of exact decimals, held as integers with one shared scale.

use super::cells::Entry;
use super::{Decimal, Number};
use crate::{Error, ErrorKind, Flag, Result, message};

/// The largest magnitude of a value once its column is scaled to integers.
pub(crate) const LARGEST_SCALED: i128 = 10_i128.pow(30);
/// Stands for "no capacity" among scaled values.
pub(crate) const UNLIMITED: i128 = i128::MAX;

/// One exact decimal for each arc. In a column of capacities an entry may be unlimited.
///
/// Scaled to integers, values may reach 10³⁰. A column that passes this is refused when it is used.
#[derive(Clone, Debug, Default)]
pub struct Column {
    places: u32,
    /// Holds the values while all of them fit; `i64::MAX` is unlimited.
    narrow: Vec<i64>,
    wide: Vec<i128>,
    largest: i128,
    first_too_wide: Option<(usize, Decimal)>,
}

impl Column {
    /// An empty column with room for `entries` values.
    pub fn with_capacity(entries: usize) -> Self {
        Self { narrow: Vec::with_capacity(entries), ..Self::default() }
    }

    /// Appends a value.
    pub fn push(&mut self, value: Decimal) {
        match self.scaled_to_fit(value) {
            Some(scaled) => self.push_scaled(scaled),
            None => {
                self.first_too_wide.get_or_insert((self.len(), value));
                self.push_scaled(0);
            }
        }
    }

    /// Appends a whole number; faster than [`Self::push`].
    #[inline]
    pub fn push_integer(&mut self, value: i64) {
        if self.places == 0 { self.push_scaled(value.into()) } else { self.push(value.into()) }
    }

    /// Appends "no capacity".
    pub fn push_unlimited(&mut self) {
        if self.wide.is_empty() { self.narrow.push(i64::MAX) } else { self.wide.push(UNLIMITED) }
    }

    pub(super) fn filled(count: usize, entry: Entry) -> Self {
        let mut column = Self::with_capacity(count);
        for _ in 0..count {
            match entry {
                Entry::Number(value) => column.push(value),
                Entry::Unlimited => column.push_unlimited(),
            }
        }
        column
    }

    pub(super) fn set(&mut self, index: usize, entry: Entry) -> Result<()> {
        let mut scaled = UNLIMITED;
        if let Entry::Number(value) = entry {
            scaled = self.scaled_to_fit(value).ok_or_else(|| too_wide(value))?;
            self.largest = self.largest.max(scaled.abs());
        }
        if self.largest < i64::MAX.into() {
            self.narrow[index] = scaled.try_into().unwrap_or(i64::MAX);
        } else {
            self.make_wide();
            self.wide[index] = scaled;
        }
        Ok(())
    }

    pub(super) fn set_zero(&mut self, index: usize) {
        if self.wide.is_empty() { self.narrow[index] = 0 } else { self.wide[index] = 0 }
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.narrow.len() + self.wide.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entry at `index`; `None` if it is unlimited or past the end.
    pub fn get(&self, index: usize) -> Option<Number> {
        let scaled = (index < self.len()).then(|| self.scaled(index))?;
        (scaled != UNLIMITED).then(|| Number::scaled(scaled, self.places))
    }

    /// The entry times 10 to the power [`Self::places`], or [`UNLIMITED`].
    #[inline]
    pub(crate) fn scaled(&self, index: usize) -> i128 {
        self.narrow.get(index).map_or_else(|| self.wide[index], |&value| widen(value))
    }

    pub(crate) fn iter_scaled(&self) -> impl Iterator<Item = i128> + '_ {
        self.narrow.iter().map(|&value| widen(value)).chain(self.wide.iter().copied())
    }

    pub(crate) fn places(&self) -> u32 {
        self.places
    }

    /// The largest magnitude among the scaled entries that are not unlimited.
    pub(crate) fn largest(&self) -> i128 {
        self.largest
    }

    /// The first entry that did not fit, and what to do about it.
    pub(super) fn too_wide(&self) -> Option<(usize, Error)> {
        self.first_too_wide.map(|(index, value)| (index, too_wide(value)))
    }

    fn scaled_to_fit(&mut self, value: Decimal) -> Option<i128> {
        let places = self.places.max(value.places());
        let scaled = value.scaled(places).filter(|scaled| scaled.abs() <= LARGEST_SCALED)?;
        if places > self.places && self.largest > 0 {
            let factor = 10_i128.checked_pow(places - self.places)?;
            self.largest = self.largest.checked_mul(factor).filter(|&largest| largest <= LARGEST_SCALED)?;
            self.multiply(factor);
        }
        self.places = places;
        Some(scaled)
    }

    fn multiply(&mut self, factor: i128) {
        if self.largest >= i64::MAX.into() {
            self.make_wide();
        }
        self.narrow.iter_mut().filter(|value| **value != i64::MAX).for_each(|value| *value *= factor as i64);
        self.wide.iter_mut().filter(|value| **value != UNLIMITED).for_each(|value| *value *= factor);
    }

    #[inline]
    fn push_scaled(&mut self, scaled: i128) {
        self.largest = self.largest.max(scaled.abs());
        if self.largest < i64::MAX.into() {
            self.narrow.push(scaled as i64);
        } else {
            self.make_wide();
            self.wide.push(scaled);
        }
    }

    fn make_wide(&mut self) {
        self.wide.extend(std::mem::take(&mut self.narrow).into_iter().map(widen));
    }
}

fn too_wide(value: Decimal) -> Error {
    let reason = format!("{value} and the other values of its column span more than 30 digits");
    let mend = message!("round them with {}, or change the unit", Flag::named("decimals"));
    Error::new(ErrorKind::Input, reason).with_mend(mend)
}

#[inline]
fn widen(value: i64) -> i128 {
    if value == i64::MAX { UNLIMITED } else { value.into() }
}

impl<T: Into<Decimal>> FromIterator<T> for Column {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut column = Self::default();
        values.into_iter().for_each(|value| column.push(value.into()));
        column
    }
}

impl<T: Into<Decimal>, const N: usize> From<[T; N]> for Column {
    fn from(values: [T; N]) -> Self {
        values.into_iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn column(texts: &[&str]) -> Column {
        texts.iter().map(|text| text.parse::<Decimal>().unwrap()).collect()
    }

    #[test]
    fn entries_survive_rescaling_and_widening() {
        let mut values = column(&["3", "-9e17"]);
        values.push_unlimited();
        values.push("0.125".parse().unwrap());
        values.push_integer(i64::MAX);
        let shown: Vec<_> = (0..5).map(|index| values.get(index).map(|value| value.to_string())).collect();
        let wanted = [Some("3"), Some("-900000000000000000"), None, Some("0.125"), Some("9223372036854775807")];
        assert_eq!(shown, wanted.map(|text| text.map(String::from)));
    }

    #[test]
    fn a_span_past_thirty_digits_is_remembered() {
        assert!(column(&["1e30", "1"]).too_wide().is_none());
        assert_eq!(column(&["1e30", "1", "0.5"]).too_wide().map(|(index, _)| index), Some(2));
    }
}
