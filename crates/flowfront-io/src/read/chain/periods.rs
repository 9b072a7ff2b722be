//! The order of the periods: numbers and dates by their values, other names as they first appear.

use flowfront::{Error, Network, Number, Place, Result};

use super::dates;
use crate::read::context::Context;
use crate::read::numeral;
use crate::read::scopes::PERIOD;
use crate::read::words::{listed, quoted};

struct Periods<'a> {
    names: &'a [String],
    places: &'a [Place],
    context: &'a Context<'a>,
}

pub(super) fn order(network: &Network, context: &Context) -> Result<Vec<usize>> {
    let catalog = context.catalog.borrow();
    let periods = Periods { names: network.periods(), places: &catalog.places[PERIOD], context };
    Ok(match periods.by_number()? {
        Some(order) => order,
        None => periods.by_date()?.unwrap_or_else(|| periods.by_appearance(&catalog.sequences)),
    })
}

impl Periods<'_> {
    fn by_number(&self) -> Result<Option<Vec<usize>>> {
        let number = |name: &String| numeral::read_any(name).map(Number::from);
        let Some(order) = self.by_key(number).transpose()? else { return Ok(None) };
        let whole: Option<Vec<i64>> = order.iter().map(|&period| self.names[period].parse().ok()).collect();
        let whole = whole.unwrap_or_default();
        if let Some(gap) = whole.windows(2).position(|pair| pair[0].abs_diff(pair[1]) > 1) {
            let (before, after) = (whole[gap], whole[gap + 1]);
            let warning = format!(
                "no row names period {}, so {after} comes straight after {before}; if there is such a period, give it a \
                 row, such as a demand of 0",
                before + 1
            );
            self.context.warn(&self.places[order[gap + 1]], warning);
        }
        Ok(Some(order))
    }

    fn by_date(&self) -> Result<Option<Vec<usize>>> {
        match [true, false].map(|is_day_first| self.by_key(|name| dates::fields(name, is_day_first)).transpose()) {
            [Ok(Some(first)), Ok(Some(second))] if first != second => {
                let (period, _) = first.iter().zip(&second).find(|(one, other)| one != other).expect("they differ");
                let reason = format!(
                    "{} may start with its day or its month, and the order of the periods depends on it",
                    quoted(&self.names[*period])
                );
                Err(Error::at(self.places[*period].clone(), reason).with_mend("write dates like 2026-03-01"))
            }
            [Ok(None), order] | [order, _] => order,
        }
    }

    /// The order by a key, if every name has one.
    fn by_key<K: Ord>(&self, key: impl Fn(&String) -> Option<K>) -> Option<Result<Vec<usize>>> {
        let keys: Vec<_> = self.names.iter().map(key).collect::<Option<_>>()?;
        let mut order: Vec<_> = (0..keys.len()).collect();
        order.sort_by_key(|&period| &keys[period]);
        Some(match order.windows(2).find(|pair| keys[pair[0]] == keys[pair[1]]) {
            Some(&[first, second]) => {
                let reason = format!("{} is the same as {}", quoted(&self.names[second]), quoted(&self.names[first]));
                Err(Error::at(self.places[second].clone(), reason).with_mend("write them alike"))
            }
            _ => Ok(order),
        })
    }

    /// The table that names the most periods goes first: another may name just a few, in no order.
    fn by_appearance(&self, sequences: &[Vec<u32>]) -> Vec<usize> {
        let mut sequences: Vec<_> = sequences.iter().collect();
        sequences.sort_by_key(|sequence| std::cmp::Reverse(sequence.len()));
        let mut is_seen = vec![false; self.names.len()];
        let all = sequences.iter().copied().flatten().map(|&period| period as usize);
        let order: Vec<_> = all.filter(|&period| !std::mem::replace(&mut is_seen[period], true)).collect();
        let names: Vec<_> = order.iter().map(|&period| self.names[period].as_str()).collect();
        let disagrees = sequences.iter().position(|other| other.len() == order.len() && *other != sequences[0]);
        if let Some(doubtful) = out_of_order(&names).or(disagrees.map(|_| 0)) {
            let warning = format!(
                "the periods are not all numbers or dates, so they go as they first appear: {}; if that is not their \
                 order, sort the rows or number the periods",
                listed(&names)
            );
            self.context.warn(&self.places[order[doubtful]], warning);
        }
        order
    }
}

/// The first name that seems misplaced: a word among numbers or dates, `W2` after `W3`, or `Feb` after `Jan, Mar`.
fn out_of_order(names: &[&str]) -> Option<usize> {
    let is_natural = |name: &&str| numeral::read_any(name).is_some() || dates::fields(name, true).is_some();
    if names.iter().any(is_natural) {
        return Some(names.iter().position(|name| !is_natural(name)).unwrap_or(0));
    }
    let rank = |name: &&str| match (dates::in_cycle(names[0]), dates::in_cycle(name)) {
        (Some((first, _)), Some((own, length))) => Some((String::new(), (own + 12 * length - first) % length)),
        _ => {
            let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
            Some((stem.to_lowercase(), name[stem.len()..].parse().ok()?))
        }
    };
    let ranks: Vec<_> = names.iter().map(rank).collect();
    let descends = |pair: &[_]| matches!(pair, [Some((stem, one)), Some((next, other))] if stem == next && one > other);
    ranks.windows(2).position(descends).map(|before| before + 1)
}
