//! The rules for statements: `Γ ⊢ S`.

use keiko_source::{Diagnostic, Severity, Span, abbreviate};
use keiko_typecheck::Step;
use rustc_hash::FxHashMap;

use super::Checker;
use crate::Dialect;
use crate::ast::{self, Name};
use crate::rules::*;
use crate::typed::{Arm, Expr, Guarded, MAIN, Sequence, Stmt, StmtKind, Storage};
use crate::types::Type;

type Syntax<'a> = &'a ast::Expr<'a>;
type Body<'a> = ast::Sequence<'a>;

impl<'a> Checker<'a> {
    fn statement(&mut self, statement: &'a ast::Stmt<'a>) -> Stmt<'a> {
        use ast::StmtKind as S;
        let span = statement.span;
        match statement.kind {
            S::Assign(v, e) => self.assign(span, v, e),
            S::Call(ref call) => self.call(span, call),
            S::Print(e) => self.print(span, e),
            S::Newline => self.newline(span),
            S::Return(None) => self.r#return(span),
            S::Return(Some(e)) => self.return_value(span, e),
            S::If(ref arms, otherwise) => self.r#if(span, arms, otherwise),
            S::While(ref arms) => self.r#while(span, arms),
            S::Repeat(body, test) => self.repeat(span, body, test),
            S::Loop(body) => self.r#loop(span, body),
            S::Exit => self.exit(span),
            S::For {
                variable,
                from,
                to,
                body,
            } => self.r#for(span, variable, from, to, body),
            S::Case(e, ref arms, otherwise) => self.case(span, e, arms, otherwise),
            S::Local(ref groups, body) => self.local(span, groups, body),
        }
    }

    /// Concludes `Γ ⊢ S`, and makes the typed statement.
    pub(super) fn well_formed(&self, step: Step, span: Span, kind: StmtKind<'a>) -> Stmt<'a> {
        self.proof.conclude(step, || self.judgment(span));
        Stmt { kind, span }
    }

    //     Γ ⊢ Sᵢ
    // ───────────── Seq
    // Γ ⊢ S₁; …; Sₙ
    pub(super) fn seq(&mut self, body: Body<'a>) -> Sequence<'a> {
        let [first, .., last] = body else {
            return body.iter().map(|only| self.statement(only)).collect();
        };
        let span = first.span.to(last.span);
        let step = self.proof.begin(&SEQ, span);
        let statements = body.iter().map(|each| self.statement(each)).collect();
        self.proof.conclude(step, || self.judgment(span));
        statements
    }

    // Γ ⊢ v : t    v is a variable    Γ ⊢ e : t
    // ───────────────────────────────────────── Assign
    //                 Γ ⊢ v := e
    fn assign(&mut self, span: Span, v: Syntax<'a>, e: Syntax<'a>) -> Stmt<'a> {
        let step = self.proof.begin(&ASSIGN, span);
        let v = self.expression(v);
        if self.is(Dialect::Lab2) && !v.ty.is_scalar() {
            let error = Diagnostic::error("a whole array cannot be assigned", v.span)
                .label(format!("expected a scalar, found `{}`", self.show(v.ty)))
                .help("assign the elements in a loop");
            let error = self.in_dialect(error, "only integers and booleans are assigned");
            self.proof.mismatch(1, || "a scalar".into(), error);
        }
        self.require_variable(2, v, "only a variable can be assigned to");
        let e = self.expression(e);
        self.demand(3, e, v.ty, || {
            let message = format!("this cannot be assigned to `{}`", self.quote(v.span));
            let target = format!("this is `{}`", self.show(v.ty));
            Diagnostic::error(message, e.span).also(v.span, target)
        });
        self.well_formed(step, span, StmtKind::Assign(v, e))
    }

    // Γ ⊢ e : integer
    // ─────────────── Print
    //   Γ ⊢ print e
    fn print(&mut self, span: Span, e: Syntax<'a>) -> Stmt<'a> {
        let step = self.proof.begin(&PRINT, span);
        let e = self.expect(1, e, Type::Integer, || "`print` needs an integer".into());
        self.well_formed(step, span, StmtKind::Print(e))
    }

    // ─────────── Newline
    // Γ ⊢ newline
    fn newline(&mut self, span: Span) -> Stmt<'a> {
        self.well_formed(self.proof.begin(&NEWLINE, span), span, StmtKind::Newline)
    }

    // in a procedure with no result
    // ───────────────────────────── Return
    //           Γ ⊢ return
    fn r#return(&mut self, span: Span) -> Stmt<'a> {
        let step = self.proof.begin(&RETURN, span);
        let result = self.program.procedures[self.current].result;
        let holds = self.current != MAIN && result.is_none();
        let condition = || RETURN.premises[0].to_owned();
        self.proof.require(1, holds, condition, || match result {
            None => self.return_from_main(span),
            Some(t) => {
                let error = self.in_procedure("must return a value", span);
                let error = error.label(format!("expected `{}` after this", self.show(t)));
                match self.is(Dialect::Lab3) {
                    true => self.in_dialect(error, "every procedure is a function"),
                    false => error,
                }
            }
        });
        self.well_formed(step, span, StmtKind::Return(None))
    }

    // in a function with result t    Γ ⊢ e : t
    // ──────────────────────────────────────── ReturnValue
    //               Γ ⊢ return e
    fn return_value(&mut self, span: Span, e: Syntax<'a>) -> Stmt<'a> {
        let step = self.proof.begin(&RETURN_VALUE, span);
        let result = self.program.procedures[self.current].result;
        let t = result.unwrap_or(Type::Unknown);
        let condition = || format!("in a function with result {}", self.show(t));
        let error = || match self.current {
            MAIN => self.return_from_main(span),
            _ => (self.in_procedure("has no result to return", e.span))
                .label("expected no value")
                .help("give the result's type after the parameters, as in `proc f(): integer`"),
        };
        if !self.proof.require(1, result.is_some(), condition, error) {
            self.missing_results.insert(self.current);
        }
        let e = self.expression(e);
        self.demand(2, e, t, || {
            self.in_procedure("returns a value of the wrong type", e.span)
        });
        self.well_formed(step, span, StmtKind::Return(Some(e)))
    }

    fn in_procedure(&self, complaint: &str, span: Span) -> Diagnostic {
        let name = self.program.procedures[self.current].name;
        let message = format!("`{}` {complaint}", abbreviate(name.text, 40));
        Diagnostic::error(message, span).also(name.span, "declared here")
    }

    fn return_from_main(&self, span: Span) -> Diagnostic {
        let error = Diagnostic::error("the main program cannot `return`", span);
        let error = error.label("this is in no procedure");
        match self.is(Dialect::Pico) {
            true => error.help("stop the program with `exit(0)`"),
            false => error,
        }
    }

    // Γ ⊢ eᵢ : boolean    Γ ⊢ Sᵢ    Γ ⊢ S
    // ──────────────────────────────────── If
    // Γ ⊢ if e₁ then S₁ elsif … else S end
    fn r#if(&mut self, span: Span, arms: &'a [ast::Guarded<'a>], rest: Body<'a>) -> Stmt<'a> {
        let step = self.proof.begin(&IF, span);
        let kind = StmtKind::If(self.guarded(arms, "if"), self.seq(rest));
        self.well_formed(step, span, kind)
    }

    //   Γ ⊢ eᵢ : boolean    Γ ⊢ Sᵢ
    // ────────────────────────────── While
    // Γ ⊢ while e₁ do S₁ elsif … end
    fn r#while(&mut self, span: Span, arms: &'a [ast::Guarded<'a>]) -> Stmt<'a> {
        let step = self.proof.begin(&WHILE, span);
        let kind = StmtKind::While(self.guarded(arms, "while"));
        self.well_formed(step, span, kind)
    }

    fn guarded(&mut self, arms: &'a [ast::Guarded<'a>], first: &str) -> Vec<Guarded<'a>> {
        let check = |(index, arm): (usize, &ast::Guarded<'a>)| Guarded {
            test: self.test(1, arm.test, if index == 0 { first } else { "elsif" }),
            body: self.seq(arm.body),
        };
        arms.iter().enumerate().map(check).collect()
    }

    // Γ ⊢ S    Γ ⊢ e : boolean
    // ──────────────────────── Repeat
    //   Γ ⊢ repeat S until e
    fn repeat(&mut self, span: Span, body: Body<'a>, e: Syntax<'a>) -> Stmt<'a> {
        let step = self.proof.begin(&REPEAT, span);
        let (body, test) = (self.seq(body), self.test(2, e, "until"));
        self.well_formed(step, span, StmtKind::Repeat(Guarded { test, body }))
    }

    //     Γ ⊢ S
    // ────────────── Loop
    // Γ ⊢ loop S end
    fn r#loop(&mut self, span: Span, body: Body<'a>) -> Stmt<'a> {
        let step = self.proof.begin(&LOOP, span);
        let outer = std::mem::replace(&mut self.in_loop, true);
        let body = self.seq(body);
        self.in_loop = outer;
        self.well_formed(step, span, StmtKind::Loop(body))
    }

    // in a loop
    // ───────── Exit
    //  Γ ⊢ exit
    fn exit(&mut self, span: Span) -> Stmt<'a> {
        let step = self.proof.begin(&EXIT, span);
        let condition = || EXIT.premises[0].to_owned();
        self.proof.require(1, self.in_loop, condition, || {
            let error = Diagnostic::error("this `exit` is in no `loop`", span)
                .label("expected `loop ... end` around this")
                .note("`exit` does not leave a `while`, a `repeat` or a `for`");
            match self.is(Dialect::Pico) {
                true => error.help("to stop the program, write `exit(0)`"),
                false => error,
            }
        });
        self.well_formed(step, span, StmtKind::Exit)
    }

    // Γ ⊢ x : integer   x is a variable   Γ ⊢ e₁ : integer   Γ ⊢ e₂ : integer   Γ ⊢ S
    // ─────────────────────────────────────────────────────────────────────────────── For
    //                          Γ ⊢ for x := e₁ to e₂ do S end
    fn r#for(
        &mut self,
        span: Span,
        x: Name<'a>,
        e1: Syntax<'a>,
        e2: Syntax<'a>,
        body: Body<'a>,
    ) -> Stmt<'a> {
        let step = self.proof.begin(&FOR, span);
        let counter = self.name_as_expression(x.span, x);
        let is_integer = self.types().fits(counter.ty, Type::Integer);
        if !is_integer {
            let error = Diagnostic::error("a `for` loop counts in an integer", x.span).label(
                format!("expected `integer`, found `{}`", self.show(counter.ty)),
            );
            self.proof.mismatch(1, || "integer".into(), error);
        }
        self.require_variable(2, counter, "a `for` loop counts in a variable");
        // Bounds that suit a wrong counter are not further mistakes.
        let t = if is_integer {
            Type::Integer
        } else {
            Type::Unknown
        };
        let complaint = || "the bounds of a `for` loop must be integers".into();
        let kind = StmtKind::For {
            counter,
            from: self.expect(3, e1, t, complaint),
            to: self.expect(4, e2, t, complaint),
            body: self.seq(body),
        };
        self.well_formed(step, span, kind)
    }

    // Γ ⊢ e : t    t is scalar    Γ ⊢ cᵢ : t    cᵢ is a new constant    Γ ⊢ Sᵢ
    // ──────────────────────────────────────────────────────────────────────── Case
    //                       Γ ⊢ case e of c₁: S₁ | … end
    fn case(
        &mut self,
        span: Span,
        e: Syntax<'a>,
        arms: &'a [ast::Arm<'a>],
        rest: Body<'a>,
    ) -> Stmt<'a> {
        let step = self.proof.begin(&CASE, span);
        let e = self.expression(e);
        let is_scalar = self.require_scalar(2, e.ty, e.span, "`case` needs a scalar");
        let t = if is_scalar { e.ty } else { Type::Unknown };
        let mut seen = FxHashMap::default();
        let check = |arm: &'a ast::Arm<'a>| Arm {
            labels: (arm.labels.iter())
                .filter_map(|label| self.label(label, e, t, &mut seen))
                .collect(),
            labels_span: arm.labels[0].span.to(arm.labels[arm.labels.len() - 1].span),
            body: self.seq(arm.body),
        };
        let arms = arms.iter().map(check).collect();
        let kind = StmtKind::Case(e, arms, self.seq(rest));
        self.well_formed(step, span, kind)
    }

    /// The premises about one label of a `case`, and its value if it is not among those `seen`.
    fn label(
        &mut self,
        label: Syntax<'a>,
        selector: &Expr<'a>,
        t: Type,
        seen: &mut FxHashMap<i32, Span>,
    ) -> Option<i32> {
        let label = self.expression(label);
        let fits = self.demand(3, label, t, || {
            Diagnostic::error("this label has the wrong type", label.span)
                .also(selector.span, format!("this is `{}`", self.show(t)))
        });
        let value = fits.then(|| self.constant(4, label, "a label"))??;
        let first = *seen.entry(value).or_insert(label.span);
        if first == label.span {
            return Some(value);
        }
        let error = Diagnostic::error("this label appears twice", label.span)
            .label("this can never be chosen")
            .also(first, "the same value is here");
        match self.is(Dialect::Lab1) {
            true => self.proof.report(error.with_severity(Severity::Warning)),
            false => self.proof.error(4, error),
        }
        None
    }

    // Γ ⊢ D ⇒ Γ'    Γ' ⊢ S
    // ──────────────────── Local
    // Γ ⊢ local D in S end
    fn local(&mut self, span: Span, groups: &'a [ast::Group<'a>], body: Body<'a>) -> Stmt<'a> {
        let step = self.proof.begin(&LOCAL, span);
        let (outside, first) = (self.scope.mark(), self.program.variables.len());
        for group in groups {
            self.var_decl(outside, group, Storage::Local);
        }
        let variables = first..self.program.variables.len();
        let body = self.seq(body);
        self.scope.restore(outside);
        self.well_formed(step, span, StmtKind::Local(variables, body))
    }
}
