//! Literals, names, elements and fields.

use keiko_source::{Diagnostic, Span, did_you_mean};
use keiko_typecheck::Step;

use super::{Checker, Meaning, Referent};
use crate::Dialect;
use crate::ast::{self, BinaryOperator, Name, Reference, Type};
use crate::typed::{Expression, ExpressionKind as Kind, Place};

impl<'a> Checker<'a> {
    pub(super) fn expression(&mut self, expression: &ast::Expression<'a>) -> Expression<'a> {
        use ast::ExpressionKind::*;
        let (span, is_v1) = (expression.span, self.dialect == Dialect::V1);
        match expression.kind {
            Int(value) => self.typ_int(span, value),
            Bool(true) => self.typ_bool_true(span),
            Bool(false) => self.typ_bool_false(span),
            String(bytes) => self.typ_string(span, bytes),
            Null(Reference::String) if is_v1 => self.typ_null_str(span),
            Null(array @ Reference::Array(_)) if is_v1 => self.typ_null_arr(span, array),
            Null(reference) => self.typ_null(span, reference),
            Variable(name) => match self.locals.lookup(name.text) {
                Some(&local) => self.typ_local(name, local),
                None => self.typ_global(name),
            },
            Index { array, index } => self.typ_index(span, array, index),
            Length(array) => self.typ_length(span, array),
            Field { record, field } => self.typ_field(span, record, field),
            Call(call) => self.typ_call(span, call),
            Unary(operator, operand) => self.typ_uop(span, operator, operand),
            Binary(BinaryOperator::Equal, left, right) => self.typ_eq(span, left, right),
            Binary(BinaryOperator::NotEqual, left, right) => self.typ_neq(span, left, right),
            Binary(operator, left, right) => self.typ_bop(span, operator, left, right),
            ArrayLiteral { element, values } => self.typ_carr(span, element, values),
            NewArray { element, size } => self.typ_newarray(span, element, size),
            NewArrayInit {
                element,
                size,
                index,
                body,
            } => self.typ_newarrayinit(span, element, size, index, body),
            NewStruct { name, fields } => self.typ_structex(span, name, fields),
        }
    }

    /// Concludes `H;G;L ⊢ e : t`.
    pub(super) fn has_type(
        &self,
        step: Step,
        span: Span,
        ty: Type<'a>,
        kind: Kind<'a>,
    ) -> Expression<'a> {
        self.proof.conclude(step, || {
            format!(
                "{} ⊢ {} : {ty}",
                self.contexts_at(self.locals.mark()),
                self.quote(span)
            )
        });
        Expression {
            kind: Box::new(kind),
            ty,
            span,
        }
    }

