//! The tree as text for people to read. Nothing parses it.

use crate::{
    Aggregate, Arm, Call, Callee, Connective, Expr, ExprKind, Function, Order, Place, Program,
    Stmt, StmtKind, Type, UnaryOperator, Variable,
};
use keiko_source::with_large_stack;
use std::fmt::{self, Display, Formatter, Result};

/// Deeper statements are not indented further, so that the text stays in step with the tree.
const MAX_INDENT: usize = 40;

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        with_large_stack(|| {
            Printer {
                program: self,
                out,
                indent: 0,
            }
            .program()
        })
    }
}

impl Program {
    /// One expression of this program, as `Display` shows it.
    pub fn show(&self, expr: &Expr) -> String {
        let print = |out: &mut Formatter<'_>| {
            Printer {
                program: self,
                out,
                indent: 0,
            }
            .expr(expr)
        };
        with_large_stack(|| fmt::from_fn(print).to_string())
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Self::Bool => write!(out, "bool"),
            Self::Byte => write!(out, "byte"),
            Self::Int32 => write!(out, "int32"),
            Self::Int64 => write!(out, "int64"),
            Self::Pointer => write!(out, "pointer"),
            Self::Procedure => write!(out, "procedure"),
            Self::Aggregate(id) => write!(out, "type{}", id.index()),
        }
    }
}

impl Display for Variable {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        write!(out, "{}: {}", self.name, self.ty)
    }
}

impl UnaryOperator {
    /// How the operator is written in listings.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Negate => "-",
            Self::BitNot => "bitnot",
            Self::Not => "not",
        }
    }
}

impl Connective {
    /// How the connective is written in listings.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::And => "and",
            Self::Or => "or",
            Self::AndThen => "and then",
            Self::OrElse => "or else",
        }
    }
}

fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items
        .into_iter()
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(", ")
}

struct Printer<'a, 'f> {
    program: &'a Program,
    out: &'a mut Formatter<'f>,
    indent: usize,
}

impl Printer<'_, '_> {
    fn text(&mut self, text: impl Display) -> Result {
        write!(self.out, "{text}")
    }

    fn line(&mut self, text: impl Display) -> Result {
        write!(
            self.out,
            "\n{:1$}{text}",
            "",
            2 * self.indent.min(MAX_INDENT)
        )
    }

    fn program(&mut self) -> Result {
        for (id, aggregate) in self.program.aggregates() {
            let ty = Type::Aggregate(id);
            match aggregate {
                Aggregate::Array { element, length } => {
                    writeln!(self.out, "{ty} = array {length} of {element}")?;
                }
                Aggregate::Record { name, fields } => {
                    let fields = fields
                        .iter()
                        .map(|field| format!("{}: {}", field.name, field.ty));
                    writeln!(self.out, "{ty} = record {name} ({})", listed(fields))?;
                }
            }
        }
        for (_, global) in self.program.globals() {
            writeln!(self.out, "global {global}")?;
        }
        self.program
            .functions()
            .try_for_each(|(_, function)| self.function(function))
    }

    fn function(&mut self, function: &Function) -> Result {
        self.line(format_args!(
            "function {}({})",
            function.name,
            listed(function.parameters())
        ))?;
        if let Some(result) = function.result {
            write!(self.out, ": {result}")?;
        }
        if let Some(parent) = function.parent {
            write!(self.out, " in {}", self.program[parent].name)?;
        }
        for local in &function.variables()[function.parameters().len()..] {
            self.line(format_args!("  local {local}"))?;
        }
        self.block(&function.body)?;
        self.line("end\n")
    }

    fn block(&mut self, statements: &[Stmt]) -> Result {
        self.indent += 1;
        statements
            .iter()
            .try_for_each(|statement| self.statement(statement))?;
        self.indent -= 1;
        Ok(())
    }

    fn statement(&mut self, statement: &Stmt) -> Result {
        self.line("")?;
        match &statement.kind {
            StmtKind::Assign {
                target,
                value,
                order,
            } => {
                self.place(target)?;
                self.text(if *order == Order::ValueFirst {
                    " := "
                } else {
                    " <- "
                })?;
                self.expr(value)
            }
            StmtKind::Copy { target, source } => {
                self.text("copy to ")?;
                self.place(target)?;
                self.text(" from ")?;
                self.place(source)
            }
            StmtKind::Clear(place) => {
                self.text("clear ")?;
                self.place(place)
            }
            StmtKind::Call(call) => self.call(call),
            StmtKind::Discard(value) => self.after("discard ", value),
            StmtKind::If(arms, otherwise) => {
                self.arms("if ", arms, " then")?;
                self.otherwise(otherwise)
            }
            StmtKind::While(arms) => {
                self.arms("while ", arms, " do")?;
                self.line("end")
            }
            StmtKind::Repeat(arm) => {
                self.text("repeat")?;
                self.block(&arm.body)?;
                self.line("until ")?;
                self.expr(&arm.test)
            }
            StmtKind::Loop(id, body) => {
                write!(self.out, "loop {}", id.0)?;
                self.block(body)?;
                self.line("end")
            }
            StmtKind::Break(id) => write!(self.out, "break {}", id.0),
            StmtKind::Continue(id) => write!(self.out, "continue {}", id.0),
            StmtKind::Case(selector, arms, otherwise) => {
                self.after("case ", selector)?;
                for arm in arms {
                    self.line(format_args!("when {}", listed(&arm.labels)))?;
                    self.block(&arm.body)?;
                }
                self.otherwise(otherwise)
            }
            StmtKind::Return(None) => self.text("return"),
            StmtKind::Return(Some(value)) => self.after("return ", value),
            StmtKind::Fail(message) => write!(self.out, "fail {message:?}"),
        }
    }

