//! Exact rational results.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Decimal;
use super::decimal::split_digits;
use crate::{Error, Result};

/// Digits shown of a number that has no finite decimal; enough to single out an `f64`.
const ROUNDED_DIGITS: usize = 17;
/// Keeps a short text such as `1e999999999` from asking for gigabytes.
const LARGEST_WRITTEN_EXPONENT: u64 = 10_000;

/// An exact rational number of any size.
///
/// It displays with every digit, or with 17 significant digits if it has no finite decimal.
/// It parses from a decimal (every digit is kept) or from a fraction such as `22/7`.
#[derive(Clone)]
pub struct Number(Repr);

/// Fronts hold millions of flow amounts, so the usual ones take 16 bytes and no allocation.
#[derive(Clone)]
enum Repr {
    Scaled { units: i64, places: u8 },
    Ratio(Box<RBig>),
}

pub(crate) fn power_of_ten(exponent: u32) -> UBig {
    UBig::from(10_u8).pow(exponent as usize)
}

impl Number {
    /// Zero.
    pub const ZERO: Self = Self(Repr::Scaled { units: 0, places: 0 });

    /// Reads a number as options spell it, with every digit: `12.5`, `1%` or `22/7`.
    pub fn from_option(text: &str) -> Result<Self> {
        if text.trim().starts_with('≈') {
            let fault = Error::usage(format!("{text:?} is a rounded number"));
            return Err(fault.with_mend("give the exact one, which the point's own table and JSON have"));
        }
        let (digits, is_percent) = text.trim().strip_suffix('%').map_or((text, false), |digits| (digits, true));
        let number = match parse_decimal(digits.trim()) {
            Some(number) => number,
            None if digits.contains('/') => digits.parse()?,
            None => {
                return Err(Error::usage(format!("{digits:?} is not a number")).with_mend("write it like 12.5 or 1e6"));
            }
        };
        Ok(if is_percent { &number * &Self::scaled(1, 2) } else { number })
    }

    /// `units` divided by 10 to the power `places`.
    pub(crate) fn scaled(units: i128, places: u32) -> Self {
        match (i64::try_from(units), u8::try_from(places)) {
            (Ok(units), Ok(places)) => Self(Repr::Scaled { units, places }),
            _ => Self::from_ratio(RBig::from_parts(units.into(), power_of_ten(places))),
        }
    }

    pub(crate) fn from_ratio(ratio: RBig) -> Self {
        match i64::try_from(ratio.numerator()) {
            Ok(units) if ratio.denominator().is_one() => units.into(),
            _ => Self(Repr::Ratio(Box::new(ratio))),
        }
    }

    pub(crate) fn to_ratio(&self) -> RBig {
        match &self.0 {
            Repr::Scaled { units, places: 0 } => (*units).into(),
            Repr::Scaled { units, places } => RBig::from_parts((*units).into(), power_of_ten((*places).into())),
            Repr::Ratio(ratio) => (**ratio).clone(),
        }
    }

    /// The value with every digit, if it has a finite decimal of at most 38 digits.
    pub(crate) fn to_decimal(&self) -> Option<Decimal> {
        let ratio = self.to_ratio();
        let places = decimal_places(ratio.denominator())?;
        Some(Decimal::new((ratio * power_of_ten(places)).trunc().try_into().ok()?, -(places as i32)))
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        match self.0 {
            Repr::Scaled { units, places: 0 } => units as f64,
            // Both operands are exact, so the quotient is correctly rounded.
            Repr::Scaled { units, places } if units.unsigned_abs() < 1 << 53 && places <= 18 => {
                units as f64 / 10_i64.pow(places.into()) as f64
            }
            _ => self.to_ratio().to_f64().value(),
        }
    }

    /// The value, if it is a whole number that fits.
    pub fn to_i64(&self) -> Option<i64> {
        match &self.0 {
            Repr::Scaled { units, places: 0 } | Repr::Scaled { units: units @ 0, .. } => Some(*units),
            Repr::Scaled { units, places } => {
                10_i64.checked_pow((*places).into()).filter(|unit| units % unit == 0).map(|unit| units / unit)
            }
            Repr::Ratio(ratio) => i64::try_from(ratio.numerator()).ok().filter(|_| ratio.denominator().is_one()),
        }
    }

