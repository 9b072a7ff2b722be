//! Where one output goes, and how several fare together.

use std::io::{self, Stdout, Write};

use flowfront_io::write::WholeFile;

pub enum Target {
    Standard(Stdout),
    File(WholeFile),
}

impl Target {
    /// Ends the output; a file gets its name only now.
    pub fn keep(self) -> io::Result<()> {
        match self {
            Self::Standard(_) => Ok(()),
            Self::File(file) => file.keep(),
        }
    }
}

fn standard_failure(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write to standard output: {error}"))
}

impl Write for Target {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Standard(out) => out.write(bytes).map_err(standard_failure),
            Self::File(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Standard(out) => out.flush().map_err(standard_failure),
            Self::File(file) => file.flush(),
        }
    }
}

/// Outputs that are written side by side. One that fails drops out and the others go on, so that
/// neither a closed pipe nor a full disk costs a long run all of its results.
pub struct Outputs<T> {
    open: Vec<T>,
    failure: Option<io::Error>,
}

impl<T> Outputs<T> {
    pub fn new(open: Vec<T>) -> Self {
        Self { open, failure: None }
    }

    /// Writes to every output that is still open; an error once none is.
    pub fn each(&mut self, mut write: impl FnMut(&mut T) -> io::Result<()>) -> io::Result<()> {
        self.open.retain_mut(|output| note(&mut self.failure, write(output)));
        match &self.failure {
            _ if !self.open.is_empty() => Ok(()),
            Some(failure) => Err(io::Error::new(failure.kind(), failure.to_string())),
            None => Err(io::ErrorKind::BrokenPipe.into()),
        }
    }

    /// Ends every output that is still open, and reports the first failure.
    pub fn finish(mut self, mut end: impl FnMut(T) -> io::Result<Target>) -> io::Result<()> {
        for output in self.open {
            note(&mut self.failure, end(output).and_then(Target::keep));
        }
        self.failure.map_or(Ok(()), Err)
    }
}

/// Whether a write worked. A reader such as `head` that has seen enough is no failure.
fn note(failure: &mut Option<io::Error>, written: io::Result<()>) -> bool {
    let Err(error) = written else { return true };
    if error.kind() != io::ErrorKind::BrokenPipe {
        failure.get_or_insert(error);
    }
    false
}
