//! The syntax tree as JSON, in the form that `docs/mupascal-tree.md` promises.

use keiko_source::json::{self, ToJson};
use keiko_source::{Source, Span};

use crate::ast::*;

const VERSION: u32 = 1;

/// What `true` and `false` are in this program.
#[derive(PartialEq)]
enum Truth {
    Literal,
    Redeclared,
}

type Writer<'s> = json::Writer<'s, Truth>;
type Object<'w, 's> = json::Object<'w, 's, Truth>;

pub(crate) fn write(source: &Source, program: &Program<'_>) -> String {
    let truth = if program.redeclares_truth {
        Truth::Redeclared
    } else {
        Truth::Literal
    };
    let mut json = Writer::new(source, truth);
    json.object()
        .field("version", VERSION)
        .field("language", "mupascal")
        .field("dialect", program.dialect.name())
        .field("program", &program.block);
    json.finish()
}

impl ToJson<Truth> for Name<'_> {
    fn write(&self, json: &mut Writer) {
        self.text.write(json);
    }
}

impl ToJson<Truth> for Block<'_> {
    fn write(&self, json: &mut Writer) {
        with_block(json.node("block", self.span), self);
    }
}

fn with_block<'w, 's>(node: Object<'w, 's>, block: &Block<'_>) -> Object<'w, 's> {
    node.lines("declarations", block.declarations.iter().flat_map(entries))
        .lines("body", block.body)
}

/// A declaration as the tree lists it, which is one type at a time.
enum Entry<'e> {
    Constant(&'e Name<'e>, &'e Expr<'e>),
    Type(&'e Name<'e>, &'e TypeExpr<'e>),
    Variables(&'e Group<'e>),
    Procedure(&'e Heading<'e>, &'e Block<'e>),
}

fn entries<'e>(declaration: &'e Declaration<'e>) -> Vec<Entry<'e>> {
    match declaration {
        Declaration::Constant(name, value) => vec![Entry::Constant(name, value)],
        Declaration::Types(all) => all.iter().map(|(name, ty)| Entry::Type(name, ty)).collect(),
        Declaration::Variables(group) => vec![Entry::Variables(group)],
        Declaration::Procedure(heading, block) => vec![Entry::Procedure(heading, block)],
    }
}

impl ToJson<Truth> for Entry<'_> {
    fn write(&self, json: &mut Writer) {
        match self {
            Entry::Constant(name, value) => json
                .node("const", name.span)
                .field("name", name)
                .field("value", value),
            Entry::Type(name, ty) => json
                .node("type", name.span)
                .field("name", name)
                .field("type", ty),
            Entry::Variables(variables) => group(json, "var", variables),
            Entry::Procedure(first, block) => with_block(heading(json, "proc", first), block),
        };
    }
}

impl ToJson<Truth> for Group<'_> {
    fn write(&self, json: &mut Writer) {
        group(json, "var", self);
    }
}

fn group<'w, 's>(json: &'w mut Writer<'s>, kind: &str, group: &Group<'_>) -> Object<'w, 's> {
    json.node(kind, group.span)
        .field("names", &group.names)
        .field("type", group.ty)
}

fn heading<'w, 's>(json: &'w mut Writer<'s>, kind: &str, heading: &Heading<'_>) -> Object<'w, 's> {
    json.node(kind, heading.span)
        .field("name", heading.name)
        .field("params", &heading.parameters)
        .field("result", heading.result)
}

impl ToJson<Truth> for Parameter<'_> {
    fn write(&self, json: &mut Writer) {
        match self {
            Parameter::Value(names) => group(json, "value_param", names),
            Parameter::Reference(names) => group(json, "var_param", names),
            Parameter::Procedure(procedure) => heading(json, "proc_param", procedure),
        };
    }
}

impl ToJson<Truth> for TypeExpr<'_> {
    fn write(&self, json: &mut Writer) {
        let span = self.span;
        match &self.kind {
            TypeKind::Name(name) => json.node("named", span).field("name", name),
            TypeKind::Array(length, element) => json
                .node("array", span)
                .field("length", length)
                .field("element", element),
            TypeKind::Pointer(target) => json.node("pointer", span).field("target", target),
            TypeKind::Record(fields) => json.node("record", span).field("fields", fields),
        };
    }
}

impl ToJson<Truth> for Stmt<'_> {
    fn write(&self, json: &mut Writer) {
        use StmtKind::*;
        let span = self.span;
        match &self.kind {
            Assign(target, value) => json
                .node("assign", span)
                .field("target", target)
                .field("value", value),
            Call(parts) => call(json, parts, span),
            Print(value) => json.node("print", span).field("value", value),
            Newline => json.node("newline", span),
            Return(value) => json.node("return", span).field("value", value),
            If(arms, otherwise) => json
                .node("if", span)
                .field("arms", arms)
                .lines("else", *otherwise),
            While(arms) => json.node("while", span).field("arms", arms),
            Repeat(body, test) => json
                .node("repeat", span)
                .lines("body", *body)
                .field("test", test),
            Loop(body) => json.node("loop", span).lines("body", *body),
            Exit => json.node("exit", span),
            For {
                variable,
                from,
                to,
                body,
            } => json
                .node("for", span)
                .field("name", variable)
                .field("from", from)
                .field("to", to)
                .lines("body", *body),
            Case(selector, arms, otherwise) => json
                .node("case", span)
                .field("selector", selector)
                .lines("arms", arms)
                .lines("else", *otherwise),
            Local(groups, body) => json
                .node("local", span)
                .field("declarations", groups)
                .lines("body", *body),
        };
    }
}

impl ToJson<Truth> for Guarded<'_> {
    fn write(&self, json: &mut Writer) {
        json.node("arm", self.test.span)
            .field("test", self.test)
            .lines("body", self.body);
    }
}

impl ToJson<Truth> for Arm<'_> {
    fn write(&self, json: &mut Writer) {
        json.node("case_arm", self.labels[0].span)
            .field("labels", &self.labels)
            .lines("body", self.body);
    }
}

fn call<'w, 's>(json: &'w mut Writer<'s>, call: &Call<'_>, span: Span) -> Object<'w, 's> {
    json.node("call", span)
        .field("name", call.callee)
        .field("args", &call.arguments)
}

impl ToJson<Truth> for Expr<'_> {
    fn write(&self, json: &mut Writer) {
        use ExprKind::*;
        let (span, truth_is_literal) = (self.span, *json.context() == Truth::Literal);
        match &self.kind {
            Number(value) => json.node("number", span).field("value", value),
            Char(value) => json.node("char", span).field("value", value),
            String(value) => json.node("string", span).field("value", value.as_str()),
            Nil => json.node("nil", span),
            Name(name) if truth_is_literal && matches!(name.text, "true" | "false") => json
                .node("boolean", span)
                .field("value", name.text == "true"),
            Name(name) => json.node("name", span).field("name", name),
            Subscript(array, index) => json
                .node("index", span)
                .field("array", array)
                .field("index", index),
            Field(record, name) => json
                .node("field", span)
                .field("record", record)
                .field("name", name),
            Dereference(pointer) => json.node("deref", span).field("pointer", pointer),
            Call(parts) => call(json, parts, span),
            Unary(operator, operand) => json
                .node("unary", span)
                .field("op", operator.symbol())
                .field("operand", operand),
            Binary(operator, left, right) => json
                .node("binary", span)
                .field("op", operator.symbol())
                .field("left", left)
                .field("right", right),
            If(test, then, otherwise) => json
                .node("if_expr", span)
                .field("test", test)
                .field("then", then)
                .field("else", otherwise),
        };
    }
}
