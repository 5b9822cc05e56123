//! Reads the `.jvm` file named on the command line. The tests are all free of syntax errors.

// Some of this is unused until the solution is finished.
#![allow(dead_code)]

use std::collections::BTreeMap;
use std::{env, fs, process};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Ref,
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Bipush(i64),
    Iload(usize),
    Istore(usize),
    Iadd,
    Ifeq(usize),
    New,
    Aload(usize),
    Astore(usize),
    IfAcmpeq(usize),
}

#[derive(Debug, Default)]
pub struct Program {
    pub variables: BTreeMap<usize, Type>,
    pub code: Vec<Instruction>,
}

pub fn read_program() -> Program {
    let Some(file) = env::args_os().nth(1) else {
        eprintln!("usage: cargo run -- FILE");
        process::exit(2);
    };
    let text = fs::read_to_string(file).expect("the file can be read");
    let mut program = Program::default();
    for line in text.trim_start_matches('\u{feff}').lines() {
        let line = line.split("//").next().unwrap_or("").replace(':', " ");
        // An instruction may begin with its own number.
        let line = line.trim_start().trim_start_matches(char::is_numeric);
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            ["var", m, name] => {
                let declared = if name == "int" { Type::Int } else { Type::Ref };
                program.variables.insert(number(m), declared);
            }
            ref words => program.code.push(instruction(words)),
        }
    }
    program
}

fn instruction(words: &[&str]) -> Instruction {
    match words {
        ["bipush", k] => Instruction::Bipush(k.parse().expect("an integer")),
        ["iload", m] => Instruction::Iload(number(m)),
        ["istore", m] => Instruction::Istore(number(m)),
        ["iadd"] => Instruction::Iadd,
        ["ifeq", j] => Instruction::Ifeq(number(j)),
        ["new"] => Instruction::New,
        ["aload", m] => Instruction::Aload(number(m)),
        ["astore", m] => Instruction::Astore(number(m)),
        ["if_acmpeq", j] => Instruction::IfAcmpeq(number(j)),
        _ => panic!("`{}` is not an instruction", words.join(" ")),
    }
}

fn number(word: &str) -> usize {
    word.parse().expect("a number")
}
