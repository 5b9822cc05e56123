//! From a well-typed tree to the IR: closure conversion, in one pass.
//!
//! `fun x -> fun y -> e` becomes code of two parameters, and a call that is known to reach it with
//! both arguments is direct. If such a call is the last act of that same function, it is a jump.

mod closures;
mod functions;

use keiko_ir::{
    Builtin, Call, Connective, ErrorStyle, Expr, FunctionId, GlobalId, LocalId, Operator, Place,
    Program, Stmt, StmtKind, Type, UnaryOperator, Variable,
};
use keiko_source::{Diagnostic, Source, Span};
use keiko_typecheck::Scope;

use crate::ast::{self, Binary, Definition, Infix, Kind};
use crate::check::Typing;
use closures::Runtime;
use functions::Frame;

/// The most variables that the closures of one program may capture between them.
const MAX_CAPTURES: usize = 200_000;

pub(crate) fn program(
    source: &Source,
    program: &ast::Expr<'_>,
    typing: &Typing,
) -> Result<Program, Diagnostic> {
    let mut lowering = Lowering {
        source,
        typing,
        runtime: Runtime::new(Program::new(ErrorStyle::Oxford)),
        scope: Scope::new("Γ"),
        frames: Vec::new(),
        not: None,
        captures: 0,
        refusal: None,
    };
    let mut body = Vec::new();
    let result = lowering.definitions(program, &mut body);
    let (value, line) = (lowering.value(result), source.line_of(result.span));
    body.extend(lowering.print(value, line));

    let Runtime {
        mut program,
        mut prologue,
        ..
    } = lowering.runtime;
    prologue.append(&mut body);
    program[Program::MAIN].body = prologue;
    lowering.refusal.map_or(Ok(program), Err)
}

struct Lowering<'l> {
    source: &'l Source,
    typing: &'l Typing,
    runtime: Runtime,
    scope: Scope<Binding>,
    /// The functions being compiled, innermost last. The main program has no frame.
    frames: Vec<Frame>,
    not: Option<Binding>,
    captures: usize,
    refusal: Option<Diagnostic>,
}

/// What a name stands for.
#[derive(Clone, Copy)]
struct Binding {
    home: Home,
    /// The code of its closure, if that is known.
    code: Option<FunctionId>,
}

#[derive(Clone, Copy, PartialEq)]
enum Home {
    /// A name defined outside every function. It is set only once, so nothing need capture it.
    Global(GlobalId),
    /// A function that captures nothing. The global is its closure.
    Static(GlobalId),
    /// A variable of this function, or of an enclosing one.
    Local(LocalId),
}

