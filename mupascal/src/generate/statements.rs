//! Generates statements.

use std::mem;

use super::{Feature, Generator, Procedure, Type, Variable, indent, suite};
use crate::Dialect;

const DEEPEST_LOOP: usize = 3;
const LARGEST_STATEMENT: usize = 12;

impl Generator<'_> {
    /// A sequence of about `size` statements, counting those inside others.
    pub(super) fn statements(&mut self, mut size: usize) -> Vec<String> {
        let mut statements = Vec::new();
        while size > 0 {
            let inner = self.below(size.min(LARGEST_STATEMENT));
            let compound = if inner > 0 && self.one_in(2) {
                self.compound(inner)
            } else {
                None
            };
            size -= if compound.is_some() { 1 + inner } else { 1 };
            self.body.cost += self.repetitions();
            statements.push(compound.unwrap_or_else(|| self.simple()));
        }
        statements
    }

    fn branch(&mut self, size: usize) -> String {
        let mut statements = self.statements(size.max(1));
        if self.body.can_exit && self.one_in(4) {
            statements.push("exit".to_owned());
        } else if self.body.level > 0 && self.one_in(8) {
            statements.push(match self.body.result.clone() {
                Some(ty) => format!("return {}", self.value(&ty, 1)),
                None => "return".to_owned(),
            });
        }
        suite(&statements)
    }

    fn simple(&mut self) -> String {
        let special = match self.below(10) {
            0..=2 if !self.body.pure => Some(self.output()),
            3 | 4 => self.call_statement(),
            5 if !self.body.pure => self.change_pointer(),
            6 if self.dialect == Dialect::Pico => self.copy(),
            _ => None,
        };
        special.unwrap_or_else(|| {
            let ty = self.scalar_type();
            let depth = 1 + self.below(3);
            let value = self.value(&ty, depth);
            self.keep(&ty, value)
        })
    }

    /// Assigns a value somewhere, or failing that tests it.
    fn keep(&mut self, ty: &Type, value: String) -> String {
        match self.place(ty, true, 2) {
            Some(place) => format!("{place} := {value}"),
            None if self.body.pure => format!("if ({value}) = {} then end", self.literal(ty)),
            None => self.print(ty, &value),
        }
    }

    fn output(&mut self) -> String {
        if self.one_in(6) {
            self.newline()
        } else if self.sometimes(Feature::Characters, 8) {
            let text = self.one_of(&["", "so", "a \"\"b\"\"", "(* c *)"]);
            format!("print_string(\"{text}\")")
        } else {
            let ty = self.scalar_type();
            let value = self.value(&ty, 3);
            self.print(&ty, &value)
        }
    }

    pub(super) fn newline(&self) -> String {
        let pico = self.dialect == Dialect::Pico;
        if pico { "newline()" } else { "newline" }.to_owned()
    }

    fn print(&self, ty: &Type, value: &str) -> String {
        match (self.dialect, ty) {
            (Dialect::Pico, Type::Integer) => format!("print_num({value}); newline()"),
            (Dialect::Pico, _) => format!("print_num(ord({value})); newline()"),
            (_, Type::Boolean) => format!("if {value} then print 1 else print 0 end"),
            _ => format!("print {value}"),
        }
    }

    /// Prints a global, or some parts of it.
    pub(super) fn show(&mut self, variable: &Variable) -> Vec<String> {
        // Otherwise nearly every such program would end by reading an unset variable.
        if self.has(Feature::UnsetVariables) && !self.one_in(3) {
            return Vec::new();
        }
        let mut statements = Vec::new();
        for ty in [Type::Integer, Type::Boolean, Type::Char] {
            if self.holds(&variable.ty, &ty) {
                let part = self.select(variable.name.clone(), &variable.ty, &ty, 0);
                statements.push(self.print(&ty, &part));
            }
        }
        statements
    }

    fn call_statement(&mut self) -> Option<String> {
        let procedure = self.callee(None)?;
        let call = self.call(&procedure, None, 2)?;
        Some(self.use_result(&procedure, call))
    }

    pub(super) fn use_result(&mut self, procedure: &Procedure, call: String) -> String {
        match &procedure.result {
            None => call,
            Some(ty) if self.body.pure || self.one_in(2) => self.keep(ty, call),
            Some(ty) => self.print(ty, &call),
        }
    }

    fn change_pointer(&mut self) -> Option<String> {
        let target = self.place(&Type::Link, true, 1)?;
        let source = self.place(&Type::Link, false, 1)?;
        Some(if self.sometimes(Feature::Errors, 5) {
            format!("{target} := nil")
        } else if !target.contains('^') && self.one_in(2) {
            // The new node must not be read through until its `next` is set.
            let next = source.split('^').next()?;
            format!("new({target}); {target}^.next := {next}")
        } else {
            format!("{target} := {source}")
        })
    }

    fn copy(&mut self) -> Option<String> {
        let types: Vec<Type> = (self.variables.iter().map(|v| v.ty.clone()))
            .filter(|ty| matches!(ty, Type::Array(..) | Type::Record(_)))
            .collect();
        let ty = self.pick(&types)?;
        let target = self.place(&ty, true, 1)?;
        Some(format!("{target} := {}", self.place(&ty, false, 1)?))
    }

    fn compound(&mut self, size: usize) -> Option<String> {
        use Feature::*;
        let mut kinds = vec![If, If, Case, LocalBlocks];
        if self.body.loops.len() < DEEPEST_LOOP {
            kinds.extend([While, While, GuardedWhile, Repeat, Loop, For]);
        }
        kinds.retain(|&kind| self.has(kind));
        Some(match self.pick(&kinds)? {
            If => self.if_statement(size),
            Case => self.case_statement(size),
            LocalBlocks => self.local_block(size),
            kind => self.counted_loop(kind, size),
        })
    }

    fn if_statement(&mut self, size: usize) -> String {
        let share = size.div_ceil(2);
        let mut text = format!("if {} then\n{}", self.condition(3), self.branch(share));
        while self.sometimes(Feature::Elsif, 3) {
            text += &format!("\nelsif {} then\n{}", self.condition(2), self.branch(1));
        }
        if !self.one_in(3) {
            text += &format!("\nelse\n{}", self.branch(share));
        }
        text + "\nend"
    }

    fn case_statement(&mut self, size: usize) -> String {
        let mut labels: Vec<usize> = (0..7).collect();
        let spread = if self.one_in(4) { 1000 } else { 1 };
        let mut selector = format!("{} mod 7", self.factor(2));
        if spread > 1 {
            selector += &format!(" * {spread}");
        }
        let arms = 1 + self.below(3);
        let mut text = format!("case {selector} of");
        for arm in 0..arms {
            let chosen: Vec<String> = (0..1 + self.below(2))
                .map(|_| (labels.swap_remove(self.below(labels.len())) * spread).to_string())
                .collect();
            let bar = if arm == 0 { ' ' } else { '|' };
            let body = indent(&self.branch(size / arms));
            text += &format!("\n{bar} {}:\n{body}", chosen.join(", "));
        }
        if self.one_in(2) {
            text += &format!("\nelse\n{}", self.branch(1));
        }
        text + "\nend"
    }

    fn local_block(&mut self, size: usize) -> String {
        let ty = self.scalar_type();
        let variable = self.declare(ty);
        let declaration = self.typed(&variable.name, &variable.ty);
        let mut statements = self.initialise(&[variable]);
        statements.extend(self.statements(size));
        self.variables.pop();
        format!("local var {declaration}; in\n{}\nend", suite(&statements))
    }

    /// The counter of a loop that lies inside `depth` others.
    pub(super) fn counter(&self, depth: usize) -> String {
        format!("{}{}", ["i", "j", "n"][depth], self.body.level)
    }

    /// Brings a counter into scope, for reading only, while `write` makes its loop.
    fn with_counter(
        &mut self,
        write: impl FnOnce(&mut Self, &str, usize) -> String,
    ) -> (String, String) {
        let (name, bound) = (self.counter(self.body.loops.len()), 1 + self.below(4));
        self.body.loops.push(bound + 1);
        self.body.counters = self.body.counters.max(self.body.loops.len());
        self.variables.push(Variable {
            name: name.clone(),
            ty: Type::Integer,
            level: self.body.level,
            assignable: false,
        });
        let text = write(self, &name, bound);
        self.variables.pop();
        self.body.loops.pop();
        (format!("{name} := 0"), text)
    }

    fn counted_loop(&mut self, kind: Feature, size: usize) -> String {
        let (start, text) = self.with_counter(|this, i, bound| match kind {
            Feature::For => {
                let body = suite(&this.statements(size));
                format!("for {i} := {} to {bound} do\n{body}\nend", this.below(3))
            }
            Feature::Repeat => {
                let body = suite(&this.counted_body(i, size));
                let test = this.perhaps_with(format!("{i} >= {bound}"), "or");
                format!("repeat\n{body}\nuntil {test}")
            }
            Feature::Loop => this.loop_statement(i, bound, size),
            Feature::GuardedWhile => {
                let first = format!("({i} < {bound}) and ({})", this.condition(1));
                let second = this.perhaps_with(format!("{i} < {bound}"), "and");
                let [one, two] = [(); 2].map(|()| suite(&this.counted_body(i, size / 2)));
                format!("while {first} do\n{one}\nelsif {second} do\n{two}\nend")
            }
            _ => this.while_statement(i, bound, size),
        });
        match kind {
            Feature::For => text,
            _ => format!("{start};\n{text}"),
        }
    }

    fn while_statement(&mut self, i: &str, bound: usize, size: usize) -> String {
        let test = self.perhaps_with(format!("{i} < {bound}"), "and");
        // A loop that ends with another is the shape that denesting looks for.
        let nested = self.body.loops.len() < DEEPEST_LOOP && self.one_in(3);
        let mut body = self.counted_body(i, if nested { size / 2 } else { size });
        if nested {
            body.push(self.counted_loop(Feature::While, size / 2));
        }
        format!("while {test} do\n{}\nend", suite(&body))
    }

    fn loop_statement(&mut self, i: &str, bound: usize, size: usize) -> String {
        let could_exit = mem::replace(&mut self.body.can_exit, true);
        let mut body = self.counted_body(i, size);
        let test = self.perhaps_with(format!("{i} >= {bound}"), "or");
        let at = self.below(body.len() + 1);
        body.insert(at, format!("if {test} then\n  exit\nend"));
        self.body.can_exit = could_exit;
        format!("loop\n{}\nend", suite(&body))
    }

    fn counted_body(&mut self, counter: &str, size: usize) -> Vec<String> {
        let mut body = self.statements(size);
        body.push(format!("{counter} := {counter} + 1"));
        body
    }

    fn perhaps_with(&mut self, test: String, connective: &str) -> String {
        match self.one_in(3) {
            true => format!("({test}) {connective} ({})", self.condition(1)),
            false => test,
        }
    }
}
