//! Generates expressions, with parentheses only where precedence needs them.

use std::rc::Rc;

use super::declarations::NODE;
use super::{ARGUMENT_BUDGET, CALL_BUDGET, Feature, Generator, Parameter, Procedure, Type};

/// How tightly the outermost operator of an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Conditional,
    Comparison,
    Sum,
    Product,
    Operand,
}

struct Text(Binding, String);

impl Text {
    fn operand(text: String) -> Text {
        Text(Binding::Operand, text)
    }

    fn at_least(self, binding: Binding) -> String {
        if self.0 < binding {
            format!("({})", self.1)
        } else {
            self.1
        }
    }

    fn binary(self, operator: &str, right: Text) -> Text {
        let (own, tighter) = match operator {
            "*" | "div" | "mod" | "and" => (Binding::Product, Binding::Operand),
            "+" | "-" | "or" => (Binding::Sum, Binding::Product),
            _ => (Binding::Comparison, Binding::Sum),
        };
        let (left, right) = (self.at_least(own), right.at_least(tighter));
        Text(own, format!("{left} {operator} {right}"))
    }
}

fn number(value: usize) -> Text {
    Text::operand(value.to_string())
}

/// Only the latest procedures are considered, so that time grows in step with size.
const RECENT_PROCEDURES: usize = 12;

