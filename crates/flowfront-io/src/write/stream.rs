//! Writes points, or whole results, as they are found.

use std::io::{self, Write};

use flowfront::{Error, Flag, Outcome, Point, message};

use super::csv::Csv;
use super::json::{self, Layout};
use super::table::{Grid, Rolling};
use super::{Format, Style};
use crate::{Answer, Stats};

/// Writes one answer point by point. Only a workbook, a figure and a page keep all the points.
pub struct Stream<W> {
    answer: Answer,
    state: State,
    out: W,
}

enum State {
    Json(json::Writer),
    Csv(Csv),
    Table(Rolling),
    Gathering(Format, Style, Vec<Point>),
}

impl<W: Write> Stream<W> {
    /// Starts the answer to the question of `answer`, whose own outcome is ignored.
    pub fn new(answer: Answer, format: Format, style: &Style, out: W) -> io::Result<Self> {
        let state = match format {
            Format::Json => State::Json(json::Writer::start(&answer, style.flows, Layout::Streamed)?),
            Format::Csv => {
                let mut csv = Csv::new(style);
                csv.header(&answer, &[]);
                State::Csv(csv)
            }
            Format::Table => State::Table(Rolling::new(style)),
            _ => State::Gathering(format, *style, Vec::new()),
        };
        Ok(Self { answer, state, out })
    }

    /// Writes the next point.
    pub fn push(&mut self, point: &Point) -> io::Result<()> {
        match &mut self.state {
            State::Json(writer) => writer.point(&self.answer, point, &mut self.out),
            State::Csv(csv) => csv.row(&[], point, &mut self.out),
            State::Table(table) => table.push(&self.answer, point, &mut self.out),
            State::Gathering(_, _, points) => {
                points.push(point.clone());
                Ok(())
            }
        }
    }

    /// Records what the run did, before [`Self::finish`].
    pub fn set_stats(&mut self, stats: Option<Stats>) {
        self.answer.stats = stats;
    }

    /// Ends the answer with how the run ended, and hands back the destination.
    pub fn finish(mut self, outcome: &Outcome) -> io::Result<W> {
        self.answer.outcome = outcome.clone();
        match self.state {
            State::Json(writer) => writer.finish(&self.answer, &mut self.out)?,
            State::Csv(mut csv) => csv.finish(&self.answer, &mut self.out)?,
            State::Table(table) => table.finish(self.answer, &mut self.out)?,
            State::Gathering(format, style, points) => {
                self.answer.with_points(points).write(format, &style, &mut self.out)?
            }
        }
        self.out.flush()?;
        Ok(self.out)
    }
}

/// Writes the answers to many route queries: JSON with a result a line, or one table or CSV.
pub struct Batch<W> {
    format: Format,
    style: Style,
    started: bool,
    grid: Option<Grid>,
    out: W,
}

impl<W: Write> Batch<W> {
    /// Starts a batch; an error for a format that holds one result only.
    pub fn new(format: Format, style: &Style, out: W) -> flowfront::Result<Self> {
        if !matches!(format, Format::Table | Format::Json | Format::Csv) {
            let fault = Error::misuse(message!("{} writes .json or .csv", Flag::named("queries")));
            return Err(fault.with_mend("save JSON, then run `flowfront report FILE --query N -o ...`"));
        }
        Ok(Self { format, style: *style, started: false, grid: None, out })
    }

    /// Writes the next result.
    pub fn push(&mut self, answer: &Answer) -> io::Result<()> {
        let first = !std::mem::replace(&mut self.started, true);
        match self.format {
            Format::Json => json::write(answer, self.style.flows, Layout::Line, &mut self.out),
            Format::Csv => {
                let (options, mut csv) = (&answer.request.options, Csv::new(&self.style));
                let pair = [&options.from, &options.to].map(|name| name.as_deref().unwrap_or_default());
                if first {
                    csv.header(answer, &["from", "to"]);
                }
                answer.outcome.points().iter().try_for_each(|point| csv.row(&pair, point, &mut self.out))?;
                csv.flush(&mut self.out)
            }
            _ => {
                let sheet = answer.query_sheet();
                let grid = self.grid.get_or_insert_with(|| Grid::roomy(self.style.terminal, sheet.titles.len()));
                grid.write(sheet, first, &mut self.out)
            }
        }
    }

    /// Ends the batch, and hands back the destination.
    pub fn finish(mut self) -> io::Result<W> {
        if let Some(hint) = self.grid.as_ref().and_then(Grid::hint) {
            writeln!(self.out, "\n{hint}")?;
        }
        self.out.flush()?;
        Ok(self.out)
    }
}
