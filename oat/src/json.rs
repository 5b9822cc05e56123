//! The syntax tree as JSON, in the form that `docs/oat-tree.md` promises.

use keiko_source::{Source, Span};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::Dialect;
use crate::ast::*;

const VERSION: u32 = 1;

/// One declaration to a line. Indenting would make the text of a deep tree quadratic.
pub(crate) fn write(source: &Source, program: &Program, dialect: Dialect) -> String {
    let text = |declaration: &Declaration| {
        serde_json::to_string(&Node(source, declaration)).expect("every key is a string")
    };
    let declarations: Vec<_> = program.declarations.iter().map(text).collect();
    let heading = format!(r#""version":{VERSION},"language":"oat","dialect":"{dialect}""#);
    let root = r#""kind":"program","line":1,"declarations""#;
    let declarations = declarations.join(",\n");
    format!("{{{heading},\"program\":{{{root}:[\n{declarations}\n]}}}}\n")
}

/// A part of the tree, with the source that gives it its line.
struct Node<'n, T: ?Sized>(&'n Source, &'n T);

/// Writes an object with these keys and values, in this order.
macro_rules! object {
    ($out:expr, $($key:literal: $value:expr),*) => {{
        let mut object = $out.serialize_map(None)?;
        $(object.serialize_entry($key, &$value)?;)*
        object.end()
    }};
}

impl<'n, T: ?Sized> Node<'n, T> {
    fn of<U: ?Sized>(&self, part: &'n U) -> Node<'n, U> {
        Node(self.0, part)
    }

    fn line(&self, span: Span) -> u32 {
        self.0.line_of(span)
    }
}

impl<'n, T> Serialize for Node<'n, [T]>
where
    Node<'n, T>: Serialize,
{
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(self.1.iter().map(|item| self.of(item)))
    }
}

impl Serialize for Node<'_, Declaration<'_>> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let line = self.line(self.1.span());
        match self.1 {
            Declaration::Global(Global { name, value, .. }) => {
                object!(out, "kind": "global", "line": line, "name": name.text, "value": self.of(*value))
            }
            Declaration::Struct(Struct { name, fields, .. }) => {
                object!(out, "kind": "struct", "line": line, "name": name.text, "fields": fields)
            }
            Declaration::Function(Function {
                name,
                parameters,
                signature,
                body,
                ..
            }) => object!(
                out, "kind": "function", "line": line, "name": name.text, "params": parameters,
                "result": signature.result, "body": self.of(body.statements)
            ),
        }
    }
}

impl Serialize for Binding<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        object!(out, "name": self.name.text, "type": self.ty)
    }
}

impl Serialize for Type<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Type::Int => object!(out, "kind": "int"),
            Type::Bool => object!(out, "kind": "bool"),
            Type::Reference(reference) => reference.serialize(out),
            Type::Nullable(reference) => object!(out, "kind": "nullable", "type": reference),
            Type::Unknown => out.serialize_none(),
        }
    }
}

impl Serialize for Reference<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Reference::String => object!(out, "kind": "string"),
            Reference::Struct(name) => object!(out, "kind": "struct", "name": name.text),
            Reference::Array(element) => object!(out, "kind": "array", "element": element),
            Reference::Function(Signature { parameters, result }) => {
                object!(out, "kind": "function", "params": parameters, "result": result)
            }
        }
    }
}

impl Serialize for Returns<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Returns::Void => object!(out, "kind": "void"),
            Returns::Value(ty) => ty.serialize(out),
        }
    }
}

impl Serialize for Node<'_, Local<'_>> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Local { name, value, span } = self.1;
        object!(out, "kind": "var", "line": self.line(*span), "name": name.text, "value": self.of(*value))
    }
}

