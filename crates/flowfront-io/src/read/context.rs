//! What every reader needs beside its file: the options, the warnings and the clock.

use std::cell::{Cell, RefCell};

use encoding_rs::Encoding;
use flowfront::{Control, Decimal, Error, ErrorKind, Flag, Message, Place, Result, Scope, message};

use super::catalog::Catalog;
use super::inspection::Section;
use super::numeral::Mark;
use super::options::ReadOptions;
use super::roles::Roles;
use super::words::quoted;

const STEPS_BETWEEN_CHECKS: usize = 1 << 13;

pub(super) struct Context<'a> {
    pub options: &'a ReadOptions,
    pub roles: Roles,
    /// The roles as they are without `--columns`.
    pub usual_roles: Roles,
    pub catalog: RefCell<Catalog>,
    pub delimiter: Option<u8>,
    pub mark: Option<Mark>,
    pub encoding: Option<&'static Encoding>,
    /// How each table was understood.
    pub sections: RefCell<Vec<Section>>,
    /// See `Loaded::reversed_rows`.
    pub reversed_rows: RefCell<Vec<u32>>,
    /// See `Loaded::lane_rows`.
    pub lane_rows: RefCell<Option<Vec<u32>>>,
    /// Whether the files say that the supplies, and that the demands, need not be met in full.
    pub are_upper_limits: [Cell<bool>; 2],
    /// Capacities on the arcs' rows that may be their tails', should no table give a supply.
    pub tail_capacities: RefCell<Vec<(usize, Decimal)>>,
    control: &'a Control,
    warnings: RefCell<Vec<Message>>,
}

impl<'a> Context<'a> {
    pub fn new(options: &'a ReadOptions, control: &'a Control) -> Result<Self> {
        if options.recipes.is_some() {
            needs_products(options)?;
        }
        Ok(Self {
            options,
            roles: Roles::new(&options.columns)?.with_options(options)?,
            usual_roles: Roles::new(&[])?.with_options(options)?,
            catalog: RefCell::default(),
            lane_rows: RefCell::default(),
            delimiter: options.delimiter.as_deref().map(parse_delimiter).transpose()?,
            mark: options.decimal.as_deref().map(parse_mark).transpose()?,
            encoding: options.encoding.as_deref().map(parse_encoding).transpose()?,
            sections: RefCell::default(),
            reversed_rows: RefCell::default(),
            are_upper_limits: Default::default(),
            tail_capacities: RefCell::default(),
            control,
            warnings: RefCell::default(),
        })
    }

    pub fn warn(&self, place: impl std::fmt::Display, warning: impl Into<Message>) {
        let (warning, mut warnings) = (message!("{place}: {}", warning), self.warnings.borrow_mut());
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    pub fn warnings(&self) -> Vec<Message> {
        self.warnings.borrow().clone()
    }

    pub fn report(&self, section: Section) {
        self.sections.borrow_mut().push(section);
    }

    /// Reports a part of the input that is not read, and warns of it.
    pub fn leave_out(&self, place: Place, why: impl Into<Message>) {
        let note = message!("left out, as {}", why);
        self.report(Section::new(&place, &note));
        self.warn(place, note);
    }

    pub fn check_stop(&self) -> Result<()> {
        if self.control.is_stopped() { Err(Error::new(ErrorKind::Stopped, "reading was stopped")) } else { Ok(()) }
    }

    /// [`Self::check_stop`] for a hot loop.
    #[inline]
    pub fn check_stop_at(&self, step: usize) -> Result<()> {
        if (step + 1).is_multiple_of(STEPS_BETWEEN_CHECKS) { self.check_stop() } else { Ok(()) }
    }

    /// Refuses a supply, a demand or a trip that names no product where it must. The error has no place yet.
    pub fn check_product(&self, noun: &str, scope: Scope) -> Result<()> {
        let Some(header) = self.options.products.as_ref().filter(|_| scope.product.is_none()) else { return Ok(()) };
        let reason = message!("with {}, a {noun} must name its product", Flag::named("products"));
        Err(Error::new(ErrorKind::Input, reason).with_mend(format!("write it in a column {}", quoted(header))))
    }

    /// Applies `--decimals`.
    #[inline]
    pub fn rounded(&self, value: Decimal) -> Decimal {
        self.options.decimals.map_or(value, |places| value.rounded(places))
    }
}

pub(super) fn needs_products(options: &ReadOptions) -> Result<()> {
    let [recipes, products] = ["recipes", "products"].map(Flag::named);
    match options.products {
        Some(_) => Ok(()),
        None => Err(Error::misuse(message!("{} needs {}", recipes, products))
            .with_mend("name the column that gives each supply and demand its product")),
    }
}

fn parse_delimiter(text: &str) -> Result<u8> {
    match (text.to_lowercase().as_str(), text.as_bytes()) {
        ("tab" | "\\t", _) => Ok(b'\t'),
        ("space", _) => Ok(b' '),
        ("comma", _) => Ok(b','),
        ("semicolon", _) => Ok(b';'),
        (_, &[byte]) if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err(Error::misuse(message!(
            "{} takes one ASCII character, tab or space, not {}",
            Flag::named("delimiter"),
            quoted(text)
        ))),
    }
}

fn parse_mark(text: &str) -> Result<Mark> {
    match text.to_lowercase().as_str() {
        "." | "point" | "dot" => Ok(Mark::Point),
        "," | "comma" => Ok(Mark::Comma),
        _ => Err(Error::misuse(message!("{} takes point or comma, not {}", Flag::named("decimal"), quoted(text)))
            .with_mend(message!("to round, use {}", Flag::named("decimals")))),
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
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::misuse(message!("{} is not known", Flag::set("encoding", quoted(text))))
            .with_mend("try utf-8, utf-16, windows-1252 or shift_jis")
    })
}