    /// The premise that an expression is exactly an `int`, or a `bool`.
    pub(super) fn exactly(
        &mut self,
        premise: usize,
        expression: &ast::Expression<'a>,
        wanted: Type,
        role: &str,
    ) -> Expression<'a> {
        let value = self.expression(expression);
        if value.ty != wanted && value.ty != Type::Unknown {
            let error = self.unexpected(&value, &format!("`{wanted}`"), role);
            self.proof.mismatch(
                premise,
                || wanted.to_string(),
                error.maybe_help(self.conversion(&value, wanted)),
            );
        }
        value
    }

    /// Reports that the value just checked, by the first premise, is not `expected`: an array, say.
    pub(super) fn wrong_kind(
        &self,
        value: &Expression,
        expected: &str,
        role: &str,
        hint: Option<String>,
    ) {
        if value.ty != Type::Unknown {
            let error = self
                .unexpected(value, expected, role)
                .maybe_help(hint.or_else(|| self.null_test(value)));
            self.proof.mismatch(1, || expected.to_owned(), error);
        }
    }

    rule! {
        /// A numeral is a 64-bit integer.
        TYP_INT: []
        ----------------- ("typ_int")
        "H;G;L ⊢ n : int"
    }
    fn typ_int(&self, span: Span, value: i64) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_INT, span);
        self.has_type(step, span, Type::Int, Kind::Constant(value))
    }

    rule! {
        /// `true` is a Boolean.
        TYP_BOOL_TRUE: []
        --------------------- ("typ_bool_true")
        "H;G;L ⊢ true : bool"
    }
    fn typ_bool_true(&self, span: Span) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_BOOL_TRUE, span);
        self.has_type(step, span, Type::Bool, Kind::Constant(1))
    }

    rule! {
        /// `false` is a Boolean.
        TYP_BOOL_FALSE: []
        ---------------------- ("typ_bool_false")
        "H;G;L ⊢ false : bool"
    }
    fn typ_bool_false(&self, span: Span) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_BOOL_FALSE, span);
        self.has_type(step, span, Type::Bool, Kind::Constant(0))
    }

    rule! {
        /// Text in double quotes is a string.
        TYP_STRING: []
        -------------------- ("typ_string")
        "H;G;L ⊢ s : string"
    }
    fn typ_string(&self, span: Span, bytes: &'a [u8]) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_STRING, span);
        self.has_type(step, span, Type::STRING, Kind::String(bytes))
    }

    rule! {
        /// Null is written with its type, and is nullable.
        TYP_NULL: ["H ⊢r r"]
        --------------------- ("typ_null")
        "H;G;L ⊢ r null : r?"
    }
    fn typ_null(&self, span: Span, reference: &'a Reference<'a>) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_NULL, span);
        self.well_formed_reference(reference);
        self.has_type(step, span, Type::Nullable(reference), Kind::Constant(0))
    }

    rule! {
        /// In version 1 only, a null string is a string. Using it is a run-time error.
        TYP_NULL_STR: []
        ------------------------------ ("typ_nullStr")
        "H;G;L ⊢ string null : string"
    }
    fn typ_null_str(&self, span: Span) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_NULL_STR, span);
        self.has_type(step, span, Type::STRING, Kind::Constant(0))
    }

    rule! {
        /// In version 1 only, a null array is an array. Using it is a run-time error.
        TYP_NULL_ARR: ["H ⊢r t[]"]
        ------------------------ ("typ_nullArr")
        "H;G;L ⊢ t[] null : t[]"
    }
    fn typ_null_arr(&self, span: Span, array: &'a Reference<'a>) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_NULL_ARR, span);
        self.well_formed_reference(array);
        self.has_type(step, span, Type::Reference(array), Kind::Constant(0))
    }

    rule! {
        /// A local or a parameter has the type that it was declared with.
        TYP_LOCAL: ["x : t ∈ L"]
        --------------- ("typ_local")
        "H;G;L ⊢ x : t"
    }
    fn typ_local(&self, name: Name, local: Meaning<'a>) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_LOCAL, name.span);
        self.proof.side(true, || {
            format!("{name} : {} ∈ {}", local.ty, self.locals_now())
        });
        self.has_type(step, name.span, local.ty, local.referent.into())
    }

    rule! {
        /// Any other name is a global or a function.
        TYP_GLOBAL: ["x ∉ L", "x : t ∈ G"]
        --------------- ("typ_global")
        "H;G;L ⊢ x : t"
    }
    fn typ_global(&self, name: Name) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_GLOBAL, name.span);
        self.proof
            .side(true, || format!("{name} ∉ {}", self.locals_now()));
        let global = self.globals.lookup(name.text);
        let (ty, kind) = global.map_or((Type::Unknown, Kind::Invalid), |global| {
            (global.ty, global.referent.into())
        });
        let condition = || format!("{name} : {ty} ∈ {}", self.globals_now());
        self.proof
            .require(2, global.is_some(), condition, || self.undeclared(name));
        self.has_type(step, name.span, ty, kind)
    }

    rule! {
        /// Only an array that cannot be null can be indexed. The bounds are checked at run time.
        TYP_INDEX: ["H;G;L ⊢ e₁ : t[]", "H;G;L ⊢ e₂ : int"]
        -------------------- ("typ_index")
        "H;G;L ⊢ e₁[e₂] : t"
    }
    fn typ_index(
        &mut self,
        span: Span,
        array: &ast::Expression<'a>,
        index: &ast::Expression<'a>,
    ) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_INDEX, span);
        let (array, ty) = self.array(
            array,
            "indexing",
            "`array_of_string(s)` gives a string's bytes",
        );
        let index = self.exactly(2, index, Type::Int, "an index");
        self.has_type(
            step,
            span,
            ty,
            Kind::Place(Place::Element { array, index, ty }),
        )
    }

    rule! {
        /// An array knows its length. A string is not an array.
        TYP_LENGTH: ["H;G;L ⊢ e : t[]"]
        ------------------------- ("typ_length")
        "H;G;L ⊢ length(e) : int"
    }
    fn typ_length(&mut self, span: Span, array: &ast::Expression<'a>) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_LENGTH, span);
        let (array, _) = self.array(
            array,
            "`length`",
            "the length of a string is `length_of_string(s)`",
        );
        self.has_type(step, span, Type::Int, Kind::Length(array))
    }

    /// The premise `H;G;L ⊢ e : t[]`, which gives `t`.
    fn array(
        &mut self,
        array: &ast::Expression<'a>,
        role: &str,
        hint_for_string: &str,
    ) -> (Expression<'a>, Type<'a>) {
        let array = self.expression(array);
        if let Type::Reference(&Reference::Array(element)) = array.ty {
            return (array, element);
        }
        let hint = (array.ty == Type::STRING).then(|| hint_for_string.to_owned());
        self.wrong_kind(&array, "an array", role, hint);
        (array, Type::Unknown)
    }

    rule! {
        /// Only a struct that cannot be null has fields.
        TYP_FIELD: ["H;G;L ⊢ e : S", "t x is a field of S"]
        ----------------- ("typ_field")
        "H;G;L ⊢ e.x : t"
    }
    fn typ_field(
        &mut self,
        span: Span,
        record: &ast::Expression<'a>,
        field: Name,
    ) -> Expression<'a> {
        let step = self.proof.begin(Self::TYP_FIELD, span);
        let record = self.expression(record);
        let Type::Reference(&Reference::Struct(name)) = record.ty else {
            self.wrong_kind(&record, "a struct", &format!("`.{field}`"), None);
            return self.has_type(step, span, Type::Unknown, Kind::Invalid);
        };
        let (Some(structure), Some((position, ty))) = (
            self.structs.lookup(name.text),
            self.require_field(2, name, field),
        ) else {
            return self.has_type(step, span, Type::Unknown, Kind::Invalid);
        };
        let place = Place::Field {
            record,
            structure: structure.number,
            position,
            ty,
        };
        self.has_type(step, span, ty, Kind::Place(place))
    }

    /// The premise `t x is a field of S`, which gives the field's position and `t`.
    pub(super) fn require_field(
        &self,
        premise: usize,
        name: Name,
        field: Name,
    ) -> Option<(usize, Type<'a>)> {
        let structure = self.structs.lookup(name.text)?;
        let found = structure
            .positions
            .lookup(field.text)
            .map(|&position| (position, structure.declaration.fields[position].ty));
        let condition = || {
            format!(
                "{} {field} is a field of {name}",
                found.map_or(Type::Unknown, |(_, ty)| ty)
            )
        };
        self.proof.require(premise, found.is_some(), condition, || {
            let error = Diagnostic::error(format!("`{name}` has no field `{field}`"), field.span)
                .label(format!("expected a field of `{name}`"))
                .also(structure.declaration.name.span, "declared here");
            error.maybe_help(structure.positions.suggest(field.text).map(did_you_mean))
        });
        found
    }
}

impl From<Referent> for Kind<'_> {
    fn from(referent: Referent) -> Self {
        match referent {
            Referent::Local(number) => Kind::Place(Place::Local(number)),
            Referent::Global(number) => Kind::Place(Place::Global(number)),
            Referent::Function(number) => Kind::Function(number),
            Referent::Builtin(builtin) => Kind::Builtin(builtin),
        }
    }
}
