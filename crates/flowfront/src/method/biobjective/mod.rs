//! What branch and bound needs for a front of two criteria with segments, whatever its relaxation (Belotti, Soylu and
//! Wiecek 2013; Adelgren and Gupte 2022; Parragh and Tricoire 2019).
//!
//! The designs found so far give an exact envelope, whose [`Boundary`] in floats is the upper bound set. A tree node
//! does not compute its whole lower bound set, only the hyperplanes that cut its [`Stretches`] of the boundary.

mod boundary;
mod conclusion;
mod stretches;

pub(super) use boundary::{Boundary, Frame};
pub(super) use conclusion::{PRUNING_SHARE, Unfinished, conclude};
pub(super) use stretches::{Stretches, extend};
