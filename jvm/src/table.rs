//! The inferred types of a whole program, as text and as JSON.

use std::fmt;

use serde_json::json;

use crate::ast::Program;
use crate::stacks::{MAX_SHOWN, Stack, StackType, Stacks};

/// The annotation Δ of a verified program: a stack type before each instruction, and at the end.
#[derive(Clone, Debug)]
pub struct Table {
    pub(crate) program: Program,
    pub(crate) stacks: Stacks,
    pub(crate) types: Vec<Stack>,
}

impl Table {
    /// The program that was verified.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Δ(point), for a point from 0 to the number of instructions.
    pub fn at(&self, point: usize) -> Option<StackType<'_>> {
        self.types.get(point).map(|&stack| self.stacks.view(stack))
    }

    /// Δ(0), Δ(1) and so on.
    pub fn types(&self) -> impl Iterator<Item = StackType<'_>> {
        self.types.iter().map(|&stack| self.stacks.view(stack))
    }

    /// The table as `{"version":1,"language":"jvm","points":[...]}`.
    ///
    /// Each point has its number `point`; its `instruction`, which is null at the end; the `type`
    /// as text; and that type's parts: `depth`, the `known` places (top first, at most
    /// [`MAX_SHOWN`]) and the `tail`, which is `"empty"` or `"a"`.
    pub fn to_json(&self) -> String {
        let row = |(point, stack): (usize, StackType)| {
            json!({
                "point": point,
                "instruction": self.program.code.get(point).map(ToString::to_string),
                "type": stack.to_string(),
                "depth": stack.depth(),
                "known": stack.known().take(MAX_SHOWN).collect::<Vec<_>>(),
                "tail": if stack.is_polymorphic() { "a" } else { "empty" },
            })
            .to_string()
        };
        let rows: Vec<String> = self.types().enumerate().map(row).collect();
        format!(
            r#"{{"version":1,"language":"jvm","points":[{}]}}"#,
            rows.join(",")
        )
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names: Vec<String> = self.program.code.iter().map(ToString::to_string).collect();
        names.push("(halt)".to_owned());
        let width = names
            .iter()
            .map(String::len)
            .fold("instruction".len(), usize::max);
        writeln!(f, "point  {:width$}  stack type before it", "instruction")?;
        for (point, (name, stack)) in names.iter().zip(self.types()).enumerate() {
            writeln!(f, "{point:5}  {name:width$}  {stack}")?;
        }
        Ok(())
    }
}
