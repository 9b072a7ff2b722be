//! A figure for a paper: the front, or one plan on the network. Shapes tell things apart without colour.

mod front;
mod network;
mod plot;
mod scale;
mod scenarios;

use std::io::{self, Write};

use super::view::Place;
use super::{Style, escaped};
use crate::{Answer, Comparison};

const INK: &str = "#1b2430";
const FAINT: &str = "#d5dae1";
const MUTED: &str = "#5d6877";
const BASELINE: &str = "#3d2c8d";
/// A rough mean, enough to keep texts from touching.
const LETTER_WIDTH: f64 = 6.8;
const LINE_HEIGHT: f64 = 17.0;
const MARGIN: f64 = 14.0;

pub(super) fn write(answer: &Answer, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let points = answer.outcome.points();
    let has_front = points.len() > 1 && answer.criteria.len() > 1 && !answer.request.is_to_every_node();
    let mut svg = if has_front && style.point.is_none() {
        front::draw(answer)
    } else {
        network::draw(answer, style.point.or((points.len() == 1).then_some(0)))
    };
    if let Some((status, text)) = answer.notice() {
        svg.paragraph(&format!("{status}: {text}"));
    }
    baseline_words(answer).iter().for_each(|words| svg.paragraph(words));
    out.write_all(svg.document(&answer.headline()).as_bytes())
}

pub(super) fn write_comparison(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    let mut svg = scenarios::draw(comparison);
    comparison.sentences().iter().for_each(|sentence| svg.paragraph(sentence));
    out.write_all(svg.document(&comparison.headline()).as_bytes())
}

/// The figure of a comparison without its caption, to stand in a page.
pub(super) fn chart_of(comparison: &Comparison) -> String {
    scenarios::draw(comparison).document(&comparison.headline())
}

/// What can be gained over the baseline, after a warning if that is no valid plan.
pub(super) fn baseline_words(answer: &Answer) -> Option<String> {
    let warning = answer.baseline_tables().get(1).map(|breaches| format!("{}. ", breaches.heading));
    Some(warning.unwrap_or_default() + &answer.baseline_sentence()?)
}

/// A figure that grows downwards.
struct Svg {
    body: String,
    width: f64,
    height: f64,
}

/// An entry of a legend: the outline of its sample round a place, the sample's attributes, and its name.
type Key = (Box<dyn Fn(Place) -> String>, String, String);

impl Svg {
    fn new(width: f64, height: f64) -> Self {
        Self { body: String::new(), width, height }
    }

    fn document(self, title: &str) -> String {
        let (width, height, body, title) = (self.width, (self.height + MARGIN / 2.0).ceil(), self.body, escaped(title));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"{INK}\" role=\"img\">\n\
             <title>{title}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>\n"
        )
    }

    fn path(&mut self, outline: &str, attributes: &str) {
        if !outline.is_empty() {
            self.body += &format!("<path d=\"{outline}\" {attributes}/>\n");
        }
    }

    fn text(&mut self, [x, y]: Place, attributes: &str, text: &str) {
        self.body += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{}</text>\n", escaped(text));
    }

    fn legend(&mut self, keys: Vec<Key>) {
        let mut x = f64::INFINITY;
        for (sample, attributes, name) in keys {
            let width = 42.0 + text_width(&name);
            if x + width > self.width {
                (x, self.height) = (MARGIN, self.height + LINE_HEIGHT);
            }
            self.path(&sample([x + 10.0, self.height - 9.0]), &attributes);
            self.text([x + 24.0, self.height - 5.0], "", &name);
            x += width;
        }
    }

    fn paragraph(&mut self, text: &str) {
        let mut lines = vec![String::new()];
        for word in text.split(' ') {
            match lines.last_mut() {
                Some(line) if text_width(line) + text_width(word) < self.width - 2.0 * MARGIN => *line += word,
                _ => lines.push(word.into()),
            }
            lines.last_mut().into_iter().for_each(|line| line.push(' '));
        }
        for line in lines {
            self.height += LINE_HEIGHT;
            self.text([MARGIN, self.height - 2.0], "", line.trim_end());
        }
    }
}

fn text_width(text: &str) -> f64 {
    unicode_width::UnicodeWidthStr::width(text) as f64 * LETTER_WIDTH
}

fn stroke(colour: &str, width: f64) -> String {
    format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width:.1}\"")
}

fn circle([x, y]: Place, r: f64) -> String {
    format!("M{:.1} {y:.1}a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0 -{d} 0", x - r, d = 2.0 * r)
}

fn square([x, y]: Place, r: f64) -> String {
    format!("M{:.1} {:.1}h{d}v{d}h-{d}z", x - r, y - r, d = 2.0 * r)
}

fn diamond([x, y]: Place, r: f64) -> String {
    polyline([[x - r, y], [x, y - r], [x + r, y], [x, y + r]]) + "z"
}

fn polyline(places: impl IntoIterator<Item = Place>) -> String {
    let steps = places.into_iter().enumerate();
    steps.map(|(at, [x, y])| format!("{}{x:.1} {y:.1}", if at == 0 { 'M' } else { 'L' })).collect()
}
