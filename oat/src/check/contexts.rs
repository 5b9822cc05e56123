//! The three passes that build `H` and `G`, before any body is checked.
//!
//! Each rule takes the first declaration, and has the rest of the program as its last premise.

use keiko_source::Span;
use keiko_typecheck::{Mark, Rule, Scope};

use super::{Checker, Meaning, Referent, Struct, hints};
use crate::ast::{self, Declaration, Name, Program, Reference, Type};
use crate::builtin::Builtin;

/// One walk over the declarations.
pub(super) struct Pass<'a> {
    /// The rules for a struct, a function, a global, and the end of the program.
    pub(super) rules: [&'static Rule; 4],
    /// The context that it extends.
    pub(super) mark: fn(&Checker<'a>) -> Mark,
    /// Words the judgment, from that context as it was and the rest of the program.
    pub(super) judgment: fn(&Checker<'a>, Mark, &str) -> String,
}

impl<'a> Checker<'a> {
    /// The chain of rules is as long as the program, so a list stands in for recursion.
    pub(super) fn run(
        &mut self,
        pass: Pass<'a>,
        program: &'a Program<'a>,
        mut visit: impl FnMut(&mut Self, &'a Declaration<'a>),
    ) {
        let [for_struct, for_function, for_global, for_end] = pass.rules;
        let mut open = Vec::new();
        for declaration in &program.declarations {
            let rule = match declaration {
                Declaration::Struct(_) => for_struct,
                Declaration::Function(_) => for_function,
                Declaration::Global(_) => for_global,
            };
            let rest = Span::new(declaration.span().start(), program.span.end());
            open.push((self.proof.begin(rule, None), (pass.mark)(self), rest));
            visit(self, declaration);
        }
        open.push((
            self.proof.begin(for_end, None),
            (pass.mark)(self),
            Span::default(),
        ));
        for (step, mark, rest) in open.into_iter().rev() {
            self.proof
                .conclude(step, || (pass.judgment)(self, mark, &self.phrase(rest)));
        }
    }

    rule! {
        /// The first pass ends with every struct in `H`.
        TYP_SEMPTY: []
        ------------ ("typ_sempty")
        "H ⊢s ε ⇒ H"
    }
    rule! {
        /// The first pass skips globals.
        TYP_SGDECL: ["H₁ ⊢s prog ⇒ H₂"]
        ----------------------- ("typ_sgdecl")
        "H₁ ⊢s gdecl prog ⇒ H₂"
    }
    rule! {
        /// The first pass skips functions.
        TYP_SFDECL: ["H₁ ⊢s prog ⇒ H₂"]
        ----------------------- ("typ_sfdecl")
        "H₁ ⊢s fdecl prog ⇒ H₂"
    }
    pub(super) fn collect_structs(&mut self, program: &'a Program<'a>) {
        let pass = Pass {
            rules: [
                Self::TYP_STDECL,
                Self::TYP_SFDECL,
                Self::TYP_SGDECL,
                Self::TYP_SEMPTY,
            ],
            mark: |this| this.structs.mark(),
            judgment: |this, mark, rest| format!("{} ⊢s {rest} ⇒ H", this.structs_at(mark)),
        };
        self.run(pass, program, |this, declaration| {
            if let Declaration::Struct(structure) = declaration {
                this.typ_stdecl(structure);
            }
        });
    }

    rule! {
        /// No two structs have one name.
        TYP_STDECL: ["S ∉ H₁", "H₁, struct S { fields } ⊢s prog ⇒ H₂"]
        ------------------------------------- ("typ_stdecl")
        "H₁ ⊢s struct S { fields } prog ⇒ H₂"
    }
    fn typ_stdecl(&mut self, declaration: &'a ast::Struct<'a>) {
        let name = declaration.name;
        let earlier = self
            .structs
            .lookup(name.text)
            .map(|earlier| earlier.declaration.name.span);
        let condition = || format!("{name} ∉ {}", self.structs_at(self.structs.mark()));
        if self.proof.require(1, earlier.is_none(), condition, || {
            hints::redeclared(name, earlier)
        }) {
            let mut positions = Scope::new("S");
            for (position, field) in declaration.fields.iter().enumerate() {
                positions.bind(field.name.text, position);
            }
            self.structs.bind(
                name.text,
                Struct {
                    number: self.program.structs.len(),
                    declaration,
                    positions,
                },
            );
            self.program.structs.push(declaration);
        }
    }

    fn structs_at(&self, mark: Mark) -> String {
        self.proof.context_at(&self.structs, mark, |_, structure| {
            self.quote(structure.declaration.span)
        })
    }

    rule! {
        /// The second pass ends with every function in `G`.
        TYP_FEMPTY: []
        -------------- ("typ_fempty")
        "H;G ⊢f ε ⇒ G"
    }
    rule! {
        /// The second pass skips structs.
        TYP_FTDECL: ["H;G₁ ⊢f prog ⇒ G₂"]
        ------------------------- ("typ_ftdecl")
        "H;G₁ ⊢f tdecl prog ⇒ G₂"
    }
    rule! {
        /// The second pass skips globals.
        TYP_FGDECL: ["H;G₁ ⊢f prog ⇒ G₂"]
        ------------------------- ("typ_fgdecl")
        "H;G₁ ⊢f gdecl prog ⇒ G₂"
    }
    pub(super) fn collect_functions(&mut self, program: &'a Program<'a>) {
        for builtin in Builtin::ALL {
            let (name, signature) = builtin.declaration();
            let ty = self.reference(Reference::Function(signature));
            self.globals.bind(
                name,
                Meaning {
                    ty,
                    referent: Referent::Builtin(builtin),
                    declared: None,
                },
            );
        }
        self.globals.seal("the built-in functions");
        let pass = Pass {
            rules: [
                Self::TYP_FTDECL,
                Self::TYP_FFDECL,
                Self::TYP_FGDECL,
                Self::TYP_FEMPTY,
            ],
            mark: |this| this.globals.mark(),
            judgment: |this, mark, rest| {
                format!(
                    "H;{} ⊢f {rest} ⇒ {}",
                    this.context(&this.globals, mark),
                    this.globals_now()
                )
            },
        };
        let mut count = 0;
        self.run(pass, program, |this, declaration| {
            if let Declaration::Function(function) = declaration {
                this.typ_ffdecl(function, count);
                count += 1;
            }
        });
    }

    rule! {
        /// A function's name is new, even among the built-ins.
        TYP_FFDECL: ["H ⊢ fdecl ⇒ f : t", "f ∉ G₁", "H;G₁, f : t ⊢f prog ⇒ G₂"]
        ------------------------- ("typ_ffdecl")
        "H;G₁ ⊢f fdecl prog ⇒ G₂"
    }
    fn typ_ffdecl(&mut self, function: &ast::Function<'a>, number: usize) {
        let ty = self.typ_ftyp(function);
        self.bind_global(function.name, ty, Referent::Function(number));
    }

    rule! {
        /// A function's type is read from its heading.
        TYP_FTYP: ["H ⊢ t₁  …  H ⊢ tₙ", "H ⊢rt rt"]
        --------------------------------------------------------- ("typ_ftyp")
        "H ⊢ rt f(t₁ x₁, …, tₙ xₙ) b ⇒ f : (t₁, …, tₙ) -> rt"
    }
    fn typ_ftyp(&self, function: &ast::Function<'a>) -> Type<'a> {
        let (step, signature) = (self.proof.begin(Self::TYP_FTYP, None), function.signature);
        signature
            .parameters
            .iter()
            .for_each(|&parameter| self.well_formed(parameter));
        self.well_formed_result(signature.result);
        self.proof.conclude(step, || {
            format!(
                "H ⊢ {} ⇒ {} : {signature}",
                self.quote(function.span),
                function.name
            )
        });
        self.reference(Reference::Function(signature))
    }

    rule! {
        /// The third pass ends with every global in `G`.
        TYP_GEMPTY: []
        -------------- ("typ_gempty")
        "H;G ⊢g ε ⇒ G"
    }
    rule! {
        /// The third pass skips structs.
        TYP_GTDECL: ["H;G₁ ⊢g prog ⇒ G₂"]
        ------------------------- ("typ_gtdecl")
        "H;G₁ ⊢g tdecl prog ⇒ G₂"
    }
    rule! {
        /// The third pass skips functions.
        TYP_GFDECL: ["H;G₁ ⊢g prog ⇒ G₂"]
        ------------------------- ("typ_gfdecl")
        "H;G₁ ⊢g fdecl prog ⇒ G₂"
    }
    pub(super) fn collect_globals(&mut self, program: &'a Program<'a>) {
        for declaration in &program.declarations {
            if let Declaration::Global(global) = declaration {
                self.later_globals
                    .insert(global.name.text, global.name.span);
            }
        }
        let pass = Pass {
            rules: [
                Self::TYP_GTDECL,
                Self::TYP_GFDECL,
                Self::TYP_GGDECL,
                Self::TYP_GEMPTY,
            ],
            mark: |this| this.globals.mark(),
            judgment: |this, mark, rest| {
                format!("H;{} ⊢g {rest} ⇒ G", this.context(&this.globals, mark))
            },
        };
        self.run(pass, program, |this, declaration| {
            if let Declaration::Global(global) = declaration {
                this.typ_ggdecl(global);
            }
        });
    }

    rule! {
        /// An initialiser sees every function, but only the globals above it.
        TYP_GGDECL: ["H;G₁;· ⊢ e : t", "x ∉ G₁", "H;G₁, x : t ⊢g prog ⇒ G₂"]
        --------------------------------- ("typ_ggdecl")
        "H;G₁ ⊢g global x = e; prog ⇒ G₂"
    }
    fn typ_ggdecl(&mut self, global: &ast::Global<'a>) {
        let value = self.expression(global.value);
        self.bind_global(
            global.name,
            value.ty,
            Referent::Global(self.program.globals.len()),
        );
        self.program.globals.push((global.name, value));
    }

    /// The second premise of both rules that extend `G`.
    fn bind_global(&mut self, name: Name<'a>, ty: Type<'a>, referent: Referent) {
        let earlier = self
            .globals
            .lookup(name.text)
            .map(|earlier| earlier.declared);
        let condition = || format!("{name} ∉ {}", self.globals_now());
        if self.proof.require(2, earlier.is_none(), condition, || {
            hints::redeclared(name, earlier.flatten())
        }) {
            self.globals.bind(
                name.text,
                Meaning {
                    ty,
                    referent,
                    declared: Some(name.span),
                },
            );
        } else if let Some(meaning) = self.globals.lookup_mut(name.text) {
            // Nobody can tell which of the two a use means.
            meaning.ty = Type::Unknown;
        }
    }
}
