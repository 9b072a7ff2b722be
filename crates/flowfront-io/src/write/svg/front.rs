//! The front of one answer.

use std::collections::{BTreeMap, HashSet};

use flowfront::{Class, Point, Sense};

use super::plot::{Plot, UNPROVEN, baseline_key, cell, plots};
use super::{INK, Key, MUTED, Svg, circle, diamond, polyline, square, stroke};
use crate::Answer;
use crate::write::view::{Balance, Line, Place, design_colour};

/// The caption has room for this many stretches, and this many sites in each.
const MOST_LISTED: usize = 12;
const MOST_NAMED: usize = 8;

/// How a point is drawn; later ones lie on top.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Unproven,
    Unsupported,
    Supported,
    Extreme,
    Plain,
    Corner,
    Lone,
    OpenEnd,
}

impl Mark {
    const ALL: [Self; 8] = [
        Self::Unproven,
        Self::Unsupported,
        Self::Supported,
        Self::Extreme,
        Self::Plain,
        Self::Corner,
        Self::Lone,
        Self::OpenEnd,
    ];

    /// On a front with segments a hollow mark is an open end, so classes are not drawn there.
    fn of(points: &[Point], index: usize, has_segments: bool) -> Self {
        let point = &points[index];
        match point.class {
            _ if point.dominated => Self::OpenEnd,
            _ if point.joined || (index > 0 && points[index - 1].joined) => Self::Corner,
            _ if !point.proven => Self::Unproven,
            _ if has_segments => Self::Lone,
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
            Self::Corner => circle([x, y], r / 2.0),
            Self::Lone | Self::OpenEnd => circle([x, y], r.max(3.0)),
            _ => circle([x, y], r),
        }
    }

    /// `colour` is that of the point's design.
    fn attributes(self, colour: &str) -> String {
        match self {
            Self::Unproven => stroke(MUTED, 1.2),
            Self::Unsupported => stroke("#d55e00", 1.1),
            Self::Supported => "fill=\"#009e73\"".into(),
            Self::Extreme | Self::Plain => "fill=\"#0b5fa5\"".into(),
            Self::Corner | Self::Lone => format!("fill=\"{colour}\""),
            Self::OpenEnd => format!("fill=\"#fff\" stroke=\"{colour}\" stroke-width=\"1.3\""),
        }
    }

    fn name(self) -> &'static str {
        ["not proven", "unsupported", "supported", "extreme", "nondominated", "corner", "lone point", "open end"]
            [self as usize]
    }
}

pub(super) fn draw(answer: &Answer) -> Svg {
    let (points, side) = (answer.outcome.points(), answer.criteria.len() - 1);
    let (mut svg, plots) = plots(answer, points.iter());
    let balance = answer.balance(&(0..points.len()).collect::<Vec<_>>());
    let looks = looks(answer);
    let pen = |colour| stroke(colour, if answer.has_segments() { 1.8 } else { 1.1 });
    for plot in plots {
        plot.lines(&mut svg, answer, |index| pen(looks[index].colour));
        plot.points(&mut svg, answer, &looks, balance.as_ref());
        if side == 1 {
            plot.number_designs(&mut svg, answer);
        }
    }
    let marks = Mark::ALL.into_iter().rev().filter(|&mark| looks.iter().any(|look| look.mark == mark));
    let key =
        |mark: Mark| -> Key { (Box::new(move |at| mark.outline(at, 3.5)), mark.attributes(INK), mark.name().into()) };
    // With more criteria a mix of points can do better.
    let name = if side > 1 { "compromise among these points" } else { "compromise" };
    let compromise = |_| -> Key { (Box::new(|at| diamond(at, 6.0)), stroke(INK, 1.4), name.into()) };
    let lines = [(Line::Proven, "segment"), (Line::Unproven, "segment, not proven")].into_iter();
    let lines =
        lines.filter(|&(line, _)| looks.iter().any(|look| look.line == Some(line))).map(|(line, name)| -> Key {
            (
                Box::new(|[x, y]| polyline([[x - 10.0, y], [x + 11.0, y]])),
                pen(INK) + if line == Line::Unproven { UNPROVEN } else { "" },
                name.into(),
            )
        });
    // An unbroken front is one line, which needs no key.
    let lines = lines.filter(|_| answer.has_segments() || answer.notice().is_some());
    svg.legend(
        lines.chain(marks.map(key)).chain(balance.map(compromise)).chain(answer.baseline().map(baseline_key)).collect(),
    );
    if side == 1 {
        list_designs(&mut svg, answer);
    }
    svg
}

