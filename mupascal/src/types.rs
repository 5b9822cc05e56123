//! Types, kept in tables so that comparing two takes one step.
//!
//! Arrays and procedures are equal by structure, so each shape is entered once. Records and
//! pointers are equal by name, so each one written is entered afresh.

use std::rc::Rc;

use keiko_source::abbreviate;
use rustc_hash::FxHashMap;

/// The most bytes in one array or record: all the memory that a program can have.
pub(crate) const MAX_TYPE_BYTES: u64 = 1 << 30;

/// How much of a type a message spells out.
const SHOWN_LEVELS: usize = 4;
const SHOWN_PARTS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Integer,
    Boolean,
    Char,
    Nil,
    Aggregate(usize),
    Pointer(usize),
    Procedure(usize),
    /// What a built-in procedure accepts, where that is more than one type.
    Any(Family),
    /// The type of a phrase whose error has been reported. It fits everywhere, so one mistake
    /// makes one message.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Family {
    CharArray,
    Pointer,
    Ordinal,
}

impl Type {
    pub(crate) fn is_scalar(self) -> bool {
        !matches!(self, Type::Aggregate(_) | Type::Procedure(_))
    }
}

pub(crate) struct Aggregate<'a> {
    pub(crate) shape: Shape<'a>,
    /// Its size without padding, which is the back end's business.
    pub(crate) bytes: u64,
    pub(crate) height: usize,
}

pub(crate) enum Shape<'a> {
    Array(u32, Type),
    Record(Record<'a>),
}

#[derive(Default)]
pub(crate) struct Record<'a> {
    pub(crate) name: Option<&'a str>,
    pub(crate) fields: Vec<(&'a str, Type)>,
    pub(crate) positions: FxHashMap<&'a str, usize>,
}

struct Pointer<'a> {
    name: Option<&'a str>,
    target: Type,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Formal {
    Value(Type),
    Reference(Type),
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Signature {
    pub(crate) parameters: Vec<Formal>,
    pub(crate) result: Option<Type>,
}

#[derive(Default)]
pub(crate) struct Types<'a> {
    /// The parts of an aggregate come before it.
    pub(crate) aggregates: Vec<Aggregate<'a>>,
    pointers: Vec<Pointer<'a>>,
    signatures: Vec<Rc<Signature>>,
    known_arrays: FxHashMap<(u32, Type), Type>,
    known_signatures: FxHashMap<Rc<Signature>, Type>,
}

impl<'a> Types<'a> {
    pub(crate) fn array(&mut self, length: u32, element: Type) -> Type {
        if let Some(&known) = self.known_arrays.get(&(length, element)) {
            return known;
        }
        let (bytes, height) = self.measure(element);
        let bytes = bytes.saturating_mul(length.into());
        let array = self.aggregate(Shape::Array(length, element), bytes, height);
        self.known_arrays.insert((length, element), array);
        array
    }

    pub(crate) fn record(&mut self, record: Record<'a>) -> Type {
        let (mut bytes, mut height) = (0_u64, 0);
        for &(_, ty) in &record.fields {
            let field = self.measure(ty);
            (bytes, height) = (bytes.saturating_add(field.0), height.max(field.1));
        }
        self.aggregate(Shape::Record(record), bytes, height)
    }

    fn aggregate(&mut self, shape: Shape<'a>, bytes: u64, tallest_part: usize) -> Type {
        let height = tallest_part + 1;
        self.aggregates.push(Aggregate {
            shape,
            bytes,
            height,
        });
        Type::Aggregate(self.aggregates.len() - 1)
    }

    pub(crate) fn pointer(&mut self, target: Type) -> Type {
        self.pointers.push(Pointer { name: None, target });
        Type::Pointer(self.pointers.len() - 1)
    }

    /// Completes a pointer type that was written before its target.
    pub(crate) fn point(&mut self, pointer: Type, target: Type) {
        if let Type::Pointer(index) = pointer {
            self.pointers[index].target = target;
        }
    }

    pub(crate) fn procedure(&mut self, signature: Signature) -> Type {
        let known = self.known_signatures.entry(Rc::new(signature));
        *known.or_insert_with_key(|signature| {
            self.signatures.push(Rc::clone(signature));
            Type::Procedure(self.signatures.len() - 1)
        })
    }

    /// Messages call a record or a pointer by the first name that it is given.
    pub(crate) fn christen(&mut self, ty: Type, name: &'a str) {
        let slot = match ty {
            Type::Pointer(index) => &mut self.pointers[index].name,
            Type::Aggregate(index) => match &mut self.aggregates[index].shape {
                Shape::Record(record) => &mut record.name,
                Shape::Array(..) => return,
            },
            _ => return,
        };
        slot.get_or_insert(name);
    }

