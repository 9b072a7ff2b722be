//! Node names, and forgiving look-up of any name.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

/// The first `numbered` nodes are called 1, 2, … and take no memory; the rest have names.
#[derive(Clone, Debug, Default)]
pub(super) struct NodeNames {
    numbered: usize,
    /// All names in a row, and where each ends.
    text: String,
    ends: Vec<usize>,
    /// For each small number, one more than the node that it names, or zero.
    by_number: Vec<u32>,
    /// A short name is its own key, so that finding it follows no pointer.
    short: FxHashMap<ShortName, u32>,
    long: FxHashMap<Box<str>, u32>,
    /// Second names, by which nodes are found but not shown.
    pub aliases: Vec<(String, usize)>,
}

/// Numbers below this are looked up in a table, which stays in the cache where a map would not.
const SMALL: usize = 1 << 20;

/// The positive number that is spelt in just this way.
fn as_number(name: &str) -> Option<usize> {
    if name.starts_with(['0', '+']) { None } else { name.parse().ok() }
}

/// The `3` of `3.0` or `3,00`. Three zeros may be thousands.
#[inline]
pub(super) fn whole_number_name(name: &str) -> Option<&str> {
    if !matches!(name.as_bytes(), [.., b'.' | b',' | b'0', b'0']) {
        return None;
    }
    let point = name.bytes().rposition(|byte| byte != b'0').filter(|&at| ![0, 3].contains(&(name.len() - at - 1)))?;
    let whole = matches!(name.as_bytes()[point], b'.' | b',').then(|| &name[..point])?;
    let digits = whole.strip_prefix('-').unwrap_or(whole);
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(whole)
}

/// A name of up to 24 bytes, as three pieces that may overlap, and its length. With its node it fills half a cache line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(Rust, packed(4))]
struct ShortName([u64; 3], u32);

impl ShortName {
    /// Built in registers: a copy through memory would make each look-up wait for the one before.
    #[inline]
    fn new(name: &str) -> Option<Self> {
        let pieces = match name.len() {
            0 => [0; 3],
            1..4 => pieces::<1>(name),
            4..8 => pieces::<4>(name),
            8..=24 => pieces::<8>(name),
            _ => return None,
        };
        Some(Self(pieces, name.len() as u32))
    }
}

/// The first, the middle and the last `N` bytes.
#[inline]
fn pieces<const N: usize>(name: &str) -> [u64; 3] {
    let piece = |start: usize| {
        let mut word = [0; 8];
        word[..N].copy_from_slice(&name.as_bytes()[start..start + N]);
        u64::from_le_bytes(word)
    };
    [piece(0), piece((name.len() - N) / 2), piece(name.len() - N)]
}

impl NodeNames {
    pub fn numbered(count: usize) -> Self {
        Self { numbered: count, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.numbered + self.ends.len()
    }

    pub fn name(&self, node: usize) -> Cow<'_, str> {
        match node.checked_sub(self.numbered) {
            Some(named) => Cow::Borrowed(self.text_of(named)),
            None => Cow::Owned((node + 1).to_string()),
        }
    }

    #[inline]
    pub fn exact(&self, name: &str) -> Option<usize> {
        match as_number(name) {
            Some(number) if number <= self.numbered => return Some(number - 1),
            Some(number) if number < SMALL => return (*self.by_number.get(number)? as usize).checked_sub(1),
            _ => {}
        }
        ShortName::new(name)
            .map_or_else(|| self.long.get(name), |short| self.short.get(&short))
            .map(|&node| node as usize)
    }

    pub fn intern(&mut self, name: &str) -> usize {
        self.exact(name).unwrap_or_else(|| {
            let node = self.len();
            self.text.push_str(name);
            self.ends.push(self.text.len());
            match (as_number(name), ShortName::new(name)) {
                (Some(number), _) if number < SMALL => {
                    self.by_number.resize(self.by_number.len().max(number + 1), 0);
                    self.by_number[number] = node as u32 + 1;
                }
                (_, Some(short)) => _ = self.short.insert(short, node as u32),
                (_, None) => _ = self.long.insert(name.into(), node as u32),
            }
            node
        })
    }

    /// The node with this name, or else the only one that differs in case, outer spaces or a `.0`, or that has it as
    /// a second name.
    pub fn find(&self, name: &str) -> Option<usize> {
        let loose = || Some(self.numbered + only_loose_match(name, self.named())?);
        let as_number = || {
            let whole = whole_number_name(name.trim()).unwrap_or(name.trim());
            let as_float = || self.named().position(|own| whole_number_name(own) == Some(whole));
            self.exact(whole).or_else(|| Some(self.numbered + as_float()?))
        };
        let by_alias = || self.aliases.iter().find(|(alias, _)| alias == name).map(|&(_, node)| node);
        self.exact(name).or_else(|| self.exact(name.trim())).or_else(loose).or_else(as_number).or_else(by_alias)
    }

    pub fn hint(&self, name: &str) -> Option<String> {
        if self.ends.is_empty() && self.numbered > 0 {
            return Some(format!("nodes are numbered 1 to {}", self.numbered));
        }
        did_you_mean(name, self.named())
    }

    fn named(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|named| self.text_of(named))
    }

    fn text_of(&self, named: usize) -> &str {
        &self.text[named.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[named]]
    }
}

/// The position of the only candidate that differs from `name` in case or outer spaces alone.
pub(super) fn only_loose_match<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<usize> {
    // Some systems save an accent apart from its letter.
    let loose = |name: &str| name.trim().nfc().collect::<String>().to_lowercase();
    let wanted = loose(name);
    let mut matches = candidates.enumerate().filter(|(_, candidate)| loose(candidate) == wanted);
    let (position, _) = matches.next()?;
    matches.next().is_none().then_some(position)
}

/// A mend that offers the closest candidate, if any is close.
pub(super) fn did_you_mean<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    const CLOSE: f64 = 0.8;
    let wanted = name.to_lowercase();
    candidates
        .map(|candidate| (strsim::jaro_winkler(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|&(likeness, _)| likeness >= CLOSE)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, closest)| format!("did you mean {closest:?}?"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_every_length_and_spelling_stay_apart() {
        let (short, long) = ("x".repeat(24), "x".repeat(25));
        let spelt = ["7", "07", "+7", "7.0", "0", "1048575", "1048576", "", "a", "a\0", &short, &long];
        let mut names = NodeNames::numbered(3);
        for _ in 0..2 {
            assert!(spelt.iter().map(|name| names.intern(name)).eq(3..3 + spelt.len()));
        }
        assert!((3..names.len()).map(|node| names.name(node)).eq(spelt));
        assert_eq!(["3", "4", "8"].map(|name| names.exact(name)), [Some(2), None, None]);
    }

    #[test]
    fn every_byte_of_a_name_counts() {
        let mut names = NodeNames::default();
        let spelt = (1..30)
            .flat_map(|length| (0..=length).map(move |at| (0..length).map(move |it| if it == at { 'y' } else { 'x' })));
        assert!(spelt.enumerate().all(|(node, name)| names.intern(&name.collect::<String>()) == node));
    }
}
