//! The front: one plot for two criteria, and one for each pair of more.

use std::collections::HashSet;

use flowfront::{Class, Point, Sense};

use super::scale::Scale;
use super::{FAINT, INK, Key, MARGIN, MUTED, Svg, circle, polyline, square, stroke, text_width};
use crate::Answer;
use crate::write::view::{Balance, Place, axis_title, ranges};

const BETWEEN_PLOTS: f64 = 16.0;
const BELOW_PLOTS: f64 = 50.0;

/// How a point is drawn; later ones lie on top.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Unproven,
    Unsupported,
    Supported,
    Extreme,
    Plain,
}

impl Mark {
    const ALL: [Self; 5] = [Self::Unproven, Self::Unsupported, Self::Supported, Self::Extreme, Self::Plain];

    fn of(point: &Point) -> Self {
        match point.class {
            _ if !point.proven => Self::Unproven,
            Some(Class::Extreme) => Self::Extreme,
            Some(Class::Supported) => Self::Supported,
            Some(Class::Unsupported) => Self::Unsupported,
            _ => Self::Plain,
        }
    }

    fn outline(self, [x, y]: Place, r: f64) -> String {
        match self {
            Self::Unproven => polyline([[x - r, y - r], [x + r, y + r]]) + &polyline([[x - r, y + r], [x + r, y - r]]),
            Self::Supported => square([x, y], r),
            _ => circle([x, y], r),
        }
    }

    fn attributes(self) -> String {
        match self {
            Self::Unproven => stroke(MUTED, 1.2),
            Self::Unsupported => stroke("#d55e00", 1.1),
            Self::Supported => "fill=\"#009e73\"".into(),
            Self::Extreme | Self::Plain => "fill=\"#0b5fa5\"".into(),
        }
    }

    fn name(self) -> &'static str {
        ["not proven", "unsupported", "supported", "extreme", "nondominated"][self as usize]
    }
}

fn diamond([x, y]: Place, r: f64) -> String {
    polyline([[x - r, y], [x, y - r], [x + r, y], [x, y + r]]) + "z"
}

/// The criteria of one plot, and their axes.
struct Plot {
    criteria: [usize; 2],
    scales: [Scale; 2],
    /// Its top left and bottom right corners.
    frame: [Place; 2],
}

pub(super) fn draw(answer: &Answer) -> Svg {
    let (points, side) = (answer.outcome.points(), answer.criteria.len() - 1);
    let ranges = ranges(points.iter(), side + 1);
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
    let balance = answer.balance(&(0..points.len()).collect::<Vec<_>>());
    for (across, up) in (1..=side).flat_map(|up| (0..up).map(move |across| (across, up))) {
        let x = left + across as f64 * (size[0] + BETWEEN_PLOTS);
        let y = MARGIN + (up - 1) as f64 * (size[1] + BETWEEN_PLOTS);
        let spacing = (text_width(&format!("{:.0}", ranges[across][1])) * 1.6 + 20.0).clamp(70.0, 150.0);
        let scales = [Scale::new(ranges[across], [x, x + size[0]], spacing), upward(up, [y + size[1], y])];
        let plot = Plot { criteria: [across, up], scales, frame: [[x, y], [x + size[0], y + size[1]]] };
        plot.axes(&mut svg, answer);
        plot.points(&mut svg, answer, balance.as_ref());
    }
    let marks = Mark::ALL.into_iter().rev().filter(|&mark| points.iter().any(|point| Mark::of(point) == mark));
    let key =
        |mark: Mark| -> Key { (Box::new(move |at| mark.outline(at, 3.5)), mark.attributes(), mark.name().into()) };
    // With more criteria a mix of points can do better.
    let name = if side > 1 { "compromise among these points" } else { "compromise" };
    let compromise = |_| -> Key { (Box::new(|at| diamond(at, 6.0)), stroke(INK, 1.4), name.into()) };
    svg.legend(marks.map(key).chain(balance.map(compromise)).collect());
    svg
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

    fn points(&self, svg: &mut Svg, answer: &Answer, balance: Option<&Balance>) {
        let points = answer.outcome.points();
        let place = |point: &Point| [0, 1].map(|axis| self.scales[axis].at(point.values[self.criteria[axis]].to_f64()));
        // Marks that would cover each other are drawn once.
        let apart = |wanted: &dyn Fn(&Point) -> bool| {
            let mut taken = HashSet::new();
            let places = points.iter().filter(|point| wanted(point)).map(place);
            places.filter(|at| taken.insert(at.map(|value| (value * 2.0) as i64))).collect::<Vec<_>>()
        };
        if answer.criteria.len() == 2 && answer.is_convex() {
            svg.path(&polyline(apart(&|_| true)), &stroke("#0b5fa5", 1.1));
        }
        let radius = match points.len() {
            ..=60 => 3.5,
            61..=400 => 2.5,
            _ => 1.5,
        };
        for mark in Mark::ALL {
            let places = apart(&|point| Mark::of(point) == mark);
            svg.path(&places.into_iter().map(|at| mark.outline(at, radius)).collect::<String>(), &mark.attributes());
        }
        if let Some(balance) = balance {
            let at = [0, 1].map(|axis| self.scales[axis].at(balance.values[self.criteria[axis]]));
            svg.path(&diamond(at, 8.0), &stroke("#fff", 4.0));
            svg.path(&diamond(at, 8.0), &stroke(INK, 1.4));
        }
    }
}
