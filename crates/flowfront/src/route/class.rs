//! Where the points of a whole front of two sums lie on its convex hull.

use std::cmp::Ordering;

use dashu_int::IBig;

use crate::{Class, Number, Point};

/// Whether `middle` is below, on or above the chord between the other two.
fn side(before: [i128; 2], middle: [i128; 2], after: [i128; 2]) -> Ordering {
    let product = |along: [i128; 2], up: [i128; 2]| IBig::from(along[0] - before[0]) * IBig::from(up[1] - before[1]);
    product(after, middle).cmp(&product(middle, after))
}

/// Gives each point its class, and each extreme point weights for which it alone is best.
pub(super) fn classify(points: &mut [Point], levels: &[[i128; 2]]) {
    let mut hull: Vec<usize> = Vec::new();
    for (index, &next) in levels.iter().enumerate() {
        while matches!(hull[..], [.., before, last] if side(levels[before], levels[last], next).is_ge()) {
            hull.pop();
        }
        hull.push(index);
    }
    for edge in hull.windows(2) {
        for index in edge[0] + 1..edge[1] {
            let is_on_edge = side(levels[edge[0]], levels[index], levels[edge[1]]).is_eq();
            points[index].class = Some(if is_on_edge { Class::Supported } else { Class::Unsupported });
        }
    }
    for (position, &index) in hull.iter().enumerate() {
        let (before, after) = (hull[position.saturating_sub(1)], hull[(position + 1).min(hull.len() - 1)]);
        // The chord between the neighbours is parallel to a tangent; at an end, tilt it.
        let weight = |lane: usize, is_end: bool| {
            let span = (&points[after].values[1 - lane] - &points[before].values[1 - lane]).abs();
            if before == after {
                Number::from(1)
            } else if is_end {
                &span + &span
            } else {
                span
            }
        };
        points[index].weights = vec![weight(0, index == before), weight(1, index == after)];
        points[index].class = Some(Class::Extreme);
    }
}
