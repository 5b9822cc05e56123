//! The optimiser and the rule checker, through the public interface.

mod checking;
mod reading;
mod rewriting;

use keiko::Module;
use keiko_peephole::Rules;
use keiko_source::Source;

fn rules(text: &str) -> Rules {
    Rules::parse(&Source::new("test.rules", text))
        .into_result()
        .unwrap()
}

/// A module whose `MAIN` has these instructions, separated by `; `.
fn module(body: &str) -> Module {
    let text = format!(
        "MODULE Main 0 0\nIMPORT Lib 0\nENDHDR\nPROC MAIN 16 0 0\n{}\nEND\nGLOVAR _x 16\n",
        body.replace("; ", "\n")
    );
    keiko::parse(&Source::new("test.k", text))
        .into_result()
        .unwrap()
}

fn body(module: &Module) -> String {
    let text = module.to_string();
    let lines = text
        .lines()
        .skip_while(|line| !line.starts_with("PROC"))
        .skip(1);
    lines
        .take_while(|line| *line != "END")
        .map(str::trim)
        .collect::<Vec<_>>()
        .join("; ")
}