impl Lowering<'_> {
    /// The value of `e`, as a `Bool`, a `Pointer` or an `Int64`: whichever comes most naturally.
    fn value(&mut self, e: &ast::Expr<'_>) -> Expr {
        match &e.kind {
            &Kind::Int(number) => Expr::int64(number),
            &Kind::Bool(truth) => Expr::boolean(truth),
            Kind::Var(_) => match self.binding(e) {
                Some(binding) => self.fetch(binding.home),
                None => self.compare_functions(Vec::new(), e.span).cast(Type::Int64),
            },
            Kind::Negate(operand) => Expr::unary(UnaryOperator::Negate, self.word(operand)),
            Kind::Binary(binary) => self.binary(binary),
            Kind::If(parts) => {
                let (test, then) = (self.test(parts.test), self.value(parts.then));
                let otherwise = self.value(parts.otherwise);
                let ty = if then.ty == otherwise.ty {
                    then.ty
                } else {
                    Type::Int64
                };
                Expr::if_else(test, then.cast(ty), otherwise.cast(ty))
            }
            Kind::Fun(_) => {
                let mut statements = Vec::new();
                let home = self.function(e, None, &mut statements).home;
                after(statements, self.fetch(home))
            }
            Kind::App(..) => self.application(e),
            Kind::Let(..) => {
                let (outside, mut statements) = (self.scope.mark(), Vec::new());
                let body = self.definitions(e, &mut statements);
                let value = self.value(body);
                self.scope.restore(outside);
                after(statements, value)
            }
            Kind::Annotated(inner, _) => self.value(inner),
        }
    }

    fn word(&mut self, e: &ast::Expr<'_>) -> Expr {
        self.value(e).cast(Type::Int64)
    }

    fn test(&mut self, e: &ast::Expr<'_>) -> Expr {
        self.value(e).cast(Type::Bool)
    }

    fn binary(&mut self, binary: &Binary<'_>) -> Expr {
        let at = binary.operator_span;
        let ty = if matches!(binary.operator, Infix::And | Infix::Or) {
            Type::Bool
        } else {
            Type::Int64
        };
        let (left, right) = (
            self.value(binary.left).cast(ty),
            self.value(binary.right).cast(ty),
        );
        match binary.operator {
            Infix::Arithmetic(operator @ (Operator::Div | Operator::Mod)) => {
                let (function, line) = (self.current(), self.source.line_of(at));
                self.runtime
                    .program
                    .truncated(function, operator, left, right, line)
            }
            Infix::Arithmetic(operator) => {
                Expr::binary(operator, left, right, self.source.line_of(at))
            }
            Infix::Compare(_) if self.typing.compared_functions.contains(&at) => {
                self.compare_functions(vec![left, right], at)
            }
            Infix::Compare(comparison) => Expr::compare(comparison, left, right),
            Infix::And => Expr::logical(Connective::AndThen, left, right),
            Infix::Or => Expr::logical(Connective::OrElse, left, right),
        }
    }

    /// Evaluates the `operands`, and then stops with an error.
    fn compare_functions(&self, operands: Vec<Expr>, at: Span) -> Expr {
        let line = self.source.line_of(at);
        let failure = StmtKind::Fail(format!("functions cannot be compared on line {line}"));
        let steps = operands.into_iter().map(StmtKind::Discard).chain([failure]);
        Expr::block(
            steps.map(|step| Stmt::new(step, line)).collect(),
            Expr::boolean(false),
        )
    }

    /// Binds the names of the `let`s that `e` starts with, and gives the expression after them.
    fn definitions<'e>(
        &mut self,
        mut e: &'e ast::Expr<'e>,
        statements: &mut Vec<Stmt>,
    ) -> &'e ast::Expr<'e> {
        while let Kind::Let(definition, body) = &e.bare().kind {
            let binding = self.definition(definition, statements);
            self.scope.bind(definition.name.text, binding);
            e = body;
        }
        e.bare()
    }

    fn definition(&mut self, definition: &Definition<'_>, statements: &mut Vec<Stmt>) -> Binding {
        let value = definition.value.bare();
        if let Kind::Fun(_) = value.kind {
            return self.function(value, Some(definition), statements);
        }
        if let Some(known) = self.binding(value).filter(|binding| binding.code.is_some()) {
            return known;
        }

        let (word, line) = (self.word(value), self.source.line_of(definition.name.span));
        let variable = Variable::new(definition.name.text, Type::Int64, line);
        let (home, place) = match self.frames.last() {
            Some(frame) => {
                let local = self.runtime.program.add_local(frame.code, variable);
                (Home::Local(local), Place::Local(local))
            }
            None => {
                let global = self.runtime.program.add_global(variable);
                (Home::Global(global), Place::Global(global))
            }
        };
        statements.push(Stmt::assign(place, word, line));
        Binding { home, code: None }
    }

    /// What `e` stands for, if it is a name that is safe to use there.
    fn binding(&mut self, e: &ast::Expr<'_>) -> Option<Binding> {
        match e.kind {
            Kind::Var(x) if !self.typing.compared_functions.contains(&e.span) => {
                Some(self.scope.lookup(x).copied().unwrap_or_else(|| self.not()))
            }
            _ => None,
        }
    }

    fn current(&self) -> FunctionId {
        self.frames.last().map_or(Program::MAIN, |frame| frame.code)
    }

    /// Prints the program's value as OCaml would.
    fn print(&mut self, value: Expr, line: u32) -> Vec<Stmt> {
        let call = |builtin, arguments| Stmt::call(Call::builtin(builtin, arguments), line);
        let mut say = |text: &str| {
            let text = Expr::string(self.runtime.program.add_string(text));
            call(Builtin::PrintString, vec![text, Expr::int32(-1)])
        };
        let mut statements = match self.typing.constructor() {
            Some("int") => vec![call(Builtin::PrintInt64, vec![value])],
            Some("bool") => {
                vec![Stmt::if_else(
                    value.cast(Type::Bool),
                    vec![say("true")],
                    vec![say("false")],
                    line,
                )]
            }
            // A program whose type is a bare variable never gets as far as having a value.
            _ => vec![Stmt::new(StmtKind::Discard(value), line), say("<fun>")],
        };
        statements.push(call(Builtin::Newline, Vec::new()));
        statements
    }
}

fn after(statements: Vec<Stmt>, value: Expr) -> Expr {
    if statements.is_empty() {
        value
    } else {
        Expr::block(statements, value)
    }
}
