//! From the typed tree to the IR that both back ends read.
//!
//! Every reference is a pointer, so subtyping costs nothing: a struct lays out its first fields
//! just as its supertypes do. `MAIN` initialises the globals, and then calls `program`.

mod builtins;
mod expressions;
mod statements;

use keiko_ir as ir;
use keiko_source::{Diagnostic, Source, Span};
use rustc_hash::FxHashMap;

use crate::ast::{Binding, Reference, Returns, Type};
use crate::builtin::Builtin;
use crate::{Dialect, typed};

const ENTRY_POINT: &str = "int program(int argc, string[] argv)";

pub(crate) fn lower(
    source: &Source,
    program: &typed::Program,
    dialect: Dialect,
) -> Result<ir::Program, Diagnostic> {
    let entry = entry_point(program)?;
    let mut lowering = Lowering {
        source,
        dialect,
        ir: ir::Program::new(ir::ErrorStyle::Oat),
        structs: Vec::new(),
        globals: Vec::new(),
        functions: Vec::new(),
        wrappers: FxHashMap::default(),
        function: ir::Program::MAIN,
        variables: Vec::new(),
        spare_temporaries: Vec::new(),
    };
    lowering.declare(program);
    lowering.main(program, entry);
    for (number, function) in program.functions.iter().enumerate() {
        lowering.function(lowering.functions[number], function);
    }
    Ok(lowering.ir)
}

/// As in C, `program` may leave out the parameters that it does not need.
fn entry_point(program: &typed::Program) -> Result<usize, Diagnostic> {
    let find = |name| {
        program
            .functions
            .iter()
            .position(|function| function.declaration.name.text == name)
    };
    let Some(number) = find("program") else {
        let main = find("main").map(|number| program.functions[number].declaration.name.span);
        return Err(Diagnostic::error(
            "there is no function `program`, so there is nothing to run",
            main.unwrap_or_default(),
        )
        .help(format!("a program starts at `{ENTRY_POINT}`")));
    };
    let declaration = program.functions[number].declaration;
    let offered = [Type::Int, Type::Reference(&Reference::Array(Type::STRING))];
    match declaration.signature.result {
        Returns::Value(Type::Int) | Returns::Void
            if offered.starts_with(declaration.signature.parameters) =>
        {
            Ok(number)
        }
        _ => Err(Diagnostic::error(
            "this `program` cannot be the entry point",
            declaration.name.span,
        )
        .label(format!(
            "expected `(int, string[]) -> int`, found `{}`",
            declaration.signature
        ))
        .help(format!("a program starts at `{ENTRY_POINT}`"))),
    }
}

struct Lowering<'s> {
    source: &'s Source,
    dialect: Dialect,
    ir: ir::Program,
    structs: Vec<ir::Type>,
    globals: Vec<ir::GlobalId>,
    functions: Vec<ir::FunctionId>,
    /// The functions that stand for built-ins used as values.
    wrappers: FxHashMap<Builtin, ir::FunctionId>,
    /// The function being translated, and its variables.
    function: ir::FunctionId,
    variables: Vec<ir::LocalId>,
    spare_temporaries: Vec<ir::LocalId>,
}

fn value_type(ty: Type) -> ir::Type {
    match ty {
        Type::Int => ir::Type::Int64,
        Type::Bool => ir::Type::Bool,
        _ => ir::Type::Pointer,
    }
}

fn result_type(result: Returns) -> Option<ir::Type> {
    match result {
        Returns::Void => None,
        Returns::Value(ty) => Some(value_type(ty)),
    }
}

impl Lowering<'_> {
    fn line(&self, span: Span) -> u32 {
        self.source.line_of(span)
    }

    fn variable(&self, binding: &Binding) -> ir::Variable {
        ir::Variable::new(
            binding.name.text,
            value_type(binding.ty),
            self.line(binding.name.span),
        )
    }

    fn declare(&mut self, program: &typed::Program) {
        for structure in &program.structs {
            let fields = structure.fields.iter().map(|field| ir::Field {
                name: field.name.text.to_owned(),
                ty: value_type(field.ty),
            });
            self.structs
                .push(self.ir.record_type(structure.name.text, fields.collect()));
        }
        for &(name, ref value) in &program.globals {
            let variable = self.variable(&Binding { name, ty: value.ty });
            self.globals.push(self.ir.add_global(variable));
        }
        for typed::Function { declaration, .. } in &program.functions {
            let parameters = declaration
                .parameters
                .iter()
                .map(|parameter| self.variable(parameter))
                .collect();
            let (result, line) = (
                result_type(declaration.signature.result),
                self.line(declaration.span),
            );
            self.functions.push(self.ir.add_function(ir::Function::new(
                declaration.name.text,
                parameters,
                result,
                line,
            )));
        }
    }

    fn main(&mut self, program: &typed::Program, entry: usize) {
        let mut body = Vec::new();
        for (number, (name, value)) in program.globals.iter().enumerate() {
            let value = self.expression(value);
            body.push(ir::Stmt::assign(
                ir::Place::Global(self.globals[number]),
                value,
                self.line(name.span),
            ));
        }
        let signature = program.functions[entry].declaration.signature;
        let ask = |builtin, ty| ir::Expr::call(ir::Call::builtin(builtin, Vec::new()), ty);
        let argc = ask(ir::Builtin::ArgumentCount, ir::Type::Int32).cast(ir::Type::Int64);
        let argv = ask(ir::Builtin::Arguments, ir::Type::Pointer);
        let arguments = [argc, argv]
            .into_iter()
            .take(signature.parameters.len())
            .collect();
        let mut call = ir::Call::direct(self.functions[entry], arguments);
        if let Some(ty) = result_type(signature.result) {
            call = ir::Call::builtin(
                ir::Builtin::Exit,
                vec![ir::Expr::call(call, ty).cast(ir::Type::Int32)],
            );
        }
        body.push(ir::Stmt::call(call, 0));
        self.ir[ir::Program::MAIN].body = body;
    }

    fn function(&mut self, id: ir::FunctionId, function: &typed::Function) {
        let declaration = function.declaration;
        for local in &function.variables[declaration.parameters.len()..] {
            self.ir.add_local(id, self.variable(local));
        }
        (self.function, self.variables) = (id, self.ir.locals(id).collect());
        self.spare_temporaries.clear();
        let mut body = self.block(&function.body);
        // Only version 1 lets a function with a result reach its end.
        if let Some(ty) = self.ir[id].result.filter(|_| !function.body.returns) {
            let last_line = self.line(Span::at(declaration.span.end() - 1));
            body.push(ir::Stmt::new(
                ir::StmtKind::Return(Some(ir::Expr::constant(0, ty))),
                last_line,
            ));
        }
        self.ir[id].body = body;
    }
}
