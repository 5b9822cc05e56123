//! Writing a syntax tree as JSON, in the layout that all the front ends share.
//!
//! The text is written as the tree is walked, so memory stays in step with the source.
//!
//! ```
//! use keiko_source::json::{ToJson, Writer};
//! use keiko_source::{Source, Span};
//!
//! struct Call(&'static str, Vec<Call>, Span);
//!
//! impl ToJson for Call {
//!     fn write(&self, json: &mut Writer) {
//!         json.node("call", self.2).field("name", self.0).lines("args", &self.1);
//!     }
//! }
//!
//! let source = Source::new("example", "f(\ng())");
//! let mut json = Writer::new(&source, ());
//! Call("f", vec![Call("g", vec![], Span::at(3))], Span::at(0)).write(&mut json);
//! assert_eq!(json.finish(), r#"{"kind":"call","line":1,"name":"f","args":[
//!   {"kind":"call","line":2,"name":"g","args":[]}]}
//! "#);
//! ```

use std::fmt::{Display, Write};

use crate::{Source, Span};

/// Deeper lines are indented no further, or the output would grow quadratically.
const DEEPEST_INDENT: usize = 16;

/// A part of a tree. `C` is what it needs to know about the whole, if anything.
pub trait ToJson<C = ()> {
    /// Writes exactly one value.
    fn write(&self, json: &mut Writer<'_, C>);
}

/// The text written so far.
#[derive(Debug)]
pub struct Writer<'s, C = ()> {
    source: &'s Source,
    context: C,
    text: String,
    depth: usize,
}

impl<'s, C> Writer<'s, C> {
    /// A writer for a tree that was read from `source`.
    pub fn new(source: &'s Source, context: C) -> Self {
        Self {
            source,
            context,
            text: String::new(),
            depth: 0,
        }
    }

    /// What was given to [`new`](Self::new).
    pub fn context(&self) -> &C {
        &self.context
    }

    /// Starts an object.
    pub fn object(&mut self) -> Object<'_, 's, C> {
        self.text.push('{');
        Object(self)
    }

    /// Starts an object with its `kind`.
    pub fn kind(&mut self, kind: &str) -> Object<'_, 's, C> {
        self.object().field("kind", kind)
    }

    /// Starts an object with its `kind`, and the `line` on which `span` starts.
    pub fn node(&mut self, kind: &str, span: Span) -> Object<'_, 's, C> {
        let line = self.source.line_of(span);
        self.kind(kind).field("line", line)
    }

    /// The text, with a final newline.
    pub fn finish(self) -> String {
        self.text + "\n"
    }

    fn raw(&mut self, text: impl Display) {
        write!(self.text, "{text}").expect("a string can always grow");
    }

    fn array(&mut self, items: impl IntoIterator<Item: ToJson<C>>, indent: Option<usize>) {
        self.text.push('[');
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.text.push(',');
            }
            if let Some(indent) = indent {
                self.raw(format_args!("\n{:indent$}", ""));
            }
            item.write(self);
        }
        self.text.push(']');
    }
}

/// An object that is being written. Dropping it closes it.
#[derive(Debug)]
pub struct Object<'w, 's, C = ()>(&'w mut Writer<'s, C>);

impl<C> Object<'_, '_, C> {
    /// Adds a key and its value.
    pub fn field(mut self, key: &str, value: impl ToJson<C>) -> Self {
        self.key(key);
        value.write(self.0);
        self
    }

    /// Adds a key and a list that has each item on a line of its own.
    pub fn lines(mut self, key: &str, items: impl IntoIterator<Item: ToJson<C>>) -> Self {
        self.key(key);
        self.0.depth += 1;
        let indent = 2 * self.0.depth.min(DEEPEST_INDENT);
        self.0.array(items, Some(indent));
        self.0.depth -= 1;
        self
    }

    fn key(&mut self, key: &str) {
        if !self.0.text.ends_with('{') {
            self.0.text.push(',');
        }
        key.write(self.0);
        self.0.text.push(':');
    }
}

impl<C> Drop for Object<'_, '_, C> {
    fn drop(&mut self) {
        self.0.text.push('}');
    }
}

impl<C> ToJson<C> for str {
    fn write(&self, json: &mut Writer<'_, C>) {
        json.text += &serde_json::to_string(self).expect("any text can be written as JSON");
    }
}

impl<C, T: ToJson<C> + ?Sized> ToJson<C> for &T {
    fn write(&self, json: &mut Writer<'_, C>) {
        (**self).write(json);
    }
}

impl<C, T: ToJson<C>> ToJson<C> for Option<T> {
    fn write(&self, json: &mut Writer<'_, C>) {
        match self {
            Some(value) => value.write(json),
            None => json.raw("null"),
        }
    }
}

impl<C, T: ToJson<C>> ToJson<C> for [T] {
    fn write(&self, json: &mut Writer<'_, C>) {
        json.array(self, None);
    }
}

impl<C, T: ToJson<C>> ToJson<C> for Vec<T> {
    fn write(&self, json: &mut Writer<'_, C>) {
        json.array(self, None);
    }
}

macro_rules! written_as_displayed {
    ($($scalar:ty),*) => {$(
        impl<C> ToJson<C> for $scalar {
            fn write(&self, json: &mut Writer<'_, C>) {
                json.raw(self);
            }
        }
    )*};
}

written_as_displayed!(bool, u8, u32, u64, usize, i32, i64);
