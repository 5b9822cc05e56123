//! Random expressions of a wanted type.

use super::{Function, Generator, Type};

/// The most times that a recursive function calls itself. It is also a mask.
pub(super) const MAX_FUEL: usize = 3;
/// A function that has cost this much calls no more, or chains of calls would multiply.
const MAX_COST: usize = 2_000;

impl Generator {
    /// An expression whose type is `wanted` or a subtype of it.
    pub(super) fn expression(&mut self, wanted: &Type, depth: usize) -> String {
        self.typed_expression(wanted, depth).0
    }

    /// The same, with its exact type.
    pub(super) fn typed_expression(&mut self, wanted: &Type, depth: usize) -> (String, Type) {
        let found = match self.below(6) {
            0 | 1 => self.place(wanted, depth),
            2 if depth > 0 && self.may_call => self.call(wanted, depth - 1),
            _ if depth == 0 && !self.one_in(3) => self.place(wanted, 0),
            _ => None,
        };
        match (found, depth.checked_sub(1)) {
            (Some(found), _) => found,
            (None, None) => self.constant(wanted),
            (None, Some(depth)) => self.compound(wanted, depth),
        }
    }

    /// What may initialise a global.
    pub(super) fn constant(&mut self, wanted: &Type) -> (String, Type) {
        let text = match wanted {
            Type::Int if self.one_in(8) => self
                .word(&[
                    "0x7FFFFFFFFFFFFFFF",
                    "0x8000000000000000",
                    "0xFFFFFFFFFFFFFFFF",
                    "4294967296",
                    "2147483648",
                ])
                .to_owned(),
            Type::Int => self.below(20).to_string(),
            Type::Bool => self.word(&["true", "false"]).to_owned(),
            Type::String => format!(
                "\"{}\"",
                self.word(&["", "oat", "rye", "two words", "\\\"", "\\065"])
            ),
            Type::Array(element) => self.array_literal(element, |this, ty| this.constant(ty).0),
            Type::Struct(number) => self.struct_literal(*number, |this, ty| this.constant(ty).0),
            Type::Nullable(reference) => format!("{reference} null"),
            Type::Function(..) => {
                let mut fitting = self.leaves.clone();
                fitting.retain(|(_, ty)| self.is_subtype(ty, wanted));
                return self
                    .pick(&fitting)
                    .expect("function types are taken from the leaves");
            }
        };
        (text, wanted.clone())
    }

    fn compound(&mut self, wanted: &Type, depth: usize) -> (String, Type) {
        let text = match wanted {
            Type::Int => self.integer(depth),
            Type::Bool => self.boolean(depth),
            Type::String if self.one_in(2) => {
                format!("string_of_int({})", self.expression(&Type::Int, depth))
            }
            // One side is a constant, or a loop could double a string without end.
            Type::String => format!(
                "string_cat({}, {})",
                self.expression(wanted, depth),
                self.constant(wanted).0
            ),
            Type::Array(element) => self.array(element, depth),
            Type::Struct(_) => {
                let mut fitting: Vec<_> = (0..self.structs.len()).collect();
                fitting.retain(|&number| self.is_subtype(&Type::Struct(number), wanted));
                let number = self
                    .pick(&fitting)
                    .expect("a struct is a subtype of itself");
                let text = self.struct_literal(number, |this, ty| this.expression(ty, depth));
                return (text, Type::Struct(number));
            }
            Type::Nullable(reference) if !self.one_in(3) => {
                return self.typed_expression(reference, depth);
            }
            Type::Nullable(_) | Type::Function(..) => return self.constant(wanted),
        };
        (text, wanted.clone())
    }

    fn integer(&mut self, depth: usize) -> String {
        match self.below(12) {
            0 => format!(
                "length({})",
                self.expression(&Type::Array(Box::new(Type::Int)), depth)
            ),
            1 => format!(
                "length_of_string({})",
                self.expression(&Type::String, depth)
            ),
            2 => format!(
                "({}({}))",
                self.word(&["-", "~"]),
                self.expression(&Type::Int, depth)
            ),
            3 | 4 => {
                let (value, count) = (
                    self.expression(&Type::Int, depth),
                    self.expression(&Type::Int, 0),
                );
                format!(
                    "({value} {} ({count} [&] 63))",
                    self.word(&["<<", ">>", ">>>"])
                )
            }
            _ => self.binary(&Type::Int, &["+", "+", "-", "-", "*", "[&]", "[|]"], depth),
        }
    }

    fn boolean(&mut self, depth: usize) -> String {
        match self.below(6) {
            0 => format!("!({})", self.expression(&Type::Bool, depth)),
            1 | 2 => self.binary(&Type::Bool, &["&", "|", "&", "|", "==", "!="], depth),
            _ => self.binary(&Type::Int, &["<", "<=", ">", ">=", "==", "!="], depth),
        }
    }

