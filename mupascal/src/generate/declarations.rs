//! Generates types, variables, procedures and the program around them.

use std::mem;
use std::rc::Rc;

use super::{
    ARGUMENT_BUDGET, Body, Feature, Generator, Parameter, Procedure, Type, Variable, indent, suite,
};
use crate::Dialect;

/// The record that pointers point to is the first.
pub(super) const NODE: usize = 0;

const STATEMENTS_PER_PROCEDURE: usize = 6;
const DEEPEST_PROCEDURE: usize = 3;

impl Generator<'_> {
    pub(super) fn program(mut self, size: usize) -> String {
        let mut lines = self.constant_sections();
        lines.extend(self.type_sections());
        let globals = self.globals();
        let mut statements = self.initialise(&globals);

        let mut procedures = Vec::new();
        let mut own_size = size;
        if self.has(Feature::Procedures) {
            own_size = size / 3;
            for _ in 0..1 + size / (3 * STATEMENTS_PER_PROCEDURE) {
                procedures.push(self.procedure());
            }
        }
        statements.extend(self.statements(own_size));
        statements.extend(self.call_each(0));
        for global in &globals {
            statements.extend(self.show(global));
        }
        statements.push(self.newline());

        if self.dialect != Dialect::Lab1 {
            lines.extend(self.variable_sections(&globals, None));
        }
        lines.extend(procedures);
        lines.push(format!("begin\n{}\nend.\n", suite(&statements)));
        lines.join("\n")
    }

    fn constant_sections(&mut self) -> Vec<String> {
        let mut sections = Vec::new();
        while self.has(Feature::Constants) && self.constants.len() < 2 {
            let (name, number) = (self.fresh("k"), self.below(40));
            let (operator, right) = (self.one_of(&["+", "*", "div", "mod"]), 2 + self.below(5));
            let left = self.constants.last().cloned();
            let left = left.unwrap_or_else(|| format!("-{number}"));
            sections.push(format!("const {name} = {left} {operator} {right};"));
            self.constants.push(name);
        }
        sections
    }

    fn type_sections(&mut self) -> Vec<String> {
        let mut sections = Vec::new();
        self.records.push(Vec::new());
        if self.has(Feature::Pointers) {
            let mut fields = self.fields();
            fields.push(("next".to_owned(), Type::Link));
            let node = self.record_text(&fields);
            sections.push(format!("type link = pointer to node; node = {node};"));
            self.records[NODE] = fields;
        }
        while self.has(Feature::Records) && self.records.len() < 3 {
            let fields = self.fields();
            let record = self.record_text(&fields);
            sections.push(format!("type rec{} = {record};", self.records.len()));
            self.records.push(fields);
        }
        sections
    }

    fn fields(&mut self) -> Vec<(String, Type)> {
        let mut fields: Vec<_> = (0..self.below(3))
            .map(|_| (self.fresh("m"), self.data_type(1)))
            .collect();
        let at = self.below(fields.len() + 1);
        fields.insert(at, (self.fresh("m"), Type::Integer));
        fields
    }

    fn record_text(&self, fields: &[(String, Type)]) -> String {
        let fields: Vec<_> = fields.iter().map(|(n, ty)| self.typed(n, ty)).collect();
        format!("record {} end", fields.join("; "))
    }

    pub(super) fn scalar_type(&mut self) -> Type {
        if self.dialect.is_typed() && self.sometimes(Feature::TruthValues, 5) {
            Type::Boolean
        } else if self.sometimes(Feature::Characters, 6) {
            Type::Char
        } else {
            Type::Integer
        }
    }

    /// A type with no pointer in it, so that zero is a safe value.
    fn data_type(&mut self, depth: usize) -> Type {
        if depth > 0 && self.sometimes(Feature::Arrays, 4) {
            Type::Array(2 + self.below(4), Box::new(self.data_type(depth - 1)))
        } else if depth > 0 && self.records.len() > 1 && self.one_in(5) {
            Type::Record(1 + self.below(self.records.len() - 1))
        } else {
            self.scalar_type()
        }
    }

    /// `name: type`, or the name alone in a dialect without types.
    pub(super) fn typed(&self, name: &str, ty: &Type) -> String {
        if self.dialect.is_typed() {
            format!("{name}: {}", type_text(ty))
        } else {
            name.to_owned()
        }
    }

    pub(super) fn declare(&mut self, ty: Type) -> Variable {
        let stem = match ty {
            Type::Integer => "x",
            Type::Boolean => "b",
            Type::Char => "c",
            Type::Array(..) => "a",
            Type::Record(_) => "r",
            Type::Link => "p",
        };
        let variable = Variable {
            name: self.fresh(stem),
            ty,
            level: self.body.level,
            assignable: true,
        };
        self.variables.push(variable.clone());
        variable
    }

    fn globals(&mut self) -> Vec<Variable> {
        let mut types = vec![Type::Integer; 3];
        types.extend([self.data_type(2), self.data_type(2)]);
        if self.has(Feature::Arrays) {
            let array = Type::Array(3 + self.below(5), Box::new(self.data_type(1)));
            types.extend([array.clone(), array]);
        }
        if self.has(Feature::Records) {
            types.extend([Type::Record(1), Type::Record(2)]);
        }
        if self.has(Feature::Pointers) {
            types.extend([Type::Link, Type::Link]);
        }
        types.into_iter().map(|ty| self.declare(ty)).collect()
    }

    pub(super) fn initialise(&mut self, variables: &[Variable]) -> Vec<String> {
        let mut statements = Vec::new();
        for Variable { name, ty, .. } in variables {
            match ty {
                Type::Array(..) | Type::Record(_) => {}
                Type::Link => statements.push(format!("new({name}); {name}^.next := {name}")),
                _ if self.sometimes(Feature::UnsetVariables, 4) => {}
                _ => statements.push(format!("{name} := {}", self.literal(ty))),
            }
        }
        statements
    }

    /// Declares a body's variables, its loop counters and its variable for a lab3 closure.
    fn variable_sections(&self, variables: &[Variable], closure: Option<String>) -> Vec<String> {
        let counters = (0..self.body.counters).map(|depth| self.counter(depth));
        let declared = (variables.iter().map(|v| self.typed(&v.name, &v.ty)))
            .chain(counters.map(|name| self.typed(&name, &Type::Integer)))
            .chain(closure);
        if self.dialect.is_typed() {
            declared.map(|group| format!("var {group};")).collect()
        } else {
            vec![format!("var {};", declared.collect::<Vec<_>>().join(", "))]
        }
    }

    fn signature(&mut self) -> (Vec<Parameter>, Option<Type>) {
        if self.sometimes(Feature::ProcedureParameters, 3) {
            return (vec![Parameter::Value(Type::Integer)], Some(Type::Integer));
        }
        let mut parameters = Vec::new();
        if self.one_in(4) {
            parameters.push(Parameter::Depth);
        }
        for _ in 0..self.below(4) {
            // Taking a global's type means that there is always an argument to pass.
            let globals = self.variables.iter().take_while(|v| v.level == 0);
            let types: Vec<Type> = globals.map(|v| v.ty.clone()).collect();
            let ty = self.pick(&types).unwrap_or(Type::Integer);
            parameters.push(if self.sometimes(Feature::VarParameters, 3) {
                Parameter::Reference(ty)
            } else if self.one_in(2) && self.function_argument().is_some() {
                Parameter::Function
            } else {
                Parameter::Value(ty)
            });
        }
        let is_function = self.dialect == Dialect::Lab3 || !self.one_in(3);
        (parameters, is_function.then(|| self.scalar_type()))
    }

    /// Brings a parameter into scope, and gives its name and its declaration.
    fn formal(&mut self, parameter: &Parameter) -> (String, String) {
        let (ty, assignable, prefix) = match parameter {
            Parameter::Function => {
                let name = self.function_variable();
                return match self.dialect {
                    Dialect::Pico => (name.clone(), format!("proc {name}(n: integer): integer")),
                    _ => (name.clone(), name),
                };
            }
            Parameter::Depth => (&Type::Integer, false, ""),
            Parameter::Reference(ty) => (ty, !self.body.pure, "var "),
            Parameter::Value(ty) => (ty, !matches!(ty, Type::Array(..) | Type::Record(_)), ""),
        };
        let name = self.declare(ty.clone()).name;
        if let Some(declared) = self.variables.last_mut() {
            declared.assignable = assignable;
        }
        let declaration = format!("{prefix}{}", self.typed(&name, ty));
        (name, declaration)
    }

    fn function_variable(&mut self) -> String {
        let name = self.fresh("g");
        self.procedures.push(Rc::new(Procedure {
            name: name.clone(),
            parameters: vec![Parameter::Value(Type::Integer)],
            result: Some(Type::Integer),
            pure: !self.has(Feature::SideEffects),
            cost: ARGUMENT_BUDGET,
        }));
        name
    }

    fn procedure(&mut self) -> String {
        let (parameters, result) = self.signature();
        let pure = self.body.pure || result.is_some() && !self.has(Feature::SideEffects);
        let inner = Body {
            level: self.body.level + 1,
            result: result.clone(),
            pure,
            ..Body::default()
        };
        let outer = mem::replace(&mut self.body, inner);
        let scope = (self.variables.len(), self.procedures.len());

        let mut procedure = Procedure {
            name: self.fresh("f"),
            parameters,
            result,
            pure,
            cost: 0,
        };
        let text = self.procedure_text(&procedure);
        let recursive = procedure.parameters.first() == Some(&Parameter::Depth);
        procedure.cost = (self.body.cost + 1) * if recursive { 4 } else { 1 };

        self.variables.truncate(scope.0);
        self.procedures.truncate(scope.1);
        self.body = outer;
        self.procedures.push(Rc::new(procedure));
        text
    }

    fn procedure_text(&mut self, procedure: &Procedure) -> String {
        let formals = procedure.parameters.iter().map(|p| self.formal(p));
        let (names, formals): (Vec<String>, Vec<String>) = formals.unzip();
        let types = [Type::Integer, self.data_type(1)];
        let locals = types.map(|ty| self.declare(ty));
        let mut statements = self.initialise(&locals);

        let mut closure = None;
        if self.dialect == Dialect::Lab3
            && self.one_in(3)
            && let Some(function) = self.function_argument()
        {
            let name = self.function_variable();
            statements.push(format!("{name} := {function}"));
            closure = Some(name);
        }

        let first_nested = self.procedures.len();
        let mut nested = Vec::new();
        while self.body.level < DEEPEST_PROCEDURE
            && nested.len() < 2
            && self.sometimes(Feature::Nesting, 3)
        {
            nested.push(self.procedure());
        }

        let size = 1 + self.below(STATEMENTS_PER_PROCEDURE);
        statements.extend(self.statements(size));
        statements.extend(self.call_each(first_nested));
        if procedure.parameters.first() == Some(&Parameter::Depth) {
            let call = self.call(procedure, Some(format!("{} - 1", names[0])), 1);
            let call = call.map(|call| self.use_result(procedure, call));
            statements.extend(call.map(|c| format!("if {} > 0 then\n  {c}\nend", names[0])));
        }
        if let Some(ty) = &procedure.result {
            let last = format!("return {}", self.value(ty, 2));
            statements.push(match self.sometimes(Feature::Errors, 12) {
                true => format!("if {} then\n  {last}\nend", self.condition(1)),
                false => last,
            });
        }

        let mut lines = self.variable_sections(&locals, closure);
        lines.extend(nested);
        let (heading, declarations) = (self.heading(procedure, &formals), lines.join("\n"));
        let (declarations, body) = (indent(&declarations), suite(&statements));
        format!("{heading};\n{declarations}\nbegin\n{body}\nend;")
    }

    fn heading(&self, procedure: &Procedure, formals: &[String]) -> String {
        let separator = if self.dialect.is_typed() { "; " } else { ", " };
        let heading = format!("proc {}({})", procedure.name, formals.join(separator));
        match &procedure.result {
            Some(ty) => self.typed(&heading, ty),
            None => heading,
        }
    }

    /// Calls each procedure from the `first` on, so that none is dead code.
    fn call_each(&mut self, first: usize) -> Vec<String> {
        let procedures = self.procedures[first..].to_vec();
        let calls = procedures.iter().filter_map(|procedure| {
            let call = self.call(procedure, None, 1)?;
            Some(self.use_result(procedure, call))
        });
        calls.collect()
    }
}

fn type_text(ty: &Type) -> String {
    match ty {
        Type::Integer => "integer".to_owned(),
        Type::Boolean => "boolean".to_owned(),
        Type::Char => "char".to_owned(),
        Type::Array(length, element) => format!("array {length} of {}", type_text(element)),
        Type::Record(index) => format!("rec{index}"),
        Type::Link => "link".to_owned(),
    }
}
