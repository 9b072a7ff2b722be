//! Attainable values as regions of mixes, and what an outcome may claim about them. Shares no code with the solvers.

// Each test program uses its own part of this module.
#![allow(dead_code)]

pub mod claims;
pub mod criteria;
pub mod envelope;

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use flowfront::Number;

use crate::support::{Dice, nondominated, seeds};

/// Values that are each best when low.
pub type Costs = Vec<Number>;

pub struct Oracle {
    /// Each region stands for the mixes of its points. A point has the criteria, then the rows of the goals.
    pub regions: Vec<Vec<Costs>>,
    /// The greatest amount, if the model asks for it.
    pub amount: Option<Number>,
}

impl Oracle {
    /// The nondominated points of the regions: the whole front, if that is finite.
    pub fn corners(&self) -> Vec<Costs> {
        nondominated(self.regions.concat())
    }
}

pub fn total(numbers: impl IntoIterator<Item = Number>) -> Number {
    numbers.into_iter().fold(Number::ZERO, |sum, number| &sum + &number)
}

pub fn ratio(above: &Number, below: &Number) -> Number {
    above.checked_div(below).unwrap()
}

/// The point that lies `share` of the way from `from` to `to`.
pub fn mix(from: &[Number], to: &[Number], share: &Number) -> Costs {
    from.iter().zip(to).map(|(from, to)| from + &(&(to - from) * share)).collect()
}

/// The points, and each place between two of them where the affine function `level` is zero.
pub fn with_crossings(points: &[Costs], level: impl Fn(&Costs) -> Number) -> Vec<Costs> {
    let levels: Vec<_> = points.iter().map(|point| (point, level(point))).collect();
    let mut all = points.to_vec();
    for (below, low) in levels.iter().filter(|(_, level)| level.is_negative()) {
        let above = levels.iter().filter(|(_, level)| *level > Number::ZERO);
        all.extend(above.map(|(above, high)| mix(below, above, &ratio(low, &(low - high)))));
    }
    all
}

/// Runs `check` on `count` drawn models. It says whether the model had what the test is about; one in `rarity` must.
pub fn for_models<M: Display>(
    count: u32,
    rarity: usize,
    draw: impl Fn(&mut Dice) -> M,
    check: impl Fn(&M, &mut Dice) -> bool,
) {
    let (mut telling, mut failed) = (0, Vec::new());
    for seed in seeds(count) {
        let mut dice = Dice::new(seed);
        let model = draw(&mut dice);
        match catch_unwind(AssertUnwindSafe(|| check(&model, &mut dice))) {
            Ok(is_telling) => telling += usize::from(is_telling),
            Err(_) => {
                eprintln!("seed {seed}: {model}\n");
                failed.push(seed);
                assert!(failed.len() < 5, "these seeds failed first: {failed:?}");
            }
        }
    }
    println!("{telling} of {} draws were telling", seeds(count).count());
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    assert!(telling * rarity >= seeds(count).count(), "only {telling} draws were telling");
}
