//! The whole program, and the last pass, which checks each declaration.

use keiko_source::{Diagnostic, Span};
use keiko_typecheck::Rule;
use rustc_hash::FxHashMap;

use super::contexts::Pass;
use super::{Checker, hints};
use crate::Dialect;
use crate::ast::{self, Binding, Declaration, Program, Returns, StatementKind};
use crate::typed::{Block, Function};

impl<'a> Checker<'a> {
    rule! {
        /// Structs are collected first, then functions, then globals, so a body may use any of
        /// them. `G₀` holds the built-in functions. No rule asks for a function named `program`.
        TYP_PROG: ["· ⊢s prog ⇒ H", "H;G₀ ⊢f prog ⇒ G₁", "H;G₁ ⊢g prog ⇒ G", "H;G ⊢ prog"]
        -------- ("typ_prog")
        "⊢ prog"
    }
    pub(super) fn typ_prog(&mut self, program: &'a Program<'a>) {
        let step = self.proof.begin(Self::TYP_PROG, None);
        self.collect_structs(program);
        self.collect_functions(program);
        self.collect_globals(program);
        self.check_declarations(program);
        self.proof
            .conclude(step, || format!("⊢ {}", self.phrase(program.span)));
    }

    rule! {
        /// The last pass ends.
        TYP_DEMPTY: []
        --------- ("typ_dempty")
        "H;G ⊢ ε"
    }
    rule! {
        /// The last pass skips globals, which the third has checked.
        TYP_DGDECL: ["H;G ⊢ prog"]
        ------------------ ("typ_dgdecl")
        "H;G ⊢ gdecl prog"
    }
    rule! {
        /// The last pass checks each struct.
        TYP_DTDECL: ["H ⊢ tdecl", "H;G ⊢ prog"]
        ------------------ ("typ_dtdecl")
        "H;G ⊢ tdecl prog"
    }
    rule! {
        /// The last pass checks each function.
        TYP_DFDECL: ["H;G ⊢ fdecl", "H;G ⊢ prog"]
        ------------------ ("typ_dfdecl")
        "H;G ⊢ fdecl prog"
    }
    fn check_declarations(&mut self, program: &'a Program<'a>) {
        let pass = Pass {
            rules: [
                Self::TYP_DTDECL,
                Self::TYP_DFDECL,
                Self::TYP_DGDECL,
                Self::TYP_DEMPTY,
            ],
            mark: |this| this.globals.mark(),
            judgment: |_, _, rest| format!("H;G ⊢ {rest}"),
        };
        self.run(pass, program, |this, declaration| match declaration {
            Declaration::Struct(structure) => this.typ_tdeclok(structure),
            Declaration::Function(function) if this.dialect == Dialect::V1 => {
                this.typ_fdecl(function)
            }
            Declaration::Function(function) => this.typ_fdeclok(function),
            Declaration::Global(_) => {}
        });
    }

    rule! {
        /// A struct's fields have well-formed types, and different names.
        TYP_TDECLOK: ["H ⊢ t₁  …  H ⊢ tₙ", "x₁, …, xₙ are distinct"]
        ---------------------------------- ("typ_tdeclok")
        "H ⊢ struct S { t₁ x₁; …; tₙ xₙ }"
    }
    fn typ_tdeclok(&self, structure: &ast::Struct) {
        let step = self.proof.begin(Self::TYP_TDECLOK, structure.span);
        structure
            .fields
            .iter()
            .for_each(|field| self.well_formed(field.ty));
        self.require_distinct(2, &structure.fields);
        self.proof
            .conclude(step, || format!("H ⊢ {}", self.quote(structure.span)));
    }

    rule! {
        /// A function's parameters have different names, and its body surely returns, even if
        /// its result is `void`.
        TYP_FDECLOK: ["x₁, …, xₙ are distinct", "H;G;x₁ : t₁, …, xₙ : tₙ;rt ⊢ b; ⊤"]
        ------------------------------- ("typ_fdeclok")
        "H;G ⊢ rt f(t₁ x₁, …, tₙ xₙ) b"
    }
    fn typ_fdeclok(&mut self, function: &'a ast::Function<'a>) {
        self.function_body(Self::TYP_FDECLOK, function, |this, body| {
            if !body.returns {
                this.proof
                    .mismatch(2, || "⊤".into(), may_not_return(function));
            }
        });
    }

    rule! {
        /// In version 1 only, a function may run off its end, and then gives 0, false or null.
        TYP_FDECL: ["x₁, …, xₙ are distinct", "H;G;x₁ : t₁, …, xₙ : tₙ;rt ⊢ b; returns"]
        ------------------------------- ("typ_fdecl")
        "H;G ⊢ rt f(t₁ x₁, …, tₙ xₙ) b"
    }
    fn typ_fdecl(&mut self, function: &'a ast::Function<'a>) {
        self.function_body(Self::TYP_FDECL, function, |_, _| {});
    }

    fn function_body(
        &mut self,
        rule: &'static Rule,
        function: &'a ast::Function<'a>,
        judge: impl FnOnce(&Self, &Block),
    ) {
        let (step, outside) = (self.proof.begin(rule, function.span), self.locals.mark());
        self.function = Some(function);
        self.require_distinct(1, &function.parameters);
        for parameter in &function.parameters {
            self.bind_local(parameter.name, parameter.ty);
        }
        let body = self.typ_block(&function.body);
        judge(self, &body);
        self.locals.restore(outside);
        self.proof
            .conclude(step, || format!("H;G ⊢ {}", self.quote(function.span)));
        let variables = std::mem::take(&mut self.variables);
        self.program.functions.push(Function {
            declaration: function,
            variables,
            body,
        });
    }

    /// The premise `x₁, …, xₙ are distinct`, which says nothing of fewer than two.
    fn require_distinct(&self, premise: usize, bindings: &[Binding]) {
        let mut first = FxHashMap::default();
        for Binding { name, .. } in bindings {
            let earlier = *first.entry(name.text).or_insert(name.span);
            if earlier != name.span {
                self.proof.require(
                    premise,
                    false,
                    || format!("{name}, {name} are distinct"),
                    || hints::redeclared(*name, Some(earlier)),
                );
            }
        }
        if bindings.len() > 1 && first.len() == bindings.len() {
            self.proof.side(true, || {
                let names: Vec<_> = bindings.iter().map(|binding| binding.name.text).collect();
                format!("{} are distinct", keiko_typecheck::elide(&names.join(", ")))
            });
        }
    }
}

fn may_not_return(function: &ast::Function) -> Diagnostic {
    let (name, body) = (function.name, function.body);
    let error = Diagnostic::error(
        format!("`{name}` may reach its end without a `return`"),
        name.span,
    )
    .label("expected a `return` on every path")
    .also(
        Span::new(body.span.end() - 1, body.span.end()),
        "a path ends here",
    );
    error.help(
        match (
            function.signature.result,
            body.statements.last().map(|last| &last.kind),
        ) {
            (Returns::Void, _) => "even a `void` function needs one: end it with `return;`",
            (_, Some(StatementKind::While { .. } | StatementKind::For(_))) => {
                "a loop never counts as returning, whatever its condition: put a `return` after it"
            }
            (_, Some(StatementKind::If { .. } | StatementKind::IfNonNull { .. })) => {
                "an `if` counts as returning only when it has an `else`, and both blocks return"
            }
            _ => "end it with `return` and a value",
        },
    )
}
