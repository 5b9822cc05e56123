//! The syntax tree as JSON, written as it is walked so that memory stays in step with the text.

use std::fmt::Write;

use keiko_source::{Source, Span};

use crate::ast::*;

const VERSION: u32 = 1;
/// Deeper statements are indented no further, or the output would grow quadratically.
const DEEPEST_INDENT: usize = 16;

pub(crate) fn write(source: &Source, program: &Program<'_>) -> String {
    let dialect = program.dialect;
    let mut json = Writer {
        source,
        truth_is_literal: !program.redeclares_truth,
        text: format!(r#"{{"version":{VERSION},"language":"mupascal","dialect":"{dialect}""#),
        depth: 0,
    };
    json.key("program").open("block", program.block.span);
    json.block(&program.block).close();
    json.text + "}\n"
}

struct Writer<'s> {
    source: &'s Source,
    truth_is_literal: bool,
    text: String,
    depth: usize,
}

impl Writer<'_> {
    fn raw(&mut self, text: impl std::fmt::Display) -> &mut Self {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{text}");
        self
    }

    fn open(&mut self, kind: &str, span: Span) -> &mut Self {
        let line = self.source.line_of(span);
        self.raw(format_args!(r#"{{"kind":"{kind}","line":{line}"#))
    }

    fn close(&mut self) -> &mut Self {
        self.raw('}')
    }

    fn key(&mut self, key: &str) -> &mut Self {
        self.raw(format_args!(r#","{key}":"#))
    }

    fn string(&mut self, text: &str) -> &mut Self {
        self.raw(serde_json::Value::from(text))
    }

    fn name(&mut self, name: &Name<'_>) -> &mut Self {
        self.key("name").string(name.text)
    }

    fn list<T>(
        &mut self,
        key: &str,
        items: &[T],
        write: impl for<'w> Fn(&'w mut Self, &T) -> &'w mut Self,
    ) -> &mut Self {
        self.key(key).raw('[');
        for (index, item) in items.iter().enumerate() {
            write(self.raw(if index == 0 { "" } else { "," }), item);
        }
        self.raw(']')
    }

    /// A list with each item on a line of its own.
    fn lines<T>(
        &mut self,
        key: &str,
        items: &[T],
        write: impl for<'w> Fn(&'w mut Self, &T) -> &'w mut Self,
    ) -> &mut Self {
        self.depth += 1;
        self.list(key, items, |json, item| write(json.new_line(), item));
        self.depth -= 1;
        self
    }

    fn new_line(&mut self) -> &mut Self {
        let indent = 2 * self.depth.min(DEEPEST_INDENT);
        self.raw(format_args!("\n{:indent$}", ""))
    }

    fn block(&mut self, block: &Block<'_>) -> &mut Self {
        self.lines("declarations", &block.declarations, Self::declaration)
            .body("body", block.body)
    }

    fn declaration(&mut self, declaration: &Declaration<'_>) -> &mut Self {
        match declaration {
            Declaration::Constant(name, value) => self
                .open("const", name.span)
                .name(name)
                .expr("value", value)
                .close(),
            Declaration::Types(aliases) => {
                for (index, (name, ty)) in aliases.iter().enumerate() {
                    if index > 0 {
                        self.raw(',').new_line();
                    }
                    self.open("type", name.span)
                        .name(name)
                        .ty("type", Some(ty))
                        .close();
                }
                self
            }
            Declaration::Variables(group) => self.variables(group),
            Declaration::Procedure(heading, block) => {
                self.heading("proc", heading).block(block).close()
            }
        }
    }

    fn variables(&mut self, group: &Group<'_>) -> &mut Self {
        self.group("var", group)
    }

    fn group(&mut self, kind: &str, group: &Group<'_>) -> &mut Self {
        self.open(kind, group.span)
            .list("names", &group.names, |json, name| json.string(name.text));
        self.ty("type", group.ty).close()
    }

    /// Leaves the node open, for a procedure's block to follow.
    fn heading(&mut self, kind: &str, heading: &Heading<'_>) -> &mut Self {
        self.open(kind, heading.span).name(&heading.name);
        self.list(
            "params",
            &heading.parameters,
            |json, parameter| match parameter {
                Parameter::Value(group) => json.group("value_param", group),
                Parameter::Reference(group) => json.group("var_param", group),
                Parameter::Procedure(heading) => json.heading("proc_param", heading).close(),
            },
        );
        self.ty("result", heading.result)
    }

    fn ty(&mut self, key: &str, ty: Option<&TypeExpr<'_>>) -> &mut Self {
        self.key(key);
        let Some(&TypeExpr { ref kind, span }) = ty else {
            return self.raw("null");
        };
        match kind {
            TypeKind::Name(name) => self.open("named", span).name(name),
            TypeKind::Array(length, element) => self
                .open("array", span)
                .expr("length", length)
                .ty("element", Some(element)),
            TypeKind::Pointer(target) => self.open("pointer", span).ty("target", Some(target)),
            TypeKind::Record(fields) => {
                self.open("record", span)
                    .list("fields", fields, Self::variables)
            }
        }
        .close()
    }

    fn body(&mut self, key: &str, body: Sequence<'_>) -> &mut Self {
        self.lines(key, body, Self::statement)
    }

    fn statement(&mut self, statement: &Stmt<'_>) -> &mut Self {
        use StmtKind::*;
        let span = statement.span;
        match &statement.kind {
            Assign(target, value) => self
                .open("assign", span)
                .expr("target", target)
                .expr("value", value),
            Call(call) => self.call(call, span),
            Print(value) => self.open("print", span).expr("value", value),
            Newline => self.open("newline", span),
            Return(Some(value)) => self.open("return", span).expr("value", value),
            Return(None) => self.open("return", span).key("value").raw("null"),
            If(arms, otherwise) => self
                .open("if", span)
                .list("arms", arms, Self::guarded)
                .body("else", otherwise),
            While(arms) => self.open("while", span).list("arms", arms, Self::guarded),
            Repeat(body, test) => self
                .open("repeat", span)
                .body("body", body)
                .expr("test", test),
            Loop(body) => self.open("loop", span).body("body", body),
            Exit => self.open("exit", span),
            For {
                variable,
                from,
                to,
                body,
            } => {
                self.open("for", span).name(variable).expr("from", from);
                self.expr("to", to).body("body", body)
            }
            Case(selector, arms, otherwise) => {
                self.open("case", span).expr("selector", selector);
                self.lines("arms", arms, Self::case_arm)
                    .body("else", otherwise)
            }
            Local(groups, body) => self
                .open("local", span)
                .list("declarations", groups, Self::variables)
                .body("body", body),
        }
        .close()
    }

    fn guarded(&mut self, arm: &Guarded<'_>) -> &mut Self {
        self.open("arm", arm.test.span).expr("test", arm.test);
        self.body("body", arm.body).close()
    }

    fn case_arm(&mut self, arm: &Arm<'_>) -> &mut Self {
        self.open("case_arm", arm.labels[0].span);
        self.list("labels", &arm.labels, |json, label| json.value(label));
        self.body("body", arm.body).close()
    }

    fn call(&mut self, call: &Call<'_>, span: Span) -> &mut Self {
        self.open("call", span).name(&call.callee);
        self.list("args", &call.arguments, |json, each| json.value(each))
    }

    fn expr(&mut self, key: &str, expr: &Expr<'_>) -> &mut Self {
        self.key(key).value(expr)
    }

    fn value(&mut self, expr: &Expr<'_>) -> &mut Self {
        use ExprKind::*;
        let span = expr.span;
        match &expr.kind {
            Number(value) => self.open("number", span).key("value").raw(value),
            Char(value) => self.open("char", span).key("value").raw(value),
            String(value) => self.open("string", span).key("value").string(value),
            Nil => self.open("nil", span),
            Name(name) if self.truth_is_literal && matches!(name.text, "true" | "false") => {
                self.open("boolean", span).key("value").raw(name.text)
            }
            Name(name) => self.open("name", span).name(name),
            Subscript(array, index) => self
                .open("index", span)
                .expr("array", array)
                .expr("index", index),
            Field(record, name) => self.open("field", span).expr("record", record).name(name),
            Dereference(pointer) => self.open("deref", span).expr("pointer", pointer),
            Call(call) => self.call(call, span),
            Unary(operator, operand) => {
                self.open("unary", span).key("op").string(operator.symbol());
                self.expr("operand", operand)
            }
            Binary(operator, left, right) => {
                self.open("binary", span)
                    .key("op")
                    .string(operator.symbol());
                self.expr("left", left).expr("right", right)
            }
            If(test, then, otherwise) => {
                self.open("if_expr", span).expr("test", test);
                self.expr("then", then).expr("else", otherwise)
            }
        }
        .close()
    }
}
