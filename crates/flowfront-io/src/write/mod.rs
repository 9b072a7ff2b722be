//! Writes results, a format a module.

mod comparison;
mod csv;
mod export;
mod file;
mod geojson;
pub(crate) mod json;
mod report;
mod rows;
mod stream;
mod svg;
mod table;
mod tables;
mod text;
mod view;
mod xlsx;

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::str::FromStr;

use flowfront::{Command, Detail, Error, Flag, Number, Place, message};

pub use export::{Model, ModelFormat};
#[doc(hidden)]
pub use file::WholeFile;
pub use rows::Rows;
#[doc(hidden)]
pub use stream::{Batch, Stream};
pub(crate) use text::escaped;
#[doc(hidden)]
pub use text::printable;
#[doc(hidden)]
pub use view::FrameColumn;
pub use view::{Cell, Table};

use crate::{Answer, Request};

/// How much text is gathered before it is handed on.
pub(crate) const CHUNK: usize = 1 << 16;

/// What a result is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Text for people.
    Table,
    /// The whole result, which can be loaded again.
    Json,
    /// One row of values for each point.
    Csv,
    /// A workbook of the points and their plans.
    Xlsx,
    /// A page that needs no other file and no connection.
    Html,
    /// A figure of the front, or of one plan on the network.
    Svg,
    /// The plans as lines and points for a GIS.
    GeoJson,
}

impl Format {
    /// The format that a file's extension names.
    pub fn of(path: &Path) -> flowfront::Result<Self> {
        match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("json") => Ok(Self::Json),
            Some("csv") => Ok(Self::Csv),
            Some("xlsx") => Ok(Self::Xlsx),
            Some("html" | "htm") => Ok(Self::Html),
            Some("svg") => Ok(Self::Svg),
            Some("geojson") => Ok(Self::GeoJson),
            _ => Err(Error::usage("the extension names no format")
                .with_place(Place::in_file(path.display()))
                .with_mend("use .json, .csv, .xlsx, .html, .svg or .geojson")),
        }
    }

    /// An error if no result for `network` can be written in this format.
    #[doc(hidden)]
    pub fn check(self, network: &flowfront::Network) -> flowfront::Result<()> {
        if self == Self::GeoJson { geojson::check(network) } else { Ok(()) }
    }

    /// The least that the points of an answer to `request` must hold for this format.
    pub fn detail(self, request: &Request, style: &Style) -> Detail {
        // Only the network settles what a text means, so one that may count arcs in use or unmet demand gets plans.
        let has_any = |texts: &[String], prefixes: &[&str]| {
            let mut texts = texts.iter().map(|text| text.to_lowercase().replace(char::is_whitespace, ""));
            texts.any(|text| prefixes.iter().any(|prefix| text.contains(prefix)))
        };
        let options = &request.options;
        let lists_no_arcs = (request.command == Command::Front && !options.all_flows)
            && !has_any(&options.criteria, &["fixed:", "reliability:", "bottleneck:", "short:"])
            && !has_any(&options.limit, &["short:"]);
        match self {
            _ if style.prices => Detail::Plans,
            Self::Csv => Detail::Values,
            Self::Json if style.flows == Flows::None => Detail::Weights,
            Self::Table if lists_no_arcs => Detail::Weights,
            _ => Detail::Plans,
        }
    }
}

/// How JSON holds flows. Parses from `changes`, `full` or `none`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flows {
    /// The arcs that differ from the point before.
    #[default]
    Changes,
    /// Every arc that carries flow.
    Full,
    /// No flows, no routes and no network.
    None,
}

impl FromStr for Flows {
    type Err = Error;

    fn from_str(text: &str) -> flowfront::Result<Self> {
        match text {
            "changes" => Ok(Self::Changes),
            "full" => Ok(Self::Full),
            "none" => Ok(Self::None),
            _ => Err(Error::misuse(message!("{} takes changes, full or none, not {text:?}", Flag::named("flows")))),
        }
    }
}

/// The choices within a format.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    /// How JSON holds flows.
    pub flows: Flows,
    /// The width of the terminal that a table goes to. With one, a front gets a small plot and
    /// long tables are shortened.
    pub terminal: Option<usize>,
    /// The index of the one point whose plan is written. A page holds all points and opens at this one.
    pub point: Option<usize>,
    /// The one table of that plan which CSV and the table hold. Without it, CSV has the arcs and the table has all.
    pub rows: Option<Rows>,
    /// Whether CSV holds the prices of that plan, or of the only one, in place of all else.
    pub prices: bool,
}

impl Style {
    /// This style with the width of standard output, if that is a terminal.
    #[must_use]
    pub fn on_standard_output(self) -> Self {
        const USUAL_WIDTH: usize = 80;
        let width = || terminal_size::terminal_size_of(io::stdout()).map_or(USUAL_WIDTH, |(width, _)| width.0.into());
        Self { terminal: io::stdout().is_terminal().then(width), ..self }
    }
}

impl Answer {
    /// Writes this result to `out`, which needs no buffer of its own.
    pub fn write(&self, format: Format, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        self.check_point(style.point).and_then(|()| self.check_rows(style)).map_err(refusal)?;
        match (format, style.point) {
            (Format::Table, _) => table::write(self, style, out),
            (Format::Json, None) => json::write(self, style.flows, json::Layout::Document, out),
            (Format::Json, Some(index)) => json::plan::write(self, index, out),
            (Format::Csv, _) => csv::write(self, style, out),
            (Format::Xlsx, _) => xlsx::write(self, style, out),
            (Format::Html, _) => report::write(self, style, out),
            (Format::Svg, _) => svg::write(self, style, out),
            (Format::GeoJson, _) => geojson::write(self, style, out),
        }?;
        out.flush()
    }

    /// Writes this result to a file, whole or not at all, in the format that its extension names.
    pub fn save(&self, path: &Path, style: &Style) -> io::Result<()> {
        save(path, |format, file| self.write(format, style, file))
    }

    /// An error unless the plan that `style` chooses has the table that it chooses.
    #[doc(hidden)]
    pub fn check_rows(&self, style: &Style) -> flowfront::Result<()> {
        let (Some(rows), flag) = (style.rows, Flag::named("rows")) else { return Ok(()) };
        match style.point {
            None => Err(Error::misuse(message!("{} chooses a table of one plan", flag))
                .with_mend(message!("add {}", Flag::set("point", "N")))),
            Some(index) if !self.has_activities() && self.table(index, rows).is_none() => {
                let known: Vec<_> = self.tables(index).iter().map(|table| table.rows.name()).collect();
                let reason = message!("{} takes only {} for this plan, not {}", flag, known.join(", "), rows.name());
                Err(Error::misuse(reason))
            }
            _ => Ok(()),
        }
    }
}

fn save(path: &Path, write: impl FnOnce(Format, &mut WholeFile) -> io::Result<()>) -> io::Result<()> {
    let format = Format::of(path).map_err(refusal)?;
    let mut file = WholeFile::create(path)?;
    write(format, &mut file)?;
    file.keep()
}

fn refusal(cause: Error) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, cause)
}

/// Appends a number with every digit, or with 17 if it has no finite decimal.
fn push_number(text: &mut String, number: &Number) {
    match number.to_i64() {
        Some(whole) => text.push_str(itoa::Buffer::new().format(whole)),
        None => text.push_str(&number.to_string()),
    }
}

/// Hands `text` on once it holds at least `least` bytes.
pub(crate) fn drain(text: &mut String, least: usize, out: &mut dyn Write) -> io::Result<()> {
    if text.len() >= least {
        out.write_all(text.as_bytes())?;
        text.clear();
    }
    Ok(())
}
