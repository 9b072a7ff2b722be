//! A user's texts in messages.

use flowfront::Flag;

/// A text in quotes, and cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The first few of some names, in quotes.
pub(super) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    listed_plainly(names.into_iter().map(|name| quoted(name.as_ref())))
}

/// The first few of some texts.
pub(super) fn listed_plainly<S: Into<String>>(texts: impl IntoIterator<Item = S>) -> String {
    const MOST: usize = 12;
    let mut shown: Vec<String> = texts.into_iter().take(MOST + 1).map(Into::into).collect();
    if let Some(extra) = shown.get_mut(MOST) {
        *extra = "…".into();
    }
    shown.join(", ")
}

/// `1 arc`, `2 arcs`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The option that gives a role to a header, or with an empty header to none.
pub(super) fn giving(role: &str, header: &str) -> Flag {
    let entry = format!("{role}={header}");
    Flag::set("columns", if header.is_empty() || header == "HEADER" { entry } else { quoted(&entry) })
}

/// An option whose value is a header.
pub(super) fn option(name: &'static str, header: &str) -> Flag {
    let is_plain = header.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    Flag::set(name, if is_plain { header.into() } else { quoted(header) })
}
