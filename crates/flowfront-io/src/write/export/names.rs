//! Turns the user's words into names that solvers read, such as `flow(Mill,Depot,flour,3)`.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::ModelFormat;

/// Readers take 255 bytes; the rest is for the number that tells twins apart.
const LONGEST: usize = 240;

/// Words that open a section or stand for a bound in one of the formats.
const KEYWORDS: &str = "bin binaries binary bound bounds columns end endata free gen general generals int integer \
    integers lazy marker max maximise maximize maximum min minimise minimize minimum name objsense ranges rhs rows \
    s.t. semi semis sos st st. subject such user";

pub(super) struct Names {
    format: ModelFormat,
    /// How often each name was asked for.
    counts: FxHashMap<String, usize>,
}

impl Names {
    pub fn new(format: ModelFormat) -> Self {
        Self { format, counts: FxHashMap::default() }
    }

    /// The first word, with the others in brackets. A name that is taken gets `#2`, `#3` and so on.
    pub fn add(&mut self, words: &[String]) -> String {
        let mut name = String::new();
        for (index, word) in words.iter().enumerate() {
            name.push_str(["", "(", ","][index.min(2)]);
            self.push_word(word, &mut name);
        }
        name.extend((words.len() > 1).then_some(')'));
        if is_reserved(&name) {
            name.insert(0, '_');
        }
        name.truncate(name.floor_char_boundary(LONGEST));
        match self.counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => name,
            count => format!("{name}#{count}"),
        }
    }

    /// LP files are ASCII, so there a letter loses its accents, or else is spelt by its code.
    fn push_word(&self, word: &str, name: &mut String) {
        let is_kept = |letter: char| letter.is_alphanumeric() || letter == '.';
        if self.format == ModelFormat::Mps || word.is_ascii() {
            return name.extend(word.chars().map(|letter| if is_kept(letter) { letter } else { '_' }));
        }
        for letter in word.nfkd().filter(|&letter| !is_combining_mark(letter)) {
            match letter {
                _ if !is_kept(letter) => name.push('_'),
                _ if letter.is_ascii() => name.push(letter),
                _ => name.push_str(&format!("u{:04x}", u32::from(letter))),
            }
        }
    }
}

/// Whether a reader could take it for a keyword, or its start for a number or an exponent.
fn is_reserved(name: &str) -> bool {
    let starts_with = |start: &str| name.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
    let is_numeric = |rest: &str| rest.chars().next().is_none_or(|first| first.is_ascii_digit() || first == '.');
    is_numeric(name.strip_prefix(['e', 'E']).unwrap_or(name))
        || ["inf", "nan", "ee"].into_iter().any(starts_with)
        || (!name.ends_with(')') && KEYWORDS.split(' ').any(|keyword| keyword.eq_ignore_ascii_case(name)))
}
