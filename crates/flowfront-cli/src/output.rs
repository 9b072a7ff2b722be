//! The arguments that say where results go, and the writing itself.

mod target;

use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use flowfront::{Detail, Network, Outcome, Point};
use flowfront_io::write::{self, Flows, Format, Rows, Stream, Style, WholeFile};
use flowfront_io::{Answer, Comparison, Request, Stats, Table};

use crate::exit::{Result, say};
use crate::session::Session;
use target::{Outputs, Target};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Printed {
    Table,
    Json,
    Csv,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// What goes to standard output; csv is one row of values for each point [default: table]
    #[arg(long, value_enum)]
    format: Option<Printed>,
    /// Also write a file: .json, .csv, .xlsx, .html, .svg or .geojson; repeatable
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// How JSON holds flows: as changes from the point before, in full, or not at all
    #[arg(long, default_value = "changes")]
    #[arg(value_parser = PossibleValuesParser::new(["changes", "full", "none"]).try_map(|text| text.parse::<Flows>()))]
    flows: Flows,
    #[arg(skip)]
    pub rows: Option<Rows>,
    #[arg(skip)]
    pub prices: bool,
}

impl OutputArgs {
    pub fn only_files(output: Vec<PathBuf>) -> Self {
        Self { format: None, output, flows: Flows::default(), rows: None, prices: false }
    }

    /// Refuses, before any solving, outputs that cannot be written.
    pub fn check(&self) -> Result<()> {
        for path in &self.output {
            Format::of(path)?;
            // Opening a named pipe twice would end it for its reader.
            if path.is_file() || path.is_dir() || !path.exists() {
                WholeFile::create(path)?;
            }
        }
        Ok(())
    }

    /// Refuses, before any solving, outputs that need what the network lacks.
    pub fn check_network(&self, network: &Network) -> Result<()> {
        Ok(self.output.iter().try_for_each(|path| Format::of(path)?.check(network))?)
    }

    /// Refuses an output that is one of `inputs`.
    pub fn spare(&self, inputs: &[impl AsRef<Path>]) -> Result<()> {
        let inputs: Vec<_> = inputs.iter().filter_map(|input| input.as_ref().canonicalize().ok()).collect();
        match self.output.iter().find(|path| path.canonicalize().is_ok_and(|path| inputs.contains(&path))) {
            Some(path) => Err(format!("{} is an input; give the output another name", path.display()).into()),
            None => Ok(()),
        }
    }

    /// The least that points must hold for these outputs; an error if one is an input of `request`.
    pub fn plan(&self, request: &Request) -> Result<Detail> {
        let inputs = request.files.iter().map(|file| &file.path).chain(request.reading.decision_files());
        self.spare(&inputs.collect::<Vec<_>>())?;
        let formats = self.output.iter().filter_map(|path| Format::of(path).ok()).chain([self.printed()]);
        Ok(formats.map(|format| format.detail(request, &self.style())).max().unwrap_or_default())
    }

    /// Writes a result, or the plan of the point at the index `point`, to standard output and to every file.
    pub fn show(&self, answer: &Answer, point: Option<usize>) -> Result<()> {
        self.write(|format, mut style, target| {
            style.point = point;
            answer.write(format, &style, target)
        })
    }

    pub fn compare(&self, comparison: &Comparison) -> Result<()> {
        self.write(|format, style, target| comparison.write(format, &style, target))
    }

    pub fn tables(&self, answer: &Answer, headline: &str, tables: &[Table]) -> Result<()> {
        self.write(|format, style, target| answer.write_tables(headline, tables.into(), format, &style, target))
    }

    fn write(&self, write: impl Fn(Format, Style, &mut Target) -> io::Result<()>) -> Result<()> {
        let outputs = self.open(|format, style, target| Ok((format, style, target)))?;
        Ok(outputs.finish(|(format, style, mut target)| write(format, style, &mut target).map(|()| target))?)
    }

    /// Says on standard error what only a table would say of a baseline.
    pub fn mention_baseline(&self, answer: &Answer) {
        const MOST_BREACHES: usize = 5;
        let Some(baseline) = answer.baseline().filter(|_| self.printed() != Format::Table) else { return };
        answer.baseline_sentence().iter().for_each(|sentence| say("baseline", sentence));
        baseline.breaches.iter().take(MOST_BREACHES).for_each(|breach| say("breach", breach));
        if let more @ 1.. = baseline.breaches.len().saturating_sub(MOST_BREACHES) {
            say("breach", format!("and {more} more, which the table and JSON list"));
        }
    }

    /// Writes every file with `save`, and says so.
    pub fn save(&self, save: impl Fn(&Path, &Style) -> io::Result<()>) -> Result<()> {
        for path in &self.output {
            save(path, &self.style())?;
            say("wrote", path.display());
        }
        Ok(())
    }

    /// Like [`Self::show`] for an answer too long to keep: `run` hands its points to the sink in order.
    pub fn write_streamed(
        &self,
        question: &Answer,
        session: &Session,
        run: impl FnOnce(&mut (dyn FnMut(Point) + Send)) -> flowfront::Result<Outcome>,
    ) -> Result<(Outcome, Option<Stats>)> {
        let mut outputs =
            self.open(|format, style, target| Ok(Stream::new(question.clone(), format, &style, target)?))?;
        let mut written = Ok(());
        let outcome = run(&mut |point| {
            written = outputs.each(|stream| stream.push(&point));
            if written.is_err() {
                session.control.cancel();
            }
        })?;
        written?;
        let stats = session.end_solving();
        outputs.finish(|mut stream| {
            stream.set_stats(stats.clone());
            stream.finish(&outcome)
        })?;
        Ok((outcome, stats))
    }

    /// Starts the output of many route queries.
    pub fn batch(&self, request: &Request) -> Result<Batch> {
        self.plan(request)?;
        Ok(Batch(self.open(|format, style, target| Ok(write::Batch::new(format, &style, target)?))?))
    }

    /// Files come first, so that they are safe before a pager holds up standard output.
    fn open<T>(&self, start: impl Fn(Format, Style, Target) -> Result<T>) -> Result<Outputs<T>> {
        let files = self
            .output
            .iter()
            .map(|path| start(Format::of(path)?, self.style(), Target::File(WholeFile::create(path)?)));
        let standard = start(self.printed(), self.style().on_standard_output(), Target::Standard(io::stdout()));
        Ok(Outputs::new(files.chain([standard]).collect::<Result<_>>()?))
    }

    fn printed(&self) -> Format {
        match self.format {
            None | Some(Printed::Table) => Format::Table,
            Some(Printed::Json) => Format::Json,
            Some(Printed::Csv) => Format::Csv,
        }
    }

    fn style(&self) -> Style {
        let mut style = Style::default();
        (style.flows, style.rows, style.prices) = (self.flows, self.rows, self.prices);
        style
    }
}

/// The outputs of many route queries.
pub struct Batch(Outputs<write::Batch<Target>>);

impl Batch {
    /// Writes the next result; an error when no output is left to take it.
    pub fn write(&mut self, answer: &Answer) -> Result<()> {
        Ok(self.0.each(|batch| batch.push(answer))?)
    }

    /// Ends the outputs; files appear only now.
    pub fn finish(self) -> Result<()> {
        Ok(self.0.finish(write::Batch::finish)?)
    }
}
