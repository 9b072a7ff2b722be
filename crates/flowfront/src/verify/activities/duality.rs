//! Weak duality: prices that leave no activity a negative reduced cost bound the weighted sum of every plan.
//!
//! All prices are brought to one denominator and all coefficients to another, so the test needs only integers.

use std::ops::Add;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::program::{Entry, NumberId, Program};
use crate::outcome::Duals;
use crate::{Limit, Relation, Sense};

pub(super) struct Duality<'a> {
    program: &'a Program<'a>,
    /// The program's numbers times `scale`, and again in 64 bits if they all fit.
    numbers: Vec<IBig>,
    narrow: Option<Vec<i64>>,
    scale: UBig,
    /// The most bits that a price may have if no reduced cost is to overflow 128.
    room: usize,
}

fn common_denominator<'a>(numbers: impl Iterator<Item = &'a RBig>) -> UBig {
    let widen = |common: UBig, own: &UBig| {
        if own.is_one() || (&common % own).is_zero() { common } else { own / (&common).gcd(own) * common }
    };
    numbers.map(RBig::denominator).fold(UBig::ONE, widen)
}

fn times(number: &RBig, common: &UBig) -> IBig {
    if common.is_one() { number.numerator().clone() } else { number.numerator() * (common / number.denominator()) }
}

fn bits<'a>(numbers: impl Iterator<Item = &'a IBig>) -> usize {
    numbers.map(|number| number.unsigned_abs().bit_len()).max().unwrap_or(0)
}

/// Whether the linear part of a limit's criterion may have this price. Charges only make a cap tighter.
fn may_have(limit: &Limit, price: &RBig) -> bool {
    let (criterion, side) = (limit.criterion(), if *price > RBig::ZERO { Relation::AtLeast } else { Relation::AtMost });
    let is_cap = (criterion.sense() == Sense::Min) == (side == Relation::AtMost);
    price.is_zero()
        || ([side, Relation::Exactly].contains(&limit.relation()) && (is_cap || criterion.kind().is_linear()))
}

impl<'a> Duality<'a> {
    pub fn new(program: &'a Program<'a>) -> Self {
        let scale = common_denominator(program.numbers.iter());
        let numbers: Vec<_> = program.numbers.iter().map(|number| times(number, &scale)).collect();
        let narrow = numbers.iter().map(|number| i64::try_from(number).ok()).collect();
        let longest = program.columns.iter().map(|it| it.balances.len() + it.rows.len()).max().unwrap_or(0);
        let room = 126_usize.saturating_sub(bits(numbers.iter()) + longest.bit_len());
        Self { program, numbers, narrow, scale, room }
    }

    /// What `prices` prove that no plan within `limits` stays below, if anything. Limits and weights name their rows.
    pub fn bound(&self, weights: &[(usize, RBig)], limits: &[(usize, Limit)], prices: &Duals) -> Option<RBig> {
        let program = self.program;
        let mut on_limits = limits.iter().zip(&prices.limits);
        let of_limits = on_limits.try_fold(RBig::ZERO, |sum, ((_, limit), price)| {
            may_have(limit, price).then(|| sum + price * limit.value().to_ratio())
        })?;
        // A bound that the problem does not have gets no price.
        let on_bounds =
            prices.restrictions.iter().filter_map(|(it, price)| Some((*program.restrictions.get(it)?, price)));
        let on_bounds: Vec<_> = on_bounds.chain([(program.amount_row(), &prices.total)]).collect();
        let on_balances = prices.balances.iter().filter_map(|(it, price)| Some((program.balance_index(it)?, price)));
        let stated = weights.iter().map(|it| &it.1).chain(&prices.limits).chain(on_bounds.iter().map(|it| it.1));
        let common = common_denominator(stated.chain(prices.balances.iter().map(|it| &it.1)));
        let (mut rows, mut total) = (vec![IBig::ZERO; program.rows.len()], IBig::ZERO);
        let mut balances = vec![IBig::ZERO; program.commodities.len() * program.stride()];
        weights.iter().for_each(|(row, weight)| rows[*row] += times(weight, &common));
        limits.iter().zip(&prices.limits).for_each(|((row, _), price)| rows[*row] -= times(price, &common));
        for (row, price) in on_bounds.into_iter().filter(|(_, price)| !price.is_zero()) {
            let (bounds, price) = (program.rows[row], times(price, &common));
            total += &price * &self.numbers[if price > IBig::ZERO { bounds.lower } else { bounds.upper }? as usize];
            rows[row] -= price;
        }
        on_balances.for_each(|(index, price)| balances[index] = -times(price, &common));
        program.demands.iter().for_each(|it| total -= &balances[it.index] * &self.numbers[it.factor as usize]);
        self.is_feasible(&rows, &balances).then(|| RBig::from_parts(total, common * &self.scale) + of_limits)
    }

    /// Whether no activity's sum of these multipliers times its coefficients is negative.
    fn is_feasible(&self, rows: &[IBig], balances: &[IBig]) -> bool {
        let narrowed = |all: &[IBig]| {
            let fits = |number: &i128| number.unsigned_abs() >> self.room == 0;
            all.iter().map(|number| i128::try_from(number).ok().filter(fits)).collect::<Option<Vec<_>>>()
        };
        match self.narrow.as_ref().and_then(|numbers| Some((numbers, narrowed(rows)?, narrowed(balances)?))) {
            Some((numbers, rows, balances)) => {
                self.has_no_gain(&rows, &balances, |price, factor| price * i128::from(numbers[factor as usize]))
            }
            None => self.has_no_gain(rows, balances, |price, factor| price * &self.numbers[factor as usize]),
        }
    }

    fn has_no_gain<T>(&self, rows: &[T], balances: &[T], product: impl Fn(&T, NumberId) -> T) -> bool
    where
        T: Add<Output = T> + Clone + Default + Ord,
    {
        let (program, stride, zero) = (self.program, self.program.stride(), T::default());
        let add = |start: T, entries: &[Entry], prices: &[T]| {
            entries.iter().fold(start, |sum, entry| sum + product(&prices[entry.index], entry.factor))
        };
        program.columns.iter().all(|column| {
            let shared = add(T::default(), &program.entries[column.rows.clone()], rows);
            let entries = &program.entries[column.balances.clone()];
            (0..column.copies).all(|copy| add(shared.clone(), entries, &balances[copy * stride..]) >= zero)
        })
    }
}