    /// The value in lowest terms, such as `22/7` or `-3`.
    pub fn to_fraction(&self) -> String {
        match &self.0 {
            Repr::Scaled { units, places: 0 } => units.to_string(),
            Repr::Scaled { .. } => self.to_ratio().to_string(),
            Repr::Ratio(ratio) => ratio.to_string(),
        }
    }

    /// Whether the value is zero.
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Scaled { units: 0, .. })
    }

    /// Whether the value is below zero.
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Scaled { units, .. } => *units < 0,
            Repr::Ratio(ratio) => ratio.sign() == Sign::Negative,
        }
    }

    /// Whether the value has a finite decimal, so that it displays exactly.
    pub fn is_decimal(&self) -> bool {
        match &self.0 {
            Repr::Scaled { .. } => true,
            Repr::Ratio(ratio) => decimal_places(ratio.denominator()).is_some(),
        }
    }

    /// Whether it has a fraction and about as many digits as a spreadsheet keeps.
    pub(crate) fn may_be_rounded(&self) -> bool {
        self.to_i64().is_none() && self.is_decimal() && self.rounded(13) != *self
    }

    /// The value without its sign.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The exact quotient; `None` when `divisor` is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| Self::from_ratio(self.to_ratio() / divisor.to_ratio()))
    }

    /// Rounded to `digits` significant digits, but never in its whole part.
    #[must_use]
    pub fn rounded(&self, digits: usize) -> Self {
        let ratio = self.to_ratio();
        let unit = power_of_ten(places_for_digits(&ratio, digits));
        Self::from_ratio(RBig::from_parts((ratio * &unit).round(), unit))
    }
}

/// How many places the decimal of 1 ÷ `denominator` has, if it ends.
fn decimal_places(denominator: &UBig) -> Option<u32> {
    let twos = denominator.trailing_zeros().unwrap_or(0);
    let mut rest = denominator >> twos;
    let fives = rest.remove(&UBig::from(5_u8)).unwrap_or(0);
    rest.is_one().then_some(twos.max(fives) as u32)
}

fn places_for_digits(ratio: &RBig, digits: usize) -> u32 {
    if ratio.is_zero() {
        return 0;
    }
    let (numerator, denominator) = (ratio.numerator().unsigned_abs(), ratio.denominator());
    let wanted = denominator * power_of_ten(digits.saturating_sub(1) as u32);
    // Three tenths is just below log10(2), so the search starts at or below the answer.
    let mut places = (wanted.bit_len().saturating_sub(numerator.bit_len() + 1) * 3 / 10) as u32;
    while &numerator * power_of_ten(places) < wanted {
        places += 1;
    }
    places
}

fn write_scaled(f: &mut fmt::Formatter<'_>, units: impl fmt::Display, places: usize) -> fmt::Result {
    let text = units.to_string();
    let (sign, digits) = text.strip_prefix('-').map_or(("", text.as_str()), |digits| ("-", digits));
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    match fraction.trim_end_matches('0') {
        "" => f.pad(&format!("{sign}{whole}")),
        fraction => f.pad(&format!("{sign}{whole}.{fraction}")),
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Scaled { units, places: 0 } => units.fmt(f),
            Repr::Scaled { units, places } => write_scaled(f, units, (*places).into()),
            Repr::Ratio(ratio) => {
                let places =
                    decimal_places(ratio.denominator()).unwrap_or_else(|| places_for_digits(ratio, ROUNDED_DIGITS));
                write_scaled(f, (&**ratio * power_of_ten(places)).round(), places as usize)
            }
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_decimal() { write!(f, "{self}") } else { f.write_str(&self.to_fraction()) }
    }
}

fn with_exponent(mantissa: IBig, exponent: i64) -> Number {
    let unit = power_of_ten(exponent.unsigned_abs() as u32);
    match i128::try_from(&mantissa) {
        Ok(units) if exponent <= 0 => Number::scaled(units, -exponent as u32),
        _ if exponent <= 0 => Number::from_ratio(RBig::from_parts(mantissa, unit)),
        _ => Number::from_ratio((mantissa * unit).into()),
    }
}