impl Serialize for Node<'_, Statement<'_>> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        use StatementKind as Kind;
        let line = self.line(self.1.span);
        match &self.1.kind {
            Kind::Declare(local) => self.of(local).serialize(out),
            Kind::Assign { target, value } => object!(
                out, "kind": "assign", "line": line, "target": self.of(*target), "value": self.of(*value)
            ),
            Kind::Call(Call { callee, arguments }) => object!(
                out, "kind": "call", "line": line, "callee": self.of(*callee), "args": self.of(*arguments)
            ),
            Kind::Return(value) => {
                object!(out, "kind": "return", "line": line, "value": value.map(|value| self.of(value)))
            }
            Kind::If {
                condition,
                branches,
            } => object!(
                out, "kind": "if", "line": line, "condition": self.of(*condition),
                "then": self.of(branches.then.statements), "else": self.of(otherwise(branches))
            ),
            Kind::IfNonNull {
                reference,
                name,
                value,
                branches,
            } => object!(
                out, "kind": "if_nonnull", "line": line, "type": reference, "name": name.text,
                "value": self.of(*value), "then": self.of(branches.then.statements),
                "else": self.of(otherwise(branches))
            ),
            Kind::While { condition, body } => object!(
                out, "kind": "while", "line": line, "condition": self.of(*condition),
                "body": self.of(body.statements)
            ),
            Kind::For(For {
                locals,
                condition,
                step,
                body,
            }) => object!(
                out, "kind": "for", "line": line, "vars": self.of(*locals),
                "condition": condition.map(|condition| self.of(condition)),
                "step": step.map(|step| self.of(step)), "body": self.of(body.statements)
            ),
        }
    }
}

fn otherwise<'a>(branches: &Branches<'a>) -> &'a [Statement<'a>] {
    branches.otherwise.map_or(&[], |block| block.statements)
}

impl Serialize for Node<'_, Expression<'_>> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        use ExpressionKind as Kind;
        let line = self.line(self.1.span);
        match self.1.kind {
            Kind::Int(value) => object!(out, "kind": "int", "line": line, "value": value),
            Kind::Bool(value) => object!(out, "kind": "bool", "line": line, "value": value),
            Kind::String(bytes) => object!(out, "kind": "string", "line": line, "bytes": bytes),
            Kind::Null(reference) => object!(out, "kind": "null", "line": line, "type": reference),
            Kind::Variable(name) => object!(out, "kind": "name", "line": line, "name": name.text),
            Kind::Index { array, index } => {
                object!(out, "kind": "index", "line": line, "array": self.of(array), "index": self.of(index))
            }
            Kind::Field { record, field } => {
                object!(out, "kind": "field", "line": line, "record": self.of(record), "name": field.text)
            }
            Kind::Length(array) => {
                object!(out, "kind": "length", "line": line, "array": self.of(array))
            }
            Kind::Call(Call { callee, arguments }) => {
                object!(out, "kind": "call", "line": line, "callee": self.of(callee), "args": self.of(arguments))
            }
            Kind::Unary(operator, operand) => {
                object!(out, "kind": "unary", "line": line, "op": operator.symbol(), "operand": self.of(operand))
            }
            Kind::Binary(operator, left, right) => object!(
                out, "kind": "binary", "line": line, "op": operator.symbol(), "left": self.of(left),
                "right": self.of(right)
            ),
            Kind::ArrayLiteral { element, values } => {
                object!(out, "kind": "array", "line": line, "element": element, "values": self.of(values))
            }
            Kind::NewArray { element, size } => {
                object!(out, "kind": "new_array", "line": line, "element": element, "size": self.of(size))
            }
            Kind::NewArrayInit {
                element,
                size,
                index,
                body,
            } => object!(
                out, "kind": "new_array_init", "line": line, "element": element, "size": self.of(size),
                "name": index.text, "value": self.of(body)
            ),
            Kind::NewStruct { name, fields } => {
                object!(out, "kind": "new_struct", "line": line, "name": name.text, "fields": self.of(fields))
            }
        }
    }
}

impl Serialize for Node<'_, FieldValue<'_>> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        object!(out, "name": self.1.name.text, "value": self.of(&self.1.value))
    }
}
