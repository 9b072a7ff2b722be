//! Node names, and forgiving look-up of any name.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

/// The first `numbered` nodes are called 1, 2, … and take no memory; the rest have names.
#[derive(Clone, Debug, Default)]
pub(super) struct NodeNames {
    numbered: usize,
    names: Vec<Arc<str>>,
    index: HashMap<Arc<str>, u32, rustc_hash::FxBuildHasher>,
}

impl NodeNames {
    pub fn numbered(count: usize) -> Self {
        Self { numbered: count, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.numbered + self.names.len()
    }

    pub fn name(&self, node: usize) -> Cow<'_, str> {
        match node.checked_sub(self.numbered) {
            Some(named) => Cow::Borrowed(&self.names[named]),
            None => Cow::Owned((node + 1).to_string()),
        }
    }

    pub fn exact(&self, name: &str) -> Option<usize> {
        if self.numbered > 0
            && !name.starts_with(['0', '+'])
            && let Ok(number) = name.parse::<usize>()
            && number <= self.numbered
        {
            return Some(number - 1);
        }
        self.index.get(name).map(|&node| node as usize)
    }

    pub fn intern(&mut self, name: &str) -> usize {
        self.exact(name).unwrap_or_else(|| {
            let (node, name) = (self.len(), Arc::<str>::from(name));
            self.names.push(name.clone());
            self.index.insert(name, node as u32);
            node
        })
    }

    /// The node with this name, or else the only one that differs in case or outer spaces.
    pub fn find(&self, name: &str) -> Option<usize> {
        let loose = || Some(self.numbered + only_loose_match(name, self.named())?);
        self.exact(name).or_else(|| self.exact(name.trim())).or_else(loose)
    }

    pub fn hint(&self, name: &str) -> String {
        if self.names.is_empty() && self.numbered > 0 {
            return format!("; nodes are numbered 1 to {}", self.numbered);
        }
        did_you_mean(name, self.named())
    }

    fn named(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| &**name)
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

/// A clause that offers the closest candidate, or nothing when none is close.
pub(super) fn did_you_mean<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> String {
    const CLOSE: f64 = 0.8;
    let wanted = name.to_lowercase();
    candidates
        .map(|candidate| (strsim::jaro_winkler(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|&(likeness, _)| likeness >= CLOSE)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or_else(String::new, |(_, closest)| format!("; did you mean {closest:?}?"))
}
