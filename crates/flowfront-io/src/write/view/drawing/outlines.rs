//! Coasts and borders behind a map, from Natural Earth (public domain). `scripts/outlines` makes the file.

use std::io::Read;

use flate2::read::DeflateDecoder;

use super::super::layout::{Place, extent};

const PACKED: &[u8] = include_bytes!("outlines.bin");
const STEPS_IN_A_DEGREE: f64 = 200.0;
/// The outlines are a kilometre or two off, which on the map of a town would put its streets in the sea.
const LEAST_DEGREES: f64 = 0.3;
/// How far the widest figure shows to each side of a drawing's middle, and the tallest above and below its edges.
const REACH: Place = [1.15, 0.5];
const GRID: f64 = 4000.0;
/// In steps of the grid: a corner nearer than this to the one before is left out.
const FINEST: i64 = 4;

pub(crate) struct Outlines {
    /// SVG path data of rings to fill by the even-odd rule.
    pub land: String,
    /// SVG path data of lines.
    pub borders: String,
    /// The paths' unit, as a share of the side of the drawing's unit square.
    pub step: f64,
    pub credit: &'static str,
}

/// Where a drawing's unit square lies on the globe.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The longitude and the latitude of its top left corner.
    pub corner: Place,
    /// How many degrees wide and high it is.
    pub degrees: Place,
}

impl Outlines {
    /// What a map shows whose nodes reach from the frame's corner to `size`; `None` if that is nothing.
    pub(super) fn around(Frame { corner, degrees }: Frame, size: Place) -> Option<Self> {
        if !(LEAST_DEGREES..=720.0).contains(&degrees[1]) {
            return None;
        }
        let window = [[size[0] / 2.0 - REACH[0], -REACH[1]], [size[0] / 2.0 + REACH[0], size[1] + REACH[1]]];
        let in_view = |lines: Vec<Vec<Place>>, is_ring: bool| {
            let mut path = String::new();
            // A map may reach across the 180th meridian, and so may an outline.
            for (line, turn) in lines.iter().flat_map(|line| [-360.0, 0.0, 360.0].map(|turn| (line, turn))) {
                let place = |&[x, y]: &Place| [(x + turn - corner[0]) / degrees[0], (corner[1] - y) / degrees[1]];
                let [low, high] = extent(line.iter().map(place));
                if (0..2).all(|axis| high[axis] >= window[0][axis] && low[axis] <= window[1][axis]) {
                    append(&mut path, clipped(line.iter().map(place).collect(), window, is_ring), is_ring);
                }
            }
            path
        };
        let [rings, borders] = world();
        let (land, borders) = (in_view(rings, true), in_view(borders, false));
        (!land.is_empty()).then_some(Self {
            land,
            borders,
            step: 1.0 / GRID,
            credit: "Coasts and borders: Natural Earth.",
        })
    }
}

/// The rings of land, and the borders. The file holds for each its number of lines, and for each line its number of
/// corners and the steps from one to the next, all deflated and as zigzag LEB128.
fn world() -> [Vec<Vec<Place>>; 2] {
    let mut bytes = Vec::new();
    DeflateDecoder::new(PACKED).read_to_end(&mut bytes).expect("the outlines are deflated");
    let mut numbers = bytes.split_inclusive(|&byte| byte < 128).map(|digits| {
        let zigzag = digits.iter().rev().fold(0, |number, digit| number << 7 | i32::from(digit & 127));
        (zigzag >> 1) ^ -(zigzag & 1)
    });
    let mut next = || numbers.next().expect("the outlines are whole");
    [(); 2].map(|()| {
        let lines = 0..next();
        let line = |_| {
            let (corners, mut at) = (0..next(), [0, 0]);
            let corner = |_| {
                at = at.map(|steps| steps + next());
                at.map(|steps| f64::from(steps) / STEPS_IN_A_DEGREE)
            };
            corners.map(corner).collect()
        };
        lines.map(line).collect()
    })
}

/// The part of a line within a window (Sutherland and Hodgman, 1974). Where it is outside, it runs along the edge.
fn clipped(mut line: Vec<Place>, window: [Place; 2], is_ring: bool) -> Vec<Place> {
    for (side, axis) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let edge = window[side][axis];
        let is_inside = |place: Place| (place[axis] < edge) == (side == 1);
        let (mut before, mut kept) = (line.last().copied().filter(|_| is_ring), Vec::new());
        for &place in &line {
            if let Some(before) = before.replace(place).filter(|&before| is_inside(before) != is_inside(place)) {
                let share = (edge - before[axis]) / (place[axis] - before[axis]);
                kept.push([0, 1].map(|axis| before[axis] + share * (place[axis] - before[axis])));
            }
            kept.extend(is_inside(place).then_some(place));
        }
        line = kept;
    }
    line
}

fn append(path: &mut String, line: Vec<Place>, is_ring: bool) {
    let mut corners = Vec::from_iter(line.into_iter().map(|at| at.map(|it| (it * GRID).round() as i64)));
    corners.dedup_by(|next, kept| (next[0] - kept[0]).abs().max((next[1] - kept[1]).abs()) < FINEST);
    if corners.len() > if is_ring { 3 } else { 1 } {
        let steps = corners.windows(2).map(|pair| format!(" {} {}", pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]));
        let [x, y] = corners[0];
        *path += &format!("M{x} {y}l{}{}", String::from_iter(steps).replace(" -", "-"), if is_ring { "z" } else { "" });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the middle of a map of four degrees round a place is land, by counting crossings in the path.
    fn is_land([x, y]: Place) -> bool {
        let frame = Frame { corner: [x - 2.0, y + 2.0], degrees: [4.0; 2] };
        let Some(Outlines { land, .. }) = Outlines::around(frame, [1.0; 2]) else { return false };
        let (middle, mut crossings) = (GRID / 2.0 + 0.5, 0);
        for ring in land.split_terminator('z') {
            let text = ring.replace(['M', 'l'], " ").replace('-', " -");
            let steps: Vec<f64> = text.split_whitespace().map(|step| step.parse().unwrap()).collect();
            let mut corners = vec![[steps[0], steps[1]]];
            for (at, step) in steps[2..].chunks(2).enumerate() {
                corners.push([corners[at][0] + step[0], corners[at][1] + step[1]]);
            }
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            let level = edges.filter(|(a, b)| (a[1] < middle) != (b[1] < middle));
            crossings += level.filter(|(a, b)| a[0] + (b[0] - a[0]) * (middle - a[1]) / (b[1] - a[1]) > middle).count();
        }
        crossings % 2 == 1
    }

    #[test]
    fn towns_are_on_land_and_seas_are_not() {
        let towns = [[2.35, 48.86], [-47.9, -15.8], [9.15, 42.3], [178.0, -17.8], [-177.0, 67.0], [183.0, 67.0]];
        assert_eq!(towns.map(is_land), [true; 6]);
        assert!(is_land([0.0, -80.0]));
        assert_eq!([[3.0, 55.0], [8.0, 43.0], [-30.0, 30.0], [51.0, 42.0], [180.0, 60.0]].map(is_land), [false; 5]);
    }
}
