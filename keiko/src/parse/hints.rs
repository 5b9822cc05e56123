//! What to say about a line that is not Keiko.

use keiko_source::syntax::stray_character;
use keiko_source::{Diagnostic, Source, Span, abbreviate, closest};

use crate::{Opcode, OperandKind};

const DIRECTIVES: [&str; 14] = [
    "MODULE", "IMPORT", "ENDHDR", "PROC", "FUNC", "END", "GLOVAR", "DEFINE", "STRING", "WORD",
    "LONG", "FLOAT", "DOUBLE", "PRIMDEF",
];

const INTERNAL: [&str; 11] = [
    "PUSH", "LDKW", "LDKF", "LDKD", "LDKQ", "JPROC", "SLIDE", "SLIDEW", "SLIDEF", "SLIDED",
    "SLIDEQ",
];

/// An instruction with its operands described, such as `JUMP label`.
pub(crate) fn usage(opcode: Opcode) -> String {
    let described = opcode.operands().iter().map(|kind| match kind {
        OperandKind::Number | OperandKind::LongNumber => " number",
        OperandKind::Count => " count",
        OperandKind::Value => " value",
        OperandKind::Label => " label",
        OperandKind::Real => " real",
    });
    std::iter::once(opcode.name()).chain(described).collect()
}

/// Names a character from a word processor or a PDF in a line, its comment apart.
pub(crate) fn pasted_character(source: &Source, line: u32) -> Option<Diagnostic> {
    let start = source.line_span(line).start();
    let code = source.line(line).split('!').next()?;
    stray_character(source, Span::new(start, start + code.len()))
}

pub(super) fn unknown_mnemonic(word: &str, span: Span) -> Diagnostic {
    if word == "TYPETEST" {
        return Diagnostic::error("`TYPETEST` is not supported", span)
            .label("it tests Oberon's type descriptors, which this machine lacks");
    }
    if INTERNAL.contains(&word) {
        return Diagnostic::error(format!("`{word}` is not supported"), span)
            .label("it is internal to the course's linker")
            .help("push a constant with `CONST`, and call with `PCALL` or `CALL`");
    }
    let error = Diagnostic::error(
        format!("unknown instruction `{}`", abbreviate(word, 40)),
        span,
    )
    .label("expected an instruction or a directive");
    likely_fix(word).into_iter().fold(error, Diagnostic::help)
}

fn likely_fix(word: &str) -> Option<String> {
    let advice = match word {
        "NOP" => "Keiko has no `NOP`: write nothing",
        "BINOP" | "MONOP" => "write the operator alone, such as `PLUS` or `UMINUS`",
        "JUMPC" | "JUMPCZ" => "the comparison is part of the name, as in `JLT` or `JLTZ`",
        "LOAD" | "STORE" => "the width is part of the name, as in `LOADW` or `STOREC`",
        "ADD" => "did you mean `PLUS`?",
        "SUB" => "did you mean `MINUS`?",
        "MUL" => "did you mean `TIMES`?",
        _ if word.starts_with(['#', ';', '/', '(']) => "a comment starts with `!`",
        _ if word.ends_with(':') => "a label is placed with `LABEL name`",
        _ => {
            let known = Opcode::ALL
                .iter()
                .map(|opcode| opcode.name())
                .chain(DIRECTIVES);
            let name = closest(word, known)?;
            return Some(if name.eq_ignore_ascii_case(word) {
                format!("write it in capitals: `{name}`")
            } else {
                format!("did you mean `{name}`?")
            });
        }
    };
    Some(advice.to_owned())
}
