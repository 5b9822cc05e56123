//! The syntax tree. Nodes live in arenas and borrow their names from the source.

use keiko_source::Span;
use typed_arena::Arena;

/// Owns the nodes of one program, and drops them without recursion.
#[derive(Default)]
pub(crate) struct Arenas<'a> {
    pub(crate) references: Arena<Reference<'a>>,
    pub(crate) types: Arena<Type<'a>>,
    pub(crate) expressions: Arena<Expression<'a>>,
    pub(crate) statements: Arena<Statement<'a>>,
    pub(crate) locals: Arena<Local<'a>>,
    pub(crate) fields: Arena<FieldValue<'a>>,
    pub(crate) bytes: Arena<u8>,
}

/// An occurrence of a name. Two are equal when they are spelt alike.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

impl PartialEq for Name<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

/// `t` in the rules.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Type<'a> {
    Int,
    Bool,
    Reference(&'a Reference<'a>),
    Nullable(&'a Reference<'a>),
    /// Never written. The checker gives it to a phrase in error, and then lets it fit anywhere.
    Unknown,
}

/// `r` in the rules: the types whose values are pointers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reference<'a> {
    String,
    Struct(Name<'a>),
    Array(Type<'a>),
    Function(Signature<'a>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Signature<'a> {
    pub(crate) parameters: &'a [Type<'a>],
    pub(crate) result: Returns<'a>,
}

/// `rt` in the rules.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Returns<'a> {
    Void,
    Value(Type<'a>),
}

impl Type<'_> {
    pub(crate) const STRING: Type<'static> = Type::Reference(&Reference::String);
}

pub(crate) struct Program<'a> {
    pub(crate) declarations: Vec<Declaration<'a>>,
    pub(crate) span: Span,
}

pub(crate) enum Declaration<'a> {
    Global(Global<'a>),
    Struct(Struct<'a>),
    Function(Function<'a>),
}

impl Declaration<'_> {
    pub(crate) fn span(&self) -> Span {
        match self {
            Declaration::Global(global) => global.span,
            Declaration::Struct(structure) => structure.span,
            Declaration::Function(function) => function.span,
        }
    }
}

pub(crate) struct Global<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) value: &'a Expression<'a>,
    pub(crate) span: Span,
}

pub(crate) struct Struct<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) fields: Vec<Binding<'a>>,
    pub(crate) span: Span,
}

pub(crate) struct Function<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) parameters: Vec<Binding<'a>>,
    pub(crate) signature: Signature<'a>,
    pub(crate) body: Block<'a>,
    pub(crate) span: Span,
}

/// `t x`, as a field or a parameter.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Binding<'a> {
    pub(crate) ty: Type<'a>,
    pub(crate) name: Name<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    pub(crate) statements: &'a [Statement<'a>],
    pub(crate) span: Span,
}

/// `var x = e`
pub(crate) struct Local<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) value: &'a Expression<'a>,
    pub(crate) span: Span,
}

pub(crate) struct Statement<'a> {
    pub(crate) kind: StatementKind<'a>,
    pub(crate) span: Span,
}

