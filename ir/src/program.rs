//! Whole programs, and the tables that their trees refer to.

use crate::{Aggregate, AggregateId, Expr, ExprKind, Field, Place, Stmt, Type};
use keiko_source::with_large_stack;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::ops::{Index, IndexMut};

/// Whose conventions the run-time errors follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ErrorStyle {
    /// Status 2. A null pointer is a `null pointer error`.
    Oxford,
    /// Status 1. A null pointer is `Attempted to index null array`.
    Oat,
}

impl ErrorStyle {
    /// The exit status after a run-time error.
    pub fn status(self) -> u8 {
        match self {
            Self::Oxford => 2,
            Self::Oat => 1,
        }
    }
}

/// Names a [`Function`] of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct FunctionId(u32);

/// Names a global [`Variable`] of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct GlobalId(u32);

/// Names a parameter or local [`Variable`] of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct LocalId {
    function: FunctionId,
    index: u32,
}

/// Names a string of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct StringId(u32);

macro_rules! table {
    ($id:ident, $entry:ty, $table:ident) => {
        impl $id {
            /// Its position in the program's table, from 0.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Program {
            type Output = $entry;

            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.index()]
            }
        }

        impl Program {
            /// Every entry of this table, in the order in which they were added.
            pub fn $table(&self) -> impl ExactSizeIterator<Item = ($id, &$entry)> {
                self.$table
                    .iter()
                    .enumerate()
                    .map(|(index, entry)| ($id(index as u32), entry))
            }
        }
    };
}

table!(FunctionId, Function, functions);
table!(GlobalId, Variable, globals);
table!(StringId, Vec<u8>, strings);
table!(AggregateId, Aggregate, aggregates);

impl LocalId {
    /// The function whose frame holds it.
    pub fn function(self) -> FunctionId {
        self.function
    }

    /// Its position among that function's [`variables`](Function::variables).
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// A global, a parameter or a local.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Variable {
    /// The name in the source. It need not be unique.
    pub name: String,
    /// The type of the place.
    pub ty: Type,
    /// For a parameter that is passed by address, the type there. Only a debugger reads it.
    pub target: Option<Type>,
    /// The line of its declaration.
    pub line: u32,
}

impl Variable {
    /// A variable declared on a line.
    pub fn new(name: impl Into<String>, ty: Type, line: u32) -> Self {
        Self {
            name: name.into(),
            ty,
            target: None,
            line,
        }
    }

    /// A parameter that holds the address of its argument, as a `var` parameter does.
    pub fn reference(name: impl Into<String>, target: Type, line: u32) -> Self {
        Self {
            target: Some(target),
            ..Self::new(name, Type::Pointer, line)
        }
    }
}

/// A procedure or function. If it has a result, then reaching the end of its body is the run-time
/// error `function failed to return a result`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Function {
    /// The name in the source. It need not be unique.
    pub name: String,
    /// The earlier function that it is nested in, whose variables it may use; never
    /// [`Program::MAIN`].
    pub parent: Option<FunctionId>,
    /// The type of its result, if it has one.
    pub result: Option<Type>,
    /// Its statements.
    pub body: Vec<Stmt>,
    /// The line of its heading.
    pub line: u32,
    parameter_count: usize,
    variables: Vec<Variable>,
}

impl Function {
    /// A top-level function with an empty body. No parameter is an aggregate: pass its address.
    pub fn new(
        name: impl Into<String>,
        parameters: Vec<Variable>,
        result: Option<Type>,
        line: u32,
    ) -> Self {
        let (name, parameter_count) = (name.into(), parameters.len());
        let body = Vec::new();
        Self {
            name,
            parent: None,
            result,
            body,
            line,
            parameter_count,
            variables: parameters,
        }
    }

    /// The parameters, first to last.
    pub fn parameters(&self) -> &[Variable] {
        &self.variables[..self.parameter_count]
    }

    /// The parameters and then the locals.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }
}

/// A whole program. Index it with an id that it gave out to get what the id names.
///
/// Serde support is for passing a program between processes of one build; it is no stored format.
#[derive(Debug, Serialize, Deserialize)]
pub struct Program {
    error_style: ErrorStyle,
    functions: Vec<Function>,
    globals: Vec<Variable>,
    strings: Vec<Vec<u8>>,
    aggregates: Vec<Aggregate>,
    #[serde(skip)]
    arrays: HashMap<(Type, u32), Type>,
}

