//! Random programs that are well typed by construction.
//!
//! They end because loops are counted, a function calls only earlier ones or
//! itself with less fuel, and only functions that call nothing become values.
//! Only `void` functions have effects, so the order in which a compiler
//! evaluates arguments cannot be seen.

mod expressions;
mod statements;

use std::fmt;

use fastrand::Rng;

/// The most statements that a program is asked to have.
const MAX_SIZE: usize = 10_000;
/// The statements in one function, nested ones included.
const FUNCTION_SIZE: usize = 8;

/// Writes a well-typed Oat v2 program of roughly `size` statements, one to a line.
///
/// The same seed and size give the same program. It prints what it computes
/// and always ends, now and then on a failed bounds check.
///
/// ```
/// assert_eq!(keiko_oat::generate(7, 20), keiko_oat::generate(7, 20));
/// assert_ne!(keiko_oat::generate(7, 20), keiko_oat::generate(8, 20));
/// ```
pub fn generate(seed: u64, size: usize) -> String {
    let size = size.clamp(1, MAX_SIZE);
    let mut generator = Generator::new(seed);
    for _ in 0..size.div_ceil(8).min(4) {
        generator.structure();
    }
    for _ in 0..size.div_ceil(12).min(4) {
        generator.leaf_function();
    }
    for _ in 0..size.div_ceil(6).min(6) {
        generator.global();
    }
    for _ in 0..size / (2 * FUNCTION_SIZE) {
        generator.function();
    }
    generator.entry_point(size.div_ceil(2));
    generator.text
}

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    String,
    Array(Box<Type>),
    /// By its place in [`Generator::structs`].
    Struct(usize),
    Function(Vec<Type>, Box<Type>),
    Nullable(Box<Type>),
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int => write!(out, "int"),
            Type::Bool => write!(out, "bool"),
            Type::String => write!(out, "string"),
            Type::Array(element) => write!(out, "{element}[]"),
            Type::Struct(number) => write!(out, "S{number}"),
            Type::Function(parameters, result) => {
                let parameters: Vec<_> = parameters.iter().map(Type::to_string).collect();
                write!(out, "(({}) -> {result})", parameters.join(", "))
            }
            Type::Nullable(reference) => write!(out, "{reference}?"),
        }
    }
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    /// False for loop counters and fuel, which keep the program finite.
    assignable: bool,
}

#[derive(Clone)]
struct Function {
    name: String,
    parameters: Vec<Type>,
    result: Option<Type>,
    /// Whether a hidden first parameter bounds its recursion.
    fuelled: bool,
    /// An upper estimate of the statements that one call runs.
    cost: usize,
}

struct Generator {
    rng: Rng,
    text: String,
    indent: usize,
    names: usize,
    structs: Vec<Vec<(String, Type)>>,
    /// The functions that may be used as values.
    leaves: Vec<(String, Type)>,
    functions: Vec<Function>,
    /// The globals, then the locals in scope.
    variables: Vec<Variable>,
    global_count: usize,
    /// What the function being written may do, and what it has cost so far.
    may_call: bool,
    may_have_effects: bool,
    repetitions: usize,
    cost: usize,
}

impl Generator {
    fn new(seed: u64) -> Self {
        Generator {
            rng: Rng::with_seed(seed),
            text: String::new(),
            indent: 0,
            names: 0,
            structs: Vec::new(),
            leaves: Vec::new(),
            functions: Vec::new(),
            variables: Vec::new(),
            global_count: 0,
            may_call: false,
            may_have_effects: false,
            repetitions: 1,
            cost: 0,
        }
    }