pub(crate) enum StatementKind<'a> {
    Declare(Local<'a>),
    Assign {
        target: &'a Expression<'a>,
        value: &'a Expression<'a>,
    },
    Call(Call<'a>),
    Return(Option<&'a Expression<'a>>),
    If {
        condition: &'a Expression<'a>,
        branches: Branches<'a>,
    },
    IfNonNull {
        reference: &'a Reference<'a>,
        name: Name<'a>,
        value: &'a Expression<'a>,
        branches: Branches<'a>,
    },
    While {
        condition: &'a Expression<'a>,
        body: Block<'a>,
    },
    For(For<'a>),
}

/// An `else if` is a block of one statement.
pub(crate) struct Branches<'a> {
    pub(crate) then: Block<'a>,
    pub(crate) otherwise: Option<Block<'a>>,
}

pub(crate) struct For<'a> {
    pub(crate) locals: &'a [Local<'a>],
    pub(crate) condition: Option<&'a Expression<'a>>,
    pub(crate) step: Option<&'a Statement<'a>>,
    pub(crate) body: Block<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Expression<'a> {
    pub(crate) kind: ExpressionKind<'a>,
    pub(crate) span: Span,
    /// The levels of expression from here down, which the parser limits.
    pub(crate) height: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum ExpressionKind<'a> {
    Int(i64),
    Bool(bool),
    String(&'a [u8]),
    Null(&'a Reference<'a>),
    Variable(Name<'a>),
    Index {
        array: &'a Expression<'a>,
        index: &'a Expression<'a>,
    },
    Field {
        record: &'a Expression<'a>,
        field: Name<'a>,
    },
    Length(&'a Expression<'a>),
    Call(Call<'a>),
    Unary(UnaryOperator, &'a Expression<'a>),
    Binary(BinaryOperator, &'a Expression<'a>, &'a Expression<'a>),
    ArrayLiteral {
        element: Type<'a>,
        values: &'a [Expression<'a>],
    },
    NewArray {
        element: Type<'a>,
        size: &'a Expression<'a>,
    },
    NewArrayInit {
        element: Type<'a>,
        size: &'a Expression<'a>,
        index: Name<'a>,
        body: &'a Expression<'a>,
    },
    NewStruct {
        name: Name<'a>,
        fields: &'a [FieldValue<'a>],
    },
}

impl ExpressionKind<'_> {
    /// The height of its tallest operand.
    pub(crate) fn height_below(&self) -> usize {
        let tallest =
            |values: &[Expression]| values.iter().map(|value| value.height).max().unwrap_or(0);
        match self {
            Self::Int(_) | Self::Bool(_) | Self::String(_) | Self::Null(_) | Self::Variable(_) => 0,
            Self::Field { record: only, .. }
            | Self::Length(only)
            | Self::Unary(_, only)
            | Self::NewArray { size: only, .. } => only.height,
            Self::Index {
                array: first,
                index: second,
            }
            | Self::Binary(_, first, second)
            | Self::NewArrayInit {
                size: first,
                body: second,
                ..
            } => first.height.max(second.height),
            Self::Call(call) => call.callee.height.max(tallest(call.arguments)),
            Self::ArrayLiteral { values, .. } => tallest(values),
            Self::NewStruct { fields, .. } => fields
                .iter()
                .map(|field| field.value.height)
                .max()
                .unwrap_or(0),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub(crate) callee: &'a Expression<'a>,
    pub(crate) arguments: &'a [Expression<'a>],
}

pub(crate) struct FieldValue<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) value: Expression<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum UnaryOperator {
    Negate,
    Not,
    Complement,
}

impl UnaryOperator {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Negate => "-",
            Self::Not => "!",
            Self::Complement => "~",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BinaryOperator {
    Multiply,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRightLogical,
    ShiftRightArithmetic,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    BitAnd,
    BitOr,
}

impl BinaryOperator {
    /// Each operator's symbol and its level in the specification; higher binds tighter.
    pub(crate) const TABLE: [(Self, &'static str, u8); 16] = [
        (Self::Multiply, "*", 100),
        (Self::Add, "+", 90),
        (Self::Subtract, "-", 90),
        (Self::ShiftLeft, "<<", 80),
        (Self::ShiftRightLogical, ">>", 80),
        (Self::ShiftRightArithmetic, ">>>", 80),
        (Self::Less, "<", 70),
        (Self::LessOrEqual, "<=", 70),
        (Self::Greater, ">", 70),
        (Self::GreaterOrEqual, ">=", 70),
        (Self::Equal, "==", 60),
        (Self::NotEqual, "!=", 60),
        (Self::And, "&", 50),
        (Self::Or, "|", 40),
        (Self::BitAnd, "[&]", 30),
        (Self::BitOr, "[|]", 20),
    ];

    pub(crate) fn symbol(self) -> &'static str {
        Self::TABLE[self as usize].1
    }

    pub(crate) fn level(self) -> u8 {
        Self::TABLE[self as usize].2
    }
}
