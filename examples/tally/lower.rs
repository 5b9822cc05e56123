//! From a well-typed tree to the IR, from which either back end can go on.

use crate::ast::{Form, Term};
use keiko_ir::{
    Builtin, Call, Comparison, ErrorStyle, Expr, Operator, Place, Program, Stmt, Type, Variable,
};
use keiko_source::{Source, Span};
use keiko_typecheck::Scope;

/// A program that prints the term's value, with 1 for true and 0 for false.
pub(crate) fn lower(term: &Term, source: &Source) -> Program {
    let program = Program::new(ErrorStyle::Oxford);
    let mut lowering = Lowering {
        source,
        program,
        scope: Scope::new(""),
    };
    let value = lowering.value(term).cast(Type::Int32);
    let line = source.line_of(term.span);
    lowering.program[Program::MAIN].body = vec![
        Stmt::call(Call::builtin(Builtin::PrintInt32, vec![value]), line),
        Stmt::call(Call::builtin(Builtin::Newline, Vec::new()), line),
    ];
    lowering.program
}

struct Lowering<'s> {
    source: &'s Source,
    program: Program,
    scope: Scope<Place>,
}

impl Lowering<'_> {
    fn value(&mut self, e: &Term) -> Expr {
        let line = self.source.line_of(e.span);
        match &*e.form {
            Form::Number(n) => Expr::int32(*n),
            Form::Variable => {
                let place = self.scope.lookup(self.source.slice(e.span));
                self.program
                    .load(place.expect("the checker found it").clone())
            }
            Form::Arithmetic(op, a, b) => Expr::binary(*op, self.value(a), self.value(b), line),
            Form::Compare(test, a, b) => Expr::compare(*test, self.value(a), self.value(b)),
            Form::If(test, a, b) => Expr::if_else(self.value(test), self.value(a), self.value(b)),
            Form::Let(x, value, body) => {
                let value = self.value(value);
                let (x, body) = self.binding(*x, value.ty, body);
                Expr::block(vec![Stmt::assign(x, value, line)], body)
            }
            Form::Sum(i, limit, body) => self.sum(*i, limit, body, line),
        }
    }

    /// `n := limit; i := 0; total := 0; while i < n do total := total + body; i := i + 1 end`
    fn sum(&mut self, i: Span, limit: &Term, body: &Term, line: u32) -> Expr {
        let limit = self.value(limit);
        let (i, body) = self.binding(i, Type::Int32, body);
        let [n, total] = ["n", "total"].map(|name| self.local(name, Type::Int32, line));
        let load = |place: &Place| self.program.load(place.clone());
        let set = |place: &Place, value| Stmt::assign(place.clone(), value, line);
        let add = |place, more| set(place, Expr::binary(Operator::Plus, load(place), more, line));
        let test = Expr::compare(Comparison::Less, load(&i), load(&n));
        let round = vec![add(&total, body), add(&i, Expr::int32(1))];
        let mut statements = vec![
            set(&n, limit),
            set(&i, Expr::int32(0)),
            set(&total, Expr::int32(0)),
        ];
        statements.push(Stmt::while_loop(test, round, line));
        Expr::block(statements, load(&total))
    }

    /// A new variable, and the value of `body` where it is in scope.
    fn binding(&mut self, x: Span, ty: Type, body: &Term) -> (Place, Expr) {
        let name = self.source.slice(x);
        let place = self.local(name, ty, self.source.line_of(x));
        let outside = self.scope.mark();
        self.scope.bind(name, place.clone());
        let body = self.value(body);
        self.scope.restore(outside);
        (place, body)
    }

    fn local(&mut self, name: &str, ty: Type, line: u32) -> Place {
        Place::Local(
            self.program
                .add_local(Program::MAIN, Variable::new(name, ty, line)),
        )
    }
}