    /// The size of a type in bytes, and how deeply its aggregates nest.
    pub(crate) fn measure(&self, ty: Type) -> (u64, usize) {
        match ty {
            Type::Aggregate(index) => (self.aggregates[index].bytes, self.aggregates[index].height),
            Type::Boolean | Type::Char | Type::Unknown => (1, 0),
            _ => (4, 0),
        }
    }

    fn shape(&self, ty: Type) -> Option<&Shape<'a>> {
        match ty {
            Type::Aggregate(index) => Some(&self.aggregates[index].shape),
            _ => None,
        }
    }

    pub(crate) fn as_array(&self, ty: Type) -> Option<(u32, Type)> {
        match *self.shape(ty)? {
            Shape::Array(length, element) => Some((length, element)),
            Shape::Record(_) => None,
        }
    }

    pub(crate) fn as_record(&self, ty: Type) -> Option<&Record<'a>> {
        match self.shape(ty)? {
            Shape::Record(record) => Some(record),
            Shape::Array(..) => None,
        }
    }

    pub(crate) fn target(&self, ty: Type) -> Option<Type> {
        match ty {
            Type::Pointer(index) => Some(self.pointers[index].target),
            _ => None,
        }
    }

    pub(crate) fn signature(&self, ty: Type) -> Option<Rc<Signature>> {
        match ty {
            Type::Procedure(index) => Some(Rc::clone(&self.signatures[index])),
            _ => None,
        }
    }

    /// Whether a value of type `found` will do where `wanted` is.
    pub(crate) fn fits(&self, found: Type, wanted: Type) -> bool {
        match (found, wanted) {
            (Type::Unknown, _) | (_, Type::Unknown) => true,
            (Type::Nil, Type::Pointer(_)) | (Type::Pointer(_), Type::Any(Family::Pointer)) => true,
            (Type::Integer | Type::Char | Type::Boolean, Type::Any(Family::Ordinal)) => true,
            (_, Type::Any(Family::CharArray)) => {
                matches!(self.as_array(found), Some((_, Type::Char)))
            }
            _ => found == wanted,
        }
    }

    pub(crate) fn show(&self, ty: Type) -> String {
        self.show_levels(ty, SHOWN_LEVELS)
    }

    pub(crate) fn show_formal(&self, formal: Formal) -> String {
        self.show_formal_levels(formal, SHOWN_LEVELS)
    }

    fn show_formal_levels(&self, formal: Formal, levels: usize) -> String {
        match formal {
            Formal::Value(ty) => self.show_levels(ty, levels),
            Formal::Reference(ty) => format!("var {}", self.show_levels(ty, levels)),
        }
    }

    fn show_levels(&self, ty: Type, levels: usize) -> String {
        let part = |ty| self.show_levels(ty, levels - 1);
        match ty {
            Type::Integer => "integer".into(),
            Type::Boolean => "boolean".into(),
            Type::Char => "char".into(),
            Type::Nil => "nil".into(),
            Type::Unknown => "?".into(),
            Type::Any(Family::CharArray) => "array n of char".into(),
            Type::Any(Family::Pointer) => "pointer to t".into(),
            Type::Any(Family::Ordinal) => "integer, char or boolean".into(),
            _ if levels == 0 => "…".into(),
            Type::Pointer(index) => match self.pointers[index].name {
                Some(name) => abbreviate(name, 40).into(),
                None => format!("pointer to {}", part(self.pointers[index].target)),
            },
            Type::Aggregate(index) => match &self.aggregates[index].shape {
                Shape::Array(length, element) => format!("array {length} of {}", part(*element)),
                Shape::Record(Record {
                    name: Some(name), ..
                }) => abbreviate(name, 40).into(),
                Shape::Record(record) => {
                    let field = |&(name, ty)| {
                        let ty = self.show_levels(ty, (levels - 1).min(1));
                        format!("{}: {ty}", abbreviate(name, 40))
                    };
                    format!("record {} end", list(record.fields.iter().map(field)))
                }
            },
            Type::Procedure(index) => {
                let Signature { parameters, result } = &*self.signatures[index];
                let formal = |&formal| self.show_formal_levels(formal, (levels - 1).min(2));
                let result = result.map(|ty| format!(": {}", part(ty)));
                let parameters = list(parameters.iter().map(formal));
                format!("proc({parameters}){}", result.unwrap_or_default())
            }
        }
    }
}

fn list(mut parts: impl ExactSizeIterator<Item = String>) -> String {
    let shown: Vec<String> = parts.by_ref().take(SHOWN_PARTS).collect();
    shown.join("; ") + if parts.len() > 0 { "; …" } else { "" }
}
