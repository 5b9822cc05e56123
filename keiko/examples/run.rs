//! The smallest runner of Keiko text: `cargo run --example run -- FILE.k [never|always]`.

use std::io::Write;
use std::process::ExitCode;

use keiko::{Buffers, Jit, Settings};
use keiko_source::{Source, Style};

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("name a Keiko file")?;
    let jit = match arguments.next().as_deref() {
        Some("never") => Jit::Never,
        Some("always") => Jit::Always,
        _ => Jit::WhenHot,
    };
    let source = Source::decode(&path, &std::fs::read(&path)?)?;
    let parsed = keiko::parse_all(&source);
    eprint!("{}", parsed.render(&source, Style::Plain));
    let linked = keiko::link(parsed.value.ok_or("the text is not Keiko")?);
    for problem in linked
        .as_ref()
        .map_or_else(Vec::as_slice, |program| program.problems())
    {
        eprint!(
            "{}",
            problem.diagnostic(&source).render(&source, Style::Plain)
        );
    }
    let program = linked.map_err(|_| "the program does not link")?;

    let mut console = Buffers::default();
    let ending = keiko::run(&program, &Settings::default().jit(jit), &mut console);
    std::io::stdout().write_all(console.output())?;
    if let Some(fault) = ending.fault() {
        eprintln!("{fault}");
    }
    Ok(ending.status().into())
}
