//! The finished generator as a Rust program.

use super::{Names, Page, form_text, tuple};
use crate::middle::{Atom, Block, Case, Generator, Op, Procedure, Sort, Statement, Var, Variable};
use crate::term::Semantics;
use keiko_arithmetic::{Comparison, Operator};

/// Rust's keywords, and the names that the printed program has for itself.
const RESERVED: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct \
    super trait true try type typeof unsafe unsized use virtual where while yield m";

const MAIN: &str = r#"/// Compiles standard input, and prints the Keiko.
pub fn main() -> std::io::Result<std::process::ExitCode> {
    let program = Source::new("<stdin>", std::io::read_to_string(std::io::stdin())?);
    let outcome = compile(&program);
    eprint!("{}", outcome.render(&program, Style::Plain));
    let Some(module) = outcome.value else {
        return Ok(std::process::ExitCode::FAILURE);
    };
    print!("{module}");
    Ok(std::process::ExitCode::SUCCESS)
}"#;

pub(crate) fn program(generator: &Generator, semantics: &Semantics) -> String {
    let mut names = Names::default();
    let procedures: Vec<String> = generator
        .iter()
        .map(|each| names.unique(&format!("trans_{}", snake_case(&each.name))))
        .collect();
    let mut page = Page::default();
    page.line("//! A code generator, derived from semantic equations. It needs the crate `keiko-semantics`.\n");
    page.line("use keiko_semantics::machine::{self, *};\n");
    page.open("const SYNTAX: &[&str] = &[");
    semantics
        .grammar
        .definitions
        .iter()
        .for_each(|definition| page.line(format!("{definition:?},")));
    page.close("];\n");
    page.line("/// Compiles a program to Keiko.");
    page.open("pub fn compile(program: &Source) -> Outcome<Module> {");
    page.line(format!(
        "machine::compile(SYNTAX, {:?}, program, {})",
        semantics.grammar.name(semantics.start),
        procedures[0]
    ));
    page.close("}");
    for index in reachable(generator) {
        page.line("");
        procedure(
            &mut page,
            &generator[index],
            &procedures[index],
            &procedures,
            semantics,
        );
    }
    page.line("");
    page.line(MAIN);
    page.text
}

/// The procedures that the first can call, in order.
fn reachable(generator: &Generator) -> Vec<usize> {
    fn calls(block: &Block, found: &mut Vec<usize>) {
        for statement in block {
            if let Op::Call(callee) = statement.op {
                found.push(callee);
            }
            statement
                .blocks
                .iter()
                .for_each(|inner| calls(inner, found));
        }
    }
    let (mut is_reached, mut waiting) = (vec![false; generator.len()], vec![0]);
    while let Some(index) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[index], true) {
            generator[index]
                .cases
                .iter()
                .for_each(|case| calls(&case.body, &mut waiting));
        }
    }
    (0..generator.len())
        .filter(|&index| is_reached[index])
        .collect()
}

fn snake_case(name: &str) -> String {
    let mut text = String::new();
    for (character, previous) in name.chars().zip(std::iter::once('_').chain(name.chars())) {
        match character {
            '\'' => text.push('1'),
            '_' if text.ends_with('_') => {}
            _ if character.is_ascii_uppercase() && previous.is_ascii_lowercase() => {
                text.extend(['_', character.to_ascii_lowercase()])
            }
            _ => text.push(character.to_ascii_lowercase()),
        }
    }
    text
}

/// Rust has no brackets for phrases, so a name that syntax also uses says what it is.
fn variable_name(variable: &Variable, semantics: &Semantics) -> String {
    let kind = match variable.sort {
        _ if !semantics.grammar.is_letter(&variable.name) => "",
        Sort::Register => "_reg",
        Sort::Label => "_label",
        Sort::Environment => "_env",
        Sort::Int => "_value",
        _ => "",
    };
    snake_case(&variable.name) + kind
}

fn type_name(sort: Sort) -> String {
    let name = match sort {
        Sort::Node => "Node",
        Sort::Int => "i32",
        Sort::Bool => "bool",
        Sort::Environment => "Env",
        Sort::Label => "Label",
        Sort::Register | Sort::State => "Reg",
    };
    name.to_owned()
}

fn procedure(
    page: &mut Page,
    procedure: &Procedure,
    name: &str,
    procedures: &[String],
    semantics: &Semantics,
) {
    let first = &procedure.cases[0];
    let is_by_cases = first.form.is_some();
    let uses: Vec<Vec<usize>> = procedure
        .cases
        .iter()
        .map(|case| case.uses(&case.body))
        .collect();
    let is_parameter_used = |index: usize| {
        is_by_cases && index == 0
            || procedure
                .cases
                .iter()
                .zip(&uses)
                .any(|(case, uses)| uses[case.parameters[index].0] > 0)
    };
    let returns = !procedure.returns.is_empty();
    let mut has_default = false;
    for (number, (case, uses)) in procedure.cases.iter().zip(&uses).enumerate() {
        let is_used = |var: Var| {
            case.parameters
                .iter()
                .position(|&each| each == var)
                .map_or(uses[var.0] > 0, is_parameter_used)
        };
        let mut names = Names::default();
        names.taken.extend(
            RESERVED
                .split_whitespace()
                .map(str::to_owned)
                .chain(procedures.iter().cloned()),
        );
        let wanted = |var| {
            format!(
                "{}{}",
                if is_used(var) { "" } else { "_" },
                variable_name(case.variable(var), semantics)
            )
        };
        let mut printer = Printer {
            page,
            procedures,
            names: names.of_case(case, wanted),
        };
        if number == 0 {
            printer.heading(name, procedure, is_by_cases || needs_machine(&case.body));
        }
        if is_by_cases {
            printer.arm(case, form_text(case, semantics), returns);
            has_default |= case.form.is_none();
        } else {
            printer.block(&case.body, returns);
        }
    }
    if is_by_cases {
        if !has_default {
            let printer = Printer {
                page,
                procedures,
                names: Vec::new(),
            };
            let placeholders = printer.atoms(
                &procedure
                    .returns
                    .iter()
                    .map(|sort| sort.placeholder())
                    .collect::<Vec<_>>(),
            );
            page.line(if returns {
                format!("_ => {},", tuple(&placeholders, "(", ")"))
            } else {
                "_ => {}".to_owned()
            });
        }
        page.close("}");
    }
    page.close("}");
}

