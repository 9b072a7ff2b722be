//! Writes a problem as a linear program, for other solvers.

mod lp;
mod mps;
mod names;

use std::io::{self, Write};
use std::path::Path;

use flowfront::{Control, Error, Formulation, FormulationRow, Number, Place, Problem, Relation};

use super::{CHUNK, WholeFile, drain};

/// What a [`Model`] is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// Free MPS.
    Mps,
    /// The LP format of CPLEX.
    Lp,
}

impl ModelFormat {
    /// The format that a file's extension names.
    pub fn of(path: &Path) -> flowfront::Result<Self> {
        match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("mps") => Ok(Self::Mps),
            Some("lp") => Ok(Self::Lp),
            _ => Err(Error::usage("the extension names no format for a model")
                .with_place(Place::in_file(path.display()))
                .with_mend("use .mps or .lp")),
        }
    }
}

/// A problem as a linear program, with whole-number variables where it has charges or whole flows.
#[derive(Clone, Debug)]
pub struct Model(Formulation);

impl Model {
    /// Formulates `problem`.
    pub fn new(problem: &Problem) -> flowfront::Result<Self> {
        flowfront::formulation(problem).map(Self)
    }

    /// Writes it to `out`, which needs no buffer of its own. A stop is an error of the kind `Interrupted`.
    pub fn write(&self, format: ModelFormat, control: &Control, out: &mut dyn Write) -> io::Result<()> {
        let mut lines = Lines { text: String::new(), control, out };
        match format {
            ModelFormat::Mps => mps::write(&Named::new(&self.0, format), &mut lines),
            ModelFormat::Lp => lp::write(Named::new(&self.0, format), &mut lines),
        }?;
        drain(&mut lines.text, 0, lines.out)?;
        lines.out.flush()
    }

    /// Writes it to a file, whole or not at all, in the format that its extension names.
    pub fn save(&self, path: &Path, control: &Control) -> io::Result<()> {
        let format = ModelFormat::of(path).map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
        let mut file = WholeFile::create(path)?;
        self.write(format, control, &mut file)?;
        file.keep()
    }
}

/// A row with one right-hand side. Readers disagree about ranges, so a row with two bounds becomes two of these.
struct Constraint<'a> {
    name: String,
    entries: &'a [(u32, Number)],
    relation: Relation,
    bound: &'a Number,
}

/// A formulation with names that are safe in one format, and all different.
struct Named<'a> {
    model: &'a Formulation,
    objectives: Vec<String>,
    columns: Vec<String>,
    constraints: Vec<Constraint<'a>>,
    names: names::Names,
}

fn sides(row: &FormulationRow) -> impl Iterator<Item = (Relation, &Number)> {
    let sides = match row.lower == row.upper {
        true => [(Relation::Exactly, &row.lower), (Relation::Exactly, &None)],
        false => [(Relation::AtLeast, &row.lower), (Relation::AtMost, &row.upper)],
    };
    sides.into_iter().filter_map(|(relation, bound)| Some((relation, bound.as_ref()?)))
}

impl<'a> Named<'a> {
    fn new(model: &'a Formulation, format: ModelFormat) -> Self {
        let mut names = names::Names::new(format);
        let objectives = model.objectives.iter().map(|it| names.add(std::slice::from_ref(&it.name))).collect();
        let columns = model.columns.iter().map(|column| names.add(&column.name)).collect();
        let sides = model.rows.iter().flat_map(|row| sides(row).map(move |side| (row, side)));
        let constraints = sides.map(|(row, (relation, bound))| Constraint {
            name: names.add(&row.name),
            entries: &row.entries,
            relation,
            bound,
        });
        Self { model, objectives, columns, constraints: constraints.collect(), names }
    }

    /// What a comment at the top says.
    fn preface(&self) -> impl Iterator<Item = String> {
        let objectives = self.model.objectives.iter().zip(&self.objectives);
        let heading = "Written by flowfront. The objectives in priority order, of which a solver takes the first:";
        [heading.into()].into_iter().chain(objectives.map(|(it, name)| format!("  {} {name}", it.sense.name())))
    }
}

struct Lines<'a> {
    text: String,
    control: &'a Control,
    out: &'a mut dyn Write,
}

impl Lines<'_> {
    fn add(&mut self, line: impl std::fmt::Display) -> io::Result<()> {
        std::fmt::Write::write_fmt(&mut self.text, format_args!("{line}\n")).map_err(io::Error::other)?;
        if self.text.len() >= CHUNK && self.control.is_stopped() {
            return Err(io::Error::new(io::ErrorKind::Interrupted, "the run was stopped before the model was written"));
        }
        drain(&mut self.text, CHUNK, self.out)
    }
}

#[cfg(test)]
mod tests;
