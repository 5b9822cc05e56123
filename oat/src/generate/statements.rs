//! Random statements.

use super::{Generator, Type};

/// How many times a loop goes round, at most.
const MAX_ROUNDS: usize = 4;

impl Generator {
    /// Writes `size` statements, counting nested ones.
    pub(super) fn statements(&mut self, mut size: usize) {
        while size > 0 {
            let nested = if self.indent < 4 && self.one_in(3) {
                self.below(size.min(6))
            } else {
                0
            };
            self.cost += self.repetitions;
            if nested == 0 {
                self.simple_statement();
            } else {
                self.compound_statement(nested);
            }
            size -= nested + 1;
        }
    }

    fn block(&mut self, size: usize) {
        let outer = self.variables.len();
        self.statements(size);
        self.variables.truncate(outer);
    }

    fn simple_statement(&mut self) {
        let written = match self.below(9) {
            0..=2 => self.assignment(),
            3 | 4 if self.may_have_effects => {
                let ty = [Type::Int, Type::Int, Type::Bool, Type::String][self.below(4)].clone();
                let value = self.expression(&ty, 3);
                self.print(&value, &ty);
                Some(())
            }
            5 if self.may_have_effects => self.procedure_call(),
            _ => None,
        };
        if written.is_none() {
            self.declaration();
        }
    }

    fn declaration(&mut self) {
        let (name, wanted) = (self.fresh("v"), self.any_type());
        let (value, ty) = self.typed_expression(&wanted, 2);
        self.line(&format!("var {name} = {value};"));
        self.bind(&name, ty, true);
    }

    fn assignment(&mut self) -> Option<()> {
        // A function without effects assigns to its own variables only.
        let first = if self.may_have_effects {
            0
        } else {
            self.global_count
        };
        let number = first + self.below((self.variables.len() - first).max(1));
        let variable = self
            .variables
            .get(number)
            .filter(|variable| variable.assignable)?
            .clone();
        let (target, ty) = match variable.ty {
            ty if !self.may_have_effects => (variable.name, ty),
            Type::Array(element) if self.one_in(8) => {
                let perhaps_out_of_bounds = self.expression(&Type::Int, 0);
                (
                    format!("{}[{perhaps_out_of_bounds} [&] 3]", variable.name),
                    *element,
                )
            }
            ty => self.part_of(variable.name, ty, None, 1),
        };
        // The course's compilers disagree about assigning to a global of function type.
        if number < self.global_count && matches!(ty, Type::Function(..)) {
            return None;
        }
        let value = self.expression(&ty, 2);
        self.line(&format!("{target} = {value};"));
        Some(())
    }

    fn procedure_call(&mut self) -> Option<()> {
        let function = self.affordable(|_, result| result.is_none())?;
        let call = self.call_of(&function, 1);
        self.line(&format!("{call};"));
        Some(())
    }

    /// Prints a value, or as much of it as needs no test for null.
    pub(super) fn print(&mut self, value: &str, ty: &Type) {
        match ty {
            Type::Int | Type::Bool | Type::String => {
                self.line(&format!("print_{ty}({value}); print_string(\"\\n\");"))
            }
            Type::Array(element) => self.print(&format!("{value}[1]"), element),
            Type::Struct(number) => {
                if let Some((field, ty)) = self.structs[*number].last().cloned() {
                    self.print(&format!("{value}.{field}"), &ty);
                }
            }
            Type::Function(..) | Type::Nullable(_) => {}
        }
    }

    fn compound_statement(&mut self, size: usize) {
        let outer = self.variables.len();
        match self.below(5) {
            0 => self.for_loop(size),
            1 => self.while_loop(size),
            choice => {
                if choice == 2 || self.null_test().is_none() {
                    let condition = self.expression(&Type::Bool, 2);
                    self.line(&format!("if ({condition}) {{"));
                }
                let otherwise = self.below(size);
                self.block(size - otherwise);
                self.variables.truncate(outer);
                if otherwise > 0 {
                    self.line("} else {");
                    self.block(otherwise);
                }
            }
        }
        self.variables.truncate(outer);
        self.line("}");
    }

    fn null_test(&mut self) -> Option<()> {
        let (operand, reference) = (0..6).find_map(|_| {
            let variable = self.variable()?;
            match self.part_of(variable.name, variable.ty, None, 1) {
                (operand, Type::Nullable(reference)) => Some((operand, *reference)),
                _ => None,
            }
        })?;
        let name = self.fresh("v");
        self.line(&format!("if? ({reference} {name} = {operand}) {{"));
        self.bind(&name, reference, true);
        Some(())
    }

    fn for_loop(&mut self, size: usize) {
        let (counter, rounds) = (self.fresh("i"), self.below(MAX_ROUNDS + 1));
        self.line(&format!(
            "for (var {counter} = 0; {counter} < {rounds}; {counter} = {counter} + 1;) {{"
        ));
        self.loop_body(&counter, size);
    }

    fn while_loop(&mut self, size: usize) {
        let (counter, rounds) = (self.fresh("i"), self.below(MAX_ROUNDS + 1));
        let condition = self.expression(&Type::Bool, 1);
        self.line(&format!("var {counter} = {rounds};"));
        self.line(&format!(
            "while ({counter} > 1 | {counter} > 0 & {condition}) {{"
        ));
        self.line(&format!("{counter} = {counter} - 1;"));
        self.loop_body(&counter, size);
    }

    fn loop_body(&mut self, counter: &str, size: usize) {
        self.bind(counter, Type::Int, false);
        self.repetitions *= MAX_ROUNDS;
        self.block(size);
        self.repetitions /= MAX_ROUNDS;
    }

    pub(super) fn return_statement(&mut self, result: Option<&Type>) {
        let value = result.map(|ty| format!(" {}", self.expression(ty, 2)));
        self.line(&format!("return{};", value.unwrap_or_default()));
    }
}
