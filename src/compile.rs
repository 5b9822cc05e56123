//! The way from a source file to Keiko, and the flags that steer it.

use crate::failure::Failure;
use crate::input::Input;
use crate::languages::Reading;
use clap::ValueEnum;
use keiko::Module;
use keiko_ir::Program;
use keiko_source::{Outcome, Source};

/// The flags that every compiling command shares.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Generating code")]
pub(crate) struct Compiling {
    /// 0 is the lecture's plain scheme; any other level optimises, as the default does
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=3))]
    level: Option<u8>,

    /// Add techniques to -O0, to see each one alone
    #[arg(long, value_name = "TECHNIQUE", value_delimiter = ',')]
    enable: Vec<Technique>,

    /// Leave out techniques
    #[arg(long, value_name = "TECHNIQUE", value_delimiter = ',')]
    disable: Vec<Technique>,

    /// Leave out the run-time checks on bounds, null pointers and division
    #[arg(long)]
    pub(crate) no_checks: bool,
}

/// A way of making better Keiko.
#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Technique {
    /// Work out constant expressions
    Fold,
    /// Evaluate the deeper operand first (Sethi and Ullman)
    Order,
    /// Let conditions fall through, and tell each statement the label after it
    Jumps,
    /// Rewrite the code by the built-in peephole rules
    Peephole,
}

impl Compiling {
    pub(crate) fn optimises(&self) -> bool {
        self.level != Some(0)
    }

    pub(crate) fn uses(&self, technique: Technique) -> bool {
        (self.optimises() || self.enable.contains(&technique)) && !self.disable.contains(&technique)
    }

    pub(crate) fn uses_any(&self) -> bool {
        Technique::value_variants()
            .iter()
            .any(|&technique| self.uses(technique))
    }

    /// A flag that was given and that only the Keiko code generator can honour.
    pub(crate) fn keiko_only_flag(&self) -> Option<&'static str> {
        let enable = (!self.enable.is_empty()).then_some("--enable");
        enable.or((!self.disable.is_empty()).then_some("--disable"))
    }

    pub(crate) fn codegen_options(&self) -> keiko_codegen::Options {
        let mut options = keiko_codegen::Options::PLAIN;
        options.checks = !self.no_checks;
        options.fold = self.uses(Technique::Fold);
        options.order = self.uses(Technique::Order);
        options.jumps = self.uses(Technique::Jumps);
        options
    }

    pub(crate) fn to_keiko(&self, program: &Program, source: &Source) -> Outcome<Module> {
        keiko_codegen::generate(program, source, self.codegen_options())
            .map(|module| self.rewritten(module))
    }

    /// The module after the peephole pass, unless that is switched off.
    pub(crate) fn rewritten(&self, mut module: Module) -> Module {
        if self.uses(Technique::Peephole) {
            keiko_peephole::optimise(&mut module);
        }
        module
    }
}

/// Runs a file's front end, unless its language has none.
pub(crate) fn to_ir(input: &Input, reading: &Reading) -> Result<Outcome<Program>, Failure> {
    match input.language.compile {
        Some(compile) => Ok(compile(&input.source, reading)),
        None => Err(Failure::usage(format_args!(
            "{} files are not compiled to Keiko; `keiko check` reads them",
            input.language.title
        ))),
    }
}
