//! IR that another compiler wrote: reading it, saying what is wrong, and linking it.

use super::host::Host;
use super::{Emitter, parse, pointers};
use crate::error::{Failure, Result};
use crate::{Error, runtime};
use inkwell::context::Context;
use inkwell::module::{Linkage, Module};
use inkwell::support::{load_visible_symbols, search_for_address_of_symbol};
use inkwell::values::{BasicValue, FunctionValue, GlobalValue};
use keiko_ir::ErrorStyle;
use keiko_source::{Diagnostic, Source, Span, abbreviate, closest, syntax};

pub(super) fn link<'ctx>(
    emitter: Emitter<'ctx>,
    host: &Host,
    files: &[Source],
    name: &str,
) -> Result<Module<'ctx>> {
    for (index, file) in files.iter().enumerate() {
        let module = read(emitter.context, file).map_err(|error| rejected(index, *error))?;
        host.adopt(&module);
        emitter.module.link_in_module(module).map_err(|message| {
            let message = message.to_string();
            let symbol = message.split('\'').nth(1).unwrap_or_default();
            let span = find_symbol(file, symbol).unwrap_or(Span::at(0));
            let error = Diagnostic::error("this file clashes with an earlier one", span);
            rejected(index, error.note(message))
        })?;
    }
    check_defined(&emitter, files)?;

    let defined = |name| emitter.module.get_function(name).filter(has_body);
    let (entry, way_in) = match (defined("program"), defined("main")) {
        // What we wrote ourselves has its run-time system already.
        _ if defined("keiko.thread").is_some() => return Ok(emitter.finish().0),
        (Some(program), _) => (program, "enter_program"),
        (None, Some(main)) => (main, "enter_main"),
        (None, None) => {
            let error = Diagnostic::error("there is no function to start with", Span::at(0))
                .help("define `i64 @program(i64 %argc, { i64, [0 x i8*] }* %argv)`, or `@main`");
            return Err(rejected(0, error));
        }
    };
    set_names_apart(&emitter.module);
    check_stack_on_entry(&emitter)?;

    let ty = emitter.context.void_type().fn_type(&[], false);
    emitter.begin(emitter.module.add_function(runtime::ENTRY, ty, None));
    if entry.get_type().get_return_type().is_some() {
        emitter.perform(way_in, &[emitter.code_of(entry).into()])?;
    } else {
        emitter.call_pointer(ty, emitter.code_of(entry), &[])?;
    }
    emitter.builder.build_return(None)?;
    runtime::link(emitter, name, ErrorStyle::Oat)
}

fn rejected(file: usize, diagnostic: Diagnostic) -> Failure {
    let diagnostic = diagnostic.into();
    Failure(Error::Rejected { file, diagnostic })
}

fn has_body(function: &FunctionValue<'_>) -> bool {
    function.count_basic_blocks() > 0
}

fn symbols<'ctx>(module: &Module<'ctx>) -> impl Iterator<Item = (String, GlobalValue<'ctx>)> {
    let functions = module.get_functions().map(FunctionValue::as_global_value);
    let all = functions.chain(module.get_globals());
    all.map(|symbol| (symbol.get_name().to_string_lossy().into_owned(), symbol))
}

pub(super) fn read<'ctx>(
    context: &'ctx Context,
    file: &Source,
) -> std::result::Result<Module<'ctx>, Box<Diagnostic>> {
    let module = parse(context, file.text())
        .map_err(|message| syntax_error(file, &message.to_string_lossy()))?;
    match module.verify() {
        Ok(()) => Ok(module),
        Err(message) => Err(verifier_error(file, &module, &message.to_string_lossy()).into()),
    }
}

/// Turns `text:LINE:COLUMN: error: MESSAGE` into a diagnostic like our own.
fn syntax_error(file: &Source, report: &str) -> Diagnostic {
    let mut parts = report.lines().next().unwrap_or_default().splitn(5, ':');
    let line = parts.nth(1).and_then(|line| line.parse().ok()).unwrap_or(1);
    let column: usize = parts.next().and_then(|at| at.parse().ok()).unwrap_or(1);
    let message = abbreviate(parts.nth(1).unwrap_or(report).trim(), 300);

    // LLVM's columns count bytes.
    let offset = file.line_span(line).start() + column.saturating_sub(1);
    let span = word_at(file, file.text().floor_char_boundary(offset));
    if !file.slice(span).is_ascii()
        && let Some(error) = syntax::stray_character(file, span)
    {
        return error;
    }
    if !pointers::OPAQUE && file.slice(span) == "ptr" {
        return Diagnostic::error("LLVM 14 does not have the type `ptr`", span)
            .help("write typed pointers such as `i64*`, or build keiko with LLVM 15 or later");
    }
    Diagnostic::error(message, span)
}

fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || "%@._$-".contains(c)
}

fn word_at(file: &Source, offset: usize) -> Span {
    let rest = &file.text()[offset..];
    match rest.find(|c| !is_name_character(c)).unwrap_or(rest.len()) {
        0 => syntax::token_at(file, offset),
        length => Span::new(offset, offset + length),
    }
}

/// Where `@name` is defined or declared.
fn find_symbol(file: &Source, name: &str) -> Option<Span> {
    let symbol = format!("@{name}");
    (1..=file.line_count()).find_map(|number| {
        let line = file.line(number);
        let introduces = ["define", "declare", "@"].map(|start| line.trim().starts_with(start));
        let column = line.find('@').filter(|_| introduces.contains(&true))?;
        let span = word_at(file, file.line_span(number).start() + column);
        (file.slice(span) == symbol).then_some(span)
    })
}

/// The verifier gives a complaint and prints the instructions concerned, but does not say where
/// they are. We find the function, and then the last of them that has a name.
fn verifier_error(file: &Source, module: &Module<'_>, report: &str) -> Diagnostic {
    let mut lines = report.lines();
    let complaint = lines.next().unwrap_or_default().trim_end_matches('!');
    let instructions: Vec<_> = lines.take_while(|line| line.starts_with(' ')).collect();

    let culprit = module
        .get_functions()
        .find(|function| has_body(function) && !function.verify(false))
        .and_then(|function| find_symbol(file, &function.get_name().to_string_lossy()));
    let instruction = culprit
        .zip(instructions.last())
        .and_then(|(heading, text)| {
            let start = text
                .split_once(" = ")
                .map_or(*text, |(name, _)| name)
                .trim();
            (file.line_of(heading)..=file.line_count())
                .take_while(|&number| file.line(number).trim() != "}")
                .find(|&number| {
                    let rest = file.line(number).trim().strip_prefix(start);
                    rest.is_some_and(|rest| !rest.starts_with(is_name_character))
                })
                .map(|number| file.line_span(number))
        });

    let span = instruction.or(culprit).unwrap_or(Span::at(0));
    let error = Diagnostic::error(format!("LLVM's verifier says: {complaint}"), span);
    instructions.iter().take(4).fold(error, |error, text| {
        error.note(format!("it points to `{}`", abbreviate(text.trim(), 200)))
    })
}

/// LLVM would abort at a name that is used but is not in the files, the run-time system or C.
fn check_defined(emitter: &Emitter<'_>, files: &[Source]) -> Result<()> {
    load_visible_symbols();
    let routines: Vec<_> = symbols(&emitter.runtime).map(|(name, _)| name).collect();
    let missing = symbols(&emitter.module).find(|(name, symbol)| {
        symbol.is_declaration()
            && symbol.get_first_use().is_some()
            && !name.starts_with("llvm.")
            && !routines.contains(name)
            && search_for_address_of_symbol(name).is_none()
    });
    let Some((name, _)) = missing else {
        return Ok(());
    };
    let places = files.iter().map(|file| find_symbol(file, &name));
    let place = places.enumerate().find_map(|(at, span)| Some((at, span?)));
    let (file, span) = place.unwrap_or((0, Span::at(0)));
    let error = Diagnostic::error(format!("`@{name}` is declared but never defined"), span)
        .note("it is not in the Oat run-time system or the C library");
    let offered = routines.iter().filter(|name| !name.contains('.'));
    let likely = closest(&name, offered.map(String::as_str));
    let hint = likely.map(|likely| format!("did you mean `@{likely}`?"));
    Err(rejected(file, error.maybe_help(hint)))
}

/// Renames what the files define, so that their `main` or `malloc` is not taken for ours or C's.
fn set_names_apart(module: &Module<'_>) {
    for (name, symbol) in symbols(module) {
        if !symbol.is_declaration() && !name.starts_with("llvm.") {
            symbol.set_name(&format!("student.{name}"));
            symbol.set_linkage(Linkage::Internal);
        }
    }
}

fn check_stack_on_entry(emitter: &Emitter<'_>) -> Result<()> {
    for function in emitter.module.get_functions() {
        let entry = function.get_first_basic_block();
        if let Some(first) = entry.and_then(|block| block.get_first_instruction()) {
            emitter.builder.position_before(&first);
            emitter.perform("check_stack", &[])?;
            emitter.builder.unset_current_debug_location();
        }
    }
    Ok(())
}
