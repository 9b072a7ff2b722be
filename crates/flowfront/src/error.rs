//! What goes wrong before solving. Infeasible and unbounded problems are outcomes, not errors.

/// The result of a call that can refuse its input.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The network's data is wrong.
    Input,
    /// The options are wrong, or contradict each other.
    Usage,
    /// The problem is well formed, but no exact method takes it.
    Unsupported,
}

/// A refusal, with a message that names the place, the cause and the mend.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    /// A fault in the data at `place`, such as `arcs.csv, line 4, column cost`.
    pub fn input(place: impl std::fmt::Display, cause: impl std::fmt::Display) -> Self {
        Self { kind: ErrorKind::Input, message: format!("{place}: {cause}") }
    }

    /// A fault in the options.
    pub fn usage(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Usage, message: message.into() }
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Unsupported, message: message.into() }
    }

    /// Which sort of refusal this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}