    /// A number below `bound`, the same whatever the width of `usize`.
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u64(..bound as u64) as usize
    }

    fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| choices[self.below(choices.len())].clone())
    }

    fn word(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn line(&mut self, text: &str) {
        self.indent -= usize::from(text.starts_with('}'));
        self.text += &format!("{}{text}\n", "  ".repeat(self.indent));
        self.indent += usize::from(text.ends_with('{'));
    }

    fn bind(&mut self, name: &str, ty: Type, assignable: bool) {
        let name = name.to_owned();
        self.variables.push(Variable {
            name,
            ty,
            assignable,
        });
    }

    fn any_type(&mut self) -> Type {
        match self.below(10) {
            0..=3 => Type::Int,
            4 => Type::Bool,
            5 => match self.reference_type() {
                // The course's parser cannot read a bracketed type followed by `?`.
                function @ Type::Function(..) => function,
                reference => Type::Nullable(Box::new(reference)),
            },
            _ => self.reference_type(),
        }
    }

    fn reference_type(&mut self) -> Type {
        match self.below(8) {
            0 => Type::String,
            1 => Type::Array(Box::new(self.any_type())),
            2..=4 if !self.structs.is_empty() => Type::Struct(self.below(self.structs.len())),
            5 if !self.leaves.is_empty() => {
                let number = self.below(self.leaves.len());
                self.leaves[number].1.clone()
            }
            _ => Type::Array(Box::new(Type::Int)),
        }
    }

    /// A second statement of subtyping, so that it and the checker test each other.
    fn is_subtype(&self, sub: &Type, sup: &Type) -> bool {
        match (sub, sup) {
            (Type::Nullable(sub), Type::Nullable(sup)) => self.is_subtype(sub, sup),
            (_, Type::Nullable(sup)) => self.is_subtype(sub, sup),
            (Type::Struct(sub), Type::Struct(sup)) => {
                self.structs[*sub].starts_with(&self.structs[*sup])
            }
            (Type::Function(takes, gives), Type::Function(given, wanted)) => {
                takes.len() == given.len()
                    && given
                        .iter()
                        .zip(takes)
                        .all(|(given, taken)| self.is_subtype(given, taken))
                    && self.is_subtype(gives, wanted)
            }
            _ => sub == sup,
        }
    }

    /// Declares a struct, which often extends an earlier one and so is its subtype.
    fn structure(&mut self) {
        let number = self.structs.len();
        let parent = self.below(number + 1);
        let mut fields = self.structs.get(parent).cloned().unwrap_or_default();
        for _ in 0..=self.below(2) {
            let link = Type::Nullable(Box::new(Type::Struct(number)));
            let ty = if self.one_in(5) {
                link
            } else {
                self.any_type()
            };
            fields.push((self.fresh("m"), ty));
        }
        let written: Vec<_> = fields
            .iter()
            .map(|(name, ty)| format!("{ty} {name}"))
            .collect();
        self.line(&format!("struct S{number} {{ {} }}", written.join("; ")));
        self.structs.push(fields);
    }

    fn global(&mut self) {
        let (name, ty) = (self.fresh("g"), self.any_type());
        let (value, ty) = self.constant(&ty);
        self.line(&format!("global {name} = {value};"));
        self.bind(&name, ty, true);
        self.global_count += 1;
    }

    /// Writes a function's first line, and enters its body.
    fn heading(&mut self, result: Option<Type>, fuelled: bool) -> Function {
        let name = self.fresh("f");
        let parameters: Vec<_> = (0..self.below(4)).map(|_| self.any_type()).collect();
        let mut written = Vec::new();
        if fuelled {
            written.push("int fuel".to_owned());
            self.bind("fuel", Type::Int, false);
        }
        for ty in &parameters {
            let parameter = self.fresh("p");
            written.push(format!("{ty} {parameter}"));
            self.bind(&parameter, ty.clone(), true);
        }
        let gives = result.as_ref().map_or("void".to_owned(), Type::to_string);
        self.line(&format!("{gives} {name}({}) {{", written.join(", ")));
        self.may_have_effects = result.is_none();
        self.cost = 1;
        Function {
            name,
            parameters,
            result,
            fuelled,
            cost: 0,
        }
    }

    fn end_function(&mut self, function: Function) {
        self.return_statement(function.result.as_ref());
        self.line("}");
        self.variables.truncate(self.global_count);
        let calls = if function.fuelled {
            expressions::MAX_FUEL + 1
        } else {
            1
        };
        self.functions.push(Function {
            cost: self.cost * calls,
            ..function
        });
    }

    fn leaf_function(&mut self) {
        let result = self.any_type();
        let function = self.heading(Some(result.clone()), false);
        let value = (
            function.name.clone(),
            Type::Function(function.parameters.clone(), Box::new(result)),
        );
        self.end_function(function);
        self.leaves.push(value);
    }

    fn function(&mut self) {
        self.may_call = true;
        let result = (!self.one_in(3)).then(|| self.any_type());
        let fuelled = self.one_in(3);
        let function = self.heading(result, fuelled);
        self.statements(FUNCTION_SIZE - 2);
        if fuelled {
            self.line("if (fuel > 0) {");
            let call = self.call_with_fuel(&function, Some("fuel - 1".to_owned()), 1);
            let keyword = if function.result.is_some() {
                "return "
            } else {
                ""
            };
            self.line(&format!("{keyword}{call};"));
            self.line("}");
        } else if self.one_in(2) {
            let condition = self.expression(&Type::Bool, 2);
            self.line(&format!("if ({condition}) {{"));
            self.return_statement(function.result.as_ref());
            self.line("}");
        }
        self.end_function(function);
    }

    fn entry_point(&mut self, size: usize) {
        self.line("int program(int argc, string[] argv) {");
        (self.may_call, self.may_have_effects, self.cost) = (true, true, 1);
        self.statements(size);
        for variable in self.variables.clone() {
            self.print(&variable.name, &variable.ty);
        }
        let status = self.expression(&Type::Int, 2);
        self.line(&format!("return {status} [&] 63;"));
        self.line("}");
    }
}
