//! The part of weight space that a problem asks about.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::halt::Halt;
use crate::num::vector::{bit_length, dot, homogeneous, in_lowest_terms, is_negative, total};
use crate::objective_space::Polytope;
use crate::reduce::Bound;
use crate::{Control, Error};

/// The weights whose product with every constraint is not negative.
#[derive(Clone)]
pub(super) struct WeightSet {
    constraints: Vec<Vec<IBig>>,
    /// One of its vertices.
    pub vertex: Vec<IBig>,
    /// Weights inside it, positive wherever it allows.
    pub centre: Vec<IBig>,
}

impl WeightSet {
    /// The `ranges` of the shares of objectives with these `units`, each wider by `margin` at both ends.
    pub fn new(ranges: &[Bound], units: &[UBig], margin: &RBig, control: &Control) -> Result<Self, Halt> {
        let constraint = |objective: usize, share: RBig, sign: i8| {
            let entry = |(index, unit)| (RBig::from(u8::from(index == objective)) - &share) * unit * IBig::from(sign);
            let mut row = homogeneous(&units.iter().enumerate().map(entry).collect::<Vec<_>>());
            row.pop();
            in_lowest_terms(row)
        };
        let mut constraints = Vec::new();
        for range in ranges {
            constraints.extend(range.low.iter().map(|low| constraint(range.objective, low - margin, 1)));
            constraints.extend(range.high.iter().map(|high| constraint(range.objective, high + margin, -1)));
        }
        let mut polytope = Polytope::new(&homogeneous(&vec![RBig::ZERO; units.len()]));
        constraints.iter().try_for_each(|row| polytope.add_weight_constraint(row, control))?;
        let vertices: Vec<_> = polytope.vertices().map(|(_, vertex)| vertex.weights()).collect();
        let Some(vertex) = vertices.first().map(|vertex| vertex.to_vec()) else {
            let message = "no weights lie in every --weight-range, since shares must add up to 1; widen a range";
            return Err(Halt::Refused(Error::usage(message)));
        };
        Ok(Self { constraints, vertex, centre: in_lowest_terms(total(vertices)) })
    }

    pub fn is_everything(&self) -> bool {
        self.constraints.is_empty()
    }

    pub fn contains(&self, weights: &[IBig]) -> bool {
        !self.constraints.iter().any(|row| is_negative(&dot(row, weights)))
    }

    pub fn restrict(&self, polytope: &mut Polytope, control: &Control) -> Result<(), Halt> {
        self.constraints.iter().try_for_each(|row| polytope.add_weight_constraint(row, control))
    }

    /// Short weights in the set, positive wherever it allows, that tend to `weights` as `bits` grows.
    pub fn rounded(&self, weights: &[IBig], bits: usize) -> Vec<IBig> {
        let shortest = weights.iter().map(bit_length).filter(|&length| length > 0).min().unwrap_or(0);
        let rounded: Vec<_> = weights.iter().map(|weight| ((weight << bits) >> shortest).max(IBig::ONE)).collect();
        in_lowest_terms(if self.contains(&rounded) {
            rounded
        } else {
            let shift = (bits + self.centre.iter().map(bit_length).max().unwrap_or(0)).saturating_sub(shortest);
            weights.iter().zip(&self.centre).map(|(weight, centre)| (weight << shift) + centre).collect()
        })
    }
}
