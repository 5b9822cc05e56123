//! `keiko repl`

use crate::compile::Compiling;
use crate::failure::{Failure, Finish};
use crate::machine::{self, Running, Unit};
use crate::prompt::Prompt;
use crate::{input, output};
use keiko_fl::{Options, Session};
use keiko_source::Source;
use std::path::Path;
use std::process::ExitCode;

/// Type and run FL interactively
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko repl fl
  echo 'fun f x -> f (f x)' | keiko repl fl")]
pub(crate) struct Args {
    /// The language to talk in
    #[arg(ignore_case = true)]
    language: Spoken,

    #[command(flatten)]
    running: Running,

    #[command(flatten)]
    compiling: Compiling,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Spoken {
    Fl,
}

const HELP: &str = "\
EXPRESSION     print its type and its value
let x = ...    define x for the entries that follow
load FILE      read a program
list           print that program, with brackets that show how it was read
type           print its principal type
derive         print the derivation of that type
run            print its value
quit           leave
list, type, derive and run also take an expression in place of the loaded program.
";

/// An unfinished entry is parsed again after each line, so it may not grow for ever.
const MAX_ENTRY_LINES: usize = 500;

pub(crate) fn execute(args: Args) -> Finish {
    let mut repl = Repl {
        args,
        prompt: Prompt::new(),
        session: Session::default(),
        loaded: None,
    };
    if repl.prompt.is_interactive() {
        output::print("FL. Type an expression, a definition, `help` or `quit`.\n")?;
    }
    while let Some(line) = repl.prompt.line(">> ") {
        if matches!(line.trim().trim_end_matches(';'), "quit" | "#quit") {
            output::print("bye\n")?;
            break;
        }
        match repl.obey(line.trim()) {
            Err(Failure::ClosedPipe) => break,
            Err(failure) => _ = failure.report(),
            Ok(answer) => output::print(answer)?,
        }
    }
    Ok(ExitCode::SUCCESS)
}

struct Repl {
    args: Args,
    prompt: Prompt,
    session: Session,
    loaded: Option<Source>,
}

impl Repl {
    /// What to print in answer to a line. A line that fails changes nothing.
    fn obey(&mut self, line: &str) -> Result<String, Failure> {
        let (command, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let rest = rest.trim();
        match command {
            "help" if rest.is_empty() => Ok(HELP.to_owned()),
            "load" => self.load(rest.trim_matches('"')).map(|()| String::new()),
            "list" => {
                let source = self.subject(rest)?;
                output::report(&source, keiko_fl::listing(&source, &Options::default()))
            }
            "type" => {
                let source = self.subject(rest)?;
                Ok(self.type_of(&source)? + "\n")
            }
            "derive" => derive(&self.subject(rest)?),
            "run" => {
                let source = self.subject(rest)?;
                self.value_of(&source)
            }
            _ => self.enter(line),
        }
    }

    fn load(&mut self, path: &str) -> Result<(), Failure> {
        if path.is_empty() || input::is_standard_stream(Path::new(path)) {
            return Err(Failure::message("`load` needs the name of a file"));
        }
        let source = input::read(Path::new(path))?;
        output::report(&source, keiko_fl::listing(&source, &Options::default()))?;
        self.loaded = Some(source);
        Ok(())
    }

    /// The program that a command is about: the expression after it, or else the loaded one.
    fn subject(&mut self, text: &str) -> Result<Source, Failure> {
        if text.is_empty() {
            let none = || Failure::message("no program is loaded; `load FILE` reads one");
            return self.loaded.clone().ok_or_else(none);
        }
        let text = self.completed(text);
        Ok(self.session.read(&text).program().clone())
    }

    /// Answers an expression or a definition as OCaml does.
    fn enter(&mut self, line: &str) -> Result<String, Failure> {
        let text = self.completed(line);
        if Session::is_blank(&text) {
            return Ok(String::new());
        }
        let entry = self.session.read(&text);
        let (ty, value) = (
            self.type_of(entry.program())?,
            self.value_of(entry.program())?,
        );
        let name = entry
            .name()
            .map_or("-".to_owned(), |name| format!("val {name}"));
        self.session.keep(entry, value.trim_end());
        Ok(format!("{name} : {ty} = {value}"))
    }

    /// Reads on until the phrase that starts with `line` is whole, or a line is blank.
    fn completed(&mut self, line: &str) -> String {
        let mut text = line.to_owned();
        for _ in 0..MAX_ENTRY_LINES {
            if !Session::is_unfinished(&text) {
                break;
            }
            match self.prompt.line(".. ") {
                Some(more) if !more.trim().is_empty() => text = text + "\n" + &more,
                _ => break,
            }
        }
        text
    }

    fn type_of(&self, source: &Source) -> Result<String, Failure> {
        let outcome = keiko_fl::check(source, &Options::default());
        // A script that reads the answers gets one for every question.
        if let Some(error) = outcome.diagnostics.iter().find(|each| each.is_error())
            && !self.prompt.is_interactive()
        {
            output::print(format_args!("{error}\n"))?;
        }
        output::report_errors(source, outcome)
    }

    fn value_of(&self, source: &Source) -> Result<String, Failure> {
        let program =
            output::report_errors(source, keiko_fl::compile(source, &Options::default()))?;
        let module = output::report_errors(source, self.args.compiling.to_keiko(&program, source))?;
        let error_style = program.error_style();
        machine::output_of(
            Unit::Compiled {
                module,
                source,
                error_style,
            },
            &self.args.running,
        )
    }
}

fn derive(source: &Source) -> Result<String, Failure> {
    let outcome = keiko_fl::derive(source, &Options::default());
    if let Some(derivation) = &outcome.value {
        output::print(derivation)?;
    }
    output::report_errors(source, outcome).map(|_| String::new())
}
