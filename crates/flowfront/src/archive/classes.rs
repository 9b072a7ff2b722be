//! Where each point of a two-criteria front lies on the front's convex hull.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::Class;
use crate::reduce::Plan;

/// Gives each plan its class, and each extreme one its weights. The plans must be in order, and hold
/// every extreme point.
pub(crate) fn classify<W>(plans: &mut [Plan<W>]) {
    let points: Vec<_> = plans.iter().map(|plan| &plan.values[..]).collect();
    for (plan, (class, weights)) in classes(&points).into_iter().enumerate() {
        (plans[plan].class, plans[plan].weights) = (Some(class), weights);
    }
}

fn classes(points: &[&[RBig]]) -> Vec<(Class, Vec<IBig>)> {
    let step = |from: usize, to: usize, axis: usize| &points[to][axis] - &points[from][axis];
    // `Less` if `middle` lies below the chord.
    let side = |left, middle, right| {
        (step(left, right, 0) * step(left, middle, 1)).cmp(&(step(left, middle, 0) * step(left, right, 1)))
    };
    let mut hull: Vec<usize> = Vec::new();
    for point in 0..points.len() {
        while matches!(hull[..], [.., left, middle] if side(left, middle, point) != Ordering::Less) {
            hull.pop();
        }
        hull.push(point);
    }
    let price = |edge: &[usize]| step(edge[0], edge[1], 0) / step(edge[1], edge[0], 1);
    let prices: Vec<_> = std::iter::once(RBig::ZERO).chain(hull.windows(2).map(price)).collect();
    let mut classes = Vec::with_capacity(points.len());
    for (position, &vertex) in hull.iter().enumerate() {
        classes.push((Class::Extreme, simplest_weights(&prices[position], prices.get(position + 1)).into()));
        let next = hull.get(position + 1).copied().unwrap_or(vertex);
        let class = |middle| if side(vertex, middle, next).is_eq() { Class::Supported } else { Class::Unsupported };
        classes.extend((vertex + 1..next).map(|middle| (class(middle), Vec::new())));
    }
    classes
}

/// The smallest whole weights with second ÷ first strictly between `low` and `high`, if those differ.
pub(crate) fn simplest_weights(low: &RBig, high: Option<&RBig>) -> [IBig; 2] {
    let Some(high) = high else { return [IBig::ONE, low.floor() + 1] };
    let (second, first) = RBig::simplest_in(low.clone(), high.clone()).into_parts();
    [first.into(), second]
}
