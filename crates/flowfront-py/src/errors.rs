//! Errors and messages as Python gets them: in fields, and with options spelt as keywords.

use flowfront::{Error, ErrorKind, Flag, Message, Part, Place};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

pyo3::create_exception!(flowfront._native, Refusal, PyException, "Its one argument is a dict of the error's fields.");

pub fn refusal(error: Error) -> PyErr {
    Refusal::new_err((Fault::from(&error),))
}

/// A writer refuses a format or a choice inside an I/O error.
pub fn of_writing(error: std::io::Error) -> PyErr {
    error.downcast().map_or_else(PyErr::from, refusal)
}

/// An [`Error`] as a dict. It comes back when a network with a faulty column is unpickled.
#[derive(IntoPyObject, FromPyObject)]
#[pyo3(from_item_all)]
pub struct Fault {
    kind: String,
    place: Option<FaultPlace>,
    reason: String,
    mend: Option<String>,
}

#[derive(IntoPyObject, FromPyObject)]
#[pyo3(from_item_all)]
struct FaultPlace {
    text: String,
    file: Option<String>,
    name: Option<String>,
    sheet: Option<String>,
    line: Option<u32>,
    cell: Option<String>,
    arc: Option<usize>,
    ends: Option<(String, String)>,
    node: Option<String>,
    column: Option<String>,
}

const KINDS: [(ErrorKind, &str); 3] =
    [(ErrorKind::Usage, "usage"), (ErrorKind::Input, "input"), (ErrorKind::Unsupported, "unsupported")];

impl From<&Error> for Fault {
    fn from(error: &Error) -> Self {
        let (_, kind) = KINDS.into_iter().find(|(kind, _)| *kind == error.kind()).unwrap_or(KINDS[0]);
        let place = error.place().map(|place| {
            let Place { file, name, sheet, line, cell, arc, ends, node, column, .. } = place.clone();
            FaultPlace { text: place.to_string(), file, name, sheet, line, cell, arc, ends, node, column }
        });
        Self { kind: kind.into(), place, reason: in_keywords(error.reason()), mend: error.mend().map(in_keywords) }
    }
}

impl From<&Fault> for Error {
    fn from(fault: &Fault) -> Self {
        let (kind, _) = KINDS.into_iter().find(|(_, name)| *name == fault.kind).unwrap_or(KINDS[0]);
        let error = Self::new(kind, fault.reason.as_str()).with_any_mend(fault.mend.as_deref());
        let Some(from) = &fault.place else { return error };
        let mut place = Place::default();
        (place.file, place.name, place.sheet) = (from.file.clone(), from.name.clone(), from.sheet.clone());
        (place.line, place.cell, place.arc) = (from.line, from.cell.clone(), from.arc);
        (place.ends, place.node, place.column) = (from.ends.clone(), from.node.clone(), from.column.clone());
        error.with_place(place)
    }
}

/// A message with its options spelt as Python's keywords.
pub fn in_keywords(message: &Message) -> String {
    let spelt = |part: &Part| match part {
        Part::Text(text) => text.clone(),
        Part::Flag(flag) => keyword(flag),
    };
    message.parts().iter().map(spelt).collect()
}

fn keyword(flag: &Flag) -> String {
    let name = match flag.name {
        "from" => "source".into(),
        "to" => "target".into(),
        "yield" => "yields".into(),
        name => name.replace('-', "_"),
    };
    // The quotes that a shell needs are no part of the value.
    match (flag.name, flag.value.as_deref().map(|value| value.trim_matches('"'))) {
        ("o", _) => "Result.save".into(),
        ("flows", Some("none")) => "flows=False".into(),
        ("columns", Some(roles)) => format!("columns={{{}}}", roles_as_dict(roles)),
        (_, Some(number)) if number.parse::<flowfront::Decimal>().is_ok() => format!("{name}={number}"),
        (_, Some(text)) => format!("{name}={text:?}"),
        (_, None) if flag.is_switch => format!("{name}=True"),
        (_, None) => format!("{name}="),
    }
}

/// `from=HEADER,to=Nach` as `"from": HEADER, "to": "Nach"`.
fn roles_as_dict(roles: &str) -> String {
    let mut entries = Vec::<(&str, String)>::new();
    for piece in roles.split(',') {
        match (piece.split_once('='), entries.last_mut()) {
            (None, Some((_, header))) => *header = format!("{header},{piece}"),
            (entry, _) => entries.extend(entry.map(|(role, header)| (role, header.into()))),
        }
    }
    let entry = |(role, header): &(&str, String)| match header.as_str() {
        "HEADER" => format!("{role:?}: HEADER"),
        header => format!("{role:?}: {header:?}"),
    };
    entries.iter().map(entry).collect::<Vec<_>>().join(", ")
}