    fn binary(&mut self, operands: &Type, operators: &[&'static str], depth: usize) -> String {
        let (left, right) = (
            self.expression(operands, depth),
            self.expression(operands, depth),
        );
        format!("({left} {} {right})", self.word(operators))
    }

    /// Every array has at least two elements, so that an index masked with 1 is safe.
    fn array(&mut self, element: &Type, depth: usize) -> String {
        let size = 2 + self.below(3);
        match self.below(3) {
            0 if matches!(element, Type::Int | Type::Bool | Type::Nullable(_)) => {
                format!("new {element}[{size}]")
            }
            1 => {
                let index = self.fresh("i");
                self.bind(&index, Type::Int, false);
                self.repetitions *= size;
                let body = self.expression(element, depth);
                self.repetitions /= size;
                self.variables.pop();
                format!("new {element}[{size}]{{{index} -> {body}}}")
            }
            _ => self.array_literal(element, |this, ty| this.expression(ty, depth)),
        }
    }

    fn array_literal(
        &mut self,
        element: &Type,
        value: impl Fn(&mut Self, &Type) -> String,
    ) -> String {
        let count = if *element == Type::Int {
            2 + self.below(3)
        } else {
            2
        };
        let elements: Vec<_> = (0..count).map(|_| value(self, element)).collect();
        format!("new {element}[]{{{}}}", elements.join(", "))
    }

    fn struct_literal(
        &mut self,
        number: usize,
        value: impl Fn(&mut Self, &Type) -> String,
    ) -> String {
        let mut fields = self.structs[number].clone();
        let first_written = self.below(fields.len());
        fields.rotate_left(first_written);
        let written: Vec<_> = fields
            .iter()
            .map(|(name, ty)| format!("{name} = {}", value(self, ty)))
            .collect();
        format!("new S{number} {{{}}}", written.join("; "))
    }

    /// A variable, or a part of one, that fits `wanted`.
    fn place(&mut self, wanted: &Type, depth: usize) -> Option<(String, Type)> {
        (0..8).find_map(|_| {
            let variable = self.variable()?;
            let (text, ty) = self.part_of(variable.name, variable.ty, Some(wanted), depth);
            self.is_subtype(&ty, wanted).then_some((text, ty))
        })
    }

    pub(super) fn variable(&mut self) -> Option<super::Variable> {
        let number = self.below(self.variables.len().max(1));
        self.variables.get(number).cloned()
    }

    /// Follows fields and elements until the type fits, or for a random distance.
    pub(super) fn part_of(
        &mut self,
        text: String,
        ty: Type,
        wanted: Option<&Type>,
        depth: usize,
    ) -> (String, Type) {
        let far_enough = match wanted {
            Some(wanted) => self.is_subtype(&ty, wanted),
            None => self.one_in(3),
        };
        let (step, part) = match &ty {
            Type::Array(element) if !far_enough => (self.safe_index(depth), (**element).clone()),
            Type::Struct(number) if !far_enough => {
                let field = self.below(self.structs[*number].len());
                let (name, ty) = self.structs[*number][field].clone();
                (format!(".{name}"), ty)
            }
            _ => return (text, ty),
        };
        self.part_of(text + &step, part, wanted, depth)
    }

    fn safe_index(&mut self, depth: usize) -> String {
        if depth > 0 && self.one_in(2) {
            format!("[{} [&] 1]", self.expression(&Type::Int, 0))
        } else {
            format!("[{}]", self.below(2))
        }
    }

    fn call(&mut self, wanted: &Type, depth: usize) -> Option<(String, Type)> {
        if self.one_in(2)
            && let Some(call) = self.call_through_pointer(wanted, depth)
        {
            return Some(call);
        }
        let function =
            self.affordable(|this, result| result.is_some_and(|ty| this.is_subtype(ty, wanted)))?;
        Some((self.call_of(&function, depth), function.result?))
    }

    fn call_through_pointer(&mut self, wanted: &Type, depth: usize) -> Option<(String, Type)> {
        let mut pointers = self.variables.clone();
        pointers.retain(|variable| match &variable.ty {
            Type::Function(_, result) => self.is_subtype(result, wanted),
            _ => false,
        });
        let pointer = self.pick(&pointers)?;
        let Type::Function(parameters, result) = pointer.ty else {
            return None;
        };
        let arguments: Vec<_> = parameters
            .iter()
            .map(|ty| self.expression(ty, depth))
            .collect();
        Some((
            format!("{}({})", pointer.name, arguments.join(", ")),
            *result,
        ))
    }

    /// A function with a fitting result that the current one can still afford to call.
    pub(super) fn affordable(
        &mut self,
        fits: impl Fn(&Self, Option<&Type>) -> bool,
    ) -> Option<Function> {
        let fitting: Vec<_> = (0..self.functions.len())
            .filter(|&number| fits(self, self.functions[number].result.as_ref()))
            .filter(|&number| {
                self.cost + self.functions[number].cost * self.repetitions <= MAX_COST
            })
            .collect();
        let number = self.pick(&fitting)?;
        self.cost += self.functions[number].cost * self.repetitions;
        Some(self.functions[number].clone())
    }

    pub(super) fn call_of(&mut self, function: &Function, depth: usize) -> String {
        let fuel = function
            .fuelled
            .then(|| format!("{} [&] {MAX_FUEL}", self.expression(&Type::Int, 0)));
        self.call_with_fuel(function, fuel, depth)
    }

    pub(super) fn call_with_fuel(
        &mut self,
        function: &Function,
        fuel: Option<String>,
        depth: usize,
    ) -> String {
        let arguments = function
            .parameters
            .iter()
            .map(|ty| self.expression(ty, depth));
        let arguments: Vec<_> = fuel.into_iter().chain(arguments).collect();
        format!("{}({})", function.name, arguments.join(", "))
    }
}
