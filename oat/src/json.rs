//! The syntax tree as JSON, in the form that `docs/oat-tree.md` promises.

use keiko_source::json::{Object, ToJson, Writer};
use keiko_source::{Source, Span};

use crate::Dialect;
use crate::ast::*;

const VERSION: u32 = 1;

pub(crate) fn write(source: &Source, program: &Program, dialect: Dialect) -> String {
    let mut json = Writer::new(source, ());
    json.object()
        .field("version", VERSION)
        .field("language", "oat")
        .field("dialect", dialect.name())
        .field("program", program);
    json.finish()
}

impl ToJson for Name<'_> {
    fn write(&self, json: &mut Writer) {
        self.text.write(json);
    }
}

impl ToJson for Program<'_> {
    fn write(&self, json: &mut Writer) {
        json.node("program", Span::at(0))
            .lines("declarations", &self.declarations);
    }
}

impl ToJson for Declaration<'_> {
    fn write(&self, json: &mut Writer) {
        let span = self.span();
        match self {
            Declaration::Global(Global { name, value, .. }) => json
                .node("global", span)
                .field("name", name)
                .field("value", value),
            Declaration::Struct(Struct { name, fields, .. }) => json
                .node("struct", span)
                .field("name", name)
                .field("fields", fields),
            Declaration::Function(function) => json
                .node("function", span)
                .field("name", function.name)
                .field("params", &function.parameters)
                .field("result", function.signature.result)
                .lines("body", function.body.statements),
        };
    }
}

impl ToJson for Binding<'_> {
    fn write(&self, json: &mut Writer) {
        json.object()
            .field("name", self.name)
            .field("type", self.ty);
    }
}

impl ToJson for Type<'_> {
    fn write(&self, json: &mut Writer) {
        match self {
            Type::Int => drop(json.kind("int")),
            Type::Bool => drop(json.kind("bool")),
            Type::Nullable(reference) => drop(json.kind("nullable").field("type", reference)),
            Type::Reference(reference) => reference.write(json),
            Type::Unknown => None::<Self>.write(json),
        }
    }
}

impl ToJson for Reference<'_> {
    fn write(&self, json: &mut Writer) {
        match self {
            Reference::String => json.kind("string"),
            Reference::Struct(name) => json.kind("struct").field("name", name),
            Reference::Array(element) => json.kind("array").field("element", element),
            Reference::Function(Signature { parameters, result }) => json
                .kind("function")
                .field("params", parameters)
                .field("result", result),
        };
    }
}

impl ToJson for Returns<'_> {
    fn write(&self, json: &mut Writer) {
        match self {
            Returns::Void => drop(json.kind("void")),
            Returns::Value(ty) => ty.write(json),
        }
    }
}

impl ToJson for Local<'_> {
    fn write(&self, json: &mut Writer) {
        local(json, self);
    }
}

fn local<'w, 's>(json: &'w mut Writer<'s>, local: &Local<'_>) -> Object<'w, 's> {
    json.node("var", local.span)
        .field("name", local.name)
        .field("value", local.value)
}

impl ToJson for Statement<'_> {
    fn write(&self, json: &mut Writer) {
        use StatementKind as Kind;
        let span = self.span;
        match &self.kind {
            Kind::Declare(parts) => local(json, parts),
            Kind::Assign { target, value } => json
                .node("assign", span)
                .field("target", target)
                .field("value", value),
            Kind::Call(parts) => call(json, parts, span),
            Kind::Return(value) => json.node("return", span).field("value", value),
            Kind::If {
                condition,
                branches,
            } => with_branches(
                json.node("if", span).field("condition", condition),
                branches,
            ),
            Kind::IfNonNull {
                reference,
                name,
                value,
                branches,
            } => {
                let node = json.node("if_nonnull", span).field("type", reference);
                with_branches(node.field("name", name).field("value", value), branches)
            }
            Kind::While { condition, body } => json
                .node("while", span)
                .field("condition", condition)
                .lines("body", body.statements),
            Kind::For(parts) => json
                .node("for", span)
                .field("vars", parts.locals)
                .field("condition", parts.condition)
                .field("step", parts.step)
                .lines("body", parts.body.statements),
        };
    }
}

fn with_branches<'w, 's>(node: Object<'w, 's>, branches: &Branches<'_>) -> Object<'w, 's> {
    let otherwise = branches.otherwise.iter().flat_map(|block| block.statements);
    node.lines("then", branches.then.statements)
        .lines("else", otherwise)
}

fn call<'w, 's>(json: &'w mut Writer<'s>, call: &Call<'_>, span: Span) -> Object<'w, 's> {
    json.node("call", span)
        .field("callee", call.callee)
        .field("args", call.arguments)
}

impl ToJson for Expression<'_> {
    fn write(&self, json: &mut Writer) {
        use ExpressionKind as Kind;
        let span = self.span;
        match &self.kind {
            Kind::Int(value) => json.node("int", span).field("value", value),
            Kind::Bool(value) => json.node("bool", span).field("value", value),
            Kind::String(bytes) => json.node("string", span).field("bytes", bytes),
            Kind::Null(reference) => json.node("null", span).field("type", reference),
            Kind::Variable(name) => json.node("name", span).field("name", name),
            Kind::Index { array, index } => json
                .node("index", span)
                .field("array", array)
                .field("index", index),
            Kind::Field { record, field } => json
                .node("field", span)
                .field("record", record)
                .field("name", field),
            Kind::Length(array) => json.node("length", span).field("array", array),
            Kind::Call(parts) => call(json, parts, span),
            Kind::Unary(operator, operand) => json
                .node("unary", span)
                .field("op", operator.symbol())
                .field("operand", operand),
            Kind::Binary(operator, left, right) => json
                .node("binary", span)
                .field("op", operator.symbol())
                .field("left", left)
                .field("right", right),
            Kind::ArrayLiteral { element, values } => json
                .node("array", span)
                .field("element", element)
                .field("values", values),
            Kind::NewArray { element, size } => json
                .node("new_array", span)
                .field("element", element)
                .field("size", size),
            Kind::NewArrayInit {
                element,
                size,
                index,
                body,
            } => json
                .node("new_array_init", span)
                .field("element", element)
                .field("size", size)
                .field("name", index)
                .field("value", body),
            Kind::NewStruct { name, fields } => json
                .node("new_struct", span)
                .field("name", name)
                .field("fields", fields),
        };
    }
}

impl ToJson for FieldValue<'_> {
    fn write(&self, json: &mut Writer) {
        json.object()
            .field("name", self.name)
            .field("value", self.value);
    }
}
