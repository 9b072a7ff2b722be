//! Where the compromise lies among the points of a front. It is only drawn, so floats will do.

use flowfront::{Point, Sense};

use crate::Answer;

pub(crate) struct Balance {
    /// The index of the point whose least-satisfied criterion is best off.
    pub point: usize,
    /// That point's values, or those of a better mixture of two neighbours on an unbroken front.
    pub values: Vec<f64>,
    pub is_mixture: bool,
}

/// The least and the greatest value of each criterion.
pub(crate) fn ranges<'a>(points: impl Iterator<Item = &'a Point>, criteria: usize) -> Vec<[f64; 2]> {
    let mut ranges = vec![[f64::INFINITY, f64::NEG_INFINITY]; criteria];
    for (range, value) in points.flat_map(|point| point.values.iter().enumerate()) {
        let [low, high] = ranges[range];
        ranges[range] = [low.min(value.to_f64()), high.max(value.to_f64())];
    }
    ranges
}

impl Answer {
    /// The compromise among the points at `indices`, if they leave room for one.
    pub(crate) fn balance(&self, indices: &[usize]) -> Option<Balance> {
        let points = self.outcome.points();
        let ranges = ranges(indices.iter().map(|&index| &points[index]), self.criteria.len());
        let values = |index: usize| points[index].values.iter().map(|value| value.to_f64());
        let memberships = |index: usize| -> Vec<f64> {
            let rated = values(index).zip(&ranges).zip(&self.criteria);
            let share = |value: f64, [low, high]: [f64; 2], sense| match sense {
                _ if low == high => 1.0,
                Sense::Min => (high - value) / (high - low),
                Sense::Max => (value - low) / (high - low),
            };
            rated.map(|((value, &range), criterion)| share(value, range, criterion.sense())).collect()
        };
        let least = |index| memberships(index).into_iter().fold(1.0, f64::min);
        let (satisfaction, point) = indices.iter().rev().map(|&i| (least(i), i)).max_by(|a, b| a.0.total_cmp(&b.0))?;
        if self.criteria.len() == 2 && self.is_convex() {
            let lead = |index| memberships(index)[0] - memberships(index)[1];
            if let Some(&[left, right]) = indices.windows(2).find(|pair| lead(pair[0]) > 0.0 && lead(pair[1]) < 0.0) {
                let share = lead(left) / (lead(left) - lead(right));
                let values = values(left).zip(values(right)).map(|(a, b)| a + share * (b - a)).collect();
                return Some(Balance { point: if share <= 0.5 { left } else { right }, values, is_mixture: true });
            }
        }
        (indices.len() > 2 && satisfaction > 0.0).then(|| Balance {
            point,
            values: values(point).collect(),
            is_mixture: false,
        })
    }
}