impl Generator<'_> {
    pub(super) fn value(&mut self, ty: &Type, depth: usize) -> String {
        self.expression(ty, depth).1
    }

    pub(super) fn condition(&mut self, depth: usize) -> String {
        let depth = self.below(depth + 1);
        self.truth(depth).1
    }

    /// An integer that can stand to the left of `mod`.
    pub(super) fn factor(&mut self, depth: usize) -> String {
        self.integer(depth).at_least(Binding::Product)
    }

    pub(super) fn literal(&mut self, ty: &Type) -> String {
        match ty {
            Type::Boolean => self.one_of(&["true", "false"]).to_owned(),
            Type::Char => self.one_of(&["'a'", "'z'", "' '", "''''"]).to_owned(),
            _ if self.one_in(16) => self.one_of(&["2147483647", "65536", "1000"]).to_owned(),
            _ => self.below(12).to_string(),
        }
    }

    fn expression(&mut self, ty: &Type, depth: usize) -> Text {
        match ty {
            Type::Integer => self.integer(depth),
            Type::Boolean => self.truth(depth),
            _ if depth > 0 && self.one_in(3) => {
                Text::operand(format!("chr({} mod 256)", self.factor(depth - 1)))
            }
            _ => self.leaf(ty, depth),
        }
    }

    fn leaf(&mut self, ty: &Type, depth: usize) -> Text {
        let text = match self.below(8) {
            0 | 1 => None,
            2 if *ty == Type::Integer => self.pick(&self.constants.clone()),
            _ => self.place(ty, false, depth),
        };
        Text::operand(text.unwrap_or_else(|| self.literal(ty)))
    }

    /// A call or an if-expression: the forms that any scalar type has.
    fn general(&mut self, ty: &Type, depth: usize) -> Option<Text> {
        if self.sometimes(Feature::IfExpressions, 12) {
            let test = self.condition(depth - 1);
            let (yes, no) = (self.value(ty, depth - 1), self.value(ty, depth - 1));
            let text = format!("if {test} then {yes} else {no}");
            return Some(Text(Binding::Conditional, text));
        }
        let procedure = self.one_in(4).then(|| self.callee(Some(ty)))??;
        self.call(&procedure, None, depth - 1).map(Text::operand)
    }

    fn integer(&mut self, depth: usize) -> Text {
        if depth == 0 {
            return self.leaf(&Type::Integer, 0);
        }
        if let Some(text) = self.general(&Type::Integer, depth) {
            return text;
        }
        let depth = depth - 1;
        match self.below(14) {
            0 | 1 => self.leaf(&Type::Integer, depth + 1),
            2 => Text::operand(format!(
                "-{}",
                self.integer(depth).at_least(Binding::Operand)
            )),
            3 | 4 => {
                let (left, operator) = (self.integer(depth), self.one_of(&["div", "mod"]));
                left.binary(operator, self.divisor(depth))
            }
            5 if self.has(Feature::Bits) => Text::operand(self.bit_function(depth)),
            6 if self.has(Feature::TruthValues) && !self.dialect.is_typed() => self.truth(depth),
            7 if self.has(Feature::Characters) => {
                let ty = self.scalar_type();
                Text::operand(format!("ord({})", self.value(&ty, depth)))
            }
            _ => {
                let operator = self.one_of(&["+", "+", "-", "-", "*"]);
                // An uneven tree is where the order of evaluation changes the stack depth.
                let left_depth = if self.one_in(3) { 0 } else { depth };
                let left = self.integer(left_depth);
                left.binary(operator, self.integer(depth))
            }
        }
    }

    fn divisor(&mut self, depth: usize) -> Text {
        if self.sometimes(Feature::Errors, 8) {
            return self.integer(depth);
        }
        if self.one_in(2) {
            return number(1 + self.below(8));
        }
        let small = self.integer(depth).binary("mod", number(5));
        match self.one_in(3) {
            true => small.binary("-", number(6)),
            false => small.binary("+", number(1)),
        }
    }

    fn bit_function(&mut self, depth: usize) -> String {
        let left = self.integer(depth).1;
        match self.one_of(&["lsl", "lsr", "asr", "bitand", "bitor", "bitnot"]) {
            "bitnot" => format!("bitnot({left})"),
            name @ ("bitand" | "bitor") => format!("{name}({left}, {})", self.integer(depth).1),
            shift => format!("{shift}({left}, {} mod 32)", self.factor(0)),
        }
    }

    fn truth(&mut self, depth: usize) -> Text {
        let typed = self.dialect.is_typed();
        let ty = if typed { Type::Boolean } else { Type::Integer };
        if depth == 0 {
            return match self.below(8) {
                0 => self.leaf(&ty, 0),
                _ => self.comparison(0),
            };
        }
        if let Some(text) = self.general(&ty, depth) {
            return text;
        }
        let depth = depth - 1;
        match self.below(9) {
            0 => Text::operand(format!(
                "not {}",
                self.truth(depth).at_least(Binding::Operand)
            )),
            1 | 2 => self.comparison(depth + 1),
            3 => self.guarded_division(),
            _ => {
                let (left, operator) = (self.truth(depth), self.one_of(&["and", "or"]));
                left.binary(operator, self.truth(depth))
            }
        }
    }

    fn comparison(&mut self, depth: usize) -> Text {
        if self.sometimes(Feature::Pointers, 10)
            && let Some(left) = self.place(&Type::Link, false, depth)
        {
            let right = self.one_in(2).then(|| self.place(&Type::Link, false, 0));
            let right = right.flatten().unwrap_or_else(|| "nil".to_owned());
            return Text::operand(left).binary(self.one_of(&["=", "<>"]), Text::operand(right));
        }
        let ty = match depth {
            0 => Type::Integer,
            _ => self.scalar_type(),
        };
        let depth = depth.saturating_sub(1);
        let left = self.expression(&ty, depth);
        let operator = self.one_of(&["=", "<>", "<", "<=", ">", ">="]);
        left.binary(operator, self.expression(&ty, depth))
    }

    /// A test that divides by zero unless its connective short-circuits. As a value, the
    /// lab dialects evaluate both sides, so there it is used only when it cannot be one.
    fn guarded_division(&mut self) -> Text {
        if self.dialect != crate::Dialect::Pico && self.has(Feature::TruthValues) {
            return self.comparison(1);
        }
        let plain = self.variables.iter().filter(|v| v.ty == Type::Integer);
        let names: Vec<String> = plain.map(|v| v.name.clone()).collect();
        let Some(name) = self.pick(&names) else {
            return self.comparison(1);
        };
        let (guard, connective) = if self.one_in(2) {
            ("<>", "and")
        } else {
            ("=", "or")
        };
        let divisor = || Text::operand(name.clone()).binary("mod", number(2));
        let quotient = number(self.below(4)).binary("div", divisor());
        (divisor().binary(guard, number(0))).binary(connective, quotient.binary(">", number(1)))
    }

    /// Whether a `whole` is a `part` or has one inside it.
    pub(super) fn holds(&self, whole: &Type, part: &Type) -> bool {
        let in_record = |index: usize| {
            let mut fields = self.records[index].iter();
            fields.any(|(_, ty)| *ty != Type::Link && self.holds(ty, part))
        };
        whole == part
            || match whole {
                Type::Array(_, element) => self.holds(element, part),
                Type::Record(index) => in_record(*index),
                Type::Link => in_record(NODE),
                _ => false,
            }
    }

    /// A variable of type `ty`, or such a part of one.
    pub(super) fn place(&mut self, ty: &Type, to_assign: bool, depth: usize) -> Option<String> {
        let (pure, level) = (self.body.pure, self.body.level);
        let candidates: Vec<usize> = (self.variables.iter().enumerate())
            .filter(|(_, v)| {
                let private = v.level == level && v.ty != Type::Link;
                (!to_assign || v.assignable && (private || !pure)) && self.holds(&v.ty, ty)
            })
            .map(|(index, _)| index)
            .collect();
        let chosen = self.pick(&candidates)?;
        let variable = self.variables[chosen].clone();
        Some(self.select(variable.name, &variable.ty, ty, depth))
    }

    pub(super) fn select(
        &mut self,
        text: String,
        whole: &Type,
        part: &Type,
        depth: usize,
    ) -> String {
        if *whole == Type::Link && self.one_in(3) {
            return self.select(text + "^.next", whole, part, depth);
        }
        let (text, record) = match whole {
            _ if whole == part => return text,
            Type::Array(length, element) => {
                let index = self.subscript(*length, depth);
                return self.select(format!("{text}[{index}]"), element, part, depth);
            }
            Type::Record(index) => (text, *index),
            _ => (text + "^", NODE),
        };
        let mut fields = self.records[record].clone();
        fields.retain(|(_, ty)| *ty != Type::Link && self.holds(ty, part));
        match self.pick(&fields) {
            Some((name, ty)) => self.select(format!("{text}.{name}"), &ty, part, depth),
            None => text,
        }
    }

    fn subscript(&mut self, length: usize, depth: usize) -> String {
        if depth == 0 || self.one_in(3) {
            self.below(length).to_string()
        } else if self.sometimes(Feature::Errors, 5) {
            format!("{} mod {} - 1", self.factor(depth - 1), length + 2)
        } else {
            format!("{} mod {length}", self.factor(depth - 1))
        }
    }

    fn recent_procedure(&mut self, suits: impl Fn(&Procedure) -> bool) -> Option<Rc<Procedure>> {
        let recent = self.procedures.iter().rev().take(RECENT_PROCEDURES);
        let suitable: Vec<_> = recent.filter(|p| suits(p)).cloned().collect();
        self.pick(&suitable)
    }

    /// A procedure that is cheap enough to call here, with the given result if there is one.
    pub(super) fn callee(&mut self, result: Option<&Type>) -> Option<Rc<Procedure>> {
        let (pure, repetitions) = (self.body.pure, self.repetitions());
        self.recent_procedure(|procedure| {
            (procedure.pure || !pure)
                && procedure.cost * repetitions <= CALL_BUDGET
                && (result.is_none() || procedure.result.as_ref() == result)
        })
    }

    pub(super) fn function_argument(&mut self) -> Option<String> {
        if !self.has(Feature::ProcedureParameters) {
            return None;
        }
        let function = self.recent_procedure(|procedure| {
            procedure.cost <= ARGUMENT_BUDGET
                && procedure.parameters == [Parameter::Value(Type::Integer)]
                && procedure.result == Some(Type::Integer)
        });
        function.map(|function| function.name.clone())
    }

    /// A call, if there are arguments to give it. A recursive call supplies its `bound`.
    pub(super) fn call(
        &mut self,
        procedure: &Procedure,
        mut bound: Option<String>,
        depth: usize,
    ) -> Option<String> {
        let mut arguments = Vec::new();
        for parameter in &procedure.parameters {
            arguments.push(match parameter {
                Parameter::Depth => bound.take().unwrap_or_else(|| self.below(4).to_string()),
                Parameter::Function => self.function_argument()?,
                Parameter::Reference(ty) => self.place(ty, true, depth)?,
                Parameter::Value(ty @ (Type::Integer | Type::Boolean | Type::Char)) => {
                    self.value(ty, depth)
                }
                Parameter::Value(ty) => self.place(ty, false, depth)?,
            });
        }
        self.body.cost += procedure.cost * self.repetitions();
        Some(format!("{}({})", procedure.name, arguments.join(", ")))
    }
}