/// How a point is drawn, with the line from it to the next.
struct Look {
    mark: Mark,
    line: Option<Line>,
    colour: &'static str,
}

fn looks(answer: &Answer) -> Vec<Look> {
    let (points, has_segments) = (answer.outcome.points(), answer.has_segments());
    let look = |(index, line)| Look { mark: Mark::of(points, index, has_segments), line, colour: design_colour(0) };
    let mut looks: Vec<_> = answer.lines().into_iter().enumerate().map(look).collect();
    for stretch in answer.stretches().into_iter().filter(|_| has_segments) {
        looks[stretch.points].iter_mut().for_each(|look| look.colour = design_colour(stretch.number));
    }
    looks
}

fn list_designs(svg: &mut Svg, answer: &Answer) {
    let stretches = answer.stretches();
    for stretch in stretches.iter().take(MOST_LISTED) {
        svg.paragraph(&format!("{}. {}", stretch.number + 1, answer.stretch_words(stretch, MOST_NAMED)));
    }
    if let Some(rest @ 1..) = stretches.len().checked_sub(MOST_LISTED) {
        svg.paragraph(&format!("The table and the page list the other {rest}."));
    }
}

impl Plot {
    /// Writes each stretch's number beside its middle, on the side where plans are worse.
    fn number_designs(&self, svg: &mut Svg, answer: &Answer) {
        let away = [0, 1].map(|at| if answer.criteria[at].sense() == Sense::Min { 9.0 } else { -9.0 });
        let mut taken: Vec<Place> = Vec::new();
        for stretch in answer.stretches() {
            let points = &answer.outcome.points()[stretch.points];
            let middle = [(points.len() - 1) / 2, points.len() / 2].map(|index| self.place(&points[index]));
            let [x, y] = [0, 1].map(|axis| (middle[0][axis] + middle[1][axis]) / 2.0);
            let at = [x + away[0], y - away[1] + 4.0];
            if taken.iter().all(|other| (other[0] - at[0]).abs() > 15.0 || (other[1] - at[1]).abs() > 11.0) {
                let paint =
                    format!("text-anchor=\"middle\" font-weight=\"bold\" fill=\"{}\"", design_colour(stretch.number));
                svg.text(at, &paint, &(stretch.number + 1).to_string());
                taken.push(at);
            }
        }
    }

    fn points(&self, svg: &mut Svg, answer: &Answer, looks: &[Look], balance: Option<&Balance>) {
        let points = answer.outcome.points();
        let radius = match points.len() {
            ..=60 => 3.5,
            61..=400 => 2.5,
            _ => 1.5,
        };
        for mark in Mark::ALL {
            // Marks that would cover each other are drawn once.
            let (mut taken, mut outlines) = (HashSet::new(), BTreeMap::<_, String>::new());
            for (point, look) in points.iter().zip(looks).filter(|(_, look)| look.mark == mark) {
                let at = self.place(point);
                if taken.insert(cell(at)) {
                    *outlines.entry(look.colour).or_default() += &mark.outline(at, radius);
                }
            }
            outlines.iter().for_each(|(colour, outline)| svg.path(outline, &mark.attributes(colour)));
        }
        if let Some(balance) = balance {
            let at = [0, 1].map(|axis| self.scales[axis].at(balance.values[self.criteria[axis]]));
            // A white rim would cut a line, and look like a gap.
            if looks.iter().all(|look| look.line.is_none()) {
                svg.path(&diamond(at, 8.0), &stroke("#fff", 4.0));
            }
            svg.path(&diamond(at, 8.0), &stroke(INK, 1.4));
        }
    }
}
