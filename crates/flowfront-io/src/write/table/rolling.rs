//! The table of an answer that is too long to keep.

use std::io::{self, Write};

use flowfront::{Front, Outcome, Point};

use super::{Grid, baseline, heading, notice};
use crate::Answer;
use crate::write::Style;
use crate::write::view::counted;

/// An answer with fewer points gets the usual table.
const POINTS_AT_A_TIME: usize = 2_000;
const ROWS_ON_A_TERMINAL: usize = 30;

pub(in crate::write) struct Rolling {
    style: Style,
    waiting: Vec<Point>,
    passed: usize,
    grid: Option<Grid>,
}

impl Rolling {
    pub fn new(style: &Style) -> Self {
        Self { style: *style, waiting: Vec::new(), passed: 0, grid: None }
    }

    pub fn push(&mut self, question: &Answer, point: &Point, out: &mut dyn Write) -> io::Result<()> {
        self.waiting.push(point.clone());
        if self.waiting.len() < POINTS_AT_A_TIME { Ok(()) } else { self.write_rows(question, out) }
    }

    fn write_rows(&mut self, question: &Answer, out: &mut dyn Write) -> io::Result<()> {
        let (first, mut points) = (self.passed, std::mem::take(&mut self.waiting));
        self.passed += points.len();
        if self.style.terminal.is_some() {
            points.truncate(ROWS_ON_A_TERMINAL.saturating_sub(first));
        }
        if first == 0 {
            heading(question, &question.subject().0, out)?;
            writeln!(out)?;
        }
        let part = Answer { outcome: Outcome::Complete(Front::new(points)), ..question.clone() };
        let sheet = part.rolling_sheet(first);
        let grid = self.grid.get_or_insert_with(|| Grid::roomy(self.style.terminal, sheet.titles.len()));
        grid.write(sheet, first == 0, out)
    }

    /// Ends the table; `answer` says how the run ended, and holds no points.
    pub fn finish(mut self, answer: Answer, out: &mut dyn Write) -> io::Result<()> {
        if self.passed == 0 {
            return super::write(&answer.with_points(self.waiting), &self.style, out);
        }
        self.write_rows(&answer, out)?;
        let hint = if self.style.terminal.is_some() { "; a pipe or a file gets everything" } else { "" };
        writeln!(out, "\n{} in all{hint}.", counted(self.passed, answer.subject().1.unwrap_or("point")))?;
        self.grid.iter().filter_map(Grid::hint).try_for_each(|hint| writeln!(out, "{hint}"))?;
        match answer.outcome {
            Outcome::Partial(_) => writeln!(out, "\nPARTIAL: The run was stopped, so points may be missing."),
            _ => notice(&answer, out),
        }?;
        baseline(&answer, &self.style, out)
    }
}
