//! The forms of `new`.

use keiko_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::Checker;
use crate::ast::{self, FieldValue, Name, Reference, Type};
use crate::typed::{Expression, ExpressionKind as Kind};

const MOST_MISSING_FIELDS_NAMED: usize = 4;

impl<'a> Checker<'a> {
    rule! {
        /// Each element listed has the element type, or a subtype of it.
        TYP_CARR: ["H ⊢ t", "H;G;L ⊢ eᵢ : tᵢ", "H ⊢ tᵢ ≤ t"]
        ---------------------------------- ("typ_carr")
        "H;G;L ⊢ new t[]{e₁, …, eₙ} : t[]"
    }
    pub(super) fn typ_carr(
        &mut self,
        span: Span,
        element: Type<'a>,
        written: &[ast::Expression<'a>],
    ) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_CARR, span);
        self.well_formed(element);
        let mut values = Vec::with_capacity(written.len());
        for value in written {
            let value = self.expression(value);
            self.require_fit(3, &value, element, || "an element".into());
            values.push(value);
        }
        self.has_type(
            step,
            span,
            self.reference(Reference::Array(element)),
            Kind::ArrayLiteral(element, values),
        )
    }

    rule! {
        /// Without an initialiser the elements start as 0, false or null, so the type must have
        /// such a value. In version 1 any other type is only a warning.
        TYP_NEWARRAY: ["H ⊢ t", "H;G;L ⊢ e : int", "t is int, bool or r?"]
        ------------------------ ("typ_newarray")
        "H;G;L ⊢ new t[e] : t[]"
    }
    pub(super) fn typ_newarray(
        &mut self,
        span: Span,
        element: Type<'a>,
        size: &ast::Expression<'a>,
    ) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_NEWARRAY, span);
        self.well_formed(element);
        let size = self.exactly(2, size, Type::Int, "the size of an array");
        let condition = || format!("{element} is int, bool or r?");
        if let Type::Reference(reference) = element {
            let (nullable, size) = (Type::Nullable(reference), self.quote(size.span));
            let message = format!("`{element}` has no default value to fill the array with");
            let label = format!("expected `int`, `bool` or a nullable type, found `{element}`");
            let hint = format!(
                "give an initialiser, `{{i -> ...}}`, or let the elements be null: \
                 `new {nullable}[{size}]`"
            );
            let error = Diagnostic::error(message, span).label(label).help(hint);
            self.fail_unless_v1(3, condition, error);
        } else {
            self.proof.side(true, condition);
        }
        self.has_type(
            step,
            span,
            self.reference(Reference::Array(element)),
            Kind::NewArray(element, size),
        )
    }

    rule! {
        /// The initialiser is evaluated for each index in turn, which it knows by a new name.
        TYP_NEWARRAYINIT: [
            "H ⊢ t",
            "H;G;L ⊢ e₁ : int",
            "x ∉ L",
            "H;G;L, x : int ⊢ e₂ : t′",
            "H ⊢ t′ ≤ t",
        ]
        ---------------------------------- ("typ_newarrayinit")
        "H;G;L ⊢ new t[e₁]{x -> e₂} : t[]"
    }
    pub(super) fn typ_newarrayinit(
        &mut self,
        span: Span,
        element: Type<'a>,
        size: &ast::Expression<'a>,
        index: Name<'a>,
        body: &ast::Expression<'a>,
    ) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_NEWARRAYINIT, span);
        self.well_formed(element);
        let size = self.exactly(2, size, Type::Int, "the size of an array");
        self.require_new_local(3, index);
        let outside = self.locals.mark();
        let index = self.bind_local(index, Type::Int);
        let body = self.expression(body);
        self.locals.restore(outside);
        self.require_fit(5, &body, element, || "an element".into());
        self.has_type(
            step,
            span,
            self.reference(Reference::Array(element)),
            Kind::NewArrayInit {
                element,
                size,
                index,
                body,
            },
        )
    }

    rule! {
        /// Every field gets one value, in any order.
        TYP_STRUCTEX: [
            "struct S { fields } ∈ H",
            "tᵢ xᵢ is a field of S",
            "H;G;L ⊢ eᵢ : t′ᵢ",
            "H ⊢ t′ᵢ ≤ tᵢ",
            "each field of S is given once",
        ]
        ------------------------------------------ ("typ_structex")
        "H;G;L ⊢ new S {x₁ = e₁; …; xₙ = eₙ} : S"
    }
    pub(super) fn typ_structex(
        &mut self,
        span: Span,
        name: Name<'a>,
        written: &[FieldValue<'a>],
    ) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_STRUCTEX, span);
        self.require_struct(1, name);
        let mut values = Vec::with_capacity(written.len());
        for field in written {
            let declared = self.require_field(2, name, field.name);
            let value = self.expression(&field.value);
            if let Some((position, ty)) = declared {
                self.require_fit(4, &value, ty, || format!("the field `{}`", field.name));
                values.push((position, value));
            }
        }
        let Some(structure) = self.structs.lookup(name.text) else {
            return self.has_type(step, span, Type::Unknown, Kind::Invalid);
        };
        // A misspelt field would otherwise be reported again, as a missing one.
        if values.len() == written.len() {
            let condition = || format!("each field of {name} is given once");
            match not_once_each(span, structure.declaration, written) {
                Some(error) => self.proof.require(5, false, condition, || error),
                None => self.proof.side(true, condition),
            };
        }
        self.has_type(
            step,
            span,
            self.reference(Reference::Struct(name)),
            Kind::NewStruct(structure.number, values),
        )
    }
}

fn not_once_each(
    span: Span,
    structure: &ast::Struct,
    written: &[FieldValue],
) -> Option<Diagnostic> {
    let mut given = FxHashMap::default();
    for FieldValue { name, .. } in written {
        if let Some(earlier) = given.insert(name.text, name.span) {
            let error = Diagnostic::error(format!("the field `{name}` is given twice"), name.span);
            return Some(
                error
                    .label("expected each field once")
                    .also(earlier, "first given here"),
            );
        }
    }
    let mut missing = structure
        .fields
        .iter()
        .filter(|field| !given.contains_key(field.name.text));
    let mut names: Vec<_> = missing
        .by_ref()
        .take(MOST_MISSING_FIELDS_NAMED)
        .map(|field| format!("`{}`", field.name))
        .collect();
    names.extend(missing.next().map(|_| "...".to_owned()));
    (!names.is_empty()).then(|| {
        Diagnostic::error(
            format!(
                "this `{}` has no value for {}",
                structure.name,
                names.join(", ")
            ),
            span,
        )
        .label("expected a value for every field")
        .also(structure.name.span, "declared here")
    })
}
