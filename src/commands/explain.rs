//! `keiko explain`

use crate::compile::{self, Compiling, Technique};
use crate::failure::{Failure, Finish};
use crate::input::Input;
use crate::languages::{KEIKO, Reading};
use crate::native;
use crate::output::{self, Destination};
use crate::rehearsal::Rehearsing;
use keiko::Module;
use keiko_codegen::{Layout, Options};
use keiko_ir::Program;
use keiko_peephole::{Rewrite, Rules};
use keiko_source::{Diagnostic, Outcome, Source};
use keiko_viewer::{Page, Subject};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Write a web page that shows every stage of compiling a program, and its run
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko explain nested.p -o nested.html
  keiko explain out.k -o out.html --max-steps 50000")]
pub(crate) struct Args {
    /// The program, in a source language or in Keiko; - is standard input
    file: PathBuf,

    /// Write the page to this file, not to standard output
    #[arg(short, long, value_name = "PAGE")]
    output: Option<PathBuf>,

    /// Record at most this many steps of the run
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    #[arg(value_parser = clap::value_parser!(u64).range(..=500_000))]
    max_steps: u64,

    #[command(flatten)]
    rehearsing: Rehearsing,

    #[command(flatten)]
    compiling: Compiling,

    #[command(flatten)]
    reading: Reading,
}

/// A page is some hundreds of times the size of its program, and a browser must hold it all.
const MAX_SOURCE_KIB: usize = 256;
const MAX_KEIKO_KIB: usize = 2048;

pub(crate) fn execute(args: Args) -> Finish {
    let inputs = [Some(args.file.as_path()), args.rehearsing.input.as_deref()];
    let inputs: Vec<&Path> = inputs.into_iter().flatten().collect();
    let destination = Destination::new(args.output.as_deref(), &inputs)?;
    let input = Input::read(&args.file, &args.reading)?;
    args.reading.applies_to(std::slice::from_ref(&input))?;
    let is_keiko = *input.language == KEIKO;
    let limit = if is_keiko {
        MAX_KEIKO_KIB
    } else {
        MAX_SOURCE_KIB
    };
    if input.source.text().len() > limit << 10 {
        return Err(Failure::message(format_args!(
            "{} is too large for a page: the limit is {limit} KiB; `keiko debug` can take it",
            input.source.name()
        )));
    }
    let mut explanation = Explanation {
        source: &input.source,
        args: &args,
        is_rejected: false,
    };
    let page = match is_keiko {
        true => explanation.of_keiko()?,
        false => explanation.of_source(&input)?,
    };
    destination.write(page.to_html())?;
    if !explanation.is_rejected {
        return Ok(ExitCode::SUCCESS);
    }
    if let Some(path) = destination.path() {
        output::eprint(format_args!(
            "note: {} shows how far the program got\n",
            path.display()
        ));
    }
    Err(Failure::Reported)
}

/// Takes a program as far as it will go, adding each stage to the page.
struct Explanation<'a> {
    source: &'a Source,
    args: &'a Args,
    is_rejected: bool,
}

impl<'a> Explanation<'a> {
    /// Shows a stage's diagnostics both on the page and in the terminal.
    fn report<T>(&mut self, page: Page<'a>, outcome: Outcome<T>) -> (Page<'a>, Option<T>) {
        output::diagnose(self.source, &outcome);
        self.is_rejected |= outcome.has_errors();
        (page.diagnostics(&outcome.diagnostics), outcome.value)
    }

    fn of_source(&mut self, input: &Input) -> Result<Page<'a>, Failure> {
        let (source, reading) = (self.source, &self.args.reading);
        let (mut page, program) = self.report(Page::new(source), compile::to_ir(input, reading)?);
        if let Some(derivation) = input
            .language
            .derive
            .and_then(|it| it(source, reading).value)
        {
            page = page.derivation(&derivation);
        }
        let Some(program) = program else {
            return Ok(page);
        };
        match self.report(page, Layout::new(&program, source)) {
            (page, Some(layout)) => self.with_code(page, &program, &layout),
            (page, None) => Ok(page),
        }
    }

    fn with_code(
        &self,
        page: Page<'a>,
        program: &Program,
        layout: &Layout,
    ) -> Result<Page<'a>, Failure> {
        let (source, compiling) = (self.source, &self.args.compiling);
        let generate = |mut options: Options| {
            options.checks = !compiling.no_checks;
            output::report(source, keiko_codegen::generate(program, source, options))
        };
        // With -O0 it is the plain code that runs, and the other column shows every technique.
        let runs_plain = !compiling.uses_any();
        let options = if runs_plain {
            Options::OPTIMISED
        } else {
            compiling.codegen_options()
        };
        let (plain, mut optimised) = (generate(Options::PLAIN)?, generate(options)?);
        let rewrites = match runs_plain || compiling.uses(Technique::Peephole) {
            true => rewrite(&mut optimised),
            false => Vec::new(),
        };
        let mut page = page
            .compiled("Plain Keiko", &plain)
            .compiled("Optimised Keiko", &optimised)
            .rewrites(&rewrites, |it| it.source_line.unwrap_or(0) as u32)
            .costs(layout, options);
        // Without LLVM, the page simply has one column fewer.
        if let Ok(text) = native::ir_text(program, source, false, !compiling.no_checks) {
            page = page.llvm(&text);
        }
        let mut module = if runs_plain { plain } else { optimised };
        module.number_lines();
        let linked = keiko::link([module]).map_err(|problems| Failure::message(&problems[0]))?;
        self.with_run(page, &Subject::compiled(&linked, source, layout))
    }

    fn of_keiko(&mut self) -> Result<Page<'a>, Failure> {
        let source = self.source;
        let (page, modules) = self.report(Page::new(source), keiko::parse_all(source));
        let Some(modules) = modules else {
            return Ok(page);
        };
        let mut optimised = modules.clone();
        let rewrites: Vec<Rewrite> = optimised.iter_mut().flat_map(rewrite).collect();
        let page = page
            .rewritten("Optimised Keiko", &optimised)
            .rewrites(&rewrites, |it| it.line);
        let linked = keiko::link(modules);
        let problems = linked
            .as_ref()
            .map_or_else(Vec::as_slice, keiko::Program::problems);
        let diagnostics: Vec<Diagnostic> =
            problems.iter().map(|it| it.diagnostic(source)).collect();
        match self.report(
            page,
            Outcome {
                value: linked.ok(),
                diagnostics,
            },
        ) {
            (page, Some(linked)) => self.with_run(page, &Subject::listing(&linked, source)),
            (page, None) => Ok(page),
        }
    }

    fn with_run(&self, page: Page<'a>, subject: &Subject) -> Result<Page<'a>, Failure> {
        let (settings, mut console) = self.args.rehearsing.prepare(&self.args.file)?;
        Ok(page.run(subject, &settings, &mut console, self.args.max_steps))
    }
}

fn rewrite(module: &mut Module) -> Vec<Rewrite> {
    // The built-in rules never cycle.
    Rules::builtin().explain(module).unwrap_or_default()
}
