//! JSON text, appended to a string: serde has no way to write a number with every digit and no allocation.

use std::borrow::Cow;

use flowfront::Number;

use crate::write::push_number;

/// JSON under construction.
#[derive(Default)]
pub(crate) struct Json {
    pub text: String,
    /// Whether a number has lost digits since this was last cleared.
    pub rounded: bool,
    as_fractions: bool,
    /// Whether the next entry needs a comma before it.
    continued: bool,
}

/// Something that JSON can hold.
pub(crate) trait Value {
    fn append(&self, json: &mut Json);
}

impl Json {
    pub fn open(&mut self, bracket: char) {
        self.text.push(bracket);
        self.continued = false;
    }

    pub fn close(&mut self, bracket: char) {
        self.text.push(bracket);
        self.continued = true;
    }

    /// Starts an entry of the open array or object.
    pub fn entry(&mut self) {
        if std::mem::replace(&mut self.continued, true) {
            self.text.push(',');
        }
    }

    /// Puts the next entry on a line of its own.
    pub fn line(&mut self) {
        self.entry();
        self.open('\n');
    }

    pub fn key(&mut self, key: &str) {
        self.entry();
        self.text.extend(["\"", key, "\":"]);
    }

    /// Appends a member. If that rounds a number, a twin named `exact_…` follows with fractions.
    pub fn field(&mut self, key: &str, value: impl Value) {
        let before = std::mem::take(&mut self.rounded);
        self.plain(key, &value);
        if self.rounded {
            self.fractions(&format!("exact_{key}"), value);
        }
        self.rounded |= before;
    }

    /// Appends a member without a twin.
    pub fn plain(&mut self, key: &str, value: impl Value) {
        self.key(key);
        value.append(self);
    }

    /// Appends a member whose numbers are fractions in strings.
    pub fn fractions(&mut self, key: &str, value: impl Value) {
        self.as_fractions = true;
        self.plain(key, value);
        self.as_fractions = false;
    }

    /// Appends a member unless it is empty.
    pub fn filled<T: Value>(&mut self, key: &str, values: &[T]) {
        if !values.is_empty() {
            self.field(key, values);
        }
    }

    /// Appends a member if there is a value.
    pub fn optional(&mut self, key: &str, value: Option<impl Value>) {
        if let Some(value) = value {
            self.field(key, value);
        }
    }

    /// Appends a member whose name is a user's text.
    pub fn named(&mut self, name: &str, value: impl Value) {
        self.entry();
        name.append(self);
        self.text.push(':');
        value.append(self);
    }

    /// Appends JSON in a spelling that is safe on a terminal and inside a page's script element.
    pub fn push_tamed(&mut self, json: &str) {
        for character in json.chars() {
            if character == '<' || character.is_control() {
                self.text.push_str(&format!("\\u{:04x}", character as u32));
            } else {
                self.text.push(character);
            }
        }
    }

    pub fn object(&mut self, members: impl FnOnce(&mut Self)) {
        self.open('{');
        members(self);
        self.close('}');
    }
}

/// An array of an iterator's items.
pub(crate) struct List<I>(pub I);

/// An object whose members a closure appends.
pub(crate) struct Object<F>(pub F);

/// The index of an arc, a node or a point, which JSON counts from 1.
pub(crate) struct Nth(pub usize);

pub(crate) fn arc_list(arcs: &[u32]) -> impl Value {
    List(arcs.iter().map(|&arc| Nth(arc as usize)))
}

impl<I: Iterator<Item: Value> + Clone> Value for List<I> {
    fn append(&self, json: &mut Json) {
        json.open('[');
        for item in self.0.clone() {
            json.entry();
            item.append(json);
        }
        json.close(']');
    }
}

impl<F: Fn(&mut Json)> Value for Object<F> {
    fn append(&self, json: &mut Json) {
        json.object(&self.0);
    }
}

impl Value for Nth {
    fn append(&self, json: &mut Json) {
        (self.0 + 1).append(json);
    }
}

impl Value for usize {
    fn append(&self, json: &mut Json) {
        json.text.push_str(itoa::Buffer::new().format(*self));
    }
}

impl Value for Number {
    fn append(&self, json: &mut Json) {
        if json.as_fractions {
            self.to_fraction().append(json);
        } else {
            push_number(&mut json.text, self);
            json.rounded |= !self.is_decimal();
        }
    }
}

impl Value for f64 {
    fn append(&self, json: &mut Json) {
        json.text.push_str(&if self.is_finite() { format!("{self:?}") } else { "null".into() });
    }
}

impl Value for bool {
    fn append(&self, json: &mut Json) {
        json.text.push_str(if *self { "true" } else { "false" });
    }
}

impl Value for str {
    fn append(&self, json: &mut Json) {
        json.text.push('"');
        if self.bytes().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\' | b'<')) {
            json.text.push_str(self);
        } else {
            json.push_tamed(&self.replace('\\', "\\\\").replace('"', "\\\""));
        }
        json.text.push('"');
    }
}

impl Value for String {
    fn append(&self, json: &mut Json) {
        self.as_str().append(json);
    }
}

impl Value for Cow<'_, str> {
    fn append(&self, json: &mut Json) {
        (**self).append(json);
    }
}

impl<T: Value> Value for [T] {
    fn append(&self, json: &mut Json) {
        List(self.iter()).append(json);
    }
}

impl<T: Value> Value for Vec<T> {
    fn append(&self, json: &mut Json) {
        self.as_slice().append(json);
    }
}

impl<T: Value> Value for Option<T> {
    fn append(&self, json: &mut Json) {
        match self {
            Some(value) => value.append(json),
            None => json.text.push_str("null"),
        }
    }
}

impl<A: Value, B: Value> Value for (A, B) {
    fn append(&self, json: &mut Json) {
        json.open('[');
        self.0.append(json);
        json.text.push(',');
        self.1.append(json);
        json.close(']');
    }
}

impl<T: Value + ?Sized> Value for &T {
    fn append(&self, json: &mut Json) {
        (**self).append(json);
    }
}
