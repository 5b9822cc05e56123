//! The equations after each pass, with the rules that fired.

use super::{Names, Page, form_text, tuple};
use crate::middle::{Atom, Block, Case, Generator, Op, Role, Sort, Statement, Var};
use crate::passes::{self, Rule};
use crate::term::{Definition, Semantics};
use keiko_source::Source;
use std::collections::BTreeMap;

/// `is_shown` picks functions by name.
pub(crate) fn all(
    semantics: &Semantics,
    source: &Source,
    is_shown: impl Fn(&str) -> bool,
) -> String {
    let mut page = Page::default();
    page.line("0. The equations");
    for function in semantics
        .functions
        .iter()
        .filter(|function| is_shown(&function.name))
    {
        let spans = match &function.definition {
            Definition::Valuator(cases) => cases.iter().map(|case| case.span).collect(),
            Definition::Auxiliary(..) => vec![function.written],
        };
        page.line("");
        spans
            .into_iter()
            .for_each(|span| page.line(format!("{}.", source.slice(span).trim_end())));
    }
    let mut number = 0;
    // The specification has been through these passes once already, so they cannot refuse it.
    let _ = passes::derive(semantics, |title, generator| {
        number += 1;
        page.line(format!("\n{number}. {title}"));
        pass(&mut page, generator, semantics, &is_shown);
    });
    page.text
}

fn pass(
    page: &mut Page,
    generator: &Generator,
    semantics: &Semantics,
    is_shown: impl Fn(&str) -> bool,
) {
    let shown = || {
        generator
            .iter()
            .filter(|procedure| is_shown(&procedure.name))
    };
    let fired = tally(
        shown()
            .flat_map(|procedure| &procedure.cases)
            .flat_map(|case| &case.fired),
    );
    page.line("");
    if fired.is_empty() {
        return page.line("No rule fired.");
    }
    let width = fired
        .keys()
        .map(|rule| rule.name().len())
        .max()
        .unwrap_or(0);
    fired
        .keys()
        .for_each(|rule| page.line(format!("-- {:width$}  {}", rule.name(), rule.description())));
    for procedure in shown() {
        for case in procedure.cases.iter().filter(|case| !case.fired.is_empty()) {
            let wanted = |var| match case.variable(var) {
                variable if variable.sort == Sort::Node && variable.name != "node" => {
                    format!("[|{}|]", variable.name)
                }
                variable => variable.name.clone(),
            };
            let mut printer = Printer {
                page,
                generator,
                case,
                names: Names::default().of_case(case, wanted),
            };
            let parameters = printer.vars(&case.parameters).join(", ");
            let phrase = form_text(case, semantics)
                .map_or_else(String::new, |text| format!(" for [|{text}|]"));
            let count = |(rule, count): (Rule, usize)| {
                if count == 1 {
                    rule.name().to_owned()
                } else {
                    format!("{} x{count}", rule.name())
                }
            };
            let rules: Vec<String> = tally(case.fired.iter()).into_iter().map(count).collect();
            printer.page.line("");
            printer.page.open(format!(
                "{}({parameters}){phrase}  -- by {}",
                procedure.name,
                rules.join(", ")
            ));
            printer.block(&case.body);
            page.depth -= 1;
        }
    }
}

fn tally<'a>(rules: impl Iterator<Item = &'a Rule>) -> BTreeMap<Rule, usize> {
    let mut counts = BTreeMap::new();
    rules.for_each(|&rule| *counts.entry(rule).or_default() += 1);
    counts
}

struct Printer<'a> {
    page: &'a mut Page,
    generator: &'a Generator,
    case: &'a Case,
    names: Vec<String>,
}

impl Printer<'_> {
    fn vars(&self, vars: &[Var]) -> Vec<String> {
        vars.iter().map(|var| self.names[var.0].clone()).collect()
    }

    fn atoms(&self, atoms: &[Atom]) -> Vec<String> {
        let atom = |atom: &Atom| match atom {
            Atom::Var(var) => self.names[var.0].clone(),
            Atom::Int(value) => value.to_string(),
            Atom::Bool(value) => value.to_string().to_uppercase(),
            Atom::Text(text) => format!("{text:?}"),
            Atom::Operator(operator) => operator.symbol().to_owned(),
            Atom::Comparison(comparison) => comparison.symbol().to_owned(),
            Atom::List(members) => format!("[{}]", self.atoms(members).join(", ")),
            Atom::EmptyEnvironment => "Empty".to_owned(),
            Atom::NoNode => "nowhere".to_owned(),
        };
        atoms.iter().map(atom).collect()
    }

    fn block(&mut self, block: &Block) {
        if block.is_empty() {
            self.page.line("{}");
        }
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        let named = match &statement.results[..] {
            [] => String::new(),
            results => format!("let {} = ", tuple(&self.vars(results), "<", ">")),
        };
        let text = format!("{named}{}", self.operation(statement));
        if statement.blocks.is_empty() {
            return self.page.line(text);
        }
        self.page.open(text + "{");
        for (index, block) in statement.blocks.iter().enumerate() {
            if index > 0 {
                self.page.reopen("} else {");
            }
            block.iter().for_each(|inner| self.statement(inner));
        }
        self.page.close("}");
    }

    fn operation(&self, statement: &Statement) -> String {
        let operands = self.atoms(&statement.operands);
        let call = |name: &str, arguments: &[String]| format!("{name}({})", arguments.join(", "));
        match &statement.op {
            Op::Give if operands.is_empty() => "{}".to_owned(),
            Op::Give => tuple(&operands, "<", ">"),
            &Op::Call(procedure) => call(&self.generator[procedure].name, &operands),
            Op::Apply => call(&operands[0], &operands[1..]),
            Op::If if self.case.is_static_choice(statement) => format!("test {} ", operands[0]),
            Op::If => format!("if {} ", operands[0]),
            Op::Group => String::new(),
            Op::Lambda(lambda) => {
                let role = match lambda.role {
                    Role::Function => "function",
                    Role::Thunk => "thunk",
                    Role::Continuation => "continuation",
                    Role::Template => "template",
                };
                call(role, &self.vars(&lambda.parameters)) + " "
            }
            Op::InitialState => "initial state".to_owned(),
            Op::Consult => call(&operands[0], &operands[1..2]),
            Op::Update => format!("{}[{}/{}]", operands[0], operands[1], operands[2]),
            Op::Unknown => "unknown".to_owned(),
            Op::Send => format!("{} <- {}", operands[0], operands[1]),
            Op::Continue => format!("continue {}", operands[0]),
            Op::Calculate(operator) => operands.join(&format!(" {} ", operator.symbol())),
            Op::Decide(comparison) => operands.join(&format!(" {} ", comparison.symbol())),
            Op::Machine(routine) => call(routine.name(), &operands),
        }
    }
}