impl Program {
    /// The function that runs first, with no parameters and no result. Its end is status 0.
    pub const MAIN: FunctionId = FunctionId(0);

    /// A program whose [`MAIN`](Self::MAIN) is empty.
    pub fn new(error_style: ErrorStyle) -> Self {
        Self {
            error_style,
            functions: vec![Function::new("MAIN", Vec::new(), None, 0)],
            globals: Vec::new(),
            strings: Vec::new(),
            aggregates: Vec::new(),
            arrays: HashMap::new(),
        }
    }

    /// Whose conventions its run-time errors follow.
    pub fn error_style(&self) -> ErrorStyle {
        self.error_style
    }

    /// Declares a function. Its body can be set later, so functions may call each other.
    pub fn add_function(&mut self, function: Function) -> FunctionId {
        FunctionId(append(&mut self.functions, function))
    }

    /// Declares a global variable.
    pub fn add_global(&mut self, variable: Variable) -> GlobalId {
        GlobalId(append(&mut self.globals, variable))
    }

    /// Declares a local variable of a function.
    pub fn add_local(&mut self, function: FunctionId, variable: Variable) -> LocalId {
        LocalId {
            function,
            index: append(&mut self[function].variables, variable),
        }
    }

    /// The parameters and then the locals of a function.
    pub fn locals(&self, function: FunctionId) -> impl ExactSizeIterator<Item = LocalId> + use<> {
        (0..self[function].variables.len() as u32).map(move |index| LocalId { function, index })
    }

    /// Adds a string, to which the back ends append a zero byte. Each has its own address, and is
    /// in writable memory.
    pub fn add_string(&mut self, bytes: impl Into<Vec<u8>>) -> StringId {
        StringId(append(&mut self.strings, bytes.into()))
    }

    /// The array type with this element type and length: the same each time it is asked for.
    pub fn array_type(&mut self, element: Type, length: u32) -> Type {
        *self.arrays.entry((element, length)).or_insert_with(|| {
            let array = Aggregate::Array { element, length };
            Type::Aggregate(AggregateId(append(&mut self.aggregates, array)))
        })
    }

    /// A new record type.
    pub fn record_type(&mut self, name: impl Into<String>, fields: Vec<Field>) -> Type {
        let record = Aggregate::Record {
            name: name.into(),
            fields,
        };
        Type::Aggregate(AggregateId(append(&mut self.aggregates, record)))
    }

    /// The type of a place.
    pub fn type_of(&self, place: &Place) -> Type {
        match place {
            Place::Global(global) => self[*global].ty,
            Place::Local(local) => self[*local].ty,
            Place::Deref { ty, .. }
            | Place::Field { ty, .. }
            | Place::Element { ty, .. }
            | Place::Slot { ty, .. } => *ty,
        }
    }

    /// The array or record type of a place, if it has one.
    pub fn aggregate_of(&self, place: &Place) -> Option<&Aggregate> {
        match self.type_of(place) {
            Type::Aggregate(id) => self.aggregates.get(id.index()),
            _ => None,
        }
    }

    /// The declaration of a field, if the place is a record that has it.
    pub fn field(&self, record: &Place, index: usize) -> Option<&Field> {
        match self.aggregate_of(record)? {
            Aggregate::Record { fields, .. } => fields.get(index),
            Aggregate::Array { .. } => None,
        }
    }

    /// The expression that reads a place.
    pub fn load(&self, place: Place) -> Expr {
        Expr {
            ty: self.type_of(&place).loaded(),
            kind: ExprKind::Load(place),
        }
    }
}

fn append<T>(table: &mut Vec<T>, entry: T) -> u32 {
    table.push(entry);
    table.len() as u32 - 1
}

impl IndexMut<FunctionId> for Program {
    fn index_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.functions[id.index()]
    }
}

impl Index<LocalId> for Program {
    type Output = Variable;

    fn index(&self, id: LocalId) -> &Variable {
        &self[id.function].variables[id.index()]
    }
}

impl Drop for Program {
    /// Dropping a tree recurses as deeply as walking it.
    fn drop(&mut self) {
        with_large_stack(|| self.functions.clear());
    }
}