fn needs_machine(block: &Block) -> bool {
    block.iter().any(|statement| {
        matches!(statement.op, Op::Call(_) | Op::Machine(_))
            || statement.blocks.iter().any(needs_machine)
    })
}

struct Printer<'a> {
    page: &'a mut Page,
    procedures: &'a [String],
    names: Vec<String>,
}

impl Printer<'_> {
    fn heading(&mut self, name: &str, procedure: &Procedure, needs_machine: bool) {
        let case = &procedure.cases[0];
        let parameter = |var: &Var| {
            format!(
                ", {}: {}",
                self.names[var.0],
                type_name(case.variable(*var).sort)
            )
        };
        let parameters: String = case.parameters.iter().map(parameter).collect();
        let types: Vec<String> = procedure.returns.iter().copied().map(type_name).collect();
        let result = if types.is_empty() {
            String::new()
        } else {
            format!(" -> {}", tuple(&types, "(", ")"))
        };
        self.page.open(format!(
            "fn {name}({}m: &mut Machine{parameters}){result} {{",
            if needs_machine { "" } else { "_" }
        ));
        if case.form.is_some() {
            self.page.open("match m.form(node) {");
        }
    }

    fn arm(&mut self, case: &Case, form: Option<&str>, returns: bool) {
        let pattern = form.map_or_else(|| "_".to_owned(), |text| format!("{text:?}"));
        if case.body.is_empty() {
            return self.page.line(format!("{pattern} => {{}}"));
        }
        self.page.open(format!("{pattern} => {{"));
        let parts = self.vars(&case.parts);
        if parts.iter().any(|part| !part.starts_with('_')) {
            self.page
                .line(format!("let [{}] = m.parts(node);", parts.join(", ")));
        }
        self.block(&case.body, returns);
        self.page.close("}");
    }

    fn vars(&self, vars: &[Var]) -> Vec<String> {
        vars.iter().map(|var| self.names[var.0].clone()).collect()
    }

    fn atoms(&self, atoms: &[Atom]) -> Vec<String> {
        let atom = |atom: &Atom| match atom {
            Atom::Var(var) => self.names[var.0].clone(),
            Atom::Int(value) => value.to_string(),
            Atom::Bool(value) => value.to_string(),
            Atom::Text(text) => format!("{text:?}"),
            Atom::Operator(operator) => format!("Operator::{operator:?}"),
            Atom::Comparison(comparison) => format!("Comparison::{comparison:?}"),
            Atom::List(members) => format!("&[{}]", self.atoms(members).join(", ")),
            Atom::EmptyEnvironment => "Env::EMPTY".to_owned(),
            Atom::NoNode => "Node::NONE".to_owned(),
        };
        atoms.iter().map(atom).collect()
    }

    /// `returns` says whether the last statement is the block's value.
    fn block(&mut self, block: &Block, returns: bool) {
        for (index, statement) in block.iter().enumerate() {
            self.statement(statement, returns && index + 1 == block.len());
        }
    }

    fn statement(&mut self, statement: &Statement, is_value: bool) {
        let results = self.vars(&statement.results);
        let named = match statement.op {
            Op::Machine(routine) if routine.returns_array() => {
                format!("let [{}] = ", results.join(", "))
            }
            _ if results.is_empty() => String::new(),
            _ => format!("let {} = ", tuple(&results, "(", ")")),
        };
        let text = format!("{named}{}", self.expression(statement));
        if statement.blocks.is_empty() {
            return self.page.line(if is_value { text } else { text + ";" });
        }
        self.page.open(text + "{");
        for (index, block) in statement
            .blocks
            .iter()
            .enumerate()
            .filter(|(index, block)| *index == 0 || !block.is_empty())
        {
            if index > 0 {
                self.page.reopen("} else {");
            }
            self.block(block, is_value || !results.is_empty());
        }
        self.page.close(if results.is_empty() { "}" } else { "};" });
    }

    fn expression(&self, statement: &Statement) -> String {
        let operands = self.atoms(&statement.operands);
        match statement.op {
            Op::Give => tuple(&operands, "(", ")"),
            Op::Call(procedure) => format!(
                "{}({})",
                self.procedures[procedure],
                [vec!["m".to_owned()], operands].concat().join(", ")
            ),
            Op::If => format!("if {} ", operands[0]),
            Op::Calculate(operator) => {
                let method = match operator {
                    Operator::Plus => "add",
                    Operator::Minus => "sub",
                    _ => "mul",
                };
                format!("i32::wrapping_{method}({})", operands.join(", "))
            }
            Op::Decide(Comparison::Equal) => operands.join(" == "),
            Op::Decide(Comparison::NotEqual) => operands.join(" != "),
            Op::Decide(comparison) => operands.join(&format!(" {} ", comparison.symbol())),
            Op::Machine(routine) => format!("m.{}({})", routine.name(), operands.join(", ")),
            _ => String::new(),
        }
    }
}
