//! The axes of a front: one plot for two criteria, and one for each pair of more.

use flowfront::{Baseline, Point, Sense};

use super::scale::Scale;
use super::{BASELINE, FAINT, INK, Key, MARGIN, Svg, polyline, stroke, text_width};
use crate::Answer;
use crate::write::view::{Line, Place, axis_title, ranges};

const BETWEEN_PLOTS: f64 = 16.0;
const BELOW_PLOTS: f64 = 50.0;
pub(super) const UNPROVEN: &str = " stroke-dasharray=\"2 3\"";

/// The criteria of one plot, and their axes.
pub(super) struct Plot {
    pub criteria: [usize; 2],
    pub scales: [Scale; 2],
    /// Its top left and bottom right corners.
    frame: [Place; 2],
}

/// Places in one cell cannot be told apart.
pub(super) fn cell(place: Place) -> [i64; 2] {
    place.map(|value| (value * 2.0) as i64)
}

/// A figure with plots of the criteria of `answer`, which hold its baseline and have room for `points`.
pub(super) fn plots<'a>(answer: &'a Answer, points: impl Iterator<Item = &'a Point> + Clone) -> (Svg, Vec<Plot>) {
    let side = answer.criteria.len() - 1;
    let ranges = ranges(points.chain(answer.baseline().map(|it| &it.point)), side + 1);
    let size = match side {
        1 => [470.0, 320.0],
        2 => [270.0, 220.0],
        _ => [200.0, 170.0],
    };
    let upward = |at: usize, pixels| Scale::new(ranges[at], pixels, 55.0);
    let labels = (1..=side).flat_map(|at| upward(at, [size[1], 0.0]).ticks());
    let left = labels.map(|(_, label)| text_width(&label)).fold(0.0, f64::max) + 40.0;
    let reach = size.map(|size| side as f64 * (size + BETWEEN_PLOTS) - BETWEEN_PLOTS);
    let mut svg = Svg::new((left + reach[0] + 2.0 * MARGIN).ceil(), MARGIN + reach[1] + BELOW_PLOTS);
    let mut plots = Vec::new();
    for (across, up) in (1..=side).flat_map(|up| (0..up).map(move |across| (across, up))) {
        let x = left + across as f64 * (size[0] + BETWEEN_PLOTS);
        let y = MARGIN + (up - 1) as f64 * (size[1] + BETWEEN_PLOTS);
        let spacing = (text_width(&format!("{:.0}", ranges[across][1])) * 1.6 + 20.0).clamp(70.0, 150.0);
        let scales = [Scale::new(ranges[across], [x, x + size[0]], spacing), upward(up, [y + size[1], y])];
        let plot = Plot { criteria: [across, up], scales, frame: [[x, y], [x + size[0], y + size[1]]] };
        plot.axes(&mut svg, answer);
        if let Some(baseline) = answer.baseline() {
            svg.path(&star(plot.place(&baseline.point)), &star_attributes(baseline));
        }
        plots.push(plot);
    }
    (svg, plots)
}

fn star([x, y]: Place) -> String {
    let corner = |at: u8| {
        let ((sine, cosine), reach) = ((f64::from(at) * 36.0).to_radians().sin_cos(), [8.0, 3.6][usize::from(at % 2)]);
        [x + reach * sine, y - reach * cosine]
    };
    polyline((0..10).map(corner)) + "z"
}

fn star_attributes(baseline: &Baseline) -> String {
    format!("fill=\"{}\" stroke=\"{BASELINE}\"", if baseline.breaches.is_empty() { BASELINE } else { "#fff" })
}

pub(super) fn baseline_key(baseline: &Baseline) -> Key {
    let name = if baseline.breaches.is_empty() { "baseline" } else { "baseline, which breaks a rule" };
    (Box::new(star), star_attributes(baseline), name.into())
}

impl Plot {
    fn axes(&self, svg: &mut Svg, answer: &Answer) {
        let [[left, top], [right, bottom]] = self.frame;
        let (across, up) = (self.scales[0].ticks(), self.scales[1].ticks());
        let uprights = across.iter().map(|&(x, _)| polyline([[x, top], [x, bottom]]));
        let levels = up.iter().map(|&(y, _)| polyline([[left, y], [right, y]]));
        svg.path(&uprights.chain(levels).collect::<String>(), &stroke(FAINT, 0.5));
        svg.path(&polyline([[left, top], [left, bottom], [right, bottom]]), &stroke(INK, 0.8));
        let [across_title, up_title] = self.criteria.map(|at| {
            let criterion = &answer.criteria[at];
            axis_title(criterion) + if criterion.sense() == Sense::Max { " (maximised)" } else { "" }
        });
        if self.criteria[1] + 1 == answer.criteria.len() {
            across.iter().for_each(|(x, label)| svg.text([*x, bottom + 16.0], "text-anchor=\"middle\"", label));
            svg.text([(left + right) / 2.0, bottom + 37.0], "text-anchor=\"middle\" font-size=\"13\"", &across_title);
        }
        if self.criteria[0] == 0 {
            up.iter().for_each(|(y, label)| svg.text([left - 7.0, y + 4.0], "text-anchor=\"end\"", label));
            let turned = "transform=\"rotate(-90)\" text-anchor=\"middle\" font-size=\"13\"";
            svg.text([-(top + bottom) / 2.0, MARGIN + 6.0], turned, &up_title);
        }
    }

    pub fn place(&self, point: &Point) -> Place {
        [0, 1].map(|axis| self.scales[axis].at(point.values[self.criteria[axis]].to_f64()))
    }

    /// One path for each run of segments that look alike, with the `attributes` of its first point.
    pub fn lines(&self, svg: &mut Svg, answer: &Answer, attributes: impl Fn(usize) -> String) {
        let mut start = 0;
        for run in answer.lines().chunk_by(|line, next| line == next) {
            if let Some(line) = run[0] {
                let corners = &answer.outcome.points()[start..=start + run.len()];
                let mut places: Vec<_> = corners.iter().map(|point| self.place(point)).collect();
                places.dedup_by_key(|at| cell(*at));
                let dashes = if line == Line::Unproven { UNPROVEN } else { "" };
                svg.path(&polyline(places), &(attributes(start) + dashes));
            }
            start += run.len();
        }
    }
}
