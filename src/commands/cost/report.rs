//! An expression's costs and its two listings, for a person or as JSON.

use keiko::{Instruction, Opcode};
use keiko_codegen::{CostTree, Evaluation};
use keiko_source::{abbreviate, counted};
use serde_json::json;
use std::fmt::{Display, Formatter, Result};

const JSON_VERSION: u32 = 1;
/// These three keep the output in step with the input.
const MAX_INDENT_LEVELS: usize = 24;
const MAX_VALUE_CHARS: usize = 28;
const MAX_SLOTS_SHOWN: usize = 6;

pub(super) struct Report<'p> {
    pub(super) left_to_right: Evaluation<'p>,
    pub(super) optimal: Evaluation<'p>,
}

impl Report<'_> {
    pub(super) fn json(&self) -> serde_json::Value {
        let code = |of: &Evaluation| of.code.iter().map(ToString::to_string).collect::<Vec<_>>();
        json!({
            "version": JSON_VERSION,
            "optimal": self.optimal.tree.cost,
            "left_to_right": self.left_to_right.tree.cost,
            "operands": operand_count(&self.optimal.tree),
            "code": {"optimal": code(&self.optimal), "left_to_right": code(&self.left_to_right)},
        })
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let mut rows = vec![["tree".to_owned(), "cost".to_owned(), String::new()]];
        draw(&self.optimal.tree, "", "", &mut rows);
        table(&rows, f)?;
        writeln!(f)?;

        let [plain, best] = [&self.left_to_right, &self.optimal].map(|it| listing(&it.code));
        let mut rows = vec![["left to right", "stack", "│ optimal", "stack"].map(str::to_owned)];
        for (index, [instruction, stack]) in best.into_iter().enumerate() {
            let [plain, plain_stack] = plain.get(index).cloned().unwrap_or_default();
            rows.push([plain, plain_stack, format!("│ {instruction}"), stack]);
        }
        table(&rows, f)?;
        writeln!(
            f,
            "\n{}: depth {} from left to right, and {} at best",
            counted(operand_count(&self.optimal.tree), "operand"),
            self.left_to_right.tree.cost,
            self.optimal.tree.cost
        )
    }
}

fn operand_count(tree: &CostTree) -> usize {
    tree.operands
        .iter()
        .map(operand_count)
        .sum::<usize>()
        .max(1)
}

fn draw(tree: &CostTree, branch: &str, indent: &str, rows: &mut Vec<[String; 3]>) {
    let remark = match (tree.right_first, tree.swaps) {
        (true, true) => "right first, then SWAP",
        (true, false) => "right first",
        (false, _) => "",
    };
    rows.push([
        format!("{branch}{}", tree.label),
        tree.cost.to_string(),
        remark.to_owned(),
    ]);
    let has_room = indent.chars().count() < 3 * MAX_INDENT_LEVELS;
    for (index, operand) in tree.operands.iter().enumerate() {
        let is_last = index + 1 == tree.operands.len();
        let (branch, below) = if is_last {
            ("└─ ", "   ")
        } else {
            ("├─ ", "│  ")
        };
        let below = if has_room { below } else { "" };
        draw(
            operand,
            &format!("{indent}{branch}"),
            &format!("{indent}{below}"),
            rows,
        );
    }
}

/// Each instruction, with the stack after it.
fn listing(code: &[Instruction]) -> Vec<[String; 2]> {
    let mut stack: Vec<Value> = Vec::new();
    let row = |instruction: &Instruction| {
        step(instruction, &mut stack);
        let hidden = stack.len().saturating_sub(MAX_SLOTS_SHOWN);
        let shown = stack[hidden..].iter().map(|value| value.text.as_str());
        let slots: Vec<&str> = (hidden > 0)
            .then_some("…")
            .into_iter()
            .chain(shown)
            .collect();
        [
            abbreviate(&instruction.to_string(), MAX_VALUE_CHARS).into_owned(),
            slots.join(", "),
        ]
    };
    code.iter().map(row).collect()
}

/// What a stack slot holds, as an expression.
#[derive(Default)]
struct Value {
    text: String,
    /// How tightly its outermost operator binds.
    binding: u8,
}

const ATOM: u8 = 5;
const PREFIX: u8 = 4;

fn step(instruction: &Instruction, stack: &mut Vec<Value>) {
    let mut operand = |binding| match stack.pop().unwrap_or_default() {
        value if value.binding >= binding => value.text,
        value => format!("({})", value.text),
    };
    let (text, binding) = match (instruction.opcode(), instruction.operands()) {
        (Opcode::Swap, _) => {
            let top = stack.len() - 1;
            return stack.swap(top - 1, top);
        }
        (_, [atom]) => (atom.to_string().trim_start_matches('_').to_owned(), ATOM),
        (Opcode::Uminus, _) => (format!("-{}", operand(ATOM)), PREFIX),
        (Opcode::Not, _) => (format!("not {}", operand(PREFIX)), PREFIX),
        (opcode, _) => {
            let (symbol, binding) = infix(opcode);
            let right = operand(binding + 1);
            (format!("{}{symbol}{right}", operand(binding)), binding)
        }
    };
    stack.push(Value {
        text: abbreviate(&text, MAX_VALUE_CHARS).into_owned(),
        binding,
    });
}

fn infix(opcode: Opcode) -> (&'static str, u8) {
    match opcode {
        Opcode::Times => ("*", 3),
        Opcode::Div => ("/", 3),
        Opcode::Mod => (" mod ", 3),
        Opcode::And => (" and ", 3),
        Opcode::Plus => ("+", 2),
        Opcode::Minus => ("-", 2),
        Opcode::Or => (" or ", 2),
        Opcode::Eq => ("=", 1),
        Opcode::Neq => ("<>", 1),
        Opcode::Lt => ("<", 1),
        Opcode::Leq => ("<=", 1),
        Opcode::Gt => (">", 1),
        _ => (">=", 1),
    }
}

fn table<const COLUMNS: usize>(rows: &[[String; COLUMNS]], f: &mut Formatter<'_>) -> Result {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: [usize; COLUMNS] = std::array::from_fn(|column| width(column).unwrap_or(0));
    for row in rows {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell:width$}  "));
        writeln!(f, "{}", cells.collect::<String>().trim_end())?;
    }
    Ok(())
}
