//! `keiko check` for Keiko text.

use keiko::{Module, Problem, Program};
use keiko_source::{Outcome, Source, counted};

/// For each of these files, its procedures' greatest stack depths and what is wrong.
///
/// Files that hold a `MAIN` are separate programs, and each is linked with all the others.
pub(crate) fn check(sources: &[&Source]) -> Vec<Outcome<String>> {
    let parsed: Vec<Outcome<Vec<Module>>> = sources.iter().map(|it| keiko::parse_all(it)).collect();
    let modules_of = |file: usize| parsed[file].value.iter().flatten();
    let has_main = |&file: &usize| {
        modules_of(file)
            .flat_map(Module::procedures)
            .any(|it| &*it.name == "MAIN")
    };
    let readable = (0..sources.len()).filter(|&file| parsed[file].value.is_some());
    let (mains, libraries): (Vec<usize>, Vec<usize>) = readable.partition(has_main);
    let mut programs: Vec<Vec<usize>> = mains
        .iter()
        .map(|&main| [&libraries[..], &[main]].concat())
        .collect();
    if programs.is_empty() && !libraries.is_empty() {
        programs.push(libraries);
    }

    let mut outcomes: Vec<Outcome<String>> = (parsed.iter())
        .map(|it| Outcome {
            value: None,
            diagnostics: it.diagnostics.clone(),
        })
        .collect();
    for files in programs {
        let file_of_module: Vec<usize> = files
            .iter()
            .flat_map(|&file| modules_of(file).map(move |_| file))
            .collect();
        let linked = keiko::link(files.iter().flat_map(|&file| modules_of(file).cloned()));
        let problems: &[Problem] = linked
            .as_ref()
            .map_or_else(Vec::as_slice, Program::problems);
        for &file in &files {
            let in_file = |module: usize| file_of_module.get(module) == Some(&file);
            let outcome = &mut outcomes[file];
            for problem in problems.iter().filter(|problem| in_file(problem.module())) {
                let diagnostic = problem.diagnostic(sources[file]);
                if !outcome.diagnostics.contains(&diagnostic) {
                    outcome.diagnostics.push(diagnostic);
                }
            }
            let depths = linked.as_ref().ok().filter(|_| !outcome.has_errors());
            outcome.value = depths.map(|program| depth_table(program, in_file));
        }
    }
    outcomes
}

fn depth_table(program: &Program, is_shown: impl Fn(usize) -> bool) -> String {
    let procedures = program
        .procedures()
        .iter()
        .filter(|it| is_shown(it.module()));
    procedures
        .map(|it| {
            format!(
                "{}: greatest stack depth {}\n",
                it.name(),
                counted(it.greatest_depth() as usize, "word")
            )
        })
        .collect()
}
