//! Proof trees for the `ebproof` package, as whole documents that `pdflatex` compiles.

use super::layout::{Layout, Premise, fill_rows, wrap};
use super::tex::{formula, prose};
use crate::derivation::{Derivation, Status};
use crate::rule::Rule;

/// Characters across the page. A tree that turns out wider is scaled down to fit.
const WIDTH: usize = 110;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,margin=15mm,includefoot]{geometry}
\usepackage{amsmath,amssymb,graphicx,xcolor,ebproof}
\setlength{\parindent}{0pt}
\raggedright
\ebproofset{separation=2em}
% \fitted{...} centres a formula, and shrinks it if it is wider than the page.
\newcommand{\fitted}[1]{\par\vspace{4ex}\sbox0{\small$#1$}\centerline{%
  \ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}\par}
\newcommand{\code}[1]{\mbox{\ttfamily\frenchspacing #1}}
\newcommand{\rulename}[1]{\mbox{\footnotesize\sffamily #1}}
\newcommand{\failing}[1]{\textcolor{red!75!black}{#1}}
\begin{document}
";

impl Derivation {
    /// A LaTeX document with one `prooftree` for each piece of the derivation, then its contexts.
    ///
    /// A failing premise is red and marked with a cross, and each line that rests on one is dashed.
    pub fn to_latex(&self, title: &str) -> String {
        let layout = Layout::new(self, WIDTH);
        let mut body = String::new();
        for &piece in &layout.pieces {
            let name = layout
                .number(piece)
                .map(|number| format!(r"\mathcal{{D}}_{{{number}}} = \quad"));
            let mut steps = String::new();
            tree(&layout, piece, &mut steps);
            body += &display(&name.unwrap_or_default(), &steps);
        }
        if !self.contexts().is_empty() {
            body += "\\subsection*{Contexts}\n";
        }
        for context in self.contexts() {
            let definition = format!("{} = {}", context.name, context.definition);
            for (index, line) in wrap(&definition, WIDTH * 9 / 10).iter().enumerate() {
                let indent = if index == 0 { "" } else { r"\qquad" };
                body += &format!("{{\\small${indent} {}$}}\\par\n", formula(line));
            }
        }
        document(title, &body)
    }
}

/// A LaTeX document that sets out each rule, with its explanation under it.
pub fn rules_to_latex(title: &str, rules: &[&Rule]) -> String {
    let mut body = String::new();
    for rule in rules {
        let rows = fill_rows(rule.premises, WIDTH * 3 / 4, |premise| {
            premise.chars().count()
        });
        let rows = rows
            .iter()
            .map(|row| row.iter().map(|premise| formula(premise)).collect());
        let mut steps = String::new();
        let count = hypotheses(rows.collect(), &mut steps);
        steps += &inference("", count, rule, &formula(rule.conclusion));
        let explanation = prose(rule.explanation);
        body += &display("", &steps);
        body += &format!("\\nopagebreak\\smallskip{{\\centering\\small {explanation}\\par}}\n\n");
    }
    document(title, &body)
}

fn document(title: &str, body: &str) -> String {
    format!(
        "{PREAMBLE}\\section*{{{}}}\n\n{body}\\end{{document}}\n",
        prose(title)
    )
}

fn display(prefix: &str, steps: &str) -> String {
    format!("\\fitted{{{prefix}\\begin{{prooftree}}\n{steps}\\end{{prooftree}}}}\n\n")
}

/// Writes the premises and then the inference, since `ebproof` works on a stack.
fn tree(layout: &Layout, index: usize, steps: &mut String) {
    let Some(rule) = layout.nodes[index].rule else {
        return *steps += &hypothesis(&conclusion(layout, index));
    };
    let rows = layout.rows(index);
    let count = if let [row] = &rows[..] {
        for &premise in row {
            match premise {
                Premise::Tree(premise) => tree(layout, premise, steps),
                _ => *steps += &hypothesis(&leaf(layout, premise)),
            }
        }
        row.len()
    } else {
        let rows = rows
            .iter()
            .map(|row| row.iter().map(|&each| leaf(layout, each)).collect());
        hypotheses(rows.collect(), steps)
    };
    let style = if layout.is_sound(index) {
        ""
    } else {
        "[dashed]"
    };
    *steps += &inference(style, count, rule, &conclusion(layout, index));
}

/// A premise that has no line of its own.
fn leaf(layout: &Layout, premise: Premise) -> String {
    match premise {
        Premise::Tree(index) => conclusion(layout, index),
        Premise::Ellipsis => r"\cdots".to_owned(),
        Premise::Name(index) => {
            let name = format!(r"\mathcal{{D}}_{{{}}}", layout.number(index).unwrap_or(0));
            match layout.nodes[index].status {
                Status::Holds => name,
                _ => format!(r"\failing{{{name}}}"),
            }
        }
    }
}

fn conclusion(layout: &Layout, index: usize) -> String {
    let text = stacked(
        layout
            .conclusion(index)
            .iter()
            .map(|line| formula(line))
            .collect(),
    );
    match layout.nodes[index].status {
        Status::Fails => format!(r"\failing{{{text}}}"),
        _ => text,
    }
}

/// Writes rows of formulas as premises, and returns how many `ebproof` will count.
fn hypotheses(rows: Vec<Vec<String>>, steps: &mut String) -> usize {
    let premises = match &rows[..] {
        [] => Vec::new(),
        [row] => row.clone(),
        _ => vec![stacked(
            rows.iter().map(|row| row.join(r" \qquad ")).collect(),
        )],
    };
    steps.extend(premises.iter().map(|premise| hypothesis(premise)));
    premises.len()
}

fn stacked(mut lines: Vec<String>) -> String {
    if lines.len() == 1 {
        return lines.remove(0);
    }
    format!(
        r"\begin{{array}}[b]{{@{{}}c@{{}}}}{}\end{{array}}",
        lines.join(r" \\ ")
    )
}

fn hypothesis(formula: &str) -> String {
    format!("  \\hypo{{{formula}}}\n")
}

fn inference(style: &str, premises: usize, rule: &Rule, conclusion: &str) -> String {
    let name = prose(rule.name);
    format!("  \\infer{style}{{{premises}}}[\\rulename{{{name}}}]{{{conclusion}}}\n")
}
