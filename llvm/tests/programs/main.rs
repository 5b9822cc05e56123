//! Programs built directly in the IR, so that every construct is run, whichever front ends use it.
#![cfg(feature = "inkwell")]

mod calls;
mod control;
mod data;
mod numbers;

use keiko_ir::{Builtin, Call, ErrorStyle, Expr, Place, Program, Stmt, StmtKind, Type, Variable};
use keiko_llvm::{Format, Input, Options};
use pretty_assertions::assert_eq;
use std::fs::{self, File};
use std::process::Command;

/// The output, the errors and the status.
type Behaviour = (String, String, i32);

fn printed(output: &str) -> Behaviour {
    (output.to_owned(), String::new(), 0)
}

fn failed(output: &str, error: &str) -> Behaviour {
    (
        output.to_owned(),
        format!("Runtime error: {error} in module Test\n"),
        2,
    )
}

/// What the program does on each input, which must not depend on optimisation.
fn run_on(program: &Program, inputs: &[&str]) -> Vec<Behaviour> {
    let [plain, optimised] = [false, true].map(|optimise| {
        let options = Options::new("Test").optimise(optimise);
        let object = keiko_llvm::emit(Input::Program(program, None), Format::Object, &options);
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        fs::write(path("test.o"), object.unwrap()).unwrap();
        let mut linker = Command::new("cc");
        linker
            .args(["test.o", "-pthread", "-o", "test"])
            .current_dir(&folder);
        assert!(linker.status().unwrap().success());

        let run = |input: &&str| {
            fs::write(path("input"), input).unwrap();
            let mut command = Command::new(path("test"));
            command.arg("input").current_dir(&folder);
            let run = command
                .stdin(File::open(path("input")).unwrap())
                .output()
                .unwrap();
            let text = |bytes| String::from_utf8(bytes).unwrap();
            (
                text(run.stdout),
                text(run.stderr),
                run.status.code().unwrap(),
            )
        };
        inputs.iter().map(run).collect::<Vec<_>>()
    });
    assert_eq!(plain, optimised);
    plain
}

fn run(mut program: Program, main: Vec<Stmt>) -> Behaviour {
    program[Program::MAIN].body = main;
    run_on(&program, &[""]).remove(0)
}

/// Runs each list of statements in a process of its own, compiling only once.
fn run_each<const N: usize>(mut program: Program, cases: [Vec<Stmt>; N]) -> Vec<Behaviour> {
    let arms = (0..).zip(cases).map(|(label, body)| keiko_ir::CaseArm {
        labels: vec![label],
        body,
    });
    let choice = StmtKind::Case(read().cast(Type::Int32), arms.collect(), Vec::new());
    program[Program::MAIN].body = vec![stmt(choice)];
    let inputs: Vec<_> = (0..N).map(|label| label.to_string()).collect();
    run_on(
        &program,
        &inputs.iter().map(String::as_str).collect::<Vec<_>>(),
    )
}

fn program() -> Program {
    Program::new(ErrorStyle::Oxford)
}

fn global(program: &mut Program, ty: Type) -> Place {
    Place::Global(program.add_global(Variable::new("g", ty, 1)))
}

fn stmt(kind: StmtKind) -> Stmt {
    Stmt::new(kind, 1)
}

fn int(value: i32) -> Expr {
    Expr::int32(value)
}

fn assign(target: &Place, value: Expr) -> Stmt {
    Stmt::assign(target.clone(), value, 1)
}

fn perform(builtin: Builtin, arguments: Vec<Expr>) -> Stmt {
    Stmt::call(Call::builtin(builtin, arguments), 1)
}

fn compute(builtin: Builtin, arguments: Vec<Expr>) -> Expr {
    Expr::call(
        Call::builtin(builtin, arguments),
        builtin.signature().1.unwrap(),
    )
}

fn read() -> Expr {
    compute(Builtin::ReadInt64, Vec::new())
}

/// Prints a space and then a number, a boolean as 0 or 1, or a string.
fn show(value: Expr) -> Stmt {
    let space = vec![perform(Builtin::PrintChar, vec![int(32)])];
    match value.ty {
        Type::Pointer => perform(
            Builtin::PrintString,
            vec![Expr::block(space, value), int(-1)],
        ),
        Type::Int64 => perform(Builtin::PrintInt64, vec![Expr::block(space, value)]),
        _ => perform(Builtin::PrintSpaced, vec![value.cast(Type::Int32)]),
    }
}

/// A value that prints a number when it is evaluated.
fn noisy(tag: i32, value: Expr) -> Expr {
    Expr::block(vec![show(int(tag))], value)
}