    fn arms(&mut self, opening: &str, arms: &[Arm], separator: &str) -> Result {
        self.text(opening)?;
        for (index, arm) in arms.iter().enumerate() {
            if index > 0 {
                self.line("elsif ")?;
            }
            self.expr(&arm.test)?;
            self.text(separator)?;
            self.block(&arm.body)?;
        }
        Ok(())
    }

    fn otherwise(&mut self, statements: &[Stmt]) -> Result {
        if !statements.is_empty() {
            self.line("else")?;
            self.block(statements)?;
        }
        self.line("end")
    }

    fn after(&mut self, text: impl Display, expr: &Expr) -> Result {
        self.text(text)?;
        self.expr(expr)
    }

    fn applied(&mut self, name: impl Display, expr: &Expr) -> Result {
        self.after(format_args!("{name}("), expr)?;
        self.text(")")
    }

    fn operand(&mut self, expr: &Expr) -> Result {
        use ExprKind::{Address, Binary, Compare, If, Logical, Unary};
        match expr.kind {
            Address(_) | Unary(..) | Binary { .. } | Compare(..) | Logical(..) | If(..) => {
                self.applied("", expr)
            }
            _ => self.expr(expr),
        }
    }

    fn infix(&mut self, left: &Expr, symbol: &str, right: &Expr) -> Result {
        self.operand(left)?;
        write!(self.out, " {symbol} ")?;
        self.operand(right)
    }

    fn expr(&mut self, expr: &Expr) -> Result {
        let program = self.program;
        match &expr.kind {
            ExprKind::Constant(value) => match expr.ty {
                Type::Bool => self.text(*value != 0),
                Type::Pointer => self.text("null"),
                _ => self.text(value),
            },
            ExprKind::String(id) => write!(self.out, "\"{}\"", program[*id].escape_ascii()),
            ExprKind::Function(id) | ExprKind::Procedure(id) => self.text(&program[*id].name),
            ExprKind::Packed(id) => write!(self.out, "pack({})", program[*id].name),
            ExprKind::Load(place) => self.place(place),
            ExprKind::Address(place) => {
                self.text("&")?;
                self.place(place)
            }
            ExprKind::Unary(operator, operand) => {
                let space = if *operator == UnaryOperator::Negate {
                    ""
                } else {
                    " "
                };
                write!(self.out, "{}{space}", operator.symbol())?;
                self.operand(operand)
            }
            ExprKind::Binary {
                operator,
                left,
                right,
                ..
            } => self.infix(left, operator.symbol(), right),
            ExprKind::Compare(comparison, left, right) => {
                self.infix(left, comparison.symbol(), right)
            }
            ExprKind::Logical(connective, left, right) => {
                self.infix(left, connective.symbol(), right)
            }
            ExprKind::If(test, then, otherwise) => {
                self.after("if ", test)?;
                self.after(" then ", then)?;
                self.after(" else ", otherwise)
            }
            ExprKind::Cast(operand) => self.applied(expr.ty, operand),
            ExprKind::NonNull(pointer, _) => self.applied("non_null", pointer),
            ExprKind::Call(call) => self.call(call),
            ExprKind::New(ty) => write!(self.out, "new {ty}"),
            ExprKind::NewVector(ty, length) => {
                self.applied(format_args!("new vector of {ty}"), length)
            }
            ExprKind::Length(vector) => self.applied("length", vector),
            ExprKind::Block(statements, value) => {
                self.text("{")?;
                self.block(statements)?;
                self.line("  ")?;
                self.expr(value)?;
                self.line("}")
            }
        }
    }

    fn place(&mut self, place: &Place) -> Result {
        let program = self.program;
        match place {
            Place::Global(id) => self.text(&program[*id].name),
            Place::Local(id) => self.text(&program[*id].name),
            Place::Deref { pointer, .. } => {
                self.operand(pointer)?;
                self.text("^")
            }
            Place::Field { record, index, .. } => {
                self.place(record)?;
                match program.field(record, *index) {
                    Some(field) => write!(self.out, ".{}", field.name),
                    None => write!(self.out, ".{index}"),
                }
            }
            Place::Element { array, index, .. } => {
                self.place(array)?;
                self.after("[", index)?;
                self.text("]")
            }
            Place::Slot { vector, index, .. } => {
                self.operand(vector)?;
                self.after("[", index)?;
                self.text("]")
            }
        }
    }

    fn call(&mut self, call: &Call) -> Result {
        match &call.callee {
            Callee::Direct(id) => self.text(&self.program[*id].name)?,
            Callee::Builtin(builtin) => write!(self.out, "{builtin:?}")?,
            Callee::Pointer(callee) | Callee::Procedure(callee) => self.operand(callee)?,
            Callee::Packed(callee) => self.applied("unpack", callee)?,
        }
        self.text("(")?;
        for (index, argument) in call.arguments.iter().enumerate() {
            self.after(if index == 0 { "" } else { ", " }, argument)?;
        }
        self.text(")")
    }
}