fn parse_decimal(text: &str) -> Option<Number> {
    if let Ok(whole) = text.parse::<i64>() {
        return Some(whole.into());
    }
    let (digits, exponent) = split_digits(text.strip_prefix(['-', '+']).unwrap_or(text))?;
    if exponent.unsigned_abs() > LARGEST_WRITTEN_EXPONENT + digits.len() as u64 {
        return None;
    }
    let magnitude: IBig = std::str::from_utf8(&digits).ok()?.parse().ok()?;
    Some(with_exponent(if text.starts_with('-') { -magnitude } else { magnitude }, exponent))
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let value = match text.split_once('/') {
            Some((above, below)) => parse_decimal(above.trim())
                .zip(parse_decimal(below.trim()))
                .and_then(|(above, below)| above.checked_div(&below)),
            None => parse_decimal(text.trim()),
        };
        value.ok_or_else(|| Error::usage(format!("{text:?} is not a number")).with_mend("write it like 12.5 or 22/7"))
    }
}

impl From<Decimal> for Number {
    fn from(value: Decimal) -> Self {
        with_exponent(value.mantissa.into(), value.exponent.into())
    }
}

impl From<i64> for Number {
    fn from(units: i64) -> Self {
        Self(Repr::Scaled { units, places: 0 })
    }
}

impl From<i32> for Number {
    fn from(units: i32) -> Self {
        i64::from(units).into()
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        aligned(self, other).map_or_else(|| self.to_ratio().cmp(&other.to_ratio()), |(a, b, _)| a.cmp(&b))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

/// Both in the same units, and the places of those, if that takes no big number.
#[inline]
fn aligned(one: &Number, other: &Number) -> Option<(i128, i128, u32)> {
    let (&Repr::Scaled { units: a, places: p }, &Repr::Scaled { units: b, places: q }) = (&one.0, &other.0) else {
        return None;
    };
    let factor = i128::from(10_i64.checked_pow(p.abs_diff(q).into())?);
    let (a, b) = (i128::from(a), i128::from(b));
    Some(if p < q { (a * factor, b, q.into()) } else { (a, b * factor, p.into()) })
}

macro_rules! exact_sum {
    ($name:ident, $method:ident) => {
        impl std::ops::$name for &Number {
            type Output = Number;

            fn $method(self, other: Self) -> Number {
                match aligned(self, other) {
                    Some((a, b, places)) => Number::scaled(a.$method(b), places),
                    None => Number::from_ratio(self.to_ratio().$method(other.to_ratio())),
                }
            }
        }
    };
}
exact_sum!(Add, add);
exact_sum!(Sub, sub);

impl std::ops::Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        match (&self.0, &other.0) {
            (&Repr::Scaled { units: a, places: p }, &Repr::Scaled { units: b, places: q }) => {
                Number::scaled(i128::from(a) * i128::from(b), [p, q].map(u32::from).iter().sum())
            }
            _ => Number::from_ratio(self.to_ratio() * other.to_ratio()),
        }
    }
}

impl std::ops::Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        match &self.0 {
            Repr::Scaled { units, places } => Number::scaled(-i128::from(*units), (*places).into()),
            Repr::Ratio(ratio) => Number::from_ratio(-&**ratio),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Number {
        text.parse().unwrap()
    }

    #[test]
    fn finite_decimals_show_every_digit_and_others_seventeen() {
        for (text, shown) in [
            ("1/8", "0.125"),
            ("-1/3", "-0.33333333333333333"),
            ("110413/22", "5018.7727272727273"),
            ("2/30000", "0.000066666666666666667"),
            ("1e30", "1000000000000000000000000000000"),
            ("0.12345678901234567890123", "0.12345678901234567890123"),
            ("-0.50", "-0.5"),
        ] {
            assert_eq!(number(text).to_string(), shown);
        }
    }

    #[test]
    fn an_option_keeps_every_digit() {
        for (text, value) in [
            ("0.913517247483640899", "913517247483640899/1000000000000000000"),
            (" 0.10000000000000000001% ", "0.0010000000000000000001"),
            ("1/3%", "1/300"),
            ("1e-500", "1e-500"),
        ] {
            assert_eq!(Number::from_option(text), Ok(number(value)));
        }
        assert!(["≈0.33", "", "%", "1/0", "nan"].iter().all(|text| Number::from_option(text).is_err()));
    }

    #[test]
    fn arithmetic_is_exact() {
        assert_eq!(&number("0.1") + &number("0.2"), number("0.3"));
        assert_eq!((&number("1/3") * &number("1.5")).to_fraction(), "1/2");
        assert!((&number("1/3") - &number("2/6")).is_zero());
        assert_eq!(number("1234.567").rounded(2), number("1235"));
        assert!("1/0".parse::<Number>().is_err());
    }
}
