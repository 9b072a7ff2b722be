//! An axis with round ticks.

pub(super) struct Scale {
    low: f64,
    high: f64,
    pixels: [f64; 2],
    step: f64,
}

impl Scale {
    /// Shows `low` to `high` with a margin between `pixels`, with a tick about every `spacing`.
    pub fn new([low, high]: [f64; 2], pixels: [f64; 2], spacing: f64) -> Self {
        // A range too thin for floats to divide is drawn as one value.
        let size = low.abs().max(high.abs());
        let margin =
            if high - low > size * 1e-13 { (high - low) * 0.05 } else { (size * 0.05).max(f64::from(size == 0.0)) };
        let (low, high) = (low - margin, high + margin);
        let least = (high - low) / ((pixels[1] - pixels[0]).abs() / spacing).max(3.0);
        let power = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|step| step * power).find(|step| step * 1.3 >= least);
        Self { low, high, pixels, step: step.unwrap_or(10.0 * power) }
    }

    pub fn at(&self, value: f64) -> f64 {
        self.pixels[0] + (value - self.low) / (self.high - self.low) * (self.pixels[1] - self.pixels[0])
    }

    /// Each tick's pixel and label.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let first = (self.low / self.step).ceil();
        let values = (0..50).map(|count| (first + f64::from(count)) * self.step + 0.0);
        values.take_while(|&value| value <= self.high).map(|value| (self.at(value), self.label(value))).collect()
    }

    fn label(&self, value: f64) -> String {
        let last_digit = (self.step.log10() + 1e-9).floor();
        if value != 0.0 && !(-6.0..6.0).contains(&last_digit) {
            return format!("{value:.*e}", (value.abs().log10().floor() - last_digit).max(0.0) as usize);
        }
        let text = format!("{:.*}", (-last_digit).clamp(0.0, 6.0) as usize, value.abs());
        let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
        let mut label = String::from(if value < 0.0 { "−" } else { "" });
        for (at, digit) in whole.chars().enumerate() {
            label.extend((at > 0 && (whole.len() - at) % 3 == 0).then_some(',').into_iter().chain([digit]));
        }
        label + fraction
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_differ() {
        let labels =
            |range| Scale::new(range, [0.0, 400.0], 100.0).ticks().into_iter().map(|tick| tick.1).collect::<Vec<_>>();
        assert_eq!(labels([-1000.0, 2400.0]), ["−1,000", "0", "1,000", "2,000"]);
        assert_eq!(labels([0.91, 0.98]), ["0.92", "0.94", "0.96", "0.98"]);
        assert_eq!(labels([1e30, 1.8e30]), ["1.0e30", "1.2e30", "1.4e30", "1.6e30", "1.8e30"]);
        assert_eq!(labels([0.0, 0.0]), ["−1.0", "−0.5", "0.0", "0.5", "1.0"]);
    }
}
