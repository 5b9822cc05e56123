//! Names and types as messages and judgments write them. Both are cut short if they are huge, so
//! that mentioning one takes constant time.

use std::fmt::{self, Display, Formatter};

use keiko_source::abbreviate;

use crate::ast::{Name, Reference, Returns, Signature, Type};

const LONGEST_NAME: usize = 48;
const MOST_TYPE_PARTS: usize = 24;

impl Display for Name<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(&abbreviate(self.text, LONGEST_NAME))
    }
}

impl Display for Type<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Printer::new(out).ty(*self)
    }
}

impl Display for Reference<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Printer::new(out).reference(self)
    }
}

impl Display for Signature<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Printer::new(out).signature(self)
    }
}

impl Display for Returns<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Printer::new(out).result(*self)
    }
}

struct Printer<'p, 'f> {
    out: &'p mut Formatter<'f>,
    parts_left: usize,
}

impl<'p, 'f> Printer<'p, 'f> {
    fn new(out: &'p mut Formatter<'f>) -> Self {
        Printer {
            out,
            parts_left: MOST_TYPE_PARTS,
        }
    }

    fn ty(&mut self, ty: Type) -> fmt::Result {
        if self.parts_left == 0 {
            return self.out.write_str("…");
        }
        self.parts_left -= 1;
        match ty {
            Type::Int => self.out.write_str("int"),
            Type::Bool => self.out.write_str("bool"),
            Type::Unknown => self.out.write_str("?"),
            Type::Reference(reference) => self.reference(reference),
            Type::Nullable(reference) => self.suffixed(Type::Reference(reference), "?"),
        }
    }

    /// Without brackets, a suffix would join a function's result.
    fn suffixed(&mut self, ty: Type, suffix: &str) -> fmt::Result {
        let is_function = matches!(ty, Type::Reference(Reference::Function(_)));
        let (open, close) = if is_function { ("(", ")") } else { ("", "") };
        self.out.write_str(open)?;
        self.ty(ty)?;
        write!(self.out, "{close}{suffix}")
    }

    fn reference(&mut self, reference: &Reference) -> fmt::Result {
        match reference {
            Reference::String => self.out.write_str("string"),
            Reference::Struct(name) => write!(self.out, "{name}"),
            Reference::Array(element) => self.suffixed(*element, "[]"),
            Reference::Function(signature) => self.signature(signature),
        }
    }

    fn signature(&mut self, signature: &Signature) -> fmt::Result {
        self.out.write_str("(")?;
        for (position, &parameter) in signature.parameters.iter().enumerate() {
            let is_last_shown = self.parts_left == 0;
            self.out.write_str(if position > 0 { ", " } else { "" })?;
            self.ty(parameter)?;
            if is_last_shown {
                break;
            }
        }
        self.out.write_str(") -> ")?;
        self.result(signature.result)
    }

    fn result(&mut self, result: Returns) -> fmt::Result {
        match result {
            Returns::Void => self.out.write_str("void"),
            Returns::Value(ty) => self.ty(ty),
        }
    }
}
