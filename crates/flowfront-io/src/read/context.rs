//! What every reader needs beside its file: the options, the warnings and the clock.

use std::cell::RefCell;

use encoding_rs::Encoding;
use flowfront::{Control, Decimal, Error, Result};

use super::ReadOptions;
use super::numeral::Mark;
use super::roles::Roles;

const STEPS_BETWEEN_CHECKS: usize = 1 << 13;

pub(super) struct Context<'a> {
    pub options: &'a ReadOptions,
    pub roles: Roles,
    pub delimiter: Option<u8>,
    pub mark: Option<Mark>,
    pub encoding: Option<&'static Encoding>,
    control: &'a Control,
    warnings: RefCell<Vec<String>>,
}

impl<'a> Context<'a> {
    pub fn new(options: &'a ReadOptions, control: &'a Control) -> Result<Self> {
        Ok(Self {
            options,
            roles: Roles::new(&options.columns)?,
            delimiter: options.delimiter.as_deref().map(parse_delimiter).transpose()?,
            mark: options.decimal.as_deref().map(parse_mark).transpose()?,
            encoding: options.encoding.as_deref().map(parse_encoding).transpose()?,
            control,
            warnings: RefCell::default(),
        })
    }

    pub fn warn(&self, place: impl std::fmt::Display, warning: impl std::fmt::Display) {
        self.warnings.borrow_mut().push(format!("{place}: {warning}"));
    }

    pub fn into_warnings(self) -> Vec<String> {
        self.warnings.into_inner()
    }

    pub fn check_stop(&self) -> Result<()> {
        if self.control.is_stopped() { Err(stopped()) } else { Ok(()) }
    }

    /// [`Self::check_stop`] for a hot loop.
    #[inline]
    pub fn check_stop_at(&self, step: usize) -> Result<()> {
        if (step + 1).is_multiple_of(STEPS_BETWEEN_CHECKS) { self.check_stop() } else { Ok(()) }
    }

    /// Applies `--decimals`.
    #[inline]
    pub fn rounded(&self, value: Decimal) -> Decimal {
        self.options.decimals.map_or(value, |places| value.rounded(places))
    }
}

/// Unwinds the readers when the run is stopped; callers see `None`.
pub(super) fn stopped() -> Error {
    Error::usage("reading was stopped")
}

/// A user's text for a message: in quotes, and cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The first few of a user's names, for a message.
pub(super) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    const MOST: usize = 12;
    let mut shown: Vec<_> = names.into_iter().take(MOST + 1).map(|name| quoted(name.as_ref())).collect();
    if let Some(extra) = shown.get_mut(MOST) {
        *extra = "…".into();
    }
    shown.join(", ")
}

fn parse_delimiter(text: &str) -> Result<u8> {
    match (text.to_lowercase().as_str(), text.as_bytes()) {
        ("tab" | "\\t", _) => Ok(b'\t'),
        ("space", _) => Ok(b' '),
        ("comma", _) => Ok(b','),
        ("semicolon", _) => Ok(b';'),
        (_, &[byte]) if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err(Error::usage(format!("--delimiter takes one ASCII character, tab or space, not {}", quoted(text)))),
    }
}

fn parse_mark(text: &str) -> Result<Mark> {
    match text.to_lowercase().as_str() {
        "." | "point" | "dot" => Ok(Mark::Point),
        "," | "comma" => Ok(Mark::Comma),
        _ => {
            Err(Error::usage(format!("--decimal takes point or comma, not {}; to round, use --decimals", quoted(text))))
        }
    }
}

fn parse_encoding(text: &str) -> Result<&'static Encoding> {
    let label = text.to_lowercase();
    // Python's spellings are as well known as the standard's.
    let label = match label.as_str() {
        "utf-8-sig" => "utf-8",
        "latin-1" => "latin1",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "mac-roman" | "mac_roman" | "macroman" => "macintosh",
        other => other,
    };
    let unknown = || format!("--encoding {} is not known; try utf-8, utf-16, windows-1252 or shift_jis", quoted(text));
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| Error::usage(unknown()))
}
