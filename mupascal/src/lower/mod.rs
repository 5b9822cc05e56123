//! From the typed tree to the IR. Here the dialects' ways of running a program are made explicit.

mod expressions;
mod statements;

use keiko_ir as ir;
use keiko_source::{Source, Span};

use crate::typed::{MAIN, Program, Storage, Variable};
use crate::types::{Shape, Type};

pub(crate) fn lower(source: &Source, program: &Program<'_>) -> ir::Program {
    let mut lowering = Lowering {
        source,
        program,
        output: ir::Program::new(ir::ErrorStyle::Oxford),
        aggregates: Vec::new(),
        functions: vec![ir::Program::MAIN],
        variables: Vec::new(),
        strings: Vec::new(),
    };
    lowering.declare_types();
    lowering.declare_functions();
    lowering.declare_variables();
    for text in &program.strings {
        let id = lowering.output.add_string(text.as_bytes());
        lowering.strings.push(id);
    }
    for (id, procedure) in program.procedures.iter().enumerate() {
        let body = lowering.sequence(&procedure.body, statements::Around::default());
        lowering.output[lowering.functions[id]].body = body;
    }
    lowering.output
}

/// Each table gives the IR's name for the entry at the same position in the typed program.
struct Lowering<'p> {
    source: &'p Source,
    program: &'p Program<'p>,
    output: ir::Program,
    aggregates: Vec<ir::Type>,
    functions: Vec<ir::FunctionId>,
    variables: Vec<ir::Place>,
    strings: Vec<ir::StringId>,
}

/// Whether a parameter holds an address. The course's compiler never copies an array or a record.
fn is_indirect(variable: &Variable<'_>) -> bool {
    match variable.storage {
        Storage::VarParameter => true,
        Storage::ValueParameter => matches!(variable.ty, Type::Aggregate(_)),
        Storage::Global | Storage::Local => false,
    }
}

impl Lowering<'_> {
    fn line(&self, span: Span) -> u32 {
        self.source.line_of(span)
    }

    /// The type of a place that holds a `ty`.
    fn stored(&self, ty: Type) -> ir::Type {
        match ty {
            Type::Boolean => ir::Type::Bool,
            Type::Char => ir::Type::Byte,
            Type::Nil | Type::Pointer(_) => ir::Type::Pointer,
            Type::Aggregate(index) => self.aggregates[index],
            Type::Procedure(_) => ir::Type::Procedure,
            Type::Integer | Type::Any(_) | Type::Unknown => ir::Type::Int32,
        }
    }

    fn declare_types(&mut self) {
        for aggregate in &self.program.types.aggregates {
            let ty = match &aggregate.shape {
                &Shape::Array(length, element) => {
                    self.output.array_type(self.stored(element), length)
                }
                Shape::Record(record) => {
                    let fields = record.fields.iter().map(|&(name, ty)| ir::Field {
                        name: name.to_owned(),
                        ty: self.stored(ty),
                    });
                    let fields = fields.collect();
                    (self.output).record_type(record.name.unwrap_or("record"), fields)
                }
            };
            self.aggregates.push(ty);
        }
    }

    fn declaration(&self, variable: &Variable<'_>) -> ir::Variable {
        let (name, line) = (variable.name.text, self.line(variable.name.span));
        let ty = self.stored(variable.ty);
        match is_indirect(variable) {
            true => ir::Variable::reference(name, ty, line),
            false => ir::Variable::new(name, ty, line),
        }
    }

    fn declare_functions(&mut self) {
        for procedure in &self.program.procedures[MAIN + 1..] {
            let parameters = &self.program.variables[procedure.parameters.clone()];
            let mut function = ir::Function::new(
                procedure.name.text,
                parameters.iter().map(|it| self.declaration(it)).collect(),
                procedure.result.map(|ty| self.stored(ty).loaded()),
                self.line(procedure.name.span),
            );
            function.parent = (procedure.parent != MAIN).then(|| self.functions[procedure.parent]);
            self.functions.push(self.output.add_function(function));
        }
    }

    fn declare_variables(&mut self) {
        let functions = self.functions.iter();
        let mut parameters: Vec<_> = functions.map(|&id| self.output.locals(id)).collect();
        for variable in &self.program.variables {
            let place = if variable.storage == Storage::Global {
                ir::Place::Global(self.output.add_global(self.declaration(variable)))
            } else {
                // A procedure's parameters come before its other variables.
                let (owner, parameter) = (variable.owner, parameters[variable.owner].next());
                ir::Place::Local(parameter.unwrap_or_else(|| {
                    (self.output).add_local(self.functions[owner], self.declaration(variable))
                }))
            };
            self.variables.push(match is_indirect(variable) {
                true => ir::Place::deref(self.output.load(place), self.stored(variable.ty)),
                false => place,
            });
        }
    }
}
